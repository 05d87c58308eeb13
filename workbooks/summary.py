"""The first tab: the verdict, what to do next, the schedule in brief, two charts and a link to every tab."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from dampcalc.report.page import Page
from dampcalc.report.schedule import ordered_stroke
from dampcalc.report.styles import CAUTION, GREY, NAVY, RULED
from dampcalc.report.text import COLUMN_PIXELS
from dampcalc.report.wording import SCHEDULE_KEYS
from dampcalc.schema.fields import Field
from dampcalc.schema.stored import ANALYSED
from dampcalc.templates.shared.placement import NO_DEVICE
from workbooks import summary_charts
from workbooks.canvas import SUMMARY, Canvas, gated, link, shade
from workbooks.chart_data import ChartData
from workbooks.formulas import Place, quoted
from workbooks.results import schedule_style, widen_names
from workbooks.tabs import Role

_WIDTH = 16
_LABEL = 2  # columns
_ELEVATION, _DRIFT = 8, 12  # the columns where the charts start
_ROWS = 12  # of the schedule, shared between the directions in use
_LINK = 2  # columns
_LINK_ROWS = {Role.INPUT: "Inputs"}, {Role.METHOD: "Method"}, {Role.RESULT: "Results", Role.REFERENCE: "Reference"}

_FAILS = 'LEFT(status,7)="NOT MET"'
_SHARES_A_MARK = 'SUM(total_sizes_x,total_sizes_y)<COUNTIF(work_schedule_device_count,">0")'
_TUNE = "Change the devices on Design or Choices, or let Tune (dampcalc tune --adopt) size them by time-history."
# The first whose condition holds is shown.
_BASIS = {
    "work_verified": "{stored_basis} The devices are ordered for its forces and strokes.",
    "work_stale": "An estimate by the simplified method. The stored time-history is out of date, and is not used.",
    "TRUE": "An estimate by the simplified method. Time-history has not confirmed it.",
}
_NEXT = {
    'work_example_note<>""': "Go through the inputs that still hold the example's values. They are listed below.",
    f"AND(work_verified,{_FAILS})": f"See Time-history for what fails. {_TUNE}",
    f'AND(work_verified,LEFT(stored_basis,{len(ANALYSED)})="{ANALYSED}")': (
        "No limit holds the drift, so the design is not verified. Give the target drift on Building, then Verify."
    ),
    "work_stale": "An input has changed since time-history ran. Press Verify (dampcalc verify --adopt) again.",
    _FAILS: f"See Checks for what fails. {_TUNE}",
    "work_verified": "Read Time-history for warnings and for what is not checked, then issue the report and Schedule.",
    "SUM(total_devices_x,total_devices_y)=0": (
        "The estimate passes with no dampers. Press Verify (dampcalc verify --adopt) to confirm that by time-history."
    ),
    "TRUE": "Press Verify (dampcalc verify --adopt) to confirm the design by time-history before you order.",
}
_CORRECT = "Correct the cell that the bar above names. It is marked in red."


def start_summary(canvas: Canvas) -> Page:
    """Only the tab and its status, so that it comes first. `write_summary` needs all the others."""
    page = canvas.page(SUMMARY, Role.RESULT, columns=_WIDTH, banner=_WIDTH)
    page.sheet.set_landscape()
    page.sheet.fit_to_pages(1, 1)
    page.sheet.center_horizontally()
    return page


def write_summary(canvas: Canvas, page: Page, charts: ChartData) -> None:
    _write_title(canvas, page)
    _write_verdict(canvas, page)
    page.advance(6)
    for column, end, text in (
        (0, _ELEVATION, '"Schedule, for one device"'),
        (_ELEVATION, _DRIFT, '"Elevation (bays are schematic)"'),
        (_DRIFT, _WIDTH, summary_charts.profile_title(canvas.template)),
    ):
        style = canvas.book.style("heading", indent=1, left=5 * bool(column), left_color="white")
        canvas.formula(page, column, text, style, span=end - column)
    page.advance(18)
    top = page.row
    _write_schedule(canvas, page)
    height = sum(map(page.sheet._size_row, range(top, page.row)))
    for column, chart in ((_ELEVATION, summary_charts.elevation(charts)), (_DRIFT, summary_charts.profile(charts))):
        chart.set_size({"width": (_WIDTH - _DRIFT) * COLUMN_PIXELS - 4, "height": height - 3})
        page.sheet.insert_chart(top, column, chart, {"x_offset": 2, "y_offset": 2})
    page.advance(6)
    _write_links(canvas, page)
    _write_example_note(canvas, page)
    page.finish()


def _write_title(canvas: Canvas, page: Page) -> None:
    """In the row that `Canvas.page` left for it."""
    book, title, row = canvas.book, canvas.template.title, page.row
    page.row = 0
    canvas.formula(page, 0, 'IF(project="","Summary",project)', book.style("title"), span=_ELEVATION + 2)
    by = f'{quoted(title)}&IF(engineer="",""," · "&engineer)'
    style = book.style("plain", font_color=GREY, align="right", text_wrap=True)
    canvas.formula(page, _ELEVATION + 2, by, style, span=_WIDTH - _ELEVATION - 2)
    page.row = row


def _write_verdict(canvas: Canvas, page: Page) -> None:
    gate = canvas.gates[-1]
    governing = 'IF(work_verified,stored_governing&"",work_governing)'
    lines = {
        "work_summary_basis": ("It rests on", f'IF({gate},{_first_of(_BASIS)},"–")'),
        "work_summary_governing": ("Governing check", f'IF({gate},{governing},"–")'),
        "work_summary_next": ("What to do next", f'IF({gate},{_first_of(_NEXT)},"{_CORRECT}")'),
    }
    for name, (label, formula) in lines.items():
        page.put(0, label, canvas.book.style("label", bold=True, font_color=NAVY), _LABEL)
        canvas.name(name, Place(page.name, page.row, _LABEL))
        canvas.formula(page, _LABEL, formula, canvas.book.style("label"), span=_WIDTH - _LABEL)
        page.advance(17)


def _first_of(texts: Mapping[str, str]) -> str:
    """The last text's condition is not tested."""
    *tested, (_, otherwise) = texts.items()
    return "".join(f"IF({holds},{quoted(text)}," for holds, text in tested) + quoted(otherwise) + ")" * len(tested)


