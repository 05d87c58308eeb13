"""A template being written. Formulas wait until every name has its place."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from xlsxwriter.utility import quote_sheetname

from dampcalc.models.findings import NO_CAPACITY
from dampcalc.report.page import COLUMNS, Formula, Page
from dampcalc.report.styles import BAD, CAUTION, GOOD, NAVY, Book
from dampcalc.schema.fields import DIRECTIONS, Scalar, Slot, index_fields
from dampcalc.schema.template import Template
from workbooks.formulas import Context, Names, Place, split_array
from workbooks.layout import Layout
from workbooks.tabs import Role

INPUTS_OK = "inputs_ok"
SUMMARY = "Summary"
_SCREEN_ROWS = 22

Stored = Callable[[str, int, int], Scalar | bool]  # the value of a sheet's cell


@dataclass
class Canvas:
    book: Book
    template: Template
    layout: Layout
    values: Mapping[str, tuple[object, ...]]  # the inputs, by defined name
    stored: Stored
    names: Names = field(default_factory=Names)
    pending: list[Callable[[], None]] = field(default_factory=list)
    pages: dict[str, Page] = field(default_factory=dict)
    roles: dict[str, Role] = field(default_factory=dict)

    @cached_property
    def slots(self) -> dict[str, Slot]:
        return self.template.slots | index_fields(self.layout.appendices)

    @cached_property
    def gates(self) -> list[str]:
        """In order. The last is true when the whole design is calculated."""
        return [INPUTS_OK, *(stage.gate for stage in self.layout.stages if stage.gate)]

    @cached_property
    def formulas(self) -> dict[str, tuple[str, str]]:
        """Each field's formula, and the gate that must be open before it is calculated."""
        formulas: dict[str, tuple[str, str]] = {}
        gate = INPUTS_OK
        for stage in self.layout.stages:
            formulas |= {name: (formula, gate) for name, formula in stage.formulas.items()}
            gate = stage.gate or gate
        if strays := formulas.keys() - self.slots.keys():
            raise ValueError(f"formulas with no field: {sorted(strays)}")
        return formulas

    def page(self, name: str, role: Role, title: str = "", columns: int = COLUMNS, banner: int = COLUMNS) -> Page:
        """A tab with its title and the overall status. `dampcalc.books.folds` adds its page breaks."""
        page = self.pages[name] = Page(self.book, name, columns=columns)
        self.roles[name] = role
        page.sheet.fit_to_pages(1, 0)
        if name == SUMMARY:
            page.advance(30)
            self.formula(page, 0, "status", self.book.style("status", font_size=12, indent=1), span=banner)
        else:
            link(page, COLUMNS - 1, SUMMARY, SUMMARY, self.link_style(align="right"))
            page.title(title or name)
            self.formula(page, 0, "status", self.book.style("status"), span=banner)
        said = f"$A${page.row + 1}"
        reserved = f'OR(work_stale,ISNUMBER(FIND("Not checked:",{said})),ISNUMBER(FIND("Warnings:",{said})))'
        for condition, colours in ((f'LEFT({said},2)<>"OK"', BAD), (reserved, CAUTION), (f'{said}<>""', GOOD)):
            shade(page, Place(name, page.row, 0), condition, colours, banner)
        page.advance(34 if name == SUMMARY else 28)
        page.sheet.freeze_panes(page.row, 0)
        page.sheet.protect("", {"format_columns": True, "format_rows": True})
        page.sheet.set_tab_color(role.value[0])
        if role is Role.HIDDEN:
            page.sheet.hide()
        return page

    def link_style(self, **changes: Any) -> Any:
        return self.book.style("plain", font_color=NAVY, underline=1, **changes)

    def name(self, key: str, place: Place) -> None:
        if key in self.names.places:
            raise ValueError(f"{key} is placed twice")
        if re.fullmatch(r"[a-z]{1,3}\d+|[rc]", key):
            raise ValueError(f"{key} would be read as a cell's address")
        self.names.places[key] = place

    def name_next(self, prefix: str, place: Place) -> None:
        """Give it the next number among the names that start so."""
        self.name(f"{prefix}{sum(key.startswith(prefix) for key in self.names.places) + 1}", place)

    def formula(
        self, page: Page, column: int, text: str, style: Any, context: Context | None = None, span: int = 1
    ) -> None:
        """Write a formula in the page's current row, once all names are placed."""
        row = page.row

        def write() -> None:
            body, array = split_array(text)
            resolved = self.names.resolve(body, context or Context())
            formula = Formula(f"{{={resolved}}}" if array else f"={resolved}", self.stored(page.name, row, column))
            page.put(column, formula, style, span, row)

        self.pending.append(write)

    def finish(self) -> None:
        for write in self.pending:
            write()
        for name, role in self.roles.items():
            if role is Role.HIDDEN:  # LibreOffice prints a hidden sheet that has a print area
                self.pages[name].sheet.print_area_range = ""
        for key, place in self.names.places.items():
            self.book.workbook.define_name(key, f"={place.area()}")


def link(page: Page, column: int, text: str, tab: str, style: Any, *, span: int = 1, to_row: int = 0) -> None:
    """A link in the current row. One to a later row selects a screenful, which brings that row near the top."""
    cells = f"A{to_row + 1}:A{to_row + _SCREEN_ROWS}" if to_row else "A1"
    page.put(column, text, style, span)
    page.sheet.write_url(page.row, column, f"internal:{quote_sheetname(tab)}!{cells}", style, text)


def page_rows(page: Page, first: int) -> Place:
    """The first column of the rows that have been written since `first`."""
    return Place(page.name, first, 0, page.row - first)


def ratio_format(digits: str = "0.000") -> str:
    """A demand on a limit of 0 has no ratio, and the number that stands for it is not shown."""
    return f'[>={NO_CAPACITY:g}]"∞";{digits}'


def gated(formula: str, *conditions: str) -> str:
    """The formula where all conditions hold, and "" elsewhere."""
    body, array = split_array(formula)
    test = conditions[0] if len(conditions) == 1 else f"AND({','.join(conditions)})"
    return f'{{IF({test},{body},"")}}' if array else f'IF({test},{body},"")'


def gate_for(gate: str, direction: str) -> str:
    """In Y a gate is also shut while that direction is unused."""
    return f"{gate}_{direction}" if direction == DIRECTIONS[1] else gate


def shade(page: Page, first: Place, condition: str, look: Mapping[str, Any], columns: int = 1) -> None:
    """Give cells a look while a condition, written for the first of them, holds."""
    rule = {
        "type": "formula",
        "criteria": f"={condition}",
        "format": page.book.workbook.add_format(dict(look)),
    }
    page.sheet.conditional_format(first.row, first.column, first.last_row, first.column + columns - 1, rule)
