"""The sheets that every template ends with: Schedule and Checks."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from dampcalc.limits import MAX_STOREYS
from dampcalc.models.findings import NO_CAPACITY, PASS_MARGIN
from dampcalc.models.measures import State
from dampcalc.report.page import COLUMNS, SYMBOL, Page
from dampcalc.report.styles import BAD, CAUTION, FAINT, GOOD, RULED, Book, number_format
from dampcalc.report.text import COLUMN_PIXELS
from dampcalc.report.wording import CHECK_COLUMNS, CHECK_SPAN, SCHEDULE_KEYS
from dampcalc.schema.checks import FAIL, PASS, UNCHECKED
from dampcalc.schema.fields import DIRECTIONS, Field
from dampcalc.schema.requirements import Condition, Requirement
from dampcalc.templates.shared.supports import NONE_WILL_DO
from workbooks.blocks import LIST_ROW, fold, write_singles
from workbooks.canvas import Canvas, gate_for, gated, page_rows, ratio_format, shade
from workbooks.formulas import Context, Place, quoted
from workbooks.idle import note_y
from workbooks.status import statement, write_status
from workbooks.tabs import Role
from workbooks.warning_list import list_warnings

# The pixels that the names of a tube and of a catalogue's device take from a column of counts.
_BORROWED = {("support_section", "order_quantity"): 21, ("device_name", "device_count"): 27}
_SCHEDULE_ROWS = 30  # in view as built; they fill one page
_RATIO = ratio_format()
_ESTIMATED = "These checks are the simplified method's estimate."
_SUPERSEDED = "These checks are only the simplified method's estimate. The verdict on the Time-history tab governs."
NOT_NEEDED = "–"  # the verdict of a requirement that does not apply


def write_schedule(canvas: Canvas) -> None:
    """X, and then Y straight under it."""
    template, book, gate = canvas.template, canvas.book, canvas.gates[-1]
    fields = [replace(template.slots[name].field, source="") for name in template.schedule]
    page = canvas.page("Schedule", Role.RESULT, "Damper schedule", len(fields) + 2)
    widen_names(page, fields)
    write_singles(canvas, page, template.totals, "")
    page.heading("One device of each storey. Order a mark for its largest values")
    header = page.row
    page.header([*SCHEDULE_KEYS, *fields])
    first, rows = page.row, len(DIRECTIONS) * MAX_STOREYS
    page.sheet.repeat_rows(header, first - 1)
    for key, column in (("work_schedule_direction", 0), ("work_schedule_storey", 1)):
        canvas.name(key, Place(page.name, first, column, rows))
    for column, field in enumerate(fields, 2):
        canvas.name(f"work_schedule_{field.name}", Place(page.name, first, column, rows))
    tubes = canvas.names.places["work_schedule_support_section"]
    shade(page, tubes, f'{tubes.cell()}="{NONE_WILL_DO}"', RULED | BAD)
    shade(page, Place(page.name, first, 0, rows), f'$A{first + 1}<>""', RULED, len(fields) + 2)
    for _ in range(rows):
        number, side = f"ROW()-ROW($A${first})", f"$A{page.row + 1}"
        direction = f'IF({number}<=storey_count,"X",IF(AND(has_y,{number}<=2*storey_count),"Y",""))'
        canvas.formula(page, 0, gated(direction, gate), book.style("index"))
        storey = f'{number}-IF({side}="Y",storey_count,0)'
        canvas.formula(page, 1, gated(f"INDEX(storey_name_x,{storey})", f'{side}<>""'), book.style("value"))
        for column, field in enumerate(fields, 2):
            value = f'INDEX(IF({side}="X",{field.name}_x,{field.name}_y),{storey})'
            canvas.formula(page, column, gated(value, f'{side}<>""'), schedule_style(book, field))
        page.advance(LIST_ROW)
    sides = f"A{first + 1}:A{first + rows}"
    hidden_in_use = f'SUBTOTAL(103,{sides})<COUNTIF({sides},"X")+COUNTIF({sides},"Y")'
    fold(canvas, page, Place(page.name, first, 0, rows), _SCHEDULE_ROWS, hidden_in_use)
    page.finish()


def widen_names(page: Page, fields: Sequence[Field]) -> None:
    """`fields` are the schedule's columns after its keys."""
    columns = {field.name: column for column, field in enumerate(fields, len(SCHEDULE_KEYS))}
    for (wide, narrow), pixels in _BORROWED.items():
        if wide in columns:
            page.sheet.set_column_pixels(columns[wide], columns[wide], COLUMN_PIXELS + pixels)
            page.sheet.set_column_pixels(columns[narrow], columns[narrow], COLUMN_PIXELS - pixels)


