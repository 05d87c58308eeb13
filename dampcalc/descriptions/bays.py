"""The members' braced bays, against the devices that fill them. The solver shares those equally over its bays."""

import math
from dataclasses import replace
from functools import lru_cache

import numpy as np

from dampcalc.descriptions.members import MemberFit
from dampcalc.limits import MAX_PLANE_FRAMES
from dampcalc.models.findings import Comparison, Note, notes_if
from dampcalc.models.frame import DIAGONAL, MemberFrame
from dampcalc.schedules.schedule import Schedule
from dampcalc.units import Array

_SAME_BAY = 1.01


def braced_widths(members: MemberFrame) -> Array:
    return np.array([plane.bays[bay] for plane in members.frames for bay in plane.braced_bays])


def filled_bays(schedule: Schedule) -> int:
    """By the devices of the storey that has most."""
    return math.ceil((schedule.count.max() or schedule.bracing.places.max()) / schedule.bracing.per_bay)


def as_built(fit: MemberFit, schedule: Schedule) -> MemberFit:
    """With only the frames braced that the devices fill, and with whatever else does not agree with the schedule."""
    filled, gaps, changes = filled_bays(schedule), list(fit.gaps), list(fit.changes)
    members = _with_bare_frames(fit.members, filled)
    if members is not fit.members:
        changes.append(Note("bare_frames", {"count": members.frames[-1].count, "frame": len(members.frames)}))
    widths, listed = braced_widths(members), _braced_bays(members)
    spread, room = float(widths.max() / widths.min()), schedule.bracing.per_bay * listed
    if spread > _SAME_BAY and members.layout != DIAGONAL:  # a narrower chevron's legs carry more than the widest's
        gaps.append(Comparison("braced_bays", spread, _SAME_BAY))
    if listed > filled:
        gaps.append(Comparison("filled_bays", listed, filled))
    changes += notes_if(bays_differ=spread > _SAME_BAY)
    if (schedule.bracing.places != room).any():
        changes.append(Note("room", {"places": room}))
    return replace(fit, members=members, gaps=tuple(gaps), changes=tuple(changes))


def crowding(schedule: Schedule, members: MemberFrame) -> float:
    """The fullest braced bay's devices over the equal share that the model gives it, in the worst storey."""
    shares = schedule.count / (schedule.bracing.per_bay * _braced_bays(members))
    return float(max((np.ceil(each) / each for each in shares if each), default=1.0))


def _braced_bays(members: MemberFrame) -> int:
    return sum(plane.count * len(plane.braced_bays) for plane in members.frames)


@lru_cache(4)
def _with_bare_frames(members: MemberFrame, filled: int) -> MemberFrame:
    """Like frames for which there are no devices become a last, bare frame, if it is clear which those are.

    Spreading the devices over all the frames would stretch the columns less, and underestimate the drift.
    """
    braced = [plane for plane in members.frames if plane.braced_bays]
    if filled >= _braced_bays(members) or len(braced) > 1 or len(members.frames) == MAX_PLANE_FRAMES:
        return members
    count, left = divmod(filled, len(braced[0].braced_bays))
    if left:
        return members
    frames = (replace(plane, count=count) if plane.braced_bays else plane for plane in members.frames)
    return replace(members, frames=(*frames, replace(braced[0], count=braced[0].count - count, braced_bays=())))
