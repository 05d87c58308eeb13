"""Unsafe designs, each with the value that shows it."""

from unittest.mock import patch

import numpy as np
import pytest
from pytest import approx

from dampcalc.books.source import open_source
from dampcalc.books.studies import Options, compare
from dampcalc.books.sweeping import sweep
from dampcalc.readers.pushover import read_pushover
from dampcalc.schedules.schedule import Schedule
from dampcalc.templates import TEMPLATES
from dampcalc.timehistory.artificial import artificial_motions
from dampcalc.timehistory.copies import originals
from dampcalc.timehistory.model import Model
from dampcalc.timehistory.motion import Motion
from dampcalc.timehistory.solver import analyse
from tests.safety.runs import X_ONLY, A, C, H, S, V, designed, tuned, verified
from tests.studies.records import short_motion
from tests.support.command import dampcalc, new_book
from tests.support.marks import mostly_slow
from tests.support.recalculate import assert_cells_equal_python, by_formualizer, cells_for, design_of, subject_in_x
from tests.support.tools import ROOT, data_file

BARE = {
    H: {"chosen_force": [0] * 4},
    C: {"chosen_force": [0] * 3},
    S: {"chosen_device": ["none"]},
    A: {"chosen_plates": [0] * 6},
    V: {"chosen_coefficient": [0] * 3},
}
LOST = {"pushover_displacement_1": [0, 30, 120, 130, 190], "pushover_shear_1": [0, 450, 480, 25, 20]}


def in_cells_too(name, **values):
    cells = cells_for(name, values)
    assert_cells_equal_python(by_formualizer(name, cells), cells)
    return designed(name, **values)


@pytest.mark.parametrize("stiffer", [{"period": 0.55}, {"storey_stiffness": [48400, 40200, 39900, 37400]}])
def test_a_frame_typed_stiffer_than_its_curve_fails_and_is_analysed_as_the_curve(stiffer):
    run = verified(H, **BARE[H], **stiffer)
    assert max(run.values["peak_drift_x"]) == approx(0.0075, rel=0.01)
    assert {"curve_gap", "history_drift", "history_range"} <= run.failed
    assert "0.9407 s" in run("curve_gap").remark and "Period" in run("curve_gap").remark.split(";")[0]
    assert "curve_gap" in in_cells_too(H, **stiffer).failed


@pytest.mark.parametrize("name", TEMPLATES)
def test_a_stiffness_in_the_wrong_unit_fails_in_every_template(name):
    design = design_of(name, X_ONLY)
    stiffness = [1000 * each for each in design.values["bare_stiffness_x"]]
    typed = X_ONLY | {"storey_stiffness_x": stiffness, "period_x": design.values["shortest_period_x"]}
    assert in_cells_too(name, **typed)("period_gap").demand == approx(1000, rel=1e-3)
    assert "least_period" in designed(name, **typed | {"period_x": None}).failed
    assert subject_in_x(design_of(name, typed)).structure.frame.stiffness[0] < 1.01 * stiffness[0]  # kN/m


@pytest.mark.parametrize("name", [H, C])
def test_time_history_is_never_stronger_than_the_curve(name):
    storeys = len(design_of(name, {}).values["storey_mass"])
    curve = {"pushover_displacement_1_x": [0, 15, 200], "pushover_shear_1_x": [0, 230, 230]}
    values = X_ONLY | curve | {"storey_strength_x": [2000] * storeys, "frame_hardening": 0.3}
    run = verified(name, **values, **BARE[name])
    assert run("strength_gap").demand == approx(2000 / 230) and "strength_gap" in in_cells_too(name, **values).failed
    assert run.values["frame_shear_x"][0] == approx(230)
    assert {"history_strength", "history_range"} & verified(name, **values, **BARE[name], frame_model="elastic").failed


def test_each_storeys_ductility_is_held_to_the_frames():
    lean = verified(C, chosen_force_x=[100.8, 49.4, 0])
    assert lean("history_frame_ductility").demand == approx(2.0, abs=0.15) and "history_frame_ductility" in lean.failed
    run = verified(C, **BARE[C], target_drift=0.015)
    assert run("history_frame_ductility").demand > 6.8 and run("history_frame_ductility").limit == 1
    for values in ({}, {"target_drift": 0.015}):
        drift = np.array(verified(tuned(C, **values).study.scheduled).values["bounded_peak_drift_x"])
        assert (3000 * drift <= np.array([255.7, 213.1, 127.9]) / [46.5, 28.8, 25.1]).all()


