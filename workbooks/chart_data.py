"""The cells that live charts draw.

A chart would plot an unused row's "" as 0, and no cell may show #N/A. So each calculated series is
copied here with its last point repeated to the end, where the repeats hide behind one another.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from dampcalc.report.charts import Area, draw
from dampcalc.report.page import Page
from dampcalc.schema.fields import Chart, Coordinates, Field, Input, Series, Slot
from workbooks.canvas import Canvas
from workbooks.formulas import Context, Place

SHEET = "Chart data"
_FIRST_ROW = 6


@dataclass
class ChartData:
    canvas: Canvas
    known: Mapping[str, Place]  # the places found by the first of the two passes
    columns: list[tuple[str, str, Sequence[str | float]]] = field(default_factory=list)  # heading, direction, formulas
    _found: dict[tuple[Coordinates, str, str], Area] = field(default_factory=dict)

    def draw(self, spec: Chart, direction: str) -> Any:
        return draw(self.canvas.book, spec, lambda series: self._locate(series, direction))

    def add(self, heading: str, points: Sequence[str | float], direction: str = "", guard: str = "") -> Area:
        """A column of formulas and numbers. The formulas give 0 unless `guard` holds."""
        if guard:
            points = [f"IF({guard},{each},0)" if isinstance(each, str) else each for each in points]
        self.columns.append((heading, direction, points))
        return SHEET, _FIRST_ROW, len(self.columns), _FIRST_ROW + len(points) - 1, len(self.columns)

    @staticmethod
    def cell(area: Area, offset: int = 0) -> str:
        """For use in another of these columns."""
        return Place(*area[:3]).cell(offset)

    def write(self, page: Page) -> None:
        """The copies, side by side."""
        page.heading("Series")
        while page.row < _FIRST_ROW - 1:
            page.advance()
        for column, (heading, _, _) in enumerate(self.columns, 1):
            page.put(column, heading, self.canvas.book.style("header"))
        page.advance(42)
        index = Place(page.name, page.row, 0, max(len(formulas) for _, _, formulas in self.columns))
        style = self.canvas.book.value_style(Field("", "", digits=4))
        for offset in range(index.rows):
            page.put(0, offset + 1, self.canvas.book.style("index"))
            for column, (_, direction, formulas) in enumerate(self.columns, 1):
                for point in formulas[offset : offset + 1]:
                    if isinstance(point, str):
                        self.canvas.formula(page, column, point, style, Context(direction, index, offset))
                    else:
                        page.put(column, point, style)
            page.advance()

    def _locate(self, series: Series, direction: str) -> tuple[Area, Area]:
        """Both coordinates end where x does. Typed columns need no copy: their unused rows are empty."""
        if isinstance(series.x, str) and isinstance(self._slot(series.x).field, Input):
            return self._typed(series.x, direction), self._typed(str(series.y), direction)
        counted = series.x if isinstance(series.x, str) else ""
        return self._area(series.x, counted, direction), self._area(series.y, counted, direction)

    def _typed(self, name: str, direction: str) -> Area:
        place = self.known.get(self._slot(name).key(direction), Place(SHEET, 0, 0))
        return place.sheet, place.row, place.column, place.last_row, place.column

    def _area(self, coordinates: Coordinates, counted: str, direction: str) -> Area:
        if isinstance(coordinates, str) and not any(self._slot(name).directional for name in (coordinates, counted)):
            direction = ""  # one copy serves both
        key = coordinates, counted, direction
        if key not in self._found:
            if isinstance(coordinates, str):
                count, last = self._end(coordinates, counted, direction)
                formulas = [f"IF(row<{count},N({coordinates}),{last})"] * self._slot(coordinates).block.rows
            else:
                formulas = [f"N({name})" if name else "0" for name in coordinates]
            named = coordinates if isinstance(coordinates, str) else str(coordinates[-1])
            self._found[key] = self.add(f"{self._slot(named).field.label} {direction.upper()}", formulas, direction)
        return self._found[key]

    def _end(self, name: str, counted: str, direction: str) -> tuple[str, str]:
        """The cells of a series' number of points and of its last value, which are found once for all its rows."""
        count = Place(SHEET, _FIRST_ROW, len(self.columns) + 1).cell(fixed=True)
        formulas = f"COUNT({counted}[])", f"IF({count}=0,0,N(INDEX({name}[],{count})))"
        return count, Place(*self.add("Points, and the last", formulas, direction)[:3]).cell(1, fixed=True)

    def _slot(self, name: str) -> Slot:
        slots = self.canvas.slots
        return slots.get(name) or slots[name.rpartition("_")[0]]
