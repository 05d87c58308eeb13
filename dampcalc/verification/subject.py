"""What is put to the test in one direction: its structure at each limit state, and one schedule of devices."""

from dataclasses import dataclass, replace

from dampcalc.descriptions.given import Description
from dampcalc.models.devices import StoreyDampers
from dampcalc.models.measures import State
from dampcalc.project import Devices, Direction, Project
from dampcalc.schedules.schedule import Schedule
from dampcalc.verification.plane_frames import PlaneFrames
from dampcalc.verification.storey_model import StoreyModel
from dampcalc.verification.structure import Structure


@dataclass(frozen=True, eq=False)
class Subject:
    direction: Direction
    structures: dict[State, Structure]
    devices: Devices  # which may be of another family than the project's
    schedule: Schedule

    @property
    def structure(self) -> Structure:
        return self.structures[State.DESIGN]

    @property
    def bounds(self) -> dict[str, float]:
        """Factors on the devices' properties, with the nominal one first."""
        code = self.direction.project.code
        others = {"lower bound": code.lower_bound, "upper bound": code.upper_bound}
        return {"nominal": 1.0} | {name: factor for name, factor in others.items() if factor != 1}

    @property
    def device_sets(self) -> list[StoreyDampers]:
        """At each bound, and then the same with any plain braces, which drive the other storeys' devices harder."""
        has_device = self.schedule.count > 0
        return [
            tuple(
                each.scaled(factor) if each and scales else each for each, scales in zip(own, has_device, strict=True)
            )
            for own in self.schedule.variants
            for factor in self.bounds.values()
        ]

    def with_schedule(self, schedule: Schedule) -> "Subject":
        return replace(self, schedule=schedule)


def structure_of(given: Description, schedule: Schedule, farther: float = 1.0) -> Structure:
    """The best model that the description allows. `farther` is as in `fit_storeys`."""
    return PlaneFrames.of(given, given.members, schedule) if given.members else StoreyModel.of(given, schedule, farther)


def subject_of(direction: Direction) -> Subject:
    design, *others = direction.project.limit_states
    schedule = direction.devices.schedule
    structures = {design.state: structure_of(direction.frame, schedule)}
    for other in others:
        period = structures[design.state].first_period()
        farther = other.spectrum.displacement(period) / design.spectrum.displacement(period)
        structures[other.state] = structure_of(direction.frame, schedule, farther)
    return Subject(direction, structures, direction.devices, schedule)


def subjects_of(project: Project) -> dict[str, Subject]:
    return {each.name: subject_of(each) for each in project.directions}
