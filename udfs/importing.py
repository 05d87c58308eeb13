"""The buttons that start a workbook and bring inputs into it."""

import re
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from dampcalc.books import imports
from dampcalc.books.carrying import carried_over
from dampcalc.books.fill import blank_book
from dampcalc.books.imports import FileOptions
from dampcalc.books.moving import moved
from dampcalc.books.source import KEPT, NO_CHANGES, Changes, Source, kept_warnings
from dampcalc.codes.ntc import NTC
from dampcalc.errors import InputError
from dampcalc.files import write_whole
from dampcalc.models.hazard import both_periods
from dampcalc.readers.numbers import parse_number
from dampcalc.schema.fields import DIRECTIONS
from dampcalc.schema.inputs import entered, is_blank
from dampcalc.site import grid_is_remembered, site_hazard, try_to_remember
from dampcalc.templates import template_named
from dampcalc.templates.shared.frame_fill import MARKS
from dampcalc.templates.shared.pushover import CURVES

from .host import Cancelled, Host
from .open_book import folder_of, read_source, write_inputs
from .storing import keep_frame

_TABLES = (".csv", ".txt", ".xlsx")
_EXPORTS = (*_TABLES, ".s2k")
_LONGEST_PROMPT, _LONGEST_MESSAGE = 255, 1000  # Excel cuts off the rest

# What the command line takes as an option, the ribbon asks for when a reader needs it.
_QUESTIONS: dict[str, tuple[str, Callable[[str], Any]]] = {
    "units": ("Units, in the order of the columns, such as mm,kN", str),
    "storey-units": ("Units, in any order, such as m,t,kN,kN/mm", str),
    "frame-units": ("A length and a force, such as m,kN", str),
    "case": ("Load case, sheet or column", str),
    "height": ("Height of the building in m", parse_number),
    "decimal": ("Decimal mark: . or ,", str),
    "unit": ("Unit of acceleration: g, m/s2, cm/s2", str),
    "dt": ("Time step in s", parse_number),
    "column": ("Channel or column of the acceleration, from 1", lambda text: int(parse_number(text))),
}


def new_book(host: Host, name: str, *, from_this: bool = False, blank: bool = False) -> None:
    from dampcalc.books.writing import written_book

    template = template_named(name)
    source = read_source(host.book) if from_this else None
    changes = carried_over(template, source) if source else NO_CHANGES
    carried = dict(changes.cells)
    if carried:
        with suppress(InputError):  # the new workbook's own buttons will say what its frame lacks
            carried |= imports.filled_from_members(template, carried).cells
    path = host.choose_book_target("Save the new workbook as", f"{name}.xlsx")
    if source and carried and folder_of(source):
        carried = moved(template, carried, source.path, path)
    inputs = template.blank_cells() if blank else carried
    write_whole(path, written_book(template, inputs) if inputs else blank_book(template), force=True)
    host.open(path)
    if said := (*changes.notes, *(KEPT + warning for warning in kept_warnings(carried))):
        _tell_all(host, said)


def model(host: Host) -> None:
    from dampcalc.books.exported import exported_model
    from dampcalc.books.from_curves import from_spare_curves

    source, path = read_source(host.book), host.choose_file("Choose the tables that you exported", _EXPORTS)

    def read(given: dict[str, Any]) -> Changes:
        options = FileOptions(given.get("storey-units"), given.get("decimal"))
        changes = exported_model(source.template, source.cells, path, options)
        changes |= from_spare_curves(source.template, source.cells, changes)
        return changes | Changes({}, tuple(KEPT + warning for warning in kept_warnings(changes.cells)))

    _apply(host, source, _asking(host, read))


def pushover(host: Host) -> None:
    source = read_source(host.book)
    imports.require_curves(source.template)
    path = host.choose_file("Choose a pushover curve", _EXPORTS)
    answer = host.ask(f"Direction and curve number, from X1 to Y{CURVES[-1]}:", "X1")
    if not (place := re.fullmatch(rf"\s*([xy])\s*([1-{CURVES[-1]}]?)\s*", answer.lower())):
        raise InputError(f'"{answer}" is not a curve. Type X or Y and a number from 1 to {CURVES[-1]}, such as X1.')

    def read(given: dict[str, Any]) -> Changes:
        height = given.get("height") or imports.building_height(source.cells)
        options = FileOptions(given.get("units"), given.get("decimal"), height)
        files = [(path, given.get("case"))]
        return imports.pushover_curves(source.template, place[1], files, options, int(place[2] or 1))

    _apply(host, source, _asking(host, read))


def storeys(host: Host) -> None:
    source, path = read_source(host.book), host.choose_file("Choose a storey table", _TABLES)

    def read(given: dict[str, Any]) -> Changes:
        options = FileOptions(given.get("storey-units"), given.get("decimal"))
        return imports.storey_table(source.template, source.cells, path, options)

    _apply(host, source, _asking(host, read))


