"""The tubes of a design, in Python, in cells and in time-history."""

import math
from unittest.mock import patch

import numpy as np
import pytest

from dampcalc.errors import InputError
from dampcalc.models.tubes import tube_named, tubes
from dampcalc.schedules.schedule import Schedule
from tests.codes.test_buckling import KSI, by_norma_ntc, by_pyaisc360
from tests.safety.runs import X_ONLY, A, C, H, S, V, designed, tuned, verified
from tests.support.recalculate import assert_cells_equal_python, assert_stopped, by_formualizer, cells_for, design_of

SIX_METRES = {"storey_height": [3.6] * 3, "bay": 4.8, "layout": "diagonal", "chosen_support_x": ["CHS 168.3x8"]}


@pytest.mark.parametrize("efficiency", [1, 0.4])
def test_the_lightest_tube_that_is_stiff_and_strong_enough(efficiency):
    design = design_of(H, {"mount_efficiency": efficiency, "least_force_x": [2000]})
    values, weight = design.values, 0
    for at, dampers in enumerate(design.outcomes["x"].schedule.dampers):
        enough = [
            tube
            for tube in tubes()
            if tube.shape == "CHS"
            and tube.wall_ratio <= 90 * 235 / 355
            and efficiency * 210e6 * tube.area / 5 >= 4000 * values["device_stiffness_x"][at]
            and by_norma_ntc(tube, 5, 355, "a", 1.05) >= 1.1 * values["rated_force_x"][at]
        ]
        lightest = min(enough, key=lambda tube: tube.area)
        assert values["support_section_x"][at] == lightest.name
        assert dampers.brace_stiffness == pytest.approx(efficiency * 210e6 * lightest.area / 5)
        weight += 4 * 5 * 7850 * lightest.area
    assert values["total_steel_weight_x"] == pytest.approx(weight)


def test_a_chosen_tube_is_checked_in_the_cells():
    cells = cells_for(V, SIX_METRES)
    book = by_formualizer(V, cells)
    assert book["support_resistance_x"][0] == pytest.approx(609.1, abs=0.05)
    assert_cells_equal_python(book, cells)
    for least, fails in ((609.0, False), (609.2, True)):
        run = designed(V, **SIX_METRES, intensity=0.2, least_force_x=[least / 1.1 / 1.5])
        assert ("support_resistance" in run.failed) == fails
    assert "support_stiffness" in designed(H, chosen_support_x=["CHS 168.3x6.3"]).failed


@pytest.mark.slow
@pytest.mark.parametrize("code", ["NTC 2018", "ASCE 7"])
@pytest.mark.parametrize("first", range(0, len(tubes()), 80))
def test_every_tube_in_the_cells_agrees_with_the_other_programs(code, first):
    """Forty storeys in each direction, and a steel so weak that no wall is slender."""
    values = {"storey_height": [3.6] * 40, "storey_mass": [99] * 40, "mode": [*range(1, 41)], "storey_strength": []}
    values |= {"period": 3, "bay": 4.8, "layout": "diagonal", "design_code": code, "support_yield": 150}
    listed = {"x": tubes()[first : first + 40], "y": tubes()[first + 40 : first + 80]}
    values |= {f"chosen_support_{side}": [tube.name for tube in own] for side, own in listed.items()}
    book = by_formualizer(V, cells_for(V, values))
    for side, own in listed.items():
        theirs = [
            by_pyaisc360(tube, 6, 150e3 / KSI)
            if code == "ASCE 7"
            else by_norma_ntc(tube, 6, 150, "ac"[tube.shape == "HSS"], 1.05)
            for tube in own
        ]
        assert book[f"support_resistance_{side}"][: len(own)] == pytest.approx(theirs, rel=1e-3)


def test_a_pair_of_devices_on_a_chevron():
    design = design_of(S, {})
    values, length = design.values, math.hypot(4.3, 1.5)
    cosine, tube = 1.5 / length, tube_named(values["support_section_x"][0])
    assert values["support_force_x"][0] == pytest.approx(2 * values["connection_force_x"][0] / (2 * cosine))
    assert 2 * design.outcomes["x"].schedule.dampers[0].brace_stiffness == pytest.approx(
        2 * 210e6 * tube.area / length * cosine**2
    )
    assert values["support_count_x"] == [8]


