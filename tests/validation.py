"""Write docs/validation.md: `python -m tests.validation`. A test fails while it is stale."""

from importlib import import_module

from dampcalc.books.studies import Options, verify
from dampcalc.templates import TEMPLATES, template_named
from tests.frames.validation import POLLINI, pollini, side_by_side
from tests.support.recalculate import design_of
from tests.support.tools import ROOT

PAGE = ROOT / "docs" / "validation.md"
_INTRO = """# Validation

`python -m tests.validation` writes this page. The tests hold each value below in Python and in the
template's recalculated cells. For each template they also hold the cells to Python within 1e-6 on 100 seeded
random buildings of 1 to 40 storeys; formualizer recalculates all of those, and LibreOffice some. None of it has
been run in Excel. [Time-history](time-history.md#accuracy) has the solver's own validation.

## Do the simplified designs meet their targets?

This is `dampcalc verify` on each example, in X, with seven artificial records and seed 0. The frame is our
storey model of what each paper prints, not the authors' own model. The mean of seven records is itself uncertain
by about 6%, so a ratio that near 1 could fall on either side with another seed.
"""
_FRAMES = """## Storey model, frame model and OpenSees

Three made-up frames, each with one diagonal to a storey, under two real records. The storey model has only the
frame's period, mode and pushover curve. The table gives the largest storey drift, and then the range of OpenSees'
drift over ours among the storeys; over 1 is unsafe. OpenSees and [the frame model](frame-model.md) share their
idealisation, so their agreement shows that it is solved rightly, not that it is true of a building.
"""
_POLLINI = """## A published optimum

Pollini's elastic two-storey frame (the repository pollinico/LinDampOpt) has 25 t a floor, 37.5 and 25 kN/mm, and 5%
Rayleigh damping. These are the least linear dampers, in kN·s/mm, that hold each storey to 9 mm under the record LA02.
"""
# Inputs that turn a shipped example into the design that its paper prints.
_AS_PRINTED = {
    "hysteretic-braces": {"chosen_force_x": [90, 79, 56.7, 26], "frame_model": "elastic"},
    "cyclic-demand": {"top_up": "no"},
    "adas-plates": {"same_total": "mean", "target_drift": 0.005},
}
_AS_PRINTED_SAID = {
    "hysteretic-braces": "printed braces, elastic frame",
    "cyclic-demand": "Eq. 6 with no top-up",
    "adas-plates": "the mean of X and Y, and the paper's drift limit",
}


def table(headings, rows):
    return (
        "\n".join("| " + " | ".join(map(str, row)) + " |" for row in (headings, ["---"] * len(headings), *rows)) + "\n"
    )


def verdict_row(name, label, inputs):
    found = verify(design_of(name, inputs), Options())
    drifts = [max(found.values[f"{kind}peak_drift_x"]) for kind in ("bare_", "", "bounded_")]
    factored = max(found.values["factored_drift_x"])
    target = found.values["storey_target_x"][0]
    met = "yes" if factored <= target else "not with the factor" if drifts[2] <= target else "**no**"
    failed = [check for check in found.checks if check.direction == "x" and check.verdict == "FAIL"]
    others = "; ".join(
        each.label + f", storey {each.storey}" * bool(each.storey) for each in failed if each.name != "history_drift"
    )
    return [label, *(f"{each:.2%}" for each in (target, *drifts, factored)), met, others or "none"]


def verdicts():
    rows = []
    for name in TEMPLATES:
        rows.append(verdict_row(name, f"`{name}`", {}))
        if name in _AS_PRINTED:
            rows.append(verdict_row(name, f"The same, {_AS_PRINTED_SAID[name]}", _AS_PRINTED[name]))
    headings = (
        "Example",
        "Target drift",
        "Bare",
        "Damped",
        "Worst bound",
        "Times the model factor",
        "Target met",
        "Other checks that fail",
    )
    return table(headings, rows)


def frames():
    models = "Storey model", "Frame model"
    headings = (
        "Frame",
        "Devices",
        "Record",
        *models,
        "OpenSees",
        *(f"OpenSees over the {each.lower()}" for each in models),
    )
    optima = [
        [who, *(f"{each:.3f}" for each in (*sizes, sum(sizes)))]
        for who, sizes in (("Pollini", POLLINI), ("`tune`", pollini()))
    ]
    return "\n".join(
        [_FRAMES, table(headings, side_by_side()), _POLLINI, table(("", "Storey 1", "Storey 2", "Sum"), optima)]
    )


def example_section(name, example):
    reasons, rows = [], []
    for printed, ours in zip(example.printed, example.ours(name), strict=True):
        apart = ours / printed.value - 1 if printed.value else ours
        reason = printed.reason if abs(apart) > 0.01 else ""
        reasons += [reason] * (bool(reason) and reason not in reasons)
        shown = f"{ours:.0f}" if abs(ours) >= 1000 else f"{ours:.4g}"
        rows.append(
            [
                printed.label,
                f"{printed.value:g}",
                shown,
                f"{round(apart, 3) + 0:+.1%}",
                reason and reasons.index(reason) + 1,
            ]
        )
    notes = "".join(f"{number}. {reason}\n" for number, reason in enumerate(reasons, 1))
    listed = table(("Value", "Printed", "Ours", "Difference", "Reason"), rows)
    return "\n".join(filter(None, [f"### {example.title}\n", f"{example.provenance}\n", listed, notes]))


def paper_section(name):
    paper, template = import_module(f"tests.{TEMPLATES[name].module}.published").PAPER, template_named(name)
    parts = [f"## {template.title}\n", f"{template.source}\n"]
    parts += [example_section(name, example) for example in paper.examples if example.listed]
    parts += ["### Misprints, and the reading that we use\n", table(("The paper", "We use"), paper.misprints)]
    return "\n".join([*parts, *(f"{remark}\n" for remark in paper.remarks)])


def page():
    return "\n".join([_INTRO, verdicts(), frames(), *map(paper_section, TEMPLATES)])


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
