"""What a design code is made of: its spectra, its tests, and its rules with their clauses and how sure we are."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import TypeVar

from dampcalc.codes.device_tests import Step
from dampcalc.errors import InputError
from dampcalc.models.spectrum import Spectrum

_Row = TypeVar("_Row")

EN_1993, AISC_360 = "EN 1993", "AISC 360"
BY_ETA, BY_B = "eta", "B"
AT_DESIGN, AT_COLLAPSE = "design", "collapse"
NO_LIMIT = "none"


class Mark(StrEnum):
    READ = "read"  # in a transcription of the code
    SECOND_HAND = "second-hand"  # in someone's program or summary
    UNCONFIRMED = "unconfirmed"  # from memory
    ASSUMED = "assumed"  # we know of no such rule in this code


@dataclass(frozen=True)
class Rule:
    value: float | str
    clause: str
    mark: Mark


def read(value: float | str, clause: str) -> Rule:
    return Rule(value, clause, Mark.READ)


def second_hand(value: float | str, clause: str) -> Rule:
    return Rule(value, clause, Mark.SECOND_HAND)


def unconfirmed(value: float | str, clause: str) -> Rule:
    return Rule(value, clause, Mark.UNCONFIRMED)


def assumed(value: float | str, reason: str = "No such rule is known") -> Rule:
    return Rule(value, reason, Mark.ASSUMED)


@dataclass(frozen=True)
class SpectrumForm:
    """`make` takes the values that `inputs` name, in g and s."""

    make: Callable[..., Spectrum]
    inputs: tuple[str, ...]
    own_damping: bool = False  # its code's damping rule holds under any design code


@dataclass(frozen=True, eq=False)
class DesignCode:
    name: str
    rules: Mapping[str, Rule]
    tests: Mapping[str, tuple[Step, ...]]  # for each kind of device
    spectra: Mapping[str, SpectrumForm] = field(default_factory=dict)


@dataclass(frozen=True)
class Rules:
    """The rules that schedules and verification follow, after any overrides, in kN, m and s."""

    inherent_damping: float
    lower_bound: float
    upper_bound: float
    reliability_factor: float
    velocity_factor: float
    least_viscous_stroke: float
    redundancy_factor: float
    redundant_devices: float
    connection_factor: float
    collapse_scale: float
    fewest_records: float
    least_record_ratio: float
    most_record_ratio: float  # infinite if there is no limit
    record_period: float


def look_up(name: str, key: str, table: dict[str, _Row]) -> _Row:
    if key.upper() not in table:
        raise InputError(f'{name} is "{key}", but must be one of {", ".join(table)}.')
    return table[key.upper()]
