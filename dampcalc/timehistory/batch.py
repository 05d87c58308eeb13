"""Every model under every motion, run in blocks of one analysis to a lane."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial

import numpy as np
from numpy.typing import NDArray

from dampcalc.errors import InputError
from dampcalc.timehistory import layout
from dampcalc.timehistory.assembly import FREE_PERIODS, Assembly
from dampcalc.timehistory.layout import LANES, fill_lanes, new_rows
from dampcalc.timehistory.motion import Motion
from dampcalc.units import Array

SHORTEST_STEP = 5e-6  # s
MAX_STEPS = 50_000_000  # of one analysis
MAX_HISTORY_VALUES = 50_000_000

_CHUNK = 40_000  # storey-steps between chances to cancel: a few milliseconds
_QUICK_CHUNK = 400_000  # the same time with neither dashpots nor histories
_RESULTS = len(layout.STOREY_RESULTS)
_PROPERTIES = slice(_RESULTS, _RESULTS + len(layout.STOREY_PROPERTIES))
_TOTALS = len(layout.BUILDING_RESULTS)
_NO_SNAPSHOTS = new_rows(0, layout.SNAPSHOT)


@cache
def _kernels(family: int) -> tuple[Callable[..., None], Callable[..., None]]:
    """The functions that advance and summarise a block."""
    from dampcalc.timehistory.kernels import hysteretic, summary, viscous

    if family == layout.SLIDERS:
        return hysteretic.advance, summary.summarise
    return partial(viscous.advance, family == layout.MIXED), summary.summarise


def require_sensible_steps(step: Array, steps: Array) -> None:
    """Both are by model: its longest time step, and the most steps that a record takes."""
    if not (step >= SHORTEST_STEP).all():
        model = int(np.argmin(step >= SHORTEST_STEP))
        raise InputError(
            f"Model {model + 1} is so stiff for its mass that it needs a time step of {step[model]:.1e} "
            f"s, but the shortest is {SHORTEST_STEP:g} s. Check that masses are in t and stiffnesses "
            "in kN/m."
        )
    if not (steps <= MAX_STEPS).all():
        worst = int(np.argmax(steps))
        raise InputError(
            f"Model {worst + 1} needs {steps[worst]:.1e} time steps for one record, but the "
            f"most is {MAX_STEPS:,}. Check its masses and stiffnesses, and the record's step and length."
        )


def require_history_size(storeys: int, points: NDArray[np.int64]) -> None:
    if 3 * storeys * points.sum() > MAX_HISTORY_VALUES:
        found = f"The histories of {len(points):,} analyses would hold over {MAX_HISTORY_VALUES:,} values"
        raise InputError(f"{found}. Ask for the histories of fewer models or records.")


class Batch:
    """The analyses, numbered by model and then by motion, and their results in the kernels' terms."""

    def __init__(self, assembly: Assembly, motions: Sequence[Motion], histories: bool) -> None:
        self.assembly = assembly
        models, self.storeys = assembly.height.shape
        self.model, motion = np.divmod(np.arange(models * len(motions)), len(motions))
        lengths = np.array([len(each.acceleration) + 1 for each in motions])
        self.samples = np.concatenate([part for each in motions for part in (each.acceleration, [0.0])])
        self.last_sample = (lengths.cumsum() - 1)[motion]
        self.first_sample = self.last_sample - lengths[motion] + 1
        self.dt = np.array([each.dt for each in motions])[motion]

        substeps = np.ceil(self.dt / assembly.longest_step[self.model])
        points = lengths[motion] + np.ceil(FREE_PERIODS * assembly.period[self.model] / self.dt)
        require_sensible_steps(assembly.longest_step, (substeps * points).reshape(models, -1).max(axis=1))
        self.substeps, self.points = substeps.astype(np.int64), points.astype(np.int64)
        if histories:
            require_history_size(self.storeys, self.points)

        self.by_storey = np.empty((len(motion), self.storeys, _RESULTS))
        self.by_building = np.empty((len(motion), _TOTALS))
        self.histories = [np.empty((count, self.storeys, 3)) for count in self.points] if histories else []

    def tasks(self, analyses: NDArray[np.intp]) -> list[Iterator[float]]:
        """One task for each block. Analyses of like length share a block, and the longest start first."""
        step_counts = (self.points - 1) * self.substeps + 1
        ordered = analyses[np.argsort(-step_counts[analyses], kind="stable")]
        families = self.assembly.family[self.model[ordered]]
        columns = {
            "step": self.dt / self.substeps,
            "mass_damping": self.assembly.mass_damping[self.model],
            "substeps": self.substeps,
            "sample": self.first_sample,
            "last_sample": self.last_sample,
        }
        properties = np.array([columns[name] for name in layout.BUILDING_PROPERTIES])
        return [
            self._run_block(family, block, properties, step_counts[block].tolist())
            for family in sorted(set(families.tolist()), reverse=True)
            for block in fill_lanes(ordered[families == family])
        ]

    def _run_block(self, family: int, block: NDArray[np.intp], properties: Array, ends: list[int]) -> Iterator[float]:
        """Run the analyses of a block, yielding how many analyses' worth each chunk has done."""
        advance, summarise = _kernels(family)
        storeys, building = new_rows(self.storeys, layout.STOREY), new_rows(1, layout.BUILDING)
        storey_values = storeys.view(float).reshape(self.storeys, -1, LANES)
        storey_values[:, _PROPERTIES] = self.assembly.properties[self.model[block]].transpose(1, 2, 0)
        building_values = building.view(float).reshape(-1, LANES)
        building_values[_TOTALS : _TOTALS + len(properties)] = properties[:, block]

        quick = family == layout.SLIDERS and not self.histories
        chunk = (_QUICK_CHUNK if quick else _CHUNK) // (self.storeys + 4)
        snapshots = new_rows(chunk * self.storeys, layout.SNAPSHOT) if self.histories else _NO_SNAPSHOTS
        worth = len(set(block.tolist())) / max(ends)
        now = 0
        for end in sorted(set(ends)):
            while now < end:
                steps = min(chunk, end - now)
                advance(storeys, building, self.samples, now, steps, snapshots)
                if self.histories:
                    self._keep(block, now, snapshots.view(float).reshape(chunk, -1, 3, LANES)[:steps])
                now += steps
                yield steps * worth
            # A lane's results are taken at its own last step, however long the others go on.
            summarise(storeys, building, family)
            for lane, analysis in enumerate(block.tolist()):
                if ends[lane] == end:
                    self.by_storey[analysis] = storey_values[:, :_RESULTS, lane]
                    self.by_building[analysis] = building_values[:_TOTALS, lane]

    def _keep(self, block: NDArray[np.intp], first_step: int, snapshots: Array) -> None:
        """Copy the snapshots that fall on a record's own samples."""
        for lane, analysis in enumerate(block):
            substeps = self.substeps[analysis]
            values = snapshots[-first_step % substeps :: substeps, :, :, lane]
            place = self.histories[analysis][-(-first_step // substeps) :][: len(values)]
            place[:] = values[: len(place)]
