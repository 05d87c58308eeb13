"""The ground motions of a study."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from pathlib import Path

import numpy as np

from dampcalc.errors import InputError
from dampcalc.models.spectrum import Spectrum
from dampcalc.readers.record import read_record
from dampcalc.schema.case import Case
from dampcalc.schema.template import Design, Scheme
from dampcalc.studies.setting import Options, first_periods, second_spectrum, site_spectrum
from dampcalc.studies.structure import structure_of
from dampcalc.templates.shared import code
from dampcalc.timehistory.artificial import artificial_motions
from dampcalc.timehistory.motion import Motion
from dampcalc.timehistory.scaling import SpectrumFit, scale_motions, spectrum_fit
from dampcalc.timehistory.spectra import response_spectrum

Periods = tuple[float, float]

PERIOD_RANGE = (0.2, 2.0)  # times the first period: EN 1998-1 §3.2.3.1.2(4)
_SHORTEST_PERIOD = 0.02
_MORE_SEED, _FRESH_SEED = 1_000_003, 2_000_003  # added to the seed, so that the records are others
_SIGNATURE = np.geomspace(0.2, 3.0, 16)  # periods in s at which two copies of a record have one spectrum
_ALIKE = 0.05  # in the logarithm, at every one of them
_SAME_WAVE = 0.9  # the correlation of two copies. Records that were only matched to one spectrum have little


@dataclass(frozen=True, eq=False)
class Shaking:
    """A set of records for one spectrum, and those for the second limit state if there is one."""

    spectrum: Spectrum
    periods: Periods
    motions: Sequence[Motion]
    factors: Sequence[float] | None  # None for artificial records
    notes: tuple[str, ...] = ()
    # In a set for tuning: how many records come first that Verify uses too. The design value is then theirs or,
    # if it is larger, the mean of all plus its standard error, which leaves room for the chance in any set.
    leading: int = 0
    second: "Shaking | None" = None

    @cached_property
    def fit(self) -> SpectrumFit:
        return spectrum_fit(self.motions, self.spectrum, self.periods)


def period_range(schemes: Iterable[Scheme]) -> Periods:
    """Where the records must fit, for both directions, bare and damped.

    The shorter bare period is halved, and halved again until it is below the damped ones, so that other
    sizes mostly get the same records.
    """
    schemes = list(schemes)
    least = max(code.number(each.case, "record_period") for each in schemes)
    stiffest = ((structure_of(each.case, each.outcome), each.outcome.variants[-1]) for each in schemes)
    bare, damped = zip(*(first_periods(*each) for each in stiffest), strict=True)
    halvings = max(math.ceil(math.log2(min(bare) / min(damped))), 1)
    shortest = max(PERIOD_RANGE[0] * min(bare) / 2**halvings, _SHORTEST_PERIOD)
    return shortest, max(PERIOD_RANGE[1] * max(bare), least, shortest)


def shaking_of(design: Design, options: Options, periods: Periods | None = None) -> Shaking:
    """The records of the Records sheet or, if it is empty, artificial ones."""
    case, periods = design.cases["x"], periods or period_range(design.schemes)
    first, second = site_spectrum(case), second_spectrum(case)
    if not case.entries("record_file"):
        count, seed = int(case.number("record_count")), options.seed_for(design)
        other = _artificial(second, periods, count, seed) if second else None
        return replace(_artificial(first, periods, count, seed), second=other)
    motions, notes = _different(*_read_records(case, options))
    as_read = Shaking(first, periods, motions, [1.0] * len(motions))
    shaking = _scaled_to(first, as_read) if case.chosen("scale_records") else as_read
    return replace(shaking, notes=notes, second=_scaled_to(second, as_read) if second else None)


def for_tuning(design: Design, shaking: Shaking, options: Options) -> Shaking:
    """Artificial records joined by more: sizes that are tuned to only seven fit their chance peaks."""
    given, wanted = len(shaking.motions), int(design.cases["x"].number("tuning_record_count"))
    if shaking.factors is not None:
        return shaking
    second = for_tuning(design, shaking.second, options) if shaking.second else None
    seed = options.seed_for(design) + _MORE_SEED
    more = _artificial(shaking.spectrum, shaking.periods, wanted - given, seed).motions if wanted > given else []
    named = [replace(motion, name=f"Artificial {number}") for number, motion in enumerate(more, given + 1)]
    return replace(shaking, motions=[*shaking.motions, *named], leading=given, second=second)


def fresh_shaking(design: Design, shaking: Shaking, options: Options) -> Shaking:
    """Artificial records that no other study uses."""
    count = int(design.cases["x"].number("tuning_record_count"))
    fresh = _artificial(shaking.spectrum, shaking.periods, count, options.seed_for(design) + _FRESH_SEED)
    return replace(fresh, second=fresh_shaking(design, shaking.second, options)) if shaking.second else fresh


@lru_cache(maxsize=8)
def _artificial(spectrum: Spectrum, periods: Periods, count: int, seed: int) -> Shaking:
    return Shaking(spectrum, periods, artificial_motions(spectrum, periods, count, seed), None)


def _scaled_to(spectrum: Spectrum, shaking: Shaking) -> Shaking:
    fitted, factors = scale_motions(shaking.motions, spectrum, shaking.periods)
    return Shaking(spectrum, shaking.periods, fitted, factors.tolist())


def _record_path(name: str, folder: Path | None) -> Path:
    if folder is None and not Path(name).is_absolute():
        found = f"{name} is looked for beside the workbook, which has no folder on this computer"
        raise InputError(f"{found}. Give the record's whole path, or save a copy of the workbook here.")
    return (folder or Path()) / name


def _read_records(case: Case, options: Options) -> tuple[list[Motion], list[str]]:
    motions, notes = [], []
    units, steps, columns = (dict(enumerate(case.entries(f"record_{name}"))) for name in ("unit", "step", "column"))
    for row, name in enumerate(case.entries("record_file")):
        unit, step, column = units.get(row), steps.get(row), columns.get(row)
        try:
            record = read_record(
                _record_path(str(name), options.folder),
                unit=str(unit) if unit else None,
                dt=float(step) if step else None,
                column=None if column is None else int(column),
                decimal=options.decimal,
            )
        except InputError as error:
            raise case.error("record_file", f"cannot be used. {error}", row) from error
        motions.append(Motion(record.name, record.dt, record.acceleration))
        notes += [f"{record.name}: {note}" for note in record.notes]
    return motions, notes


def _different(motions: list[Motion], notes: list[str]) -> tuple[list[Motion], tuple[str, ...]]:
    """Without the copies of a record, whatever their name, scale, sign or padding."""
    spectra = np.array([response_spectrum(motion, _SIGNATURE).pseudo_acceleration for motion in motions])
    shapes = np.log(np.maximum(spectra, np.finfo(float).tiny))
    shapes -= shapes.mean(axis=1, keepdims=True)
    alike = np.abs(shapes[:, None] - shapes).max(axis=2) < _ALIKE
    first = [
        next((at for at in range(row) if alike[row, at] and _correlation(motion, motions[at]) > _SAME_WAVE), row)
        for row, motion in enumerate(motions)
    ]
    copies = [f"{row + 1} (as {at + 1})" for row, at in enumerate(first) if at != row]
    repeated = f"These records repeat an earlier one of the list, and are left out: {', '.join(copies)}."
    kept = [motion for row, motion in enumerate(motions) if first[row] == row]
    return kept, (*dict.fromkeys(notes), *[repeated] * bool(copies))


def _correlation(*pair: Motion) -> float:
    """The largest at any lag, of either sign."""
    from scipy.signal import correlate

    step = max(motion.dt for motion in pair)
    one, other = (
        np.interp(np.arange(0, each.duration, step), each.dt * np.arange(len(each.acceleration)), each.acceleration)
        for each in pair
    )
    size = np.linalg.norm(one) * np.linalg.norm(other)
    return float(np.abs(correlate(one, other)).max() / size) if size else 1.0
