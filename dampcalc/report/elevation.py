"""A braced bay of each direction, drawn with cells' borders, so that every label has a cell of its own."""

from dataclasses import replace
from functools import partial
from itertools import accumulate
from typing import Any

from dampcalc.report.flow import NEVER, Piece, group
from dampcalc.report.page import COLUMNS, LINE, Page
from dampcalc.report.schedule import ordered_stroke, storey_name
from dampcalc.report.styles import GREY, NAVY, RULE, RULED, SERIES_COLOURS, Book
from dampcalc.report.tables import put_value
from dampcalc.report.text import hyphenated, line_count
from dampcalc.schema.fields import Field, Scalar
from dampcalc.schema.template import Design
from dampcalc.templates.shared.supports import PLAIN

_TALL = 12  # storeys, above which a bay with one brace is one column wide
_LOWEST, _TALLEST = 13.5, 72.0  # points of a storey
_MEDIUM, _MEDIUM_DASHED = 2, 8  # borders
_RISING, _FALLING = 1, 2  # diagonals
_BRACE = SERIES_COLOURS[1]
_DEVICE = "■"
_NOT_OF_ONE_DEVICE = "device_mark", "device_count", "count_", "order_"
_SECTION = "support_section"
_INCHES = 12  # in a foot, which is the unit of a US drawing's levels
_LAYOUTS = {"diagonal": "Diagonal", "chevron": "Chevron", "typed": "Linkage, shown dashed"}
_NOTE = (
    f"One braced bay, not to scale. {_DEVICE} is a device; the count is for the whole storey. "
    "Order a mark for its largest values."
)


def elevation(book: Book, design: Design, points: float) -> list[Piece]:
    """Its storeys take about `points` in all, or as much as their labels need."""
    drawing = _Drawing(book, design, points)
    storeys = [partial(drawing.storey, at) for at in reversed(range(len(drawing.heights)))]
    pieces = group(book, "Elevation", [drawing.roof, *storeys, drawing.ground], _NOTE, drawing.header)
    return [pieces[0], *(replace(piece, cost=piece.cost + NEVER) for piece in pieces[1:])]


