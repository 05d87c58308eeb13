"""The commands that run time-history."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from dampcalc.books.moving import moved
from dampcalc.books.output import require_output
from dampcalc.cli import options, terminal
from dampcalc.cli.books import on_a_book, run
from dampcalc.cli.options import FILE, ManyRecords
from dampcalc.files import write_whole
from dampcalc.schema.findings import Findings
from dampcalc.schema.template import Design

if TYPE_CHECKING:
    from dampcalc.books.studies import Options

_on_a_design = options.stacked(
    on_a_book,
    click.option("--seed", type=click.IntRange(0), help="Of the artificial records. Default: the workbook's."),
    click.option("--opensees", type=FILE, metavar="SCRIPT", help="Also write the model as an OpenSeesPy script."),
)


@click.command(cls=ManyRecords)
@_on_a_design
@click.option("--adopt", type=FILE, metavar="NEW", help="Order the devices for the results, and store those in NEW.")
def verify(adopt: Path | None, **arguments: Any) -> int:
    """Check the design by nonlinear time-history."""
    from dampcalc.books.adopting import verify_and_order
    from dampcalc.books.studies import verify

    if not adopt:
        return _study("verify", verify, **arguments)
    _require_new(adopt, arguments)

    def study(design: Design, given: "Options") -> Findings:
        found = verify_and_order(design, given)
        _write_new(adopt, found.scheduled or design, arguments)
        return found

    return _study("verify", study, **arguments)


@click.command(cls=ManyRecords)
@_on_a_design
@click.option("--adopt", type=FILE, metavar="NEW", help="Also write a workbook with the tuned sizes, verified.")
def tune(adopt: Path | None, **arguments: Any) -> int:
    """Find the least devices that meet the target in time-history."""
    from dampcalc.books.adopting import adopt_tuned
    from dampcalc.books.studies import tune

    if adopt:
        _require_new(adopt, arguments)

    def study(design: Design, given: "Options") -> Findings:
        found = tune(design, given)
        if adopt and found.adopted:
            _write_new(adopt, adopt_tuned(design, found, replace(given, progress=lambda *_: None)), arguments)
        return found

    return _study("tune", study, **arguments)


@click.command(cls=ManyRecords)
@_on_a_design
def compare(**arguments: Any) -> int:
    """Size each family of devices to the same target, on the same records."""
    from dampcalc.books.studies import compare

    return _study("compare", compare, **arguments)


@click.command(cls=ManyRecords)
@_on_a_design
@click.option("--vary", multiple=True, metavar="NAME=FROM:TO:COUNT", help="Or NAME=A,B,C. Once or twice.")
@click.option("--time-history", is_flag=True, help="Also analyse each design.")
def sweep(vary: tuple[str, ...], time_history: bool, **arguments: Any) -> int:
    """Design again over a range of one or two inputs. Without --vary, the intensity is varied."""
    from dampcalc.books.sweeping import sweep

    return _study("sweep", lambda design, given: sweep(design, vary, time_history, given), **arguments)


def _require_new(path: Path, arguments: Mapping[str, Any]) -> None:
    require_output(path, [arguments["book"]], force=arguments["force"])


def _write_new(path: Path, design: Design, arguments: Mapping[str, Any]) -> None:
    from dampcalc.books.writing import written_book

    template, cells = design.template, design.template.cells(design.inputs.values)
    write_whole(path, written_book(template, moved(template, cells, arguments["book"], path)), force=arguments["force"])
    click.echo(f"Wrote {path}", err=arguments["as_json"])


def _study(
    kind: str, study: Callable[[Design, "Options"], Findings], seed: int | None, opensees: Path | None, **arguments: Any
) -> int:
    from dampcalc.books.studies import Options, scripts

    book, force = arguments["book"], arguments["force"]
    if opensees:
        require_output(opensees, [book], force=force, suffix=".py")

    def with_progress(design: Design) -> Findings:
        with terminal.progress_bar(kind) as progress:
            given = Options(seed, book.parent, arguments["given"].decimal, progress)
            found = study(design, given)
        for side, text in scripts(found.scheduled or design, given).items() if opensees else ():
            assert opensees is not None
            path = opensees.with_stem(f"{opensees.stem}-{side}") if side else opensees
            write_whole(path, text.encode(), force=force)
            click.echo(f"Wrote {path}", err=arguments["as_json"])
        return found

    return run(kind, study_of=with_progress, **arguments)
