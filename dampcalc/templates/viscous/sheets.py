"""The sheets of the viscous-dampers template."""

from dataclasses import replace

from dampcalc.codes.device_tests import FLUID
from dampcalc.models.devices.viscous import LEAST_EXPONENT
from dampcalc.procedures import viscous as method
from dampcalc.schema.fields import Block, Chart, Constant, Field, Input, Series, Sheet, up_the_height
from dampcalc.templates.shared import factors, placement, review, specification, supports
from dampcalc.templates.shared.building import storey_table
from dampcalc.templates.shared.site import PLOT_POINTS

TYPED = "typed"
OWN_VELOCITY, UNIFORM_VELOCITY = "storey", "uniform"
USUAL_DAMPING = 0.2
LINKAGE_MATCH = 0.01
LINEAR, NONLINEAR = "kN·s/m", "kN·(s/m)^α"


def _own(*fields: Field) -> tuple[Field, ...]:
    """These inputs belong to viscous dampers, and are not carried into another template."""
    return tuple(replace(each, portable=False) if isinstance(each, Input) else each for each in fields)


# fmt: off
DESIGN = Sheet("Design", (
    Block("Step 1: objective", _own(
        Input("added_damping", "Damping that the dampers add", "ξ_v", "%", "Without the inherent damping", least=0,
              most=method.MOST_ADDED_DAMPING, optional=True),
        Input("wanted_reduction", "Wanted reduction of the elastic base shear", "x", "%", "§4: 1 − η_tot",
              most=0.95, optional=True),
        Input("behaviour_factor", "Behaviour factor", "q", "", "1 for an elastic or existing frame", default=1,
              least=1, most=10),
        Input("coupling_factor", "Coupling of damping and yielding", "ψ", "", "§4: 1 for preliminary design",
              default=1, least=0.5, most=2),
    ), note="Give one of the first two. With neither, the damping is what the target drift on the Building sheet "
        "needs, up to the codes' 28% in all. With no target either, it is 20%."),
    Block("Steps 2 to 4: dampers", _own(
        Input("damper_distribution", "Distribution up the height", choices=(*method.DISTRIBUTIONS, TYPED),
              default=method.UNIFORM, source="§5. Type weights on the Choices sheet"),
        Input("mass_factor", "Share of the mass in the first mode", "λ", "",
              "Empty: the larger of EC8's and the mode's own", least=0.3, most=1, optional=True, directional=True),
        Input("higher_mode_factor", "Higher-mode factor on velocity", "M", "",
              "§6: up to 2.5 at the foot of a frame of 5 s", default=1, least=0.5, most=5, directional=True),
        Input("inelastic_factor", "Factor on velocity for yielding", "r", "", "§6: 1 for an elastic frame",
              default=1, least=0.1, most=1, directional=True),
        Input("velocity_exponent", "Velocity exponent", "α", "", "§7: often 0.15 to 0.30; 1 is linear",
              default=0.3, least=LEAST_EXPONENT, most=1),
        Input("velocity_basis", "Velocity for nonlinear sizing", choices=(OWN_VELOCITY, UNIFORM_VELOCITY),
              default=OWN_VELOCITY, source="Eq. 9, or Eq. 26 as in Example 2"),
    )),
    placement.LAYOUT,
    Block("Devices", _own(
        Input("coefficient_step", "Round coefficients up to a multiple of", "", NONLINEAR, "Empty: no rounding",
              optional=True),
        Input("axial_stiffness", "Axial stiffness of device and brace", "k_axial", "kN/mm",
              "Empty: the least that Eq. 15 allows", optional=True, directional=True),
        Input("force_limit", "Force that a device can take", "F_max", "kN", "From the manufacturer", optional=True),
        Input("stroke_limit", "Stroke that a device can take, each way", "s_max", "mm", "From the manufacturer",
              optional=True),
    )),
    Block("Toggle and scissor-jack factors", _own(
        *(Input(name, label, symbol, "°", source, most=89, optional=True, directional=True)
          for name, label, symbol, source in (
              ("toggle_lower_angle", "Toggle: lower bar from the horizontal", "θ_1", "The device is square to it"),
              ("toggle_upper_angle", "Toggle: upper bar from the vertical", "θ_2", "θ_1 + θ_2 below 90°"),
              ("scissor_axis_angle", "Scissor: long diagonal from the horizontal", "ψ_s", "It joins the floors"),
              ("scissor_half_angle", "Scissor: each bar from that diagonal", "θ_3", "The device is across it"))),
        Field("lower_toggle_factor", "Toggle, device fixed to the lower floor", "f", "", "sin θ_2/cos(θ_1 + θ_2)",
              digits=3, directional=True),
        Field("upper_toggle_factor", "Toggle, device fixed to the upper floor", "f", "", "The same, plus sin θ_1",
              digits=3, directional=True),
        Field("scissor_factor", "Scissor jack", "f", "", "cos ψ_s/tan θ_3", digits=3, directional=True),
    ), note="Optional, for rigid bars and small drift. To use a factor, choose the typed layout above and type it."),
    Block("Constants of the method", (
        Constant("usual_damping", "Added damping if nothing sets it", "ξ_v", "%", "As in Example 1",
                 value=USUAL_DAMPING, digits=0),
        Constant("most_added_damping", "Most added damping that η is taken at", "", "%",
                 value=method.MOST_ADDED_DAMPING, digits=0),
        Constant("code_mass_factor", "EC8's share of the mass", "λ", "", "§6: for T_1 below 2·T_C, else 1",
                 value=method.CODE_MASS_FACTOR),
        Constant("code_mass_storeys", "Fewest storeys for that λ", source="§6", value=method.CODE_MASS_STOREYS,
                 digits=0),
        Constant("working_velocity", "Working over peak velocity", source="Eq. 13", value=method.WORKING_VELOCITY),
        Constant("stiffness_margin", "Margin on axial stiffness", source="Eq. 15: k_axial/(c_L·ω)",
                 value=method.STIFFNESS_MARGIN, digits=0),
    )),
))

