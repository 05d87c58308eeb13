"""A viscoelastic pad: a linear spring beside a linear dashpot."""

from dataclasses import dataclass

import numpy as np

from dampcalc.models.devices.law import DamperLink, Law


@dataclass(frozen=True)
class Pad(Law):
    coefficient: float
    stiffness: float
    exponent: float = 1.0

    OPENSEES = """
    ops.uniaxialMaterial("Elastic", SPRING + i, to_stiffness * device["stiffness"])
    ops.uniaxialMaterial("Parallel", DEVICE + i, dashpot_material(i, device), SPRING + i)
    return brace"""
    has_dashpot = True
    yield_point = None

    @property
    def rest_stiffness(self):
        return self.stiffness

    def scaled(self, factor):
        return Pad(factor * self.coefficient, factor * self.stiffness)

    def force(self, displacement, velocity=0.0):
        return np.multiply(self.stiffness, displacement) + np.multiply(self.coefficient, velocity)

    def solver_parameters(self, bundle):
        return bundle.dashpot(self.coefficient, 1.0, 1.0, self.stiffness, self.stiffness)

    def link(self, brace_stiffness):
        return DamperLink(brace_stiffness, self.coefficient, 1.0, ((0.0, 0.0), (1.0, self.stiffness)))
