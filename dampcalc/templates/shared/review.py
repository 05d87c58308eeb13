"""The Review sheet: the frame's description, the storeys with their devices, and what those are ordered for."""

from dampcalc.schema.case import Case, Outcome
from dampcalc.schema.fields import Field, Sheet
from dampcalc.templates.shared import description, factors, regularity, supports
from dampcalc.templates.shared.building import storey_table

WARNINGS = {
    **description.WARNINGS,
    **regularity.WARNINGS,
    **supports.WARNINGS,
    **factors.WARNINGS,
    "y_left_out": "Only this direction is designed. Y has other inputs, but no mode or storey stiffness.",
}
OF_Y = "period_y", "storey_strength_y", "member_yield_moment_y"  # which show that Y was meant to be designed
CURVE_OF_Y = "pushover_shear_1_y"


def sheet(*ordered: Field, frame: tuple[Field, ...] = (), curve: bool = False) -> Sheet:
    """`ordered` are the template's own columns on the order, and `frame` those on the bare frame."""
    storeys = storey_table("The storeys with their devices", *description.COLUMNS, *regularity.COLUMNS, *frame)
    blocks = description.block(curve=curve), regularity.LIMITS, factors.COLLAPSE, storeys, factors.table(*ordered)
    return Sheet("Review", blocks, per_direction=True)


def reviewed(case: Case, outcome: Outcome) -> Outcome:
    """The last step of every template, after the description and the factors."""
    begun = any(case.inputs.values.get(key) for key in (*OF_Y, CURVE_OF_Y))
    case.warn(y_left_out=begun and "y" not in case.inputs.directions)
    regularity.put_regularity(case, outcome)
    supports.put_supports(case, outcome.schedule)
    return outcome
