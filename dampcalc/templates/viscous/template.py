"""The viscous-dampers template: its example, its requirements, and the steps from inputs to results."""

import math

import numpy as np

from dampcalc.errors import InputError
from dampcalc.models.building import sum_from_top
from dampcalc.models.spectrum import CODE_DAMPING_LIMIT, Spectrum
from dampcalc.procedures import linkages
from dampcalc.procedures import viscous as method
from dampcalc.procedures.viscous_uniform import force_ratios, uniform_frame
from dampcalc.schedules.schedule import TOLERANCE
from dampcalc.schedules.viscous import ViscousSchedule
from dampcalc.schema.case import Case, Outcome, Sizing
from dampcalc.schema.fields import Scalar
from dampcalc.schema.template import Template
from dampcalc.templates.shared import description, factors, placement, review, specification
from dampcalc.templates.shared.building import ABOUT, BUILDING, MODES, Building, read_building
from dampcalc.templates.shared.code import CODE
from dampcalc.templates.shared.frame_fill import from_members
from dampcalc.templates.shared.site import SITE, SITE_WARNINGS, SPECTRUM_TABLE, read_site, warn_past_table
from dampcalc.templates.shared.supports import SUPPORTS, read_basis
from dampcalc.templates.shared.verification import LATER_SHEETS
from dampcalc.templates.viscous import sheets
from dampcalc.templates.viscous.requirements import REQUIREMENTS
from dampcalc.units import Array, G

STUDIED_STOREYS = 10
STUDIED_EXPONENT = 0.15
LONG_PERIOD = 1.0  # s; our own threshold for the warning on higher modes

# Refusals, which the cells word alike.
NO_PERIOD = "is empty, but this design needs it. Enter it, or the storey stiffness."
TWO_OBJECTIVES = "is given, and so is the added damping. Clear one of the two."
OUT_OF_REACH = "is more than damping can give. Ask for less, or raise the behaviour factor."
NO_WEIGHT = "is 0, like every other weight. Give at least one storey a weight above 0."
FLAT_TOGGLE = "and the lower bar's angle add up to 90° or more. Enter angles that add up to less."

# fmt: off
STEEL_FRAME = {
    "project": "Example: three-storey steel frame",
    "remarks": "Palermo et al., Example 1, a plane frame. The mode is back-calculated from Table 2, which needs "
    "the 7500 kN shared equally. The site is fitted to the printed 0.33 g. The typed factor is the paper's cos 27°. "
    "The storey strengths are assumed from the printed 1500 kN; the target drift and all limits are assumed too, "
    "the device's force limit with room for the code's factor of 1.73.",
    "period_x": 1.55,
    "target_drift": 0.015,
    "storey_height": [4.42, 4.304, 4.304],
    "storey_mass": [round(2500 / G, 2)] * 3,
    "mode_x": [0.273, 0.673, 1],
    "storey_strength_x": [1500, 1250, 750],
    "ag": 0.341, "ground": "B",
    "added_damping": 0.2, "mass_factor": 0.85, "velocity_exponent": 1,
    "layout": "typed", "layout_factor": 0.891, "bay": 8.23, "devices_per_storey": 1,
    "column_limit": 1000, "force_limit": 1500, "stroke_limit": 75,
}
# fmt: on


def calculate(case: Case) -> Outcome:
    building, spectrum = read_building(case), read_site(case)
    if building.period is None:
        raise case.error("period", NO_PERIOD)
    places = placement.read_placement(case)
    structure = method.Structure(building.system, building.period, places.count, places.factor)
    _put_linkages(case)
    _put_bare_frame(case, structure, spectrum)

    storeys = len(building.height)
    higher_modes = case.filled("storey_higher_mode", np.full(storeys, case.number("higher_mode_factor")))
    gain = higher_modes * case.filled("storey_inelastic", np.full(storeys, case.number("inelastic_factor")))
    damping, weights = _added_damping(case, spectrum), _weights(case, structure, building)
    design = method.design_dampers(
        structure,
        spectrum,
        damping,
        weights,
        exponent=case.number("velocity_exponent"),
        mass_factor=case.number("mass_share"),
        velocity_gain=gain,
        uniform_velocity=case.chosen("velocity_basis", sheets.UNIFORM_VELOCITY),
        eta_floor=case.chosen("eta_floor"),
    )
    case.put(design_damping=damping, device_weight=weights, velocity_gain=gain)
    _put_steps(case, structure, spectrum, design)
    _put_uniform_frame(case, structure, design)
    outcome = _schedule(case, structure, spectrum, design)
    _put_static_analyses(case, structure, building)

    warn_past_table(case, spectrum, structure.period)
    case.warn(
        higher_modes=structure.period > LONG_PERIOD and higher_modes[0] <= 1,
        tall=storeys > STUDIED_STOREYS,
        low_exponent=case.number("velocity_exponent") < STUDIED_EXPONENT,
        yielding=case.number("behaviour_factor") > 1,
        low_mass_factor=case.number("mass_share") < case.number("modal_mass_ratio") * (1 - TOLERANCE),
    )
    description.put_description(case, building, case.optional("target_drift"), elastic=True)
    return review.reviewed(case, outcome)


