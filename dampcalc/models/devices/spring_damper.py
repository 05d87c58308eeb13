"""A fluid viscous spring-damper."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from dampcalc.errors import require_at_least, require_between, require_positive
from dampcalc.models.devices.law import Bundle, DamperLink, Law, SolverParameters
from dampcalc.models.devices.viscous import LEAST_EXPONENT
from dampcalc.units import Array

KNEE_SHARPNESS = 5
_LINK_POINTS = (0.0, 0.5, 0.7, 0.9, 1.1, 1.3, 1.6, 2.0, 3.0, 1000.0)  # times F_0/k_1


@dataclass(frozen=True)
class SpringDamper(Law):
    """A viscous damper beside a preloaded spring, in kN, m and s. Terenzi (2018), Eq. 22 and 23.

    F = c·sgn(v)·|v|^γ + k_2·x + (k_1 − k_2)·x/(1 + |k_1·x/F_0|^5)^(1/5)
    """

    coefficient: float
    exponent: float
    preload: float
    first_stiffness: float
    second_stiffness: float

    OPENSEES = """
    k1, k2, preload = device["first_stiffness"], device["second_stiffness"], device["preload"]

    def spring_force(_, x):  # Terenzi (2018), Eq. 23
        return k2 * x + (k1 - k2) * x / (1 + (k1 * x / preload) ** 5) ** 0.2

    ratios = [1.07**n for n in range(-12, 24)] + [2.0**n for n in range(3, 14)]
    tabulate(SPRING + i, device, spring_force, [preload / k1 * ratio for ratio in ratios])
    ops.uniaxialMaterial("Parallel", DEVICE + i, dashpot_material(i, device), SPRING + i)
    return brace"""
    has_dashpot = True
    yield_point = None

    def __post_init__(self) -> None:
        require_positive(coefficient=self.coefficient, preload=self.preload, second_stiffness=self.second_stiffness)
        require_between(LEAST_EXPONENT, 1.0, exponent=self.exponent)
        require_at_least(self.second_stiffness, first_stiffness=self.first_stiffness)

    @property
    def rest_stiffness(self) -> float:
        return self.first_stiffness

    @property
    def working_stiffness(self) -> float:
        return self.second_stiffness

    def scaled(self, factor: float) -> Self:
        forces = "coefficient", "preload", "first_stiffness", "second_stiffness"
        return replace(self, **{name: factor * getattr(self, name) for name in forces})

    def force(self, displacement: ArrayLike, velocity: ArrayLike = 0.0) -> Array:
        x, k_1, k_2 = np.asarray(displacement), self.first_stiffness, self.second_stiffness
        knee = (1 + np.abs(k_1 * x / self.preload) ** KNEE_SHARPNESS) ** (1 / KNEE_SHARPNESS)
        damping = self.coefficient * np.sign(velocity) * np.abs(velocity) ** self.exponent
        return damping + (k_2 * x + (k_1 - k_2) * x / knee)

    def solver_parameters(self, bundle: Bundle) -> SolverParameters:
        spring = self.preload, self.first_stiffness, self.second_stiffness
        return bundle.dashpot(self.coefficient, self.exponent, *spring)

    def link(self, brace_stiffness: float) -> DamperLink:
        points = np.array(_LINK_POINTS) * self.preload / self.first_stiffness
        spring = tuple(zip(points.tolist(), self.force(points).tolist(), strict=True))
        return DamperLink(brace_stiffness, self.coefficient, self.exponent, spring)
