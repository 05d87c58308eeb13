"""The Code sheet in cells. The value in use of each rule is the cell work_RULE."""

from itertools import pairwise

from dampcalc.models.codes import ASCE, B_TABLE, BY_B, DESIGN_CODES, EN, NTC, RULES
from dampcalc.models.spectrum import INHERENT_DAMPING
from dampcalc.schema.fields import GENERAL, Block, Constant, Field
from dampcalc.templates.shared import code
from workbooks.layout import Problem, Stage

_PARTS = {"value": ("Value", 1), "clause": ("Clause", 2), "mark": ("Mark", 1)}
_KEYS = dict(zip(DESIGN_CODES, ("ntc", "en", "asce"), strict=True))
_SLOPES = (*((b1 - b0) / (x1 - x0) for (x0, b0), (x1, b1) in pairwise(B_TABLE.items())), 0.0)


def _listed(name: str, part: str) -> Constant:
    label, span = _PARTS[part]
    found = (getattr(RULES[name][rule], part) for rule in code.LABELS)
    values = tuple(str(each) if isinstance(each, str) else each for each in found)
    return Constant(f"work_{_KEYS[name]}_{part}", f"{name}: {label.lower()}", value=values, digits=GENERAL, span=span)


def _of_rules(name: str, label: str, *columns: Field) -> Block:
    rule = Constant(f"work_rule_{name}", "Rule", value=tuple(code.LABELS.values()), span=4)
    return Block(label, (rule, *columns), rows=len(code.LABELS), index="Row")


# fmt: off
SINGLES = Block("The code's rules, or their overrides", (
    Constant("work_reference_damping", "Damping of the elastic spectrum", "", "%", value=INHERENT_DAMPING, digits=0),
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
    *(_of_rules(key, f"Rules of {name}", *(_listed(name, part) for part in _PARTS)) for name, key in _KEYS.items()),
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


def _of_code(part: str) -> str:
    """An ASCE spectrum is reduced by B under any code."""
    asce = f'OR(code_used="{ASCE}",AND(row={list(code.LABELS).index("damping_rule") + 1},spectrum_code="{ASCE}"))'
    return f'IF({asce},work_asce_{part},IF(code_used="{NTC}",work_ntc_{part},work_en_{part}))'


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
            "code_used": f'IF(design_code<>"",design_code,IF(OR(spectrum_code="{NTC}",spectrum_code="{ASCE}"),'
            f'spectrum_code,"{EN}"))',
            "rule_name": "work_rule_en",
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
