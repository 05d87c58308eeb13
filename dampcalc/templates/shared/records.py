"""The accelerograms that the Records sheet lists."""

from dataclasses import dataclass
from pathlib import Path

from dampcalc.errors import InputError
from dampcalc.readers.record import read_record
from dampcalc.schema.case import Case
from dampcalc.timehistory.copies import originals
from dampcalc.timehistory.motion import Motion


@dataclass(frozen=True)
class Recorded:
    motions: tuple[Motion, ...] = ()
    notes: tuple[str, ...] = ()


def read_records(case: Case, folder: Path | None, decimal: str | None) -> Recorded:
    """Without any that repeats an earlier one. Relative paths start from `folder`, if the workbook has one."""
    motions, notes = [], []
    units, steps, columns = (dict(enumerate(case.entries(f"record_{name}"))) for name in ("unit", "step", "column"))
    for row, name in enumerate(case.entries("record_file")):
        unit, step, column = units.get(row), steps.get(row), columns.get(row)
        try:
            record = read_record(
                _path(str(name), folder),
                unit=str(unit) if unit else None,
                dt=float(step) if step else None,
                column=None if column is None else int(column),
                decimal=decimal,
            )
        except InputError as error:
            raise case.error("record_file", f"cannot be used. {error}", row) from error
        motions.append(Motion(record.name, record.dt, record.acceleration))
        notes += [f"{record.name}: {note}" for note in record.notes]
    first = originals(motions) if motions else []
    if copies := ", ".join(f"{row + 1} (as {at + 1})" for row, at in enumerate(first) if at != row):
        notes.append(f"These records repeat an earlier one of the list, and are left out: {copies}.")
    return Recorded(tuple(motions[row] for row in sorted(set(first))), tuple(dict.fromkeys(notes)))


def _path(name: str, folder: Path | None) -> Path:
    if folder is None and not Path(name).is_absolute():
        found = f"{name} is looked for beside the workbook, which has no folder on this computer"
        raise InputError(f"{found}. Give the record's whole path, or save a copy of the workbook here.")
    return (folder or Path()) / name
