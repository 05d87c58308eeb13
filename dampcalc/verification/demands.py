"""A performance as demands on places, each with its limit."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from dampcalc.models.findings import is_within
from dampcalc.models.measures import Measure, State
from dampcalc.project import Limit
from dampcalc.schedules.schedule import Least, Rated
from dampcalc.units import Array
from dampcalc.verification.performance import Performance
from dampcalc.verification.readings import READINGS, Role
from dampcalc.verification.structure import Place, Places
from dampcalc.verification.subject import Subject

_NO_FRAME_STANDS = 0.05  # a drift that fails even with no target


@dataclass(frozen=True, eq=False)
class Demand:
    measure: Measure
    state: State
    places: Places
    values: Array  # [device set, place], with the model's factors but before `factor`
    limit: Array  # NaN where there is none
    factor: Array | float = 1.0
    raises: Least | None = None
    untargeted: bool = False  # the limit is only what no frame can take

    @property
    def role(self) -> Role:
        return READINGS[self.measure].role

    @cached_property
    def worst(self) -> Array:
        """Of the device sets, with the factor. NaN if an analysis failed."""
        return self.factor * self.values.max(axis=0)

    @cached_property
    def ratios(self) -> Array:
        """0 with no limit, and infinite if an analysis failed."""
        return np.where(np.isnan(self.worst), np.inf, np.nan_to_num(self.worst / self.limit))

    @property
    def fails(self) -> bool:
        return not is_within(self.ratios.max())

    @property
    def passes(self) -> bool:
        """One with no limit neither fails nor passes."""
        return not (self.fails or np.isnan(self.limit).all())

    @cached_property
    def by_storey(self) -> "Demand":
        """At only the place of each storey that is nearest its limit."""
        if not self.places.names:
            return self
        storeys = np.arange(self.places.storey.max() + 1)
        ratios = np.nan_to_num(self.worst / self.limit)
        at = np.where(self.places.storey == storeys[:, None], ratios, -1.0).argmax(axis=1)
        places = Places(self.places.kind, storeys, [self.places.names[each] for each in at])
        factor = np.broadcast_to(self.factor, ratios.shape)[at]
        return replace(self, places=places, values=self.values[:, at], limit=self.limit[at], factor=factor)


def demands_of(performance: Performance) -> list[Demand]:
    """By limit state: first those on the frame, and last those that the devices are ordered for."""
    found: list[Demand] = []
    for state in performance.states:
        own = (demand_on(performance, state, limit) for limit in _limits(performance.subject, state))
        found += sorted(own, key=lambda each: each.role)
    return found


def _limits(subject: Subject, state: State) -> Iterator[Limit]:
    direction, schedule = subject.direction, subject.schedule
    yield from next(each.limits[direction.name] for each in direction.project.limit_states if each.state is state)
    if reach := subject.structures[state].reach:
        yield Limit(Measure.RANGE, reach)
    if schedule.count.any():
        yield from subject.devices.limits[state]
    if len(schedule.variants) > 1:  # plain braces are sized for the first mode, which may be too little
        connection = np.where(schedule.plain, schedule.supports.connection_force, np.nan)
        yield Limit(Measure.PLAIN_BRACE, connection, schedule.rules.connection_factor, Least.FORCE)


def demand_on(performance: Performance, state: State, limit: Limit) -> Demand:
    subject, reading = performance.subject, READINGS[limit.measure]
    structure = subject.structures[state]
    for_the_model = structure.torsion**reading.twists * (structure.model_factor if reading.moves else 1.0)
    values = for_the_model * reading.of(subject, state, performance.states[state])
    allowed, factor = (
        subject.schedule.rated[each] if isinstance(each, Rated) else each for each in (limit.value, limit.factor)
    )
    if reading.place is Place.MEMBER:
        allowed = structure.hinge_capacity
    allowed = np.broadcast_to(np.where(allowed > 0, allowed, np.nan), values.shape[1])  # 0 is a storey with no device
    demand = Demand(limit.measure, state, structure.places(reading.place), values, allowed, factor, limit.raises)
    if limit.measure is Measure.DRIFT and np.isnan(allowed).all() and (beyond := demand.worst > _NO_FRAME_STANDS).any():
        return replace(demand, limit=np.where(beyond, _NO_FRAME_STANDS, np.nan), untargeted=True)
    return demand
