"""The Supports sheet: the steel tube behind each device, or in place of one."""

import math

import numpy as np

from dampcalc.codes.code import Rules
from dampcalc.models.tubes import NOT_LISTED, Tube, find_tube, tubes
from dampcalc.procedures.buckling import THICKER, Steel, buckling, offered
from dampcalc.schedules.schedule import TOLERANCE, Order, Schedule
from dampcalc.schedules.supports import Bracing
from dampcalc.schema.case import Case
from dampcalc.schema.fields import Block, Field, Input, Sheet
from dampcalc.schema.requirements import Requirement
from dampcalc.templates.shared import code
from dampcalc.templates.shared.building import storey_table
from dampcalc.templates.shared.factors import read_least, second_over_design
from dampcalc.templates.shared.placement import NO_DEVICE, devices_per_bay
from dampcalc.units import Array

DEVICE, PLAIN = "device", "plain"
STOCKY = "not slender"
NONE_WILL_DO = "none will do"
SLENDER = f"has a slender wall, which would buckle before it yields. {THICKER}"
LINKAGE = 1.25  # a typed layout that gears the force up by more than this is no plain diagonal
MOST_SLENDERNESS = 2.0  # EN 1998-1 §6.7.3, for the diagonals of a braced frame

WARNINGS = {
    "slender_tube": f"A brace's slenderness is above {MOST_SLENDERNESS:g}, the limit of EN 1998-1 for diagonals. Its "
    "own weight and any misalignment are not checked: consider a wider tube on the Choices sheet.",
    "no_tube": "No {support_shape} is stiff and strong enough in storey {storey_without_tube}. Use more devices there, "
    "stiffer mounts, or assume a softer brace. The schedule shows any such storey above it.",
    "linkage_bars": "The tubes are sized as one diagonal for each device. Check the bars of the toggle or scissor jack "
    "for their own forces.",
}
PLAIN_WARNINGS = {
    "plain_braces": "A storey with no devices has plain braces, as in the paper. They can leave the storey below "
    "soft, so time-history runs with and without them. Put them in your final model."
}

REQUIREMENTS = (
    Requirement("support_resistance", "Force in a brace's tube", "support_force", "support_resistance"),
    Requirement(
        "support_stiffness",
        "Brace stiffness assumed, against the tube's",
        "support_stiffness",
        "tube_stiffness",
        estimate=True,
    ),
)

# fmt: off
SUPPORTS = Sheet("Supports", (
    Block("The tubes to choose from", (
        Field("support_modulus", "Elastic modulus", "E", "GPa", "Of the code's standard", digits=0),
        Field("support_strength", "Design strength", "f_d", "MPa", "φ·f_y/γ_M1", digits=1),
        Field("euler_slenderness", "Reference slenderness", "λ_1", "", "π·√(E/f_y)", digits=1),
        Field("support_imperfection", "Imperfection factor, for EN 1993", "α", "", "Curve a or c"),
        Field("storey_without_tube", "Lowest storey for which no tube will do", digits=0),
    )),
    storey_table(
        "What the tubes must give",
        Field("support_role", "Brace"),
        Field("support_count", "Tubes", source="Two to a chevron", digits=0),
        Field("support_length", "Length", "L_B", "m", "Between nodes"),
        Field("support_lever", "Force factor", "ρ", "", "1, n_b/(2·cos θ) or f/cos θ", digits=3),
        Field("support_share", "Stiffness factor", "c", "", "Layout and mounts", digits=3),
        Field("connection_force", "Connection force", "F_c", "kN", "γ_Rd·F_d, along the device", digits=1),
        Field("support_force", "Force in a tube", "N_Ed", "kN", "ρ·F_c", digits=1),
        Field("support_least_area", "Area for stiffness", "A_min", "mm²", "K_B·L_B/(c·E)", digits=0),
    ),
    storey_table(
        "The lightest tube that will do, or the one chosen",
        Field("support_row", "Row of the Tubes sheet", digits=0),
        Field("support_section", "Brace section"),
        Field("support_area", "Area", "A", "mm²", digits=0),
        Field("tube_yield", "Yield stress", "f_y", "MPa", digits=0),
        Field("support_slenderness", "Slenderness", "λ", "", "K·L_B/(i·λ_1)", digits=3),
        Field("support_reduction", "Reduction", "χ", "", "Eq. 6.49, or F_cr/F_y", digits=3),
        Field("support_resistance", "Resistance", "N_Rd", "kN", "χ·A·φ·f_y/γ_M1", digits=1),
        Field("tube_stiffness", "Stiffness at the device", "", "kN/mm", "c·E·A/L_B", digits=1),
        Field("support_weight", "Steel", "", "kg", "All tubes", digits=0),
        note="Each tube carries axial force alone, and buckles over the brace's whole length. Its self-weight, the "
        "device's own stability and the connections are not checked. Time-history uses this stiffness.",
    ),
    storey_table(
        "Chosen tubes",
        Input("chosen_support", "Chosen tube", source="Such as CHS 168.3x8", text=True, sparse=True, portable=False,
              span=2),
        Field("chosen_row", "Its row of the Tubes sheet", digits=0),
        Field("chosen_wall", "Its wall"),
        note="Optional. A chosen tube replaces the lightest, and the checks use it.",
    ),
), per_direction=True)

TOTAL_STEEL = Field("total_steel_weight", "Steel in the braces' tubes", "", "kg", "Without connections", digits=0,
                    directional=True)
