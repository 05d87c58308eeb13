"""The typed Project, and what stands on it."""

import ast
from dataclasses import FrozenInstanceError
from unittest.mock import patch

import numpy as np
import pytest
from pytest import approx

from dampcalc.books.studies import Options
from dampcalc.models.devices import Elastic, Hysteretic, SpringDamper, Viscous
from dampcalc.report.studies.checks import COMPARISONS
from dampcalc.report.studies.notes import NOTES
from dampcalc.schema.case import Case
from dampcalc.schema.fields import Field
from dampcalc.studies.tune import tune
from dampcalc.templates import TEMPLATES
from dampcalc.templates.to_project import order_columns, size_columns
from tests.support.marks import mostly_slow
from tests.support.recalculate import design_of
from tests.support.tools import ROOT
from tests.templates.test_every_template import random_cells


def test_it_is_frozen_and_in_base_units():
    project = Options().project(design_of("hysteretic-braces", {"second_state": "collapse", "second_intensity": 1.5}))
    design, collapse = project.limit_states
    stroke = next(each for each in project.directions[1].devices.limits[design.state] if each.measure == "stroke")
    assert stroke.value == approx(0.025) and collapse.spectrum.pga == approx(1.5 * project.site.spectrum.pga)
    with pytest.raises(FrozenInstanceError):
        project.site = None


def test_tuning_reads_no_cell():
    project = Options().project(design_of("adas-plates", {"mode_y": [], "tuning_record_count": 7}))
    with patch.object(Case, "value", side_effect=AssertionError), patch.object(Case, "put", side_effect=AssertionError):
        assert tune(project).directions["x"].sized.trials > 5


@pytest.mark.parametrize("name", TEMPLATES)
@pytest.mark.parametrize("seed", mostly_slow(range(8), quick=2))
def test_a_trial_is_what_the_cells_would_schedule(name, seed):
    template, rng = design_of(name, {}).template, np.random.default_rng(seed)
    design = template.design(random_cells(name, seed))
    devices = Options().project(design).devices["x"]
    sizes = devices.allowed.round_up(devices.usual * rng.choice([0, 0.5, 1, 1, 3], len(devices.usual)))
    order = {each: np.full(len(sizes), 0.05 if "stroke" in each else 30.0) for each in devices.typed_order}
    trial = devices.sized(sizes).ordered_for(order)
    entered = design.with_inputs(size_columns(design, "x", sizes) | order_columns(design, {"x": order}))
    own = entered.outcomes["x"].schedule
    assert trial.supports.tubes == own.supports.tubes and trial.variants == own.variants
    for key, values in own.rated.items():
        assert trial.rated[key] == approx(values), key


@pytest.mark.parametrize(
    ("law", "at_rest", "force"),
    [
        (Hysteretic(100, 50_000, 0.02), 50_000, 100 + 0.02 * 50_000 * 0.008),
        (Viscous(200, 0.5), 0, 200 * 0.5),
        (SpringDamper(200, 0.5, 30, 3000, 1000), 3000, 100 + 10 + 20 / 2**0.2),
        (Elastic(4000), 4000, 40),
    ],
)
def test_a_law_answers_for_itself(law, at_rest, force):
    assert (law.rest_stiffness, law.force(0.01, 0.25), law.force(-0.01, -0.25)) == approx((at_rest, force, -force))
    assert law.scaled(1.2).force(0.01, 0.25) == approx(1.2 * force)


def test_a_unit_has_its_size_or_is_an_error():
    sizes = [Field("", "", unit=each).unit_size for each in ("kip", "kN/mm", "kN·s/m", "mm²", "kip·in²")]
    assert sizes == approx([4.448222, 1000, 1, 1e-6, 4.448222 * 0.0254**2])
    for unit in ("kips", "kN/furlong", "kN·(s/yd)^α"):
        with pytest.raises(ValueError, match="not a unit"):
            Field("", "", unit=unit)


def test_every_topic_has_its_words():
    calls = [
        node
        for path in (ROOT / "dampcalc").rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Name)
    ]

    def topics(name):
        return {it.args[0].value for it in calls if it.func.id == name and isinstance(it.args[0], ast.Constant)}

    conditions = {each.arg for call in calls if call.func.id == "notes_if" for each in call.keywords}
    assert topics("Note") | conditions <= set(NOTES) and topics("Comparison") == set(COMPARISONS)
