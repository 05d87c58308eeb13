"""The cyclic-demand template: its example, its requirements, and the steps from inputs to results."""

import math

import numpy as np

from dampcalc.descriptions.given import Pushover, YieldPoint
from dampcalc.models.measures import Measure
from dampcalc.models.spectrum import CODE_DAMPING_LIMIT, ETA_FLOOR, Spectrum
from dampcalc.procedures import cyclic as method
from dampcalc.procedures.capacity import SECANT_LEVEL, Curve
from dampcalc.procedures.hysteretic import target_displacement
from dampcalc.schedules.braces import BraceSchedule
from dampcalc.schedules.schedule import TOLERANCE
from dampcalc.schema.case import Case, Outcome
from dampcalc.schema.requirements import Requirement, unless
from dampcalc.schema.template import Template
from dampcalc.templates.cyclic import sheets
from dampcalc.templates.shared import braces, description, loop, protocol, pushover, requirements, review
from dampcalc.templates.shared.building import ABOUT, BUILDING, MODES, Building, read_building
from dampcalc.templates.shared.code import CODE
from dampcalc.templates.shared.frame_fill import from_members
from dampcalc.templates.shared.site import SITE, SITE_WARNINGS, SPECTRUM_TABLE, read_site, warn_past_table
from dampcalc.templates.shared.supports import SUPPORTS
from dampcalc.templates.shared.verification import LATER_SHEETS
from dampcalc.units import Array

STUDIED_DUCTILITY = (4, 12)
STUDIED_FRAME_DUCTILITY = 1.6
WEAK_STOREYS = 0.95  # of the equivalent frame's yield force
LATE_YIELD = 0.8  # the idealised stiffness over the curve's first
WEAK_CURVE = 0.8  # of the idealised force at the target

YIELD_POINT = ("frame_yield_force", "frame_yield_displacement")
HALF_TYPED = "is empty. Enter both the yield force and the yield displacement, or neither."
NO_FRAME = "is empty. Enter the yield point, a pushover curve, or the first period or storey stiffness."
NO_STRENGTH = "is empty. Enter the yield point, a pushover curve, the storey strength or the target drift."
NO_TARGET = "is empty. Enter it, or the target drift on the Building sheet."
NO_SHEAR = "is 0, as is the whole curve. Enter the base shear of each point."
LOWERED = "the frame's ductility or the target drift"

# fmt: off
RC3 = {
    "project": "Example: three-storey concrete frame in Lamezia Terme",
    "remarks": "Gandelli et al., frame rc3 on soil A: one plane frame, so Y is empty. The plateau and corner periods "
    "are fitted to its tables. The mode is Table 9's, with further digits back-calculated to give Table 2's m*. "
    "Heights, bay, limits and the brace stiffness ratio are assumed. Eq. 6 as printed gives this frame 77% of the "
    "equivalent damper and fails the drift check, so the shares are scaled up.",
    "storey_height": [3, 3, 3],
    "storey_mass": [27.2, 27.2, 14.9],
    "mode_x": [0.3208, 0.752, 1],
    "storey_stiffness_x": [46.5, 28.8, 25.1],
    "storey_strength_x": [255.7, 213.1, 127.9],
    "spectrum_code": "parameters",
    "typed_pga": 0.452, "typed_plateau": 1.097, "typed_tb": 0.145, "typed_tc": 0.435, "typed_td": 3.45,
    "frame_yield_force_x": 267.39, "frame_yield_displacement_x": 19, "frame_ductility_x": 1,
    "layout_x": "chevron", "bay_x": 5, "devices_per_storey_x": 1,
    "column_limit_x": 400, "ductility_limit": 12, "stroke_limit": 20,
}
# fmt: on


