"""dampcalc on Windows Python, with the real pywin32 and xlwings' real DLL and COM server. There is no Excel."""

import json
import shutil
import subprocess
from contextlib import contextmanager

import pytest

from dampcalc.templates import TEMPLATES
from dampcalc.version import __version__
from tests.support.command import dampcalc
from tests.support.excel_calls import as_sent, call_udf
from tests.support.excel_commands import command_line
from tests.support.excel_machines import files_under, touch
from tests.support.tools import ROOT
from udfs.function_check import agree
from udfs.functions import FUNCTIONS

pytestmark = pytest.mark.wine

MODULE = "dampcalc_udfs.functions"
VERSION_CALL = [MODULE, "DC_VERSION", [__version__]]
HELP_BUTTON = 'ButtonCommand("import dampcalc_udfs.ribbon as ribbon; ribbon.show_help()", "R&D 1.xlsx", "0", "{}")'
THEIR_PATH = r"%USERPROFILE%\tools"


def wheel_command(stage, *words, **options):
    return stage.wine.run(stage.python.parent / "Scripts" / "dampcalc.exe", *words, **options)


def bundle_command(stage, *words):
    """As typed in a terminal, whose PATH has the entry that the installer wrote."""
    folder = user_path(stage).split(";")[0]
    return stage.wine.run("cmd", "/c", "dampcalc", *words, WINEPATH=folder)


def double_click(stage, name):
    return stage.wine.output("cmd", "/c", rf".\{name}", folder=stage.bundle, typed="\n")


def user_path(stage):
    script = "import winreg as w; print(w.QueryValueEx(w.OpenKey(w.HKEY_CURRENT_USER, 'Environment'), 'Path')[0])"
    return stage.wine.output(stage.python, "-X", "utf8", "-c", script).strip()


def server_command(stage, **changes):
    return command_line("XLPyCommand()", stage.wine.settings() | changes)


def press_help(stage, folder=None):
    """Start Python as a button does. Gives what Excel would show: with no Excel, that it cannot be reached."""
    log = stage.wine.disk / "button è.log"
    line = command_line(HELP_BUTTON.format(stage.wine.path(log)), stage.wine.settings())
    start = "import json, subprocess; subprocess.run(json.loads(input()))"
    stage.wine.output(stage.python, "-P", "-c", start, typed=json.dumps(line), folder=folder)
    return log.read_text("cp1252")


def flat(value):
    return [each for part in value for each in flat(part)] if isinstance(value, list | tuple) else [value]


def require_every_function(stage, python):
    """Windows has no hazard grid, so DC_SITE shows how a failure travels."""
    calls = []
    for name, function in FUNCTIONS.items():
        blanks = [None] * (len(function.arguments) - len(function.example))
        calls.append([MODULE, name, [__version__, *map(as_sent, function.example), *blanks]])
    answers = stage.wine.as_vba(python, server_command(stage), calls)
    for (_, name, arguments), answer in zip(calls, answers, strict=True):
        assert "value" in answer, answer
        if name == "DC_SITE":
            assert answer["value"].startswith("#dampcalc:2015") and "grid" in answer["value"]
        else:
            pairs = zip(flat(answer["value"]), flat(call_udf(name, arguments)), strict=True)
            assert [pair for pair in pairs if not agree(*pair)] == [], name


def require_verify_as_on_linux(run, book):
    done = run("verify", book, "--json")
    assert done.returncode in (0, 1), done.stderr
    ours = dampcalc("verify", book, "--json").json["results"]
    assert json.loads(done.stdout)["results"]["peak_drift_x"] == pytest.approx(ours["peak_drift_x"], rel=1e-6)


def compiled(python):
    return files_under(python.parent / "Lib/site-packages/dampcalc/timehistory")


@pytest.fixture(scope="class")
def installed(stage):
    done = wheel_command(stage, "install")
    assert done.returncode == 0 and stage.wine.addin.is_file(), done.stderr
    yield
    assert wheel_command(stage, "uninstall").returncode == 0
    assert not stage.wine.addin.exists() and not (stage.wine.home / ".dampcalc").exists()


