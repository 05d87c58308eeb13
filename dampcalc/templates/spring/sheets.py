"""The sheets of the spring-dampers template."""

from dataclasses import replace

from dampcalc.codes.device_tests import FLUID
from dampcalc.limits import MAX_CATALOGUE_DEVICES, MAX_STOREYS
from dampcalc.models.devices.spring_damper import KNEE_SHARPNESS
from dampcalc.models.devices.viscous import LEAST_EXPONENT
from dampcalc.procedures import spring as method
from dampcalc.schema.fields import Block, Chart, Constant, Field, Input, Series, Sheet, up_the_height
from dampcalc.templates.shared import factors, placement, review, specification, supports
from dampcalc.templates.shared.building import storey_table

LOOP_STEPS = 120  # a multiple of 4, so that points half a step apart from 0 miss the turns

_PER_METRE = "kN·(s/m)^γ"
PAPER_DEVICES = "Paper 9 kJ", "Paper 14 kJ"
_PAPER_COEFFICIENTS = tuple(round(method.coefficient_in_metres(each, 0.15), 4) for each in (9.9, 14.16))
_COLUMN_FORCE, _COLUMN_CAPACITY = placement.COLUMN_FORCES

# fmt: off
DESIGN = Sheet("Design", (
    replace(placement.LAYOUT, fields=(
        *(replace(each, source="") if each.name == "bay" else each for each in placement.LAYOUT.fields),
        Input("devices_per_bay", "Devices in one braced bay", "n_b", "",
              "For the column force. The paper mounts pairs", default=1, least=1, most=20, whole=True,
              directional=True, portable=False),
    )),
    Block("Devices", (
        Input("first_stiffness_ratio", "Stiffness below the preload over that above", "k_1/k_2", "",
              "Assumed: the paper gives no k_1. Used where the catalogue has none", default=20, least=1,
              most=1000, portable=False),
        Input("mount_stiffness", "Stiffness of the bracing behind one device", "K_B", "kN/mm",
              "Along the device. Empty: nearly rigid, as below", optional=True, directional=True,
              portable=False),
        Constant("rigid_ratio", "Stroke over the stretch of nearly rigid bracing", source="Our own limit", value=10,
                 digits=0),
        Input("loop_storey", "Storey whose loop is drawn", source="Empty: the one with the largest force",
              optional=True, least=1, most=MAX_STOREYS, whole=True, directional=True, portable=False),
        Constant("knee_sharpness", "Sharpness of the spring's knee", "R", "", "Eq. 23",
                 value=KNEE_SHARPNESS, digits=0),
    )),
    Block("The paper's range", (
        Constant("longest_period", "Longest first period", "T_1", "s", "§2", value=method.LONGEST_PERIOD),
        Constant("greatest_height", "Greatest height", "H", "m", "§2", value=method.GREATEST_HEIGHT, digits=0),
        Constant("usual_added_stiffness", "Most stiffness that the springs normally add", "", "%", "§2",
                 value=method.ADDED_STIFFNESS, digits=0),
        Constant("largest_exponent", "Largest velocity exponent", "γ", "", "§5.1", value=method.LARGEST_EXPONENT),
    ), note="Outside it the design is still made, with a warning."),
))

CATALOGUE = Sheet("Catalogue", (
    Block("Spring-dampers to choose from", (
        Input("catalogue_name", "Name", text=True, span=2, default=PAPER_DEVICES),
        Input("catalogue_energy", "Nominal energy", "E_n", "kJ", default=(9, 14), digits=1),
        Input("catalogue_stroke", "Stroke, each way", "s_max", "mm", default=(30, 40), most=3000, digits=1),
        Input("catalogue_coefficient", "Damping coefficient", "c", _PER_METRE, default=_PAPER_COEFFICIENTS),
        Field("coefficient_per_mm", "Coefficient for mm/s", "c", "kN·(s/mm)^γ", "c/1000^γ"),
        Input("catalogue_exponent", "Velocity exponent", "γ", default=(0.15, 0.15), least=LEAST_EXPONENT, most=1),
        Input("catalogue_preload", "Preload", "F_0", "kN", default=(17, 28), digits=1),
        Input("catalogue_second_stiffness", "Second stiffness", "k_2", "kN/mm", default=(1.74, 2.1)),
        Input("catalogue_first_stiffness", "First stiffness", "k_1", "kN/mm", "Optional", sparse=True),
        Input("catalogue_price", "Price", source="Optional", least=0, sparse=True),
    ), rows=MAX_CATALOGUE_DEVICES, index="Device", length=("catalogue_name", "catalogue_energy", "catalogue_stroke"),
        note="The workbook starts with the two devices of the paper. Add your maker's, in any order. Type c for "
        "a velocity in m/s: if the maker's is for mm/s, multiply it by 1000^γ, and see that the next column "
        "gives the maker's value back."),
))