CHOICES = Sheet("Choices", (
    storey_table(
        "Weights, exceptions and chosen sizes, by storey",
        *_own(Input("typed_weight", "Weight of one device", "w", least=0, when=("damper_distribution", (TYPED,)))),
        placement.STOREY_DEVICES,
        *_own(
            Input("storey_higher_mode", "Higher-mode factor", "M", least=0.5, most=5, sparse=True),
            Input("storey_inelastic", "Factor for yielding", "r", least=0.1, most=1, sparse=True),
            placement.SIZE_GROUP,
            Input("chosen_coefficient", "Chosen coefficient", "c_NL", NONLINEAR, least=0, sparse=True),
            Input("storey_axial_stiffness", "Axial stiffness", "k_axial", "kN/mm", sparse=True),
        ),
        factors.LEAST_FORCE,
        factors.LEAST_STROKE,
        factors.LEAST_VELOCITY,
        placement.STOREY_COLUMN_LIMIT,
        note="Weights are for the typed distribution; the rest is optional. A group of storeys shares its largest "
        "coefficient. A chosen coefficient replaces the method's in the schedule and checks: 0 is no damper.",
    ),
), per_direction=True)

DAMPING = Sheet("Damping", (
    Block("The bare frame", (
        Field("frequency", "Circular frequency", "ω", "rad/s", "2π/T_1", digits=3),
        Field("elastic_acceleration", "Acceleration at 5%", "S_e", "g", "At T_1", digits=3),
        Field("mass_share", "Share of the mass used", "λ", "", "As typed, or EC8's but at least the mode's",
              digits=3),
        Field("bare_drift", "Largest drift ratio with no dampers", "", "%", "Eq. 6 and 7 at 5%, with torsion",
              digits=3),
    )),
    Block("Step 1: reduction factors", (
        Field("wanted_eta", "Correction that the objective needs", "η", "", "(1 − x)·q·ψ, or from the target drift",
              digits=3),
        Field("design_damping", "Added damping", "ξ_v", "%", "As typed, or Eq. 21 inverted"),
        Field("design_eta", "Damping correction", "η_ξ", "", "Eq. 2, or ASCE's 1/B", digits=3),
        Field("total_reduction", "Total reduction factor", "η_tot", "", "Eq. 1: η_ξ/(q·ψ)", digits=3),
        Field("damped_acceleration", "Acceleration with the dampers", "S_e,ξ", "g", "At T_1", digits=3),
    )),
    Block("Step 2: linear dampers", (
        Field("unit_coefficient", "Sum of coefficients for 100% damping", "", LINEAR, "ω·m_tot·N·(N + 1)", digits=0),
        Field("total_coefficient", "Sum over all devices", "Σ c_L·f²", LINEAR, "Eq. 3", digits=0),
        Field("modal_damping", "Damping that they add in the real mode", "ξ_φ", "%", "Σ c_L·f²·Δφ²/(2ω·Σ m·φ²)"),
    )),
    storey_table(
        "Linear dampers that the method asks for",
        *placement.PLACES,
        Field("leverage", "Storey over device", "n·f²", digits=3),
        Field("device_weight", "Weight", "w", "", "Of one device", digits=3),
        Field("linear_coefficient", "One device", "c_L", LINEAR, "Eq. 3", digits=0),
        Field("storey_coefficient", "Whole storey", "n·f²·c_L", LINEAR, digits=0),
    ),
), per_direction=True, charts=(
    Chart("Spectra", "Period (s)", "Sa (g)", (
        Series("5%", "plot_period", "plot_sa"),
        Series("With dampers", "plot_period", "plot_damped"),
        Series("The building", ("first_period",), ("damped_acceleration",), "point"),
    )),
    up_the_height("Linear coefficient of one device", LINEAR, ("Asked for", "linear_coefficient")),
), plots=(
    Block("Damped spectrum", (Field("plot_damped", "Acceleration", "S_e,ξ", "g", digits=3),), rows=PLOT_POINTS,
          index="Point"),
))

