"""The results of a time-history check."""

from math import isinf

import numpy as np

from dampcalc.models.findings import PASS_MARGIN
from dampcalc.models.measures import Measure, State
from dampcalc.project import Project
from dampcalc.report.studies import checks, members, motions, notes, verify_sheets
from dampcalc.report.studies.model_json import model_json
from dampcalc.report.studies.values import Values
from dampcalc.schema.checks import FAIL, PASS, UNCHECKED, Check
from dampcalc.schema.findings import Findings
from dampcalc.schema.stored import MARK
from dampcalc.schema.template import Design
from dampcalc.studies.verify import Verified, WorstRecord
from dampcalc.units import Array
from dampcalc.verification.judgement import Judgement
from dampcalc.verification.margins import thin_margins
from dampcalc.verification.peaks import Peaks
from dampcalc.verification.performance import Performance
from dampcalc.verification.plane_frames import PlaneFrames

_PLOTTED_POINTS = 3000

_RIGID = (
    "Dashpots on rigid braces reverse their force almost at once, which leaves floor accelerations uncertain. "
    "Give the braces their real stiffness if those matter."
)
_ORDER_DROPPED = (
    "An input has changed since the stored run, so the devices are ordered for the estimate again, and not for the "
    "forces and strokes that it found. Storing this run raises the order anew."
)


def findings(design: Design, project: Project, found: Verified) -> Findings:
    subjects = [each.performance.subject for each in found.judgements.values()]
    of_members = (members.SHEET,) if any(each.structure.has_members for each in subjects) else ()
    sheets = verify_sheets.DRIFTS, verify_sheets.DEVICES, *of_members, verify_sheets.FRAME
    sheets = *sheets, motions.motions_sheet(found.records)
    values, history, method, thin = Values(sheets), [], [], []
    for side, judgement in found.judgements.items():
        performance = judgement.performance
        history += checks.history_checks(judgement, design)
        method += checks.method_checks(judgement, design, design)
        thin += notes.worded(thin_margins(judgement), side)
        _put_drifts(values, side, judgement)
        _put_devices(values, side, judgement)
        _put_frame(values, side, performance, found.bare[side])
        _put_histories(values, side, found.worst_records[side], performance.schedule.count.any())
        if isinstance(performance.subject.structure, PlaneFrames):
            members.put_members(values, performance, performance.subject.structure)
    history += checks.comparison_checks(found.evidence)

    warnings = _unlimited(history) + thin
    if design.values[MARK] and not design.stored:
        warnings.append(_ORDER_DROPPED)
    warnings += notes.model_warnings(subjects) + motions.put_motions(values, found.records, project)
    if any(it.law.has_dashpot and isinf(it.brace_stiffness) for each in subjects for it in each.schedule.dampers if it):
        warnings.append(_RIGID)
    seed, names = project.settings.seed, [motion.name for motion in found.records.motions]
    return Findings(
        "Time-history check",
        (*notes.describe_models(subjects), motions.describe_motions(found.records, seed)),
        sheets,
        values,
        tuple(history),
        tuple(warnings),
        {"model": {**{each.direction.name: model_json(each) for each in subjects}, "seed": seed, "records": names}},
        tuple(method),
        basis=notes.basis_of(subjects, checks.proof_word(history + method)),
    )


def _unlimited(checks: list[Check]) -> list[str]:
    return [
        f"{each.direction.upper()}: The frame drifts {each.demand:.2%}, and no target limits it. Give the target drift."
        for each in checks
        if each.name == Measure.DRIFT.check_name(State.DESIGN) and each.verdict == UNCHECKED
    ]


def _put_drifts(values: Values, side: str, judgement: Judgement) -> None:
    subject, peaks = judgement.performance.subject, judgement.performance.peaks
    structure, objective, drifts = subject.structure, subject.direction.objective, peaks.design.peak_drift
    drift, failed, names = drifts.max(axis=0), checks.endings(peaks), checks.device_set_names(judgement.performance)
    exceeded: list[list[str]] = [[] for _ in drift]
    for demand in judgement.demands:
        word = checks.MEASURES[demand.measure].label
        for at in np.flatnonzero(np.broadcast_to(demand.by_storey.ratios, drift.shape) > 1 + PASS_MARGIN):
            exceeded[at].append(f"second {word}" if demand.state is State.SECOND else word)
    target = np.full(len(drift), objective.drift if objective.drift_is_limited else np.nan)
    values.put(
        side,
        peak_drift=drifts[0],
        bounded_peak_drift=drift,
        drift_bound=[None if failed else names[at] for at in drifts.argmax(axis=0)],
        storey_target=target,
        factored_drift=structure.factor * drift if structure.is_factored else None,
        drift_over_target=structure.factor * drift / target,
        storey_verdict=[f"{FAIL}: {failed or ', '.join(words)}" if words else PASS for words in exceeded],
        damped_endings=failed or None,
    )


