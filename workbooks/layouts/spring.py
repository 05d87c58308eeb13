"""The formulas of the spring-dampers template."""

from dampcalc.codes import device_tests
from dampcalc.limits import MAX_CATALOGUE_DEVICES
from dampcalc.procedures import spring as method
from dampcalc.schema.fields import Block, Field, Sheet
from dampcalc.templates.shared import specification as specified
from dampcalc.templates.shared.placement import NO_DEVICE
from dampcalc.templates.spring import template
from dampcalc.templates.spring.catalogue import NAME_TAKEN, NOT_LISTED, TOO_SOFT
from dampcalc.templates.spring.sheets import LOOP_STEPS, PAPER_DEVICES
from workbooks.formulas import count_filled
from workbooks.layout import Layout, Problem, Stage
from workbooks.layouts import factors, review, site, specification, supports
from workbooks.layouts.building import BUILDING_STAGES
from workbooks.layouts.placement import PLACE_FORMULAS, order_formulas

# fmt: off
DEVICE_NAMES = Sheet("Device names", (
    Block("Names as they are compared", (
        Field("work_key", "Name"),
        Field("work_taken", "Taken already", source="1 if so", digits=0),
    ), rows=MAX_CATALOGUE_DEVICES, index="Device", note="Case and spare spaces do not tell names apart."),
))
# fmt: on

_STOREY = "work_rows_member_demand"  # the row numbers of the Assessment sheet
_CHOSEN = "LOWER(TRIM(chosen_device))"
_LEAST_ENERGY, _LEAST_STROKE = "energy_needed*(1-tolerance)", "stroke_needed*(1-tolerance)"
_LONG_ENOUGH = "(catalogue_stroke[]>=stroke_sought)"


def _first_where(name: str, condition: str, message: str) -> Problem:
    """A problem in the first row of a column where an array condition is 1."""
    return Problem(name, f"{{SUM({condition})>0}}", message, row=f"{{MATCH(1,{condition},0)}}")


def _typed_or(name: str, otherwise: str) -> str:
    return f'IF({name}="",{otherwise},{name})'


def _if_exceeded(factor: str, formula: str) -> str:
    return f"IF({factor}>1+tolerance,{formula},0)"


def _if_placed(formula: str, otherwise: str = "0") -> str:
    return f"IF(device_row>0,{formula},{otherwise})"


def _listed(column: str) -> str:
    return f"INDEX(catalogue_{column}[],device_row)"


def _drawn(column: str) -> str:
    return f"INDEX({column}[],drawn_storey)"


def _spring_force(x: str, first: str, second: str, preload: str) -> str:
    return f"{second}*{x}+({first}-{second})*{x}/(1+ABS({first}*{x}/{preload})^knee_sharpness)^(1/knee_sharpness)"


_SPRING = "device_first_stiffness", "device_second_stiffness", "device_preload"

GIVEN = Stage(
    {
        "coefficient_per_mm": 'IF(catalogue_energy="","",catalogue_coefficient/mm_per_m^catalogue_exponent)',
        "work_key": 'LOWER(TRIM(catalogue_name&""))',
        "work_taken": f'{{IF(OR(work_key="{NO_DEVICE}",MATCH(TRUE,work_key[]=work_key,0)<row),1,0)}}',
    },
    "assessment_ok",
    (
        Problem("period", 'first_period=""', template.NO_PERIOD),
        Problem(
            "catalogue_energy",
            f"{count_filled('catalogue_name')}>COUNT(catalogue_energy)",
            "is empty. Enter a number above 0.",
            row="COUNT(catalogue_energy)+1",
        ),
        _first_where("catalogue_name", '(work_key="")*(catalogue_energy>0)', "is empty. Enter some text."),
        _first_where("catalogue_name", "(work_taken=1)*1", f"is {{INDEX(catalogue_name,@)}}. {NAME_TAKEN}"),
        _first_where(
            "catalogue_first_stiffness",
            "(catalogue_first_stiffness>0)*(catalogue_first_stiffness<catalogue_second_stiffness)",
            f"is {{INDEX(catalogue_first_stiffness,@)}}. {TOO_SOFT}",
        ),
        _first_where(
            "elastic_limit_drift",
            '(elastic_limit_drift="")*(storey_height>0)*(target_drift="")',
            template.NO_LIMIT_DRIFT,
        ),
        _first_where("member_demand", '(member_demand="")*(member_limit<>"")', template.HALF_A_MEMBER),
        _first_where("member_limit", '(member_limit="")*(member_demand<>"")', template.HALF_A_MEMBER),
        _first_where(
            "chosen_device",
            f'IFERROR(chosen_device<>"",TRUE)*({_STOREY}>storey_count)',
            "is filled in, but the table ends at storey {storey_count}. Clear it.",
        ),
        Problem("loop_storey", "N(loop_storey)>storey_count", f"is {{loop_storey}}. {template.NO_SUCH_STOREY}"),
    ),
    rows={"work_key": "row<=COUNT(catalogue_energy[])"},
)

