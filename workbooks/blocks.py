"""The declared sheets of a template: inputs, constants and formulas."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate
from typing import Any

from dampcalc.books.folds import FOLD, PRINTED_ROWS, SHOWN_STOREYS, TITLE_GAP
from dampcalc.codes import CODES
from dampcalc.limits import MAX_STOREYS
from dampcalc.report.page import COLUMNS, LINE, SYMBOL, VALUE, Page
from dampcalc.report.styles import BAD, CAUTION, RULED, number_format
from dampcalc.report.text import line_count
from dampcalc.schema.fields import DIRECTIONS, LARGEST, Block, Constant, Field, Input, Scalar, Sheet
from dampcalc.schema.tables import in_direction, side_by_side
from dampcalc.templates.shared.code import LABELS
from dampcalc.templates.shared.site import SPECTRUM_TABLE
from dampcalc.templates.shared.verification import RECORDS, read_by_studies_alone
from workbooks.canvas import Canvas, gate_for, gated, link, page_rows, ratio_format, shade
from workbooks.chart_data import ChartData
from workbooks.formulas import Context, Place, count_filled
from workbooks.idle import NOTE_ROW, note_unprinted, note_y
from workbooks.tabs import Role, Tab

_LONGEST_PRINTED = 80
_CHART_ROWS = 16
_SHOWN_STEPS = 36  # of a loop, which seldom takes more
_ROW, LIST_ROW = 15.0, 13.5  # points; the second fits a table of every storey on one page
_MARKS, _TWO_LINES = "filled_from_frame", 28.0  # it is empty as built, and long once the members fill it
_TUBE_NAMES = ("_section", "chosen_support")  # end the names of the columns that need more room than one cell
_CLAUSE, _INDENT = "rule_clause", 0.15  # and the columns that its indent takes
_UNBOUNDED = "irregularity"  # a ratio whose divisor may be 0
_SELDOM_USED = SPECTRUM_TABLE.title, RECORDS.title  # each ends its tab
FOLDED = "Rows in use are hidden. Select the whole sheet, then choose Format > Hide & Unhide > Unhide Rows."


def write_tab(canvas: Canvas, tab: Tab, charts: ChartData) -> None:
    """Its parts in order, but with any very long table last, where it parts nothing."""
    tables = [(block, direction) for sheet, direction in tab.parts for block in sheet.blocks if block.rows]
    widest = max((sum(each.span for each, _ in _columns(*table)) for table in tables), default=0)
    page = canvas.page(tab.name, tab.role, columns=widest + 1)
    if widest > COLUMNS + 2:
        page.sheet.set_landscape()
    # A sheet that gives the tab its name needs no title of its own, unless Y follows X.
    titles = [f"{sheet.title} {direction.upper()}".strip() for sheet, direction in tab.parts]
    menu, has_menu = page.row, titles[0] != tab.name
    if has_menu:
        page.advance(17)
        page.sheet.freeze_panes(page.row, 0)
    starts, written = {}, []
    for title, (sheet, direction) in zip(titles, tab.parts, strict=True):
        if title in _SELDOM_USED:
            page.advance(NOTE_ROW)
        first = page.row
        if title != tab.name:
            page.advance(TITLE_GAP)
            starts[title] = page.row
            page.put(0, title, canvas.book.style("title", font_size=13))
            page.advance(20)
        _write_part(canvas, page, sheet, direction, charts)
        written.append((page_rows(page, first), direction))
    last_printed = page.row - 1
    for block, direction in tables:
        if block.rows > _LONGEST_PRINTED:
            first = page.row
            write_table(canvas, page, block, direction)
            written.append((page_rows(page, first), direction))
            last_printed = page.row - block.rows + PRINTED_ROWS - 1
    if titles[-1] in _SELDOM_USED:
        note = written[len(titles) - 1][0].row - 1
        note_unprinted(canvas, page, titles[-1], tables[-1][0], Place(page.name, note, 0, last_printed - note + 1))
        last_printed = note
    page.finish(last_printed)
    if has_menu:
        page.row = menu
        _write_menu(canvas, page, tab, starts)
        if in_y := [rows for rows, direction in written if direction == DIRECTIONS[1]]:
            note_y(canvas, page, in_y)


def _write_part(canvas: Canvas, page: Page, sheet: Sheet, direction: str, charts: ChartData) -> None:
    if sheet.note:
        page.paragraph(sheet.note, "note")
    for block in sheet.blocks:
        if not block.rows:
            write_singles(canvas, page, block, direction)
    first = page.row
    page.charts([charts.draw(spec, direction) for spec in sheet.charts], _CHART_ROWS)
    for row in range(first, page.row):
        if row not in page.sheet.row_info:
            page.sheet.set_row(row, _ROW)  # only a row that the file states can be hidden in a copy
    for block in sheet.blocks:
        if 0 < block.rows <= _LONGEST_PRINTED:
            write_table(canvas, page, block, direction)


def _write_menu(canvas: Canvas, page: Page, tab: Tab, starts: dict[str, int]) -> None:
    """A link to each part, which stays in view."""
    style = canvas.link_style(bg_color=tab.role.value[1], align="center", left=2, left_color="white")
    span = min(COLUMNS // len(starts), 3)
    for at, (title, row) in enumerate(starts.items()):
        link(page, at * span, title if span > 1 else title.split()[0], page.name, style, span=span, to_row=row)


def fold(canvas: Canvas, page: Page, index: Place, shown: int, hidden_in_use: str) -> None:
    """Hide the rows of the table above past the first `shown`, and write the note that owns up to it."""
    for row in range(index.row + shown, index.last_row + 1):
        page.sheet.set_row(row, LIST_ROW, None, {"hidden": True})
    canvas.name_next(FOLD, index)
    canvas.formula(page, 0, gated(f'"{FOLDED}"', hidden_in_use), canvas.book.style("plain", bold=True), span=COLUMNS)
    shade(page, Place(page.name, page.row, 0), f'$A${page.row + 1}<>""', BAD, COLUMNS)
    page.advance(NOTE_ROW)


def _hidden_in_use(index: Place, typed: Sequence[Place]) -> str:
    """SUBTOTAL's 102 and 103 count only the rows in view."""
    numbers = f"{index.cell()}:{index.cell(index.rows - 1)}"
    if not typed:
        return f"SUBTOTAL(102,{numbers})<COUNT({numbers})"
    entries = f"{typed[0].cell()}:{typed[-1].cell(index.rows - 1)}"
    return f"OR(SUBTOTAL(102,{numbers})<COUNT(storey_mass[]),SUBTOTAL(103,{entries})<{count_filled(entries)})"


