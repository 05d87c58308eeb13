"""The spring-dampers template: its example, its requirements, and the steps from inputs to results."""

import math
from dataclasses import fields, replace

import numpy as np
from numpy.typing import NDArray

from dampcalc.models.devices import SpringDamper
from dampcalc.models.measures import Measure
from dampcalc.models.spectrum import CODE_DAMPING_LIMIT
from dampcalc.procedures import spring as method
from dampcalc.schedules.schedule import TOLERANCE
from dampcalc.schedules.springs import Catalogue, SpringSchedule
from dampcalc.schema.case import Case, Outcome
from dampcalc.schema.requirements import Condition, Requirement
from dampcalc.schema.template import Template
from dampcalc.templates.shared import description, factors, placement, requirements, review, specification, supports
from dampcalc.templates.shared.building import ABOUT, BUILDING, MODES, Building, read_building
from dampcalc.templates.shared.code import CODE
from dampcalc.templates.shared.frame_fill import from_members
from dampcalc.templates.shared.site import (
    SITE,
    SITE_WARNINGS,
    SPECTRUM_TABLE,
    bare_spectrum,
    read_site,
    warn_past_table,
)
from dampcalc.templates.shared.supports import SUPPORTS
from dampcalc.templates.shared.verification import LATER_SHEETS
from dampcalc.templates.spring import sheets
from dampcalc.templates.spring.catalogue import device_names, read_catalogue, scheduled_rows, sizing_by_energy
from dampcalc.units import Array

NO_PERIOD = "is empty, but this design needs it. Enter it, or the storey stiffness."
NO_LIMIT_DRIFT = "is empty. Enter it, or a target drift on the Building sheet."
HALF_A_MEMBER = "is empty. Enter both the member's demand and its elastic limit, or neither."
NO_SUCH_STOREY = "Enter a storey of this building, or leave it empty."

# fmt: off
GYM = {
    "project": "Example: concrete school gym in Florence",
    "remarks": "Terenzi (2018), §5.2. The gym's two levels are entered as one storey with the whole mass, as the "
    "paper sizes one set of devices. Its height is back-calculated from a drift of 72.7 mm, printed as 1.69%. "
    "The acceleration on rock is fitted to the printed PGA; the other hazard values are from the national grid. "
    "The column limit and the stiffness below the preload "
    "are assumed.",
    "storey_height": [4.3], "storey_mass": [301.7], "mode": [1],
    "period_x": 0.35, "period_y": 0.89,
    "spectrum_code": "NTC 2018", "ag": 0.189, "f_0": 2.399, "tc_star": 0.313, "ground": "B",
    "layout": "chevron", "bay": 3, "devices_per_storey": 8, "devices_per_bay": 2, "column_limit": 500,
    "member_demand_x": [398.7], "member_limit_x": [224.8],
    "elastic_limit_shear_x": [969], "elastic_limit_drift_x": [22],
    "member_demand_y": [174.2], "member_limit_y": [84.2],
    "elastic_limit_shear_y": [638], "elastic_limit_drift_y": [36.8], "assessed_drift_y": [72.7],
}
# fmt: on


