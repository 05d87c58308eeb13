"""The solver against closed forms, and its promises about batches, failures and cancelling."""

import math
import subprocess
import sys
import threading
import tracemalloc
from dataclasses import fields, replace

import numpy as np
import pytest
from scipy import signal

from dampcalc.errors import InputError
from dampcalc.models.devices import Dampers, Viscous
from dampcalc.timehistory import assembly
from dampcalc.timehistory.model import Frame, Model
from dampcalc.timehistory.motion import Motion
from dampcalc.timehistory.solver import Outcome, analyse, design_value
from dampcalc.units import G
from tests.timehistory import cases
from tests.timehistory.cases import LAWS, damped, frame, noise, rigidly_damped


def arrays(response):
    named = {field.name: getattr(response, field.name) for field in fields(response)}
    return {name: value for name, value in (named | vars(response.energy)).items() if hasattr(value, "shape")}


def test_linear_dampers_against_the_exact_state_space_solution():
    bare, motion = frame(4), noise()
    model = rigidly_damped(bare, cases.viscous(1.0))
    to_drift = np.eye(4) - np.eye(4, k=-1)
    k = to_drift.T @ np.diag(bare.stiffness) @ to_drift / bare.mass[:, None]
    first, _, third, _ = np.sqrt(np.sort(np.linalg.eigvals(k).real))
    added = [2 * 0.8**2 * dampers.law.coefficient for dampers in model.dampers]
    c = to_drift.T @ np.diag(added) @ to_drift / bare.mass[:, None]
    c += 2 * 0.05 * (first * third * np.eye(4) + k) / (first + third)
    state = np.block([[0 * k, np.eye(4)], [-k, -c]])
    outputs = np.block([[to_drift / 3.2, 0 * k], [0 * k, 0.8 * to_drift], [-k, -c]])
    time = np.arange(0, 8, 0.001)
    ground = np.interp(time, motion.dt * np.arange(600), motion.acceleration)
    system = (state, np.repeat([[0.0], [-1.0]], 4, axis=0), outputs, np.zeros((12, 1)))
    exact = signal.lsim(system, ground, time)[1]

    ours = analyse([model], [motion], histories=True)
    peaks = np.concatenate([ours.peak_drift, ours.device_velocity, ours.floor_acceleration], axis=None)
    assert peaks == pytest.approx(np.abs(exact).max(axis=0), rel=0.002)
    drift = ours.histories[0][0].drift
    assert drift[:700] == pytest.approx(exact[:7000:10, :4], abs=0.002 * np.abs(drift).max())


def test_a_locked_dashpot_on_a_rigid_brace_carries_the_whole_inertia():
    bare, motion = frame(3), noise()
    result = analyse([Model(bare, (Dampers(Viscous(1e4, 0.1)),) * 3)], [motion])
    assert result.floor_acceleration[0, 0] == pytest.approx(motion.pga, rel=0.005)
    assert result.device_force[0, 0] == pytest.approx(np.cumsum(bare.mass[::-1])[::-1] * motion.pga, rel=0.005)
    assert result.peak_drift.max() < 1e-7


@pytest.mark.parametrize("law", LAWS)
def test_a_stiff_brace_tends_to_a_rigid_one(law):
    result = analyse([damped(frame(3), LAWS[law], brace) for brace in (1e4, 1e12, math.inf)], [noise()])
    assert result.peak_drift[:2] == pytest.approx(result.peak_drift[[2, 2]], rel=0.002)


def test_p_delta_amplifies_a_slow_load_as_statics_says():
    bare = Frame([3.0], [100.0], [2000.0], damping=0.3, p_delta=True)
    slow = Motion("slow", 0.05, np.sin(np.linspace(0, math.pi, 4000)) ** 2)
    expected = 100.0 / (2000.0 - 100.0 * G / 3.0) / 3.0
    assert analyse([Model(bare)], [slow]).peak_drift == pytest.approx(expected, rel=1e-3)


