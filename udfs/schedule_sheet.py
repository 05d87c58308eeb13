"""A dated sheet of values that holds the schedule, and knows when the inputs have moved on."""

from datetime import datetime
from typing import Any

from dampcalc.books.source import Source
from dampcalc.cells import column_letters
from dampcalc.report.styles import NAVY, PALE, number_format
from dampcalc.report.us_units import in_report_units
from dampcalc.report.wording import SCHEDULE_KEYS
from dampcalc.schema.findings import Verdict
from dampcalc.schema.stored import MARK
from dampcalc.schema.tables import single_values
from dampcalc.schema.template import Design
from dampcalc.templates.shared.frame_fill import SOURCES
from dampcalc.templates.shared.verification import read_by_studies_alone
from dampcalc.version import __version__

from .open_book import add_dated_sheet, format_writer, write_rows

MATCHES = "This schedule matches the workbook's inputs."
STALE = "OUT OF DATE: the inputs have changed since this schedule was made. Generate it again."

_MATCH_ROW, _TABLE_ROW, _RECORD_COLUMN = 4, 7, 20


def write_schedule(book: Any, source: Source, design: Design) -> Any:
    design, _ = in_report_units(design)
    verdict = Verdict.of(design, None)
    template, sheet = design.template, add_dated_sheet(book, "Schedule")
    fields = [*SCHEDULE_KEYS, *(template.slots[name].field for name in template.schedule)]
    made = f"{template.title}. Made on {datetime.now():%Y-%m-%d at %H:%M} by dampcalc {__version__}."
    heading = ["Damper schedule"], [design.values["project"]], [made], [None], [verdict.status]
    set_format = format_writer(sheet.range((1, 1)))
    write_rows(sheet, 1, 1, heading)
    sheet.range((1, 1)).font.size, sheet.range((1, 1)).font.color = 15, NAVY
    for row in (1, _MATCH_ROW, _MATCH_ROW + 1):
        sheet.range((row, 1)).font.bold = True

    header = write_rows(sheet, _TABLE_ROW, 1, [[field.label for field in fields], [field.unit for field in fields]])
    header.font.bold, header.color, header.wrap_text, header.column_width = True, PALE, True, 12
    rows, first = design.schedule(), _TABLE_ROW + 2
    write_rows(sheet, first, 1, rows)
    for column, field in enumerate(fields, 1):
        set_format(sheet.range((first, column), (first + len(rows) - 1, column)), number_format(field))

    row, directions = first + len(rows) + 1, design.inputs.directions
    title = write_rows(sheet, row, 1, [[template.totals.title, None, None, None, *map(str.upper, directions), None]])
    title.font.bold, title.color = True, PALE
    for field, values in single_values(template.totals, design.values, directions):
        row += 1
        written = write_rows(sheet, row, 1, [[field.label, None, None, None, *values, field.unit]])
        set_format(written, number_format(field))
    if verdict.warnings:
        write_rows(sheet, row + 2, 1, [[f"Warning: {warning}"] for warning in verdict.warnings])
    sheet.page_setup.print_area = f"$A$1:${column_letters(len(fields))}${row + 1 + len(verdict.warnings)}"
    _watch_inputs(sheet, source, str(design.values[MARK]) if design.stored else "")
    book.app.calculate()
    return sheet


def _watch_inputs(sheet: Any, source: Source, run: str) -> None:
    """Copy the design's inputs beside the schedule, and compare them with the live ones in plain formulas."""
    later, slots = read_by_studies_alone(source.template) - {*SOURCES}, source.template.input_slots
    keys = [key for key, slot in slots.items() if slot.field.name not in later and source.cells[key].sheet]
    columns = [source.cells[key].values for key in keys]
    depth = max(at for values in columns for at, value in enumerate(values, 1) if value is not None)
    copies = [[values[at] if at < len(values) else None for values in columns] for at in range(depth)]
    write_rows(sheet, 1, _RECORD_COLUMN, [["The inputs at that time, under the count of cells that now differ"], keys])
    write_rows(sheet, _MATCH_ROW, _RECORD_COLUMN, copies)

    letters = [column_letters(_RECORD_COLUMN + at) for at in range(len(keys))]
    counts = [  # as text, since a blank would equal 0, and a size of 0 is no device
        f'=SUMPRODUCT(--({key}&""<>{letter}{_MATCH_ROW}:{letter}{_MATCH_ROW + len(values) - 1}&""))'
        for key, letter, values in zip(keys, letters, columns, strict=True)
    ]
    changed = f"{letters[0]}{_MATCH_ROW - 1}:{letters[-1]}{_MATCH_ROW - 1}"
    sheet.range(changed).formula = [counts]
    same = f"IFERROR(SUM({changed}),1)=0"
    if source.cells[MARK].sheet:  # the verdict and the order also rest on the stored run, or on there being none
        same = f'AND({same},IF(work_verified,{MARK},"")="{run}")'
    sheet.range((_MATCH_ROW, 1)).formula = f'=IF({same},"{MATCHES}","{STALE}")'
