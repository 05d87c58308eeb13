"""How sets of devices perform in time-history, at each bound of their properties and each limit state."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from dampcalc.models.devices import Hysteretic
from dampcalc.models.frame import PINCHED
from dampcalc.procedures.protocol import effective_cycles
from dampcalc.schema.requirements import State
from dampcalc.schema.template import Scheme
from dampcalc.studies.setting import Progress, Setting, scaled
from dampcalc.studies.shaking import Shaking
from dampcalc.studies.structure import Structure
from dampcalc.timehistory.frames import FrameModel, FrameResponse, analyse_frames, hinges
from dampcalc.timehistory.model import Model
from dampcalc.timehistory.motion import Motion
from dampcalc.timehistory.response import RECORDS_FOR_MEAN
from dampcalc.timehistory.response import Outcome as Ending
from dampcalc.timehistory.solver import Response, analyse, design_value
from dampcalc.units import Array

CYCLES_QUANTILE = 0.9  # Gandelli et al. (2021), §4

_ENDINGS = {Ending.COLLAPSED: "collapsed", Ending.DIVERGED: "diverged", Ending.HINGE_FAILED: "lost a hinge"}


@dataclass(frozen=True, eq=False)
class Peaks:
    """Design values over the records, as [model, storey]. A model with a failed analysis is all NaN."""

    structure: Structure
    models: Sequence[Model | FrameModel]
    response: Response
    start: int = 0  # of these models in the response
    leading: int = 0  # as in Shaking
    twisted: "Peaks | None" = None  # of members, under the records times the factor for accidental torsion
    has_device: Array | float = 1.0  # 0 in a storey with none, where a model may hold plain braces in their place

    def records(self, name: str) -> Array:
        """One of the response's arrays, [model, motion, ...]."""
        own: Array = getattr(self.response, name)[self._rows]
        return own * self.has_device if name.startswith("device_") else own

    @property
    def brace_force(self) -> Array:
        """In a device, or in a plain brace."""
        return self.over_records(self.response.device_force[self._rows])

    @property
    def _rows(self) -> slice:
        return slice(self.start, self.start + len(self.models))

    def __getitem__(self, name: str) -> Array:
        return self.over_records(self.records(name))

    def over_records(self, peaks: Array) -> Array:
        if not self.leading:
            return design_value(peaks)
        cautious = peaks.mean(axis=1) + peaks.std(axis=1, ddof=1) / np.sqrt(peaks.shape[1])
        return np.maximum(cautious, design_value(peaks[:, : self.leading]))

    @property
    def endings(self) -> str:
        """Such as "2 of 7 collapsed", or empty if every analysis gave a result."""
        outcome = self.records("outcome")
        counts = {_ENDINGS[ending]: int((outcome == ending).sum()) for ending in _ENDINGS}
        return ", ".join(f"{count} of {outcome.size} {name}" for name, count in counts.items() if count)

    @property
    def any_endings(self) -> str:
        """Those, or else the endings under the records that stand for torsion."""
        twisted = self.twisted.endings if self.twisted else ""
        return self.endings or (twisted and f"with torsion, {twisted}")

    @property
    def loses_a_hinge(self) -> bool:
        own = bool((self.records("outcome") == Ending.HINGE_FAILED).any())
        return own or (self.twisted is not None and self.twisted.loses_a_hinge)

    @property
    def roof(self) -> Array:
        """[model, 1]. On a storey model it is the storeys' peak drifts added up, which it cannot exceed."""
        if isinstance(self.response, FrameResponse):
            return self.over_records(self.records("roof_displacement")[..., None])
        return self.over_records(self.records("peak_drift") @ self.structure.frame.height[:, None])

    @property
    def hinge_rotation(self) -> Array:
        """[model, hinge], with torsion. A factor alone would miss a hinge that only the larger motion yields."""
        own = self.structure.torsion * self._plastic_rotation
        return np.maximum(own, self.twisted._plastic_rotation) if self.twisted else own

    @property
    def _plastic_rotation(self) -> Array:
        """A pinched hinge must keep its strength in every record, so it takes the largest."""
        assert self.structure.fitted is not None
        rotation = self.records("hinge_rotation")
        if self.structure.fitted.members.hinge != PINCHED:
            return self.over_records(rotation)
        largest = np.fmax.reduce(rotation, axis=1)
        lost = (self.records("outcome") == Ending.HINGE_FAILED).any(axis=1)[:, None]
        return np.where(lost, largest, rotation.max(axis=1))

    @property
    def ductility(self) -> Array:
        """0 for a device that does not yield."""
        force, stiffness = self._yielding()
        return self["device_stroke"] * np.divide(stiffness, force, out=np.zeros_like(force), where=force > 0)

    @property
    def cycles(self) -> Array:
        """Effective cycles, over the records in which a device yields; 0 if it never does."""
        force, stiffness = (each[:, None] for each in self._yielding())
        stroke = self.records("device_stroke")
        cycles = effective_cycles(self.records("device_energy"), force, stroke, force / stiffness)
        over = np.maximum(_high_quantile(cycles), _high_quantile(cycles[:, : self.leading or None]))
        return np.where(np.isnan(stroke).any(axis=1), np.nan, over)

    def _yielding(self) -> tuple[Array, Array]:
        """Each device's yield force and stiffness; 0 and 1 if it has none."""
        laws = [[each.law if each else None for each in model.dampers] for model in self.models]
        pairs = [
            [(law.yield_force, law.stiffness) if isinstance(law, Hysteretic) else (0, 1) for law in row] for row in laws
        ]
        force, stiffness = np.moveaxis(np.array(pairs, dtype=float), 2, 0)
        return force, stiffness


