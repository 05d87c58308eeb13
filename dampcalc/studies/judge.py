"""A template's requirements under the demands of time-history, and the evidence that those rest on."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from dampcalc.models.codes import AT_COLLAPSE, NO_LIMIT
from dampcalc.schema.case import Case, sheet_value
from dampcalc.schema.checks import BY_THE_METHOD, FAIL, PASS, SUPERSEDED, Check, check, failures
from dampcalc.schema.fields import Field
from dampcalc.schema.requirements import Measure, Requirement, State
from dampcalc.schema.stored import ANALYSED, VERIFIED
from dampcalc.studies.assess import Peaks, Performance
from dampcalc.studies.measures import READINGS, Reading, Role
from dampcalc.studies.shaking import Shaking
from dampcalc.studies.structure import is_overdamped
from dampcalc.templates.shared import code, frame_fill
from dampcalc.timehistory.frames import hinges
from dampcalc.units import Array

_SHORTEST_CAPPED = 0.15  # s: the period from which real records may not be too strong either
_NO_FRAME_STANDS = 0.05  # a drift that fails even with no target

_RANGE = replace(READINGS[Measure.ROOF], word="curve's range", moves=False)
_RANGES = {
    State.DESIGN: Requirement("history_range", "Roof displacement within the pushover curve's range", "", ""),
    State.SECOND: Requirement(
        "second_range", "Roof displacement within the curve's range, second limit state", "", "", state=State.SECOND
    ),
}
_PLAIN = Reading(Role.ORDER, "plain brace", "kN", 1, lambda _, peaks: peaks.brace_force, moves=False)
_PLAIN_FORCE = Requirement(
    "history_plain_brace", "Factored force in a plain brace against the order", "", "", raised_by="least_force"
)


@dataclass(frozen=True, eq=False)
class Demand:
    """`values` are [bound, storey], with the model's factor but before `factor`. A limit of NaN is none."""

    name: str
    requirement: Requirement
    reading: Reading
    values: Array
    limit: Array
    factor: Array | float = 1.0
    places: Sequence[str] = ()  # what governs in each storey, if that has a name

    @property
    def whole_building(self) -> bool:
        return self.reading.of is _RANGE.of

    @property
    def worst(self) -> Array:
        """At the worst bound, with the factor. NaN if an analysis failed."""
        return self.factor * self.values.max(axis=0)

    @property
    def ratios(self) -> Array:
        """0 with no limit, and infinite if an analysis failed."""
        return np.where(np.isnan(self.worst), np.inf, np.nan_to_num(self.worst / self.limit))

    def as_check(self, performance: Performance) -> Check:
        requirement, shown_as = replace(self.requirement, name=self.name), self.reading.shown_as
        direction, state = performance.scheme.case.direction, requirement.state
        if np.isnan(self.worst).any():
            remark = performance.states[state].any_endings or "an analysis gave no result"
            return Check(self.name, requirement.label, direction, None, None, None, shown_as, None, FAIL, remark, state)
        worst, limit = (sheet_value(shown_as, each) for each in (self.worst, self.limit))
        made = check(requirement, direction, worst, limit, shown_as)
        if made.storey is None:
            return made
        bound = performance.model_names[int(self.values[:, made.storey - 1].argmax())]
        factor = performance.setting.structures[state].factor
        said = (
            *self.places[made.storey - 1 : made.storey],
            bound,
            *[f"× {factor:.3g}"] * (self.reading.moves and factor != 1),
            *["with torsion"] * (requirement.measure is Measure.HINGE_ROTATION and factor != 1),
        )
        return replace(made, storey=None if self.whole_building else made.storey, remark=", ".join(said))


