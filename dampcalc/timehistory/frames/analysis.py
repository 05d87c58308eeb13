"""One frame under one record: its steps, and its results in the user's terms."""

import math
from collections.abc import Generator, Iterator
from dataclasses import dataclass

import numpy as np

from dampcalc.timehistory.assembly import FREE_PERIODS
from dampcalc.timehistory.frames.assembly import LEAST_TOLERANCE, Assembly
from dampcalc.timehistory.frames.layout import State
from dampcalc.timehistory.layout import SLIDERS, new_floats
from dampcalc.timehistory.motion import Motion
from dampcalc.timehistory.response import History
from dampcalc.timehistory.solver import NEGLIGIBLE_LIFT
from dampcalc.units import Array, G

_CHUNK = 100_000_000  # products of the drive between chances to cancel: some tens of milliseconds
_SETTLING_STEPS = 20_000
_SETTLING_TOLERANCE = 1e-4  # of that in the motion, which would keep the storeys trembling
_TREMOR = 1e-3  # of the peak drift: the most that the hinges' and devices' tolerances may keep a storey moving by
_NOTHING = np.zeros((0, 0, 0))


@dataclass(frozen=True, eq=False)
class Result:
    values: dict[str, Array]  # under the names of FrameResponse
    energy: Array  # in the order of Energy
    energy_error: float  # NaN if a step had no solution, or a result is not finite
    collapsed: bool
    failed_hinge: int
    step: float
    history: History | None


def sample_count(motion: Motion, period: float) -> int:
    """Through the free vibration that follows the record."""
    return len(motion.acceleration) + 1 + math.ceil(FREE_PERIODS * period / motion.dt)


