"""A procedure as users meet it, and the design that it gives."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from dampcalc.cells import Cells
from dampcalc.errors import InputError
from dampcalc.schema.case import Case, Outcome
from dampcalc.schema.checks import FAIL, Check, check
from dampcalc.schema.fields import Block, Constant, Input, Scalar, Sheet, Slot, Value, index_fields
from dampcalc.schema.inputs import Inputs, check_inputs
from dampcalc.schema.requirements import Requirement
from dampcalc.schema.stored import Stored, stored_sheet

FORMAT_VERSION = 2


@dataclass(frozen=True, eq=False)
class Template:
    name: str
    title: str
    summary: str  # what the method does, and its assumptions
    source: str  # the paper
    sheets: tuple[Sheet, ...]  # from About to the last step of the method
    later_sheets: tuple[Sheet, ...]  # after Schedule and Checks
    schedule: tuple[str, ...]  # directional storey columns
    totals: Block
    requirements: tuple[Requirement, ...]
    warnings: Mapping[str, str]  # a text may quote single values as {name}
    example: Mapping[str, object]  # by defined name, over the defaults; a bare name sets both directions
    calculate: Callable[[Case], Outcome]
    complete: Callable[["Template", Mapping[str, Cells]], dict[str, Cells]]  # gives the inputs that others imply
    without_drift: tuple[str, str, str] | None = None  # a title, a demand and a capacity to chart if there is no drift

    @cached_property
    def stored_sheet(self) -> Sheet:
        return stored_sheet(index_fields(self.sheets), self.requirements)

    @cached_property
    def slots(self) -> dict[str, Slot]:
        return index_fields((*self.sheets, Sheet("Schedule", (self.totals,)), *self.later_sheets, self.stored_sheet))

    @cached_property
    def input_slots(self) -> dict[str, Slot]:
        """By defined name."""
        slots = (slot for slot in self.slots.values() if isinstance(slot.field, Input))
        return {key: slot for slot in slots for key, _ in slot.defined_names()}

    def input_keys(self, name: str) -> list[str]:
        """The defined names that a name stands for: itself, or both directions."""
        if name in self.input_slots:
            return [name]
        if keys := [key for key, slot in self.input_slots.items() if slot.field.name == name]:
            return keys
        from difflib import get_close_matches

        close = get_close_matches(name, self.input_slots, 3)
        hint = f"Did you mean {' or '.join(close)}?" if close else "`dampcalc design BOOK --json` lists them."
        raise InputError(f'"{name}" is not an input of {self.name}. {hint}')

    def cells(self, values: Mapping[str, object], origin: str = "") -> dict[str, Cells]:
        """Values by name, as cells."""
        return {
            key: Cells(tuple(value) if isinstance(value, list | tuple) else (value,), origin=origin)
            for name, value in values.items()
            for key in self.input_keys(name)
        }

    def blank_cells(self) -> dict[str, Cells]:
        """A workbook with only its defaults."""
        fields = {key: slot.field for key, slot in self.input_slots.items()}
        return self.cells({key: each.default for key, each in fields.items() if isinstance(each, Input)})

    def example_cells(self) -> dict[str, Cells]:
        return self.blank_cells() | self.cells({**self.example, **self.unconfirmed()})

    def unconfirmed(self, example: str = "") -> dict[str, str]:
        """The inputs that say that a workbook starts from an example: by default, this template's."""
        return {"example_name": example or self.name, "inputs_confirmed": "no"}

    def portable_cells(self, other: Mapping[str, Cells]) -> dict[str, Cells]:
        """The defaults, under whatever another template's cells say of the same things."""
        fields = {key: slot.field for key, slot in self.input_slots.items() if key in other}
        shared = {key: other[key] for key, field in fields.items() if isinstance(field, Input) and field.portable}
        return self.blank_cells() | shared

    def design(self, cells: Mapping[str, Cells]) -> "Design":
        implied = self.complete(self, cells)
        inputs = check_inputs(self.slots, {**cells, **implied})
        cases = {direction: Case(inputs, direction) for direction in inputs.directions}
        outcomes, values = {}, dict(inputs.values)
        for direction, case in cases.items():
            outcomes[direction] = self.outcome(case)
            values |= case.results
        checks = [each for case in cases.values() for each in self.checks(case)]
        warnings = [
            f"{direction.upper()}: {case.worded(text)}"
            for direction, case in cases.items()
            for name, text in self.warnings.items()
            if name in case.warnings
        ]
        stored = Stored.read(inputs.values) if inputs.verified else None
        return Design(self, inputs, cases, outcomes, values, tuple(checks), (*warnings, *inputs.notes), implied, stored)

    def outcome(self, case: Case) -> Outcome:
        """Calculate one direction, filling in the case's results."""
        for name, slot in self.slots.items():
            if isinstance(slot.field, Constant) and isinstance(slot.field.value, int | float):
                case.put(**{name: slot.field.value * slot.field.unit_size})
        try:
            with np.errstate(divide="raise", over="raise", invalid="raise"):
                return self.calculate(case)
        except (ArithmeticError, np.linalg.LinAlgError) as error:
            where = f"The inputs for direction {case.direction.upper()}"
            raise InputError(f"{where} are too extreme to calculate. Check their units.") from error

    def checks(self, case: Case) -> list[Check]:
        """The requirements that apply, under the method's own demands."""
        return [self._check(each, case) for each in self.requirements if case.applies(each)]

    def _check(self, requirement: Requirement, case: Case) -> Check:
        demand = case.value(requirement.demand) if requirement.demand else None
        shown_as = self.slots[requirement.demand or requirement.limit].field
        made = check(requirement, case.direction, demand, case.value(requirement.limit), shown_as)
        if made.verdict != FAIL or not requirement.compared:
            return made
        values = ((self.slots[name].field, case.value(name)) for name in requirement.compared)
        quoted = (f"{field.label}: {value:.4g} {field.unit}" for field, value in values if isinstance(value, float))
        return replace(made, remark="; ".join(quoted))


