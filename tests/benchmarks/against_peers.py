"""Time dampcalc against OpenSeesPy and gmspy, on one core each and on the same work.

    python tests/benchmarks/against_peers.py [--json] [--only-frame]

Times are processor times after a warm-up, but for the gain from a second core. Each peer runs at the
longest step that is as accurate as we are, both judged against the peer at a far shorter step.
OpenSees is tried with several integrators, runs each analysis in one call, and records only envelopes.
"""

import json
import math
import os
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
    os.environ[variable] = "1"
sys.path.insert(0, str(Path(__file__).parents[2]))

import gmspy  # noqa: E402
import numpy as np  # noqa: E402
from gmspy._const_duct_spec import sdf_response  # noqa: E402

from dampcalc.models.devices import Dampers, Hysteretic  # noqa: E402
from dampcalc.models.devices.dampers import series_stiffness  # noqa: E402
from dampcalc.models.spectrum import ec8_spectrum  # noqa: E402
from dampcalc.timehistory.artificial import artificial_motions  # noqa: E402
from dampcalc.timehistory.frames import FrameModel, analyse_frames  # noqa: E402
from dampcalc.timehistory.model import Frame, Model  # noqa: E402
from dampcalc.timehistory.motion import Motion  # noqa: E402
from dampcalc.timehistory.oscillator import oscillator_response  # noqa: E402
from dampcalc.timehistory.solver import analyse  # noqa: E402
from dampcalc.timehistory.spectra import response_spectrum  # noqa: E402
from dampcalc.units import G  # noqa: E402
from tests.frames import buildings  # noqa: E402
from tests.timehistory import cases  # noqa: E402

TARGETS = {"hysteretic": 1000, "viscous": 200, "frame": 150, "sdof": 3, "spectrum": 3}
STEPS, DT = 5000, 0.005
PEER_SUBSTEPS = (0.5, 1, 1.5, 2, 3, 4, 6, 8)
REFERENCE_SUBSTEPS = 24

# Integrator, algorithm, and the test that an iterating algorithm needs.
SCHEMES = {
    "Newmark, Newton": (("Newmark", 0.5, 0.25), ("Newton",), ("NormDispIncr", 1e-7, 30)),
    "linear acceleration, Newton": (("Newmark", 0.5, 1 / 6), ("Newton",), ("NormDispIncr", 1e-7, 30)),
    "explicit Newmark, factored once": (("NewmarkExplicit", 0.5), ("Linear", "-factorOnce"), None),
    "central difference, factored once": (("CentralDifference",), ("Linear", "-factorOnce"), None),
}
# A frame's joints have no mass, which rules out the explicit schemes. Its matrix is worth factoring only once.
NEWMARK = ("Newmark", 0.5, 0.25)
FRAME_SCHEMES = {
    "Newmark, Newton": SCHEMES["Newmark, Newton"],
    "Newmark, one Newton iteration": (NEWMARK, ("Linear",), None),
    "Newmark, one iteration, factored once": (NEWMARK, ("Linear", "-factorOnce"), None),
    "Newmark, modified Newton, factored once": (
        NEWMARK,
        ("ModifiedNewton", "-factoronce"),
        ("NormDispIncr", 1e-5, 200),
    ),
    "Newmark, loose modified Newton": (NEWMARK, ("ModifiedNewton", "-factoronce"), ("NormDispIncr", 1e-3, 200)),
}


class Solver(NamedTuple):
    """One of our solvers, and how OpenSees is set against it."""

    analyse: Callable
    loaded_script: Callable
    drift_springs: str  # the script's name for the tags of springs that span a storey
    numberer: str
    systems: tuple
    schemes: dict
    substeps: tuple
    reference_substeps: int


STOREYS = Solver(
    analyse, cases.loaded_script, "FRAME", "Plain", ("ProfileSPD",), SCHEMES, PEER_SUBSTEPS, REFERENCE_SUBSTEPS
)
MEMBERS = Solver(
    analyse_frames,
    buildings.loaded_script,
    "GRAVITY",
    "RCM",
    ("ProfileSPD", "SparseGeneral"),
    FRAME_SCHEMES,
    (0.5, 1, 1.5, 2, 3),
    8,
)


def timed(work, repeats=1, clock=time.process_time):
    """The shortest of several runs, in s."""
    times = []
    for _ in range(repeats):
        start = clock()
        work()
        times.append(clock() - start)
    return min(times)


