"""The inputs that still hold the example's values, once the building is another."""

from collections.abc import Mapping

from dampcalc.schema.fields import Input, Scalar
from dampcalc.schema.template import Design, Template
from dampcalc.templates import RETROFIT, template_named

BUILDING = "storey_height", "storey_mass"  # the building is the example's while these are
_GROUPS = {"pushover": "Pushover curve", "member": "Members", "second": "Second limit state"}
LONGEST_TEXT = 200  # of a text, only this much is compared: a formula holds none above 255 characters
OPENING = "These inputs still hold the example's values: "
CLOSING = ". Change them, or confirm them on the About sheet."


def example_of(name: str) -> tuple[Template, Mapping[str, object]]:
    if name != RETROFIT:
        return template_named(name), template_named(name).example
    from dampcalc.templates.hysteretic.retrofit import INPUTS

    return template_named("hysteretic-braces"), INPUTS


def example_values(template: Template, name: str) -> dict[str, list[Scalar]]:
    """What that example can leave in a workbook of this template, by defined name, less the defaults."""
    (home, example), defaults = example_of(name), template.blank_cells()
    given = home.cells(example)
    return {
        key: [each if each is None or isinstance(each, str) else float(str(each)) for each in cells.values]
        for key, cells in (given if home is template else template.portable_cells(given)).items()
        if cells.values != defaults[key].values
    }


def label_of(template: Template, key: str) -> str:
    """The same for both directions, and for all the columns of a curve or of the members."""
    field = template.input_slots[key].field
    return _GROUPS.get(field.name.partition("_")[0], field.label)


def direction_of(template: Template, key: str) -> str:
    return key[-1] if template.input_slots[key].directional else ""


def _start(values: list[Scalar]) -> list[Scalar]:
    return [each[:LONGEST_TEXT] if isinstance(each, str) else each for each in values]


def example_notes(design: Design) -> tuple[str, ...]:
    template, inputs = design.template, design.inputs
    if inputs.values["inputs_confirmed"] == "yes":
        return ()
    name = str(inputs.values["example_name"] or template.name)
    held = {key: value if isinstance(value, list) else [value] for key, value in inputs.values.items()}
    same = [key for key, values in example_values(template, name).items() if _start(held[key]) == _start(values)]
    if all(key in same for key in BUILDING):
        return ()
    used = (
        key
        for key in same
        if isinstance(field := template.input_slots[key].field, Input)
        and inputs.applies(field, direction_of(template, key))
    )
    labels = dict.fromkeys(label_of(template, key) for key in used)
    return (OPENING + "; ".join(labels) + CLOSING,) * bool(labels)