def calculate(case: Case) -> Outcome:
    building, spectrum, curves = read_building(case), read_site(case), pushover.read_curves(case)
    frame = _read_frame(case, building, curves)
    target, ductility = _read_target(case, frame, curves), case.number("ductility")
    design = method.design_dampers(
        building.system,
        frame,
        spectrum,
        target,
        ductility,
        strength=building.strength,
        stiffness=building.stiffness,
        eta_floor=case.chosen("eta_floor"),
        top_up=case.chosen("top_up"),
    )
    _put_sizing(case, frame, design, spectrum)
    _put_shares(case, frame, design)
    schedule, sizing = braces.schedule_braces(
        case, design.shares.storeys, (frame.mass, target, frame.force_at(target)), 0.0
    )
    _put_response(case, frame, target, spectrum, schedule)

    warn_past_table(case, spectrum, design.steps[0].trial.period)
    case.warn(ductility_range=not STUDIED_DUCTILITY[0] <= ductility <= STUDIED_DUCTILITY[1])
    protocol.put_specification(case, schedule)
    capacity = _put_description(case, building, frame, curves)
    drifts = case.number("drift_limit"), capacity, _yield_drift(case, building, frame, curves)
    return review.reviewed(case, Outcome(schedule, sizing, *drifts))


def _put_description(
    case: Case, building: Building, frame: method.PlasticFrame, curves: dict[int, Curve]
) -> Pushover | YieldPoint | None:
    gamma, roof = building.system.participation, case.number("roof_target")
    strength = gamma * frame.yield_force
    capacity: Pushover | YieldPoint | None = None
    curve = None
    if curves:
        governing = curves[int(case.number("governing_curve"))]
        least = min(strength, *(each.shear_at(roof) for each in curves.values()))
        curve = description.CurveFrame(governing.secant_stiffness(), least, strength, tuple(curves.values()))
        capacity = Pushover(tuple(curves.values()), roof)
        case.warn(late_yield=frame.stiffness < LATE_YIELD * curve.stiffness)
    elif case.chosen("frame_basis", sheets.TYPED):
        curve = description.CurveFrame(frame.stiffness, strength, strength)
        capacity = YieldPoint(strength, gamma * frame.yield_displacement)
    by_choice = case.chosen("frame_model", "elastic") if curves else description.modelled_elastic(case)
    elastic = by_choice or case.chosen("frame_basis", sheets.ELASTIC)
    limit = case.optional("target_drift") or case.number("aimed_drift")
    description.put_description(case, building, limit, elastic, curve)
    return capacity


def _yield_drift(case: Case, building: Building, frame: method.PlasticFrame, curves: dict[int, Curve]) -> Array:
    """Typed strengths give it, unless they make the first storey yield later than the equivalent frame does."""
    roof = building.system.participation * frame.yield_displacement
    if curves:
        roof = min(roof, method.yield_at_knee(curves[int(case.number("governing_curve"))]))
    by_mode = roof * building.system.mode_drift
    if building.strength is None:
        return by_mode
    own = building.strength / case.column("used_stiffness")
    return own / max((own / by_mode).min(), 1.0)


def _read_frame(case: Case, building: Building, curves: dict[int, Curve]) -> method.PlasticFrame:
    system, drift = building.system, case.optional("target_drift")
    at_drift = target_displacement(system, building.height, drift) / system.participation if drift else None
    stiffness = system.equivalent_mass * (2 * math.pi / building.period) ** 2 if building.period else None
    force, displacement = map(case.optional, YIELD_POINT)
    if (force is None) != (displacement is None):
        raise case.error(YIELD_POINT[displacement is None], HALF_TYPED)
    case.warn(typed_unused=curves and force)
    case.put(drift_displacement=at_drift, modal_stiffness=stiffness, curve_points=0)

    if curves:
        mechanism = _read_mechanism(case, curves)
        basis, point = sheets.CURVE, (mechanism.force, mechanism.yield_displacement)
    elif force and displacement:
        basis, point = sheets.TYPED, (force, displacement)
    elif stiffness is None:
        raise case.error(YIELD_POINT[0], NO_FRAME)
    elif building.strength is not None:
        force = method.first_yield_force(system, building.strength)
        basis, point = sheets.STOREYS, (force, force / stiffness)
    elif at_drift is None:
        raise case.error(YIELD_POINT[0], NO_STRENGTH)
    else:
        basis, point = sheets.ELASTIC, (stiffness * at_drift, at_drift)

    frame = method.PlasticFrame(system.equivalent_mass, *point)
    case.put(
        frame_basis=basis,
        sdof_yield_shear=frame.yield_force,
        sdof_yield_displacement=frame.yield_displacement,
        sdof_stiffness=frame.stiffness,
        sdof_period=frame.period,
    )
    return frame


