"""ASCE 7, with AISC 360 for the braces."""

from dampcalc.codes import device_tests as tests
from dampcalc.codes.code import (
    AISC_360,
    AT_COLLAPSE,
    BY_B,
    NO_LIMIT,
    DesignCode,
    SpectrumForm,
    assumed,
    second_hand,
    unconfirmed,
)
from dampcalc.codes.device_tests import FREE, PRODUCTION, TYPE, Step
from dampcalc.errors import require_positive
from dampcalc.models.spectrum import DampingRule, Spectrum
from dampcalc.units import G

ASCE = "ASCE 7"
_CHAPTER_18 = "ASCE 7-16 chapter 18"

_RULES = {
    "damping_rule": second_hand(BY_B, _CHAPTER_18),
    "inherent_damping": second_hand(0.03, _CHAPTER_18),
    "lower_bound": unconfirmed(0.85, _CHAPTER_18),
    "upper_bound": unconfirmed(1.2, _CHAPTER_18),
    "reliability_factor": assumed(1.1, "As γ_b of EN 15129"),
    "velocity_factor": assumed(1),
    "least_viscous_stroke": assumed(0),
    "redundancy_factor": unconfirmed(1.3, _CHAPTER_18),
    "redundant_devices": unconfirmed(4, _CHAPTER_18),
    "device_state": unconfirmed(AT_COLLAPSE, f"{_CHAPTER_18}: the MCE"),
    "collapse_scale": unconfirmed(1.5, f"{_CHAPTER_18}: the MCE"),
    "fewest_records": unconfirmed(7, _CHAPTER_18),
    "least_record_ratio": assumed(0.9, "As EN 1998-1 §3.2.3.1.2"),
    "most_record_ratio": assumed(NO_LIMIT),
    "record_period": assumed(0),
    "torsion_slope": assumed(1.2, "As EN 1998-1 §4.3.3.2.4"),
    "connection_factor": unconfirmed(1.2, f"{_CHAPTER_18}: force-controlled parts"),
    "steel_standard": second_hand(AISC_360, "AISC 360 §E3"),
    "steel_partial_factor": assumed(1),
    "steel_resistance_factor": unconfirmed(0.9, "AISC 360 §E1"),
    "tested_share": unconfirmed(1, _CHAPTER_18),
    "least_tested": unconfirmed(1, _CHAPTER_18),
    "prototypes": unconfirmed(2, _CHAPTER_18),
    "spent_share": assumed(0),
    "least_spent": assumed(0),
    "force_tolerance": assumed(0.15, "As NTC Tab. 11.9.II, III"),
    "energy_tolerance": assumed(0.1, "As NTC §11.9.6"),
    "end_rotation": assumed(2, "As NTC §11.9.6"),
}
_PROTOTYPE = tuple(
    Step(TYPE, "Cycles at the first period", share, FREE, cycles, tests.STEADY)
    for share, cycles in ((0.33, 10), (0.67, 5), (1, 3))
)
_AGAINST_VELOCITY = Step(TYPE, "Force against velocity", FREE, 1, 3, tests.IN_TOLERANCE)
_EVERY_DEVICE = Step(PRODUCTION, "Cycles at the first period", 0.67, FREE, 3, tests.STEADY)
_UNLESS_YIELDING = Step(PRODUCTION, "Cycles, or an agreed test short of yield", 0.67, FREE, 3, tests.STEADY)
_TESTS = {
    tests.BRACE: (*_PROTOTYPE, tests.BRACE_RUNS, _UNLESS_YIELDING),
    tests.PLATE: (*_PROTOTYPE, _UNLESS_YIELDING),
    tests.FLUID: (*_PROTOTYPE, _AGAINST_VELOCITY, _EVERY_DEVICE),
}


def asce7_spectrum(sds: float, sd1: float, t_l: float) -> Spectrum:
    """The two-parameter spectrum of ASCE 7, for `sds` and `sd1` in g and `t_l` in s. B reduces it."""
    require_positive(sds=sds, sd1=sd1, t_l=t_l)
    rule = DampingRule(float(_RULES["inherent_damping"].value), by_b=True)
    return Spectrum(0.4 * sds * G, sds * G, 0.2 * sd1 / sds, sd1 / sds, t_l, rule=rule)


_SPECTRUM = SpectrumForm(asce7_spectrum, ("s_ds", "s_d1", "long_period"), own_damping=True)
CODE = DesignCode(ASCE, _RULES, _TESTS, {ASCE: _SPECTRUM})
