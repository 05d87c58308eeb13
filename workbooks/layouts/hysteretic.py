"""The formulas of the hysteretic-braces template."""

from dampcalc.codes import device_tests
from dampcalc.templates.hysteretic.template import STUDIED_DUCTILITY
from workbooks.layout import Layout, Problem, Stage
from workbooks.layouts import loop, protocol, pushover, review, site, supports
from workbooks.layouts.braces import BRACE_WARNINGS, FLOOR, brace_formulas, response_formulas
from workbooks.layouts.building import BUILDING_STAGES

_METHOD_B = 'distribution="B"'


def _loop_damping(ductility: str) -> str:
    return f"loop_constant*brace_kappa*({ductility}-1)*(1-hardening)/({ductility}*(1+hardening*({ductility}-1)))"


TARGET = Stage(
    {"roof_target": "N(target_drift)*mm_per_m/torsion_factor/MAX(mode_slope)"},
    "target_ok",
    (
        Problem("target_drift", 'target_drift=""', "is empty, but this design needs it. Enter a number."),
        *pushover.CURVE_PROBLEMS,
        *pushover.reach_problems("the target drift"),
        Problem(
            "storey_strength",
            f"AND({_METHOD_B},COUNT(storey_strength)=0)",
            "is empty, but Method B needs it. Enter it, or choose A.",
        ),
        Problem(
            "storey_stiffness",
            f"AND({_METHOD_B},COUNT(frame_stiffness)=0)",
            "is empty, but Method B needs it. Enter it or the period.",
        ),
    ),
)

SHEARS = pushover.shears_stage("the target drift")

_CHORD = "(sdof_shear*sdof_target)"
_SHEARS = pushover.TARGET_SHEARS
FIT = Stage(
    {
        "governing_curve": f"MATCH(MIN({_SHEARS}),{_SHEARS},0)",
        **pushover.equivalent_curve_formulas("governing_curve"),
        "sdof_target": "roof_target/participation",
        "sdof_shear": f"MIN({_SHEARS})/participation",
        "target_point": pushover.point_before("sdof_target", "curve_displacement"),
        "sdof_area": "INDEX(curve_area,target_point)+(INDEX(curve_shear,target_point)+sdof_shear)/2"
        "*(sdof_target-INDEX(curve_displacement,target_point))",
        "secant_shear": "{secant_level*MAX(sdof_shear,IF(curve_displacement<sdof_target,curve_shear,0))}",
        "secant_point": "{MATCH(TRUE,curve_shear>=secant_shear,0)}",
        "secant_displacement": pushover.interpolate(
            "secant_shear", "curve_shear", "curve_displacement", "secant_point-1"
        ),
        "fullness": f"IF(2*sdof_area/{_CHORD}-1<=tolerance,0,MIN(1,2*sdof_area/{_CHORD}-1))",
        "sdof_stiffness": "IF(fullness=0,sdof_shear/sdof_target,"
        "MAX(secant_shear/secant_displacement,2*sdof_area/sdof_target^2))",
        "sdof_yield_displacement": "IF(fullness=0,sdof_target,"
        f"MIN(sdof_target,(2*sdof_area-{_CHORD})/(sdof_stiffness*sdof_target-sdof_shear)))",
        "sdof_yield_shear": "sdof_stiffness*sdof_yield_displacement",
        **pushover.loss_formulas(),
        "frame_damping": "loop_constant*frame_kappa*fullness",
    }
)

_EXCESS = f"({site.displacement('loop_period', 'loop_elastic')}/sdof_target)"
_REQUIRED = f"(work_reference_damping*(2*{_EXCESS}^2-1)-inherent_damping)"
LOOP = loop.loop_stage(
    {
        "overstrength": "1+hardening*(ductility-1)",
        "brace_damping": _loop_damping("ductility"),
        "ample_force": "MAX(0,equivalent_mass*plateau*gravity*MAX(1,bare_eta)-sdof_shear)",
        "loop_period": loop.secant_period("sdof_shear+loop_force"),
        "loop_damping": "inherent_damping+(frame_damping*sdof_shear+brace_damping*loop_force)/(sdof_shear+loop_force)",
        "loop_eta": site.damping_correction("loop_damping"),
        "loop_proposal": f"IF(brace_damping=0,0,({_REQUIRED}*(sdof_shear+loop_force)"
        "-frame_damping*sdof_shear)/brace_damping)",
    },
    "ductility",
)

_BRACE = "sdof_brace_yield_displacement", "sdof_brace_yield_force", "sdof_brace_force"
_STRENGTH = "storey_strength/sdof_yield_shear"
BRACES = Stage(
    {
        **loop.loop_results(("sdof_yield_displacement", "sdof_yield_shear", "sdof_shear"), _BRACE),
        "sdof_brace_force": "INDEX(loop_force,loop_steps)",
        "sdof_brace_yield_force": "sdof_brace_force/overstrength",
        "sdof_brace_yield_displacement": "sdof_target/ductility",
        "storey_yield_shear": f"sdof_brace_yield_force*IF({_METHOD_B},{_STRENGTH},participation*shear_share)",
        "storey_yield_drift": f"sdof_brace_yield_displacement*IF({_METHOD_B},"
        f"{_STRENGTH}*sdof_stiffness/frame_stiffness,participation*mode_drift)",
        **brace_formulas("roof_target", "hardening"),
        "storey_damping": f"IF(pair_ductility>1,{_loop_damping('pair_ductility')},0)",
        "scheduled_eta": site.damping_correction("scheduled_damping"),
        **response_formulas("frame_damping", "target_drift", "code_damping_limit"),
    }
)

REVIEW = review.review_stage(
    {
        **review.curve_formulas(
            "sdof_stiffness",
            "participation*MIN(sdof_yield_shear,sdof_shear)",
            'IF(fullness=0,"",participation*MAX(curve_shear))',
        ),
        "drift_limit": "target_drift",
        "elastic_frame": review.yes_if('AND(frame_model="elastic",COUNT(shear_capacity)>0)'),
    },
    "pair_stiffness",
)


LAYOUT = Layout(
    stages=(
        *BUILDING_STAGES,
        *site.SITE_STAGES,
        TARGET,
        SHEARS,
        FIT,
        LOOP,
        BRACES,
        protocol.TESTS,
        protocol.SPECIFICATION,
        REVIEW,
        *supports.support_stages(),
    ),
    warnings={
        **BRACE_WARNINGS,
        "eta_held": f"AND(scheduled_damping>code_damping_limit,{FLOOR})",
        "ductility_range": f"OR(ductility<{STUDIED_DUCTILITY[0]},ductility>{STUDIED_DUCTILITY[1]})",
        "softening": "sdof_shear<sdof_yield_shear*(1-paper_tolerance)",
        **protocol.WARNINGS,
        **review.CURVE_WARNINGS,
        "past_table": site.past_table("INDEX(loop_period,1)"),
    },
    appendices=site.appendices(device_tests.BRACE),
    marked_rows=loop.MARKED_ROWS,
)
