"""The steps of `dampcalc doctor --excel`, in an Excel of their own and on scratch workbooks."""

import json
import secrets
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

import xlwings

from dampcalc.books.adopting import verify_and_order
from dampcalc.books.fill import blank_book
from dampcalc.books.studies import Options
from dampcalc.schema.fields import SCIENTIFIC
from dampcalc.schema.findings import Verdict
from dampcalc.setup.doctor import Finding
from dampcalc.setup.in_excel import FINDING_MARK
from dampcalc.setup.machine import ADDIN, Machine, this_machine
from dampcalc.templates import TEMPLATES, template_named
from dampcalc.version import __version__

from .blocks import on_mac, read_block, shown_text
from .function_check import REPORT_IT, agree, check_functions, scratch_book, verdict
from .host import Host, action
from .open_book import format_writer, range_of, read_cells, read_source, write_inputs, write_rows
from .schedule_sheet import MATCHES, STALE, write_schedule
from .storing import store

Step = Callable[[], Iterable[Finding]]

_AGREEMENT = 1e-5  # the cells' loops take a fixed number of steps
_BUTTON_PATIENCE = 60.0  # seconds


def main() -> None:
    for finding in checklist(this_machine()):
        print(FINDING_MARK + json.dumps([finding.fact, finding.remedy]), flush=True)


def checklist(machine: Machine) -> Iterator[Finding]:
    try:
        app = _start_excel()
    except Exception as error:  # each platform has its own kinds
        yield Finding(f"Excel could not be started: {error}.", "Open it once yourself, close it, and try again.")
        return
    inside = None if machine.windows else machine.settings.parent  # Excel for Mac asks before it reads elsewhere
    with tempfile.TemporaryDirectory(prefix="dampcalc-", dir=inside, ignore_cleanup_errors=True) as folder:
        try:
            yield Finding(f"Excel {app.version} has started. The steps use scratch workbooks only.")
            for title, step in _steps(machine, app, Path(folder)):
                try:
                    yield from step()
                except Exception as error:
                    yield Finding(f"{title} failed: {error}.", REPORT_IT)
        finally:
            _leave(app)


@action
def answer(host: Host) -> None:
    """What the checklist's own button press does."""
    write_rows(host.book.sheets[0], 1, 1, [[__version__]])


def _start_excel() -> Any:
    return xlwings.App(visible=True, add_book=False)  # visible, so that no dialog can wait unseen


def _leave(app: Any) -> None:
    """A file that the user has opened meanwhile may have landed in this Excel. Then it stays."""
    with suppress(Exception):  # the user has closed it
        if not len(app.books):
            app.quit()


def _steps(machine: Machine, app: Any, folder: Path) -> Iterator[tuple[str, Step]]:
    if machine.windows:
        yield "Opening the add-in", partial(_open_addin, app, machine.addin)
    for name in TEMPLATES:
        yield f"The template {name}", partial(_template, app, folder, name)
    yield "Reading and formatting cells", partial(_cells, app)
    yield "Generate schedule", partial(_schedule, app, folder)
    yield "Storing results", partial(_storing, app, folder)
    if machine.windows:
        yield "Entering the cell functions", partial(check_functions, app)
    yield "Pressing a button", partial(_button, app, folder)


def _open_addin(app: Any, addin: Path) -> Iterator[Finding]:
    """An Excel that a program starts does not load XLSTART. Opened so, a file that needs repair is refused."""
    app.api.Workbooks.Open(str(addin), ReadOnly=True)
    yield Finding("The add-in opens with no repair.")


def _scratch_copy(app: Any, folder: Path, name: str) -> Any:
    path = folder / f"{name}-{secrets.token_hex(4)}.xlsx"  # a button finds its workbook by name
    path.write_bytes(blank_book(template_named(name)))
    return scratch_book(app.books.open(str(path)))


