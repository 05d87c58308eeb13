"""The adas-plates template: its example, its requirements, and the steps from inputs to results."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from dampcalc.codes.device_tests import PLATE
from dampcalc.models.measures import Measure
from dampcalc.models.spectrum import Spectrum
from dampcalc.procedures import adas as method
from dampcalc.schedules.plates import PlateSchedule
from dampcalc.schedules.schedule import TOLERANCE, Rated
from dampcalc.schema.case import Case, Outcome, Sizing
from dampcalc.schema.fields import Scalar
from dampcalc.schema.requirements import Requirement, unless
from dampcalc.schema.template import Template
from dampcalc.templates.adas import sheets
from dampcalc.templates.shared import (
    code,
    description,
    factors,
    placement,
    requirements,
    review,
    specification,
    supports,
)
from dampcalc.templates.shared.braces import ORDER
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
from dampcalc.units import MM, Array, G

STUDIED_CYCLES = (4, 10)
STUDIED_STOREYS = 6
LONG_PERIOD = 1.5  # s: past it the paper wants m_ed above 1
LEAST_FACTOR = 0.95  # of Γ
_TYPICAL_SHEAR = 0.03  # of the weight, at yield: where tuning starts if the method asks for no plates

NO_PERIOD = "is empty, but this design needs it. Enter it, or the storey stiffness."
NO_TARGET = "is empty. Enter it, or the target roof displacement on the Design sheet."
NO_STOREY = 'is "no" in every storey. Clear it where plates may go.'
OUT_OF_REACH = "asks too much: Eq. 9 gives a period of 0 or less. Raise it until the roof may move more than {} mm."
STAYS_ELASTIC = "leaves the plates elastic: they move {} mm, and yield at {} mm. Use shorter or thicker plates."

# fmt: off
L_AQUILA = {
    "project": "Example: six-storey concrete frame in L'Aquila",
    "remarks": "Terenzi et al. (2023). The modes are back-calculated from the drifts of its Table 3, and the roof "
    "factor from its spectral displacement. The spectrum is fitted to its pseudo-velocity. "
    "The split of its 1,675 t, the bays, the column limit "
    "and the brace stiffness ratio are assumed. The paper installs the mean of X and Y, which leaves X 4% "
    "short; this takes the larger. Its 93 mm is 0.5% of the height, at which storey 2 drifts 0.71%, so the target "
    "drift is left empty: at 0.5% the design fails.",
    "period_x": 1.21, "period_y": 1.18,
    "storey_height": [3.4, 3.04, 3.04, 3.04, 3.04, 3.04],
    "storey_mass": [293, 293, 293, 293, 293, 210],
    "mode_x": [0.1854, 0.4181, 0.6374, 0.8105, 0.9304, 1],
    "mode_y": [0.1778, 0.4074, 0.6291, 0.8051, 0.9287, 1],
    "storey_strength_x": [1996, 1814, 1747, 1696, 1696, 1696],
    "storey_strength_y": [2337, 1912, 1813, 1696, 1696, 1696],
    "frame_model": "elastic",
    "spectrum_code": "parameters", "typed_pga": 0.347, "typed_plateau": 0.82,
    "typed_tb": 0.173, "typed_tc": 0.51997, "typed_td": 2.644,
    "typed_roof_target": 93, "typed_plate_stroke": 17, "typed_roof_factor": 1.243,
    "same_total": sheets.LARGER, "plate_step": 2,
    "assessed_drift_x": [31.7, 39.8, 37.5, 29.6, 20.5, 11.9],
    "assessed_drift_y": [29.2, 37.7, 36.4, 28.9, 20.3, 11.7],
    "takes_plates": [None, None, None, None, None, "no"],
    "layout": "chevron", "bay_x": 4.2, "bay_y": 3.8, "devices_per_storey": 8, "column_limit": 600,
}
# fmt: on


def calculate(case: Case) -> Outcome:
    read_site(case)
    spectrum, plate, building = bare_spectrum(case), _read_plate(case), read_building(case)
    design = _design(case, building, spectrum, plate)
    plates = _share(case, _adopted(case, spectrum, plate, design.count.plates), design.count.shares)
    outcome = _schedule(case, plate, plates)

    period, stroke = case.number("first_period"), case.number("plate_stroke")
    warn_past_table(case, spectrum, period)
    case.warn(
        period_range=design.demand.outside_branch,
        long_period=period > LONG_PERIOD and case.number("energy_coefficient") <= 1,
        tall=len(plates) > STUDIED_STOREYS and not case.chosen("taper"),
        cycle_range=not STUDIED_CYCLES[0] <= case.number("secondary_cycles") <= STUDIED_CYCLES[1],
        plates_anyway=plates[~_takes_plates(case)].any(),
        low_factor=case.number("roof_factor") < LEAST_FACTOR * case.number("participation"),
        long_stroke=stroke > case.number("largest_unit_travel") * case.number("roof_target") * (1 + TOLERANCE),
    )
    elastic = description.modelled_elastic(case) or building.strength is None
    description.put_description(case, building, outcome.target_drift, elastic)
    return review.reviewed(case, outcome)


def _read_plate(case: Case) -> method.Plate:
    names = "plate_width", "plate_thickness", "plate_height", "steel_yield", "steel_modulus", "plate_hardening"
    plate = method.triangular_plate(*map(case.number, names))
    case.put(**{f"plate_{name}": value for name, value in vars(plate).items()})
    case.put(plate_ductility=plate.ultimate_displacement / plate.yield_displacement)
    case.put(**{copy: case.number(name) for copy, name in sheets.ORDERED.items()})
    return plate


def _design(case: Case, building: Building, spectrum: Spectrum, plate: method.Plate) -> method.PlateDesign:
    """The Energy and Count sheets of one direction."""
    system, period = building.system, building.period
    if period is None:
        raise case.error("period", NO_PERIOD)
    roof_target, roof_reached = _read_target(case)
    takes = _takes_plates(case)
    if not takes.any():
        raise case.error("takes_plates", NO_STOREY, 0)

    factor = case.optional("typed_roof_factor") or system.participation
    drift = takes * case.filled("assessed_drift", system.mode_drift * factor * spectrum.displacement(period))
    stroke = _read_strokes(case, takes, roof_reached)
    try:
        design = method.design_plates(
            spectrum,
            case.number("total_mass"),
            period,
            factor,
            roof_target,
            plate,
            drift,
            stroke,
            coefficient=case.number("energy_coefficient"),
            secondary_cycles=case.number("secondary_cycles"),
        )
    except method.TargetOutOfReach as error:
        name = "typed_roof_target" if case.optional("typed_roof_target") else "target_drift"
        side = f"In {case.direction.upper()}: " * (name == "target_drift")
        raise case.error(name, side + OUT_OF_REACH.format(f"{code.torsion(case) * error.least / MM:.1f}")) from error
    except method.PlatesStayElastic as error:
        lengths = (f"{each / MM:.2f}" for each in (error.reach, plate.yield_displacement))
        raise case.error("typed_plate_stroke", STAYS_ELASTIC.format(*lengths)) from error
    case.put(roof_factor=factor, initial_displacement=spectrum.displacement(period), sharing_drift=drift)
    _put_design(case, design.demand, design.count)
    return design


def _takes_plates(case: Case) -> NDArray[np.bool_]:
    entries = dict(enumerate(case.entries("takes_plates")))
    return np.array([entries.get(row) != "no" for row in range(len(case.entries("storey_mass")))])


def _read_target(case: Case) -> tuple[float, float]:
    """At the centre of mass: the target roof displacement, and the lesser of it and the one at the target drift."""
    drift, typed, torsion = case.optional("target_drift"), case.optional("typed_roof_target"), code.torsion(case)
    at_drift = None if drift is None else drift / torsion / case.column("mode_slope").max()
    target = typed / torsion if typed else at_drift
    if target is None:
        raise case.error("target_drift", NO_TARGET)
    case.put(roof_at_drift=at_drift, roof_target=target)
    return target, min(target, at_drift or target)


def _read_strokes(case: Case, takes: NDArray[np.bool_], roof: float) -> Array:
    """How far the plates of each storey are taken to move."""
    travel = (placement.read_placement(case).factor * case.column("mode_drift"))[takes].max()
    stroke, top = case.optional("typed_plate_stroke") or travel * roof, int(np.flatnonzero(takes)[-1]) + 1
    ends = (case.number("taper_start"), case.number("taper_end")) if case.chosen("taper") else (1.0, 1.0)
    taper = method.stroke_taper(len(takes), top, *ends)
    case.put(top_plated=top, largest_unit_travel=travel, plate_stroke=stroke)
    case.put(stroke_share=taper, storey_stroke=taper * stroke)
    return taper * stroke


def _put_design(case: Case, demand: method.Demand, count: method.PlateCount) -> None:
    case.put(
        spectral_velocity=demand.velocity,
        initial_acceleration=demand.initial_acceleration,
        roof_displacement=demand.roof_displacement,
        displacement_drop=demand.displacement_drop,
        final_period=demand.final_period,
        reading_period=demand.reading_period,
        final_acceleration=demand.final_acceleration,
        final_displacement=demand.final_acceleration * (demand.final_period / (2 * np.pi)) ** 2,
        acceleration_rise=demand.acceleration_rise,
        energy_demand=demand.energy,
        unmet_drop=0.0 if demand.energy else demand.displacement_drop,
        plate_share=count.shares,
        cycle_energy=count.cycle_energy,
        plate_energy=count.plate_energy,
        mean_plate_energy=count.mean_energy,
        plates_required=count.plates,
    )


def _adopted(case: Case, spectrum: Spectrum, plate: method.Plate, own: float) -> float:
    """The plates to share: this direction's count, or one common to both."""
    if case.chosen("same_total", sheets.OWN):
        return own
    others = (Case(case.inputs, side) for side in case.inputs.directions if side != case.direction)
    counts = [own, *(_design(other, read_building(other), spectrum, plate).count.plates for other in others)]
    return max(counts) if case.chosen("same_total", sheets.LARGER) else sum(counts) / len(counts)


