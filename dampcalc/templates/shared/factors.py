"""The factors on each storey's stroke, velocity and force, and what the devices are ordered for with them."""

import math

import numpy as np

from dampcalc.codes.code import AT_COLLAPSE
from dampcalc.codes.ntc import viscous_force_factor
from dampcalc.schedules.schedule import Least, Order, Schedule
from dampcalc.schema.case import Case
from dampcalc.schema.fields import Block, Field, Input
from dampcalc.schema.stored import found_name
from dampcalc.templates.shared import code
from dampcalc.templates.shared.building import storey_table
from dampcalc.templates.shared.verification import OF_THE_PLATEAU
from dampcalc.units import Array

# fmt: off
# Columns for a template's table of choices.
LEAST_FORCE, LEAST_STROKE, LEAST_VELOCITY = (
    Input(f"least_{name}", f"Least {name} to order for", symbol, unit, "Before factors", sparse=True, portable=False)
    for name, symbol, unit in (("force", "F", "kN"), ("stroke", "s", "mm"), ("velocity", "v", "mm/s"))
)

RATED_FORCE = Field("rated_force", "Force to order for", "F_d", "kN", "γ_F × max of δ_t·λ_max·F and least", digits=1)
RATED_STROKE = Field("rated_stroke", "Stroke to order for", "s_d", "mm", "γ_s·max(δ_t·s, least)", digits=1)
RATED_VELOCITY = Field("rated_velocity", "Velocity to order for", "v_d", "mm/s", "R·max(δ_t·v, least)", digits=0)
CHECKED_STROKE = Field("checked_stroke", "Stroke to check", "", "mm", "δ_t·R·s")
CHECKED_DUCTILITY = Field("checked_ductility", "Ductility to check", "", "", "δ_t·R·μ_D")
VISCOUS_FACTOR = Field("viscous_force_factor", "The code's factor on a viscous force", "", "", "λ_max·γ_v^α", digits=3)

COLLAPSE = Block("Limit state of the devices", (
    Field("collapse_missing", "The code asks for a collapse earthquake, and none is given",
          source="Give it as the second limit state, on the Verification sheet"),
    Field("plain_brace_scale", "Factor on the force of any plain braces", digits=3,
          source="The second earthquake's hazard over the design one's, at least 1"),
))
# fmt: on

WARNINGS = {
    "collapse_unordered": "The method orders the devices for the design earthquake only. To order them for collapse, "
    "store a verification: press Verify, or run verify --adopt."
}


def table(*columns: Field) -> Block:
    return storey_table(
        "What the devices are ordered for",
        Field("redundancy", "Redundancy", "R", "", "If the storey has few devices"),
        Field("stroke_factor", "Factor on stroke", "γ_s", "", "γ·R", digits=3),
        Field("force_factor", "Factor on force", "γ_F", "", "γ, or γ_v^α if more, times the rise at R", digits=3),
        RATED_FORCE,
        *columns,
        Field("checked_column_force", "Column force to check", "ΔN", "kN", "Its devices' part times λ_max", digits=1),
        note="The bounds and factors are on the Code sheet. Time-history's demands take the same factors. "
        "The least is a typed value, or what Verify or Tune found and stored.",
    )


def read_least(case: Case, *, stored: bool = True) -> Order:
    """As typed and, with `stored`, raised to what time-history found, while that stands."""
    none = np.zeros(len(case.entries("storey_mass")))

    def column(name: str) -> Array:
        return case.filled(name, none) if case.entries(name) else none + (case.optional(name) or 0.0)

    order = {each: column(each) for each in Least if each in case.inputs.slots}
    if stored and case.inputs.verified:
        return {each: np.maximum(typed, column(found_name(each))) for each, typed in order.items()}
    return order


def second_over_design(case: Case) -> float:
    """At least the ratio of the spectra's plateaus. It leaves out that the soil amplifies a stronger motion less."""
    if case.chosen("second_state", "none"):
        return 1.0
    used = (each.name for each in OF_THE_PLATEAU if case.inputs.applies(each, ""))
    rises = (max((case.optional(f"second_{name}") or 0.0) / case.number(name), 1.0) for name in used)
    return max(case.number("second_intensity") * math.prod(rises), 1.0)


def put_ratings(case: Case, schedule: Schedule) -> None:
    at_collapse = case.chosen("second_state", AT_COLLAPSE)
    missing = code.ruled(case, "device_state") == AT_COLLAPSE and not at_collapse
    case.put(collapse_missing="yes" if missing else "no", plain_brace_scale=schedule.bracing.plain_scale)
    for name, values in schedule.rated.items():
        case.put(**{name: values if case.inputs.slots[name].block.rows else values[0]})
    raised = case.inputs.verified or np.isfinite(case.column("least_force")).sum() >= np.count_nonzero(schedule.count)
    case.warn(collapse_unordered=at_collapse and not raised)


def put_yielding(case: Case, schedule: Schedule) -> None:
    put_ratings(case, schedule)
    factor = schedule.bracing.torsion * schedule.redundancy
    case.put(**{f"checked_{name}": factor * case.column(f"device_{name}") for name in ("stroke", "ductility")})


def put_fluid(case: Case, schedule: Schedule, exponent: float) -> None:
    put_ratings(case, schedule)
    rules = schedule.rules
    case.put(viscous_force_factor=viscous_force_factor(exponent, rules.upper_bound - 1, rules.velocity_factor))
