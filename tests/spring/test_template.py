"""The spring-dampers template: closed forms, the catalogue, physics and bad input, in Python and in cells."""

import json
import math
from dataclasses import astuple

import numpy as np
import pytest
from pytest import approx

from dampcalc.cli import main
from dampcalc.errors import InputError
from tests.spring.inputs import random_inputs
from tests.support.recalculate import assert_cells_equal_python, assert_stopped, by_formualizer, cells_for, design_of

NAME = "spring-dampers"

# Two equal storeys, whose mode and period have a closed form, on a plateau of 0.75 g.
GOLDEN = (1 + math.sqrt(5)) / 2
TWO_STOREYS = {
    "storey_height": [3, 3],
    "storey_mass": [100, 100],
    "storey_stiffness_x": [100, 100],
    "target_drift": 0.004,
    "ground": "A",
    "ag": 0.3,
    "layout_x": "chevron",
    "bay_x": 5,
    "devices_per_storey_x": 4,
}


def agreed(values, example=True):
    """The design, once the cells have given the same."""
    cells = cells_for(NAME, values, example)
    assert_cells_equal_python(by_formualizer(NAME, cells), cells)
    return design_of(NAME, values, example)


def failed(design):
    return {(check.name, check.direction): check for check in design.checks if check.verdict == "FAIL"}


def test_the_gym_from_its_unrounded_inputs():
    design = agreed({})
    values = design.values
    assert (values["energy_demand_x"], values["energy_demand_y"]) == approx((65.96, 100.38), abs=0.005)
    assert values["drift_energy_y"] == approx([91.62], abs=0.005)
    assert values["governing_criterion_x"] == values["governing_criterion_y"] == ["strength"]
    assert values["coefficient_per_mm"] == approx([9.9, 14.16])
    assert not failed(design)
    (dampers,) = design.outcomes["y"].schedule.dampers
    assert astuple(dampers.law) == approx((14.16 * 1000**0.15, 0.15, 28, 42000, 2100))
    assert (dampers.count, dampers.factor, dampers.brace_stiffness) == approx(
        (8, 1, 1000 * values["tube_stiffness_y"][0])
    )


def test_empty_limits_and_demands_come_from_the_mode_and_the_spectrum():
    displacement = 0.75 * 9810 / (1000 / GOLDEN**2)  # ω² = k/(m·golden²), and S_d in mm
    roof = GOLDEN / (1 + GOLDEN**-2) * displacement
    drifts = np.array([1 / GOLDEN, GOLDEN**-2]) * roof
    values = agreed(TWO_STOREYS, example=False).values
    assert values["bare_drift_x"] == approx(drifts)
    assert (values["limit_drift_x"], values["limit_shear_x"]) == (approx([12, 12]), approx([1200, 1200]))
    assert values["energy_demand_x"] == approx(4 * 1200 * (drifts[0] - 12) / 1000)
    assert values["governing_criterion_x"] == ["both", "neither"]
    assert values["device_name_x"] == ["Paper 9 kJ", "none"]


def test_drift_governs_and_a_damped_storey_still_needs_its_elastic_stroke():
    values = agreed({"member_demand": [50], "assessed_drift_x": [25], "assessed_drift_y": [76]}).values
    assert values["governing_criterion_x"] == ["drift"]
    assert values["energy_demand_x"] == approx(4 * 969 * 0.003)
    assert (values["stroke_needed_x"], values["stroke_needed_y"]) == (approx([22]), approx([76 - 36.8]))


def test_the_stroke_can_decide_the_device():
    assert design_of(NAME, {"devices_per_storey_y": 20}).values["device_name_y"] == ["Paper 14 kJ"]


def test_no_device_is_large_enough():
    design = agreed({"devices_per_storey": 4})
    assert [failed(design)["count", side].demand for side in "xy"] == [5, 8]  # 65.96/14 and 100.38/14, rounded up
    assert "X: No device is large enough" in design.warnings[0]
    assert not failed(design.with_inputs({"devices_per_storey_x": 5, "devices_per_storey_y": 8}))


