"""The formulas of the viscous-dampers template."""

from dampcalc.codes import device_tests
from dampcalc.procedures.linkages import RIGHT_ANGLE
from dampcalc.procedures.viscous import BY_DRIFT, BY_STIFFNESS, UNIFORM
from dampcalc.templates.shared import specification as specified
from dampcalc.templates.viscous import template
from dampcalc.templates.viscous.sheets import LINKAGE_MATCH, TYPED, UNIFORM_VELOCITY
from workbooks.layout import Layout, Problem, Stage
from workbooks.layouts import code, factors, review, site, specification, supports
from workbooks.layouts.building import BUILDING_STAGES
from workbooks.layouts.placement import PLACE_FORMULAS, largest_in_group, order_formulas, round_up

_YIELDING = "(behaviour_factor*coupling_factor)"
_TOGGLE = "COUNT(toggle_lower_angle,toggle_upper_angle)=2"
_SCISSOR = "COUNT(scissor_axis_angle,scissor_half_angle)=2"
_LINKAGES = "lower_toggle_factor", "upper_toggle_factor", "scissor_factor"
_FLOOR = 'eta_floor="yes"'
_GROUND_FACTOR, _GROUND_COUNT = "INDEX(device_factor,1)", "INDEX(device_places,1)"


def _eta(added: str) -> str:
    return site.damping_correction(f"inherent_damping+{added}")


def _damped(eta: str) -> str:
    return site.damped_acceleration("first_period", "elastic_acceleration", eta)


def _roof(acceleration: str) -> str:
    return f"mass_share*total_mass/equivalent_mass*{site.displacement('first_period', acceleration)}"


def _modal_damping(coefficient: str) -> str:
    dissipating = f"SUMPRODUCT(leverage,{coefficient},mode_drift,mode_drift)"
    return f"{dissipating}/(2*frequency*equivalent_mass/participation)"


def _per_linear(velocity: str) -> str:
    return f"(working_velocity*{velocity})^(1-velocity_exponent)"


def _or_else(exception: str, usual: str) -> str:
    return f'IF({exception}="",{usual},{exception})'


def _if_fitted(formula: str) -> str:
    return f"IF(device_coefficient>0,{formula},0)"


def _largest_of_mark(column: str) -> str:
    return f'{{IF(order_quantity="","",MAX(IF(size_leader[]=row,{column}[],0)))}}'


def _last(column: str) -> str:
    return f"INDEX({column},COUNT({column}))"


OBJECTIVE = Stage(
    PLACE_FORMULAS,
    "objective_ok",
    (
        Problem("period", 'first_period=""', template.NO_PERIOD),
        Problem(
            "toggle_upper_angle",
            f"SUM(toggle_lower_angle,toggle_upper_angle)>={RIGHT_ANGLE:g}",
            template.FLAT_TOGGLE,
        ),
        Problem("wanted_reduction", "COUNT(added_damping,wanted_reduction)=2", template.TWO_OBJECTIVES),
        Problem(
            "wanted_reduction",
            f'IF(wanted_reduction="",FALSE,(1-wanted_reduction)*{_YIELDING}<{_eta("most_added_damping")})',
            template.OUT_OF_REACH,
        ),
        Problem("typed_weight", f'AND(damper_distribution="{TYPED}",SUM(typed_weight)=0)', template.NO_WEIGHT),
    ),
)

