"""From the Frame and Members sheets to a frame of members, or an error that names the row."""

import math
import re
from dataclasses import dataclass

import numpy as np

from dampcalc.errors import InputError
from dampcalc.models.frame import BEAM, COLUMN, PINCHED, STEEL, MemberFrame, Members, PlaneFrame, member_name
from dampcalc.readers.buildings.members import member_range
from dampcalc.schema.case import Case
from dampcalc.schema.fields import Scalar
from dampcalc.templates.shared import code
from dampcalc.templates.shared.frame_sheets import INPUTS, MEMBER_COLUMNS, PLANES, USUAL_CAPACITY, of_plane
from dampcalc.timehistory.frames import FrameModel
from dampcalc.units import Array

# A member is refused whose M_y/EI, in 1/m, is under the first, or over the second while √(EI/EA) is under the third.
LEAST_CURVATURE, MOST_CURVATURE, LEAST_GYRATION, MOST_GYRATION = 5e-5, 0.5, 0.02, 2.5
ELASTIC_MOMENT = 1e9  # kN·m: from here up, a yield moment is taken as meant

BUILDING_INPUTS = ("storey_height", "storey_mass", "layout", *code.RAYLEIGH_INPUTS)  # that a frame depends on too

_KEPT = 4
_frames: dict[object, MemberFrame] = {}  # one object for the same inputs, as its workings are kept by identity


@dataclass(frozen=True)
class _Row:
    """A row of the members' table, in kN and m."""

    case: Case
    at: int

    def text(self, name: str) -> Scalar:
        entries = self.case.entries(f"member_{name}")
        return entries[self.at] if self.at < len(entries) else None

    def number(self, name: str) -> float | None:
        value = self.text(name)
        return value * self.case.inputs.slots[f"member_{name}"].field.unit_size if isinstance(value, float) else None

    def error(self, name: str, problem: str) -> InputError:
        return self.case.error(f"member_{name}", problem, self.at)


def has_members(case: Case) -> bool:
    return any(case.entries(column.name) for column in MEMBER_COLUMNS)


def has_rectangles(case: Case) -> bool:
    """They are of concrete. A table of EA and EI does not show its material."""
    return any(case.entries("member_depth"))


def hinge_capacity(case: Case) -> float:
    return case.optional("rotation_capacity") or USUAL_CAPACITY[_hinge_type(case)]


def _hinge_type(case: Case) -> str:
    return case.text("hinge_type") or (PINCHED if has_rectangles(case) else STEEL)


def read_frame(case: Case) -> MemberFrame | None:
    """None if the direction has no members."""
    if not has_members(case):
        return None
    key = repr([case.value(name) for name in (*INPUTS, *BUILDING_INPUTS) if name != "filled_from_frame"])
    if key not in _frames:
        if len(_frames) >= _KEPT:
            del _frames[next(iter(_frames))]
        _frames[key] = _build(case)
    return _frames[key]


def _build(case: Case) -> MemberFrame:
    count = max(len(case.entries(column.name)) for column in MEMBER_COLUMNS)
    rows = [_Row(case, at) for at in range(count)]
    rows = [row for row in rows if any(row.text(each.name.removeprefix("member_")) for each in MEMBER_COLUMNS)]
    owned = {number: [row for row in rows if (row.text("frame") or 1) == number] for number in PLANES}
    last = max(number for number in PLANES if owned[number] or case.entries(of_plane("frame_bays", number)))
    planes = tuple(_plane(case, number, owned[number], count) for number in range(1, last + 1))
    if not any(plane.braced_bays for plane in planes):
        raise case.error("braced_bay", "is empty. Enter the bay that holds the devices, counting from 1.", 0)
    frame = MemberFrame(
        case.column("storey_height"),
        case.column("storey_mass"),
        planes,
        _hinge_type(case),
        case.text("layout"),
        code.rayleigh_damping(case),
        case.chosen("frame_p_delta"),
    )
    try:
        FrameModel(frame)
    except InputError as error:
        raise _blamed(rows, frame, str(error)).error("ei", f"leaves a frame that cannot stand. {error}") from error
    return frame


def _blamed(rows: list[_Row], frame: MemberFrame, message: str) -> _Row:
    """The last row with columns in the storey that a message names."""
    named = re.search(r"storey (\d+)", message)
    storey = int(named[1]) - 1 if named else 0
    return [row for row in rows if row.text("kind") == COLUMN and storey in _range(row, "storey", frame.storeys)][-1]


