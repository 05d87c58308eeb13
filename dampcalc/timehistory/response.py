"""What an analysis gives, and the design value over a set of records."""

from dataclasses import dataclass, replace
from enum import IntEnum
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dampcalc.units import Array

RECORDS_FOR_MEAN = 7
COLLAPSE_DRIFT = 0.10
ENERGY_TOLERANCE = 0.01


class Outcome(IntEnum):
    OK = 0
    COLLAPSED = 1  # a storey drifted past COLLAPSE_DRIFT, or cannot stand once the motion is over
    DIVERGED = 2  # a step had no solution, or the energy balance is out by more than ENERGY_TOLERANCE
    HINGE_FAILED = 3  # a pinched hinge of a frame of members passed its peak strength


@dataclass(frozen=True, eq=False)
class Energy:
    """Energies in kJ at the end of each analysis, [model, motion]. The last four add up to the first."""

    input: Array  # relative to the ground
    kinetic: Array
    damping: Array  # Rayleigh
    frame: Array  # stored and dissipated, less the work of gravity
    devices: Array  # stored and dissipated, braces included


@dataclass(frozen=True, eq=False)
class History:
    """One analysis at its record's step, through the free vibration after it. Arrays are [time, storey]."""

    time: Array
    drift: Array  # ratio
    device_force: Array
    device_displacement: Array


@dataclass(frozen=True, eq=False)
class Response:
    """Magnitudes in kN, m and s, as [model, motion, storey]. They are NaN unless the outcome is OK.

    Device results are those of one device along its own axis, and are 0 in a storey that has none.
    """

    peak_drift: Array  # ratio
    residual_drift: Array  # ratio, at rest after the motion
    storey_shear: Array  # frame and devices together, without the Rayleigh damping force
    frame_shear: Array
    floor_acceleration: Array  # absolute, of the floor on top of the storey
    device_force: Array
    device_stroke: Array  # without the brace's stretch
    device_velocity: Array
    device_energy: Array  # dissipated, in kJ
    outcome: NDArray[np.int8]  # [model, motion], values of Outcome
    energy: Energy
    energy_error: Array  # [model, motion]: the imbalance over the largest input energy reached
    time_step: Array  # [model, motion]
    histories: tuple[tuple[History | None, ...], ...] | None  # [model][motion], None unless OK

    @property
    def ok(self) -> NDArray[np.bool_]:
        """[model, motion]: whether the analysis gave results."""
        return self.outcome == Outcome.OK

    def of_models(self, rows: slice) -> Self:
        arrays = {name: each[rows] for name, each in vars(self).items() if name != "energy" and each is not None}
        return replace(self, energy=Energy(*(each[rows] for each in vars(self.energy).values())), **arrays)


def design_value(values: ArrayLike, axis: int | None = None) -> Array:
    """The mean of seven or more records and the largest of fewer; NaN if any failed. EN 1998-1 §4.3.3.4.3.

    The motions are the axis before the last, as in [model, motion, storey] and [motion, storey], or
    the only axis. For [model, motion], pass `axis=1`.
    """
    array = np.asarray(values, dtype=float)
    axis = max(array.ndim - 2, 0) if axis is None else axis
    return array.mean(axis) if array.shape[axis] >= RECORDS_FOR_MEAN else array.max(axis)
