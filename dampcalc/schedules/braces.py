"""Yielding braces, whose size is the yield force."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from dampcalc.models.devices import Hysteretic
from dampcalc.procedures import protocol
from dampcalc.procedures.braces import Braces, BraceState, brace_state
from dampcalc.procedures.capacity_spectrum import secant_period
from dampcalc.schedules.schedule import Estimate, Least, Rated, Ratings, Schedule
from dampcalc.units import Array


def matching_stiffness(force: Array, yield_travel: Array, brace_ratio: float) -> Array:
    """Of a device that yields, on its brace, when the pair has travelled this far."""
    return force / yield_travel * (1 + 1 / brace_ratio)


@dataclass(frozen=True, eq=False)
class BraceSchedule(Schedule):
    stiffness: Array
    brace_ratio: float
    hardening: float  # of a device and its brace together
    yield_travel: Array
    mode_drift: Array
    roof_target: float
    frame: tuple[float, float, float]  # the bare equivalent system's mass, target and force there
    corner_period: float
    ramp_factor: float

    def resized(self, sizes: Array) -> Self:
        """Equal forces are one device in stiffness too."""
        own = matching_stiffness(sizes, self.yield_travel, self.brace_ratio)
        return replace(self, sizes=sizes, stiffness=np.where(sizes[:, None] == sizes, own, 0.0).max(axis=1))

    def law(self, storey: int) -> Hysteretic:
        return Hysteretic(float(self.sizes[storey]), float(self.stiffness[storey]), self.braces.device_hardening)

    @property
    def distinctions(self) -> tuple[Array, ...]:
        return self.sizes, self.stiffness

    @property
    def braces(self) -> Braces:
        return Braces(self.sizes, self.stiffness, self.brace_ratio, self.hardening)

    @property
    def travel(self) -> Array:
        return self.bracing.factor * self.mode_drift * self.roof_target

    @cached_property
    def state(self) -> BraceState:
        return brace_state(self.braces, self.travel)

    @property
    def shares(self) -> Array:
        """Of the equivalent system's force at the target."""
        return self.count * self.bracing.factor * self.state.force * self.mode_drift

    @property
    def estimate(self) -> Estimate:
        return Estimate(self.state.force, self.state.stroke, self.brace_ratio * self.stiffness)

    @cached_property
    def rated(self) -> Ratings:
        mass, target, bare = self.frame
        cycles = protocol.demanded_cycles(secant_period(mass, target, bare + self.shares.sum()), self.corner_period)
        tested = self.at_least(self.state.stroke, Least.TEST_STROKE)
        ramp = np.maximum(tested, self.at_least(self.state.stroke, Least.RAMP_STROKE))
        return self.yielding_ratings(self.sizes, self.state.ductility, self.hardening) | {
            Rated.STROKE: self.largest_of_mark(self.redundancy * tested),
            Rated.RAMP: self.ramp_factor * self.largest_of_mark(self.redundancy * ramp),
            Rated.RAMP_FACTOR: self.ramp_factor * self.redundancy,
            Rated.CYCLES: np.maximum(protocol.specified_cycles(cycles), self.least[Least.CYCLES]),
        }
