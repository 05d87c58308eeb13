"""Turn a formula that is written with field names into one that a spreadsheet reads."""

import re
from dataclasses import dataclass, field

from xlsxwriter.utility import quote_sheetname, xl_rowcol_to_cell

from dampcalc.schema.fields import DIRECTIONS

_NAME = "[a-z][a-z0-9_]*"
_SKIPPED = "\"[^\"]*\"|'[^']*'!"  # text, and the names of sheets
_TOKEN = re.compile(rf"""{_SKIPPED}|(?<![\w.$!])({_NAME})(?::({_NAME})|\[(|[-+]1|:i|i:)\])?""")


@dataclass(frozen=True)
class Place:
    """A cell or, with `rows`, a column of a table. Counted from 0."""

    sheet: str
    row: int
    column: int
    rows: int = 0

    @property
    def last_row(self) -> int:
        return self.row + max(self.rows, 1) - 1

    def cell(self, offset: int = 0, *, fixed: bool = False) -> str:
        return xl_rowcol_to_cell(self.row + offset, self.column, fixed, fixed)

    def area(self, last: "Place | None" = None) -> str:
        """With its sheet, from here to the end of this column or of another."""
        last = last or self
        ends = dict.fromkeys([self.cell(fixed=True), last.cell(last.last_row - last.row, fixed=True)])
        return f"{quote_sheetname(self.sheet)}!{':'.join(ends)}"


@dataclass(frozen=True)
class Context:
    """Where a formula stands. In a table, `index` is its column of row numbers and `offset` the row."""

    direction: str = ""
    index: Place | None = None
    offset: int = 0
    row: str = ""  # stands for `row`, if not the index cell

    @property
    def row_number(self) -> str:
        if self.index is None:
            raise ValueError("`row` is used outside a table")
        return self.row or xl_rowcol_to_cell(self.index.row + self.offset, self.index.column, False, True)


@dataclass
class Names:
    places: dict[str, Place] = field(default_factory=dict)

    def key(self, name: str, direction: str) -> str:
        """The defined name that a field's name stands for."""
        for key in (f"{name}_{direction}", name):
            if key in self.places:
                return key
        directional = f"{name}_{DIRECTIONS[0]}" in self.places
        raise KeyError(f"{name} needs a direction here" if directional else f"{name} is not declared")

    def resolve(self, formula: str, context: Context) -> str:
        """The formula without its =, with defined names and, within a table's own rows, addresses."""
        return _TOKEN.sub(lambda token: self._reference(token, context), formula)

    def _reference(self, token: re.Match[str], context: Context) -> str:
        name, last, suffix = token.groups()
        if name is None:
            return token[0]
        if name == "direction":
            return f'"{context.direction.upper()}"'
        if name == "row":
            return context.row_number
        key = self.key(name, context.direction)
        place, table, offset = self.places[key], context.index, context.offset
        if last:
            return place.area(self.places[self.key(last, context.direction)])
        if not place.rows or suffix == "" or (table is None and suffix is None):
            return key
        if table is None or (place.sheet, place.row) != (table.sheet, table.row):
            return _from_another_table(key, suffix, context, place)
        ends = {
            ":i": f"{place.cell(fixed=True)}:{place.cell(offset)}",
            "i:": f"{place.cell(offset)}:{place.cell(place.rows - 1, fixed=True)}",
        }
        return ends.get(suffix) or place.cell(offset + int(suffix or 0))


def _from_another_table(key: str, suffix: str | None, context: Context, place: Place) -> str:
    if suffix is None:
        return f"INDEX({key},{context.row_number})"
    if suffix in ("-1", "+1"):
        inside = f"{context.row_number}>1" if suffix == "-1" else f"{context.row_number}<{place.rows}"
        return f"IF({inside},INDEX({key},{context.row_number}{suffix}),0)"
    raise ValueError(f"{key}[{suffix}] can be used only in that column's own table")


def split_array(formula: str) -> tuple[str, bool]:
    """A formula's text, and whether braces mark it as an array formula."""
    return (formula[1:-1], True) if formula.startswith("{") else (formula, False)


def quoted(text: str) -> str:
    """Text as a formula, in which each {formula} stands for its value."""
    parts = re.split(r"\{(.*?)\}", text)
    escaped = (part if at % 2 else '"' + part.replace('"', '""') + '"' for at, part in enumerate(parts) if part)
    return "&".join(escaped)


def count_filled(cells: str) -> str:
    """Unlike COUNTA, without the empty text that a button may leave in a cell that is formatted as text.

    COUNTIF with "?*" will not do: in LibreOffice it matches numbers too.
    """
    return f"(ROWS({cells})*COLUMNS({cells})-COUNTBLANK({cells}))"