def test_results_do_not_depend_on_the_batch_or_the_threads():
    models = [damped(frame(3, True), law) for law in LAWS.values()]
    models += [Model(frame(3)), rigidly_damped(frame(3, damping=0.02), cases.viscous(0.1))]
    motions = [noise(1), noise(2, 900, 0.005), noise(3, 150, 0.02)]
    together = arrays(analyse(models, motions, threads=3))
    assert (together["outcome"] == Outcome.OK).all()
    for i, j in np.ndindex(len(models), len(motions)):
        for name, alone in arrays(analyse([models[i]], [motions[j]], threads=1)).items():
            assert np.array_equal(alone[0, 0], together[name][i, j]), name


def test_elastic_frames_and_rigid_braces_give_the_same_bits_beside_any_neighbour():
    models = [
        damped(frame(4, yielding), cases.hysteretic, brace) for yielding in (False, True) for brace in (2, math.inf)
    ]
    motions = [noise(1).scaled(2), noise(2, 250, 0.02)]
    together = arrays(analyse(models, motions, histories=True))
    assert (together["outcome"] == Outcome.OK).all()
    for i, j in np.ndindex(len(models), len(motions)):
        for name, alone in arrays(analyse([models[i]], [motions[j]])).items():
            assert np.array_equal(alone[0, 0], together[name][i, j]), name


@pytest.mark.parametrize("law", LAWS)
def test_histories_hold_the_peaks_and_the_energy(law):
    model = damped(frame(3), LAWS[law])
    model = replace(model, dampers=(model.dampers[0], None, model.dampers[2]))
    result = analyse([model], [noise(1), noise(2, 2500, 0.002).scaled(3)], histories=True)
    for motion, history in enumerate(result.histories[0]):
        pairs = {
            "peak_drift": "drift",
            "device_force": "device_force",
            "device_stroke": "device_displacement",
        }
        for peak, name in pairs.items():
            largest = np.abs(getattr(history, name)).max(axis=0)
            assert largest == pytest.approx(getattr(result, peak)[0, motion], rel=0.01)
        work = 2 * np.trapezoid(history.device_force, history.device_displacement, axis=0).sum()
        assert work == pytest.approx(result.energy.devices[0, motion], rel=0.01)
    for name in ("device_force", "device_stroke", "device_velocity", "device_energy"):
        assert not getattr(result, name)[..., 1].any()


def test_random_buildings_all_balance_their_energy():
    random = np.random.default_rng(0)
    models = [
        damped(
            frame(5, bool(i % 2), damping=random.choice([0, 0.02, 0.3])),
            law,
            brace,
            10 ** random.uniform(-2, 1),
        )
        for law in LAWS.values()
        for brace in (0.3, 5, 500, math.inf)
        for i in range(4)
    ]
    result = analyse(models, [noise(1), noise(2).scaled(0.01)])
    assert result.ok.all()
    energy = result.energy
    held = energy.kinetic + energy.damping + energy.frame + energy.devices
    assert np.median(np.abs(held / energy.input - 1)) < 0.001


def test_a_collapse_gives_no_numbers_and_spares_its_neighbours():
    weak = Model(frame(3, yielding=True, strength=np.full(3, 20.0), hardening=0.0))
    result = analyse([weak, Model(frame(3))], [noise(points=9000)], histories=True)
    assert result.outcome.tolist() == [[Outcome.COLLAPSED], [Outcome.OK]]
    assert result.histories[0] == (None,)
    for name, values in arrays(result).items():
        assert np.isfinite(values[1]).all()
        assert name in ("outcome", "time_step") or np.isnan(values[0]).all()


def test_a_frame_that_only_its_dashpots_hold_up_has_collapsed():
    unstable = Frame([3.0], [100.0], [300.0], p_delta=True)  # gravity takes 327 kN/m
    result = analyse([Model(unstable, (Dampers(Viscous(5000.0)),))], [noise()])
    assert result.outcome == Outcome.COLLAPSED


