"""Tables of checks."""

from collections.abc import Sequence
from functools import partial

from dampcalc.report.flow import Piece, group
from dampcalc.report.page import COLUMNS, Page
from dampcalc.report.styles import Book
from dampcalc.report.tables import put_value
from dampcalc.report.text import line_count
from dampcalc.report.wording import CHECK_COLUMNS, CHECK_SPAN
from dampcalc.schema.checks import Check


def check_table(book: Book, title: str, checks: Sequence[Check], note: str = "") -> list[Piece]:
    rows = [partial(_row, check) for check in checks]
    return group(book, title, rows, note, partial(Page.header, fields=CHECK_COLUMNS)) if rows else []


def _row(check: Check, page: Page) -> None:
    label = check.label + (f" ({check.remark})" if check.remark else "")
    page.prose(0, label, page.book.style("label"), CHECK_SPAN)
    numbered = check.demand is not None or check.limit is not None
    unit = check.shown_as.unit if numbered and check.shown_as.unit != "%" else None
    cells = check.direction.upper(), check.storey, check.demand, check.limit, unit, check.shown_ratio
    lines = line_count(label, CHECK_SPAN)
    for at, (field, value) in enumerate(zip(CHECK_COLUMNS[1:], cells, strict=False)):
        shown_as = check.shown_as if field.name in ("demand", "limit") else field
        lines = max(lines, put_value(page, CHECK_SPAN + at, shown_as, value))
    page.put(COLUMNS - 1, check.verdict, page.verdict_style(check.verdict))
    page.advance_lines(lines)
