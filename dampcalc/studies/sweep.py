"""Design again over a range of one or two inputs, with or without time-history."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from dampcalc.errors import InputError
from dampcalc.limits import MAX_ANALYSES, MAX_SWEEP_POINTS, MAX_SWEEP_RECORD_SETS
from dampcalc.readers.numbers import parse_number
from dampcalc.schema.checks import UNCHECKED, Check, brief_status, failing
from dampcalc.schema.fields import GENERAL, Chart, Field, Input, Series, Sheet
from dampcalc.schema.findings import Findings, Verdict
from dampcalc.schema.template import Design, Template
from dampcalc.studies.assess import assess
from dampcalc.studies.judge import judge, record_checks
from dampcalc.studies.setting import Options, Setting, basis_of, model_warnings, setting_of
from dampcalc.studies.shaking import Shaking, period_range, shaking_of
from dampcalc.studies.values import Values, table
from dampcalc.templates.shared.site import HAZARD

DEFAULT_RANGE = "intensity=0.5:1.5:5"
_FORM = "Write NAME=FROM:TO:COUNT or NAME=A,B,C, such as ductility=4:10:7."
_BY_METHOD = "The verdicts are estimates by the simplified method, which time-history has not verified."
_BY_HISTORY = (
    'The verdicts take the factors and the worst bound, which the drift shown does not. A check named "history" is '
    'by time-history, and one named "second" is at the second limit state.'
)
_BOUNDS = 3  # at most
_CHARTED = 7  # values of the second input
_PLOTS = {"first": None, "total_force": "Total design force (kN)", "drift": "Largest drift by time-history"}
# Inputs that call for other records.
_RESHAPING = {prefix + field.name for field in HAZARD for prefix in ("", "second_")} | {
    "record_count",
    "second_intensity",
}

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


def parse_axis(template: Template, text: str) -> Axis:
    name, equals, listed = (part.strip() for part in text.partition("="))
    if not equals:
        raise InputError(f'The range "{text}" has no "=". {_FORM}')
    slot = template.input_slots[template.input_keys(name)[0]]
    field = slot.field
    if not isinstance(field, Input) or field.text or field.choices or slot.block.rows:
        raise InputError(f"{name} cannot be swept: it is not a single number.")
    try:
        numbers = [parse_number(part, point=True) for part in listed.split(":" if ":" in listed else ",")]
    except InputError as error:
        raise InputError(f'The range "{text}" holds something that is not a number. {_FORM}') from error
    if ":" in listed:
        if len(numbers) != 3 or numbers[2] % 1 or numbers[2] < 2 or numbers[0] == numbers[1]:
            raise InputError(f'The range "{text}" needs two different ends and a count of 2 or more. {_FORM}')
        _require_size(numbers[2])
        numbers = [float(f"{each:.12g}") for each in np.linspace(numbers[0], numbers[1], int(numbers[2]))]
    for number in numbers:
        if not field.admits(number):
            raise InputError(f'The range "{text}" holds {number:g}. {field.remedy}')
    return Axis(name, field, tuple(numbers))


def _require_size(points: float) -> None:
    if points > MAX_SWEEP_POINTS:
        raise InputError(
            f"The sweep has {points:,.0f} points, but the limit is {MAX_SWEEP_POINTS:,}. Use fewer values."
        )


def sweep(design: Design, ranges: Sequence[str], time_history: bool, options: Options) -> Findings:
    axes = [parse_axis(design.template, text) for text in ranges or [DEFAULT_RANGE]]
    keys = [key for axis in axes for key in design.template.input_keys(axis.name)]
    if len(axes) > 2 or len(set(keys)) < len(keys):
        raise InputError(f"Vary one input, or two different ones; not {', '.join(axis.name for axis in axes)}.")
    _require_size(math.prod(len(axis.values) for axis in axes))
    points = [
        dict(zip((axis.name for axis in axes), each, strict=True)) for each in product(*(axis.values for axis in axes))
    ]
    if time_history:
        _require_affordable(design, points)

    rows: dict[str, list[Row]] = {direction: [] for direction in design.cases}
    pending: dict[tuple[float, ...], list[tuple[Row, Setting]]] = defaultdict(list)
    parts = 4 if time_history else 1
    for number, point in enumerate(points):
        options.part(0, parts).progress(number, len(points))
        for direction, (row, setting) in _design_at(design, point, time_history).items():
            rows[direction].append(row | dict(zip(("sweep_first", "sweep_second"), point.values(), strict=False)))
            if setting:
                pending[tuple(_hazard(point).values())].append((rows[direction][-1], setting))
    if pending:
        _analyse(design, list(_hazard(points[0])), pending, options.part(1 / 3, 4 / 3))

    sheet = _sheet(axes, time_history)
    values = Values([sheet])
    for direction, own in rows.items():
        values.put(direction, **{field.name: [row.get(field.name) for row in own] for field in sheet.blocks[0].fields})
        for at, second in enumerate(_charted(axes)):
            line = [row for row in own if row.get("sweep_second") == second]
            values.put(
                direction, **{f"plot_{name}_{at}": [row.get(f"sweep_{name}") for row in line] for name in _PLOTS}
            )
    varied = {"sweep_inputs": [axis.name for axis in axes]}
    method = "At each point the dampers are sized anew by the template's method, from the workbook's other inputs."
    method += (
        " Time-history judges each as Verify does, with one set of records for each shape of spectrum. The drift and "
        "shear shown are those with nominal devices." * time_history
    )
    found = Findings("Sweep", (method,), (sheet,), values, extra=varied)
    settings = {setting.own.case.direction: setting for entries in pending.values() for _, setting in entries}
    every = (setting for entries in pending.values() for _, setting in entries)
    warnings = dict.fromkeys(text for each in every for text in model_warnings({each.own.case.direction: each}))
    return replace(found, warnings=tuple(warnings), basis=basis_of(settings)) if settings else found


def _hazard(point: dict[str, float]) -> dict[str, float]:
    return {name: value for name, value in point.items() if name in _RESHAPING or name == "intensity"}


def _require_affordable(design: Design, points: list[dict[str, float]]) -> None:
    case = design.cases["x"]
    records = len(case.entries("record_file")) or max(
        each.get("record_count", case.number("record_count")) for each in points
    )
    if (analyses := len(points) * len(design.cases) * _BOUNDS * records) > MAX_ANALYSES:
        raise InputError(f"The sweep needs {analyses:,.0f} analyses, but the limit is {MAX_ANALYSES:,}.")
    shapes = {tuple(value for name, value in point.items() if name in _RESHAPING) for point in points}
    if len(shapes) > MAX_SWEEP_RECORD_SETS:
        found = f"The sweep needs {len(shapes)} sets of records, but the limit is {MAX_SWEEP_RECORD_SETS}"
        raise InputError(f"{found}. Vary intensity instead, which scales one set.")


def _design_at(design: Design, point: dict[str, float], modelled: bool) -> dict[str, tuple[Row, Setting | None]]:
    """A point that cannot be designed keeps its row, and says why."""
    try:
        varied = design.with_inputs(point, "the sweep")
        settings = {direction: setting_of(varied, direction) if modelled else None for direction in varied.cases}
    except InputError as error:
        return {direction: ({"sweep_remark": f"No design: {error}"}, None) for direction in design.cases}
    found = {}
    for direction, case in varied.cases.items():
        row: Row = {
            "sweep_devices": case.number("total_devices"),
            "sweep_total_force": case.number("total_device_force"),
            "sweep_stroke": case.column("device_stroke").max(),
            **_verdict([check for check in Verdict.of(varied, None).checks if check.direction in (direction, "")]),
        }
        found[direction] = row, settings[direction]
    return found


def _verdict(checks: Sequence[Check]) -> Row:
    return {
        "sweep_verdict": brief_status(checks),
        "sweep_unchecked": sum(check.verdict == UNCHECKED for check in checks),
        "sweep_remark": failing(checks) or "none",
    }


def _analyse(
    design: Design, names: list[str], pending: dict[tuple[float, ...], list[tuple[Row, Setting]]], options: Options
) -> None:
    """One batch for each spectrum, on records that fit the periods of every point. Another intensity scales them."""
    periods = period_range(setting.own for entries in pending.values() for _, setting in entries)
    sets: dict[tuple[tuple[str, float], ...], Shaking] = {}
    for number, (hazard, entries) in enumerate(pending.items()):
        shape = dict(zip(names, hazard, strict=True))
        scale = shape.pop("intensity", None)
        if (key := tuple(shape.items())) not in sets:
            sets[key] = shaking_of(design.with_inputs(shape), options, periods)
        shaking = _scaled(sets[key], scale / design.cases["x"].number("intensity") if scale else 1.0)
        trials = [(setting, setting.own) for _, setting in entries]
        performances = assess(trials, shaking, options.part(number, len(pending)).progress)
        for (row, _), performance in zip(entries, performances, strict=True):
            peaks, evidence = performance.peaks, record_checks(sets[key], performance.scheme.case)
            row |= _verdict(judge(performance, evidence).checks + evidence)
            row |= {"sweep_drift": peaks["peak_drift"][0].max(), "sweep_base_shear": peaks["storey_shear"][0, 0]}
            if peaks.endings:
                row["sweep_remark"] = peaks.endings


def _scaled(shaking: Shaking, factor: float) -> Shaking:
    """For analysis alone: the spectrum stays as it was."""
    second = _scaled(shaking.second, factor) if shaking.second else None
    return replace(shaking, motions=[motion.scaled(factor) for motion in shaking.motions], second=second)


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
        Field(name, heading, unit="%" * share, digits=3 if share else GENERAL)
        for name, heading, share in zip(("sweep_first", "sweep_second"), headings, percent, strict=False)
    ]
    labels = ["" if second is None else f"{_named(axes[1])} {axes[1].field.show(second)}" for second in _charted(axes)]
    charts = tuple(
        Chart(
            title,
            axes[0].field.label + units[0] + " as typed" * bool(units[0]),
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
            Field(f"plot_{name}_{at}", "", unit="kN" * (name == "total_force"))
            for name in _PLOTS
            for at in range(len(labels))
        ),
    )
    note = f"Varied: {'; '.join(axis.field.label for axis in axes)}. {_BY_HISTORY if time_history else _BY_METHOD}"
    block = table("Each point", *varied, *_RESULTS, index="Point", note=note)
    return Sheet("Sweep", (block,), per_direction=True, charts=charts, plots=(plots,))