def _plane(case: Case, number: int, rows: list[_Row], used: int) -> PlaneFrame:
    widths, braced = of_plane("frame_bays", number), of_plane("braced_bay", number)
    if not (bays := case.column(widths)).size:
        raise case.error(widths, f"is empty. Enter the width of each bay of frame {number}, from the left.", 0)
    chosen: list[int] = []
    for at, bay in enumerate(case.entries(braced)):
        if isinstance(bay, float) and (bay > len(bays) or int(bay) - 1 in chosen):
            problem = f"is {bay:g}, but the frame has bays 1 to {len(bays)}. List each braced one once."
            raise case.error(braced, problem, at)
        chosen += [int(bay) - 1] if isinstance(bay, float) else []

    storeys = len(case.entries("storey_mass"))
    tables = {kind: np.full((storeys, len(bays) + (kind == COLUMN), 4), np.nan) for kind in (COLUMN, BEAM)}
    for row in rows:
        if (table := tables.get(str(row.text("kind")))) is None:
            raise row.error("kind", f"is empty. Choose {COLUMN} or {BEAM}.")
        table[np.ix_(_range(row, "storey", storeys), _range(row, "position", table.shape[1]))] = _properties(row)
    for kind, table in tables.items():
        for storey, position in np.argwhere(np.isnan(table[..., 0]))[:1].tolist():
            missing = member_name(number - 1, kind, storey, position)
            problem = f"is empty, but no row gives {missing}. Add a row for it, or widen a range."
            raise case.error("member_kind", problem, used)
    base, count = case.optional(of_plane("base_stiffness", number)), case.optional(of_plane("frame_count", number))
    columns, beams = (Members(*np.moveaxis(table, 2, 0)) for table in tables.values())
    return PlaneFrame(bays, columns, beams, tuple(chosen), int(count or 1), math.inf if base is None else base)


def _range(row: _Row, name: str, most: int) -> range:
    """Counted from 0."""
    text = row.text(name)
    if (found := member_range(str(text or ""), most)) is None:
        remedy = f'Enter a number from 1 to {most}, a range such as "1-{most}", or "all".'
        raise row.error(name, f'is "{text}". {remedy}' if text else f"is empty. {remedy}")
    return found


def _properties(row: _Row) -> Array:
    """EA, EI, the yield moment and the rotation capacity."""
    case, stiffnesses, rectangle = row.case, ("ea", "ei"), ("width", "depth")
    drawn = any(map(row.number, rectangle))
    for name in (*(rectangle if drawn else stiffnesses), "yield_moment"):
        if not row.number(name):
            raise row.error(name, "is empty. Give the yield moment, with EA and EI or with a rectangle's two sides.")
    for name in stiffnesses if drawn else ("cracking",):
        if row.number(name):
            raise row.error(name, "is given, but a member is either EA and EI or a cracked rectangle. Clear one.")
    ea, ei, width, depth, moment = (row.number(name) or 0.0 for name in (*stiffnesses, *rectangle, "yield_moment"))
    if drawn:
        ea = case.number("concrete_modulus") * width * depth
        ei = (row.number("cracking") or case.number("cracking_factor")) * ea * depth**2 / 12
    curvature = moment / ei
    if curvature < LEAST_CURVATURE or (curvature > MOST_CURVATURE and math.sqrt(ei / ea) < LEAST_GYRATION):
        found = f"gives EI = {ei:g} kN·m², so the member would yield at a curvature of {curvature:.1g} per metre"
        remedy = "Real ones yield near 0.01. Give EI in kN·m², sides in mm and the moment in kN·m."
        raise row.error("depth" if drawn else "ei", f"{found}. {remedy}")
    if curvature > MOST_CURVATURE and moment < ELASTIC_MOMENT:
        found = f"is {moment:g}, so the member would yield at a curvature of {curvature:.1g} per metre"
        remedy = f"Real ones yield near 0.01. Give it in kN·m, or enter {ELASTIC_MOMENT:.0E} to keep it elastic."
        raise row.error("yield_moment", f"{found}. {remedy}")
    if not drawn and (gyration := math.sqrt(ei / ea)) > MOST_GYRATION:
        found = f"is {ea:g}, which with its EI gives a radius of gyration of {gyration:.1f} m"
        raise row.error("ea", f"{found}. Give EA in kN; or, for a wall, give its two sides.")
    return np.array([ea, ei, moment, row.number("capacity") or hinge_capacity(case)])