def demands_of(performance: Performance) -> list[Demand]:
    """The workbook's requirements on the frame, the range of its curves, and the scheme's on its devices."""
    own, scheme, states = performance.setting.own, performance.scheme, performance.states
    found = []
    for owner, on_frame in ((own, True), (scheme, False)):
        for requirement in owner.template.requirements:
            if requirement.measure is None or requirement.state not in states or not _applies(owner.case, requirement):
                continue
            reading = READINGS[requirement.measure]
            if (reading.role is Role.FRAME) == on_frame and (on_frame or performance.counts.any()):
                found.append(_demand(performance, owner.case, requirement, requirement.measure))
    for state, peaks in states.items():
        if reach := performance.setting.structures[state].reach:
            found.append(Demand(_RANGES[state].name, _RANGES[state], _RANGE, peaks.roof, np.array([reach])))
        if scheme.outcome.with_plain:
            found.append(_in_plain_braces(performance, state))
    return sorted(found, key=lambda each: (each.requirement.state is State.SECOND, each.reading.role.value))


def _in_plain_braces(performance: Performance, state: State) -> Demand:
    """They are sized for the first mode, which may be too little."""
    case, peaks, plain = performance.scheme.case, performance.states[state], performance.counts == 0
    requirement = _PLAIN_FORCE
    if state is State.SECOND:
        requirement = replace(
            requirement, name="second_plain_brace", label=f"{requirement.label}, second limit state", state=state
        )
    force = plain * peaks.structure.torsion * _PLAIN.of(performance, peaks)
    limit = np.where(plain, case.column("connection_force"), np.nan)
    return Demand(requirement.name, requirement, _PLAIN, force, limit, code.number(case, "connection_factor"))


def _applies(case: Case, requirement: Requirement) -> bool:
    """Members model their own strength, so their hinges are checked in place of a strength that the user left out."""
    if requirement.measure is Measure.STRENGTH and case.chosen("frame_given"):
        filled = frame_fill.is_filled(case.inputs.cells, frame_fill.STRENGTH, case.direction)
        return case.applies(requirement) and bool(case.entries("storey_strength")) and not filled
    return case.applies(requirement)


def _demand(performance: Performance, case: Case, requirement: Requirement, measure: Measure) -> Demand:
    peaks, reading, name = (
        performance.states[requirement.state],
        READINGS[measure],
        measure.check_name(requirement.state),
    )
    values = reading.of(performance, peaks) * (
        peaks.structure.factor if reading.moves else peaks.structure.torsion**reading.twists
    )
    if measure is Measure.HINGE_ROTATION:
        return _worst_hinges(Demand(name, requirement, reading, values, np.empty(0)), peaks)
    factor = _limit(case, requirement.factor, values.shape[1]) if requirement.factor else 1.0
    limit = _limit(case, requirement.limit, values.shape[1])
    if measure is Measure.DRIFT and np.isnan(limit).all() and (beyond := values.max(axis=0) > _NO_FRAME_STANDS).any():
        requirement = replace(requirement, label="Storey drift, with no target, against what any frame may take")
        limit = np.where(beyond, _NO_FRAME_STANDS, np.nan)
    return Demand(name, requirement, reading, values, limit, factor)


def _worst_hinges(demand: Demand, peaks: Peaks) -> Demand:
    """From every hinge to the one of each storey that is nearest its capacity."""
    assert peaks.structure.fitted is not None
    listed = hinges(peaks.structure.fitted.members)
    ratios, storeys = np.nan_to_num(demand.worst / listed.capacity), np.arange(peaks.structure.frame.storeys)
    worst = np.where(listed.storey == storeys[:, None], ratios, -1.0).argmax(axis=1)
    places = [listed.name[at] if ratios[at] else "none yields" for at in worst]
    return replace(demand, values=demand.values[:, worst], limit=listed.capacity[worst], places=places)


def _limit(case: Case, name: str, size: int) -> Array:
    """A limit of 0 is that of a storey with no device."""
    limit = case.column(name) if case.entries(name) else np.full(size, case.optional(name) or np.nan)
    return np.where(limit > 0, limit, np.nan)


