"""How time-history gives each demand that a limit can be set on."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum, auto

import numpy as np

from dampcalc.models.measures import Measure, State
from dampcalc.units import Array
from dampcalc.verification.peaks import Peaks
from dampcalc.verification.structure import Place
from dampcalc.verification.subject import Subject


class Role(IntEnum):
    FRAME = auto()  # larger devices lower it, and its limit holds for any family of them
    DEVICE = auto()  # larger devices lower it
    FORCE = auto()  # larger devices only raise it, so tuning checks it and cannot mend it
    ORDER = auto()  # the devices are ordered for whatever it is


@dataclass(frozen=True)
class Reading:
    role: Role
    place: Place
    of: Callable[[Subject, State, Peaks], Array]  # [device set, place]
    moves: bool = True  # it is a drift or a stroke, or a ratio of one, and so carries the model's factor
    twists: int = 1  # the power of the torsion factor that it carries


def _drift(subject: Subject, state: State, peaks: Peaks) -> Array:
    return peaks.design.peak_drift


def _stroke(subject: Subject, state: State, peaks: Peaks) -> Array:
    return peaks.design.device_stroke


def _roof(subject: Subject, state: State, peaks: Peaks) -> Array:
    return subject.structures[state].roof_displacement(peaks)


def _drift_length(subject: Subject, state: State, peaks: Peaks) -> Array:
    return peaks.design.peak_drift * subject.structure.frame.height


def _elastic_shear(subject: Subject, state: State, peaks: Peaks) -> Array:
    """What the frame would carry at its drift if it did not yield, so that yielding cannot hide an excess."""
    return _drift_length(subject, state, peaks) * subject.structures[state].frame.stiffness


def _frame_ductility(subject: Subject, state: State, peaks: Peaks) -> Array:
    assert subject.direction.objective.yield_drift is not None
    return _drift_length(subject, state, peaks) / subject.direction.objective.yield_drift


def _hinge_rotation(subject: Subject, state: State, peaks: Peaks) -> Array:
    return subject.structures[state].hinge_rotation(peaks)


def _force(subject: Subject, state: State, peaks: Peaks) -> Array:
    """At the upper bound it is at least that many times the nominal force, as in the order."""
    force, bounds = peaks.design.device_force, list(subject.bounds.values())
    nominal_rows = force[:: len(bounds)]  # Subject.device_sets starts each run of the bounds with the nominal one
    return np.maximum(force, np.vstack([np.outer(bounds, nominal) for nominal in nominal_rows]))


def _plain_force(subject: Subject, state: State, peaks: Peaks) -> Array:
    return (subject.schedule.count == 0) * peaks.brace_force


def _column_force(subject: Subject, state: State, peaks: Peaks) -> Array:
    """A model without the plain braces takes the method's force in them, less the torsion that it is then given."""
    schedule, structure = subject.schedule, subject.structures[state]
    scale = 1.0 if state is State.DESIGN else schedule.bracing.plain_scale
    force = structure.column_force(peaks, schedule)
    without_plain = slice(len(subject.bounds))  # these come first in Subject.device_sets
    force[without_plain] += scale * schedule.bracing.column_force(schedule.plain_force) / structure.torsion
    return force


READINGS = {
    Measure.DRIFT: Reading(Role.FRAME, Place.STOREY, _drift),
    Measure.DRIFT_CAPACITY: Reading(Role.FRAME, Place.STOREY, _drift),
    Measure.ELASTIC_DRIFT: Reading(Role.FRAME, Place.STOREY, _drift_length),
    Measure.ROOF: Reading(Role.FRAME, Place.BUILDING, _roof),
    Measure.RANGE: Reading(Role.FRAME, Place.BUILDING, _roof, moves=False, twists=0),
    Measure.SHEAR: Reading(Role.FRAME, Place.STOREY, _elastic_shear, moves=False),
    Measure.STRENGTH: Reading(Role.FRAME, Place.STOREY, _elastic_shear, moves=False),
    Measure.FRAME_DUCTILITY: Reading(Role.FRAME, Place.STOREY, _frame_ductility),
    Measure.HINGE_ROTATION: Reading(Role.FRAME, Place.MEMBER, _hinge_rotation, moves=False, twists=0),
    Measure.STROKE: Reading(Role.DEVICE, Place.DEVICE, _stroke),
    Measure.DUCTILITY: Reading(Role.DEVICE, Place.DEVICE, lambda _, __, peaks: peaks.ductility),
    Measure.ENERGY: Reading(Role.DEVICE, Place.DEVICE, lambda _, __, peaks: peaks.design.device_energy, False, 2),
    Measure.FORCE_LIMIT: Reading(Role.FORCE, Place.DEVICE, _force, moves=False),
    Measure.COLUMN_FORCE: Reading(Role.FORCE, Place.STOREY, _column_force, moves=False),
    Measure.FORCE: Reading(Role.ORDER, Place.DEVICE, _force, moves=False),
    Measure.VELOCITY: Reading(Role.ORDER, Place.DEVICE, lambda _, __, peaks: peaks.design.device_velocity, False),
    Measure.SPECIFIED_STROKE: Reading(Role.ORDER, Place.DEVICE, _stroke),
    Measure.CYCLES: Reading(Role.ORDER, Place.DEVICE, lambda _, __, peaks: peaks.cycles, moves=False, twists=0),
    Measure.PLAIN_BRACE: Reading(Role.ORDER, Place.DEVICE, _plain_force, moves=False),
}
