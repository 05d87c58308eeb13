"""What the engineering has to say beside its numbers. The report puts each topic into words."""

from collections.abc import Mapping
from dataclasses import dataclass, field

PASS_MARGIN = 1e-6  # a design that is solved to meet its limit passes
NO_CAPACITY = 999.0  # the ratio of a demand on a limit of 0


def ratio_of(demand: float, limit: float) -> float:
    if limit:
        return demand / limit
    return NO_CAPACITY if demand > 0 else 0.0


def is_within(ratio: float) -> bool:
    """The one rule by which a ratio of demand to limit passes. NaN does not."""
    return bool(ratio <= 1 + PASS_MARGIN)


@dataclass(frozen=True)
class Note:
    topic: str
    values: Mapping[str, object] = field(default_factory=dict)


def notes_if(**conditions: object) -> list[Note]:
    return [Note(topic) for topic, holds in conditions.items() if holds]


@dataclass(frozen=True)
class Comparison:
    """One number against a limit: a condition on which the results of time-history rest."""

    topic: str
    demand: float
    limit: float
    values: Mapping[str, object] = field(default_factory=dict)

    @property
    def ratio(self) -> float:
        return ratio_of(self.demand, self.limit)

    @property
    def passes(self) -> bool:
        return is_within(self.ratio)
