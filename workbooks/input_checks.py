"""The Input checks sheet: one row for each rule, and the gates that stop the calculation at bad input."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

from dampcalc.report.page import COLUMNS, SYMBOL, Page
from dampcalc.report.styles import BAD, RULED
from dampcalc.schema.fields import DIRECTIONS, Field, Input, Slot
from dampcalc.schema.stored import is_stored
from dampcalc.templates.shared.verification import read_by_studies_alone
from workbooks.blocks import index_name
from workbooks.canvas import INPUTS_OK, Canvas, gate_for, gated, shade
from workbooks.formulas import Context, Place, count_filled, quoted
from workbooks.layout import Problem
from workbooks.marks import mark_bad
from workbooks.tabs import Role

_AT = "@"  # in a message: the cell beside it, which holds the row of the first fault
_LONGEST = 255  # the status finds a message by MATCH, which passes over longer text
_COLUMNS = (Field("", "Input", span=SYMBOL), Field("", "First bad row"), Field("", "Problem", span=7))


@dataclass(frozen=True)
class _Rule:
    slot: Slot
    label: str
    direction: str
    fault: str  # the row of the first fault, or 0
    message: str


def write_input_checks(canvas: Canvas) -> None:
    page = canvas.page("Input checks", Role.HIDDEN)
    page.paragraph("The first problem here stops the calculation, and shows at the top of every sheet.", "note")
    page.heading("Directions")
    _flag(canvas, page, "Y is in use", "has_y", "COUNT(mode_y)+COUNT(storey_stiffness_y)>0")
    first = _section(canvas, page, "Each input on its own", INPUTS_OK, "", list(_field_rules(canvas)))
    before = INPUTS_OK
    for stage in canvas.layout.stages:
        if stage.gate:
            rules = [rule for problem in stage.problems for rule in _problem_rules(canvas, problem, before)]
            _section(canvas, page, f"Then, for {stage.gate}", stage.gate, before, rules)
            before = stage.gate
    canvas.name("work_faults", Place(page.name, first, SYMBOL, page.row - first))
    canvas.name("work_problems", Place(page.name, first, SYMBOL + 1, page.row - first))
    page.finish()
    _mark_study_inputs(canvas)


def _section(canvas: Canvas, page: Page, title: str, gate: str, before: str, rules: list[_Rule]) -> int:
    """Gives the row of the first rule."""
    page.heading(title)
    if not before:
        page.header(_COLUMNS)
    first, book = page.row, canvas.book
    for rule in rules:
        at, context = Place(page.name, page.row, SYMBOL).cell(), Context(rule.direction)
        page.put(
            0,
            f"{rule.label} {rule.direction.upper()}".strip(),
            book.style("unit", indent=0, shrink=True),
            SYMBOL,
        )
        canvas.formula(page, SYMBOL, rule.fault, book.style("value", num_format='0;;"–"', **RULED), context)
        message = gated(f"LEFT({rule.message.replace(_AT, at)},{_LONGEST})", f"N({at})>0")
        canvas.formula(page, SYMBOL + 1, message, book.style("unit", shrink=True), context, COLUMNS - SYMBOL - 1)
        canvas.pending.append(partial(_mark, canvas, rule, page.row))
        page.advance()
    faults = Place(page.name, first, SYMBOL, len(rules))
    shade(page, Place(page.name, first, 0, len(rules)), f"N(${faults.cell()})>0", BAD, COLUMNS)
    clear = f"SUM({faults.cell()}:{faults.cell(len(rules) - 1)})=0"
    _flag(canvas, page, "No problem so far", gate, f"AND({before},{clear})" if before else clear)
    _flag(canvas, page, "And Y is in use", gate_for(gate, DIRECTIONS[1]), f"AND({gate},has_y)")
    return first


def _mark(canvas: Canvas, rule: _Rule, row: int) -> None:
    """Mark the input's cell that the rule in this row of the sheet finds at fault."""
    place = canvas.names.places[rule.slot.key(rule.direction)]
    fault = f"INDEX(work_faults,{row - canvas.names.places['work_faults'].row + 1})"
    mark_bad(canvas, place, f"{fault}=ROW()-{place.row}" if place.rows else f"{fault}>0")


def _mark_study_inputs(canvas: Canvas) -> None:
    """These stop no formula, so they have no rule, but a study would refuse them."""
    for name in sorted(read_by_studies_alone(canvas.template)):
        slot = canvas.slots[name]
        if isinstance(slot.field, Input) and not slot.field.text and not is_stored(name):
            for key, _ in slot.defined_names():
                place = canvas.names.places[key]
                mark_bad(
                    canvas, place, f'IFERROR(IF({place.cell()}="",FALSE,{_refused(slot.field, place.cell())}),TRUE)'
                )


def _flag(canvas: Canvas, page: Page, label: str, name: str, formula: str) -> None:
    page.put(0, label, canvas.book.style("label", bold=True), SYMBOL)
    canvas.name(name, Place(page.name, page.row, SYMBOL))
    canvas.formula(page, SYMBOL, formula, canvas.book.style("value", bold=True, **RULED))
    page.advance()


