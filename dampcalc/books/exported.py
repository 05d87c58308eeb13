"""An ETABS or SAP2000 export, as changes to a workbook."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from dampcalc.books.from_curves import INFERRED
from dampcalc.books.imports import FileOptions, is_another_building, left_of_the_frame, sheet_cells
from dampcalc.books.remarks import with_warnings
from dampcalc.books.source import Changes
from dampcalc.cells import Cells
from dampcalc.errors import InputError
from dampcalc.procedures.capacity import Curve
from dampcalc.procedures.storey_curves import CONCENTRATED, ELASTIC_RESERVE, drift_concentration, shown_strengths
from dampcalc.readers.buildings.model import ModelPush, read_model
from dampcalc.readers.numbers import quoted
from dampcalc.schema.fields import DIRECTIONS
from dampcalc.schema.inputs import entered
from dampcalc.schema.template import Template
from dampcalc.templates.shared.pushover import CURVES, curve_names

_OF_STOREY_CURVES = "these storeys do not yield", "under "  # how the warnings from here start


def exported_model(
    template: Template,
    cells: Mapping[str, Cells],
    path: Path,
    options: FileOptions,
    cases: Mapping[str, Sequence[str]] | None = None,
) -> Changes:
    """All that the export holds. `cases` chooses the pushes of a direction.

    Nothing stays of the example's frame, nor of one with another number of storeys.
    """
    model = read_model(path, units=options.units, decimal=options.decimal)
    names = [str(name) for name in model.columns.get("storey_label", ())]
    values: dict[str, Any] = {**model.columns, **{f"period_{axis}": each for axis, each in model.periods.items()}}
    notes = [f"The building comes from {path.name}.", *model.notes]
    is_elastic = [str(each).strip().casefold() for each in entered(cells, "frame_model")] == ["elastic"]
    replaced: list[str] = []
    spare: dict[str, list[Curve]] = {}
    warnings: dict[str, list[str]] = {}
    for direction in DIRECTIONS:
        pushes = _chosen(model.pushes, direction, (cases or {}).get(direction, ()), path.name, notes)
        if pushes and curve_names(1)[0] in template.slots:
            replaced += [f"{name}_{direction}" for number in CURVES for name in curve_names(number)]
            for number, push in zip(CURVES, pushes, strict=False):
                keys = (f"{name}_{direction}" for name in curve_names(number))
                values |= dict(zip(keys, (push.curve.displacement, push.curve.base_shear), strict=True))
                took = f"Took pushover curve {number} in {direction.upper()} from {quoted(push.case)}."
                notes.append(" ".join([took, *push.curve.notes]))
        elif pushes:
            notes.append(f"The template {template.name} takes no pushover curve in {direction.upper()}.")
            spare[direction] = [Curve(push.curve.displacement, push.curve.base_shear) for push in pushes]
        if by_storey := [push for push in pushes if push.drift is not None]:
            every = [push for push in model.pushes if push.direction == direction]
            found = warnings[direction] = []
            values |= _strength(every, names, notes, found, is_checked=is_elastic)
            found += filter(None, (_concentration(push, names, values.get(f"mode_{direction}")) for push in by_storey))
    is_another = bool(names) and is_another_building(cells, len(names))
    stale = left_of_the_frame(template, cells, everything=is_another)
    if stale := [key for key in stale if key not in values and key not in replaced]:
        notes.append(f"These described another building, and were cleared: {', '.join(stale)}.")
    gone = (*values, *stale, *replaced)
    if kept := [key for key in left_of_the_frame(template, cells, everything=True) if key not in gone]:
        notes.append(f"These were kept as they were: {', '.join(kept)}.")
    notes += [f"For {what}, export {tables}." for what, tables in model.missing.items()]
    cleared = {key: Cells((), origin=path.name) for key in (*stale, *replaced) if entered(cells, key)}
    outdated = {
        side: ("",) * is_another
        + _OF_STOREY_CURVES * (side in warnings)
        + (INFERRED,) * (f"storey_strength_{side}" in (*values, *stale))
        for side in DIRECTIONS
    }
    remarks = with_warnings(template, cells, warnings, path.name, outdated)
    return Changes(cleared | sheet_cells(template, path, values) | remarks, tuple(notes), spare)


def _peak(push: ModelPush) -> float:
    return float(push.curve.base_shear.max())


def _chosen(
    found: list[ModelPush], direction: str, cases: Sequence[str], file: str, notes: list[str]
) -> list[ModelPush]:
    pushes = [push for push in found if push.direction == direction]
    if cases:
        by_name = {push.case.casefold(): push for push in pushes}
        for case in cases:
            if case.casefold() not in by_name:
                listed = ", ".join(quoted(push.case) for push in pushes) or "none"
                raise InputError(f"{file} has no push in {direction.upper()} called {quoted(case)}. It has: {listed}.")
        pushes = [by_name[case] for case in dict.fromkeys(case.casefold() for case in cases)]
    if spare := sorted(pushes, key=_peak)[len(CURVES) :]:
        listed = ", ".join(quoted(push.case) for push in spare)
        notes.append(f"{direction.upper()} has room for {len(CURVES)} curves. Left out the strongest: {listed}.")
    return [push for push in pushes if push not in spare]


def _strength(
    pushes: list[ModelPush], names: list[str], notes: list[str], warnings: list[str], *, is_checked: bool
) -> dict[str, Any]:
    """A lower bound would let the strong storeys yield with the weak one, and so hide the drift that gathers there.

    It is the safe value only where the frame is taken as elastic, and its shear `is_checked` against the strength.
    """
    curves = {
        push.case: (push.drift, push.shear) for push in pushes if push.drift is not None and push.shear is not None
    }
    shown, yields = shown_strengths(list(curves.values()))
    direction = pushes[0].direction
    where = f"{direction.upper()}, under {', '.join(map(quoted, curves))}"
    if not yields.any() or not (shown > 0).all():
        fault = "a storey carries no shear" if yields.any() else "no storey clearly yields"
        notes.append(f"Took no storey strength in {where}: {fault}.")
        return {}
    notes.append(f"Took the storey strength in {where}, from each storey's own curve.")
    elastic = ", ".join(f"{names[at]} ({shown[at]:.0f} kN)" for at in np.flatnonzero(~yields))
    if elastic and is_checked:
        warnings.append(
            f"these storeys do not yield in the export, and have the most that they carried as their strength: "
            f"{elastic}. This lower bound is safe for elastic storey springs. With bilinear ones it hides the drift of "
            "the weak storey: enter their own strengths first. Then delete this from the remarks."
        )
    elif elastic:
        warnings.append(
            f"these storeys do not yield in the export, which shows only that they carry this much: "
            f"{elastic}. Their strength was entered as {ELASTIC_RESERVE:g} times that, to keep them elastic "
            "while the others yield. It is not a capacity: no check of their strength, and no device sized from it, "
            "holds until you enter their own. Then delete this from the remarks."
        )
    strength = np.where(yields | is_checked, shown, ELASTIC_RESERVE * shown)
    return {f"storey_strength_{direction}": [float(f"{each:.6g}") for each in strength]}


def _concentration(push: ModelPush, names: list[str], mode: list[float] | None) -> str:
    """Against the export's mode or, without one, the push's first step."""
    assert push.drift is not None
    expected = np.diff(mode, prepend=0.0) if mode else push.drift[:, 1]
    storey, share, modal_share = drift_concentration(push.drift, expected)
    if share <= CONCENTRATED * modal_share:
        return ""
    return (
        f"under {quoted(push.case)}, drift gathers in {names[storey]}. It takes {share:.0%} of the roof's "
        f"displacement, where {'the mode' if mode else 'the first step'} gives it {modal_share:.0%}. A design that "
        "shares drift by the mode is too hopeful there: give the frame's members, and verify."
    )
