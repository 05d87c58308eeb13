"""The sheets of the adas-plates template."""

from dataclasses import replace

from dampcalc.codes import device_tests
from dampcalc.procedures import adas as method
from dampcalc.schema.fields import YES_NO, Block, Chart, Constant, Field, Input, Series, Sheet, up_the_height
from dampcalc.templates.shared import factors, placement, review, specification, supports
from dampcalc.templates.shared.building import storey_table

OWN, MEAN, LARGER = "no", "mean", "larger"
_TAPERED = "taper", ("yes",)


def _with_periods(title: str, axis: str, curve: str, initial: str, final: str) -> Chart:
    bare = Series("Bare frame", ("first_period",), (initial,), "point")
    stiffened = Series("With the plates", ("final_period",), (final,), "point")
    return Chart(title, "Period (s)", axis, (Series("5%", "plot_period", curve), bare, stiffened))


# fmt: off
DESIGN = Sheet("Design", (
    Block("Triangular plate", (
        Input("plate_width", "Width at the fixed end", "B", "mm", default=75, least=10, most=2000, digits=1),
        Input("plate_thickness", "Thickness", "t", "mm", default=15, least=1, most=200, digits=1),
        Input("plate_height", "Height", "H", "mm", default=150, least=10, most=2000, digits=1),
        Input("steel_yield", "Yield stress", "f_y", "MPa", default=275, least=50, most=1000, digits=0),
        Input("steel_modulus", "Elastic modulus", "E", "GPa", default=210, least=50, most=300, digits=0),
        Input("plate_hardening", "Post-yield over elastic stiffness", "γ", "%", "The paper takes 3%",
              default=method.HARDENING, most=0.2),
    ), note="The equations do not hold for X-shaped plates."),
    Block("Target", (
        Input("typed_roof_target", "Target roof displacement", "D_t", "mm",
              "Empty: from the target drift and first mode", optional=True, directional=True, portable=False),
        Input("typed_plate_stroke", "Largest plate displacement", "d_max", "mm",
              "Empty: from the target drift and first mode", optional=True, directional=True, portable=False),
        Input("typed_roof_factor", "Roof over spectral displacement", "", "", "Empty: Γ of the first mode",
              least=1, most=3, optional=True, directional=True, portable=False, digits=3),
    ), note="The target drift and the period are on the Building sheet."),
    Block("Method", (
        Input("energy_coefficient", "Energy demand coefficient", "m_ed", "",
              "1 to 1.2 if regular; more if not", default=1, most=10),
        Input("secondary_cycles", "Energy of all other cycles over the widest", "c", "",
              "10 for artificial records, 4 to 7 for real", default=method.SECONDARY_CYCLES, least=0, most=50),
        Input("taper", "Taper the plate displacement in the upper half", source="§5: for tall buildings",
              choices=YES_NO, default="no", portable=False),
        Input("taper_start", "Share of it just above mid-height", unit="%", default=method.TAPER[0], most=1,
              when=_TAPERED, digits=0),
        Input("taper_end", "Share of it at the highest plates", unit="%", default=method.TAPER[1], most=1,
              when=_TAPERED, digits=0),
        Input("same_total", "Same total in both directions", source="The mean leaves one direction short",
              choices=(OWN, MEAN, LARGER), default=OWN),
        Input("plate_step", "Plates in a device are a multiple of", default=1, least=1, most=100, whole=True),
        Input("brace_stiffness_ratio", "Brace stiffness over device stiffness", "K_B/K_D", "",
              "Assumed; the Supports step finds a tube that has it", default=4, least=0.1, most=1e6),
    ), note="One device is one alignment's pack of plates in a storey, so the devices in each storey, below, "
        "are the alignments. The paper's sit on chevron braces."),
    placement.LAYOUT,
))

CHOICES = Sheet("Choices", (
    storey_table(
        "Drifts, exceptions and chosen sizes, by storey",
        Input("assessed_drift", "Drift of the bare frame", "δ", "mm", optional=True, portable=False, digits=1),
        Input("takes_plates", "Takes a share", choices=YES_NO, sparse=True, portable=False),
        placement.STOREY_DEVICES,
        placement.SIZE_GROUP,
        Input("chosen_plates", "Chosen plates in a device", least=0, whole=True, sparse=True, portable=False),
        factors.LEAST_FORCE,
        factors.LEAST_STROKE,
        placement.STOREY_COLUMN_LIMIT,
        note='All optional. Empty drifts come from the first mode. A storey marked "no" passes its share to the '
        "others. Storeys with one group number get the largest device of the group. A chosen count replaces "
        "the method's, and 0 leaves the storey bare. The checks use the sizes chosen.",
    ),
), per_direction=True)