def error(values, reference):
    return float(np.max(np.abs(np.asarray(values) / reference - 1)))


def make_motions():
    coarse = artificial_motions(ec8_spectrum(0.25, "C"), (0.2, 3.0), count=8)
    instants = DT * np.arange(STEPS)
    return [
        Motion(m.name, DT, np.interp(instants, m.dt * np.arange(len(m.acceleration)), m.acceleration)) for m in coarse
    ]


def make_models(law, brace, count=4):
    return [cases.damped(cases.frame(10), law, brace, size) for size in np.linspace(0.15, 0.3, count)]


def braced_steel8():
    """The reference's braces, each merged with its device so that the peer has no node between them."""
    _, dampers = buildings.reference_runs("steel8", "hysteretic", cases.EL_CENTRO)
    laws = (Hysteretic(d.law.yield_force, series_stiffness(d.law.stiffness, d.brace_stiffness)) for d in dampers)
    return FrameModel(buildings.reference_frame("steel8"), tuple(map(Dampers, laws)))


def opensees_job(solver, model, motion, folder):
    """A function of scheme and sub-steps that builds the model, analyses it, and gives its peak drifts."""
    script = solver.loaded_script(model, motion)
    ops, envelope = script["ops"], Path(folder) / "envelope.txt"
    springs = [script[solver.drift_springs] + i + 1 for i in range(model.frame.storeys)]

    def run(scheme, substeps, watched=False, system=solver.systems[0]):
        duration = script["set_up"](script["MODELS"]["x"], *script["RECORDS"][0][1:])
        integrator, algorithm, test = solver.schemes[scheme]
        ops.wipeAnalysis()
        ops.constraints("Plain")
        ops.numberer(solver.numberer)
        ops.system(system)
        if test:
            ops.test(*test)
        ops.algorithm(*algorithm)
        ops.integrator(*integrator)
        ops.analysis("Transient")
        ops.recorder("EnvelopeElement", "-file", str(envelope), "-precision", 9, "-ele", *springs, "deformation")
        steps = round(duration / DT * substeps)
        if watched:  # an unstable scheme must be stopped early: ViscousDamper all but hangs on it
            failed = any(ops.analyze(1, DT / substeps) or not abs(ops.nodeDisp(1, 1)) < 0.3 for _ in range(steps))
        else:
            failed = ops.analyze(steps, DT / substeps)
        ops.wipe()
        return math.inf if failed else np.loadtxt(envelope)[-1] / model.frame.height

    return run


def against_opensees(models, motions, solver=STOREYS):
    ours = solver.analyse(models, motions, threads=1)
    with tempfile.TemporaryDirectory() as folder:
        jobs = [opensees_job(solver, model, motion, folder) for model in models for motion in motions]
        drifts = ours.peak_drift.reshape(len(jobs), -1)
        sample = (0, len(jobs) - 1)
        references = np.array([jobs[i]("Newmark, Newton", solver.reference_substeps) for i in sample])
        our_error = error(drifts[list(sample)], references)

        def as_accurate(scheme, substeps):
            pairs = zip(sample, references, strict=True)
            return all(error(jobs[i](scheme, substeps, True), reference) <= our_error for i, reference in pairs)

        # If no scheme gets there, the peer is let off with the shortest step tried.
        choices = [
            (scheme, next((n for n in solver.substeps if as_accurate(scheme, n)), None)) for scheme in solver.schemes
        ]
        print("Steps to a record's step that match our accuracy:", dict(choices), file=sys.stderr)
        choices = [choice for choice in choices if choice[1]] or [("Newmark, Newton", solver.substeps[-1])]
        choices = [(*choice, False, system) for choice in choices for system in solver.systems]
        fastest = scheme, substeps, _, system = min(choices, key=lambda choice: timed(partial(jobs[0], *choice), 2))
        # Our whole batch is timed between the peer's analyses, so that a busy machine slows both alike.
        theirs, our_times, peer_time = [], [], 0.0
        for job in jobs:
            peer_time += timed(lambda job=job: theirs.append(job(*fastest)))
            our_times.append(timed(partial(solver.analyse, models, motions, threads=1)))
    return {
        "ours_s": float(np.median(our_times)),
        "peer_s": peer_time,
        "our_error": our_error,
        "largest_difference": error(theirs, drifts),
        "our_step_s": float(ours.time_step.max()),
        "peer": f"OpenSeesPy, {scheme}, {system}, step {DT / substeps:.3g} s",
    }


