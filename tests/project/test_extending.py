"""A new device law or design code is one module and one registration."""

import json
import subprocess
import sys

import pytest
from pytest import approx

from dampcalc.books import output
from dampcalc.books.studies import Options, scripts, verify
from dampcalc.codes import CODES
from dampcalc.codes.device_tests import KINDS
from dampcalc.models.devices.law import Law
from dampcalc.readers.files.names import read_names
from dampcalc.report.studies.links import link_properties
from dampcalc.schedules.viscous import ViscousSchedule
from dampcalc.templates.shared.code import LABELS
from tests.project.toy_law import Pad
from tests.studies.records import short_record
from tests.support.recalculate import design_of
from tests.support.tools import ROOT
from tests.timehistory.cases import run_script

WITH_A_TOY_CODE = """
from dampcalc.codes import CODES
from tests.project.toy_code import CODE
CODES[CODE.name] = CODE  # the registration

import json, sys, pathlib, dampcalc
from dataclasses import replace
from dampcalc.templates import template_named
from workbooks.build import build

viscous, book = template_named("viscous-dampers"), pathlib.Path(sys.argv[1])
book.write_bytes(build(replace(viscous, example={**viscous.example, "design_code": "Toy"})))
print(json.dumps(dampcalc.verify(book, {"record_count": 3})))
"""


def test_a_toy_law_is_verified_reported_and_exported(monkeypatch, tmp_path):
    monkeypatch.setattr(ViscousSchedule, "law", lambda self, at: Pad(float(self.sizes[at]), 4000.0))  # the registration
    design = design_of("viscous-dampers", {"record_file": [str(short_record(tmp_path))]})
    found = verify(design, Options())
    theirs = json.loads(run_script(scripts(design, Options())[""], tmp_path).splitlines()[-1])
    assert found.values["peak_drift_x"] == approx(theirs["peak_drift_x"], rel=0.01)
    assert found.values["damped_period_x"] < 0.97 * found.values["bare_period_x"]
    assert found.extra["model"]["x"]["dampers"][0]["law"] == "Pad"
    assert link_properties(design).values["spring_force"][:2] == [0, 4000]
    assert output.report(design, "toy", found)


@pytest.mark.parametrize("answer", ["yield_point", "has_dashpot", "rest_stiffness"])
def test_a_law_that_leaves_out_an_answer_cannot_be_made(answer):
    """A yielding law with no yield point would pass its checks on ductility and cycles with a demand of 0."""
    answers = {name: each for name, each in vars(Pad).items() if name in Law.__abstractmethods__ - {answer}}
    with pytest.raises(TypeError, match=answer):
        type("Silent", (Law,), answers)()


@pytest.mark.parametrize("name", CODES)
def test_a_code_states_every_rule_and_tests_every_kind_of_device(name):
    assert set(CODES[name].rules) == set(LABELS) and set(CODES[name].tests) == set(KINDS)


@pytest.mark.slow
def test_a_toy_code_rules_the_cells_and_the_verification(tmp_path):
    book = tmp_path / "toy.xlsx"
    run = subprocess.run([sys.executable, "-c", WITH_A_TOY_CODE, book], cwd=ROOT, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    printed, cells = (
        json.loads(run.stdout),
        read_names(book, lambda name: name.startswith(("rule_", "step_", "rated_"))),
    )
    assert cells["rule_value"].values[2:4] == (0.6, 1.4) and cells["rule_clause"].values[2:4] == ("Toy §1", "Toy §2")
    assert cells["step_name_x"].values[0] == printed["results"]["step_name_x"][0] == "Shake"
    assert cells["rated_force_x"].values[:3] == approx(printed["results"]["rated_force_x"])
    assert printed["model"]["x"]["bounds"] == {"nominal": 1, "lower bound": 0.6, "upper bound": 1.4}
    (count,) = (each for each in printed["checks"] if each["name"] == "record_count")
    assert (count["demand"], count["verdict"]) == (4, "FAIL")
