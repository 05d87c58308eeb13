"""The report that goes into the design file, with the contents that NTC 2018 §10.2.1 asks for."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from functools import partial

from dampcalc.report import schedule, tables, wording
from dampcalc.report.binder import Binder, Chapter, chapter, section
from dampcalc.report.checks import check_table
from dampcalc.report.flow import NEVER, Piece, group
from dampcalc.report.inputs import listed_inputs
from dampcalc.report.page import Page
from dampcalc.report.plots import Plots
from dampcalc.report.styles import A4, LETTER, Book, new_book
from dampcalc.report.summary import CHECKS, SCHEDULE, Summary, labelled
from dampcalc.report.us_units import in_report_units
from dampcalc.schema.fields import Block, Input, Sheet, Value, index_fields
from dampcalc.schema.findings import Findings, Verdict
from dampcalc.schema.tables import look_up
from dampcalc.schema.template import Design
from dampcalc.templates.shared.building import ABOUT
from dampcalc.templates.shared.code import US
from dampcalc.version import __version__

_SCRIPT_RAISE = 4  # points, with which a subscript prints at about 7 pt
_CONVERSION = "N/kN"  # the unit of a constant that only formulas need


def write_report(design: Design, source: str, study: Findings | None, appendices: Sequence[Findings]) -> bytes:
    """The XLSX report of a design, of the `study` made of it, if any, and of the `appendices`."""
    now = datetime.now().replace(microsecond=0)
    design, study = in_report_units(design, study)
    paper = LETTER if design.values["report_units"] == US else A4
    with new_book(design.template.title, now, paper, _SCRIPT_RAISE) as book:
        origin = f"{source}, by dampcalc {__version__} on {now:%Y-%m-%d at %H:%M}"
        _Report(book, design, study).write(origin, appendices)
    return book.content


def _results_only(block: Block) -> Block:
    """A note over inputs says how to type them, so it goes with them."""
    results = tuple(field for field in block.fields if not isinstance(field, Input))
    shown = tuple(field for field in results if field.unit != _CONVERSION)
    return replace(block, fields=shown, note=block.note if results == block.fields else "")


class _Report:
    def __init__(self, book: Book, design: Design, study: Findings | None) -> None:
        self.book, self.design, self.study, self.directions = book, design, study, design.inputs.directions
        self.plots = Plots(book, len(design.shared.entries("storey_height")))

    def write(self, origin: str, appendices: Sequence[Findings]) -> None:
        book, binder = self.book, Binder(self.book)
        studied = self.findings(self.study) if self.study else []
        summary = Summary(book, self.design, self.study, origin, binder.page_of, studied[0].name if studied else "")
        signed, complete = summary.pieces()
        first = Chapter("Summary", [replace(signed[0], entry="Summary"), *signed[1:]])
        rest = [
            chapter(book, "Basis", self.basis()),
            chapter(book, CHECKS, self.checks()),
            *([] if complete else [chapter(book, SCHEDULE, self.schedule(summary.schedule_title))]),
            *studied,
            chapter(book, "Inputs", self.inputs()),
            chapter(book, "Building and site", self.calculation("")),
            *(chapter(book, f"Calculation {side.upper()}", self.calculation(side)) for side in self.directions),
            *(each for appendix in appendices for each in self.findings(appendix)),
        ]
        contents = [*binder.contents([first, *rest]), *rest[0].pieces, *rest[1].pieces]
        binder.bind([first, Chapter("Contents and checks", contents), *rest[2:]])
        self.plots.write()

    def basis(self) -> list[Piece]:
        template, values = self.design.template, self.design.values
        said = {
            "Remarks": values["remarks"],
            "Method": template.summary,
            "Source": f"{template.source} An Eq. or § that names no other document is of this one.",
            "Design code": wording.design_code(values),
            "Accidental torsion": wording.torsion(values, self.directions),
            "Units": wording.US_UNITS if values["report_units"] == US else wording.UNITS,
            "Scope": wording.SCOPE,
        }
        rows = [partial(labelled, label, str(text)) for label, text in said.items() if text]
        return group(self.book, "Method, code and scope", rows)

    def checks(self) -> list[Piece]:
        verdict = Verdict.of(self.design, self.study)
        history = [check for check in verdict.checks if check not in verdict.own_checks]
        aside = ", which do not count in the verdict" if self.study and self.study.own_checks is None else ""
        return [
            *check_table(self.book, "Checks by time-history", history),
            *check_table(self.book, f"Checks of the simplified design{aside}", verdict.own_checks),
        ]

    def schedule(self, title: str) -> list[Piece]:
        totals = self.block(self.design.template.totals, self.design.values, "")
        return [*schedule.by_storey(self.book, self.design, title), *totals]

    def inputs(self) -> list[Piece]:
        verdict = Verdict.of(self.design, self.study)
        analysed = self.study is not None or verdict.checks != verdict.own_checks
        return listed_inputs(self.book, self.design, analysed=analysed)

    def calculation(self, direction: str) -> list[Piece]:
        """The steps of one direction or, with none, those that both share."""
        pieces = []
        for sheet in self.design.template.sheets:
            if sheet.title == ABOUT.title:  # it calculates nothing
                continue
            results = replace(sheet, blocks=tuple(map(_results_only, sheet.blocks)))
            for title, side in sheet.copies(self.directions):
                if side == direction:
                    pieces += section(self.book, title, self.sheet(results, self.design.values, side))
        return pieces

    def findings(self, findings: Findings) -> list[Chapter]:
        """A chapter for each direction, named by the digest, then one for each sheet that both share."""
        parts: dict[str, list[tuple[str, list[Piece]]]] = {}
        for number, sheet in enumerate(findings.sheets):
            for title, side in sheet.copies(self.directions):
                if side and not any(look_up(findings.values, each, side) for each in index_fields([sheet])):
                    continue
                said = (*(() if parts else findings.method), sheet.note) if number == 0 else (sheet.note,)
                pieces = [Piece(self.book, partial(Page.paragraph, text=text), NEVER) for text in said if text]
                pieces += self.sheet(sheet, findings.values, side, charts_last=not findings.checks)
                parts.setdefault(side or title, []).append((title, pieces))
        chapters: list[Chapter] = []
        for key, ((name, digest), *others) in parts.items():
            pieces = [*digest, *(piece for title, each in others for piece in section(self.book, title, each))]
            chapters.append(chapter(self.book, name, pieces, own_sheet=key in self.directions or not chapters))
        return chapters

    def sheet(
        self, sheet: Sheet, values: Mapping[str, Value], direction: str, *, charts_last: bool = False
    ) -> list[Piece]:
        def blocks(*, rows: bool) -> list[Piece]:
            chosen = (block for block in sheet.blocks if bool(block.rows) == rows)
            return [piece for block in chosen for piece in self.block(block, values, direction)]

        charts = self.plots.pieces(sheet.charts, {**self.design.values, **values}, direction)
        listed = blocks(rows=True)
        return [*blocks(rows=False), *(listed + charts if charts_last else charts + listed)]

    def block(self, block: Block, values: Mapping[str, Value], direction: str) -> list[Piece]:
        return tables.block(self.book, block, values, self.directions, direction)
