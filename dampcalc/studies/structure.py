"""The bare frame that time-history analyses: never stiffer or stronger than any description of it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from dampcalc.models.building import ModalSystem, first_mode, modal_system
from dampcalc.models.devices import Dampers, Hysteretic
from dampcalc.procedures.capacity import STRAIGHT, Curve, bilinear_fit, first_shortfall, lower_envelope
from dampcalc.schema.case import Case, Outcome, Pushover, YieldPoint
from dampcalc.studies.frame_structure import OVERSHOOT, Fitted, fitted, member_warnings
from dampcalc.templates.shared import code
from dampcalc.templates.shared.frame import read_frame
from dampcalc.timehistory.frames import FrameModel, storey_model
from dampcalc.timehistory.model import Frame, Model
from dampcalc.units import Array

TALL, TALL_FACTOR = 7, 1.45  # storeys from which yielding devices need this model factor: docs/frame-model.md
_MOST_HARDENING = 0.99
_SHEET = "the Building sheet"
_TALL = (
    f"With yielding devices in {TALL} storeys or more, a storey model can need a factor of {TALL_FACTOR} or more. "
    "Give the members, or raise model_factor."
)
_SOFTER = 0.8
_SOFTER_LIMIT = (
    "F_e/ID_e is softer than the period or storey stiffness, which time-history takes. If the frame is that soft, "
    "lengthen the period."
)
_OVERDAMPED = (
    "The bare frame has more Rayleigh damping than the inherent damping, which lowers every demand. So time-history "
    "supersedes none of the method's checks."
)
_INFERRED = (
    "The storey strengths are inferred from the mode, so all storeys yield together and a weak one cannot be seen. "
    "Give the members, or the storey strengths."
)


@dataclass(frozen=True, eq=False)
class Structure:
    frame: Frame  # the storey model; with members, it only stands in for them
    basis: str  # where its properties come from
    factor: float = 1.0  # on drift and stroke, for what the model leaves out, accidental torsion included
    reach: float | None = None  # the roof displacement up to which the pushover curves describe it
    warnings: tuple[str, ...] = ()
    fitted: Fitted | None = None  # the members, if there are any
    torsion: float = 1.0  # the part of `factor` that is on the forces too

    @property
    def model_factor(self) -> float:
        return self.factor / self.torsion

    @property
    def is_factored(self) -> bool:
        return self.fitted is None or self.torsion != 1

    def model(self, dampers: Sequence[Dampers | None] = ()) -> Model | FrameModel:
        return FrameModel(self.fitted.members, tuple(dampers)) if self.fitted else Model(self.frame, tuple(dampers))


@dataclass(frozen=True)
class _Backbone:
    """Base shear against roof displacement. It does not yield if it has no strength."""

    source: str
    stiffness: float
    strength: float | None
    hardening: float
    fitted_to: float
    drawn: bool = True  # a curve shows what follows the yield, which a typed yield point does not


def structure_of(case: Case, outcome: Outcome, farther: float = 1.0) -> Structure:
    """`farther` is how many times the method's target the frame may have to move, so that the fit goes as far."""
    torsion = code.torsion(case)
    if members := read_frame(case):
        fit = fitted(case, outcome, members)
        return Structure(
            storey_model(fit.members),
            fit.basis,
            torsion,
            fit.reach,
            (*member_warnings(case, fit), *_doubts(case)),
            fit,
            torsion,
        )
    system, capacity = modal_system(case.column("storey_mass"), case.column("first_mode")), outcome.capacity
    backbone = _backbone(capacity, farther) if capacity else None
    stiffness, stiffness_from = _stiffness(case, system, backbone)
    strength, hardening, strength_from = _strength(case, system, backbone)
    if case.chosen("frame_model", "elastic"):
        strength = None
    frame = Frame(
        case.column("storey_height"),
        system.mass,
        stiffness,
        strength,
        0.0 if strength is None else hardening,
        code.rayleigh_damping(case),
        case.chosen("p_delta"),
    )
    springs = "The frame stays elastic."
    if strength is not None:
        source = "the same" if strength_from == stiffness_from else strength_from
        springs = f"Strength is from {source}, with {hardening:.0%} hardening."
    basis = f"Storey stiffness is from {stiffness_from}. {springs}"
    reach, inferred = None, backbone and frame.storeys > 1 and not case.entries("storey_strength")
    if backbone and isinstance(capacity, Pushover):
        start = backbone.fitted_to if strength is not None else _yield_displacement(backbone)
        reach = min(_reach(curve, frame, system, start) for curve in capacity.curves)
    factor = case.number("model_factor")
    yielding = any(each and isinstance(each.law, Hysteretic) for each in outcome.dampers)
    tall = yielding and frame.storeys >= TALL and factor < TALL_FACTOR
    warnings = (_INFERRED,) * bool(inferred) + (_TALL,) * tall + _doubts(case)
    return Structure(frame, basis, torsion * factor, reach, warnings, torsion=torsion)