@pytest.mark.usefixtures("installed")
class TestTheWheel:
    def test_every_cell_function_equals_linux_and_none_has_to_compile(self, stage):
        before = {path for path in compiled(stage.python) if path.suffix == ".nbc"}
        require_every_function(stage, stage.python)
        assert before and before == {path for path in compiled(stage.python) if path.suffix == ".nbc"}

    def test_demo_design_and_verify(self, stage):
        folder = stage.wine.disk / "Prova è"
        assert wheel_command(stage, "demo", folder).returncode == 0
        assert all((folder / f"{name}-report.xlsx").is_file() for name in TEMPLATES)
        assert "(s/m)^α" in wheel_command(stage, "design", folder / "viscous-dampers.xlsx", "--force").stdout
        require_verify_as_on_linux(lambda *words: wheel_command(stage, *words), folder / "viscous-dampers.xlsx")

    def test_a_dead_python_fails_within_five_seconds(self, stage):
        dead = stage.wine.disk / "dead" / "python.exe"  # one that has lost its library
        for name in ("python.exe", "python313.dll", "vcruntime140.dll"):
            touch(dead.with_name(name), stage.python.with_name(name).read_bytes())
        for python in (dead, dead.with_name("moved.exe")):
            command = server_command(stage, INTERPRETER_WIN=stage.wine.path(python))
            answers = stage.wine.as_vba(stage.python, command, [VERSION_CALL] * 2)
            assert all("error" in answer for answer in answers)
            assert min(answer["seconds"] for answer in answers) < 5  # the better of two, on a busy machine

    def test_no_file_in_the_current_folder_is_run(self, stage):
        folder = stage.wine.disk / "received"
        for name in ("random", "xlwings", "dampcalc_udfs"):
            touch(folder / f"{name}.py", b"open(__file__ + '.ran', 'w').close()")
        (answer,) = stage.wine.as_vba(stage.python, server_command(stage), [VERSION_CALL], folder)
        assert answer["value"] == __version__
        assert "could not reach the workbook" in press_help(stage, folder)
        assert not list(folder.glob("*.ran"))
        stage.wine.output(stage.python, "-c", "import random", folder=folder)  # without our flags, it is
        assert list(folder.glob("*.ran"))

    def test_doctor_passes_and_nothing_ends_another_excel(self, stage):
        with hidden_excel(stage) as excel:
            *sound, last = wheel_command(stage, "doctor", "--excel").stdout.splitlines()
            assert len(sound) >= 6 and all(line.startswith("OK") for line in sound), sound
            assert last.startswith("FAULT: Excel could not be started")
            assert "could not reach the workbook" in press_help(stage)
            assert stage.wine.as_vba(stage.python, server_command(stage), [VERSION_CALL])[0]["value"] == __version__
            assert excel.poll() is None
            stage.wine.output(stage.python, "-c", "import xlwings")  # xlwings alone does end it
            excel.wait(60)


# wine 8's tasklist lists nothing. This has it list the one process that the test has started.
TASKLIST = """
import subprocess
run = subprocess.run
def listing(command, *more, **options):
    if command[0] != "tasklist":
        return run(command, *more, **options)
    return subprocess.CompletedProcess(command, 0, "\\n\\n\\nEXCEL.EXE {} Console 1 100 K")
subprocess.run = listing
"""


@contextmanager
def hidden_excel(stage):
    """A process that xlwings takes for an Excel with no window."""
    wait = ["wine", stage.wine.path(stage.python), "-c", "import os; print(os.getpid(), flush=True); input()"]
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    start_up = stage.python.parent / "Lib" / "site-packages" / "sitecustomize.py"
    with subprocess.Popen(wait, env=stage.wine.environment, text=True, **pipes) as excel:
        start_up.write_text(TASKLIST.format(int(excel.stdout.readline())))
        try:
            yield excel
        finally:
            start_up.unlink()


def test_the_bundle_from_double_click_to_uninstall(stage):
    wine, python = stage.wine, stage.bundle / "python" / "python.exe"
    wine.output("reg", "add", r"HKCU\Environment", "/v", "Path", "/t", "REG_EXPAND_SZ", "/d", THEIR_PATH, "/f")
    assert "look for the Dampers tab" in double_click(stage, "Install.cmd")
    assert wine.addin.is_file() and wine.settings() == {"INTERPRETER_WIN": wine.path(python)}
    assert any(path.suffix == ".nbc" for path in compiled(python))

    done = bundle_command(stage, "doctor")
    assert done.returncode == 0 and "OK: Python starts" in done.stdout, done
    require_every_function(stage, python)
    assert "could not reach the workbook" in press_help(stage)
    book = wine.disk / "bundled.xlsx"
    assert bundle_command(stage, "new", "hysteretic-braces", book).returncode == 0
    assert bundle_command(stage, "new", "hysteretic-braces", book).returncode == 2
    require_verify_as_on_linux(lambda *words: bundle_command(stage, *words), book)

    assert "delete this folder" in double_click(stage, "Uninstall.cmd")
    assert not wine.addin.exists() and user_path(stage) == THEIR_PATH


def test_the_tests_that_touch_the_system_pass_or_skip_on_windows(stage):
    copy = stage.wine.disk / "checkout"
    shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(".*", "__pycache__", "dist", "build", "node_modules"))
    chosen = ["tests/setup", "tests/udfs/test_host.py", "tests/udfs/test_engines.py", "tests/addin/test_bundle.py"]
    options = ("-q", "--assert=plain", "-p", "no:cacheprovider")
    assert " passed" in stage.wine.output(stage.python, "-m", "pytest", *options, *chosen, folder=copy)