def test_a_typed_stiffness_is_never_exceeded():
    assert design_of(V, {"axial_stiffness": 2}).outcomes["x"].schedule.dampers[0].brace_stiffness == 2000
    assert design_of(S, {"mount_stiffness": 2}).outcomes["x"].schedule.dampers[0].brace_stiffness == 2000


def test_a_plain_brace_where_the_paper_has_one():
    run = designed(A)
    shear = run.values["participation_x"] * 210 * 0.82 * 9.81
    assert run.values["support_role_x"] == ["device"] * 5 + ["plain"] and "plain braces" in run.warnings
    assert run.values["connection_force_x"][5] == pytest.approx(1.1 * shear / 8)
    assert run.values["support_resistance_x"][5] >= run.values["support_force_x"][5]
    on_column = shear / 8 * 3.04 / 4.2
    assert run.values["column_force_x"][5] == pytest.approx(on_column)
    checked = verified(A, **X_ONLY, record_count=3, lower_bound=1, upper_bound=1)
    with patch.object(Schedule, "variants", property(lambda self: [self.dampers])):  # the run that governs, alone
        peaks = verified(A, **X_ONLY, record_count=3, lower_bound=1, upper_bound=1).values["peak_device_force_x"]
    from_devices = peaks[0] * 3.4 / 4.2 + sum(peaks[1:5]) * 3.04 / 4.2
    assert checked("history_column_force").demand == pytest.approx(on_column + from_devices)
    assert designed(C, chosen_force_x=[None, None, 0]).values["support_section_x"][2] == "none"


def test_a_device_that_stays_elastic_is_ordered_for_its_yield_force():
    values = {"chosen_force_x": [500], "chosen_stiffness_x": [20], "reliability_factor": 1.2, "upper_bound": 1.15}
    run = designed(H, **values)
    assert run.values["device_force_x"][0] < 400 and run.values["rated_force_x"][0] == pytest.approx(1.2 * 1.15 * 500)
    assert_cells_equal_python(by_formualizer(H, cells_for(H, values)), cells_for(H, values))


@pytest.mark.parametrize(("name", "said"), [("CHS 170x8", "Enter a tube"), ("CHS 762x6.3", "thicker wall")])
def test_an_unknown_or_slender_tube_names_its_storey(name, said):
    values = {"chosen_support_x": [None, name]}
    with pytest.raises(InputError, match=f"storey 2.*{said}"):
        design_of(V, values)
    assert_stopped(by_formualizer(V, cells_for(V, values)), "Choices!", "storey 2", said)


def test_no_tube_will_do():
    values = {"least_force_x": [None, 1e5]}
    run = designed(V, **values)
    assert run("support_resistance").storey == 2 and "support_resistance" in run.failed
    assert "in storey 2. Use more devices" in run.warnings
    assert (run.values["support_section_x"][1], run.values["total_steel_weight_x"]) == ("none will do", None)
    assert_cells_equal_python(by_formualizer(V, cells_for(V, values)), cells_for(V, values))


def test_tuning_analyses_the_tubes_that_it_orders():
    run = tuned(V, force_limit=None, column_limit=None, buckling_length_factor=2)
    scheduled = run.study.scheduled
    unordered = scheduled.with_inputs({"least_force": []})
    assert scheduled.values["support_section_x"] != unordered.values["support_section_x"]
    again = verified(scheduled)
    assert not run.failed and not again.failed
    assert np.all(
        np.array(again.values["bounded_peak_drift_x"]) <= np.array(run.values["bounded_peak_drift_x"]) + 1e-12
    )


def test_time_history_takes_torsion_and_redundancy():
    given = {"record_count": 3, "chosen_support_x": ["CHS 406.4x10"] * 3}
    plain = verified(V, **given)
    twisted, few = verified(V, **given, frame_offset=5, frame_spread=20), verified(V, **given, redundancy_factor=1.3)
    for name in ("drift", "stroke", "force", "velocity", "column_force"):
        assert twisted(f"history_{name}").demand == pytest.approx(1.3 * plain(f"history_{name}").demand)
    for name in ("specified_stroke", "force", "velocity"):
        assert few(f"history_{name}").demand == pytest.approx(1.3 * plain(f"history_{name}").demand)
        assert few(f"history_{name}").ratio == pytest.approx(plain(f"history_{name}").ratio)
