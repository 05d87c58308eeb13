"""The formulas of the cyclic-demand template."""

from dampcalc.codes import device_tests
from dampcalc.procedures.capacity import SECANT_LEVEL
from dampcalc.templates.cyclic import template
from dampcalc.templates.cyclic.sheets import CURVE, ELASTIC, STOREYS, TYPED
from dampcalc.templates.shared.pushover import CURVES, curve_names
from workbooks.layout import Layout, Problem, Stage
from workbooks.layouts import code, loop, protocol, pushover, review, site, supports
from workbooks.layouts.braces import BRACE_WARNINGS, FLOOR, brace_formulas, response_formulas
from workbooks.layouts.building import BUILDING_STAGES

_SHEARS = {number: curve_names(number)[1] for number in CURVES}
_PEAKS = f"peak_shear_{CURVES[0]}:peak_shear_{CURVES[-1]}"
_ON_CURVE = f'frame_basis="{CURVE}"'
_FORCE, _DISPLACEMENT = template.YIELD_POINT
_FLOOR_DAMPING = f"IF({code.USES_B},code_damping_limit,(eta_offset+work_reference_damping)/least_eta^2-eta_offset)"


def _on_curve(formula: str) -> str:
    return f'IF({_ON_CURVE},{formula},"")'


def _by_basis(curve: str, typed: str, storeys: str, elastic: str) -> str:
    return f'IF({_ON_CURVE},{curve},IF(frame_basis="{TYPED}",{typed},IF(frame_basis="{STOREYS}",{storeys},{elastic})))'


def _constant(period: str) -> str:
    return f"(long_period_constant+short_period_rise*MAX(short_period-{period},0))"


def _loop_factor(ductility: str) -> str:
    return f"IF({ductility}>1,({ductility}-1)/(PI()*{ductility}),0)"


def _correction(damping: str) -> str:
    own = f"MAX(SQRT((eta_offset+work_reference_damping)/(eta_offset+{damping})),IF({FLOOR},least_eta,0))"
    return site.unless_by_b(own, damping)


BASIS = Stage(
    {
        **{f"peak_shear_{number}": f'IF(COUNT({shear})=0,"",MAX({shear}))' for number, shear in _SHEARS.items()},
        "frame_basis": f'IF(COUNT({_PEAKS})>0,"{CURVE}",IF({_FORCE}<>"","{TYPED}",'
        f'IF(COUNT(storey_strength)>0,"{STOREYS}","{ELASTIC}")))',
        "drift_displacement": 'IF(target_drift="","",target_drift*mm_per_m/MAX(mode_slope)/participation)',
        "modal_stiffness": 'IF(first_period="","",equivalent_mass*(2*PI()/first_period)^2/mm_per_m)',
    },
    "frame_ok",
    (
        *pushover.CURVE_PROBLEMS,
        Problem(_FORCE, f'AND({_FORCE}="",{_DISPLACEMENT}<>"")', template.HALF_TYPED),
        Problem(_DISPLACEMENT, f'AND({_FORCE}<>"",{_DISPLACEMENT}="")', template.HALF_TYPED),
        *(
            Problem(shear, f"AND(COUNT({shear})>0,MAX({shear})=0)", template.NO_SHEAR, row="2")
            for shear in _SHEARS.values()
        ),
        Problem(_FORCE, f'AND(NOT({_ON_CURVE}),{_FORCE}="",first_period="")', template.NO_FRAME),
        Problem(_FORCE, f'AND(frame_basis="{ELASTIC}",target_drift="")', template.NO_STRENGTH),
        Problem("frame_ductility", 'AND(frame_ductility="",target_drift="")', template.NO_TARGET),
    ),
)