def _high_quantile(cycles: Array) -> Array:
    """Over the records, leaving out NaN. Of too few records for a mean, it is the largest."""
    some = np.where(np.isnan(cycles).all(axis=1, keepdims=True), 0.0, cycles)
    level = CYCLES_QUANTILE if cycles.shape[1] >= RECORDS_FOR_MEAN else 1.0
    # As np.nanquantile, which loops in Python and would take a tenth of a tuning.
    ranked, at = np.sort(some, axis=1), level * (np.count_nonzero(~np.isnan(some), axis=1, keepdims=True) - 1)
    low, high = (np.take_along_axis(ranked, rank(at).astype(int), axis=1) for rank in (np.floor, np.ceil))
    return (low + (high - low) * (at % 1))[:, 0]


@dataclass(frozen=True, eq=False)
class Performance:
    """Its peaks are those of the setting's bounds, in their order, and then the same with any plain braces.

    Those stiffen their storey, and so drive the devices of the others harder.
    """

    setting: Setting
    scheme: Scheme
    states: dict[State, Peaks]

    @property
    def peaks(self) -> Peaks:
        return self.states[State.DESIGN]

    @property
    def model_names(self) -> list[str]:
        names = list(self.setting.bounds)
        return names + [f"{name}, plain braces in" for name in names if self.scheme.outcome.with_plain]

    @property
    def counts(self) -> Array:
        return self.scheme.case.column("device_count")

    @property
    def total_force(self) -> float:
        """Σ n·F over all devices, from their nominal peak forces, in kN."""
        return float(self.counts @ self.peaks["device_force"][0])


def assess(
    trials: Sequence[tuple[Setting, Scheme]], shaking: Shaking, progress: Progress, *, searching: bool = False
) -> list[Performance]:
    """Several sets of devices, in as few batches as can be. While `searching`, a lost hinge hides no result."""
    sets = {State.DESIGN: shaking} | ({State.SECOND: shaking.second} if shaking.second else {})
    found = [Performance(setting, scheme, {}) for setting, scheme in trials]
    batches: dict[tuple[State, int, float], list[Performance]] = defaultdict(list)
    for state in sets:
        for performance in found:
            structure = performance.setting.structures[state]
            alike = (len(hinges(structure.fitted.members)), structure.torsion) if structure.fitted else (0, 1.0)
            batches[state, *alike].append(performance)
    for number, ((state, _, torsion), batch) in enumerate(batches.items()):

        def report(done: int, total: int, number: int = number) -> None:
            progress(number * total + done, len(batches) * total)

        groups, records = [_bounded_models(each, state) for each in batch], sets[state]
        models, start = [model for group in groups for model in group], 0
        response = analyse_any(models, records.motions, searching=searching, progress=report)
        twisted = None
        if torsion != 1:
            stronger = [motion.scaled(torsion) for motion in records.motions]
            twisted = analyse_any(models, stronger, searching=searching, progress=lambda *_: report(1, 1))
        for performance, group in zip(batch, groups, strict=True):
            structure, has_device = performance.setting.structures[state], np.sign(performance.counts)
            peaks = Peaks(structure, group, response, start, records.leading, has_device=has_device)
            performance.states[state] = replace(peaks, twisted=replace(peaks, response=twisted)) if twisted else peaks
            start += len(group)
    return found


def assess_bare(setting: Setting, shaking: Shaking) -> Peaks:
    models = [setting.structure.model()]
    return Peaks(setting.structure, models, analyse_any(models, shaking.motions), leading=shaking.leading)


def analyse_any(
    models: Sequence[Model | FrameModel], motions: Sequence[Motion], *, searching: bool = False, **options: Any
) -> Response:
    """The models are all of one kind."""
    if frames := [model for model in models if isinstance(model, FrameModel)]:
        return analyse_frames(frames, motions, through_softening=searching, **options)
    return analyse([model for model in models if isinstance(model, Model)], motions, **options)


def _bounded_models(performance: Performance, state: State) -> list[Model | FrameModel]:
    setting, counts = performance.setting, performance.counts.tolist()
    return [
        setting.structures[state].model(
            [scaled(each, factor) if count else each for each, count in zip(dampers, counts, strict=True)]
        )
        for dampers in performance.scheme.outcome.variants
        for factor in setting.bounds.values()
    ]
