"""From one direction's cells to all that they say of the bare frame."""

from dataclasses import replace

import numpy as np

from dampcalc.descriptions.given import Description, GivenMembers, Pushover, Storeys, YieldPoint
from dampcalc.models.building import modal_system
from dampcalc.models.findings import notes_if
from dampcalc.models.frame import STEEL, MemberFrame
from dampcalc.schema.case import Case
from dampcalc.templates.shared import code, frame, frame_fill
from dampcalc.units import Array

Capacity = Pushover | YieldPoint | None

_SOFTER = 0.8


def description_of(case: Case, capacity: Capacity) -> Description:
    members, damping = frame.read_frame(case), code.rayleigh_damping(case)
    doubts = notes_if(
        steel_assumed=members and not (case.text("hinge_type") or frame.has_rectangles(case)),
        steel_in_concrete=frame.has_rectangles(case) and case.chosen("hinge_type", STEEL),
        overdamped=damping > code.number(case, "inherent_damping"),
        softer_limit=_has_softer_limit(case),
    )
    return Description(
        storeys=storeys_of(case, capacity),
        members=_given_members(case, members, capacity) if members else None,
        elastic=case.chosen("frame_model", "elastic"),
        p_delta=case.chosen("p_delta"),
        model_factor=case.number("model_factor"),
        damping=damping,
        torsion=code.torsion(case),
        doubts=tuple(doubts),
    )


def storeys_of(case: Case, capacity: Capacity) -> Storeys:
    """`case` need hold only the building."""
    system = modal_system(case.column("storey_mass"), case.column("first_mode"))
    springs = _column(case, "frame_stiffness"), _column(case, "storey_strength"), case.optional("frame_hardening")
    return Storeys(case.column("storey_height"), system, case.optional("period"), *springs, capacity)


def is_own(case: Case, group: frame_fill.Group) -> bool:
    return not frame_fill.is_filled(case.inputs.cells, group, case.direction)


def _given_members(case: Case, members: MemberFrame, capacity: Capacity) -> GivenMembers:
    if isinstance(capacity, Pushover) and not is_own(case, frame_fill.CURVE):
        capacity = replace(capacity, curves=capacity.curves[1:]) if capacity.curves[1:] else None
    own_period, periods = is_own(case, frame_fill.PERIOD), ["stiffness_period"]
    if own_period or not isinstance(capacity, Pushover):
        periods.append("typed_period")
    if "curve_period" in case.inputs.slots and not isinstance(capacity, Pushover):
        periods.append("curve_period")
    rated_rows = sum(map(bool, case.entries("member_capacity")))
    assumed = not case.optional("rotation_capacity") and rated_rows < len(case.entries("member_kind"))
    storeys = range(members.storeys)
    return GivenMembers(
        frame=members,
        capacity=capacity,
        periods=tuple(filter(None, map(case.optional, periods))),
        period_is_own=own_period or bool(case.entries("storey_stiffness")),
        stiffness=_column(case, "storey_stiffness"),
        stiffness_cells=tuple(case.inputs.describe("storey_stiffness", case.direction, at) for at in storeys),
        strength=_column(case, "storey_strength") if is_own(case, frame_fill.STRENGTH) else None,
        assumed_capacity=frame.hinge_capacity(case) if assumed else None,
    )


def _column(case: Case, name: str) -> Array | None:
    return case.column(name) if case.entries(name) else None


def _has_softer_limit(case: Case) -> bool:
    if "elastic_limit_shear" not in case.inputs.slots:
        return False
    blank = np.full_like(case.column("storey_mass"), np.nan)
    stiffness = case.filled("elastic_limit_shear", blank) / case.filled("elastic_limit_drift", blank)
    return bool((stiffness < _SOFTER * case.column("frame_stiffness")).any())
