"""Inputs from files and from the command line, as changes to a workbook."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from dampcalc.books.source import Changes, implied_notes
from dampcalc.cells import Cells
from dampcalc.errors import InputError
from dampcalc.limits import MAX_RECORDS
from dampcalc.readers.numbers import parse_number
from dampcalc.schema.case import sheet_value
from dampcalc.schema.fields import Input
from dampcalc.schema.inputs import entered
from dampcalc.schema.template import Template
from dampcalc.templates.shared.frame_sheets import MEMBER_COLUMNS
from dampcalc.templates.shared.pushover import CURVES, curve_names

_OF_THE_FRAME = (
    "period",
    "mode",
    "storey_stiffness",
    "storey_strength",
    "frame_yield_force",
    "frame_yield_displacement",
)


@dataclass(frozen=True)
class FileOptions:
    """What a file may leave unsaid."""

    units: str | None = None
    decimal: str | None = None
    height: float | None = None


def settings(template: Template, assignments: Sequence[str]) -> Changes:
    """NAME=VALUE pairs. A column's values are parted by commas, or by semicolons if there are any."""
    cells = {}
    for assignment in assignments:
        name, equals, text = assignment.partition("=")
        if not equals:
            raise InputError(f'--set "{assignment}" has no "=". Write it as NAME=VALUE, such as ductility=6.')
        for key in template.input_keys(name.strip()):
            column = template.input_slots[key].block.rows
            values = text.strip("[]").split(";" if ";" in text else ",") if column else [text]
            cells[key] = Cells(tuple(_typed(template, key, value) for value in values), origin=f"--set {key}")
    return Changes(cells, settings_note(assignments))


def settings_note(assignments: Sequence[str]) -> tuple[str, ...]:
    return (f"Set for this run, in place of the workbook's: {'; '.join(assignments)}.",) * bool(assignments)


def require_curves(template: Template) -> None:
    if curve_names(1)[0] not in template.slots:
        raise InputError(f"The template {template.name} takes no pushover curve.")


def pushover_curves(
    template: Template,
    direction: str,
    files: Sequence[tuple[Path, str | None]],
    options: FileOptions,
    first: int | None = None,
) -> Changes:
    """Curves from (file, load case) pairs. They replace all of a direction's, or those from number `first`."""
    from dampcalc.readers.pushover import read_pushover

    require_curves(template)
    numbers = CURVES[(first or 1) - 1 :]
    if len(files) > len(numbers):
        raise InputError(
            f"{len(files)} curves were given for {direction.upper()}, but there is room for {len(numbers)}."
        )
    cleared = {f"{name}_{direction}": Cells(()) for number in numbers for name in curve_names(number)}
    changes = Changes({} if first else cleared)
    for number, (path, case) in zip(numbers, files, strict=False):
        curve = read_pushover(path, units=options.units, case=case, height=options.height, decimal=options.decimal)
        names = (f"{name}_{direction}" for name in curve_names(number))
        columns = dict(zip(names, (curve.displacement, curve.base_shear), strict=True))
        changes |= _from_file(template, path, f"Pushover curve {number} in {direction.upper()}", columns, curve.notes)
    return changes


def storey_table(template: Template, cells: Mapping[str, Cells], path: Path, options: FileOptions) -> Changes:
    """A storey table. The storey columns that it lacks are cleared if they belong to another building.

    They do if the number of storeys changes, or if they are still the example's. The example's modes stay
    only while nothing else describes the frame.
    """
    from dampcalc.readers.buildings.storeys import read_storeys

    table = read_storeys(path, units=options.units, decimal=options.decimal)
    changes = _from_file(template, path, "The storey table", table.columns, table.notes)
    others = [
        key
        for key, slot in template.input_slots.items()
        if "storey_mass" in slot.block.length and key not in changes.cells and entered(cells, key)
    ]
    stale, reason = others, "The number of storeys has changed, so these columns were cleared"
    labels, known = table.columns.get("storey_label", []), [str(label) for label in entered(cells, "storey_label")]
    if "storey_height" not in table.columns and labels != known and sorted(map(str, labels)) == sorted(known):
        raise InputError(
            f"{path.name} has the workbook's storeys in another order: {', '.join(map(str, labels))}, from the "
            "ground up. Put its rows, or the Building sheet's, in the right order."
        )
    if not is_another_building(cells, len(next(iter(table.columns.values())))):
        example, shapes = template.example_cells(), ("mode_", "storey_stiffness_")
        needed = (
            "storey_height",
            "storey_mass",
            *(() if any(key.startswith(shapes) for key in table.columns) else shapes),
        )
        stale = [key for key in others if entered(cells, key) == entered(example, key) and not key.startswith(needed)]
        reason = "These columns were still the example's, and were cleared"
    cleared = {key: Cells((), origin=path.name) for key in stale}
    return changes | Changes(cleared, (f"{reason}: {', '.join(stale)}.",) * bool(stale))