def schedule_style(book: Book, field: Field, **changes: Any) -> Any:
    """A storey with no device has dashes, as 0 is not a size to order."""
    digits = number_format(field)
    return book.style("value", num_format=digits if field in SCHEDULE_KEYS else f'{digits};-{digits};"–"', **changes)


def write_checks(canvas: Canvas) -> None:
    template, book = canvas.template, canvas.book
    page = canvas.page("Checks", Role.RESULT)
    canvas.name("work_checks_basis", Place(page.name, page.row, 0))
    basis = f'IF(work_verified,"{_SUPERSEDED}","{_ESTIMATED}")'
    canvas.formula(page, 0, basis, book.style("note", valign="vcenter"), span=COLUMNS)
    shade(page, Place(page.name, page.row, 0), "work_verified", CAUTION | {"bold": True}, COLUMNS)
    page.advance(18)
    write_status(canvas, page)
    _write_governing(canvas, page)
    first, in_y = page.row, []
    sections: dict[str, list[Requirement]] = {}
    for requirement in sorted(template.requirements, key=_rank):
        sections.setdefault(_section(requirement), []).append(requirement)
    for title, requirements in sections.items():
        page.heading(title)
        page.header(CHECK_COLUMNS)
        for direction in DIRECTIONS:
            top = page.row
            for requirement in requirements:
                _write_check(canvas, page, requirement, direction)
        in_y.append(page_rows(page, top))
    verdicts = Place(page.name, first, COLUMNS - 1, page.row - first)
    canvas.name("work_verdicts", verdicts)
    for name, column in (
        ("labels", 0),
        ("directions", CHECK_SPAN),
        ("storeys", CHECK_SPAN + 1),
        ("ratios", COLUMNS - 2),
    ):
        canvas.name(f"work_{name}", replace(verdicts, column=column))
    superseded = f'AND(work_verified,LEFT(status,2)="OK",{verdicts.cell()}="{FAIL}")'
    shade(page, verdicts, superseded, CAUTION)
    for verdict, colours in ((PASS, GOOD), (FAIL, BAD), (UNCHECKED, CAUTION)):
        shade(page, verdicts, f'{verdicts.cell()}="{verdict}"', colours)
    idle = f'${verdicts.cell()}="{NOT_NEEDED}"'
    shade(page, replace(verdicts, column=0), idle, {"font_color": FAINT}, COLUMNS)

    list_warnings(canvas, page)
    page.finish()
    note_y(canvas, page, in_y)


def _write_governing(canvas: Canvas, page: Page) -> None:
    """In words, the first of the checks that share the largest ratio as it prints; a failure, if there is one."""
    page.put(0, "Largest ratio, and its row among the checks", canvas.book.style("label"), SYMBOL)
    least = f"MAX(ROUND(work_largest_ratio,3)-0.0005,IF(work_failed>0,{1 + PASS_MARGIN},tolerance))"
    first = f"{{MATCH(TRUE,IFERROR(work_ratios+0,-1)>=MIN({least},work_largest_ratio),0)}}"
    for column, name, formula, digits in (
        (SYMBOL, "work_largest_ratio", "MAX(work_ratios)", _RATIO),
        (SYMBOL + 1, "work_governing_row", first, "0"),
    ):
        canvas.name(name, Place(page.name, page.row, column))
        style = canvas.book.style("value", num_format=digits, align="left", **RULED)
        canvas.formula(page, column, gated(formula, "MAX(work_ratios)>tolerance"), style)
    page.sheet.set_row(page.row, LIST_ROW, None, {"hidden": True})  # the next row says it in words
    page.advance()
    label, side, storey = (f"INDEX(work_{each},work_governing_row)" for each in ("labels", "directions", "storeys"))
    number = '"demand over limit is "&FIXED(work_largest_ratio,3)'
    ratio = f'IF(work_largest_ratio={NO_CAPACITY:g},"nothing is provided",{number})'
    words = f'{label}&", in "&{side}&IF({storey}="","",", storey "&{storey})&": "&{ratio}&"."'
    statement(
        canvas, page, "work_governing", "Governing check of the estimate", gated(words, 'work_governing_row<>""'), 28
    )


