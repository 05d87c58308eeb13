"""What one factor for the whole frame would hide: a weak or soft storey, and frames that have no devices."""

import numpy as np
import pytest
from pytest import approx

from dampcalc.books.studies import Options, tune
from dampcalc.books.sweeping import sweep
from dampcalc.procedures.storey_curves import storey_strengths
from dampcalc.report.studies.checks import comparison_checks
from dampcalc.report.studies.notes import worded
from dampcalc.timehistory.frames import FrameModel, frame_pushover
from tests.frames.books import reference_design, reference_inputs
from tests.frames.buildings import reference_curve, reference_frame
from tests.frames.test_in_workbooks import QUICK, SWAY, curve_inputs, portal
from tests.safety.runs import V, verified
from tests.support.recalculate import assert_cells_equal_python, by_formualizer, subject_in_x

TOWER = {"storey_height": [3] * 3, "storey_mass": [30] * 3, "member_storey_x": ["all", "all"]}  # with rigid beams
TOWER |= {"frame_bays_x": [15]}  # so wide that the columns hardly stretch
STRENGTH = 4 * 120 / 3


def structure(design):
    return subject_in_x(design).structure


def failed(design):
    return {each.name for each in comparison_checks(structure(design).fit.gaps) if each.verdict == "FAIL"}


def test_a_weak_storey_is_not_averaged_away():
    design = portal(**TOWER, storey_strength_x=[1.2 * STRENGTH, 0.8 * STRENGTH, 1.2 * STRENGTH])
    (plane,) = structure(design).fit.members.frames
    assert plane.columns.yield_moment[:, 0] == approx([120, 0.8 * 120, 120], rel=1e-4)
    assert not failed(design) and "storey 2 are weakened" in " ".join(worded(structure(design).notes))


def test_a_weak_storey_counts_beside_a_curve_too():
    design = reference_design("sac3", **curve_inputs("sac3"), storey_strength_x=[4481, 1900, 1979])
    (plane,) = structure(design).fit.members.frames
    assert 2 * plane.columns.yield_moment[1].sum() / design.values["storey_height"][1] == approx(1900, rel=0.05)


@pytest.mark.parametrize("with_curve", [True, False])
@pytest.mark.parametrize("name", ["sac3", "steel8"])
def test_strengths_that_the_members_own_push_shows_weaken_nothing(name, with_curve):
    push = frame_pushover(FrameModel(reference_frame(name)))
    shown, yields = storey_strengths(push.storey_drift.T, push.storey_shear.T)
    typed = {"storey_strength_x": np.where(yields, shown, 3 * shown).tolist()}
    design = reference_design(name, **typed, **(curve_inputs(name) if with_curve else {}))
    (said,) = worded(structure(design).fit.changes)
    assert "taken as an export's" in said and not failed(design)


def test_one_storey_at_the_bend_of_its_curve_is_a_weak_storey():
    typed = [1329, 784, 811, 712, 632, 637, 346, 531]  # the sway strengths, but for the seventh
    design = reference_design("steel8", **curve_inputs("steel8"), storey_strength_x=typed)
    assert structure(design).frame.strength[6] == approx(346, rel=0.01)


def test_a_second_curve_may_stand_beside_the_members_own():
    filled = reference_design("sac3")
    weaker = {key.replace("_1_", "_2_"): each for key, each in curve_inputs("sac3", 0.8, 0.8).items()}
    assert structure(filled.with_inputs(weaker)).fit.strength == approx(0.8, rel=0.04)


def test_a_sweep_keeps_the_warnings_of_every_point():
    design = portal(**QUICK, frame_count_x=2, hinge_type="steel", chosen_coefficient_x=[100])
    assert "analysed with none" in " ".join(sweep(design, ["devices_per_storey=1,2"], True, Options()).warnings)


def test_a_soft_storey_is_softened_or_fails():
    typed = SWAY / 1000 * np.array([1.3, 1.3, 0.6])
    design = portal(**TOWER, storey_stiffness_x=typed.tolist())
    assert structure(design).frame.stiffness == approx([SWAY, SWAY, 0.6 * SWAY], rel=0.03) and not failed(design)
    assert "frame_stiffness_gap" in failed(portal(**TOWER, storey_stiffness_x=(typed * [1, 1, 0.6]).tolist()))


