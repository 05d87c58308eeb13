"""The ground motions of each limit state, and whether they are evidence of how the building behaves on its site."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from dampcalc.models.findings import PASS_MARGIN, Comparison, Note, notes_if
from dampcalc.models.measures import State
from dampcalc.models.spectrum import Spectrum
from dampcalc.project import Project
from dampcalc.timehistory.artificial import artificial_motions
from dampcalc.timehistory.motion import Motion
from dampcalc.timehistory.scaling import SpectrumFit, scale_motions, spectrum_fit
from dampcalc.verification.subject import Subject

Periods = tuple[float, float]

PERIOD_RANGE = (0.2, 2.0)  # times the first period: EN 1998-1 §3.2.3.1.2(4)
FAIR_FACTORS = (0.25, 4.0)
_SHORTEST_PERIOD = 0.02
_SHORTEST_CAPPED = 0.15  # s: the period from which real records may not be too strong either
_MORE_SEED, _FRESH_SEED = 1_000_003, 2_000_003  # added to the seed, so that the records are others


@dataclass(frozen=True, eq=False)
class RecordSet:
    spectrum: Spectrum
    periods: Periods
    motions: Sequence[Motion]
    factors: Sequence[float] | None  # None for artificial records
    # In a set for tuning: how many records come first that Verify uses too. The design value is then theirs or,
    # if it is larger, the mean of all plus its standard error, which leaves room for the chance in any set.
    leading: int = 0

    @cached_property
    def fit(self) -> SpectrumFit:
        return spectrum_fit(self.motions, self.spectrum, self.periods)


RecordSets = Mapping[State, RecordSet]


def period_range(subjects: Iterable[Subject]) -> Periods:
    """Where the records must fit, for every subject, bare and damped.

    The shorter bare period is halved, and halved again until it is below the damped ones, so that other
    sizes mostly get the same records.
    """
    subjects = list(subjects)
    least = max(each.direction.project.code.record_period for each in subjects)
    bare = [each.structure.first_period() for each in subjects]
    damped = [each.structure.first_period(each.schedule.variants[-1]) for each in subjects]
    halvings = max(math.ceil(math.log2(min(bare) / min(damped))), 1)
    shortest = max(PERIOD_RANGE[0] * min(bare) / 2**halvings, _SHORTEST_PERIOD)
    return shortest, max(PERIOD_RANGE[1] * max(bare), least, shortest)


def record_sets(project: Project, periods: Periods) -> RecordSets:
    """The site's records or, if it has none, artificial ones. Those of a second limit state are always scaled."""
    site, settings, sets = project.site, project.settings, {}
    for each in project.limit_states:
        if not site.records:
            sets[each.state] = _artificial(each.spectrum, periods, settings.record_count, settings.seed)
        elif site.scale_records or each.state is not State.DESIGN:
            scaled, factors = scale_motions(site.records, each.spectrum, periods)
            sets[each.state] = RecordSet(each.spectrum, periods, scaled, factors.tolist())
        else:
            sets[each.state] = RecordSet(each.spectrum, periods, site.records, [1.0] * len(site.records))
    return sets


def tuning_sets(project: Project, periods: Periods) -> RecordSets:
    """Artificial records are joined by more, since sizes that are tuned to only seven fit their chance peaks."""
    settings, sets = project.settings, record_sets(project, periods)
    given, wanted = settings.record_count, settings.tuning_record_count

    def joined(own: RecordSet) -> RecordSet:
        seed = settings.seed + _MORE_SEED
        more = _artificial(own.spectrum, periods, wanted - given, seed).motions if wanted > given else []
        named = [replace(motion, name=f"Artificial {number}") for number, motion in enumerate(more, given + 1)]
        return replace(own, motions=[*own.motions, *named], leading=given)

    return sets if project.site.records else {state: joined(each) for state, each in sets.items()}


def fresh_sets(project: Project, periods: Periods) -> RecordSets:
    """Artificial records that no other study uses."""
    count, seed = project.settings.tuning_record_count, project.settings.seed + _FRESH_SEED
    return {each.state: _artificial(each.spectrum, periods, count, seed) for each in project.limit_states}


@lru_cache(maxsize=8)
def _artificial(spectrum: Spectrum, periods: Periods, count: int, seed: int) -> RecordSet:
    return RecordSet(spectrum, periods, artificial_motions(spectrum, periods, count, seed), None)


def record_evidence(project: Project, sets: RecordSets) -> list[Comparison]:
    """The records against the code's rules."""
    code, records, fit = project.code, sets[State.DESIGN], sets[State.DESIGN].fit
    found = [
        Comparison("record_count", code.fewest_records, len(records.motions)),
        Comparison("record_fit", code.least_record_ratio, fit.least_ratio),
        Comparison("record_pga", 1.0, fit.pga_ratio),
    ]
    if math.isfinite(code.most_record_ratio) and records.factors is not None:
        largest = (fit.mean / fit.target)[fit.periods >= min(_SHORTEST_CAPPED, fit.periods[-1])].max()
        found.append(Comparison("record_excess", largest, code.most_record_ratio))
    for each in project.limit_states:
        if each.is_collapse:
            stronger = [sets[each.state].spectrum.acceleration(period) for period in fit.periods.tolist()]
            found.append(Comparison("collapse_hazard", code.collapse_scale, (stronger / fit.target).min()))
    return found


def record_notes(project: Project, records: RecordSet) -> list[Note]:
    notes, fit, (low, high) = [], records.fit, FAIR_FACTORS
    if fit.shortfall > 1 + PASS_MARGIN:
        notes.append(Note("weak_records", {"least": fit.least_ratio, "pga": fit.pga_ratio}))
    if len(records.motions) < project.code.fewest_records:
        notes.append(Note("few_records", {"fewest": project.code.fewest_records}))
    return notes + notes_if(far_scaled=any(not low <= factor <= high for factor in records.factors or []))
