"""The viscous-dampers template: closed forms, physics and bad input, in Python and in cells."""

import math

import numpy as np
import pytest

from dampcalc.errors import InputError
from tests.support.recalculate import assert_cells_equal_python, assert_stopped, by_formualizer, cells_for, design_of
from tests.viscous.inputs import random_inputs
from tests.viscous.published import TEN_STOREYS

NAME = "viscous-dampers"
UNCHOSEN = {"chosen_coefficient": [], "size_group": [], "coefficient_step": None}


def agreed(values, example=True):
    """The design in Python, once the cells are seen to equal it."""
    cells = cells_for(NAME, values, example)
    assert_cells_equal_python(by_formualizer(NAME, cells), cells)
    return design_of(NAME, values, example)


def failed(design):
    return {check.name for check in design.checks if check.verdict == "FAIL"}


def test_the_example_passes_every_check():
    others = {check.name: check.verdict for check in design_of(NAME, {}).checks if check.verdict != "pass"}
    assert others == dict.fromkeys(
        ["damping", "history_force", "history_specified_stroke", "history_velocity"], "not checked"
    )


def test_the_stated_weights_of_example_1_do_not_give_its_table():
    values = design_of(NAME, {"storey_mass": [weight / 9.81 for weight in (2900, 2900, 1567)]}).values
    with_7500_kn_in_eq_6 = values["roof_displacement_x"] * 7500 / 7367
    assert with_7500_kn_in_eq_6 / 149 - 1 == pytest.approx(0.13, abs=0.005)


def test_the_five_steps_give_the_closed_forms_on_a_uniform_frame():
    frame = TEN_STOREYS | {"mode_x": list(range(1, 11)), "mass_factor": 1, "higher_mode_factor": 1}
    v = agreed(frame | {"damper_distribution": "uniform", "velocity_basis": "storey"}, example=False).values
    for closed, general in {
        "linear": "linear_coefficient",
        "drift": "storey_drift",
        "drift_velocity": "drift_velocity",
        "velocity": "peak_velocity",
        "force": "linear_force",
        "nonlinear": "nonlinear_coefficient",
    }.items():
        assert v[f"{general}_x"] == pytest.approx([v[f"uniform_{closed}_x"]] * 10)
    share, to_nonlinear = np.arange(1, 11) / 10, 0.8**0.85  # Eq. 14
    assert v["floor_displacement_x"] == pytest.approx(share * v["uniform_roof_x"])
    assert v["esa1_force_x"] == pytest.approx(share * v["uniform_esa1_x"])
    assert v["esa2_force_x"] == pytest.approx([0] * 9 + [to_nonlinear * v["uniform_esa2_x"]], abs=1e-9)
    assert v["column_force_x"] == pytest.approx(share[::-1] * to_nonlinear * v["uniform_column_x"])
    assert v["modal_damping_x"] == pytest.approx(0.25 * 3 * 10 / 21)  # ξ_v·3N/(2N + 1)

    eta, angle = math.sqrt(10 / 35), math.atan(3.5 / 6)
    assert v["uniform_esa2_x"] == pytest.approx(2 * 0.25 * 1080 * 0.17 * 9.81 * eta)
    assert v["uniform_cost_x"] == pytest.approx(2 * (10 - 10 * eta**2) / 100 / (eta * math.cos(angle)))
    assert v["uniform_cost_benefit_x"] == pytest.approx(v["uniform_cost_x"] / (1 - eta))
    assert v["beam_force_x"][9] == pytest.approx(v["device_force_x"][9] * math.cos(angle))
    assert v["column_force_x"][9] == pytest.approx(v["device_force_x"][9] * math.sin(angle))


def test_one_storey_is_the_textbook_oscillator():
    one = {"storey_height": [4], "storey_mass": [100], "mode_x": [1], "storey_strength_x": [], "layout": "chevron"}
    v = agreed(one | {"mass_factor": None}).values
    assert v["linear_coefficient_x"] == pytest.approx([2 * 0.2 * 100 * 2 * math.pi / 1.55])
    assert v["device_stroke_x"] == pytest.approx([330 * 9.81 * (1.55 / 2 / math.pi) ** 2 / math.sqrt(3)])


@pytest.mark.parametrize(("distribution", "followed"), [("stiffness", "frame_stiffness_x"), ("drift", "mode_drift_x")])
def test_a_storeys_coefficient_follows_the_distribution(distribution, followed):
    v = agreed({"damper_distribution": distribution, "layout": "diagonal", "storey_devices_x": [3]}).values
    ratios = np.divide(v["storey_coefficient_x"], v[followed])
    assert ratios == pytest.approx([ratios[0]] * 3)