def _put_rating(case: Case, schedule: ViscousSchedule) -> None:
    factors.put_fluid(case, schedule, schedule.exponent)
    specification.put_fluid(case, schedule, specification.VISCOUS, np.full(len(schedule.sizes), schedule.exponent))
    ordered = np.where(np.isnan(case.column("order_quantity")), np.nan, 1.0)
    for name in ("force", "stroke"):
        case.put(**{f"order_{name}": ordered * schedule.largest_of_mark(case.column(f"rated_{name}"))})


def _drift_ratio(case: Case, drift: Array) -> Array:
    """With accidental torsion."""
    return case.number("torsion_factor") * drift / case.column("storey_height")


def _put_linkages(case: Case) -> None:
    lower, upper = case.optional("toggle_lower_angle"), case.optional("toggle_upper_angle")
    axis, half = case.optional("scissor_axis_angle"), case.optional("scissor_half_angle")
    factors = {}
    if lower and upper:
        if lower + upper >= linkages.RIGHT_ANGLE:
            raise case.error("toggle_upper_angle", FLAT_TOGGLE)
        factors["lower_toggle_factor"], factors["upper_toggle_factor"] = linkages.toggle_factors(lower, upper)
    if axis and half:
        factors["scissor_factor"] = linkages.scissor_factor(axis, half)
    case.put(**factors)
    apart = [abs(each / case.column("device_factor")[0] - 1) for each in factors.values()]
    case.warn(linkage_unused=min(apart, default=0.0) > sheets.LINKAGE_MATCH)


def _put_bare_frame(case: Case, structure: method.Structure, spectrum: Spectrum) -> None:
    system, elastic = structure.system, spectrum.acceleration(structure.period)
    by_code = method.code_mass_factor(len(system.mass), structure.period, spectrum.t_c)
    share = case.optional("mass_factor") or max(by_code, case.number("modal_mass_ratio"))
    drift = method.peak_response(structure, elastic, share, 1.0).drift
    case.put(
        frequency=structure.frequency,
        elastic_acceleration=elastic,
        mass_share=share,
        bare_drift=_drift_ratio(case, drift).max(),
    )


def _added_damping(case: Case, spectrum: Spectrum) -> float:
    typed, reduction = case.optional("added_damping"), case.optional("wanted_reduction")
    if typed is not None:
        if reduction is not None:
            raise case.error("wanted_reduction", TWO_OBJECTIVES)
        return typed
    if reduction is not None:
        yielding = case.number("behaviour_factor"), case.number("coupling_factor")
        case.put(wanted_eta=(1 - reduction) * math.prod(yielding))
        try:
            return method.damping_for_reduction(reduction, *yielding, case.chosen("eta_floor"), spectrum.rule)
        except InputError as error:
            raise case.error("wanted_reduction", OUT_OF_REACH) from error
    if (drift := case.optional("target_drift")) is None:
        return sheets.USUAL_DAMPING
    eta = method.eta_for_drift(spectrum, case.number("first_period"), case.number("bare_drift"), drift)
    case.put(wanted_eta=eta)
    return method.damping_for_eta(eta, spectrum.rule)


def _weights(case: Case, structure: method.Structure, building: Building) -> Array:
    if not case.chosen("damper_distribution", sheets.TYPED):
        return method.distribution_weights(structure, case.text("damper_distribution"), building.stiffness)
    if not case.column("typed_weight").any():
        raise case.error("typed_weight", NO_WEIGHT, 0)
    return case.column("typed_weight")


