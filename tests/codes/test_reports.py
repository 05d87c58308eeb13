"""What a report says of the code, and its US units."""

import io

import openpyxl
import pytest

from dampcalc.books import output
from dampcalc.report.us_units import in_report_units
from dampcalc.templates import TEMPLATES
from tests.safety.runs import S, V, verified
from tests.support.recalculate import design_of

KIP = 4.4482216152605
METRIC = {"kN", "mm", "kg", "kJ", "kN/mm", "MPa", "GPa", "m/s", "mm/s", "mm²", "kN·s/m", "kN·(s/m)^α"}


def cells_of(design):
    book = openpyxl.load_workbook(io.BytesIO(output.report(design, "test")), read_only=True)
    sheets = (sheet for sheet in book if sheet.title != "Link properties")
    return {cell for sheet in sheets for row in sheet.values for cell in row if isinstance(cell, str)}


def test_the_report_has_the_rules_and_says_that_torsion_is_left_out():
    cells = cells_of(design_of(S, {"frame_offset_y": 5, "frame_spread_y": 20}))
    assert {"NTC §11.9.6", "read", "unconfirmed"} < cells
    assert "Left out in X. In Y, drift, stroke and force are multiplied by 1.300." in cells


@pytest.mark.parametrize("name", TEMPLATES)
def test_a_us_report_has_no_metric_column(name):
    cells = cells_of(design_of(name, {"report_units": "US"}))
    assert {"kip", "in", "ksi"} < cells and not cells & METRIC


def test_us_values():
    design = design_of(V, {"report_units": "US", "velocity_exponent": 0.3})
    metric, (shown, _) = design.values, in_report_units(design)
    us = shown.values
    assert us["rated_force_x"][0] == pytest.approx(metric["rated_force_x"][0] / KIP)
    assert (us["storey_height"][0], us["tube_yield_x"][0]) == pytest.approx((174.016, 51.488), abs=1e-3)
    assert us["total_mass"] == pytest.approx(7500 / KIP, rel=1e-3)
    assert us["device_coefficient_x"][0] * us["device_velocity_x"][0] ** 0.3 == pytest.approx(us["device_force_x"][0])
    assert shown.schedule()[0][6] == us["rated_force_x"][0]
    assert output.as_json(design)["results"]["rated_force_x"] == metric["rated_force_x"]
    for check in shown.checks:
        assert check.ratio is None or check.demand == pytest.approx(check.ratio * check.limit)


def test_each_spring_damper_converts_by_its_own_exponent():
    us = in_report_units(design_of(S, {"report_units": "US", "catalogue_exponent": [0.1, 0.2]}))[0].values
    for side, exponent in (("x", 0.1), ("y", 0.2)):
        force = us[f"test_coefficient_{side}"][0] * us[f"test_velocity_{side}"][0] ** exponent
        assert force == pytest.approx(us[f"test_force_{side}"][0])


def test_a_study_converts_too():
    run = verified(V, report_units="US", record_count=3)
    study = in_report_units(run.design, run.study)[1]
    for name in ("peak_device_force_x", "plot_loop_force_x"):
        assert max(study.values[name]) == pytest.approx(max(run.values[name]) / KIP)
    assert study.sheets[1].charts[0].y_label == "Force (kip)"
