"""The Frame and Members sheets: what they fill in, what the studies make of them, and what is refused."""

import io
import math
import re
from functools import cache

import numpy as np
import openpyxl
import pytest
from pytest import approx

from dampcalc.books import imports, output
from dampcalc.books.fill import homes
from dampcalc.books.source import open_source
from dampcalc.books.studies import Options, compare, scripts, tune
from dampcalc.books.sweeping import sweep
from dampcalc.books.writing import design_book
from dampcalc.errors import InputError
from dampcalc.report.studies.checks import comparison_checks
from dampcalc.templates import TEMPLATES, template_named
from tests.frames.books import reference_design, reference_inputs, short_records
from tests.frames.buildings import DATA, numbers, reference_curve
from tests.safety.runs import X_ONLY, H, Judged, V, verified
from tests.support import tools
from tests.support.command import dampcalc, edited, named_cell, new_book
from tests.support.excel import User
from tests.support.recalculate import assert_cells_equal_python, by_formualizer, design_of, subject_in_x

PERIODS = {"sac3": [1.0235, 0.3293, 0.1727], "steel8": [2.1193, 0.7688, 0.4531], "rc4": [0.9248, 0.2995, 0.1717]}
QUICK = {"record_count": 3, "tuning_record_count": 7}
PORTAL = {
    "storey_height": [3],
    "storey_mass": [60],
    "frame_bays_x": [5],
    "braced_bay_x": [1],
    "member_kind_x": ["column", "beam"],
    "member_storey_x": ["all", "1"],
    "member_position_x": ["1-2", "all"],
    "member_width_x": [300, 3000],
    "member_depth_x": [400, 5000],
    "member_yield_moment_x": [120, 1e6],
    "hinge_type": "steel",
    "frame_p_delta": "no",
    "ground": "C",
    "ag": 0.2,
    "target_drift": 0.005,
    "bay_x": 5,
    "devices_per_storey_x": 1,
}
SWAY = 24 * 0.5 * 30e6 * 0.3 * 0.4**3 / 12 / 3**3  # of its two cracked columns under a rigid beam


def portal(template=V, **values):
    return design_of(template, PORTAL | values, example=False)


def curve_inputs(name, stretch=1.0, strength=1.0):
    displacement, shear = reference_curve(name)
    return {
        "pushover_displacement_1_x": (1000 * stretch * displacement).tolist(),
        "pushover_shear_1_x": (strength * shear).tolist(),
    }


@pytest.mark.parametrize("name", PERIODS)
def test_the_members_alone_fill_the_workbook(name):
    values = reference_design(name).values
    assert values["period_x"] == approx(PERIODS[name][0], rel=0.005)
    assert values["mode_x"] == approx(numbers(f"{name}-storeys")[:, 3], rel=0.005)
    roof, shear = reference_curve(name)
    ours = np.interp(1000 * roof, values["pushover_displacement_1_x"], values["pushover_shear_1_x"])
    assert ours == approx(shear, abs=0.02 * shear.max())


@pytest.mark.parametrize("name", TEMPLATES)
def test_every_template_starts_from_members_and_its_cells_agree(name):
    design = reference_design("sac3", name)
    assert_cells_equal_python(by_formualizer(name, design.inputs.cells), design.inputs.cells)
    assert design.values["first_period_x"] == approx(1.0235, rel=0.005) and design.values["frame_given_x"] == "yes"


@pytest.mark.parametrize(
    ("values", "stiffness"),
    [
        ({}, SWAY),
        ({"frame_count_x": 3}, 3 * SWAY),
        ({"base_stiffness_x": 0}, SWAY / 12 / (1 / 3.3 + 1 / 66)),  # cantilevers of 1.1 EI on hinges of 66 EI/L
        ({"member_cracking_x": [1]}, 2 * SWAY),
        ({"concrete_modulus": 15}, SWAY / 2),
        ({"frame_p_delta": "yes"}, SWAY - 60 * 9.81 / 3),
    ],
)
def test_a_portal_of_concrete_rectangles(values, stiffness):
    assert portal(**values).values["period_x"] == approx(2 * math.pi * math.sqrt(60 / stiffness), rel=0.005)


