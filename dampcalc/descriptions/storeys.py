"""A storey model that is no stiffer or stronger than the period, the storeys' own values or the curves."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from dampcalc.descriptions.given import OVERSHOOT, Description, Pushover, Storeys, YieldPoint
from dampcalc.models.building import ModalSystem, first_mode
from dampcalc.procedures.capacity import STRAIGHT, Curve, bilinear_fit, first_shortfall, lower_envelope
from dampcalc.timehistory.model import Frame
from dampcalc.units import Array

_MOST_HARDENING = 0.99
_SETTLED = 0.25  # of its peak: a curve's slope below this may be noise
_POINTS = 400

Kind = Literal["storeys", "period", "yield point", "curve"]


@dataclass(frozen=True)
class Source:
    """Where a property comes from. With a `cut`, it is that share of the storeys' own, to agree with `kind`."""

    kind: Kind
    cut: float | None = None


@dataclass(frozen=True, eq=False)
class StoreyFit:
    frame: Frame
    stiffness_from: Source
    strength_from: Source
    reach: float | None  # the roof displacement up to which the pushover curves describe it


@dataclass(frozen=True)
class _Backbone:
    """Base shear against roof displacement. It does not yield if it has no strength."""

    kind: Kind
    stiffness: float
    strength: float | None
    hardening: float
    fitted_to: float


def fit_storeys(given: Description, farther: float = 1.0) -> StoreyFit:
    """`farther` is how many times the method's target the frame may have to move, so that the fit goes as far."""
    storeys = given.storeys
    backbone = _backbone(storeys.capacity, farther)
    stiffness, stiffness_from = _stiffness(storeys, backbone)
    strength, hardening, strength_from = _strength(storeys, backbone)
    if given.elastic or strength is None:
        strength, hardening = None, 0.0
    frame = Frame(storeys.height, storeys.system.mass, stiffness, strength, hardening, given.damping, given.p_delta)
    reach = None
    if backbone and isinstance(storeys.capacity, Pushover):
        start = backbone.fitted_to
        if strength is None:
            start = min((backbone.strength or math.inf) / backbone.stiffness, start)
        reach = min(_reach(curve, frame, storeys.system, start) for curve in storeys.capacity.curves)
    return StoreyFit(frame, stiffness_from, strength_from, reach)


def storey_springs(storeys: Storeys) -> tuple[Array, Array | None]:
    """Each storey's stiffness and strength."""
    backbone = _backbone(storeys.capacity, 1.0)
    return _stiffness(storeys, backbone)[0], _strength(storeys, backbone)[0]


def strengths_within(curves: Sequence[Curve], stiffness: Array, strength: Array, share: Array) -> Array:
    """A fit holds near one target. These strengths, with no hardening, hardly pass the curves at any."""
    curve = lower_envelope(curves).up_to(min(each.usable_end for each in curves))
    roof = np.linspace(curve.displacement_at(_SETTLED * curve.shear.max()), curve.displacement[-1], _POINTS)
    allowed = (1 + OVERSHOOT) * np.interp(roof, curve.displacement, curve.shear)
    passed = roof / (share / stiffness).sum() > allowed
    return strength * min(allowed[passed].min(initial=np.inf) / (strength / share).min(), 1.0)


def _backbone(capacity: Pushover | YieldPoint | None, farther: float) -> _Backbone | None:
    if capacity is None:
        return None
    if isinstance(capacity, YieldPoint):
        shear, displacement = capacity.shear, capacity.displacement
        return _Backbone("yield point", shear / displacement, shear, 0.0, displacement)
    end = min(curve.usable_end for curve in capacity.curves)
    roof = max(min(farther * capacity.roof_target, end), capacity.roof_target)
    curve = lower_envelope(capacity.curves)
    fit, peak = bilinear_fit(curve, roof, capacity.secant_level), int(curve.shear.argmax())
    if fit.fullness:
        hardening = min(max(fit.hardening, 0.0), _MOST_HARDENING)
        return _Backbone("curve", fit.stiffness, min(fit.yield_shear, fit.target_shear), hardening, roof)
    bends = curve.shear[-1] < fit.stiffness * curve.displacement[-1] * (1 - OVERSHOOT)
    return _Backbone("curve", fit.stiffness, float(curve.shear[peak]) if bends else None, 0.0, roof)


def _stiffness(storeys: Storeys, backbone: _Backbone | None) -> tuple[Array, Source]:
    """The softest of the descriptions, in the proportions of the storeys' own if they have one."""
    system, typed = storeys.system, storeys.stiffness
    periods: dict[Kind, float] = {"period": storeys.period or 0.0}
    if backbone:
        periods[backbone.kind] = 2 * math.pi * math.sqrt(system.equivalent_mass / backbone.stiffness)
    kind, longest = max(periods.items(), key=lambda item: item[1])
    if typed is None:
        return system.storey_stiffness(longest), Source(kind)
    share = (first_mode(system.mass, typed)[0] / longest) ** 2 if longest else 1.0
    if share >= 1 - STRAIGHT:
        return typed, Source("storeys")
    return share * typed, Source(kind, share)


def _strength(storeys: Storeys, backbone: _Backbone | None) -> tuple[Array | None, float, Source]:
    """With the hardening, which may be typed, but never above a curve's."""
    typed, hardening, shares = storeys.strength, storeys.hardening, storeys.system.shear_share
    if backbone is None or backbone.strength is None:
        return typed, hardening or 0.0, Source("storeys")
    if hardening is not None and backbone.kind == "curve":
        hardening = min(hardening, backbone.hardening)
    if typed is None:
        return backbone.strength * shares, backbone.hardening if hardening is None else hardening, Source(backbone.kind)
    base = float((typed / shares).min())
    if base <= backbone.strength * (1 + STRAIGHT):
        return typed, hardening or 0.0, Source("storeys")
    if hardening is None:  # up the curve's second slope, but no higher than the typed strength
        rise = backbone.stiffness * backbone.fitted_to - backbone.strength
        hardening = min(backbone.hardening, (base - backbone.strength) / rise) if rise > 0 else 0.0
    share = backbone.strength / base
    return share * typed, hardening, Source(backbone.kind, share)


def _reach(curve: Curve, frame: Frame, system: ModalSystem, start: float) -> float:
    """Up to where the curve is usable and, from `start` on, the frame is not much stronger than it."""
    force = frame.strength if frame.strength is not None else np.full(frame.storeys, np.inf)
    stiffness = 1 / float((system.shear_share / frame.stiffness).sum())
    strength = float((force / system.shear_share).min())
    roof = np.append(start, curve.displacement[curve.displacement > start])
    elastic = stiffness * roof
    model = elastic - (1 - frame.hardening) * np.maximum(elastic - strength, 0.0)
    margin = (1 + OVERSHOOT) * np.interp(roof, curve.displacement, curve.shear) - model
    return min(first_shortfall(roof, margin), curve.usable_end)
