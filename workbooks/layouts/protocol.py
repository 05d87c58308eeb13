"""The test specification in cells. A template supplies the scheduled braces and scheduled_period."""

from dampcalc.codes.device_tests import BRACE
from dampcalc.procedures.protocol import CALIBRATED_RATIOS
from dampcalc.schema.stored import found_name
from dampcalc.templates.shared.protocol import CYCLES, RAMP, RULE_POINTS
from workbooks.layout import Stage
from workbooks.layouts.factors import found
from workbooks.layouts.specification import largest_of_mark, of_size, tests_stage

_LOW, _HIGH = CALIBRATED_RATIOS
_TURNS = "2*SUM(run_cycles[])"  # of the trace, which also has a start, an end and the ramp
_FORCE, _STROKE = "work_upper_bound*device_force[]", "device_stroke[]"
_RUN = "MIN(3,1+INT(plot_test_cycle/lead_in_cycles))"

WARNINGS = {"cycles_range": f"AND(total_devices>0,OR(period_ratio<{_LOW},period_ratio>{_HIGH}))"}


def _expected_cycles(ratio: str) -> str:
    return f"MAX(0,cycles_reliability*(cycles_at_corner-cycles_slope*LN({ratio})))"


def _largest(leader: str, own: str, *least: str, factor: str = "") -> str:
    """Of a mark's own values and their least values, for an array formula."""
    stored = (f"IF(work_verified,1,0)*{found_name(name)}[]" for name in least)
    columns = f"torsion_factor*{own}", *(f"{name}[]" for name in least), *stored
    return "MAX(" + ",".join(largest_of_mark(leader, factor + column) for column in columns) + ")"


def _if_fitted(formula: str) -> str:
    return f"{{IF(device_count>0,{formula},0)}}"


TESTS = tests_stage(BRACE, {}, {})
SPECIFICATION = Stage(
    {
        "period_ratio": "scheduled_period/corner_c",
        "expected_cycles": _expected_cycles("period_ratio"),
        "test_cycles": "ROUND(expected_cycles,0)",
        "code_cycles": "least_test_cycles",
        "specified_cycles": f"MAX(test_cycles,code_cycles,N(chosen_test_cycles),{found('chosen_test_cycles')})",
        "tested_share": "work_tested_share",
        "run_kind": f'IF(run_cycles="","{RAMP}","{CYCLES}")',
        "run_amplitude": "CHOOSE(row,lead_in_amplitude_1,lead_in_amplitude_2,1,ramp_factor)",
        "run_cycles": 'CHOOSE(row,lead_in_cycles,lead_in_cycles,specified_cycles,"")',
        "test_yield_force": of_size("device_yield_force"),
        "test_stiffness": of_size("device_stiffness"),
        "rated_stroke": _if_fitted(_largest("size_leader", _STROKE, "least_test_stroke", factor="redundancy[]*")),
        "rated_ramp": _if_fitted(
            _largest("size_leader", _STROKE, "least_test_stroke", "least_ramp_stroke", factor="storey_ramp_factor[]*")
        ),
        "ramp_factor": "test_partial_factor*test_reliability_factor",
        "storey_ramp_factor": "ramp_factor*redundancy",
        "test_force": f"{{{_largest('test_storey', _FORCE, 'least_force')}/work_upper_bound}}",
        "test_stroke": of_size("rated_stroke"),
        "test_amplitude_1": "lead_in_amplitude_1*test_stroke",
        "test_amplitude_2": "lead_in_amplitude_2*test_stroke",
        "test_ramp": of_size("rated_ramp"),
        "plot_test_cycle": f"IF(row>{_TURNS}+1,row-2-{_TURNS}/2,MAX(0,(2*row-3)/4))",
        "plot_test_amplitude": f"IF(row>{_TURNS}+2,MAX(run_amplitude[]),IF(OR(row=1,row>{_TURNS}+1),0,"
        f"(1-2*MOD(row,2))*INDEX(run_amplitude[],{_RUN})))",
        "plot_rule_ratio": f"{_LOW}*({_HIGH}/{_LOW})^((row-1)/{RULE_POINTS - 1})",
        "plot_rule_cycles": _expected_cycles("plot_rule_ratio"),
        "plot_code_cycles": "code_cycles",
    },
    rows={"plot_test_cycle": f"row<={_TURNS}+3"},
)
