"""What the signed pages say."""

import io
from dataclasses import replace

import openpyxl
import pytest

from dampcalc.books import output
from dampcalc.books.source import open_source
from dampcalc.books.studies import Options
from dampcalc.books.sweeping import sweep
from tests.report.buildings import building
from tests.support.command import dampcalc, new_book
from tests.support.recalculate import design_of


def sheet_of(design, name="Summary"):
    return openpyxl.load_workbook(io.BytesIO(output.report(design, "office.xlsx")))[name]


def rows_of(sheet):
    return [[cell for cell in row if cell is not None] for row in sheet.values]


def test_the_elevation_gives_levels_names_counts_and_marks_from_the_roof_down():
    sheet = sheet_of(
        building(3, storey_label=["Ground", "Offices", "Plant"], devices_per_storey_y=6, layout_y="chevron")
    )
    roof = next(row[0].row for row in sheet if row[1].value == "Roof")
    drawn = [[sheet.cell(roof + at, column).value for column in (1, 2, 5, 10)] for at in range(4)]
    assert drawn == [
        [pytest.approx(10.4), "Roof", None, None],
        [pytest.approx(7.2), "Plant", "4 × HX3", "6 × HY3"],
        [4, "Offices", "4 × HX2", "6 × HY2"],
        [0, "Ground", "4 × HX1", "6 × HY1"],
    ]
    diagonal, left, right = (sheet.cell(roof + 1, column).border for column in (3, 8, 9))
    assert diagonal.diagonalUp and left.diagonalUp and right.diagonalDown and not right.diagonalUp


def test_a_building_that_needs_no_dampers_is_drawn_bare():
    sheet = sheet_of(building(2, ag=0.02))
    assert not any(cell.border.diagonalUp for row in sheet for cell in row)
    assert [4, "2", "none", "none"] in rows_of(sheet)


def test_a_plain_brace_is_drawn_without_a_device():
    """The paper's sixth storey has braces and no plates."""
    sheet = sheet_of(design_of("adas-plates", {}))
    top = next(row[0].row for row in sheet if row[1].value == "Roof") + 1
    assert [sheet.cell(top, column).value for column in (2, 3, 5)] == ["6", None, "brace only"]
    assert sheet.cell(top, 3).border.diagonalUp and sheet.cell(top + 1, 3).value == "■"


def test_a_verified_workbook_reports_its_stored_verdict(tmp_path):
    book, verified = new_book(tmp_path, mode_y=[], record_count=3), tmp_path / "verified.xlsx"
    dampcalc("verify", book, "--adopt", verified, "--json")
    design = open_source(verified).design()
    (basis,) = (row[1] for row in rows_of(sheet_of(design)) if row[:1] == ["Verdict rests on"])
    assert "time-history on a storey model" in basis
    assert ["Checks by time-history"] in rows_of(sheet_of(design, "Contents and checks"))


def test_forty_storeys_are_scheduled_by_runs_and_in_full_further_on():
    design = building(40, size_group=[1] * 20 + [2] * 20, storey_stiffness_y=[])
    runs = [row[:3] for row in rows_of(sheet_of(design)) if len(row) > 2 and str(row[1]).startswith("HX")]
    assert runs[0][0].startswith("1 to ") and runs[-1][0].endswith(" to 40") and len(runs) < 10
    assert {row[1] for row in runs} == {"HX1", "HX21"}
    full = [row[0] for row in rows_of(sheet_of(design, "Schedule")) if len(row) > 2 and str(row[1]).startswith("HX")]
    assert full == [str(storey) for storey in range(1, 41)]


def test_an_elevation_that_stands_for_the_schedule_gives_the_stroke_to_order_for():
    design = building(40)
    rows = rows_of(sheet_of(design))
    assert "Stroke to order for\nmm" in rows[rows.index(["Elevation"]) + 2]
    ground = next(row for row in rows if "4 × HX1" in row)
    assert ground[ground.index("4 × HX1") + 3] == pytest.approx(design.values["rated_ramp_x"][0])


def test_a_demand_on_no_capacity_is_said_in_words_and_comes_first():
    rows = rows_of(sheet_of(building(40)))
    assert rows[rows.index(["Governing checks"]) + 2][-2:] == ["no capacity", "FAIL"]


def test_a_design_says_that_it_is_an_estimate():
    (basis,) = (row[1] for row in rows_of(sheet_of(building(1))) if row[:1] == ["Verdict rests on"])
    assert basis.startswith("An estimate")


@pytest.mark.parametrize(("count", "pages"), [(8, 2), (60, 4)])
def test_every_warning_stands_above_the_signatures(count, pages):
    notes = tuple(f"Warning {number} is long. " * 9 for number in range(count))
    sheet = sheet_of(replace(building(40), notes=notes))
    rows = rows_of(sheet)
    assert all([note] in rows[: rows.index(["Signatures"])] for note in notes)
    assert len(sheet.row_breaks.brk) < pages


def test_signatures_over_a_short_schedule_name_the_full_one_and_the_plate():
    tall = {"storey_height": [3] * 40, "storey_mass": [200] * 40, "mode": list(range(1, 41)), "storey_strength": []}
    rows = rows_of(sheet_of(design_of("adas-plates", tall | {"assessed_drift": [], "takes_plates": []})))
    assert "also cover the full schedule" in rows[rows.index(["Signatures"]) + 1][0]
    assert ["Thickness", "t", 15, "mm"] in rows


def test_a_storey_with_no_devices_is_scheduled_without_numbers():
    rows = rows_of(sheet_of(building(2, chosen_force=[100, 0], storey_stiffness_y=[])))
    assert ["2", "none", "none"] in rows[rows.index(["Damper schedule"]) :]


def test_a_us_elevation_gives_levels_in_feet():
    assert [pytest.approx(4 / 0.3048, rel=1e-5), "Roof"] in rows_of(sheet_of(building(1, report_units="US")))


def test_a_sweep_says_that_it_is_an_estimate_and_that_the_workbooks_design_fails():
    design = building(1, stroke_limit=1, storey_stiffness_y=[])
    report = output.report(design, "office.xlsx", sweep(design, ["stroke_limit=1,50"], False, Options()))
    text = str(rows_of(openpyxl.load_workbook(io.BytesIO(report))["Summary"]))
    assert "Its checks that fail by the simplified method: 1." in text and "The verdicts are estimates" in text
