"""The sheets of the hysteretic-braces template."""

from dampcalc.procedures import hysteretic as method
from dampcalc.procedures.capacity import LOOP_DAMPING, SECANT_LEVEL
from dampcalc.schema.fields import Block, Chart, Constant, Field, Input, Series, Sheet
from dampcalc.templates.shared import braces, loop, placement, protocol, pushover

# fmt: off
DESIGN = Sheet("Design", (
    Block("Method", (
        Input("ductility", "Ductility of a brace with its device, at the target", "μ", "",
              "The paper studies 4 to 10", default=4, least=1, most=100),
        Input("hardening", "Post-yield over elastic stiffness of that pair", "r", "%", default=0, least=0,
              most=0.9),
        Input("frame_kappa", "Quality of the frame's loops", "κ_F", "", "1 stable, 0.66 moderate, 0.33 pinched",
              default=0.66, least=0, most=1),
        Input("brace_kappa", "Quality of the braces' loops", "κ_DB", "", "1 unless tests show less", default=1,
              most=1),
        Input("secant_level", "Shear at which the initial stiffness is read", "", "%",
              "Of the largest shear up to the target", default=SECANT_LEVEL, most=0.9),
        Input("distribution", "Distribution up the height", choices=("A", "B"), default="A",
              source="A follows the mode; B the storeys' strength and stiffness"),
        Constant("loop_constant", "Damping of a rigid-plastic loop", "2/π", "%", "Eq. 6", value=LOOP_DAMPING,
                 digits=1),
        Constant("paper_tolerance", "The paper's tolerance on the loop", "ε", "%", "§2.4",
                 value=method.PAPER_TOLERANCE, digits=0),
    ), note="The target drift is on the Building sheet."),
    placement.LAYOUT,
    braces.DEVICE_INPUTS,
    protocol.TESTING,
))

CAPACITY = Sheet("Capacity", (
    Block("Target", (
        Field("roof_target", "Target roof displacement", "d_p", "mm", "Eq. 5a: least Δ·h/Δφ, over δ_t"),
        *pushover.TARGET_SHEARS,
        Field("governing_curve", "Governing curve", source="§2.1: the lowest", digits=0),
        pushover.CURVE_COUNT,
        *pushover.LOSS,
    )),
    Block("Bilinear fit of the equivalent system", (
        Field("sdof_target", "Target displacement", "d_p*", "mm", "Eq. 2"),
        Field("sdof_shear", "Shear at the target", "V_p*", "kN", "Eq. 3", digits=1),
        Field("target_point", "Last point up to the target", digits=0),
        Field("sdof_area", "Area up to the target", "A", "kN·mm", digits=0),
        Field("secant_shear", "Shear for the initial stiffness", "V_s", "kN", digits=1),
        Field("secant_point", "First point that reaches it", digits=0),
        Field("secant_displacement", "Displacement there", "d_s", "mm"),
        Field("fullness", "Fullness of the curve", "e", "", "(2A − V_p·d_p)/(V_p·d_p), from 0 to 1", digits=4),
        Field("sdof_stiffness", "Initial stiffness", "K", "kN/mm", "V_s/d_s, at least 2A/d_p²"),
        Field("sdof_yield_displacement", "Yield displacement", "d_y*", "mm", "(2A − V_p·d_p)/(K·d_p − V_p)"),
        Field("sdof_yield_shear", "Yield shear", "V_yF*", "kN", "K·d_y*", digits=1),
        Field("frame_damping", "Hysteretic damping of the frame", "ξ_F", "%", "Eq. 6, without the 5%"),
    )),
    pushover.EQUIVALENT_CURVE,
), per_direction=True, charts=(
    Chart("Pushover curve and bilinear fit", "d* (mm)", "V* (kN)", (
        Series("Governing curve", "curve_displacement", "curve_shear"),
        Series("Bilinear fit", (0, "sdof_yield_displacement", "sdof_target"),
               (0, "sdof_yield_shear", "sdof_shear"), "dashed"),
        Series("Target", ("sdof_target",), ("sdof_shear",), "point"),
    )),
))

SIZING = Sheet("Sizing", (
    Block("Equivalent brace", (
        Field("overstrength", "Force at the target over yield force", "", "", "1 + r·(μ − 1)", digits=3),
        Field("brace_damping", "Damping of the brace", "ξ_DB", "%", "Eq. 10 and 11"),
        Field("ample_force", "A force that is surely enough", "", "kN", "m*·P − V_p*", digits=1),
        *loop.LOOP_RESULTS,
        Field("sdof_brace_force", "Brace force at the target", "V", "kN", "Eq. 8 to 14", digits=1),
        Field("sdof_brace_yield_force", "Brace yield force", "V_y*", "kN", "V/(1 + r·(μ − 1))", digits=1),
        Field("sdof_brace_yield_displacement", "Brace yield displacement", "d_y*", "mm", "d_p*/μ"),
    )),
    loop.LOOP,
), per_direction=True, charts=loop.LOOP_CHARTS, plots=loop.LOOP_PLOTS)

RESPONSE = braces.response_sheet("Eq. 13, plus ξ_0", "Eq. 7, or ASCE's 1/B", "Eq. 10 at this ductility")

# fmt: on