def test_one_weak_record_is_no_evidence():
    values = BARE[V] | {"storey_strength": [], "scale_records": "no"}
    run = verified(V, **values, record_file=[str(data_file("records/H-E12140.AT2"))] * 5)
    assert (run("record_count").limit, run("record_fit").limit) == approx((1, 0.2), abs=0.01)
    assert {"record_count", "record_fit", "drift"} <= run.failed
    assert "repeat an earlier one" in run.warnings
    assert verified(V, **values).values["peak_drift_x"][2] > 0.015


def test_records_that_only_share_a_spectrum_all_count():
    _, shaking = short_motion()
    padded = np.append(shaking, np.zeros(1500))
    phases = np.exp(2j * np.pi * np.random.default_rng(0).random(1001))
    pair = Motion("a", 0.01, padded), Motion("b", 0.01, np.fft.irfft(np.fft.rfft(padded) * phases))
    with patch("dampcalc.timehistory.copies._ALIKE", np.inf):
        assert originals([*pair, Motion("c", 0.01, -padded)]) == [0, 1, 0]


def test_a_record_counts_once_under_any_name_scale_sign_or_padding(tmp_path):
    _, shaking = short_motion()
    for number, copy in enumerate((shaking, -2 * shaking, np.append(np.zeros(50), shaking), shaking.round(3))):
        np.savetxt(tmp_path / f"{number}.txt", copy)
    files = [str(path) for path in sorted(tmp_path.iterdir())]
    run = verified(V, record_file=files, record_unit=["m/s2"] * 4, record_step=[0.01] * 4)
    assert (run("record_count").limit, run("record_count").verdict) == (1, "FAIL")


def test_a_yielded_spring_does_not_pass_its_own_elastic_limit():
    run = verified(S, **BARE[S], storey_strength_x=[969], storey_strength_y=[638], target_drift=0.025)
    assert run.values["peak_drift_y"][0] * 4300 == approx(53, abs=0.5)
    assert (run("history_elastic_drift", "y").limit, run("history_elastic_drift", "y").verdict) == (
        approx(36.8),
        "FAIL",
    )
    assert run("history_shear").verdict == run("history_shear", "y").verdict == run("energy").verdict == "FAIL"


def test_an_elastic_frame_is_held_to_its_strength():
    run = verified(A, chosen_plates_x=[22, 38, 34, 24, 6, 0], column_limit=800, target_drift=0.005)
    assert run("history_drift").verdict == "pass" and run.values["frame_shear_x"][0] > 1996
    assert "history_strength" in run.failed
    again = verified(tuned(A).study.scheduled, column_limit=800)
    assert (np.array(again.values["frame_shear_x"]) <= again.values["storey_strength_x"]).all()


@pytest.mark.parametrize("name", [C, A, V])
def test_a_frame_with_no_strength_is_not_checked_for_it(name):
    untyped = {"frame_yield_force": None, "frame_yield_displacement": None, "target_drift": 0.004} if name == C else {}
    run = verified(name, storey_strength=[], **untyped)
    assert (run("history_strength").verdict, run("history_strength").remark) == (
        "not checked",
        "no storey strength given",
    )
    assert "taken as elastic" in run.warnings


def test_the_column_takes_every_device_of_its_bay():
    run = verified(S)
    assert run("history_column_force").demand == approx(2 * run.values["peak_device_force_x"][0] * 4.3 / 3)
    assert "history_column_force" in tuned(S, column_limit=120).failed


def test_on_rigid_braces_the_column_takes_twice_what_one_device_adds():
    """Release 1.0.0, whose braces were rigid, gave 65.54 kN for one device. A tube's flexibility adds 3%."""
    with patch.object(Schedule, "dampers", property(lambda self: self.on_braces(self.assumed_stiffness))):
        assert verified(S)("history_column_force").demand == approx(2 * 65.54, abs=0.05)


@pytest.mark.parametrize("factor", [1, 1.2, 3])
def test_the_ramps_factor_does_not_raise_the_stroke_that_was_tested(factor):
    run = verified(H, test_reliability_factor=factor)
    assert run.values["peak_device_stroke_x"][3] == approx(5.23, abs=0.01)
    stroke = run("history_specified_stroke")
    assert (stroke.storey, stroke.limit, stroke.verdict) == (4, approx(4.03, abs=0.01), "FAIL")


def test_the_reliability_factor_multiplies_the_demand_and_the_order_alike():
    plain, factored = (verified(V, reliability_factor=factor, axial_stiffness=126.6) for factor in (1, 1.5))
    assert max(plain.values["peak_device_force_x"]) == approx(703, abs=1)
    assert (
        factored("history_force").ratio == approx(plain("history_force").ratio) and "history_force" in factored.failed
    )
    assert factored.values["order_force_x"][0] == approx(1.5 * 1.15 * 672.5, rel=1e-3)


