"""The factors on each storey's devices, and what those are ordered for, in cells."""

from dampcalc.codes.code import AT_COLLAPSE
from dampcalc.schema.fields import Input
from dampcalc.schema.stored import found_name
from dampcalc.templates.shared.verification import OF_THE_PLATEAU

WARNINGS = {
    "collapse_unordered": f'AND(second_state="{AT_COLLAPSE}",NOT(work_verified),'
    'COUNT(least_force)<COUNTIF(device_count,">0"))'
}


def found(least: str) -> str:
    """What time-history found, while that stands."""
    return f"IF(work_verified,N({found_name(least)}),0)"


def at_least(value: str, least: str) -> str:
    return f"IF(device_count>0,MAX(torsion_factor*{value},N({least}),{found(least)}),0)"


ORDERED_STROKE = f"stroke_factor*{at_least('device_stroke', 'least_stroke')}"


def with_least_viscous_stroke(stroke: str) -> str:
    return f"IF(device_count>0,MAX({stroke},work_least_viscous_stroke),0)"


def _rise(hazard: Input) -> str:
    assert hazard.when
    used = ",".join(f'{hazard.when[0]}="{choice}"' for choice in hazard.when[1])
    return f"IF(OR({used}),MAX(1,N(second_{hazard.name})/{hazard.name}),1)"


def _factors(force_factor: str) -> dict[str, str]:
    rises = "*".join(map(_rise, OF_THE_PLATEAU))
    return {
        "redundancy": "IF(AND(device_count>0,device_count<work_redundant_devices),work_redundancy_factor,1)",
        "stroke_factor": "work_reliability_factor*redundancy",
        "force_factor": force_factor,
        "rated_force": f"force_factor*{at_least('work_upper_bound*device_force', 'least_force')}",
        "collapse_missing": f'IF(AND(work_device_state="{AT_COLLAPSE}",second_state<>"{AT_COLLAPSE}"),"yes","no")',
        "plain_brace_scale": f'IF(second_state="none",1,MAX(1,second_intensity*{rises}))',
        "checked_column_force": "N(checked_column_force[+1])"
        "+(column_force-N(column_force[+1]))*IF(device_count>0,work_upper_bound,1)",
    }


def yielding(ductility: str, hardening: str) -> dict[str, str]:
    def overstrength(at: str) -> str:
        return f"MIN({at},1+{hardening}*({at}-1))"

    rise = f"IF({ductility}>0,{overstrength(f'redundancy*{ductility}')}/{overstrength(ductility)},1)"
    factors = _factors(f"work_reliability_factor*{rise}")
    return {
        **factors,
        "rated_force": f"MAX({factors['rated_force']},work_reliability_factor*work_upper_bound*device_yield_force)",
        **{f"checked_{name}": f"torsion_factor*redundancy*device_{name}" for name in ("stroke", "ductility")},
    }


def fluid(exponent: str, rise: str) -> dict[str, str]:
    return {
        **_factors(f"MAX(work_reliability_factor,viscous_force_factor/work_upper_bound)*{rise}"),
        "viscous_force_factor": f"work_upper_bound*work_velocity_factor^{exponent}",
        "rated_velocity": f"redundancy*{at_least('device_velocity*mm_per_m', 'least_velocity')}",
    }
