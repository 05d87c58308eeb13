"""A report's charts, and the hidden sheet that holds their points."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from dampcalc.report.charts import Area, draw
from dampcalc.report.flow import Piece
from dampcalc.report.page import CHART_ROWS, Page
from dampcalc.report.styles import Book
from dampcalc.schema.fields import Chart, Coordinates, Scalar, Series, Value
from dampcalc.schema.tables import look_up

_DATA = "Chart data"
_STEPS = 5  # along the x axis at most, so that its numbers stand apart
_STOREY_STEPS = 10
_TALL, _TALL_ROWS = 12, 24  # a chart up the height of more storeys takes this many rows
_LEAST_SHARE = 5e-5  # below it, such as an elastic frame's residual drift, an axis of percentages reads only 0
_WIDE_ROWS = 15  # of a chart that stands alone

Points = tuple[list[Scalar], list[Scalar]]


class Plots:
    def __init__(self, book: Book, storeys: int) -> None:
        self.book, self.storeys = book, storeys
        self.columns: list[list[Scalar]] = []

    def pieces(self, specs: Sequence[Chart], values: Mapping[str, Value], direction: str) -> list[Piece]:
        """Two charts to a piece, or one as wide as the page, without those that have nothing to draw."""
        drawn = [(spec, chart) for spec in specs if (chart := self._chart(spec, values, direction))]
        pieces = []
        for start in range(0, len(drawn), 2):
            pair = drawn[start : start + 2]
            tall = self.storeys > _TALL and any(spec.drawing or spec.y_step for spec, _ in pair)
            rows = _TALL_ROWS if tall else CHART_ROWS if len(pair) > 1 else _WIDE_ROWS
            charts = [chart for _, chart in pair]
            pieces.append(Piece(self.book, partial(Page.charts, charts=charts, rows=rows, across=len(pair))))
        return pieces

    def write(self) -> None:
        sheet = self.book.workbook.add_worksheet(_DATA)
        sheet.hide()
        for at, column in enumerate(self.columns):
            sheet.write_column(0, at, column)

    def _chart(self, spec: Chart, values: Mapping[str, Value], direction: str) -> Any | None:
        found = {series: points for series in spec.series if (points := _points(series, values, direction))}
        across = [0.0, *(x for xs, _ in found.values() for x in xs if isinstance(x, int | float))]
        shares = spec.x_format.endswith("%")
        flat = not any(across) or not any(y for _, ys in found.values() for y in ys)
        if flat or (shares and max(map(abs, across)) < _LEAST_SHARE):
            return None
        if spec.y_step and self.storeys == 1:  # a profile of one point, which the tables give
            return None
        top = self.storeys + 0.5 if spec.y_step else None  # so that no storey is numbered above the roof
        if spec.y_step:
            spec = replace(spec, y_step=max(1.0, _round_step(self.storeys / _STOREY_STEPS)))
        step = _round_step((max(across) - min(across)) / _STEPS)
        if shares:
            spec = replace(spec, x_format=_percent_format(step))
        return draw(self.book, spec, lambda each: self._store(each, found[each]) if each in found else None, step, top)

    def _store(self, series: Series, points: Points) -> tuple[Area, Area]:
        at, last = len(self.columns), min(map(len, points))
        self.columns += [[f"{axis}: {series.label}", *column] for axis, column in zip("xy", points, strict=True)]
        return (_DATA, 1, at, last, at), (_DATA, 1, at + 1, last, at + 1)


def _points(series: Series, values: Mapping[str, Value], direction: str) -> Points | None:
    def column(coordinates: Coordinates) -> list[Scalar]:
        names = [coordinates] if isinstance(coordinates, str) else coordinates
        found = [look_up(values, name, direction) if name else 0.0 for name in names]
        return [point for each in found for point in (each if isinstance(each, list) else [each])]

    points = column(series.x), column(series.y)
    return None if any(all(point is None for point in each) for each in points) else points


def _percent_format(step: float) -> str:
    """With the same decimals on every label."""
    return f"0.{'0' * max(-math.floor(math.log10(100 * step) + 1e-9), 1)}%"


def _round_step(least: float) -> float:
    """1, 2 or 5 times a power of ten."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least * (1 - 1e-9))
