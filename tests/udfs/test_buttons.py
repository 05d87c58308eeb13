"""Every button, from its entry point to the cells or the file that it writes."""

from unittest import mock

import pytest

from tests.frames.test_in_workbooks import portal_book
from tests.support.command import dampcalc, new_book, texts
from tests.support.excel import User
from tests.support.hazard import CENTRE, cell
from udfs.schedule_sheet import MATCHES, STALE

pytestmark = pytest.mark.usefixtures("engine")

QUICK = {"mode_y": [], "tuning_record_count": 7}
SMALL = "viscous-dampers"  # with no pushover sheets, it loads in half the time


def at(tmp_path, *answers, name="hysteretic-braces", **values):
    return User(new_book(tmp_path, name, **values), answers)


def cells(user, name):
    return user.book.names[name].refers_to_range


def column(user, name):
    return [value for value in cells(user, name).value if value not in (None, "")]


@pytest.mark.slow
def test_new_from_template_and_from_this_building(tmp_path):
    user = at(tmp_path, tmp_path / "fresh", tmp_path / "second.xlsx")
    user.press("new_from_template", "adas-plates")
    assert dampcalc("design", tmp_path / "fresh.xlsx", "--json").json["template"] == "adas-plates"
    cells(user, "ag").value = 0.31  # not saved
    user.press("new_from_this", "viscous-dampers")
    assert dampcalc("design", tmp_path / "second.xlsx", "--json").json["inputs"]["ag"] == 0.31
    assert [book.name for book in user.book.app.books] == ["book.xlsx", "fresh.xlsx", "second.xlsx"]


@pytest.mark.slow
def test_import_pushover_asks_for_units_and_leaves_other_curves(tmp_path):
    (tmp_path / "curve.txt").write_text("0 0\n0.02 300\n0.09 350\n")
    user = at(tmp_path, tmp_path / "curve.txt", "y2", "m,kN")
    user.press("import_pushover")
    assert user.failures == []
    assert column(user, "pushover_displacement_2_y") == pytest.approx([0, 20, 90])
    assert column(user, "pushover_shear_1_y") == [0, 236.28, 489.07]


@pytest.mark.slow
def test_an_import_replaces_nothing_without_consent(tmp_path):
    (tmp_path / "storeys.csv").write_text("Storey,Height (m),Mass (t),Mode X\n=1+1,3.5,120,0.5\n2-3,3.2,90,1\n")
    user = at(tmp_path, tmp_path / "storeys.csv", False, tmp_path / "storeys.csv", True)
    user.press("import_storeys")
    assert len(column(user, "storey_mass")) == 4
    user.press("import_storeys")
    assert (column(user, "storey_mass"), column(user, "storey_label")) == ([120, 90], ["=1+1", "2-3"])
    assert column(user, "mode_y") == []


@pytest.mark.slow
def test_import_catalogue(tmp_path):
    headings = "Name,Energy (kJ),Stroke (mm),Coefficient (kN(s/mm)^g),Exponent,Preload (kN),Second stiffness (kN/mm)"
    (tmp_path / "list.csv").write_text(f"{headings}\nMade up,20,50,10,0.15,30,2\n".replace("^g", "^γ"))
    user = at(tmp_path, tmp_path / "list.csv", True, name="spring-dampers")
    user.press("import_catalogue")
    assert column(user, "catalogue_name") == ["Made up"]
    assert column(user, "catalogue_coefficient") == pytest.approx([10 * 1000**0.15])
    assert not cells(user, "status").value.startswith("INPUT")


@pytest.mark.slow
def test_import_records_asks_for_the_unit(tmp_path):
    (tmp_path / "shake.txt").write_text("0 0\n0.01 0.2\n0.02 -0.1\n0.03 0\n")
    user = at(tmp_path, [tmp_path / "shake.txt"], "g", name=SMALL)
    user.press("import_records")
    assert (column(user, "record_file"), column(user, "record_unit")) == ([str(tmp_path / "shake.txt")], ["g"])


@pytest.mark.slow
def test_site_from_coordinates_asks_for_the_grid_once(tmp_path, monkeypatch):
    monkeypatch.setenv("DAMPCALC_HOME", str(tmp_path))
    (tmp_path / "grid.csv").write_text(cell())
    place = [str(each).replace(".", ",") for each in CENTRE]
    user = at(tmp_path, tmp_path / "grid.csv", *place, "50 II SLV", True, *place, "1900", True, name=SMALL)
    user.press("site_from_coordinates")
    assert cells(user, "ag").value == pytest.approx(0.13, rel=1e-3)
    assert cells(user, "second_state").value == "collapse"
    assert cells(user, "second_ag").value == pytest.approx(0.13 * (975 / 475) ** 0.5, rel=1e-3)
    user.press("site_from_coordinates")
    assert cells(user, "ag").value == pytest.approx(0.26, rel=1e-3)


@pytest.mark.slow
def test_a_generated_schedule_follows_the_report_units(tmp_path):
    user = at(tmp_path)
    cells(user, "report_units").value = "US"
    user.press("generate_schedule")
    assert user.book.sheets.active.range((8, 5)).value == "kip"
    assert user.book.sheets.active.range((9, 5)).value == pytest.approx(92.2 / 4.448, rel=1e-3)


