"""Pushover curves in cells."""

from dampcalc.schema.fields import LARGEST
from dampcalc.templates.shared.pushover import CURVES, curve_names
from workbooks.layout import Problem, Stage

_AT_TARGET = "the target roof displacement, {ROUND(roof_target,1)} mm"
_CURVES = {number: curve_names(number) for number in CURVES}

TARGET_SHEARS = f"target_shear_{CURVES[0]}:target_shear_{CURVES[-1]}"
CURVE_PROBLEMS = tuple(
    Problem(shear, f"N(INDEX({shear},1))<>0", f"is {{INDEX({shear},1)}}. Start the curve at 0, 0.")
    for _, shear in map(curve_names, CURVES)
)


def point_before(at: str, displacement: str) -> str:
    """The number of the point that starts the curve's segment at a displacement."""
    return f"MIN(MATCH({at},{displacement}),COUNT({displacement})-1)"


def interpolate(at: str, x: str, y: str, point: str) -> str:
    """y at x = `at`, on the segment that starts at `point`."""
    x0, x1, y0, y1 = (f"INDEX({column},{point}{step})" for column in (x, y) for step in ("", "+1"))
    return f"{y0}+({y1}-{y0})*({at}-{x0})/({x1}-{x0})"


def reach_problems(lowered: str) -> tuple[Problem, ...]:
    """A curve that ends short of roof_target. `lowered` is what sets that target."""
    return tuple(
        Problem(
            roof,
            f"AND(COUNT({roof})>0,roof_target>MAX({roof})*(1+tolerance))",
            f"ends the curve at {{MAX({roof})}} mm, short of {_AT_TARGET}. Push the model further, or lower {lowered}.",
            row=f"COUNT({roof})",
        )
        for roof, _ in _CURVES.values()
    )


def shears_stage(lowered: str) -> Stage:
    """Each curve's base shear at roof_target, which it is known to reach."""
    return Stage(
        {
            f"target_shear_{number}": f'IF(COUNT({shear})=0,"",'
            + interpolate("roof_target", roof, shear, point_before("roof_target", roof))
            + ")"
            for number, (roof, shear) in _CURVES.items()
        },
        "strength_ok",
        tuple(
            Problem(
                shear,
                f"target_shear_{number}<=0",
                f"is 0, so no strength is left at {_AT_TARGET}. Lower {lowered}.",
                row=f"{point_before('roof_target', roof)}+1",
            )
            for number, (roof, shear) in _CURVES.items()
        ),
    )


def equivalent_curve_formulas(number: str) -> dict[str, str]:
    """The curve whose number the formula `number` gives, over Γ."""
    displacements, shears = (",".join(names) for names in zip(*map(curve_names, CURVES), strict=True))
    return {
        "curve_points": f"COUNT(CHOOSE({number},{shears}))",
        "curve_displacement": f"CHOOSE({number},{displacements})/participation",
        "curve_shear": f"CHOOSE({number},{shears})/participation",
        "curve_area": "N(curve_area[-1])+(curve_shear+N(curve_shear[-1]))/2"
        "*(curve_displacement-N(curve_displacement[-1]))",
    }


def spread_at(at: str) -> str:
    """The largest of the curves' shears at a roof displacement, over the least."""

    def shears(otherwise: str) -> str:
        found = ((shear, interpolate(at, roof, shear, point_before(at, roof))) for roof, shear in _CURVES.values())
        return ",".join(f"IF(COUNT({shear})=0,{otherwise},{value})" for shear, value in found)

    return f"MAX({shears('0')})/MAX(tolerance,MIN({shears(f'{LARGEST:G}')}))"


def loss_formulas() -> dict[str, str]:
    """The strength lost at each point before the target, and the most of it, with that at the target."""
    before, there = [], []
    for number, (roof, shear) in _CURVES.items():
        peak, end = f"MAX({shear}[:i])", f"target_shear_{number}"
        before.append(f"IF(AND({roof}>0,{roof}<roof_target),({peak}-{shear})/MAX({peak},{end}),0)")
        there.append(f'IF({end}="",0,1-{end}/MAX({end},IF({roof}<roof_target,{shear},0)))')
    points = ",".join(roof for roof, _ in _CURVES.values())
    return {
        "work_curve_loss": f'IF(COUNT({points})=0,"",MAX({",".join(before)}))',
        "strength_loss": f'{{IF(COUNT({TARGET_SHEARS})=0,"",MAX(work_curve_loss,{",".join(there)}))}}',
    }