def test_the_second_limit_state_holds_every_limit_of_the_devices():
    sizes = {"chosen_force_x": [67.248, 67.423, 29.276, 3.881], "least_test_stroke_x": [12, 12, 12, 11]}
    run = verified(H, **sizes, second_state="collapse", second_intensity=1.6, chosen_test_cycles=15)
    assert (run("second_ductility").demand, run("second_ductility").limit) == approx((15.0, 12), rel=0.01)
    assert {"second_ductility", "second_specified_stroke", "second_range"} <= run.failed
    assert run("second_range").limit == approx(45.686)
    assert (max(run.values["second_device_stroke_x"]), run.values["rated_ramp_x"][0]) == approx(
        (1.1 * 20.6, 13.2), rel=0.01
    )


def test_tuning_orders_the_devices_for_the_second_limit_state_too():
    run = tuned(V, second_state="collapse", second_intensity=1.3, force_limit=None, column_limit=None)
    again = verified(run.study.scheduled)
    assert run.failed == again.failed == set()
    assert again("second_force").ratio > again("history_force").ratio


@pytest.mark.parametrize("name", [H, C])
def test_a_target_past_a_loss_of_strength_fails(name):
    values = LOST | {"target_drift": 0.02} | ({"frame_ductility": None} if name == C else {})
    loss = in_cells_too(name, **values)("strength_loss")
    assert (loss.demand, loss.limit, loss.verdict) == (approx(0.95, abs=0.01), 0.15, "FAIL")


def test_a_loss_of_strength_counts_though_the_curve_recovers():
    dip = {"pushover_displacement_1": [0, 15, 16, 40, 60], "pushover_shear_1": [0, 400, 200, 400, 400]}
    assert in_cells_too(H, **dip)("strength_loss").demand == approx(0.5)


def test_a_typed_roof_target_does_not_hide_the_drift_limit():
    for target in (0.002, 0.005):
        drift = in_cells_too(A, target_drift=target)("drift")
        assert (drift.demand, drift.verdict) == (approx(0.093 * (0.4181 - 0.1854) / 3.04), "FAIL")
    assert "history_roof" in verified(A, **BARE[A], target_drift=0.05, storey_strength=[]).failed


def test_an_elastic_limit_does_not_hide_the_drift_limit():
    drift = in_cells_too(S, target_drift=0.005)("drift", "y")
    assert (drift.demand, drift.verdict) == (approx(36.8 / 4300), "FAIL")


@pytest.mark.parametrize(("step", "kept"), [(39.9, 200), (40, 200), (34, 200 + 10 * 6 / 66)])
def test_a_loss_of_strength_that_steps_back_is_kept(step, kept, tmp_path):
    path = tmp_path / "drop.csv"
    path.write_text(f"Displacement (mm),Base shear (kN)\n0,0\n15,230\n30,400\n40,450\n{step},200\n100,210\n")
    curve = read_pushover(path)
    assert np.interp([0.03999, 0.04], curve.displacement, curve.base_shear) == approx([450, kept], rel=1e-3)
    printed = dampcalc("design", new_book(tmp_path), "--pushover", path, "--json").json
    assert printed["results"]["total_device_force_x"] == approx(1913, rel=0.002) and not printed["passed"]


def test_tuning_makes_no_soft_storey_unless_it_may():
    weak_top = {"storey_strength_x": (9000, 9000, 9000), "model_factor": 1}
    held, free = tuned(V, **weak_top), tuned(V, **weak_top, allow_soft_storey="yes")
    assert min(held.values["tuned_size_x"][:2]) > 0 and "soft or weak" not in held.warnings
    assert free.values["tuned_size_x"][0] == 0 and "soft or weak" in free.warnings


@pytest.mark.parametrize("name", [H, C, A, V])
def test_a_schedule_that_makes_a_soft_storey_is_warned_of(name):
    (chosen,) = BARE[name]
    assert "soft or weak" in in_cells_too(name, **{chosen: [None, 0]}).warnings
    assert "soft or weak" not in designed(name).warnings


def test_with_no_target_the_drift_is_not_checked_and_supersedes_nothing():
    run = verified(V, target_drift=None, chosen_coefficient=[2000] * 3)
    assert (run("history_drift").verdict, run("history_drift").remark) == ("not checked", "no target drift given")
    assert run("storey_share").verdict == "FAIL"


