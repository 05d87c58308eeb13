"""The results of comparing the families of devices."""

from collections.abc import Mapping, Sequence

import numpy as np

from dampcalc.errors import InputError
from dampcalc.models.measures import Measure
from dampcalc.project import Project
from dampcalc.report.studies import checks, motions, notes
from dampcalc.report.studies.tune import out_of_reach
from dampcalc.report.studies.values import Values, table
from dampcalc.schema.checks import NOT_MET, brief_status, failing
from dampcalc.schema.fields import Chart, Field, Sheet, up_the_height
from dampcalc.schema.findings import Findings
from dampcalc.schema.template import Design
from dampcalc.studies.compare import Compared, Entry
from dampcalc.templates import FAMILIES
from dampcalc.templates.to_project import order_columns, size_columns
from dampcalc.verification.margins import thin_margins
from dampcalc.verification.peaks import Peaks

Row = dict[str, object]

_METHOD = (
    "Each family is designed by its own template and then tuned, as Tune does, to the workbook's limits on "
    "the frame, with the same records. The workbook's own family keeps its inputs and limits. The others take its "
    "building, site, layout and device count, and their templates' defaults, which include the published "
    "spring-dampers and plates only. A cost is given only where the Verification sheet has a price."
)
_BARE = "Bare frame"
_OWN_BAYS = (
    "The workbook has several devices to a braced bay, but the other families have one. So they take more bays, and "
    "their column force is that of one device."
)


def _profiles(title: str, unit: str, name: str, x_format: str = "General") -> Chart:
    labels = {key: each.label for key, each in FAMILIES.items()} | {"bare": _BARE}
    return up_the_height(
        title, unit, *((label, f"plot_{key}_{name}") for key, label in labels.items()), x_format=x_format
    )


# fmt: off
_PLOTTED = {"peak_drift": "", "storey_shear": "kN", "floor_acceleration": "g", "device_force": "kN"}
_COMPARISON = Sheet("Comparison", (
    table(
        "With nominal devices",
        Field("family", "Family", span=2),
        Field("family_devices", "Devices", digits=0),
        Field("family_total_force", "Total force", "Σ n·F", "kN", digits=0),
        Field("family_stroke", "Largest stroke", unit="mm", digits=1),
        Field("family_drift", "Largest drift", unit="%", digits=3),
        Field("family_base_shear", "Base shear", unit="kN", digits=0),
        Field("family_column_force", "Added column force", unit="kN", digits=0),
        Field("family_acceleration", "Floor acceleration", unit="g", digits=3),
        Field("family_residual_drift", "Residual drift", unit="%", digits=3),
        Field("family_cost", "Cost", digits=0),
        index="Row",
        note="As analysed, with no factor for the model or torsion. The verdicts take those, and the worst bound.",
    ),
    table("What each needs", Field("family_named", "Family", span=2), Field("family_verdict", "Verdict"),
          Field("family_remark", "Sizes, and the checks that fail", span=8), index="Row"),
), per_direction=True, charts=(
    _profiles("Peak drift, nominal and unfactored", "Drift ratio", "peak_drift", "0.0#%"),
    _profiles("Force of one device", "kN", "device_force"),
    _profiles("Storey shear", "kN", "storey_shear"),
    _profiles("Floor acceleration", "g", "floor_acceleration"),
), plots=(
    table("", *(Field(f"plot_{key}_{name}", "", unit=unit) for key in (*FAMILIES, "bare")
                for name, unit in _PLOTTED.items())),
))
# fmt: on


