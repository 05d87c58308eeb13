"""Tuning one direction: the least devices that meet every requirement, ordered for what they then meet."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from dampcalc.schema.checks import PASS_MARGIN
from dampcalc.schema.fields import Input, Scalar
from dampcalc.schema.requirements import Measure
from dampcalc.schema.template import Design, Scheme
from dampcalc.studies.assess import Performance, assess
from dampcalc.studies.judge import demands_of
from dampcalc.studies.margins import PINCHED_MARGIN, hinge_margin
from dampcalc.studies.measures import Role
from dampcalc.studies.search import MOST_SCALE, Range, Search, Sizes, Trial
from dampcalc.studies.setting import Options, Setting
from dampcalc.studies.shaking import Shaking
from dampcalc.studies.structure import is_overdamped
from dampcalc.units import Array

Inputs = dict[str, list[Scalar]]

FRESH_ALLOWANCE = 0.05  # by which the drift on fresh records may pass the target

_SEARCHES = 4
_MOST_TIGHTENING = 1.25
_METHODS_SIZES = "storey_share", "energy"  # the requirements that set each storey's size against the method's
_USUAL_TRIALS = 50  # only paces the progress bar
_STEPS = {"kN": 0.1}  # to which an order is rounded up; otherwise whole millimetres and cycles
_FAR = 2.0  # the ratio that stands for a storey with no device, where it needs one


@dataclass(frozen=True, eq=False)
class Candidate:
    sizes: Sizes
    performance: Performance


@dataclass(frozen=True, eq=False)
class Tuning:
    """One direction's result. If the target is not `reached`, `tuned` is the nearest miss."""

    start: Candidate
    uniform: Candidate | None
    tuned: Candidate
    reached: bool
    inputs: Inputs  # that put the tuned sizes on the schedule
    trials: int
    analysed: list[Performance]  # all that the tuned devices are to be ordered for


@dataclass(frozen=True)
class _Margins:
    """The shares of their limits that the search holds the drift and the hinges to."""

    drift: float = 1.0
    hinge: float = 1.0


class _Trials:
    """Every set of sizes that has been analysed in one direction."""

    def __init__(self, design: Design, setting: Setting, shaking: Shaking, options: Options) -> None:
        self.design, self.setting, self.shaking, self.options = design, setting, shaking, options
        self.direction = setting.own.case.direction
        self.performances: dict[Sizes, Performance] = {}
        self.analysed: dict[Sizes, list[Performance]] = {}  # all that those devices are to be ordered for

    def inputs(self, sizes: Sizes) -> Inputs:
        chosen = self.design.outcomes[self.direction].sizing.select(np.array(sizes))
        return {f"{name}_{self.direction}": column for name, column in chosen.items()}

    def evaluate(self, margins: _Margins, batch: list[Sizes]) -> list[Trial]:
        done = int(1000 * len(self.performances) / (len(self.performances) + _USUAL_TRIALS / 2))
        untried = [sizes for sizes in batch if sizes not in self.performances]
        schemes = [(self.setting, self.design.scheme(self.direction, self.inputs(sizes))) for sizes in untried]
        found = assess(schemes, self.shaking, lambda *_: self.options.progress(done, 1000), searching=True)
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

    def order(self, sizes: Sizes, *more: Shaking) -> list[Performance]:
        """Put the devices on the tubes that they need. Gives their performance on each of `more` records."""
        given = self.performances[sizes], self.analysed[sizes], (self.shaking, *more), self.options
        (self.performances[sizes], *others), self.analysed[sizes] = settle(self.design, self.inputs(sizes), *given)
        return others

    def strictly(self, scheme: Scheme) -> Performance:
        """With no result where a hinge is lost."""
        return assess([(self.setting, scheme)], self.shaking, lambda *_: self.options.progress(0, 1))[0]


def tune_direction(
    design: Design, setting: Setting, shaking: Shaking, options: Options, fresh: Shaking | None = None
) -> Tuning:
    """`design` holds the devices, and may be of another template than the setting's.

    The search is made again, with more margin, while its result fails on the `fresh` records.
    """
    trials = _Trials(design, setting, shaking, options)
    scheme = design.scheme(trials.direction)
    case, sizing = scheme.case, scheme.outcome.sizing
    kinds, least = case.optional("size_count"), case.optional("least_size") or 0.0
    if sizing.ladder and least > sizing.ladder[-1]:
        raise case.error("least_size", f"is {least:g}, but the largest device has {sizing.ladder[-1]:g} {sizing.unit}.")
    allowed = Range(case.column("device_places"), sizing.step, sizing.ladder, least, int(kinds) if kinds else None)
    usual = (sizing.sizes.max() or sizing.typical) * case.column("shear_share")
    shape = sizing.sizes if sizing.sizes.any() else usual
    start, fit = Candidate(tuple(sizing.sizes.tolist()), trials.strictly(scheme)), setting.structure.fitted

    margins, tuned, uniform = _Margins(hinge=hinge_margin(setting.structure)), None, None
    for _ in range(_SEARCHES):
        search = Search(partial(trials.evaluate, margins), allowed, np.where(shape > 0, shape, usual))
        alike = search.scale_alike(shape)
        nearest = tuned or alike
        found = search.tune(np.array(nearest.sizes) if nearest and any(nearest.sizes) else search.start)
        if tuned and not found.passes:
            break  # more margin cannot be had, so the last result stands
        tuned, uniform = found, alike
        if not (fresh and tuned.passes):
            break
        before, margins = margins, _tightened(margins, *trials.order(tuned.sizes, fresh))
        if margins == before and trials.trial(tuned.sizes, margins).passes:  # the fresh order may change a tube
            break
    assert tuned is not None
    performance = trials.performances[tuned.sizes]
    return Tuning(
        start,
        Candidate(uniform.sizes, trials.performances[uniform.sizes]) if uniform else None,
        Candidate(tuned.sizes, performance if tuned.passes or not fit else trials.strictly(performance.scheme)),
        tuned.passes,
        trials.inputs(tuned.sizes),
        len(trials.performances),
        trials.analysed[tuned.sizes],
    )


