"""One of our workbooks, as the cells behind its defined names."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from dampcalc.books.formats import migrated
from dampcalc.cells import Cells, Uncalculated
from dampcalc.codes.asce import ASCE
from dampcalc.errors import InputError
from dampcalc.procedures.capacity import Curve
from dampcalc.readers.files.names import read_names
from dampcalc.report.inputs import used_inputs
from dampcalc.schema.checks import OK, failures
from dampcalc.schema.fields import SCIENTIFIC, Value
from dampcalc.schema.inputs import entered, is_blank
from dampcalc.schema.template import FORMAT_VERSION, Design, Template
from dampcalc.templates import TEMPLATES, template_named
from dampcalc.templates.examples import example_notes
from dampcalc.templates.shared.frame_fill import MARKS

_AGREEMENT = 1e-5
KEPT = "Warning: "  # in the remarks, it opens a warning that every run repeats
_LISTED = 3  # cells that a warning names


@dataclass(frozen=True)
class Changes:
    """Inputs that replace the workbook's for one run, and what the user should know of them."""

    cells: Mapping[str, Cells]
    notes: tuple[str, ...] = ()
    spare_curves: Mapping[str, Sequence[Curve]] = field(default_factory=dict)  # by direction; no cells take them

    def __or__(self, other: "Changes") -> "Changes":
        curves = {**self.spare_curves, **other.spare_curves}
        return Changes({**self.cells, **other.cells}, self.notes + other.notes, curves)


NO_CHANGES = Changes({})


def kept_warnings(cells: Mapping[str, Cells]) -> tuple[str, ...]:
    """What an import found that the inputs cannot show, and so wrote in the remarks."""
    return tuple(part.strip() for text in entered(cells, "remarks") for part in str(text).split(KEPT)[1:])


@dataclass(frozen=True, eq=False)
class Source:
    path: Path
    template: Template
    cells: Mapping[str, Cells]  # inputs and stored results
    version: int = FORMAT_VERSION  # of the file; an input that it lacks holds its default, and has no sheet

    def design(self, changes: Changes = NO_CHANGES) -> Design:
        """The design from the inputs. Stored results are only compared with it."""
        design = self.template.design({**self.cells, **changes.cells})
        notes = example_notes(design) + changes.notes + implied_notes(design.implied, stored=False)
        notes += kept_warnings({**self.cells, **changes.cells}) + _unused(design, changes)
        try:
            unchanged = self.template.design(self.cells) if changes.cells else design
        except InputError:
            return replace(design, notes=notes)
        if self.version < FORMAT_VERSION and unchanged.values["spectrum_code"] == ASCE:
            stale = (
                f"The workbook's cells are of format {self.version}, and lack ASCE's B and inherent damping. These "
                f"results have them. Renew the cells with: dampcalc new {self.template.name} NEW --from THIS"
            )
            return replace(design, notes=(*notes, stale))
        if unchanged.implied:  # the cells are behind the members, as a note says
            return replace(design, notes=notes)
        return replace(design, notes=notes + self._disagreements(unchanged) + self._outdated(unchanged))

    def _outdated(self, design: Design) -> tuple[str, ...]:
        shown = self.cells["status"].values[0] if "status" in self.cells else None
        if self.version == FORMAT_VERSION or not (str(shown).startswith(OK) and failures(design.checks)):
            return ()
        return (
            f"The workbook's cells say OK, but they are of format {self.version} and lack a check that fails. "
            f"Renew them with: dampcalc new {self.template.name} NEW --from THIS",
        )

    def _disagreements(self, design: Design) -> tuple[str, ...]:
        # A misfit near zero is mostly rounding, so a loop's column of them is left out.
        slots = [
            slot for slot in self.template.slots.values() if slot.field.digits != SCIENTIFIC or not slot.block.rows
        ]
        results = design.results
        keys = [key for slot in slots for key, _ in slot.defined_names() if key in results and key in self.cells]
        if self.version == 1:  # its column force leaves out the plain braces
            keys = [key for key in keys if not key.startswith("column_force_")]
        found = [text for key in keys if (text := _first_difference(key, results[key], self.cells[key]))]
        if not found:
            return ()
        more = f"; and {len(found) - _LISTED} more results" if len(found) > _LISTED else ""
        return (
            f"The workbook's cells disagree with this calculation: {'; '.join(found[:_LISTED])}{more}. "
            "A formula was overwritten, or the workbook was saved without recalculating. "
            "These results come from the inputs alone.",
        )


