"""A tube in compression, by EN 1993-1-1 §6.3.1 or AISC 360 §E3, in kN and m."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from dampcalc.codes.code import AISC_360, EN_1993
from dampcalc.errors import InputError, require_positive
from dampcalc.models.tubes import CHS, HSS, SHS, Tube, tubes
from dampcalc.units import KSI, Array

MODULUS = {EN_1993: 210e6, AISC_360: 29000 * KSI}
HOT_IMPERFECTION, COLD_IMPERFECTION = 0.21, 0.49  # curves a and c
STOCKY = 0.2  # the slenderness up to which EN 1993 takes no buckling
INELASTIC_BASE, INELASTIC_END, ELASTIC_SHARE = 0.658, 2.25, 0.877  # AISC 360 Eq. E3-2 and E3-3
REFERENCE_YIELD = 235e3  # of ε
CLASS_3_ROUND, CLASS_3_FLAT = 90.0, 42.0  # times ε² and ε: EN 1993-1-1 Table 5.2
AISC_ROUND, AISC_FLAT = 0.11, 1.4  # times E/F_y and its root: AISC 360 Table B4.1a
MOST_YIELD = 690e3  # up to which the heaviest tube of each shape is not slender

THICKER = "Choose a thicker wall, or a steel of lower yield stress."


@dataclass(frozen=True)
class Steel:
    """A standard with its factors, and the steel. With no `yield_stress`, each tube has its shape's usual one."""

    standard: str = EN_1993
    partial_factor: float = 1.0
    resistance_factor: float = 1.0
    yield_stress: float | None = None
    cold_formed: bool = False  # of a CHS. The SHS are hot-finished, and the HSS cold-formed

    @property
    def modulus(self) -> float:
        return MODULUS[self.standard]

    def strength(self, tube: Tube) -> float:
        return self.yield_stress or tube.usual_yield

    def design_strength(self, tube: Tube) -> float:
        return self.resistance_factor * self.strength(tube) / self.partial_factor

    def imperfection(self, tube: Tube) -> float:
        cold = tube.shape == HSS or (tube.shape == CHS and self.cold_formed)
        return COLD_IMPERFECTION if cold else HOT_IMPERFECTION

    def wall_limit(self, tube: Tube) -> float:
        """The wall ratio past which the wall buckles before the tube yields."""
        if self.standard == AISC_360:
            ratio, flat, round_ = self.modulus / self.strength(tube), AISC_FLAT, AISC_ROUND
        else:
            ratio, flat, round_ = REFERENCE_YIELD / self.strength(tube), CLASS_3_FLAT, CLASS_3_ROUND
        return flat * math.sqrt(ratio) if tube.shape == SHS else round_ * ratio

    def slenderness(self, tube: Tube, length_over_radius: ArrayLike) -> Array:
        """λ = √(A·f_y/N_cr), which is AISC's √(F_y/F_e)."""
        return np.multiply(length_over_radius, math.sqrt(self.strength(tube) / self.modulus) / math.pi)

    def reduction(self, tube: Tube, slenderness: Array) -> Array:
        """χ of EN 1993-1-1 Eq. 6.49, or F_cr/F_y."""
        squared = slenderness**2
        if self.standard == AISC_360:
            return np.where(squared <= INELASTIC_END, INELASTIC_BASE**squared, ELASTIC_SHARE / squared)
        phi = (1 + self.imperfection(tube) * (slenderness - STOCKY) + squared) / 2
        return np.minimum(1 / (phi + np.sqrt(phi**2 - squared)), 1.0)


@dataclass(frozen=True)
class Buckling:
    slenderness: float
    reduction: float
    resistance: float


def buckling(tube: Tube, length: float, steel: Steel) -> Buckling:
    """Over a buckling `length`. The tube yields in tension at no less."""
    require_positive(length=length)
    if tube.wall_ratio > (limit := steel.wall_limit(tube)):
        found = f"its width over thickness is {tube.wall_ratio:.1f}, and the limit {limit:.1f}"
        raise InputError(f"section {tube.name} has a slender wall: {found}. {THICKER}")
    slenderness = steel.slenderness(tube, length / tube.radius)
    reduction = float(steel.reduction(tube, slenderness))
    return Buckling(float(slenderness), reduction, reduction * tube.area * steel.design_strength(tube))


@cache
def offered(shape: str, steel: Steel) -> tuple[tuple[Tube, ...], Array, Array]:
    """The tubes of a shape whose walls are not slender, from the lightest, with their areas and radii."""
    listed = tuple(tube for tube in tubes() if tube.shape == shape and tube.wall_ratio <= steel.wall_limit(tube))
    return listed, np.array([tube.area for tube in listed]), np.array([tube.radius for tube in listed])


def lightest_tube(shape: str, steel: Steel, length: float, force: float, least_area: float) -> Tube | None:
    """The lightest that has `least_area` and carries `force` over a buckling `length`, if any does."""
    listed, area, radius = offered(shape, steel)
    reduction = steel.reduction(listed[0], steel.slenderness(listed[0], length / radius))
    enough = (area >= least_area) & (reduction * area * steel.design_strength(listed[0]) >= force)
    return listed[int(enough.argmax())] if enough.any() else None
