"""The sheets of the cyclic-demand template."""

from dampcalc.procedures import cyclic as method
from dampcalc.schema.fields import YES_NO, Block, Chart, Constant, Field, Input, Series, Sheet
from dampcalc.templates.shared import braces, loop, placement, protocol, pushover
from dampcalc.templates.shared.building import storey_table

# Where the equivalent frame comes from, in order of preference.
CURVE, TYPED, STOREYS, ELASTIC = "curve", "typed", "storeys", "elastic"

# fmt: off
DESIGN = Sheet("Design", (
    Block("The bare frame as an equivalent system", (
        Input("frame_yield_force", "Yield force", "V_yF*", "kN", "Base shear over Γ", optional=True,
              directional=True, portable=False),
        Input("frame_yield_displacement", "Yield displacement", "d_yF*", "mm", "Roof displacement over Γ",
              optional=True, directional=True, portable=False),
        Input("frame_ductility", "Ductility of the frame at the target", "μ_F", "",
              "The paper studies 1 to 1.6. Empty: from the target drift", least=1, most=10, optional=True,
              directional=True, portable=False),
    ), note="Type the yield point, or give pushover curves. With neither, the frame has the first period and yields "
       "with its weakest storey; with no storey strength either, it is taken as elastic up to the target drift. If "
       "the Building sheet has a target drift too, the smaller target governs."),
    Block("Method", (
        Input("ductility", "Ductility of a brace with its device, at the target", "μ", "",
              "The paper studies 4 to 12", default=4, least=1, most=100),
        Input("top_up", "Scale up storey shares that fall short", choices=YES_NO, default="yes",
              source="No keeps Eq. 6 and 7 as printed", portable=False),
        Constant("long_period_constant", "Damping constant at long periods", "C_0", "%", "Eq. 3 and 4",
                 value=method.LONG_PERIOD_CONSTANT, digits=0),
        Constant("short_period", "Period below which it rises", "T_0", "s", "Eq. 3 and 4", value=method.SHORT_PERIOD),
        Constant("short_period_rise", "Its rise for each second below that", "C_1", "%", "Eq. 3 and 4",
                 value=method.SHORT_PERIOD_RISE, digits=0),
        Constant("eta_offset", "Offset in the damping correction", "ξ_a", "%", "Eq. 5: η = √(7%/(2% + ξ))",
                 value=method.ETA_OFFSET, digits=0),
        Constant("step_exponent", "Power of the loop's step", "p", "", "Changes only the number of steps",
                 value=method.STEP_EXPONENT, digits=3),
        Constant("paper_tolerance", "The paper's tolerance on the loop", "ε", "%", "§2.3",
                 value=method.PAPER_TOLERANCE, digits=0),
    )),
    placement.LAYOUT,
    braces.DEVICE_INPUTS,
    protocol.TESTING,
))

CAPACITY = Sheet("Capacity", (
    Block("Plastic mechanism, if there are pushover curves", (
        *(Field(f"peak_shear_{number}", f"Peak base shear of curve {number}", "V_max", "kN", digits=1)
          for number in pushover.CURVES),
        Field("governing_curve", "Governing curve", source="The lowest peak", digits=0),
        pushover.CURVE_COUNT,
        Field("mechanism_point", "First point at its peak", digits=0),
        Field("mechanism_displacement", "Displacement there", "d_m*", "mm", "EC8 §B.3"),
        Field("secant_point", "First point that reaches a fifth of the peak", digits=0),
        Field("mechanism_energy", "Area up to there", "E_m*", "kN·mm", "EC8 §B.3", digits=0),
    )),
    Block("Elastic-perfectly plastic frame", (
        Field("frame_basis", "Taken from", source="Curve, typed, storeys, or elastic up to the target drift"),
        Field("drift_displacement", "Displacement at the target drift", "d_lim*", "mm", "Least Δ·h/(Γ·Δφ)"),
        Field("modal_stiffness", "Stiffness at the first period", "K_1", "kN/mm", "m*·(2π/T_1)²"),
        Field("sdof_yield_shear", "Yield force", "V_yF*", "kN", "V_max/Γ, typed, least V_R/(Γ·s), or K_1·d_lim*",
              digits=1),
        Field("sdof_yield_displacement", "Yield displacement", "d_yF*", "mm",
              "2·(d_m* − E_m*/V_yF*), typed, V_yF*/K_1, or d_lim*"),
        Field("sdof_stiffness", "Stiffness", "K_F*", "kN/mm", "V_yF*/d_yF*"),
        Field("sdof_period", "Period", "T_F*", "s", "2π·√(m*/K_F*)", digits=3),
    )),
    Block("Target", (
        Field("sdof_target", "Target displacement", "d_p*", "mm", "§2.3: μ_F·d_yF*, at most d_lim*, over δ_t"),
        Field("reached_ductility", "Ductility of the frame there", "μ_F", "", "d_p*/d_yF*"),
        Field("sdof_shear", "Force of the frame there", "V_p*", "kN", "K_F*·d_p*, at most V_yF*", digits=1),
        Field("aimed_drift", "Largest storey drift ratio there", "Δ", "%", "Largest δ_t·d_p·Δφ/h", digits=3),
        Field("roof_target", "Target roof displacement", "d_p", "mm", "Γ·d_p*"),
        *pushover.TARGET_SHEARS,
        *pushover.LOSS,
    )),
    pushover.EQUIVALENT_CURVE,
), per_direction=True, charts=(
    Chart("The equivalent frame", "d* (mm)", "V* (kN)", (
        Series("Idealised", "plot_frame_displacement", "plot_frame_shear"),
        Series("Target", ("sdof_target",), ("sdof_shear",), "point"),
        Series("Governing curve", "curve_displacement", "curve_shear", "thin"),
    )),
), plots=(
    Block("Idealised frame", (
        Field("plot_frame_displacement", "Displacement", "d*", "mm"),
        Field("plot_frame_shear", "Shear", "V*", "kN", digits=1),
    ), rows=3, index="Point"),
))

