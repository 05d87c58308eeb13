"""Declarations of what a sheet shows. The templates, the reports and the JSON are all made from these."""

from collections.abc import Iterator, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Literal

from dampcalc.units import unit_size

Scalar = float | str | None
Value = Scalar | list[Scalar]

DIRECTIONS = ("x", "y")
SCIENTIFIC, GENERAL = -1, -2  # for `digits`
LARGEST = 1e12
YES_NO = ("yes", "no")


@dataclass(frozen=True)
class Field:
    """A calculated value or column. `name` is its defined name, plus `_x` or `_y` if directional.

    In `symbol`, an underscore starts a subscript.
    """

    name: str
    label: str
    symbol: str = ""
    unit: str = ""
    source: str = ""
    _: KW_ONLY
    digits: int = 2
    directional: bool = False
    span: int = 1  # columns that a report's table gives it; more than one for long text

    def __post_init__(self) -> None:
        unit_size(self.unit)

    @property
    def unit_size(self) -> float:
        return unit_size(self.unit)


@dataclass(frozen=True, kw_only=True)
class Constant(Field):
    """A fixed number or column, in the sheet's unit, so that no formula has to bury it."""

    value: float | str | Sequence[float | str]


@dataclass(frozen=True, kw_only=True)
class Input(Field):
    """A value or column that the user types: a number above 0 unless said otherwise. Sheet units."""

    default: Scalar | tuple[Scalar, ...] = None  # what a workbook starts with when it has no example
    least: float | None = None  # an inclusive bound, in place of "above 0"
    most: float = LARGEST
    whole: bool = False
    text: bool = False
    choices: tuple[str, ...] = ()
    optional: bool = False  # may be empty; a column that is begun must be completed
    sparse: bool = False  # any cell of the column may be empty
    when: tuple[str, tuple[str, ...]] | None = None  # needed only under these choices of another input
    rising: bool = False  # the column starts at 0, and each value is above the last
    length: tuple[str, ...] = ()  # the columns that set this one's length, if not the block's
    portable: bool = True  # `new --from` carries it into another template that has this name
    matters: bool = True  # a change puts stored time-history out of date

    @property
    def remedy(self) -> str:
        if self.choices:
            return f"Choose one of: {', '.join(self.choices)}."
        if self.text:
            return "Enter some text."
        kind = "a whole number" if self.whole else "a number"
        if self.least is not None and self.least <= -LARGEST:
            return f"Enter {kind}."
        low = "above 0" if self.least is None else f"of at least {self.show(self.least)}"
        high = f" and at most {self.show(self.most)}" if self.most < LARGEST else ""
        return f"Enter {kind} {low}{high}{', rising from 0' if self.rising else ''}."

    def show(self, number: float) -> str:
        return f"{100 * number:g}%" if self.unit == "%" else f"{number:g}"

    def admits(self, number: float) -> bool:
        above = number > 0 if self.least is None else number >= self.least
        return above and number <= self.most and not (self.whole and number % 1)


@dataclass(frozen=True)
class Block:
    """Rows of single values under a heading or, with `rows`, a table of columns."""

    title: str
    fields: tuple[Field, ...]
    _: KW_ONLY
    note: str = ""
    rows: int = 0
    index: str = "Storey"  # the heading over the row numbers
    count: str = ""  # the result that says how many rows are in use; all of them if empty
    length: tuple[str, ...] = ()  # the input columns whose last entry ends the table


# A column, or points given as single values, where 0 is the origin.
Coordinates = str | tuple[str | Literal[0], ...]


@dataclass(frozen=True)
class Series:
    label: str
    x: Coordinates
    y: Coordinates
    style: Literal["line", "dashed", "marked", "point", "thin", "faint", "dot"] = "line"
    tone: int = 0  # of a dot, from 0 to 2: how grave it is


@dataclass(frozen=True)
class Chart:
    title: str
    x_label: str
    y_label: str
    series: tuple[Series, ...]
    _: KW_ONLY
    x_format: str = "General"
    y_format: str = "General"
    from_zero: bool = True
    y_step: float | None = None  # between labels; 2 storeys suit any height, and never show a half
    drawing: bool = False  # an elevation, which has no grid


@dataclass(frozen=True)
class Sheet:
    """Blocks of single values, then charts, then tables. With `per_direction`, one each for X and Y."""

    title: str
    blocks: tuple[Block, ...]
    _: KW_ONLY
    note: str = ""
    per_direction: bool = False
    charts: tuple[Chart, ...] = ()
    plots: tuple[Block, ...] = ()  # tables that only feed charts; their names start with plot_

    def copies(self, directions: Sequence[str]) -> list[tuple[str, str]]:
        """The title and direction of each copy; the direction is empty if there is only one."""
        if self.per_direction:
            return [(f"{self.title} {direction.upper()}", direction) for direction in directions]
        return [(self.title, "")]


@dataclass(frozen=True)
class Slot:
    """A field where it stands."""

    field: Field
    block: Block
    directional: bool

    def key(self, direction: str) -> str:
        return f"{self.field.name}_{direction}" if self.directional else self.field.name

    def defined_names(self) -> Iterator[tuple[str, str]]:
        """Each defined name, with its direction."""
        for direction in DIRECTIONS if self.directional else ("",):
            yield self.key(direction), direction


def index_fields(sheets: Sequence[Sheet]) -> dict[str, Slot]:
    """Every field by name, in reading order."""
    slots: dict[str, Slot] = {}
    for sheet in sheets:
        for block in (*sheet.blocks, *sheet.plots):
            for field in block.fields:
                if field.name in slots:
                    raise ValueError(f"{field.name} is declared twice")
                slots[field.name] = Slot(field, block, field.directional or sheet.per_direction)
    return slots


def up_the_height(title: str, x_label: str, *columns: tuple[str, str], x_format: str = "General") -> Chart:
    """Storey columns, given as (label, name), against the storey number."""
    series = tuple(Series(label, name, "plot_storey", "marked") for label, name in columns)
    return Chart(title, x_label, "Storey", series, x_format=x_format, y_step=2)
