"""Adjust each storey's devices by time-history until every requirement is met with the least total force."""

from dataclasses import replace

import numpy as np

from dampcalc.schema.checks import FAIL, Check
from dampcalc.schema.fields import Block, Chart, Field, Sheet, up_the_height
from dampcalc.schema.findings import Findings
from dampcalc.schema.requirements import Measure, Requirement, State
from dampcalc.schema.template import Design
from dampcalc.studies import motions
from dampcalc.studies.as_built import filled_bays
from dampcalc.studies.assess import Performance, assess
from dampcalc.studies.judge import Demand, judge, record_checks
from dampcalc.studies.margins import thin_margins
from dampcalc.studies.measures import READINGS
from dampcalc.studies.setting import Options, Setting, basis_of, model_warnings, setting_of
from dampcalc.studies.shaking import Shaking, for_tuning, fresh_shaking, period_range, shaking_of
from dampcalc.studies.tuning import FRESH_ALLOWANCE, Inputs, Tuning, order_for, out_of_reach, settle, tune_direction
from dampcalc.studies.values import Values, table
from dampcalc.studies.verify import describe_models

_FRESH = Requirement("fresh_drift", f"Drift on fresh records, against the target + {FRESH_ALLOWANCE:.0%}", "", "")
_METHOD = (
    "Each storey's device is multiplied by a power of its demand over its limit, again and again, within the sizes "
    "that can be had. The limits are those that Verify checks, at every bound and limit state. The result is the "
    "least total force that met them all among the designs tried; it is not proved to be the least possible. The "
    "schedule and the test specification order the devices for the forces, strokes and cycles found here."
)
NO_TARGET = "No target drift is given, so tuning aims at the drift that the method predicts. Give the real limit."


def tune(design: Design, options: Options) -> Findings:
    settings = {direction: setting_of(design, direction) for direction in design.cases}
    shaking = shaking_of(design, options)
    tuning_set, tunings, sizes = _search(design, settings, shaking, options)
    sized = design.with_inputs(sizes)
    if moved := _on_other_frames(settings, sized):
        settings |= moved
        tuning_set, tunings, sizes = _search(design, settings, shaking, options)
        sized = design.with_inputs(sizes)
    if (periods := period_range(sized.schemes)) != shaking.periods:  # Verify would take other records
        shaking = shaking_of(design, options, periods)
        if shaking.factors is None or design.cases["x"].chosen("scale_records"):
            tuning_set, tunings, sizes = _search(design, settings, shaking, options)
        if (periods := period_range(design.with_inputs(sizes).schemes)) != shaking.periods:
            shaking = shaking_of(design, options, periods)

    sizing, fresh = design.outcomes["x"].sizing, fresh_shaking(design, shaking, options)
    sheets = *_sheets(sizing.label, sizing.unit), motions.motions_sheet(tuning_set)
    values = Values(sheets)
    tried, adopted = {}, dict(sizes)
    for side, tuning in tunings.items():
        tuned = tuning.tuned.performance
        if tuning.reached:
            tried[side], analysed = settle(
                design, tuning.inputs, tuned, tuning.analysed, (tuning_set, shaking), options
            )
            tunings[side] = replace(tuning, tuned=replace(tuning.tuned, performance=tried[side][0]))
            adopted |= order_for(analysed)
        else:
            tried[side] = [tuned, *assess([(settings[side], tuned.scheme)], shaking, lambda *_: options.progress(1, 1))]
    on_fresh = {side: _put_tuning(values, tuning, fresh, options) for side, tuning in tunings.items()}

    evidence, history, method, warnings = record_checks(shaking, design.cases["x"]), [], [], []
    for side, tuning in tunings.items():
        scheme = design.scheme(side, adopted | tuning.inputs)
        ours, verifys = (judge(replace(each, scheme=scheme), evidence) for each in tried[side])
        history += [*_worse(ours.history, verifys.history), _fresh_check(on_fresh[side])]
        method += _worse(ours.method, verifys.method)
        warnings += thin_margins(replace(tried[side][0], scheme=scheme))
    warnings += [
        f"{side.upper()}: {out_of_reach(tuning)} The nearest miss is shown, and is not adopted."
        for side, tuning in tunings.items()
        if not tuning.reached
    ]
    warnings += [NO_TARGET] * (design.cases["x"].optional("drift_limit") is None)
    values["target_drift"] = max(setting.target for setting in settings.values())
    scheduled = design.with_inputs(adopted)
    records = (
        f"{motions.describe_motions(tuning_set, options.seed_for(design))} "
        f"The fresh records are {len(fresh.motions)} other artificial ones for the same spectrum, "
        "and give a plain mean."
    )
    return Findings(
        "Tuning",
        (_METHOD, *describe_models(settings), records),
        sheets,
        values,
        (*history, *evidence, *(_missed(side, tuning) for side, tuning in tunings.items() if not tuning.reached)),
        (*warnings, *model_warnings(settings), *motions.put_motions(values, tuning_set, design.cases["x"])),
        {"tuned_inputs": adopted, "tuned_results": scheduled.results},
        tuple(method),
        adopted,
        scheduled,
        basis_of(settings),
    )


