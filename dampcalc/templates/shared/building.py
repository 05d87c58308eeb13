"""The About, Building and Mode sheets, which are the same in every template."""

from dataclasses import dataclass

import numpy as np

from dampcalc.limits import MAX_STOREYS
from dampcalc.models.building import ModalSystem, first_mode, modal_system
from dampcalc.schedules.schedule import TOLERANCE
from dampcalc.schema.case import Case
from dampcalc.schema.fields import LARGEST, SCIENTIFIC, YES_NO, Block, Constant, Field, Input, Sheet, up_the_height
from dampcalc.templates import EXAMPLES
from dampcalc.units import MM, Array, G


def storey_table(title: str, *fields: Field, note: str = "") -> Block:
    """A table with one row for each storey."""
    length = ("storey_height", "storey_mass")
    return Block(title, fields, note=note, rows=MAX_STOREYS, count="storey_count", length=length)


# fmt: off
ABOUT = Sheet("About", (
    Block("Project", (
        Input("project", "Project", text=True, optional=True, matters=False),
        Input("engineer", "Prepared by", text=True, optional=True, matters=False),
        Input("remarks", "Remarks", text=True, optional=True, matters=False),
        Input("example_name", "Example that the workbook started from", choices=EXAMPLES, optional=True,
              matters=False, span=2),
        Input("inputs_confirmed", "Inputs that equal the example's are meant", choices=YES_NO, default="yes",
              source="Until yes, the Summary and reports list them", matters=False),
    )),
    Block("Constants", (
        Constant("gravity", "Acceleration of gravity", "g", "m/s²", value=G),
        Constant("mm_per_m", "Millimetres in a metre", unit="mm/m", value=1 / MM, digits=0),
        Constant("tolerance", "Relative tolerance of loops and comparisons", value=TOLERANCE,
                 digits=SCIENTIFIC),
    )),
))

BUILDING = Sheet("Building", (
    Block("Whole building", (
        Input("period", "First period of the bare frame", "T_1", "s",
              "Leave empty to take it from the storey stiffness", optional=True, directional=True, most=20),
        Input("target_drift", "Target storey drift ratio", "Δ", "%", "Your limit state", optional=True,
              most=0.1),
        Input("drift_capacity", "Drift ratio at which the bare frame fails", "Δ_u", "%",
              "Optional. It holds at every limit state", optional=True, most=0.1, directional=True),
        Field("storey_count", "Storeys", "N", digits=0),
        Field("total_mass", "Total mass", "m_tot", "t", "Σ m", digits=1),
    )),
    storey_table(
        "Storeys, from the ground up",
        Input("storey_label", "Name (optional)", text=True, sparse=True, matters=False),
        Input("storey_height", "Storey height", "h", "m", most=100),
        Input("storey_mass", "Floor mass", "m", "t"),
        Input("mode", "First mode", "φ", optional=True, directional=True, least=-LARGEST),
        Input("storey_stiffness", "Storey stiffness", "k", "kN/mm", optional=True, directional=True),
        Input("storey_strength", "Storey strength", "V_R", "kN", optional=True, directional=True),
        note="Give the mode, at any scale and sign, or the storey stiffness, or both. Leave both empty in Y "
        "to design X alone. Strength is the storey shear at which the bare frame yields.",
    ),
))

MODES = Sheet("Mode", (
    Block("Equivalent system", (
        Field("equivalent_mass", "Equivalent mass", "m*", "t", "Σ m·φ", digits=1),
        Field("participation", "Participation factor", "Γ", "", "m* / Σ m·φ²", digits=3),
        Field("modal_mass_ratio", "Effective mass of the mode, as a share", "", "", "Γ·m*/m_tot", digits=3),
        Field("first_period", "First period", "T_1", "s", "As typed, or 2π·√(Σ m·φ² / Σ k·Δφ²)", digits=3),
    )),
    storey_table(
        "First mode",
        Field("storey_name", "Name"),
        Field("first_mode", "Shape", "φ", "", "1 at the roof", digits=4),
        Field("mode_drift", "Drift", "Δφ", "", "φ less the floor below", digits=4),
        Field("mode_slope", "Drift ratio", "Δφ/h", "1/m", digits=4),
        Field("modal_mass", "Mass by shape", "m·φ", "t", digits=1),
        Field("shear_share", "Share of base shear", "s", "", "Σ m·φ from here up, over m*", digits=3),
        Field("frame_stiffness", "Stiffness", "k", "kN/mm", "As typed, or ω²·m*·s/Δφ", digits=1),
    ),
), per_direction=True, charts=(up_the_height("First mode", "φ", ("Shape", "first_mode")),),
    plots=(storey_table("Storeys", Field("plot_storey", "Storey", digits=0)),))
# fmt: on


@dataclass(frozen=True, eq=False)
class Building:
    """One direction of the building. What the sheet leaves open is None."""

    system: ModalSystem
    height: Array
    period: float | None
    stiffness: Array | None
    strength: Array | None


def read_building(case: Case) -> Building:
    """The Building sheet, with the Mode sheet filled in."""
    mass, mode, height = case.column("storey_mass"), case.column("mode"), case.column("storey_height")
    stiffness, strength = case.column("storey_stiffness"), case.column("storey_strength")
    if not mode.size and not stiffness.size:
        raise case.error("mode", "is empty. Enter the first mode, or the storey stiffness.", 0)
    if mode.size and not (rises := np.diff(mode, prepend=0.0) * mode[-1] > 0).all():
        row = int(np.argmin(rises)) if mode[-1] else len(mode) - 1
        problem = "A first mode grows from each floor to the next: list the floors from the ground up."
        raise case.error("mode", f"is {mode[row]:g}. {problem}", row)
    system = modal_system(mass, mode if mode.size else first_mode(mass, stiffness)[1])

    period = case.optional("period")
    if period is None and stiffness.size:
        period = system.rayleigh_period(stiffness)
    if period is not None and not stiffness.size:
        stiffness = system.storey_stiffness(period)

    numbers = range(1, len(mass) + 1)
    labels = dict(enumerate(case.entries("storey_label"), 1))
    case.put(
        storey_count=len(mass),
        total_mass=mass.sum(),
        equivalent_mass=system.equivalent_mass,
        participation=system.participation,
        modal_mass_ratio=min(system.participation * system.equivalent_mass / mass.sum(), 1.0),
        first_period=period,
        plot_storey=list(numbers),
        storey_name=[labels.get(number) or str(number) for number in numbers],
        first_mode=system.mode,
        mode_drift=system.mode_drift,
        mode_slope=system.mode_drift / height,
        modal_mass=mass * system.mode,
        shear_share=system.shear_share,
        frame_stiffness=stiffness,
    )
    return Building(system, height, period, stiffness if stiffness.size else None, strength if strength.size else None)
