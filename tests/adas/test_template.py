"""The adas-plates template: closed forms, physics and bad input, in Python and in cells."""

import numpy as np
import pytest
from pytest import approx

from dampcalc.errors import InputError
from tests.adas.inputs import random_inputs
from tests.support.recalculate import assert_stopped, by_formualizer, cells_for, design_of

NAME = "adas-plates"
DERIVED = {"typed_roof_target": None, "typed_plate_stroke": None, "assessed_drift": [], "takes_plates": []}
UNCHOSEN = {"chosen_plates": [], "size_group": [], "same_total": "no"}


def in_python_and_cells(values):
    yield design_of(NAME, values).values
    yield by_formualizer(NAME, cells_for(NAME, values))


def failed(values):
    return [(check.name, check.direction) for check in design_of(NAME, values).checks if check.verdict == "FAIL"]


def test_the_example_on_one_consistent_spectrum():
    for results in in_python_and_cells({"same_total": "mean"}):
        assert [results[f"energy_demand_{side}"] for side in "xy"] == approx([1649, 1477], abs=0.5)
        assert [results[f"plates_required_{side}"] for side in "xy"] == approx([483.3, 432.9], abs=0.05)
        assert results["plate_yield_displacement"] == approx(1.964, abs=0.0005)
        assert results["plate_ultimate_displacement"] == approx(34.7, abs=0.05)
        assert results["device_mark_x"] == ["AX1", "AX2", "AX2", "AX4", "AX5", "none"]


def test_the_papers_mean_leaves_x_short_and_the_larger_count_does_not():
    assert failed({"same_total": "mean"}) == [("plate_count", "x")]
    assert failed({"same_total": "larger"}) == failed({"same_total": "no"}) == failed({"mode_y": []}) == []
    assert design_of(NAME, {"same_total": "larger"}).values["total_plates_y"] == 8 * 62
    assert design_of(NAME, {"same_total": "no"}).values["total_plates_y"] == 8 * 56


def test_a_roof_factor_of_1_gives_90_plates():
    for results in in_python_and_cells({"typed_roof_factor": 1}):
        assert results["plates_required_x"] == approx(90, abs=0.5)


def test_what_is_left_empty_comes_from_the_target_drift_and_the_mode():
    mode = [1 / 6, 2 / 6, 3 / 6, 4 / 6, 5 / 6, 1]
    straight = {"mode_x": mode, "mode_y": [], "storey_height": [3] * 6, "storey_mass": [280] * 6}
    for results in in_python_and_cells(DERIVED | straight | {"typed_roof_factor": None, "target_drift": 0.007}):
        assert results["roof_target_x"] == approx(0.007 * 18000)
        assert results["plate_stroke_x"] == approx(0.007 * 3000)
        assert results["roof_factor_x"] == approx(3 * 6 / (2 * 6 + 1))
        assert results["plate_share_x"] == approx([1 / 6] * 6)
        assert results["remainder_rank_x"] == [1, 2, 3, 4, 5, 6]


def test_the_taper_weights_each_storeys_energy_by_its_share():
    drifts, strokes = np.array([31.7, 39.8, 37.5, 29.6, 20.5]), 17 * np.array([1, 1, 1, 0.8, 0.5])
    mean = 11 * 4 * 5.156 * np.average(strokes - 1.964, weights=drifts) / 1000
    for results in in_python_and_cells({"taper": "yes"}):
        assert results["stroke_share_x"] == approx([1, 1, 1, 0.8, 0.5, 0.5])
        assert results["plates_required_x"] == approx(1649 / mean, rel=0.001)


def test_a_weak_site_needs_no_plates():
    values = design_of(NAME, {"intensity": 0.5}).values
    assert (values["plates_required_x"], values["device_mark_x"]) == (0, ["none"] * 6)
    assert failed({"intensity": 0.5}) == []


def test_a_frame_on_the_plateau_that_gets_no_plates_does_not_pass():
    assert failed({"period_x": 0.45, "typed_roof_target_x": 30, "mode_y": []}) == [("unmet_drop", "x")]


def test_a_storey_with_fewer_devices_keeps_its_plates():
    assert design_of(NAME, {"storey_devices_x": [4, 3], "same_total": "mean"}).values["device_plates_x"][:3] == [
        24,
        38,
        14,
    ]


def test_chosen_and_grouped_sizes_are_the_ones_checked():
    chosen = {"chosen_plates_x": [40, 2, None, None, None, 5], "size_group_x": [None, None, 1, 1]}
    values = design_of(NAME, chosen).values
    assert values["device_plates_x"] == [40, 2, 14, 14, 8, 5]
    assert values["device_force_x"][0] == approx(40 * (5.156 + 0.03 * 2.625 * (17 - 1.964)), rel=1e-4)
    assert failed(chosen | {"column_limit_x": 400}) == [("storey_share", "x"), ("column_force", "x")]


def test_the_stroke_is_checked_against_the_ultimate_displacement():
    assert ("stroke", "x") not in failed({"typed_plate_stroke_x": 34.6})
    assert ("stroke", "x") in failed({"typed_plate_stroke_x": 34.8})
    assert ("travel", "x") in failed({"layout_x": "typed", "layout_factor_x": 2})