def test_like_frames_with_too_few_devices_are_analysed_as_braced_and_bare_ones():
    inputs = reference_inputs("steel8")
    given = {"storey_mass": [4 * each for each in inputs["storey_mass"]], "devices_per_storey_x": 2, **QUICK}
    given |= {"chosen_coefficient_x": [1500] * 8}
    twice = {key: 2 * column for key, column in inputs.items() if key.startswith("member_")}
    twice |= {"member_frame_x": [1] * 56 + [2] * 56, "frame_bays_2_x": inputs["frame_bays_x"], "frame_count_2_x": 2}
    short, full = (
        verified(reference_design("steel8", V, **given, **values))
        for values in ({"frame_count_x": 4}, twice | {"frame_count_x": 2})
    )
    assert short.values["peak_drift_x"] == approx(full.values["peak_drift_x"], rel=1e-3)
    assert "2 of the like frames are analysed with none" in short.warnings


def test_a_storey_with_no_devices_fills_no_bays():
    inputs = {"frame_count_x": 4, "devices_per_storey_x": 4, "storey_devices_x": [2, 2, None]}
    design = portal(**TOWER, **inputs, chosen_coefficient_x=[100, 100, 0])
    assert [each.count for each in structure(design).fit.members.frames] == [2, 2]


def test_tuning_ends_on_the_frames_that_its_devices_fill():
    inputs = {"frame_count_x": 2, "devices_per_storey_x": 2, "storey_devices_x": [1, 1, None], "target_drift": 0.0035}
    design = portal(**TOWER, **QUICK, **inputs, chosen_coefficient_x=[100, 100, 100])
    found = tune(design, Options())
    assert found.values["tuned_count_x"][2] == 0 and "analysed with none" in " ".join(found.warnings)


def test_a_typed_layout_loads_the_columns_as_the_diagonal_that_it_is_sized_as():
    inputs = QUICK | {"chosen_coefficient_x": [300], "axial_stiffness": 50, "layout_factor": 5 / np.hypot(5, 3)}
    diagonal, typed = (verified(portal(**inputs, layout=each)) for each in ("diagonal", "typed"))
    assert typed("history_column_force").demand == approx(diagonal("history_column_force").demand, rel=1e-3)


def test_braced_bays_that_the_devices_cannot_fill_fail():
    values = {"braced_bay_x": [1, 3], "frame_count_x": 2}
    assert "filled_bays" in failed(reference_design("sac3", **values, devices_per_storey_x=3))
    assert "filled_bays" not in failed(reference_design("sac3", **values, devices_per_storey_x=4))


def test_a_curve_describes_the_members_past_where_it_was_fitted():
    design = reference_design("sac3", **curve_inputs("sac3"), target_drift=0.003)
    assert structure(design).reach == approx(reference_curve("sac3")[0][-1])
    roof, shear = (np.array(each) for each in curve_inputs("sac3").values())
    level = {"pushover_shear_1_x": np.minimum(shear, np.interp(90, roof, shear)).tolist()}
    assert structure(design.with_inputs(level)).reach < 0.9 * reference_curve("sac3")[0][-1]


def test_hinges_that_are_only_assumed_get_warnings():
    sections = {"member_width_x": [], "member_depth_x": [], "member_ea_x": [3.6e6, 4e8], "member_ei_x": [24e3, 4e8]}
    assumed = verified(portal(**QUICK, **sections, chosen_coefficient_x=[0], hinge_type=None))
    chosen = verified(portal(**QUICK, **sections, chosen_coefficient_x=[0], member_capacity_x=[0.02, 0.02]))
    for phrase in ("No type of hinge is chosen", "0.02 rad is only assumed"):
        assert phrase in assumed.warnings and phrase not in chosen.warnings
    assert assumed.values["peak_drift_x"] == chosen.values["peak_drift_x"]


def test_concrete_rectangles_take_pinched_hinges_unless_steel_is_chosen():
    empty, pinched, steel = (
        verified(portal(**QUICK, chosen_coefficient_x=[0], hinge_type=each)) for each in (None, "pinched", "steel")
    )
    assert empty.values["peak_drift_x"] == pinched.values["peak_drift_x"] != steel.values["peak_drift_x"]
    assert empty.values["hinge_capacity_x"] == 0.015 and "hinges" not in empty.warnings
    assert "the hinges are steel's" in steel.warnings
    assert_cells_equal_python(by_formualizer(V, cells := empty.design.inputs.cells), cells)
