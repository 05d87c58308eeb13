"""Whether a schedule makes a storey soft or weak beside the one above it."""

import numpy as np

from dampcalc.models.devices import Dampers, Hysteretic, SpringDamper
from dampcalc.schema.case import Case, Outcome
from dampcalc.schema.checks import NO_CAPACITY, PASS_MARGIN
from dampcalc.schema.fields import Block, Constant, Field
from dampcalc.units import Array

SOFT, WEAK = 0.7, 0.8  # of the storey above: ASCE 7, Table 12.3-2
SPARSE = 1 / 3

WARNINGS = {
    "soft_storey": "The schedule makes a soft or weak storey, or leaves one bare under a damped one. See Review."
}

# fmt: off
LIMITS = Block("A storey against the one above it", (
    Constant("soft_share", "Least stiffness", unit="%", source="ASCE 7 Table 12.3-2, or the bare frame's if less",
             value=SOFT, digits=0),
    Constant("weak_share", "Least resistance", unit="%", source="The same", value=WEAK, digits=0),
    Constant("sparse_share", "Least shear of its devices", unit="%", source="Our own limit", value=SPARSE, digits=0),
))
COLUMNS = (
    Field("braced_stiffness", "With the devices", "K", "kN/mm", "k + n·f²·K, or k_2", digits=1),
    Field("bare_resistance", "Frame's resistance", "R", "kN", "V_R, or k·Δ·h", digits=1),
    Field("device_shear", "Devices' shear", "V_D", "kN", "n·f·F", digits=1),
    Field("irregularity", "Soft or weak storey", source="If above 1: needed over actual. The top has 0"),
)
# fmt: on


def put_regularity(case: Case, outcome: Outcome) -> None:
    stiffness, strength = case.column("bare_stiffness"), case.column("shear_capacity")
    resistance = strength if strength.size else stiffness * outcome.target_drift * case.column("storey_height")
    braced = stiffness + [_added_stiffness(each) for each in outcome.dampers]
    shear = case.column("device_count") * case.column("device_factor") * case.column("device_force")
    sparse = np.divide(SPARSE * shear[1:], shear[:-1], out=NO_CAPACITY * (shear[1:] > 0), where=shear[:-1] > 0)
    ratios = _shortfall(SOFT, stiffness, braced), _shortfall(WEAK, resistance, resistance + shear), sparse
    irregularity = np.append(np.minimum(np.max(ratios, axis=0), NO_CAPACITY), 0.0)
    case.put(braced_stiffness=braced, bare_resistance=resistance, device_shear=shear, irregularity=irregularity)
    case.warn(soft_storey=irregularity.max() > 1 + PASS_MARGIN)


def _shortfall(share: float, bare: Array, damped: Array) -> Array:
    """For each storey but the top. Only what the devices make worse counts."""
    return np.minimum(share, bare[:-1] / bare[1:]) * damped[1:] / damped[:-1]


def _added_stiffness(dampers: Dampers | None) -> float:
    """Of a yielding device before it yields, and of a spring past its preload."""
    if dampers and isinstance(law := dampers.law, Hysteretic | SpringDamper):
        return dampers.storey_stiffness(law.stiffness if isinstance(law, Hysteretic) else law.second_stiffness)
    return 0.0