def _share(case: Case, total: float, shares: Array) -> Array:
    """The plates in one device of each storey, as scheduled."""
    alignments, step = int(case.number("devices_per_storey")), int(case.number("plate_step"))
    sharing = method.share_plates(total, alignments, shares, step)
    asked = placement.round_up(sharing.plates * alignments / case.column("device_places"), step)
    own = case.filled("chosen_plates", asked)
    plates = placement.largest_in_group(case, own)
    case.put(
        plates_adopted=total,
        alignment_plates=sharing.alignment_plates,
        spare_steps=sharing.alignment_plates / step - sharing.whole.sum(),
        step_quota=sharing.quota,
        whole_steps=sharing.whole,
        step_remainder=sharing.remainder,
        remainder_rank=sharing.rank,
        shared_plates=sharing.plates,
        plates_asked=asked,
        own_plates=own,
        device_plates=plates,
    )
    return plates


def _schedule(case: Case, plate: method.Plate, plates: Array) -> Outcome:
    roof, step = case.number("roof_target"), case.number("plate_step")
    of_plates = map(case.number, ("plate_hardening", "plate_stroke", "brace_stiffness_ratio"))
    schedule = PlateSchedule(plates, *supports.read_basis(case, plain=True), plate, *of_plates)
    places, factor = schedule.bracing.places, schedule.bracing.factor
    case.put(
        device_yield_force=plates * plate.yield_force,
        device_stiffness=plates * plate.stiffness,
        device_ductility=schedule.ductility,
        target_travel=code.torsion(case) * (plates > 0) * factor * case.column("mode_drift") * roof,
        total_plates=schedule.count @ plates,
        needed_force=schedule.needed[Rated.FORCE],
        needed_stroke=schedule.needed[Rated.STROKE],
    )
    placement.put_order(case, "A", schedule)
    factors.put_yielding(case, schedule)
    specification.put_sizes(case, schedule, PLATE, specification.PLATES)

    typical = _TYPICAL_SHEAR * G * case.number("total_mass") / (places[0] * factor[0] * plate.yield_force)
    asked, typical = case.column("plates_asked"), max(float(typical), step)
    sizing = Sizing("Plates in a device", "plates", _select, asked, typical, step, priced_by_size=True)
    drift, slope = case.optional("target_drift"), code.torsion(case) * float(case.column("mode_slope").max())
    both = drift and case.optional("typed_roof_target")
    case.put(sized_drift=min(roof, case.number("roof_displacement")) * slope if both else None)
    return Outcome(schedule, sizing, drift or roof * slope)


