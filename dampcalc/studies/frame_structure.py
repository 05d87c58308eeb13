"""The frame of members that time-history analyses, set against the workbook's other descriptions of it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial

import numpy as np

from dampcalc.errors import InputError
from dampcalc.models.frame import STEEL, MemberFrame
from dampcalc.procedures.capacity import Curve, first_shortfall, lower_envelope
from dampcalc.schema.case import Case, Outcome, Pushover, YieldPoint
from dampcalc.schema.checks import Check, check
from dampcalc.schema.fields import Field
from dampcalc.schema.requirements import Requirement
from dampcalc.studies.as_built import braced_bays, filled_bays, with_bare_frames
from dampcalc.studies.storey_fit import SAME_STRENGTH, exported_bends, softened_storeys, weakened_storeys
from dampcalc.templates.shared import frame_fill
from dampcalc.templates.shared.description import CRACKING, STRENGTH_SPREAD
from dampcalc.templates.shared.frame import has_rectangles
from dampcalc.templates.shared.placement import devices_per_bay
from dampcalc.timehistory.frames import CurveFit, FrameModel, fit_to_curve, frame_modes, frame_pushover, storey_model

MOST_MISFIT = 0.1  # of the curve's peak
OVERSHOOT = 0.1  # by which a model may pass the curve beyond its fit, before the curve stops describing it
FITTED_TO = 3.0  # times the roof displacement at the target
_SAME_PERIOD = 1.05
_PERIOD_STEPS = 4
_SAME_BAY = 1.01

_BENDS = (
    "The storey strengths are below the members' sway strengths, but are where the members' own storey curves bend "
    "in a push. So they are taken as an export's, and to agree. If a storey is really weaker, say so in its members."
)
_STIFFNESS, _STRENGTH = "frame_stiffness_gap", "frame_strength_gap"
_RATIO, _SHARE, _COUNT = Field("", ""), Field("", "", unit="%", digits=1), Field("", "", digits=0)


@dataclass(frozen=True, eq=False)
class Fitted:
    members: MemberFrame  # with the factors
    stiffness: float = 1.0
    strength: float = 1.0
    to: str = ""  # what they were fitted to
    checks: tuple[Check, ...] = ()
    curve: Curve | None = None  # the user's, as far as it was fitted
    reach: float | None = None  # the roof displacement up to which it describes the members
    changes: tuple[str, ...] = ()  # sentences on what else was done to them

    @property
    def basis(self) -> str:
        factors = f", with EI times {self.stiffness:.3f} and the yield moments times {self.strength:.3f}"
        return f"The beams, columns and {self.members.hinge} hinges of the Members sheet" + (
            f"{factors} to agree with {self.to}." if self.to else "."
        )


def fitted(case: Case, outcome: Outcome, members: MemberFrame) -> Fitted:
    """Fitted to the user's pushover curve, and made no stiffer or stronger than anything else that they give."""
    capacity, own_curve = outcome.capacity, _own(case, frame_fill.CURVE)
    if isinstance(capacity, Pushover) and (own_curve or len(capacity.curves) > 1):
        fit = _to_curves(case, members, capacity.curves[0 if own_curve else 1 :], capacity.roof_target)
        periods = ["typed_period"] * _own(case, frame_fill.PERIOD) + ["stiffness_period"]
    else:
        fit = _to_strength(case, members, capacity)
        periods = ["typed_period", "stiffness_period", "curve_period"]
    given = [case.optional(name) for name in periods if name in case.inputs.slots]
    fit = _to_period(case, fit, max(filter(None, given), default=0.0))
    fit = _as_built(case, _to_weak_storeys(case, _to_soft_storeys(case, fit)))
    worst = {each.name: each for each in sorted(fit.checks, key=lambda each: each.ratio or 0.0)}
    checks = (worst[name] for name in dict.fromkeys(each.name for each in fit.checks))
    return replace(fit, checks=(*checks, *_bay_checks(case, members), *_sharing_checks(case, fit.members)))


def _own(case: Case, group: frame_fill.Group) -> bool:
    return not frame_fill.is_filled(case.inputs.cells, group, case.direction)