_DRIFT_ETA = (
    f"MAX({site.damping_correction('code_damping_limit')},"
    "1-(1-target_drift/bare_drift)*MAX(1,elastic_acceleration*corner_b/(plateau*first_period)))"
)
_WEIGHTS = {
    UNIFORM: "1",
    BY_STIFFNESS: "frame_stiffness/INDEX(frame_stiffness[],1)/leverage",
    BY_DRIFT: "mode_drift/INDEX(mode_drift[],1)/leverage",
}
STEPS_1_AND_2 = Stage(
    {
        "lower_toggle_factor": f"IF({_TOGGLE},SIN(RADIANS(toggle_upper_angle))"
        '/COS(RADIANS(toggle_lower_angle+toggle_upper_angle)),"")',
        "upper_toggle_factor": f'IF({_TOGGLE},lower_toggle_factor+SIN(RADIANS(toggle_lower_angle)),"")',
        "scissor_factor": f'IF({_SCISSOR},COS(RADIANS(scissor_axis_angle))/TAN(RADIANS(scissor_half_angle)),"")',
        "frequency": "2*PI()/first_period",
        "elastic_acceleration": site.elastic_acceleration("first_period"),
        "mass_share": _or_else(
            "mass_factor",
            "MAX(modal_mass_ratio,IF(AND(storey_count>=code_mass_storeys,first_period<2*corner_c),code_mass_factor,1))",
        ),
        "bare_drift": f"torsion_factor*{_roof('elastic_acceleration')}*MAX(mode_slope)/mm_per_m",
        "wanted_eta": f'IF(added_damping<>"","",IF(wanted_reduction<>"",(1-wanted_reduction)*{_YIELDING},'
        f'IF(target_drift="","",{_DRIFT_ETA})))',
        "design_damping": _or_else(
            "added_damping", f'IF(wanted_eta="",usual_damping,{code.added_damping("wanted_eta")})'
        ),
        "design_eta": _eta("design_damping"),
        "total_reduction": f"design_eta/{_YIELDING}",
        "damped_acceleration": _damped("design_eta"),
        "plot_damped": site.damped_acceleration("plot_period", "plot_sa", "design_eta"),
        "unit_coefficient": "frequency*total_mass*storey_count*(storey_count+1)",
        "total_coefficient": "design_damping*unit_coefficient",
        "leverage": "device_places*device_factor^2",
        "device_weight": "".join(f'IF(damper_distribution="{name}",{weight},' for name, weight in _WEIGHTS.items())
        + "typed_weight"
        + ")" * len(_WEIGHTS),
        "linear_coefficient": "device_weight*total_coefficient/SUMPRODUCT(leverage[],device_weight[])",
        "storey_coefficient": "leverage*linear_coefficient",
        "modal_damping": _modal_damping("linear_coefficient"),
    }
)

STEPS_3_AND_4 = Stage(
    {
        "roof_displacement": _roof("damped_acceleration"),
        "predicted_drift": "torsion_factor*roof_displacement*MAX(mode_slope)/mm_per_m",
        "floor_displacement": "roof_displacement*first_mode",
        "storey_drift": "roof_displacement*mode_drift",
        "velocity_gain": f"{_or_else('storey_higher_mode', 'higher_mode_factor')}"
        f"*{_or_else('storey_inelastic', 'inelastic_factor')}",
        "drift_velocity": "frequency*velocity_gain*storey_drift/mm_per_m",
        "peak_velocity": "device_factor*drift_velocity",
        "peak_stroke": "device_factor*storey_drift",
        "linear_force": "linear_coefficient*peak_velocity",
        "sizing_velocity": f'IF(velocity_basis="{UNIFORM_VELOCITY}",'
        "mass_share*velocity_gain*device_factor*uniform_drift_velocity,peak_velocity)",
        "nonlinear_coefficient": f"linear_coefficient*{_per_linear('sizing_velocity')}",
        "nonlinear_force": "nonlinear_coefficient*peak_velocity^velocity_exponent",
        "least_stiffness": "stiffness_margin*linear_coefficient*frequency/mm_per_m",
    }
)

_TOTAL = "inherent_damping+scheduled_damping"
SCHEDULED = Stage(
    {
        "own_coefficient": _or_else("chosen_coefficient", "nonlinear_coefficient"),
        "group_coefficient": f"{{{largest_in_group('own_coefficient')}}}",
        "device_coefficient": round_up("group_coefficient", "coefficient_step"),
        "matched_coefficient": f"device_coefficient/{_per_linear('peak_velocity')}",
        "matched_nominal": "SUMPRODUCT(leverage,matched_coefficient)/unit_coefficient",
        "matched_modal": _modal_damping("matched_coefficient"),
        "matched_damping": "MIN(matched_nominal,matched_modal)",
        "loop_motion": "IF(row=1,1,loop_next_motion[-1])",
        "loop_damping": "matched_damping*loop_motion^(velocity_exponent-1)",
        "loop_eta": _eta("MIN(loop_damping,most_added_damping)"),
        "loop_acceleration": _damped("loop_eta"),
        "loop_next_motion": "loop_acceleration/damped_acceleration",
        "motion_ratio": _last("loop_next_motion"),
        "scheduled_damping": _last("loop_damping"),
        "scheduled_acceleration": _last("loop_acceleration"),
        "counted_damping": f"IF({_FLOOR},MIN({_TOTAL},code_damping_limit),{_TOTAL})",
        "unfloored_damping": f'IF({_FLOOR},"",{_TOTAL})',
        "drift_ratio": "torsion_factor*motion_ratio*storey_drift/storey_height/mm_per_m",
        "device_velocity": _if_fitted("motion_ratio*peak_velocity"),
        "device_stroke": _if_fitted("motion_ratio*peak_stroke"),
        "device_force": "device_coefficient*device_velocity^velocity_exponent",
        "needed_stiffness": _if_fitted(
            f"stiffness_margin*device_coefficient/{_per_linear('device_velocity')}*frequency/mm_per_m"
        ),
        "support_stiffness": _if_fitted(
            _or_else("storey_axial_stiffness", _or_else("axial_stiffness", "needed_stiffness"))
        ),
        "device_exponent": "velocity_exponent",
        **order_formulas("V", _if_fitted("device_places"), ("device_coefficient",), "device_force"),
    },
    rows={
        "loop_motion": 'IF(row=1,TRUE,IF(loop_motion[-1]="",FALSE,'
        "ABS(loop_next_motion[-1]/loop_motion[-1]-1)>tolerance))"
    },
)

