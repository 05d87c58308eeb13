"""A yielding device."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from dampcalc.errors import require_fraction, require_positive
from dampcalc.models.devices.law import Bundle, Law, SolverParameters, WenLink
from dampcalc.units import Array


@dataclass(frozen=True)
class Hysteretic(Law):
    """A bilinear device with kinematic hardening: kN, kN/m, and post-yield over elastic stiffness."""

    yield_force: float
    stiffness: float
    hardening: float = 0.0

    OPENSEES = """
    strength, stiffness = to_force * device["yield_force"], to_stiffness * device["stiffness"]
    ops.uniaxialMaterial("Steel01", DEVICE + i, strength, stiffness, device["hardening"])
    return brace"""
    has_dashpot = False

    def __post_init__(self) -> None:
        require_positive(yield_force=self.yield_force, stiffness=self.stiffness)
        require_fraction(hardening=self.hardening)

    @property
    def rest_stiffness(self) -> float:
        return self.stiffness

    @property
    def yield_point(self) -> tuple[float, float]:
        return self.yield_force, self.yield_force / self.stiffness

    def scaled(self, factor: float) -> Self:
        return replace(self, yield_force=factor * self.yield_force, stiffness=factor * self.stiffness)

    def force(self, displacement: ArrayLike, velocity: ArrayLike = 0.0) -> Array:
        elastic = np.multiply(self.stiffness, displacement)
        return self.hardening * elastic + (1 - self.hardening) * np.clip(elastic, -self.yield_force, self.yield_force)

    def solver_parameters(self, bundle: Bundle) -> SolverParameters:
        return bundle.slider(self.yield_force, self.stiffness, self.hardening)

    def link(self, brace_stiffness: float) -> WenLink:
        elastic = 1 / (1 / self.stiffness + 1 / brace_stiffness)
        plastic = self.hardening * self.stiffness / (1 + self.hardening * self.stiffness / brace_stiffness)
        return WenLink(elastic, self.yield_force, plastic / elastic)
