"""Adjust each storey's devices by time-history until every limit is met with the least total force."""

from dataclasses import dataclass, replace

from dampcalc.descriptions.bays import filled_bays
from dampcalc.models.findings import Comparison
from dampcalc.models.measures import Measure, State
from dampcalc.project import Limit, Project
from dampcalc.schedules.schedule import Least, Order, Schedule
from dampcalc.studies.order import order_for, settle
from dampcalc.studies.sizing import FRESH_ALLOWANCE, Sized, find_sizes
from dampcalc.verification import record_sets as records
from dampcalc.verification.demands import Demand, demand_on
from dampcalc.verification.judgement import Judgement, judge
from dampcalc.verification.performance import Performance, assess, assess_all
from dampcalc.verification.progress import Progress, held, part, silent
from dampcalc.verification.record_sets import Periods, RecordSet, RecordSets, period_range
from dampcalc.verification.subject import Subject, subjects_of


@dataclass(frozen=True, eq=False)
class TunedDirection:
    sized: Sized
    judgements: list[Judgement]  # of the tuned devices as ordered: under the tuning's records, and under Verify's
    on_fresh: list[Performance]  # of the tuned devices, the first ones and, if there are any, the uniform ones

    @property
    def schedule(self) -> Schedule:
        return self.judgements[0].performance.schedule

    @property
    def fresh_drift(self) -> Demand:
        allowed = self.sized.tuned.subject.direction.objective.drift * (1 + FRESH_ALLOWANCE)
        return demand_on(self.on_fresh[0], State.DESIGN, Limit(Measure.DRIFT, allowed))


@dataclass(frozen=True, eq=False)
class Tuned:
    records: RecordSet  # that the sizes were found on
    evidence: list[Comparison]  # of Verify's records
    directions: dict[str, TunedDirection]


@dataclass(frozen=True, eq=False)
class _Round:
    """One search in every direction."""

    periods: Periods  # that its records fit
    sets: RecordSets
    sized: dict[str, Sized]
    result: dict[str, Subject]  # as Verify would analyse the sizes found


def tune(project: Project, progress: Progress = silent) -> Tuned:
    found = _search_until_settled(project, progress)
    periods = period_range(found.result.values())
    verifys, fresh = records.record_sets(project, periods), records.fresh_sets(project, periods)
    evidence = records.record_evidence(project, verifys)

    tried, orders = {}, {}
    for side, sized in found.sized.items():
        if sized.reached:
            tried[side], analysed = settle(sized.analysed, sized.tuned, (found.sets, verifys), progress)
            orders[side] = order_for(analysed)
        else:
            tried[side] = [sized.tuned, assess(sized.tuned.subject, verifys, held(progress))]

    directions = {}
    for side, sized in found.sized.items():
        sized = replace(sized, tuned=tried[side][0])
        schedule = sized.tuned.schedule.ordered_for({**orders.get(side, {}), **_shared_cycles(orders)})
        judgements = [judge(each.set_against(schedule), evidence) for each in tried[side]]
        compared = [each.subject for each in (sized.tuned, sized.start, sized.uniform) if each]
        directions[side] = TunedDirection(sized, judgements, assess_all(compared, fresh, held(progress)))
    return Tuned(found.sets[State.DESIGN], evidence, directions)


def _search_until_settled(project: Project, progress: Progress) -> _Round:
    """New sizes can change the frames that are braced, and the records that Verify takes. Each earns one more round."""
    subjects = subjects_of(project)
    found = _search(project, subjects, period_range(subjects.values()), progress)
    if refilled := {side: each for side, each in found.result.items() if _fills_other_frames(each, subjects[side])}:
        subjects |= {side: replace(subjects[side], structures=each.structures) for side, each in refilled.items()}
        found = _search(project, subjects, found.periods, progress)
    periods = period_range(found.result.values())
    if periods != found.periods and (not project.site.records or project.site.scale_records):
        found = _search(project, subjects, periods, progress)
    return found


def _search(project: Project, subjects: dict[str, Subject], periods: Periods, progress: Progress) -> _Round:
    sets, fresh = records.tuning_sets(project, periods), records.fresh_sets(project, periods)
    sized = {
        side: find_sizes(subject, sets, part(progress, number, len(subjects)), fresh)
        for number, (side, subject) in enumerate(subjects.items())
    }
    reached = {side: it.tuned.schedule.ordered_for(order_for(it.analysed)) for side, it in sized.items() if it.reached}
    return _Round(periods, sets, sized, subjects_of(project.with_schedules(reached)))


def _fills_other_frames(tuned: Subject, first: Subject) -> bool:
    return first.structure.has_members and filled_bays(tuned.schedule) != filled_bays(first.schedule)


def _shared_cycles(orders: dict[str, Order]) -> Order:
    """One number of test cycles serves both directions."""
    asked = [each[Least.CYCLES] for each in orders.values() if Least.CYCLES in each]
    return {Least.CYCLES: max(asked, key=max)} if asked else {}
