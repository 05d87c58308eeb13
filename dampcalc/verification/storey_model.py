"""A structure with one spring to a storey."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from dampcalc.descriptions.given import Description
from dampcalc.descriptions.storeys import StoreyFit, fit_storeys
from dampcalc.models.building import first_mode
from dampcalc.models.devices import StoreyDampers
from dampcalc.models.findings import notes_if
from dampcalc.schedules.schedule import Schedule
from dampcalc.timehistory.model import Model
from dampcalc.timehistory.motion import Motion
from dampcalc.timehistory.opensees import opensees_script
from dampcalc.timehistory.solver import Response, analyse
from dampcalc.units import Array
from dampcalc.verification.peaks import Peaks
from dampcalc.verification.structure import Structure

TALL, TALL_FACTOR = 7, 1.45  # storeys from which yielding devices need this model factor: docs/frame-model.md


@dataclass(frozen=True, eq=False)
class StoreyModel(Structure):
    has_members = False

    fit: StoreyFit

    @classmethod
    def of(cls, given: Description, schedule: Schedule, farther: float) -> "StoreyModel":
        fit, yielding = fit_storeys(given, farther), any(each.law.yield_point for each in schedule.dampers if each)
        notes = notes_if(
            inferred_strength=given.storeys.capacity and fit.frame.storeys > 1 and given.storeys.strength is None,
            tall=yielding and fit.frame.storeys >= TALL and given.model_factor < TALL_FACTOR,
        )
        return cls(fit.frame, given.torsion, given.model_factor, fit.reach, (), (*notes, *given.doubts), fit)

    def model(self, dampers: StoreyDampers) -> Model:
        return Model(self.frame, dampers)

    def analyse(self, models: Sequence[Model], motions: Sequence[Motion], searching: bool, **options: Any) -> Response:
        return analyse(models, motions, **options)

    def script(self, models: Mapping[str, Model], motions: Sequence[Motion], title: str) -> str:
        return opensees_script(dict(models), motions, title)

    def first_period(self, dampers: StoreyDampers = ()) -> float:
        added = [each.storey_stiffness(each.law.rest_stiffness) if each else 0.0 for each in dampers]
        return first_mode(self.frame.mass, self.frame.stiffness + (added or 0.0))[0]

    def roof_displacement(self, peaks: Peaks) -> Array:
        """The storeys' peak drifts added up, which it cannot exceed."""
        return peaks.over_records(peaks.response.peak_drift @ self.frame.height[:, None])

    def column_force(self, peaks: Peaks, schedule: Schedule) -> Array:
        return np.array([schedule.bracing.column_force(forces) for forces in peaks.brace_force])
