"""Tables and single values, as pieces that fit the page's width."""

import math
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import groupby
from operator import itemgetter
from typing import Any

from dampcalc.report.columns import FOLD_DEPTH, folded, in_parts, roomier, widened
from dampcalc.report.flow import FREE, IN_LONG_GROUP, NEVER, Piece, group, joined
from dampcalc.report.page import VALUE, Page
from dampcalc.report.styles import BAD, GREY, NAVY, RULED, Book
from dampcalc.report.text import line_count
from dampcalc.report.wording import in_words
from dampcalc.schema.checks import FAIL, NOT_MET, OK, PASS
from dampcalc.schema.fields import GENERAL, SCIENTIFIC, Block, Field, Input, Scalar, Value
from dampcalc.schema.tables import single_values, table_values
from dampcalc.templates.shared.supports import NONE_WILL_DO

_SIGNIFICANT = 7  # figures of a number that has no format
_FIGURES = 8  # that fit a column, with their separators
_GREEK_SYMBOL = re.compile(r"[α-ω]_|\^[α-ω]")


def block(book: Book, declared: Block, values: Mapping[str, Value], sides: Sequence[str], side: str) -> list[Piece]:
    """A declared block for one `side`, or for all `sides` if that is empty. Nothing if it has no value."""
    shown = [side] if side else sides
    title = declared.title + (f", {side.upper()}" if side else "")
    if declared.rows:
        fields, listed = table_values(declared, values, shown)
        beside, cells = folded(fields, listed)
        pieces = table(book, title, beside, cells, declared.note)
        return _whole_folds(pieces) if len(beside) > len(fields) else pieces
    singles = single_values(declared, values, shown)
    both = any(field.directional for field, _ in singles) and not side
    rows = [partial(_single, field, found) for field, found in singles]
    return group(book, title, rows, declared.note, sides=shown if both else ()) if rows else []


def table(
    book: Book,
    title: str,
    fields: Sequence[Field],
    rows: Sequence[Sequence[Scalar]],
    note: str = "",
    bands: Sequence[str] = (),
) -> list[Piece]:
    """One that is wider than the page comes in parts, each with the first column.

    With `bands`, each row has one, which stands over it where it changes, and on a new page.
    """
    if not rows:
        return []
    parts, pieces = in_parts(fields), []
    for number, part in enumerate(parts, 1):
        cells = [[row[at] for at in part] for row in rows]
        shown, roomy = roomier(widened([fields[at] for at in part], cells))
        head, *body = group(
            book,
            f"{title} ({number} of {len(parts)})" if len(parts) > 1 else title,
            [partial(_row, shown, roomy, row) for row in cells],
            note if number == 1 else "",
            partial(Page.header, fields=shown, roomy=roomy),
        )
        pieces += [head, *(_banded(body, bands, sum(field.span for field in shown)) if bands else body)]
    return pieces


def _whole_folds(pieces: Sequence[Piece]) -> list[Piece]:
    """A page that ended within a fold would put its rows out of order."""
    head, *rows = pieces
    return [head, *(replace(row, cost=FREE if at and not at % FOLD_DEPTH else NEVER) for at, row in enumerate(rows))]


def _banded(rows: Sequence[Piece], bands: Sequence[str], span: int) -> list[Piece]:
    """A page would rather start with a band than within one."""

    def band(text: str, page: Page) -> None:
        page.put(0, text, page.book.style("label", bold=True, font_color=NAVY), span)
        page.advance()

    pieces: list[Piece] = []
    for text, alike in groupby(zip(bands, rows, strict=True), itemgetter(0)):
        first, *others = (row for _, row in alike)
        label = Piece(first.book, partial(band, text))
        again = first.resume and joined(first.resume, label)
        cost = FREE if pieces and first.cost == IN_LONG_GROUP else first.cost
        pieces += [replace(joined(label, first), cost=cost, resume=first.resume)]
        pieces += [replace(row, resume=again) for row in others]
    return pieces


def put_value(page: Page, column: int, field: Field, value: Scalar, span: int = 1, align: str = "right") -> int:
    """One cell, and the lines that it needs. A number is never too wide to show, and never a stand-in."""
    value = in_words(field, value)
    if isinstance(value, str):
        _put_text(page, column, value, page.book.style("label", align=align), span)
        return line_count(value, span)
    if value and (isinstance(field, Input) or field.digits == GENERAL) and field.unit != "%":
        value = round(value, max(_SIGNIFICANT - 1 - math.floor(math.log10(abs(value))), 0))
    elif value and not isinstance(field, Input) and field.digits >= 0:
        figures = math.log10(abs(value)) + field.digits + 3 * (field.unit == "%")
        field = replace(field, digits=SCIENTIFIC) if figures >= _FIGURES * span else field
    page.put(column, value, page.book.value_style(field, align=align, **RULED), span)
    return 1


def _put_text(page: Page, column: int, text: str, style: Any, span: int) -> None:
    """A cell may hold a name that the user gave, so only a Greek letter is taken for a symbol."""
    (page.prose if _GREEK_SYMBOL.search(text) else page.put)(column, text, style, span)


def _row(fields: Sequence[Field], roomy: Collection[int], values: Sequence[Scalar], page: Page) -> None:
    column, lines = 0, 1
    for at, (field, value) in enumerate(zip(fields, values, strict=True)):
        worded = field.span > 1 and at not in roomy
        if field.name.endswith("_verdict") and value in (OK, NOT_MET):
            page.put(column, value, page.verdict_style(PASS if value == OK else FAIL), field.span)
        elif worded and isinstance(value, str):
            look: dict[str, Any] = {"align": "left", "indent": int(column > 0)}
            verdict = value == PASS or value.startswith(FAIL)
            look |= BAD if value == NONE_WILL_DO else {}
            style = page.verdict_style(value, text_wrap=True, **look) if verdict else page.book.style("label", **look)
            _put_text(page, column, value, style, field.span)
            lines = max(lines, line_count(value, field.span - 0.15))
        elif field is fields[0] and column:
            page.put(column, value, page.book.style("index", left=1, left_color=GREY, **RULED))
        else:
            align = "left" if worded else "center" if field is fields[0] else "right"
            lines = max(lines, put_value(page, column, field, value, field.span, align))
        column += field.span
    page.advance_lines(lines)


def _single(field: Field, values: Sequence[Scalar], page: Page) -> None:
    wide = isinstance(values[0], str) and len(values) == 1 and line_count(values[0], 2) > 1
    if (isinstance(field, Input) and field.text) or field.span > 1 or wide:
        page.statement(field.label, values[0])
        return
    height = page.describe(field)
    span = 2 if len(values) == 1 and isinstance(values[0], str) and line_count(values[0], 1) > 1 else 1
    lines = max(put_value(page, VALUE + at, field, value, span) for at, value in enumerate(values))
    page.advance_lines(lines, height)
