"""Results as text."""

import json
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager

import click

from dampcalc.report.us_units import in_report_units
from dampcalc.report.wording import SCHEDULE_KEYS, in_words
from dampcalc.schema.checks import Check
from dampcalc.schema.fields import GENERAL, SCIENTIFIC, Field, Scalar
from dampcalc.schema.findings import Findings, Verdict
from dampcalc.schema.tables import single_values, table_values
from dampcalc.schema.template import Design


def show_json(content: Mapping[str, object]) -> None:
    click.echo(json.dumps(content, allow_nan=False))


def show_warnings(warnings: Iterable[str], kind: str = "Warning") -> None:
    for warning in warnings:
        click.echo(f"{kind}: {warning}", err=True)


@contextmanager
def progress_bar(task: str) -> Iterator[Callable[[int, int], None]]:
    """On a terminal's standard error only."""
    from tqdm import tqdm

    layout = "{desc} {percentage:3.0f}% |{bar}| {elapsed}; Ctrl+C cancels"
    with tqdm(desc=task, total=1.0, bar_format=layout, leave=False, disable=None) as bar:
        yield lambda done, total: bar.update(max(min(done / total, 1.0) - bar.n, 0.0))


def show_design(design: Design, study: Findings | None) -> None:
    design, study = in_report_units(design, study)
    verdict = Verdict.of(design, study)
    click.echo(design.template.title + (f": {study.title.lower()}" if study else ""))
    if study:
        _show_digest(study, design.inputs.directions)
    else:
        fields = [*SCHEDULE_KEYS, *(design.template.slots[name].field for name in design.template.schedule)]
        show_table(fields, design.schedule())
    if verdict.checks:
        _show_checks(verdict.checks)
    click.echo(f"\n{verdict.status}")


def show_table(fields: Sequence[Field], rows: Sequence[Sequence[Scalar]]) -> None:
    """Headings are stacked a word to a line, so that a table stays narrow."""
    words = [field.label.split() for field in fields]
    depth = max(map(len, words))
    lines = [[each[at] if -at <= len(each) else "" for each in words] for at in range(-depth, 0)]
    lines += [[field.unit for field in fields]] * any(field.unit for field in fields)
    lines += [[_text(field, value) for field, value in zip(fields, row, strict=True)] for row in rows]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    click.echo()
    for line in lines:
        cells = zip(fields, line, widths, strict=True)
        click.echo("  ".join(t.ljust(w) if field.span > 1 else t.rjust(w) for field, t, w in cells).rstrip())


def _show_digest(study: Findings, directions: Sequence[str]) -> None:
    digest = study.sheets[0]
    for title, direction in digest.copies(directions):
        click.echo(f"\n{title}")
        sides = [direction] if direction else directions
        for block in digest.blocks:
            if block.rows:
                fields, rows = table_values(block, study.values, sides)
                if rows:
                    show_table(fields, rows)
                continue
            for field, values in single_values(block, study.values, sides):
                click.echo(f"  {field.label}: {', '.join(_with_unit(field, value) for value in values)}")


def _show_checks(checks: Sequence[Check]) -> None:
    labels = ("Direction", "Storey", "Demand", "Limit")
    fields = [Field("", "Check", span=2), *(Field("", label, digits=0) for label in labels)]
    rows: list[list[Scalar]] = [
        [
            check.label + (f" ({check.remark})" if check.remark else ""),
            check.direction.upper(),
            check.storey,
            _with_unit(check.shown_as, check.demand),
            _with_unit(check.shown_as, check.limit),
            check.shown_ratio,
            check.verdict,
        ]
        for check in checks
    ]
    show_table([*fields, Field("ratio", "Ratio", digits=3), Field("", "Verdict")], rows)


def _text(field: Field, value: Scalar) -> str:
    value = in_words(field, value)
    if value is None or isinstance(value, str):
        return " ".join((value or "").split())
    number = 100 * value if field.unit == "%" else value
    return format(number, {SCIENTIFIC: ".1e", GENERAL: "g"}.get(field.digits, f".{field.digits}f"))


def _with_unit(field: Field, value: Scalar) -> str:
    return f"{_text(field, value)} {field.unit}".strip() if isinstance(value, float) else _text(field, value)
