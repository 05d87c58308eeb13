"""Time-history's results, and the copies of the inputs that results belong to, written into the open workbook."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from dampcalc.books.folds import LISTS
from dampcalc.books.keeping import FILL_COLUMN, KEPT_SHEET, copied, fill_rows, kept_rows
from dampcalc.books.source import Source
from dampcalc.cells import Cells
from dampcalc.schema.inputs import entered
from dampcalc.schema.stored import MARK, is_stored
from dampcalc.schema.template import Design
from dampcalc.templates.shared.frame_fill import MARKS

from .open_book import as_copied, range_of, read_cells, write_inputs

_OLDER = "The results are not stored: the workbook is of an older format. Renew it with New from this building."
_UNFILLED = "The results are not stored: the cells lack what the members give. Press Fill from frame, then run again."


def obstacle(source: Source, design: Design) -> str:
    """Why the results of this design cannot be stored; empty if they can."""
    return _OLDER if not source.cells[MARK].sheet else _UNFILLED if design.implied else ""


def store(book: Any, source: Source, held: Design, sizes: Mapping[str, Cells] | None = None) -> None:
    """`held` is the workbook's design with its verification, and with `sizes` that the user has yet to adopt."""
    template = source.template
    results = template.cells({key: value for key, value in held.inputs.values.items() if is_stored(key)})
    _keep(book, 0, copied(kept_rows(template), {**source.cells, **(sizes or {}), **results}))
    write_inputs(book, source, results)
    with suppress(Exception):  # each platform has its own kinds. The sheet then says that rows are hidden
        _show_rows(book, results)
    book.app.calculate()


def keep_frame(book: Any, source: Source, changes: Mapping[str, Cells]) -> None:
    """Once the members have filled the workbook, with these changes."""
    if source.cells[MARKS].sheet:
        _keep(book, FILL_COLUMN, copied(fill_rows(source.template), {**source.cells, **changes}))
        book.app.calculate()


def _keep(book: Any, column: int, values: list[object]) -> None:
    area = book.sheets[KEPT_SHEET].range((1, column + 1), (len(values), column + 1))
    area.value = [[as_copied(each)] for each in values]


def _show_rows(book: Any, results: Mapping[str, Cells]) -> None:
    lists = read_cells(book, {name for name, _ in LISTS.values()}.__contains__)
    for key, (name, height) in LISTS.items():
        rows, used = lists[name], len(entered(results, key))
        range_of(book, rows).row_height = 0  # which hides them
        if used:
            range_of(book, replace(rows, values=rows.values[:used])).row_height = height