def _field_rules(canvas: Canvas) -> Iterator[_Rule]:
    """The rules that Python applies too, for the inputs that the cells use."""
    unused = read_by_studies_alone(canvas.template)
    for name, slot in canvas.template.slots.items():
        field = slot.field
        if not isinstance(field, Input) or name in unused or (field.text and (field.sparse or not slot.block.rows)):
            continue
        for _, direction in slot.defined_names():
            cell = f"INDEX({name},{_AT})" if slot.block.rows else name
            holds = f'IF(ISERROR({cell}),"an error",IF({cell}="","empty",{cell}))'
            start = f"{_address(canvas, slot, direction, _AT)}&{quoted(f' is {{{holds}}}. ')}"
            if not slot.block.rows:
                bad = f'IF({name}="",{_needed(field, direction)},{_refused(field, name)})'
                yield _Rule(
                    slot, field.label, direction, f"IF(IFERROR({bad},TRUE),1,0)", f"{start}&{quoted(field.remedy)}"
                )
                continue
            length = f"MAX({','.join(f'COUNT({each})' for each in field.length or slot.block.length)})"
            if any(canvas.slots[each].field.name == name and field.text for each in slot.block.length):
                length = f"MAX({length},{count_filled(name)})"
            ended = quoted(f"Clear it, or fill in the {slot.block.index.lower()}s before it.")
            remedy = f"IF(AND({_AT}>{length},ISNUMBER({cell})),{ended},{quoted(field.remedy)})"
            yield _Rule(
                slot,
                field.label,
                direction,
                _column_fault(canvas, slot, field, direction, length),
                f"{start}&{remedy}",
            )
            if field.rising:
                place = canvas.names.places[slot.key(direction)]
                rest = Place(place.sheet, place.row + 1, place.column, place.rows - 1).area()
                before = Place(place.sheet, place.row, place.column, place.rows - 1).area()
                stalls = f'IFERROR(MATCH(1,({rest}<>"")*({rest}<={before}),0)+1,0)'
                fault = f"{{IF(N(IFERROR(INDEX({name},1),0))<>0,1,{stalls})}}"
                yield _Rule(slot, f"{field.label}, rising", direction, fault, f"{start}&{quoted(field.remedy)}")


def _column_fault(canvas: Canvas, slot: Slot, field: Input, direction: str, length: str) -> str:
    rows = index_name(slot.block, direction if index_name(slot.block, direction) in canvas.names.places else "")
    begun = length if field.length else f"COUNT({field.name})"
    least = f"IF(OR({_needed(field, direction)},{begun}>0),MAX({length},{2 if field.rising else 1}),0)"
    missing = "FALSE" if field.sparse else f"{rows}<={least}"
    bad = f'IF({field.name}="",{missing},({_refused(field, field.name)})+({rows}>{length})>0)'
    search = f"IFERROR(MATCH(TRUE,IFERROR({bad},TRUE),0),0)"
    return f"{{IF(IFERROR(COUNTA({field.name})+{0 if field.sparse else least}=0,FALSE),0,{search})}}"


def _needed(field: Input, direction: str) -> str:
    if field.optional or field.sparse:
        return "FALSE"
    conditions = ["has_y"] if direction == DIRECTIONS[1] else []
    if field.when:
        conditions.append("OR(" + ",".join(f'{field.when[0]}="{choice}"' for choice in field.when[1]) + ")")
    return f"AND({','.join(conditions)})" if conditions else "TRUE"


def _refused(field: Input, name: str) -> str:
    """Whether what a cell holds breaks the field's rule. Text compares as above any number."""
    if field.text:
        return "FALSE"
    if field.choices:
        return "*".join(f'({name}<>"{choice}")' for choice in field.choices) + ">0"
    low = f"{name}<=0" if field.least is None else f"{name}<{field.least:G}"
    # Unlike INT, SIN takes an array in every engine, and it is 0 at each whole number.
    fraction = f"+(SIN(PI()*{name})^2>tolerance)" if field.whole else ""
    return f"({low})+({name}>{field.most:G}){fraction}>0"


def _problem_rules(canvas: Canvas, problem: Problem, gate: str) -> Iterator[_Rule]:
    slot = canvas.slots[problem.input]
    for direction in DIRECTIONS if slot.directional or problem.directional else [""]:
        fault, array = (
            problem.row.strip("{}"),
            problem.row.startswith("{") or problem.condition.startswith("{"),
        )
        fault = f"IF({gate_for(gate, direction)},IF({problem.condition.strip('{}')},{fault},0),0)"
        side = f" In {direction.upper()}:" if direction and not slot.directional else ""
        message = f"{_address(canvas, slot, direction, _AT)}&{quoted(f'{side} {problem.message}')}"
        yield _Rule(slot, slot.field.label, direction, f"{{{fault}}}" if array else fault, message)


def _address(canvas: Canvas, slot: Slot, direction: str, row: str) -> str:
    """A formula for text such as: Building!C12 (Floor mass, storey 2)."""
    name, sheet = slot.field.name, canvas.names.places[slot.key(direction)].sheet
    cell = f"INDEX({name},{row})" if slot.block.rows else name
    what = slot.field.label + (f" {direction.upper()}" if slot.directional else "")
    what += f", {slot.block.index.lower()} {{{row}}}" if slot.block.rows else ""
    return quoted(f"{sheet}!{{ADDRESS(ROW({cell}),COLUMN({cell}),4)}} ({what})")