# fmt: on


def read_basis(
    case: Case, typed_stiffness: Array | float = math.inf, plain: bool = False
) -> tuple[Bracing, Rules, Order]:
    """What a schedule has beside its sizes. With `plain`, a storey that has no devices gets plain braces."""
    factors = code.number(case, "steel_partial_factor"), code.number(case, "steel_resistance_factor")
    cold = case.chosen("support_finish", code.COLD)
    steel = Steel(str(code.ruled(case, "steel_standard")), *factors, case.optional("support_yield"), cold)
    height = case.column("storey_height")
    bracing = Bracing(
        height=height,
        places=case.column("device_places"),
        factor=case.column("device_factor"),
        layout=case.text("layout"),
        bay=case.number("bay"),
        per_bay=devices_per_bay(case),
        torsion=case.number("torsion_factor"),
        steel=steel,
        shape=case.text("support_shape"),
        buckling_factor=case.number("buckling_length_factor"),
        mount_efficiency=case.number("mount_efficiency"),
        chosen_tubes=_chosen(case, steel),
        typed_stiffness=np.broadcast_to(typed_stiffness, height.shape),
        plain_force=_plain_force(case) if plain else None,
        plain_scale=second_over_design(case),
    )
    return bracing, code.read_rules(case), read_least(case)


def _plain_force(case: Case) -> Array:
    """Nothing limits a plain brace's force, so it takes the whole elastic storey shear on the spectrum's plateau."""
    names = "torsion_factor", "participation", "equivalent_mass", "plateau", "bare_eta"
    shear = np.prod([case.number(name) for name in names]) * case.column("shear_share")
    return np.asarray(shear / (case.column("device_places") * case.column("device_factor")))


def _chosen(case: Case, steel: Steel) -> dict[int, Tube]:
    chosen = {}
    for storey, name in enumerate(case.entries("chosen_support")):
        if name is None:
            continue
        if (tube := find_tube(str(name))) is None:
            raise case.error("chosen_support", f"is {name}. {NOT_LISTED}", storey)
        if tube.wall_ratio > steel.wall_limit(tube):
            raise case.error("chosen_support", SLENDER, storey)
        chosen[storey] = tube
    storeys = range(len(case.entries("chosen_support")))
    case.put(
        chosen_row=[_ROWS[chosen[at].name] if at in chosen else None for at in storeys],
        chosen_wall=[STOCKY if at in chosen else None for at in storeys],
    )
    return chosen


def put_supports(case: Case, schedule: Schedule) -> None:
    bracing, supports, steel = schedule.bracing, schedule.supports, schedule.bracing.steel
    fitted, usual = schedule.count > 0, offered(bracing.shape, steel)[0][0]
    lacking = (fitted | schedule.plain) & (supports.stiffness == 0)
    own = bracing.torsion * bracing.column_force(schedule.estimate.force)
    plain = bracing.column_force(schedule.plain_force)
    case.put(
        support_modulus=steel.modulus,
        support_strength=steel.design_strength(usual),
        euler_slenderness=1 / float(steel.slenderness(usual, 1.0)),
        support_imperfection=steel.imperfection(usual),
        storey_without_tube=lacking.argmax() + 1 if lacking.any() else None,
        support_role=np.select([fitted, schedule.plain], [DEVICE, PLAIN], NO_DEVICE).tolist(),
        support_count=(fitted | schedule.plain) * bracing.tube_count,
        support_length=bracing.tube_length,
        support_lever=bracing.tube_lever,
        support_share=bracing.tube_share,
        connection_force=supports.connection_force,
        support_force=bracing.tube_lever * supports.connection_force,
        support_least_area=supports.least_area,
        support_section=[
            tube.name if tube else NONE_WILL_DO if lacks else NO_DEVICE
            for tube, lacks in zip(supports.tubes, lacking, strict=True)
        ],
        tube_stiffness=supports.stiffness,
        column_force=own + plain,
        checked_column_force=schedule.rules.upper_bound * own + plain,
    )
    _put_tubes(case, steel, supports.tubes, bracing.buckling_factor * bracing.tube_length)
    geared = case.chosen("layout", "typed") and (bracing.tube_lever[fitted] > LINKAGE * (1 + TOLERANCE)).any()
    case.warn(slender_tube=case.column("support_slenderness").max() > MOST_SLENDERNESS)
    case.warn(no_tube=lacking.any(), linkage_bars=geared, plain_braces=schedule.plain.any())


def _put_tubes(case: Case, steel: Steel, found: list[Tube | None], length: Array) -> None:
    """A storey with no tube has zeros, so any force fails it."""
    rows = np.zeros((len(found), 7))
    for at, tube in enumerate(found):
        if tube:
            state = buckling(tube, length[at], steel)
            own = _ROWS[tube.name], tube.area, tube.mass, steel.strength(tube)
            rows[at] = *own, state.slenderness, state.reduction, state.resistance
    row, area, mass, strength, slenderness, reduction, resistance = rows.T
    weight = mass * case.column("support_length") * case.column("support_count")
    case.put(
        support_row=row,
        support_area=area,
        tube_yield=strength,
        support_slenderness=slenderness,
        support_reduction=reduction,
        support_resistance=resistance,
        support_weight=weight,
        total_steel_weight=None if case.optional("storey_without_tube") else weight.sum(),
    )


_ROWS = {tube.name: row for row, tube in enumerate(tubes(), 1)}