SIZING = Sheet("Sizing", (
    Block("Equivalent damper", (
        Field("frame_loop", "Loop factor of the frame", "λ_F", "", "Eq. 3: (μ_F − 1)/(π·μ_F), at least 0", digits=4),
        Field("damper_loop", "Loop factor of the damper", "λ_D", "", "Eq. 4: (μ − 1)/(π·μ)", digits=4),
        Field("ample_force", "A force that is surely enough", "", "kN", "m*·P − V_p*", digits=1),
        *loop.LOOP_RESULTS,
        Field("damping_constant", "Damping constant", "C", "%", "C_0 + C_1·(T_0 − T_eff), at least C_0", digits=1),
        Field("frame_damping", "Hysteretic damping of the frame", "ξ_F", "%", "Eq. 3: C·λ_F"),
        Field("brace_damping", "Damping of the damper", "ξ_D", "%", "Eq. 4: C·λ_D"),
        Field("sdof_damper_force", "Damper yield force", "V_y*", "kN", "Eq. 1 to 5", digits=1),
        Field("sdof_damper_yield_displacement", "Damper yield displacement", "d_y*", "mm", "d_p*/μ"),
    ), note="The paper leaves the step open. Here the next force is ΣV·(1 + e)^p, less the frame's own force."),
    loop.LOOP,
), per_direction=True, charts=loop.LOOP_CHARTS, plots=loop.LOOP_PLOTS)

SHARES = Sheet("Shares", (
    Block("Shares against the equivalent damper", (
        Field("storey_frame_force", "Equivalent force of the storey strengths", "V_R*", "kN",
              "Σ V_R·Δφ, by virtual work", digits=1),
        Field("yield_lateness", "Mean yield drift over the equivalent damper's", "ρ", "",
              "Σ (V_R²/k)/(Γ·V_R*·d_yF*)", digits=3),
        Field("share_factor", "Factor on force and stiffness", "c", "", "V_yF*/V_R*, at least 1", digits=3),
        Field("stiffness_factor", "Further factor on stiffness", "c_K", "", "ρ, at least 1", digits=3),
    ), note="Eq. 6 and 7 give dampers that add up to the equivalent damper only if the storeys are as strong and as "
       "stiff as the equivalent frame. The factors make good a shortfall, unless the Design sheet turns them off."),
    storey_table(
        "The frame's storeys",
        Field("used_strength", "Strength", "V_R", "kN", "As typed, or Γ·V_yF*·s", digits=1),
        Field("used_stiffness", "Stiffness", "k", "kN/mm", "See Mode, or K_F*·s/Δφ", digits=1),
        Field("strength_ratio", "Strength ratio", "", "", "V_R/V_yF*", digits=3),
        Field("stiffness_ratio", "Stiffness ratio", "", "", "k/K_F*", digits=3),
        Field("paper_shear", "Damper shear, unscaled", "", "kN", "Eq. 6", digits=1),
        Field("paper_stiffness", "Damper stiffness, unscaled", "", "kN/mm", "Eq. 7"),
    ),
), per_direction=True)
# fmt: on

RESPONSE = braces.response_sheet(
    "Eq. 2 and 3, at T",
    "Eq. 5, or ASCE's 1/B",
    "Eq. 4 at this ductility and T",
    Field("ductility_demand", "Ductility of the equivalent frame", "μ_F", "", "δ_t·S_d/d_yF*"),
)