def _read_mechanism(case: Case, curves: dict[int, Curve]) -> method.Mechanism:
    peaks = {number: float(curve.shear.max()) for number, curve in curves.items()}
    number, gamma = min(peaks, key=peaks.__getitem__), case.number("participation")
    if not peaks[number]:
        raise case.error(pushover.curve_names(number)[1], NO_SHEAR, 1)
    mechanism = method.plastic_mechanism(curves[number].scaled(1 / gamma))
    pushover.put_equivalent_curve(case, curves[number], gamma)
    case.put(
        **{f"peak_shear_{each}": peak for each, peak in peaks.items()},
        governing_curve=number,
        mechanism_point=mechanism.point + 1,
        mechanism_displacement=mechanism.displacement,
        secant_point=np.argmax(curves[number].shear >= SECANT_LEVEL * peaks[number]) + 1,
        mechanism_energy=mechanism.energy,
    )
    return mechanism


def _read_target(case: Case, frame: method.PlasticFrame, curves: dict[int, Curve]) -> float:
    ductility, at_drift = case.optional("frame_ductility"), case.optional("drift_displacement")
    torsion = case.number("torsion_factor")
    if ductility is None and at_drift is None:
        raise case.error("frame_ductility", NO_TARGET)
    target = min((ductility or math.inf) * frame.yield_displacement, at_drift or math.inf) / torsion
    gamma, force = case.number("participation"), frame.force_at(target)
    pushover.put_target_shears(case, curves, gamma * target, LOWERED)
    end = max(target, frame.yield_displacement, case.optional("mechanism_displacement") or 0.0)
    case.put(
        sdof_target=target,
        reached_ductility=target / frame.yield_displacement,
        sdof_shear=force,
        aimed_drift=torsion * gamma * target * case.column("mode_slope").max(),
        roof_target=gamma * target,
        plot_frame_displacement=[0.0, frame.yield_displacement, end],
        plot_frame_shear=[0.0, frame.yield_force, frame.yield_force],
    )
    if curves:
        pushover.put_strength_loss(case, curves)
    case.warn(
        frame_range=target > STUDIED_FRAME_DUCTILITY * frame.yield_displacement * (1 + TOLERANCE),
        weak_curve=any(curve.shear_at(gamma * target) < WEAK_CURVE * gamma * force for curve in curves.values()),
    )
    return target


def _put_sizing(case: Case, frame: method.PlasticFrame, design: method.DamperDesign, spectrum: Spectrum) -> None:
    target, period = design.target, design.steps[-1].trial.period
    reached, ductility, force = case.number("reached_ductility"), case.number("ductility"), frame.force_at(target)
    damper = design.yield_displacement, design.yield_force, design.yield_force
    loop.put_loop(case, spectrum, design.steps, method.PAPER_TOLERANCE)
    loop.put_capacity(case, frame.mass, target, (min(frame.yield_displacement, target), force, force), damper)
    case.put(
        frame_loop=method.loop_factor(reached),
        damper_loop=method.loop_factor(ductility),
        ample_force=method.ample_force(spectrum, frame, target),
        damping_constant=method.damping_constant(period),
        frame_damping=method.equivalent_damping(reached, period),
        brace_damping=method.equivalent_damping(ductility, period),
        sdof_damper_force=design.yield_force,
        sdof_damper_yield_displacement=design.yield_displacement,
    )


def _put_shares(case: Case, frame: method.PlasticFrame, design: method.DamperDesign) -> None:
    shares = design.shares
    shear = shares.storeys.shear / shares.factor
    case.put(
        storey_frame_force=shares.storey_force,
        yield_lateness=shares.lateness,
        share_factor=shares.factor,
        stiffness_factor=shares.stiffness_factor,
        used_strength=shares.strength,
        used_stiffness=shares.stiffness,
        strength_ratio=shares.strength / frame.yield_force,
        stiffness_ratio=shares.stiffness / frame.stiffness,
        paper_shear=shear,
        paper_stiffness=shear / (shares.stiffness_factor * shares.storeys.yield_drift),
    )
    case.warn(weak_storeys=shares.storey_force < WEAK_STOREYS * frame.yield_force)


