"""Subscripts and powers."""

import pytest

from dampcalc.report.symbols import LEVEL, POWER, SUBSCRIPT, formula_runs, prose_runs
from dampcalc.templates import TEMPLATES, template_named

MARKS = {LEVEL: "{}", POWER: "<{}>", SUBSCRIPT: "[{}]"}


def marked(runs):
    return "".join(MARKS[script].format(run) for script, run in runs)


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("λ_max·γ_v^α", "λ[max]·γ[v]<α>"),
        ("C_t·H^0.75", "C[t]·H<0.75>"),
        ("ξ_1·a^(α − 1)", "ξ[1]·a<(α − 1)>"),
        ("μ_D,max", "μ[D,max]"),
    ],
)
def test_a_formula(text, shown):
    assert marked(formula_runs(text)) == shown


def test_symbols_among_words():
    assert marked(prose_runs("F_e/ID_e is below γ_b, or d_max.")) == "F[e]/ID[e] is below γ[b], or d[max]."


@pytest.mark.parametrize("text", ["Give size_group", "bay_x is 4", "RSN6_IMPVALL", "H_E1.at2", "a_long_name"])
def test_a_name_keeps_its_underscores(text):
    assert prose_runs(text) == [(LEVEL, text)]


@pytest.mark.parametrize("name", TEMPLATES)
def test_labels_are_plain_words(name):
    """Cells' formulas and the terminal show them too, and have no subscripts."""
    template = template_named(name)
    labels = [each.label for each in template.requirements] + [slot.field.label for slot in template.slots.values()]
    assert [text for text in labels if len(prose_runs(text)) > 1] == []
