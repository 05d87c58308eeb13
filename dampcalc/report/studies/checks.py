"""A judgement as the checks that a user reads."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from dampcalc.models.findings import Comparison
from dampcalc.models.measures import Measure, State
from dampcalc.schema.case import sheet_value
from dampcalc.schema.checks import BY_THE_METHOD, FAIL, PASS, SUPERSEDED, Check, check, failures
from dampcalc.schema.fields import Field
from dampcalc.schema.requirements import Requirement
from dampcalc.schema.stored import ANALYSED, VERIFIED
from dampcalc.schema.template import Design
from dampcalc.timehistory.response import Outcome
from dampcalc.verification.demands import Demand
from dampcalc.verification.judgement import Judgement
from dampcalc.verification.peaks import Peaks
from dampcalc.verification.performance import Performance
from dampcalc.verification.readings import READINGS
from dampcalc.verification.structure import Place


def _shown(word: str, unit: str, digits: int) -> Field:
    return Field("", word, unit=unit, digits=digits)


# Each measure's label is a word for a storey's verdict.
MEASURES = {
    Measure.DRIFT: _shown("drift", "%", 3),
    Measure.DRIFT_CAPACITY: _shown("drift capacity", "%", 3),
    Measure.ELASTIC_DRIFT: _shown("elastic drift", "mm", 1),
    Measure.ROOF: _shown("roof displacement", "mm", 1),
    Measure.RANGE: _shown("curve's range", "mm", 1),
    Measure.SHEAR: _shown("shear", "kN", 0),
    Measure.STRENGTH: _shown("strength", "kN", 0),
    Measure.FRAME_DUCTILITY: _shown("frame ductility", "", 2),
    Measure.HINGE_ROTATION: _shown("hinge", "rad", 4),
    Measure.STROKE: _shown("stroke", "mm", 2),
    Measure.DUCTILITY: _shown("ductility", "", 2),
    Measure.ENERGY: _shown("energy", "kJ", 2),
    Measure.FORCE_LIMIT: _shown("force limit", "kN", 1),
    Measure.COLUMN_FORCE: _shown("column", "kN", 1),
    Measure.FORCE: _shown("ordered force", "kN", 1),
    Measure.VELOCITY: _shown("ordered velocity", "mm/s", 0),
    Measure.SPECIFIED_STROKE: _shown("ordered stroke", "mm", 2),
    Measure.CYCLES: _shown("cycles", "", 1),
    Measure.PLAIN_BRACE: _shown("plain brace", "kN", 1),
}
_IN_PLAIN_BRACES = Requirement.of_history(Measure.PLAIN_BRACE, "Factored force in a plain brace against the order", "")
_UNDECLARED = (
    Requirement.of_history(Measure.RANGE, "Roof displacement within the pushover curve's range", ""),
    Requirement.of_history(Measure.RANGE, "Roof displacement within the curve's range", "").at_second_state(),
    *(_IN_PLAIN_BRACES, _IN_PLAIN_BRACES.at_second_state()),
)
_UNTARGETED = "Storey drift, with no target, against what any frame may take"
_ENDINGS = {Outcome.COLLAPSED: "collapsed", Outcome.DIVERGED: "diverged", Outcome.HINGE_FAILED: "lost a hinge"}

_RATIO, _COUNT, _SHARE = _shown("", "", 2), _shown("", "", 0), _shown("", "%", 0)
_STIFFNESS, _STRENGTH, _AGAINST = "frame_stiffness_gap", "frame_strength_gap", "the members against the"
# For each topic of a Comparison: the check's name, label, look and remark.
# fmt: off
COMPARISONS = {
    "record_count": ("record_count", "Different records: needed, against given", _COUNT, ""),
    "record_fit": ("record_fit", "Records' mean over the spectrum: needed, against least", _SHARE, ""),
    "record_pga": ("record_pga", "Records' mean PGA over the site's: needed, against given", _SHARE, ""),
    "record_excess": ("record_excess", "Real records' mean over the spectrum: most, against allowed", _SHARE, ""),
    "collapse_hazard": ("collapse_hazard", "Collapse spectrum over the design one: needed, against least", _SHARE, ""),
    "curve_stiffness": (_STIFFNESS, f"Stiffness: {_AGAINST} pushover curve", _RATIO, "EI × {factor:.2f}"),
    "curve_strength": (_STRENGTH, f"Strength: {_AGAINST} pushover curve", _RATIO, "M_y × {factor:.2f}"),
    "curve_shear": ("frame_fit", f"Shear: {_AGAINST} pushover curve, once fitted", _shown("", "%", 1), "of its peak"),
    "typed_strength": (_STRENGTH, f"Strength: {_AGAINST} typed strength", _RATIO, "storey {storey}"),
    "yield_point": (_STRENGTH, f"Strength: {_AGAINST} typed strength", _RATIO, "the yield point"),
    "period": (_STIFFNESS, f"Stiffness: {_AGAINST} period", _RATIO, "members: {ours:.3f} s; given: {given:.3f} s"),
    "typed_stiffness": (_STIFFNESS, f"Stiffness: {_AGAINST} typed stiffness", _RATIO, "storey {storey}"),
    "braced_bays": ("braced_bays", "Widest braced bay over the narrowest, for one size of tube", _RATIO,
                    "use bays of one width, or diagonals"),
    "filled_bays": ("filled_bays", "Braced bays, against those that the devices fill", _COUNT,
                    "list only the bays that hold devices"),
}
# fmt: on


def comparison_checks(comparisons: Iterable[Comparison], direction: str = "") -> list[Check]:
    """Of those that share a check, the worst is shown."""
    found: dict[str, Check] = {}
    for each in comparisons:
        name, label, shown_as, remark = COMPARISONS[each.topic]
        made = check(Requirement(name, label, "", ""), direction, float(each.demand), float(each.limit), shown_as)
        if name not in found or each.ratio >= (found[name].ratio or 0.0):
            found[name] = replace(made, remark=remark.format(**each.values))
    return list(found.values())


def history_checks(judgement: Judgement, *designs: Design) -> list[Check]:
    """The demands are worded as the requirements of the `designs`, of which a later one's come first."""
    declared = (*_UNDECLARED, *(each for design in designs for each in design.template.requirements))
    listed = {(each.measure, each.state): each for each in declared}
    subject, checks = judgement.performance.subject, []
    for demand in judgement.demands:
        requirement = replace(listed[demand.measure, demand.state], name=demand.measure.check_name(demand.state))
        checks.append(demand_check(demand, requirement, judgement.performance))
    return checks + comparison_checks(subject.structure.gaps, subject.direction.name)


