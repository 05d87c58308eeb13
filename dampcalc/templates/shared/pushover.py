"""The pushover curves that a user enters, and the governing one as an equivalent system."""

import numpy as np

from dampcalc.limits import MAX_CURVE_POINTS
from dampcalc.procedures.capacity import MOST_STRENGTH_LOSS, Curve, capacity_curve
from dampcalc.schema.case import Case
from dampcalc.schema.fields import Block, Chart, Constant, Field, Input, Series, Sheet
from dampcalc.schema.requirements import Requirement, unless
from dampcalc.units import MM

CURVES = (1, 2, 3, 4)


def curve_names(number: int) -> tuple[str, str]:
    return f"pushover_displacement_{number}", f"pushover_shear_{number}"


def _columns(number: int, spare: bool) -> tuple[Input, Input]:
    names = curve_names(number)
    return (
        Input(names[0], f"Curve {number} roof", "d", "mm", least=0, rising=True, optional=spare, length=names),
        Input(names[1], f"Curve {number} base shear", "V", "kN", least=0, optional=spare, length=names),
    )


# fmt: off
def _sheet(required: int, note: str = "") -> Sheet:
    return Sheet("Pushover", (
        Block("Base shear against roof displacement, bare frame",
              (*(column for number in CURVES for column in _columns(number, number > required)),
               Field("work_curve_loss", "Most strength lost so far", "", "%", "Up to the target", digits=1)),
              rows=MAX_CURVE_POINTS, index="Point",
              note="Each curve starts at 0, 0. Give one for each load pattern and sense; the lowest governs. "
              "Import pushover curve on the ribbon, or dampcalc new --pushover, cleans and thins an export."),
    ), note=note, per_direction=True, charts=(
        Chart("Pushover curves", "Roof displacement (mm)", "Base shear (kN)",
              tuple(Series(f"Curve {number}", *curve_names(number)) for number in CURVES)),
    ))


PUSHOVER = _sheet(1)
OPTIONAL_PUSHOVER = _sheet(0, "Optional. A curve here replaces the equivalent frame on the Design sheet.")

TARGET_SHEARS = tuple(Field(f"target_shear_{number}", f"Base shear of curve {number} there", "V_p", "kN", digits=1)
                      for number in CURVES)
LOSS = (
    Field("strength_loss", "Strength lost on the way there", "", "%", "The most on any curve, over its peak so far",
          digits=1),
    Constant("strength_loss_limit", "Most strength that may be lost", "", "%",
             "Past it the frame counts as failed", value=MOST_STRENGTH_LOSS, digits=0),
)
CURVE_COUNT = Field("curve_points", "Points on the governing curve", digits=0)
EQUIVALENT_CURVE = Block("Governing curve as an equivalent system", (
    Field("curve_displacement", "Displacement", "d*", "mm", "d/Γ"),
    Field("curve_shear", "Shear", "V*", "kN", "V/Γ", digits=1),
    Field("curve_area", "Area so far", "A", "kN·mm", "Trapezoids", digits=0),
), rows=MAX_CURVE_POINTS, index="Point", count="curve_points")
# fmt: on

LOSS_REQUIREMENT = Requirement(
    "strength_loss",
    "Loss of the frame's strength at the target",
    "strength_loss",
    "strength_loss_limit",
    seen_on_frame=True,
    describes=True,
    when=(unless("strength_loss"),),
)


def read_curves(case: Case) -> dict[int, Curve]:
    """The curves given, by number."""
    curves = {}
    for number in CURVES:
        displacement, shear = map(case.column, curve_names(number))
        if shear.size and shear[0]:
            raise case.error(curve_names(number)[1], f"is {shear[0]:g}. Start the curve at 0, 0.", 0)
        if shear.size:
            curves[number] = capacity_curve(displacement, shear)
    return curves


def put_target_shears(case: Case, curves: dict[int, Curve], target: float, lowered: str) -> None:
    """Each curve must reach the roof displacement `target` with some strength. `lowered` is what sets it."""
    at_target = f"the target roof displacement, {target / MM:.1f} mm"
    for number, curve in curves.items():
        displacement, shear = curve_names(number)
        if not curve.reaches(target):
            problem = f"ends the curve at {curve.displacement[-1] / MM:g} mm, short of {at_target}."
            remedy = f"Push the model further, or lower {lowered}."
            raise case.error(displacement, f"{problem} {remedy}", len(curve.shear) - 1)
        if curve.shear_at(target) <= 0:
            row = len(curve.up_to(target).shear) - 1
            raise case.error(shear, f"is 0, so no strength is left at {at_target}. Lower {lowered}.", row)
        case.put(**{f"target_shear_{number}": curve.shear_at(target)})


def put_equivalent_curve(case: Case, curve: Curve, participation: float) -> None:
    equivalent = curve.scaled(1 / participation)
    case.put(
        curve_points=len(curve.shear),
        curve_displacement=equivalent.displacement,
        curve_shear=equivalent.shear,
        curve_area=equivalent.areas,
    )


def put_strength_loss(case: Case, curves: dict[int, Curve]) -> None:
    """Anywhere up to the target, on any curve. An early fall is measured by the shear at the target if that is more."""
    parts = (curve.up_to(case.number("roof_target")) for curve in curves.values())
    losses = ((part.peaks - part.shear) / np.maximum(part.peaks, part.shear[-1]) for part in parts)
    case.put(strength_loss=max(loss.max() for loss in losses))