def test_a_step_too_long_for_the_energy_balance_is_refined_or_reported(monkeypatch):
    model, motion = Model(frame(1)), noise(dt=0.1)
    good = analyse([model], [motion])
    monkeypatch.setattr(assembly, "FIRST_MODE_ANGLE", 9.0)
    monkeypatch.setattr(assembly, "LAST_MODE_ANGLE", 9.0)
    monkeypatch.setattr(assembly, "LOCKED_MODE_ANGLE", 9.0)
    assert analyse([model], [motion]).peak_drift == pytest.approx(good.peak_drift, rel=0.02)
    monkeypatch.setattr("dampcalc.timehistory.solver.REFINEMENTS", 0)
    result = analyse([model], [motion])
    assert result.outcome == Outcome.DIVERGED
    assert np.isnan(result.peak_drift)


@pytest.mark.parametrize("law", LAWS)
def test_no_motion_gives_no_response(law):
    result = analyse([damped(frame(2), LAWS[law])], [Motion("still", 0.01, np.zeros(50))])
    assert result.ok.all()
    assert not result.peak_drift.any()


def test_progress_comes_from_the_calling_thread_and_ends_at_the_total():
    calls = []

    def note(done, total):
        calls.append((done, total, threading.get_ident()))

    analyse([Model(frame(3))] * 20, [noise(), noise(1)], progress=note, threads=2)
    assert calls == sorted(calls)
    assert calls[-1][0] == 40
    assert {call[1:] for call in calls} == {(40, threading.get_ident())}


def test_an_exception_from_progress_cancels():
    def cancel(done, total):
        raise KeyboardInterrupt

    before = threading.active_count()
    hours_of_work = [damped(frame(40), cases.spring_damper)] * 2000, [noise(points=400_000)] * 8
    with pytest.raises(KeyboardInterrupt):
        analyse(*hours_of_work, progress=cancel, threads=2)
    assert threading.active_count() == before


def test_memory_grows_by_no_more_than_the_record():
    models, used = [Model(frame(10))] * 8, []
    for motion in (noise(), noise(), noise(points=100_000)):
        tracemalloc.start()
        analyse(models, [motion])
        used.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert used[2] - used[1] < 1.1 * motion.acceleration.nbytes


def test_design_value_is_the_mean_of_seven_and_the_largest_of_fewer():
    values = np.arange(1.0, 8.0)
    assert design_value(values) == 4
    assert design_value(values[:6]) == 6
    assert design_value(values.reshape(1, 7, 1)).tolist() == [[4]]
    assert design_value(values.reshape(1, 7), axis=1).tolist() == [4]
    assert np.isnan(design_value([1, math.nan]))
    assert np.isnan(design_value([*values, math.nan]))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Frame([3, 3], [1], [1]), "equally long"),
        (lambda: Frame([3], [0], [1]), "mass, value 1, is 0"),
        (lambda: Frame([3], [1], [1], damping=5), "did you mean 5%"),
        (lambda: Model(frame(2), (None,)), "2 storeys and the dampers have 1"),
        (lambda: analyse([Model(frame(1)), Model(frame(2))], [noise()]), "1 and 2 storeys"),
        (lambda: analyse([], [noise()]), "0 analyses"),
        (lambda: analyse([Model(frame(1))] * 1001, [noise()] * 100), "100,100 analyses"),
        (lambda: analyse([Model(Frame([3], [1], [1e12]))], [noise()]), "masses are in t"),
        (lambda: analyse([Model(Frame([3], [1e9], [1e-9]))], [noise()]), "time steps"),
        (lambda: analyse([Model(frame(40))] * 999, [noise()], histories=True), "histories"),
    ],
)
def test_bad_input_is_refused(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_importing_the_package_loads_neither_numba_nor_scipy():
    modules = ", ".join(f"dampcalc.timehistory.{m}" for m in ("solver", "artificial", "oscillator", "opensees"))
    code = f"import sys, {modules}; sys.exit('numba' in sys.modules or 'scipy' in sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True)