def _put_response(
    case: Case, frame: method.PlasticFrame, target: float, spectrum: Spectrum, schedule: BraceSchedule
) -> None:
    ductilities, floor = schedule.state.ductility, case.chosen("eta_floor")
    ductility = method.combined_ductility(schedule.shares, ductilities)
    trial = method.braced_demand(spectrum, frame, target, float(schedule.shares.sum()), ductility, floor)
    case.put(storey_damping=[method.equivalent_damping(each, trial.period) for each in ductilities.tolist()])
    floor_damping = CODE_DAMPING_LIMIT if spectrum.rule.by_b else method.FLOOR_DAMPING
    braces.put_response(case, spectrum, trial, case.number("aimed_drift"), floor_damping)
    case.put(ductility_demand=case.number("torsion_factor") * trial.demand / frame.yield_displacement)
    case.warn(low_eta=trial.eta < ETA_FLOOR)


TEMPLATE = Template(
    name="cyclic-demand",
    title="Hysteretic dampers by ductility, with test cycles",
    summary="The bare frame becomes an elastic-perfectly plastic equivalent system, and its chosen ductility sets "
    "the target displacement. A loop finds the damper force at which the damped spectrum demands just that "
    "displacement. The force is shared by storey strength and stiffness, and the braced period gives the number "
    "of test cycles. The method assumes a ductile frame that moves in its first mode.",
    source="E. Gandelli, D. De Domenico and V. Quaglini (2021), Cyclic engagement of hysteretic steel dampers in "
    "braced buildings: a parametric investigation.",
    sheets=(
        *(
            ABOUT,
            BUILDING,
            SITE,
            SPECTRUM_TABLE,
            CODE,
            sheets.DESIGN,
            pushover.OPTIONAL_PUSHOVER,
            braces.CHOICES,
            MODES,
        ),
        *(sheets.CAPACITY, sheets.SIZING, sheets.SHARES, braces.STOREYS, sheets.RESPONSE, braces.ORDER),
        *(braces.REVIEW, SUPPORTS, protocol.SPECIFICATION),
    ),
    later_sheets=LATER_SHEETS,
    schedule=braces.SCHEDULE,
    totals=braces.TOTALS,
    requirements=(
        requirements.drift("drift_demand"),
        Requirement(
            "frame_ductility",
            "Ductility of the frame",
            "ductility_demand",
            "frame_ductility",
            measure=Measure.FRAME_DUCTILITY,
            estimate=True,
            when=(unless("frame_ductility"),),
        ),
        *braces.REQUIREMENTS,
    ),
    warnings={
        **braces.WARNINGS,
        "low_eta": "The correction η is below 0.55, the least that EC8 and NTC allow.",
        "eta_held": f"The damping is above {method.FLOOR_DAMPING:.0%}, or 28% with ASCE's B. The correction stops "
        "there, so the excess is not counted.",
        "ductility_range": "The brace ductility is outside 4 to 12, the range that the paper studies.",
        "frame_range": "The frame's ductility is above 1.6, the most that the paper studies.",
        "typed_unused": "The frame comes from the pushover curves. The yield point on the Design sheet is not used.",
        "weak_curve": "At the target, a pushover curve carries less than 80% of the idealised frame's force.",
        "late_yield": "The curve bends well before the idealised yield point, so the frame may yield more than the "
        "method says. End the curve where the mechanism forms, and verify.",
        "weak_storeys": "The storey strengths give less than 95% of the equivalent frame's yield force (see Shares). "
        "Check both.",
        **protocol.WARNINGS,
        **review.WARNINGS,
        **SITE_WARNINGS,
    },
    example=RC3,
    calculate=calculate,
    complete=from_members,
)