def frame(host: Host) -> None:
    source, path = read_source(host.book), host.choose_file("Choose a table of columns and beams", _TABLES)
    template, direction = source.template, host.ask("Direction, X or Y:", "X").strip().lower()
    if direction not in DIRECTIONS:
        raise InputError(f'"{direction}" is not a direction. Type X or Y.')

    def read(given: dict[str, Any]) -> Changes:
        options = FileOptions(given.get("frame-units"), given.get("decimal"))
        return imports.members(template, source.cells, direction, path, options)

    changes = _asking(host, read)
    try:
        changes |= imports.filled_from_members(template, {**source.cells, **changes.cells})
    except InputError as error:
        changes |= Changes({}, (f"Still to fill in, before you press Fill from frame: {error}",))
        _apply(host, source, changes)
    else:
        _apply(host, source, changes)
        keep_frame(host.book, source, changes.cells)


def fill_from_frame(host: Host) -> None:
    source = read_source(host.book)
    changes = imports.filled_from_members(source.template, source.cells)
    write_inputs(host.book, source, changes.cells)  # only empty cells and its own, so nothing is lost
    keep_frame(host.book, source, changes.cells)
    nothing = "There is nothing to fill in. Give the members, and clear what they should supply."
    unchanged = "What the members fill in is up to date." if entered(source.cells, MARKS) else nothing
    host.tell("\n\n".join(changes.notes) or unchanged)


def catalogue(host: Host) -> None:
    source, path = read_source(host.book), host.choose_file("Choose a catalogue of spring-dampers", _TABLES)
    changes = _asking(
        host, lambda given: imports.catalogue(source.template, path, FileOptions(None, given.get("decimal")))
    )
    _apply(host, source, changes)


def records(host: Host) -> None:
    source, paths = read_source(host.book), host.choose_files("Choose accelerograms")

    def read(given: dict[str, Any]) -> Changes:
        return imports.record_list(source.template, paths, given.get("unit"), given.get("dt"), given.get("column"))

    listed = Changes({}, (f"The Verification sheet now lists {len(paths)} files. Verify reads them where they are.",))
    _apply(host, source, _asking(host, read) | listed)


def site(host: Host) -> None:
    source = read_source(host.book)
    grid = None if grid_is_remembered() else host.choose_file("Choose your copy of the Ministry's hazard grid", _TABLES)
    unkept = try_to_remember(grid) if grid else ()
    lat, lon = (_degrees(host.ask(f"{name} in decimal degrees (ED50):")) for name in ("Latitude", "Longitude"))
    answer = host.ask("Return period in years; or nominal life, use class and limit state, such as 50 II SLV:", "475")
    life, *rest = answer.upper().split() or [""]
    if len(rest) not in (0, 2):
        raise InputError(f'"{answer}" is not a return period. Type one such as 475, or three words such as 50 II SLV.')
    years, collapse_years = both_periods(parse_number(life), *rest)
    hazard = site_hazard(lat, lon, years, grid)
    values = {"spectrum_code": NTC, "ag": hazard.ag, "f_0": hazard.f0, "tc_star": hazard.tc_star}
    found = f"For {years:g} years: {hazard}."
    if collapse_years:
        collapse = site_hazard(lat, lon, collapse_years, grid)
        values |= {"second_state": "collapse", "second_intensity": 1, "second_ag": collapse.ag}
        values |= {"second_f_0": collapse.f0, "second_tc_star": collapse.tc_star}
        found += f" For collapse, {collapse_years:g} years: {collapse}, as the second limit state."
    else:
        found += " The grid has no rarer earthquake for collapse: check the second limit state."
    notes = found, "Check the ground type and topography on the Site sheet.", *hazard.notes, *unkept
    _apply(host, source, Changes(source.template.cells(values), notes))


def _degrees(text: str) -> float:
    """No coordinate has a thousands separator, so 45,134 is not ambiguous."""
    try:
        return float(text.replace(",", "."))
    except ValueError:
        raise InputError(f'"{text}" is not a coordinate. Type decimal degrees, such as 45.134.') from None


def _asking(host: Host, read: Callable[[dict[str, Any]], Changes]) -> Changes:
    """Read a file, and ask for each thing that it leaves unsaid."""
    given: dict[str, Any] = {}
    while True:
        try:
            return read(given)
        except InputError as error:
            needed = [
                flag for flag in re.findall(r"--([\w-]+)", str(error)) if flag in _QUESTIONS and flag not in given
            ]
            if not needed:
                raise
            question, convert = _QUESTIONS[needed[0]]
            if len(prompt := f"{error}\n\n{question}:") > _LONGEST_PROMPT:
                host.tell(str(error))
                prompt = f"{question}:"
            given[needed[0]] = convert(host.ask(prompt).strip())


def _apply(host: Host, source: Source, changes: Changes) -> None:
    """A macro's changes cannot be undone, so the user is asked before anything of theirs is replaced."""
    held = (source.cells[key] for key in changes.cells if key in source.cells)
    sheets = dict.fromkeys(cells.sheet for cells in held if not all(map(is_blank, cells.values)))
    if sheets and not host.confirm(f"This replaces inputs on {' and '.join(sheets)}, and cannot be undone. Go on?"):
        raise Cancelled
    write_inputs(host.book, source, changes.cells)
    _tell_all(host, changes.notes)


def _tell_all(host: Host, notes: tuple[str, ...]) -> None:
    pages = [""]
    for note in notes:
        if pages[-1] and len(pages[-1]) + len(note) > _LONGEST_MESSAGE:
            pages.append("")
        pages[-1] += f"{note}\n\n"
    for page in pages:
        host.tell(page.strip())
