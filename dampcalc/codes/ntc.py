"""NTC 2018 and its Circolare."""

from dampcalc.codes import device_tests as tests
from dampcalc.codes.code import (
    AT_COLLAPSE,
    BY_ETA,
    EN_1993,
    DesignCode,
    SpectrumForm,
    assumed,
    look_up,
    read,
    second_hand,
    unconfirmed,
)
from dampcalc.codes.device_tests import FREE, PRODUCTION, Step
from dampcalc.errors import require_at_least, require_between, require_positive
from dampcalc.models.devices.viscous import LEAST_EXPONENT
from dampcalc.models.spectrum import Spectrum
from dampcalc.units import G

NTC = "NTC 2018"

# NTC 2018, Table 3.2.IV: S_S = a − b·F_0·a_g/g between two limits, and C_C = c·T_C*^d.
NTC_GROUND = {
    "A": (1.0, 0.0, 1.0, 1.0, 1.0, 0.0),
    "B": (1.4, 0.4, 1.0, 1.2, 1.1, -0.2),
    "C": (1.7, 0.6, 1.0, 1.5, 1.05, -0.33),
    "D": (2.4, 1.5, 0.9, 1.8, 1.25, -0.5),
    "E": (2.0, 1.1, 1.0, 1.6, 1.15, -0.4),
}
NTC_TOPOGRAPHY = {"T1": 1.0, "T2": 1.2, "T3": 1.2, "T4": 1.4}

_RULES = {
    "damping_rule": unconfirmed(BY_ETA, "NTC §3.2.3.2.1"),
    "inherent_damping": unconfirmed(0.05, "NTC §3.2.3.2.1"),
    "lower_bound": read(0.85, "NTC Tab. 11.9.II, III: supply alone"),
    "upper_bound": read(1.15, "NTC Tab. 11.9.II, III: supply alone"),
    "reliability_factor": assumed(1.1, "As γ_b of EN 15129"),
    "velocity_factor": read(1.5, "NTC §11.9.6"),
    "least_viscous_stroke": assumed(0),
    "redundancy_factor": assumed(1),
    "redundant_devices": assumed(4, "As ASCE 7"),
    "device_state": read(AT_COLLAPSE, "Circolare C7.10.5.3"),
    "collapse_scale": assumed(1, "The site's own SLC hazard sets it"),
    "fewest_records": read(3, "NTC §7.3.5"),
    "least_record_ratio": read(0.9, "NTC §3.2.3.6"),
    "most_record_ratio": read(1.3, "NTC §3.2.3.6"),
    "record_period": read(2, "NTC §3.2.3.6"),
    "torsion_slope": unconfirmed(1.2, "As EN 1998-1 §4.3.3.2.4"),
    "connection_factor": assumed(1.1, "As EN 15129; 1 in Circolare C7.10.4.1"),
    "steel_standard": second_hand(EN_1993, "NTC §4.2.4.1.3.1"),
    "steel_partial_factor": unconfirmed(1.05, "NTC §4.2.4.1.1"),
    "steel_resistance_factor": assumed(1),
    "tested_share": read(0.2, "NTC §11.9.6.1; §11.9.4.1 second-hand"),
    "least_tested": read(4, "NTC §11.9.6.1; §11.9.4.1 second-hand"),
    "prototypes": assumed(1, "One for the type test"),
    "spent_share": second_hand(0, "NTC §11.9.4.1, §11.9.5.1"),
    "least_spent": second_hand(1, "NTC §11.9.4.1, §11.9.5.1"),
    "force_tolerance": read(0.15, "NTC Tab. 11.9.II, III"),
    "energy_tolerance": read(0.1, "NTC §11.9.6"),
    "end_rotation": read(2, "NTC §11.9.6"),
}
_STIFFNESS = Step(PRODUCTION, "Elastic stiffness", FREE, FREE, FREE, "Within the force's tolerance")
_SLOW_BRACE = Step(PRODUCTION, "Slow cycles at run 4's stroke, one device", FREE, FREE, 5, tests.WHOLE)
_SLOW_PLATE = Step(PRODUCTION, "Slow cycles, one device", 1, FREE, 5, tests.WHOLE)
_TESTS = {
    tests.BRACE: (tests.BRACE_RUNS, _STIFFNESS, _SLOW_BRACE),
    tests.PLATE: (*tests.PLATE_RUNS, _STIFFNESS, _SLOW_PLATE),
    tests.FLUID: tests.FLUID_TESTS,
}


def ntc_spectrum(ag: float, f0: float, tc_star: float, ground: str, topography: str = "T1") -> Spectrum:
    """NTC 2018 §3.2.3.2.1, for `ag` in g and `tc_star` in s."""
    require_positive(ag=ag, f0=f0, tc_star=tc_star)
    a, b, least, most, c, d = look_up("ground", ground, NTC_GROUND)
    soil = min(max(a - b * f0 * ag, least), most)
    pga = ag * G * soil * look_up("topography", topography, NTC_TOPOGRAPHY)
    t_c = c * tc_star**d * tc_star
    return Spectrum(pga, f0 * pga, t_c / 3, t_c, 4 * ag + 1.6)


def viscous_force_factor(exponent: float, tolerance: float, velocity_factor: float) -> float:
    """(1 + t_d)·1.5^α of NTC 2018 §11.9.6, with `velocity_factor` for the 1.5."""
    require_between(LEAST_EXPONENT, 1.0, exponent=exponent)
    require_at_least(0.0, tolerance=tolerance)
    require_at_least(1.0, velocity_factor=velocity_factor)
    return float((1 + tolerance) * velocity_factor**exponent)


_SPECTRUM = SpectrumForm(ntc_spectrum, ("ag", "f_0", "tc_star", "ground", "topography"))
CODE = DesignCode(NTC, _RULES, _TESTS, {NTC: _SPECTRUM})