def write_singles(canvas: Canvas, page: Page, block: Block, direction: str) -> None:
    both = any(field.directional for field in block.fields) and not direction
    page.heading(block.title, directions=DIRECTIONS if both else ())
    if block.note:
        page.paragraph(block.note, "note")
    for field in block.fields:
        if isinstance(field, Input) and (field.text or field.span > 1):
            text = _typed(canvas, field.name, 0)
            height = max(page.describe(field, str(text)), _TWO_LINES * (field.name == _MARKS))
            _declare(canvas, page, field, "", Place(page.name, page.row, SYMBOL))
            style = canvas.book.style("input", align="left", text_wrap=True, num_format="@")
            page.put(SYMBOL, text, style, COLUMNS - SYMBOL)
        else:
            height = page.describe(field)
            for offset, side in enumerate(DIRECTIONS if field.directional and not direction else [direction]):
                place = Place(page.name, page.row, VALUE + offset)
                _declare(canvas, page, field, side, place)
                _write_cell(canvas, page, field, place, Context(side))
        page.advance(height)


def write_table(canvas: Canvas, page: Page, block: Block, direction: str) -> None:
    columns, folded = _columns(block, direction), _rows_in_view(canvas, page, block)
    page.heading(block.title)
    reported = "; the report has all" * (not block.fields[0].name.startswith("work_"))
    long = f" A print shows the first {PRINTED_ROWS} rows{reported}." * (block.rows > _LONGEST_PRINTED)
    if note := (block.note + long * (not block.fields[0].name.startswith("plot_"))).strip():
        page.paragraph(note, "note")
    headings = [in_direction(field, "" if direction else side) for field, side in columns]
    page.header([Field("", block.index), *headings])

    index, starts = Place(page.name, page.row, 0, block.rows), accumulate((each.span for each in headings), initial=1)
    *places, beyond = (Place(page.name, page.row, start, block.rows) for start in starts)
    for (field, side), place in zip(columns, places, strict=True):
        _declare(canvas, page, field, side, place)
    typed = any(isinstance(field, Input | Constant) for field in block.fields)
    if typed:
        canvas.name(index_name(block, direction), index)
    else:
        _shade_rows(canvas, page, block, index, direction, beyond.column)
    gate = "" if typed else _first_gate(canvas, block, direction)
    number = f"(ROW()-ROW(A${index.row}))"
    unread = {field.name for field in block.fields} <= read_by_studies_alone(canvas.template)  # by any formula
    height = LIST_ROW if block.rows >= MAX_STOREYS or block.index == "Step" else _ROW
    for offset in range(block.rows):
        in_use = "row" if typed else gated(_in_use(canvas, block), gate)
        if unread:
            page.put(0, offset + 1, canvas.book.style("index"))
        else:
            canvas.formula(page, 0, in_use, canvas.book.style("index"), Context(direction, index, offset, number))
        for (field, side), place in zip(columns, places, strict=True):
            _write_cell(canvas, page, field, place, Context(side, index, offset), gate)
        page.advance(max(height, _clause_height(block, offset)))
    if folded:
        inputs = [place for (field, _), place in zip(columns, places, strict=True) if isinstance(field, Input)]
        fold(canvas, page, index, folded, _hidden_in_use(index, inputs))


