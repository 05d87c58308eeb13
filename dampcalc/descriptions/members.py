"""Members that are fitted to the pushover curve, and are no stiffer or stronger than anything else that is given."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from dampcalc.descriptions.given import CRACKING, OVERSHOOT, STRENGTH_SPREAD, GivenMembers, Pushover, YieldPoint
from dampcalc.descriptions.storey_cuts import SAME_STRENGTH, exported_bends, softened_storeys, weakened_storeys
from dampcalc.errors import InputError
from dampcalc.models.findings import Comparison, Note
from dampcalc.models.frame import MemberFrame
from dampcalc.procedures.capacity import Curve, first_shortfall, lower_envelope
from dampcalc.timehistory.frames import CurveFit, FrameModel, fit_to_curve, frame_modes, frame_pushover, storey_model

MOST_MISFIT = 0.1  # of the curve's peak
FITTED_TO = 3.0  # times the roof displacement at the target
_SAME_PERIOD = 1.05
_PERIOD_STEPS = 4


@dataclass(frozen=True, eq=False)
class MemberFit:
    members: MemberFrame  # with the factors
    stiffness: float = 1.0
    strength: float = 1.0
    to: tuple[str, ...] = ()  # what they were fitted to: "curve", "strength" or "period"
    gaps: tuple[Comparison, ...] = ()
    curve: Curve | None = None  # the user's, as far as it was fitted
    reach: float | None = None  # the roof displacement up to which it describes the members
    changes: tuple[Note, ...] = ()  # what else was done to them


def fit_members(given: GivenMembers) -> MemberFit:
    fit = _to_curves(given.frame, given.capacity) if isinstance(given.capacity, Pushover) else _to_strength(given)
    for step in (_to_period, _to_soft_storeys, _to_weak_storeys):
        fit = step(fit, given)
    return fit


def _to_curves(members: MemberFrame, capacity: Pushover) -> MemberFit:
    usable = lower_envelope(capacity.curves).up_to(min(each.usable_end for each in capacity.curves))
    curve = usable.up_to(min(FITTED_TO * capacity.roof_target, usable.displacement[-1]))
    fit, frame = _fit(members, tuple(curve.displacement), tuple(curve.shear))
    gaps = (
        Comparison("curve_stiffness", _apart(fit.stiffness), CRACKING, {"factor": fit.stiffness}),
        Comparison("curve_strength", _apart(fit.strength), STRENGTH_SPREAD, {"factor": fit.strength}),
        Comparison("curve_shear", fit.misfit, MOST_MISFIT),
    )
    return MemberFit(frame, fit.stiffness, fit.strength, ("curve",), gaps, curve, _reach(frame, usable, curve))


def _reach(members: MemberFrame, usable: Curve, fitted: Curve) -> float:
    """Beyond the fit, for as long as the members are not much stronger than the curve."""
    start, end = float(fitted.displacement[-1]), float(usable.displacement[-1])
    if start >= end:
        return end
    own, roof = _pushed(members, end), np.append(start, usable.displacement[usable.displacement > start])
    given, ours = np.interp(roof, usable.displacement, usable.shear), np.interp(roof, own.displacement, own.shear)
    return first_shortfall(roof, (1 + OVERSHOOT) * given - ours)


def _to_strength(given: GivenMembers) -> MemberFit:
    """The typed storey strengths and yield point. One factor serves all members, so it is that of the mean."""
    members, gaps, means = given.frame, [], []
    ours = np.asarray(storey_model(members).strength)
    if given.strength is not None and not exported_bends(members, tuple(given.strength)).any():
        ratios = given.strength / ours
        at = int(np.maximum(ratios, 1 / ratios).argmax())
        gaps.append(Comparison("typed_strength", _apart(ratios[at]), STRENGTH_SPREAD, {"storey": at + 1}))
        means.append(float(np.exp(np.log(ratios).mean())))
    if isinstance(given.capacity, YieldPoint):
        means.append(given.capacity.shear / ours[0])
        gaps.insert(0, Comparison("yield_point", _apart(means[-1]), STRENGTH_SPREAD))
    if 1 / STRENGTH_SPREAD <= (factor := min(means, default=1.0)) < SAME_STRENGTH:
        return MemberFit(_weakened(members, factor), 1.0, factor, ("strength",), tuple(gaps))
    return MemberFit(members, gaps=tuple(gaps))


def _to_period(fit: MemberFit, given: GivenMembers) -> MemberFit:
    if not given.periods:
        return fit
    ours, longest = _period(fit.members), max(given.periods)
    if not fit.curve and given.period_is_own:
        gap = Comparison("period", _apart(longest / ours) ** 2, CRACKING, {"ours": ours, "given": longest})
        fit = replace(fit, gaps=(gap, *fit.gaps))
    if longest <= _SAME_PERIOD * ours or longest**2 > CRACKING * ours**2:
        return fit
    factor, frame = _softened(fit.members, longest)
    return replace(fit, members=frame, stiffness=fit.stiffness * factor, to=(*fit.to, "period"))


def _to_soft_storeys(fit: MemberFit, given: GivenMembers) -> MemberFit:
    """A period that agrees can hide one storey that does not."""
    if given.stiffness is None:
        return fit
    ratios = storey_model(fit.members).stiffness / given.stiffness
    at = int(ratios.argmax())
    fit = replace(fit, gaps=(*fit.gaps, Comparison("typed_stiffness", ratios[at], CRACKING, {"storey": at + 1})))
    if ratios[at] > CRACKING:
        return fit
    try:
        return _with_cut(fit, "softened", *softened_storeys(fit.members, tuple(given.stiffness)))
    except InputError as error:
        raise InputError(f"{given.stiffness_cells[at]} is too low for the members to stand. {error}") from error


def _to_weak_storeys(fit: MemberFit, given: GivenMembers) -> MemberFit:
    """One factor for all members would average a weak storey away."""
    if given.strength is None:
        return fit
    if exported_bends(fit.members, tuple(given.strength)).any():
        fit = replace(fit, changes=(*fit.changes, Note("exported_bends")))
    return _with_cut(fit, "weakened", *weakened_storeys(fit.members, tuple(given.strength)))


def _with_cut(fit: MemberFit, topic: str, members: MemberFrame, storeys: list[int]) -> MemberFit:
    return replace(fit, members=members, changes=(*fit.changes, Note(topic, {"storeys": storeys}))) if storeys else fit


def _apart(ratio: float) -> float:
    return max(ratio, 1 / ratio)


def _period(members: MemberFrame) -> float:
    return float(frame_modes(FrameModel(members)).periods[0])


@lru_cache(4)
def _fit(
    members: MemberFrame, displacement: tuple[float, ...], shear: tuple[float, ...]
) -> tuple[CurveFit, MemberFrame]:
    fit = fit_to_curve(members, displacement, shear)
    return fit, members.scaled(fit.stiffness, fit.strength)


@lru_cache(4)
def _pushed(members: MemberFrame, roof: float) -> Curve:
    push = frame_pushover(FrameModel(members), roof)
    return Curve(push.roof_displacement, push.base_shear)


@lru_cache(4)
def _weakened(members: MemberFrame, factor: float) -> MemberFrame:
    return members.scaled(1.0, factor)


@lru_cache(4)
def _softened(members: MemberFrame, period: float) -> tuple[float, MemberFrame]:
    """The factor on EI that gives this period."""
    factor, frame = 1.0, members
    for _ in range(_PERIOD_STEPS):
        factor *= (_period(frame) / period) ** 1.5  # short of the square, since P-Δ magnifies each change
        frame = members.scaled(factor, 1.0)
    return factor, frame