def test_more_devices_do_not_make_up_for_a_short_stroke():
    design = agreed({"assessed_drift_y": [90], "devices_per_storey_y": 40, "column_limit": 1000})
    assert list(failed(design)) == [("stroke", "y")]
    assert any("Y: No device has enough stroke" in warning for warning in design.warnings)


def test_the_checks_use_the_chosen_devices():
    design = agreed({"chosen_device_x": ["None"], "chosen_device_y": ["paper  9 kj "], "catalogue_price": [700]})
    assert set(failed(design)) == {("energy", "x"), ("count", "x"), ("energy", "y"), ("count", "y"), ("stroke", "y")}
    assert (design.values["count_needed_x"], design.values["count_needed_y"]) == ([8], [12])
    assert design.outcomes["x"].schedule.dampers == (None,)
    assert design.values["total_price_y"] == 5600


def test_the_loop_and_the_forces():
    values = design_of(NAME, {}).values
    damping = 9.9 * (2 * math.pi / 0.35 * 22) ** 0.15
    force = damping + 1.74 * 22 + 17 * (1 - 1 / 20)  # far past the knee
    assert values["device_force_x"] == approx([force])
    assert values["column_force_x"] == approx([2 * force * 4.3 / 3])
    x, drawn = np.array(values["plot_displacement_x"]), np.array(values["plot_force_x"])
    assert values["cycle_energy_x"] == approx([np.diff(x) @ (drawn[1:] + drawn[:-1]) / 2000], rel=0.002)
    assert 0.85 * force < drawn.max() < force


@pytest.mark.parametrize(
    ("values", "phrase"),
    [
        ({"period_x": 0.81}, "above 0.8 s"),
        ({"storey_height": [10.5, 10]}, "over 20 m"),
        ({"ag": 0.5}, "28%"),
        ({"devices_per_storey_x": 6}, "over 10%"),
        ({"catalogue_exponent": [0.3, 0.3]}, "exponent above 0.2"),
        ({"storey_strength_x": [1100, 1300]}, "above the storey's strength"),
        ({"intensity": 1.1, "assessed_drift_x": [14]}, "scaled"),
    ],
)
def test_a_warning_outside_the_range(values, phrase):
    strong = TWO_STOREYS | {"storey_strength_x": [9000, 9000]}
    paper, plain = design_of(NAME, strong, example=False).warnings
    assert "is the paper's" in paper and "plain braces" in plain
    assert any(phrase in each for each in design_of(NAME, strong | values, example=False).warnings)


@pytest.mark.parametrize("seed", range(30))
def test_physics(seed):
    design = design_of(NAME, random_inputs(seed) | {"chosen_device": []}, example=False)
    base = design.values
    stronger = design.with_inputs({"intensity": 1.2 * base["intensity"]}).values
    for name in ("storey_energy_x", "stroke_needed_x"):
        assert np.greater_equal(stronger[name], base[name]).all()
    flipped = design.with_inputs({"mode_x": [-7 * each for each in base["first_mode_x"]]}).values
    assert flipped["storey_energy_x"] == approx(base["storey_energy_x"], rel=1e-6)
    assert np.dot(base["energy_needed_x"], base["device_places_x"]) == approx(base["energy_demand_x"])
    listed = list(zip(base["catalogue_energy"], base["catalogue_stroke"], strict=True))
    for energy, stroke, size in zip(
        base["energy_needed_x"], base["stroke_needed_x"], base["device_energy_x"], strict=True
    ):
        if enough := [each for each, reach in listed if each >= energy and reach >= stroke]:
            assert size == (min(enough) if energy else 0)


