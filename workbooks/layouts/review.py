"""The Review sheets in cells."""

from collections.abc import Mapping

from dampcalc.models.findings import NO_CAPACITY, PASS_MARGIN
from dampcalc.models.frame import PINCHED, STEEL
from dampcalc.templates.shared.description import HEIGHT_EXPONENT, LEAST_MODAL_MASS, MOST_HARDENING
from dampcalc.templates.shared.frame_sheets import USUAL_CAPACITY
from dampcalc.templates.shared.review import CURVE_OF_Y, OF_Y
from workbooks.layout import Stage
from workbooks.layouts import factors, pushover, supports


def _left_out(*inputs: str) -> dict[str, str]:
    return {"y_left_out": f"AND(NOT(has_y),COUNT({','.join(inputs)})>0)"}


WARNINGS = {
    "modal_mass": f"modal_mass_ratio<{LEAST_MODAL_MASS}",
    "no_strength": 'AND(elastic_frame="yes",COUNT(shear_capacity)=0)',
    "soft_storey": f"MAX(irregularity)>{1 + PASS_MARGIN}",
    **supports.WARNINGS,
    **factors.WARNINGS,
    **_left_out(*OF_Y),
}
CURVE_WARNINGS = WARNINGS | _left_out(*OF_Y, CURVE_OF_Y)
MODELLED_ELASTIC = f'OR(frame_model="elastic",N(frame_hardening)>{MOST_HARDENING})'
ELASTIC_MODEL = f"OR({MODELLED_ELASTIC},COUNT(shear_capacity)=0)"
FIRST_YIELD = "MIN(IFERROR(storey_strength/shear_share,MAX(storey_strength)/MIN(shear_share)))"  # in an array formula

_TYPED_PERIODS = "typed_period,stiffness_period"


def either_way(ratio: str) -> str:
    return f"MAX({ratio},1/({ratio}))"


def yes_if(condition: str) -> str:
    return f'IF({condition},"yes","no")'


def _stiffness_gap(periods: str, needed: str) -> str:
    return f'IF(AND(COUNT({periods})>1,{needed}<>""),(MAX({periods})/MIN({periods}))^2,"")'


def _shortfall(share: str, bare: str, added: str) -> str:
    return f"MIN({share},{bare}/{bare}[+1])*({added.format('[+1]')})/({added.format('')})"


def curve_formulas(stiffness: str, yield_shear: str, peak_shear: str) -> dict[str, str]:
    """From the formulas of a CurveFrame, each of which is "" where there is none."""
    periods = f"{_TYPED_PERIODS},curve_period"
    return {
        "curve_stiffness": stiffness,
        "curve_yield_shear": yield_shear,
        "curve_peak_shear": peak_shear,
        "curve_period": 'IF(curve_stiffness="","",2*PI()*SQRT(equivalent_mass/curve_stiffness/mm_per_m))',
        "curve_gap": _stiffness_gap(periods, "curve_period"),
        "probe_displacement": f"IF(COUNT({pushover.TARGET_SHEARS})>1,"
        f'MIN(curve_yield_shear/curve_stiffness/2,roof_target),"")',
        "curves_gap": f'IF(probe_displacement="","",{pushover.spread_at("probe_displacement")})',
        "strength_shear": f'{{IF(OR(COUNT(storey_strength)=0,curve_stiffness=""),"",{FIRST_YIELD})}}',
        "strength_gap": 'IF(strength_shear="","",MAX(1,curve_yield_shear/strength_shear,'
        'IF(curve_peak_shear="",1,strength_shear/curve_peak_shear)))',
        "shortest_period": f"MIN({periods})",
        "bare_stiffness": 'IF(frame_stiffness="",curve_stiffness*shear_share/mode_drift,frame_stiffness)',
        "shear_capacity": 'IF(storey_strength<>"",storey_strength,'
        'IF(curve_peak_shear="","",curve_yield_shear*shear_share))',
    }


def review_stage(formulas: Mapping[str, str], device_stiffness: str, aimed_drift: str = "drift_limit") -> Stage:
    """A template supplies drift_limit and elastic_frame. `device_stiffness` is of one device with its brace."""
    by_mode = "(2*PI()/stiffness_period)^2*equivalent_mass*shear_share/mode_drift/mm_per_m"
    soft = _shortfall("soft_share", "bare_stiffness", "braced_stiffness{0}")
    weak = _shortfall("weak_share", "bare_resistance", "bare_resistance{0}+device_shear{0}")
    sparse = f"IF(device_shear>0,sparse_share*device_shear[+1]/device_shear,IF(device_shear[+1]>0,{NO_CAPACITY:g},0))"
    pinched = f'IF(hinge_type="",COUNT(member_depth)>0,hinge_type="{PINCHED}")'
    usual = f"IF({pinched},{USUAL_CAPACITY[PINCHED]},{USUAL_CAPACITY[STEEL]})"
    return Stage(
        {
            "typed_period": 'IF(period="","",period)',
            "stiffness_period": 'IF(COUNT(storey_stiffness)=0,"",2*PI()*SQRT(equivalent_mass/participation/mm_per_m'
            "/SUMPRODUCT(frame_stiffness,mode_drift,mode_drift)))",
            "period_gap": _stiffness_gap(_TYPED_PERIODS, "typed_period"),
            "shortest_period": f"MIN({_TYPED_PERIODS})",
            "least_period": f"least_period_factor*SUM(storey_height)^{HEIGHT_EXPONENT}",
            "frame_given": yes_if("COUNT(member_yield_moment)>0"),
            "hinge_capacity": f'IF(frame_given="no","",IF(rotation_capacity="",{usual},rotation_capacity))',
            "bare_stiffness": "frame_stiffness",
            "mode_gap": f'IF(OR(mode="",storey_stiffness=""),"",{either_way(f"storey_stiffness/({by_mode})")})',
            "shear_capacity": 'IF(storey_strength="","",storey_strength)',
            "braced_stiffness": f"bare_stiffness+device_count*device_factor^2*{device_stiffness}",
            "bare_resistance": f'IF(shear_capacity="",bare_stiffness*{aimed_drift}*storey_height*mm_per_m,'
            "shear_capacity)",
            "device_shear": "device_count*device_factor*device_force",
            "irregularity": f"IF(row=storey_count,0,MIN({NO_CAPACITY:g},MAX({soft},{weak},{sparse})))",
            **formulas,
        }
    )
