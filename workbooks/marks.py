"""Inputs that change their look: red while they are bad, and grey while other choices leave them unused."""

from collections.abc import Iterator

from dampcalc.books.folds import STARTS_DIRECTION
from dampcalc.report.styles import FAINT
from dampcalc.schema.fields import DIRECTIONS, Input, Slot
from dampcalc.schema.stored import is_stored
from dampcalc.templates.shared import frame_sheets
from workbooks.canvas import Canvas, shade
from workbooks.formulas import Place, count_filled

_BAD = {"bg_color": "#F4A6A0", "font_color": "#7A0005", "bold": True}
_UNUSED = {"font_color": FAINT, "bg_color": "#F2F2F2"}

_MEMBERS = "COUNT(member_yield_moment_x)+COUNT(member_yield_moment_y)"
# When an input is unused, beyond what its field declares.
_IDLE = {
    "model_factor": "AND(COUNT(member_yield_moment_x)>0,OR(NOT(has_y),COUNT(member_yield_moment_y)>0))",
    "record_count": f"{count_filled('record_file')}>0",
    "scale_records": f"{count_filled('record_file')}=0",
    "support_finish": 'support_shape<>"CHS"',
}


def mark_bad(canvas: Canvas, place: Place, condition: str) -> None:
    """The condition is written for the place's first cell."""
    shade(canvas.pages[place.sheet], place, condition, _BAD)


def grey_unused(canvas: Canvas) -> None:
    """Comes after every `mark_bad`, as the earlier look wins."""
    for slot in canvas.template.slots.values():
        if isinstance(slot.field, Input) and not is_stored(slot.field.name):
            for key, direction in slot.defined_names():
                place = canvas.names.places[key]
                if reasons := list(_reasons(canvas, slot, slot.field, direction, place)):
                    shade(canvas.pages[place.sheet], place, f"OR({','.join(reasons)})", _UNUSED)


def _reasons(canvas: Canvas, slot: Slot, field: Input, direction: str, place: Place) -> Iterator[str]:
    sheet = next((sheet for sheet in frame_sheets.SHEETS if slot.block in sheet.blocks), None)
    if field.when:
        chooser = canvas.slots[field.when[0]].key(direction)
        yield "AND(" + ",".join(f'{chooser}<>"{choice}"' for choice in field.when[1]) + ")"
    if field.name in _IDLE:
        yield _IDLE[field.name]
    if field.name.startswith("second_") and field.name != "second_state":
        yield 'second_state="none"'
    if sheet and not sheet.per_direction:
        yield f"COUNT(member_yield_moment_{direction})=0" if direction else f"{_MEMBERS}=0"
    if direction == DIRECTIONS[1] and not sheet and field.name not in STARTS_DIRECTION:
        yield "NOT(has_y)"
    if slot.block.rows and slot.block.index == "Storey" and place.sheet != canvas.names.places["storey_mass"].sheet:
        yield f"ROW()-{place.row}>COUNT(storey_mass)"
