"""The commands that start a workbook and design it."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import click

from dampcalc.books import output
from dampcalc.books.carrying import carried_over
from dampcalc.books.fill import blank_book, homes
from dampcalc.books.imports import filled_from_members
from dampcalc.books.moving import moved
from dampcalc.books.output import require_output
from dampcalc.books.source import NO_CHANGES, kept_warnings, open_source
from dampcalc.cli import options, terminal
from dampcalc.cli.options import FILE, Imports, ManyRecords
from dampcalc.errors import InputError
from dampcalc.files import require_free, write_whole
from dampcalc.schema.checks import failures, status
from dampcalc.schema.findings import Findings, Verdict
from dampcalc.schema.template import Design
from dampcalc.templates import RETROFIT, TEMPLATES, template_named

on_a_book = options.stacked(
    click.argument("book", type=FILE),
    click.option("-o", "--output", "report", type=FILE, help="The report to write. Default: beside BOOK."),
    options.force,
    options.as_json,
    options.importing,
)


@click.command()
@click.argument("folder", type=FILE, default="dampcalc-demo", metavar="[DIR]")
@options.force
def demo(folder: Path, force: bool) -> int:
    """Write each example workbook and one finished retrofit, with their reports."""
    from dampcalc.books.finished import finished_retrofit
    from dampcalc.books.studies import Options, verify
    from dampcalc.books.writing import design_book

    paths = {name: (folder / f"{name}.xlsx", folder / f"{name}-report.xlsx") for name in (*TEMPLATES, RETROFIT)}
    folder.mkdir(parents=True, exist_ok=True)
    for path in (path for pair in paths.values() for path in pair):
        require_free(path, force=force)
    finished, its_report = paths.pop(RETROFIT)
    for name, (book, report) in paths.items():
        write_whole(book, blank_book(template_named(name)), force=force)
        designed = open_source(book).design()
        write_whole(report, output.report(designed, book.name), force=force)
        click.echo(f"{book}, {report.name}: {status(designed.checks, designed.warnings)}")
    with terminal.progress_bar(RETROFIT) as progress:
        designed = finished_retrofit(Options(progress=progress))
    write_whole(finished, design_book(designed), force=force)
    write_whole(its_report, output.report(designed, finished.name, verify(designed, Options())), force=force)
    click.echo(f"{finished}, {its_report.name}: {Verdict.of(designed, None).status}")
    return 0


@click.command(
    cls=ManyRecords,
    help=f"Start a workbook from a template, with its example filled in.\n\nTEMPLATE: {', '.join(TEMPLATES)}.",
)
@click.argument("template", type=click.Choice(list(TEMPLATES)), metavar="TEMPLATE")
@click.argument("book", type=FILE)
@click.option("--from", "other", type=FILE, help="Start from this workbook's inputs, not from the example.")
@click.option("--blank", is_flag=True, help="Start with no example: only the defaults, and what is given here.")
@options.force
@options.importing
def new(template: str, book: Path, other: Path | None, blank: bool, force: bool, given: Imports) -> int:
    from dampcalc.books.writing import written_book

    if blank and other:
        raise InputError("--blank and --from both say what to start from. Give one of them.")
    chosen = template_named(template)
    require_output(book, [path for path in (other, given.model, given.storeys) if path], force=force)
    carried = carried_over(chosen, open_source(other)) if other else NO_CHANGES
    cells = moved(chosen, dict(carried.cells), other, book) if other else chosen.example_cells()
    cells = chosen.blank_cells() if blank else cells
    changes = given.changes(chosen, cells)
    if (given.storeys or given.model) and not other:  # no longer the building that the example's words describe
        cells |= chosen.cells({"project": None, "remarks": None})
    with suppress(InputError):  # a frame that is not complete yet is reported below
        changes |= filled_from_members(chosen, cells | dict(changes.cells))
    cells |= changes.cells
    write_whole(
        book, written_book(chosen, cells) if other or blank or changes.cells else blank_book(chosen), force=force
    )
    terminal.show_warnings(carried.notes + changes.notes, "Note")
    click.echo(f"Wrote {book}")
    if changes.cells and not (other or blank):
        click.echo("Every other input is still the example's. Go through the sheets with yellow tabs.")
    try:
        chosen.design({key: replace(homes(chosen)[key], values=each.values) for key, each in cells.items()})
    except InputError as error:
        click.echo(f"Still to fill in or correct: {error}")
    terminal.show_warnings(kept_warnings(cells), "Warning")
    return 0


@click.command(cls=ManyRecords)
@on_a_book
def design(book: Path, report: Path | None, force: bool, as_json: bool, given: Imports) -> int:
    """Size the dampers from a workbook's inputs, and write the report."""
    return run("report", book, report, force, as_json, given, lambda _: None)


def run(
    kind: str,
    book: Path,
    report: Path | None,
    force: bool,
    as_json: bool,
    given: Imports,
    study_of: Callable[[Design], Findings | None],
) -> int:
    """Design a workbook, study the design, and hand out the results. Gives the exit status."""
    source = open_source(book)
    designed = source.design(given.changes(source.template, source.cells))
    report = report or (None if as_json else book.with_name(f"{book.stem}-{kind}.xlsx"))
    if report:
        read = [
            book,
            *given.pushover,
            *given.pushover_y,
            given.model,
            given.storeys,
            given.catalogue,
            given.frame,
            given.frame_y,
            *given.records,
        ]
        require_output(report, [path for path in read if path], force=force)
    study = study_of(designed)
    if report:
        write_whole(report, output.report(designed, book.name, study), force=force)
    verdict = Verdict.of(designed, study)
    if as_json:
        terminal.show_json(output.as_json(designed, study))
    else:
        terminal.show_design(designed, study)
        click.echo(f"Wrote {report}")
    terminal.show_warnings(verdict.warnings)
    return 1 if failures(verdict.checks) else 0