def against_gmspy_oscillators(motion):
    periods, strengths = (a.ravel() for a in np.meshgrid(np.geomspace(0.2, 3, 32), np.geomspace(0.1, 0.4, 8)))
    ours = partial(oscillator_response, motion, periods, 0.05, strengths, 0.02)
    peaks = ours().peak_displacement

    def peer(substeps):
        """gmspy's compiled loop, called directly, with the sub-steps given for each oscillator."""
        ground = {n: np.interp(np.arange(STEPS * n) / n, np.arange(STEPS), motion.acceleration) for n in set(substeps)}
        return [
            sdf_response(1.0, 0.05, (2 * math.pi / period) ** 2, strength * G, 0.02, ground[n], DT / n)[0]
            for period, strength, n in zip(periods, strengths, substeps, strict=True)
        ]

    reference = np.array(peer([REFERENCE_SUBSTEPS] * len(periods)))
    our_error = error(peaks, reference)
    substeps = np.full(len(periods), 8)
    for count in range(7, 0, -1):
        substeps[np.abs(peer([count] * len(periods)) / reference - 1) <= our_error] = count
    return {
        "ours_s": timed(ours, 7),
        "peer_s": timed(partial(peer, substeps.tolist()), 5),
        "our_error": our_error,
        "largest_difference": error(peer(substeps.tolist()), peaks),
        "peer": f"gmspy, {substeps.mean():.2f} sub-steps on average",
    }


def against_gmspy_spectrum(motion):
    periods = np.geomspace(0.05, 5, 100)
    ours = partial(response_spectrum, motion, periods)
    peer = partial(gmspy.elas_resp_spec, DT, motion.acceleration, periods, 0.05, "nigam_jennings")
    return {
        "largest_difference": error(peer()[:, 0], ours().pseudo_acceleration),
        "ours_s": timed(ours, 7),
        "peer_s": timed(peer, 7),
        "peer": "gmspy, Nigam-Jennings",
    }


def growth(motions):
    """How the time grows with ten times the storeys, steps or analyses, and what a second core gains."""

    def cost(storeys=4, repeats=1, models=4, threads=1, clock=time.process_time):
        bare = Frame(*(np.full(storeys, value) for value in (3.2, 100.0, 4e5)))
        model = Model(bare, cases.damped(cases.frame(1), cases.hysteretic).dampers * storeys)
        records = [Motion(m.name, DT, np.tile(0.3 * m.acceleration, repeats)) for m in motions]
        return timed(partial(analyse, [model] * models, records, threads=threads), 5, clock)

    base = cost()
    wall = partial(cost, 10, models=64, clock=time.perf_counter)
    return {
        "ten_times_storeys": cost(storeys=40) / base,
        "ten_times_steps": cost(repeats=10) / base,
        "ten_times_analyses": cost(models=40) / base,
        "second_core": wall(threads=1) / wall(threads=2),
    }


def main():
    motions = make_motions()
    stronger = [motion.scaled(1.2) for motion in motions]  # steel8's site has 0.3 g
    works = {
        "hysteretic": partial(against_opensees, make_models(cases.hysteretic, math.inf), motions),
        "viscous": partial(against_opensees, make_models(cases.viscous(0.15), 5.0), motions),
        "frame": partial(against_opensees, [braced_steel8()], stronger, MEMBERS),
        "sdof": partial(against_gmspy_oscillators, motions[0]),
        "spectrum": partial(against_gmspy_spectrum, motions[0]),
    }
    details = {key: work() for key, work in works.items() if key == "frame" or "--only-frame" not in sys.argv}
    ratios = {key: detail["peer_s"] / detail["ours_s"] for key, detail in details.items()}
    for key, detail in details.items():
        print(
            f"{key}: {ratios[key]:,.1f} times as fast (target {TARGETS[key]:,}); {detail['ours_s']:.4f} s "
            f"against {detail['peer_s']:.4f} s for {detail['peer']}; "
            f"peaks differ by {detail['largest_difference']:.2%} at most"
        )
    scaling = growth(motions)
    for key, ratio in scaling.items():
        print(f"{key.replace('_', ' ')}: {ratio:.2f}")
    if "--json" in sys.argv:
        print(json.dumps(ratios | scaling | {"details": details}))
    return int(any(ratio < TARGETS[key] for key, ratio in ratios.items()))


if __name__ == "__main__":
    status = main()
    sys.stdout.flush()
    os._exit(status)  # at a normal exit OpenSees prints a line of its own, after the JSON
