"""The buttons that design the open workbook, study the design, and write a report."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from dampcalc.books import output
from dampcalc.books.source import Source
from dampcalc.files import write_whole
from dampcalc.schema.findings import Findings, Verdict
from dampcalc.schema.template import Design

from .host import Host
from .open_book import folder_of, read_source
from .storing import obstacle, store

if TYPE_CHECKING:
    from dampcalc.books.studies import Options

Study = Callable[[Design, "Options"], Findings]
Keep = Callable[[], str]  # writes a study's results into the workbook, and gives a line for the user
Act = Callable[[Source, Design, "Options"], tuple[Findings, Keep]]

_STANDS = "The workbook keeps the verification of its present sizes, so press Verify once you have adopted these."


def report(host: Host, kind: str, study: Study | None = None) -> None:
    _report(host, kind, study and (lambda _, design, options: (study(design, options), str)))


def _report(host: Host, kind: str, act: Act | None) -> None:
    source = read_source(host.book)
    design = source.design()
    path = host.choose_book_target("Save the report as", f"{source.path.stem}-{kind}.xlsx")
    findings: Findings | None = None
    keep: Keep = str
    if act:
        from dampcalc.books.studies import Options

        with host.progress(kind.capitalize()) as progress:
            findings, keep = act(source, design, Options(folder=folder_of(source), progress=progress))
    write_whole(path, output.report(design, f"{source.path.name}, as open in Excel", findings), force=True)
    verdict = Verdict.of(design, findings)
    try:
        said = keep()
    except Exception as error:  # each platform has its own kinds, and the report is not to be lost to one
        said = f"The workbook could not take the results, so go by the report. {error}"
    host.tell("\n\n".join(filter(None, [verdict.status, said, f"The report is {path}"])))
    host.open(path)


def verify(host: Host) -> None:
    from dampcalc.books.adopting import verify_and_order
    from dampcalc.books.studies import verify

    def act(source: Source, design: Design, options: "Options") -> tuple[Findings, Keep]:
        if reason := obstacle(source, design):
            return verify(design, options), lambda: reason
        found = verify_and_order(design, options)

        def keep() -> str:
            store(host.book, source, found.scheduled or design)
            return "The results are on the Time-history sheet, and the devices are ordered for them."

        return found, keep

    _report(host, "verify", act)


def tune(host: Host) -> None:
    from dampcalc.books.adopting import adopt_tuned, tuned_sizes
    from dampcalc.books.studies import tune

    from .tuned_sheet import keep_tuned

    def act(source: Source, design: Design, options: "Options") -> tuple[Findings, Keep]:
        found = tune(design, options.part(0, 2))
        if not found.adopted:
            return found, lambda: "The dampers cannot reach the target, so there are no sizes to adopt."
        reason = obstacle(source, design) or _STANDS * bool(design.stored)
        held = None if reason else adopt_tuned(design, found, options.part(1, 2))

        def keep() -> str:
            sizes = tuned_sizes(source.template, found) if held else found.adopted
            keep_tuned(host.book, source, sizes)
            if held:
                store(host.book, source, held, source.template.cells(sizes))
            then = reason or "The stored results are for those sizes, and count from then on."
            return f"Press Adopt tuned sizes to put the sizes on the schedule. {then}"

        return found, keep

    _report(host, "tune", act)


def sweep(host: Host) -> None:
    from dampcalc.books.sweeping import DEFAULT_RANGE, parse_axis, sweep

    template = read_source(host.book).template
    ranges = host.ask("One or two inputs to vary, as NAME=FROM:TO:COUNT, with a space between:", DEFAULT_RANGE).split()
    for text in ranges:
        parse_axis(template, text)  # refused now, not after two more questions
    time_history = host.confirm("Analyse each design by time-history too?")
    report(host, "sweep", lambda design, options: sweep(design, ranges, time_history, options))
