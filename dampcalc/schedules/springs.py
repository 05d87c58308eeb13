"""Spring-dampers from a catalogue, whose size is the nominal energy."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from dampcalc.models.devices import SpringDamper
from dampcalc.procedures.spring import select_device
from dampcalc.schedules.schedule import TOLERANCE, Estimate, Rated, Ratings, Schedule
from dampcalc.units import Array


@dataclass(frozen=True, eq=False)
class Catalogue:
    """One item a device. A device's row counts from 1, and row 0 is no device."""

    names: list[str]
    energies: Array
    strokes: Array
    prices: Array  # NaN if not given
    laws: list[SpringDamper]


@dataclass(frozen=True, eq=False)
class SpringSchedule(Schedule):
    catalogue: Catalogue
    rows: list[int]
    needed_stroke: Array  # it holds the torsion already, through the drift that it is found from
    period: float
    rigid_ratio: float  # the stroke over the stretch of bracing that counts as rigid

    def resized(self, sizes: Array) -> Self:
        """A size between two of the catalogue's becomes the larger."""
        rows = list(map(self._row_for, sizes.tolist(), self.rows, self.needed_stroke.tolist()))
        return replace(self, sizes=np.append(0.0, self.catalogue.energies)[rows], rows=rows)

    def _row_for(self, size: float, present: int, stroke: float) -> int:
        if size <= 0:
            return 0
        energies = self.catalogue.energies
        energy = energies[energies >= size * (1 - TOLERANCE)].min(initial=energies.max())
        if present and energies[present - 1] == energy:
            return present
        alike = np.flatnonzero(energies == energy)
        return int(alike[select_device(energy, stroke, energies[alike], self.catalogue.strokes[alike]).index]) + 1

    def law(self, storey: int) -> SpringDamper:
        """A storey with no device gets the last row's, which gives no force as it does not move."""
        return self.catalogue.laws[self.rows[storey] - 1]

    @property
    def distinctions(self) -> tuple[Array, ...]:
        return (np.array(self.rows, dtype=float),)

    @property
    def assumed_stiffness(self) -> Array:
        return self.bracing.typed_stiffness

    @property
    def stroke(self) -> Array:
        return np.where(self.rows, self.needed_stroke, 0.0)

    @property
    def velocity(self) -> Array:
        return 2 * math.pi / self.period * self.stroke

    @cached_property
    def estimate(self) -> Estimate:
        stroke, typed = self.stroke, self.bracing.typed_stiffness
        force = np.array([self.law(at).force(stroke[at], each) for at, each in enumerate(self.velocity)])
        nearly_rigid = self.rigid_ratio * np.divide(force, stroke, out=np.zeros_like(force), where=stroke > 0)
        return Estimate(force, stroke, np.where(np.isinf(typed) | (stroke == 0), nearly_rigid, typed))

    @cached_property
    def rated(self) -> Ratings:
        rated = self.fluid_ratings(self.velocity, max(law.exponent for law in self.catalogue.laws), 1.0)
        capacity = np.append(0.0, self.catalogue.strokes)[self.rows]
        return rated | {Rated.ENERGY: self.sizes, Rated.STROKE_CAPACITY: capacity}
