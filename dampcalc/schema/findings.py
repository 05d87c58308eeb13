"""What a study adds to a design: its own sheets, values, checks and warnings."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

from dampcalc.schema.checks import FAIL, PASS, SUPERSEDED, Check, status
from dampcalc.schema.fields import Scalar, Sheet, Value
from dampcalc.schema.stored import LAST_FAILED, MARK, OUT_OF_DATE
from dampcalc.schema.template import Design, Template

_SUPERSEDED = (
    "The devices fail an estimate of the simplified method, and time-history supersedes it. "
    "The design rests on that analysis alone."
)


@dataclass(frozen=True, eq=False)
class Findings:
    """`values` are by name with `_x` or `_y` where directional, in the fields' units.

    The first sheet is the digest: the terminal shows it, and the report opens with it.
    """

    title: str
    method: tuple[str, ...]  # paragraphs on what was done and what was assumed
    sheets: tuple[Sheet, ...]
    values: Mapping[str, Value]
    checks: tuple[Check, ...] = ()
    warnings: tuple[str, ...] = ()
    extra: Mapping[str, object] = field(default_factory=dict)  # further keys of the JSON
    own_checks: tuple[Check, ...] | None = None  # the method's, in the light of `checks`; None if they do not count
    adopted: Mapping[str, list[Scalar]] = field(default_factory=dict)  # inputs that it proposes
    scheduled: Design | None = None  # the design with those inputs
    basis: str = ""  # a sentence for the status, on the model that was analysed

    @property
    def results(self) -> dict[str, Value]:
        return {key: value for key, value in self.values.items() if not key.startswith("plot_")}


@dataclass(frozen=True)
class Verdict:
    """The checks and warnings that decide a run's status."""

    checks: tuple[Check, ...]
    warnings: tuple[str, ...]
    own_checks: tuple[Check, ...]  # the simplified design's, whether or not they count
    basis: str = ""

    @property
    def status(self) -> str:
        return status(self.checks, self.warnings, self.basis)

    def governing(self, template: Template) -> list[Check]:
        """Each failure, then each check that passes in its worse direction, with the highest ratios first.

        Of those that pass, time-history's come before the method's. Last are the orders that were raised to meet
        their demand, and the checks on the records, which say nothing of the building.
        """

        def gravity(check: Check) -> float:
            return math.inf if check.ratio is None else round(check.ratio, 3)

        ranked = sorted(self.checks or self.own_checks, key=gravity, reverse=True)
        passed: dict[str, Check] = {}
        for check in ranked:
            if check.verdict == PASS and check.ratio is not None:
                passed.setdefault(check.name, check)
        orders = {
            each.measure.check_name(each.state) for each in template.requirements if each.raised_by and each.measure
        }
        return [
            *(check for check in ranked if check.verdict == FAIL),
            *sorted(passed.values(), key=lambda it: (not it.direction, it.name in orders, it in self.own_checks)),
        ]

    @classmethod
    def of(cls, design: Design, study: Findings | None) -> "Verdict":
        if study is None and (held := design.stored):
            warnings = tuple(dict.fromkeys(design.warnings + held.warnings))
            return cls(held.own_checks + held.checks, warnings, held.own_checks, held.basis)
        if study is None:
            failed = FAIL in design.shared.entries("stored_verdict")
            stale = f"{OUT_OF_DATE} {LAST_FAILED}" if failed else OUT_OF_DATE
            return cls(design.checks, design.warnings, design.checks, stale if design.values[MARK] else "")
        warnings = tuple(dict.fromkeys((study.scheduled or design).warnings + study.warnings))
        if (own := study.own_checks) is None:
            return cls(study.checks, warnings, design.checks, study.basis)
        if any(check.verdict == SUPERSEDED for check in own):
            warnings += (_SUPERSEDED,)
        return cls(own + study.checks, warnings, own, study.basis)
