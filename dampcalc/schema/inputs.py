"""Turn what the user typed into checked inputs, or an error that names the cell, value and remedy."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from dampcalc.cells import Cells, Uncalculated
from dampcalc.errors import InputError
from dampcalc.readers.numbers import parse_number
from dampcalc.schema.fields import Input, Scalar, Slot, Value
from dampcalc.schema.stored import MARK, mark_of

_NOTES = 5
_ERROR_VALUES = ("#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!")


@dataclass(frozen=True)
class Inputs:
    """Checked inputs by defined name, in the sheets' units. A column holds only its used rows."""

    slots: Mapping[str, Slot]
    cells: Mapping[str, Cells]
    values: dict[str, Value] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    _rows: dict[str, list[int]] = field(default_factory=dict)  # where each kept row stood

    @property
    def directions(self) -> tuple[str, ...]:
        return ("x", "y") if self.values["mode_y"] or self.values["storey_stiffness_y"] else ("x",)

    @cached_property
    def verified(self) -> bool:
        """Whether the stored results of time-history belong to these inputs."""
        return bool(self.values[MARK]) and self.values[MARK] == mark_of(self.slots, self.values)

    def applies(self, entry: Input, direction: str) -> bool:
        """Whether the choices made leave a use for this input."""
        if direction and direction not in self.directions:
            return False
        return entry.when is None or self.values[self.slots[entry.when[0]].key(direction)] in entry.when[1]

    def describe(self, name: str, direction: str, row: int | None = None) -> str:
        """The cell and what it holds, such as: Building!C12 (Floor mass, storey 2)."""
        slot = self.slots[name]
        key = slot.key(direction)
        rows = self._rows.get(key, [])
        index = rows[row] if row is not None and row < len(rows) else row or 0
        what = slot.field.label + (f" {direction.upper()}" if slot.directional else "")
        if row is not None and slot.block.rows:
            what += f", {slot.block.index.lower()} {row + 1}"
        return f"{self.cells[key].place(index) or key} ({what})"

    def error(self, name: str, direction: str, problem: str, row: int | None = None) -> InputError:
        return InputError(f"{self.describe(name, direction, row)} {problem}")


def check_inputs(slots: Mapping[str, Slot], cells: Mapping[str, Cells]) -> Inputs:
    inputs = Inputs(slots, cells)
    entries = [
        (slot, slot.field, key, direction)
        for slot in slots.values()
        if isinstance(slot.field, Input)
        for key, direction in slot.defined_names()
    ]
    if lost := [key for _, _, key, _ in entries if key not in cells]:
        raise InputError(
            f"The defined name {lost[0]} has been deleted, or points at deleted cells. Restore it under "
            "Formulas > Name Manager, or start again with: dampcalc new TEMPLATE NEW --from THIS"
        )
    for slot, entry, key, direction in entries:
        rows = inputs._rows[key] = _kept_rows(inputs, slot, entry, direction)
        read = [_read(inputs, entry, direction, cells[key].values[at], row) for row, at in enumerate(rows)]
        inputs.values[key] = read if slot.block.rows else next(iter(read), None)
    for slot, entry, key, direction in entries:
        value = inputs.values[key]
        if isinstance(value, list):
            _complete(inputs, slot, entry, direction, value)
        elif value is None and not entry.optional and inputs.applies(entry, direction):
            raise inputs.error(entry.name, direction, f"is empty. {entry.remedy}")
    if len(inputs.notes) > _NOTES:
        inputs.notes[_NOTES:] = [f"{len(inputs.notes) - _NOTES} more cells hold numbers as text."]
    return inputs


def is_blank(value: object) -> bool:
    return value is None or (isinstance(value, str) and not value.strip())


def entered(cells: Mapping[str, Cells], key: str) -> list[object]:
    """The values under a name that are not blank; none if there is no such name."""
    return [value for value in cells[key].used if not is_blank(value)] if key in cells else []


