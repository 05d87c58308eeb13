"""The results of time-history that a workbook holds, and whether they still belong to its inputs."""

import hashlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from dampcalc.limits import MAX_STOREYS
from dampcalc.models.measures import State
from dampcalc.schema.checks import Check
from dampcalc.schema.fields import LARGEST, Block, Field, Input, Scalar, Sheet, Slot, Value
from dampcalc.schema.requirements import Requirement

MARK = "stored_mark"
MOST_CHECKS, MOST_WARNINGS = 110, 16
METHOD, HISTORY = "method", "time-history"  # where a stored check's demand came from
VERIFIED, ANALYSED = "Verified", "Analysed"  # the first word of the basis
OUT_OF_DATE = "An estimate: time-history is out of date."
LAST_FAILED = "Its last run FAILED."

_STORED, _FOUND = "stored_", "stored_for_"
_TEXTS = "name", "label", "direction", "unit", "verdict", "remark", "state", "origin"
_NUMBERS = "storey", "demand", "limit", "ratio", "digits"


def _text(name: str, label: str) -> Input:
    return Input(_STORED + name, label, text=True, sparse=True, optional=True, portable=False, matters=name != "mark")


def _number(name: str, label: str) -> Input:
    return Input(_STORED + name, label, least=-LARGEST, sparse=True, optional=True, portable=False)


def found_name(raised: str) -> str:
    """The stored result that raises an order as the input `raised` does."""
    return _FOUND + raised


def is_stored(name: str) -> bool:
    return name.startswith(_STORED)


def stored_sheet(slots: Mapping[str, Slot], requirements: Iterable[Requirement]) -> Sheet:
    raised = [slots[name] for name in dict.fromkeys(each.raised_by for each in requirements if each.raised_by)]

    def found(*, by_storey: bool) -> list[Field]:
        return [
            replace(
                _number("", slot.field.label.replace("Least", "Found:")),
                name=found_name(slot.field.name),
                unit=slot.field.unit,
                directional=slot.directional,
            )
            for slot in raised
            if bool(slot.block.rows) == by_storey
        ]

    run = {"mark": "Mark of the inputs", "run": "Run", "basis": "Rests on", "governing": "Governing check"}
    drift = replace(_number("drift", "Drift, with its factors"), unit="%", directional=True)
    storeys = drift, *found(by_storey=True)
    checks = *(_text(name, name) for name in _TEXTS), *(_number(name, name) for name in _NUMBERS)
    return Sheet(
        "Stored",
        (
            Block("Run", (*(_text(*each) for each in run.items()), *found(by_storey=False))),
            Block("Storeys", storeys, rows=MAX_STOREYS, length=tuple(each.name for each in storeys)),
            Block("Checks", checks, rows=MOST_CHECKS, index="Check", length=("stored_name",)),
            Block("Warnings", (_text("warning", "Warning"),), rows=MOST_WARNINGS, length=("stored_warning",)),
        ),
    )


def watched(slots: Mapping[str, Slot]) -> dict[str, int]:
    """The inputs that the results belong to, and the results themselves, with the number of cells of each."""
    chosen = (slot for slot in slots.values() if isinstance(slot.field, Input) and slot.field.matters)
    return {key: max(slot.block.rows, 1) for slot in chosen for key, _ in slot.defined_names()}


def mark_of(slots: Mapping[str, Slot], values: Mapping[str, Value]) -> str:
    """An empty input leaves no trace, so later formats may add some."""

    def written(value: Value) -> list[str]:
        if value is None:
            return []
        items = value if isinstance(value, list) else [value]
        return [_digits(item) if isinstance(item, float) else (item or "").casefold() for item in items]

    entered = {key: items for key in sorted(watched(slots)) if (items := written(values[key]))}
    return "#" + hashlib.sha256(repr(entered).encode()).hexdigest()[:16]


def _digits(number: float) -> str:
    """Programs save 15, 16 or 17 digits. Rounding to 15 first makes all of them round alike to 12."""
    return f"{float(f'{number + 0.0:.15g}'):.12g}"


@dataclass(frozen=True)
class Stored:
    """The verdict of a verification."""

    own_checks: tuple[Check, ...]  # the method's, in the light of time-history
    checks: tuple[Check, ...]
    warnings: tuple[str, ...]  # those that time-history added
    basis: str

    @classmethod
    def read(cls, values: Mapping[str, Value]) -> "Stored":
        def column(name: str) -> list[Scalar]:
            value = values[_STORED + name]
            return value if isinstance(value, list) else []

        columns = {name: column(name) for name in (*_TEXTS, *_NUMBERS)}
        rows = [
            {name: each[at] if at < len(each) else None for name, each in columns.items()}
            for at in range(len(columns["name"]))
        ]
        own, history = (tuple(_check(row) for row in rows if row["origin"] == kind) for kind in (METHOD, HISTORY))
        return cls(own, history, tuple(map(str, column("warning"))), str(values["stored_basis"]))

    def as_inputs(self) -> dict[str, list[Scalar]]:
        rows = [*(_row(each, HISTORY) for each in self.checks), *(_row(each, METHOD) for each in self.own_checks)]
        last = MOST_WARNINGS - 1
        warnings: Sequence[Scalar] = (*self.warnings[:last], " ".join(self.warnings[last:]))
        return {_STORED + name: [row[name] for row in rows] for name in (*_TEXTS, *_NUMBERS)} | {
            "stored_warning": list(warnings),
            "stored_basis": [self.basis],
        }


def _row(check: Check, origin: str) -> dict[str, Scalar]:
    shown = check.shown_as
    own = {name: getattr(check, name) for name in ("name", "label", "verdict", "remark", "storey", "demand", "limit")}
    return own | {
        "direction": check.direction.upper(),
        "ratio": check.ratio,
        "unit": shown.unit,
        "digits": shown.digits,
        "state": check.state.value,
        "origin": origin,
    }


def _check(row: Mapping[str, Scalar]) -> Check:
    text = {name: str(row[name] or "") for name in _TEXTS}
    number = {name: value if isinstance(value := row[name], float) else None for name in _NUMBERS}
    return Check(
        text["name"],
        text["label"],
        text["direction"].lower(),
        int(number["storey"]) if number["storey"] else None,
        number["demand"],
        number["limit"],
        Field("", "", unit=text["unit"], digits=int(number["digits"] or 0)),
        number["ratio"],
        text["verdict"],
        text["remark"],
        State(text["state"]),
    )
