"""How a table's columns share the page's width."""

import math
from collections.abc import Sequence
from dataclasses import replace

from dampcalc.report.page import COLUMNS
from dampcalc.report.text import hyphenated, line_count
from dampcalc.schema.fields import Field, Scalar

FOLD_DEPTH = 40  # rows of a folded table at a time

_WIDEST = 3  # columns that a table adds to one of text
_FOLDED = 12  # rows: a narrow table of more is folded
_CLEAR = 0.9  # of a column: a heading that is wider runs into its neighbour's


def folded(fields: list[Field], rows: list[list[Scalar]]) -> tuple[list[Field], list[list[Scalar]]]:
    """A long, narrow table goes on beside itself."""
    copies = min(COLUMNS // sum(field.span for field in fields), math.ceil(len(rows) / _FOLDED))
    if copies < 2:
        return fields, rows
    beside = []
    for start in range(0, len(rows), copies * FOLD_DEPTH):
        part = rows[start : start + copies * FOLD_DEPTH]
        depth = math.ceil(len(part) / copies)
        part += [[None] * len(fields)] * (depth * copies - len(part))
        beside += [[cell for row in part[at::depth] for cell in row] for at in range(depth)]
    return fields * copies, beside


def in_parts(fields: Sequence[Field]) -> list[list[int]]:
    """The columns of each part, in parts of about one width."""
    width, spare = sum(field.span for field in fields[1:]), COLUMNS - fields[0].span
    aim = math.ceil(width / max(math.ceil(width / spare), 1))
    parts, used = [[0]], 0
    for at, field in enumerate(fields[1:], 1):
        if used >= aim or used + field.span > spare:
            parts.append([0])
            used = 0
        parts[-1].append(at)
        used += field.span
    return parts


def widened(fields: Sequence[Field], rows: Sequence[Sequence[Scalar]]) -> list[Field]:
    """Spare columns go to the text that would wrap the most."""
    texts = [[cell for cell in column if isinstance(cell, str)] for column in zip(*rows, strict=True)]
    spans = [field.span for field in fields]

    def extra_lines(at: int) -> int:
        growing = spans[at] < fields[at].span + _WIDEST
        return sum(line_count(text, spans[at]) - 1 for text in texts[at]) if growing else 0

    for _ in range(COLUMNS - sum(spans)):
        tightest = max(range(len(fields)), key=extra_lines)
        if not extra_lines(tightest):
            break
        spans[tightest] += 1
    return [
        field if span == field.span else replace(field, span=span) for field, span in zip(fields, spans, strict=True)
    ]


def roomier(fields: Sequence[Field]) -> tuple[list[Field], list[int]]:
    """Columns that are still spare go to the most cramped headings. Also gives the places of those."""

    def lines(field: Field, span: float) -> int:
        label = line_count(hyphenated(field.label, span), span, bold=True)
        return label + line_count(field.source.replace("_", ""), span) + line_count(field.unit, span)

    spare = COLUMNS - sum(field.span for field in fields)
    narrow = (field for field in fields if field.span == 1 and field is not fields[0])
    roomy: list[int] = []
    for field in sorted(narrow, key=lambda field: -lines(field, _CLEAR)):
        copies = [at for at, each in enumerate(fields) if each is field and at not in roomy]  # of a folded table
        if len(roomy) + len(copies) <= spare and lines(field, 1 + _CLEAR) < lines(field, _CLEAR):
            roomy += copies
    return [replace(field, span=2) if at in roomy else field for at, field in enumerate(fields)], roomy