PLATE = Sheet("Plate", (
    Block("One plate", (
        Constant("newtons_per_kn", "Newtons in a kilonewton", unit="N/kN", value=1000, digits=0),
        Field("plate_yield_force", "Yield force", "P_y", "kN", "Eq. 1: f_y·B·t²/(6H)", digits=3),
        Field("plate_stiffness", "Elastic stiffness", "k_e", "kN/mm", "Eq. 3: E·B·t³/(6H³)", digits=3),
        Field("plate_yield_displacement", "Yield displacement", "d_y", "mm", "Eq. 2: P_y/k_e", digits=3),
        Field("plate_plastic_stiffness", "Post-yield stiffness", "k_p", "kN/mm", "Eq. 4: γ·k_e", digits=4),
        Field("plate_ultimate_force", "Ultimate force", "P_u", "kN", "Eq. 5: f_y·B·t²/(4H)", digits=3),
        Field("plate_ultimate_displacement", "Ultimate displacement", "d_u", "mm", "Eq. 6: d_y + (P_u − P_y)/k_p"),
        Field("plate_ductility", "Ultimate ductility", "μ_u", "", "d_u/d_y"),
    )),
), charts=(
    Chart("Law of one plate", "Displacement (mm)", "Force (kN)", (
        Series("To the ultimate point", (0, "plate_yield_displacement", "plate_ultimate_displacement"),
               (0, "plate_yield_force", "plate_ultimate_force"), "marked"),
    )),
))

ENERGY = Sheet("Energy", (
    Block("Displacement to remove", (
        Field("spectral_velocity", "Constant pseudo-velocity", "S_V", "mm/s", "η_0·P·T_C/2π", digits=1),
        Field("initial_acceleration", "Acceleration at the first period", "S_A(T_1)", "g", digits=3),
        Field("initial_displacement", "Spectral displacement there", "S_d(T_1)", "mm", "S_A·(T_1/2π)²", digits=1),
        Field("roof_factor", "Roof over spectral displacement", source="As typed, or Γ", digits=3),
        Field("roof_displacement", "Roof displacement of the bare frame", "D", "mm", "The factor times S_d",
              digits=1),
        Field("roof_at_drift", "Roof displacement at the target drift", "D_drift", "mm", "Least Δ·h/Δφ, over δ_t",
              digits=1),
        Field("roof_target", "Target roof displacement", "D_t", "mm", "As typed over δ_t, or D_drift", digits=1),
        Field("sized_drift", "Storey drift that a typed target sizes for", "", "%",
              "Largest Δφ/h times D_t, or D if less", digits=3),
        Field("displacement_drop", "Displacement to remove", "ΔS_D", "mm", "Eq. 8: D − D_t, at least 0", digits=1),
    )),
    Block("Energy demand", (
        Field("final_period", "Period assumed with the plates", "T_fin", "s", "Eq. 9: T_1 − 2π·ΔS_D/S_V", digits=3),
        Field("reading_period", "Period at which the spectrum is read", "", "s", "T_fin, but not below T_B",
              digits=3),
        Field("final_acceleration", "Acceleration with the plates", "S_A(T_fin)", "g", digits=3),
        Field("final_displacement", "Spectral displacement there", "S_d(T_fin)", "mm", "S_A·(T_fin/2π)²", digits=1),
        Field("acceleration_rise", "Rise in acceleration", "ΔS_A", "g", "S_A(T_fin) − S_A(T_1), at least 0",
              digits=3),
        Field("energy_demand", "Energy to dissipate", "E_d", "kJ", "Eq. 11: 4·m_tot·m_ed·ΔS_A·ΔS_D", digits=1),
        Field("unmet_drop", "Displacement that the method cannot remove", "", "mm", "ΔS_D, if E_d is 0", digits=1),
        Constant("unmet_limit", "Allowed", unit="mm", value=0, digits=1),
    )),
), per_direction=True, charts=(
    _with_periods("Acceleration spectrum", "Sa (g)", "plot_sa", "initial_acceleration", "final_acceleration"),
    _with_periods("Displacement spectrum", "Sd (mm)", "plot_sd", "initial_displacement", "final_displacement"),
))