def _select(plates: Array) -> dict[str, list[Scalar]]:
    return {"chosen_plates": np.round(plates).tolist(), "size_group": []}


_STROKE = requirements.stroke("Stroke against the ultimate", "checked_stroke", "plate_ultimate_displacement")
_DUCTILITY = requirements.ductility("plate_ductility")
_ORDER = requirements.ORDERED_FORCE, requirements.ORDERED_STROKE
_REQUIREMENTS = (
    Requirement("plate_count", "Plates required, against scheduled", "plates_required", "total_plates", estimate=True),
    Requirement(
        "storey_share",
        "Plates asked for in a device, against scheduled",
        "plates_asked",
        "device_plates",
        estimate=True,
    ),
    requirements.drift("sized_drift"),
    _STROKE,
    _DUCTILITY,
    Requirement("travel", "Travel against the ultimate", "target_travel", "plate_ultimate_displacement", estimate=True),
    Requirement("unmet_drop", "Displacement that the method cannot remove", "unmet_drop", "unmet_limit", estimate=True),
    requirements.COLUMN,
    *requirements.OF_THE_CODE,
    *description.REQUIREMENTS,
    replace(
        Requirement.of_history(Measure.ROOF, "Roof displacement against its target", "typed_roof_target"),
        when=(unless("typed_roof_target"),),
    ),
    requirements.STRENGTH,
    requirements.HINGES,
    *_ORDER,
    *requirements.at_second_state(requirements.STRENGTH, requirements.factored(_STROKE), requirements.COLUMN, *_ORDER),
)