def _clause_height(block: Block, offset: int) -> float:
    """Room for the longest clause that any code cites for the rule in this row; 0 in any other table."""
    for field in block.fields:
        if field.name == _CLAUSE:
            clauses = (code.rules[list(LABELS)[offset]].clause for code in CODES.values())
            return LINE * max(line_count(clause, field.span - _INDENT) for clause in clauses) + 2
    return 0


def _rows_in_view(canvas: Canvas, page: Page, block: Block) -> int:
    """Of a table that is folded, and otherwise 0. The building's own table stays open, for typing in."""
    if canvas.roles[page.name] is Role.HIDDEN or block is canvas.slots["storey_mass"].block:
        return 0
    shown = {"Storey": SHOWN_STOREYS, "Size": SHOWN_STOREYS, "Step": _SHOWN_STEPS}.get(block.index, 0)
    return shown if block.rows > shown else 0


def index_name(block: Block, direction: str) -> str:
    """The defined name of the row numbers beside typed columns."""
    return f"work_rows_{block.fields[0].name}" + (f"_{direction}" if direction else "")


def _columns(block: Block, direction: str) -> Sequence[tuple[Field, str]]:
    columns = [(field, direction) for field in block.fields] if direction else side_by_side(block, DIRECTIONS)
    return [(replace(field, span=2) if field.name.endswith(_TUBE_NAMES) else field, side) for field, side in columns]


def _first_gate(canvas: Canvas, block: Block, direction: str) -> str:
    gates = [canvas.formulas[field.name][1] for field in block.fields]
    return gate_for(min(gates, key=canvas.gates.index), direction)


def _in_use(canvas: Canvas, block: Block) -> str:
    rules = {name: rule for stage in canvas.layout.stages for name, rule in stage.rows.items()}
    rule = rules.get(block.fields[0].name, f"row<={block.count}" if block.count else "")
    return gated("row", rule) if rule else "row"


def _shade_rows(canvas: Canvas, page: Page, block: Block, index: Place, direction: str, width: int) -> None:
    number = f"$A{index.row + 1}"
    if marked := canvas.layout.marked_rows.get(block.fields[0].name):
        condition = f'AND({number}<>"",{number}={marked}{"_" * bool(direction)}{direction})'
        shade(page, index, condition, RULED | {"bg_color": CAUTION["bg_color"]}, width)
    shade(page, index, f'{number}<>""', RULED, width)


def _declare(canvas: Canvas, page: Page, field: Field, direction: str, place: Place) -> None:
    canvas.name(canvas.slots[field.name].key(direction), place)
    if isinstance(field, Input) and not field.text:
        page.sheet.data_validation(place.row, place.column, place.last_row, place.column, _validation(field))


def _write_cell(canvas: Canvas, page: Page, field: Field, place: Place, context: Context, table_gate: str = "") -> None:
    """`table_gate` is the gate that the row numbers have passed already."""
    book, offset = canvas.book, context.offset
    ruled = RULED if isinstance(field, Constant) or not place.rows else {}
    ruled = ruled | ({"align": "left", "indent": 1} if field.span > 1 else {})
    if isinstance(field, Input):
        align = "left" if field.span > 1 else "right"  # as its heading is
        style = book.style("input", num_format="@", align=align) if field.text else book.value_style(field, "input")
        key = canvas.slots[field.name].key(context.direction)
        page.put(place.column, _typed(canvas, key, offset), style, field.span)
    elif isinstance(field, Constant):
        value = field.value if isinstance(field.value, int | float | str) else field.value[offset]
        page.put(place.column, value, book.value_style(field, **ruled), field.span)
    else:
        formula, gate = canvas.formulas[field.name]
        conditions = [gate_for(gate, context.direction)] if gate_for(gate, context.direction) != table_gate else []
        conditions += ['row<>""'] if table_gate else []
        digits = ratio_format(number_format(field)) if field.name == _UNBOUNDED else number_format(field)
        wrapped = {"text_wrap": True} if field.name == _CLAUSE else {}
        style = book.style("value", num_format=digits, **ruled, **wrapped)
        canvas.formula(page, place.column, gated(formula, *conditions), style, context, field.span)


def _typed(canvas: Canvas, key: str, offset: int) -> Scalar:
    values = canvas.values[key]
    value = values[offset] if offset < len(values) else None
    return value if isinstance(value, int | float | str) else None


def _validation(field: Input) -> dict[str, Any]:
    error = {"error_title": field.label[:32], "error_message": field.remedy}
    if field.choices:
        return error | {"validate": "list", "source": list(field.choices)}
    rule: dict[str, Any] = error | {"validate": "integer" if field.whole else "decimal"}
    if field.least is None and field.most == LARGEST:
        return rule | {"criteria": ">", "value": 0}
    return rule | {"criteria": "between", "minimum": field.least or 0, "maximum": field.most}
