"""Templates recalculated with given inputs, by formualizer or LibreOffice, and compared with Python."""

import subprocess
from functools import cache
from itertools import zip_longest

import openpyxl
import pytest

from dampcalc.books.fill import filled_book, homes
from dampcalc.books.studies import Options
from dampcalc.files import built_file
from dampcalc.schema.checks import FAIL, PASS, UNCHECKED, status
from dampcalc.schema.fields import Constant, Input
from dampcalc.templates import template_named
from dampcalc.templates.examples import example_notes
from dampcalc.verification.subject import subject_of
from tests.support import tools


def cells_for(name, values, example=True):
    """All inputs of a template: `values` over its example, or over its defaults alone."""
    template = template_named(name)
    return (template.example_cells() if example else template.blank_cells()) | template.cells(values)


def design_of(name, values, example=True):
    return template_named(name).design(cells_for(name, values, example))


@cache
def _sizes(name):
    book = openpyxl.load_workbook(built_file(f"{name}.xlsx"), read_only=True)
    sizes = {sheet.title: (sheet.max_row, sheet.max_column) for sheet in book}
    book.close()
    return sizes


class Recalculated:
    """Values by defined name: a column without its trailing blanks, and None for a blank."""

    def __init__(self, name, sheets):
        self.name, self.sheets = name, sheets

    def __getitem__(self, key):
        home = homes(template_named(self.name))[key]
        rows = self.sheets[home.sheet][home.row - 1 : home.row - 1 + len(home.values)]
        values = [row[home.column - 1] if home.column <= len(row) else None for row in rows]
        values = [None if value == "" else value for value in values]
        return _trimmed(values) if len(home.values) > 1 else values[0]

    def errors(self):
        return [
            (title, row, column, value)
            for title, rows in self.sheets.items()
            for row, values in enumerate(rows, 1)
            for column, value in enumerate(values, 1)
            if value and (type(value) is dict or (type(value) is str and value.startswith(("#", "Err:"))))
        ]


def by_formualizer(name, cells):
    formualizer = tools.module("formualizer")
    engine = formualizer.load_workbook_bytes(filled_book(template_named(name), cells))
    engine.evaluate_all()
    areas = {title: formualizer.RangeAddress(title, 1, 1, *size) for title, size in _sizes(name).items()}
    return Recalculated(name, {title: engine.sheet(title).get_values(area) for title, area in areas.items()})


def convert(paths, folder, kind="xlsx"):
    """Open files in LibreOffice and save them into `folder`."""
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [
        tools.program("soffice"),
        profile,
        "--headless",
        "--convert-to",
        kind,
        "--outdir",
        folder,
        *paths,
    ]
    subprocess.run(command, check=True, capture_output=True, timeout=400)
    return [folder / f"{path.stem}.{kind}" for path in paths]


def by_libreoffice(name, cases, folder):
    """The filled files hold no results, so every value read back is LibreOffice's own."""
    paths = [folder / f"case{number}.xlsx" for number in range(len(cases))]
    for path, cells in zip(paths, cases, strict=True):
        path.write_bytes(filled_book(template_named(name), cells))
    for path in convert(paths, folder / "saved"):
        book = openpyxl.load_workbook(path, read_only=True, data_only=True)
        yield Recalculated(name, {sheet.title: list(sheet.values) for sheet in book})
        book.close()


def assert_cells_equal_python(book, cells):
    """Every result, chart point, check and warning within 1e-6, and no error value anywhere."""
    template = template_named(book.name)
    design = template.design(cells)
    assert book.errors()[:3] == []
    assert book["status"] == status(design.checks, design.warnings + example_notes(design))
    for slot in template.slots.values():
        for key, _ in slot.defined_names():
            if not isinstance(slot.field, Input | Constant) and not key.startswith("work_"):
                _assert_close(key, book[key], design.values.get(key))
    for check in design.checks:
        for part in ("storey", "demand", "limit", "ratio", "verdict"):
            key = f"work_{check.name}_{part}_{check.direction}"
            _assert_close(key, book[key] if key in homes(template) else None, getattr(check, part))
        reason = f" ({check.remark})" * (check.verdict == UNCHECKED)
        assert book[f"work_{check.name}_label_{check.direction}"] == check.label + reason
    assert sum(each in (PASS, FAIL, UNCHECKED) for each in book["work_verdicts"]) == len(design.checks)
    assert [each for each in book["work_warnings"] if each] == list(design.warnings)
    assert book["work_listed_warnings"] == list(design.warnings)[:8]
    shown = ["direction", "storey", *template.schedule]
    for column, values in zip(shown, zip(*design.schedule(), strict=True), strict=True):
        _assert_close(column, book[f"work_schedule_{column}"], list(values))


def assert_stopped(book, *phrases):
    """Bad input: the status names it, the schedule is blank, and no cell shows an error."""
    assert book["status"].startswith("INPUT: ")
    for phrase in phrases:
        assert phrase in book["status"]
    template = template_named(book.name)
    assert all(book[f"work_schedule_{column}"] == [] for column in template.schedule)
    assert {*book["work_verdicts"]} <= {None, "Verdict", "–"}
    assert book.errors()[:3] == []


def _assert_close(key, found, expected):
    expected = _trimmed(expected) if isinstance(expected, list) else expected
    pairs = zip_longest(found, expected) if isinstance(expected, list) else [(None if found == [] else found, expected)]
    for row, (theirs, ours) in enumerate(pairs, 1):
        numbers = isinstance(ours, float) and isinstance(theirs, int | float)
        if not (abs(theirs - ours) <= max(1e-6 * abs(ours), 1e-11) if numbers else theirs == ours):
            pytest.fail(f"{key}, row {row}: cells {theirs!r}, Python {ours!r}")


def _trimmed(values):
    values = list(values)
    while values and values[-1] is None:
        values.pop()
    return values


def subject_in_x(design):
    """What time-history analyses."""
    return subject_of(Options().project(design).directions[0])