def _search(
    design: Design, settings: dict[str, Setting], shaking: Shaking, options: Options
) -> tuple[Shaking, dict[str, Tuning], Inputs]:
    """Gives the records tuned on, each direction's tuning, and the sizes and orders of those that reach the target."""
    records, fresh = for_tuning(design, shaking, options), fresh_shaking(design, shaking, options)
    tunings = {
        side: tune_direction(design, setting, records, options.part(number, len(settings)), fresh)
        for number, (side, setting) in enumerate(settings.items())
    }
    ordered = (tuning.inputs | order_for(tuning.analysed) for tuning in tunings.values() if tuning.reached)
    sizes = {key: column for inputs in ordered for key, column in inputs.items()}
    return records, tunings, sizes


def _on_other_frames(settings: dict[str, Setting], sized: Design) -> dict[str, Setting]:
    """Those in which the tuned devices fill more or fewer frames, as Verify would then analyse them."""
    return {
        side: replace(each, structures=setting_of(sized, side).structures)
        for side, each in settings.items()
        if each.structure.fitted and filled_bays(sized.cases[side]) != filled_bays(each.own.case)
    }


def _worse(ours: list[Check], verifys: list[Check]) -> list[Check]:
    """What fails on Verify's records fails here too."""
    return [
        theirs if theirs.verdict == FAIL and own.verdict != FAIL else own
        for own, theirs in zip(ours, verifys, strict=True)
    ]


def _missed(direction: str, tuning: Tuning) -> Check:
    """Some limits of the search, such as that on a soft storey, have no check of their own."""
    label, shown_as = "Sizes that meet every limit were found", Field("", "")
    return Check(
        "tuning", label, direction, None, None, None, shown_as, None, FAIL, f"in {tuning.trials} designs tried"
    )


def _fresh_check(performance: Performance) -> Check:
    """A collapse or a lost hinge fails it too, at either limit state."""
    drift = performance.setting.structure.factor * performance.peaks["peak_drift"]
    allowance = np.full(drift.shape[1], performance.setting.target * (1 + FRESH_ALLOWANCE))
    made = Demand(_FRESH.name, _FRESH, READINGS[Measure.DRIFT], drift, allowance).as_check(performance)
    for state, peaks in performance.states.items():
        if peaks.any_endings:
            remark = "at the second limit state, " * (state is State.SECOND) + peaks.any_endings
            return replace(made, storey=None, demand=None, limit=None, ratio=None, verdict=FAIL, remark=remark)
    return made


