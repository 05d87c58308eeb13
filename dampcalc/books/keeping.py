"""Hidden copies of inputs, with which the cells compare the live ones.

The first column has those that stored time-history belongs to. The second has the frame that last filled the workbook.
"""

from collections.abc import Mapping
from itertools import accumulate

from dampcalc.cells import Cells
from dampcalc.schema.stored import watched
from dampcalc.schema.template import Template
from dampcalc.templates.shared.frame_fill import SOURCES

KEPT, KEPT_SHEET = "work_kept", "Kept inputs"
FILL_COLUMN = 1  # from 0

Rows = dict[str, tuple[int, int]]  # each input's first row in a copy, from 0, and its number of rows


def kept_rows(template: Template) -> Rows:
    return _stacked(watched(template.slots))


def fill_rows(template: Template) -> Rows:
    return _stacked(watched({name: template.slots[name] for name in SOURCES}))


def copied(rows: Rows, cells: Mapping[str, Cells]) -> list[object]:
    column: list[object] = []
    for key, (_, count) in rows.items():
        column += (*cells[key].values, *[None] * count)[:count]
    return column


def _stacked(counts: Mapping[str, int]) -> Rows:
    return dict(zip(counts, zip(accumulate(counts.values(), initial=0), counts.values(), strict=False), strict=True))
