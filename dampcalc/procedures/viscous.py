"""Viscous dampers by the direct five-step procedure.

M. Palermo, S. Silvestri, L. Landi, G. Gasparini and T. Trombetti, Engineering Structures 173 (2018)
933-950. The paper's cos θ is the layout factor f here. docs/validation.md lists where the print is corrected.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from dampcalc.errors import (
    InputError,
    require_at_least,
    require_between,
    require_fraction,
    require_positive,
    require_same_length,
)
from dampcalc.models.building import ModalSystem, per_storey
from dampcalc.models.devices.viscous import LEAST_EXPONENT
from dampcalc.models.spectrum import CODE_DAMPING_LIMIT, EUROPEAN, DampingRule, Spectrum
from dampcalc.units import Array

UNIFORM, BY_STIFFNESS, BY_DRIFT = DISTRIBUTIONS = ("uniform", "stiffness", "drift")
WORKING_VELOCITY = 0.8  # of the peak, Eq. 13
STIFFNESS_MARGIN = 10.0  # Eq. 15
CODE_MASS_FACTOR = 0.85  # §6, from EN 1998-1
CODE_MASS_STOREYS = 3
MOST_ADDED_DAMPING = 0.6
RESPONSE_STEPS = 30
RESPONSE_TOLERANCE = 1e-9


@dataclass(frozen=True, eq=False)
class Structure:
    """The bare frame with its first period in s, and each storey's number of devices and layout factor."""

    system: ModalSystem
    period: float
    count: Array
    factor: Array

    def __post_init__(self) -> None:
        require_same_length(mass=self.system.mass, count=self.count, factor=self.factor)
        require_positive(period=self.period, count=self.count, factor=self.factor)

    @property
    def frequency(self) -> float:
        """ω in rad/s."""
        return 2 * math.pi / self.period

    @property
    def total_mass(self) -> float:
        return float(self.system.mass.sum())

    @property
    def leverage(self) -> Array:
        """n·f²: a storey's horizontal coefficient over that of one of its devices."""
        return self.count * self.factor**2

    @property
    def unit_coefficient(self) -> float:
        """ω·m_tot·N·(N + 1) in kN·s/m: the right side of Eq. 3 for a damping ratio of 1."""
        storeys = len(self.count)
        return self.frequency * self.total_mass * storeys * (storeys + 1)


@dataclass(frozen=True, eq=False)
class Peaks:
    """Step 3, in m and m/s. Stroke and velocity are along a device's axis."""

    displacement: Array
    drift: Array
    drift_velocity: Array
    stroke: Array
    velocity: Array


@dataclass(frozen=True, eq=False)
class ViscousDesign:
    """Steps 1 to 4. The arrays hold one device of each storey, in kN, m and s."""

    eta: float
    acceleration: float
    linear_coefficient: Array
    peaks: Peaks
    linear_force: Array
    sizing_velocity: Array
    nonlinear_coefficient: Array
    nonlinear_force: Array
    least_stiffness: Array


@dataclass(frozen=True)
class ResponseStep:
    """`motion` and `next_motion` are over the motion of step 3. The acceleration is in m/s²."""

    motion: float
    added_damping: float
    eta: float
    acceleration: float
    next_motion: float


def added_eta(added_damping: float, eta_floor: bool = True, rule: DampingRule = EUROPEAN) -> float:
    """η_ξ with the inherent damping and the dampers' own damping. Eq. 2 and 21."""
    require_fraction(added_damping=added_damping)
    require_between(0.0, MOST_ADDED_DAMPING, added_damping=added_damping)
    return rule.eta(rule.inherent + added_damping, eta_floor)


def total_reduction(eta: float, behaviour_factor: float = 1.0, coupling: float = 1.0) -> float:
    """η_tot = η_ξ/(q·ψ). Eq. 1."""
    require_positive(eta=eta, coupling=coupling)
    require_at_least(1.0, behaviour_factor=behaviour_factor)
    return eta / (behaviour_factor * coupling)


def damping_for_eta(eta: float, rule: DampingRule = EUROPEAN) -> float:
    """The added damping that gives η_ξ, or 0 if none is needed. Eq. 21, inverted."""
    require_positive(eta=eta)
    return rule.added_damping(eta)


