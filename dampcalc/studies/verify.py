"""Check a design by nonlinear time-history, bare frame beside damped frame."""

from collections.abc import Mapping
from dataclasses import asdict
from math import isinf

import numpy as np

from dampcalc.models.devices import Dampers, Hysteretic
from dampcalc.models.frame import PlaneFrame
from dampcalc.schema.case import Outcome
from dampcalc.schema.checks import FAIL, PASS, PASS_MARGIN, UNCHECKED, Check
from dampcalc.schema.findings import Findings
from dampcalc.schema.requirements import Measure, State
from dampcalc.schema.stored import MARK
from dampcalc.schema.template import Design
from dampcalc.studies import frame_report, motions, verify_sheets
from dampcalc.studies.assess import Peaks, Performance, analyse_any, assess, assess_bare
from dampcalc.studies.judge import Judgement, judge, proof_word, record_checks
from dampcalc.studies.margins import thin_margins
from dampcalc.studies.setting import Options, Setting, basis_of, first_periods, model_warnings, setting_of
from dampcalc.studies.shaking import Shaking, shaking_of
from dampcalc.studies.values import Values
from dampcalc.timehistory.frames import FrameModel, frame_script
from dampcalc.timehistory.model import Model
from dampcalc.timehistory.opensees import opensees_script
from dampcalc.timehistory.response import COLLAPSE_DRIFT
from dampcalc.units import Array

_PLOTTED_POINTS = 3000

_RIGID = (
    "Dashpots on rigid braces reverse their force almost at once, which leaves floor accelerations uncertain. "
    "Give the braces their real stiffness if those matter."
)
_ORDER_DROPPED = (
    "An input has changed since the stored run, so the devices are ordered for the estimate again, and not for the "
    "forces and strokes that it found. Storing this run raises the order anew."
)


def verify(design: Design, options: Options) -> Findings:
    settings = {direction: setting_of(design, direction) for direction in design.cases}
    shaking = shaking_of(design, options)
    members = [frame_report.SHEET] * any(setting.structure.fitted for setting in settings.values())
    sheets = verify_sheets.DRIFTS, verify_sheets.DEVICES, *members, verify_sheets.FRAME, motions.motions_sheet(shaking)
    values, evidence = Values(sheets), record_checks(shaking, design.cases["x"])
    history: list[Check] = []
    method: list[Check] = []
    thin: list[str] = []
    for number, setting in enumerate(settings.values()):
        (performance,) = assess([(setting, setting.own)], shaking, options.part(number, len(settings)).progress)
        judgement, bare = judge(performance, evidence), assess_bare(setting, shaking)
        history += judgement.history
        method += judgement.method
        thin += thin_margins(performance)
        _put_drifts(values, performance, judgement)
        _put_devices(values, performance, judgement)
        _put_frame(values, performance, bare)
        _put_histories(values, performance, bare, shaking)
        frame_report.put_members(values, performance)
    rigid = any(map(_has_rigid_dashpots, design.outcomes.values()))
    model = {direction: _as_json(setting) for direction, setting in settings.items()}
    return Findings(
        "Time-history check",
        (*describe_models(settings), motions.describe_motions(shaking, options.seed_for(design))),
        sheets,
        values,
        (*history, *evidence),
        (
            *_unlimited(history),
            *thin,
            *[_ORDER_DROPPED] * (bool(design.values[MARK]) and not design.stored),
            *model_warnings(settings),
            *motions.put_motions(values, shaking, design.cases["x"]),
            *[_RIGID] * rigid,
        ),
        {"model": {**model, "seed": options.seed_for(design), "records": [motion.name for motion in shaking.motions]}},
        tuple(method),
        basis=basis_of(settings, proof_word((*history, *evidence, *method))),
    )


def _unlimited(checks: list[Check]) -> list[str]:
    return [
        f"{each.direction.upper()}: The frame drifts {each.demand:.2%}, and no target limits it. Give the target drift."
        for each in checks
        if each.name == Measure.DRIFT.check_name(State.DESIGN) and each.verdict == UNCHECKED
    ]