def _put_tuning(values: Values, tuning: Tuning, fresh: Shaking, options: Options) -> Performance:
    """Gives the tuned devices' performance on the fresh records."""
    tuned = tuning.tuned.performance
    setting, direction = tuned.setting, tuned.scheme.case.direction
    kinds = {"": tuning.tuned, "simplified_": tuning.start, "uniform_": tuning.uniform}
    given = {prefix: candidate for prefix, candidate in kinds.items() if candidate}
    trials = [(setting, candidate.performance.scheme) for candidate in given.values()]
    on_fresh = assess(trials, fresh, lambda *_: options.progress(1, 1))
    values.put(direction, uniform_total_force=None)
    for (prefix, candidate), again in zip(given.items(), on_fresh, strict=True):
        drift, fresh_drift = candidate.performance.peaks["peak_drift"], again.peaks["peak_drift"]
        results = {
            "total_force": candidate.performance.total_force,
            "peak_drift": drift[0],
            "bounded_peak_drift": drift.max(axis=0),
            "fresh_peak_drift": fresh_drift[0],
            "bounded_fresh_peak_drift": fresh_drift.max(axis=0),
        }
        values.put(direction, **{prefix + name: value for name, value in results.items()})
        values[f"{prefix or 'tuned_'}size_{direction}"] = list(candidate.sizes)
    uniform = tuning.uniform.performance.total_force if tuning.uniform and tuning.reached else 0.0
    values.put(
        direction,
        target_reached="yes" if tuning.reached else "no",
        force_ratio=tuned.total_force / uniform if uniform else None,
        designs_tried=tuning.trials,
        storey_target=np.full(len(tuned.counts), setting.target),
        storey_aim=[setting.target / setting.structure.factor] * len(tuned.counts)
        if setting.structure.is_factored
        else None,
        tuned_count=tuned.counts,
        tuned_force=tuned.peaks["device_force"].max(axis=0),
        tuned_stroke=tuned.peaks["device_stroke"].max(axis=0),
    )
    return on_fresh[0]


def _sheets(label: str, unit: str) -> tuple[Sheet, Sheet]:
    kinds = {"simplified_": "Simplified", "uniform_": "Scaled alike", "": "Tuned"}

    def drifts(name: str, said: str) -> list[Field]:
        return [Field(prefix + name, f"{kind}{said}", unit="%", digits=3) for prefix, kind in kinds.items()]

    def profile(title: str, name: str) -> Chart:
        columns = [(kind, prefix + name) for prefix, kind in kinds.items()]
        limits = ("Target", "storey_target"), ("Target over the factors", "storey_aim")
        return up_the_height(title, "Drift ratio", *columns, *limits, x_format="0.0#%")

    sizes = {f"{prefix or 'tuned_'}size": kind for prefix, kind in kinds.items()}
    totals = (
        Field("target_reached", "The target is reached"),
        *(
            Field(
                f"{prefix}total_force",
                f"Total device force: {kind.lower()}",
                "Σ n·F",
                "kN",
                "Nominal peak forces",
                digits=0,
            )
            for prefix, kind in kinds.items()
        ),
        Field("force_ratio", "Tuned over scaled alike"),
        Field("designs_tried", "Designs tried", digits=0),
    )
    digest = table(
        f"{label}, and the tuned devices at the worst bound",
        *(Field(name, kind, unit=unit) for name, kind in sizes.items()),
        Field("tuned_count", "Count", digits=0),
        Field("tuned_force", "Peak force", unit="kN", digits=1),
        Field("tuned_stroke", "Peak stroke", unit="mm"),
        Field("bounded_peak_drift", "Drift", unit="%", digits=3),
        Field("bounded_fresh_peak_drift", "Drift, fresh records", unit="%", digits=3),
        Field("storey_aim", "Target over the factors", unit="%", digits=3),
        Field("storey_target", "Target", unit="%", digits=3),
    )
    beside = (
        table(
            "Drift at the worst bound",
            *drifts("bounded_peak_drift", "")[:2],
            *drifts("bounded_fresh_peak_drift", ", fresh")[:2],
        ),
        table("Drift with nominal devices", *drifts("peak_drift", ""), *drifts("fresh_peak_drift", ", fresh")),
    )
    charts = (
        up_the_height(label, unit, *((kind, name) for name, kind in sizes.items())),
        profile("Drift at the worst bound", "bounded_peak_drift"),
    )
    fresh = profile("Drift on fresh records, worst bound", "bounded_fresh_peak_drift")
    return (
        Sheet("Tuning", (Block("Result", totals), digest), per_direction=True, charts=charts),
        Sheet("Other designs", beside, per_direction=True, charts=(fresh,)),
    )
