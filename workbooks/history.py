"""The stored results of time-history: a hidden sheet holds them, and the Time-history sheet shows them."""

from collections.abc import Callable
from dataclasses import replace

from dampcalc.books.folds import LISTS
from dampcalc.books.keeping import KEPT, KEPT_SHEET, kept_rows
from dampcalc.report.page import COLUMNS, Page
from dampcalc.report.styles import BAD, CAUTION, FAINT, GOOD, RULED
from dampcalc.report.wording import CHECK_COLUMNS, CHECK_SPAN
from dampcalc.schema.checks import BY_THE_METHOD, FAIL, PASS, SUPERSEDED, UNCHECKED
from dampcalc.schema.stored import MARK, METHOD, MOST_CHECKS, MOST_WARNINGS
from dampcalc.templates import EXAMPLES
from workbooks.blocks import FOLDED
from workbooks.canvas import Canvas, gated, ratio_format, shade
from workbooks.example_note import example_note
from workbooks.fill_check import differences, write_fill_check
from workbooks.formulas import Place, quoted
from workbooks.status import statement
from workbooks.tabs import Role

TITLE = "Time-history"
_NONE = "Nothing is stored. Press Verify or Tune, or run: dampcalc verify THIS --adopt NEW"
_STALE = "OUT OF DATE. An input has changed since this run, so nothing below counts. Press Verify."
_CURRENT = "These results belong to the present inputs. They give the status, and the devices are ordered for them."


def write_history(canvas: Canvas) -> None:
    page = canvas.page(TITLE, Role.RESULT)
    page.heading("The stored run")
    state = f"IF(work_verified,{quoted(_CURRENT)},IF(work_stale,{quoted(_STALE)},{quoted(_NONE)}))"
    shade(page, Place(page.name, page.row, 0), "work_stale", BAD, COLUMNS)
    statement(canvas, page, "work_stored_state", "State", state, 28)
    first = page.row
    for name, label, height in (("basis", "Rests on", 15), ("governing", "Governing check", 28), ("run", "Run", 56)):
        statement(canvas, page, f"work_shown_{name}", label, f'stored_{name}&""', height)
    page.heading("Its warnings")
    _write_list(canvas, page, "stored_warning", MOST_WARNINGS, _write_warning)
    page.heading("Its checks")
    page.header(CHECK_COLUMNS)
    top = _write_list(canvas, page, "stored_name", MOST_CHECKS, _write_check)
    unit, verdicts = replace(top, column=COLUMNS - 3), replace(top, column=COLUMNS - 1)
    shade(page, Place(page.name, first, 0, page.row - first), "work_stale", {"font_color": FAINT}, COLUMNS)
    for name, digits in (("%", "0.000%"), ("rad", "0.0000"), ("s", "0.000")):
        shade(page, replace(top, column=CHECK_SPAN + 2), f'${unit.cell()}="{name}"', RULED | {"num_format": digits}, 2)
    shade(page, unit, f'{unit.cell()}="%"', RULED | {"num_format": ";;;"})  # the numbers carry the sign
    for verdict, colours in ((PASS, GOOD), (FAIL, BAD), (UNCHECKED, CAUTION), (SUPERSEDED, CAUTION)):
        shade(page, verdicts, f'AND(work_verified,{verdicts.cell()}="{verdict}")', RULED | colours)
    shade(page, top, f'${verdicts.cell()}<>""', RULED, COLUMNS)
    page.sheet.repeat_rows(top.row - 1)
    page.finish()


def _write_list(canvas: Canvas, page: Page, key: str, rows: int, write: Callable[[Canvas, Page, int], None]) -> Place:
    """Its rows are hidden, until whatever stores the results shows those in use."""
    (name, height), top = LISTS[key], Place(page.name, page.row, 0, rows)
    canvas.name(name, top)
    for number in range(1, rows + 1):
        write(canvas, page, number)
        page.advance(height)
        page.sheet.set_row(page.row - 1, height, None, {"hidden": True})
    note = f'IF(COUNTA({key})=0,"None.",IF(SUBTOTAL(103,{name})<COUNTA({key}),"{FOLDED}",""))'
    canvas.formula(page, 0, note, canvas.book.style("plain"), span=COLUMNS)
    shade(page, Place(page.name, page.row, 0), f'$A${page.row + 1}="{FOLDED}"', BAD, COLUMNS)
    page.advance(14)
    return top


def _write_warning(canvas: Canvas, page: Page, number: int) -> None:
    canvas.formula(page, 0, f'INDEX(stored_warning,{number})&""', canvas.book.style("label"), span=COLUMNS)


def _write_check(canvas: Canvas, page: Page, number: int) -> None:
    def cell(name: str) -> str:
        return f"INDEX(stored_{name},{number})"

    origin, remark = f'IF({cell("origin")}="{METHOD}","Estimate: ","")', cell("remark")
    label = f'{origin}&{cell("label")}&IF(OR({remark}="",{remark}="{BY_THE_METHOD}"),""," ("&{remark}&")")'
    canvas.formula(
        page, 0, f'IF({cell("name")}="","",{label})', canvas.book.style("text", valign="vcenter"), span=CHECK_SPAN
    )
    formats = {"storey": "0", "ratio": ratio_format(), "demand": "#,##0.00", "limit": "#,##0.00"}
    for column, field in enumerate(CHECK_COLUMNS[1:], CHECK_SPAN):
        value, style = cell(field.name), canvas.book.style("value", num_format=formats.get(field.name, "General"))
        canvas.formula(page, column, gated(gated(value, f'{value}<>""'), f'$A{page.row + 1}<>""'), style)


def write_stored(canvas: Canvas) -> None:
    """Neither sheet is protected, as the buttons write to them."""
    page, plain = Page(canvas.book, canvas.template.stored_sheet.title), canvas.book.style("plain")
    page.sheet.hide()
    rows = kept_rows(canvas.template)
    notes = {f"work_left_of_example_{number}": name for number, name in enumerate(EXAMPLES, 1)}
    for name, formula in (
        ("work_verified", f'AND({MARK}<>"",SUM(work_changed)=0)'),
        ("work_stale", f'AND({MARK}<>"",NOT(work_verified))'),
        *((key, example_note(canvas.template, name)) for key, name in notes.items()),
        ("work_example_note", "&".join(notes)),
    ):
        page.put(0, name, plain)
        canvas.name(name, Place(page.name, page.row, 1))
        canvas.formula(page, 1, formula, plain)
        page.advance()
    top = page.row
    canvas.name("work_changed", Place(page.name, top, 1, len(rows)))
    for key, (start, count) in rows.items():
        differs = differences(key, Place(KEPT_SHEET, start, 0, count))
        page.put(0, key, plain)
        canvas.formula(page, 1, f'IF({MARK}="",0,{differs})', plain)
        page.advance()
    write_fill_check(canvas, page)

    slots = (canvas.slots[field.name] for block in canvas.template.stored_sheet.blocks for field in block.fields)
    named = [(key, slot.block.rows) for slot in slots for key, _ in slot.defined_names()]
    for column, (key, count) in enumerate(named, 3):
        page.put(column, key, plain, row=top - 1)
        canvas.name(key, Place(page.name, top, column, count))
        for row in range(top, top + max(count, 1)):
            page.put(column, None, plain, row=row)

    Page(canvas.book, KEPT_SHEET).sheet.hide()
    canvas.name(KEPT, Place(KEPT_SHEET, 0, 0, sum(count for _, count in rows.values())))
