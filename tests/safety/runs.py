"""The examples by letter, and a study's whole verdict by check."""

from functools import cache

from dampcalc.books.studies import Options, tune, verify
from dampcalc.schema.findings import Verdict
from tests.support.recalculate import design_of

H, C, S, A, V = "hysteretic-braces", "cyclic-demand", "spring-dampers", "adas-plates", "viscous-dampers"
X_ONLY = {"mode_y": [], "storey_stiffness_y": []}


class Judged:
    def __init__(self, design, study=None):
        self.design, self.study = design, study
        verdict = Verdict.of(design, study)
        self.checks, self.warnings = verdict.checks, " ".join(verdict.warnings)
        self.failed = {check.name for check in self.checks if check.verdict == "FAIL"}
        self.values = {**design.values, **(study.values if study else {})}

    def __call__(self, name, direction="x"):
        (found,) = (check for check in self.checks if check.name == name and check.direction in (direction, ""))
        return found


def designed(name, **values):
    return Judged(design_of(name, values))


def verified(start, **values):
    """`start` is a template's name, for its example, or a design. An example's demands are as analysed."""
    plain = {"model_factor": 1} | values
    design = design_of(start, plain) if isinstance(start, str) else start.with_inputs(values)
    return Judged(design, verify(design, Options()))


@cache
def tuned(name, **values):
    design = design_of(name, X_ONLY | {"tuning_record_count": 7} | values)
    return Judged(design, tune(design, Options()))
