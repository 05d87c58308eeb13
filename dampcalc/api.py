"""`dampcalc.design`, `dampcalc.verify` and `dampcalc.tune`. The calculation is imported only when one is called."""

import os
from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from dampcalc.books.source import Changes
    from dampcalc.books.studies import Options
    from dampcalc.cells import Cells
    from dampcalc.schema.findings import Findings
    from dampcalc.schema.template import Design, Template

File = str | os.PathLike[str]
Overrides = Mapping[str, object] | None


def design(
    path: File, overrides: Overrides = None, *, report: File | None = None, force: bool = False
) -> dict[str, Any]:
    """Size the dampers of the workbook at `path`, and give what `dampcalc design --json` prints.

    `overrides` replace inputs, by defined name, for this run. The workbook is never changed.
    `report` is an .xlsx file to write, which replaces one that exists only with `force`.
    Bad input raises `dampcalc.errors.InputError`; a check that fails does not.
    """
    return _run(None, path, overrides, (), None, report, force)


def verify(
    path: File,
    overrides: Overrides = None,
    *,
    records: File | Iterable[File] = (),
    seed: int | None = None,
    report: File | None = None,
    force: bool = False,
) -> dict[str, Any]:
    """Check the design by time-history, and give what `dampcalc verify --json` prints.

    `records` are accelerograms, and `seed` that of artificial ones, each in place of the workbook's.
    The other arguments are those of `dampcalc.design`.
    """
    from dampcalc.books.studies import verify

    return _run(verify, path, overrides, records, seed, report, force)


def tune(
    path: File,
    overrides: Overrides = None,
    *,
    records: File | Iterable[File] = (),
    seed: int | None = None,
    report: File | None = None,
    force: bool = False,
) -> dict[str, Any]:
    """Find the least devices that pass in time-history, and give what `dampcalc tune --json` prints.

    Its `tuned_inputs` serve as the `overrides` of another run. The arguments are those of `dampcalc.verify`.
    """
    from dampcalc.books.studies import tune

    return _run(tune, path, overrides, records, seed, report, force)


def _run(
    study: "Callable[[Design, Options], Findings] | None",
    path: File,
    overrides: Overrides,
    records: File | Iterable[File],
    seed: int | None,
    report: File | None,
    force: bool,
) -> dict[str, Any]:
    import json
    from numbers import Integral
    from pathlib import Path

    from dampcalc.books import imports, output
    from dampcalc.books.source import NO_CHANGES, open_source
    from dampcalc.errors import InputError
    from dampcalc.files import write_whole

    if seed is not None and (not isinstance(seed, Integral) or seed < 0):
        raise InputError(f"The seed is {seed!r}. Give a whole number of at least 0.")
    book = Path(path)
    files = [Path(each) for each in ([records] if isinstance(records, str | os.PathLike) else records)]
    source = open_source(book)
    listed = imports.record_list(source.template, files, None, None, None) if files else NO_CHANGES
    designed = source.design(listed | _changes(source.template, overrides or {}))
    if report is not None:
        output.require_output(Path(report), [book, *files], force=force)
    found = None
    if study:
        from dampcalc.books.studies import Options

        found = study(designed, Options(None if seed is None else int(seed), book.parent))
    if report is not None:
        write_whole(Path(report), output.report(designed, book.name, found), force=force)
    printed: dict[str, Any] = json.loads(json.dumps(output.as_json(designed, found), allow_nan=False))
    return printed


def _changes(template: "Template", overrides: Mapping[str, object]) -> "Changes":
    from dampcalc.books.imports import settings_note
    from dampcalc.books.source import Changes

    cells: dict[str, Cells] = {}
    said = []
    for name, given in overrides.items():
        value = _plain(given)
        values = [_plain(each) for each in value] if isinstance(value, list | tuple | range) else [value]
        cells |= template.cells({name: values}, f"The override {name}")
        said.append(f"{name}={','.join('' if each is None else str(each) for each in values)}")
    return Changes(cells, settings_note(said))


def _plain(value: object) -> object:
    """NumPy's numbers and arrays as Python's, and a path as text."""
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    return value.tolist() if hasattr(value, "tolist") else value