def _put_devices(values: Values, side: str, judgement: Judgement) -> None:
    performance, peaks = judgement.performance, judgement.performance.peaks
    fitted, column = np.where(performance.schedule.count > 0, 1.0, np.nan), judgement.demand(Measure.COLUMN_FORCE)

    def worst(measure: Measure, state: State = State.DESIGN) -> Array:
        return fitted * (demand.worst if (demand := judgement.demand(measure, state)) else np.nan)

    def limit(measure: Measure, state: State = State.DESIGN) -> Array:
        return fitted * (demand.limit if (demand := judgement.demand(measure, state)) else np.nan)

    values.put(
        side,
        peak_device_force=fitted * peaks.design.device_force.max(axis=0),
        specified_force=limit(Measure.FORCE),
        peak_device_stroke=fitted * peaks.design.device_stroke.max(axis=0),
        specified_stroke=limit(Measure.SPECIFIED_STROKE),
        allowed_stroke=limit(Measure.STROKE),
        peak_device_velocity=fitted * peaks.design.device_velocity.max(axis=0),
        peak_device_ductility=_where_positive(peaks.ductility.max(axis=0)),
        peak_device_energy=worst(Measure.ENERGY),
        device_cycles=_where_positive(peaks.cycles.max(axis=0)),
        tested_cycles=limit(Measure.CYCLES),
        peak_column_force=column.worst if column else np.zeros(len(fitted)),
    )
    if second := performance.states.get(State.SECOND):
        values.put(
            side,
            second_device_stroke=worst(Measure.STROKE, State.SECOND),
            second_specified_stroke=limit(Measure.SPECIFIED_STROKE, State.SECOND),
            second_peak_drift=second.design.peak_drift.max(axis=0),
        )


def _where_positive(values: Array) -> Array:
    return np.where(values > 0, values, np.nan)


def _put_frame(values: Values, side: str, performance: Performance, bare: Peaks) -> None:
    """With nominal devices, which are the first model."""
    damped, structure = performance.peaks, performance.subject.structure
    energy = damped.response.energy
    for name in ("storey_shear", "floor_acceleration", "residual_drift", "peak_drift"):
        values.put(side, **{name: getattr(damped.design, name)[0], f"bare_{name}": getattr(bare.design, name)[0]})
    values.put(
        side,
        bare_period=structure.first_period(),
        damped_period=structure.first_period(performance.schedule.dampers),
        applied_model_factor=None if structure.has_members else structure.model_factor,
        frame_description=notes.describe_frame(structure),
        bare_endings=checks.endings(bare) or None,
        frame_shear=damped.design.frame_shear[0],
        bare_input_energy=bare.response.energy.input[0],
        input_energy=energy.input[0],
        kinetic_energy=energy.kinetic[0],
        rayleigh_energy=energy.damping[0],
        frame_energy=energy.frame[0],
        devices_energy=energy.devices[0],
        devices_energy_share=energy.devices[0] / _where_positive(energy.input[0]),
        energy_error=damped.response.energy_error[0],
    )


def _put_histories(values: Values, side: str, worst: WorstRecord, has_devices: object) -> None:
    if (damped := worst.damped) is None:
        return
    every = slice(None, None, -(-len(damped.time) // _PLOTTED_POINTS))
    values.put(side, plot_time=damped.time[every], plot_drift=damped.drift[every, worst.storey])
    if worst.bare is not None:
        values.put(side, plot_bare_drift=worst.bare.drift[every, worst.storey])
    if has_devices:
        at = every, worst.braced_storey
        values.put(side, plot_loop_stroke=damped.device_displacement[at], plot_loop_force=damped.device_force[at])
