"""The formulas of the adas-plates template."""

from dampcalc.codes import device_tests
from dampcalc.templates.adas import template
from dampcalc.templates.adas.sheets import LARGER, ORDERED, OWN
from dampcalc.templates.shared import specification as specified
from workbooks.layout import Layout, Problem, Stage
from workbooks.layouts import factors, placement, review, site, specification, supports
from workbooks.layouts.building import BUILDING_STAGES

_BENDING = "steel_yield*plate_width*plate_thickness^2/newtons_per_kn"
PLATE = Stage(
    {
        "plate_yield_force": f"{_BENDING}/(6*plate_height)",
        "plate_stiffness": "steel_modulus*plate_width*plate_thickness^3/(6*plate_height^3)",
        "plate_yield_displacement": "plate_yield_force/plate_stiffness",
        "plate_plastic_stiffness": "plate_hardening*plate_stiffness",
        "plate_ultimate_force": f"{_BENDING}/(4*plate_height)",
        "plate_ultimate_displacement": "plate_yield_displacement"
        "+(plate_ultimate_force-plate_yield_force)/plate_plastic_stiffness",
        "plate_ductility": "plate_ultimate_displacement/plate_yield_displacement",
    },
    "target_ok",
    (
        Problem("period", 'first_period=""', template.NO_PERIOD),
        Problem("target_drift", 'AND(target_drift="",typed_roof_target="")', template.NO_TARGET, directional=True),
        Problem("takes_plates", 'COUNTIF(takes_plates,"no")=storey_count', template.NO_STOREY),
    ),
)

_OUT_OF_REACH = template.OUT_OF_REACH.format(
    "{ROUND(torsion_factor*(roof_displacement-first_period*spectral_velocity/(2*PI())),1)}"
)
PERIOD = Stage(
    {
        "spectral_velocity": "bare_eta*plateau*gravity*mm_per_m*corner_c/(2*PI())",
        "initial_acceleration": f"bare_eta*{site.elastic_acceleration('first_period')}",
        "initial_displacement": site.displacement("first_period", "initial_acceleration"),
        "roof_factor": 'IF(typed_roof_factor="",participation,typed_roof_factor)',
        "roof_displacement": "roof_factor*initial_displacement",
        "roof_at_drift": 'IF(target_drift="","",target_drift*mm_per_m/torsion_factor/MAX(mode_slope))',
        "roof_target": 'IF(typed_roof_target="",roof_at_drift,typed_roof_target/torsion_factor)',
        "sized_drift": 'IF(COUNT(target_drift,typed_roof_target)<2,"",'
        "torsion_factor*MIN(roof_target,roof_displacement)*MAX(mode_slope)/mm_per_m)",
        "displacement_drop": "MAX(0,roof_displacement-roof_target)",
        "final_period": "first_period-2*PI()*displacement_drop/spectral_velocity",
    },
    "period_ok",
    (
        Problem("typed_roof_target", 'AND(final_period<=0,typed_roof_target<>"")', _OUT_OF_REACH),
        Problem("target_drift", 'AND(final_period<=0,typed_roof_target="")', _OUT_OF_REACH, directional=True),
    ),
)


def _largest_that_shares(column: str) -> str:
    """For an array formula."""
    return f"MAX(IFERROR(IF(plate_share+0>0,{column},0),0))"


_LOWER = "ROUNDUP(storey_count/2,0)"
_FALL = f"MIN(1,(row-{_LOWER}-1)/MAX(1,top_plated-{_LOWER}-1))"
ENERGY = Stage(
    {
        "reading_period": "MAX(final_period,MIN(first_period,corner_b))",
        "final_acceleration": f"bare_eta*{site.elastic_acceleration('reading_period')}",
        "final_displacement": site.displacement("final_period", "final_acceleration"),
        "acceleration_rise": "IF(final_acceleration>initial_acceleration*(1+tolerance),"
        "final_acceleration-initial_acceleration,0)",
        "energy_demand": "4*total_mass*energy_coefficient*acceleration_rise*gravity*displacement_drop/mm_per_m",
        "unmet_drop": "IF(energy_demand=0,displacement_drop,0)",
        **placement.PLACE_FORMULAS,
        "sharing_drift": 'IF(takes_plates="no",0,IF(assessed_drift="",mode_drift*roof_displacement,assessed_drift))',
        "plate_share": "sharing_drift/SUM(sharing_drift[])",
        "top_plated": f"{{{_largest_that_shares('plot_storey')}}}",
        "largest_unit_travel": f"{{{_largest_that_shares('device_factor*mode_drift')}}}",
        "plate_stroke": 'IF(typed_plate_stroke="",largest_unit_travel*MIN(roof_at_drift:roof_target),'
        "typed_plate_stroke)",
        "stroke_share": f'IF(OR(taper="no",row<={_LOWER}),1,taper_start+(taper_end-taper_start)*{_FALL})',
        "storey_stroke": "stroke_share*plate_stroke",
        "cycle_energy": "4*plate_yield_force*MAX(0,storey_stroke-plate_yield_displacement)/mm_per_m",
        "plate_energy": "(1+secondary_cycles)*cycle_energy",
        "mean_plate_energy": "SUMPRODUCT(plate_share,plate_energy)",
    },
    "plates_yield",
    (
        Problem(
            "typed_plate_stroke",
            "mean_plate_energy=0",
            template.STAYS_ELASTIC.format("{ROUND(INDEX(storey_stroke,@),2)}", "{ROUND(plate_yield_displacement,2)}"),
            row=f"{{MATCH({_largest_that_shares('storey_stroke')},storey_stroke,0)}}",
        ),
    ),
)


