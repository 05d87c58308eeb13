"""The design values of some models' response to a set of records."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from dampcalc.models.devices import StoreyDampers
from dampcalc.procedures.protocol import effective_cycles
from dampcalc.timehistory.response import RECORDS_FOR_MEAN, Outcome, Response, design_value
from dampcalc.units import Array

CYCLES_QUANTILE = 0.9  # Gandelli et al. (2021), §4


@dataclass(frozen=True, eq=False)
class Peaks:
    """Values are [model, place]. Those of a model with a failed analysis are NaN."""

    response: Response
    dampers: Sequence[StoreyDampers]  # of each model
    leading: int = 0  # as in RecordSet
    twisted: "Peaks | None" = None  # under the records times the factor for accidental torsion, if those were run

    def over_records(self, peaks: Array) -> Array:
        if not self.leading:
            return design_value(peaks)
        cautious = peaks.mean(axis=1) + peaks.std(axis=1, ddof=1) / np.sqrt(peaks.shape[1])
        return np.maximum(cautious, design_value(peaks[:, : self.leading]))

    @cached_property
    def design(self) -> Response:
        """The response with the design value in place of the records' own, in each array that is by place."""
        by_place = {name: each for name, each in vars(self.response).items() if getattr(each, "ndim", 0) == 3}
        values = {name: self.over_records(each) for name, each in by_place.items()}
        has_device = np.array([each is not None for each in self.dampers[0]])  # later models may hold plain braces
        values |= {name: has_device * each for name, each in values.items() if name.startswith("device_")}
        return replace(self.response, **values)  # type: ignore[arg-type]

    @property
    def brace_force(self) -> Array:
        """In a device, or in a plain brace."""
        return self.over_records(self.response.device_force)

    @property
    def failures(self) -> dict[Outcome, int]:
        """How many analyses ended in each way that gives no result."""
        counts = {each: int((self.response.outcome == each).sum()) for each in Outcome if each != Outcome.OK}
        return {each: count for each, count in counts.items() if count}

    @property
    def any_failures(self) -> set[Outcome]:
        return {*self.failures, *(self.twisted.failures if self.twisted else ())}

    @property
    def ductility(self) -> Array:
        """0 for a device that does not yield."""
        at_yield = self._yield_points[..., 1]
        return self.design.device_stroke * np.divide(1, at_yield, out=np.zeros_like(at_yield), where=at_yield > 0)

    @property
    def cycles(self) -> Array:
        """Effective cycles, over the records in which a device yields; 0 if it never does."""
        force, at_yield = np.moveaxis(self._yield_points[:, None], 3, 0)
        stroke = self.response.device_stroke * (force > 0)
        cycles = effective_cycles(self.response.device_energy, force, stroke, at_yield)
        over = np.maximum(_high_quantile(cycles), _high_quantile(cycles[:, : self.leading or None]))
        return np.where(np.isnan(stroke).any(axis=1), np.nan, over)

    @cached_property
    def _yield_points(self) -> Array:
        return np.array([[(each and each.law.yield_point) or (0.0, 0.0) for each in row] for row in self.dampers])


def _high_quantile(cycles: Array) -> Array:
    """Over the records, leaving out NaN. Of too few records for a mean, it is the largest."""
    some = np.where(np.isnan(cycles).all(axis=1, keepdims=True), 0.0, cycles)
    level = CYCLES_QUANTILE if cycles.shape[1] >= RECORDS_FOR_MEAN else 1.0
    # As np.nanquantile, which loops in Python and would take a tenth of a tuning.
    ranked, at = np.sort(some, axis=1), level * (np.count_nonzero(~np.isnan(some), axis=1, keepdims=True) - 1)
    low, high = (np.take_along_axis(ranked, rank(at).astype(int), axis=1) for rank in (np.floor, np.ceil))
    return (low + (high - low) * (at % 1))[:, 0]