def test_the_damping_check_is_made_only_where_it_can_fail():
    assert in_cells_too(H, ductility=10)("damping").verdict == "not checked"
    assert in_cells_too(H, ductility=10, eta_floor="no")("damping").verdict == "FAIL"


@pytest.mark.parametrize("name", [H, C, A, V])
def test_a_first_mode_with_too_little_mass_is_warned_of(name):
    storeys = len(design_of(name, {}).values["storey_mass"])
    mode = [0.02 * storey for storey in range(1, storeys)] + [1]
    loose = {"typed_roof_target": 400} if name == A else {}
    assert "less than 75% of the mass" in in_cells_too(name, mode_x=mode, **X_ONLY, **loose).warnings


def test_the_cycles_are_the_90th_percentile_of_the_records():

    run = verified(H, **X_ONLY, lower_bound=1, upper_bound=1)
    subject, periods = (
        subject_in_x(run.design),
        (run.values["fit_shortest_period"], run.values["fit_longest_period"]),
    )
    dampers = subject.schedule.dampers
    records = artificial_motions(subject.direction.project.site.spectrum, periods, 7, 0)
    response, law = analyse([Model(subject.structure.frame, dampers)], records), dampers[0].law
    loops = 4 * law.yield_force * (response.device_stroke[0, :, 0] - law.yield_force / law.stiffness)
    cycles = np.sort(response.device_energy[0, :, 0] / loops)
    assert run.values["device_cycles_x"][0] == approx(0.6 * cycles[5] + 0.4 * cycles[6])


def test_a_spring_dampers_energy_is_held_to_its_rating():
    run = verified(S, **X_ONLY, chosen_device_x=["Paper 9 kJ"], intensity=1.6)
    total = np.mean(run.values["devices_energy_x"])
    assert run("history_energy").demand >= 0.98 * total / 8 > 9 and "history_energy" in run.failed


def test_compare_and_sweep_judge_the_same_list():
    design = design_of(S, X_ONLY | {"tuning_record_count": 7, "column_limit": 60})
    values = compare(design, Options()).values
    springs = values["family_x"].index("Spring-dampers")
    assert values["family_verdict_x"][springs] == "NOT MET" and "column force" in values["family_remark_x"][springs]
    assert all(values["family_devices_x"][:3])  # no family may leave the critical member to itself
    values = sweep(design, ["column_limit=120,500"], True, Options()).values
    assert values["sweep_verdict_x"] == ["NOT MET", "OK"] and "history column force" in values["sweep_remark_x"][0]


def test_a_storey_table_leaves_none_of_the_examples_columns(tmp_path):
    (tmp_path / "storeys.csv").write_text("Storey,Height (m),Mass (t),Mode X\n1,3,90,0.4\n2,3,90,0.8\n3,3,70,1\n")
    run = dampcalc("new", V, tmp_path / "new.xlsx", "--storeys", tmp_path / "storeys.csv")
    assert (
        open_source(tmp_path / "new.xlsx").design().values["storey_strength_x"] == [] and "storey_strength_x" in run.err
    )


def test_the_strength_of_a_curve_is_carried_into_a_template_with_none(tmp_path):
    dampcalc("new", V, tmp_path / "new.xlsx", "--from", new_book(tmp_path))
    values = open_source(tmp_path / "new.xlsx").design().values
    assert values["storey_strength_x"] == approx(230.97 * np.array(values["shear_share_x"]), abs=0.06)


def test_on_the_command_line_a_point_is_a_decimal_point(tmp_path):
    book = new_book(tmp_path)
    inputs = dampcalc("design", book, "--set", "f_0=2.446", "--set", "storey_height=3.125,3,3,3", "--json").json[
        "inputs"
    ]
    assert (inputs["f_0"], inputs["storey_height"][0]) == (2.446, 3.125)
    assert dampcalc("sweep", book, "--vary", "f_0=2.446,2.5", "--json").json["results"]["sweep_first_x"] == [2.446, 2.5]
    assert dampcalc("design", book, "--set", "f_0=2,446").status == 2


@pytest.mark.parametrize("name", TEMPLATES)
def test_every_example_passes_its_design(name):
    assert designed(name).failed == set()


@pytest.mark.parametrize("name", mostly_slow([H, C, S, V]))
def test_an_example_tunes_and_verifies(name, tmp_path):
    adopted = tmp_path / "tuned.xlsx"
    assert dampcalc("tune", new_book(tmp_path, name), "--adopt", adopted, "--json").status == 0
    assert dampcalc("verify", adopted, "--json").status == 0


