"""A copy of a built template with other inputs typed into it.

The file is patched, because no library both reads and writes charts. Its stored results would then
belong to the example, so they are removed; a spreadsheet calculates them on opening.
"""

import io
import math
import re
import zipfile
from collections import defaultdict
from collections.abc import Mapping
from functools import cache, partial
from xml.sax.saxutils import escape, unescape

from dampcalc.books.fitting import Fitting
from dampcalc.cells import Cells, Uncalculated, column_letters, column_number
from dampcalc.errors import InputError
from dampcalc.files import built_file
from dampcalc.schema.inputs import is_blank
from dampcalc.schema.template import Template

_WORKBOOK = "xl/workbook.xml"
_ROW = '<row r="'
_CELL = re.compile(r'<c r="([A-Z]+\d+)"( s="\d+")?(?: t="\w+")?(?:/>|>(.*?)</c>)', re.DOTALL)
_NAME = re.compile(r"""<definedName name="(\w+)">'?(.*?)'?!\$([A-Z]+)\$(\d+)(?::\$[A-Z]+\$(\d+))?<""")
_CHART_CACHE = re.compile(r"<c:(num|str)Cache>.*?</c:\1Cache>", re.DOTALL)
_ILLEGAL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def blank_book(template: Template) -> bytes:
    """The template as built, with its example and stored results."""
    return built_file(f"{template.name}.xlsx").read_bytes()


@cache
def homes(template: Template) -> dict[str, Cells]:
    """Where each defined name stands in the built file, as empty cells."""
    with zipfile.ZipFile(built_file(f"{template.name}.xlsx")) as built:
        names = _NAME.findall(built.read(_WORKBOOK).decode())
    return {
        name: Cells(
            (None,) * (int(last or first) - int(first) + 1),
            unescape(sheet),
            int(first),
            column_number(letters),
        )
        for name, sheet, letters, first, last in names
    }


def filled_book(template: Template, inputs: Mapping[str, Cells]) -> bytes:
    """The template with these inputs in place of the example's. An input that is not given is left empty."""
    typed: dict[str, dict[int, dict[str, object]]] = defaultdict(lambda: defaultdict(dict))
    for key, cells in inputs.items():
        home = homes(template)[key]
        letters = column_letters(home.column)
        for row, value in enumerate(fit_column(key, cells, len(home.values)), home.row):
            if not is_blank(value):
                typed[home.sheet][row][f"{letters}{row}"] = value
    fitting = Fitting(template, homes(template), inputs, typed)
    for table in fitting.printed:
        typed[table.sheet][table.row][f"A{table.row}"] = ""  # in place of the note that it is not printed
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book:
        for name, sheet, text in _emptied(template):
            filled = _typed_in(text, typed[sheet]) if sheet in typed else text
            book.writestr(name, fitting.workbook(filled) if name == _WORKBOOK else fitting.sheet(sheet, filled))
    return stream.getvalue()


def fit_column(key: str, cells: Cells, room: int) -> list[object]:
    """Exactly `room` values, to write over a name's cells."""
    values = list(cells.values)
    while values and is_blank(values[-1]):
        values.pop()
    if len(values) > room:
        raise InputError(f"{cells.place()} ({key}) has {len(values)} values, but there is room for {room}.")
    for at, value in enumerate(values):
        if isinstance(value, Uncalculated):
            remedy = "Open the workbook in a spreadsheet and save it."
            raise InputError(f"{cells.place(at)} ({key}) is a formula with no stored value. {remedy}")
    return values + [None] * (room - len(values))


@cache
def _emptied(template: Template) -> list[tuple[str, str, str]]:
    """Each part's name, its sheet's title if it is one, and its XML with no inputs and no stored results."""
    inputs: dict[str, set[str]] = defaultdict(set)
    for home in map(homes(template).__getitem__, template.input_slots):
        letters = column_letters(home.column)
        inputs[home.sheet] |= {f"{letters}{home.row + at}" for at in range(len(home.values))}

    def cell(found: re.Match[str], cleared: set[str]) -> str:
        address, style, content = found.groups("")
        if address in cleared:
            return f'<c r="{address}"{style}/>'
        return f'<c r="{address}"{style}>{content.partition("<v>")[0]}</c>' if content.startswith("<f") else found[0]

    parts = []
    with zipfile.ZipFile(built_file(f"{template.name}.xlsx")) as built:
        titles = re.findall(r'<sheet name="(.*?)"', built.read(_WORKBOOK).decode())
        sheets = {f"xl/worksheets/sheet{number}.xml": unescape(title) for number, title in enumerate(titles, 1)}
        for name in built.namelist():
            sheet, text = sheets.get(name, ""), built.read(name).decode()
            emptied = _CELL.sub(partial(cell, cleared=inputs[sheet]), text) if sheet else _CHART_CACHE.sub("", text)
            parts.append((name, sheet, emptied))
    return parts


def _typed_in(sheet: str, rows: Mapping[int, Mapping[str, object]]) -> str:
    def cell(found: re.Match[str], typed: Mapping[str, object]) -> str:
        address, style, _ = found.groups("")
        value = typed.get(address)
        if value is None:
            return found[0]
        if isinstance(value, int | float) and not isinstance(value, bool) and math.isfinite(value):
            return f'<c r="{address}"{style}><v>{float(value)!r}</v></c>'
        text = escape(_ILLEGAL.sub(" ", str(value)))
        return f'<c r="{address}"{style} t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>'

    pieces = sheet.split(_ROW)
    for at, piece in enumerate(pieces[1:], 1):
        if typed := rows.get(int(piece[: piece.index('"')])):
            pieces[at] = _CELL.sub(partial(cell, typed=typed), piece)
    return _ROW.join(pieces)