def findings(design: Design, project: Project, found: Compared, designs: Mapping[str, Design | InputError]) -> Findings:
    """`designs` holds each family's, or why it has none."""
    sheets, subjects = (_COMPARISON, motions.motions_sheet(found.records)), found.subjects.values()
    values, warnings = Values(sheets), []
    for side, bare in found.bare.items():
        rows: list[Row] = []
        for key, family in FAMILIES.items():
            own, entry = designs[key], found.entries.get((key, side))
            if not (isinstance(own, Design) and isinstance(entry, Entry)):
                row: Row = {"family_remark": f"Does not apply: {entry or own}"}
            elif entry.sized.reached:
                row = _row(entry, design, own, family.price)
                _put_profiles(values, side, key, entry.sized.tuned.peaks)
                warnings += [f"{family.label}, {text}" for text in notes.worded(thin_margins(entry.judgement), side)]
            else:
                row = {"family_verdict": NOT_MET, "family_remark": out_of_reach(entry.sized)}
            rows.append({"family": family.label, "family_named": family.label, **row})
        if not any("family_devices" in row for row in rows):
            warnings.append(f"{side.upper()}: no family of devices reaches the target.")
        remark = "Collapses." if bare.failures else "For reference."
        rows.append({"family": _BARE, "family_named": _BARE, "family_remark": remark, **_frame_row(bare)})
        _put_profiles(values, side, "bare", bare)
        values.put(
            side, **{it.name: [row.get(it.name) for row in rows] for each in _COMPARISON.blocks for it in each.fields}
        )
    if any(each.schedule.bracing.per_bay > 1 for each in subjects):
        warnings.append(_OWN_BAYS)
    warnings += notes.model_warnings(subjects) + motions.put_motions(values, found.records, project)
    method = _METHOD, *notes.describe_models(subjects), motions.describe_motions(found.records, project.settings.seed)
    title, basis = "Comparison of device families", notes.basis_of(subjects)
    return Findings(title, method, sheets, values, warnings=tuple(warnings), basis=basis)


def _put_profiles(values: Values, side: str, key: str, peaks: Peaks) -> None:
    names = (name for name in _PLOTTED if (key, name) != ("bare", "device_force"))
    values.put(side, **{f"plot_{key}_{name}": getattr(peaks.design, name)[0] for name in names})


def _frame_row(peaks: Peaks) -> Row:
    return {
        "family_drift": peaks.design.peak_drift[0].max(),
        "family_base_shear": peaks.design.storey_shear[0, 0],
        "family_acceleration": peaks.design.floor_acceleration[0].max(),
        "family_residual_drift": peaks.design.residual_drift[0].max(),
    }


def _listed(sizes: Sequence[float]) -> str:
    top = max(storey for storey, size in enumerate(sizes, 1) if size)
    reach = f" to storey {top}, with none above" if top < len(sizes) else ""
    listed = ", ".join(f"{size:.4g}" if size < 1000 else f"{size:.0f}" for size in sizes[:top])
    return f"from the ground up{reach}: {listed}"


def _row(entry: Entry, design: Design, own: Design, price: str) -> Row:
    """`own` is the family's design, and `design` the workbook's."""
    judgement, performance = entry.judgement, entry.judgement.performance
    schedule, side = performance.schedule, performance.subject.direction.name
    scheduled = own.with_inputs(size_columns(own, side, schedule.sizes) | order_columns(own, {side: schedule.least}))
    made = checks.all_checks(judgement, scheduled, design)
    sizing, column, remark = own.outcomes[side].sizing, judgement.demand(Measure.COLUMN_FORCE), "None needed."
    if schedule.sizes.any():
        remark = f"{sizing.label}, {_listed(schedule.sizes.tolist())} {sizing.unit}{sizing.remark}."
    bought = schedule.count @ schedule.sizes if sizing.priced_by_size else schedule.count.sum()
    return {
        **_frame_row(performance.peaks),
        "family_devices": schedule.count.sum(),
        "family_total_force": performance.total_force,
        "family_stroke": performance.peaks.design.device_stroke[0].max(),
        "family_column_force": column.values[0, 0] if column else 0.0,
        "family_cost": bought * (own.cases[side].optional(price) or np.nan),
        "family_verdict": brief_status(made),
        "family_remark": f"{remark} Fails: {failing(made)}." if failing(made) else remark,
    }
