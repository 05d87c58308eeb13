"""Build the template workbooks: `python -m workbooks.build [TEMPLATE ...]`."""

import io
import sys
import zipfile
from collections.abc import Mapping
from datetime import datetime
from importlib import import_module
from pathlib import Path
from typing import Any

import formualizer

from dampcalc.books.folds import paginated
from dampcalc.report import wording
from dampcalc.report.page import SYMBOL
from dampcalc.report.styles import new_book
from dampcalc.schema.fields import DIRECTIONS, Scalar
from dampcalc.schema.template import FORMAT_VERSION, Template
from dampcalc.templates import TEMPLATES, template_named
from dampcalc.version import __version__
from workbooks import chart_data
from workbooks.blocks import write_singles, write_tab, write_table
from workbooks.canvas import Canvas, Stored
from workbooks.formulas import Place
from workbooks.history import write_history, write_stored
from workbooks.input_checks import write_input_checks
from workbooks.layout import Layout
from workbooks.marks import grey_unused
from workbooks.results import write_checks, write_schedule
from workbooks.summary import start_summary, write_summary
from workbooks.tabs import Role, appendix_tabs, input_tabs, method_tabs, tests_tab
from workbooks.warning_list import write_warnings

FOLDER = Path(__file__).parent
_CREATED = datetime(2026, 1, 1)  # fixed, so that builds repeat
_GUIDE = (
    "Type in the yellow cells, on the yellow tabs; a grey cell is not used with your other choices. The blue tabs "
    "hold every step as a plain formula, locked without a password, and the green tabs hold the results. Bad input "
    "turns red and blanks the results, and the bar at the top of each tab says where and why. The codes' tables "
    "are on a hidden tab: right-click any tab and choose Unhide."
)


def layout_of(template: Template) -> Layout:
    return import_module(f"workbooks.layouts.{TEMPLATES[template.name].module}").LAYOUT


def build(template: Template) -> bytes:
    """Write the workbook, calculate it, and write it again with the values stored."""
    draft, places = _write(template, lambda *_: 0, {})
    engine = formualizer.load_workbook_bytes(draft)
    engine.evaluate_all()
    return _with_page_breaks(
        _write(template, lambda sheet, row, column: _stored(engine, sheet, row, column), places)[0]
    )


def _with_page_breaks(content: bytes) -> bytes:
    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as written, zipfile.ZipFile(stream, "w") as book:
        for part in written.infolist():
            text = written.read(part).decode()
            book.writestr(part, paginated(text) if part.filename.startswith("xl/worksheets/sheet") else text)
    return stream.getvalue()


def _stored(engine: Any, sheet: str, row: int, column: int) -> Scalar | bool:
    value = engine.get_value(sheet, row + 1, column + 1)
    if isinstance(value, dict):
        raise ValueError(f"{sheet}!{Place(sheet, row, column).cell()} gives {value}")
    if isinstance(value, float):
        return float(f"{value:.12g}") if abs(value) > 1e-12 else 0.0  # the last digits vary by processor
    return "" if value is None else value


def _write(template: Template, stored: Stored, known: Mapping[str, Place]) -> tuple[bytes, dict[str, Place]]:
    layout = layout_of(template)
    values = {key: cells.values for key, cells in template.example_cells().items()}
    with new_book(template.title, _CREATED) as book:
        canvas = Canvas(book, template, layout, values, stored)
        charts = chart_data.ChartData(canvas, known)
        summary = start_summary(canvas)
        _write_about(canvas)
        for tab in (*input_tabs(template), *method_tabs(template)):
            write_tab(canvas, tab, charts)
        write_schedule(canvas)
        write_checks(canvas)
        write_history(canvas)
        for tab in (tests_tab(template), *appendix_tabs(layout.appendices)):
            write_tab(canvas, tab, charts)
        write_input_checks(canvas)
        write_warnings(canvas)
        write_summary(canvas, summary, charts)
        _write_chart_data(canvas, charts)
        write_stored(canvas)
        canvas.finish()
        grey_unused(canvas)
    return book.content, canvas.names.places


def _write_about(canvas: Canvas) -> None:
    template = canvas.template
    page = canvas.page("About", Role.INPUT, template.title)
    project, *others = template.sheets[0].blocks
    write_singles(canvas, page, project, "")
    page.heading("This workbook")
    page.statement("Method", template.summary)
    page.statement("Source", template.source)
    page.statement("How to use it", _GUIDE)
    page.statement("Units", wording.UNITS)
    page.statement("Scope", wording.SCOPE)
    page.statement("Made by", f"dampcalc {__version__}")
    for name, label, value in (
        ("template_name", "Template", template.name),
        ("format_version", "Format version", FORMAT_VERSION),
    ):
        canvas.name(name, Place(page.name, page.row, SYMBOL))
        page.statement(label, value)
    for block in others:
        write_singles(canvas, page, block, "")
    page.finish()


def _write_chart_data(canvas: Canvas, charts: chart_data.ChartData) -> None:
    page = canvas.page(chart_data.SHEET, Role.HIDDEN)
    page.paragraph("The points that the charts draw are below, and are not printed. No result uses them.", "note")
    page.finish()
    charts.write(page)
    for sheet in canvas.template.sheets:
        for _, direction in sheet.copies(DIRECTIONS):
            for block in sheet.plots:
                write_table(canvas, page, block, direction)


def main(names: list[str]) -> None:
    for name in names or TEMPLATES:
        (FOLDER / f"{name}.xlsx").write_bytes(build(template_named(name)))


if __name__ == "__main__":
    main(sys.argv[1:])
