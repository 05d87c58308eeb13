"""EN 1998, with EN 15129 for the devices."""

from functools import partial

from dampcalc.codes import device_tests as tests
from dampcalc.codes.code import (
    AT_DESIGN,
    BY_ETA,
    EN_1993,
    NO_LIMIT,
    DesignCode,
    SpectrumForm,
    assumed,
    look_up,
    second_hand,
    unconfirmed,
)
from dampcalc.codes.device_tests import FREE, PRODUCTION, Step
from dampcalc.errors import InputError, require_positive
from dampcalc.models.spectrum import Spectrum
from dampcalc.units import G

# EN 1998-1:2004, Tables 3.2 and 3.3: S, T_B, T_C, T_D.
EC8_GROUND = {
    1: {
        "A": (1.0, 0.15, 0.4, 2.0),
        "B": (1.2, 0.15, 0.5, 2.0),
        "C": (1.15, 0.2, 0.6, 2.0),
        "D": (1.35, 0.2, 0.8, 2.0),
        "E": (1.4, 0.15, 0.5, 2.0),
    },
    2: {
        "A": (1.0, 0.05, 0.25, 1.2),
        "B": (1.35, 0.05, 0.25, 1.2),
        "C": (1.5, 0.1, 0.25, 1.2),
        "D": (1.8, 0.1, 0.3, 1.2),
        "E": (1.6, 0.05, 0.25, 1.2),
    },
}
EC8_AMPLIFICATION = 2.5

_RULES = {
    "damping_rule": second_hand(BY_ETA, "EN 1998-1 Eq. 3.6"),
    "inherent_damping": second_hand(0.05, "EN 1998-1 §3.2.2.2"),
    "lower_bound": unconfirmed(0.85, "EN 15129: supply alone"),
    "upper_bound": unconfirmed(1.15, "EN 15129: supply alone"),
    "reliability_factor": second_hand(1.1, "EN 15129: γ_b"),
    "velocity_factor": unconfirmed(1.5, "EN 15129"),
    "least_viscous_stroke": unconfirmed(25, "EN 15129"),
    "redundancy_factor": assumed(1),
    "redundant_devices": assumed(4, "As ASCE 7"),
    "device_state": unconfirmed(AT_DESIGN, "EN 15129: the factors cover more"),
    "collapse_scale": assumed(1),
    "fewest_records": unconfirmed(3, "EN 1998-1 §3.2.3.1.2"),
    "least_record_ratio": unconfirmed(0.9, "EN 1998-1 §3.2.3.1.2"),
    "most_record_ratio": assumed(NO_LIMIT),
    "record_period": assumed(0),
    "torsion_slope": unconfirmed(1.2, "EN 1998-1 §4.3.3.2.4"),
    "connection_factor": unconfirmed(1.1, "EN 15129"),
    "steel_standard": second_hand(EN_1993, "EN 1993-1-1 §6.3.1"),
    "steel_partial_factor": unconfirmed(1, "EN 1993-1-1 §6.1"),
    "steel_resistance_factor": assumed(1),
    "tested_share": second_hand(0.02, "EN 15129, for yielding devices"),
    "least_tested": second_hand(1, "EN 15129, for yielding devices"),
    "prototypes": assumed(1, "One for the type test"),
    "spent_share": second_hand(0.02, "EN 15129"),
    "least_spent": second_hand(1, "EN 15129"),
    "force_tolerance": unconfirmed(0.15, "EN 15129"),
    "energy_tolerance": assumed(0.1, "As NTC §11.9.6"),
    "end_rotation": assumed(2, "As NTC §11.9.6"),
}
_AGAIN = Step(PRODUCTION, "As the type test", FREE, FREE, FREE, tests.STEADY)
_TESTS = {
    tests.BRACE: (tests.BRACE_RUNS, _AGAIN),
    tests.PLATE: (*tests.PLATE_RUNS, _AGAIN),
    tests.FLUID: tests.FLUID_TESTS,
}


def ec8_spectrum(ag: float, ground: str, spectrum_type: int = 1) -> Spectrum:
    """EN 1998-1:2004 §3.2.2.2, for a design ground acceleration `ag` in g."""
    require_positive(ag=ag)
    if spectrum_type not in EC8_GROUND:
        raise InputError(f"spectrum_type is {spectrum_type}, but must be 1 or 2.")
    soil, t_b, t_c, t_d = look_up("ground", ground, EC8_GROUND[spectrum_type])
    pga = ag * G * soil
    return Spectrum(pga, EC8_AMPLIFICATION * pga, t_b, t_c, t_d)


SPECTRA = {f"EC8 type {n}": SpectrumForm(partial(ec8_spectrum, spectrum_type=n), ("ag", "ground")) for n in EC8_GROUND}
CODE = DesignCode("EN 1998", _RULES, _TESTS, SPECTRA)