def _gap(case: Case, name: str, label: str, ratio: float, limit: float, remark: str, shown_as: Field = _RATIO) -> Check:
    return check(Requirement(name, label, "", ""), case.direction, float(ratio), limit, shown_as).with_remark(remark)


def _to_curves(case: Case, members: MemberFrame, curves: Sequence[Curve], roof_target: float) -> Fitted:
    usable = lower_envelope(curves).up_to(min(each.usable_end for each in curves))
    curve = usable.up_to(min(FITTED_TO * roof_target, usable.displacement[-1]))
    fit, frame = _fit(members, tuple(curve.displacement), tuple(curve.shear))
    between, gap = "the members against the pushover curve", partial(_gap, case)
    checks = (
        gap(_STIFFNESS, f"Stiffness: {between}", _apart(fit.stiffness), CRACKING, f"EI × {fit.stiffness:.2f}"),
        gap(_STRENGTH, f"Strength: {between}", _apart(fit.strength), STRENGTH_SPREAD, f"M_y × {fit.strength:.2f}"),
        gap("frame_fit", f"Shear: {between}, once fitted", fit.misfit, MOST_MISFIT, "of its peak", _SHARE),
    )
    return Fitted(frame, fit.stiffness, fit.strength, "the pushover curve", checks, curve, _reach(frame, usable, curve))


def _reach(members: MemberFrame, usable: Curve, fitted: Curve) -> float:
    """Beyond the fit, for as long as the members are not much stronger than the curve."""
    start, end = float(fitted.displacement[-1]), float(usable.displacement[-1])
    if start >= end:
        return end
    own, roof = _pushed(members, end), np.append(start, usable.displacement[usable.displacement > start])
    given, ours = np.interp(roof, usable.displacement, usable.shear), np.interp(roof, own.displacement, own.shear)
    return first_shortfall(roof, (1 + OVERSHOOT) * given - ours)


def _to_strength(case: Case, members: MemberFrame, capacity: Pushover | YieldPoint | None) -> Fitted:
    """The typed storey strengths and yield point. One factor serves all members, so it is that of the mean."""
    typed = case.column("storey_strength") if _own(case, frame_fill.STRENGTH) else np.empty(0)
    if typed.size and exported_bends(members, tuple(typed)).any():
        typed = np.empty(0)
    if not typed.size and not isinstance(capacity, YieldPoint):
        return Fitted(members)
    ours = np.asarray(storey_model(members).strength)
    ratios = {f"storey {at + 1}": each / ours[at] for at, each in enumerate(typed)}
    means = [float(np.exp(np.log(typed / ours).mean()))] if typed.size else []
    if isinstance(capacity, YieldPoint):
        ratios["the yield point"] = capacity.shear / ours[0]
        means.append(ratios["the yield point"])
    worst, factor = max(ratios, key=lambda name: _apart(ratios[name])), min(means)
    label = "Strength: the members against the typed strength"
    checks = (_gap(case, _STRENGTH, label, _apart(ratios[worst]), STRENGTH_SPREAD, worst),)
    if not 1 / STRENGTH_SPREAD <= factor < SAME_STRENGTH:
        return Fitted(members, checks=checks)
    return Fitted(_weakened(members, factor), 1.0, factor, "the typed strength", checks)


def _to_period(case: Case, fit: Fitted, longest: float) -> Fitted:
    if not longest:
        return fit
    ours = _period(fit.members)
    if not fit.curve and (_own(case, frame_fill.PERIOD) or case.entries("storey_stiffness")):  # its own proves nothing
        label, remark = "Stiffness: the members against the period", f"members: {ours:.3f} s; given: {longest:.3f} s"
        fit = replace(
            fit, checks=(_gap(case, _STIFFNESS, label, _apart(longest / ours) ** 2, CRACKING, remark), *fit.checks)
        )
    if longest <= _SAME_PERIOD * ours or longest**2 > CRACKING * ours**2:
        return fit
    factor, frame = _softened(fit.members, longest)
    to = " and ".join(filter(None, (fit.to, "the period")))
    return replace(fit, members=frame, stiffness=fit.stiffness * factor, to=to)