SIZING = Sheet("Sizing", (
    Block("Step 3: peak response", (
        Field("roof_displacement", "Roof displacement", "β", "mm", "Eq. 6: λ·m_tot·S_e,ξ/(ω²·m*)", digits=1),
        Field("predicted_drift", "Largest storey drift ratio", "", "%", "β·Δφ/h, with torsion", digits=3),
    )),
    storey_table(
        "Steps 3 and 4: one device of each storey, as the method asks",
        Field("floor_displacement", "Floor moves", "β·φ", "mm", digits=1),
        Field("storey_drift", "Drift", "δ", "mm", "Eq. 7", digits=1),
        Field("velocity_gain", "Velocity factors", "M·r"),
        Field("drift_velocity", "Drift velocity", "ω·M·r·δ", "m/s", "Eq. 8", digits=3),
        Field("peak_velocity", "Device velocity", "v", "m/s", "Eq. 9", digits=3),
        Field("peak_stroke", "Stroke", "s", "mm", "Eq. 10", digits=1),
        Field("linear_force", "Linear force", "F_L", "kN", "Eq. 11", digits=1),
        Field("sizing_velocity", "Velocity for sizing", "v", "m/s", "Eq. 9, or Eq. 26 × λ·M·r", digits=3),
        Field("nonlinear_coefficient", "Nonlinear coefficient", "c_NL", NONLINEAR, "Eq. 13", digits=1),
        Field("nonlinear_force", "Nonlinear force", "F_NL", "kN", "Eq. 12, 14", digits=1),
        Field("least_stiffness", "Least axial stiffness", "k_axial", "kN/mm", "Eq. 15", digits=1),
    ),
), per_direction=True, charts=(
    up_the_height("Floor displacement", "mm", ("Step 3", "floor_displacement")),
    up_the_height("Force in one device", "kN", ("Linear", "linear_force"), ("Nonlinear", "nonlinear_force")),
))