DEMAND = Stage(
    {
        "bare_acceleration": f"bare_eta*{site.elastic_acceleration('first_period')}",
        "bare_displacement": site.displacement("first_period", "bare_acceleration"),
        "limit_drift": _typed_or("elastic_limit_drift", "target_drift*storey_height*mm_per_m"),
        "limit_shear": _typed_or("elastic_limit_shear", "frame_stiffness*limit_drift"),
        "bare_drift": "torsion_factor*" + _typed_or("assessed_drift", "participation*mode_drift*bare_displacement"),
        "strength_factor": 'IF(member_limit="",frame_stiffness*bare_drift/limit_shear,'
        "torsion_factor*member_demand/member_limit)",
        "strength_damping": _if_exceeded("strength_factor", "2/PI()*(strength_factor-1)/strength_factor"),
        "drift_factor": "bare_drift/limit_drift",
        "drift_damping": _if_exceeded("drift_factor", "2/PI()*(drift_factor-1)"),
        **{
            f"{name}_energy": _if_exceeded(f"{name}_factor", f"4*limit_shear*({name}_factor-1)*limit_drift/mm_per_m")
            for name in (method.STRENGTH, method.DRIFT)
        },
        "storey_energy": "MAX(strength_energy,drift_energy)",
        "governing_criterion": f'IF(storey_energy=0,"{method.NEITHER}",'
        f'IF(ABS(strength_energy-drift_energy)<=tolerance*storey_energy,"{method.BOTH}",'
        f'IF(strength_energy>drift_energy,"{method.STRENGTH}","{method.DRIFT}")))',
        "energy_demand": "SUM(storey_energy)",
        "largest_damping": f'{{MAX(IF(governing_criterion="{method.DRIFT}",drift_damping,strength_damping))}}',
        "aimed_drift": "{1/MAX(IFERROR(storey_height*mm_per_m/limit_drift,0))}",
    }
)

SELECTION = Stage(
    {
        **PLACE_FORMULAS,
        "energy_needed": "storey_energy/device_places",
        "stroke_needed": "device_factor*IF(storey_energy>0,MAX(limit_drift,bare_drift-limit_drift),bare_drift)",
        "stroke_sought": f"MIN({_LEAST_STROKE},MAX(catalogue_stroke[]))",
        "largest_energy": f"{{MAX({_LONG_ENOUGH}*catalogue_energy[])}}",
        "method_energy": f"{{MIN(IF({_LONG_ENOUGH}*(catalogue_energy[]>={_LEAST_ENERGY})=1,"
        "catalogue_energy[],largest_energy))}",
        "method_row": f"{{MATCH(1,{_LONG_ENOUGH}*(catalogue_energy[]=method_energy),0)}}",
        "method_fit": f'IF(storey_energy=0,"{method.NOT_NEEDED}",IF(stroke_sought<{_LEAST_STROKE},'
        f'"{method.TOO_SHORT}",IF(largest_energy<{_LEAST_ENERGY},"{method.TOO_SMALL}","{method.FITS}")))',
        "device_row": f'{{IFERROR(IF({_CHOSEN}="",IF(storey_energy>0,method_row,0),'
        f'IF({_CHOSEN}="{NO_DEVICE}",0,MATCH(TRUE,work_key[]={_CHOSEN},0))),"not listed")}}',
    },
    "selection_ok",
    (
        _first_where(
            "chosen_device",
            '(device_row="not listed")*1',
            f'is {{IFERROR(INDEX(chosen_device,@),"an error")}}. {NOT_LISTED}',
        ),
    ),
)