def run_analysis(assembly: Assembly, motion: Motion, histories: bool, worth: float) -> Generator[float, None, Result]:
    """Yields the share of the analysis that it has just done, times `worth`."""
    from dampcalc.timehistory.frames.kernels.motion import advance

    substeps, points = round(motion.dt / assembly.step), sample_count(motion, assembly.bare.period)
    samples = np.zeros(points + 1)
    samples[: len(motion.acceleration)] = motion.acceleration
    state, steps = assembly.new_state(substeps), (points - 1) * substeps + 1
    snapshots = new_floats(points, 3, assembly.condensed.width) if histories else _NOTHING
    chunk = max(_CHUNK // (assembly.bare.drive.size + 10 * assembly.give.size), 1)
    for first in range(0, steps, chunk):
        count = min(chunk, steps - first)
        if not advance(assembly.moving[0], state, samples, first, count, snapshots, _NOTHING):
            yield worth * (steps - first) / steps
            break
        yield worth * count / steps

    run = state.run[0]
    with np.errstate(all="ignore"):  # an analysis that diverged may have overflowed
        values, energy = _peaks(assembly, state), _energies(assembly, state)
        negligible = NEGLIGIBLE_LIFT * G * assembly.model.frame.mass.sum()
        error = abs(energy[0] - energy[1:].sum()) / (run["peak_input"] + negligible)
    failed = np.flatnonzero(assembly.condensed.hinge_places == run["failed_place"])

    if math.isfinite(error) and not (run["collapsed"] or run["unsolved"]):
        yield from _settle(assembly, state, min(chunk, _SETTLING_STEPS))
    height = assembly.model.frame.height
    values["residual_drift"] = np.abs(state.storeys["drift"].ravel()[: len(height)]) / height
    sound = not run["unsolved"] and all(np.isfinite(each).all() for each in values.values())
    return Result(
        values=values,
        energy=energy,
        energy_error=float(error) if sound else math.nan,
        collapsed=bool(run["collapsed"]),
        failed_hinge=int(failed[0]) if len(failed) else -1,
        step=assembly.step,
        history=_history(assembly, motion, snapshots) if histories else None,
    )


def _settle(assembly: Assembly, state: State, chunk: int) -> Iterator[float]:
    """Unload the frame statically. If it does not come to rest, that counts as a step with no solution."""
    from dampcalc.timehistory.frames.kernels.motion import advance

    matrices, devices = assembly.resting
    state.devices["compliance"] = devices["compliance"]
    state.devices["tolerance"] = np.maximum(_SETTLING_TOLERANCE * devices["tolerance"], LEAST_TOLERANCE)
    still = np.zeros(2)
    for _ in range(_SETTLING_STEPS // chunk):
        if not advance(matrices, state, still, 0, chunk, _NOTHING, assembly.flexibility):
            return
        yield 0.0
    state.run["unsolved"] += np.abs(state.storeys["movement"]).max() > _TREMOR * state.storeys["peak_drift"].max()


def _peaks(assembly: Assembly, state: State) -> dict[str, Array]:
    frame, bare, devices = assembly.model.frame, assembly.condensed, assembly.model.devices
    count, factor = devices.count[assembly.present], devices.factor[assembly.present]

    def storey(name: str) -> Array:
        return state.storeys[name].ravel()[: frame.storeys].copy()

    def device(name: str, scale: Array) -> Array:
        values = np.zeros(frame.storeys)
        np.maximum.at(values, assembly.present % frame.storeys, scale * state.devices[name].ravel()[assembly.slots])
        return values

    planes, sources, _ = bare.influence.shape
    tensions = np.abs(state.extremes.reshape(2, planes, -1)[:, :, sources:]).reshape(2, -1, bare.width)
    compression, tension = tensions.max(axis=1, initial=0.0)[:, : frame.storeys]
    return {
        "peak_drift": storey("peak_drift") / frame.height,
        "storey_shear": storey("peak_shear"),
        "frame_shear": storey("peak_frame_shear"),
        "floor_acceleration": storey("peak_acceleration"),
        "device_force": device("peak_force", 1 / (count * factor)),
        "device_stroke": device("peak_stroke", factor),
        "device_velocity": device("peak_movement", factor / assembly.step),
        "device_energy": device("dissipated", 1 / count),
        "hinge_rotation": state.hinges["peak"][bare.hinge_places],
        "column_compression": compression,
        "column_tension": tension,
        "roof_displacement": state.run["peak_roof"][0],
    }


def _energies(assembly: Assembly, state: State) -> Array:
    run, s, d, h = state.run[0], state.storeys, state.devices, state.hinges
    velocity = 2 * s["floor_velocity"] - s["present_floor_velocity"]
    strain = (
        ((s["elastic_shear"] - s["gravity"] * s["drift"]) * s["drift"]).sum()
        + state.elastic @ h["rotation"]
        - (d["elastic_force"] * d["settlement"]).sum()
    )
    if assembly.model.devices.family == SLIDERS:
        sliders = d["slider"] ** 2 / np.where(d["device_stiffness"] > 0, d["device_stiffness"], 1.0)
        stored = (sliders + d["device_linear"] * d["extension"] ** 2) / 2
    else:
        stored = d["spring_work"] + d["series_flexibility"] * d["force"] ** 2 / 2
    return np.array(
        [
            run["input"],
            (s["mass"] * velocity**2).sum() / 2,
            run["damping"] + s["damped"].sum() + d["damped"].sum(),
            strain / 2 + h["work"].sum(),
            (stored + d["dissipated"]).sum(),
        ]
    )


def _history(assembly: Assembly, motion: Motion, snapshots: Array) -> History:
    height, devices = assembly.model.frame.height, assembly.model.devices
    drift, force, stroke = snapshots[:, :, : len(height)].swapaxes(0, 1)
    if assembly.size:
        factor = devices.factor[: len(height)]
        force, stroke = force / np.where(factor > 0, devices.count[: len(height)] * factor, np.inf), stroke * factor
    return History(motion.dt * np.arange(len(drift), dtype=float), drift / height, force, stroke)