def _unused(design: Design, changes: Changes) -> tuple[str, ...]:
    """The sheets grey such an input, which a user of --set cannot see."""
    used, slots = used_inputs(design), design.template.input_slots
    idle = [
        key
        for key in changes.cells
        if key not in used and key != MARKS and entered(changes.cells, key)
        if dict(slots[key].defined_names())[key] in ("", *design.inputs.directions)
    ]
    return (f"These were given, but the other inputs leave no use for them: {', '.join(idle)}.",) * bool(idle)


def implied_notes(implied: Mapping[str, Cells], *, stored: bool = True) -> tuple[str, ...]:
    """On the inputs that the members gave."""
    names = [key for key, cells in implied.items() if key != MARKS and cells.values]
    lacking = " The workbook's cells lack them: press Fill from frame, or use dampcalc new --from." * (not stored)
    return (f"These come from the members: {', '.join(names)}.{lacking}",) * bool(names)


def is_public(name: str) -> bool:
    """Names that start with work_ or plot_ serve only the cells."""
    return not name.startswith(("work_", "plot_"))


def open_source(path: Path) -> Source:
    return source_from(path, read_names(path, is_public))


def source_from(path: Path, cells: Mapping[str, Cells]) -> Source:
    """The workbook at `path`, from the cells of its public names, however they were read."""
    if "template_name" not in cells and "format_version" not in cells:
        raise InputError(
            f"{path.name} is not a dampcalc workbook: it has no defined name template_name. "
            "Start one with: dampcalc new TEMPLATE BOOK"
        )
    version = _marker(path, cells, "format_version", lambda value: isinstance(value, int | float) and value >= 1)
    if isinstance(version, int | float) and version > FORMAT_VERSION:
        raise InputError(
            f"{path.name} has format version {version:g}, which is newer than the {FORMAT_VERSION} that this "
            "dampcalc reads. Upgrade dampcalc."
        )
    name = _marker(path, cells, "template_name", lambda value: value in TEMPLATES)
    template, number = template_named(str(name)), int(float(str(version)))
    return Source(path, template, migrated(template, cells, number), number)


def _marker(path: Path, cells: Mapping[str, Cells], name: str, valid: Callable[[object], bool]) -> object:
    if name not in cells:
        raise InputError(f"In {path.name}, the defined name {name} has been deleted. Restore it on the About sheet.")
    if not valid(value := cells[name].values[0]):
        raise InputError(f"{cells[name].place()} ({name}) is {value}. Restore it from a new workbook.")
    return value


def _first_difference(key: str, ours: Value, cells: Cells) -> str:
    """Empty if there is none. A cell with no stored value differs from nothing."""
    for at, (value, theirs) in enumerate(zip(ours if isinstance(ours, list) else [ours], cells.values, strict=False)):
        if not (is_blank(theirs) or isinstance(theirs, Uncalculated) or _agree(value, theirs)):
            return f"{cells.place(at)} ({key}) shows {_brief(theirs)}, not {_brief(value)}"
    return ""


def _agree(ours: object, theirs: object) -> bool:
    if isinstance(ours, float) and isinstance(theirs, int | float):
        return math.isclose(ours, theirs, rel_tol=_AGREEMENT, abs_tol=_AGREEMENT**2)
    return str(ours) == str(theirs)


def _brief(value: object) -> str:
    return f"{value:.6g}" if isinstance(value, int | float) else "nothing" if value is None else f'"{value}"'
