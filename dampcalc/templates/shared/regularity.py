"""The Review step on soft and weak storeys."""

from dampcalc.models.findings import PASS_MARGIN
from dampcalc.schedules.regularity import SOFT, SPARSE, WEAK, regularity
from dampcalc.schema.case import Case, Outcome
from dampcalc.schema.fields import Block, Constant, Field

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
    found = regularity(outcome.schedule, stiffness, resistance)
    case.put(bare_resistance=resistance, **vars(found))
    case.warn(soft_storey=found.irregularity.max() > 1 + PASS_MARGIN)