def record_checks(shaking: Shaking, case: Case) -> list[Check]:
    """Whether the records are evidence of how the building behaves on its site, by the rules of `case`."""
    count, share, fit = Field("", "", digits=0), Field("", "", unit="%", digits=0), shaking.fit
    fewest, least, most = (
        code.ruled(case, name) for name in ("fewest_records", "least_record_ratio", "most_record_ratio")
    )
    rules = [
        ("record_count", "Different records: needed, against given", fewest, len(shaking.motions), count),
        ("record_fit", "Records' mean over the spectrum: needed, against least", least, fit.least_ratio, share),
        ("record_pga", "Records' mean PGA over the site's: needed, against given", 1, fit.pga_ratio, share),
    ]
    if most != NO_LIMIT and shaking.factors is not None:
        largest = (fit.mean / fit.target)[fit.periods >= min(_SHORTEST_CAPPED, fit.periods[-1])].max()
        rules.append(
            (
                "record_excess",
                "Real records' mean over the spectrum: most, against allowed",
                largest,
                float(most),
                share,
            )
        )
    if shaking.second and case.chosen("second_state", AT_COLLAPSE):
        scale = float((np.array([*map(shaking.second.spectrum.acceleration, fit.periods.tolist())]) / fit.target).min())
        label = "Collapse spectrum over the design one: needed, against least"
        rules.append(("collapse_hazard", label, code.ruled(case, "collapse_scale"), scale, share))
    return [
        check(Requirement(name, label, "", ""), "", float(needed), float(given), shown_as)
        for name, label, needed, given, shown_as in rules
    ]


@dataclass(frozen=True, eq=False)
class Judgement:
    """Of one direction."""

    demands: list[Demand]
    history: list[Check]  # one for each of them, and those on the members' fit
    method: list[Check]  # the method's own, of which time-history may supersede the estimates

    @property
    def checks(self) -> list[Check]:
        return self.method + self.history


def judge(performance: Performance, evidence: Sequence[Check]) -> Judgement:
    """`evidence` holds the checks on the records."""
    own, scheme, demands = performance.setting.own, performance.scheme, demands_of(performance)
    history, fit = [demand.as_check(performance) for demand in demands], performance.setting.structure.fitted
    evidence = (*evidence, *(fit.checks if fit else ()))
    verdicts = {each.name: each.verdict for each in history}
    on_frame = [each for each, demand in zip(history, demands, strict=True) if demand.reading.role is Role.FRAME]
    sound = verdicts[Measure.DRIFT.check_name(State.DESIGN)] == PASS and all(
        each.verdict != FAIL for each in (*evidence, *on_frame) if each.state is State.DESIGN
    )
    sound, method = sound and not is_overdamped(own.case), []
    for owner, describes in ((scheme, False), (own, True)):
        listed = {each.name: each for each in owner.template.requirements}
        for made in owner.template.checks(owner.case):
            requirement = listed[made.name]
            again = requirement.measure and verdicts.get(requirement.measure.check_name(requirement.state))
            if requirement.describes != describes or (requirement.measure and made.demand is None):
                continue  # time-history's own check takes its place, if it applies
            estimate = requirement.estimate or (requirement.seen_on_frame and fit)
            superseded = made.verdict == FAIL and estimate and sound and again in (None, PASS)
            made = replace(made, remark=BY_THE_METHOD) if again and not made.remark else made
            method.append(replace(made, verdict=SUPERSEDED) if superseded else made)
    return Judgement(demands, history + list(fit.checks if fit else ()), method)


def proof_word(checks: Sequence[Check]) -> str:
    """A design is called verified only if nothing fails, and a limit has held the drift in each direction."""
    on_drift = (each for each in checks if each.name == Measure.DRIFT.check_name(State.DESIGN))
    return VERIFIED if not failures(checks) and all(each.verdict == PASS for each in on_drift) else ANALYSED
