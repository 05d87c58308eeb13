"""One plan direction of a design: inputs in and results out, both in kN, m, t and s."""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from dampcalc.descriptions.given import Pushover, YieldPoint
from dampcalc.errors import InputError
from dampcalc.schedules.schedule import Schedule
from dampcalc.schema.fields import Field, Scalar, Value
from dampcalc.schema.inputs import Inputs
from dampcalc.schema.requirements import Requirement
from dampcalc.units import Array


def sheet_value(declared: Field, value: Any) -> Value:
    """A number, text or sequence in the field's unit. None and NaN leave a cell blank."""
    if isinstance(value, np.ndarray) and value.dtype == float and np.isfinite(value).all():
        return list((value / declared.unit_size).tolist())
    if isinstance(value, np.ndarray | list | tuple):
        return [_sheet_scalar(item, declared.unit_size) for item in value]
    return _sheet_scalar(value, declared.unit_size)


def _sheet_scalar(value: Any, unit_size: float) -> Scalar:
    if value is None or isinstance(value, str):
        return value
    if math.isinf(value):
        raise OverflowError("a result is infinite")
    return None if math.isnan(value) else float(value) / unit_size


@dataclass(frozen=True)
class Case:
    """Names are given without `_x` or `_y`."""

    inputs: Inputs
    direction: str
    results: dict[str, Value] = field(default_factory=dict)  # by defined name, in the sheets' units
    warnings: set[str] = field(default_factory=set)

    def number(self, name: str) -> float:
        number = self.optional(name)
        if number is None:
            raise self.error(name, "is empty, but this design needs it. Enter a number.")
        return number

    def optional(self, name: str) -> float | None:
        value = self.value(name)
        return value * self.inputs.slots[name].field.unit_size if isinstance(value, float) else None

    def text(self, name: str) -> str:
        return str(self.value(name) or "")

    def chosen(self, name: str, choice: str = "yes") -> bool:
        return self.value(name) == choice

    def column(self, name: str) -> Array:
        """Up to its last entry, with NaN for a blank; empty if nothing is entered."""
        return np.array(self.entries(name), dtype=float) * self.inputs.slots[name].field.unit_size

    def filled(self, name: str, otherwise: Array) -> Array:
        """A sparse column, with `otherwise` wherever it is blank."""
        given = self.column(name)
        given = np.append(given, np.full(len(otherwise) - len(given), np.nan))
        return np.where(np.isnan(given), otherwise, given)

    def entries(self, name: str) -> list[Scalar]:
        """A column as the sheet shows it."""
        value = self.value(name)
        return value if isinstance(value, list) else []

    def applies(self, requirement: Requirement) -> bool:
        return all((self.value(each.name) == each.value) == each.same for each in requirement.when)

    def put(self, **results: Any) -> None:
        """Record results. The accessors above read them back."""
        for name, value in results.items():
            slot = self.inputs.slots[name]
            self.results[slot.key(self.direction)] = sheet_value(slot.field, value)

    def warn(self, **conditions: object) -> None:
        """Raise each of the template's warnings whose condition holds."""
        self.warnings.update(name for name, holds in conditions.items() if holds)

    def worded(self, text: str) -> str:
        """With each {name} replaced by its value."""

        def shown(found: re.Match[str]) -> str:
            value = self.value(found[1])
            return f"{value:g}" if isinstance(value, float) else str(value)

        return re.sub(r"\{(\w+)\}", shown, text)

    def error(self, name: str, problem: str, row: int | None = None) -> InputError:
        """An error that starts with the input's cell; `problem` goes on with its value and the remedy."""
        return self.inputs.error(name, self.direction, problem, row)

    def value(self, name: str) -> Value:
        """An input or result as the sheet shows it."""
        key = self.inputs.slots[name].key(self.direction)
        return self.results[key] if key in self.results else self.inputs.values.get(key)


@dataclass(frozen=True, eq=False)
class Sizing:
    """How tuning varies a design, and how the sizes that it finds are shown and entered.

    `select` gives the input columns, named without `_x` or `_y` and in the sheets' units, that
    put such sizes on the schedule.
    """

    label: str
    unit: str
    select: Callable[[Array], Mapping[str, list[Scalar]]]
    asked: Array  # by the method
    typical: float  # a size of the right order, even if the method asks for no dampers
    step: float = 0.0  # sizes are multiples of this
    ladder: tuple[float, ...] = ()  # or the only sizes that can be had, rising
    remark: str = ""  # what must stand beside a size
    priced_by_size: bool = False  # a price is that of one unit of the size, and not of a device


@dataclass(frozen=True, eq=False)
class Outcome:
    """What a method hands on to time-history, beside the limits that its requirements name."""

    schedule: Schedule
    sizing: Sizing
    target_drift: float  # the drift limit or, if there is none, what the method predicts
    capacity: Pushover | YieldPoint | None = None
    yield_drift: Array | None = None  # of each storey, in m, if the method limits the frame's ductility
