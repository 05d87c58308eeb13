"""A design and its study again in kip, in and ksi, for showing. Nothing is calculated from them."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from dampcalc.schema.checks import Check
from dampcalc.schema.fields import Block, Chart, Field, Input, Scalar, Sheet, Value, index_fields
from dampcalc.schema.findings import Findings
from dampcalc.schema.tables import look_up
from dampcalc.schema.template import Design
from dampcalc.templates.shared.code import US
from dampcalc.units import unit_size

_KIP, _INCH = unit_size("kip"), unit_size("in")
_DIGITS = 6  # of a typed value

_COUNTERPARTS = {
    **{"kN": "kip", "m": "in", "mm": "in", "mm²": "in²", "1/m": "1/in", "m/s": "in/s", "mm/s": "in/s", "m/s²": "in/s²"},
    **{"kg": "lb", "kN/mm": "kip/in", "kN·s/m": "kip·s/in", "kN·m/rad": "kip·in/rad", "kN·m²": "kip·in²"},
    **{"kJ": "kip·in", "kN·m": "kip·in", "kN·mm": "kip·in", "MPa": "ksi", "GPa": "ksi"},
}
# Each unit's counterpart, and how many of the unit make one of that. A mass is shown as its weight.
_UNITS = {unit: (other, unit_size(other) / unit_size(unit)) for unit, other in _COUNTERPARTS.items()}
_UNITS["t"] = "kip", 1000 * unit_size("lb")
_NONLINEAR = {f"kN·(s/m)^{power}": f"kip·(s/in)^{power}" for power in "αγ"}  # their size depends on the exponent
_AXIS_UNIT = re.compile(r"(?<=\()[^()]+(?=\)$)")


def in_report_units(design: Design, study: Findings | None = None) -> tuple[Design, Findings | None]:
    """As `report_units` asks."""
    if design.values["report_units"] != US:
        return design, study
    template = design.template
    shown = replace(
        template,
        sheets=_sheets(template.sheets),
        later_sheets=_sheets(template.later_sheets),
        totals=_block(template.totals),
    )
    values = _values(design.values, (*template.sheets, Sheet("", (template.totals,)), *template.later_sheets), design)
    held = design.stored
    held = held and replace(held, own_checks=_checks(held.own_checks, design), checks=_checks(held.checks, design))
    converted = replace(design, template=shown, values=values, checks=_checks(design.checks, design), stored=held)
    if study is None:
        return converted, None
    return converted, replace(
        study,
        sheets=_sheets(study.sheets),
        values=_values(study.values, study.sheets, design),
        checks=_checks(study.checks, design),
        own_checks=study.own_checks and _checks(study.own_checks, design),
    )


def _unit(unit: str) -> str:
    return _UNITS[unit][0] if unit in _UNITS else _NONLINEAR.get(unit, unit)


def _field(field: Field) -> Field:
    """With about as many significant digits."""
    size = _UNITS[field.unit][1] if field.unit in _UNITS else _KIP if field.unit in _NONLINEAR else 1.0
    digits = field.digits if field.digits < 0 else max(field.digits + round(math.log10(size)), 0)
    return replace(field, unit=_unit(field.unit), digits=digits)


def _block(block: Block) -> Block:
    return replace(block, fields=tuple(map(_field, block.fields)))


def _chart(chart: Chart) -> Chart:
    def label(text: str) -> str:
        return _AXIS_UNIT.sub(lambda found: _unit(found[0]), _unit(text))

    return replace(chart, title=label(chart.title), x_label=label(chart.x_label), y_label=label(chart.y_label))


def _sheets(sheets: Sequence[Sheet]) -> tuple[Sheet, ...]:
    return tuple(
        replace(
            each,
            blocks=tuple(map(_block, each.blocks)),
            plots=tuple(map(_block, each.plots)),
            charts=tuple(map(_chart, each.charts)),
        )
        for each in sheets
    )


def _convert(value: Value, field: Field, direction: str, design: Design) -> Value:
    """A coefficient takes the exponent that is named like it, or else the design's only one."""
    items = value if isinstance(value, list) else [value]
    if field.unit in _NONLINEAR:
        own = look_up(design.values, field.name.replace("coefficient", "exponent"), direction)
        exponent = own if "coefficient" in field.name and own is not None else design.values.get("velocity_exponent")
        exponents = exponent if isinstance(exponent, list) else [exponent] * len(items)
        sizes = [_KIP / _INCH ** float(each or 0) for each in exponents]
    elif field.unit in _UNITS:
        sizes = [_UNITS[field.unit][1]] * len(items)
    else:
        return value
    converted = [_scaled(item, size, field) for item, size in zip(items, sizes, strict=True)]
    return converted if isinstance(value, list) else converted[0]


def _scaled(value: Scalar, size: float, field: Field) -> Scalar:
    if not isinstance(value, float):
        return value
    return float(f"{value / size:.{_DIGITS}g}") if isinstance(field, Input) else value / size


def _values(values: Mapping[str, Value], sheets: Sequence[Sheet], design: Design) -> dict[str, Value]:
    slots = index_fields(sheets).values()
    named = ((key, slot.field, direction) for slot in slots for key, direction in slot.defined_names())
    return {
        **values,
        **{key: _convert(values[key], field, side, design) for key, field, side in named if key in values},
    }


def _checks(checks: Sequence[Check], design: Design) -> tuple[Check, ...]:
    def number(value: float | None, check: Check) -> float | None:
        converted = _convert(value, check.shown_as, check.direction, design)
        return converted if isinstance(converted, float) else None

    return tuple(
        replace(each, demand=number(each.demand, each), limit=number(each.limit, each), shown_as=_field(each.shown_as))
        for each in checks
    )
