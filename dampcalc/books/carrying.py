"""One workbook's inputs in another, with a word on whatever cannot follow."""

from dampcalc.books.from_curves import Described, as_changes, as_far_as_they_go, building_case, implied_inputs
from dampcalc.books.remarks import with_warnings
from dampcalc.books.source import Changes, Source
from dampcalc.cells import Cells
from dampcalc.descriptions.given import YieldPoint
from dampcalc.errors import InputError
from dampcalc.schema.fields import DIRECTIONS
from dampcalc.schema.inputs import entered
from dampcalc.schema.template import Template
from dampcalc.templates.shared.frame_fill import CURVE, is_filled
from dampcalc.templates.shared.pushover import CURVES, curve_names, read_curves
from dampcalc.templates.to_description import description_of
from dampcalc.verification.subject import structure_of

_YIELD_POINT = "frame_yield_force", "frame_yield_displacement"
_CURVES = tuple(name for number in CURVES for name in curve_names(number))
_LIMITS = "elastic_limit_drift", "elastic_limit_shear", "member_limit", "frame_ductility", "typed_roof_target"


def carried_over(template: Template, other: Source) -> Changes:
    """A new workbook's inputs from another's. Nothing of the example stays to be mistaken for data.

    From a different template, the choices of devices that were made for it are left behind. So may be its curves or
    yield point, and then they leave their period and strength, and their end as the drift capacity.
    """
    typed = {key: cells for key, cells in other.cells.items() if key in other.template.input_slots}
    if template is other.template:
        return Changes(template.blank_cells() | typed)
    carried = Changes(template.portable_cells(typed))
    sides = [
        side
        for side in DIRECTIONS
        if any(entered(typed, f"{name}_{side}") for name in (*_CURVES, *_YIELD_POINT))
        and not any(entered(carried.cells, f"{name}_{side}") for name in _CURVES)
        and not is_filled(typed, CURVE, side)
    ]
    for frame in _described(other, sides) if sides else ():
        carried |= as_changes(template, carried.cells, frame, implied_inputs(frame))
    used = [side for side in DIRECTIONS if entered(typed, f"mode_{side}") or entered(typed, f"storey_stiffness_{side}")]
    lost = {side: _left_behind(other.template, typed, side) for side in used}
    return carried | Changes(with_warnings(template, carried.cells, lost))


def _left_behind(source: Template, typed: dict[str, Cells], direction: str) -> list[str]:
    def given(name: str) -> list[object]:
        return entered(typed, source.slots[name].key(direction)) if name in source.slots else []

    limits = ", ".join(name for name in _LIMITS if given(name))
    warnings = {
        f"these limits of the {source.name} workbook have no place here, and nothing holds the frame to them: "
        f"{limits}. Give a target drift and strengths that cover them.": limits,
        f"the {source.name} workbook had several devices to a braced bay. Here each has a bay of its own, and loads "
        "other columns. If the bays are to stay, lower devices_per_storey.": given("devices_per_bay") not in ([], [1]),
    }
    return [f"{text} Then delete this from the remarks." for text, holds in warnings.items() if holds]


def _described(other: Source, sides: list[str]) -> list[Described]:
    cells = {**other.template.blank_cells(), **other.cells}
    try:
        design = other.template.design(cells | other.template.cells({"frame_model": "bilinear"}))
    except InputError:  # such as a curve that ends before the target, which is when another family is tried
        used = (side for side in sides if entered(cells, f"mode_{side}") or entered(cells, f"storey_stiffness_{side}"))
        return [_undesigned(other.template, cells, side) for side in used]
    found = []
    for side, case in design.cases.items():
        if side in sides and (capacity := design.outcomes[side].capacity):
            own = structure_of(description_of(case, capacity), design.outcomes[side].schedule)
            found.append(Described(case, capacity, own.frame.stiffness, own.frame.strength, own.has_members))
    return found


def _undesigned(template: Template, cells: dict[str, Cells], direction: str) -> Described:
    try:
        case = building_case(template, cells, direction, *_CURVES, *_YIELD_POINT)
        if curves := list(read_curves(case).values()):
            return Described.of(case, as_far_as_they_go(curves))
        return Described.of(case, YieldPoint(*(case.number("participation") * case.number(n) for n in _YIELD_POINT)))
    except InputError as error:
        remedy = "Until then, the frame's strength cannot be carried into another template."
        raise InputError(f"{error} {remedy}") from error