def test_a_format_1_workbook_with_a_worse_verdict_fails_a_check_and_is_told_why():
    run = dampcalc("design", ROOT / "tests/release/format-1/adas-plates.xlsx", "--json")
    failed = {check["name"] for check in run.json["checks"] if not check["passed"]}
    assert (run.status, failed) == (1, {"drift", "column_force"})
    assert "format 1" in run.json["warnings"][-1]


def test_a_format_1_workbook_keeps_its_typed_factors():
    book, changes = ROOT / "tests/release/format-1/viscous-dampers.xlsx", ("--set", "design_code=ASCE 7")
    inputs = dampcalc("design", book, *changes, "--json").json["inputs"]
    assert [inputs[name] for name in ("upper_bound", "frame_viscous_damping", "connection_factor")] == [
        1.15,
        0.05,
        None,
    ]


def test_a_bare_frame_that_collapses_at_the_second_limit_state_fails():
    values = {"intensity": 0.4, "second_state": "collapse", "second_intensity": 3, "p_delta": "yes"}
    collapse = verified(V, **BARE[V], **values)("second_drift_capacity")
    assert collapse.verdict == "FAIL" and "collapsed" in collapse.remark
    assert any(tuned(V, **values).values["tuned_size_x"])


def test_a_stiffer_curve_does_not_rescue_a_softer_one():
    soft = BARE[H] | {
        "target_drift": 0.014,
        "pushover_displacement_1": [0, 110, 250],
        "pushover_shear_1": [0, 460, 470],
    }
    both = soft | {"pushover_displacement_2": [0, 20, 250], "pushover_shear_2": [0, 440, 450]}
    assert "history_drift" in verified(H, **both).failed & verified(H, **soft).failed
    assert in_cells_too(H, **both)("curves_gap").demand == approx((440 / 20) / (460 / 110))


def test_a_dip_counts_on_any_curve_and_ends_its_range():
    plain = {"target_drift": 0.012, "pushover_displacement_1": [0, 30, 200], "pushover_shear_1": [0, 450, 480]}
    dip = {
        "pushover_displacement_2": [0, 20, 50, 52, 80, 100, 200],
        "pushover_shear_2": [0, 450, 600, 30, 30, 620, 640],
    }
    assert in_cells_too(H, **plain, **dip)("strength_loss").demand == approx(570 / 622, rel=0.002)
    assert verified(H, **plain, **dip)("history_range").limit == approx(50 + 2 * 90 / 570)


def test_where_a_curve_fails_is_carried_into_a_template_with_none(tmp_path):
    brittle = {"pushover_displacement_1": [0, 30, 60, 62, 200], "pushover_shear_1": [0, 450, 480, 100, 90]}
    dampcalc("new", A, tmp_path / "new.xlsx", "--from", new_book(tmp_path, target_drift=0.015, **brittle))
    (check,) = (c for c in open_source(tmp_path / "new.xlsx").design().checks[:12] if c.name == "drift_capacity")
    assert (check.limit, check.verdict) == (approx((60 + 2 * 72 / 380) * 0.3307 / 3000, rel=0.002), "FAIL")


def test_hardening_or_damping_typed_too_high_rescues_nothing():
    assert "history_strength" in verified(A, frame_model="bilinear", frame_hardening=0.99).failed
    assert in_cells_too(A, frame_model="bilinear", frame_hardening=0.99).values["elastic_frame_x"] == "yes"
    run = verified(H, **BARE[H], frame_viscous_damping=0.2)
    assert "drift" in run.failed and "more Rayleigh damping" in run.warnings


def test_a_typed_drift_far_below_the_sites_fails():
    assert in_cells_too(S, assessed_drift_y=[30])("assessed_gap", "y").demand == approx(52.3 / 30, rel=0.002)


def test_an_estimate_is_superseded_once_time_history_meets_the_frames_limits():
    run = verified(tuned(V).study.scheduled)
    assert (run("storey_share").verdict, run.failed) == ("superseded", set()) and "rests on that" in run.warnings


def test_with_no_target_tuning_keeps_the_methods_sizes():
    assert tuned(V, target_drift=None, stroke_limit=None, force_limit=None, column_limit=None).failed == set()


@pytest.mark.parametrize(("name", "given"), [(V, {"period_y": 3}), (H, {})])
def test_a_y_that_lacks_only_its_mode_is_not_dropped_in_silence(name, given):
    cells = cells_for(name, X_ONLY | given)
    assert "Only this direction is designed" in designed(name, **X_ONLY, **given).warnings
    assert_cells_equal_python(by_formualizer(name, cells), cells)
    assert "Only this direction" not in designed(name).warnings
