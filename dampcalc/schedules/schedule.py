"""What the schedule of every family of devices has in common. Arrays are by storey, for one device."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray

from dampcalc.codes.code import Rules
from dampcalc.models.devices import Dampers, StoreyDampers
from dampcalc.models.devices.dampers import plain_braces
from dampcalc.models.devices.law import Law
from dampcalc.procedures.hysteretic import overstrength
from dampcalc.schedules.supports import Bracing, Supports, size_supports
from dampcalc.units import Array

TOLERANCE = 1e-9


class Least(StrEnum):
    """What devices can be ordered for more of than the method estimates, before any factor."""

    FORCE = "least_force"
    STROKE = "least_stroke"
    VELOCITY = "least_velocity"
    TEST_STROKE = "least_test_stroke"
    RAMP_STROKE = "least_ramp_stroke"
    CYCLES = "chosen_test_cycles"


class Rated(StrEnum):
    """What the devices are ordered for, and the factors that a demand takes to be set against that."""

    FORCE = "rated_force"
    STROKE = "rated_stroke"
    RAMP = "rated_ramp"
    VELOCITY = "rated_velocity"
    CYCLES = "specified_cycles"
    ENERGY = "device_energy"
    STROKE_CAPACITY = "stroke_capacity"
    REDUNDANCY = "redundancy"
    STROKE_FACTOR = "stroke_factor"
    FORCE_FACTOR = "force_factor"
    RAMP_FACTOR = "storey_ramp_factor"


Order = Mapping[Least, Array]  # 0 where nothing is asked for
Ratings = dict[Rated, Array]


@dataclass(frozen=True, eq=False)
class Estimate:
    """The devices in the motion that the method predicts. A storey with none has zeros."""

    force: Array
    stroke: Array
    support_stiffness: Array  # that the method assumes behind a device


@dataclass(frozen=True, eq=False)
class Schedule(ABC):
    sizes: Array  # each grows with the device's force, and 0 is no device
    bracing: Bracing
    rules: Rules
    least: Order

    @abstractmethod
    def law(self, storey: int) -> Law: ...

    @property
    @abstractmethod
    def estimate(self) -> Estimate: ...

    @property
    @abstractmethod
    def rated(self) -> Ratings: ...

    def resized(self, sizes: Array) -> Self:
        return replace(self, sizes=sizes)

    def ordered_for(self, order: Order) -> Self:
        return replace(self, least={**self.least, **order})

    @cached_property
    def count(self) -> Array:
        return np.where(self.sizes > 0, self.bracing.places, 0.0)

    @property
    def distinctions(self) -> tuple[Array, ...]:
        """Storeys that are alike in all of these share a mark."""
        return (self.sizes,)

    @cached_property
    def leader(self) -> NDArray[np.intp]:
        """The lowest storey with the same mark, from 0."""
        alike = [np.abs(each[:, None] - each) <= TOLERANCE * each[:, None] for each in self.distinctions]
        return np.logical_and.reduce(alike).argmax(axis=1)

    def largest_of_mark(self, values: Array) -> Array:
        return np.where(self.leader[:, None] == self.leader, values, 0.0).max(axis=1)

    @cached_property
    def redundancy(self) -> Array:
        few = (self.count > 0) & (self.count < self.rules.redundant_devices)
        return np.where(few, self.rules.redundancy_factor, 1.0)

    def at_least(self, estimate: Array, least: Least) -> Array:
        """With accidental torsion, and raised to the least value, in the storeys that have devices."""
        return np.where(self.count > 0, np.maximum(self.bracing.torsion * estimate, self.least[least]), 0.0)

    @property
    def unfactored_force(self) -> Array:
        return self.at_least(self.rules.upper_bound * self.estimate.force, Least.FORCE)

    @property
    def ordered_stroke(self) -> Array:
        return self.rules.reliability_factor * self.redundancy * self.at_least(self.estimate.stroke, Least.STROKE)

    def _factored(self, force_factor: Array) -> Ratings:
        return {
            Rated.REDUNDANCY: self.redundancy,
            Rated.STROKE_FACTOR: self.rules.reliability_factor * self.redundancy,
            Rated.FORCE_FACTOR: force_factor,
            Rated.FORCE: force_factor * self.unfactored_force,
        }

    def yielding_ratings(self, yield_force: Array, ductility: Array, hardening: float) -> Ratings:
        """For a bilinear law at `ductility`. A device that stays elastic can still transmit its yield force."""
        pairs, gamma = zip(ductility.tolist(), self.redundancy.tolist(), strict=True), self.rules.reliability_factor
        rise = [overstrength(r * mu, hardening) / overstrength(mu, hardening) if mu else 1 for mu, r in pairs]
        rated = self._factored(gamma * np.array(rise))
        return rated | {Rated.FORCE: np.maximum(rated[Rated.FORCE], gamma * self.rules.upper_bound * yield_force)}

    def fluid_ratings(self, velocity: Array, exponent: float, rise_exponent: float) -> Ratings:
        """For devices whose force grows no faster than the motion to the power `rise_exponent`."""
        factor = max(self.rules.reliability_factor, self.rules.velocity_factor**exponent)
        rated = self._factored(factor * self.redundancy**rise_exponent)
        return rated | {Rated.VELOCITY: self.redundancy * self.at_least(velocity, Least.VELOCITY)}

    def with_least_viscous_stroke(self, stroke: Array) -> Array:
        return np.where(stroke > 0, np.maximum(stroke, self.rules.least_viscous_stroke), 0.0)

    @cached_property
    def plain(self) -> NDArray[np.bool_]:
        """The storeys that get plain braces: those with no devices, if some other storey has them."""
        return (self.count == 0) & (self.bracing.plain_force is not None and self.count.any())

    @property
    def plain_force(self) -> Array:
        return np.where(self.plain, 0.0 if self.bracing.plain_force is None else self.bracing.plain_force, 0.0)

    @cached_property
    def supports(self) -> Supports:
        in_plain = self.plain * np.maximum(self.bracing.plain_scale * self.plain_force, self.least[Least.FORCE])
        connection = self.rules.connection_factor * (self.rated[Rated.FORCE] + in_plain)
        braced = (self.count > 0) | self.plain
        return size_supports(self.bracing, braced.tolist(), connection, self.estimate.support_stiffness)

    @property
    def assumed_stiffness(self) -> Array:
        """Behind a device, until a tube is found for it."""
        return self.estimate.support_stiffness

    def on_braces(self, stiffness: Array) -> StoreyDampers:
        rows = enumerate(zip(self.count.tolist(), self.bracing.factor.tolist(), stiffness.tolist(), strict=True))
        return tuple(Dampers(self.law(at), int(count), factor, k) if count else None for at, (count, factor, k) in rows)

    @cached_property
    def dampers(self) -> StoreyDampers:
        real = np.minimum(self.supports.stiffness, self.bracing.typed_stiffness)
        return self.on_braces(np.where(real > 0, real, self.assumed_stiffness))

    @cached_property
    def variants(self) -> list[StoreyDampers]:
        """What time-history runs: the devices, and then the same with any plain braces, which have no mounts."""
        tubes_alone = self.plain * self.supports.stiffness / self.bracing.mount_efficiency
        if not tubes_alone.any():
            return [self.dampers]
        rows = zip(self.dampers, tubes_alone.tolist(), self.bracing.places, self.bracing.factor.tolist(), strict=True)
        return [self.dampers, tuple(plain_braces(k, int(places), f) if k else own for own, k, places, f in rows)]