_ORDER = order_formulas("S", _if_placed("device_places"), ("device_row",), "device_force", plain=True)
_FULLNESS = "2*SQRT(PI())*EXP(GAMMALN(1+device_exponent/2)-GAMMALN((3+device_exponent)/2))"
_IN_SERIES = 'IF(mount_stiffness="",1,1+device_second_stiffness/mount_stiffness)'
DEVICES = Stage(
    {
        "count_needed": f"CEILING(storey_energy/{_if_placed('device_energy', 'method_energy')}*(1-tolerance),1)",
        **{
            f"device_{name}": _if_placed(_listed(name))
            for name in ("energy", "coefficient", "exponent", "preload", "second_stiffness")
        },
        "device_first_stiffness": _if_placed(
            _typed_or(_listed("first_stiffness"), "first_stiffness_ratio*device_second_stiffness")
        ),
        "device_stroke": _if_placed("stroke_needed"),
        "device_velocity": "2*PI()/first_period*device_stroke/mm_per_m",
        "device_damping_force": _if_placed("device_coefficient*device_velocity^device_exponent"),
        "device_spring_force": _if_placed(_spring_force("device_stroke", *_SPRING)),
        "device_force": "device_damping_force+device_spring_force",
        "cycle_energy": f"{_FULLNESS}*device_damping_force*device_stroke/mm_per_m",
        "drawn_storey": "{"
        + _typed_or("loop_storey", "MATCH(TRUE,device_force>=MAX(device_force)*(1-tolerance),0)")
        + "}",
        "plot_phase": f"2*PI()*(row-1/2)/{LOOP_STEPS}",
        "plot_displacement": f"{_drawn('device_stroke')}*SIN(plot_phase)",
        "plot_spring": f"IF(plot_displacement=0,0,{_spring_force('plot_displacement', *map(_drawn, _SPRING))})",
        "plot_force": f"plot_spring+{_drawn('device_damping_force')}*SIGN(COS(plot_phase))"
        f"*ABS(COS(plot_phase))^{_drawn('device_exponent')}",
        "device_name": _if_placed(f'{_listed("name")}&""', f'"{NO_DEVICE}"'),
        "stroke_capacity": _if_placed(_listed("stroke")),
        "device_price": _if_placed(_typed_or(_listed("price"), '""'), '""'),
        "total_price": 'IF(AND(total_devices>0,COUNT(device_price)=COUNTIF(device_row,">0")),'
        'SUMPRODUCT(device_count,device_price),"")',
        "added_stiffness": f"device_count*device_factor^2*device_second_stiffness/{_IN_SERIES}/frame_stiffness",
        **_ORDER,
        "column_force": f"{_ORDER['column_force']}*devices_per_bay",
    }
)

_UNASSESSED = 'SUMPRODUCT((storey_height>0)*(elastic_limit_shear="")*(member_limit=""))>0'
_AT_MEMBER_LIMIT = "IF(strength_factor>0,MIN(limit_shear,frame_stiffness*bare_drift/strength_factor),limit_shear)"
REVIEW = review.review_stage(
    {
        "drift_limit": _typed_or("target_drift", "aimed_drift"),
        "elastic_frame": review.yes_if(f"OR(COUNT(storey_strength)>0,{_UNASSESSED})"),
        **factors.fluid("MAX(catalogue_exponent)", "redundancy"),
        "checked_stroke": factors.with_least_viscous_stroke("redundancy*device_stroke"),
        "support_stiffness": _if_placed(_typed_or("mount_stiffness", "rigid_ratio*device_force/device_stroke")),
        "elastic_model": review.yes_if(review.ELASTIC_MODEL),
        "limit_gap": 'IF(OR(elastic_limit_shear="",elastic_limit_drift=""),"",'
        f"{review.either_way('limit_shear/limit_drift/frame_stiffness')})",
        "assessed_gap": 'IF(assessed_drift="","",participation*mode_drift*bare_displacement/assessed_drift)',
        "member_shear": _typed_or("elastic_limit_shear", _AT_MEMBER_LIMIT),
        "sized_drift": 'IF(OR(target_drift="",COUNT(elastic_limit_drift[])=0),"",'
        "MIN(limit_drift,bare_drift)/storey_height/mm_per_m)",
    },
    f"device_second_stiffness/{_IN_SERIES}",
)


LAYOUT = Layout(
    stages=(
        *BUILDING_STAGES,
        *site.SITE_STAGES,
        GIVEN,
        DEMAND,
        SELECTION,
        DEVICES,
        REVIEW,
        specification.fluid_stage(specified.SPRING, specification.of_size("device_exponent")),
        *supports.support_stages(plain=True, sharing="devices_per_bay"),
    ),
    warnings={
        "too_small": f'COUNTIF(method_fit,"{method.TOO_SMALL}")>0',
        "too_short": f'COUNTIF(method_fit,"{method.TOO_SHORT}")>0',
        "long_period": "first_period>longest_period",
        "tall": "SUM(storey_height)>greatest_height*(1+tolerance)",
        "high_damping": "largest_damping+inherent_damping>code_damping_limit",
        "stiff_springs": "MAX(added_stiffness)>usual_added_stiffness*(1+tolerance)",
        "exponent_range": "MAX(device_exponent)>largest_exponent",
        "above_strength": "SUMPRODUCT((storey_strength>0)*(limit_shear>storey_strength*(1+tolerance)))>0",
        "paper_device": "+".join(f'COUNTIF(device_name,"{name}")' for name in PAPER_DEVICES) + ">0",
        "unscaled": "AND(intensity<>1,COUNT(member_demand)+COUNT(assessed_drift)>0)",
        **supports.PLAIN_WARNINGS,
        **review.WARNINGS,
        "past_table": site.past_table("first_period"),
    },
    appendices=(*site.appendices(device_tests.FLUID), DEVICE_NAMES),
)
