"""The Supports sheets in cells, and the table of tubes."""

from dampcalc.codes.code import AISC_360, EN_1993
from dampcalc.models.tubes import CHS, EUROPEAN_YIELD, HSS, HSS_YIELD, NOT_LISTED, SHS, SPELLINGS, tube_key, tubes
from dampcalc.procedures import buckling
from dampcalc.schema.fields import Block, Constant, Field, Sheet
from dampcalc.templates.shared.code import COLD
from dampcalc.templates.shared.placement import NO_DEVICE
from dampcalc.templates.shared.supports import DEVICE, LINKAGE, MOST_SLENDERNESS, NONE_WILL_DO, PLAIN, SLENDER, STOCKY
from dampcalc.units import MM, MPA
from workbooks.formulas import quoted
from workbooks.layout import Problem, Stage
from workbooks.layouts.factors import found
from workbooks.layouts.placement import PLAIN_FORCE


def _column(name: str, label: str, symbol: str, unit: str, size: float, digits: int) -> Constant:
    values = tuple(float(f"{getattr(tube, name) / size:.12g}") for tube in tubes())
    return Constant(f"work_tube_{name}", label, symbol, unit, value=values, digits=digits)


# fmt: off
TUBES = Sheet("Tubes", (
    Block("Constants", (
        Constant("work_per_thousand", "Newtons in a kilonewton", value=1000, digits=0),
        Constant("work_en_modulus", "EN 1993: elastic modulus", "E", "GPa", value=buckling.MODULUS[EN_1993] / 1e6),
        Constant("work_aisc_modulus", "AISC 360: 29,000 ksi", "E", "GPa", value=buckling.MODULUS[AISC_360] / 1e6),
        Constant("work_european_yield", "Usual yield stress of CHS and SHS", "f_y", "MPa", "S355",
                 value=EUROPEAN_YIELD / MPA),
        Constant("work_hss_yield", "Usual yield stress of HSS", "F_y", "MPa", "46 ksi", value=HSS_YIELD / MPA),
        Constant("work_curve_hot", "Imperfection if hot-finished", "α", "", "Curve a", value=buckling.HOT_IMPERFECTION),
        Constant("work_curve_cold", "Imperfection if cold-formed", "α", "", "Curve c",
                 value=buckling.COLD_IMPERFECTION),
        Constant("work_stocky", "Slenderness with no buckling", "λ_0", "", "EN 1993-1-1 §6.3.1.2",
                 value=buckling.STOCKY),
        Constant("work_inelastic_base", "Base of inelastic buckling", source="AISC 360 Eq. E3-2",
                 value=buckling.INELASTIC_BASE, digits=3),
        Constant("work_inelastic_end", "F_y/F_e at which it ends", source="AISC 360 §E3", value=buckling.INELASTIC_END),
        Constant("work_elastic_share", "Share of Euler's stress", source="AISC 360 Eq. E3-3",
                 value=buckling.ELASTIC_SHARE, digits=3),
        Constant("work_reference_yield", "Yield stress at which ε is 1", "", "MPa",
                 value=buckling.REFERENCE_YIELD / MPA),
        Constant("work_class_round", "Class 3: D/t over ε²", source="EN 1993-1-1 Table 5.2",
                 value=buckling.CLASS_3_ROUND),
        Constant("work_class_flat", "Class 3: c/t over ε", source="The same", value=buckling.CLASS_3_FLAT),
        Constant("work_aisc_round", "D/t over E/F_y", source="AISC 360 Table B4.1a", value=buckling.AISC_ROUND),
        Constant("work_aisc_flat", "b/t over √(E/F_y)", source="The same", value=buckling.AISC_FLAT),
    )),
    Block("The most slender wall that is offered", tuple(
        Field(f"work_{shape.lower()}_wall", shape, "D/t or c/t", digits=1) for shape in (CHS, SHS, HSS)
    )),
    Block("Tubes, shape by shape from the lightest", (
        Constant("work_tube_name", "Name", value=tuple(tube.name for tube in tubes()), span=2),
        Constant("work_tube_key", "As it is compared", value=tuple(tube_key(tube.name) for tube in tubes()), span=2),
        Constant("work_tube_shape", "Shape", value=tuple(tube.shape for tube in tubes())),
        _column("mass", "Mass", "", "kg/m", 1e-3, 1),
        _column("area", "Area", "A", "mm²", MM**2, 0),
        _column("radius", "Radius of gyration", "i", "mm", MM, 1),
        _column("wall_ratio", "Wall", "D/t or c/t", "", 1, 1),
        Field("work_tube_stocky", "Not slender", source="1 if so", digits=0),
    ), rows=len(tubes()), index="Row",
        note="Sizes of EN 10210-2 and the AISC Shapes Database v16.0, with properties computed from the dimensions. "
        "An HSS has 93% of its nominal wall. Ask your supplier which are stocked."),
))
# fmt: on