def scripts(design: Design, options: Options) -> dict[str, str]:
    """OpenSeesPy scripts of the damped building, with nominal devices, under the same records.

    There is one, under "", unless only one direction has members. The other's is then under its own letter.
    """
    models = {side: setting_of(design, side).structure.model(design.outcomes[side].dampers) for side in design.cases}
    given = shaking_of(design, options).motions, str(design.values["project"] or design.template.title)
    frames = {side: model for side, model in models.items() if isinstance(model, FrameModel)}
    storeys = {side: model for side, model in models.items() if isinstance(model, Model)}
    written = {"": frame_script(frames, *given)} if frames else {}
    return written | ({"".join(storeys) * bool(frames): opensees_script(storeys, *given)} if storeys else {})


def describe_models(settings: Mapping[str, Setting]) -> list[str]:
    """One paragraph if it holds for both directions."""
    said = {side: _describe_model(setting) for side, setting in settings.items()}
    return [said["x"]] if len(set(said.values())) == 1 else [f"{side.upper()}: {text}" for side, text in said.items()]


def _describe_model(setting: Setting) -> str:
    structure, bounds = setting.structure, ", ".join(f"{factor:g}" for factor in sorted(setting.bounds.values()))
    model = (
        "The building is plane frames of elastic members with a hinge at each end, tied by rigid floors. Columns "
        "stretch, and gravity moments, joints and shear failure are left out."
        if structure.fitted
        else "The building is a storey model, with one spring to a storey. Real frames can drift more, so the checks "
        f"take drift, stroke and ductility times {structure.model_factor:g}."
    )
    if structure.torsion != 1:
        model += f" Accidental torsion multiplies drift, stroke and force by {structure.torsion:.3g}."
    return (
        f"{model} Each device is in series with its brace. Rayleigh damping of {structure.frame.damping:.1%} comes "
        f"from the bare frame alone. P-Δ is {'included' if structure.frame.p_delta else 'left out'}. The devices are "
        f"analysed at {bounds} times their nominal properties, and the worst governs each check. A drift above "
        f"{COLLAPSE_DRIFT:.0%} counts as collapse, and leaves no number."
    )


def _has_rigid_dashpots(outcome: Outcome) -> bool:
    return any(
        each and isinf(each.brace_stiffness) and not isinstance(each.law, Hysteretic) for each in outcome.dampers
    )


def _put_drifts(values: Values, performance: Performance, judgement: Judgement) -> None:
    setting, drifts = performance.setting, performance.peaks["peak_drift"]
    drift, failed, bounds = drifts.max(axis=0), performance.peaks.endings, performance.model_names
    exceeded: list[list[str]] = [[] for _ in drift]
    for demand in judgement.demands:
        word = "second " * (demand.requirement.state is State.SECOND) + demand.reading.word
        for at in np.flatnonzero(np.broadcast_to(demand.ratios, drift.shape) > 1 + PASS_MARGIN):
            exceeded[at].append(word)
    target = np.full(len(drift), setting.own.case.optional("drift_limit") or np.nan)
    values.put(
        setting.own.case.direction,
        peak_drift=drifts[0],
        bounded_peak_drift=drift,
        drift_bound=[None if failed else bounds[at] for at in drifts.argmax(axis=0)],
        storey_target=target,
        factored_drift=setting.structure.factor * drift if setting.structure.is_factored else None,
        drift_over_target=setting.structure.factor * drift / target,
        storey_verdict=[f"{FAIL}: {failed or ', '.join(words)}" if words else PASS for words in exceeded],
        damped_endings=failed or None,
    )


def _put_devices(values: Values, performance: Performance, judgement: Judgement) -> None:
    peaks, fitted = performance.peaks, np.where(performance.counts > 0, 1.0, np.nan)
    demands = {demand.name: demand for demand in judgement.demands}

    def worst(name: str) -> Array:
        return fitted * (demands[name].worst if name in demands else np.nan)

    def limit(name: str) -> Array:
        return fitted * (demands[name].limit if name in demands else np.nan)

    column = demands.get("history_column_force")
    values.put(
        performance.scheme.case.direction,
        peak_device_force=fitted * peaks["device_force"].max(axis=0),
        specified_force=limit("history_force"),
        peak_device_stroke=fitted * peaks["device_stroke"].max(axis=0),
        specified_stroke=limit("history_specified_stroke"),
        allowed_stroke=limit("history_stroke"),
        peak_device_velocity=fitted * peaks["device_velocity"].max(axis=0),
        peak_device_ductility=_where_positive(peaks.ductility.max(axis=0)),
        peak_device_energy=worst("history_energy"),
        device_cycles=_where_positive(peaks.cycles.max(axis=0)),
        tested_cycles=limit("history_cycles"),
        peak_column_force=column.worst if column else np.zeros(len(fitted)),
    )
    if State.SECOND in performance.states:
        strokes = {"second_device_stroke": worst("second_stroke")}
        strokes["second_specified_stroke"] = limit("second_specified_stroke")
        values.put(performance.scheme.case.direction, **strokes)
        second = performance.states[State.SECOND]["peak_drift"].max(axis=0)
        values.put(performance.scheme.case.direction, second_peak_drift=second)


