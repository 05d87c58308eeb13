"""A workbook as a user is given it: the inputs typed in, and the results stored, so that a preview shows them."""

import io
import re
import zipfile
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial
from itertools import zip_longest
from typing import Any
from xml.sax.saxutils import escape, unescape

import formualizer

from dampcalc.books.fill import filled_book
from dampcalc.books.keeping import KEPT_SHEET, copied, fill_rows, kept_rows
from dampcalc.cells import Cells, column_letters, column_number
from dampcalc.errors import InputError
from dampcalc.schema.inputs import entered, is_blank
from dampcalc.schema.stored import MARK
from dampcalc.schema.template import Design, Template
from dampcalc.templates.shared.frame_fill import MARKS

_FORMULA = re.compile(r'<c r="([A-Z]+)(\d+)"( s="\d+")?>(<f.*?</f>)</c>', re.DOTALL)
_SERIES = re.compile(r"<c:numRef><c:f>('?(.*?)'?!\$([A-Z]+)\$(\d+)(?::\$[A-Z]+\$(\d+))?)</c:f></c:numRef>")


def design_book(design: Design) -> bytes:
    return written_book(design.template, design.template.cells(design.inputs.values))


def written_book(template: Template, inputs: Mapping[str, Cells]) -> bytes:
    """What the members give must be filled in already."""
    book, verified = filled_book(template, inputs), []
    with suppress(InputError):  # the copy stays empty, so the cells say that the results are out of date
        if entered(inputs, MARK) and (design := template.design(inputs)).stored and not design.implied:
            verified = copied(kept_rows(template), inputs)
    frame = copied(fill_rows(template), inputs) if entered(inputs, MARKS) else []
    if verified or frame:
        book = _patched(book, lambda sheet, text: _with_columns(text, verified, frame) if sheet == KEPT_SHEET else text)
    engine = formualizer.load_workbook_bytes(book)
    engine.evaluate_all()
    return _patched(book, partial(_with_results, engine))


def _patched(content: bytes, patch: Callable[[str, str], str]) -> bytes:
    """`patch` takes a part's sheet, if it is one, and its XML."""
    stream = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(content)) as old,
        zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as new,
    ):
        titles = re.findall(r'<sheet name="(.*?)"', old.read("xl/workbook.xml").decode())
        sheets = {f"xl/worksheets/sheet{number}.xml": unescape(title) for number, title in enumerate(titles, 1)}
        for name in old.namelist():
            new.writestr(name, patch(sheets.get(name, ""), old.read(name).decode()))
    return stream.getvalue()


def _with_columns(sheet: str, *columns: list[object]) -> str:
    def cell(address: str, value: object) -> str:
        if isinstance(value, int | float):
            return f'<c r="{address}"><v>{float(value)!r}</v></c>'
        return f'<c r="{address}" t="inlineStr"><is><t xml:space="preserve">{escape(str(value))}</t></is></c>'

    rows = ""
    for row, values in enumerate(zip_longest(*columns), 1):
        cells = [cell(f"{column_letters(at)}{row}", each) for at, each in enumerate(values, 1) if not is_blank(each)]
        rows += f'<row r="{row}">{"".join(cells)}</row>' * bool(cells)
    corner = f"{column_letters(len(columns))}{max(map(len, columns))}"
    return sheet.replace("<sheetData/>", f"<sheetData>{rows}</sheetData>").replace(
        '<dimension ref="A1"/>', f'<dimension ref="A1:{corner}"/>'
    )


def _with_results(engine: Any, sheet: str, text: str) -> str:
    """A cell that the engine cannot calculate is left for the spreadsheet."""

    def cell(found: re.Match[str]) -> str:
        letters, row, style, formula = found.groups("")
        value = engine.get_value(sheet, int(row), column_number(letters))
        if isinstance(value, bool):
            kind, stored = ' t="b"', str(int(value))
        elif isinstance(value, int | float):
            kind, stored = "", repr(value)
        elif value is None or isinstance(value, str):
            kind, stored = ' t="str"', escape(value or "")
        else:
            return found[0]
        return f'<c r="{letters}{row}"{style}{kind}>{formula}<v>{stored}</v></c>'

    def series(found: re.Match[str]) -> str:
        area, source, letters, first, last = found.groups()
        rows = range(int(first), int(last or first) + 1)
        values = [engine.get_value(unescape(source), row, column_number(letters)) for row in rows]
        points = (f'<c:pt idx="{at}"><c:v>{each!r}</c:v></c:pt>' for at, each in enumerate(values) if _is_number(each))
        cache = f'<c:formatCode>General</c:formatCode><c:ptCount val="{len(values)}"/>{"".join(points)}'
        return f"<c:numRef><c:f>{area}</c:f><c:numCache>{cache}</c:numCache></c:numRef>"

    return _FORMULA.sub(cell, text) if sheet else _SERIES.sub(series, text)


def _is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)
