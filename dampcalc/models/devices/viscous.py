"""A fluid viscous damper."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from dampcalc.errors import require_between, require_positive
from dampcalc.models.devices.law import Bundle, DamperLink, Law, SolverParameters
from dampcalc.units import Array

LEAST_EXPONENT = 0.1


@dataclass(frozen=True)
class Viscous(Law):
    """F = c·sgn(v)·|v|^α, with c in kN·(s/m)^α."""

    coefficient: float
    exponent: float = 1.0

    OPENSEES = """
    if brace < STIFF_BRACE * frame_stiffness:
        coefficient = to_force * dashpot_force(device, device["factor"])
        ops.uniaxialMaterial("ViscousDamper", DEVICE + i, brace, coefficient, device["exponent"])
        return RIGID
    ops.uniaxialMaterial("Parallel", DEVICE + i, dashpot_material(i, device))
    return brace"""
    rest_stiffness = 0.0
    has_dashpot = True
    yield_point = None

    def __post_init__(self) -> None:
        require_positive(coefficient=self.coefficient)
        require_between(LEAST_EXPONENT, 1.0, exponent=self.exponent)

    def scaled(self, factor: float) -> Self:
        return replace(self, coefficient=factor * self.coefficient)

    def force(self, displacement: ArrayLike, velocity: ArrayLike = 0.0) -> Array:
        return self.coefficient * np.sign(velocity) * np.abs(velocity) ** self.exponent

    def solver_parameters(self, bundle: Bundle) -> SolverParameters:
        return bundle.dashpot(self.coefficient, self.exponent)

    def link(self, brace_stiffness: float) -> DamperLink:
        return DamperLink(brace_stiffness, self.coefficient, self.exponent)
