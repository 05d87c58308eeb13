"""The pushover of a frame, bare or braced. It goes from event to event, so it has no error from a step."""

from dataclasses import dataclass

import numpy as np

from dampcalc.errors import InputError, require_between, require_positive
from dampcalc.limits import MAX_CURVE_POINTS
from dampcalc.models.building import sum_from_top
from dampcalc.timehistory.frames.model import FrameModel
from dampcalc.timehistory.frames.modes import frame_modes
from dampcalc.timehistory.frames.springs import Springs
from dampcalc.timehistory.response import COLLAPSE_DRIFT
from dampcalc.units import Array

FIRST_MODE, UNIFORM = PATTERNS = ("first-mode", "uniform")
# With no end given, the push stops at this roof drift ratio, or when the shear falls to this share of its peak.
END_DRIFT, END_SHEAR = 0.04, 0.5

_LEAST_SHEAR = 0.01  # the same share when an end is given
_SAME_POINT = 1e-6  # of the last roof displacement
_SWITCHES = 8  # a spring that changes state this often at one point has none that lets the roof go on


@dataclass(frozen=True, eq=False)
class Pushover:
    """Arrays by [step] or [step, storey], in m and kN, from the origin. Shears are those of the loads."""

    roof_displacement: Array
    base_shear: Array
    storey_drift: Array  # m
    storey_shear: Array
    first_yield: int | None  # the step at which a hinge first yields
    first_capacity: int | None  # and at which one first reaches its rotation capacity
    capacity_hinge: int | None  # that hinge, as an index in the table of hinges


def frame_pushover(
    model: FrameModel, roof_displacement: float | None = None, pattern: str = FIRST_MODE, steps: int = 200
) -> Pushover:
    """Push to the right, with floor forces in proportion to m·φ or to m.

    The curve has `steps` equal steps, and two more points at first yield and first capacity. It ends short of
    `roof_displacement` if a storey drifts by 10%, no strength is left, or softening makes the roof spring back.
    """
    frame = model.frame
    if pattern not in PATTERNS:
        raise InputError(f'pattern is "{pattern}", but must be one of {", ".join(PATTERNS)}.')
    require_between(1, MAX_CURVE_POINTS - 3, steps=steps)
    end = END_DRIFT * frame.height.sum() if roof_displacement is None else roof_displacement
    require_positive(roof_displacement=end)
    share = sum_from_top(frame.mass * (frame_modes(model).first_shape if pattern == FIRST_MODE else 1.0))
    share /= share[0]

    path, marks = _follow(model, share, end, END_SHEAR if roof_displacement is None else _LEAST_SHEAR)
    roofs = path[:, :-1].sum(axis=1)
    points = np.linspace(0.0, roofs[-1], steps + 1)
    for roof, _ in marks.values():
        if np.abs(points - roof).min() > _SAME_POINT * roofs[-1]:
            points = np.sort(np.append(points, roof))
    values = np.array([np.interp(points, roofs, column) for column in path.T]).T
    step = {name: int(np.abs(points - roof).argmin()) for name, (roof, _) in marks.items()}
    hinge = {name: index for name, (_, index) in marks.items()}
    return Pushover(
        roof_displacement=points,
        base_shear=values[:, -1],
        storey_drift=values[:, :-1],
        storey_shear=np.outer(values[:, -1], share),
        first_yield=step.get("yield"),
        first_capacity=step.get("capacity"),
        capacity_hinge=hinge.get("capacity"),
    )


def _follow(model: FrameModel, share: Array, end: float, least: float) -> tuple[Array, dict[str, tuple[float, int]]]:
    """The drifts and base shear at each event, and the roof displacement and hinge of first yield and capacity."""
    frame, springs = model.frame, Springs(model)
    # The unknowns are the drifts and the base shear, and the last equation moves the roof by 1.
    system = np.block([[np.zeros((frame.storeys,) * 2), -share[:, None]], [np.ones(frame.storeys), 0.0]])
    push, gravity = np.eye(frame.storeys + 1)[-1], np.diag(frame.gravity_stiffness)
    path, roof, peak = [np.zeros_like(push)], 0.0, 0.0
    marks: dict[str, tuple[float, int]] = {}
    switches = np.zeros(len(springs.places))
    while switches.max() < _SWITCHES:
        system[:-1, :-1] = springs.tangent.stiffness - gravity
        rates, state = np.linalg.solve(system, push), path[-1]
        springs.set_rates(rates[:-1])
        distance, spring = springs.next_event()
        left = min(end - roof, _reach(state[:-1], rates[:-1], COLLAPSE_DRIFT * frame.height).min())
        if rates[-1] < 0:
            left = min(left, (least * peak - state[-1]) / rates[-1])
        if (moved := min(distance, left)) > 0:
            to_capacity = _reach(springs.rotation, springs.flow_rate[: springs.hinges], springs.capacity)
            if to_capacity.min() <= moved + _SAME_POINT * _SAME_POINT * end:
                marks.setdefault("capacity", (roof + to_capacity.min(), int(to_capacity.argmin())))
            springs.move(moved)
            path.append(state + moved * rates)
            roof, peak = roof + moved, max(peak, path[-1][-1])
        if distance > 0 and left <= distance:
            break
        if spring < springs.hinges:
            marks.setdefault("yield", (roof, spring))
        if moved > _SAME_POINT * end:
            switches[:] = 0
        switches[spring] += 1
        springs.switch(spring)
    return np.array(path), marks


def _reach(values: Array, rates: Array, limits: Array) -> Array:
    """How far each value can go at its rate before its magnitude reaches its limit."""
    room = limits - np.sign(rates) * values
    return np.divide(room, np.abs(rates), out=np.full(len(room), np.inf), where=rates != 0)
