"""In cells: the sentence that lists the inputs that still hold the example's values."""

from dampcalc.schema.fields import Input, Scalar
from dampcalc.schema.template import Template
from dampcalc.templates.examples import BUILDING, CLOSING, LONGEST_TEXT, OPENING, direction_of, example_values, label_of
from workbooks.formulas import count_filled, quoted


def example_note(template: Template, name: str) -> str:
    """Empty unless the workbook started from the example of that name."""
    values = example_values(template, name)
    groups: dict[str, list[str]] = {}
    for key, column in values.items():
        groups.setdefault(label_of(template, key), []).append(_all(*_used(template, key), _same(template, key, column)))
    listed = "&".join(f'IF(OR({",".join(tests)}),{quoted("; " + label)},"")' for label, tests in groups.items())
    building = _all(*(_same(template, key, values[key]) for key in BUILDING))
    sentence = f"{quoted(OPENING)}&MID({listed},3,2000)&{quoted(CLOSING)}"
    nothing_left = quoted(OPENING + CLOSING)
    started = f'IF(example_name="",template_name,example_name)="{name}"'
    note = f'IFERROR(IF({building},"",SUBSTITUTE({sentence},{nothing_left},"")),"")'
    return f'IF(AND(inputs_confirmed<>"yes",{started}),{note},"")'


def _all(*tests: str) -> str:
    return tests[0] if len(tests) == 1 else f"AND({','.join(tests)})"


def _used(template: Template, key: str) -> list[str]:
    field, direction = template.input_slots[key].field, direction_of(template, key)
    tests = ["has_y"] * (direction == "y")
    if isinstance(field, Input) and field.when:
        chooser = template.slots[field.when[0]].key(direction)
        tests.append("OR(" + ",".join(f'{chooser}="{choice}"' for choice in field.when[1]) + ")")
    return tests


def _same(template: Template, key: str, values: list[Scalar]) -> str:
    """A column of numbers is known by its count, its sum and its last value."""
    last = values[-1]
    if not template.input_slots[key].block.rows:
        return (
            f"LEFT({key},{LONGEST_TEXT})={quoted(last[:LONGEST_TEXT])}" if isinstance(last, str) else f"{key}={last!r}"
        )
    if isinstance(last, str):
        texts = [f"INDEX({key},{at})={quoted(str(each))}" for at, each in enumerate(values, 1) if each]
        return _all(f"{count_filled(key)}={len(texts)}", *texts)
    numbers = [each for each in values if isinstance(each, float)]
    return (
        f"AND(COUNT({key})={len(numbers)},ABS(SUM({key})-{sum(numbers):.12G})<1E-6,INDEX({key},{len(values)})={last!r})"
    )
