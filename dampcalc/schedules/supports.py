"""Where a direction's devices stand, and the steel tube behind each device or in place of one."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from dampcalc.models.building import sum_from_top
from dampcalc.models.frame import CHEVRON
from dampcalc.models.tubes import Tube
from dampcalc.procedures.buckling import Steel, lightest_tube
from dampcalc.units import Array


@dataclass(frozen=True, eq=False)
class Bracing:
    """Arrays are by storey. A tube's values are those that it has if every place is braced."""

    height: Array
    places: Array  # for devices
    factor: Array  # a device's travel over the storey's drift
    layout: str
    bay: float
    per_bay: float  # devices
    torsion: float  # the factor for accidental torsion
    steel: Steel
    shape: str
    buckling_factor: float  # on a tube's length
    mount_efficiency: float
    chosen_tubes: Mapping[int, Tube]
    typed_stiffness: Array  # may cover more than the tube, so it is never exceeded; infinite where none is typed
    plain_force: Array | None  # in a plain brace, if a storey with no devices gets those
    plain_scale: float  # on that force, for the second limit state

    def column_force(self, force: Array) -> Array:
        """It balances the overturning of one braced bay, with every brace at its `force` at once."""
        return sum_from_top(force * self.per_bay * self.factor * self.height / self.bay)

    @cached_property
    def tube_count(self) -> Array:
        return 2 * np.ceil(self.places / self.per_bay) if self.layout == CHEVRON else self.places

    @cached_property
    def tube_length(self) -> Array:
        return np.hypot(self.height, self.bay / 2 if self.layout == CHEVRON else self.bay)

    @cached_property
    def tube_lever(self) -> Array:
        """Its force over a device's. A bay's devices share one chevron, and a linkage counts as a diagonal."""
        if self.layout == CHEVRON:
            return self.per_bay * self.tube_length / self.bay
        return np.maximum(self.factor * self.tube_length / self.bay, 1.0)

    @cached_property
    def tube_share(self) -> Array:
        """The stiffness behind one device, along that device's axis, over the tube's own."""
        return self.mount_efficiency * ((self.per_bay / 2 if self.layout == CHEVRON else 1.0) / self.tube_lever**2)


@dataclass(frozen=True, eq=False)
class Supports:
    connection_force: Array
    least_area: Array
    tubes: list[Tube | None]  # None in a storey that needs none, or for which none will do
    stiffness: Array  # at the device; 0 with no tube


def size_supports(bracing: Bracing, braced: list[bool], connection_force: Array, stiffness: Array) -> Supports:
    """For each `braced` storey, the chosen tube or the lightest that carries the force and has this stiffness."""
    per_area = bracing.tube_share * bracing.steel.modulus / bracing.tube_length
    needs = bracing.buckling_factor * bracing.tube_length, bracing.tube_lever * connection_force, stiffness / per_area
    tubes: list[Tube | None] = [None] * len(braced)
    for at in np.flatnonzero(braced).tolist():
        chosen = bracing.chosen_tubes.get(at)
        tubes[at] = chosen or lightest_tube(bracing.shape, bracing.steel, *(each[at] for each in needs))
    return Supports(connection_force, needs[2], tubes, per_area * [tube.area if tube else 0.0 for tube in tubes])
