"""The commands, their exit status and their files."""

import errno
import os

import openpyxl
import pytest

from dampcalc.templates import TEMPLATES
from tests.support.command import dampcalc, new_book, texts
from tests.support.hazard import CENTRE
from tests.support.marks import mostly_slow
from tests.support.tools import data_file

X_ONLY = ("--set", "mode_y=")


@pytest.fixture
def book(tmp_path):
    return new_book(tmp_path)


@pytest.mark.slow
def test_demo_writes_every_example_and_replaces_nothing(tmp_path):
    assert dampcalc("demo", tmp_path / "new folder").status == 0
    written = {path.name for path in (tmp_path / "new folder").iterdir()}
    assert written == {f"{name}{end}.xlsx" for name in (*TEMPLATES, "retrofit") for end in ("", "-report")}
    finished = dampcalc("design", tmp_path / "new folder" / "retrofit.xlsx", "--json")
    assert finished.json["status"].startswith("OK. No check fails. Verified by time-history on the frame")
    again = dampcalc("demo", tmp_path / "new folder")
    assert again.status == 2 and "--force" in again.err


def test_json_is_one_object_and_writes_no_report(book):
    before, run = book.read_bytes(), dampcalc("design", book, "--json")
    assert run.status == 0
    assert run.json["results"]["brace_yield_force_x"] == pytest.approx([90, 79, 56.7, 26], rel=0.04)
    assert run.json["inputs"]["storey_height"] == [3, 3, 3, 3]
    assert list(book.parent.iterdir()) == [book] and book.read_bytes() == before


def test_a_failed_check_is_status_1_with_a_report(book):
    run = dampcalc("design", book, "--set", "stroke_limit=5")
    assert run.status == 1 and "NOT MET" in run.out
    assert "FAIL" in texts(book.with_name("book-report.xlsx"), "Summary")


@pytest.mark.parametrize(
    ("arguments", "phrases"),
    [
        (["--set", "ductility=0.5"], ["--set ductility", "0.5", "at least 1"]),
        (["--set", "hardening=5"], ["did you mean 5%?"]),
        (["--set", "ductilty=6"], ["not an input", "Did you mean ductility"]),
        (["--set", "ductility"], ["NAME=VALUE"]),
        (["--set", "ductility=nan"], ["not a plain number"]),
        (["--set", "storey_mass=1e-300,1e12,1,1", "--set", "target_drift=1e-300"], ["Error: "]),
        (["--set", "storey_mass=" + ",".join(["100"] * 41)], ["41 values", "room for 40"]),
        (["--set", "target_drift=2%"], ["'Pushover X'!B", "short of the target"]),
        (["--pushover", "absent.csv"], ["absent.csv"]),
        (["-o", "absent/report.xlsx"], ["does not exist"]),
        (["-o", "report.pdf"], [".xlsx"]),
        (["--bogus"], ["No such option"]),
    ],
)
def test_bad_input_is_status_2_and_leaves_nothing(book, arguments, phrases, monkeypatch):
    monkeypatch.chdir(book.parent)
    run = dampcalc("design", book, *arguments)
    assert run.status == 2 and all(phrase in run.err for phrase in phrases) and "Traceback" not in run.err
    assert list(book.parent.iterdir()) == [book]


def test_not_even_force_replaces_the_workbook(book):
    before, run = book.read_bytes(), dampcalc("design", book, "-o", book, "--force")
    assert run.status == 2 and book.read_bytes() == before


@pytest.mark.parametrize(("fault", "status"), [(OSError(errno.ENOSPC, "No space left"), 2), (KeyboardInterrupt(), 130)])
def test_a_full_disk_or_an_interruption_leaves_the_old_report_whole(book, monkeypatch, fault, status):
    def fail(_):
        raise fault

    (report := book.with_name("book-report.xlsx")).write_bytes(b"old")
    monkeypatch.setattr(os, "fsync", fail)
    assert dampcalc("design", book, "--force").status == status
    assert report.read_bytes() == b"old" and len(list(book.parent.iterdir())) == 2


def test_a_real_curve_goes_to_a_schedule_and_a_report(book):
    building = {"storey_height": "3,3,3", "storey_mass": "39.08,39.08,39.08", "mode_x": ".0483,.0920,.1217"}
    settings = [part for name, value in building.items() for part in ("--set", f"{name}={value}")]
    curve = "--pushover", data_file("pushover/PushoverCurve_modal.pushcurve"), "--units", "m,kN"
    run = dampcalc("design", book, *curve, *settings, *X_ONLY, "--json", "-o", book.with_name("out.xlsx"))
    results = run.json["results"]
    assert results["participation_x"] == pytest.approx(1.245, abs=5e-4)
    assert results["performance_displacement_x"] == pytest.approx(15 * 0.1217 / 0.0483 / 1.245, rel=1e-3)
    assert len(results["brace_yield_force_x"]) == 3 and "brace_yield_force_y" not in results
    assert {"HX1", "HX2", "HX3"} <= set(texts(book.with_name("out.xlsx"), "Summary"))