WARNINGS = {
    "slender_tube": f"MAX(support_slenderness)>{MOST_SLENDERNESS}",
    "no_tube": 'storey_without_tube<>""',
    "linkage_bars": 'AND(layout="typed",'
    f'SUMPRODUCT((support_role="{DEVICE}")*(support_lever>{LINKAGE}*(1+tolerance)))>0)',
}
PLAIN_WARNINGS = {"plain_braces": f'COUNTIF(support_role,"{PLAIN}")>0'}

_AISC, _CHEVRON = f'work_steel_standard="{AISC_360}"', 'layout="chevron"'
_MODULUS = f"IF({_AISC},work_aisc_modulus,work_en_modulus)"
_STOREY = "work_rows_chosen_support"
_UNLISTED = "not listed"


def _yield(shape: str) -> str:
    return f'IF(support_yield="",IF({shape}="{HSS}",work_hss_yield,work_european_yield),support_yield)'


def _imperfection(shape: str) -> str:
    cold = f'OR({shape}="{HSS}",AND({shape}="{CHS}",support_finish="{COLD}"))'
    return f"IF({cold},work_curve_cold,work_curve_hot)"


def _euler(yield_stress: str) -> str:
    return f"PI()*SQRT(support_modulus*work_per_thousand/{yield_stress})"


def _of_tube(column: str) -> str:
    return f"INDEX(work_tube_{column}[],support_row)"


def _if_found(formula: str) -> str:
    return f"IF(support_row>0,{formula},0)"


def _aisc_reduction(squared: str) -> str:
    return f"IF({squared}<=work_inelastic_end,work_inelastic_base^({squared}),work_elastic_share/({squared}))"


def _wall_limit(shape: str) -> str:
    ratio = f"IF({_AISC},{_MODULUS}*work_per_thousand,work_reference_yield)/{_yield(quoted(shape))}"
    if shape == SHS:
        return f"IF({_AISC},work_aisc_flat,work_class_flat)*SQRT({ratio})"
    return f"IF({_AISC},work_aisc_round,work_class_round)*{ratio}"


def _stocky() -> str:
    limit = f'IF(work_tube_shape="{CHS}",work_chs_wall,IF(work_tube_shape="{SHS}",work_shs_wall,work_hss_wall))'
    return f"IF(work_tube_wall_ratio<={limit},1,0)"


def _search() -> str:
    """One pass over the tubes. For EN 1993, N ≤ χ·A·f_d is written as the Ayrton-Perry equation that χ solves."""
    used = "(support_force*work_per_thousand/support_strength/work_tube_area[])"
    slender = "(buckling_length_factor*support_length*mm_per_m/euler_slenderness/work_tube_radius[])"
    margin = f"(1-{used})*(1-{used}*{slender}^2)>={used}*support_imperfection*({slender}-work_stocky)"
    strong = f"IF({_AISC},1*({used}<={_aisc_reduction(f'{slender}^2')}),({used}<=1)*({used}*{slender}^2<=1)*({margin}))"
    offered = "(work_tube_shape[]=support_shape)*work_tube_stocky[]*(work_tube_area[]>=support_least_area)"
    return f"IFERROR(MATCH(1,{offered}*{strong},0),0)"


def _chosen_row() -> str:
    key = "UPPER(chosen_support)"
    for typed, meant in SPELLINGS.items():
        key = f'SUBSTITUTE({key},"{typed}","{meant}")'
    return f'IFERROR(MATCH(1,(work_tube_key[]={key})+(work_tube_key[]&".0"={key}),0),"{_UNLISTED}")'


def _first_where(condition: str, message: str) -> Problem:
    return Problem("chosen_support", f"{{SUM({condition})>0}}", message, row=f"{{MATCH(1,{condition},0)}}")


