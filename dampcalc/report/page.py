"""A worksheet laid out from the top down, on one grid, to print one wide on A4 or Letter in type of 8 pt or more."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any

from dampcalc.report.styles import BAD, CAUTION, GOOD, RULED, Book
from dampcalc.report.symbols import Runs, formula_runs, prose_runs
from dampcalc.report.text import COLUMN_PIXELS, hyphenated, line_count
from dampcalc.schema.checks import FAIL, PASS
from dampcalc.schema.fields import Field, Scalar
from dampcalc.version import __version__

COLUMNS = 12
SYMBOL, VALUE, UNIT, SOURCE = 4, 5, 7, 8  # the columns of a row of single values; VALUE + 1 is for Y
LINE = 12.75  # points
PIXEL = 0.75  # points
CHART_ROWS = 18

_ROW = 15.0
_LONG_UNIT = 8  # characters, past which a unit has no room for its indent


@dataclass(frozen=True)
class Formula:
    """`text` starts with = or, for an array formula, {=. `stored` is what previews show."""

    text: str
    stored: Scalar | bool = 0


Content = Scalar | Formula


class Page:
    """With `flowing`, it runs over as many pages as it needs; otherwise it is scaled to one."""

    def __init__(self, book: Book, name: str, *, columns: int = COLUMNS, flowing: bool = False) -> None:
        self.book, self.name, self.columns, self.row = book, name, max(columns, COLUMNS), 0
        self.sheet = book.workbook.add_worksheet(name)
        self._flowing, self._used = flowing, 0.0
        self._breaks: list[int] = []
        self.sheet.set_column_pixels(0, self.columns - 1, COLUMN_PIXELS)
        self.sheet.original_row_height = 0  # so that the file states every height, and no program chooses its own
        self.sheet.hide_gridlines(2)
        self.sheet.set_paper(book.paper.code)
        self.sheet.set_margins(0.4, 0.4, 0.5, 0.65)
        self._footer("&N")
        self.sheet.fit_to_pages(1, 0 if flowing else 1)

    def number_from(self, first: int, total: int) -> None:
        """Number the pages as those of the whole workbook, even when this sheet is printed alone."""
        self.sheet.set_start_page(first)
        self._footer(str(total))

    def _footer(self, total: str) -> None:
        text = f"&L&10dampcalc {__version__}&C&10&F: &A&R&10Page &P of {total}"
        self.sheet.set_footer(text, {"margin": 0.35, "scale_with_doc": False})

    def finish(self, last_row: int | None = None) -> None:
        self.sheet.print_area(0, 0, self.row - 1 if last_row is None else last_row, self.columns - 1)
        self.sheet.set_h_pagebreaks(self._breaks)

    def advance(self, height: float = _ROW) -> None:
        """End the current row."""
        height = math.ceil(height / PIXEL) * PIXEL
        if height != _ROW:
            self.sheet.set_row(self.row, height)
        self.row += 1
        self._used += height

    def advance_for(self, text: str, span: int) -> None:
        """End the current row, tall enough for text that is wrapped over `span` columns."""
        self.advance_lines(line_count(text, span))

    def advance_lines(self, lines: int, least: float = _ROW) -> None:
        self.advance(max(least, LINE * lines + 2))

    def keep(self, rows: float) -> bool:
        """Start a new page, and say so, unless this many rows still fit."""
        if not self._flowing or self._used + rows * _ROW <= self.book.paper.points * self.columns / COLUMNS:
            return False
        self._breaks.append(self.row)
        self._used = 0.0
        return True

    def put(self, column: int, content: Content, style: Any, span: int = 1, row: int | None = None) -> None:
        """Text is always written as text, whatever it starts with."""
        row = self.row if row is None else row
        if span > 1:
            self.sheet.merge_range(row, column, row, column + span - 1, "", style)
        if isinstance(content, Formula):
            self.sheet.write_formula(row, column, content.text, style, content.stored)
        elif isinstance(content, str) and content:
            # XlsxWriter would pass <r>…</r> through as markup.
            self.sheet.write_string(row, column, content + " " * content.endswith("</r>"), style)
        elif isinstance(content, int | float):
            self.sheet.write_number(row, column, content, style)
        else:
            self.sheet.write_blank(row, column, None, style)

    def title(self, text: str) -> None:
        self.put(0, text, self.book.style("title"))
        self.advance(24)

    def heading(self, text: str, rows: float = 4, directions: Sequence[str] = ()) -> None:
        """A bar across the page, kept with the `rows` under it."""
        self.advance(8)
        self.keep(rows + 2)
        for column in range(self.columns):
            self.put(column, text if column == 0 else None, self.book.style("heading"))
        for offset, direction in enumerate(directions):
            self.put(VALUE + offset, direction.upper(), self.book.style("heading", align="right"))
        self.advance(18)

    def paragraph(self, text: str, style: str = "text", **changes: Any) -> None:
        lines = line_count(text, self.columns)
        self.keep(lines)
        self.prose(0, text, self.book.style(style, **changes), self.columns)
        self.advance(LINE * lines + 4)

    def describe(self, field: Field, text: str | None = None) -> float:
        """Write all of a row but its values, and give its height. With `text`, the value takes the rest."""
        self.keep(2)
        self.put(0, field.label, self.book.style("label"), SYMBOL)
        lines = line_count(field.label, SYMBOL)
        if text is not None:
            return max(_ROW, LINE * max(lines, line_count(text, COLUMNS - SYMBOL)) + 2)
        self.symbol(SYMBOL, field.symbol, self.book.style("symbol"))
        self.put(VALUE + 1, None, self.book.style("label"))
        tight = {"indent": 0} if len(field.unit) > _LONG_UNIT else {}
        self.symbol(UNIT, field.unit if field.unit != "%" else "", self.book.style("unit", **tight))
        self.symbol(SOURCE, field.source, self.book.style("source"), COLUMNS - SOURCE)
        return max(
            LINE * lines + 2, self._formula_height(field.source, COLUMNS - SOURCE), self._formula_height(field.unit, 2)
        )

    def _formula_height(self, text: str, span: int, *, bold: bool = False) -> float:
        """A plain row has room for one line with enlarged subscripts, but not with a power."""
        lines = line_count(text.replace("_", ""), span, bold=bold)
        taller = min(lines, text.count("_") * (lines > 1) + text.count("^"))
        return max(_ROW, LINE * lines + 2 + self.book.script_raise * taller)

    def statement(self, label: str, content: Content, **changes: Any) -> None:
        """A label with a line or more of text."""
        text = content.stored if isinstance(content, Formula) else content
        height = self.describe(Field("", label), str(text))
        self.put(SYMBOL, content, self.book.style("label", align="left", **changes), COLUMNS - SYMBOL)
        self.advance(height)

    def header(self, fields: Sequence[Field], roomy: Collection[int] = ()) -> None:
        """The rows over a table: label, symbol, source and, last, unit. Wide columns are for text, but the `roomy`."""
        widths = [field.span for field in fields]
        rows = {"label": "header", "symbol": "subheader", "source": "source_header", "unit": "subheader"}
        for attribute, name in rows.items():
            texts = [getattr(field, attribute) for field in fields]
            if attribute == "unit":
                texts = [text or "–" for text in texts]  # never empty: formulas look up at this row
                if set(texts) == {"–"} and len(fields) > 1 and max(widths) > 1:
                    continue
            if not any(texts):
                continue
            if bold := attribute == "label":
                texts = [hyphenated(text, width) for text, width in zip(texts, widths, strict=True)]
            column = 0
            for at, (field, text, width) in enumerate(zip(fields, texts, widths, strict=True)):
                worded = width > 1 and at not in roomy
                align = "left" if worded else "center" if field is fields[0] else "right"
                style = self.book.style(name, align=align, indent=int(worded and column > 0))
                (self.put if bold else self.symbol)(column, text, style, width)
                column += width
            self.advance(
                max(self._formula_height(text, width, bold=bold) for text, width in zip(texts, widths, strict=True))
            )

    def table(self, fields: Sequence[Field], rows: Sequence[Sequence[Scalar]]) -> None:
        """A table of values, with its header on every page."""
        widths = [field.span for field in fields]
        styles = [
            self.book.style("label", align="left", indent=int(at > 0))
            if width > 1
            else self.book.value_style(field, align="right" if at else "center", **RULED)
            for at, (field, width) in enumerate(zip(fields, widths, strict=True))
        ]
        self.header(fields)
        for values in rows:
            if self.keep(2):
                self.header(fields)
            column, lines = 0, 1
            for value, style, width in zip(values, styles, widths, strict=True):
                verdict = value == PASS or str(value).startswith(FAIL)
                self.put(
                    column,
                    value,
                    self.verdict_style(str(value), align="left", indent=1) if verdict and width > 1 else style,
                    width,
                )
                column += width
                lines = max(lines, line_count(str(value), width)) if width > 1 else lines
            self.advance(max(_ROW, LINE * lines + 2))

    def verdict_style(self, verdict: str, **changes: Any) -> Any:
        colours = GOOD if verdict == PASS else BAD if verdict.startswith(FAIL) else CAUTION
        return self.book.style("value", **RULED, **colours, **changes)

    def charts(self, charts: Sequence[Any], rows: int = CHART_ROWS, across: int = 2) -> None:
        """In rows of `across` charts."""
        span = COLUMNS // across
        for start in range(0, len(charts), across):
            self.advance(8)
            self.keep(rows)
            for side, chart in enumerate(charts[start : start + across]):
                chart.set_size({"width": span * COLUMN_PIXELS - 8, "height": rows * 20 - 6})
                self.sheet.insert_chart(self.row, side * span, chart, {"x_offset": 4 * side})
            for _ in range(rows):
                self.advance()

    def symbol(self, column: int, text: str, style: Any, span: int = 1) -> None:
        """Text in which an underscore starts a subscript."""
        self._rich(column, text, formula_runs(text), style, span)

    def prose(self, column: int, text: str, style: Any, span: int = 1) -> None:
        """Words that may hold symbols."""
        self._rich(column, text, prose_runs(text), style, span)

    def _rich(self, column: int, text: str, runs: Runs, style: Any, span: int) -> None:
        self.put(column, text, style, span)
        if len(runs) > 1:
            self.sheet.write_rich_string(self.row, column, *self.book.rich(runs, style), style)