def calculate(case: Case) -> Outcome:
    building = read_building(case)
    read_site(case)
    spectrum, torsion = bare_spectrum(case), case.number("torsion_factor")
    if building.period is None or building.stiffness is None:
        raise case.error("period", NO_PERIOD)
    period, stiffness = building.period, building.stiffness
    catalogue, places = read_catalogue(case), placement.read_placement(case)

    limit_drift = case.filled("elastic_limit_drift", (case.optional("target_drift") or np.nan) * building.height)
    _require_filled(case, "elastic_limit_drift", np.isnan(limit_drift), NO_LIMIT_DRIFT)
    limit_shear = case.filled("elastic_limit_shear", stiffness * limit_drift)
    bare_drift = torsion * case.filled("assessed_drift", method.first_mode_drifts(building.system, spectrum, period))
    overstress = _strength_factor(case, stiffness * bare_drift, limit_shear)
    design = method.size_dampers(
        overstress,
        limit_shear,
        limit_drift,
        bare_drift,
        places.count,
        places.factor,
        catalogue.energies,
        catalogue.strokes,
    )
    case.put(
        bare_acceleration=spectrum.acceleration(period),
        bare_displacement=spectrum.displacement(period),
        limit_drift=limit_drift,
        limit_shear=limit_shear,
        bare_drift=bare_drift,
        aimed_drift=(limit_drift / building.height).min(),
    )
    _put_demand(case, design)

    rows = _put_selection(case, design, catalogue, places)
    sizes, mount = np.append(0.0, catalogue.energies)[rows], case.optional("mount_stiffness") or math.inf
    basis = supports.read_basis(case, mount, plain=True)
    schedule = SpringSchedule(sizes, *basis, catalogue, rows, design.stroke, period, case.number("rigid_ratio"))
    _put_response(case, schedule)
    _put_loop(case, schedule)
    _put_order(case, schedule)

    warn_past_table(case, spectrum, period)
    _warn(case, building, design)
    drift = _put_limits(case, building, stiffness, overstress)
    return review.reviewed(case, Outcome(schedule, sizing_by_energy(schedule, design.energy / places.count), drift))


def _put_limits(case: Case, building: Building, stiffness: Array, overstress: Array) -> float:
    """What the frame must stay within. Gives the drift ratio."""
    drift, shear, bare = map(case.column, ("limit_drift", "limit_shear", "bare_drift"))
    blank, target = np.full(len(drift), np.nan), case.optional("target_drift")
    typed_shear, typed_drift = case.filled("elastic_limit_shear", blank), case.filled("elastic_limit_drift", blank)
    first_mode = building.system.participation * building.system.mode_drift * case.number("bare_displacement")
    ratio = typed_shear / typed_drift / stiffness
    # Without a typed F_e, the critical member may reach its limit at a lower shear than k·ID_e.
    at_member_limit = np.divide(stiffness * bare, overstress, out=shear.copy(), where=overstress > 0)
    elastic_model = building.strength is None or description.modelled_elastic(case)
    case.put(
        member_shear=case.filled("elastic_limit_shear", np.minimum(shear, at_member_limit)),
        limit_gap=None if np.isnan(ratio).all() else np.maximum(ratio, 1 / ratio),
        sized_drift=np.minimum(drift, bare) / building.height if target and np.isfinite(typed_drift).any() else None,
        assessed_gap=first_mode / case.filled("assessed_drift", blank) if case.entries("assessed_drift") else None,
        elastic_model="yes" if elastic_model else "no",
    )
    assessed = not np.isnan(case.filled("member_limit", typed_shear)).any()
    limit = target or case.number("aimed_drift")
    description.put_description(case, building, limit, building.strength is not None or not assessed)
    return limit


def _require_filled(case: Case, name: str, missing: NDArray[np.bool_], problem: str) -> None:
    if missing.any():
        raise case.error(name, problem, int(missing.argmax()))


def _strength_factor(case: Case, bare_shear: Array, limit_shear: Array) -> Array:
    """By the critical member where one is given, and otherwise by the storey shear."""
    demand, limit = (case.filled(name, np.full(len(bare_shear), np.nan)) for name in ("member_demand", "member_limit"))
    _require_filled(case, "member_demand", np.isnan(demand) & ~np.isnan(limit), HALF_A_MEMBER)
    _require_filled(case, "member_limit", np.isnan(limit) & ~np.isnan(demand), HALF_A_MEMBER)
    twisted = np.where(np.isnan(demand), bare_shear, case.number("torsion_factor") * demand)
    return method.reduction_factor(twisted, case.filled("member_limit", limit_shear))


def _put_demand(case: Case, design: method.SpringDesign) -> None:
    for name, criterion in ((method.STRENGTH, design.strength), (method.DRIFT, design.drift)):
        case.put(**{f"{name}_{part.name}": getattr(criterion, part.name) for part in fields(criterion)})
    case.put(
        storey_energy=design.energy,
        governing_criterion=design.governing,
        energy_demand=design.energy.sum(),
        largest_damping=design.damping.max(),
    )


