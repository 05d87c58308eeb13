"""The cyclic-demand template: closed forms, physics and bad input, in Python and in cells."""

import numpy as np
import pytest
from pytest import approx

from dampcalc.errors import InputError
from tests.cyclic.inputs import random_inputs
from tests.cyclic.published import NAME, ST8, compared, frame, oscillator
from tests.support.recalculate import assert_stopped, by_formualizer, cells_for, design_of

UNTYPED = {"frame_yield_force": None, "frame_yield_displacement": None}
UNCHOSEN = {"chosen_force": [], "chosen_stiffness": [], "size_group": [], "force_step": None}
CURVE = {"pushover_displacement_2_x": [0, 10, 30, 60], "pushover_shear_2_x": [0, 200, 300, 280]}


def both(values, example=True):
    return design_of(NAME, values, example).values, by_formualizer(NAME, cells_for(NAME, values, example))


def failed(design):
    return [check.name for check in design.checks if check.verdict == "FAIL"]


def test_the_example():
    for results in both({}):
        assert results["sdof_damper_force_x"] == approx(73.9, abs=0.05)
        assert results["test_cycles_x"] == 18
    assert failed(design_of(NAME, {})) == []


def test_61_of_the_69_solved_forces_are_within_5_percent():
    close = [ours == approx(printed, rel=0.05) for printed, ours in compared()["force"]]
    assert (sum(close), len(close)) == (61, 69)


@pytest.mark.parametrize(("storeys", "period"), [({}, approx(0.335, abs=5e-4)), (ST8, approx(4.11, abs=5e-3))])
def test_the_periods_of_tables_9_and_10_as_shear_buildings(storeys, period):
    for results in both(storeys | {"mode_x": []}):
        assert results["first_period_x"] == period


def test_st2_on_soil_a_needs_no_damper_and_no_test():
    for results in both(oscillator("A", 148.33, 4) | frame("x", 611.66, 110, 1.1), example=False):
        assert (results["dampers_needed_x"], results["sdof_damper_force_x"]) == ("no", 0)
        assert (results["test_mark_x"], results["total_tested_x"]) == ([], 0)


def test_equations_6_and_7_as_printed_fall_short_on_rc3():
    printed = {"top_up": "no", "layout_x": "diagonal", "bay_x": 4, "devices_per_storey_x": 2}  # cos θ = 0.8
    for results in both(printed):
        ratio = results["sdof_damper_force_x"] / 267.39
        assert results["brace_yield_force_x"] == approx(ratio * np.array([255.7, 213.1, 127.9]) / (2 * 0.8))
        assert results["brace_stiffness_x"] == approx(4 * ratio * np.array([46.5, 28.8, 25.1]) / (2 * 0.8**2))
    assert failed(design_of(NAME, printed)) == ["drift", "frame_ductility"]


def test_annex_b_on_the_curve_with_the_lowest_peak():
    stronger = {"pushover_displacement_1_x": [0, 50, 90], "pushover_shear_1_x": [0, 250, 400]}
    for results in both(CURVE | stronger):
        gamma = results["participation_x"]
        assert results["governing_curve_x"] == 2
        assert results["sdof_yield_shear_x"] * gamma == approx(300)
        assert results["sdof_yield_displacement_x"] * gamma == approx(2 * (30 - (1000 + 5000) / 300))


def test_without_a_yield_point_the_weakest_storey_sets_it():
    two = {"storey_height": [3, 3], "storey_mass": [100, 100], "mode_x": [0.5, 1], "period_x": 0.5}
    for results in both(two | UNTYPED | {"storey_stiffness_x": [], "storey_strength_x": [900, 480]}):
        assert results["sdof_yield_shear_x"] == approx(480 / (2 / 3) / 1.2)  # its share of the shear, and Γ
        assert results["sdof_period_x"] == approx(0.5)


def test_the_shared_inputs_alone_give_a_design_that_meets_the_target_drift():
    shared = UNTYPED | {"frame_ductility": None, "storey_strength": [], "target_drift": 0.003, "column_limit": None}
    design = design_of(NAME, shared)
    assert design.values["drift_demand_x"] == approx(0.003)
    assert design.outcomes["x"].target_drift == approx(0.003)
    assert design.values["shear_capacity_x"] is None
    assert failed(design) == [] and "taken as elastic" in " ".join(design.warnings)


def test_a_target_drift_short_of_yield_leaves_the_frame_elastic():
    values = design_of(NAME, {"target_drift": 0.002}).values
    assert values["aimed_drift_x"] == approx(0.002)
    assert values["sdof_shear_x"] == approx(267.39 * values["sdof_target_x"] / 19)
    assert values["frame_damping_x"] == 0


