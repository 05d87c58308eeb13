"""All that a user has said of the bare frame in one direction, and how far those descriptions may differ."""

from dataclasses import dataclass

from dampcalc.models.building import ModalSystem
from dampcalc.models.findings import Note
from dampcalc.models.frame import MemberFrame
from dampcalc.procedures.capacity import SECANT_LEVEL, Curve
from dampcalc.units import Array

CRACKING = 2.25  # on stiffness, so 1.5 on a period; EN 1998-1 §4.3.1(7) takes cracking to halve it
STRENGTH_SPREAD = 1.5
OVERSHOOT = 0.1  # by which a model may pass the curve beyond its fit, before the curve stops describing it


@dataclass(frozen=True, eq=False)
class Pushover:
    """The bare frame's curves of base shear against roof displacement, and where the method reads them."""

    curves: tuple[Curve, ...]
    roof_target: float
    secant_level: float = SECANT_LEVEL


@dataclass(frozen=True)
class YieldPoint:
    """Typed in place of a curve: base shear and roof displacement."""

    shear: float
    displacement: float


@dataclass(frozen=True, eq=False)
class Storeys:
    """The frame as storeys. What is not given is None."""

    height: Array
    system: ModalSystem
    period: float | None
    stiffness: Array | None  # as typed, or from the period and the mode
    strength: Array | None
    hardening: float | None
    capacity: Pushover | YieldPoint | None


@dataclass(frozen=True, eq=False)
class GivenMembers:
    """The members, and the user's own descriptions beside them. What the members filled in is left out."""

    frame: MemberFrame
    capacity: Pushover | YieldPoint | None
    periods: tuple[float, ...]  # that the members may be softened to
    period_is_own: bool  # one of those is the user's
    stiffness: Array | None
    stiffness_cells: tuple[str, ...]  # where each storey's was entered, for an error
    strength: Array | None
    assumed_capacity: float | None  # the rotation capacity that some hinges take for want of one


@dataclass(frozen=True, eq=False)
class Description:
    storeys: Storeys
    members: GivenMembers | None
    elastic: bool  # this and the next two are of a storey model
    p_delta: bool
    model_factor: float
    damping: float  # Rayleigh's
    torsion: float
    doubts: tuple[Note, ...]  # that the inputs raise, whatever is analysed
