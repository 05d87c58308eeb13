"""The mode, period, pushover curve and storey strength that the members give, where the user gives none.

Each filled input leaves a mark of its values. While they match it, they are the frame's and are found again.
The width of a braced bay is always the frame's widest.
"""

import hashlib
from collections.abc import Mapping
from functools import lru_cache

import numpy as np

from dampcalc.cells import Cells
from dampcalc.descriptions.bays import braced_widths
from dampcalc.models.frame import MemberFrame
from dampcalc.schema.case import Case, sheet_value
from dampcalc.schema.fields import DIRECTIONS
from dampcalc.schema.inputs import check_inputs, entered
from dampcalc.schema.template import Template
from dampcalc.templates.shared.frame import BUILDING_INPUTS, read_frame
from dampcalc.templates.shared.frame_sheets import INPUTS, MEMBER_COLUMNS
from dampcalc.templates.shared.pushover import CURVES, curve_names
from dampcalc.timehistory.frames import FrameModel, frame_modes, frame_pushover, storey_model
from dampcalc.units import Array

MARKS = "filled_from_frame"
MODE, PERIOD, CURVE, STRENGTH = ("mode",), ("period",), curve_names(1), ("storey_strength",)
# All that the filled values rest on, and the bay, which the members always overrule.
SOURCES = ("storey_height", "storey_mass", *(name for name in INPUTS if name != MARKS), "bay")

_READ = (*INPUTS, *BUILDING_INPUTS, *MODE, *PERIOD, *STRENGTH, "storey_stiffness", "target_drift")
_DIGITS = 6
_STEPS = 100
_PUSH = 2.0  # times the roof displacement at the target drift, if the frame's own end is nearer

Group = tuple[str, ...]


def is_filled(cells: Mapping[str, Cells], group: Group, direction: str) -> bool:
    return _mark(cells, group, direction) in " ".join(map(str, entered(cells, MARKS))).split()


def from_members(template: Template, cells: Mapping[str, Cells]) -> dict[str, Cells]:
    """The inputs that must change. Those of a direction with no members stay as they are."""
    sides = [side for side in DIRECTIONS if any(entered(cells, f"{each.name}_{side}") for each in MEMBER_COLUMNS)]
    if not sides:
        return {}
    groups = [group for group in (MODE, PERIOD, CURVE, STRENGTH) if group[0] in template.slots]
    ours = [f"{name}_{side}" for side in sides for group in groups if is_filled(cells, group, side) for name in group]
    filled = {**cells, **dict.fromkeys(ours, Cells(()))}
    inputs = check_inputs({name: template.slots[name] for name in _READ}, filled)
    marks = []
    for side in sides:
        frame = read_frame(case := Case(inputs, side))
        assert frame is not None
        filled[f"bay_{side}"] = Cells((float(braced_widths(frame).max()),), origin="Members")
        for group in _wanted(template, filled, side):
            for name, values in zip(group, _found(frame, group, case.optional("target_drift")), strict=True):
                shown = sheet_value(template.slots[name].field, values)
                assert isinstance(shown, list)
                filled[f"{name}_{side}"] = Cells(
                    tuple(float(f"{each:.{_DIGITS}g}") for each in shown), origin="Members"
                )
            marks.append(_mark(filled, group, side))
    filled[MARKS] = Cells((" ".join(marks),))
    return {
        key: each
        for key, each in filled.items()
        if each is not cells[key] and entered(filled, key) != entered(cells, key)
    }


def _wanted(template: Template, cells: Mapping[str, Cells], direction: str) -> list[Group]:
    def given(*names: str) -> bool:
        return any(entered(cells, f"{name}_{direction}") for name in names)

    drawn = given(*(name for number in CURVES for name in curve_names(number)), "frame_yield_force")
    wanted = {
        MODE: not given(*MODE, "storey_stiffness"),
        PERIOD: not (drawn or given(*PERIOD, "storey_stiffness")),
        CURVE: CURVE[0] in template.slots and not given(*CURVE, "frame_yield_force"),
        STRENGTH: CURVE[0] not in template.slots and not given(*STRENGTH),
    }
    return [group for group, lacking in wanted.items() if lacking]


@lru_cache(8)
def _found(frame: MemberFrame, group: Group, drift: float | None) -> tuple[Array, ...]:
    model = FrameModel(frame)
    modes = frame_modes(model)
    if group == CURVE:
        curve = frame_pushover(model, steps=_STEPS)
        wanted = _PUSH * (drift or 0.0) * float((frame.height / np.diff(modes.first_shape, prepend=0.0)).min())
        if wanted > curve.roof_displacement[-1]:
            curve = frame_pushover(model, wanted, steps=_STEPS)
        return curve.roof_displacement, curve.base_shear
    strength = storey_model(frame).strength
    assert strength is not None
    found: dict[Group, Array] = {MODE: modes.first_shape, PERIOD: modes.periods[:1], STRENGTH: strength}
    return (found[group],)


def _mark(cells: Mapping[str, Cells], group: Group, direction: str) -> str:
    values = [entered(cells, f"{name}_{direction}") for name in group]
    text = repr([[f"{each:.{_DIGITS}g}" if isinstance(each, int | float) else each for each in row] for row in values])
    return f"{group[0].removesuffix('_displacement_1')}_{direction}:{hashlib.sha256(text.encode()).hexdigest()[:6]}"
