"""A structure of plane frames of beams, columns and hinges."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, cast

import numpy as np

from dampcalc.descriptions.bays import as_built, crowding
from dampcalc.descriptions.given import Description, GivenMembers
from dampcalc.descriptions.members import MemberFit, fit_members
from dampcalc.models.devices import StoreyDampers
from dampcalc.models.frame import PINCHED
from dampcalc.schedules.schedule import Schedule
from dampcalc.timehistory import frames
from dampcalc.timehistory.frames import FrameModel, FrameResponse
from dampcalc.timehistory.motion import Motion
from dampcalc.timehistory.response import Outcome, Response
from dampcalc.units import Array
from dampcalc.verification.peaks import Peaks
from dampcalc.verification.structure import Place, Places, Structure

PINCHED_MARGIN = 0.75  # of its capacity, in its worst record, so that other records seldom take a hinge past its peak


@dataclass(frozen=True, eq=False)
class PlaneFrames(Structure):
    has_members = True

    fit: MemberFit

    @classmethod
    def of(cls, given: Description, members: GivenMembers, schedule: Schedule) -> "PlaneFrames":
        fit = as_built(fit_members(members), schedule)
        notes = *fit.changes, *given.doubts
        return cls(frames.storey_model(fit.members), given.torsion, 1.0, fit.reach, fit.gaps, notes, fit)

    @property
    def hinges(self) -> frames.Hinges:
        return frames.hinges(self.fit.members)

    @property
    def batch(self) -> Hashable:
        return len(self.hinges), self.torsion

    def places(self, kind: Place) -> Places:
        return Places(kind, self.hinges.storey, self.hinges.name) if kind is Place.MEMBER else super().places(kind)

    def model(self, dampers: StoreyDampers) -> FrameModel:
        return FrameModel(self.fit.members, dampers)

    def analyse(self, models: Sequence[Any], motions: Sequence[Motion], searching: bool, **options: Any) -> Response:
        return frames.analyse_frames(models, motions, through_softening=searching, **options)

    def script(self, models: Mapping[str, FrameModel], motions: Sequence[Motion], title: str) -> str:
        return frames.frame_script(dict(models), motions, title)

    def first_period(self, dampers: StoreyDampers = ()) -> float:
        return float(frames.frame_modes(self.model(dampers)).periods[0])

    def roof_displacement(self, peaks: Peaks) -> Array:
        return peaks.over_records(cast(FrameResponse, peaks.response).roof_displacement[..., None])

    def column_force(self, peaks: Peaks, schedule: Schedule) -> Array:
        return crowding(schedule, self.fit.members) * cast(FrameResponse, peaks.design).column_force

    def hinge_rotation(self, peaks: Peaks) -> Array:
        """A factor alone would miss a hinge that only the stronger motion yields."""
        own = self.torsion * self._plastic_rotation(peaks)
        return np.maximum(own, self._plastic_rotation(peaks.twisted)) if peaks.twisted else own

    def _plastic_rotation(self, peaks: Peaks) -> Array:
        """A pinched hinge must keep its strength in every record, so it takes the largest."""
        if self.fit.members.hinge != PINCHED:
            return cast(FrameResponse, peaks.design).hinge_rotation
        rotation = cast(FrameResponse, peaks.response).hinge_rotation
        lost = (peaks.response.outcome == Outcome.HINGE_FAILED).any(axis=1)[:, None]
        return np.where(lost, np.fmax.reduce(rotation, axis=1), rotation.max(axis=1))

    @property
    def hinge_capacity(self) -> Array:
        return self.hinges.capacity

    @property
    def hinge_margin(self) -> float:
        return PINCHED_MARGIN if self.fit.members.hinge == PINCHED else 1.0