def _template(app: Any, folder: Path, name: str) -> Iterator[Finding]:
    with _scratch_copy(app, folder, name) as book:
        (app.api.calculate_full if on_mac(book) else app.api.CalculateFull)()  # or the stored values would stay
        source = read_source(book)
    slots = (slot for slot in source.template.slots.values() if slot.field.digits != SCIENTIFIC)  # not misfits
    results = source.design().results
    keys = [key for slot in slots for key, _ in slot.defined_names() if key in results]
    wrong = []
    for key in keys:
        cells, ours = source.cells[key], results[key]
        for at, (value, shown) in enumerate(
            zip(ours if isinstance(ours, list) else [ours], cells.values, strict=False)
        ):
            if not agree(value, shown, _AGREEMENT):
                wrong.append(f"{cells.place(at)} ({key}) shows {shown}, not {value}")
    yield verdict(f"{name}, recalculated, equals Python in {len(keys)} results.", f"{name} differs from Python", wrong)


def _cells(app: Any) -> Iterator[Finding]:
    with scratch_book(app.books.add()) as book:
        sheet = book.sheets[0]
        set_format = format_writer(sheet.range("A1"))
        write_rows(sheet, 2, 1, [[1.234567, None, "1-2"], [0.125, None, "=A1"]])
        sheet.range("B2").formula = "=1/0"
        set_format(sheet.range("A2"), "$0.00")
        set_format(sheet.range("A3"), "0.0%")
        found, shown = read_block(sheet.range("A2:C3")), shown_text(sheet.range("A3"))
    wanted = [[1.234567, "#DIV/0!", "1-2"], [0.125, None, "=A1"]]
    wrong = [f"{found} came back for {wanted}"] * (found != wanted)
    yield verdict("Currency, errors, blanks and text are read as they are.", "Cells are misread", wrong)
    wrong = [f"12.5% shows as {shown}"] * (shown.replace(",", ".").rstrip("% \xa0") != "12.5")
    yield verdict(f"Number formats suit this Excel's decimal mark: {shown}.", "Number formats are wrong", wrong)


def _schedule(app: Any, folder: Path) -> Iterator[Finding]:
    with _scratch_copy(app, folder, next(iter(TEMPLATES))) as book:
        source = read_source(book)
        sheet, wrong = write_schedule(book, source, source.design()), []
        for wanted in (MATCHES, STALE):
            app.calculate()
            if [wanted] not in read_block(sheet.range("A1:A9")):
                wrong.append(f'it does not say "{wanted}"')
            range_of(book, source.cells["storey_mass"])(1, 1).value = 1.0
    yield verdict("A schedule is written, and notices a changed mass.", "The schedule is wrong", wrong)


def _storing(app: Any, folder: Path) -> Iterator[Finding]:
    """It writes text and blanks into Text cells, writes hidden sheets, and shows rows of a protected one."""
    with _scratch_copy(app, folder, "viscous-dampers") as book:
        start, source = time.monotonic(), read_source(book)
        seconds = time.monotonic() - start
        write_inputs(book, source, source.template.cells({"storey_label": ["1-2", "=A1", "Roof"], "record_count": 3}))
        source = read_source(book)
        held = verify_and_order(source.design(), Options()).scheduled
        assert held is not None
        store(book, source, held)
        shown, status = read_cells(book, "status".__eq__)["status"].values[0], Verdict.of(held, None).status
    wrong = [f'the status reads "{shown}", not "{status}"'] * (shown != status)
    said = f"A verification is stored, and the cells give its verdict. Reading a workbook takes {seconds:.1f} s."
    yield verdict(said, "Stored results are wrong", wrong)


def _button(app: Any, folder: Path) -> Iterator[Finding]:
    """Through the VBA that every button runs, which must compile, start Python and be found again."""
    with _scratch_copy(app, folder, next(iter(TEMPLATES))) as book:
        cell = book.sheets.add(before=book.sheets[0]).range("A1")
        app.macro(f"{ADDIN}!PressButton")("import dampcalc_udfs.checklist as checklist; checklist.answer()")
        deadline = time.monotonic() + _BUTTON_PATIENCE
        while on_mac(book) and cell.value is None and time.monotonic() < deadline:  # only Windows waits for Python
            time.sleep(0.5)
        wrong = ["Python did not write to the workbook"] * (cell.value != __version__)
    yield verdict("A button starts Python, which writes to its workbook.", "A button does not work", wrong)
