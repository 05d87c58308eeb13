"""Statements that stand in both the templates and the reports."""

from collections.abc import Mapping, Sequence

from dampcalc.codes.code import Mark
from dampcalc.models.findings import NO_CAPACITY
from dampcalc.schema.fields import Field, Input, Scalar, Value
from dampcalc.templates.shared.code import LEFT_OUT, TYPED

SCOPE = (
    "This is a preliminary design on a planar model, one direction at a time. It leaves out the torsion of an "
    "irregular plan, brittle members, the design of connections and foundations. It does not replace the final 3D "
    "analysis, and claims no compliance with any code."
)
UNITS = (
    "kN, t and s; lengths in m or mm as marked; accelerations in g, taken as 9.81 m/s². Storeys run from the ground up."
)
US_UNITS = (
    "kip, in, ksi and s, converted from the workbook's metric values; masses as weights in kip; accelerations in g. "
    "A value with a metric unit beside it is not converted. Storeys run from the ground up."
)

SCHEDULE_KEYS = (Field("direction", "Direction"), Field("storey", "Storey"))
CHECK_SPAN = 5
CHECK_COLUMNS = (
    Field("label", "Check", span=CHECK_SPAN),
    Field("direction", "Direction"),
    Field("storey", "Storey", digits=0),
    Field("demand", "Demand"),
    Field("limit", "Limit"),
    Field("unit", "Unit"),
    Field("ratio", "Ratio", digits=3),
    Field("verdict", "Verdict"),
)


def design_code(values: Mapping[str, Value]) -> str:
    marks = values["rule_mark"]
    assert isinstance(marks, list)
    typed, read = marks.count(TYPED), marks.count(Mark.READ)
    return (
        f"{values['code_used']}. Of the {len(marks)} rules under Rules in use, {read} were read in the code, {typed} "
        f"are typed in the workbook, and {len(marks) - read - typed} are second-hand, unconfirmed or assumed."
    )


def torsion(values: Mapping[str, Value], directions: Sequence[str]) -> str:
    def said(side: str) -> str:
        if values[f"torsion_basis_{side}"] == LEFT_OUT:
            return f"Left out in {side.upper()}."
        return f"In {side.upper()}, drift, stroke and force are multiplied by {values[f'torsion_factor_{side}']:.3f}."

    return " ".join(map(said, directions))


def in_words(field: Field, value: Scalar) -> Scalar:
    """The value, unless it only stands in for a ratio to nothing."""
    if value == NO_CAPACITY and not (isinstance(field, Input) or field.unit) and field.digits > 0:
        return "no capacity" if field.name == "ratio" else "unbounded"
    return value