def is_another_building(cells: Mapping[str, Cells], storeys: int) -> bool:
    """Tables come one at a time, so any column may be the first that was filled."""
    columns = ("storey_mass", "storey_height", "mode_x", "mode_y", "storey_stiffness_x", "storey_stiffness_y")
    return storeys != next(filter(None, (len(entered(cells, key)) for key in (*columns, "storey_label"))), storeys)


def left_of_the_frame(template: Template, cells: Mapping[str, Cells], *, everything: bool) -> list[str]:
    """The filled inputs that describe the bare frame: `everything`, or those that are still the example's."""
    curves = (name for number in CURVES for name in curve_names(number))
    names = (*_OF_THE_FRAME, *curves, *(c.name for c in MEMBER_COLUMNS))
    example = template.example_cells()
    # Heights that only happen to equal the example's, such as 3 m, are the user's.
    is_example = entered(cells, "storey_mass") == entered(example, "storey_mass")
    return [
        key
        for key, slot in template.input_slots.items()
        if entered(cells, key)
        and (slot.field.name in names or "storey_mass" in slot.block.length)
        and (everything or (entered(cells, key) == entered(example, key) and (is_example or key != "storey_height")))
    ]


def members(
    template: Template, cells: Mapping[str, Cells], direction: str, path: Path, options: FileOptions
) -> Changes:
    """A direction's members. What is left of the example's frame goes, unless the building is the example's."""
    from dampcalc.readers.buildings.members import MemberRow, read_members

    table = read_members(path, units=options.units, decimal=options.decimal)
    names = (f"member_{name}_{direction}" for name in MemberRow._fields)
    columns = dict(zip(names, zip(*table.rows, strict=True), strict=True))
    cleared = [f"{column.name}_{direction}" for column in MEMBER_COLUMNS]
    example, notes = template.example_cells(), table.notes
    if entered(cells, "storey_mass") != entered(example, "storey_mass"):
        keys = (f"{name}_{direction}" for name in (*_OF_THE_FRAME, *curve_names(1)))
        if stale := [key for key in keys if entered(cells, key) and entered(cells, key) == entered(example, key)]:
            cleared += stale
            notes += (f"These were still the example's, and were cleared: {', '.join(stale)}.",)
    read = _from_file(template, path, f"The frame in {direction.upper()}", columns, notes)
    return Changes(dict.fromkeys(cleared, Cells(()))) | read


def filled_from_members(template: Template, cells: Mapping[str, Cells]) -> Changes:
    """The mode, period, curve and strength that the members give, where the user gives none."""
    found = template.complete(template, cells)
    return Changes(found, implied_notes(found))


def catalogue(template: Template, path: Path, options: FileOptions) -> Changes:
    from dampcalc.readers.catalogue import read_catalogue

    if "catalogue_name" not in template.slots:
        raise InputError(f"The template {template.name} has no catalogue. The spring-dampers template has.")
    read = read_catalogue(path, decimal=options.decimal)
    cleared = {key: Cells(()) for key in template.input_slots if key.startswith("catalogue_")}
    return Changes(cleared) | _from_file(template, path, "The catalogue", read.columns, read.notes)


def record_list(
    template: Template, paths: Sequence[Path], unit: str | None, step: float | None, column: int | None
) -> Changes:
    """The Records sheet's rows for these files, each of which is read once to be sure of it."""
    from dampcalc.readers.record import read_record

    if len(paths) > MAX_RECORDS:
        raise InputError(f"{len(paths)} records were given, but the limit is {MAX_RECORDS}.")
    read = [read_record(path, unit=unit, dt=step, column=column) for path in paths]
    notes = tuple(f"{record.name}: {note}" for record in read for note in record.notes)
    options = {"record_unit": unit, "record_step": step, "record_column": column}
    rows = {name: [value] * len(paths) for name, value in options.items()}
    return Changes(template.cells({"record_file": [str(path.resolve()) for path in paths], **rows}, "--records"), notes)


def building_height(cells: Mapping[str, Cells]) -> float | None:
    """The sum of the storey heights, if they can be read."""
    try:
        return sum(parse_number(str(value), point=True) for value in entered(cells, "storey_height")) or None
    except InputError:
        return None


def _typed(template: Template, key: str, text: str) -> object:
    """A number where one belongs. Other text is left for the input checks to refuse."""
    field = template.input_slots[key].field
    try:
        return text if isinstance(field, Input) and (field.text or field.choices) else parse_number(text, point=True)
    except InputError:
        return text


def _from_file(template: Template, path: Path, what: str, columns: Mapping[str, Any], notes: Sequence[str]) -> Changes:
    return Changes(sheet_cells(template, path, columns), (" ".join([f"{what} comes from {path.name}.", *notes]),))


def sheet_cells(template: Template, path: Path, columns: Mapping[str, Any]) -> dict[str, Cells]:
    """A file's `columns`, which are in kN, m, t and s, in the sheets' units."""
    values = {key: sheet_value(template.input_slots[key].field, column) for key, column in columns.items()}
    return template.cells(values, path.name)