def support_stages(*, plain: bool = False, sharing: str = "1") -> tuple[Stage, ...]:
    """`sharing` is the number of devices on one chevron."""
    braced = f'support_role<>"{NO_DEVICE}"'
    without = f'IF(total_devices>0,"{PLAIN}","{NO_DEVICE}")' if plain else f'"{NO_DEVICE}"'
    in_plain = f"MAX(plain_brace_scale*{PLAIN_FORCE},N(least_force),{found('least_force')})"
    carried = f'IF(support_role="{PLAIN}",{in_plain},rated_force)' if plain else "rated_force"
    phi = f"(1+{_imperfection(_of_tube('shape'))}*(support_slenderness-work_stocky)+support_slenderness^2)/2"
    chi = f"MIN(1,1/({phi}+SQRT(({phi})^2-support_slenderness^2)))"
    chosen = Stage(
        {
            **{f"work_{shape.lower()}_wall": _wall_limit(shape) for shape in (CHS, SHS, HSS)},
            "work_tube_stocky": _stocky(),
            "chosen_row": f'{{IF(IFERROR(OR(row>storey_count,TRIM(chosen_support)=""),FALSE),"",{_chosen_row()})}}',
            "chosen_wall": "IF(ISNUMBER(chosen_row),"
            f'IF(INDEX(work_tube_stocky[],chosen_row)=1,"{STOCKY}","slender"),"")',
        },
        "tubes_ok",
        (
            _first_where(
                f'IFERROR(chosen_support<>"",TRUE)*({_STOREY}>storey_count)',
                "is filled in, but the table ends at storey {storey_count}. Clear it.",
            ),
            _first_where(
                f'(chosen_row="{_UNLISTED}")*1', f'is {{IFERROR(INDEX(chosen_support,@),"an error")}}. {NOT_LISTED}'
            ),
            _first_where('(chosen_wall="slender")*1', SLENDER),
        ),
    )
    formulas = {
        "support_modulus": _MODULUS,
        "support_strength": f"work_steel_resistance_factor*{_yield('support_shape')}/work_steel_partial_factor",
        "euler_slenderness": _euler(_yield("support_shape")),
        "support_imperfection": _imperfection("support_shape"),
        "support_role": f'IF(device_count>0,"{DEVICE}",{without})',
        "support_count": f"IF({braced},IF({_CHEVRON},2*CEILING(device_places/{sharing},1),device_places),0)",
        "support_length": f"SQRT(storey_height^2+IF({_CHEVRON},bay/2,bay)^2)",
        "support_lever": f"IF({_CHEVRON},{sharing}*support_length/bay,MAX(1,device_factor*support_length/bay))",
        "support_share": f"mount_efficiency*IF({_CHEVRON},{sharing}/2,1)/support_lever^2",
        "connection_force": f"work_connection_factor*{carried}",
        "support_force": "support_lever*connection_force",
        "support_least_area": "support_stiffness*support_length*mm_per_m/(support_share*support_modulus)",
        "support_row": f'{{IF({braced},IF(chosen_row="",{_search()},chosen_row),0)}}',
        "support_section": f'IF(support_row>0,{_of_tube("name")},IF({braced},"{NONE_WILL_DO}","{NO_DEVICE}"))',
        "storey_without_tube": f'IFERROR(MATCH("{NONE_WILL_DO}",support_section,0),"")',
        "support_area": _if_found(_of_tube("area")),
        "tube_yield": _if_found(_yield(_of_tube("shape"))),
        "support_slenderness": _if_found(
            f"buckling_length_factor*support_length*mm_per_m/{_of_tube('radius')}/({_euler('tube_yield')})"
        ),
        "support_reduction": _if_found(f"IF({_AISC},{_aisc_reduction('support_slenderness^2')},{chi})"),
        "support_resistance": "support_reduction*support_area*work_steel_resistance_factor*tube_yield"
        "/work_steel_partial_factor/work_per_thousand",
        "tube_stiffness": "support_share*support_modulus*support_area/support_length/mm_per_m",
        "support_weight": _if_found(f"{_of_tube('mass')}*support_length*support_count"),
        "total_steel_weight": 'IF(storey_without_tube="",SUM(support_weight),"")',
    }
    return chosen, Stage(formulas)
