"""The code's tests, and the devices that they take, in cells."""

from dataclasses import fields, replace

from dampcalc.codes import CODES
from dampcalc.codes.device_tests import FLUID, Step
from dampcalc.schema.fields import Block, Constant
from dampcalc.templates.shared import specification
from workbooks.layout import Stage


def steps_table(kind: str) -> Block:
    listed = [(name, step) for name, code in CODES.items() for step in code.tests[kind]]
    columns = (
        Constant(
            f"work_{each.name}",
            each.label,
            unit=each.unit,
            digits=each.digits,
            span=min(each.span, 3),
            value=tuple(getattr(step, part.name) for _, step in listed),
        )
        for each, part in zip(specification.SEQUENCE.fields, fields(Step), strict=True)
    )
    code = Constant("work_step_code", "Code", value=tuple(name for name, _ in listed))
    return replace(
        specification.SEQUENCE, title="Tests of each code", fields=(code, *columns), rows=len(listed), note=""
    )


def of_size(column: str) -> str:
    return f"INDEX({column}[],test_storey)"


def largest_of_mark(leader: str, column: str) -> str:
    """For an array formula. `column` may be an expression of whole columns."""
    return f"MAX(IFERROR(IF(size_leader[]={leader},{column},0),0))"


def _sample(share: str, least: str) -> str:
    return f"MIN(test_supply,MAX({least},CEILING({share}*test_supply*(1-tolerance),1)))"


def tests_stage(kind: str, columns: specification.Columns, formulas: dict[str, str]) -> Stage:
    """With the template's own `formulas`."""
    step = "MATCH(code_used,work_step_code[],0)+row-1"
    yielded = "" if kind == FLUID else f"+{_sample('work_spent_share', 'work_least_spent')}"
    return Stage(
        {
            **{each.name: f"INDEX(work_{each.name}[],{step})" for each in specification.SEQUENCE.fields},
            "test_storey": "{MATCH(1,(size_leader[]=plot_storey[])*(device_count[]>0)"
            "*(size_leader[]>N(test_storey[-1])),0)}",
            "test_mark": of_size("device_mark"),
            "tested_mark": "test_mark",
            "test_supply": "SUMIF(size_leader[],test_storey,device_count[])",
            "test_devices": _sample("work_tested_share", "work_least_tested"),
            "test_spent": f"work_prototypes{yielded}",
            "test_order": "test_supply+test_spent",
            "order_quantity": 'IF(AND(size_leader=row,device_count>0),SUMIF(test_storey[],row,test_order[]),"")',
            "total_tested": "SUM(test_devices)",
            "total_ordered": "SUM(test_order)",
            "test_force_tolerance": "work_force_tolerance",
            "test_energy_tolerance": "work_energy_tolerance",
            **{field.name: f"{{{largest_of_mark('test_storey', f'{of}[]')}}}" for field, of in columns.items()},
            **formulas,
        },
        rows={"step_stage": "row<=COUNTIF(work_step_code[],code_used)"},
    )


def fluid_stage(columns: specification.Columns, exponent: str) -> Stage:
    formulas = {
        "test_exponent": exponent,
        "test_force": "test_coefficient*(test_velocity/mm_per_m)^test_exponent",
        "test_least_force": "(1-work_force_tolerance)*test_force",
        "test_most_force": "(1+work_force_tolerance)*test_force",
        "test_end_rotation": "work_end_rotation",
    }
    return tests_stage(FLUID, columns, formulas)