ASSESSMENT = Sheet("Assessment", (
    storey_table(
        "The bare frame and chosen devices, by storey",
        Input("member_demand", "Critical member: demand", "s_A", "kN or kN·m", "Shear or moment", least=0,
              sparse=True, portable=False, digits=1),
        Input("member_limit", "Critical member: limit", "s_B", "kN or kN·m", "Elastic, in the same unit", sparse=True,
              portable=False, digits=1),
        Input("elastic_limit_shear", "Elastic-limit storey shear", "F_e", "kN", "Empty: k·ID_e", sparse=True,
              portable=False, digits=1),
        Input("elastic_limit_drift", "Elastic-limit drift", "ID_e", "mm", "Empty: target drift times h",
              sparse=True, portable=False, digits=1),
        Input("assessed_drift", "Largest drift", "ID_max", "mm", "Empty: from mode and spectrum", sparse=True,
              portable=False, digits=1),
        placement.STOREY_DEVICES,
        Input("chosen_device", "Chosen device", source=f'A catalogue name, or "{placement.NO_DEVICE}"', text=True,
              sparse=True, portable=False, span=2),
        factors.LEAST_FORCE,
        factors.LEAST_VELOCITY,
        placement.STOREY_COLUMN_LIMIT,
        note="All optional. Take the first five columns from your elastic analysis of the bare frame. Typed "
        "demands do not follow the Site sheet. With no member given, the strength criterion takes the storey "
        "shear k·ID_max against F_e. A chosen device replaces the method's, and the checks use it.",
    ),
), per_direction=True)

DEMAND = Sheet("Demand", (
    Block("The bare frame in its first mode", (
        Field("bare_acceleration", "Acceleration", "S_a", "g", "At T_1 and ξ_0", digits=3),
        Field("bare_displacement", "Displacement", "S_d", "mm", "S_a·(T_1/2π)²"),
    )),
    Block("All storeys", (
        Field("energy_demand", "Energy to dissipate", "Σ E_D", "kJ", "Sum over the storeys"),
        Field("largest_damping", "Largest damping asked of the devices", "ξ_eq", "%",
              "By the governing criterion, without ξ_0", digits=1),
        Field("aimed_drift", "Drift ratio aimed at", "", "%", "Least ID_e/h", digits=3),
        Constant("assessed_spread", "Most that the first mode may exceed a typed drift by", source="Our own limit",
                 value=1.25),
        Field("elastic_model", "Time-history takes the frame as elastic", source="With no strength, or by choice"),
    )),
    storey_table(
        "Strength and drift criteria",
        Field("limit_drift", "Elastic-limit drift", "ID_e", "mm", "Typed, or Δ·h", digits=1),
        Field("limit_shear", "Elastic-limit shear", "F_e", "kN", "Typed, or k·ID_e", digits=1),
        Field("bare_drift", "Largest drift", "ID_max", "mm", "Typed, or Γ·Δφ·S_d, times δ_t", digits=1),
        Field("strength_factor", "Strength: factor", "α_F", "", "Eq. 3, or Eq. 4 with k·ID_max", digits=3),
        Field("strength_damping", "Strength: damping", "ξ_eq", "%", "Eq. 14", digits=1),
        Field("strength_energy", "Strength: energy", "E_D", "kJ", "Eq. 17"),
        Field("drift_factor", "Drift: factor", "α_d", "", "Eq. 19", digits=3),
        Field("drift_damping", "Drift: damping", "ξ_eq", "%", "Eq. 20", digits=1),
        Field("drift_energy", "Drift: energy", "E_D", "kJ", "Eq. 21"),
        Field("storey_energy", "Energy to dissipate", "E_D", "kJ", "The larger"),
        Field("governing_criterion", "Governs"),
    ),
), per_direction=True, charts=(
    up_the_height("Energy to dissipate", "kJ", ("Strength", "strength_energy"), ("Drift", "drift_energy")),
    up_the_height("Drift of the bare frame", "mm", ("Largest", "bare_drift"), ("Elastic limit", "limit_drift")),
))

SELECTION = Sheet("Selection", (
    storey_table(
        "Choice from the catalogue",
        *placement.PLACES,
        Field("energy_needed", "Energy for one device", "E_D,d", "kJ", "E_D/n"),
        Field("stroke_needed", "Stroke needed", "s", "mm", "f·max(ID_e, ID_max − ID_e)", digits=1),
        Field("stroke_sought", "Stroke sought", "", "mm", "s, or the longest listed", digits=1),
        Field("largest_energy", "Largest with that stroke", "E_n", "kJ", digits=1),
        Field("method_energy", "Smallest that will do", "E_n", "kJ", "Or else that largest", digits=1),
        Field("method_row", "Its catalogue row", digits=0),
        Field("method_fit", "Is it enough?"),
        Field("device_row", "Catalogue row scheduled", source="Chosen, or that; 0 is none", digits=0),
        Field("count_needed", "Count that would do", "", "", "E_D/E_n, rounded up", digits=0),
        note="More devices make up for too little energy, but not for too short a stroke. In a storey that "
        "needs no damper, the stroke is f·ID_max.",
    ),
), per_direction=True)

