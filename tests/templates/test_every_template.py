"""What holds for every template. Each has a folder of tests with inputs.py and published.py."""

import io
import json
import re
import zipfile
from importlib import import_module

import pytest

from dampcalc.books import output
from dampcalc.books.fill import blank_book, homes
from dampcalc.books.keeping import KEPT_SHEET
from dampcalc.books.source import open_source
from dampcalc.files import built_file
from dampcalc.schema.stored import is_stored
from dampcalc.templates import TEMPLATES, template_named
from tests.support import tools
from tests.support.loading import load_book
from tests.support.marks import mostly_slow
from tests.support.random_inputs import random_code
from tests.support.recalculate import assert_cells_equal_python, by_formualizer, by_libreoffice, cells_for, design_of
from workbooks.build import build

every_template = pytest.mark.parametrize("name", TEMPLATES)
EXAMPLES = [
    pytest.param(name, example, id=f"{name}: {example.title}")
    for name, listed in TEMPLATES.items()
    for example in import_module(f"tests.{listed.module}.published").PAPER.examples
]


def random_cells(name, seed):
    values = import_module(f"tests.{TEMPLATES[name].module}.inputs").random_inputs(seed)
    return cells_for(name, values | random_code(seed, values), example=False)


@pytest.mark.slow
@every_template
def test_the_built_file_is_current(name):
    fresh, kept = (zipfile.ZipFile(io.BytesIO(make(template_named(name)))) for make in (build, blank_book))
    parts = {*fresh.namelist(), *kept.namelist()}
    assert [part for part in parts if fresh.read(part) != kept.read(part)] == [], "run: python -m workbooks.build"


@pytest.mark.parametrize(("name", "example"), EXAMPLES)
def test_published_values_in_python(name, example):
    for printed, ours in zip(example.printed, example.ours(name), strict=True):
        assert ours == pytest.approx(printed.value, rel=printed.tolerance), printed.label
        assert printed.reason or not example.listed or ours == pytest.approx(printed.value, rel=0.01), printed.label


@pytest.mark.slow
@pytest.mark.parametrize(("name", "example"), EXAMPLES)
def test_published_values_in_cells(name, example):
    book = by_formualizer(name, cells_for(name, example.inputs, example.on_example))
    for printed in example.printed:
        assert printed.pick(book[printed.name]) == pytest.approx(printed.value, rel=printed.tolerance), printed.label


@every_template
@pytest.mark.parametrize("seed", mostly_slow(range(100), quick=4))
def test_cells_equal_python(name, seed):
    cells = random_cells(name, seed)
    assert_cells_equal_python(by_formualizer(name, cells), cells)


@pytest.mark.slow
@every_template
def test_libreoffice_equals_python(name, tmp_path):
    cases = [
        cells_for(name, {}),
        *(random_cells(name, seed) for seed in range(10 if name == "hysteretic-braces" else 2)),
    ]
    for cells, book in zip(cases, by_libreoffice(name, cases, tmp_path), strict=True):
        assert_cells_equal_python(book, cells)
    saved = open_source(tmp_path / "saved" / "case0.xlsx").design()
    assert saved.warnings == design_of(name, {}).warnings
    assert saved.schedule() == design_of(name, {}).schedule()


@every_template
def test_the_stored_values_are_the_examples(name):
    source = open_source(built_file(f"{name}.xlsx"))
    assert source.design().warnings == design_of(name, {}).warnings  # a stale value would add one
    assert source.cells["status"].values[0].startswith(("OK", "NOT MET"))


@every_template
def test_every_json_key_is_a_defined_name(name):
    printed = json.loads(json.dumps(output.as_json(design_of(name, {})), allow_nan=False))
    assert {*printed["inputs"], *printed["results"]} <= homes(template_named(name)).keys()


@pytest.mark.slow
@every_template
def test_the_template_and_its_report_are_valid_open_xml(name, tmp_path):
    report = tmp_path / "report.xlsx"
    report.write_bytes(output.report(design_of(name, {}), "example"))
    assert tools.schema_faults(built_file(f"{name}.xlsx")) == tools.schema_faults(report) == []


@pytest.mark.parametrize("name", mostly_slow(reversed(TEMPLATES)))
def test_the_workbook_rules(name):
    book = load_book(built_file(f"{name}.xlsx"))
    inputs = {
        (home.sheet, home.row + at, home.column)
        for key, home in homes(template_named(name)).items()
        if key in template_named(name).input_slots and not is_stored(key)
        for at in range(len(home.values))
    }
    choices = [choice for slot in template_named(name).input_slots.values() for choice in slot.field.choices]
    assert not any("," in choice for choice in choices)  # a drop-down would split it
    for sheet in book:
        if sheet.title not in (template_named(name).stored_sheet.title, KEPT_SHEET):  # the buttons write to those
            assert sheet.protection.sheet and not sheet.protection.password
            assert sheet["A2"].value == "=status"
        for cell in (cell for row in sheet.iter_rows() for cell in row):
            if (sheet.title, cell.row, cell.column) in inputs:
                assert not cell.protection.locked
            elif cell.data_type == "f":
                formula = getattr(cell.value, "text", cell.value)
                assert cell.protection.locked
                assert len(formula) <= 8192 and all(len(text) <= 255 for text in formula.split('"')[1::2])
                assert isinstance(cell.value, str) or cell.coordinate not in sheet.merged_cells
                assert not re.search(r"(OFFSET|INDIRECT|NOW|LET|LAMBDA|DC_\w+)\(|_xlfn", formula)
