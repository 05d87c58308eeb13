"""From a design's cells to the Project, and from an order back to its cells."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from dampcalc.codes.code import AT_COLLAPSE
from dampcalc.models.measures import Measure, State
from dampcalc.models.spectrum import Spectrum
from dampcalc.project import Building, Devices, Limit, LimitState, Objective, Project, Settings, Site
from dampcalc.schedules.schedule import Least, Order, Rated
from dampcalc.schedules.size_range import Range
from dampcalc.schema.case import Case
from dampcalc.schema.fields import Scalar
from dampcalc.schema.template import Design
from dampcalc.templates.shared import code, factors, frame_fill
from dampcalc.templates.shared.records import Recorded
from dampcalc.templates.shared.requirements import WITH_DEVICES
from dampcalc.templates.shared.site import make_spectrum
from dampcalc.templates.to_description import description_of, is_own
from dampcalc.units import Array
from dampcalc.verification.readings import READINGS, Role

Columns = dict[str, list[Scalar]]  # by defined name, in the sheets' units


def project_of(design: Design, recorded: Recorded, seed: int | None = None) -> Project:
    """`seed` replaces the workbook's."""
    case, spectra = design.shared, _spectra(design.shared)
    states = tuple(
        LimitState(
            state,
            spectrum,
            is_collapse=state is State.SECOND and case.chosen("second_state", AT_COLLAPSE),
            limits={side: _limits(design, side, state, on_frame=True) for side in design.cases},
        )
        for state, spectrum in spectra.items()
    )
    frames = {side: description_of(each, design.outcomes[side].capacity) for side, each in design.cases.items()}
    own_seed, *counts = (int(case.number(name)) for name in ("record_seed", "record_count", "tuning_record_count"))
    return Project(
        Building(frames, {side: _objective(design, side) for side in design.cases}),
        Site(spectra[State.DESIGN], recorded.motions, case.chosen("scale_records"), recorded.notes),
        code.read_rules(case),
        states,
        devices_of(design),
        Settings(own_seed if seed is None else seed, *counts),
    )


def devices_of(design: Design) -> dict[str, Devices]:
    found = {}
    for side, case in design.cases.items():
        schedule, sizing = design.outcomes[side].schedule, design.outcomes[side].sizing
        least, kinds = case.optional("least_size") or 0.0, int(case.optional("size_count") or 0) or None
        bare = case.column("bare_stiffness"), case.column("bare_resistance")
        found[side] = Devices(
            schedule,
            limits={state: _limits(design, side, state, on_frame=False) for state in State},
            typed_order=factors.read_least(case, stored=False),
            allowed=Range(schedule.bracing.places, sizing.step, sizing.ladder, least, kinds),
            asked=sizing.asked,
            usual=(schedule.sizes.max() or sizing.typical) * case.column("shear_share"),
            bare_storeys=None if case.chosen("allow_soft_storey") else bare,
        )
    return found


def require_tunable(design: Design) -> None:
    case, sizing = design.shared, design.outcomes["x"].sizing
    if sizing.ladder and (least := case.optional("least_size") or 0.0) > sizing.ladder[-1]:
        raise case.error("least_size", f"is {least:g}, but the largest device has {sizing.ladder[-1]:g} {sizing.unit}.")


def size_columns(design: Design, side: str, sizes: Array) -> Columns:
    """The inputs that put these sizes on the schedule."""
    return {f"{name}_{side}": column for name, column in design.outcomes[side].sizing.select(sizes).items()}


def order_columns(design: Design, orders: Mapping[str, Order]) -> Columns:
    """The inputs that order the devices for this much. One that both directions share takes the larger."""
    found: dict[str, Array] = {}
    for side, order in orders.items():
        for name, values in order.items():
            slot = design.template.slots[name]
            shown = (values if slot.block.rows else values[:1]) / slot.field.unit_size
            found[str(slot.key(side))] = np.maximum(found.get(slot.key(side), 0.0), shown.round(1))
    return {key: [each or None for each in values.tolist()] for key, values in found.items()}


def _spectra(case: Case) -> dict[State, Spectrum]:
    spectra = {State.DESIGN: make_spectrum(case, case.number("intensity"))}
    if not case.chosen("second_state", "none"):
        scale = case.number("intensity") * case.number("second_intensity")
        spectra[State.SECOND] = make_spectrum(case, scale, "second_")
        if spectra[State.SECOND] == spectra[State.DESIGN]:
            remedy = "Give its hazard values, or a scale other than 1."
            raise case.error("second_state", f"asks for a second spectrum, but it equals the first. {remedy}")
    return spectra


def _objective(design: Design, side: str) -> Objective:
    case, outcome = design.cases[side], design.outcomes[side]
    elastic = any(each.measure is Measure.STRENGTH and case.applies(each) for each in design.template.requirements)
    return Objective(outcome.target_drift, case.optional("drift_limit") is not None, outcome.yield_drift, elastic)


def _limits(design: Design, side: str, state: State, *, on_frame: bool) -> tuple[Limit, ...]:
    """Those on the devices are listed even if there are none yet. Hinges replace a strength that the members gave."""
    case, found = design.cases[side], []
    for each in design.template.requirements:
        if not each.measure or each.state is not state or (READINGS[each.measure].role is Role.FRAME) != on_frame:
            continue
        if each.measure is Measure.STRENGTH and case.chosen("frame_given") and not _has_own_strength(case):
            continue
        if case.applies(replace(each, when=tuple(it for it in each.when if it not in WITH_DEVICES))):
            factor, raises = _value(case, each.factor) if each.factor else 1.0, each.raised_by
            found.append(Limit(each.measure, _value(case, each.limit), factor, Least(raises) if raises else None))
    return tuple(found)


def _has_own_strength(case: Case) -> bool:
    return bool(case.entries("storey_strength")) and is_own(case, frame_fill.STRENGTH)


def _value(case: Case, name: str) -> Array | float | Rated:
    if name in tuple(Rated):
        return Rated(name)
    return case.column(name) if case.entries(name) else case.optional(name) or np.nan