def _put_selection(
    case: Case, design: method.SpringDesign, catalogue: Catalogue, places: placement.Placement
) -> list[int]:
    """Gives each storey's row of the catalogue, 0 if it has no device."""
    found = design.selections
    offered = np.array([each.index + 1 for each in found])
    rows = scheduled_rows(case, catalogue, np.where(design.energy > 0, offered, 0).tolist())
    case.put(
        energy_needed=design.energy / places.count,
        stroke_needed=design.stroke,
        stroke_sought=[each.stroke_sought for each in found],
        largest_energy=[each.largest_energy for each in found],
        method_energy=catalogue.energies[offered - 1],
        method_row=offered,
        method_fit=[each.fit for each in found],
        device_row=rows,
        count_needed=method.count_needed(design.energy, catalogue.energies[np.where(rows, rows, offered) - 1]),
    )
    return rows


def _put_response(case: Case, schedule: SpringSchedule) -> None:
    laws = [schedule.law(at) for at in range(len(schedule.rows))]
    spring = np.array([law.force(stroke) for law, stroke in zip(laws, schedule.stroke, strict=True)])
    damping = schedule.estimate.force - spring
    for part in fields(SpringDamper):
        case.put(**{f"device_{part.name}": np.where(schedule.rows, [getattr(law, part.name) for law in laws], 0.0)})
    case.put(
        device_velocity=schedule.velocity,
        device_damping_force=damping,
        device_spring_force=spring,
        cycle_energy=[method.loop_fullness(law.exponent) for law in laws] * damping * schedule.stroke,
    )


def _put_loop(case: Case, schedule: SpringSchedule) -> None:
    force = schedule.estimate.force
    storey = int(case.optional("loop_storey") or np.argmax(force >= force.max() * (1 - TOLERANCE)) + 1)
    if storey > len(force):
        raise case.error("loop_storey", f"is {storey}. {NO_SUCH_STOREY}")
    phase = 2 * math.pi * (np.arange(sheets.LOOP_STEPS + 1) + 0.5) / sheets.LOOP_STEPS
    law, displacement = schedule.law(storey - 1), schedule.stroke[storey - 1] * np.sin(phase)
    case.put(
        drawn_storey=storey,
        plot_phase=phase,
        plot_displacement=displacement,
        plot_spring=law.force(displacement),
        plot_force=law.force(displacement, schedule.velocity[storey - 1] * np.cos(phase)),
    )


def _put_order(case: Case, schedule: SpringSchedule) -> None:
    count, price = schedule.count, np.append(np.nan, schedule.catalogue.prices)[schedule.rows]
    placement.put_order(case, "S", schedule)
    factors.put_fluid(case, schedule, case.column("catalogue_exponent").max())
    second = case.column("device_second_stiffness")
    added = count * schedule.bracing.factor**2 * second / (1 + second / schedule.bracing.typed_stiffness)
    case.put(
        device_name=device_names(schedule),
        device_price=price,
        total_price=(count * price)[count > 0].sum() if count.any() else None,
        added_stiffness=added / case.column("frame_stiffness"),
        checked_stroke=schedule.with_least_viscous_stroke(schedule.redundancy * schedule.stroke),
    )
    specification.put_fluid(case, schedule, specification.SPRING, case.column("device_exponent"))


def _warn(case: Case, building: Building, design: method.SpringDesign) -> None:
    fits, margin = {each.fit for each in design.selections}, 1 + TOLERANCE
    strength = math.inf if building.strength is None else building.strength
    typed = case.entries("member_demand") or case.entries("assessed_drift")
    case.warn(
        too_small=method.TOO_SMALL in fits,
        too_short=method.TOO_SHORT in fits,
        long_period=case.number("first_period") > method.LONGEST_PERIOD,
        tall=building.height.sum() > method.GREATEST_HEIGHT * margin,
        high_damping=design.damping.max() + case.number("inherent_damping") > CODE_DAMPING_LIMIT,
        stiff_springs=case.column("added_stiffness").max() > method.ADDED_STIFFNESS * margin,
        exponent_range=case.column("device_exponent").max() > method.LARGEST_EXPONENT,
        above_strength=(case.column("limit_shear") > strength * margin).any(),
        paper_device=any(name in sheets.PAPER_DEVICES for name in case.entries("device_name")),
        unscaled=typed and case.number("intensity") != 1,
    )