def test_with_the_floor_on_eta_the_plateau_gives_the_force_in_closed_form():
    values = design_of(NAME, oscillator("A", 100, 8) | frame("x", 100, 10, 1) | {"eta_floor": "yes"}, False).values
    assert values["sdof_damper_force_x"] == approx(100 * 0.55 * 1.097 * 9.81 - 100)


@pytest.mark.parametrize(
    ("values", "phrase"),
    [
        ({"ductility": 3}, "outside 4 to 12"),
        ({"frame_ductility_x": 1.7}, "above 1.6"),
        ({"intensity": 1.5}, "number of test cycles"),
        ({"intensity": 3}, "correction stops there"),
        ({"intensity": 3, "eta_floor": "no"}, "below 0.55"),
        ({"intensity": 5, "eta_floor": "no", "ductility": 12}, "more than 28%"),
        (CURVE, "is not used"),
        (CURVE | {"pushover_shear_2_x": [0, 300, 100, 90], "frame_ductility_x": 2.5}, "less than 80%"),
    ],
)
def test_warnings(values, phrase):
    assert phrase in " ".join(design_of(NAME, values).warnings)
    assert phrase not in " ".join(design_of(NAME, {}).warnings)


@pytest.mark.parametrize("intensity", [1, 0.1])
def test_tuning_gets_back_the_sizes_that_it_selects(intensity):
    design, sizes = design_of(NAME, {"intensity": intensity}), np.array([120.0, 0.0, 120.0])
    selected = {f"{name}_x": column for name, column in design.outcomes["x"].sizing.select(sizes).items()}
    outcome = design.with_inputs(selected).outcomes["x"]
    assert outcome.schedule.sizes == approx(sizes)
    assert [each and each.law.yield_force for each in outcome.schedule.dampers] == [120, None, 120]
    assert [each > 0 for each in design.with_inputs(selected).values["rated_stroke_x"]] == [True, False, True]


@pytest.mark.parametrize("seed", range(30))
def test_physics(seed):
    given = random_inputs(seed) | UNCHOSEN | {"top_up": "yes"}
    base = design_of(NAME, given, example=False).values
    force = base["sdof_damper_force_x"]
    stronger = design_of(NAME, given | {"intensity": 1.2 * given["intensity"]}, example=False).values
    assert stronger["sdof_damper_force_x"] >= force
    flipped = design_of(NAME, given | {"mode_x": [-7 * each for each in base["first_mode_x"]]}, example=False).values
    assert flipped["brace_yield_force_x"] == approx(base["brace_yield_force_x"], rel=1e-6)
    assert np.dot(base["storey_yield_shear_x"], base["mode_drift_x"]) >= force * (1 - 1e-9)
    assert base["performance_displacement_x"] <= base["sdof_target_x"] * (1 + 1e-6)
    if min(base["pair_ductility_x"]) >= 1 and base["reached_ductility_x"] <= 1:
        assert base["drift_demand_x"] <= base["aimed_drift_x"] * (1 + 1e-6)
    by_mode = design_of(NAME, given | {"storey_strength": [], "target_drift": base["aimed_drift_x"]}, False).values
    assert np.dot(by_mode["storey_yield_shear_x"], by_mode["mode_drift_x"]) == approx(by_mode["sdof_damper_force_x"])


@pytest.mark.parametrize(
    ("values", "phrases"),
    [
        ({"frame_yield_force_x": None}, ("(Yield force X)", "both")),
        ({"frame_yield_displacement_x": None}, ("(Yield displacement X)", "both")),
        (UNTYPED | {"storey_stiffness_x": []}, ("(Yield force X)", "first period")),
        (UNTYPED | {"storey_strength_x": []}, ("(Yield force X)", "storey strength or the target drift")),
        ({"frame_ductility_x": None}, ("Ductility of the frame", "target drift")),
        ({"frame_ductility_x": 0.5}, ("0.5", "at least 1")),
        ({"test_partial_factor": 1}, ("Partial factor", "at least 1.1")),
        (CURVE | {"frame_ductility_x": 4}, ("Curve 2 roof X, point 4", "60 mm", "short of", "frame's ductility")),
        (CURVE | {"pushover_shear_2_x": [0, 0, 0, 0]}, ("point 2", "whole curve")),
        (CURVE | {"pushover_shear_2_x": [5, 200, 300, 280]}, ("point 1", "Start the curve at 0, 0")),
        (CURVE | {"pushover_shear_2_x": [0, 200, 0, 0], "frame_ductility_x": 4}, ("point 4", "no strength")),
    ],
)
def test_bad_input_is_named_in_python_and_in_cells(values, phrases):
    with pytest.raises(InputError) as refusal:
        design_of(NAME, values)
    assert all(phrase in str(refusal.value) for phrase in phrases)
    assert_stopped(by_formualizer(NAME, cells_for(NAME, values)), *phrases)
