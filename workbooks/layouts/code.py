"""The Code sheet in cells. The value in use of each rule is the cell work_RULE."""

from itertools import pairwise

from dampcalc.codes import CODES, USUAL, spectrum_owners
from dampcalc.codes.code import BY_B
from dampcalc.models.spectrum import B_TABLE, INHERENT_DAMPING
from dampcalc.schema.fields import GENERAL, Block, Constant, Field
from dampcalc.templates.shared import code
from dampcalc.templates.shared.site import FORMS, SPECTRA
from workbooks.layout import Problem, Stage

_SLOPES = (*((b1 - b0) / (x1 - x0) for (x0, b0), (x1, b1) in pairwise(B_TABLE.items())), 0.0)
_LISTED = [(name, label, each.rules[rule]) for name, each in CODES.items() for rule, label in code.LABELS.items()]
_OWNERS = {name: spectrum_owners().get(name, USUAL) for name in SPECTRA}

# fmt: off
SINGLES = Block("The code's rules, or their overrides", (
    Constant("work_reference_damping", "Damping of the elastic spectrum", "", "%", value=INHERENT_DAMPING, digits=0),
    Field("work_damping_code", "Code whose damping rule holds"),
    *(Field(f"work_{name}", label, digits=GENERAL) for name, label in code.LABELS.items()),
))
TABLES = (
    Block("ASCE 7-16 chapter 18: B = a + b·ξ from each row on", (
        Constant("work_b_damping", "Damping", "ξ", "%", value=tuple(B_TABLE), digits=0),
        Constant("work_b_value", "Coefficient", "B", value=tuple(B_TABLE.values())),
        Constant("work_b_intercept", "Intercept", "a", digits=4,
                 value=tuple(b - slope * x for (x, b), slope in zip(B_TABLE.items(), _SLOPES, strict=True))),
        Constant("work_b_slope", "Slope", "b", value=_SLOPES, digits=4),
    ), rows=len(B_TABLE), index="Row"),
    Block("Spectra", (
        Constant("work_spectra", "Spectrum", value=SPECTRA),
        Constant("work_spectrum_owner", "Its code", value=tuple(each.name for each in _OWNERS.values())),
        Constant("work_spectrum_damping", "Keeps that code's damping rule",
                 value=tuple("yes" if name in FORMS and FORMS[name].own_damping else "no" for name in SPECTRA)),
    ), rows=len(SPECTRA), index="Row"),
    Block("Rules of each code", (
        Constant("work_rule_code", "Code", value=tuple(name for name, _, _ in _LISTED)),
        Constant("work_rule_name", "Rule", value=tuple(label for _, label, _ in _LISTED), span=4),
        Constant("work_rule_value", "Value", value=tuple(rule.value for _, _, rule in _LISTED), digits=GENERAL),
        Constant("work_rule_clause", "Clause", value=tuple(rule.clause for _, _, rule in _LISTED), span=4),
        Constant("work_rule_mark", "Mark", value=tuple(rule.mark.value for _, _, rule in _LISTED)),
    ), rows=len(_LISTED), index="Row"),
)
# fmt: on

USES_B = f'work_damping_rule="{BY_B}"'
# The DC_ functions of the methods take η and 5%, and can be compared with the cells only then.
EUROPEAN = f"AND(NOT({USES_B}),inherent_damping=work_reference_damping)"


def coefficient_b(damping: str) -> str:
    held = f"MAX({damping},MIN(work_b_damping[]))"
    segment = f"MATCH({held},work_b_damping[])"
    return f"(INDEX(work_b_intercept[],{segment})+INDEX(work_b_slope[],{segment})*{held})"


def added_damping(eta: str) -> str:
    """What gives the correction `eta`, beyond the inherent damping."""
    held = f"MAX(1/{eta},MIN(work_b_value[]))"
    segment = f"MATCH({held},work_b_value[])"
    by_b = f"({held}-INDEX(work_b_intercept[],{segment}))/INDEX(work_b_slope[],{segment})"
    return f"MAX(0,IF({USES_B},{by_b},work_reference_damping*(2/{eta}^2-1))-inherent_damping)"


def _of_spectrum(column: str) -> str:
    return f"INDEX(work_spectrum_{column}[],MATCH(spectrum_code,work_spectra[],0))"


def _of_code(part: str) -> str:
    whose = f"IF(row={list(code.LABELS).index('damping_rule') + 1},work_damping_code,code_used)"
    return f"INDEX(work_rule_{part}[],MATCH({whose},work_rule_code[],0)+row-1)"


def _in_use(row: int, name: str) -> str:
    default = f"INDEX(rule_default,{row})"
    if name not in code.OVERRIDES:
        return default
    typed = code.OVERRIDES[name].name
    return f'IF({typed}="",{default},{typed})'


_TYPED = ",".join(f'{code.OVERRIDES[name].name}<>""' if name in code.OVERRIDES else "FALSE" for name in code.LABELS)
CODE_STAGES = (
    Stage(
        {
            "code_used": f'IF(design_code<>"",design_code,{_of_spectrum("owner")})',
            "work_damping_code": f'IF({_of_spectrum("damping")}="yes",{_of_spectrum("owner")},code_used)',
            "rule_name": _of_code("name"),
            "rule_default": _of_code("value"),
            "rule_value": f"CHOOSE(row,{','.join(f'work_{name}' for name in code.LABELS)})",
            "rule_clause": _of_code("clause"),
            "rule_mark": f'IF(CHOOSE(row,{_TYPED}),"{code.TYPED}",{_of_code("mark")})',
            **{f"work_{name}": _in_use(row, name) for row, name in enumerate(code.LABELS, 1)},
            "inherent_damping": "work_inherent_damping",
        },
        "torsion_ok",
        (
            Problem("frame_offset", 'AND(frame_offset="",frame_spread<>"")', code.HALF_TYPED),
            Problem("frame_spread", 'AND(frame_offset<>"",frame_spread="")', code.HALF_TYPED),
            Problem("frame_offset", "N(frame_offset)>N(frame_spread)", code.OUTSIDE),
        ),
    ),
    Stage(
        {
            "torsion_basis": f'IF(frame_spread="","{code.LEFT_OUT}","{code.INCLUDED}")',
            "torsion_factor": 'IF(frame_spread="",1,1+work_torsion_slope*frame_offset/frame_spread)',
        }
    ),
)
