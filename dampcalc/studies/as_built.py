"""Where a storey's devices stand among the braced bays. The solver shares them equally over those that it is given."""

import math
from dataclasses import replace
from functools import lru_cache

import numpy as np

from dampcalc.limits import MAX_PLANE_FRAMES
from dampcalc.models.frame import MemberFrame
from dampcalc.schema.case import Case
from dampcalc.templates.shared.placement import devices_per_bay


def braced_bays(members: MemberFrame) -> int:
    return sum(plane.count * len(plane.braced_bays) for plane in members.frames)


def filled_bays(case: Case) -> int:
    """By the devices of the storey that has most."""
    most = case.column("device_count").max() or case.column("device_places").max()
    return math.ceil(most / devices_per_bay(case))


@lru_cache(4)
def with_bare_frames(members: MemberFrame, filled: int) -> MemberFrame:
    """Like frames for which there are no devices become a last, bare frame, if it is clear which those are.

    Half a device in each of twice the frames would halve the stretch of the columns, and hide drift.
    """
    braced = [plane for plane in members.frames if plane.braced_bays]
    if filled >= braced_bays(members) or len(braced) > 1 or len(members.frames) == MAX_PLANE_FRAMES:
        return members
    count, left = divmod(filled, len(braced[0].braced_bays))
    if left:
        return members
    frames = (replace(plane, count=count) if plane.braced_bays else plane for plane in members.frames)
    return replace(members, frames=(*frames, replace(braced[0], count=braced[0].count - count, braced_bays=())))


def crowding(case: Case, members: MemberFrame) -> float:
    """The fullest braced bay's devices over the equal share that the model gives it, in the worst storey."""
    shares = case.column("device_count") / (devices_per_bay(case) * braced_bays(members))
    return float(max((np.ceil(each) / each for each in shares if each), default=1.0))
