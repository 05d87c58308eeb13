"""Collects a study's results in the units of the sheets that show them."""

from collections.abc import Sequence
from typing import Any

from dampcalc.limits import MAX_STOREYS
from dampcalc.schema.case import sheet_value
from dampcalc.schema.fields import Block, Field, Sheet, Value, index_fields


class Values(dict[str, Value]):
    def __init__(self, sheets: Sequence[Sheet]) -> None:
        self._slots = index_fields(sheets)

    def put(self, direction: str = "", **results: Any) -> None:
        """Results in kN, m, t and s, by field name."""
        for name, value in results.items():
            slot = self._slots[name]
            self[slot.key(direction)] = sheet_value(slot.field, value)


def table(title: str, *fields: Field, index: str = "Storey", note: str = "") -> Block:
    """A report shows as many rows as there are values."""
    return Block(title, fields, note=note, rows=MAX_STOREYS, index=index)
