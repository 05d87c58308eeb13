"""Models as the arrays that the kernels take, with their Rayleigh damping and their time step."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from dampcalc.errors import InputError
from dampcalc.models.devices import Dampers, StoreyDampers
from dampcalc.models.devices.law import Bundle, SolverParameters
from dampcalc.models.spectrum import INHERENT_DAMPING
from dampcalc.timehistory.layout import DASHPOTS, MIXED, SLIDERS, STOREY_PROPERTIES
from dampcalc.timehistory.model import Model
from dampcalc.units import Array

RAYLEIGH_MODE = 3  # the damping ratio is met in the first mode and in this one, or the last there is
FREE_PERIODS = 2  # of the bare frame, analysed after the record has ended

# The most that a mode may turn through in one step, in radians.
FIRST_MODE_ANGLE = 0.05
LAST_MODE_ANGLE = 0.2
LOCKED_MODE_ANGLE = 0.35  # for the last mode while every dashpot is locked, which is seldom
_LEAST_DAMPING = 0.005  # below this the step shrinks no further
STABILITY_MARGIN = 0.8
LOCKED_STIFFNESS = 15.0  # times the frame's: the most that a locked dashpot's brace counts for


@dataclass(frozen=True, eq=False)
class Assembly:
    """Arrays by [model] or [model, storey]."""

    properties: Array  # [model, storey, STOREY_PROPERTIES]
    family: NDArray[np.int64]
    height: Array
    count: Array  # of devices, 0 where there are none
    factor: Array
    total_mass: Array
    mass_damping: Array  # the mass-proportional coefficient of the Rayleigh damping
    period: Array  # the bare frame's first
    longest_step: Array


def assemble(models: Sequence[Model]) -> Assembly:
    counts = sorted({model.frame.storeys for model in models})
    if len(counts) > 1:
        found = " and ".join(map(str, counts))
        raise InputError(f"The models have {found} storeys, but those analysed together must have the same.")
    frames = [model.frame for model in models]
    no_slider = np.zeros(counts[0])
    mass, stiffness, height, gravity, strength = np.array(
        [
            (
                f.mass,
                f.stiffness,
                f.height,
                f.gravity_stiffness,
                no_slider if f.strength is None else f.strength,
            )
            for f in frames
        ]
    ).swapaxes(0, 1)
    # An elastic frame is all linear spring, and has no slider.
    hardening, damping = np.array([(1 if f.strength is None else f.hardening, f.damping) for f in frames]).T
    rows = np.array([device_table(model.dampers) for model in models])
    *devices, count, factor = rows.transpose(2, 0, 1)
    linear, slider, _, flexibility, _, _, slides = devices
    family = np.array([device_family(table) for table in rows])

    dashpots = (slides == 0) & (count > 0)
    added = linear + slider
    sliding = np.where(dashpots, linear / (1 + linear * flexibility), added)
    locked = np.where(dashpots, 1 / (flexibility + 1 / (LOCKED_STIFFNESS * stiffness + added)), added)
    omega, working = _frequencies(mass, stiffness), _frequencies(mass, stiffness + sliding)
    stiffest = _frequencies(mass, stiffness + locked) if dashpots.any() else working

    first, other = omega[:, 0], omega[:, :RAYLEIGH_MODE][:, -1]
    stiffness_damping = 2 * damping / (first + other)
    mass_damping = stiffness_damping * first * other
    decay = mass_damping + stiffness_damping * omega[:, -1] ** 2
    stable = 2 / (decay + np.hypot(decay, stiffest[:, -1]))
    accurate = np.minimum.reduce(
        [
            FIRST_MODE_ANGLE / stiffest[:, 0],
            LAST_MODE_ANGLE / working[:, -1],
            LOCKED_MODE_ANGLE / stiffest[:, -1],
        ]
    )

    columns = {
        "inverse_mass": 1 / mass,
        "mass": mass,
        "dashpot": stiffness_damping[:, None] * stiffness,
        "net_linear": hardening[:, None] * stiffness - gravity,
        "frame_linear": hardening[:, None] * stiffness,
        "frame_stiffness": (1 - hardening[:, None]) * stiffness,
        "frame_limit": (1 - hardening[:, None]) * strength,
        **dict(zip(SolverParameters._fields, devices, strict=True)),
    }
    return Assembly(
        properties=np.array([columns[name] for name in STOREY_PROPERTIES]).transpose(1, 2, 0),
        family=family,
        height=height,
        count=count,
        factor=factor,
        total_mass=mass.sum(axis=1),
        mass_damping=mass_damping,
        period=2 * math.pi / first,
        longest_step=np.minimum(STABILITY_MARGIN * stable, accurate * light_damping_factor(damping)),
    )


def light_damping_factor(damping: Array) -> Array:
    """How much shorter the step must be under 5% damping, where an error in period builds up for longer."""
    return np.sqrt(np.clip(damping, _LEAST_DAMPING, INHERENT_DAMPING) / INHERENT_DAMPING)


def device_table(storeys: StoreyDampers, share: float = 1.0, geared: bool = True) -> Array:
    """A row for each storey: the SolverParameters of a `share` of its devices, then their count and factor.

    Unless `geared`, the row is along the devices' own axis.
    """
    among_dashpots = any(each.law.has_dashpot for each in storeys if each)

    def row(dampers: Dampers) -> tuple[float, ...]:
        count, factor = share * dampers.count, dampers.factor if geared else 1.0
        bundle = Bundle(count, factor, dampers.brace_stiffness, among_dashpots)
        return *dampers.law.solver_parameters(bundle), count, factor

    return np.array([row(each) if each else (*SolverParameters(), 0.0, 0.0) for each in storeys])


def device_family(table: Array) -> int:
    """The quickest kernel that can advance the rows of a `device_table`."""
    present = [SolverParameters(*row) for *row, count, _ in table.tolist() if count]
    if all(each.slides for each in present):
        return SLIDERS
    return MIXED if any(each.slides or each.device_linear + each.device_stiffness for each in present) else DASHPOTS


def _frequencies(mass: Array, stiffness: Array) -> Array:
    """The circular frequencies of many shear buildings at once, [model, mode], lowest first."""
    models, floors = mass.shape
    matrix = np.zeros((models, floors * floors))
    diagonal, under = matrix[:, :: floors + 1], matrix[:, floors :: floors + 1]
    diagonal[:] = stiffness / mass
    diagonal[:, :-1] += stiffness[:, 1:] / mass[:, :-1]
    under[:] = -stiffness[:, 1:] / np.sqrt(mass[:, 1:] * mass[:, :-1])
    return np.sqrt(np.linalg.eigvalsh(matrix.reshape(models, floors, floors)))