_CURVE = pushover.equivalent_curve_formulas("governing_curve")
_FIRST_YIELD = f"{review.FIRST_YIELD}/participation"
_SECANT_SHEAR = f"({SECANT_LEVEL}*sdof_yield_shear)"
FRAME = Stage(
    {
        "governing_curve": _on_curve(f"MATCH(MIN({_PEAKS}),{_PEAKS},0)"),
        **_CURVE,
        "curve_points": f"IF({_ON_CURVE},{_CURVE['curve_points']},0)",
        "mechanism_point": _on_curve("MATCH(MAX(curve_shear),curve_shear,0)"),
        "mechanism_displacement": _on_curve("INDEX(curve_displacement,mechanism_point)"),
        "secant_point": f"{{{_on_curve(f'MATCH(TRUE,curve_shear>={_SECANT_SHEAR},0)')}}}",
        "mechanism_energy": _on_curve("INDEX(curve_area,mechanism_point)"),
        "sdof_yield_shear": "{"
        + _by_basis("MAX(curve_shear)", _FORCE, _FIRST_YIELD, "modal_stiffness*drift_displacement")
        + "}",
        "sdof_yield_displacement": _by_basis(
            "MIN(mechanism_displacement,2*(mechanism_displacement-mechanism_energy/sdof_yield_shear))",
            _DISPLACEMENT,
            "sdof_yield_shear/modal_stiffness",
            "drift_displacement",
        ),
        "sdof_stiffness": "sdof_yield_shear/sdof_yield_displacement",
        "sdof_period": "2*PI()*SQRT(equivalent_mass/sdof_stiffness/mm_per_m)",
        "sdof_target": 'IF(frame_ductility="",drift_displacement,IF(target_drift="",'
        "frame_ductility*sdof_yield_displacement,MIN(frame_ductility*sdof_yield_displacement,drift_displacement)))/torsion_factor",
        "reached_ductility": "sdof_target/sdof_yield_displacement",
        "sdof_shear": "MIN(sdof_yield_shear,sdof_stiffness*sdof_target)",
        "roof_target": "participation*sdof_target",
        "aimed_drift": "torsion_factor*roof_target*MAX(mode_slope)/mm_per_m",
        "plot_frame_displacement": "CHOOSE(row,0,sdof_yield_displacement,"
        "MAX(sdof_target,sdof_yield_displacement,N(mechanism_displacement)))",
        "plot_frame_shear": "IF(row=1,0,sdof_yield_shear)",
    },
    "target_ok",
    pushover.reach_problems(template.LOWERED),
)

LOOP = loop.loop_stage(
    {
        "frame_loop": _loop_factor("reached_ductility"),
        "damper_loop": _loop_factor("ductility"),
        "ample_force": f"MAX(0,equivalent_mass*plateau*gravity*MAX(1,{_correction('inherent_damping')})-sdof_shear)",
        "loop_period": loop.secant_period("sdof_shear+loop_force"),
        "loop_damping": f"inherent_damping+{_constant('loop_period')}"
        "*(frame_loop*sdof_shear+damper_loop*loop_force)/(sdof_shear+loop_force)",
        "loop_eta": _correction("loop_damping"),
        "loop_proposal": "(sdof_shear+loop_force)*(1+loop_misfit)^step_exponent-sdof_shear",
    },
    "ductility",
)