ORDER = Sheet("Order", (
    storey_table(
        "Scheduled sizes and marks",
        Field("own_coefficient", "Before grouping", "c'", NONLINEAR, "Chosen, or Eq. 13", digits=1),
        Field("group_coefficient", "Group's largest", "c''", NONLINEAR, digits=1),
        Field("device_coefficient", "Coefficient", "c_NL", NONLINEAR, "Rounded up", digits=1),
        Field("matched_coefficient", "Acts as linear", "c_L", LINEAR, "Eq. 13 inverted, at Eq. 9", digits=0),
        *placement.MARKS,
    ),
), per_direction=True)

RESPONSE = Sheet("Response", (
    Block("Damping that the scheduled devices add at the motion of step 3", (
        Field("matched_nominal", "By the paper's formula", "", "%", "Eq. 3 inverted"),
        Field("matched_modal", "In the real mode", "ξ_φ", "%", "Σ c_L·f²·Δφ²/(2ω·Σ m·φ²)"),
        Field("matched_damping", "The lower of the two", "ξ_1", "%"),
    )),
    Block("The frame with the scheduled devices", (
        Field("motion_ratio", "Motion over that of step 3", "a", "", "Last step below", digits=4),
        Field("scheduled_damping", "Added damping", "ξ_v", "%", "Last step below"),
        Field("scheduled_acceleration", "Acceleration", "S_e,ξ", "g", "Last step below", digits=3),
        Field("counted_damping", "Damping that the design counts on", "", "%", "ξ_0 + ξ_v, or 28% if η stops there"),
        Field("unfloored_damping", "The same, if η has no floor", "", "%"),
    )),
    Block("Motion and damping, until they agree", (
        Field("loop_motion", "Motion", "a", "", "1, then a' above", digits=4),
        Field("loop_damping", "Added damping", "ξ_v", "%", "ξ_1·a^(α − 1)"),
        Field("loop_eta", "Correction", "η_ξ", "", "Eq. 2, or 1/B", digits=4),
        Field("loop_acceleration", "Spectrum", "S_e,ξ", "g", digits=4),
        Field("loop_next_motion", "Next motion", "a'", "", "Over step 1's S_e,ξ", digits=4),
    ), rows=method.RESPONSE_STEPS, index="Step",
        note="Not in the paper. Chosen, grouped or rounded sizes change the motion, and so the damping of a "
        "nonlinear device. If the devices add just the damping of step 1, one step is enough."),
), per_direction=True)

DEVICES = Sheet("Devices", (
    storey_table(
        "One scheduled device of each storey",
        Field("drift_ratio", "Storey drift ratio", "a·δ/h", "%", "With torsion", digits=3),
        Field("device_velocity", "Design velocity", "v", "m/s", "a times Eq. 9", digits=3),
        Field("device_stroke", "Stroke, each way", "s", "mm", "a times Eq. 10", digits=1),
        Field("device_force", "Design force", "F", "kN", "Eq. 12", digits=1),
        Field("needed_stiffness", "Least axial stiffness", "k_min", "kN/mm", "Eq. 15 at this velocity", digits=1),
        Field("support_stiffness", "Axial stiffness", "k_axial", "kN/mm", "As typed, or the least", digits=1),
    ),
), per_direction=True, charts=(
    up_the_height("Storey drift ratio", "Drift ratio", ("Scheduled", "drift_ratio"), x_format="0.0%"),
    up_the_height("Nonlinear coefficient", NONLINEAR, ("Asked for", "nonlinear_coefficient"),
                  ("Scheduled", "device_coefficient")),
))