def test_a_file_of_rectangles_fills_the_members(tmp_path):
    headings = "Member,Storey,Position,b (cm),h (cm),Yield moment (kN·m),Rotation capacity\n"
    (path := tmp_path / "members.csv").write_text(
        headings + "column,all,1-2,30,40,120,0.01\nbeam,1,all,300,500,1e6,\n", encoding="utf-8"
    )
    design = portal(member_width_x=[500, 500])
    read = imports.members(design.template, design.inputs.cells, "x", path, imports.FileOptions())
    values = design.template.design(design.inputs.cells | read.cells).values
    assert values["period_x"] == approx(2 * math.pi * math.sqrt(60 / SWAY), rel=0.005)
    assert values["member_capacity_x"] == [0.01]


def test_a_second_frame_and_a_later_row():
    twice = {key: 2 * column for key, column in PORTAL.items() if key.startswith("member_")}
    values = portal(**twice, member_frame_x=[1, 1, 2, 2], frame_bays_2_x=[7], frame_count_2_x=2).values
    assert values["period_x"] == approx(2 * math.pi * math.sqrt(60 / (3 * SWAY)), rel=0.005)
    assert values["storey_strength_x"] == approx([3 * 4 * 120 / 3])
    assert portal(**twice | {"member_yield_moment_x": [120, 1e6, 90, 1e6]}).values["storey_strength_x"] == approx([120])


@pytest.mark.slow
def test_what_was_filled_follows_the_members_and_what_is_typed_stays(tmp_path):
    files = "--storeys", DATA / "sac3-storeys.csv", "--frame", DATA / "sac3-members.csv"
    sets = [f"--set={each}" for each in ("frame_bays_x=9.15,9.15,9.15", "braced_bay_x=2", "bay=9.15")]
    book = tmp_path / "book.xlsx"
    assert dampcalc("new", V, book, *files, *sets).status == 0
    design = open_source(book).design()
    assert design.values["period_x"] == approx(1.0235, rel=0.005) and "from the members" not in " ".join(
        design.warnings
    )
    with edited(book) as opened:
        named_cell(opened, "frame_count_x").value, named_cell(opened, "frame_p_delta").value = 4, "no"
    design = open_source(book).design()
    assert design.values["period_x"] < 0.51 and "Fill from frame" in " ".join(design.warnings)
    with edited(book) as opened:
        named_cell(opened, "period_x").value = 0.6
    assert open_source(book).design().values["period_x"] == 0.6


@pytest.mark.slow
def test_the_buttons_import_a_frame_and_fill_from_it(tmp_path, engine):
    _, height, mass, _ = numbers("sac3-storeys").T
    book = new_book(tmp_path, V, storey_height=height.tolist(), storey_mass=mass.tolist(), braced_bay_x=[2])
    user = User(book, (DATA / "sac3-members.csv", "x", True))
    user.press("import_frame")
    assert "bay width" in user.messages[-1] and user.book.names["period_x"].refers_to_range.value is None
    user.book.names["frame_bays_x"].refers_to_range(1, 1).value = [[9.15]] * 3
    user.press("fill_from_frame")
    assert user.failures == [] and user.book.names["period_x"].refers_to_range.value == approx(1.0235, rel=0.005)


def test_a_curve_sets_one_factor_on_stiffness_and_one_on_strength():
    run = verified(reference_design("sac3", **curve_inputs("sac3", 0.8 / 0.6, 0.8), frame_p_delta="yes", **QUICK))
    assert (run.values["frame_stiffness_factor_x"], run.values["frame_strength_factor_x"]) == approx(
        (0.6, 0.8), rel=0.04
    )
    assert {run(name).verdict for name in ("frame_fit", "frame_stiffness_gap", "frame_strength_gap")} == {"pass"}
    assert run.values["plot_given_shear_x"] and run.values["frame_curve_shear_x"]


@pytest.mark.parametrize(
    ("values", "check"),
    [
        (curve_inputs("sac3", 3), "frame_stiffness_gap"),
        (curve_inputs("sac3", 0.5, 0.5), "frame_strength_gap"),
        ({"pushover_displacement_1_x": [0, 30, 150, 400], "pushover_shear_1_x": [0, 1500, 1500, 5500]}, "frame_fit"),
        ({"period_x": 2.0}, "frame_stiffness_gap"),
        ({"storey_strength_x": [900, 900, 900]}, "frame_strength_gap"),
    ],
)
def test_members_that_disagree_with_the_rest_fail(values, check):
    fit = subject_in_x(reference_design("sac3", **values)).structure.fit
    assert check in {each.name for each in comparison_checks(fit.gaps) if each.verdict == "FAIL"}


