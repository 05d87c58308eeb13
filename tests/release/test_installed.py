"""The package installed outside the checkout, and the manual's commands run on it."""

import os
import re
import shlex
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from dampcalc.books.source import open_source
from dampcalc.cli.group import command
from dampcalc.templates import RETROFIT, TEMPLATES
from dampcalc.templates.examples import example_of
from tests import validation
from tests.readers import etabs
from tests.support import tools
from tests.support.command import dampcalc
from tests.support.hazard import cell
from tests.support.recalculate import design_of
from tests.support.tools import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
NEEDS_EXCEL = ("install", "uninstall", "doctor")  # tests/setup runs these on simulated machines
PIP = [sys.executable, "-m", "pip", "--quiet"]
OFFLINE = ["--no-deps", "--no-build-isolation", "--no-index"]


def installed(source, folder):
    """Runs `dampcalc` from a copy of its own; only the dependencies are this environment's."""
    subprocess.run([*PIP, "install", *OFFLINE, "--no-compile", "--target", folder / "site", source], check=True)
    environment = os.environ | {"PYTHONPATH": str(folder / "site"), "DAMPCALC_HOME": str(folder)}
    where = [sys.executable, "-c", "import dampcalc; print(dampcalc.__file__)"]
    assert subprocess.check_output(where, cwd=folder, env=environment, text=True).startswith(str(folder))

    start = ["-m", "dampcalc"] if sys.platform == "win32" else [folder / "site" / "bin" / "dampcalc"]

    def run(*arguments):
        program = [sys.executable, *start, *arguments]
        return subprocess.run(program, cwd=folder, env=environment, capture_output=True, encoding="utf-8")

    return run


def documented_commands():
    for page in PAGES:
        for block in re.findall(r"```sh\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL):
            for line in block.replace("\\\n", " ").splitlines():
                words = shlex.split(line, comments=True)
                if words[:1] == ["dampcalc"] and words[1] not in NEEDS_EXCEL:
                    yield page.name, words[1:], 1 if "exits with 1" in line else 0


@pytest.mark.slow
def test_the_manuals_commands_run_from_a_wheel(tmp_path):
    subprocess.run([*PIP, "wheel", *OFFLINE, "--wheel-dir", tmp_path, ROOT], check=True)
    (wheel,) = tmp_path.glob("*.whl")
    tops = {name.split("/")[0] for name in zipfile.ZipFile(wheel).namelist()}
    assert {top for top in tops if not top.endswith(".dist-info")} == {"dampcalc", "dampcalc_udfs"}
    run = installed(wheel, tmp_path)
    shutil.copytree(ROOT / "docs" / "example", tmp_path, dirs_exist_ok=True)
    (tmp_path / "grid.csv").write_text(cell())
    (tmp_path / "school-tables.csv").write_text(etabs.as_csv(etabs.tables()))
    for page, arguments, status in documented_commands():
        done = run(*arguments)
        assert done.returncode == status, f"{page}: dampcalc {shlex.join(arguments)}\n{done.stdout}{done.stderr}"


@pytest.mark.slow
def test_the_demo_runs_from_a_git_url(tmp_path):
    tools.program("git")
    if not (ROOT / ".git").exists():
        tools.missing("the git history")
    assert installed(f"git+{ROOT.as_uri()}", tmp_path)("demo", "out").returncode == 0
    assert len(list((tmp_path / "out").iterdir())) == 2 * (len(TEMPLATES) + 1)


def test_the_manual_names_every_command_and_flag():
    page = (ROOT / "docs" / "commands.md").read_text(encoding="utf-8")
    flags = {
        flag for each in command.commands.values() for option in each.params for flag in option.opts if flag[0] == "-"
    }
    assert [each for each in (*command.commands, *flags) if not re.search(rf"[` ]{each}\b", page)] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\(([^)#:]+)(?:#[^)]*)?\)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_validation_page_is_current():
    assert validation.PAGE.read_text(encoding="utf-8") == validation.page(), "run: python -m tests.validation"


def test_the_worked_retrofit_is_the_demos(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(ROOT / "docs" / "example", tmp_path / "example"))
    start = next(arguments for page, arguments, _ in documented_commands() if page == "retrofit.md")
    assert dampcalc(*start).status == 0
    template, inputs = example_of(RETROFIT)
    demos = design_of(template.name, inputs, example=False)
    assert open_source(Path("frame.xlsx")).design().schedule() == [pytest.approx(row) for row in demos.schedule()]