STATIC = Sheet("Static", (
    Block("Step 5: equivalent static analyses, with the scheduled devices", (
        Field("design_acceleration", "Design acceleration", "S_d,ξ", "g", "S_e,ξ/(q·ψ), with torsion", digits=3),
        Field("base_shear", "Base shear of ESA1", "F_h", "kN", "Eq. 17", digits=1),
        Field("elastic_share", "Share of time-history's elastic shear to resist", "1/q", "",
              "1 if it takes the frame as elastic", digits=3),
    )),
    storey_table(
        "Floor forces, and axial forces in one braced bay",
        Field("floor_level", "Level of the floor above", "z", "m"),
        Field("esa1_force", "ESA1 force", "F_ESA1", "kN", "Eq. 16", digits=1),
        Field("esa1_shear", "ESA1 shear", "V", "kN", digits=1),
        Field("esa2_shear", "ESA2 shear", "n·f·F", "kN", "With torsion", digits=1),
        Field("esa2_force", "ESA2 force", "F_ESA2", "kN", "Eq. 18", digits=1),
        Field("beam_force", "Added beam force", "P_B", "kN", "Eq. 19, corrected: f·F, with torsion", digits=1),
        *placement.COLUMN_FORCES,
        note="In your frame model, apply ESA1 to the bare frame, and ESA2 with rigid bars in place of the dampers. "
        "Design the members for the envelope. The column force is Eq. 20, corrected.",
    ),
), per_direction=True, charts=(
    up_the_height("Storey shear", "kN", ("ESA1", "esa1_shear"), ("ESA2", "esa2_shear")),
    up_the_height("Added axial force", "kN", ("Beam", "beam_force"), ("Column", "column_force")),
))

UNIFORM = Sheet("Uniform frame", (
    Block("Hand check: a uniform frame with a straight mode and λ = M = r = q = 1", (
        Field("uniform_linear", "Linear coefficient", "c_L", LINEAR, "Eq. 22", digits=0),
        Field("uniform_roof", "Roof displacement", "", "mm", "Eq. 23, corrected; floor i has i/N of it", digits=1),
        Field("uniform_drift", "Storey drift", "δ", "mm", "Eq. 24", digits=1),
        Field("uniform_drift_velocity", "Drift velocity", "ω·δ", "m/s", "Eq. 25", digits=3),
        Field("uniform_velocity", "Device velocity", "v", "m/s", "Eq. 26", digits=3),
        Field("uniform_force", "Force in a linear device", "F_L", "kN", "Eq. 27", digits=1),
        Field("uniform_nonlinear", "Nonlinear coefficient", "c_NL", NONLINEAR, "Eq. 28", digits=1),
        Field("uniform_esa1", "ESA1 force at the roof", "F_ESA1", "kN", "Eq. 29; floor i has i/N of it", digits=1),
        Field("uniform_esa2", "ESA2 force, at the roof alone", "F_ESA2", "kN", "Eq. 30", digits=1),
        Field("uniform_column", "Added column force at the base", "P_C", "kN",
              "Eq. 31, 32; storey i has (N − i + 1)/N of it", digits=1),
        Field("uniform_cost", "A storey's damper force over the bare base shear", source="Eq. 33, corrected", digits=3),
        Field("uniform_cost_benefit", "The same over the base shear saved", source="Eq. 34, corrected", digits=3),
    ), note="The closed forms of §10, for this mass, period and damping, with every storey like the ground storey."),
), per_direction=True)

REVIEW = review.sheet(
    replace(factors.RATED_STROKE, source="γ_s·max(δ_t·s, least), at least the code's"),
    factors.RATED_VELOCITY,
    Field("order_force", "Force of this mark", "F_d", "kN", "The largest", digits=1),
    Field("order_stroke", "Stroke of this mark", "s_d", "mm", "The largest", digits=1),
)
SPECIFICATION = specification.sheet(FLUID, specification.VISCOUS)

TOTALS = Block("Totals for ordering", (
    *placement.TOTALS,
    specification.TOTAL_ORDERED,
    supports.TOTAL_STEEL,
    factors.VISCOUS_FACTOR,
    Field("device_exponent", "Velocity exponent of every device", "α", "", "F = c_NL·v^α", directional=True),
))
# fmt: on
