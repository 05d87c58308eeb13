"""A demand against a limit."""

from collections.abc import Sequence
from dataclasses import dataclass

from dampcalc.models.findings import NO_CAPACITY, is_within, ratio_of
from dampcalc.models.measures import State
from dampcalc.schema.fields import Field, Scalar, Value
from dampcalc.schema.requirements import Requirement

TIE = 1e-9  # of storeys with ratios this close, the lowest governs

PASS, FAIL, UNCHECKED, SUPERSEDED = "pass", "FAIL", "not checked", "superseded"
BY_THE_METHOD = "by the method"  # the remark on an estimate that stands beside time-history's own check
OK, NOT_MET = "OK", "NOT MET"


@dataclass(frozen=True)
class Check:
    name: str
    label: str
    direction: str
    storey: int | None
    demand: float | None  # None if the analysis gave no number
    limit: float | None
    shown_as: Field
    ratio: float | None
    verdict: str
    remark: str = ""
    state: State = State.DESIGN

    @property
    def shown_ratio(self) -> float | None:
        """A demand may itself be a ratio to nothing."""
        return NO_CAPACITY if self.demand == NO_CAPACITY and not self.shown_as.unit else self.ratio

    @classmethod
    def failed(cls, of: Requirement, direction: str, shown_as: Field, remark: str) -> "Check":
        """One that has no number."""
        return cls(of.name, of.label, direction, None, None, None, shown_as, None, FAIL, remark, of.state)

    def as_json(self) -> dict[str, object]:
        keys = ("name", "label", "direction", "storey", "demand", "limit", "ratio", "verdict", "remark")
        listed = {key: getattr(self, key) for key in keys}
        unit = "" if self.shown_as.unit == "%" else self.shown_as.unit
        return listed | {"unit": unit, "passed": self.verdict != FAIL, "limit_state": self.state.value}


def check(requirement: Requirement, direction: str, demand: Value, limit: Value, shown_as: Field) -> Check:
    demands = demand if isinstance(demand, list) else [demand]
    limits = limit if isinstance(limit, list) else [limit] * len(demands)
    rows = [
        (ratio_of(wanted, allowed), storey, wanted, allowed)
        for storey, (wanted, allowed) in enumerate(zip(demands, limits, strict=False), 1)
        if isinstance(wanted, float) and isinstance(allowed, float)
    ]
    named = requirement.name, requirement.label, direction
    if not rows:
        largest = _largest(demands)
        limited = _largest(limit if isinstance(limit, list) else [limit]) is not None
        reason = requirement.no_demand if limited else requirement.no_limit
        return Check(*named, None, largest, None, shown_as, None, UNCHECKED, reason, requirement.state)
    worst = max(row[0] for row in rows)
    _, storey, wanted, allowed = next(row for row in rows if row[0] >= worst - TIE)
    verdict = PASS if is_within(worst) else FAIL
    governing = storey if isinstance(demand, list) else None
    return Check(*named, governing, wanted, allowed, shown_as, worst, verdict, state=requirement.state)


def failures(checks: Sequence[Check]) -> int:
    return sum(each.verdict == FAIL for each in checks)


def failing(checks: Sequence[Check]) -> str:
    """The names of the checks that fail, in words."""
    return ", ".join(dict.fromkeys(each.name for each in checks if each.verdict == FAIL)).replace("_", " ")


def brief_status(checks: Sequence[Check]) -> str:
    return NOT_MET if failures(checks) else OK


def status(checks: Sequence[Check], warnings: Sequence[str], basis: str = "") -> str:
    """One line on the whole design, worded as the templates word it. `basis` says what a study analysed."""
    unchecked = sum(each.verdict == UNCHECKED for each in checks)
    line = f"NOT MET. Checks that fail: {failures(checks)}." if failures(checks) else "OK. No check fails."
    line = line if checks else "Done. Each row has its own verdict."
    line += f" {basis}" if basis else ""
    line += f" Not checked: {unchecked}." if unchecked else ""
    return line + (f" Warnings: {len(warnings)}." if warnings else "")


def _largest(values: list[Scalar]) -> float | None:
    return max((value for value in values if isinstance(value, float)), default=None)
