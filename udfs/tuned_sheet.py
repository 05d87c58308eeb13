"""Tuned sizes kept on a sheet of the workbook, from where they are adopted and taken back."""

import hashlib
from collections.abc import Container, Mapping
from typing import Any

from dampcalc.books.source import Source
from dampcalc.cells import Cells, column_letters
from dampcalc.errors import InputError
from dampcalc.limits import MAX_STOREYS
from dampcalc.report.styles import PALE
from dampcalc.schema.fields import Scalar
from dampcalc.schema.inputs import entered
from dampcalc.schema.stored import is_stored

from .host import Host
from .open_book import (
    OLDER_FORMAT,
    add_dated_sheet,
    as_typed,
    range_of,
    read_cells,
    read_source,
    write_inputs,
    write_rows,
)

_TUNED, _BEFORE, _BASIS = "work_tuned_", "work_before_", "work_tuning_basis"
_FIRST_ROW = 5
_REPLACE = (
    "This replaces the present chosen sizes for good: Restore sizes gives back only those from before the first "
    "adoption. Go on?"
)


def keep_tuned(book: Any, source: Source, tuned: Mapping[str, list[Scalar]]) -> None:
    sheet = add_dated_sheet(book, "Tuned")
    note = "Adopt tuned sizes copies these into the chosen sizes. Restore sizes puts back what was there."
    write_rows(
        sheet, 1, 1, [[note], ["Mark of the inputs that they were tuned for:", None, _fingerprint(source, tuned)]]
    )
    _name(book, _BASIS, sheet, 2, 3, 1)
    for name in [each for each in book.names if each.name.startswith(_TUNED)]:
        name.delete()
    write_rows(sheet, _FIRST_ROW - 1, 1, [["Storey"], *([number] for number in range(1, MAX_STOREYS + 1))])
    for column, (key, values) in enumerate(tuned.items(), 2):
        _keep_column(book, _TUNED + key, sheet, column, key, values)


def adopt(host: Host) -> None:
    book, source = host.book, read_source(host.book)
    kept = read_cells(book, lambda name: name.startswith((_TUNED, _BEFORE, _BASIS)))
    tuned = _with_prefix(kept, _TUNED)
    if not tuned or _BASIS not in kept:
        raise InputError("There are no tuned sizes in this workbook. Press Tune first.")
    changed = kept[_BASIS].values[0] != _fingerprint(source, tuned)
    if changed and not host.confirm("The inputs have changed since these sizes were tuned. Adopt them anyway?"):
        return
    lacking = [key for key in tuned if key in source.cells and not source.cells[key].sheet]
    tuned = {key: cells for key, cells in tuned.items() if key not in lacking}
    if _edited(source, tuned, _with_prefix(kept, _BEFORE)) and not host.confirm(_REPLACE):
        return
    sheet = book.sheets[kept[_BASIS].sheet]
    for column, key in enumerate(tuned, len(tuned) + 3):
        if _BEFORE + key not in kept and key in source.cells:  # a second adoption must not lose the user's own
            _keep_column(book, _BEFORE + key, sheet, column, f"{key}, before", _entries(book, source.cells[key]))
    write_inputs(book, source, tuned)
    older = f"\n\nThe forces and strokes to order for were not adopted. {OLDER_FORMAT}" * bool(lacking)
    verified = read_source(book).design().stored
    after = "Time-history holds their results." if verified else "The simplified checks may fail on them: press Verify."
    host.tell(f"The tuned sizes are now the chosen sizes. {after}{older}")


def _edited(source: Source, tuned: Mapping[str, Cells], before: Mapping[str, Cells]) -> bool:
    """Whether adopting again would lose sizes of which there is no copy."""
    return any(
        entered(source.cells, key) not in ([], entered(tuned, key), entered(before, key))
        for key in tuned.keys() & before.keys()
    )


def restore(host: Host) -> None:
    book, source = host.book, read_source(host.book)
    before = _with_prefix(read_cells(book, lambda name: name.startswith(_BEFORE)), _BEFORE)
    if not before:
        raise InputError("No tuned sizes have been adopted, or their sheet is gone. Clear the chosen sizes by hand.")
    if not host.confirm("Replace the chosen sizes with those from before the tuned ones were adopted?"):
        return
    write_inputs(book, source, before)
    for key, cells in before.items():
        target = range_of(book, source.cells[key])
        for row, entry in enumerate(cells.values, 1):
            if isinstance(entry, str) and entry.startswith("="):
                target(row, 1).value = entry  # a formula again; in a cell formatted as text, text again
        book.names[_BEFORE + key].delete()
    book.app.calculate()
    host.tell("The sizes are as they were.")


def _entries(book: Any, cells: Cells) -> list[Any]:
    """Each cell's formula if it has one, and otherwise its value."""
    held = range_of(book, cells).formula
    formulas = [held] if isinstance(held, str) else [row[0] for row in held]
    return [text if text.startswith("=") else value for text, value in zip(formulas, cells.values, strict=True)]


def _keep_column(book: Any, name: str, sheet: Any, column: int, heading: str, values: list[Any]) -> None:
    header = write_rows(sheet, _FIRST_ROW - 1, column, [[heading]])
    header.font.bold, header.color, header.column_width = True, PALE, 26
    rows = max(len(values), MAX_STOREYS)
    sheet.range((_FIRST_ROW, column)).value = [[as_typed(value)] for value in [*values, *[None] * rows][:rows]]
    _name(book, name, sheet, _FIRST_ROW, column, rows)


def _name(book: Any, name: str, sheet: Any, row: int, column: int, rows: int) -> None:
    letters = column_letters(column)
    book.names.add(name, f"='{sheet.name}'!${letters}${row}:${letters}${row + rows - 1}")


def _with_prefix(cells: Mapping[str, Cells], prefix: str) -> dict[str, Cells]:
    return {name.removeprefix(prefix): each for name, each in cells.items() if name.startswith(prefix)}


def _fingerprint(source: Source, chosen: Container[str]) -> str:
    """Of every input but the chosen sizes and the stored results."""
    keys = (key for key in source.template.input_slots if key in source.cells and not is_stored(key))
    inputs = [source.cells[key].values for key in keys if key not in chosen]
    return "#" + hashlib.sha256(repr(inputs).encode()).hexdigest()[:16]