class _Drawing:
    def __init__(self, book: Book, design: Design, points: float) -> None:
        self.book, self.design, self.sides = book, design, design.inputs.directions
        slots = design.template.slots
        self.length, self.size = ("m", 1) if slots["storey_height"].field.unit == "m" else ("ft", _INCHES)
        self.heights = [float(each or 0) / self.size for each in self.column("storey_height")]
        self.levels = [0.0, *accumulate(self.heights)]
        self.scale = min(points / self.levels[-1], _TALLEST / max(self.heights))
        self.names = [storey_name(each) for each in self.column("storey_name_x")]
        self.name_span = 3 if any(line_count(name, 1) > 1 for name in self.names) else 1
        self.width = (COLUMNS - 1 - self.name_span) // len(self.sides)
        chevron = any(design.values[f"layout_{side}"] == "chevron" for side in self.sides)
        self.bay_span = 1 if len(self.heights) > _TALL and not chevron else 2
        self.fields = self.chosen_fields(self.width - self.bay_span - 1)
        self.mark_span = self.width - self.bay_span - sum(field.span for field in self.fields)

    def chosen_fields(self, spare: int) -> list[Field]:
        """As much of the schedule as fits: the size, which it lists first, what is ordered for, the brace, the rest."""
        template = self.design.template
        listed = [name for name in template.schedule if not name.startswith(_NOT_OF_ONE_DEVICE)]
        ordered = "rated_force", ordered_stroke(template)
        spans = {}
        for name in sorted(listed, key=lambda name: (name != listed[0], name not in ordered, name != _SECTION)):
            cells = (cell for side in self.sides for cell in self.column(f"{name}_{side}"))
            span = 2 if any(isinstance(cell, str) and line_count(cell, 1) > 1 for cell in cells) else 1
            if span <= spare:
                spans[name], spare = span, spare - span
        return [replace(template.slots[name].field, span=spans[name]) for name in listed if name in spans]

    def column(self, key: str) -> list[Scalar]:
        found = self.design.values[key]
        assert isinstance(found, list)
        return found

    def starts(self) -> list[tuple[str, int]]:
        return [(side, 1 + self.name_span + at * self.width) for at, side in enumerate(self.sides)]

    def placed(self, start: int) -> list[tuple[int, Field]]:
        columns = accumulate((field.span for field in self.fields), initial=start + self.bay_span + self.mark_span)
        return list(zip(columns, self.fields, strict=False))

    def header(self, page: Page) -> None:
        cells = [(0, f"Floor level\n{self.length}", 1, "right"), (1, "Storey", self.name_span, "center")]
        for side, start in self.starts():
            cells += [(start, f"Direction {side.upper()}", self.bay_span, "center")]
            cells += [(start + self.bay_span, "Count × mark", self.mark_span, "center")]
            cells += [(column, _heading(field), field.span, "center") for column, field in self.placed(start)]
        for column, text, span, align in cells:
            page.prose(column, text, self.book.style("header", align=align), span)
        page.advance_lines(max(line_count(text, span, bold=True) for _, text, span, _ in cells))

    def roof(self, page: Page) -> None:
        self.level(page, self.levels[-1], "Roof")
        page.advance(18)

    def level(self, page: Page, level: float, name: str) -> None:
        """Each level stands on the line of its floor."""
        page.put(0, level, self.book.style("value", num_format="+0.00;-0.00;±0.00", valign="bottom", **RULED))
        page.put(1, name, self.book.style("label", align="center"), self.name_span)

    def storey(self, at: int, page: Page) -> None:
        self.level(page, self.levels[at], self.names[at])
        lines = line_count(self.names[at], self.name_span)
        for side, start in self.starts():
            count, mark = (self.column(f"device_{name}_{side}")[at] for name in ("count", "mark"))
            plain = self.column(f"support_role_{side}")[at] == PLAIN
            layout = str(self.design.values[f"layout_{side}"]) if count or plain else ""
            self.bay(page, start, layout, _DEVICE if count else "")
            label = f"{count:g} × {mark}" if count else "brace only" if plain else str(mark)
            look = {"bold": True, "font_color": NAVY} if count else {"font_color": GREY}
            page.put(start + self.bay_span, label, self.book.style("label", align="center", **look), self.mark_span)
            lines = max(lines, line_count(label, self.mark_span, bold=True))
            for column, field in self.placed(start):
                shown = count or (plain and field.name == _SECTION)
                value = self.column(f"{field.name}_{side}")[at] if shown else None
                lines = max(lines, put_value(page, column, field, value, field.span, "center"))
        page.advance(max(_LOWEST, LINE * lines, self.scale * self.heights[at]))

    def bay(self, page: Page, column: int, layout: str, device: str) -> None:
        """Bare if `layout` is empty."""
        frame: dict[str, Any] = {"top": _MEDIUM, "top_color": NAVY, "left_color": NAVY, "right_color": NAVY}
        brace = {"diag_border": _MEDIUM_DASHED if layout == "typed" else _MEDIUM, "diag_color": _BRACE}
        look = frame | {"font_color": _BRACE} | (brace | {"diag_type": _RISING} if layout else {})
        if layout == "chevron":
            page.put(column, device, self.book.style("plain", align="right", valign="top", left=_MEDIUM, **look))
            page.put(column + 1, None, self.book.style("plain", right=_MEDIUM, **look | {"diag_type": _FALLING}))
        else:
            style = self.book.style("plain", align="center", left=_MEDIUM, right=_MEDIUM, **look)
            page.put(column, device, style, self.bay_span)

    def ground(self, page: Page) -> None:
        soil = self.book.style("plain", top=_MEDIUM, top_color=NAVY, bg_color=RULE)
        for _, start in self.starts():
            page.put(start, None, soil, self.bay_span)
        page.advance(4.5)
        for side, start in self.starts():
            layout, bay = self.design.values[f"layout_{side}"], self.design.values[f"bay_{side}"]
            assert isinstance(bay, float)
            caption = f"{_LAYOUTS[str(layout)]}; bay of {bay / self.size:.4g} {self.length}"
            page.put(start, caption, self.book.style("plain", font_color=GREY), self.width)
        page.advance()


def _heading(field: Field) -> str:
    return hyphenated(field.label, field.span) + (f"\n{field.unit}" if field.unit else "")