def _tightened(margins: _Margins, on_fresh: Performance) -> _Margins:
    if any(peaks.loses_a_hinge for peaks in on_fresh.states.values()):
        return replace(margins, hinge=PINCHED_MARGIN * margins.hinge)
    over = float(_drift_ratios(on_fresh).max())
    if any(peaks.any_endings for peaks in on_fresh.states.values()):  # from the drift reached, which may be far less
        return replace(margins, drift=min(margins.drift, over) / _MOST_TIGHTENING)
    return (
        replace(margins, drift=margins.drift / min(over, _MOST_TIGHTENING)) if over > 1 + FRESH_ALLOWANCE else margins
    )


def settle(
    design: Design,
    sizes: Inputs,
    first: Performance,
    earlier: Sequence[Performance],
    sets: Sequence[Shaking],
    options: Options,
) -> tuple[list[Performance], list[Performance]]:
    """The devices on the tubes that their order needs, for each set of records, and all that they are ordered for.

    `first` is their performance on the first set, and is one of the `earlier` ones. A larger order may take another
    tube, which changes the analysis. The order only rises from there, so the tubes come to rest.
    """

    def analyse(scheme: Scheme, sets: Sequence[Shaking]) -> list[Performance]:
        return [assess([(first.setting, scheme)], each, lambda *_: options.progress(1, 1))[0] for each in sets]

    found = [first, *analyse(first.scheme, sets[1:])]
    analysed = [*earlier, *found[1:]]
    while True:
        scheme = design.scheme(first.scheme.case.direction, sizes | order_for(analysed))
        if scheme.outcome.variants == found[0].scheme.outcome.variants:
            return found, analysed
        found = analyse(scheme, sets)
        analysed += found


def _drift_ratios(performance: Performance) -> Array:
    drift = performance.setting.structure.factor * performance.peaks["peak_drift"].max(axis=0)
    return np.where(np.isnan(drift), np.inf, drift / performance.setting.target)


def _ratios(performance: Performance, margins: _Margins) -> dict[str, Array]:
    """By storey, of all that the sizes can mend, under a word for each."""
    case, ratios = performance.scheme.case, {"drift": _drift_ratios(performance) / margins.drift}
    for demand in demands_of(performance):
        if demand.reading.role in (Role.FRAME, Role.DEVICE):
            word = demand.reading.word
            margin = margins.hinge if demand.requirement.measure is Measure.HINGE_ROTATION else 1.0
            ratios[word] = np.maximum(demand.ratios / margin, ratios.get(word, np.zeros_like(ratios["drift"])))
    if not case.chosen("allow_soft_storey"):
        ratios["soft-storey"] = np.minimum(case.column("irregularity") / (1 + PASS_MARGIN), _FAR)
    own = performance.setting.own.case
    if own.optional("drift_limit") is None or is_overdamped(own):  # nothing could supersede the method's sizes
        for each in performance.scheme.template.requirements:
            if each.name in _METHODS_SIZES:
                asked, given = case.column(each.demand), case.column(each.limit)
                ratios["method's"] = np.minimum(np.divide(asked, given, out=_FAR * (asked > 0), where=given > 0), _FAR)
    return ratios


def out_of_reach(tuning: Tuning) -> str:
    performance = tuning.tuned.performance
    word, ratios = max(_ratios(performance, _Margins()).items(), key=lambda item: item[1].max())
    storey, ratio = int(ratios.argmax()) + 1, ratios.max()
    left = (
        "the frame collapses or loses a hinge"
        if np.isinf(ratio)
        else f"storey {storey} stays at {ratio:.2f} times its {word} limit"
    )
    ladder = performance.scheme.outcome.sizing.ladder
    largest = "the catalogue's largest" if ladder else f"{MOST_SCALE:g} times the first size"
    return f"These dampers cannot reach the target: with sizes up to {largest}, in the nearest miss {left}."


def order_for(performances: Sequence[Performance]) -> Inputs:
    """The inputs that order the devices for the most that any of these analyses found.

    A column is replaced, as it may have been found for other sizes. A single value only rises.
    """
    most: dict[str, Array] = {}
    inputs: Inputs = {}
    for performance in performances:
        template, case = performance.scheme.template, performance.scheme.case
        demands = {demand.requirement.name: demand for demand in demands_of(performance)}
        for requirement in (each for each in template.requirements if each.raised_by):
            slot, demand = template.slots[requirement.raised_by], demands.get(requirement.name)
            field, key = slot.field, slot.key(case.direction)
            assert isinstance(field, Input)
            step = _STEPS.get(field.unit, 1.0)
            found = np.nan_to_num(demand.values.max(axis=0)) if demand else np.zeros(len(performance.counts))
            for other in demands.values():  # such as that on plain braces
                if other.requirement.raised_by == requirement.raised_by and other.requirement.measure is None:
                    found = np.maximum(found, np.nan_to_num(other.values.max(axis=0)))
            needed = np.round(np.ceil(found / field.unit_size / step) * step, 1)
            if not slot.block.rows:
                needed = np.array([max(needed.max(), case.optional(field.name) or 0.0)])
            most[key] = np.minimum(np.maximum(most.get(key, 0.0), needed), field.most)
            inputs[key] = [each or None for each in most[key].tolist()]
    return inputs