DAMPERS = Stage(
    {
        **loop.loop_results(
            ("MIN(sdof_yield_displacement,sdof_target)", "sdof_shear", "sdof_shear"),
            ("sdof_damper_yield_displacement", "sdof_damper_force", "sdof_damper_force"),
        ),
        "damping_constant": _constant("effective_period"),
        "frame_damping": "damping_constant*frame_loop",
        "brace_damping": "damping_constant*damper_loop",
        "sdof_damper_force": "INDEX(loop_force,loop_steps)",
        "sdof_damper_yield_displacement": "sdof_target/ductility",
        "used_strength": 'IF(storey_strength="",participation*sdof_yield_shear*shear_share,storey_strength)',
        "used_stiffness": 'IF(frame_stiffness="",sdof_stiffness*shear_share/mode_drift,frame_stiffness)',
        "strength_ratio": "used_strength/sdof_yield_shear",
        "stiffness_ratio": "used_stiffness/sdof_stiffness",
        "paper_shear": "strength_ratio*sdof_damper_force",
        "paper_stiffness": "stiffness_ratio*sdof_damper_force/sdof_damper_yield_displacement",
        "storey_frame_force": "SUMPRODUCT(used_strength,mode_drift)",
        "share_factor": 'IF(top_up="yes",MAX(1,sdof_yield_shear/storey_frame_force),1)',
        "yield_lateness": "{SUM(IFERROR(used_strength^2/used_stiffness,0))"
        "/(participation*storey_frame_force*sdof_yield_displacement)}",
        "stiffness_factor": 'IF(top_up="yes",MAX(1,yield_lateness),1)',
        "storey_yield_shear": "share_factor*paper_shear",
        "storey_yield_drift": "sdof_damper_yield_displacement*strength_ratio/stiffness_ratio/stiffness_factor",
        **brace_formulas("roof_target", "0"),
        "device_force": "device_yield_force*MIN(pair_ductility,1)",
        "storey_damping": f"{_constant('scheduled_period')}*{_loop_factor('pair_ductility')}",
        "ductility_demand": "torsion_factor*scheduled_demand/sdof_yield_displacement",
        **pushover.loss_formulas(),
        "scheduled_eta": _correction("scheduled_damping"),
        **response_formulas(f"{_constant('scheduled_period')}*frame_loop", "aimed_drift", _FLOOR_DAMPING),
    }
)

_SECANT = pushover.interpolate(_SECANT_SHEAR, "curve_shear", "curve_displacement", "secant_point-1")
_STRENGTH = "participation*sdof_yield_shear"
REVIEW = review.review_stage(
    {
        **review.curve_formulas(
            _by_basis(f"{_SECANT_SHEAR}/({_SECANT})", "sdof_stiffness", '""', '""'),
            _by_basis(f"MIN({_STRENGTH},{pushover.TARGET_SHEARS})", _STRENGTH, '""', '""'),
            f'IF(curve_stiffness="","",{_STRENGTH})',
        ),
        "drift_limit": 'IF(target_drift="",aimed_drift,target_drift)',
        "elastic_frame": review.yes_if(f'IF({_ON_CURVE},frame_model="elastic",{review.ELASTIC_MODEL})'),
    },
    "pair_stiffness",
)

_LOW, _HIGH = template.STUDIED_DUCTILITY

LAYOUT = Layout(
    stages=(
        *(*BUILDING_STAGES, *site.SITE_STAGES, BASIS, FRAME, pushover.shears_stage(template.LOWERED)),
        *(LOOP, DAMPERS, protocol.TESTS, protocol.SPECIFICATION, REVIEW, *supports.support_stages()),
    ),
    warnings={
        **BRACE_WARNINGS,
        "low_eta": "scheduled_eta<least_eta",
        "eta_held": "counted_damping<scheduled_damping",
        "ductility_range": f"OR(ductility<{_LOW},ductility>{_HIGH})",
        "frame_range": f"reached_ductility>{template.STUDIED_FRAME_DUCTILITY}*(1+tolerance)",
        "typed_unused": f'AND({_ON_CURVE},{_FORCE}<>"")',
        "weak_curve": f"AND({_ON_CURVE},MIN({pushover.TARGET_SHEARS})<{template.WEAK_CURVE}*participation*sdof_shear)",
        "late_yield": f"IF({_ON_CURVE},sdof_stiffness<{template.LATE_YIELD}*curve_stiffness,FALSE)",
        "weak_storeys": f"storey_frame_force<{template.WEAK_STOREYS}*sdof_yield_shear",
        **protocol.WARNINGS,
        **review.CURVE_WARNINGS,
        "past_table": site.past_table("INDEX(loop_period,1)"),
    },
    appendices=site.appendices(device_tests.BRACE),
    marked_rows=loop.MARKED_ROWS,
)
