"""Whether a schedule makes a storey soft or weak beside the one above it."""

from dataclasses import dataclass

import numpy as np

from dampcalc.models.findings import NO_CAPACITY
from dampcalc.schedules.schedule import Schedule
from dampcalc.units import Array

SOFT, WEAK = 0.7, 0.8  # of the storey above: ASCE 7, Table 12.3-2
SPARSE = 1 / 3


@dataclass(frozen=True, eq=False)
class Regularity:
    braced_stiffness: Array
    device_shear: Array
    irregularity: Array  # needed over actual; 0 at the top


def regularity(schedule: Schedule, stiffness: Array, resistance: Array) -> Regularity:
    """`stiffness` and `resistance` are those of the bare storeys."""
    dampers = schedule.on_braces(schedule.assumed_stiffness)
    braced = stiffness + [each.storey_stiffness(each.law.working_stiffness) if each else 0.0 for each in dampers]
    shear = schedule.count * schedule.bracing.factor * schedule.estimate.force
    sparse = np.divide(SPARSE * shear[1:], shear[:-1], out=NO_CAPACITY * (shear[1:] > 0), where=shear[:-1] > 0)
    ratios = _shortfall(SOFT, stiffness, braced), _shortfall(WEAK, resistance, resistance + shear), sparse
    return Regularity(braced, shear, np.append(np.minimum(np.max(ratios, axis=0), NO_CAPACITY), 0.0))


def _shortfall(share: float, bare: Array, damped: Array) -> Array:
    """For each storey but the top. Only what the devices make worse counts."""
    return np.minimum(share, bare[:-1] / bare[1:]) * damped[1:] / damped[:-1]
