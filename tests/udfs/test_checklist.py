"""The steps of `doctor --excel`, on the workbook double. They are to be run in Excel; this shows that they can fail."""

from unittest import mock

import pytest

from dampcalc.setup.install import install
from dampcalc.templates import TEMPLATES
from tests.support import excel_com
from tests.support.excel import User
from tests.support.excel_appscript import on_mac
from tests.support.excel_book import Book
from tests.support.excel_machines import files_under, simulated
from udfs import checklist, host
from udfs.desktop import Mac
from udfs.function_check import check_functions
from udfs.functions import FUNCTIONS


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Gives the findings as text, and the Excel that was used, which starts with no workbook."""
    monkeypatch.setattr(checklist, "TEMPLATES", ["viscous-dampers"])

    def run_steps(platform="win32", meanwhile=lambda excel: None):
        machine, user = simulated(platform, tmp_path), User()
        install(machine)
        excel, app, before = user.book.impl.app, user.host.book.app, files_under(machine.home)
        wrap = excel_com.on_windows if machine.windows else on_mac

        def press_button(macro, code):
            assert macro == "dampcalc.xlam!PressButton"
            with mock.patch.object(host, "calling_host", lambda: host.Host(wrap(user.book.app.books[-1]), Mac())):
                exec(code.replace("dampcalc_udfs", "udfs"), {})

        excel.run, excel.italian = press_button, True
        excel.books.clear()
        meanwhile(excel)
        monkeypatch.setattr(checklist, "_start_excel", lambda: app)
        with mock.patch.object(excel_com.engine().Apps, "cleanup"):
            lines = list(map(str, checklist.checklist(machine)))
        assert files_under(machine.home) == before
        return lines, excel

    return run_steps


def faults(lines):
    return [line for line in lines if not line.startswith("OK")]


@pytest.mark.slow
def test_every_step_passes_on_every_template(run, engine, monkeypatch):
    monkeypatch.setattr(checklist, "TEMPLATES", TEMPLATES)
    lines, excel = run("darwin" if engine == "mac" else "win32")
    assert faults(lines) == [] and len(lines) == len(checklist.TEMPLATES) + (6 if engine == "mac" else 10)
    assert not excel.running


@pytest.mark.slow
def test_each_fault_is_named_and_a_workbook_of_the_users_stays_open(run, monkeypatch):
    def spoil(excel):
        excel.books.open(None)
        excel.run = lambda *_: None

    result = Book.result
    monkeypatch.setattr(Book, "result", lambda *a: value * 1.01 if type(value := result(*a)) is float else value)
    monkeypatch.setattr(checklist, "write_schedule", mock.Mock(side_effect=OSError("No printer")))
    monkeypatch.setattr(checklist, "store", mock.Mock(side_effect=OSError("Busy")))
    lines, excel = run(meanwhile=spoil)
    phrases = "viscous-dampers differs", "schedule failed: No printer", "Storing results failed", "A button does not"
    assert all(phrase in line for phrase, line in zip(phrases, faults(lines), strict=True))
    assert excel.running and [book.name for book in excel.books] == ["Book1"]


def test_a_cell_function_that_differs_is_named(monkeypatch):
    user, call = User(), excel_com.call
    user.book.impl.app.addins.append("dampcalc.xlam")
    wrong = {"DC_ETA": lambda name, *given: [[7.0]] if isinstance(rows := call(name, *given), list) else rows}
    monkeypatch.setattr(excel_com, "call", lambda name, *given: wrong.get(name, call)(name, *given))
    (fault,) = faults(map(str, check_functions(user.host.book.app)))
    assert "DC_ETA shows 7.0, not" in fault and sum(f"{name} " in fault for name in FUNCTIONS) == 1


def test_an_excel_that_does_not_start_is_one_plain_line(tmp_path, monkeypatch):
    monkeypatch.setattr(checklist, "_start_excel", mock.Mock(side_effect=OSError("Invalid class string")))
    (finding,) = checklist.checklist(simulated("win32", tmp_path))
    assert str(finding).startswith("FAULT: Excel could not be started: Invalid class string")
