"""A plain brace, which stays elastic and dissipates nothing."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from dampcalc.errors import require_positive
from dampcalc.models.devices.law import Bundle, Law, Link, SolverParameters
from dampcalc.units import Array

_NEVER = 100.0  # m of stretch before the slider slides
_NO_LAG = 1e-6  # s: the dashpot's coefficient over the stiffness


@dataclass(frozen=True)
class Elastic(Law):
    stiffness: float

    OPENSEES = """
    ops.uniaxialMaterial("Elastic", DEVICE + i, to_stiffness * device["stiffness"])
    return brace"""
    has_dashpot = False
    yield_point = None

    def __post_init__(self) -> None:
        require_positive(stiffness=self.stiffness)

    @property
    def rest_stiffness(self) -> float:
        return self.stiffness

    def scaled(self, factor: float) -> Self:
        return replace(self, stiffness=factor * self.stiffness)

    def force(self, displacement: ArrayLike, velocity: ArrayLike = 0.0) -> Array:
        return np.multiply(self.stiffness, displacement)

    def solver_parameters(self, bundle: Bundle) -> SolverParameters:
        """Either form can be a plain spring, so it takes that of the devices beside it."""
        if bundle.among_dashpots:
            return bundle.dashpot(self.stiffness * _NO_LAG, 1.0, 1.0, self.stiffness, self.stiffness)
        return bundle.slider(self.stiffness * _NEVER, self.stiffness, 0.0)

    def link(self, brace_stiffness: float) -> Link:
        return Link(1 / (1 / self.stiffness + 1 / brace_stiffness))
