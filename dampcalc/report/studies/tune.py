"""The results of tuning."""

import numpy as np

from dampcalc.models.measures import Measure, State
from dampcalc.project import Project
from dampcalc.report.studies import checks, motions, notes
from dampcalc.report.studies.values import Values, table
from dampcalc.schema.checks import FAIL, Check
from dampcalc.schema.fields import Block, Chart, Field, Sheet, up_the_height
from dampcalc.schema.findings import Findings
from dampcalc.schema.requirements import Requirement
from dampcalc.schema.template import Design
from dampcalc.studies.size_search import MOST_SCALE
from dampcalc.studies.sizing import FRESH_ALLOWANCE, METHOD, REGULARITY, Sized
from dampcalc.studies.tune import Tuned, TunedDirection
from dampcalc.templates.to_project import Columns, order_columns, size_columns
from dampcalc.verification.margins import thin_margins

_FOUND = Requirement("tuning", "Sizes that meet every limit were found", "", "")
_LIMITS = {REGULARITY: "soft-storey", METHOD: "method's"} | {name: it.label for name, it in checks.MEASURES.items()}
_FRESH = Requirement("fresh_drift", f"Drift on fresh records, against the target + {FRESH_ALLOWANCE:.0%}", "", "")
_METHOD = (
    "Each storey's device is multiplied by a power of its demand over its limit, again and again, within the sizes "
    "that can be had. The limits are those that Verify checks, at every bound and limit state. The result is the "
    "least total force that met them all among the designs tried; it is not proved to be the least possible. The "
    "schedule and the test specification order the devices for the forces, strokes and cycles found here."
)
NO_TARGET = "No target drift is given, so tuning aims at the drift that the method predicts. Give the real limit."


def findings(design: Design, project: Project, found: Tuned) -> Findings:
    sizing, subjects = design.outcomes["x"].sizing, [each.sized.tuned.subject for each in found.directions.values()]
    sheets = *_sheets(sizing.label, sizing.unit), motions.motions_sheet(found.records)
    sizes = {side: size_columns(design, side, each.schedule.sizes) for side, each in found.directions.items()}
    adopted: Columns = {}
    for side, each in found.directions.items():
        if each.sized.reached:
            adopted |= sizes[side] | order_columns(design, {side: each.schedule.least})
    scheduled = design.with_inputs(adopted)

    values, history, method, warnings = Values(sheets), [], [], []
    for side, each in found.directions.items():
        shown = scheduled if each.sized.reached else scheduled.with_inputs(sizes[side])
        history += [*_worse(*(checks.history_checks(it, design) for it in each.judgements)), _fresh_check(each)]
        method += _worse(*(checks.method_checks(it, shown, design) for it in each.judgements))
        warnings += notes.worded(thin_margins(each.judgements[0]), side)
        _put_tuning(values, side, each)
    values["target_drift"] = max(each.objective.drift for each in project.directions)
    history += checks.comparison_checks(found.evidence)
    for side, each in found.directions.items():
        if not each.sized.reached:  # some limits of the search, such as that on a soft storey, have no other check
            history.append(Check.failed(_FOUND, side, Field("", ""), f"in {each.sized.trials} designs tried"))
            warnings.append(
                f"{side.upper()}: {out_of_reach(each.sized)} The nearest miss is shown, and is not adopted."
            )
    if not project.directions[0].objective.drift_is_limited:
        warnings.append(NO_TARGET)
    records = (
        f"{motions.describe_motions(found.records, project.settings.seed)} The fresh records are "
        f"{project.settings.tuning_record_count} other artificial ones for the same spectrum, and give a plain mean."
    )
    return Findings(
        "Tuning",
        (_METHOD, *notes.describe_models(subjects), records),
        sheets,
        values,
        tuple(history),
        (*warnings, *notes.model_warnings(subjects), *motions.put_motions(values, found.records, project)),
        {"tuned_inputs": adopted, "tuned_results": scheduled.results},
        tuple(method),
        adopted,
        scheduled,
        notes.basis_of(subjects),
    )


def out_of_reach(sized: Sized) -> str:
    limit, storey, ratio = sized.obstacle
    left = f"storey {storey} stays at {ratio:.2f} times its {_LIMITS[limit]} limit"
    if np.isinf(ratio):
        left = "the frame collapses or loses a hinge"
    from_catalogue = sized.tuned.subject.devices.allowed.ladder
    largest = "the catalogue's largest" if from_catalogue else f"{MOST_SCALE:g} times the first size"
    return f"These dampers cannot reach the target: with sizes up to {largest}, in the nearest miss {left}."


def _worse(ours: list[Check], verifys: list[Check]) -> list[Check]:
    """What fails on Verify's records fails here too."""
    return [
        theirs if theirs.verdict == FAIL and own.verdict != FAIL else own
        for own, theirs in zip(ours, verifys, strict=True)
    ]


def _fresh_check(tuned: TunedDirection) -> Check:
    """A collapse or a lost hinge fails it too, at either limit state."""
    performance = tuned.on_fresh[0]
    for state, peaks in performance.states.items():
        if endings := checks.any_endings(peaks):
            remark = f"at the second limit state, {endings}" if state is State.SECOND else endings
            return Check.failed(_FRESH, performance.subject.direction.name, checks.MEASURES[Measure.DRIFT], remark)
    return checks.demand_check(tuned.fresh_drift, _FRESH, performance)


def _put_tuning(values: Values, side: str, found: TunedDirection) -> None:
    sized, tuned, structure = found.sized, found.sized.tuned, found.sized.tuned.subject.structure
    values.put(side, uniform_total_force=None)
    candidates = zip(("", "simplified_", "uniform_"), (tuned, sized.start, sized.uniform), found.on_fresh, strict=False)
    for prefix, performance, on_fresh in candidates:
        assert performance is not None
        drift, fresh_drift = performance.peaks.design.peak_drift, on_fresh.peaks.design.peak_drift
        results = {
            "total_force": performance.total_force,
            "peak_drift": drift[0],
            "bounded_peak_drift": drift.max(axis=0),
            "fresh_peak_drift": fresh_drift[0],
            "bounded_fresh_peak_drift": fresh_drift.max(axis=0),
        }
        values.put(side, **{prefix + name: value for name, value in results.items()})
        values[f"{prefix or 'tuned_'}size_{side}"] = performance.schedule.sizes.tolist()
    uniform = sized.uniform.total_force if sized.uniform and sized.reached else 0.0
    target = np.full(structure.frame.storeys, tuned.subject.direction.objective.drift)
    values.put(
        side,
        target_reached="yes" if sized.reached else "no",
        force_ratio=tuned.total_force / uniform if uniform else None,
        designs_tried=sized.trials,
        storey_target=target,
        storey_aim=target / structure.factor if structure.is_factored else None,
        tuned_count=tuned.schedule.count,
        tuned_force=tuned.peaks.design.device_force.max(axis=0),
        tuned_stroke=tuned.peaks.design.device_stroke.max(axis=0),
    )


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