def test_the_members_are_no_stiffer_than_a_typed_period():
    assert verified(reference_design("sac3", V, period_x=1.3, **QUICK)).values["bare_period_x"] == approx(1.3, rel=0.01)


def test_verify_on_the_frame(tmp_path):
    run = verified(reference_design("sac3", **QUICK))
    assert run.values["frame_periods_x"] == approx(PERIODS["sac3"], rel=0.005)
    printed = output.as_json(run.design, run.study)
    assert "on the frame" in printed["status"] and run("history_drift").demand == max(
        run.values["bounded_peak_drift_x"]
    )
    assert {"height", "mass", "stiffness", "strength", "dampers", "bounds"} <= printed["model"]["x"].keys()
    assert re.match(r"frame 1, (beam|column) \d of storey \d", run("history_hinge_rotation").remark)
    assert run("history_column_force").demand == max(
        run.values["column_compression_x"] + run.values["column_tension_x"]
    )
    (tmp_path / "report.xlsx").write_bytes(output.report(run.design, "sac3", run.study))
    assert tools.schema_faults(tmp_path / "report.xlsx") == []


def test_a_steel_hinge_is_held_to_its_capacity():
    run = verified(portal(chosen_coefficient_x=[0], rotation_capacity=0.001, ag=0.4, **QUICK))
    drift, hinge = run.values["peak_drift_x"][0], run("history_hinge_rotation")
    assert (hinge.verdict, hinge.limit) == ("FAIL", 0.001)
    assert hinge.demand == approx(0.97 * (drift - 160 / SWAY / 3), rel=0.03)  # the drift past yield, less hardening


def test_a_hinge_past_its_peak_fails_and_leaves_no_drift():
    run = verified(reference_design("rc4", V, chosen_coefficient_x=[0] * 4, **QUICK))
    assert run.values["peak_drift_x"] == [None] * 4 and "lost a hinge" in run("history_drift").remark
    hinge = run("history_hinge_rotation")
    assert hinge.verdict == "FAIL" and hinge.ratio > 1 and "column" in hinge.remark


def test_tune_compare_and_sweep_use_the_frame(tmp_path):
    design = portal(**QUICK, **short_records(tmp_path, 3), ag=0.35)
    found = tune(design, Options())
    assert "on the frame" in found.basis and found.values["target_reached_x"] == "yes"
    assert verified(found.scheduled).failed <= Judged(design, found).failed
    assert 0.97 * 0.005 < max(found.values["bounded_peak_drift_x"]) <= 0.005
    assert "on the frame" in compare(design, Options()).basis
    swept = sweep(design, ["frame_count=1,4"], True, Options())
    assert swept.values["sweep_drift_x"][0] == approx(verified(design).values["peak_drift_x"][0], rel=0.1)
    assert swept.values["sweep_drift_x"][1] < swept.values["sweep_drift_x"][0]


def test_without_members_the_status_says_so_and_drift_and_stroke_carry_the_factor():
    plain, factored = verified(H, **X_ONLY), verified(design_of(H, X_ONLY))
    assert "on a storey model" in output.as_json(factored.design, factored.study)["status"]
    assert factored.values["peak_drift_x"] == plain.values["peak_drift_x"] and factored.values["model_factor"] >= 1.2
    for name in ("history_drift", "history_stroke", "history_ductility", "history_specified_stroke"):
        assert factored(name).demand == approx(factored.values["model_factor"] * plain(name).demand)
    assert "inferred from the mode" in factored.warnings and "inferred" not in verified(V).warnings


def test_one_direction_may_have_members_and_the_other_none():
    design = portal(mode_y=[1], period_y=0.4, bay_y=5, devices_per_storey_y=1, **QUICK)
    assert verified(design).study.basis.endswith(" on the frame in X, and on a storey model in Y.")
    assert list(scripts(design, Options())) == ["", "y"]