@pytest.mark.parametrize("seed", range(10))
def test_any_storey_can_be_given_any_size(seed):
    design = design_of(NAME, random_inputs(seed), example=False)
    sizing = design.outcomes["x"].sizing
    assert sizing.ladder == tuple(sorted(set(design.values["catalogue_energy"])))

    def with_sizes(sizes):
        return design.with_inputs({f"{name}_x": column for name, column in sizing.select(sizes).items()})

    assert with_sizes(design.outcomes["x"].schedule.sizes).schedule() == design.schedule()
    sizes = np.random.default_rng(seed).choice([0, *sizing.ladder], len(design.outcomes["x"].schedule.sizes))
    outcome = with_sizes(sizes).outcomes["x"]
    assert outcome.schedule.sizes.tolist() == sizes.tolist()
    assert [each is not None for each in outcome.schedule.dampers] == (sizes > 0).tolist()


@pytest.mark.parametrize(
    ("values", "phrases"),
    [
        ({"catalogue_name": ["A"]}, ("Name, device 2", "empty")),
        ({"catalogue_name": [None, "B"]}, ("Name, device 1", "empty")),
        ({"catalogue_name": [" ", "B"]}, ("Name, device 1", "empty")),
        ({"catalogue_name": ["A", "B", "C"]}, ("Nominal energy, device 3", "empty")),
        ({"catalogue_name": ["A", "a "]}, ("Name, device 2", "its own name")),
        ({"catalogue_name": ["None", "B"]}, ("Name, device 1", "its own name")),
        ({"catalogue_preload": [17]}, ("Preload, device 2", "empty")),
        ({"catalogue_exponent": [0.15, 15]}, ("device 2", "15", "at most 1")),
        ({"catalogue_first_stiffness": [None, 2]}, ("device 2", "is 2.", "at least that above")),
        ({"chosen_device_y": ["Huge"]}, ("Chosen device Y, storey 1", "Huge", "Catalogue sheet")),
        ({"chosen_device_x": [None, "none"]}, ("Chosen device X, storey 2", "Clear it")),
        ({"member_demand_y": []}, ("demand Y, storey 1", "or neither")),
        ({"member_limit_x": []}, ("limit X, storey 1", "or neither")),
        ({"elastic_limit_drift_y": []}, ("Elastic-limit drift Y, storey 1", "target drift")),
        ({"elastic_limit_shear_x": [-969]}, ("storey 1", "-969", "above 0")),
        ({"period_y": None}, ("First period of the bare frame Y", "storey stiffness")),
        ({"loop_storey_x": 2}, ("loop is drawn X", "is 2.")),
    ],
)
def test_bad_input_is_named_in_python_and_in_cells(values, phrases):
    assert_stopped(by_formualizer(NAME, cells_for(NAME, values)), *phrases)
    with pytest.raises(InputError) as refusal:
        design_of(NAME, values)
    for phrase in phrases:
        assert phrase in str(refusal.value)


def test_a_catalogue_file_on_the_command_line(tmp_path, capsys):
    def run(*arguments):
        assert main(list(map(str, arguments))) == 0
        return capsys.readouterr().out

    listed, filled, plain = tmp_path / "devices.csv", tmp_path / "filled.xlsx", tmp_path / "plain.xlsx"
    listed.write_text(
        "Name,Energy (kJ),Stroke (mm),Coefficient (kN·(s/mm)^γ),Exponent,Preload (kN),Second stiffness (kN/mm)\n"
        "Test,13,50,12,0.2,20,2\n",
        encoding="utf-8",
    )
    run("new", NAME, filled, "--catalogue", listed)
    run("new", NAME, plain)
    for printed in (run("design", filled, "--json"), run("design", plain, "--json", "--catalogue", listed)):
        results = json.loads(printed)["results"]
        assert results["coefficient_per_mm"] == approx([12])
        assert results["device_name_y"] == ["Test"]
        assert (results["stroke_capacity_y"], results["device_second_stiffness_y"]) == (approx([50]), approx([2]))
