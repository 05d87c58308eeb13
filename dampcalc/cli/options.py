"""Options that several commands share."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, fields
from functools import wraps
from pathlib import Path
from typing import Any

import click

from dampcalc.books import imports
from dampcalc.books.source import NO_CHANGES, Changes
from dampcalc.cells import Cells
from dampcalc.errors import InputError
from dampcalc.readers.numbers import quoted, two_meanings
from dampcalc.schema.template import Template


class _Number(click.types.FloatParamType):
    """With a decimal point or a decimal comma. Only a return period may reach the thousands."""

    name = "number"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> float:
        if re.fullmatch(r"[12],\d{3}", str(value)) and param and param.name == "return_period":
            self.fail(f"{two_meanings(value)}. Type it without a comma.", param, ctx)
        try:
            return float(str(value).replace(",", "."))
        except ValueError:
            self.fail(f"{quoted(value)} is not a number. Type one such as 42.35.", param, ctx)


NUMBER = _Number()
FILE = click.Path(path_type=Path)
Command = Callable[..., Any]

as_json = click.option("--json", "as_json", is_flag=True, help="Print one JSON object and nothing else.")
force = click.option("--force", is_flag=True, help="Replace files that exist.")
decimal = click.option("--decimal", type=click.Choice([".", ","]), help="The file's decimal mark, if unclear.")
height = click.option("--height", type=NUMBER, help="Building height in m, for a curve of drift ratios.")
units = click.option("--units", metavar="m,kN", help="The curve's units, if its file states none.")
_RECORD = (
    click.option("--unit", help="The record's unit, if its file states none: g, m/s2, cm/s2, ..."),
    click.option("--dt", type=NUMBER, help="The record's time step in s, if its file states none."),
    click.option("--column", type=click.IntRange(0), help="The channel, or column counting time; 0 reads by row."),
)


def stacked(*decorators: Callable[[Command], Command]) -> Callable[[Command], Command]:
    def decorate(function: Command) -> Command:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return decorate


record = stacked(*_RECORD)


class ManyRecords(click.Command):
    """Lets --records take all the file names that follow it, as a shell's wildcard gives them."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        spread: list[str] = []
        listing = False
        for argument in args:
            if listing and not argument.startswith("-") and spread[-1] != "--records":
                spread.append("--records")
            listing = argument == "--records" or (listing and not argument.startswith("-"))
            spread.append(argument)
        return super().parse_args(ctx, spread)


@dataclass(frozen=True)
class Imports:
    """Inputs given on the command line, in place of a workbook's."""

    assignments: tuple[str, ...]
    pushover: tuple[Path, ...]
    pushover_y: tuple[Path, ...]
    case: tuple[str, ...]
    case_y: tuple[str, ...]
    units: str | None
    height: float | None
    model: Path | None
    storeys: Path | None
    storey_units: str | None
    frame: Path | None
    frame_y: Path | None
    frame_units: str | None
    catalogue: Path | None
    records: tuple[Path, ...]
    unit: str | None
    dt: float | None
    column: int | None
    decimal: str | None

    def changes(self, template: Template, cells: Mapping[str, Cells]) -> Changes:
        changes, typed = NO_CHANGES, imports.settings(template, self.assignments)
        options = imports.FileOptions(self.storey_units, self.decimal)
        if self.model:
            from dampcalc.books.exported import exported_model

            chosen = {"x": () if self.pushover else self.case, "y": () if self.pushover_y else self.case_y}
            springs = {key: each for key, each in typed.cells.items() if key == "frame_model"}  # sets the strengths
            changes |= exported_model(template, {**cells, **springs}, self.model, options, chosen)
        if self.storeys:
            changes |= imports.storey_table(template, {**cells, **changes.cells}, self.storeys, options)
        tall = self.height or imports.building_height({**cells, **changes.cells, **typed.cells})
        options = imports.FileOptions(self.units, self.decimal, tall)
        for direction, paths, cases in (("x", self.pushover, self.case), ("y", self.pushover_y, self.case_y)):
            if paths or (cases and not self.model):
                changes |= imports.pushover_curves(template, direction, _with_cases(paths, cases), options)
        for direction, path in (("x", self.frame), ("y", self.frame_y)):
            if path:
                options = imports.FileOptions(self.frame_units, self.decimal)
                changes |= imports.members(
                    template, {**cells, **changes.cells, **typed.cells}, direction, path, options
                )
        if self.catalogue:
            changes |= imports.catalogue(template, self.catalogue, options)
        if self.records:
            changes |= imports.record_list(template, self.records, self.unit, self.dt, self.column)
        changes |= typed
        if changes.spare_curves:
            from dampcalc.books.from_curves import from_spare_curves

            changes |= from_spare_curves(template, cells, changes)
        return changes


def _with_cases(paths: tuple[Path, ...], cases: tuple[str, ...]) -> list[tuple[Path, str | None]]:
    if not cases:
        return [(path, None) for path in paths]
    if len(paths) not in (1, len(cases)):
        raise InputError("Give one pushover file for all its load cases, or one file for each case.")
    return list(zip(paths * (len(cases) // len(paths)), cases, strict=True))


def importing(function: Command) -> Command:
    """Adds the options of Imports, and passes them on as the one argument `given`."""

    @wraps(function)
    def bundled(**arguments: Any) -> Any:
        given = Imports(**{field.name: arguments.pop(field.name) for field in fields(Imports)})
        return function(given=given, **arguments)

    many: dict[str, Any] = {"multiple": True}
    return stacked(
        click.option("--set", "assignments", metavar="NAME=VALUE", help="Set an input by its name.", **many),
        click.option("--pushover", type=FILE, help="A pushover curve for X; up to four.", **many),
        click.option("--pushover-y", type=FILE, help="A pushover curve for Y; up to four.", **many),
        click.option("--case", help="A load case of the X file; one for each curve.", **many),
        click.option("--case-y", help="A load case of the Y file; one for each curve.", **many),
        units,
        height,
        click.option("--model", type=FILE, help="Tables exported from ETABS or SAP2000: all that they hold."),
        click.option("--storeys", type=FILE, help="A storey table."),
        click.option("--storey-units", metavar="m,t", help="The units of --storeys or --model, if unstated."),
        click.option("--frame", type=FILE, help="The columns and beams of the frame in X."),
        click.option("--frame-y", type=FILE, help="The columns and beams of the frame in Y."),
        click.option("--frame-units", metavar="m,kN", help="Their units, if the file states none."),
        click.option("--catalogue", type=FILE, help="A catalogue of spring-dampers."),
        click.option("--records", type=FILE, metavar="FILE...", help="Accelerograms.", **many),
        record,
        decimal,
    )(bundled)