STEP_5 = Stage(
    {
        "design_acceleration": f"torsion_factor*scheduled_acceleration/{_YIELDING}",
        "base_shear": "mass_share*design_acceleration*gravity*total_mass",
        "floor_level": "N(floor_level[-1])+storey_height",
        "esa1_force": "base_shear*floor_level*storey_mass/SUMPRODUCT(floor_level[],storey_mass[])",
        "esa1_shear": "SUM(esa1_force[i:])",
        "elastic_share": f"IF({review.MODELLED_ELASTIC},1,1/behaviour_factor)",
        "esa2_shear": "torsion_factor*device_count*device_factor*device_force",
        "esa2_force": "esa2_shear-N(esa2_shear[+1])",
        "beam_force": "torsion_factor*device_factor*device_force",
    }
)

_SHEAR = "total_mass*damped_acceleration*gravity"
UNIFORM_FRAME = Stage(
    {
        "uniform_linear": "total_coefficient/storey_count/INDEX(leverage,1)",
        "uniform_roof": "storey_count*uniform_drift",
        "uniform_drift": f"2/(storey_count+1)*{site.displacement('first_period', 'damped_acceleration')}",
        "uniform_drift_velocity": "frequency*uniform_drift/mm_per_m",
        "uniform_velocity": f"uniform_drift_velocity*{_GROUND_FACTOR}",
        "uniform_force": f"uniform_esa2/({_GROUND_COUNT}*{_GROUND_FACTOR})",
        "uniform_nonlinear": f"uniform_linear*{_per_linear('uniform_velocity')}",
        "uniform_esa1": f"2*{_SHEAR}/(storey_count+1)",
        "uniform_esa2": f"2*design_damping*{_SHEAR}",
        "uniform_column": f"uniform_esa2/{_GROUND_COUNT}*INDEX(storey_height,1)/bay*storey_count",
        "uniform_cost": f"2*design_damping*damped_acceleration/elastic_acceleration/{_GROUND_FACTOR}",
        "uniform_cost_benefit": "IF(damped_acceleration<elastic_acceleration,"
        'uniform_cost/(1-damped_acceleration/elastic_acceleration),"")',
    }
)

REVIEW = review.review_stage(
    {
        "drift_limit": 'IF(target_drift="","",target_drift)',
        "elastic_frame": '"yes"',
        **factors.fluid("velocity_exponent", "redundancy^velocity_exponent"),
        "rated_stroke": factors.with_least_viscous_stroke(factors.ORDERED_STROKE),
        "order_force": _largest_of_mark("rated_force"),
        "order_stroke": _largest_of_mark("rated_stroke"),
    },
    "0",
    _or_else("target_drift", "predicted_drift"),
)

_HIGH = f"{_TOTAL}>code_damping_limit*(1+tolerance)"
_APART = ",".join(f"ABS(N({name})/{_GROUND_FACTOR}-1)" for name in _LINKAGES)
_FRAME = "storey_mass,first_mode,first_period"


LAYOUT = Layout(
    stages=(
        *(*BUILDING_STAGES, *site.SITE_STAGES, OBJECTIVE),
        *(STEPS_1_AND_2, STEPS_3_AND_4, SCHEDULED, STEP_5, UNIFORM_FRAME, REVIEW),
        *(specification.fluid_stage(specified.VISCOUS, "velocity_exponent"), *supports.support_stages()),
    ),
    warnings={
        "high_damping": f"AND({_HIGH},NOT({_FLOOR}))",
        "eta_held": f"AND({_HIGH},{_FLOOR})",
        "higher_modes": f"AND(first_period>{template.LONG_PERIOD:g},"
        f"{_or_else('INDEX(storey_higher_mode,1)', 'higher_mode_factor')}<=1)",
        "tall": f"storey_count>{template.STUDIED_STOREYS}",
        "low_exponent": f"velocity_exponent<{template.STUDIED_EXPONENT}",
        "yielding": "behaviour_factor>1",
        "linkage_unused": f"AND(OR({_TOGGLE},{_SCISSOR}),MIN({_APART})>{LINKAGE_MATCH})",
        "low_mass_factor": "mass_share<modal_mass_ratio*(1-tolerance)",
        **review.WARNINGS,
        "past_table": site.past_table("first_period"),
    },
    appendices=site.appendices(device_tests.FLUID),
)
