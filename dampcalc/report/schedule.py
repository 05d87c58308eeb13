"""The damper schedule, by storey or by runs of storeys."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from dampcalc.report.flow import Piece
from dampcalc.report.styles import Book
from dampcalc.report.tables import block, table
from dampcalc.report.wording import SCHEDULE_KEYS
from dampcalc.schema.fields import Block, Scalar
from dampcalc.schema.template import Design, Template

_BY_RUNS = "Storeys that follow each other with the same devices share a row, which gives the largest of their values."
_KEY = "For one device; strokes are each way. Order a mark for its largest values. To order includes those for tests."
_OF_EVERY_DEVICE = "ordered_", "device_"  # how the names start, among the totals


def by_storey(book: Book, design: Design, title: str) -> list[Piece]:
    return _table(book, design, title, design.schedule())


def by_runs(book: Book, design: Design, title: str) -> list[Piece]:
    return _table(book, design, title, runs(design), _BY_RUNS)


def common_to_all(book: Book, design: Design) -> list[Piece]:
    """What stands among the totals but specifies the devices, such as the plate's size or the velocity exponent."""
    fields = tuple(field for field in design.template.totals.fields if field.name.startswith(_OF_EVERY_DEVICE))
    return block(book, Block("Every device", fields), design.values, design.inputs.directions, "")


def runs(design: Design) -> list[list[Scalar]]:
    """The schedule with one row for neighbouring storeys that are alike in count and in every word."""
    count = len(SCHEDULE_KEYS) + design.template.schedule.index("device_count")

    def kind(row: Sequence[Scalar]) -> tuple[Scalar, ...]:
        return row[0], row[count], *(cell for cell in row[len(SCHEDULE_KEYS) :] if isinstance(cell, str))

    rows: list[list[Scalar]] = []
    for _, alike in groupby(design.schedule(), kind):
        directions, storeys, *columns = zip(*alike, strict=True)
        first, last = storey_name(storeys[0]), storey_name(storeys[-1])
        rows.append([directions[0], f"{first} to {last}" if len(storeys) > 1 else first, *map(_largest, columns)])
    return rows


def ordered_stroke(template: Template) -> str:
    """The schedule's column of the stroke to order for: a brace's is that of its test's ramp."""
    return next(name for name in ("rated_ramp", "rated_stroke", "stroke_capacity") if name in template.schedule)


def storey_name(name: Scalar) -> str:
    return f"{name:g}" if isinstance(name, float) else str(name)


def _table(book: Book, design: Design, title: str, rows: Sequence[Sequence[Scalar]], note: str = "") -> list[Piece]:
    """The direction stands over its rows, which leaves a column for long names."""
    template = design.template
    fields = [*SCHEDULE_KEYS[1:], *(replace(template.slots[name].field, source="") for name in template.schedule)]
    count = len(SCHEDULE_KEYS) + template.schedule.index("device_count")
    cells = [row[1:] if row[count] else [row[1], *map(_unless_zero, row[2:])] for row in rows]
    return table(book, title, fields, cells, f"{_KEY} {note}".strip(), [f"Direction {row[0]}" for row in rows])


def _unless_zero(cell: Scalar) -> Scalar:
    """A storey with no devices has no force or stroke to order for."""
    return cell or None


def _largest(cells: Sequence[Scalar]) -> Scalar:
    return max((cell for cell in cells if isinstance(cell, float)), default=cells[0])
