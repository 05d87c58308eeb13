"""The hinges and devices of a frame under a slow push. Each is elastic, or flows along a straight branch."""

import numpy as np

from dampcalc.models.frame import PEAK_STRENGTH, PINCHED, RESIDUAL_ROTATION, RESIDUAL_STRENGTH
from dampcalc.timehistory.frames.hinge_table import hinges
from dampcalc.timehistory.frames.model import FrameModel
from dampcalc.timehistory.frames.tangent import Tangent
from dampcalc.units import Array

_FLAT = 1e-4  # the slope of a level branch, over that of hardening: 0 would leave a joint free to spin
_STILL = 1e-9  # of the largest rate: anything slower is rounding error


class Springs:
    """Arrays run over the hinges and then the devices. A spring-damper counts as its spring, made bilinear.

    A spring's `force` is its slider's: without the part that kinematic hardening carries. A pinched hinge
    has no such part, and its `limit` follows the backbone instead.
    """

    def __init__(self, model: FrameModel) -> None:
        bare, table, devices = model.condensed, hinges(model.frame), model.devices
        self.tangent, self.hinges = Tangent(bare), len(table)
        self.pinched = model.frame.hinge == PINCHED
        present = devices.stiffness + devices.linear > 0
        self.places = np.append(bare.hinge_places, bare.device_places.ravel()[present])
        self.capacity, self.hardening = table.capacity, bare.hinge_count * table.hardening
        self.elastic, self.plastic = devices.static_stiffness[present], devices.with_braces(devices.linear)[present]
        limit = devices.limit[present]
        at_knee = limit * (devices.linear + devices.stiffness)[present] * (1 - self.plastic / self.elastic)
        limit = np.where(devices.slides[present], limit, at_knee)
        self.strength = bare.hinge_count * table.yield_moment
        self.limit = np.append(self.strength, np.where(self.elastic > self.plastic, limit, np.inf))
        self.force, self.flow, self.force_rate, self.flow_rate, self.heading = np.zeros((5, len(self.places)))
        self.branch = np.zeros(self.hinges, np.intp)  # of a pinched hinge: hardening, softening or level
        self.used = np.zeros(self.hinges)  # how far it has gone along its backbone
        for place, stiffness in zip(self.places[self.hinges :].tolist(), self.elastic, strict=True):
            self.tangent.set_gain(place, stiffness)

    @property
    def rotation(self) -> Array:
        """The hinges' plastic rotations."""
        return self.flow[: self.hinges]

    def set_rates(self, drifts: Array) -> None:
        effects, sources = (values[self.places] for values in self.tangent.rates(drifts))
        count = self.hinges
        moment = -effects[:count] - (not self.pinched) * self.hardening * sources[:count]
        self.force_rate = np.append(moment, sources[count:] - self.plastic * effects[count:])
        self.flow_rate = np.append(sources[:count], effects[count:] * (self.heading[count:] != 0))

    def next_event(self) -> tuple[float, int]:
        """How far the rates hold, and the spring that then yields, unloads or turns a corner."""
        forward = self.heading * self.flow_rate
        if forward.min() < -_STILL * np.abs(forward).max():
            return 0.0, int(forward.argmin())
        speed = np.abs(self.force_rate)
        loading = (self.heading == 0) & (speed > _STILL * speed.max())
        room = self.limit - np.sign(self.force_rate) * self.force
        distance = np.divide(room, speed, out=np.full(len(room), np.inf), where=loading)
        if self.pinched:
            corner = self.capacity * np.array([1, RESIDUAL_ROTATION, np.inf])[self.branch]
            rate = forward[: self.hinges]
            np.divide(corner - self.used, rate, out=distance[: self.hinges], where=rate > 0)
        spring = int(distance.argmin())
        return max(float(distance[spring]), 0.0), spring

    def move(self, distance: float) -> None:
        self.force += distance * self.force_rate
        self.flow += distance * self.flow_rate
        if self.pinched:
            count = self.hinges
            self.used += distance * (self.heading * self.flow_rate)[:count]
            self.limit[:count] += distance * (self.heading * self.force_rate)[:count]

    def switch(self, spring: int) -> None:
        """Take a spring through the event that `next_event` found."""
        if not self.heading[spring]:
            self.heading[spring] = np.sign(self.force_rate[spring])
        elif self.heading[spring] * self.flow_rate[spring] < 0:
            self.heading[spring] = 0
        else:
            self.branch[spring] += 1
        self.tangent.set_gain(int(self.places[spring]), self._gain(spring))

    def _gain(self, spring: int) -> float:
        if spring >= self.hinges:
            return (self.plastic if self.heading[spring] else self.elastic)[spring - self.hinges]
        if not self.heading[spring]:
            return 0.0
        softening = (RESIDUAL_STRENGTH - PEAK_STRENGTH) / (RESIDUAL_ROTATION - 1) / (PEAK_STRENGTH - 1)
        return -1 / (self.hardening[spring] * (1.0, softening, _FLAT)[self.branch[spring]])
