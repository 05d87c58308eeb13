"""Parts of a tab that many jobs leave unused, and the live notes that say when a print or the view lacks one."""

from collections.abc import Sequence

from dampcalc.books.folds import UNPRINTED, Y_ROWS
from dampcalc.report.page import COLUMNS, Page
from dampcalc.report.styles import BAD, FAINT, GREY
from dampcalc.schema.fields import Block, Input
from workbooks.canvas import Canvas, shade
from workbooks.formulas import Place, count_filled
from workbooks.tabs import Role

NOTE_ROW = 14  # points

_PRINT_ALL = "To print them, choose Ignore Print Area under File > Print."
_BESIDE_TITLE = 2  # the column
_NO_Y = "Y is not designed: Building gives it no mode or stiffness."
_Y_HIDDEN = "Y's rows are in use, but hidden. Select the whole sheet, then Format > Hide & Unhide > Unhide Rows."


def note_y(canvas: Canvas, page: Page, parts: Sequence[Place]) -> None:
    """Beside the tab's title. A written workbook with X alone hides `parts`, which each hold text in column A."""
    for part in parts:
        canvas.name_next(Y_ROWS, part)
        if canvas.roles[page.name] is not Role.INPUT:  # whose cells turn grey one by one
            shade(page, part, "NOT(has_y)", {"font_color": FAINT}, page.columns)
    hidden = "OR(" + ",".join(f"SUBTOTAL(103,{_cells(part, part)})=0" for part in parts) + ")"
    in_use = f'IF({hidden},"{_Y_HIDDEN}","")'
    unused = f'"{_NO_Y}"&IF({hidden}," Its rows are hidden.","")'
    place = Place(page.name, 0, _BESIDE_TITLE)
    _note(canvas, page, place, COLUMNS - 1 - _BESIDE_TITLE, f"IF(has_y,{in_use},{unused})", _Y_HIDDEN)


def note_unprinted(canvas: Canvas, page: Page, title: str, table: Block, rows: Place) -> None:
    """In the first of `rows`, which ends the print area. A written workbook that uses the table prints them all."""
    canvas.name_next(UNPRINTED, rows)
    typed = [canvas.names.places[field.name] for field in table.fields if isinstance(field, Input)]
    in_use = f"{title}: the entries below are outside the print area. {_PRINT_ALL}"
    unused = f"{title}: the table below is empty, and is not printed."
    formula = f'IF({count_filled(_cells(typed[0], typed[-1]))}>0,"{in_use}","{unused}")'
    _note(canvas, page, Place(page.name, rows.row, 0), COLUMNS, formula, in_use)


def _cells(first: Place, last: Place) -> str:
    return f"{first.cell()}:{last.cell(last.rows - 1)}"


def _note(canvas: Canvas, page: Page, place: Place, span: int, formula: str, alarm: str) -> None:
    """It is red while it reads `alarm`."""
    current, page.row = page.row, place.row
    canvas.formula(page, place.column, formula, canvas.book.style("plain", font_color=GREY, italic=True), span=span)
    page.row = current
    shade(page, place, f'{place.cell(fixed=True)}="{alarm}"', BAD | {"bold": True}, span)
