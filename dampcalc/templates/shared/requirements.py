"""The requirements that several templates share."""

from dataclasses import replace

from dampcalc.models.measures import Measure, State
from dampcalc.schema.requirements import Condition, Requirement, unless
from dampcalc.templates.shared import description, supports

WITH_DEVICES = (unless("total_devices", 0),)
NO_COLLAPSE = "the code asks for it, but no collapse earthquake is given"
NO_TARGET, NO_STRENGTH = "no target drift given", "no storey strength given"


def drift(demand: str) -> Requirement:
    return Requirement(
        "drift",
        "Storey drift against the target",
        demand,
        "drift_limit",
        measure=Measure.DRIFT,
        estimate=True,
        no_limit=NO_TARGET,
    )


def on_devices(measure: Measure, label: str, limit: str, *, factor: str = "", raised_by: str = "") -> Requirement:
    """One that only time-history can judge, wherever there are devices."""
    plain = Requirement.of_history(measure, label, limit)
    return replace(plain, factor=factor, raised_by=raised_by, when=WITH_DEVICES)


def at_second_state(*requirements: Requirement) -> tuple[Requirement, ...]:
    """These, the frame's capacity and the hinges under the second earthquake; and the drift, if that is for damage."""
    damage = replace(drift("").at_second_state(), limit="second_target_drift")
    again = (
        each.at_second_state()
        for each in (replace(description.CAPACITY, when=(), describes=False), HINGES, *requirements)
    )
    return replace(damage, when=(Condition("second_state", "damage"),)), *again


DAMPING = Requirement(
    "damping",
    "Damping within the codes' range",
    "unfloored_damping",
    "code_damping_limit",
    estimate=True,
    no_demand="the correction stops at its floor, so no more is counted",
)
STRENGTH = replace(
    Requirement.of_history(Measure.STRENGTH, "Shear in an elastic frame against its strength", "shear_capacity"),
    when=(Condition("elastic_frame", "yes"),),
    no_limit=NO_STRENGTH,
)
HINGES = replace(
    Requirement.of_history(Measure.HINGE_ROTATION, "Plastic rotation of a hinge", "hinge_capacity"),
    when=(Condition("frame_given", "yes"),),
)
COLUMN = Requirement(
    "column_force",
    "Added axial force in a column, with no γ",
    "checked_column_force",
    "column_capacity",
    measure=Measure.COLUMN_FORCE,
    estimate=True,
)
ORDERED_FORCE = on_devices(
    Measure.FORCE,
    "Factored force against the order",
    "rated_force",
    factor="force_factor",
    raised_by="least_force",
)
ORDERED_STROKE = on_devices(
    Measure.SPECIFIED_STROKE,
    "Factored stroke against the order",
    "rated_stroke",
    factor="stroke_factor",
    raised_by="least_stroke",
)
ORDERED_VELOCITY = on_devices(
    Measure.VELOCITY, "Velocity against the order", "rated_velocity", factor="redundancy", raised_by="least_velocity"
)
# With a collapse earthquake, the checks at the second limit state stand in its place.
COLLAPSE = Requirement(
    "collapse",
    "Devices at collapse",
    "",
    "rated_force",
    state=State.SECOND,
    when=(*WITH_DEVICES, Condition("collapse_missing", "yes")),
    no_limit=NO_COLLAPSE,
    no_demand=NO_COLLAPSE,
)
OF_THE_CODE = *supports.REQUIREMENTS, COLLAPSE


def stroke(label: str, demand: str, limit: str) -> Requirement:
    return Requirement("stroke", label, demand, limit, measure=Measure.STROKE, factor="redundancy", estimate=True)


def ductility(limit: str) -> Requirement:
    plain = stroke("Device ductility", "checked_ductility", limit)
    return replace(plain, name="ductility", measure=Measure.DUCTILITY)


def factored(requirement: Requirement, factor: str = "stroke_factor") -> Requirement:
    """With time-history's demand times the order's whole factor."""
    return replace(requirement, label=f"{requirement.label}, factored", factor=factor)