def _where_positive(values: Array) -> Array:
    return np.where(values > 0, values, np.nan)


def _put_frame(values: Values, performance: Performance, bare: Peaks) -> None:
    """With nominal devices, which are the first model."""
    damped, direction = performance.peaks, performance.scheme.case.direction
    energy, structure = damped.response.energy, performance.setting.structure
    periods = first_periods(structure, performance.scheme.outcome.dampers)
    for name in ("storey_shear", "floor_acceleration", "residual_drift", "peak_drift"):
        values.put(direction, **{name: damped[name][0], f"bare_{name}": bare[name][0]})
    values.put(
        direction,
        bare_period=periods[0],
        damped_period=periods[1],
        applied_model_factor=None if structure.fitted else structure.model_factor,
        frame_description=structure.basis,
        bare_endings=bare.endings or None,
        frame_shear=damped["frame_shear"][0],
        bare_input_energy=bare.response.energy.input[0],
        input_energy=energy.input[0],
        kinetic_energy=energy.kinetic[0],
        rayleigh_energy=energy.damping[0],
        frame_energy=energy.frame[0],
        devices_energy=energy.devices[0],
        devices_energy_share=energy.devices[0] / _where_positive(energy.input[0]),
        energy_error=damped.response.energy_error[0],
    )


def _put_histories(values: Values, performance: Performance, bare_peaks: Peaks, shaking: Shaking) -> None:
    """The record that drifts the damped frame most is run again, to keep its histories."""
    direction, models = performance.scheme.case.direction, [bare_peaks.models[0], performance.peaks.models[0]]
    drifts = np.nan_to_num(performance.peaks.records("peak_drift")[0], nan=-1.0)
    record, storey = np.unravel_index(drifts.argmax(), drifts.shape)
    histories = analyse_any(models, [shaking.motions[record]], histories=True).histories
    assert histories is not None
    (bare,), (damped,) = histories
    if damped is None:
        return
    every = slice(None, None, -(-len(damped.time) // _PLOTTED_POINTS))
    values.put(direction, plot_time=damped.time[every], plot_drift=damped.drift[every, storey])
    if bare is not None:
        values.put(direction, plot_bare_drift=bare.drift[every, storey])
    if performance.counts.any():
        braced = np.where(performance.counts > 0, drifts[record], -1.0).argmax()
        loop = damped.device_displacement[every, braced], damped.device_force[every, braced]
        values.put(direction, plot_loop_stroke=loop[0], plot_loop_force=loop[1])


def _as_json(setting: Setting) -> dict[str, object]:
    """The model in kN, m, t and s. A rigid brace has a stiffness of null."""

    def storey(dampers: Dampers) -> dict[str, object]:
        brace = None if isinf(dampers.brace_stiffness) else dampers.brace_stiffness
        placed = {"count": dampers.count, "factor": dampers.factor, "brace_stiffness": brace}
        return {"law": type(dampers.law).__name__, **asdict(dampers.law), **placed}

    frame = {key: np.asarray(value).tolist() for key, value in vars(setting.structure.frame).items()}
    dampers = [each and storey(each) for each in setting.own.outcome.dampers]
    model = {**frame, "dampers": dampers, "target_drift": setting.target, "bounds": setting.bounds}
    fit = setting.structure.fitted
    members = fit and {"hinge": fit.members.hinge, "frames": [_plane_as_json(each) for each in fit.members.frames]}
    return model | {"model_factor": setting.structure.model_factor, "members": members}


def _plane_as_json(plane: PlaneFrame) -> dict[str, object]:
    """Members are by storey and position. A fixed base has a stiffness of null."""
    tables = {"columns": plane.columns, "beams": plane.beams}
    return {
        "count": plane.count,
        "bays": plane.bays.tolist(),
        "braced_bays": [bay + 1 for bay in plane.braced_bays],
        "base_stiffness": None if isinf(plane.base_stiffness) else plane.base_stiffness,
        **{kind: {key: each.tolist() for key, each in vars(members).items()} for kind, members in tables.items()},
    }