def test_new_imports_a_storey_table_and_a_curve(tmp_path):
    (tmp_path / "storeys.csv").write_text("Storey;Height [m];Mass [t];Mode X\nRoof;3,2;90;1\nFirst;3,5;120;0,55\n")
    (tmp_path / "curve.csv").write_text("Displacement (mm),Base shear (kN)\n0,0\n10,300\n90,420\n")
    files = "--storeys", tmp_path / "storeys.csv", "--pushover", tmp_path / "curve.csv"
    assert "mode_y" in dampcalc("new", "hysteretic-braces", tmp_path / "own.xlsx", *files).err  # said to be cleared
    run = dampcalc("design", tmp_path / "own.xlsx", "--json")
    inputs = run.json["inputs"]
    assert (inputs["storey_label"], inputs["storey_mass"], inputs["mode_y"]) == (["First", "Roof"], [120, 90], [])
    assert inputs["pushover_shear_1_x"] == [0, 300, 420]
    assert not any("disagree" in warning for warning in run.json["warnings"])


@pytest.mark.parametrize("name", mostly_slow(TEMPLATES))
def test_new_from_another_keeps_the_building_and_none_of_the_example(book, name):
    started = book.with_name("started.xlsx")
    assert dampcalc("new", name, started, "--from", book).status == 0
    inputs = dampcalc("design", started, "--json").json["inputs"]
    assert (inputs["storey_mass"], inputs["ag"], inputs["ground"]) == ([132.6, 130.8, 131.3, 98.2], 0.202, "B")
    assert "Potenza" in inputs["project"]


def test_new_from_a_template_with_no_curve_says_what_is_missing(tmp_path):
    run = dampcalc("new", "hysteretic-braces", tmp_path / "b.xlsx", "--from", new_book(tmp_path, "adas-plates"))
    assert run.status == 0 and "Still to fill in" in run.out and "Pushover X" in run.out


@pytest.mark.parametrize(
    "text", mostly_slow(["=1+1", "+A1", "-2", "@SUM(A1)", 'a "b"\nc', "<r>x</r>", "{=1}", "http://a.example"])
)
def test_the_users_text_stays_text(tmp_path, text):
    book = new_book(tmp_path, project=text, storey_label=[text])
    assert dampcalc("design", book).status == 0
    cells = [
        cell for sheet in openpyxl.load_workbook(book.with_name("book-report.xlsx")) for row in sheet for cell in row
    ]
    assert not any(cell.data_type == "f" for cell in cells)
    links = [cell for cell in cells if cell.hyperlink]  # the contents', which stay inside the file
    assert not any(cell.hyperlink.target or str(cell.value).strip() == text for cell in links)
    assert sum(str(cell.value).strip() == text for cell in cells) >= 4
    assert dampcalc("design", book, "--json").json["inputs"]["project"] == text


def test_pushover_and_record(tmp_path):
    (tmp_path / "curve.txt").write_text("0 0\n10 2000\n")
    assert "--units" in dampcalc("pushover", tmp_path / "curve.txt").err
    read = dampcalc("pushover", tmp_path / "curve.txt", "--units", "mm,N", "--json").json
    assert (read["displacement"], read["base_shear"]) == ([0, 0.01], [0, 2])
    chopra = data_file("records/elcentro_chopra.csv")
    read = dampcalc("record", chopra, "--periods", "1", "--damping", "0.02", "--json").json
    assert read["dt"] == pytest.approx(0.02) and read["psa"] == pytest.approx([0.15159 * 39.478], rel=2e-3)
    assert "did you mean 5%" in dampcalc("record", chopra, "--damping", "5").err


def test_site_by_return_period_or_by_limit_state():
    by_period = dampcalc("site", *CENTRE, "--return-period", 475, "--json").json
    assert (by_period["ag"], by_period["f0"], by_period["tc_star"]) == pytest.approx((0.13, 2.5, 0.3), rel=1e-3)
    assert by_period["collapse"]["ag"] == pytest.approx(0.13 * (975 / 475) ** 0.5, rel=1e-3)
    assert dampcalc("site", *CENTRE, "--nominal-life", 50, "--limit-state", "slv", "--json").json == by_period
    assert "off the hazard grid" in dampcalc("site", -33.9, 18.4, "--return-period", 475).err
    assert dampcalc("site", *CENTRE).status == 2
