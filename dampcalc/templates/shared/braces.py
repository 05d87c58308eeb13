"""From the braces that a method asks for to the ones on the schedule. Shared by the brace templates."""

from dataclasses import replace

import numpy as np

from dampcalc.models.measures import Measure
from dampcalc.models.spectrum import CODE_DAMPING_LIMIT, Spectrum
from dampcalc.procedures.capacity_spectrum import Trial
from dampcalc.procedures.hysteretic import StoreyBraces
from dampcalc.schedules.braces import BraceSchedule, matching_stiffness
from dampcalc.schema.case import Case, Sizing
from dampcalc.schema.fields import Block, Field, Input, Scalar, Sheet, up_the_height
from dampcalc.schema.requirements import Requirement
from dampcalc.templates.shared import (
    description,
    factors,
    placement,
    pushover,
    requirements,
    review,
    specification,
    supports,
)
from dampcalc.templates.shared.building import storey_table
from dampcalc.units import Array, G

_TYPICAL_SHEAR = 0.05  # of the weight: where tuning starts if the method asks for no braces

# fmt: off
DEVICE_INPUTS = Block("Devices", (
    Input("brace_stiffness_ratio", "Brace stiffness over device stiffness", "K_B/K_D", "",
          "Assumed; the Supports step finds a tube that has it", default=4, least=0.1, most=1e6),
    Input("force_step", "Round yield forces up to a multiple of", "", "kN", "Empty: no rounding",
          optional=True),
    Input("ductility_limit", "Ductility that a device can take", "μ_D,max", "", "From the manufacturer",
          least=1, optional=True),
    Input("stroke_limit", "Stroke that a device can take, each way", "d_max", "mm", "From the manufacturer",
          optional=True, portable=False),
))

CHOICES = Sheet("Choices", (
    storey_table(
        "Exceptions and chosen sizes, by storey",
        placement.STOREY_DEVICES,
        placement.SIZE_GROUP,
        Input("chosen_force", "Chosen yield force", "N_y", "kN", least=0, sparse=True, portable=False),
        Input("chosen_stiffness", "Chosen device stiffness", "K_D", "kN/mm", sparse=True, portable=False),
        Input("least_test_stroke", "Least stroke to test", "d_bd", "mm", sparse=True, portable=False),
        Input("least_ramp_stroke", "Least stroke for the ramp", "d", "mm", "Before γ_b·γ_x", sparse=True,
              portable=False),
        factors.LEAST_FORCE,
        placement.STOREY_COLUMN_LIMIT,
        note="All optional. Storeys with one group number get one device, the largest of the group. A chosen "
        "force replaces the method's, and 0 leaves the storey bare. The checks use the sizes chosen. "
        "Least strokes and forces raise the order and the test, for where time-history finds more than the method.",
    ),
), per_direction=True)

STOREYS = Sheet("Storeys", (
    storey_table(
        "Braces that the method asks for",
        *placement.PLACES,
        Field("storey_yield_shear", "Yield shear of the braces", "V_i", "kN", "Share of V_y*", digits=1),
        Field("storey_yield_drift", "Drift at yield", "δ_y", "mm", "Share of d_y*"),
        Field("brace_yield_force", "Yield force of a brace", "N", "kN", "V_i/(n·f)", digits=1),
        Field("brace_stiffness", "Stiffness with its device", "K", "kN/mm", "N/(f·δ_y)"),
        Field("own_force", "Force before grouping", "N'", "kN", "Chosen, or N", digits=1),
        Field("group_force", "Group's largest", "N''", "kN", digits=1),
        Field("device_yield_force", "Device yield force", "N_y", "kN", "Rounded up", digits=1),
        Field("own_stiffness", "Stiffness before grouping", "K'", "kN/mm", "Chosen, or yielding at δ_y"),
        Field("device_stiffness", "Device stiffness", "K_D", "kN/mm", "Group's largest"),
    ),
), per_direction=True, charts=(
    up_the_height("Yield force", "kN", ("Asked for", "brace_yield_force"), ("Scheduled", "device_yield_force")),
    up_the_height("Stiffness of device and brace", "kN/mm", ("Asked for", "brace_stiffness"),
                  ("Scheduled", "pair_stiffness")),
))

