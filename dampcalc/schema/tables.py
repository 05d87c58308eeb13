"""The values that a declared block shows, for the report and the terminal alike."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import zip_longest

from dampcalc.schema.fields import Block, Field, Scalar, Value


def in_direction(field: Field, direction: str) -> Field:
    """A column's heading where X and Y stand side by side."""
    return replace(field, label=f"{field.label} {direction.upper()}") if direction else field


def side_by_side(block: Block, directions: Sequence[str]) -> list[tuple[Field, str]]:
    """The columns of a table on a sheet for both directions: the common ones, then X, then Y."""
    common = [(field, "") for field in block.fields if not field.directional]
    return common + [(field, side) for side in directions for field in block.fields if field.directional]


def look_up(values: Mapping[str, Value], name: str, direction: str) -> Value:
    """A value for a direction, or the one that both share."""
    return values.get(f"{name}_{direction}", values.get(name))


def single_values(
    block: Block, values: Mapping[str, Value], directions: Sequence[str]
) -> list[tuple[Field, list[Scalar]]]:
    """Each field that has a value: one value, or one for each direction."""
    rows = []
    for field in block.fields:
        found = [look_up(values, field.name, side) for side in directions[: 2 if field.directional else 1]]
        shown = [None if isinstance(value, list) else value for value in found]
        if any(value is not None for value in shown):
            rows.append((field, shown))
    return rows


def table_values(
    block: Block, values: Mapping[str, Value], directions: Sequence[str]
) -> tuple[list[Field], list[list[Scalar]]]:
    """The headings and numbered rows of a table, without its empty columns."""
    fields, columns = [Field("", block.index, digits=0)], []
    for field, side in side_by_side(block, directions):
        column = look_up(values, field.name, side or directions[0])
        if isinstance(column, list) and any(value is not None for value in column):
            fields.append(in_direction(field, side))
            columns.append(column)
    return fields, [[number, *row] for number, row in enumerate(zip_longest(*columns), 1)]
