"""Elastic response spectra: the codes' four-branch shape, or a table."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from importlib import import_module

import numpy as np
from numpy.typing import ArrayLike

from dampcalc.errors import InputError, require_at_least, require_fraction, require_positive, require_same_length
from dampcalc.units import G

INHERENT_DAMPING = 0.05
ETA_FLOOR = 0.55
CODE_DAMPING_LIMIT = 0.28  # where η reaches its floor

# ASCE 7-16 chapter 18, second-hand: the damping ratio, and the B that divides the spectrum.
B_TABLE = {
    **{0.02: 0.8, 0.05: 1.0, 0.1: 1.2, 0.2: 1.5, 0.3: 1.8, 0.4: 2.1},
    **{0.5: 2.4, 0.6: 2.7, 0.7: 3.0, 0.8: 3.3, 0.9: 3.6, 1.0: 4.0},
}


def damping_correction(damping: float, floor: bool = True) -> float:
    """η for a total damping ratio. EN 1998-1 Eq. 3.6; `floor` stops it at 0.55 as the codes do."""
    if not 0 <= damping < 1:  # asked first because loops call this often, and the guard is slow
        require_fraction(damping=damping)
    return max(math.sqrt(0.10 / (0.05 + damping)), ETA_FLOOR if floor else 0.0)


def damping_coefficient(damping: float) -> float:
    """B of ASCE 7 for a total damping ratio."""
    return float(np.interp(damping, list(B_TABLE), list(B_TABLE.values())))


@dataclass(frozen=True)
class DampingRule:
    """The damping that a bare frame has, and how damping reduces a spectrum: by η, or by ASCE's B."""

    inherent: float = INHERENT_DAMPING
    by_b: bool = False

    def eta(self, damping: float, floor: bool = True) -> float:
        """The factor on the spectrum at a total damping ratio. With `floor`, B counts no more damping than η does."""
        if not self.by_b:
            return damping_correction(damping, floor)
        return 1 / damping_coefficient(min(damping, CODE_DAMPING_LIMIT) if floor else damping)

    @property
    def bare_eta(self) -> float:
        return self.eta(self.inherent)

    def added_damping(self, eta: float) -> float:
        """What must be added to the inherent damping to give the factor `eta`, or 0 if nothing is needed."""
        if self.by_b:
            return max(float(np.interp(1 / eta, list(B_TABLE.values()), list(B_TABLE))) - self.inherent, 0.0)
        return max(2 * INHERENT_DAMPING * (1 / eta**2 - 1) + (INHERENT_DAMPING - self.inherent), 0.0)


EUROPEAN = DampingRule()


@dataclass(frozen=True)
class Spectrum:
    """A 5%-damped spectrum: accelerations in m/s², corner periods in s."""

    pga: float
    plateau: float
    t_b: float
    t_c: float
    t_d: float
    rule: DampingRule = field(default=EUROPEAN, kw_only=True)

    def __post_init__(self) -> None:
        require_positive(pga=self.pga, plateau=self.plateau, t_b=self.t_b, t_c=self.t_c, t_d=self.t_d)
        if not self.t_b <= self.t_c <= self.t_d:
            found = f"T_B = {self.t_b:g}, T_C = {self.t_c:g} and T_D = {self.t_d:g} s"
            raise InputError(f"The corner periods are {found}, but must be in rising order.")
        if self.plateau < self.pga:
            found = f"The plateau, {self.plateau / G:g} g, is below the PGA, {self.pga / G:g} g"
            raise InputError(f"{found}. Give the plateau as an acceleration, at least the PGA.")

    def acceleration(self, period: float, eta: float = 1.0) -> float:
        """S_a in m/s². η acts in full from T_B on, and fades out towards the PGA at T = 0."""
        if not 0 <= period < math.inf:
            raise InputError(f"period is {period:g}, but must be at least 0.")
        reference = self._reference(period)
        return reference + (eta - 1) * min(reference, self.plateau * period / self.t_b)

    def displacement(self, period: float, eta: float = 1.0) -> float:
        """S_d in m."""
        return self.acceleration(period, eta) * (period / (2 * math.pi)) ** 2

    def _reference(self, period: float) -> float:
        if period < self.t_b:
            return self.pga + (self.plateau - self.pga) * period / self.t_b
        return self.plateau * min(1.0, self.t_c / period, self.t_c * self.t_d / period**2)


@dataclass(frozen=True)
class TableSpectrum(Spectrum):
    """Straight lines between typed points, and a constant velocity past the last."""

    periods: tuple[float, ...]
    accelerations: tuple[float, ...]

    def _reference(self, period: float) -> float:
        inside = float(np.interp(period, self.periods, self.accelerations))
        return inside * self.periods[-1] / max(period, self.periods[-1])


def table_spectrum(periods: ArrayLike, accelerations: ArrayLike) -> TableSpectrum:
    """A 5%-damped spectrum from periods in s, starting at 0, and S_a in m/s².

    The corners are those of the four-branch shape with the same peak acceleration, velocity and
    displacement, so a table of a code's spectrum gives that code's corners back.
    """
    require_same_length(periods=periods, accelerations=accelerations)
    require_at_least(0.0, periods=periods)
    require_positive(accelerations=accelerations)
    t, sa = np.ravel(periods).astype(float), np.ravel(accelerations).astype(float)
    if len(t) < 2 or t[0] != 0 or (np.diff(t) <= 0).any():
        raise InputError("periods must start at 0 and rise, with two points or more.")
    plateau, velocity, displacement = (float((sa * t**power).max()) for power in (0, 1, 2))
    t_c = velocity / plateau
    t_b = min(float(t[max(int(sa.argmax()), 1)]), t_c)
    t_d = max(displacement / velocity, t_c)
    return TableSpectrum(float(sa[0]), plateau, t_b, t_c, t_d, tuple(t.tolist()), tuple(sa.tolist()))


def __getattr__(name: str) -> Callable[..., Spectrum]:
    """Each code's spectrum lives with its code, and is public here."""
    homes = {"ec8_spectrum": "en", "ntc_spectrum": "ntc", "asce7_spectrum": "asce"}
    if name not in homes:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"dampcalc.codes.{homes[name]}"), name)
