"""The one interface for what is analysed, and the places that its demands belong to."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from dampcalc.models.devices import StoreyDampers
from dampcalc.models.findings import Comparison, Note
from dampcalc.schedules.schedule import Schedule
from dampcalc.timehistory.model import Frame
from dampcalc.timehistory.motion import Motion
from dampcalc.timehistory.response import Response
from dampcalc.units import Array
from dampcalc.verification.peaks import Peaks


class Place(Enum):
    BUILDING = auto()
    STOREY = auto()
    DEVICE = auto()
    MEMBER = auto()


@dataclass(frozen=True, eq=False)
class Places:
    kind: Place
    storey: NDArray[np.intp]  # of each place, from 0
    names: Sequence[str] = ()  # if a storey has several


@dataclass(frozen=True, eq=False)
class Structure(ABC):
    """A bare structure that time-history can put devices on."""

    has_members: ClassVar[bool]  # which yield, so that a stronger motion can do more than a factor shows

    frame: Frame  # as storeys; with members, it only stands in for them
    torsion: float  # the factor for accidental torsion, on motion and force
    model_factor: float  # on drift and stroke, for what the model leaves out
    reach: float | None  # the roof displacement up to which the pushover curves describe it
    gaps: tuple[Comparison, ...]  # between it and the user's other descriptions
    notes: tuple[Note, ...]

    @property
    def factor(self) -> float:
        return self.torsion * self.model_factor

    @property
    def is_factored(self) -> bool:
        return not self.has_members or self.torsion != 1

    @property
    def batch(self) -> Hashable:
        """Structures that share it can be analysed together."""
        return type(self)

    def places(self, kind: Place) -> Places:
        return Places(kind, np.arange(1 if kind is Place.BUILDING else self.frame.storeys))

    @abstractmethod
    def model(self, dampers: StoreyDampers) -> Any:
        """What its solver takes."""

    @abstractmethod
    def analyse(self, models: Sequence[Any], motions: Sequence[Motion], searching: bool, **options: Any) -> Response:
        """The models may be of any structures of its batch. While `searching`, a lost hinge hides no result."""

    @abstractmethod
    def script(self, models: Mapping[str, Any], motions: Sequence[Motion], title: str) -> str:
        """For OpenSeesPy, of models of its own kind, by direction."""

    @abstractmethod
    def first_period(self, dampers: StoreyDampers = ()) -> float: ...

    @abstractmethod
    def roof_displacement(self, peaks: Peaks) -> Array: ...

    @abstractmethod
    def column_force(self, peaks: Peaks, schedule: Schedule) -> Array:
        """What the braces add to a column of each storey."""

    def hinge_rotation(self, peaks: Peaks) -> Array:
        """At each of its members' places, with torsion."""
        raise NotImplementedError

    @property
    def hinge_capacity(self) -> Array:
        raise NotImplementedError

    @property
    def hinge_margin(self) -> float:
        """The share of its capacity that a hinge should keep within."""
        return 1.0
