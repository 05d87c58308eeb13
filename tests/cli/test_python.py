"""`dampcalc.design`, `dampcalc.verify` and `dampcalc.tune`, against the commands."""

import re
import subprocess
import sys

import numpy as np
import pytest

import dampcalc
from dampcalc.errors import InputError
from tests.studies.records import short_record
from tests.support.command import dampcalc as command
from tests.support.command import new_book, texts
from tests.support.tools import ROOT


@pytest.fixture
def book(tmp_path):
    return new_book(tmp_path, mode_y=[], record_count=3, tuning_record_count=7)


def python(code):
    run = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr


def test_design_gives_what_the_command_prints_and_touches_no_file(book, capsys):
    before = book.read_bytes()
    overrides = {"ductility": np.int64(6), "storey_mass": np.array([150, 150, 150, 120]), "column_limit": None}
    typed = "ductility=6", "storey_mass=150,150,150,120", "column_limit="
    printed = command("design", book, "--json", *(part for each in typed for part in ("--set", each))).json
    assert dampcalc.design(str(book), overrides) == printed and printed["inputs"]["ductility"] == 6
    assert capsys.readouterr() == ("", "") and list(book.parent.iterdir()) == [book] and book.read_bytes() == before


@pytest.mark.slow
@pytest.mark.parametrize("name", ["verify", "tune"])
def test_a_study_gives_what_the_command_prints(book, name):
    report = book.with_name("out.xlsx")
    found = getattr(dampcalc, name)(book, seed=2, report=report)
    assert found == command(name, book, "--json", "--seed", 2).json
    assert found["status"] in texts(report, "Summary")


def test_records_replace_the_artificial_ones(book):
    record = short_record(book.parent)
    printed = command("verify", book, "--json", "--records", record).json
    assert dampcalc.verify(book, records=[record]) == dampcalc.verify(book, records=str(record)) == printed


def test_a_report_replaces_a_file_only_by_force_and_never_the_workbook(book):
    (report := book.with_name("out.xlsx")).write_text("mine")
    with pytest.raises(InputError, match="exists"):
        dampcalc.design(book, report=report)
    assert report.read_text() == "mine"
    assert dampcalc.design(book, report=report, force=True)["status"] in texts(report, "Summary")
    with pytest.raises(InputError, match="never changed"):
        dampcalc.design(book, report=book, force=True)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"overrides": {"ductilty": 6}}, "Did you mean ductility"),
        ({"overrides": {"ductility": -1}}, "The override ductility"),
        ({"overrides": {"ductility": [4, 6]}}, "has 2 values"),
        ({"overrides": {"ductility": float("nan")}}, "not a number"),
        ({"overrides": {"ductility": {"a": 1}}}, "not a number"),
        ({"seed": -1}, "seed"),
        ({"records": ["missing.csv"]}, "missing.csv"),
    ],
)
def test_bad_input_is_refused(book, arguments, message):
    with pytest.raises(InputError, match=message):
        dampcalc.verify(book, **arguments)


def test_importing_loads_no_calculation():
    python(
        "import sys, dampcalc; ours = {name for name in sys.modules if name.startswith('dampcalc.')}\n"
        "assert ours == {'dampcalc.api'}, ours\n"
        "assert not {'numpy', 'openpyxl', 'click', 'xlsxwriter'} & set(sys.modules)\n"
        "assert issubclass(dampcalc.errors.InputError, ValueError)"
    )


@pytest.mark.slow
def test_the_example_in_the_docs(tmp_path, monkeypatch, capsys):
    page = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    assert command(*re.search(r"`dampcalc (new .+?)`", page)[1].split()).status == 0
    exec(re.search(r"```python\n(.+?)```", page, re.DOTALL)[1], {})
    lines = capsys.readouterr().out.splitlines()
    assert [line.split()[0] for line in lines] == ["4", "6", "8", "True"]
    assert texts(tmp_path / "school-verified.xlsx", "Time-history X")
