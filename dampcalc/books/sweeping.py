"""Design again over a range of one or two inputs, with or without time-history."""

import math
from collections.abc import Sequence
from itertools import product

import numpy as np

from dampcalc.books.studies import Options
from dampcalc.errors import InputError
from dampcalc.limits import MAX_ANALYSES, MAX_SWEEP_POINTS, MAX_SWEEP_RECORD_SETS
from dampcalc.project import Project
from dampcalc.readers.numbers import parse_number
from dampcalc.report.studies.sweep import Axis, Point, findings
from dampcalc.schema.fields import Input
from dampcalc.schema.findings import Findings
from dampcalc.schema.template import Design, Template
from dampcalc.studies import sweep as study
from dampcalc.templates.shared.records import Recorded, read_records
from dampcalc.templates.shared.site import HAZARD
from dampcalc.templates.to_project import project_of
from dampcalc.verification.subject import subjects_of

DEFAULT_RANGE = "intensity=0.5:1.5:5"
_FORM = "Write NAME=FROM:TO:COUNT or NAME=A,B,C, such as ductility=4:10:7."
_BOUNDS = 3  # at most
# Inputs that call for other records.
_RESHAPING = {"record_count", "second_intensity", *(prefix + it.name for it in HAZARD for prefix in ("", "second_"))}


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
    names = [axis.name for axis in axes]
    varied = [dict(zip(names, each, strict=True)) for each in product(*(axis.values for axis in axes))]
    recorded = None
    if time_history:
        _require_affordable(design, varied)
        recorded = read_records(design.shared, options.folder, options.decimal)
    points = []
    for number, values in enumerate(varied):
        options.part(0, 4 if time_history else 1).progress(number, len(varied))
        points.append(_point(design, values, recorded, options.seed))
    batches = _batches(design, points, recorded, options.seed) if recorded else []
    judged = study.sweep(batches, options.part(1 / 3, 4 / 3).progress) if batches else {}
    return findings(axes, list(design.cases), points, judged, time_history)


def _require_affordable(design: Design, points: list[dict[str, float]]) -> None:
    case = design.shared
    records = len(case.entries("record_file")) or max(
        each.get("record_count", case.number("record_count")) for each in points
    )
    if (analyses := len(points) * len(design.cases) * _BOUNDS * records) > MAX_ANALYSES:
        raise InputError(f"The sweep needs {analyses:,.0f} analyses, but the limit is {MAX_ANALYSES:,}.")
    shapes = set(map(_shape, points))
    if len(shapes) > MAX_SWEEP_RECORD_SETS:
        found = f"The sweep needs {len(shapes)} sets of records, but the limit is {MAX_SWEEP_RECORD_SETS}"
        raise InputError(f"{found}. Vary intensity instead, which scales one set.")


def _shape(values: dict[str, float]) -> tuple[tuple[str, float], ...]:
    return tuple((name, value) for name, value in values.items() if name in _RESHAPING)


def _point(design: Design, values: dict[str, float], recorded: Recorded | None, seed: int | None) -> Point:
    try:
        varied = design.with_inputs(values, "the sweep")
        return Point(values, varied, subjects_of(project_of(varied, recorded, seed)) if recorded else {})
    except InputError as error:
        return Point(values, error, {})


def _batches(design: Design, points: list[Point], recorded: Recorded, seed: int | None) -> list[study.Batch]:
    """Each shape of spectrum has its records, and another intensity scales them."""
    sources: dict[object, Project] = {}
    batches: dict[object, study.Batch] = {}
    for point in (each for each in points if each.subjects):
        shape, own = _shape(point.values), design.shared.number("intensity")
        if shape not in sources:
            sources[shape] = project_of(design.with_inputs(dict(shape)), recorded, seed)
        scale = point.values.get("intensity", own) / own
        batches.setdefault((shape, scale), study.Batch(sources[shape], scale, [])).subjects.extend(
            point.subjects.values()
        )
    return list(batches.values())
