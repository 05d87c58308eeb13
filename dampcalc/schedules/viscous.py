"""Viscous dampers, whose size is the nonlinear coefficient."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from dampcalc.models.devices import Viscous
from dampcalc.models.devices.law import Law
from dampcalc.models.spectrum import Spectrum
from dampcalc.procedures import viscous as method
from dampcalc.schedules.schedule import Estimate, Rated, Ratings, Schedule
from dampcalc.units import Array


@dataclass(frozen=True, eq=False)
class ViscousSchedule(Schedule):
    exponent: float
    structure: method.Structure
    spectrum: Spectrum
    design: method.ViscousDesign
    eta_floor: bool

    def law(self, storey: int) -> Law:
        return Viscous(float(self.sizes[storey]), self.exponent)

    @cached_property
    def matched(self) -> Array:
        """The linear coefficients that act as these devices do in the motion of step 3."""
        return method.equivalent_linear(self.sizes, self.design.peaks.velocity, self.exponent)

    @cached_property
    def dampings(self) -> tuple[float, float]:
        """Nominal, and in the first mode. The lower counts."""
        return method.nominal_damping(self.structure, self.matched), method.modal_damping(self.structure, self.matched)

    @cached_property
    def steps(self) -> Sequence[method.ResponseStep]:
        start = self.structure.period, self.design.acceleration, min(self.dampings)
        return method.settle_response(self.spectrum, *start, self.exponent, self.eta_floor)

    @property
    def motion(self) -> float:
        """With these devices, over the motion of step 3."""
        return self.steps[-1].next_motion

    @property
    def velocity(self) -> Array:
        return (self.sizes > 0) * self.motion * self.design.peaks.velocity

    @cached_property
    def needed_stiffness(self) -> Array:
        return method.least_axial_stiffness(self.matched * self.motion ** (self.exponent - 1), self.structure.period)

    @cached_property
    def estimate(self) -> Estimate:
        fitted, typed = self.sizes > 0, self.bracing.typed_stiffness
        force = method.damper_force(self.sizes, self.velocity, self.exponent)
        support = np.select([~fitted, np.isinf(typed)], [0.0, self.needed_stiffness], typed)
        return Estimate(force, fitted * self.motion * self.design.peaks.stroke, support)

    @cached_property
    def rated(self) -> Ratings:
        stroke = self.with_least_viscous_stroke(self.ordered_stroke)
        return self.fluid_ratings(self.velocity, self.exponent, self.exponent) | {Rated.STROKE: stroke}