def _put_steps(case: Case, structure: method.Structure, spectrum: Spectrum, design: method.ViscousDesign) -> None:
    peaks, yielding = design.peaks, (case.number("behaviour_factor"), case.number("coupling_factor"))
    case.put(
        design_eta=design.eta,
        total_reduction=method.total_reduction(design.eta, *yielding),
        damped_acceleration=design.acceleration,
        plot_damped=[spectrum.acceleration(period, design.eta) for period in case.column("plot_period").tolist()],
        unit_coefficient=structure.unit_coefficient,
        total_coefficient=structure.leverage @ design.linear_coefficient,
        modal_damping=method.modal_damping(structure, design.linear_coefficient),
        leverage=structure.leverage,
        linear_coefficient=design.linear_coefficient,
        storey_coefficient=structure.leverage * design.linear_coefficient,
        roof_displacement=peaks.displacement[-1],
        predicted_drift=_drift_ratio(case, peaks.drift).max(),
        floor_displacement=peaks.displacement,
        storey_drift=peaks.drift,
        drift_velocity=peaks.drift_velocity,
        peak_velocity=peaks.velocity,
        peak_stroke=peaks.stroke,
        linear_force=design.linear_force,
        sizing_velocity=design.sizing_velocity,
        nonlinear_coefficient=design.nonlinear_coefficient,
        nonlinear_force=design.nonlinear_force,
        least_stiffness=design.least_stiffness,
    )


def _put_uniform_frame(case: Case, structure: method.Structure, design: method.ViscousDesign) -> None:
    damping, factor = case.number("design_damping"), structure.factor[0]
    frame = uniform_frame(
        len(structure.count),
        structure.total_mass,
        structure.period,
        design.acceleration,
        damping,
        factor,
        case.column("storey_height")[0] / case.number("bay"),
        structure.count[0],
        case.number("velocity_exponent"),
    )
    eta = design.acceleration / case.number("elastic_acceleration") if design.eta != 1 else 1.0
    cost, cost_benefit = force_ratios(damping, eta, factor)
    case.put(
        uniform_linear=frame.linear_coefficient,
        uniform_roof=frame.roof_displacement,
        uniform_drift=frame.drift,
        uniform_drift_velocity=frame.drift_velocity,
        uniform_velocity=frame.velocity,
        uniform_force=frame.linear_force,
        uniform_nonlinear=frame.nonlinear_coefficient,
        uniform_esa1=frame.esa1_roof_force,
        uniform_esa2=frame.esa2_roof_force,
        uniform_column=frame.base_column_force,
        uniform_cost=cost,
        uniform_cost_benefit=cost_benefit,
    )


def _schedule(case: Case, structure: method.Structure, spectrum: Spectrum, design: method.ViscousDesign) -> Outcome:
    """Choose, group and round the devices, and find their state in the motion that they allow."""
    peaks, exponent, step = design.peaks, case.number("velocity_exponent"), case.optional("coefficient_step")
    own = case.filled("chosen_coefficient", design.nonlinear_coefficient)
    grouped = placement.largest_in_group(case, own)
    sizes = placement.round_up(grouped, step)
    typed = case.filled("storey_axial_stiffness", np.full(len(sizes), case.optional("axial_stiffness") or math.inf))
    schedule = ViscousSchedule(
        sizes, *read_basis(case, typed), exponent, structure, spectrum, design, case.chosen("eta_floor")
    )
    placement.put_order(case, "V", schedule)
    case.put(
        own_coefficient=own,
        group_coefficient=grouped,
        device_coefficient=sizes,
        matched_coefficient=schedule.matched,
        drift_ratio=_drift_ratio(case, schedule.motion * peaks.drift),
        device_velocity=schedule.velocity,
        needed_stiffness=schedule.needed_stiffness,
        device_exponent=exponent,
    )
    _put_response(case, schedule)
    _put_rating(case, schedule)

    usual = method.linear_coefficients(structure, sheets.USUAL_DAMPING, np.ones(len(sizes)))
    typical = float(method.nonlinear_coefficient(usual, peaks.velocity, exponent).mean())
    asked, remark = design.nonlinear_coefficient, f", with α = {exponent:g}"
    sizing = Sizing("Nonlinear coefficient", sheets.NONLINEAR, _select, asked, typical, step or 0.0, remark=remark)
    return Outcome(schedule, sizing, case.optional("target_drift") or case.number("predicted_drift"))


