"""Devices ordered for what they meet. A larger order may take another tube, which changes the analysis.

The order then only rises, so the tubes come to rest.
"""

from collections.abc import Mapping, Sequence

import numpy as np

from dampcalc.procedures.protocol import MOST_CYCLES
from dampcalc.project import Project
from dampcalc.schedules.schedule import Least, Order
from dampcalc.units import MM
from dampcalc.verification.demands import demands_of
from dampcalc.verification.performance import Performance, assess
from dampcalc.verification.progress import Progress, held, part
from dampcalc.verification.record_sets import RecordSets, period_range, record_sets
from dampcalc.verification.subject import subjects_of

_STEPS = {Least.FORCE: 0.1, Least.CYCLES: 1.0}  # to which an order is rounded up; otherwise whole millimetres


def order_for(performances: Sequence[Performance]) -> Order:
    """The most that any of these analyses of one direction found. Cycles that were asked for are kept."""
    schedule = performances[0].schedule
    most = {each: np.zeros(len(schedule.sizes)) for each in schedule.least}
    for demand in (demand for each in performances for demand in demands_of(each)):
        if demand.raises:
            step = _STEPS.get(demand.raises, MM)
            needed = np.ceil(np.nan_to_num(demand.values.max(axis=0)) / step) * step
            most[demand.raises] = np.maximum(most[demand.raises], needed.round(6))
    if Least.CYCLES in most:
        most[Least.CYCLES][:] = min(max(*most[Least.CYCLES], *schedule.least[Least.CYCLES]), MOST_CYCLES)
    return most


def larger(one: Order, other: Order) -> Order:
    return {each: np.maximum(one.get(each, 0.0), other.get(each, 0.0)) for each in {**one, **other}}


def settle(
    analysed: Sequence[Performance], first: Performance, sets: Sequence[RecordSets], progress: Progress
) -> tuple[list[Performance], list[Performance]]:
    """The devices on the tubes that their order needs, under each of `sets`, and all that they are ordered for.

    `first` is their performance under the first, and is one of those `analysed` already.
    """
    subject = first.subject
    found = [first, *(assess(subject, each, held(progress)) for each in sets[1:])]
    analysed = [*analysed, *found[1:]]
    while (ordered := subject.schedule.ordered_for(order_for(analysed))).variants != subject.schedule.variants:
        subject = subject.with_schedule(ordered)
        found = [assess(subject, each, held(progress)) for each in sets]
        analysed += found
    return found, analysed


def verified_orders(project: Project, orders: Mapping[str, Order], progress: Progress) -> dict[str, Order]:
    """By direction, what Verify finds on the tubes that it needs, and at least `orders`."""
    own, found = {side: each.schedule for side, each in project.devices.items()}, dict(orders)
    analysed = None
    while True:
        schedules = {side: each.ordered_for(larger(each.least, found.get(side, {}))) for side, each in own.items()}
        if analysed == (variants := [each.variants for each in schedules.values()]):
            return found
        analysed, subjects = variants, subjects_of(project.with_schedules(schedules))
        sets = record_sets(project, period_range(subjects.values()))
        for number, (side, subject) in enumerate(subjects.items()):
            performance = assess(subject, sets, part(progress, number, len(subjects)))
            found[side] = larger(found.get(side, {}), order_for([performance]))