COUNT = Sheet("Count", (
    Block("Plates that the energy needs", (
        Field("top_plated", "Highest storey that takes a share", digits=0),
        Field("largest_unit_travel", "Largest device travel for a roof displacement of 1", "", "",
              "f·Δφ, of the storeys that take a share", digits=4),
        Field("plate_stroke", "Largest plate displacement", "d_max", "mm", "As typed, or that times min(D_drift, D_t)"),
        Field("mean_plate_energy", "Mean energy of a plate", "E_p", "kJ", "Σ w·E_t", digits=3),
        Field("plates_required", "Plates required", "n_p", "", "Eq. 14: E_d/E_p", digits=1),
    )),
    storey_table(
        "One plate of each storey",
        *placement.PLACES,
        Field("sharing_drift", "Drift to share by", "δ", "mm", "As typed, or Δφ·D", digits=1),
        Field("plate_share", "Share of the plates", "w", "", "δ/Σδ", digits=4),
        Field("stroke_share", "Taper", "", "%", "§5", digits=0),
        Field("storey_stroke", "Plate moves", "d", "mm", "Taper·d_max"),
        Field("cycle_energy", "Widest cycle", "E_c", "kJ", "Eq. 12: 4·P_y·(d − d_y)", digits=3),
        Field("plate_energy", "All cycles", "E_t", "kJ", "Eq. 13: (1 + c)·E_c", digits=3),
    ),
), per_direction=True)

SHARING = Sheet("Sharing", (
    Block("Plates of one alignment", (
        Field("plates_adopted", "Plates to share", source="n_p, or the mean or larger of X and Y", digits=1),
        Field("alignment_plates", "Plates in one alignment", source="Rounded up to the step", digits=0),
        Field("spare_steps", "Steps left after rounding down", source="For the largest remainders", digits=0),
    )),
    storey_table(
        "Sharing by largest remainder",
        Field("step_quota", "Quota, in steps", source="Share w of the steps", digits=3),
        Field("whole_steps", "Rounded down", digits=0),
        Field("step_remainder", "Remainder", digits=3),
        Field("remainder_rank", "Rank", source="Lower storey first in a tie", digits=0),
        Field("shared_plates", "Plates in an alignment", digits=0),
        Field("plates_asked", "Plates in a device", source="For this storey's devices", digits=0),
        Field("own_plates", "Before grouping", source="Chosen, or as asked", digits=0),
        Field("device_plates", "Plates", "n_pl", "", "Group's largest", digits=0),
    ),
), per_direction=True, charts=(
    up_the_height("Plates in a device", "Plates", ("Asked for", "plates_asked"), ("Scheduled", "device_plates")),
    up_the_height("Drift that the plates are shared by", "mm", ("Bare frame", "sharing_drift")),
))

DEVICES = Sheet("Devices", (
    storey_table(
        "One device of each storey",
        Field("device_yield_force", "Device yield force", "N_y", "kN", "n_pl·P_y", digits=1),
        Field("device_stiffness", "Device stiffness", "K_D", "kN/mm", "n_pl·k_e"),
        Field("support_stiffness", "Brace stiffness", "K_B", "kN/mm", "K_D times the ratio", digits=1),
        Field("device_stroke", "Design stroke", "d_bd", "mm", "d_max, with no taper"),
        Field("device_ductility", "Device ductility", "μ_D", "", "d_bd/d_y"),
        Field("device_force", "Design force", "F", "kN", "Bilinear law at d_bd", digits=1),
        Field("target_travel", "Travel at the target", "u", "mm", "δ_t·f·Δφ·D_t"),
    ),
), per_direction=True)

REVIEW = review.sheet(
    replace(factors.RATED_STROKE, source="The largest of its mark, as is the force"),
    replace(factors.RATED_FORCE, name="needed_force", label="Force for this storey", symbol=""),
    replace(factors.RATED_STROKE, name="needed_stroke", label="Stroke for this storey", symbol=""),
    factors.CHECKED_STROKE,
    factors.CHECKED_DUCTILITY,
)
SPECIFICATION = specification.sheet(device_tests.PLATE, specification.PLATES)

# What the schedule repeats of the Design sheet, so that it can be ordered from.
ORDERED = {"ordered_width": "plate_width", "ordered_thickness": "plate_thickness",
           "ordered_height": "plate_height", "ordered_yield": "steel_yield"}
TOTALS = Block("Totals for ordering", (
    Field("total_plates", "Plates", digits=0, directional=True),
    *placement.TOTALS,
    specification.TOTAL_ORDERED,
    supports.TOTAL_STEEL,
    Field("ordered_width", "Triangular plate: width at the fixed end", "B", "mm", digits=1),
    Field("ordered_thickness", "Thickness", "t", "mm", digits=1),
    Field("ordered_height", "Height", "H", "mm", digits=1),
    Field("ordered_yield", "Yield stress of the steel", "f_y", "MPa", digits=0),
))

SCHEDULE = ("device_mark", "device_count", "device_plates", "device_yield_force", "device_stiffness",
            "device_force", "rated_force", "rated_stroke", "support_section", "order_quantity")
# fmt: on
