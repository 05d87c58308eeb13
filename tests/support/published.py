"""A value that a paper prints, beside ours. The validation page and the tests are both made from these."""

from dataclasses import dataclass, field

from dampcalc.schema.tables import look_up
from tests.support.recalculate import design_of


@dataclass(frozen=True)
class Printed:
    """`name` is a defined name, and `storey` counts from 1. Above 1% apart, a `reason` is needed."""

    label: str
    name: str
    value: float
    tolerance: float  # relative
    storey: int | None = None
    reason: str = ""

    def pick(self, value):
        return value[self.storey - 1] if self.storey else value


@dataclass(frozen=True)
class Example:
    """`inputs` go over the template's example or, without `on_example`, over its defaults."""

    title: str
    provenance: str  # which inputs are printed, back-calculated, fitted or assumed
    inputs: dict
    printed: list[Printed]
    on_example: bool = True
    listed: bool = True  # on the validation page, value by value

    def ours(self, template):
        values = design_of(template, self.inputs, self.on_example).values
        return [each.pick(look_up(values, each.name, "")) for each in self.printed]


@dataclass(frozen=True)
class Paper:
    examples: list[Example]
    misprints: list[tuple[str, str]]  # what is printed, and the reading that we use
    remarks: list[str] = field(default_factory=list)  # further paragraphs for the page
