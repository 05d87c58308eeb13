"""Demands that pass by less than the analysis can vouch for."""

from collections.abc import Iterator

from dampcalc.models.findings import PASS_MARGIN, Note
from dampcalc.models.measures import Measure, State
from dampcalc.schedules.schedule import Rated
from dampcalc.verification.judgement import Judgement

_MAKERS_LIMITS = {Measure.STROKE: Rated.STROKE, Measure.FORCE_LIMIT: Rated.FORCE}


def thin_margins(judgement: Judgement) -> list[Note]:
    return [
        note for find in (_near_limits, _assumed_capacity, _beyond_the_maker, _not_elastic) for note in find(judgement)
    ]


def _near_limits(judgement: Judgement) -> Iterator[Note]:
    structure = judgement.performance.subject.structure
    for demand in (each.by_storey for each in judgement.demands if not each.fails):
        at, ratio = int(demand.ratios.argmax()), float(demand.ratios.max())
        values = {"ratio": ratio, "state": demand.state}
        if demand.measure is Measure.HINGE_ROTATION and ratio > structure.hinge_margin + PASS_MARGIN:
            yield Note("near_hinge", values | {"hinge": demand.places.names[at], "margin": structure.hinge_margin})
        if demand.measure in (Measure.STRENGTH, Measure.SHEAR) and ratio * structure.model_factor > 1 + PASS_MARGIN:
            yield Note("near_shear", values | {"storey": at + 1, "factor": structure.model_factor})


def _assumed_capacity(judgement: Judgement) -> Iterator[Note]:
    members = judgement.performance.subject.direction.frame.members
    if members and members.assumed_capacity:
        hinges = (each.by_storey for each in judgement.demands if each.measure is Measure.HINGE_ROTATION)
        if any(each.ratios[each.limit == members.assumed_capacity].any() for each in hinges):
            yield Note("assumed_capacity", {"capacity": members.assumed_capacity})


def _beyond_the_maker(judgement: Judgement) -> Iterator[Note]:
    """The order is never less than the method's estimate, even where time-history needs less."""
    rated = judgement.performance.schedule.rated
    for measure, ordered in _MAKERS_LIMITS.items():
        demand = judgement.demand(measure)
        if demand and ordered in rated and demand.ratios.max() <= 1:
            beyond = rated[ordered] > demand.limit * (1 + PASS_MARGIN)
            if beyond.any():
                yield Note(f"{measure}_beyond_maker", {"storey": int(beyond.argmax()) + 1})


def _not_elastic(judgement: Judgement) -> Iterator[Note]:
    """Hinges are checked in place of a strength that the members gave, but the method counts on an elastic frame."""
    hinges = judgement.demand(Measure.HINGE_ROTATION, State.DESIGN)
    if judgement.performance.subject.direction.objective.elastic and hinges and not judgement.demand(Measure.STRENGTH):
        rotation = hinges.by_storey.worst.max()
        if rotation > 0:
            yield Note("not_elastic", {"rotation": rotation})
