"""The spectrum in cells."""

from dataclasses import replace

from dampcalc.codes import en
from dampcalc.codes.asce import ASCE
from dampcalc.codes.en import EC8_AMPLIFICATION, EC8_GROUND
from dampcalc.codes.ntc import NTC, NTC_GROUND, NTC_TOPOGRAPHY
from dampcalc.schema.fields import Block, Constant, Sheet
from dampcalc.templates.shared.site import PLOT_STEP, SPECTRA, TABLE, TYPED
from workbooks.layout import Problem, Stage
from workbooks.layouts import code, specification, supports
from workbooks.layouts.building import MODE_ITERATION, MODE_LIMIT

_EC8 = {"soil": "S", "tb": "T_B", "tc": "T_C", "td": "T_D"}
_NTC = {"a": "a", "b": "b", "least": "S_S,min", "most": "S_S,max", "c": "c", "d": "d"}
_GROUNDS = Constant("work_ground", "Ground type", value=tuple(NTC_GROUND))

# fmt: off
CODE_TABLES = Sheet("Code tables", (
    Block("Factors", (
        Constant("work_ec8_plateau", "EC8: plateau over PGA", source="§3.2.2.2", value=EC8_AMPLIFICATION),
        Constant("work_ntc_tb", "NTC: T_C over T_B", source="§3.2.3.2.1", value=3),
        Constant("work_ntc_td_slope", "NTC: rise of T_D with a_g", "", "s/g", "§3.2.3.2.1", value=4),
        Constant("work_ntc_td_start", "NTC: T_D at no acceleration", "", "s", "§3.2.3.2.1", value=1.6),
        Constant("work_asce_pga", "ASCE 7: PGA over S_DS", value=0.4),
        Constant("work_asce_tb", "ASCE 7: T_B over T_C", value=0.2),
    )),
    MODE_LIMIT,
    code.SINGLES,
    Block("EN 1998-1:2004, Tables 3.2 and 3.3", (
        _GROUNDS,
        *(Constant(f"work_ec8_{kind}_{name}", f"Type {kind}", symbol, "s" * (at > 0),
                   value=tuple(row[at] for row in EC8_GROUND[kind].values()))
          for kind in EC8_GROUND for at, (name, symbol) in enumerate(_EC8.items())),
    ), rows=len(NTC_GROUND), index="Row"),
    Block("NTC 2018, Table 3.2.IV: S_S = a − b·F_0·a_g, and C_C = c·T_C*^d", (
        Constant("work_ntc_ground", "Ground type", value=tuple(NTC_GROUND)),
        *(Constant(f"work_ntc_{name}", "Factor", symbol, value=tuple(row[at] for row in NTC_GROUND.values()))
          for at, (name, symbol) in enumerate(_NTC.items())),
    ), rows=len(NTC_GROUND), index="Row"),
    Block("NTC 2018, Table 3.2.V", (
        Constant("work_topography", "Topography", value=tuple(NTC_TOPOGRAPHY)),
        Constant("work_topography_factor", "Factor", "S_T", value=tuple(NTC_TOPOGRAPHY.values())),
    ), rows=len(NTC_TOPOGRAPHY), index="Row"),
    *code.TABLES,
))
# fmt: on

USES_TABLE = f'spectrum_code="{TABLE}"'


def appendices(kind: str) -> tuple[Sheet, ...]:
    """For a template of this kind of device."""
    tables = replace(CODE_TABLES, blocks=(*CODE_TABLES.blocks, specification.steps_table(kind)))
    return MODE_ITERATION, tables, supports.TUBES


def elastic_acceleration(period: str) -> str:
    """S_a at 5%, in g, at the period that the field `period` holds."""
    segment = f"MATCH({period},table_at[])"
    line = f"(INDEX(table_intercept[],{segment})+INDEX(table_slope[],{segment})*{period})"
    table = f"{line}*MAX(table_at[])/MAX({period},table_at[])"
    rising = f"pga+(plateau-pga)*{period}/corner_b"
    falling = f"plateau*MIN(1,corner_c/{period},corner_c*corner_d/{period}^2)"
    return f"IF({USES_TABLE},{table},IF({period}<corner_b,{rising},{falling}))"


def damped_acceleration(period: str, elastic: str, eta: str) -> str:
    """S_a in g, from the field that holds it at 5%. η fades out towards T = 0."""
    return f"({elastic}+({eta}-1)*MIN({elastic},plateau*{period}/corner_b))"


def displacement(period: str, acceleration: str) -> str:
    """S_d in mm, from S_a in g."""
    return f"{acceleration}*gravity*mm_per_m*({period}/2/PI())^2"