def _rank(requirement: Requirement) -> int:
    """What is left to time-history comes last, and its second limit state after its first."""
    return 0 if requirement.describes or requirement.demand else 1 + (requirement.state is State.SECOND)


def _section(requirement: Requirement) -> str:
    if requirement.describes:
        return "Checks on the bare frame's description"
    if requirement.demand:
        return "Checks on the scheduled devices"
    return "Left to time-history" + ", at the second limit state" * (requirement.state is State.SECOND)


def _holds(condition: Condition) -> str:
    name, value, sign = condition.name, condition.value, "=" if condition.same else "<>"
    if value is None:
        return f"COUNT({name}){sign}0"
    return f"{name}{sign}{quoted(value) if isinstance(value, str) else value}"


def _judgement(canvas: Canvas, requirement: Requirement, keys: dict[str, str]) -> dict[str, str]:
    """The formula of each column that varies."""
    demand, limit, storey, ratio = requirement.demand, requirement.limit, keys["storey"], keys["ratio"]
    if not demand:
        return {"verdict": quoted(UNCHECKED)}
    by_storey = bool(canvas.slots[demand].block.rows)
    ratios = f"IFERROR(IF({limit}=0,IF({demand}+0>0,{NO_CAPACITY:g},0),{demand}/{limit}),-1)"
    limited = f"AND(COUNT({limit})>0,COUNT({demand})>0)"
    largest = f'IF(COUNT({demand})>0,MAX({demand}),"")'
    limit_there = f"INDEX({limit},{storey})" if canvas.slots[limit].block.rows else limit
    return {
        "storey": gated(f"{{MATCH(TRUE,{ratios}>={ratio}-tolerance,0)}}", limited) if by_storey else '""',
        "demand": f'IF({storey}="",{largest},INDEX({demand},{storey}))' if by_storey else largest,
        "limit": gated(limit_there, limited),
        "ratio": gated(f"{{MAX({ratios})}}" if by_storey else ratios, limited),
        "verdict": f'IF({ratio}="","{UNCHECKED}",IF({ratio}<={1 + PASS_MARGIN},"{PASS}","{FAIL}"))',
    }


def _write_check(canvas: Canvas, page: Page, requirement: Requirement, direction: str) -> None:
    book, context, gate = canvas.book, Context(direction), gate_for(canvas.gates[-1], direction)
    shown_as = canvas.slots[requirement.demand or requirement.limit].field
    keys = {each.name: f"work_{requirement.name}_{each.name}" for each in CHECK_COLUMNS}
    formulas = _judgement(canvas, requirement, keys)
    if requirement.when:
        applies = f"AND({','.join(_holds(each) for each in requirement.when)})"
        formulas = {name: gated(formula, applies) for name, formula in formulas.items()} | {
            "verdict": f'IF({applies},{formulas["verdict"]},"{NOT_NEEDED}")'
        }
    reason = f"IF(COUNT({requirement.limit})=0,{quoted(requirement.no_limit)},{quoted(requirement.no_demand)})"
    label = f'{quoted(requirement.label)}&IF({keys["verdict"]}="{UNCHECKED}"," ("&{reason}&")","")'
    canvas.name(f"{keys['label']}_{direction}", Place(page.name, page.row, 0))
    canvas.formula(page, 0, label, book.style("label"), context, CHECK_SPAN)
    texts = {"direction": direction.upper(), "unit": shown_as.unit if shown_as.unit != "%" else None}
    for column, field in enumerate(CHECK_COLUMNS[1:], CHECK_SPAN):
        style = book.value_style(shown_as if field.name in ("demand", "limit") else field, **RULED)
        if field.name == "ratio":
            style = book.style("value", num_format=_RATIO, **RULED)
        if field.name in formulas:
            canvas.name(f"{keys[field.name]}_{direction}", Place(page.name, page.row, column))
            canvas.formula(page, column, gated(formulas[field.name], gate), style, context)
        else:
            page.put(column, texts.get(field.name), style)
    page.advance_for(f"{requirement.label} ({requirement.no_demand})", CHECK_SPAN)