STATE = (
    Field("support_stiffness", "Brace stiffness", "K_B", "kN/mm", "K_D times the ratio", digits=1),
    Field("pair_stiffness", "Stiffness in series", "K", "kN/mm", "1/(1/K_D + 1/K_B)"),
    Field("brace_travel", "Travel", "u", "mm", "f·Δφ·d_p"),
    Field("pair_ductility", "Ductility in series", "μ", "", "u·K/N_y"),
    Field("device_force", "Design force", "F", "kN", "Bilinear law at u", digits=1),
    Field("device_yield_displacement", "Yield displacement", "d_y", "mm", "N_y/K_D"),
    Field("device_stroke", "Design displacement", "d_bd", "mm", "u − F/K_B"),
    Field("device_ductility", "Device ductility", "μ_D", "", "d_bd/d_y"),
    Field("equivalent_share", "Share of V*", "V*_i", "kN", "n·f·F·Δφ, by virtual work", digits=1),
)
ORDER = Sheet("Order", (storey_table("Marks and column forces", *placement.MARKS, *placement.COLUMN_FORCES),),
              per_direction=True)
REVIEW = review.sheet(
    Field("rated_stroke", "Design stroke", "d_bd", "mm", "Run 3 of its test"),
    Field("rated_ramp", "Stroke to order for", "d", "mm", "The ramp of its test"),
    Field("storey_ramp_factor", "Factor on the ramp", "", "", "γ_b·γ_x·R", digits=3),
    factors.CHECKED_STROKE,
    factors.CHECKED_DUCTILITY,
    curve=True,
)


def response_sheet(damping_source: str, eta_source: str, storey_source: str, *more: Field) -> Sheet:
    """The scheduled braces at the target. The sources are those of the method's own damping rules."""
    return Sheet("Response", (
        Block("The frame with the scheduled braces, at the target", (
            Field("scheduled_force", "Equivalent force of the braces", "V", "kN", "Σ V*_i", digits=1),
            Field("scheduled_period", "Secant period", "T", "s", "2π·√(m*·d_p*/(V_p* + V))", digits=3),
            Field("scheduled_damping", "Damping", "ξ", "%", damping_source),
            Field("scheduled_eta", "Damping correction", "η", "", eta_source, digits=3),
            Field("scheduled_elastic", "Acceleration at 5%", "S_a", "g", digits=3),
            Field("scheduled_demand", "Displacement demand", "S_d", "mm", "At T and ξ"),
            Field("drift_demand", "Largest storey drift ratio", "", "%", "Δ·S_d/d_p*", digits=3),
            Field("counted_damping", "Damping that the design counts on", "", "%", "ξ, up to where η stops"),
            Field("unfloored_damping", "The same, if η has no floor", "", "%"),
            *more,
        )),
        storey_table("One brace of each storey", *STATE,
                     Field("storey_damping", "Damping", "ξ_DB", "%", storey_source)),
    ), per_direction=True)
# fmt: on

TOTALS = Block("Totals for ordering", (*placement.TOTALS, specification.TOTAL_ORDERED, supports.TOTAL_STEEL))
SCHEDULE = (
    "device_mark",
    "device_count",
    "device_yield_force",
    "device_stiffness",
    "device_force",
    "rated_force",
    "rated_stroke",
    "rated_ramp",
    "support_section",
    "order_quantity",
)
_DUCTILITY = requirements.ductility("ductility_limit")
_STROKE = requirements.stroke("Device stroke", "checked_stroke", "stroke_limit")
_TESTED_STROKE = requirements.on_devices(
    Measure.SPECIFIED_STROKE,
    "Stroke against the test's design stroke",
    "rated_stroke",
    factor="redundancy",
    raised_by="least_test_stroke",
)
_RAMP = replace(
    _TESTED_STROKE,
    label="Factored stroke against the test's ramp",
    limit="rated_ramp",
    factor="storey_ramp_factor",
    raised_by="least_ramp_stroke",
)
REQUIREMENTS = (
    requirements.DAMPING,
    Requirement(
        "storey_share",
        "Yield force asked for, against scheduled",
        "brace_yield_force",
        "device_yield_force",
        estimate=True,
    ),
    _DUCTILITY,
    _STROKE,
    requirements.COLUMN,
    *requirements.OF_THE_CODE,
    pushover.LOSS_REQUIREMENT,
    *description.CURVE_REQUIREMENTS,
    requirements.STRENGTH,
    requirements.HINGES,
    requirements.ORDERED_FORCE,
    _TESTED_STROKE,
    requirements.on_devices(
        Measure.CYCLES,
        "Effective cycles, 90th percentile, against the test's",
        "specified_cycles",
        raised_by="chosen_test_cycles",
    ),
    *requirements.at_second_state(
        requirements.STRENGTH,
        _DUCTILITY,
        requirements.factored(_STROKE),
        requirements.COLUMN,
        requirements.ORDERED_FORCE,
        _RAMP,
    ),
)
WARNINGS = {"high_damping": "The design counts on more than 28% damping, which EC8 and NTC do not allow."}


