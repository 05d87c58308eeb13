"""A copy of a template fitted to its inputs: the rows that it shows, their heights, and its print areas."""

import re
from collections import defaultdict
from collections.abc import Container, Mapping
from xml.sax.saxutils import escape

from dampcalc.books import folds
from dampcalc.cells import Cells
from dampcalc.limits import MAX_STOREYS
from dampcalc.report.page import COLUMNS, LINE, SYMBOL
from dampcalc.report.text import line_count
from dampcalc.schema.fields import DIRECTIONS, Input
from dampcalc.schema.inputs import entered, is_blank
from dampcalc.schema.stored import is_stored
from dampcalc.schema.template import Template


class Fitting:
    """`homes` has the place of every defined name, and `typed` the rows of each sheet that hold an entry."""

    def __init__(
        self,
        template: Template,
        homes: Mapping[str, Cells],
        inputs: Mapping[str, Cells],
        typed: Mapping[str, Container[int]],
    ) -> None:
        self._template, self._homes, self._inputs, self._typed = template, homes, inputs, typed
        self._shown: dict[str, set[int]] = defaultdict(set)
        self._hidden: dict[str, set[int]] = defaultdict(set)
        self._heights: dict[str, dict[int, float]] = defaultdict(dict)
        has_x, has_y = (
            any(entered(inputs, f"{name}_{side}") for name in folds.STARTS_DIRECTION) for side in DIRECTIONS
        )
        self._show_storeys(directions=1 + has_y)
        self._show_stored_lists()
        self._make_room_for_text()
        if has_x and not has_y:
            self._hide_y()
        # Tables that are built outside the print area. Each starts with the note that says so.
        self.printed = [home for home in self._named(folds.UNPRINTED) if self._holds_entries(home)]

    def sheet(self, title: str, text: str) -> str:
        """A sheet's XML, fitted."""
        shown, hidden, heights = self._shown[title], self._hidden[title], self._heights[title]
        if shown or hidden or heights:
            return folds.paginated(folds.with_rows(text, shown - hidden, hidden, heights))
        return text

    def workbook(self, text: str) -> str:
        """The workbook's XML, with print areas that take in the `printed` tables."""
        for table in self.printed:
            area = rf"""(Print_Area"[^>]*>'?{re.escape(escape(table.sheet))}'?!\$A\$1:\$[A-Z]+\$)\d+"""
            text = re.sub(area, rf"\g<1>{_rows_of(table)[-1]}", text)
        return text

    def _show_storeys(self, directions: int) -> None:
        """A storey table has a row for each, and the schedule one for each direction too. A loop stays folded."""
        blocks = {key: self._template.input_slots[key].block for key in self._inputs}
        keys = (key for key, each in blocks.items() if (each.index, each.rows) == ("Storey", MAX_STOREYS))
        filled = (at for key in keys for at, each in enumerate(self._inputs[key].values, 1) if not is_blank(each))
        storeys = max(filled, default=0)
        needed = {MAX_STOREYS: storeys, len(DIRECTIONS) * MAX_STOREYS: directions * storeys}
        for home in self._named(folds.FOLD) if storeys > folds.SHOWN_STOREYS else ():
            rows = _rows_of(home)
            self._shown[home.sheet].update(rows[: needed.get(len(rows), 0)])
            if needed.get(len(rows)) == len(rows):
                self._hidden[home.sheet].add(rows.stop)  # its note, which has no hidden row left to tell of

    def _show_stored_lists(self) -> None:
        for key, (name, _) in folds.LISTS.items():
            home = self._homes[name]
            self._shown[home.sheet].update(_rows_of(home)[: len(entered(self._inputs, key))])

    def _make_room_for_text(self) -> None:
        """No spreadsheet fits a merged row to its text, and the remarks hold an import's warnings."""
        for key, slot in self._template.input_slots.items():
            if isinstance(slot.field, Input) and slot.field.text and not slot.block.rows and not is_stored(key):
                for text in entered(self._inputs, key):
                    home = self._homes[key]
                    self._heights[home.sheet][home.row] = LINE * line_count(str(text), COLUMNS - SYMBOL) + 2.25

    def _hide_y(self) -> None:
        for home in self._named(folds.Y_ROWS):
            if not self._holds_entries(home):
                self._hidden[home.sheet].update(_rows_of(home))

    def _named(self, prefix: str) -> list[Cells]:
        return [home for key, home in self._homes.items() if key.startswith(prefix)]

    def _holds_entries(self, home: Cells) -> bool:
        typed = self._typed.get(home.sheet, ())
        return any(row in typed for row in _rows_of(home))


def _rows_of(home: Cells) -> range:
    return range(home.row, home.row + len(home.values))
