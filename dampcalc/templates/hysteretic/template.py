"""The hysteretic-braces template: its example, its requirements, and the steps from inputs to results."""

import numpy as np

from dampcalc.descriptions.given import Pushover
from dampcalc.models.spectrum import CODE_DAMPING_LIMIT, Spectrum
from dampcalc.procedures import hysteretic as method
from dampcalc.procedures.capacity import Curve
from dampcalc.procedures.capacity_spectrum import carrying_force
from dampcalc.schedules.braces import BraceSchedule
from dampcalc.schema.case import Case, Outcome
from dampcalc.schema.template import Template
from dampcalc.templates.hysteretic import sheets
from dampcalc.templates.shared import braces, description, loop, protocol, pushover, requirements, review
from dampcalc.templates.shared.building import ABOUT, BUILDING, MODES, Building, read_building
from dampcalc.templates.shared.code import CODE
from dampcalc.templates.shared.frame_fill import from_members
from dampcalc.templates.shared.site import SITE, SITE_WARNINGS, SPECTRUM_TABLE, read_site, warn_past_table
from dampcalc.templates.shared.supports import SUPPORTS
from dampcalc.templates.shared.verification import LATER_SHEETS

STUDIED_DUCTILITY = (4, 10)

# fmt: off
POTENZA = {
    "project": "Example: four-storey concrete frame in Potenza",
    "remarks": "Bruschi et al., case 1. The paper prints no masses or modes: these, and the bays, are "
    "back-calculated from its Table 2. The hazard is from the national grid. The device and column limits "
    "and the brace stiffness ratio are assumed.",
    "target_drift": 0.005,
    "storey_height": [3, 3, 3, 3],
    "storey_mass": [132.6, 130.8, 131.3, 98.2],
    "mode_x": [0.3133, 0.644, 0.8831, 1],
    "mode_y": [0.3099, 0.6408, 0.8821, 1],
    "spectrum_code": "NTC 2018", "ag": 0.202, "f_0": 2.446, "tc_star": 0.363, "ground": "B",
    # The paper's equivalent-system points, times Γ.
    "pushover_displacement_1_x": [0, 15.229, 45.686], "pushover_shear_1_x": [0, 230.97, 492.4],
    "pushover_displacement_1_y": [0, 15.244, 45.731], "pushover_shear_1_y": [0, 236.28, 489.07],
    "bay_x": 4, "bay_y": 4.45,
    "devices_per_storey": 4, "column_limit": 400, "ductility_limit": 12, "stroke_limit": 25,
}
# fmt: on


def calculate(case: Case) -> Outcome:
    building, spectrum = read_building(case), read_site(case)
    system, drift = building.system, case.number("target_drift")
    ductility, hardening = case.number("ductility"), case.number("hardening")
    curves = pushover.read_curves(case)
    at_centre = drift / case.number("torsion_factor")
    roof_target = method.target_displacement(system, building.height, at_centre)
    pushover.put_target_shears(case, curves, roof_target, "the target drift")
    design = method.design_braces(
        system,
        building.height,
        list(curves.values()),
        spectrum,
        at_centre,
        ductility,
        hardening=hardening,
        frame_kappa=case.number("frame_kappa"),
        brace_kappa=case.number("brace_kappa"),
        eta_floor=case.chosen("eta_floor"),
        secant_level=case.number("secant_level"),
        frame_storeys=_frame_storeys(case, building),
    )
    _put_capacity(case, design, curves)
    _put_sizing(case, design, spectrum)
    frame = design.frame.mass, design.frame.target, design.frame.shear
    schedule, sizing = braces.schedule_braces(case, design.storeys, frame, hardening)
    _put_response(case, design, spectrum, schedule)

    warn_past_table(case, spectrum, design.steps[0].trial.period)
    case.warn(
        ductility_range=not STUDIED_DUCTILITY[0] <= ductility <= STUDIED_DUCTILITY[1],
        softening=design.fit.target_shear < design.fit.yield_shear * (1 - method.PAPER_TOLERANCE),
    )
    protocol.put_specification(case, schedule)
    _put_description(case, building, design, tuple(curves.values()))
    capacity = Pushover(tuple(curves.values()), design.roof_target, case.number("secant_level"))
    return review.reviewed(case, Outcome(schedule, sizing, drift, capacity))


def _frame_storeys(case: Case, building: Building) -> tuple[np.ndarray, np.ndarray] | None:
    if case.chosen("distribution", "A"):
        return None
    if building.strength is None:
        raise case.error("storey_strength", "is empty, but Method B needs it. Enter it, or choose A.", 0)
    if building.stiffness is None:
        raise case.error("storey_stiffness", "is empty, but Method B needs it. Enter it or the period.", 0)
    return building.strength, building.stiffness