def demand_check(demand: Demand, requirement: Requirement, performance: Performance) -> Check:
    demand, direction, shown_as = demand.by_storey, performance.subject.direction.name, MEASURES[demand.measure]
    if demand.untargeted:
        requirement = replace(requirement, label=_UNTARGETED)
    if np.isnan(demand.worst).any():
        remark = any_endings(performance.states[demand.state]) or "an analysis gave no result"
        return Check.failed(requirement, direction, shown_as, remark)
    worst, limit = (sheet_value(shown_as, each) for each in (demand.worst, demand.limit))
    made = check(requirement, direction, worst, limit, shown_as)
    if made.storey is None:
        return made
    at, factor = made.storey - 1, performance.subject.structures[demand.state].factor
    said = [device_set_names(performance)[int(demand.values[:, at].argmax())]]
    if demand.places.kind is Place.MEMBER:
        said.insert(0, demand.places.names[at] if demand.ratios[at] else "none yields")
        if factor != 1:
            said.append("with torsion")
    if READINGS[demand.measure].moves and factor != 1:
        said.append(f"× {factor:.3g}")
    return replace(made, storey=None if demand.places.kind is Place.BUILDING else made.storey, remark=", ".join(said))


def method_checks(judgement: Judgement, scheduled: Design, own: Design) -> list[Check]:
    """The method's, in the light of time-history: those of the `scheduled` devices, then those of the `own` frame."""
    subject, found = judgement.performance.subject, []
    for design, describes in ((scheduled, False), (own, True)):
        listed = {each.name: each for each in design.template.requirements if each.describes == describes}
        for made in design.checks:
            if made.direction == subject.direction.name and made.name in listed:
                found.append(_beside_history(made, listed[made.name], judgement))
    return [each for each in found if each]


def all_checks(judgement: Judgement, scheduled: Design, own: Design) -> list[Check]:
    """The method's, those of time-history and those on the records, for one row of a table."""
    found = method_checks(judgement, scheduled, own) + history_checks(judgement, own, scheduled)
    return found + comparison_checks(judgement.record_evidence)


def _beside_history(made: Check, requirement: Requirement, judgement: Judgement) -> Check | None:
    """None if time-history's own check takes its place."""
    if requirement.measure and made.demand is None:
        return None
    if judgement.demand(requirement.measure, requirement.state) and not made.remark:
        made = replace(made, remark=BY_THE_METHOD)
    seen = requirement.seen_on_frame and judgement.performance.subject.structure.has_members
    may_yield = (requirement.estimate or seen) and judgement.supersedes(requirement.measure, requirement.state)
    return replace(made, verdict=SUPERSEDED) if made.verdict == FAIL and may_yield else made


def device_set_names(performance: Performance) -> list[str]:
    endings = ("", ", plain braces in")[: len(performance.schedule.variants)]
    return [name + ending for ending in endings for name in performance.subject.bounds]


def endings(peaks: Peaks) -> str:
    """Such as "2 of 7 collapsed", or empty if every analysis gave a result."""
    total = peaks.response.outcome.size
    return ", ".join(f"{count} of {total} {_ENDINGS[ending]}" for ending, count in peaks.failures.items())


def any_endings(peaks: Peaks) -> str:
    """Those, or else the endings under the records that stand for torsion."""
    twisted = endings(peaks.twisted) if peaks.twisted else ""
    return endings(peaks) or (twisted and f"with torsion, {twisted}")


def proof_word(checks: Sequence[Check]) -> str:
    """A design is called verified only if nothing fails, and a limit has held the drift in each direction."""
    on_drift = (each for each in checks if each.name == Measure.DRIFT.check_name(State.DESIGN))
    return VERIFIED if not failures(checks) and all(each.verdict == PASS for each in on_drift) else ANALYSED
