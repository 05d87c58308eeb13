"""Warnings on checks that pass by less than the analysis can vouch for."""

from dampcalc.models.frame import PINCHED
from dampcalc.schema.case import Case
from dampcalc.schema.checks import PASS_MARGIN
from dampcalc.schema.requirements import Measure, State
from dampcalc.schema.template import Scheme
from dampcalc.studies.assess import Performance
from dampcalc.studies.judge import Demand, demands_of
from dampcalc.studies.structure import Structure
from dampcalc.templates.shared.frame import hinge_capacity

PINCHED_MARGIN = 0.75  # of its capacity, in its worst record, so that other records seldom take a hinge past its peak


def hinge_margin(structure: Structure) -> float:
    """The share of its capacity that a hinge should keep within."""
    return PINCHED_MARGIN if structure.fitted and structure.fitted.members.hinge == PINCHED else 1.0


def thin_margins(performance: Performance) -> list[str]:
    demands, setting = demands_of(performance), performance.setting
    said = [_warning(each, setting.structure) for each in demands]
    said += [_assumed_capacity(each, setting.own.case) for each in demands]
    said += [_beyond_the_maker(each, performance.scheme.case) for each in demands]
    said.append(_not_elastic(demands, setting.own))
    return [f"{performance.scheme.case.direction.upper()}: {text}" for text in dict.fromkeys(said) if text]


def _not_elastic(demands: list[Demand], own: Scheme) -> str:
    """Hinges are checked in place of a strength that the members gave, but the method counts on an elastic frame."""
    measured = {each.requirement.measure: each for each in demands if each.requirement.state is State.DESIGN}
    asked = any(each.measure is Measure.STRENGTH and own.case.applies(each) for each in own.template.requirements)
    hinges = measured.get(Measure.HINGE_ROTATION)
    if not (asked and hinges and Measure.STRENGTH not in measured and hinges.worst.max() > 0):
        return ""
    return (
        f"The frame does not stay elastic: a hinge turns by {hinges.worst.max():.2g} rad. Hinges are checked in place "
        "of the storey strength. To hold the frame to a strength as well, type your own."
    )


def _beyond_the_maker(demand: Demand, case: Case) -> str:
    """The order is never less than the method's estimate, even where time-history needs less."""
    name = demand.requirement.demand
    if demand.requirement.measure is Measure.STROKE and "rated_stroke" in case.inputs.slots:
        name = "rated_stroke"
    if not name.startswith("rated_") or demand.requirement.state is State.SECOND or demand.ratios.max() > 1:
        return ""
    beyond = case.column(name) > demand.limit * (1 + PASS_MARGIN)
    return (
        f"Time-history keeps the {demand.reading.word.removesuffix(' limit')} within its limit, but storey "
        f"{int(beyond.argmax()) + 1} is ordered for more, by the method's estimate or the factors. "
        "Agree the order with the maker."
    ) * bool(beyond.any())


def _assumed_capacity(demand: Demand, case: Case) -> str:
    if demand.requirement.measure is not Measure.HINGE_ROTATION or case.optional("rotation_capacity"):
        return ""
    usual = hinge_capacity(case)
    rows = len(case.entries("member_kind"))
    if not (demand.ratios[demand.limit == usual] > 0).any() or sum(map(bool, case.entries("member_capacity"))) >= rows:
        return ""
    return f"Hinges yield, and their capacity of {usual:g} rad is only assumed. Give your own on the Frame sheet."


def _warning(demand: Demand, structure: Structure) -> str:
    at, ratio, measure = int(demand.ratios.argmax()), float(demand.ratios.max()), demand.requirement.measure
    state = " at the second limit state" * (demand.requirement.state is State.SECOND)
    if ratio > 1 + PASS_MARGIN:
        return ""
    if measure is Measure.HINGE_ROTATION and ratio > hinge_margin(structure) + PASS_MARGIN:
        return (
            f"A hinge turns by {ratio:.0%} of its capacity{state} ({demand.places[at]}). Other records for the same "
            f"spectrum may well break it: Tune keeps hinges within {PINCHED_MARGIN:.0%}."
        )
    if measure in (Measure.STRENGTH, Measure.SHEAR) and ratio * structure.model_factor > 1 + PASS_MARGIN:
        return (
            f"The frame's shear in storey {at + 1} is {ratio:.0%} of its limit{state}, with no factor for the storey "
            f"model. It would pass that limit at {structure.model_factor:g} times the drift. Give the members."
        )
    return ""
