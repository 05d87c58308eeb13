"""How much more a frame drifts than the storey model that stands for it when its members are not given.

    python -m tests.benchmarks.model_factor [--json]

Each seeded random frame gives its period, mode and pushover curve to a storey model, as a user's frame program
would. Braces and viscous dampers are sized on that model until it just meets a target: once in proportion to the
storey shears, and once storey by storey, as tuning does. The ratio is the frame's largest mean storey drift over the
storey model's, under the same seven records. A collapse counts as infinite.
"""

import json
import math
import sys
from collections import defaultdict

import numpy as np

from dampcalc.models.building import modal_system
from dampcalc.models.devices import Dampers, Hysteretic, Viscous
from dampcalc.models.devices.dampers import diagonal_factor
from dampcalc.models.spectrum import ec8_spectrum
from dampcalc.procedures.capacity import bilinear_fit, capacity_curve
from dampcalc.timehistory.artificial import artificial_motions
from dampcalc.timehistory.frames import FrameModel, analyse_frames, frame_modes, frame_pushover
from dampcalc.timehistory.model import Frame, Model
from dampcalc.timehistory.solver import analyse, design_value
from dampcalc.units import G
from tests.frames.buildings import random_frame

FRAMES, COVERED = 150, 0.9
TARGETS = {"steel": (0.008, 0.015), "pinched": (0.005, 0.012)}
DUCTILITY, EXPONENT = 5.0, 0.3
LEAST_SHARE = 0.1  # of the proportional size: tuning takes no storey below this
PASSES, MET = 25, 0.03


def inferred(frame, target):
    """The storey model, its share of the base shear by storey, and its first period."""
    model = FrameModel(frame)
    modes, curve = frame_modes(model), frame_pushover(model)
    system, period = modal_system(frame.mass, modes.first_shape), modes.periods[0]
    roof = min(target * (frame.height / system.mode_drift).min(), curve.roof_displacement[-1])
    fit = bilinear_fit(capacity_curve(curve.roof_displacement, curve.base_shear), roof)
    strength = min(fit.yield_shear, fit.target_shear) * system.shear_share if fit.fullness else None
    hardening = min(max(fit.hardening, 0.0), 0.99) if fit.fullness else 0.0
    storeys = Frame(frame.height, frame.mass, system.storey_stiffness(period), strength, hardening)
    return storeys, system.shear_share, period


def devices(kind, frame, shears, target, period):
    """One diagonal to a storey, which carries this shear at the target drift."""
    dampers = []
    for height, shear in zip(frame.height.tolist(), shears.tolist(), strict=True):
        factor = diagonal_factor(height, frame.frames[0].bays[0])
        force, stroke = shear / factor, target * height * factor
        if kind == "braces":
            law = Hysteretic(force, 1.25 * DUCTILITY * force / stroke, 0.02)
        else:
            law = Viscous(force / (2 * math.pi / period * stroke) ** EXPONENT, EXPONENT)
        dampers.append(Dampers(law, 1, factor, 5 * DUCTILITY * force / stroke))
    return tuple(dampers)


def ratios(seed):
    """By kind of device and way of sizing, for the designs that are needed and that reach their target."""
    random, frame = np.random.default_rng(seed), random_frame(seed)
    target, spectrum = random.uniform(*TARGETS[frame.hinge]), ec8_spectrum(random.uniform(0.15, 0.35), "C")
    storeys, share, period = inferred(frame, target)
    motions = artificial_motions(spectrum, (0.1 * period, 2 * period), seed=seed)

    def drifts(dampers=()):
        return np.nan_to_num(
            design_value(analyse([Model(storeys, dampers)], motions, threads=1).peak_drift)[0], nan=0.1
        )

    if drifts().max() < 1.2 * target:
        return
    for kind in ("braces", "viscous"):
        shears = least = 0.05 * G * frame.mass.sum() * share
        for sizing in ("proportional", "tuned"):
            for _ in range(PASSES):
                dampers = devices(kind, frame, shears, target, period)
                excess = drifts(dampers) / target
                change = excess.max() ** 0.8 if sizing == "proportional" else excess**0.3
                shears = np.maximum(shears * change, LEAST_SHARE * least)
            least = shears
            if abs(excess.max() - 1) < MET:
                response = analyse_frames([FrameModel(frame, dampers)], motions, threads=1, through_softening=True)
                ratio = design_value(response.peak_drift).max() / (target * excess.max())
                groups = frame.hinge, kind, sizing, "2 to 6 storeys" if frame.storeys <= 6 else "7 to 12 storeys"
                yield groups, ratio if math.isfinite(ratio) else math.inf


def main():
    found = defaultdict(list)
    for seed in range(FRAMES):
        for groups, ratio in ratios(seed):
            for group in ("all", *groups):
                found[group].append(ratio)
    covering = {group: float(np.quantile(values, COVERED, method="higher")) for group, values in found.items()}
    for group, values in found.items():
        print(
            f"{group}: {len(values)} designs, median {np.median(values):.2f}, nine in ten under {covering[group]:.2f}, "
            f"{min(values):.2f} to {max(values):.2f}"
        )
    if "--json" in sys.argv:
        print(json.dumps({"model_factor": covering["all"], "groups": covering}))


if __name__ == "__main__":
    main()