def damping_for_reduction(
    reduction: float,
    behaviour_factor: float = 1.0,
    coupling: float = 1.0,
    eta_floor: bool = True,
    rule: DampingRule = EUROPEAN,
) -> float:
    """The added damping that takes this fraction off the elastic base shear. §4 and Eq. 1."""
    require_fraction(reduction=reduction)
    eta = (1 - reduction) / total_reduction(1.0, behaviour_factor, coupling)
    if eta < (least := added_eta(MOST_ADDED_DAMPING, eta_floor, rule)):
        raise InputError(f"reduction needs η = {eta:.3f}, but damping gives no less than {least:.3f}. Ask for less.")
    return damping_for_eta(eta, rule)


def eta_for_drift(spectrum: Spectrum, period: float, bare_drift: float, drift: float) -> float:
    """The η_ξ that brings the bare frame's drift to `drift`, but no less than the codes' 28% gives."""
    require_positive(period=period, bare_drift=bare_drift, drift=drift)
    elastic = spectrum.acceleration(period)
    damped_part = elastic - spectrum.acceleration(period, 0.0)
    return max(1 - (1 - drift / bare_drift) * elastic / damped_part, spectrum.rule.eta(CODE_DAMPING_LIMIT))


def code_mass_factor(storeys: int, period: float, corner_period: float) -> float:
    """λ of EN 1998-1, as §6 gives it."""
    return CODE_MASS_FACTOR if storeys >= CODE_MASS_STOREYS and period < 2 * corner_period else 1.0


def distribution_weights(structure: Structure, distribution: str, stiffness: Array | None = None) -> Array:
    """One device's coefficient in each storey, to any scale. §5.

    Uniform makes the devices equal. The others make each storey's horizontal coefficient follow its
    stiffness in kN/m, which the mode gives if there is none, or its drift.
    """
    if distribution not in DISTRIBUTIONS:
        raise InputError(f'distribution is "{distribution}", but must be one of {", ".join(DISTRIBUTIONS)}.')
    if distribution == UNIFORM:
        return np.ones(len(structure.count))
    if distribution == BY_DRIFT:
        followed = structure.system.mode_drift
    else:
        followed = structure.system.storey_stiffness(structure.period) if stiffness is None else stiffness
    return followed / followed[0] / structure.leverage


def linear_coefficients(structure: Structure, added_damping: float, weights: ArrayLike) -> Array:
    """c_L of one device in each storey, in kN·s/m and in proportion to `weights`. Eq. 3."""
    require_fraction(added_damping=added_damping)
    require_same_length(mass=structure.count, weights=weights)
    require_at_least(0.0, weights=weights)
    shape = per_storey(weights)
    if not shape.any():
        raise InputError("weights are all 0, but at least one storey needs dampers.")
    return shape * added_damping * structure.unit_coefficient / float(structure.leverage @ shape)


def nominal_damping(structure: Structure, coefficient: Array) -> float:
    """The added damping that Eq. 3 credits linear devices with, wherever they stand."""
    return float(structure.leverage @ coefficient) / structure.unit_coefficient


def modal_damping(structure: Structure, coefficient: Array) -> float:
    """The added damping of linear devices in the real first mode: Σ c_L·f²·Δφ²/(2ω·Σ m·φ²)."""
    require_same_length(mass=structure.count, coefficient=coefficient)
    require_at_least(0.0, coefficient=coefficient)
    system = structure.system
    dissipating = float((structure.leverage * coefficient) @ system.mode_drift**2)
    return dissipating / (2 * structure.frequency * float(system.mass @ system.mode**2))


def peak_response(structure: Structure, acceleration: float, mass_factor: float, velocity_gain: ArrayLike) -> Peaks:
    """Step 3, from S_e,ξ in m/s², λ, and M·r for all storeys or for each. Eq. 4 to 10."""
    require_positive(acceleration=acceleration, mass_factor=mass_factor, velocity_gain=velocity_gain)
    require_between(0.0, 1.0, mass_factor=mass_factor)
    system, omega = structure.system, structure.frequency
    roof = mass_factor * structure.total_mass * acceleration / (omega**2 * system.equivalent_mass)
    drift = roof * system.mode_drift
    drift_velocity = omega * np.multiply(velocity_gain, drift)
    return Peaks(roof * system.mode, drift, drift_velocity, structure.factor * drift, structure.factor * drift_velocity)


def uniform_drift(storeys: int, frequency: float, acceleration: float) -> float:
    """The storey drift in m of a uniform frame with a straight mode. Eq. 24."""
    return 2 * acceleration / (frequency**2 * (storeys + 1))