def _put_response(case: Case, schedule: ViscousSchedule) -> None:
    (nominal, modal), steps, last, floor = schedule.dampings, schedule.steps, schedule.steps[-1], schedule.eta_floor
    damping = schedule.spectrum.rule.inherent + last.added_damping
    case.put(
        matched_nominal=nominal,
        matched_modal=modal,
        matched_damping=min(nominal, modal),
        loop_motion=[each.motion for each in steps],
        loop_damping=[each.added_damping for each in steps],
        loop_eta=[each.eta for each in steps],
        loop_acceleration=[each.acceleration for each in steps],
        loop_next_motion=[each.next_motion for each in steps],
        motion_ratio=last.next_motion,
        scheduled_damping=last.added_damping,
        scheduled_acceleration=last.acceleration,
        counted_damping=min(damping, CODE_DAMPING_LIMIT if floor else math.inf),
        unfloored_damping=None if floor else damping,
    )
    if damping > CODE_DAMPING_LIMIT * (1 + TOLERANCE):
        case.warn(eta_held=floor, high_damping=not floor)


def _select(coefficients: Array) -> dict[str, list[Scalar]]:
    return {"chosen_coefficient": coefficients.tolist(), "size_group": []}


def _put_static_analyses(case: Case, structure: method.Structure, building: Building) -> None:
    acceleration = case.number("scheduled_acceleration") * case.number("total_reduction") / case.number("design_eta")
    acceleration *= case.number("torsion_factor")
    esa1 = method.esa1_forces(building.system.mass, building.height, acceleration, case.number("mass_share"))
    beam = case.number("torsion_factor") * structure.factor * case.column("device_force")
    case.put(
        design_acceleration=acceleration,
        base_shear=esa1.sum(),
        floor_level=np.cumsum(building.height),
        esa1_force=esa1,
        esa1_shear=sum_from_top(esa1),
        elastic_share=1.0 if description.modelled_elastic(case) else 1 / case.number("behaviour_factor"),
        esa2_shear=structure.count * beam,
        esa2_force=method.esa2_forces(structure.count * beam),
        beam_force=beam,
    )


TEMPLATE = Template(
    name="viscous-dampers",
    title="Viscous dampers in five direct steps",
    summary="A chosen damping ratio reduces the spectrum and gives linear damper coefficients. The first mode then "
    "gives each damper's velocity, stroke and force, and from those its nonlinear coefficient and least axial "
    "stiffness. Two sets of static forces serve to design the members. The method assumes a regular frame that "
    "moves in its first mode, and dampers that add no stiffness.",
    source="M. Palermo, S. Silvestri, L. Landi, G. Gasparini and T. Trombetti, A “direct five-step procedure” for "
    "the preliminary seismic design of buildings with added viscous dampers. Engineering Structures 173 (2018).",
    sheets=(
        *(ABOUT, BUILDING, SITE, SPECTRUM_TABLE, CODE, sheets.DESIGN, sheets.CHOICES, MODES, sheets.DAMPING),
        *(sheets.SIZING, sheets.ORDER, sheets.RESPONSE, sheets.DEVICES, sheets.STATIC, sheets.UNIFORM),
        *(sheets.REVIEW, SUPPORTS, sheets.SPECIFICATION),
    ),
    later_sheets=LATER_SHEETS,
    schedule=(
        *("device_mark", "device_count", "device_coefficient", "rated_velocity", "rated_force", "rated_stroke"),
        *("support_section", "order_quantity", "order_force", "order_stroke"),
    ),
    totals=sheets.TOTALS,
    requirements=REQUIREMENTS,
    warnings={
        "high_damping": "With the inherent part, the design counts on more than 28% damping. EC8 and NTC do not.",
        "eta_held": "The damping is above 28% in all. The excess adds force, but the correction stops there.",
        "higher_modes": "The higher-mode factor M is not above 1 at the ground storey, though the period is over 1 s. "
        "Velocity and force there may be 25% low, or more.",
        "tall": "There are more than 10 storeys, the most that the paper tests. Higher modes will matter.",
        "low_exponent": "The velocity exponent is below 0.15, the least that the paper uses.",
        "yielding": "With q above 1, the ESA1 forces hold for a new frame, but not for an existing one.",
        "linkage_unused": "The design does not use the toggle or scissor factor. Choose the typed layout, and type it.",
        "low_mass_factor": "The typed λ is below the first mode's share of the mass, so drifts and forces are too low.",
        **review.WARNINGS,
        **SITE_WARNINGS,
    },
    example=STEEL_FRAME,
    calculate=calculate,
    complete=from_members,
)