def test_a_wanted_reduction_is_met_with_the_behaviour_factor():
    v = agreed({"added_damping": None, "wanted_reduction": 0.75, "behaviour_factor": 2.5}).values
    assert v["design_damping_x"] == pytest.approx((10 / 0.625**2 - 10) / 100)
    assert v["base_shear_x"] == pytest.approx(0.25 * 0.85 * 7500 * 0.33, rel=1e-4)


@pytest.mark.parametrize("values", [{}, {"period_x": 0.1, "target_drift": 0.0002}])
def test_with_no_objective_the_target_drift_sets_the_damping(values):
    v = agreed({"added_damping": None, "velocity_exponent": 0.3} | values).values
    assert 0 < v["design_damping_x"] < 0.23
    assert max(v["drift_ratio_x"]) == pytest.approx(v["target_drift"])


def test_a_target_out_of_reach_fails_at_the_codes_limit():
    design = agreed({"added_damping": None, "target_drift": 0.005, "eta_floor": "no"})
    assert design.values["design_damping_x"] == pytest.approx(0.23)
    assert failed(design) == {"drift"}


def test_a_frame_that_meets_its_target_gets_no_dampers():
    design = agreed({"added_damping": None, "ag": 0.1})
    assert design.values["device_mark_x"] == ["none"] * 3
    assert not failed(design)
    assert design.outcomes["x"].schedule.dampers == (None,) * 3
    assert design.outcomes["x"].sizing.typical == pytest.approx(3123, abs=0.5)


def test_with_no_target_the_predicted_drift_is_the_aim():
    design = design_of(NAME, {"target_drift": None, "added_damping": None})
    assert design.outcomes["x"].target_drift == pytest.approx(0.149 * 0.4 / 4.304, rel=0.001)
    assert design_of(NAME, {}).outcomes["x"].target_drift == 0.015


def test_small_nonlinear_dampers_lose_damping_as_the_motion_grows():
    asked = design_of(NAME, {"velocity_exponent": 0.15}).values["nonlinear_coefficient_x"]
    design = agreed({"velocity_exponent": 0.15, "chosen_coefficient_x": [each / 2 for each in asked]})
    motion, damping = design.values["motion_ratio_x"], design.values["scheduled_damping_x"]
    assert damping == pytest.approx(0.1 * motion**-0.85)
    assert motion == pytest.approx(math.sqrt(0.3 / (0.1 + damping)))
    assert {"drift", "added_damping", "storey_share"} <= failed(design)


def test_dampers_where_the_frame_hardly_drifts_get_no_more_credit_than_the_mode_gives():
    design = agreed({"mode_x": [0.6, 0.95, 1], "damper_distribution": "typed", "typed_weight_x": [0, 0, 1]})
    expected = 0.2 * 3 * 3 * 4 * 0.05**2 / (2 * (0.6**2 + 0.95**2 + 1))
    assert design.values["scheduled_damping_x"] == pytest.approx(expected)
    assert "added_damping" in failed(design)


def test_a_mark_is_ordered_for_the_worst_of_its_storeys():
    v = agreed({"velocity_exponent": 0.3, "size_group_x": [1, 1], "coefficient_step": 100}).values
    assert v["device_coefficient_x"] == [1000, 1000, 800]  # 3123·(0.8·v)^0.7 is 698, 912 and 792
    assert v["order_quantity_x"] == [3, None, 2]  # with a prototype each
    force = [1.15 * 1.5**0.3 * each for each in v["device_force_x"]]
    assert v["order_force_x"] == pytest.approx([force[1], None, force[2]])
    assert v["order_stroke_x"][0] == pytest.approx(1.1 * v["device_stroke_x"][1])


def test_time_history_gets_the_tubes_stiffness_unless_one_is_typed():
    plain = design_of(NAME, {})
    assert plain.values["support_stiffness_x"] == pytest.approx([126.6] * 3, abs=0.05)
    real = [each.brace_stiffness / 1000 for each in plain.outcomes["x"].schedule.dampers]
    assert real == pytest.approx(plain.values["tube_stiffness_x"]) and min(real) > 126.6
    design = agreed({"axial_stiffness": 200, "storey_axial_stiffness_x": [None, 50]})
    assert [each.brace_stiffness for each in design.outcomes["x"].schedule.dampers] == pytest.approx([2e5, 5e4, 2e5])
    assert failed(design) == {"stiffness"}


