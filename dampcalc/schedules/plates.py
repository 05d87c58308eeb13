"""ADAS devices, whose size is the number of plates."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from dampcalc.models.devices import Hysteretic
from dampcalc.procedures.adas import Plate
from dampcalc.schedules.schedule import Estimate, Rated, Ratings, Schedule
from dampcalc.units import Array


@dataclass(frozen=True, eq=False)
class PlateSchedule(Schedule):
    plate: Plate
    hardening: float
    stroke: float
    brace_ratio: float

    def law(self, storey: int) -> Hysteretic:
        plates = float(self.sizes[storey])
        return Hysteretic(plates * self.plate.yield_force, plates * self.plate.stiffness, self.hardening)

    @cached_property
    def estimate(self) -> Estimate:
        stroke, stiffness = np.where(self.sizes > 0, self.stroke, 0.0), self.sizes * self.plate.stiffness
        return Estimate(self.sizes * self.plate.force(self.stroke), stroke, self.brace_ratio * stiffness)

    @property
    def ductility(self) -> Array:
        return self.estimate.stroke / self.plate.yield_displacement

    @cached_property
    def needed(self) -> Ratings:
        """By each storey, before it takes the largest of its mark."""
        rated = self.yielding_ratings(self.sizes * self.plate.yield_force, self.ductility, self.hardening)
        return rated | {Rated.STROKE: self.ordered_stroke}

    @cached_property
    def rated(self) -> Ratings:
        return self.needed | {each: self.largest_of_mark(self.needed[each]) for each in (Rated.FORCE, Rated.STROKE)}
