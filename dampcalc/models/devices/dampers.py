"""A storey's devices, each in series with its brace."""

import math
from dataclasses import dataclass, replace

from dampcalc.errors import InputError, require_at_least, require_fraction, require_positive
from dampcalc.models.devices.elastic import Elastic
from dampcalc.models.devices.law import Law


@dataclass(frozen=True)
class Dampers:
    """The like devices of one storey, each in series with its own brace.

    The law and the brace stiffness (kN/m, infinite if rigid) are those of one device, along its
    axis. That axis moves `factor` times the storey drift.
    """

    law: Law
    count: int = 1
    factor: float = 1.0
    brace_stiffness: float = math.inf

    def __post_init__(self) -> None:
        require_positive(count=self.count, factor=self.factor)
        if not self.brace_stiffness > 0:
            raise InputError(f"brace_stiffness is {self.brace_stiffness:g}, but must be above 0.")

    def storey_stiffness(self, device_stiffness: float) -> float:
        """What devices of this stiffness, on their braces, add to the storey's."""
        return self.count * self.factor**2 * device_stiffness / (1 + device_stiffness / self.brace_stiffness)

    def scaled(self, factor: float) -> "Dampers":
        """At a bound of the devices' properties. Their braces stay as they are."""
        return self if factor == 1 else replace(self, law=self.law.scaled(factor))


StoreyDampers = tuple[Dampers | None, ...]  # from the ground up, with None where a storey has none


def plain_braces(stiffness: float, count: int, factor: float) -> Dampers:
    """Half of the flexibility is given to the brace, since a rigid one would shorten the time step."""
    return Dampers(Elastic(2 * stiffness), count, factor, 2 * stiffness)


def diagonal_factor(height: float, bay: float) -> float:
    """cos θ of a diagonal across a bay."""
    require_positive(height=height, bay=bay)
    return bay / math.hypot(bay, height)


def series_stiffness(device_stiffness: float, brace_stiffness: float) -> float:
    """The stiffness of a device and its brace together."""
    require_positive(device_stiffness=device_stiffness, brace_stiffness=brace_stiffness)
    return 1 / (1 / device_stiffness + 1 / brace_stiffness)


def device_ductility(
    ductility: float, device_stiffness: float, brace_stiffness: float, hardening: float = 0.0
) -> float:
    """The ductility of the device alone, when device and brace together reach `ductility`.

    `hardening` is that of the pair. The brace stays elastic, so all the yielding is the device's.
    """
    require_at_least(0.0, ductility=ductility)
    require_positive(device_stiffness=device_stiffness, brace_stiffness=brace_stiffness)
    require_fraction(hardening=hardening)
    if ductility <= 1:
        return ductility
    return 1 + (ductility - 1) * (1 + (1 - hardening) * device_stiffness / brace_stiffness)