def damping_correction(damping: str) -> str:
    by_eta = f'MAX(SQRT(2*work_reference_damping/(work_reference_damping+{damping})),IF(eta_floor="yes",least_eta,0))'
    return unless_by_b(by_eta, damping)


def unless_by_b(correction: str, damping: str) -> str:
    counted = f'IF(eta_floor="yes",MIN({damping},code_damping_limit),{damping})'
    return f"IF({code.USES_B},1/{code.coefficient_b(counted)},{correction})"


def past_table(period: str) -> str:
    return f"AND({USES_TABLE},{period}>MAX(table_period))"


def _for_ground(column: str) -> str:
    return f"INDEX(work_{column},MATCH(ground,work_ground,0))"


_NTC_SOIL = (
    f"MEDIAN({_for_ground('ntc_least')},{_for_ground('ntc_a')}-{_for_ground('ntc_b')}*f_0*ag,"
    f"{_for_ground('ntc_most')})*INDEX(work_topography_factor,MATCH(topography,work_topography,0))"
)
_ON_ROCK = "intensity*ag*soil_factor"
_PEAK_VELOCITY = "MAX(IFERROR(table_scaled*table_at,0))"
_FIRST_PEAK = "INDEX(table_at,MAX(2,MATCH(plateau,table_scaled,0)))"
# The formulas of each spectrum, for the fields of _SHAPE. The build stops at a spectrum that has none here.
_SHAPE = "soil_factor", "pga", "plateau", "corner_b", "corner_c", "corner_d"
_FORMULAS = {
    **{
        name: (_for_ground(f"ec8_{n}_soil"), _ON_ROCK, "work_ec8_plateau*pga",
               *(_for_ground(f"ec8_{n}_{corner}") for corner in ("tb", "tc", "td")))
        for n, name in enumerate(en.SPECTRA, 1)
    },
    NTC: (_NTC_SOIL, _ON_ROCK, "f_0*pga", "corner_c/work_ntc_tb",
          f"{_for_ground('ntc_c')}*tc_star^(1+{_for_ground('ntc_d')})", "work_ntc_td_slope*ag+work_ntc_td_start"),
    ASCE: ('""', "intensity*work_asce_pga*s_ds", "intensity*s_ds", "work_asce_tb*corner_c", "s_d1/s_ds", "long_period"),
    TYPED: ('""', "intensity*typed_pga", "intensity*typed_plateau", "typed_tb", "typed_tc", "typed_td"),
    TABLE: ('""', "INDEX(table_scaled,1)", "MAX(table_scaled)", f"MIN({_FIRST_PEAK},corner_c)",
            f"{_PEAK_VELOCITY}/plateau", f"MAX(corner_c,MAX(IFERROR(table_scaled*table_at^2,0))/{_PEAK_VELOCITY})"),
}  # fmt: skip


def _by_spectrum(name: str) -> str:
    listed = ",".join(_FORMULAS[each][_SHAPE.index(name)] for each in SPECTRA)
    chosen = f"CHOOSE(MATCH(spectrum_code,work_spectra,0),{listed})"
    return f"{{{chosen}}}" if _PEAK_VELOCITY in chosen else chosen


SITE_STAGES = (
    *code.CODE_STAGES,
    Stage(
        {
            "table_at": f'IF(AND({USES_TABLE},table_period<>""),table_period,"")',
            "table_scaled": 'IF(table_at="","",intensity*table_acceleration)',
            "table_slope": 'IF(table_at="","",IF(N(table_at[+1])=0,0,'
            "(table_scaled[+1]-table_scaled)/(table_at[+1]-table_at)))",
            "table_intercept": 'IF(table_at="","",table_scaled-table_slope*table_at)',
            "bare_eta": damping_correction("inherent_damping"),
            **{name: _by_spectrum(name) for name in _SHAPE},
        },
        "spectrum_ok",
        (
            Problem(
                "spectrum_code",
                "OR(corner_b>corner_c,corner_c>corner_d)",
                "gives T_B = {ROUND(corner_b,3)}, T_C = {ROUND(corner_c,3)} and T_D = {ROUND(corner_d,3)} s. "
                "They must be in rising order.",
            ),
            Problem("typed_plateau", "plateau<pga", "is below the PGA. Give the plateau as an acceleration."),
        ),
    ),
    Stage(
        {
            "plot_period": f"(row-1)*{PLOT_STEP}",
            "plot_sa": elastic_acceleration("plot_period"),
            "plot_sd": displacement("plot_period", "plot_sa"),
        }
    ),
)