RESPONSE = Sheet("Response", (
    Block("The loop that is drawn", (
        Field("drawn_storey", "Storey", source="As on the Design sheet", digits=0),
    )),
    storey_table(
        "One device of each storey, in a harmonic cycle at the first period",
        Field("device_coefficient", "Damping coefficient", "c", _PER_METRE),
        Field("device_exponent", "Velocity exponent", "γ"),
        Field("device_preload", "Preload", "F_0", "kN", digits=1),
        Field("device_second_stiffness", "Second stiffness", "k_2", "kN/mm"),
        Field("device_first_stiffness", "First stiffness", "k_1", "kN/mm", "Listed, or assumed"),
        Field("device_stroke", "Design stroke", "s", "mm", digits=1),
        Field("device_velocity", "Peak velocity", "v", "m/s", "2π·s/T_1", digits=3),
        Field("device_damping_force", "Damping force", "F_D", "kN", "Eq. 22 at v", digits=1),
        Field("device_spring_force", "Spring force", "F_ne", "kN", "Eq. 23 at s", digits=1),
        Field("device_force", "Design force", "F", "kN", "F_D + F_ne", digits=1),
        Field("cycle_energy", "Energy of one cycle", "", "kJ", "Area of the loop"),
        note="The two forces peak at different times, so their sum is an upper bound. The method compares E_D "
        "with the maker's nominal energy, which may take several such cycles to dissipate.",
    ),
), per_direction=True, charts=(
    Chart("Loop of one device", "Displacement (mm)", "Force (kN)", (
        Series("Device", "plot_displacement", "plot_force"),
        Series("Its spring alone", "plot_displacement", "plot_spring", "thin"),
    ), from_zero=False),
    up_the_height("Energy of one device", "kJ", ("Needed", "energy_needed"), ("Scheduled", "device_energy")),
), plots=(
    Block("Loop", (
        Field("plot_phase", "Phase", "", "rad", digits=3),
        Field("plot_displacement", "Displacement", "x", "mm"),
        Field("plot_spring", "Spring force", "F_ne", "kN"),
        Field("plot_force", "Force", "F", "kN"),
    ), rows=LOOP_STEPS + 1, index="Point"),
))

ORDER = Sheet("Order", (
    storey_table(
        "Devices, marks and column forces",
        Field("device_name", "Device"),
        Field("device_energy", "Nominal energy", "E_n", "kJ", digits=1),
        Field("stroke_capacity", "Stroke capacity", "s_max", "mm", "Each way", digits=1),
        Field("device_price", "Price of one"),
        Field("added_stiffness", "Stiffness added", "", "%", "n·f²·k_2/k, with K_B in series", digits=0),
        *placement.MARKS,
        replace(_COLUMN_FORCE, source="δ_t·Σ n_b·f·F·h/L from here up"),
        _COLUMN_CAPACITY,
    ),
), per_direction=True)

REVIEW = review.sheet(
    factors.RATED_VELOCITY,
    replace(factors.CHECKED_STROKE, source="R·s, at least the code's"),
    Field("support_stiffness", "Brace stiffness", "K_B", "kN/mm", "As typed, or 10·F/s", digits=1),
    frame=(
        Field("assessed_gap", "First mode's drift over the typed", source="Γ·Δφ·S_d/ID_max"),
        Field("limit_gap", "Elastic limits against stiffness", source="F_e/ID_e and k: larger over smaller"),
        Field("member_shear", "Shear at the elastic limit", "", "kN", "F_e, or at the member's limit", digits=1),
        Field("sized_drift", "Drift ratio sized for", "", "%", "ID_e/h, or ID_max/h if less", digits=3),
    ),
)
SPECIFICATION = specification.sheet(FLUID, specification.SPRING)

TOTALS = Block("Totals for ordering", (
    *placement.TOTALS,
    specification.TOTAL_ORDERED,
    supports.TOTAL_STEEL,
    factors.VISCOUS_FACTOR,
    Field("total_price", "Price of the devices to install", source="If the catalogue prices them all",
          directional=True),
))
# fmt: on

SCHEDULE = (
    "device_mark",
    "device_name",
    "device_count",
    "count_needed",
    "device_energy",
    "device_stroke",
    "stroke_capacity",
    "rated_force",
    "support_section",
    "order_quantity",
)