_ENERGY = Requirement(
    "energy", "Energy of one device", "energy_needed", "device_energy", measure=Measure.ENERGY, estimate=True
)
_STROKE = requirements.stroke("Device stroke", "checked_stroke", "stroke_capacity")
_ORDER = requirements.ORDERED_FORCE, requirements.ORDERED_VELOCITY
_REQUIREMENTS = (
    _ENERGY,
    Requirement("count", "Count that would do, against scheduled", "count_needed", "device_count", estimate=True),
    requirements.drift("sized_drift"),
    _STROKE,
    requirements.COLUMN,
    *requirements.OF_THE_CODE,
    *description.REQUIREMENTS,
    description.agreement(
        "limit_gap", "Stiffness: the elastic limits against the period or storey stiffness", "cracking_limit"
    ),
    replace(
        description.agreement("assessed_gap", "Drift: the site's first mode against the typed one", "assessed_spread"),
        estimate=True,
    ),
    Requirement.of_history(Measure.ELASTIC_DRIFT, "Drift against the elastic limit", "limit_drift"),
    Requirement.of_history(Measure.SHEAR, "Shear in the frame against its elastic limit", "member_shear"),
    requirements.STRENGTH,
    requirements.HINGES,
    *_ORDER,
    *requirements.at_second_state(_ENERGY, requirements.factored(_STROKE), requirements.COLUMN, *_ORDER),
    replace(requirements.STRENGTH, when=(Condition("elastic_model", "yes"),)).at_second_state(),
)

TEMPLATE = Template(
    name="spring-dampers",
    title="Fluid viscous spring-dampers by energy",
    summary="In each storey, the bare frame's elastic response is set against its elastic limit, for the strength "
    "of the critical member and for drift. Each excess gives an energy to dissipate, and the larger governs. The "
    "storey gets the smallest catalogue device with enough energy and stroke. The method assumes a low, stiff "
    "frame that is to stay elastic, and neglects the stiffness of the springs and the stretch of the bracing. It "
    "does not predict the drift with the devices in place: that needs the time-history check.",
    source="G. Terenzi, Energy-based design criterion of dissipative bracing systems for the seismic retrofit of "
    "frame structures, Applied Sciences 8(2), 268, 2018.",
    sheets=(
        *(ABOUT, BUILDING, SITE, SPECTRUM_TABLE, CODE, sheets.DESIGN, sheets.CATALOGUE, sheets.ASSESSMENT),
        *(MODES, sheets.DEMAND, sheets.SELECTION, sheets.RESPONSE, sheets.ORDER, sheets.REVIEW),
        *(SUPPORTS, sheets.SPECIFICATION),
    ),
    later_sheets=LATER_SHEETS,
    schedule=sheets.SCHEDULE,
    totals=sheets.TOTALS,
    requirements=_REQUIREMENTS,
    warnings={
        "too_small": "No device is large enough for some storey. The schedule gives the count that would do.",
        "too_short": "No device has enough stroke for some storey, and more would not help. Extend the catalogue.",
        "long_period": "The first period is above 0.8 s, the limit of the stiff frames that the method is for.",
        "tall": "The building is over 20 m high, the limit of the low frames that the method is for.",
        "high_damping": "The design counts on more than 28% damping in all, which only time-history can confirm.",
        "stiff_springs": "The springs add over 10% to a storey's stiffness, which the method neglects.",
        "exponent_range": "A scheduled device has an exponent above 0.2. The paper's devices have 0.1 to 0.2.",
        "above_strength": "An elastic-limit shear is above the storey's strength. Enter its true elastic-limit "
        "shear and drift.",
        "paper_device": "A scheduled device is the paper's. For a real job, put your maker's on the Catalogue sheet.",
        "unscaled": "The spectrum is scaled, but the demands typed on the Assessment sheet are not.",
        **supports.PLAIN_WARNINGS,
        **review.WARNINGS,
        **SITE_WARNINGS,
    },
    example=GYM,
    calculate=calculate,
    complete=from_members,
    without_drift=("Energy needed over nominal (%)", "energy_needed", "device_energy"),
)
