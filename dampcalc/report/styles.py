"""One look for templates and reports."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime
from typing import Any

import xlsxwriter

from dampcalc.report.symbols import LEVEL, Runs
from dampcalc.schema.fields import SCIENTIFIC, Field, Input

NAVY, GREY, PALE, RULE = "#1F3864", "#595959", "#E7ECF4", "#D0D5DD"
FAINT = "#A6A6A6"  # of text that does not apply
SERIES_COLOURS = (NAVY, "#C55A11", "#2E8BC0", "#BF9000", "#548235", "#7030A0", "#7F7F7F")
GOOD = {"bg_color": "#E2EFDA", "font_color": "#1E5B1E"}
CAUTION = {"bg_color": "#FFE9B8", "font_color": "#7A4B00"}
BAD = {"bg_color": "#FBD9D7", "font_color": "#9C0006"}
RULED: dict[str, Any] = {"bottom": 1, "bottom_color": RULE}

_BASE: dict[str, Any] = {"font_name": "Calibri", "font_size": 10, "valign": "vcenter"}
_HEADER = {"bg_color": PALE, "align": "right", "text_wrap": True, "left": 1, "left_color": "white"}
_STYLES: dict[str, dict[str, Any]] = {
    "plain": {},
    "title": {"font_size": 15, "bold": True, "font_color": NAVY},
    "heading": {"font_size": 11, "bold": True, "font_color": "white", "bg_color": NAVY},
    "text": {"text_wrap": True, "valign": "top"},
    "note": {"text_wrap": True, "valign": "top", "font_color": GREY, "italic": True},
    "status": {"bold": True, "text_wrap": True},
    "label": {**RULED, "text_wrap": True},
    "symbol": {**RULED, "align": "center"},
    "unit": {**RULED, "indent": 1},
    "source": {**RULED, "font_color": GREY, "text_wrap": True},
    "value": {"align": "right"},
    "input": {
        "align": "right",
        "bg_color": "#FFFBE6",
        "font_color": "#0000C0",
        "border": 1,
        "border_color": RULE,
        "locked": False,
    },
    "index": {"align": "center", "font_color": GREY},
    "header": {**_HEADER, "bold": True, "valign": "bottom"},
    "subheader": _HEADER,
    "source_header": {**_HEADER, "font_color": GREY, "valign": "top"},
}


@dataclass(frozen=True)
class Paper:
    code: int  # Excel's
    points: float  # of rows that fit a portrait page once it is scaled to the grid's width


A4, LETTER = Paper(9, 882.0), Paper(1, 805.0)


class Book:
    """An XlsxWriter workbook with named styles. `content` holds the file once it is closed."""

    def __init__(self, workbook: Any, paper: Paper = A4, script_raise: float = 0) -> None:
        self.workbook, self.paper = workbook, paper
        self.script_raise = script_raise  # points on the font of subscripts and powers, which programs shrink
        self.content = b""
        self._formats: dict[object, Any] = {}

    def style(self, name: str, **changes: Any) -> Any:
        key = name, tuple(sorted(changes.items()))
        if key not in self._formats:
            self._formats[key] = self.workbook.add_format(_BASE | _STYLES[name] | changes)
        return self._formats[key]

    def value_style(self, field: Field, name: str = "value", **changes: Any) -> Any:
        return self.style(name, num_format=number_format(field), **changes)

    def rich(self, runs: Runs, style: Any) -> list[Any]:
        """The parts of a rich string in a style's font."""
        font = {"font_color": style.font_color or "black", "bold": bool(style.bold), "italic": bool(style.italic)}
        parts = []
        for script, run in runs:
            size = style.font_size + self.script_raise * (script != LEVEL)
            parts += [self.style("plain", font_script=script, font_size=size, **font), run]
        return parts


@contextmanager
def new_book(title: str, created: datetime, paper: Paper = A4, script_raise: float = 0) -> Iterator[Book]:
    stream = io.BytesIO()
    options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    # Column widths count digits of the default font, on which Excel and LibreOffice agree best at this size.
    font = {"default_format_properties": {"font_size": _BASE["font_size"]}}
    book = Book(xlsxwriter.Workbook(stream, options | font), paper, script_raise)
    book.workbook.set_properties({"title": title, "author": "dampcalc", "created": created})
    yield book
    book.workbook.close()
    book.content = stream.getvalue()


def number_format(field: Field) -> str:
    """An input shows all that was typed; a result shows its field's digits."""
    if isinstance(field, Input):
        return "0.0##%" if field.unit == "%" else "General"
    if field.digits < 0:
        return "0.0E+00" if field.digits == SCIENTIFIC else "General"
    decimals = "." + "0" * field.digits if field.digits else ""
    return f"0{decimals}%" if field.unit == "%" else f"#,##0{decimals}"
