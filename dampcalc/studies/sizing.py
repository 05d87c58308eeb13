"""The least devices that meet every limit in one direction. A trial is a schedule at other sizes."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from dampcalc.models.findings import PASS_MARGIN
from dampcalc.models.measures import Measure
from dampcalc.schedules.regularity import regularity
from dampcalc.studies.order import settle
from dampcalc.studies.size_search import Search, Sizes, Trial
from dampcalc.timehistory.response import Outcome
from dampcalc.units import Array
from dampcalc.verification.demands import demands_of
from dampcalc.verification.performance import Performance, assess, assess_all
from dampcalc.verification.plane_frames import PINCHED_MARGIN
from dampcalc.verification.progress import Progress, held
from dampcalc.verification.readings import Role
from dampcalc.verification.record_sets import RecordSets
from dampcalc.verification.subject import Subject

FRESH_ALLOWANCE = 0.05  # by which the drift on fresh records may pass the target
REGULARITY, METHOD = "regularity", "method"  # the limits on sizes that are no measure of time-history

_MORE_SEARCHES = 3
_MOST_TIGHTENING = 1.25
_USUAL_TRIALS = 50  # only paces the progress bar
_FAR = 2.0  # the ratio that stands for a storey with no device, where it needs one


@dataclass(frozen=True, eq=False)
class Sized:
    """If the target is not `reached`, `tuned` is the nearest miss."""

    start: Performance
    uniform: Performance | None
    tuned: Performance
    reached: bool
    trials: int
    analysed: list[Performance]  # all that the tuned devices are to be ordered for

    @property
    def obstacle(self) -> tuple[str, int, float]:
        """The limit that is farthest from being met, with its storey from 1 and its ratio."""
        limit, ratios = max(_ratios(self.tuned, _Margins()).items(), key=lambda item: item[1].max())
        return limit, int(ratios.argmax()) + 1, float(ratios.max())


@dataclass(frozen=True)
class _Margins:
    """The shares of their limits that the search holds the drift and the hinges to."""

    drift: float = 1.0
    hinge: float = 1.0


class _Trials:
    """Every set of sizes that has been analysed."""

    def __init__(self, subject: Subject, records: RecordSets, progress: Progress) -> None:
        self.subject, self.records, self.progress = subject, records, progress
        self.performances: dict[Sizes, Performance] = {}
        self.analysed: dict[Sizes, list[Performance]] = {}  # all that those devices are to be ordered for

    def evaluate(self, margins: _Margins, batch: list[Sizes]) -> list[Trial]:
        done = len(self.performances) / (len(self.performances) + _USUAL_TRIALS / 2)
        untried = [sizes for sizes in batch if sizes not in self.performances]
        subjects = [self.subject.with_schedule(self.subject.devices.sized(np.array(sizes))) for sizes in untried]
        found = assess_all(subjects, self.records, held(self.progress, done), searching=True)
        failed = {}
        for sizes, performance in zip(untried, found, strict=True):
            self.performances[sizes], self.analysed[sizes] = performance, [performance]
            if (trial := self.trial(sizes, margins)).passes:
                self.order(sizes)
            else:
                failed[sizes] = trial
        return [failed.get(sizes) or self.trial(sizes, margins) for sizes in batch]

    def trial(self, sizes: Sizes, margins: _Margins) -> Trial:
        performance = self.performances[sizes]
        return Trial(sizes, np.max(list(_ratios(performance, margins).values()), axis=0), performance.total_force)

    def order(self, sizes: Sizes, *more: RecordSets) -> list[Performance]:
        """Put the devices on the tubes that they need. Gives their performance on each of `more` records."""
        found, analysed = settle(self.analysed[sizes], self.performances[sizes], (self.records, *more), self.progress)
        self.performances[sizes], self.analysed[sizes] = found[0], analysed
        return found[1:]

    def search(self, margins: _Margins, earlier: Trial | None = None) -> tuple[Trial, Trial | None]:
        """The least sizes that pass or the nearest miss, and the least common factor on the first sizes that passes."""
        devices, own = self.subject.devices, self.subject.schedule.sizes
        shape = own if own.any() else devices.usual
        search = Search(partial(self.evaluate, margins), devices.allowed, np.where(shape > 0, shape, devices.usual))
        uniform = search.scale_alike(shape)
        nearest = earlier or uniform
        return search.tune(np.array(nearest.sizes) if nearest and any(nearest.sizes) else search.start), uniform


def find_sizes(subject: Subject, records: RecordSets, progress: Progress, fresh: RecordSets | None = None) -> Sized:
    """The sizes are found on `records`. With `fresh` records, they are then tried on those too."""
    start, trials = assess(subject, records, held(progress, 0)), _Trials(subject, records, progress)
    margins = _Margins(hinge=subject.structure.hinge_margin)
    tuned, uniform = trials.search(margins)
    if fresh and tuned.passes:
        tuned, uniform = _until_fresh_records_agree(trials, tuned, uniform, margins, fresh)
    performance = trials.performances[tuned.sizes]
    if not tuned.passes and subject.structure.has_members:  # the search saw through any lost hinge
        performance = assess(performance.subject, records, held(progress))
    alike = trials.performances[uniform.sizes] if uniform else None
    return Sized(start, alike, performance, tuned.passes, len(trials.performances), trials.analysed[tuned.sizes])


def _until_fresh_records_agree(
    trials: _Trials, tuned: Trial, uniform: Trial | None, margins: _Margins, fresh: RecordSets
) -> tuple[Trial, Trial | None]:
    """Search again, with more margin, while the sizes fail on the `fresh` records."""
    for _ in range(_MORE_SEARCHES):
        needed = _tightened(margins, *trials.order(tuned.sizes, fresh))
        if needed == margins and trials.trial(tuned.sizes, margins).passes:  # the fresh order may change a tube
            return tuned, uniform
        stricter, stricter_uniform = trials.search(needed, tuned)
        if not stricter.passes:  # more margin cannot be had, so the last result stands
            return tuned, uniform
        tuned, uniform, margins = stricter, stricter_uniform, needed
    trials.order(tuned.sizes, fresh)
    return tuned, uniform


def _tightened(margins: _Margins, on_fresh: Performance) -> _Margins:
    failures = {each for peaks in on_fresh.states.values() for each in peaks.any_failures}
    over = float(_drift_ratios(on_fresh).max())
    if Outcome.HINGE_FAILED in failures:
        return replace(margins, hinge=PINCHED_MARGIN * margins.hinge)
    if failures:  # from the drift reached, which may be far less
        return replace(margins, drift=min(margins.drift, over) / _MOST_TIGHTENING)
    if over > 1 + FRESH_ALLOWANCE:
        return replace(margins, drift=margins.drift / min(over, _MOST_TIGHTENING))
    return margins


def _drift_ratios(performance: Performance) -> Array:
    drift = performance.subject.structure.factor * performance.peaks.design.peak_drift.max(axis=0)
    return np.where(np.isnan(drift), np.inf, drift / performance.subject.direction.objective.drift)


def _ratios(performance: Performance, margins: _Margins) -> dict[str, Array]:
    """By storey, of every limit that the sizes can mend."""
    direction, devices, schedule = performance.subject.direction, performance.subject.devices, performance.schedule
    ratios: dict[str, Array] = {Measure.DRIFT: _drift_ratios(performance) / margins.drift}
    for demand in demands_of(performance):
        if demand.role in (Role.FRAME, Role.DEVICE):
            own = demand.by_storey.ratios / (margins.hinge if demand.measure is Measure.HINGE_ROTATION else 1.0)
            ratios[demand.measure] = np.maximum(own, ratios.get(demand.measure, np.zeros(len(schedule.sizes))))
    if devices.bare_storeys:
        irregularity = regularity(schedule, *devices.bare_storeys).irregularity
        ratios[REGULARITY] = np.minimum(irregularity / (1 + PASS_MARGIN), _FAR)
    if not direction.objective.drift_is_limited or direction.is_overdamped:  # nothing can supersede the method's sizes
        asked, given = devices.asked, schedule.sizes
        ratios[METHOD] = np.minimum(np.divide(asked, given, out=_FAR * (asked > 0), where=given > 0), _FAR)
    return ratios
