"""The cyclic test of a hysteretic device, and the cycles that an earthquake asks of it.

The sequence is that of EN 15129:2009, as E. Gandelli, D. De Domenico and V. Quaglini (2021) report it in
their §1. Equation numbers are theirs.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from dampcalc.errors import InputError, require_at_least, require_finite, require_positive, require_same_length
from dampcalc.units import Array

CYCLES_AT_CORNER = 13.2
CYCLES_SLOPE = 3.7
CYCLES_RELIABILITY = 1.25
CALIBRATED_RATIOS = (0.68, 9.4)  # of T/T_C, in Fig. 17

LEAD_IN_AMPLITUDES = (0.25, 0.5)  # of the design displacement
LEAD_IN_CYCLES = 5
MOST_CYCLES = 60  # that can be specified
CODE_CYCLES = 10
LEAST_PARTIAL_FACTOR = 1.1
TESTED_SHARE = 0.02


@dataclass(frozen=True)
class Run:
    """Symmetric cycles at an amplitude or, with no cycles, one ramp to it."""

    amplitude: float
    cycles: int


def expected_cycles(period_ratio: float) -> float:
    """The 90th percentile of the effective cycles at T/T_C, times the reliability factor. Eq. 11."""
    require_positive(period_ratio=period_ratio)
    return max(CYCLES_RELIABILITY * (CYCLES_AT_CORNER - CYCLES_SLOPE * math.log(period_ratio)), 0.0)


def demanded_cycles(period: float, corner_period: float) -> int:
    """N, from the braced frame's secant period and the spectrum's T_C, in s. Eq. 10 and 11."""
    require_positive(period=period, corner_period=corner_period)
    return math.floor(expected_cycles(period / corner_period) + 0.5)


def is_calibrated(period_ratio: float) -> bool:
    return CALIBRATED_RATIOS[0] <= period_ratio <= CALIBRATED_RATIOS[1]


def specified_cycles(cycles: int) -> int:
    """The cycles to order at the design displacement: those demanded, but never fewer than the code's."""
    require_at_least(0, cycles=float(cycles))
    return max(cycles, CODE_CYCLES)


def sequence(
    design_displacement: float,
    cycles: int,
    partial_factor: float = LEAST_PARTIAL_FACTOR,
    reliability_factor: float = 1.0,
) -> tuple[Run, ...]:
    """Three runs of cycles, then the ramp to γ_b·γ_x·d_bd, in the unit of the design displacement d_bd."""
    require_positive(design_displacement=design_displacement)
    require_at_least(LEAST_PARTIAL_FACTOR, partial_factor=partial_factor)
    require_at_least(1.0, reliability_factor=reliability_factor)
    return (
        *(Run(share * design_displacement, LEAD_IN_CYCLES) for share in LEAD_IN_AMPLITUDES),
        Run(design_displacement, specified_cycles(cycles)),
        Run(partial_factor * reliability_factor * design_displacement, 0),
    )


def trace(runs: tuple[Run, ...]) -> tuple[Array, Array]:
    """The turning points of a sequence: the cycles done, and the displacement. The ramp is drawn one cycle long."""
    *cyclic, ramp = runs
    peaks = np.repeat([run.amplitude for run in cyclic], [2 * run.cycles for run in cyclic])
    halves, end = np.arange(len(peaks)), len(peaks) / 2
    return np.r_[0.0, halves / 2 + 0.25, end, end + 1], np.r_[0.0, peaks * (-1.0) ** halves, 0.0, ramp.amplitude]


def devices_to_test(supply: int) -> int:
    """For factory production control: 2% of a supply, rounded up, so at least one device."""
    require_at_least(1, supply=float(supply))
    return math.ceil(supply / round(1 / TESTED_SHARE))


def effective_cycles(
    energy: ArrayLike, yield_force: ArrayLike, peak: ArrayLike, yield_displacement: ArrayLike
) -> Array:
    """The full loops at ±`peak` that would dissipate `energy`: kJ, kN and m. Eq. 8 and 9.

    The arguments broadcast. The result is NaN where the device never yields, where there is none (a
    yield force of 0), and where a failed analysis gives NaN for the energy or the peak.
    """
    require_at_least(0.0, yield_force=yield_force, yield_displacement=yield_displacement)
    loop = 4 * np.multiply(yield_force, np.abs(peak) - np.asarray(yield_displacement, dtype=float))
    return np.asarray(np.divide(energy, np.where(loop > 0, loop, np.nan)))


def dissipated_energy(displacement: ArrayLike, force: ArrayLike, stiffness: float) -> float:
    """The work in kJ done on a device along a history in m and kN, less what its `stiffness` in kN/m stores."""
    require_same_length(displacement=displacement, force=force)
    require_finite(displacement=displacement, force=force)
    require_positive(stiffness=stiffness)
    moves, forces = np.diff(np.ravel(displacement)), np.ravel(force).astype(float)
    if not moves.size:
        raise InputError("displacement and force must have two points or more.")
    work = moves @ (forces[1:] + forces[:-1]) / 2
    return float(work - (forces[-1] ** 2 - forces[0] ** 2) / (2 * stiffness))


def effective_cycles_of_history(
    displacement: ArrayLike, force: ArrayLike, yield_force: float, yield_displacement: float
) -> float:
    """Eq. 8 for one device's history in m and kN; NaN if it never yields."""
    require_positive(yield_force=yield_force, yield_displacement=yield_displacement)
    energy = dissipated_energy(displacement, force, yield_force / yield_displacement)
    cycles = float(effective_cycles(energy, yield_force, np.abs(displacement).max(), yield_displacement))
    if cycles < 0:
        raise InputError(
            f"force does work of {energy:g} kJ, but a device cannot give out energy. "
            "Give force and displacement the same sign convention, and check their units."
        )
    return cycles