@pytest.mark.parametrize("seed", range(20))
def test_selected_sizes_come_back(seed):
    design = design_of(NAME, random_inputs(seed), example=False)
    sizing = design.outcomes["x"].sizing
    sizes = 50.0 * np.random.default_rng(seed).integers(0, 30, len(design.outcomes["x"].schedule.sizes))
    tuned = design.with_inputs({f"{name}_x": column for name, column in sizing.select(sizes).items()}).outcomes["x"]
    assert tuned.schedule.sizes == pytest.approx(sizes)
    assert [each.law.coefficient if each else 0 for each in tuned.schedule.dampers] == pytest.approx(sizes)
    assert tuned.target_drift == design.outcomes["x"].target_drift


@pytest.mark.parametrize("seed", range(30))
def test_the_physics_of_the_five_steps(seed):
    given = random_inputs(seed) | UNCHOSEN
    base = design_of(NAME, given, example=False).values
    stronger = design_of(NAME, given | {"intensity": 1.2 * given["intensity"]}, example=False).values
    flipped = design_of(NAME, given | {"mode_x": [-7 * each for each in base["first_mode_x"]]}, example=False).values
    for name in ("nonlinear_coefficient_x", "nonlinear_force_x", "peak_stroke_x", "device_force_x"):
        assert (np.array(stronger[name]) >= np.array(base[name]) * (1 - 1e-9)).all(), name
        assert flipped[name] == pytest.approx(base[name], rel=1e-6), name
    storeys = base["storey_count"]
    total = base["design_damping_x"] * base["frequency_x"] * base["total_mass"] * storeys * (storeys + 1)
    assert sum(base["storey_coefficient_x"]) == pytest.approx(total)
    assert sum(base["esa2_force_x"]) == pytest.approx(base["esa2_shear_x"][0])
    assert base["loop_motion_x"][-1] == pytest.approx(base["motion_ratio_x"], rel=1e-6)


@pytest.mark.parametrize(
    ("values", "phrase"),
    [
        ({"added_damping": 0.3}, "correction stops there"),
        ({"added_damping": 0.3, "eta_floor": "no"}, "more than 28%"),
        ({"velocity_exponent": 0.1}, "below 0.15"),
        ({"behaviour_factor": 3}, "existing"),
        ({"higher_mode_factor": 1}, "ground storey"),
        ({"mass_factor": 0.8}, "typed λ is below"),  # the mode holds 1.946²/(3·1.527) = 0.826
        ({"storey_strength_x": []}, "taken as elastic"),
        ({"chosen_coefficient_x": [0]}, "soft or weak storey"),
        ({"scissor_axis_angle": 70, "scissor_half_angle": 9}, "does not use"),
        ({"toggle_lower_angle": 30, "toggle_upper_angle": 45, "layout_factor": 2.73}, "bars of the toggle"),
        ({"storey_height": [3] * 11, "storey_mass": [99] * 11, "mode_x": [*range(1, 12)]}, "10 storeys"),
    ],
)
def test_warnings(values, phrase):
    strength = [9000] * len(values.get("mode_x", range(3)))
    warnings = agreed({"higher_mode_factor": 1.3, "storey_strength_x": strength} | values).warnings
    assert [phrase in each for each in warnings] == [True]


@pytest.mark.parametrize(
    ("values", "phrases"),
    [
        ({"added_damping": 20}, ("Damping that the dampers add", "20", "at most 60%")),
        ({"period_x": None}, ("First period of the bare frame X", "empty", "storey stiffness")),
        ({"wanted_reduction": 0.3}, ("reduction of the elastic base shear", "Clear one")),
        ({"added_damping": None, "wanted_reduction": 0.5}, ("reduction", "more than damping can give")),
        ({"velocity_exponent": 1.5}, ("Velocity exponent", "1.5", "at most 1")),
        ({"damper_distribution": "typed", "typed_weight_x": [1, 1]}, ("Weight of one device X, storey 3", "empty")),
        ({"damper_distribution": "typed", "typed_weight_x": [0, 0, 0]}, ("storey 1", "weight above 0")),
        ({"chosen_coefficient_x": [100, -5]}, ("Chosen coefficient X, storey 2", "-5")),
        ({"toggle_lower_angle": 45, "toggle_upper_angle": 45}, ("upper bar", "90° or more")),
    ],
)
def test_refusals_in_python_and_in_cells(values, phrases):
    assert_stopped(by_formualizer(NAME, cells_for(NAME, values)), *phrases)
    with pytest.raises(InputError, match=".*".join(phrases)):
        design_of(NAME, values)