def nonlinear_coefficient(linear: ArrayLike, velocity: ArrayLike, exponent: float) -> Array:
    """c_NL in kN·(s/m)^α that dissipates as c_L does at a peak velocity in m/s. Eq. 13."""
    require_at_least(0.0, linear=linear)
    require_positive(velocity=velocity)
    require_between(LEAST_EXPONENT, 1.0, exponent=exponent)
    return np.multiply(linear, np.multiply(WORKING_VELOCITY, velocity) ** (1 - exponent))


def equivalent_linear(nonlinear: Array, velocity: Array, exponent: float) -> Array:
    """c_L in kN·s/m of a given c_NL. Eq. 13, inverted."""
    return nonlinear / nonlinear_coefficient(1.0, velocity, exponent)


def damper_force(coefficient: Array, velocity: Array, exponent: float) -> Array:
    """In kN. Eq. 12, which is Eq. 11 at α = 1 and Eq. 14 with the c_NL of Eq. 13."""
    return coefficient * velocity**exponent


def least_axial_stiffness(linear: ArrayLike, period: float) -> Array:
    """Of a device and its brace in series, in kN/m. Eq. 15."""
    require_at_least(0.0, linear=linear)
    require_positive(period=period)
    return np.multiply(linear, STIFFNESS_MARGIN * 2 * math.pi / period)


def esa1_forces(mass: ArrayLike, height: ArrayLike, acceleration: float, mass_factor: float) -> Array:
    """Floor forces in kN at the peak displacement, from t, storey heights in m and S_d,ξ in m/s². Eq. 16, 17."""
    require_same_length(mass=mass, height=height)
    require_positive(mass=mass, height=height, acceleration=acceleration, mass_factor=mass_factor)
    require_between(0.0, 1.0, mass_factor=mass_factor)
    moment = per_storey(mass) * np.cumsum(per_storey(height))
    return mass_factor * acceleration * per_storey(mass).sum() * moment / moment.sum()


def esa2_forces(damper_shear: Array) -> Array:
    """Floor forces in kN at the peak velocity, from the storeys' n·f·F. Eq. 18."""
    return damper_shear - np.append(damper_shear[1:], 0.0)


def design_dampers(
    structure: Structure,
    spectrum: Spectrum,
    added_damping: float,
    weights: ArrayLike,
    *,
    exponent: float = 1.0,
    mass_factor: float = 1.0,
    velocity_gain: ArrayLike = 1.0,
    uniform_velocity: bool = False,
    eta_floor: bool = True,
) -> ViscousDesign:
    """Steps 1 to 4 for one direction. Step 5 takes the forces of the devices that are then chosen.

    `uniform_velocity` sizes c_NL at Eq. 26 times λ·M·r, as Example 2 does, not at each storey's velocity.
    """
    eta = added_eta(added_damping, eta_floor, spectrum.rule)
    linear = linear_coefficients(structure, added_damping, weights)

    acceleration = spectrum.acceleration(structure.period, eta)
    peaks = peak_response(structure, acceleration, mass_factor, velocity_gain)

    sizing_velocity = peaks.velocity
    if uniform_velocity:
        drift = mass_factor * uniform_drift(len(linear), structure.frequency, acceleration)
        sizing_velocity = peaks.velocity * drift / peaks.drift
    nonlinear = nonlinear_coefficient(linear, sizing_velocity, exponent)
    return ViscousDesign(
        eta,
        acceleration,
        linear,
        peaks,
        damper_force(linear, peaks.velocity, 1.0),
        sizing_velocity,
        nonlinear,
        damper_force(nonlinear, peaks.velocity, exponent),
        least_axial_stiffness(linear, structure.period),
    )


def settle_response(
    spectrum: Spectrum, period: float, acceleration: float, added_damping: float, exponent: float, eta_floor: bool
) -> tuple[ResponseStep, ...]:
    """Step 3 again for devices that add `added_damping` at the motion which `acceleration` (m/s²) gives.

    The paper has no such loop. By Eq. 13 the damping varies as motion^(α − 1), so devices that are too
    small lose damping as the motion grows. Each step more than halves the error.
    """
    steps, motion = [], 1.0
    for _ in range(RESPONSE_STEPS):
        damping = added_damping * motion ** (exponent - 1)
        eta = spectrum.rule.eta(spectrum.rule.inherent + min(damping, MOST_ADDED_DAMPING), eta_floor)
        damped = spectrum.acceleration(period, eta)
        steps.append(ResponseStep(motion, damping, eta, damped, damped / acceleration))
        if abs(steps[-1].next_motion / motion - 1) <= RESPONSE_TOLERANCE:
            break
        motion = steps[-1].next_motion
    return tuple(steps)