def schedule_braces(
    case: Case, asked: StoreyBraces, frame: tuple[float, float, float], hardening: float
) -> tuple[BraceSchedule, Sizing]:
    """Choose, group and round the braces, and find their state at the target. `frame` is as in the schedule."""
    places = placement.read_placement(case)
    ratio, step = case.number("brace_stiffness_ratio"), case.optional("force_step")
    ideal, yield_travel = asked.yield_force(places.count, places.factor), places.factor * asked.yield_drift
    own_force = case.filled("chosen_force", ideal)
    group_force = placement.largest_in_group(case, own_force)
    force = placement.round_up(group_force, step)
    chosen = case.filled("chosen_stiffness", matching_stiffness(force, yield_travel, ratio))
    own_stiffness = np.where(force > 0, chosen, 0.0)
    schedule = BraceSchedule(
        force,
        *supports.read_basis(case),
        stiffness=placement.largest_in_group(case, own_stiffness),
        brace_ratio=ratio,
        hardening=hardening,
        yield_travel=yield_travel,
        mode_drift=case.column("mode_drift"),
        roof_target=case.number("roof_target"),
        frame=frame,
        corner_period=case.number("corner_c"),
        ramp_factor=case.number("test_partial_factor") * case.number("test_reliability_factor"),
    )
    case.put(
        storey_yield_shear=asked.shear,
        storey_yield_drift=asked.yield_drift,
        brace_yield_force=ideal,
        brace_stiffness=asked.stiffness(places.count, places.factor),
        own_force=own_force,
        group_force=group_force,
        device_yield_force=force,
        own_stiffness=own_stiffness,
        device_stiffness=schedule.stiffness,
        pair_stiffness=schedule.braces.stiffness,
        brace_travel=schedule.travel,
        pair_ductility=schedule.state.ductility,
        device_yield_displacement=schedule.state.yield_displacement,
        device_ductility=schedule.state.device_ductility,
        equivalent_share=schedule.shares,
    )
    placement.put_order(case, "H", schedule)
    factors.put_yielding(case, schedule)
    typical = _TYPICAL_SHEAR * G * case.number("total_mass") / (places.count[0] * places.factor[0])
    return schedule, Sizing("Device yield force", "kN", _select, ideal, typical, step or 0.0)


def put_response(case: Case, spectrum: Spectrum, trial: Trial, drift: float, floor_damping: float) -> None:
    """The `trial` of the scheduled braces. `drift` is the target, and η reaches its floor at `floor_damping`."""
    floor = case.chosen("eta_floor")
    case.put(
        scheduled_force=trial.force,
        scheduled_period=trial.period,
        scheduled_damping=trial.damping,
        scheduled_eta=trial.eta,
        scheduled_elastic=spectrum.acceleration(trial.period),
        scheduled_demand=trial.demand,
        drift_demand=drift * (1 + trial.misfit),
        counted_damping=min(trial.damping, floor_damping) if floor else trial.damping,
        unfloored_damping=None if floor else trial.damping,
    )
    case.warn(
        eta_held=floor and trial.damping > floor_damping,
        high_damping=not floor and trial.damping > CODE_DAMPING_LIMIT,
    )


def _select(forces: Array) -> dict[str, list[Scalar]]:
    """Equal forces go into one group, so that they are one device in stiffness too."""
    listed = forces.tolist()
    groups: list[Scalar] = [listed.index(each) + 1.0 if listed.count(each) > 1 else None for each in listed]
    return {"chosen_force": listed, "chosen_stiffness": [], "size_group": groups}