def _if_fitted(formula: str) -> str:
    return f"IF(device_plates>0,{formula},0)"


_BOTH = "plates_required_x,plates_required_y"
DEVICES = Stage(
    {
        "plates_required": "energy_demand/mean_plate_energy",
        "plates_adopted": f'IF(OR(same_total="{OWN}",NOT(has_y)),plates_required,'
        f'IF(same_total="{LARGER}",MAX({_BOTH}),AVERAGE({_BOTH})))',
        "alignment_plates": "CEILING(plates_adopted/devices_per_storey*(1-tolerance),plate_step)",
        "step_quota": "plate_share*alignment_plates/plate_step",
        "whole_steps": "INT(step_quota+tolerance)",
        "step_remainder": "step_quota-whole_steps",
        "remainder_rank": "{SUM(IF(step_remainder[:i]-step_remainder>=-tolerance,1,0))"
        "+SUM(IFERROR(IF(step_remainder[i:]-step_remainder>tolerance,1,0),0))}",
        "spare_steps": "alignment_plates/plate_step-SUM(whole_steps)",
        "shared_plates": "plate_step*(whole_steps+IF(remainder_rank<=spare_steps,1,0))",
        "plates_asked": "CEILING(shared_plates*devices_per_storey/device_places*(1-tolerance),plate_step)",
        "own_plates": 'IF(chosen_plates="",plates_asked,chosen_plates)',
        "device_plates": f"{{{placement.largest_in_group('own_plates')}}}",
        "device_yield_force": "device_plates*plate_yield_force",
        "device_stiffness": "device_plates*plate_stiffness",
        "support_stiffness": "brace_stiffness_ratio*device_stiffness",
        "device_stroke": _if_fitted("plate_stroke"),
        "device_ductility": "device_stroke/plate_yield_displacement",
        "device_force": "device_yield_force*MIN(device_ductility,1+plate_hardening*(device_ductility-1))",
        "target_travel": _if_fitted("torsion_factor*device_factor*mode_drift*roof_target"),
        **placement.order_formulas("A", _if_fitted("device_places"), ("device_plates",), "device_force", plain=True),
        "total_plates": "SUMPRODUCT(device_count,device_plates)",
        **ORDERED,
    }
)

_FACTORS = factors.yielding("device_ductility", "plate_hardening")
REVIEW = review.review_stage(
    {
        "drift_limit": 'IF(target_drift="",torsion_factor*roof_target*MAX(mode_slope)/mm_per_m,target_drift)',
        "elastic_frame": review.yes_if(review.ELASTIC_MODEL),
        **_FACTORS,
        "needed_force": _FACTORS["rated_force"],
        "needed_stroke": factors.ORDERED_STROKE,
        **{
            f"rated_{name}": f"{{{specification.largest_of_mark('size_leader', f'needed_{name}[]')}}}"
            for name in ("force", "stroke")
        },
    },
    "device_stiffness/(1+1/brace_stiffness_ratio)",
)


LAYOUT = Layout(
    stages=(
        *BUILDING_STAGES,
        *site.SITE_STAGES,
        PLATE,
        PERIOD,
        ENERGY,
        DEVICES,
        REVIEW,
        specification.tests_stage(device_tests.PLATE, specified.PLATES, {}),
        *supports.support_stages(plain=True),
    ),
    warnings={
        "period_range": "AND(displacement_drop>0,OR(final_period<corner_c,first_period>corner_d))",
        "long_period": f"AND(first_period>{template.LONG_PERIOD},energy_coefficient<=1)",
        "tall": f'AND(storey_count>{template.STUDIED_STOREYS},taper="no")',
        "cycle_range": "OR(secondary_cycles<{},secondary_cycles>{})".format(*template.STUDIED_CYCLES),
        "plates_anyway": 'COUNTIFS(takes_plates,"no",device_plates,">0")>0',
        "low_factor": f"roof_factor<{template.LEAST_FACTOR}*participation",
        "long_stroke": "plate_stroke>largest_unit_travel*roof_target*(1+tolerance)",
        **supports.PLAIN_WARNINGS,
        **review.WARNINGS,
        "past_table": site.past_table("first_period"),
    },
    appendices=site.appendices(device_tests.PLATE),
)