@pytest.mark.slow
def test_generate_schedule_is_dated_values_that_know_when_they_are_stale(tmp_path):
    user = at(tmp_path)
    cells(user, "force_step").value = 25  # not saved
    cells(user, "project").value = "'=not a formula"
    user.press("generate_schedule")
    sheet = user.book.sheets.active
    assert user.failures == [] and sheet.name.startswith("Schedule 20")
    assert sheet.range("A9:E9").value == ["X", "1", "HX1", 4, 100]
    assert (sheet.range("A2").value, sheet.range("A4").value) == ("=not a formula", MATCHES)
    sheet.range("N9").value = "my note"
    cells(user, "storey_mass")(5, 1).value = 80
    assert sheet.range("A4").value == STALE
    cells(user, "storey_mass")(5, 1).value = None
    user.press("generate_schedule")
    assert user.book.sheets.active.name == f"{sheet.name} (2)" and sheet.range("N9").value == "my note"


@pytest.mark.slow
@pytest.mark.parametrize(("name", "value"), [("chosen_coefficient_x", 0), ("member_depth_x", 600)])
def test_a_schedule_notices_a_zero_in_a_blank_cell_and_a_changed_member(tmp_path, name, value):
    (book := tmp_path / "portal.xlsx").write_bytes(portal_book())
    user = User(book)
    user.press("generate_schedule")
    said = user.book.sheets.active.range("A4")
    assert said.value == MATCHES
    cells(user, name)(1, 1).value = value
    assert said.value == STALE


def test_export_report_uses_unsaved_values(tmp_path):
    user = at(tmp_path, tmp_path / "out.xlsx", name=SMALL)
    cells(user, "stroke_limit").value = 5
    user.press("export_report")
    assert user.messages[0].startswith("NOT MET") and "FAIL" in texts(tmp_path / "out.xlsx", "Summary")


@pytest.mark.slow
def test_failures_are_plain_messages(tmp_path):
    user = at(tmp_path, tmp_path / "book.xlsx", True, name=SMALL)
    user.press("export_report")
    cells(user, "storey_mass")(2, 1).value = "=1/0"
    user.press("generate_schedule")
    user.press("adopt_tuned")
    user.press("restore_sizes")
    phrases = "is open", "(Floor mass, storey 2) shows the error #DIV/0!", "Press Tune first", "No tuned sizes"
    assert all(phrase in failure for phrase, failure in zip(phrases, user.failures, strict=True))
    stranger = User()
    stranger.press("verify")
    assert "not a dampcalc workbook" in stranger.failures[0]


def test_verify_shows_progress_and_can_be_cancelled(tmp_path):
    user = at(tmp_path, tmp_path / "stopped.xlsx", tmp_path / "done.xlsx", name=SMALL)
    user.escape_after = 1
    user.press("verify")
    assert not (tmp_path / "stopped.xlsx").exists() and user.failures == []
    assert user.messages == ["Verify was cancelled with Esc. Nothing was written."]
    user.escape_after = None
    user.press("verify")
    assert "Storey drift, and the verdict, X" in texts(tmp_path / "done.xlsx", "Time-history X")
    assert "Verify: 100%. Hold Esc to cancel." in user.statuses and user.statuses[-1] is False


@pytest.mark.slow
def test_a_failure_shows_at_once_and_tuning_does_not_erase_it(tmp_path):
    """Under manual calculation, and with a cell that only looks empty."""
    user = at(tmp_path, tmp_path / "verify.xlsx", tmp_path / "tune.xlsx", name=SMALL, record_count=3, **QUICK)
    user.book.impl.app.calculation = "manual"
    cells(user, "record_file")(1, 1).value = "\xa0"
    for button in ("verify", "tune"):
        user.press(button)
        status = cells(user, "status").value
        assert status.startswith("NOT MET") and "Analysed by time-history" in status
    assert user.failures == [] and "keeps the verification" in user.messages[-1]


def test_a_workbook_that_cannot_take_the_results_does_not_cost_the_report(tmp_path, monkeypatch):
    monkeypatch.setattr("udfs.reporting.store", mock.Mock(side_effect=RuntimeError("Excel is busy.")))
    user = at(tmp_path, tmp_path / "verify.xlsx", name=SMALL, record_count=3)
    user.press("verify")
    assert (tmp_path / "verify.xlsx").exists() and "go by the report. Excel is busy." in user.messages[-1]


@pytest.mark.slow
def test_tune_adopt_and_go_back(tmp_path):
    user = at(tmp_path, tmp_path / "tuned.xlsx", False, True, True, **QUICK)
    cells(user, "chosen_force_x")(1, 1).value = "=2*60"
    user.press("tune")
    tuned = column(user, "work_tuned_chosen_force_x")
    user.press("adopt_tuned")
    assert user.failures == [] and column(user, "chosen_force_x") == tuned
    assert cells(user, "device_yield_force_x").value[:4] == pytest.approx(tuned)
    cells(user, "chosen_force_x")(1, 1).value = 210
    user.press("adopt_tuned")
    assert "for good" in user.questions[-1] and column(user, "chosen_force_x")[0] == 210
    cells(user, "chosen_force_x")(1, 1).value = tuned[0]
    cells(user, "ag").value = 0.21
    user.press("adopt_tuned")
    assert "inputs have changed" in user.questions[-1]
    user.press("restore_sizes")
    assert cells(user, "chosen_force_x")(1, 1).formula == "=2*60" and column(user, "chosen_force_x") == [120]


@pytest.mark.slow
def test_compare_and_sweep(tmp_path):
    user = at(tmp_path, tmp_path / "c.xlsx", "ductility=4,8 intensity=1:1.2:2", False, tmp_path / "s.xlsx", **QUICK)
    user.press("compare")
    assert {"ADAS plates", "Viscous dampers"} <= set(texts(tmp_path / "c.xlsx", "Comparison X"))
    user.press("sweep")
    assert user.failures == [] and texts(tmp_path / "s.xlsx", "Sweep X").count("none") == 4
