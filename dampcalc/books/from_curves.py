"""What pushover curves or a yield point say of the frame, as the inputs of a template that takes neither."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from dampcalc.books.remarks import with_warnings
from dampcalc.books.source import Changes
from dampcalc.cells import Cells
from dampcalc.descriptions.given import Pushover, YieldPoint
from dampcalc.descriptions.storeys import storey_springs, strengths_within
from dampcalc.errors import InputError
from dampcalc.models.building import first_mode
from dampcalc.procedures.capacity import Curve
from dampcalc.schema.case import Case
from dampcalc.schema.fields import Input
from dampcalc.schema.inputs import check_inputs, entered
from dampcalc.schema.template import Template
from dampcalc.templates.shared.building import BUILDING, read_building
from dampcalc.templates.to_description import storeys_of
from dampcalc.timehistory.response import COLLAPSE_DRIFT
from dampcalc.units import Array

_OF_THE_BUILDING = (*(field.name for block in BUILDING.blocks for field in block.fields), "frame_hardening")
_SAME, _APART = 1.01, 1.1  # ratios of periods or strengths
_OF_THE_CURVES = "the export's pushover curves"
INFERRED = (
    "the storey strengths are a curve's or a yield point's, shared by the mode, so all storeys yield together and a "
    "weak one cannot be seen. Give the members, or each storey's own strength. Then delete this from the remarks."
)


@dataclass(frozen=True, eq=False)
class Described:
    """One direction of a frame, with each storey's stiffness and strength as time-history takes them."""

    case: Case
    capacity: Pushover | YieldPoint
    stiffness: Array
    strength: Array | None
    has_members: bool = False

    @classmethod
    def of(cls, case: Case, capacity: Pushover | YieldPoint) -> "Described":
        return cls(case, capacity, *storey_springs(storeys_of(case, capacity)))


def building_case(template: Template, cells: Mapping[str, Cells], direction: str, *more: str) -> Case:
    """The building alone, and `more` inputs, whatever is wrong with the others."""
    read = (*_OF_THE_BUILDING, *more)
    slots = {name: slot for name, slot in template.slots.items() if name in read or not isinstance(slot.field, Input)}
    read_building(case := Case(check_inputs(slots, cells), direction))
    return case


def as_far_as_they_go(curves: Sequence[Curve]) -> Pushover:
    return Pushover(tuple(curves), min(curve.usable_end for curve in curves))


def implied_inputs(frame: Described) -> dict[str, object]:
    """By name without `_x` or `_y`. One is left out if what was typed is already as cautious."""
    case, capacity, found = frame.case, frame.capacity, dict[str, object]()
    if isinstance(capacity, Pushover):
        end = min(curve.usable_end for curve in capacity.curves) * case.column("mode_slope").max()
        if (end := min(math.floor(1e5 * end) / 1e5, COLLAPSE_DRIFT)) < (case.optional("drift_capacity") or math.inf):
            found["drift_capacity"] = end
    period = first_mode(case.column("storey_mass"), frame.stiffness)[0]
    if period > _SAME * (case.optional("first_period") or 0.0):
        found["period"] = round(period, 3)
    if (strength := frame.strength) is not None:
        typed = case.column("storey_strength")
        if isinstance(capacity, Pushover) and not frame.has_members:
            strength = strengths_within(capacity.curves, frame.stiffness, strength, case.column("shear_share"))
            found |= {"frame_hardening": None} if case.optional("frame_hardening") else {}
        if not typed.size or (typed > _SAME * strength).any():
            found["storey_strength"] = (np.minimum(strength, typed) if typed.size else strength).round(1).tolist()
    return found


def as_changes(template: Template, cells: Mapping[str, Cells], frame: Described, found: dict[str, object]) -> Changes:
    case, source = frame.case, "curve" if isinstance(frame.capacity, Pushover) else "yield point"
    keyed = {template.slots[name].key(case.direction): value for name, value in found.items()}
    inferred = "storey_strength" in found and not (frame.has_members or case.entries("storey_strength"))
    warned = with_warnings(template, cells, {case.direction: [INFERRED] * (inferred and len(frame.stiffness) > 1)})
    note = f"In {case.direction.upper()}, these now follow the frame's {source}: {', '.join(found)}."
    if isinstance(frame.capacity, Pushover) and isinstance(strength := found.get("storey_strength"), list):
        note += (
            f" The frame then yields at {strength[0]:.0f} kN, where the curve peaks at {_peak(frame.capacity):.0f} kN. "
            "To size other devices on the curve itself, run compare on a workbook that holds it."
        ) * (_APART**2 * strength[0] < _peak(frame.capacity) and not frame.has_members)
    return Changes(template.cells(keyed) | warned, (note,) * bool(found))


def from_spare_curves(template: Template, cells: Mapping[str, Cells], changes: Changes) -> Changes:
    """For the curves of an export, once `changes` hold all else that is known of the building.

    What the same imports gave stays, but a period or strength that the curves belie gets a warning.
    """
    more = Changes({})
    for direction, curves in changes.spare_curves.items():
        known, warnings = {**cells, **changes.cells, **more.cells}, []
        try:
            frame = Described.of(building_case(template, known, direction), as_far_as_they_go(curves))
        except InputError:
            warnings.append(
                f"{_OF_THE_CURVES} were not used, for want of the building's heights, masses and mode. "
                "Fill those in, and import it again."
            )
        else:
            found = implied_inputs(frame)
            given = {name for name in found if entered(changes.cells, f"{name}_{direction}")}
            more |= as_changes(template, known, frame, {name: found[name] for name in found if name not in given})
            warnings += _belied(frame, {name: found[name] for name in given})
        outdated = {direction: (_OF_THE_CURVES,)}
        more |= Changes(with_warnings(template, {**known, **more.cells}, {direction: warnings}, outdated=outdated))
    return more


def _belied(frame: Described, unused: dict[str, object]) -> list[str]:
    """`unused` holds what the curves imply, of the inputs that were given with them."""
    assert isinstance(frame.capacity, Pushover)
    case, said = frame.case, []
    period, typed = unused.get("period"), case.optional("first_period") or math.inf
    if isinstance(period, float) and period > _APART * typed:
        said.append(f"give a period of {period:g} s, but time-history takes {typed:g} s.")
    if "storey_strength" in unused:
        base, peak = (case.column("storey_strength") / case.column("shear_share")).min(), _peak(frame.capacity)
        if base > _APART * peak:
            said.append(f"peak at {peak:.0f} kN, but the storey strengths allow a base shear of {base:.0f} kN.")
    return [f"{_OF_THE_CURVES} {text} Check which is right, then delete this from the remarks." for text in said]


def _peak(capacity: Pushover) -> float:
    return min(float(curve.shear.max()) for curve in capacity.curves)
