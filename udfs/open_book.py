"""The workbook that is open in Excel: its unsaved values in, and inputs and new sheets out."""

from collections.abc import Callable, Mapping, Sequence
from datetime import date
from itertools import count
from pathlib import Path
from typing import Any

from dampcalc.books.fill import fit_column
from dampcalc.books.source import Source, is_public, source_from
from dampcalc.cells import Cells
from dampcalc.errors import InputError
from dampcalc.readers.files.names import Content, bounds, by_name, columns_by_sheet
from dampcalc.schema.inputs import is_blank

from .blocks import on_mac, read_block, shown_text

_VISIBLE = -1  # COM's xlSheetVisible
OLDER_FORMAT = "This workbook is of an older format, and has no cells for them. Renew it with New from this building."


def read_cells(book: Any, wanted: Callable[[str], bool]) -> dict[str, Cells]:
    """One read for each sheet, because every call to Excel costs milliseconds."""
    sheets = columns_by_sheet(_definitions(book, wanted), [sheet.name for sheet in book.sheets], wanted)
    contents: dict[str, Content] = {}
    for title, columns in sheets.items():
        top, bottom, left, right = bounds(columns.values())
        rows = read_block(book.sheets[title].range((top, left), (bottom, right)))
        contents[title] = {
            (row, column): value for row, values in enumerate(rows, top) for column, value in enumerate(values, left)
        }
    return by_name(sheets, contents)


def _definitions(book: Any, wanted: Callable[[str], bool]) -> list[tuple[str, str]]:
    """A Mac is asked for all at once, as each Apple event is slow. It may then give one name twice, wrongly."""
    if on_mac(book):
        names, areas = book.api.named_items.name.get(), book.api.named_items.references.get()
        if isinstance(names, list) and isinstance(areas, list) and len(set(names)) == len(names) == len(areas):
            return [(name, str(area)) for name, area in zip(names, areas, strict=True) if wanted(name.lower())]
    return [(name, each.refers_to) for each in book.names if wanted((name := each.name).lower())]


def read_source(book: Any) -> Source:
    book.app.calculate()  # under manual calculation, a formula in an input cell may be behind
    return source_from(_path_of(book), read_cells(book, is_public))


def _path_of(book: Any) -> Path:
    """The name alone if the workbook has no folder on this computer: it is unsaved, or only in the cloud."""
    try:
        return Path(book.fullname)
    except Exception:  # xlwings' search for the synced copy fails in several ways
        return Path(book.name)


def folder_of(source: Source) -> Path | None:
    return source.path.parent if source.path.is_absolute() else None


def range_of(book: Any, cells: Cells) -> Any:
    last = cells.row + len(cells.values) - 1
    return book.sheets[cells.sheet].range((cells.row, cells.column), (last, cells.column))


def as_typed(value: object) -> object:
    return None if is_blank(value) else as_copied(value)


def as_copied(value: object) -> object:
    """Spaces and all. Excel would parse text as a formula, number or date; after an apostrophe it stays text."""
    return (f"'{value}" if value else None) if isinstance(value, str) else value


def write_inputs(book: Any, source: Source, changes: Mapping[str, Cells]) -> None:
    """Nothing is written unless all of it fits."""
    if lost := [key for key in changes if key not in source.cells]:
        raise InputError(f"The defined name {lost[0]} has been deleted. Restore it under Formulas > Name Manager.")
    if lacking := [key for key in changes if not source.cells[key].sheet]:
        raise InputError(f"This would set {', '.join(lacking)}. {OLDER_FORMAT}")
    columns = {key: fit_column(key, cells, len(source.cells[key].values)) for key, cells in changes.items()}
    for key, values in columns.items():
        range_of(book, source.cells[key]).value = [[as_typed(value)] for value in values]
    book.app.calculate()  # or, under manual calculation, the old verdict would stay on the screen


def write_rows(sheet: Any, row: int, column: int, rows: Sequence[Sequence[object]]) -> Any:
    """Gives the range written."""
    width = max(map(len, rows))
    written = sheet.range((row, column), (row + len(rows) - 1, column + width - 1))
    written.value = [[*map(as_copied, each), *[None] * (width - len(each))] for each in rows]
    return written


def format_writer(spare: Any) -> Callable[[Any, str], None]:
    """Gives `set_format(cells, code)` for English codes. `spare` is an empty cell that will hold text, or nothing.

    Where the comma is decimal, some Excels take a code in the local notation and some do not, so one is tried.
    """
    spare.value, spare.number_format = 1.5, "0.00"
    english = shown_text(spare).strip() in ("1.50", "1,50")
    spare.value = None

    def set_format(cells: Any, code: str) -> None:
        if code != "General":  # which new cells have, under a name that depends on the language
            cells.number_format = code if english else code.replace("#,##", "").replace(".", ",")

    return set_format


def add_dated_sheet(book: Any, title: str) -> Any:
    """A new last tab, under a name that no sheet has, so that none of the user's cells is ever replaced."""
    taken, dated = {sheet.name.lower() for sheet in book.sheets}, f"{title} {date.today():%Y-%m-%d}"
    names = (f"{dated} ({number})" if number > 1 else dated for number in count(1))
    last = next(sheet for sheet in reversed([*book.sheets]) if sheet.visible in (True, _VISIBLE))
    try:
        return book.sheets.add(next(name for name in names if name.lower() not in taken), after=last)
    except Exception as error:  # each platform has its own kind
        raise InputError("A sheet cannot be added. Turn off Review > Protect Workbook, and try again.") from error