@dataclass(frozen=True, eq=False)
class Design:
    template: Template
    inputs: Inputs
    cases: Mapping[str, Case]
    outcomes: Mapping[str, Outcome]
    values: Mapping[str, Value]  # inputs, results and chart data by defined name, in the sheets' units
    checks: tuple[Check, ...]
    own_warnings: tuple[str, ...]
    implied: Mapping[str, Cells]  # the inputs that were found from others, and differ from those given
    stored: Stored | None = None  # the verification that the workbook holds, if it is of these inputs
    notes: tuple[str, ...] = ()  # on where the inputs came from

    @property
    def shared(self) -> Case:
        """For the cells that belong to no direction. Every design has an X, and its case can read them."""
        return self.cases["x"]

    @property
    def warnings(self) -> tuple[str, ...]:
        return self.own_warnings + self.notes

    @property
    def results(self) -> dict[str, Value]:
        inputs = self.inputs.values
        return {key: v for key, v in self.values.items() if key not in inputs and not key.startswith("plot_")}

    def with_inputs(self, values: Mapping[str, object], origin: str = "") -> "Design":
        """The design again, with some inputs changed."""
        again = self.template.design({**self.inputs.cells, **self.template.cells(values, origin)})
        return replace(again, notes=self.notes)

    def schedule(self) -> list[list[Scalar]]:
        """One row for each direction and storey: the direction, the storey's name, then its columns."""
        rows: list[list[Scalar]] = []
        for direction in self.cases:
            found = (self.values[f"{name}_{direction}"] for name in ("storey_name", *self.template.schedule))
            columns = [column for column in found if isinstance(column, list)]
            rows += [[direction.upper(), *row] for row in zip(*columns, strict=True)]
        return rows
