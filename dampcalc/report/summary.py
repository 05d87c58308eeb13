"""The pages that are signed."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import product

from dampcalc.report import schedule, tables
from dampcalc.report.checks import check_table
from dampcalc.report.elevation import elevation
from dampcalc.report.flow import NEVER, Piece, group, height_of, paginate
from dampcalc.report.page import COLUMNS, LINE, Page
from dampcalc.report.styles import BAD, CAUTION, GOOD, GREY, Book
from dampcalc.report.text import line_count
from dampcalc.schema.checks import FAIL, SUPERSEDED, UNCHECKED, Check, brief_status, failures
from dampcalc.schema.findings import Findings, Verdict
from dampcalc.schema.template import Design

SIGNED_PAGES = 2
CHECKS, SCHEDULE = "Checks", "Schedule"  # entries of the contents

_LABEL = 2  # columns
_CHECKS_SHOWN = 18, 12, 8, 5
_ELEVATION_POINTS = 230.0
_ESTIMATE = "An estimate by the simplified method, which time-history has not verified."
_HISTORY = "Nonlinear time-history of the scheduled devices."
_TOO_MANY = (
    "The elevation gives each storey's mark, count and size. Order from the full schedule, which has every "
    "value, the brace sections and the quantities. It is"
)
_UNJUDGED = "The schedule below is the workbook's own, and this study does not judge it."


@dataclass(frozen=True, eq=False)
class Summary:
    book: Book
    design: Design
    study: Findings | None
    origin: str  # the file, the software and the date
    page_of: Callable[[str], int]  # an entry of the contents
    digest: str  # the entry at which the study starts

    @property
    def verdict(self) -> Verdict:
        return Verdict.of(self.design, self.study)

    @property
    def schedule_title(self) -> str:
        tuned = self.study is not None and self.study.extra.get("tuned_inputs")
        return "Damper schedule" + " with the tuned sizes" * bool(tuned)

    def pieces(self) -> tuple[list[Piece], bool]:
        """The fullest form that fits the signed pages, and whether it schedules every storey and the totals.

        Warnings are never left out, so that very many of them take a further page.
        """
        book, design = self.book, self.design
        opening, drawn = Piece(book, self._head), elevation(book, design, _ELEVATION_POINTS)
        warnings, rows = self._warnings(), self._study_rows()
        totals = tables.block(book, design.template.totals, design.values, design.inputs.directions, "")
        storeys, runs = (form(book, design, self.schedule_title) for form in (schedule.by_storey, schedule.by_runs))
        further = Piece(book, partial(self._further, "The schedule by storey and the totals are"), NEVER)
        elsewhere = group(book, self.schedule_title, [partial(self._further, _TOO_MANY)])
        common = schedule.common_to_all(book, design)
        shorter = [*storeys, further, *common], [*runs, further, *common], [*elsewhere, *totals], [*elsewhere, *common]
        forms = [*storeys, *totals], *shorter
        fronts = ([*rows, *drawn], [*drawn, *rows], drawn) if rows else (drawn,)
        for front, form, shown in product(fronts, forms, _CHECKS_SHOWN):
            signatures = Piece(book, partial(self._signatures, complete=form is forms[0]), NEVER)
            pieces = [opening, *front, *form, *self._checks(shown), *warnings, signatures]
            if len(paginate(pieces, book.paper.points)) <= SIGNED_PAGES:
                break
        return pieces, form is forms[0]

    def _head(self, page: Page) -> None:
        design, verdict = self.design, self.verdict
        page.title(f"{design.template.title}: {self.study.title.lower() if self.study else 'design report'}")
        doubtful = verdict.warnings or not verdict.checks  # a study of many designs approves of none
        colours = BAD if failures(verdict.checks) else CAUTION if doubtful else GOOD
        word = brief_status(verdict.checks) if verdict.checks else "Study"
        page.put(0, word, self.book.style("status", font_size=18, align="center", **colours), _LABEL)
        page.put(_LABEL, verdict.status, self.book.style("status", **colours), COLUMNS - _LABEL)
        page.advance(max(33, LINE * line_count(verdict.status, COLUMNS - _LABEL, bold=True) + 6))
        said = {
            "Project": design.values["project"] or "Not named",
            "Prepared by": design.values["engineer"],
            "Verdict rests on": self._basis(),
            "Inputs from": self.origin,
        }
        for label, text in said.items():
            if text:
                labelled(label, str(text), page, bold=label == "Project")

    def _study_rows(self) -> list[Piece]:
        """The verdicts of a study that has one for each row: the last table of its digest."""
        if self.study is None or self.verdict.checks:
            return []
        block, values, sides = self.study.sheets[0].blocks[-1], self.study.values, self.design.inputs.directions
        pieces = [piece for side in sides for piece in tables.block(self.book, block, values, sides, side)]
        return pieces if height_of(pieces) < self.book.paper.points else []

    def _basis(self) -> str:
        verdict = self.verdict
        if not verdict.checks:
            rows = f"Each row of the study has its own verdict, from page {self.page_of(self.digest)}."
            failed = failures(verdict.own_checks)
            return f"{rows} {_UNJUDGED}" + f" Its checks that fail by the simplified method: {failed}." * bool(failed)
        if verdict.checks == verdict.own_checks:
            return _ESTIMATE
        if self.study:
            return f"{_HISTORY} {verdict.basis}"
        return f"The results that the workbook holds. {verdict.basis} {self.design.values['stored_run']}"

    def _further(self, subject: str, page: Page) -> None:
        page.paragraph(f"{subject} under {SCHEDULE}, from page {self.page_of(SCHEDULE)}.", "note")

    def _checks(self, most: int) -> list[Piece]:
        verdict = self.verdict
        checks = verdict.checks or verdict.own_checks
        shown = verdict.governing(self.design.template)[:most]
        title = "Governing checks" + " of the workbook's own design, by the simplified method" * (not verdict.checks)

        def rest(page: Page) -> None:
            more = failures(checks) - failures(shown)
            sentences = (
                f"Further checks that {FAIL}: {more}." * (more > 0),
                _listed("Not checked", checks, UNCHECKED),
                _listed("Superseded by time-history", checks, SUPERSEDED),
                f"All {len(checks)} checks are listed from page {self.page_of(CHECKS)}.",
            )
            page.prose(0, text := " ".join(filter(None, sentences)), self.book.style("note"), COLUMNS)
            page.advance(LINE * line_count(text, COLUMNS) + 4)

        return [*check_table(self.book, title, shown), Piece(self.book, rest, NEVER)]

    def _signatures(self, page: Page, *, complete: bool) -> None:
        page.heading("Signatures")
        if not complete:
            self._further("They also cover the full schedule, which is", page)
        blank = page.book.style("note", italic=False, border=1, border_color=GREY)
        for role in ("Prepared by", "Checked by"):
            page.put(0, role, page.book.style("plain", bold=True), _LABEL)
            for column, text, span in ((2, "Name", 4), (6, "Date", 2), (8, "Signature", 4)):
                page.put(column, text, blank, span)
            page.advance(33)

    def _warnings(self) -> list[Piece]:
        warnings = self.verdict.warnings
        rows = [partial(_warning, text) for text in warnings]
        return group(self.book, "Warnings", rows or [partial(_warning, "None.")])


def labelled(label: str, text: str, page: Page, *, bold: bool = False) -> None:
    """A short label, and text over the rest of the width."""
    page.put(0, label, page.book.style("label", font_color=GREY), _LABEL)
    page.put(_LABEL, text, page.book.style("label", bold=bold), COLUMNS - _LABEL)
    page.advance_lines(line_count(text, COLUMNS - _LABEL, bold=bold))


def _listed(what: str, checks: Sequence[Check], verdict: str) -> str:
    labels = dict.fromkeys(check.label for check in checks if check.verdict == verdict)
    return f"{what}: {'; '.join(labels)}." if labels else ""


def _warning(text: str, page: Page) -> None:
    page.prose(0, text, page.book.style("label"), COLUMNS)
    page.advance_lines(line_count(text, COLUMNS))
