"""The bare frame has one description: its period, mode, stiffness, strength and curve must agree."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from dampcalc.descriptions.given import CRACKING, STRENGTH_SPREAD
from dampcalc.models.measures import Measure
from dampcalc.procedures.capacity import Curve
from dampcalc.schedules.schedule import TOLERANCE
from dampcalc.schema.case import Case
from dampcalc.schema.fields import Block, Constant, Field
from dampcalc.schema.requirements import Requirement, unless
from dampcalc.templates.shared import frame, frame_sheets
from dampcalc.templates.shared.building import Building
from dampcalc.units import Array

HEIGHT_EXPONENT = 0.75
LEAST_PERIOD_FACTOR = 0.0125  # a quarter of the least C_t of EN 1998-1 Eq. 4.6
LEAST_MODAL_MASS = 0.75
MOST_HARDENING = 0.1  # with more, and no curve to show it, a frame is held to its strength

WARNINGS = {
    "modal_mass": f"The first mode holds less than {LEAST_MODAL_MASS:.0%} of the mass, and the method knows no other.",
    "no_strength": "No strength of the frame is given, so it is taken as elastic, and its strength is not checked.",
}

# fmt: off
_PERIODS = (
    Field("typed_period", "Period as typed", "T_1", "s", digits=3),
    Field("stiffness_period", "Period from the storey stiffness", "T_k", "s", "2π·√(Σ m·φ² / Σ k·Δφ²)", digits=3),
    Field("period_gap", "The stiffer of those two over the softer", source="Square of the periods' ratio"),
)
_CURVE = (
    Field("curve_stiffness", "First slope of the curve or yield point", "K", "kN/mm", "See Capacity"),
    Field("curve_period", "Period from the curve or yield point", "T_c", "s", "2π·√(m*/K)", digits=3),
    Field("curve_gap", "The stiffest of all the above over the softest", source="Square of the periods' ratio"),
    Field("probe_displacement", "Where the curves are compared", "", "mm", "Half the yield's, at most the target's"),
    Field("curves_gap", "The stiffest curve over the softest there", source="If there are several"),
    Field("strength_shear", "Base shear at the storey strengths", "V_R0", "kN", "Least V_R/s", digits=1),
    Field("curve_yield_shear", "Base shear at which the curve yields", "V_y", "kN", "At most that at the target",
          digits=1),
    Field("curve_peak_shear", "Base shear at its peak", "V_max", "kN", "Empty if it is straight", digits=1),
    Field("strength_gap", "The stronger over the weaker", source="V_R0/V_max or V_y/V_R0, at least 1"),
    Constant("strength_spread", "Most that strengths may differ by", source="Our own limit", value=STRENGTH_SPREAD),
)
_LIMITS = (
    Constant("cracking_limit", "Most that cracking explains in a stiffness", source="Our own limit; EC8 takes 2",
             value=CRACKING),
    Field("shortest_period", "Shortest of the periods above", "", "s", digits=3),
    Constant("least_period_factor", "Least period of a frame 1 m high", "C_t", "s", "A quarter of EC8's least",
             value=LEAST_PERIOD_FACTOR, digits=4),
    Field("least_period", "Least period of a frame of this height", "", "s", "C_t·H^0.75", digits=3),
    Field("drift_limit", "Drift ratio that a storey may reach", "Δ", "%", "The target, or what the objective implies",
          digits=3),
    Field("elastic_frame", "The frame must stay within its strength", source="If yes, time-history checks its shear"),
)
COLUMNS = (
    Field("bare_stiffness", "Frame stiffness", "k", "kN/mm", "See Mode, or from the curve", digits=1),
    Field("mode_gap", "Typed against the mode's", source="The larger over the smaller"),
    Field("shear_capacity", "Frame strength", "V_R", "kN", "Typed, or from the curve", digits=1),
)
# fmt: on


def block(*, curve: bool) -> Block:
    return Block(
        "The bare frame's description", (*_PERIODS, *(_CURVE if curve else ()), *_LIMITS, *frame_sheets.RESULTS)
    )


def agreement(gap: str, label: str, limit: str, *compared: str) -> Requirement:
    """It applies once both of the things that it compares are given."""
    return Requirement(gap, label, gap, limit, describes=True, when=(unless(gap),), compared=compared)


CAPACITY = Requirement(
    "drift_capacity",
    "Storey drift against the frame's capacity",
    "drift_limit",
    "drift_capacity",
    measure=Measure.DRIFT_CAPACITY,
    estimate=True,
    describes=True,
    when=(unless("drift_capacity"),),
    no_limit="no drift capacity given",
)
_TYPED = "typed_period", "stiffness_period"
REQUIREMENTS = (
    Requirement(
        "least_period",
        "Least period for this height, against the frame's",
        "least_period",
        "shortest_period",
        describes=True,
    ),
    CAPACITY,
    agreement("period_gap", "Stiffness: the period against the storey stiffness", "cracking_limit", *_TYPED),
    agreement("mode_gap", "Stiffness: the mode against the storey stiffness", "cracking_limit"),
)
CURVE_REQUIREMENTS = (
    *REQUIREMENTS,
    agreement(
        "curve_gap",
        "Stiffness: the pushover curve against the period or storey stiffness",
        "cracking_limit",
        *_TYPED,
        "curve_period",
    ),
    agreement("curves_gap", "Stiffness: the pushover curves against each other", "cracking_limit"),
    agreement(
        "strength_gap",
        "Strength: the pushover curve against the storey strengths",
        "strength_spread",
        *("strength_shear", "curve_yield_shear", "curve_peak_shear"),
    ),
)


@dataclass(frozen=True)
class CurveFrame:
    """What a curve or a yield point says of the frame, in base shear and roof displacement."""

    stiffness: float
    yield_shear: float
    peak_shear: float | None  # None if the frame is not seen to yield
    curves: Sequence[Curve] = ()


def modelled_elastic(case: Case) -> bool:
    """Whether a frame with no curve is analysed as if it hardly yields."""
    return case.chosen("frame_model", "elastic") or (case.optional("frame_hardening") or 0.0) > MOST_HARDENING


def put_description(
    case: Case, building: Building, drift_limit: float | None, elastic: bool, curve: CurveFrame | None = None
) -> None:
    """`elastic` says that the frame must stay within its strength."""
    system, typed, own = building.system, case.optional("period"), case.column("storey_stiffness")
    from_stiffness = system.rayleigh_period(own) if own.size else None
    periods = [each for each in (typed, from_stiffness) if each]
    if from_stiffness and case.entries("mode"):
        ratio = own / system.storey_stiffness(from_stiffness)
        case.put(mode_gap=np.maximum(ratio, 1 / ratio))
    case.put(typed_period=typed, stiffness_period=from_stiffness, period_gap=_stiffness_gap(periods))

    stiffness, strength = building.stiffness, building.strength
    if curve:
        periods.append(2 * math.pi * math.sqrt(system.equivalent_mass / curve.stiffness))
        case.put(curve_stiffness=curve.stiffness, curve_period=periods[-1], curve_gap=_stiffness_gap(periods))
        stiffness = system.storey_stiffness(periods[-1]) if stiffness is None else stiffness
        strength = _put_strength(case, building, curve)
    if curve and len(curve.curves) > 1:
        probe = min(curve.yield_shear / curve.stiffness / 2, case.number("roof_target"))
        shears = [each.shear_at(probe) for each in curve.curves]
        case.put(probe_displacement=probe, curves_gap=max(shears) / max(min(shears), TOLERANCE))
    case.put(
        shortest_period=min(periods),
        least_period=LEAST_PERIOD_FACTOR * building.height.sum() ** HEIGHT_EXPONENT,
        drift_limit=drift_limit,
        elastic_frame="yes" if elastic else "no",
        frame_given="yes" if frame.has_members(case) else "no",
        hinge_capacity=frame.hinge_capacity(case) if frame.has_members(case) else None,
        bare_stiffness=stiffness,
        shear_capacity=strength,
    )
    case.warn(modal_mass=case.number("modal_mass_ratio") < LEAST_MODAL_MASS, no_strength=elastic and strength is None)


def _stiffness_gap(periods: list[float]) -> float | None:
    return (max(periods) / min(periods)) ** 2 if len(periods) > 1 else None


def _put_strength(case: Case, building: Building, curve: CurveFrame) -> Array | None:
    """Gives the storeys' strength: as typed, or the curve's."""
    share = building.system.shear_share
    case.put(curve_yield_shear=curve.yield_shear, curve_peak_shear=curve.peak_shear)
    if building.strength is None:
        return curve.yield_shear * share if curve.peak_shear else None
    base = float((building.strength / share).min())
    case.put(strength_shear=base, strength_gap=max(1.0, base / (curve.peak_shear or base), curve.yield_shear / base))
    return building.strength
