"""What is analysed: a frame of members, and the dampers of each storey."""

from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np

from dampcalc.errors import InputError
from dampcalc.models.devices import Dampers
from dampcalc.models.frame import TYPED, MemberFrame
from dampcalc.timehistory.assembly import device_family, device_table
from dampcalc.timehistory.frames.condensation import Condensed, condense
from dampcalc.timehistory.model import storey_dampers
from dampcalc.units import Array


@dataclass(frozen=True, eq=False)
class BayDevices:
    """The devices of each braced bay as one, by braced bay and then by storey.

    The first seven arrays are the SolverParameters.
    """

    family: int
    linear: Array
    stiffness: Array
    limit: Array
    flexibility: Array
    log_coefficient: Array
    exponent: Array
    slides: Array
    count: Array  # 0 where there are none
    factor: Array

    @property
    def series_flexibility(self) -> Array:
        """That of the braces, unless the law holds it already."""
        return self.flexibility * (1 - self.slides)

    def with_braces(self, stiffness: Array) -> Array:
        return stiffness / (1 + stiffness * self.series_flexibility)

    @property
    def static_stiffness(self) -> Array:
        """Under a small, slow load, which dashpots do not resist."""
        return self.with_braces(self.linear + self.stiffness)


@dataclass(frozen=True, eq=False)
class FrameModel:
    """A frame and the dampers of each storey, None where there are none. An empty tuple is a bare frame.

    A storey's count of devices is shared equally among the braced bays of all the frames. The frame's
    geometry sets how far a device moves, and the dampers' `factor` is used by the typed layout only.
    """

    frame: MemberFrame
    dampers: tuple[Dampers | None, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "dampers", storey_dampers(self.dampers, self.frame.storeys))
        if any(self.dampers) and not any(plane.braced_bays for plane in self.frame.frames):
            raise InputError("There are dampers, but no frame has a braced bay. Say which bays hold them.")
        condense(self.frame)

    @property
    def condensed(self) -> Condensed:
        return condense(self.frame)

    @cached_property
    def devices(self) -> BayDevices:
        tables = [device_table(self.dampers, share, self.frame.layout == TYPED) for share in self.condensed.bay_share]
        table = np.reshape(tables, (-1, len(fields(BayDevices)) - 1))
        return BayDevices(device_family(table), *table.T)

    def braced_stiffness(self, devices: Array, give: float = 1.0) -> Array:
        """Shears from drifts, without P-Δ, when the devices and their braces are springs of these stiffnesses.

        `give` is the share of the columns' stretch that is counted.
        """
        bare = self.condensed
        softening = np.eye(len(devices)) + give * devices[:, None] * bare.give
        return bare.stiffness + bare.transfer.T @ np.linalg.solve(softening, devices[:, None] * bare.transfer)
