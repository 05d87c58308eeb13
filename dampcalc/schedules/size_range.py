"""The sizes that can be had."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from dampcalc.units import Array


@dataclass(frozen=True, eq=False)
class Range:
    """None, or at least `least`; on a `step` or a `ladder`; `kinds` different ones."""

    counts: Array  # devices in each storey
    step: float = 0.0
    ladder: Sequence[float] = ()
    least: float = 0.0
    kinds: int | None = None

    @property
    def discrete(self) -> bool:
        return bool(self.step or self.ladder)

    @property
    def smallest(self) -> float:
        return float(self.round_up(np.array([1e-12]))[0])

    def round_up(self, sizes: Array) -> Array:
        raised = np.maximum(sizes, self.least) * (1 - 1e-9)
        if self.ladder:
            rungs = np.array(self.ladder)
            raised = rungs[np.minimum(np.searchsorted(rungs, raised), len(rungs) - 1)]
        else:
            raised = np.ceil(raised / self.step) * self.step if self.step else np.maximum(sizes, self.least)
        return np.where(sizes > 0, raised, 0.0)

    def above(self, size: float) -> float:
        """The next size up, if sizes are discrete."""
        return float(self.round_up(np.array([max(size * (1 + 1e-6), 1e-12)]))[0])

    def below(self, size: float) -> float:
        """The next size down; none if sizes are continuous."""
        lower = max((each for each in self.ladder if each < size), default=0.0) if self.ladder else size - self.step
        return lower if self.discrete and lower >= self.smallest * (1 - 1e-9) else 0.0

    def admits(self, sizes: Sequence[float]) -> bool:
        return self.kinds is None or len(set(sizes) - {0.0}) <= self.kinds

    def groups(self, sizes: Array) -> Array:
        """Each storey's group, for the split into `kinds` sizes that adds least when each takes its largest."""
        order = [int(at) for at in np.argsort(sizes, kind="stable") if sizes[at] > 0]

        @cache
        def split(end: int, kinds: int) -> tuple[float, tuple[int, ...]]:
            if end == 0 or kinds == 0:
                return (np.inf if end else 0.0), ()
            options = ((split(start, kinds - 1), start) for start in range(end))
            return min(
                (cost + sizes[order[end - 1]] * self.counts[order[start:end]].sum(), (*ends, end))
                for (cost, ends), start in options
            )

        groups = np.zeros(len(sizes))
        groups[order] = 1 + np.searchsorted(split(len(order), self.kinds or len(order))[1], range(len(order)), "right")
        return groups