@pytest.mark.parametrize(
    ("values", "phrases"),
    [
        ({"member_position_x": ["1", "all"]}, ("row 3", "column 2 of storey 1", "Add a row")),
        ({"member_storey_x": ["1-2", "1"]}, ("Storey X, row 1", "from 1 to 1")),
        ({"member_kind_x": [None, "beam"]}, ("row 1", "column or beam")),
        ({"member_depth_x": [None, 900]}, ("depth in this plane X, row 1", "two sides")),
        ({"member_ei_x": [None, 1e5]}, ("row 2", "Clear one")),
        ({"member_yield_moment_x": [0.12, 1e6]}, ("row 1", "curvature", "kN·m")),
        ({"braced_bay_x": [2]}, ("braced bay X, row 1", "bays 1 to 1")),
        ({"braced_bay_x": []}, ("braced bay", "counting from 1")),
        ({"frame_bays_x": []}, ("bay width", "each bay")),
        ({"frame_bays_x": [5] * 9}, ("9 values", "room for 8")),
        ({"storey_mass": [9000], "frame_p_delta": "yes"}, ("row 1", "Gravity topples")),
        ({"storey_mass": [9e6]}, ("row 1", "mechanism")),
    ],
)
def test_bad_frames_are_refused_by_row(values, phrases):
    with pytest.raises(InputError) as refusal:
        portal(**values)
    assert [phrase for phrase in phrases if phrase not in str(refusal.value)] == []


@pytest.mark.parametrize("factor", [1e3, 1e4, 1e6, 1e-3])
def test_ei_in_the_wrong_unit_is_refused(factor):
    values = reference_inputs("sac3")
    values["member_ei_x"][4] *= factor
    with pytest.raises(InputError, match=r"Bending stiffness X, row 5.*kN·m²"):
        design_of(V, values, example=False)


def test_torsion_yields_the_hinges_that_as_strong_an_earthquake_would(tmp_path):
    """A factor of 1.6 on a plastic rotation of 0 would leave it 0."""
    given = {"chosen_coefficient_x": [100], "target_drift": 0.03, "rotation_capacity": 0.001, "ag": 0.13}
    given |= short_records(tmp_path, 3) | {"chosen_support_x": ["CHS 406.4x10"]}
    plain, stronger = (verified(portal(**given, intensity=scale))("history_hinge_rotation") for scale in (1, 1.6))
    twisted = verified(portal(**given, frame_offset_x=5, frame_spread_x=10))("history_hinge_rotation")
    assert (plain.demand, twisted.verdict) == (0, "FAIL")
    assert twisted.demand == approx(stronger.demand, rel=1e-3)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "value", "stops"),
    [("storey_mass", 90, True), ("member_storey_x", "1", True), ("bay_x", 10, True), ("ag", 0.21, False)],
)
def test_the_cells_stop_once_the_frame_is_not_the_one_that_filled_them(tmp_path, name, value, stops):
    book = tmp_path / "portal.xlsx"
    book.write_bytes(retyped(name, value))
    engine = tools.module("formualizer").load_workbook_bytes(book.read_bytes())
    engine.evaluate_all()
    status = homes(template_named(V))["status"]
    said = engine.get_value(status.sheet, status.row, status.column)
    assert (said.startswith("INPUT: Frame!") and "Fill from frame" in said) == stops
    assert "overwritten" not in " ".join(open_source(book).design().warnings)


@cache
def portal_book():
    return design_book(portal())


def retyped(name, value):
    """The first cell of a name typed over, and the results dropped, as openpyxl drops them."""
    book = openpyxl.load_workbook(io.BytesIO(portal_book()))
    named_cell(book, name).value = value
    book.save(saved := io.BytesIO())
    return saved.getvalue()


@pytest.mark.slow
def test_the_fill_button_starts_the_cells_again(tmp_path):
    (book := tmp_path / "portal.xlsx").write_bytes(retyped("storey_mass", 240))
    user = User(book, ())
    user.book.app.calculate()
    assert "Fill from frame" in user.book.names["status"].refers_to_range.value
    user.press("fill_from_frame")
    assert not user.book.names["status"].refers_to_range.value.startswith("INPUT")
    assert user.book.names["period_x"].refers_to_range.value == approx(2 * math.pi * math.sqrt(240 / SWAY), rel=0.005)