def _put_capacity(case: Case, design: method.BraceDesign, curves: dict[int, Curve]) -> None:
    fit, number = design.fit, list(curves)[design.governing_curve]
    pushover.put_equivalent_curve(case, curves[number], case.number("participation"))
    case.put(
        roof_target=design.roof_target,
        governing_curve=number,
        sdof_target=fit.target,
        sdof_shear=fit.target_shear,
        target_point=min((curves[number].displacement <= design.roof_target).sum(), len(curves[number].shear) - 1),
        sdof_area=fit.area,
        secant_shear=fit.secant_shear,
        secant_point=np.argmax(case.column("curve_shear") >= fit.secant_shear) + 1,
        secant_displacement=fit.secant_displacement,
        fullness=fit.fullness,
        sdof_stiffness=fit.stiffness,
        sdof_yield_displacement=fit.yield_displacement,
        sdof_yield_shear=fit.yield_shear,
        frame_damping=design.frame.damping,
    )
    pushover.put_strength_loss(case, curves)


def _put_sizing(case: Case, design: method.BraceDesign, spectrum: Spectrum) -> None:
    fit, frame, ductility = design.fit, design.frame, case.number("ductility")
    brace = frame.target / ductility, design.yield_force, design.steps[-1].trial.force
    loop.put_loop(case, spectrum, design.steps, method.PAPER_TOLERANCE)
    loop.put_capacity(case, frame.mass, frame.target, (fit.yield_displacement, fit.yield_shear, frame.shear), brace)
    case.put(
        overstrength=method.overstrength(ductility, case.number("hardening")),
        brace_damping=design.brace_damping,
        ample_force=carrying_force(frame.mass, spectrum.plateau, spectrum.rule.bare_eta, frame.shear),
        sdof_brace_force=brace[2],
        sdof_brace_yield_force=design.yield_force,
        sdof_brace_yield_displacement=brace[0],
    )


def _put_response(case: Case, design: method.BraceDesign, spectrum: Spectrum, schedule: BraceSchedule) -> None:
    loops = case.number("hardening"), case.number("brace_kappa")
    damping = np.array([method.equivalent_damping(max(each, 1.0), *loops) for each in schedule.state.ductility])
    force, floor = float(schedule.shares.sum()), case.chosen("eta_floor")
    mean_damping = float(damping @ schedule.shares) / force if force else 0.0
    trial = method.braced_demand(spectrum, design.frame, force, mean_damping, floor)
    case.put(storey_damping=damping)
    braces.put_response(case, spectrum, trial, case.number("target_drift"), CODE_DAMPING_LIMIT)


def _put_description(case: Case, building: Building, design: method.BraceDesign, curves: tuple[Curve, ...]) -> None:
    fit, gamma = design.fit, building.system.participation
    peak = gamma * case.column("curve_shear").max() if fit.fullness else None
    curve = description.CurveFrame(fit.stiffness, gamma * min(fit.yield_shear, fit.target_shear), peak, curves)
    elastic = case.chosen("frame_model", "elastic") and (peak is not None or building.strength is not None)
    description.put_description(case, building, case.number("target_drift"), elastic, curve)


TEMPLATE = Template(
    name="hysteretic-braces",
    title="Hysteretic braces by capacity spectrum",
    summary="The bare frame's pushover curve becomes a bilinear equivalent system, ending at the displacement "
    "where the first storey reaches the target drift. A loop finds the brace force at which the damped "
    "spectrum demands just that displacement, and the force is then shared over the storeys. The method "
    "assumes a ductile frame that moves in its first mode.",
    source="E. Bruschi, V. Quaglini and P. M. Calvi, A simplified design procedure for seismic upgrade of "
    "frame structures equipped with hysteretic dampers.",
    sheets=(
        *(ABOUT, BUILDING, SITE, SPECTRUM_TABLE, CODE, sheets.DESIGN, pushover.PUSHOVER, braces.CHOICES),
        *(
            MODES,
            sheets.CAPACITY,
            sheets.SIZING,
            braces.STOREYS,
            sheets.RESPONSE,
            braces.ORDER,
            braces.REVIEW,
            SUPPORTS,
            protocol.SPECIFICATION,
        ),
    ),
    later_sheets=LATER_SHEETS,
    schedule=braces.SCHEDULE,
    totals=braces.TOTALS,
    requirements=(requirements.drift("drift_demand"), *braces.REQUIREMENTS),
    warnings={
        **braces.WARNINGS,
        "eta_held": "The damping is above 28%. The correction stops there, so the excess is not counted.",
        "ductility_range": "The brace ductility is outside 4 to 10, the range that the paper studies.",
        "softening": "The frame has lost more than 5% of its strength at the target. The method assumes none.",
        **protocol.WARNINGS,
        **review.WARNINGS,
        **SITE_WARNINGS,
    },
    example=POTENZA,
    calculate=calculate,
    complete=from_members,
)
