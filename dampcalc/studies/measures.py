"""How time-history gives each demand that a requirement can ask of it."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto

import numpy as np

from dampcalc.models.building import sum_from_top
from dampcalc.schema.fields import Field
from dampcalc.schema.requirements import Measure
from dampcalc.studies.as_built import crowding
from dampcalc.studies.assess import Peaks, Performance
from dampcalc.templates.shared.placement import devices_per_bay
from dampcalc.templates.shared.supports import plain_column_force
from dampcalc.units import Array


class Role(Enum):
    FRAME = auto()  # larger devices lower it, and the workbook's limit holds for any family of them
    DEVICE = auto()  # larger devices lower it
    FORCE = auto()  # larger devices only raise it, so tuning checks it and cannot mend it
    ORDER = auto()  # the devices are ordered for whatever it is


@dataclass(frozen=True)
class Reading:
    role: Role
    word: str  # for a storey's verdict
    unit: str
    digits: int
    of: Callable[[Performance, Peaks], Array]  # [bound, storey], [bound, hinge], or [bound, 1] for the roof
    moves: bool = True  # it is a drift or a stroke, or a ratio of one, and so carries the model's factor
    twists: int = 1  # if it does not, the power of the torsion factor that it carries

    @property
    def shown_as(self) -> Field:
        return Field("", "", unit=self.unit, digits=self.digits)


def _peak(name: str) -> Callable[[Performance, Peaks], Array]:
    return lambda _, peaks: peaks[name]


def _drift_length(_: Performance, peaks: Peaks) -> Array:
    return peaks["peak_drift"] * peaks.structure.frame.height


def _elastic_shear(performance: Performance, peaks: Peaks) -> Array:
    """What the frame would carry at its drift if it did not yield, so that yielding cannot hide an excess."""
    return _drift_length(performance, peaks) * peaks.structure.frame.stiffness


def _frame_ductility(performance: Performance, peaks: Peaks) -> Array:
    yield_drift = performance.setting.own.outcome.yield_drift
    assert yield_drift is not None
    return _drift_length(performance, peaks) / yield_drift


def _hinge_rotation(_: Performance, peaks: Peaks) -> Array:
    return peaks.hinge_rotation  # which holds the torsion


def _force(performance: Performance, peaks: Peaks) -> Array:
    """At the upper bound it is at least that many times the nominal force, as in the order."""
    force, bounds = peaks["device_force"], list(performance.setting.bounds.values())
    return np.maximum(force, np.vstack([np.outer(bounds, nominal) for nominal in force[:: len(bounds)]]))


def _column_force(performance: Performance, peaks: Peaks) -> Array:
    """A model without the plain braces takes the method's force in them, less the torsion that it is then given."""
    case = performance.scheme.case
    scale = 1.0 if peaks is performance.peaks else case.number("plain_brace_scale")
    force = _from_devices(performance, peaks)
    force[: len(performance.setting.bounds)] += scale * plain_column_force(case) / peaks.structure.torsion
    return force


def _from_devices(performance: Performance, peaks: Peaks) -> Array:
    """On a storey model, with every device of one braced bay at its peak force at once."""
    if peaks.structure.fitted:
        crowded = crowding(performance.scheme.case, peaks.structure.fitted.members)
        return crowded * np.maximum(peaks["column_compression"], peaks["column_tension"])
    case = performance.scheme.case
    lever = devices_per_bay(case) * case.column("device_factor") * case.column("storey_height") / case.number("bay")
    return np.array([sum_from_top(forces * lever) for forces in peaks.brace_force])


READINGS = {
    Measure.DRIFT: Reading(Role.FRAME, "drift", "%", 3, _peak("peak_drift")),
    Measure.DRIFT_CAPACITY: Reading(Role.FRAME, "drift capacity", "%", 3, _peak("peak_drift")),
    Measure.ELASTIC_DRIFT: Reading(Role.FRAME, "elastic drift", "mm", 1, _drift_length),
    Measure.ROOF: Reading(Role.FRAME, "roof displacement", "mm", 1, lambda _, peaks: peaks.roof),
    Measure.SHEAR: Reading(Role.FRAME, "shear", "kN", 0, _elastic_shear, moves=False),
    Measure.STRENGTH: Reading(Role.FRAME, "strength", "kN", 0, _elastic_shear, moves=False),
    Measure.FRAME_DUCTILITY: Reading(Role.FRAME, "frame ductility", "", 2, _frame_ductility),
    Measure.HINGE_ROTATION: Reading(Role.FRAME, "hinge", "rad", 4, _hinge_rotation, moves=False, twists=0),
    Measure.STROKE: Reading(Role.DEVICE, "stroke", "mm", 2, _peak("device_stroke")),
    Measure.DUCTILITY: Reading(Role.DEVICE, "ductility", "", 2, lambda _, peaks: peaks.ductility),
    Measure.ENERGY: Reading(Role.DEVICE, "energy", "kJ", 2, _peak("device_energy"), moves=False, twists=2),
    Measure.FORCE_LIMIT: Reading(Role.FORCE, "force limit", "kN", 1, _force, moves=False),
    Measure.COLUMN_FORCE: Reading(Role.FORCE, "column", "kN", 1, _column_force, moves=False),
    Measure.FORCE: Reading(Role.ORDER, "ordered force", "kN", 1, _force, moves=False),
    Measure.VELOCITY: Reading(Role.ORDER, "ordered velocity", "mm/s", 0, _peak("device_velocity"), moves=False),
    Measure.SPECIFIED_STROKE: Reading(Role.ORDER, "ordered stroke", "mm", 2, _peak("device_stroke")),
    Measure.CYCLES: Reading(Role.ORDER, "cycles", "", 1, lambda _, peaks: peaks.cycles, moves=False, twists=0),
}
