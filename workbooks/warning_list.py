"""The method's warnings: a hidden sheet has a row for each that may arise, and Checks lists those that do."""

from dampcalc.books.source import KEPT
from dampcalc.report.page import COLUMNS, Page
from dampcalc.report.styles import CAUTION
from dampcalc.schema.fields import DIRECTIONS
from workbooks.canvas import Canvas, gate_for, gated, shade
from workbooks.formulas import Context, Place, quoted
from workbooks.tabs import Role

_LISTED = 8
_IN_REMARKS = f'(LEN(remarks)-LEN(SUBSTITUTE(remarks,"{KEPT}","")))/{len(KEPT)}'
# An import's warnings in the remarks, and the list of what is left of the example, count as they do in a report.
COUNT = f'MAX(work_warning_numbers)+(work_example_note<>"")+{_IN_REMARKS}'


def write_warnings(canvas: Canvas) -> None:
    template, page, plain = canvas.template, canvas.page("Warnings", Role.HIDDEN), canvas.book.style("plain")
    page.heading("Each warning that holds, and its number")
    rows = len(DIRECTIONS) * len(template.warnings)
    canvas.name("work_warning_numbers", Place(page.name, page.row, 0, rows))
    canvas.name("work_warnings", Place(page.name, page.row, 1, rows))
    for direction in DIRECTIONS:
        for name, text in template.warnings.items():
            warning = gated(quoted(f"{direction.upper()}: {text}"), canvas.layout.warnings[name].strip("{}"))
            canvas.formula(page, 0, f'N(A{page.row})+(B{page.row + 1}<>"")', plain)
            canvas.formula(page, 1, gated(warning, gate_for(canvas.gates[-1], direction)), plain, Context(direction))
            page.advance()
    page.finish()


def list_warnings(canvas: Canvas, page: Page) -> None:
    page.heading("Warnings")
    style, first = canvas.book.style("plain", text_wrap=True), page.row
    elsewhere = {
        f"MAX(work_warning_numbers)>{_LISTED}": "The report lists more than these. ",
        'work_example_note<>""': "The Summary lists the inputs that are still the example's. ",
        f'ISNUMBER(FIND("{KEPT}",remarks))': "The remarks on About hold the warnings of an import. ",
        "AND(work_verified,COUNTA(stored_warning)>0)": "The Time-history tab has warnings of its own. ",
    }
    count = '"Warnings from the method: "&IF(MAX(work_warning_numbers)=0,"none",MAX(work_warning_numbers))&". "'
    pointers = (gated(quoted(text), holds) for holds, text in elsewhere.items())
    canvas.formula(page, 0, "&".join([count, *pointers]), style, span=COLUMNS)
    page.advance(28)
    longest = max(canvas.template.warnings.values(), key=len)
    for number in range(1, _LISTED + 1):
        formula = f'IFERROR(INDEX(work_warnings,MATCH({number},work_warning_numbers,0)),"")'
        canvas.formula(page, 0, formula, style, span=COLUMNS)
        page.advance_for(f"X: {longest}", COLUMNS)
    listed = Place(page.name, first + 1, 0, _LISTED)
    canvas.name("work_listed_warnings", listed)
    shade(page, listed, f'$A{listed.row + 1}<>""', CAUTION, COLUMNS)
