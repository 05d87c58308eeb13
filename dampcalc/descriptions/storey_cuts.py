"""Members that are no stiffer or stronger, in any one storey, than the Building sheet says."""

from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dampcalc.models.frame import MemberFrame
from dampcalc.procedures.storey_curves import shown_strengths
from dampcalc.timehistory.frames import FrameModel, frame_pushover, storey_model
from dampcalc.timehistory.frames.pushover import FIRST_MODE, UNIFORM
from dampcalc.timehistory.frames.stand_in import column_weakening

SAME_STIFFNESS, SAME_STRENGTH = 0.9, 0.95  # of the members': from these up, a typed value agrees
_NEAR = 1.15  # times the shear at which a storey's own curve bends
_STEPS = 4

Cut = tuple[MemberFrame, list[int]]  # with the storeys whose columns were changed, from 1


@lru_cache(4)
def softened_storeys(members: MemberFrame, typed: tuple[float, ...]) -> Cut:
    """The columns of each softer storey take the flexibility that it lacks."""
    soft = np.array(typed) < SAME_STIFFNESS * storey_model(members).stiffness
    if not soft.any():
        return members, []
    sway = sum(plane.count * plane.columns.ei.sum(axis=1) for plane in members.frames) * 12 / members.height**3
    frame, flexibility = members, np.ones(members.storeys)
    for _ in range(_STEPS):
        lacking = soft * (1 / np.array(typed) - 1 / storey_model(frame).stiffness)
        flexibility = np.maximum(flexibility + lacking * sway, 1.0)
        frame = members.with_columns(stiffness=1 / flexibility)
    return frame, _numbers(soft)


@lru_cache(4)
def weakened_storeys(members: MemberFrame, typed: tuple[float, ...]) -> Cut:
    """The columns of each weaker storey are cut until it sways at its typed strength."""
    weak = _weaker(members, typed) & ~exported_bends(members, typed)
    if not weak.any():
        return members, []
    return members.with_columns(strength=column_weakening(members, np.where(weak, typed, np.inf))), _numbers(weak)


@lru_cache(4)
def exported_bends(members: MemberFrame, typed: tuple[float, ...]) -> NDArray[np.bool_]:
    """The storeys that yield in a push, if the typed strengths are where all their own curves bend; or else none.

    An export gives such strengths, and beams make them less than the shears at which the storeys sway.
    """
    if _weaker(members, typed).any():
        pushes = (frame_pushover(FrameModel(members), pattern=pattern) for pattern in (FIRST_MODE, UNIFORM))
        first, uniform = ((push.storey_drift.T, push.storey_shear.T) for push in pushes)
        for bends, yields in map(shown_strengths, ([first], [uniform], [first, uniform])):
            ratios = (typed / bends)[yields]
            if yields.any() and ratios.min() >= SAME_STRENGTH and ratios.max() <= _NEAR:
                return yields
    return np.zeros(members.storeys, dtype=bool)


def _weaker(members: MemberFrame, typed: tuple[float, ...]) -> NDArray[np.bool_]:
    return np.array(typed) < SAME_STRENGTH * np.asarray(storey_model(members).strength)


def _numbers(chosen: ArrayLike) -> list[int]:
    return list((np.flatnonzero(chosen) + 1).tolist())