def _write_example_note(canvas: Canvas, page: Page) -> None:
    canvas.formula(page, 0, "work_example_note", canvas.book.style("text", valign="vcenter", indent=1), span=_WIDTH)
    shade(page, Place(page.name, page.row, 0), f'$A${page.row + 1}<>""', CAUTION, _WIDTH)
    page.advance(54)


def _brief_fields(canvas: Canvas) -> list[Field]:
    names = (*canvas.template.schedule[:4], "rated_force", ordered_stroke(canvas.template))
    if "rated_stroke" not in canvas.template.schedule:  # a catalogue's device comes with its stroke
        names = (*names[:3], "device_stroke", "stroke_capacity", "rated_force")
    return [replace(canvas.template.slots[name].field, source="", symbol="") for name in names]


def _write_schedule(canvas: Canvas, page: Page) -> None:
    """The lowest storeys of each direction, copied from Schedule."""
    book, fields = canvas.book, [*SCHEDULE_KEYS, *_brief_fields(canvas)]
    widen_names(page, fields[len(SCHEDULE_KEYS) :])
    page.header(fields)
    canvas.name("work_summary_marks", Place(page.name, page.row, len(SCHEDULE_KEYS), _ROWS))
    shade(page, Place(page.name, page.row, 0, _ROWS), f'$A{page.row + 1}<>""', RULED, len(fields))
    each = f"MIN(storey_count,IF(has_y,{_ROWS // 2},{_ROWS}))"
    for number in range(1, _ROWS + 1):
        side = f"$A{page.row + 1}"
        direction = f'IF({number}<={each},"X",IF(AND(has_y,{number}<=2*{each}),"Y",""))'
        canvas.formula(page, 0, gated(direction, canvas.gates[-1]), book.style("index"))
        at = f'{number}+IF({side}="Y",storey_count-{each},0)'
        for column, field in enumerate(fields[1:], 1):
            value = f"INDEX(work_schedule_{field.name},{at})"
            if field.name == "device_mark":
                braced = f'INDEX(work_schedule_support_section,{at})<>"{NO_DEVICE}"'
                value = f'IF(AND({value}="{NO_DEVICE}",{braced}),"brace only",{value})'
            style = schedule_style(book, field, bold=field.name == "device_mark")
            canvas.formula(page, column, gated(value, f'{side}<>""'), style)
        page.advance()
    totals = quoted("Devices in all: {SUM(total_devices_x,total_devices_y)}.")
    shared = quoted(" Order a mark for its largest values.")
    rest = quoted(f" Only the lowest {{{each}}} of {{storey_count}} storeys are here.")
    said = gated(f'{totals}&IF({each}<storey_count,{rest},IF({_SHARES_A_MARK},{shared},""))', canvas.gates[-1])
    canvas.name("work_summary_total", Place(page.name, page.row, 0))
    canvas.formula(page, 0, said, book.style("plain", bold=True, top=1, top_color=NAVY), span=_ELEVATION - _LINK)
    style = canvas.link_style(align="right", top=1, top_color=NAVY)
    link(page, _ELEVATION - _LINK, "The whole schedule", "Schedule", style, span=_LINK)
    page.advance(17)


def _write_links(canvas: Canvas, page: Page) -> None:
    """Each role's label and then its tabs, in their colour."""
    edges: dict[str, Any] = {"border": 2, "border_color": "white"}
    for roles in _LINK_ROWS:
        column = 0
        for role, label in roles.items():
            style = canvas.book.style("plain", bold=True, bg_color=role.value[0], indent=1, **edges)
            page.put(column, label, style, _LINK)
            column += _LINK
            for name in (name for name, its in canvas.roles.items() if its is role and name != page.name):
                if column == _WIDTH:
                    page.advance(17)
                    page.put(0, None, style, _LINK)
                    column = _LINK
                look = canvas.link_style(bg_color=role.value[1], align="center", **edges)
                link(page, column, name, name, look, span=_LINK)
                column += _LINK
        page.advance(17)
