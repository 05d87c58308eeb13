"""The search for the least devices that meet every limit. It knows sizes only as numbers."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from dampcalc.schedules.size_range import Range
from dampcalc.units import Array

AIM = 0.997  # of each limit, so that the last steps land just inside it
SETTLED = 0.003
MOST_SCALE = 32.0  # of the starting sizes: beyond it, the target is called out of reach
NEGLIGIBLE = 0.02  # of the largest size: a smaller device is left out
_ROUNDS, _REPAIRS, _POLISHES, _TRIED = 30, 12, 8, 8
_SCAN = 2.0

Sizes = tuple[float, ...]


@dataclass(frozen=True, eq=False)
class Trial:
    sizes: Sizes
    ratios: Array  # of demand to limit by storey; infinite if an analysis failed
    force: float

    @property
    def worst(self) -> float:
        return float(self.ratios.max())

    @property
    def passes(self) -> bool:
        return self.worst <= 1


def _largest_by_group(values: Array, groups: Array) -> Array:
    return np.where(groups[:, None] == groups, values, -np.inf).max(axis=1)


@dataclass
class Search:
    """`evaluate` analyses several sets of sizes at once. `start` has a size above 0 for every storey."""

    evaluate: Callable[[list[Sizes]], list[Trial]]
    allowed: Range
    start: Array
    tried: dict[Sizes, Trial] = field(default_factory=dict)

    @property
    def best(self) -> Trial:
        """The least force that passes or, if nothing does, the nearest miss."""
        fit = [trial for trial in self.tried.values() if self.allowed.admits(trial.sizes)]
        return min(fit, key=lambda trial: (0, trial.force) if trial.passes else (1, trial.worst))

    def try_all(self, candidates: Sequence[Array]) -> list[Trial]:
        keys = [tuple(self.allowed.round_up(sizes).tolist()) for sizes in candidates]
        if fresh := [key for key in dict.fromkeys(keys) if key not in self.tried]:
            self.tried.update(zip(fresh, self.evaluate(fresh), strict=True))
        return [self.tried[key] for key in keys]

    def scale_alike(self, sizes: Array) -> Trial | None:
        """The least common factor on `sizes` that passes, by a scan and bisection; None if there is none."""
        shape = _largest_by_group(sizes, self.allowed.groups(sizes)) if self.allowed.kinds else sizes

        def at(factor: float) -> Trial:
            return self.try_all([factor * shape])[0]

        if at(0).passes:
            return at(0)
        high = 1.0
        while not at(high).passes:
            high *= _SCAN
            if high > MOST_SCALE:
                return None
        while high > 1 / MOST_SCALE and at(high / _SCAN).passes:
            high /= _SCAN
        low = high / _SCAN
        while high / low > 1 + SETTLED and (self.allowed.discrete or at(high).worst < 1 - SETTLED / 3):
            middle = (low * high) ** 0.5
            low, high = (low, middle) if at(middle).passes else (middle, high)
        return at(high)

    def tune(self, sizes: Array) -> Trial:
        """Stress every storey fully, then in groups if their number is limited, then trim what can go."""
        if self.try_all([0 * sizes])[0].passes:
            return self.best
        groups = np.arange(1.0, len(sizes) + 1)
        found = self._repair(self._stress(sizes, groups), groups)
        if not self.allowed.admits(found.sizes):
            groups = self.allowed.groups(np.array(found.sizes))
            self._repair(self._stress(_largest_by_group(np.array(found.sizes), groups), groups), groups)
        self._trim()
        return self.best

    def _stress(self, sizes: Array, groups: Array) -> Trial:
        """Multiply each size by its ratio to a power, which grows while a storey keeps erring one way."""
        power, before, nearest = np.full(len(sizes), 1.5), np.zeros(len(sizes)), None
        most = np.minimum(MOST_SCALE * self.start.max(), max(self.allowed.ladder, default=np.inf))
        for _ in range(_ROUNDS):
            floor = max(NEGLIGIBLE * sizes.max(), self.allowed.smallest / 4)
            trial = self.try_all([np.where(sizes < floor, 0.0, sizes)])[0]
            if nearest is None or _merit(trial) < _merit(nearest):
                nearest = trial
            error = np.log(np.clip(_largest_by_group(trial.ratios, groups), 1e-3, 2.0) / AIM)
            at_rest = (error < 0) & (np.array(trial.sizes) == 0)
            if (np.abs(error[~at_rest]) < SETTLED).all():
                break
            power = np.clip(power * np.where(error * before < 0, 0.5, 1.3), 0.3, 12.0)
            grown = np.minimum(sizes * np.clip(np.exp(power * error), 0.5, 2.0), most)
            revived = np.where(error > 0, np.maximum(grown, 1.01 * NEGLIGIBLE * grown.max()), grown)
            sizes, before = _largest_by_group(np.where(at_rest, sizes, revived), groups), error
        assert nearest is not None
        return nearest

    def _repair(self, trial: Trial, groups: Array) -> Trial:
        """Raise only what fails, until nothing does."""
        for attempt in range(_REPAIRS):
            if trial.passes:
                break
            sizes, ratios = np.array(trial.sizes), np.minimum(_largest_by_group(trial.ratios, groups), 2.0)
            raised = np.maximum(
                sizes * (ratios / AIM) ** (2 + attempt), NEGLIGIBLE * max(sizes.max(), self.start.max())
            )
            raised = (
                np.maximum(np.minimum(raised, 2 * sizes), [self.allowed.above(size) for size in sizes])
                if self.allowed.discrete
                else raised
            )
            raised = np.minimum(raised, MOST_SCALE * self.start.max())
            trial = self.try_all([np.where(ratios > 1, raised, sizes)])[0]
        return trial

    def _trim(self) -> None:
        """Take the storeys with most to spare one size down, singly and by like sizes, while that saves force."""
        for _ in range(_POLISHES):
            best = self.best
            sizes = np.array(best.sizes)
            slack = [at for at in np.argsort(best.ratios, kind="stable") if sizes[at] > 0]
            if not self.allowed.discrete:  # leaving a device out is the only step down, and suits the smallest
                slack = [at for at in np.argsort(sizes, kind="stable") if sizes[at] > 0][:2]
            chosen = [np.arange(len(sizes)) == at for at in slack[:_TRIED]]
            chosen += [sizes == sizes[at] for at in slack[:_TRIED]] if self.allowed.kinds else []
            if best.passes:
                self.try_all([np.where(which, self.allowed.below(sizes[which][0]), sizes) for which in chosen])
            if self.best is best:
                break


def _merit(trial: Trial) -> tuple[bool, float]:
    """A near miss is worth repairing: each 1% over a limit counts as 5% more force."""
    near = trial.worst < 1.1
    return not near, trial.force * max(trial.worst, 1.0) ** 5 if near else trial.worst
