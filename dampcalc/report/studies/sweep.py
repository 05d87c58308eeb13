"""The results of a sweep."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from dampcalc.errors import InputError
from dampcalc.report.studies import checks, notes
from dampcalc.report.studies.values import Values, table
from dampcalc.schema.checks import UNCHECKED, brief_status, failing
from dampcalc.schema.fields import GENERAL, Chart, Field, Input, Series, Sheet
from dampcalc.schema.findings import Findings, Verdict
from dampcalc.schema.template import Design
from dampcalc.verification.judgement import Judgement
from dampcalc.verification.subject import Subject

_BY_METHOD = "The verdicts are estimates by the simplified method, which time-history has not verified."
_BY_HISTORY = (
    'The verdicts take the factors and the worst bound, which the drift shown does not. A check named "history" is '
    'by time-history, and one named "second" is at the second limit state.'
)
_CHARTED = 7  # values of the second input
_PLOTS = {"first": None, "total_force": "Total design force (kN)", "drift": "Largest drift by time-history"}

# fmt: off
_RESULTS = (
    Field("sweep_devices", "Devices", digits=0),
    Field("sweep_total_force", "Total design force", "Σ n·F", "kN", digits=0),
    Field("sweep_stroke", "Largest design stroke", unit="mm", digits=1),
    Field("sweep_drift", "Drift by time-history", unit="%", digits=3),
    Field("sweep_base_shear", "Base shear by time-history", unit="kN", digits=0),
    Field("sweep_verdict", "Verdict"),
    Field("sweep_unchecked", "Not checked", digits=0),
    Field("sweep_remark", "Checks that fail", span=2),
)
# fmt: on

Row = dict[str, object]


@dataclass(frozen=True)
class Axis:
    name: str
    field: Input
    values: tuple[float, ...]


@dataclass(frozen=True, eq=False)
class Point:
    values: dict[str, float]  # of the varied inputs
    design: Design | InputError  # one that cannot be designed keeps its row, and says why
    subjects: dict[str, Subject]  # by direction, if it is analysed


def findings(
    axes: list[Axis], sides: list[str], points: Sequence[Point], judged: Mapping[Subject, Judgement], time_history: bool
) -> Findings:
    sheet = _sheet(axes, time_history)
    values = Values([sheet])
    for side in sides:
        rows = [_row(point, side, judged) for point in points]
        values.put(side, **{field.name: [row.get(field.name) for row in rows] for field in sheet.blocks[0].fields})
        for at, second in enumerate(_charted(axes)):
            line = [row for row in rows if row.get("sweep_second") == second]
            values.put(side, **{f"plot_{name}_{at}": [row.get(f"sweep_{name}") for row in line] for name in _PLOTS})
    method = "At each point the dampers are sized anew by the template's method, from the workbook's other inputs."
    if time_history:
        method += (
            " Time-history judges each as Verify does, with one set of records for each shape of spectrum. The drift "
            "and shear shown are those with nominal devices."
        )
    warnings, basis = tuple(dict.fromkeys(notes.model_warnings(judged))), notes.basis_of(judged) if judged else ""
    varied = {"sweep_inputs": [axis.name for axis in axes]}
    return Findings("Sweep", (method,), (sheet,), values, warnings=warnings, extra=varied, basis=basis)


def _row(point: Point, side: str, judged: Mapping[Subject, Judgement]) -> Row:
    row: Row = dict(zip(("sweep_first", "sweep_second"), point.values.values(), strict=False))
    if isinstance(design := point.design, InputError):
        return row | {"sweep_remark": f"No design: {design}"}
    made, endings = [each for each in Verdict.of(design, None).checks if each.direction in (side, "")], ""
    if point.subjects:
        judgement = judged[point.subjects[side]]
        made = checks.all_checks(judgement, design, design)
        peaks, endings = judgement.performance.peaks.design, checks.endings(judgement.performance.peaks)
        row |= {"sweep_drift": peaks.peak_drift[0].max(), "sweep_base_shear": peaks.storey_shear[0, 0]}
    return row | {
        "sweep_devices": design.cases[side].number("total_devices"),
        "sweep_total_force": design.cases[side].number("total_device_force"),
        "sweep_stroke": design.cases[side].column("device_stroke").max(),
        "sweep_verdict": brief_status(made),
        "sweep_unchecked": sum(check.verdict == UNCHECKED for check in made),
        "sweep_remark": endings or failing(made) or "none",
    }


def _charted(axes: list[Axis]) -> list[float | None]:
    if len(axes) == 1:
        return [None]
    values = axes[1].values
    return [values[round(at)] for at in np.linspace(0, len(values) - 1, min(len(values), _CHARTED))]


def _named(axis: Axis) -> str:
    return axis.name.replace("_", " ").capitalize()


def _sheet(axes: list[Axis], time_history: bool) -> Sheet:
    """The varied inputs are shown as typed, so their units are only in their headings."""
    percent = [axis.field.unit == "%" for axis in axes]
    units = [f" ({axis.field.unit})" if axis.field.unit.strip("%") else "" for axis in axes]
    headings = [_named(axis) + unit for axis, unit in zip(axes, units, strict=True)]
    varied = [
        Field(name, heading, unit="%" if share else "", digits=3 if share else GENERAL)
        for name, heading, share in zip(("sweep_first", "sweep_second"), headings, percent, strict=False)
    ]
    labels = ["" if second is None else f"{_named(axes[1])} {axes[1].field.show(second)}" for second in _charted(axes)]
    charts = tuple(
        Chart(
            title,
            f"{axes[0].field.label}{units[0]} as typed" if units[0] else axes[0].field.label,
            title,
            tuple(
                Series(label or title, f"plot_first_{at}", f"plot_{name}_{at}", "marked")
                for at, label in enumerate(labels)
            ),
            x_format="0.0#%" if percent[0] else "General",
            y_format="0.00%" if name == "drift" else "General",
        )
        for name, title in _PLOTS.items()
        if title
    )
    plots = table(
        "",
        *(
            Field(f"plot_{name}_{at}", "", unit="kN" if name == "total_force" else "")
            for name in _PLOTS
            for at in range(len(labels))
        ),
    )
    note = f"Varied: {'; '.join(axis.field.label for axis in axes)}. {_BY_HISTORY if time_history else _BY_METHOD}"
    block = table("Each point", *varied, *_RESULTS, index="Point", note=note)
    return Sheet("Sweep", (block,), per_direction=True, charts=charts, plots=(plots,))