def storey_springs(case: Case, capacity: Pushover | YieldPoint) -> tuple[Array, Array | None]:
    """Each storey's stiffness and strength. `case` need hold only the building."""
    system, backbone = modal_system(case.column("storey_mass"), case.column("first_mode")), _backbone(capacity, 1.0)
    return _stiffness(case, system, backbone)[0], _strength(case, system, backbone)[0]


def is_overdamped(case: Case) -> bool:
    return code.rayleigh_damping(case) > code.number(case, "inherent_damping")


def _doubts(case: Case) -> tuple[str, ...]:
    limits = "elastic_limit_shear", "elastic_limit_drift"
    softer = False
    if limits[0] in case.inputs.slots:
        shear, drift = (case.filled(name, np.full_like(case.column("storey_mass"), np.nan)) for name in limits)
        softer = bool((shear / drift < _SOFTER * case.column("frame_stiffness")).any())
    return (_OVERDAMPED,) * is_overdamped(case) + (_SOFTER_LIMIT,) * softer


def _backbone(capacity: Pushover | YieldPoint, farther: float) -> _Backbone:
    if isinstance(capacity, YieldPoint):
        source = "the typed yield point, shared over the storeys by the first mode"
        return _Backbone(
            source, capacity.shear / capacity.displacement, capacity.shear, 0.0, capacity.displacement, drawn=False
        )
    end = min(curve.usable_end for curve in capacity.curves)
    roof = max(min(farther * capacity.roof_target, end), capacity.roof_target)
    curve = lower_envelope(capacity.curves)
    fit, peak = bilinear_fit(curve, roof, capacity.secant_level), int(curve.shear.argmax())
    source = "the bilinear fit of the pushover curve, shared over the storeys by the first mode"
    if fit.fullness:
        hardening = min(max(fit.hardening, 0.0), _MOST_HARDENING)
        return _Backbone(source, fit.stiffness, min(fit.yield_shear, fit.target_shear), hardening, roof)
    bends = curve.shear[-1] < fit.stiffness * curve.displacement[-1] * (1 - OVERSHOOT)
    return _Backbone(source, fit.stiffness, float(curve.shear[peak]) if bends else None, 0.0, roof)


def _yield_displacement(backbone: _Backbone) -> float:
    return min((backbone.strength or math.inf) / backbone.stiffness, backbone.fitted_to)


def _stiffness(case: Case, system: ModalSystem, backbone: _Backbone | None) -> tuple[Array, str]:
    """The softest of the descriptions, in the proportions of the Building sheet's if it has one."""
    periods = {"the typed period": case.optional("period") or 0.0}
    if backbone:
        periods[backbone.source] = 2 * math.pi * math.sqrt(system.equivalent_mass / backbone.stiffness)
    source, longest = max(periods.items(), key=lambda item: item[1])
    typed = case.column("frame_stiffness")
    if not typed.size:
        return system.storey_stiffness(longest), source
    share = (first_mode(system.mass, typed)[0] / longest) ** 2 if longest else 1.0
    if share >= 1 - STRAIGHT:
        return typed, _SHEET
    return share * typed, f"{_SHEET}, cut to {share:.0%} to agree with {source.partition(',')[0]}"


def _strength(case: Case, system: ModalSystem, backbone: _Backbone | None) -> tuple[Array | None, float, str]:
    """With the hardening, which may be typed, but never above a curve's."""
    typed, hardening = case.column("storey_strength"), case.optional("frame_hardening")
    if backbone is None or backbone.strength is None:
        return typed if typed.size else None, hardening or 0.0, _SHEET
    if hardening is not None and backbone.drawn:
        hardening = min(hardening, backbone.hardening)
    if not typed.size:
        own = backbone.hardening if hardening is None else hardening
        return backbone.strength * system.shear_share, own, backbone.source
    base = float((typed / system.shear_share).min())
    if base <= backbone.strength * (1 + STRAIGHT):
        return typed, hardening or 0.0, _SHEET
    if hardening is None:  # up the curve's second slope, but no higher than the typed strength
        rise = backbone.stiffness * backbone.fitted_to - backbone.strength
        hardening = min(backbone.hardening, (base - backbone.strength) / rise) if rise > 0 else 0.0
    share = backbone.strength / base
    return share * typed, hardening, f"{_SHEET}, cut to {share:.0%} to agree with {backbone.source.partition(',')[0]}"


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
