"""How a template's cells are calculated: formulas written with field names, in stages.

A formula is spreadsheet text without the =, in the sheets' units. Wrap it in braces for an array
formula. Names are written without `_x` or `_y`, and take the direction of the cell being written.

    name       a single value; or, within a table, the column's cell in this row
    name[]     the whole column; outside a table, a bare column name is the whole column too
    name[-1]   the cell above, which in the first row is the header: wrap it in N()
    name[+1]   the cell below, which past the last storey is "": wrap it in N()
    name[:i]   the column down to this row, and name[i:] from this row on
    a:b        the area from field a to field b
    row        this row's number, from 1
    direction  the text X or Y

An unused row or a missing result holds "". The builder wraps every formula so that it is "" in
unused rows, in an unused direction, and once an earlier stage has met a problem.

The engine that stores the values in the built file does not apply ISNUMBER, ROW, INT or ABS to each
element of an array. In array formulas use only arithmetic, comparisons, IF and IFERROR.
"""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field

from dampcalc.schema.fields import Sheet


@dataclass(frozen=True)
class Problem:
    """Bad input that only a calculation shows. `message` may hold {formulas}, and follows the cell's address.

    In those formulas, @ is the value of `row`. The problem is tested in each direction
    if the input is directional, or if `directional` is set.
    """

    input: str
    condition: str
    message: str
    _: KW_ONLY
    row: str = "1"  # the row of a column that the address points at
    directional: bool = False


@dataclass(frozen=True)
class Stage:
    """Formulas by field name, then the problems that stop all later stages. `gate` is true if none holds.

    `rows` says, for a table with no count to go by, whether each row is in use; its key is the
    table's first field.
    """

    formulas: Mapping[str, str]
    gate: str = ""
    problems: tuple[Problem, ...] = ()
    rows: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Layout:
    stages: tuple[Stage, ...]
    warnings: Mapping[str, str]  # the condition of each of the template's warnings
    appendices: tuple[Sheet, ...] = ()  # sheets that only the cells need; their names start with work_
    marked_rows: Mapping[str, str] = field(default_factory=dict)  # a table's first field: the row to shade