TEMPLATE = Template(
    name="adas-plates",
    title="ADAS steel plates by energy",
    summary="Plates that cut the roof displacement to a target also shorten the period, and so raise the "
    "acceleration. The method finds the energy that cancels this rise, divides it by what one plate dissipates, "
    "and shares the plates over the storeys by drift. It assumes an elastic, regular frame with both periods on "
    "the spectrum's constant-velocity branch, and rigid braces. It does not predict the drift: verify that by "
    "time-history.",
    source="G. Terenzi, S. Sorace and E. Fuso (2023), Stiffening effects-controlling sizing procedure of ADAS "
    "dampers in seismic retrofit of frame structures, Frontiers in Built Environment 9:1114349.",
    sheets=(
        *(ABOUT, BUILDING, SITE, SPECTRUM_TABLE, CODE, sheets.DESIGN, sheets.CHOICES, MODES, sheets.PLATE),
        *(sheets.ENERGY, sheets.COUNT, sheets.SHARING, sheets.DEVICES, ORDER),
        *(sheets.REVIEW, SUPPORTS, sheets.SPECIFICATION),
    ),
    later_sheets=LATER_SHEETS,
    schedule=sheets.SCHEDULE,
    totals=sheets.TOTALS,
    requirements=_REQUIREMENTS,
    warnings={
        "period_range": "The period, bare or with the plates, is outside T_C to T_D, the spectrum's branch of "
        "constant velocity, where the method holds. The count may be far too low.",
        "long_period": f"The period is above {LONG_PERIOD} s, where the paper advises an energy demand "
        "coefficient m_ed above 1.",
        "tall": f"The building has more than the paper's {STUDIED_STOREYS} storeys, so it advises tapering the "
        "plate displacement.",
        "cycle_range": "The energy of the other cycles is outside the paper's 4 to 10 times the widest.",
        "plates_anyway": "A storey that is marked to take no plates has some, by tuning or by your choice. The "
        "results hold only if they go in, in place of its plain braces.",
        "low_factor": "The roof factor is more than 5% below Γ. The plate count falls steeply with it.",
        "long_stroke": "The largest plate displacement d_max is more than any plate moves in the first mode at the "
        "target, so the count is too low.",
        **supports.PLAIN_WARNINGS,
        **review.WARNINGS,
        **SITE_WARNINGS,
    },
    example=L_AQUILA,
    calculate=calculate,
    complete=from_members,
    without_drift=("Plates needed over provided (%)", "plates_asked", "device_plates"),
)
