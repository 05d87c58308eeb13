"""The inputs that a report lists: those that its results depend on."""

import re
from collections.abc import Sequence
from dataclasses import replace

from dampcalc.report import tables
from dampcalc.report.flow import Piece
from dampcalc.report.styles import Book
from dampcalc.schema.fields import Block, Input, Value
from dampcalc.schema.template import Design
from dampcalc.templates.shared import frame_sheets
from dampcalc.templates.shared.site import HAZARD

_OF_A_STOREY_MODEL = "model_factor", "p_delta"
_CHECKSUMS = "filled_from_frame"
_HOW_TO_TYPE = re.compile(r"(?:^|(?<=\. ))(?:Empty:|Optional|For a table).*?(?:\. |$)")


def listed_inputs(book: Book, design: Design, *, analysed: bool) -> list[Piece]:
    """Those of time-history too if it was `analysed`."""
    template, sides, used = design.template, design.inputs.directions, used_inputs(design)
    pieces = []
    for sheet in (*template.sheets, *(template.later_sheets if analysed else ())):
        for _, side in sheet.copies(sides):
            for block in sheet.blocks:
                inputs = tuple(_as_given(each, block) for each in block.fields if isinstance(each, Input))
                pieces += tables.block(book, replace(block, fields=inputs, note=""), used, sides, side)
    return pieces


def _as_given(field: Input, block: Block) -> Input:
    """A single value is listed only if it was given, so what an empty one means is beside the point."""
    if block.rows or field.directional:
        return field
    return replace(field, source=_HOW_TO_TYPE.sub("", field.source).rstrip(". "))


def used_inputs(design: Design) -> dict[str, Value]:
    second = (f"second_{each.name}" for each in HAZARD if design.values["second_state"] == "none")
    idle = _CHECKSUMS, *_of_the_other_model(design), *second
    return {
        key: design.values[key]
        for name, slot in design.inputs.slots.items()
        for key, side in slot.defined_names()
        if isinstance(slot.field, Input) and design.inputs.applies(slot.field, side) and name not in idle
    }


def _of_the_other_model(design: Design) -> Sequence[str]:
    members = [design.values[f"frame_given_{side}"] == "yes" for side in design.inputs.directions]
    return _OF_A_STOREY_MODEL if all(members) else () if any(members) else frame_sheets.INPUTS
