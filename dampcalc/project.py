"""Everything that verification and the studies know of a job, in kN, m, t and s."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from dampcalc.codes.code import Rules
from dampcalc.descriptions.given import Description
from dampcalc.models.measures import Measure, State
from dampcalc.models.spectrum import Spectrum
from dampcalc.schedules.schedule import Least, Order, Rated, Schedule
from dampcalc.schedules.size_range import Range
from dampcalc.timehistory.motion import Motion
from dampcalc.units import Array


@dataclass(frozen=True, eq=False)
class Limit:
    """A demand times `factor` may reach `value`. Each is a number, one for each storey, or the schedule's own.

    A value of NaN is no limit.
    """

    measure: Measure
    value: Array | float | Rated
    factor: Array | float | Rated = 1.0
    raises: Least | None = None  # what the order takes from this demand


@dataclass(frozen=True, eq=False)
class Site:
    spectrum: Spectrum  # of the design earthquake
    records: tuple[Motion, ...] = ()  # real ones. With none, artificial ones are made
    scale_records: bool = True
    record_notes: tuple[str, ...] = ()  # from reading their files


@dataclass(frozen=True, eq=False)
class LimitState:
    state: State
    spectrum: Spectrum
    is_collapse: bool
    limits: Mapping[str, tuple[Limit, ...]]  # on the frame, by direction. They hold for any devices


@dataclass(frozen=True, eq=False)
class Objective:
    """What the method aims at in one direction."""

    drift: float  # the limit or, if there is none, what the method predicts
    drift_is_limited: bool
    yield_drift: Array | None  # of each storey, if the frame's ductility is limited
    elastic: bool  # the method counts on an elastic frame


@dataclass(frozen=True, eq=False)
class Building:
    """Each mapping is by direction."""

    frames: Mapping[str, Description]
    objectives: Mapping[str, Objective]


@dataclass(frozen=True, eq=False)
class Devices:
    """Those of one direction, with what tuning needs to try others of their family."""

    schedule: Schedule
    limits: Mapping[State, tuple[Limit, ...]]
    typed_order: Order  # without what a stored verification has added
    allowed: Range
    asked: Array  # the sizes that the method asks for
    usual: Array  # sizes of the right order, above 0 in every storey
    bare_storeys: tuple[Array, Array] | None  # stiffness and resistance; None if tuning may make a soft storey

    def sized(self, sizes: Array) -> Schedule:
        return self.schedule.resized(sizes).ordered_for(self.typed_order)


@dataclass(frozen=True)
class Settings:
    seed: int
    record_count: int
    tuning_record_count: int


@dataclass(frozen=True, eq=False)
class Project:
    building: Building
    site: Site
    code: Rules
    limit_states: tuple[LimitState, ...]  # the design earthquake's is first
    devices: Mapping[str, Devices]  # by direction
    settings: Settings

    @property
    def directions(self) -> list["Direction"]:
        return [Direction(self, name) for name in self.devices]

    def with_schedules(self, schedules: Mapping[str, Schedule]) -> "Project":
        changed = {name: replace(self.devices[name], schedule=each) for name, each in schedules.items()}
        return replace(self, devices={**self.devices, **changed})


@dataclass(frozen=True, eq=False)
class Direction:
    """The project as it is seen in X or in Y."""

    project: Project
    name: str

    @property
    def frame(self) -> Description:
        return self.project.building.frames[self.name]

    @property
    def objective(self) -> Objective:
        return self.project.building.objectives[self.name]

    @property
    def devices(self) -> Devices:
        return self.project.devices[self.name]

    @property
    def is_overdamped(self) -> bool:
        return self.frame.damping > self.project.code.inherent_damping