def _to_soft_storeys(case: Case, fit: Fitted) -> Fitted:
    """A period that agrees can hide one storey that does not."""
    if not (typed := case.column("storey_stiffness")).size:
        return fit
    ratios = storey_model(fit.members).stiffness / typed
    label, at = "Stiffness: the members against the typed stiffness", int(ratios.argmax())
    fit = replace(fit, checks=(*fit.checks, _gap(case, _STIFFNESS, label, ratios[at], CRACKING, f"storey {at + 1}")))
    if ratios[at] > CRACKING:
        return fit
    try:
        return _with_cut(fit, *softened_storeys(fit.members, tuple(typed)), "softened", "stiffness")
    except InputError as error:
        raise case.error("storey_stiffness", f"is too low for the members to stand. {error}", at) from error


def _to_weak_storeys(case: Case, fit: Fitted) -> Fitted:
    """One factor for all members would average a weak storey away."""
    if not (_own(case, frame_fill.STRENGTH) and (typed := case.column("storey_strength")).size):
        return fit
    if exported_bends(fit.members, tuple(typed)).any():
        fit = replace(fit, changes=(*fit.changes, _BENDS))
    return _with_cut(fit, *weakened_storeys(fit.members, tuple(typed)), "weakened", "strength")


def _with_cut(fit: Fitted, members: MemberFrame, storeys: list[int], done: str, what: str) -> Fitted:
    said = (
        f"The columns of storey{'s' * (len(storeys) > 1)} {', '.join(map(str, storeys))} are {done} to the {what} on "
        f"the Building sheet, which is less than the members'. If the members are right, clear the storey {what}."
    )
    return replace(fit, members=members, changes=(*fit.changes, said)) if storeys else fit


def _as_built(case: Case, fit: Fitted) -> Fitted:
    members = with_bare_frames(fit.members, filled_bays(case))
    bare = members.frames[-1].count
    said = (
        f"There are fewer devices than braced bays, so {bare} of the like frames {'is' if bare == 1 else 'are'} "
        f"analysed with none, as frame {len(members.frames)}."
    )
    return fit if members is fit.members else replace(fit, members=members, changes=(*fit.changes, said))


def _bay_checks(case: Case, members: MemberFrame) -> list[Check]:
    """Tubes are sized for the widest bay, which is safe only for diagonals: a narrower chevron's legs carry more."""
    widths = frame_fill.braced_widths(members)
    spread, label = float(widths.max() / widths.min()), "Widest braced bay over the narrowest, for one size of tube"
    differ = spread > _SAME_BAY and not case.chosen("layout", "diagonal")
    return [_gap(case, "braced_bays", label, spread, _SAME_BAY, "use bays of one width, or diagonals")] * differ


def _sharing_checks(case: Case, members: MemberFrame) -> list[Check]:
    listed, filled = braced_bays(members), filled_bays(case)
    label, remedy = "Braced bays, against those that the devices fill", "list only the bays that hold devices"
    return [_gap(case, "filled_bays", label, listed, float(filled), remedy, _COUNT)] * (listed > filled)


def member_warnings(case: Case, fit: Fitted) -> list[str]:
    members = fit.members
    widths, places = frame_fill.braced_widths(members), devices_per_bay(case) * braced_bays(members)
    chosen, concrete = case.text("hinge_type"), has_rectangles(case)
    warnings = {
        "The braced bays differ in width. The method and the tubes take the widest, and time-history takes each "
        "bay's own.": widths.max() > _SAME_BAY * widths.min(),
        f"The frames have room for {places:g} devices in a storey, but the Design sheet gives another number. "
        "Time-history shares that number equally over the braced bays, and raises the column force to that of the "
        "fullest bay. Its columns stretch more than the model's, so the drift can be larger too.": (
            case.column("device_places") != places
        ).any(),
        "No type of hinge is chosen, so steel's is assumed, which keeps its strength and stiffness. That is unsafe for "
        "concrete. Choose the hinges on the Frame sheet.": not (chosen or concrete),
        "The members are concrete rectangles, but the hinges are steel's, which keep their strength and stiffness. "
        "Choose pinched hinges on the Frame sheet.": concrete and chosen == STEEL,
    }
    return [*fit.changes, *(text for text, holds in warnings.items() if holds)]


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
