"""The factors on each storey's stroke, velocity and force, and what the devices are ordered for with them."""

import math
from collections.abc import Callable

import numpy as np

from dampcalc.models.codes import AT_COLLAPSE, viscous_force_factor
from dampcalc.procedures.hysteretic import overstrength
from dampcalc.schema.case import Case
from dampcalc.schema.fields import Block, Field, Input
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


def at_least(case: Case, values: Array, least: str) -> Array:
    """With accidental torsion, and raised to a column of least values, in the storeys that have devices."""
    twisted = case.number("torsion_factor") * values
    return np.where(case.column("device_count") > 0, case.least(least, twisted), 0.0)


def unfactored_force(case: Case) -> Array:
    return at_least(case, code.number(case, "upper_bound") * case.column("device_force"), "least_force")


def _put_factors(case: Case, on_force: float, rise: Callable[[Array], Array]) -> Array:
    """`rise` gives the force at a multiple of the motion, over the design force. Gives the redundancy factors."""
    count, gamma = case.column("device_count"), code.number(case, "reliability_factor")
    few = (count > 0) & (count < code.number(case, "redundant_devices"))
    redundancy = np.where(few, code.number(case, "redundancy_factor"), 1.0)
    factor = max(gamma, on_force) * rise(redundancy)
    missing = code.ruled(case, "device_state") == AT_COLLAPSE and not case.chosen("second_state", AT_COLLAPSE)
    case.put(
        redundancy=redundancy,
        stroke_factor=gamma * redundancy,
        force_factor=factor,
        rated_force=factor * unfactored_force(case),
        collapse_missing="yes" if missing else "no",
        plain_brace_scale=_second_over_design(case),
    )
    raised = case.inputs.verified or np.isfinite(case.column("least_force")).sum() >= np.count_nonzero(count)
    case.warn(collapse_unordered=case.chosen("second_state", AT_COLLAPSE) and not raised)
    return redundancy


def _second_over_design(case: Case) -> float:
    """At least the ratio of the spectra's plateaus. It leaves out that the soil amplifies a stronger motion less."""
    if case.chosen("second_state", "none"):
        return 1.0
    used = (each.name for each in OF_THE_PLATEAU if case.inputs.applies(each, ""))
    rises = (max((case.optional(f"second_{name}") or 0.0) / case.number(name), 1.0) for name in used)
    return max(case.number("second_intensity") * math.prod(rises), 1.0)


def put_yielding(case: Case, ductility: Array, hardening: float) -> None:
    """For devices whose bilinear law is at `ductility`. One that stays elastic can still transmit its yield force."""

    def rise(redundancy: Array) -> Array:
        pairs = zip(ductility.tolist(), redundancy.tolist(), strict=True)
        return np.array([overstrength(r * mu, hardening) / overstrength(mu, hardening) if mu else 1 for mu, r in pairs])

    factor = case.number("torsion_factor") * _put_factors(case, 1.0, rise)
    at_yield = code.number(case, "reliability_factor") * code.number(case, "upper_bound")
    case.put(rated_force=np.maximum(case.column("rated_force"), at_yield * case.column("device_yield_force")))
    case.put(**{f"checked_{name}": factor * case.column(f"device_{name}") for name in ("stroke", "ductility")})


def put_fluid(case: Case, exponent: float, rise_exponent: float) -> None:
    """For devices whose force grows no faster than the motion to the power `rise_exponent`."""
    upper = code.number(case, "upper_bound")
    factor = viscous_force_factor(exponent, upper - 1, code.number(case, "velocity_factor"))
    redundancy = _put_factors(case, factor / upper, lambda motion: motion**rise_exponent)
    velocity = at_least(case, case.column("device_velocity"), "least_velocity")
    case.put(viscous_force_factor=factor, rated_velocity=redundancy * velocity)


def ordered_stroke(case: Case) -> Array:
    return case.column("stroke_factor") * at_least(case, case.column("device_stroke"), "least_stroke")


def with_least_viscous_stroke(case: Case, stroke: Array) -> Array:
    return np.where(stroke > 0, np.maximum(stroke, code.number(case, "least_viscous_stroke")), 0.0)