def _kept_rows(inputs: Inputs, slot: Slot, entry: Input, direction: str) -> list[int]:
    """The rows to read: up to the last entry, less any empty rows that were inserted in the table."""
    cells = inputs.cells[slot.key(direction)]
    values, end = cells.values, len(cells.used)
    while end and is_blank(values[end - 1]):
        end -= 1
    rows, room = list(range(end)), max(slot.block.rows, 1)
    if len(values) > room and slot.block.rows:
        names = entry.length or [each.name for each in slot.block.fields if isinstance(each, Input)]
        sides = [direction] if entry.length else ["x", "y"]
        beside = [inputs.cells[inputs.slots[name].key(side)].values for name in names for side in sides]
        empty = [at for at in rows if all(is_blank(other[at]) for other in beside if at < len(other))]
        rows = sorted(set(rows) - set(empty[: len(values) - room]))
    if len(rows) > room:
        raise inputs.error(entry.name, direction, f"has {len(rows)} values, but there is room for {room}.")
    return rows


def _read(inputs: Inputs, entry: Input, direction: str, value: object, row: int) -> Scalar:
    def refusal(problem: str) -> InputError:
        return inputs.error(entry.name, direction, problem, row)

    if is_blank(value):
        return None
    if isinstance(value, Uncalculated):
        raise refusal("is a formula with no stored value. Open the workbook in a spreadsheet and save it.")
    if value in _ERROR_VALUES:
        raise refusal(f"shows the error {value}. Mend its formula. {entry.remedy}")
    if entry.text:
        return f"{value:.15g}" if isinstance(value, float) else str(value)
    if entry.choices:
        for choice in entry.choices:
            if choice.casefold() == str(value).strip().casefold():
                return choice
        raise refusal(f'is "{value}". {entry.remedy}')
    if isinstance(value, str):
        try:
            number = parse_number(value)
        except InputError as error:
            raise refusal(f'is the text "{value}", not a plain number. {entry.remedy}') from error
        place = inputs.describe(entry.name, direction, row)
        inputs.notes.append(f'{place} is the text "{value}", read as {number:g}. Retype it as a number.')
    elif isinstance(value, int | float) and not isinstance(value, bool) and math.isfinite(value):
        number = float(value)
    else:
        raise refusal(f"is {value}, not a number. {entry.remedy}")
    if not entry.admits(number):
        percent = entry.unit == "%" and entry.admits(number / 100)
        raise refusal(f"is {number:g}{f': did you mean {number:g}%?' if percent else '.'} {entry.remedy}")
    return number


def _complete(inputs: Inputs, slot: Slot, entry: Input, direction: str, column: list[Scalar]) -> None:
    """Hold a column to the length of its table, with no gaps."""
    setters = [inputs.values[inputs.slots[name].key(direction)] for name in entry.length or slot.block.length]
    length = max(len(setter) for setter in setters if isinstance(setter, list))
    needed = not entry.optional and not entry.sparse and inputs.applies(entry, direction)
    if not length and entry.name == "storey_label":  # the heights are what is missing, and are asked for next
        return
    for row in range(length, len(column)):
        if column[row] is not None:
            problem = f"is {column[row]}, but the table ends at {slot.block.index.lower()} {length}. Clear it."
            raise inputs.error(entry.name, direction, problem, row)
    if entry.sparse or not (column or needed or (length and entry.length)):
        return
    for row in range(max(length, 2 if entry.rising else 1)):
        if row >= len(column) or column[row] is None:
            raise inputs.error(entry.name, direction, f"is empty. {entry.remedy}", row)
    if entry.rising:
        numbers = [float(value or 0) for value in column]
        for row, number in enumerate(numbers):
            if number <= numbers[row - 1] if row else number != 0:
                raise inputs.error(entry.name, direction, f"is {number:g}. {entry.remedy}", row)