def test_the_time_history_model_is_the_schedule():
    outcome = design_of(NAME, {"target_drift": 0.005}).outcomes["x"]
    ground = outcome.schedule.dampers[0]
    assert (ground.count, ground.factor, outcome.schedule.dampers[5], outcome.target_drift) == (8, 1, None, 0.005)
    assert (ground.law.yield_force, ground.law.stiffness) == approx((12 * 5.156, 12 * 2625), rel=1e-4)
    assert ground.law.hardening == approx(0.03) and 1 <= ground.brace_stiffness / (4 * 12 * 2625) < 1.2


@pytest.mark.parametrize("seed", range(30))
def test_tuning_gets_back_the_sizes_that_it_selects(seed):
    design = design_of(NAME, random_inputs(seed), example=False)
    sizing = design.outcomes["x"].sizing
    sizes = sizing.step * np.random.default_rng(seed).integers(0, 9, len(design.outcomes["x"].schedule.sizes))
    outcome = design.with_inputs({f"{name}_x": value for name, value in sizing.select(sizes).items()}).outcomes["x"]
    assert outcome.schedule.sizes.tolist() == sizes.tolist()
    assert [each is not None for each in outcome.schedule.dampers] == (sizes > 0).tolist()


@pytest.mark.parametrize("seed", range(30))
def test_physics(seed):
    given = random_inputs(seed) | UNCHOSEN
    base = design_of(NAME, given, example=False).values
    for scale in (0.5, 0.8, 0.95):
        weaker = design_of(NAME, given | {"intensity": scale * given["intensity"]}, example=False).values
        assert weaker["plates_required_x"] <= base["plates_required_x"]
    rescaled = design_of(NAME, given | {"mode_x": [-0.3 * each for each in base["first_mode_x"]]}, example=False)
    assert rescaled.values["plates_required_x"] == approx(base["plates_required_x"])
    assert rescaled.values["device_plates_x"] == base["device_plates_x"]

    shared, step, alignments = np.array(base["shared_plates_x"]), given["plate_step"], given["devices_per_storey_x"]
    assert sum(base["plate_share_x"]) == approx(1)
    assert 0 <= shared.sum() - base["plates_required_x"] / alignments < step
    assert not (shared % step).any()
    assert (abs(shared - shared.sum() * np.array(base["plate_share_x"])) < step).all()
    assert base["total_plates_x"] >= base["plates_required_x"]


def test_stiffening_past_the_plateau_never_lowers_the_count():
    counts = [design_of(NAME, {"intensity": each}).values["plates_required_x"] for each in np.arange(0.5, 2.9, 0.1)]
    assert counts == sorted(counts)


@pytest.mark.parametrize(
    ("values", "phrase"),
    [
        ({"typed_roof_target_x": 80}, "outside T_C to T_D"),
        ({"period_x": 1.6, "typed_roof_target_x": 130}, "m_ed above 1"),
        ({"secondary_cycles": 12, "mode_y": [], "period_y": None, "storey_strength_y": []}, "4 to 10"),
        ({"typed_roof_factor_x": 1.1}, "below Γ"),
        ({"typed_plate_stroke_x": 25}, "d_max is more"),
        ({"chosen_plates_x": [0]}, "soft or weak storey"),
    ],
)
def test_input_outside_the_published_range_gives_a_result_and_a_warning(values, phrase):
    (warning,) = (each for each in design_of(NAME, values).warnings if "plain braces" not in each)
    assert phrase in warning
    assert warning in by_formualizer(NAME, cells_for(NAME, values))["work_warnings"]


@pytest.mark.parametrize("taper", ["yes", "no"])
def test_a_tall_building_is_told_of_the_taper(taper):
    warnings = design_of(NAME, random_inputs(2, storeys=7) | {"taper": taper}, example=False).warnings
    assert any("taper" in each for each in warnings) == (taper == "no")


@pytest.mark.parametrize(
    ("values", "phrases"),
    [
        ({"period_y": None}, ("First period of the bare frame Y", "storey stiffness")),
        ({"target_drift": None, "typed_roof_target_y": None}, ("Target storey drift ratio", "Design sheet")),
        ({"typed_roof_target_x": 31}, ("Target roof displacement X", "Eq. 9", "more than 31.2 mm")),
        ({"typed_roof_target_x": None, "target_drift": 0.002}, ("drift ratio", "In X", "more than 31.2 mm")),
        ({"typed_plate_stroke_y": 1.55}, ("Largest plate displacement Y", "1.55 mm", "1.96 mm")),
        ({"takes_plates_x": ["no"] * 6}, ("Takes a share X", "every storey")),
        ({"takes_plates_x": ["maybe"]}, ("storey 1", "maybe", "yes, no")),
        ({"assessed_drift_x": [30, 40]}, ("Drift of the bare frame X, storey 3", "empty")),
        ({"plate_thickness": 0.015}, ("Thickness", "0.015", "at least 1")),
        ({"steel_modulus": 210000}, ("Elastic modulus", "at most 300")),
        ({"plate_hardening": 3}, ("Post-yield", "at most 20%")),
        ({"chosen_plates_x": [2.5]}, ("2.5", "whole number")),
        ({"taper": "yes", "taper_end": None}, ("highest plates", "empty")),
    ],
)
def test_bad_input_stops_python_and_cells_alike(values, phrases):
    assert_stopped(by_formualizer(NAME, cells_for(NAME, values)), *phrases)
    with pytest.raises(InputError) as refusal:
        design_of(NAME, values)
    assert [phrase for phrase in phrases if phrase not in str(refusal.value)] == []
