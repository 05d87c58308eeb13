"""What a study holds fixed in one direction while the devices change: the frame, its limits and the bounds."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from dampcalc.models.building import first_mode
from dampcalc.models.devices import Dampers, Hysteretic, SpringDamper, Viscous
from dampcalc.models.spectrum import Spectrum
from dampcalc.schema.case import Case
from dampcalc.schema.requirements import State
from dampcalc.schema.stored import ANALYSED
from dampcalc.schema.template import Design, Scheme
from dampcalc.studies.structure import Structure, structure_of
from dampcalc.templates.shared import code
from dampcalc.templates.shared.site import make_spectrum
from dampcalc.timehistory.frames import FrameModel, frame_modes

Progress = Callable[[int, int], None]

_PROGRESS_STEPS = 1000


@dataclass(frozen=True)
class Options:
    seed: int | None = None  # in place of the workbook's
    folder: Path | None = Path()  # from which the Records sheet's relative paths start, if the workbook has one
    decimal: str | None = None
    progress: Progress = lambda done, total: None  # may raise, to cancel

    def seed_for(self, design: Design) -> int:
        return int(design.cases["x"].number("record_seed")) if self.seed is None else self.seed

    def part(self, number: float, of: float) -> "Options":
        """For the work from `number` to `number` + 1, of that many equal parts."""

        def report(done: int, total: int) -> None:
            self.progress(int(_PROGRESS_STEPS * (number + done / max(total, 1)) / of), _PROGRESS_STEPS)

        return replace(self, progress=report)


@dataclass(frozen=True, eq=False)
class Setting:
    own: Scheme  # the workbook's, whose requirements on the frame hold for any devices
    structures: dict[State, Structure]  # for each limit state in use
    bounds: dict[str, float]  # factors on the devices' properties, the nominal one first

    @property
    def structure(self) -> Structure:
        return self.structures[State.DESIGN]

    @property
    def target(self) -> float:
        return self.own.outcome.target_drift


def setting_of(design: Design, direction: str) -> Setting:
    own = design.scheme(direction)
    case, structures = own.case, {State.DESIGN: structure_of(own.case, own.outcome)}
    if second := second_spectrum(case):
        period = first_periods(structures[State.DESIGN], own.outcome.dampers)[0]
        farther = second.displacement(period) / site_spectrum(case).displacement(period)
        structures[State.SECOND] = structure_of(case, own.outcome, farther)
    bounds = {
        "nominal": 1.0,
        "lower bound": code.number(case, "lower_bound"),
        "upper bound": code.number(case, "upper_bound"),
    }
    return Setting(own, structures, {name: each for name, each in bounds.items() if each != 1 or name == "nominal"})


def basis_of(settings: Mapping[str, Setting], word: str = ANALYSED) -> str:
    """For the status."""
    kinds = {
        side.upper(): "the frame" if each.structure.fitted else "a storey model" for side, each in settings.items()
    }
    if len(set(kinds.values())) == 1:
        return f"{word} on {kinds['X']}."
    return f"{word} {', and '.join(f'on {kind} in {side}' for side, kind in kinds.items())}."


def model_warnings(settings: Mapping[str, Setting]) -> tuple[str, ...]:
    return tuple(f"{side.upper()}: {text}" for side, each in settings.items() for text in each.structure.warnings)


def site_spectrum(case: Case) -> Spectrum:
    return make_spectrum(case, case.number, case.number("intensity"))


def second_spectrum(case: Case) -> Spectrum | None:
    if case.chosen("second_state", "none"):
        return None
    scale = case.number("intensity") * case.number("second_intensity")
    spectrum = make_spectrum(case, lambda name: case.optional(f"second_{name}") or case.number(name), scale)
    if spectrum == site_spectrum(case):
        remedy = "Give its hazard values, or a scale other than 1."
        raise case.error("second_state", f"asks for a second spectrum, but it equals the first. {remedy}")
    return spectrum


def scaled(dampers: Dampers | None, factor: float) -> Dampers | None:
    """The devices with every force `factor` times as large. Their braces stay as they are."""
    if dampers is None or factor == 1:
        return dampers
    names = {
        Hysteretic: ("yield_force", "stiffness"),
        Viscous: ("coefficient",),
        SpringDamper: ("coefficient", "preload", "first_stiffness", "second_stiffness"),
    }[type(dampers.law)]
    return replace(dampers, law=replace(dampers.law, **{name: factor * getattr(dampers.law, name) for name in names}))


def elastic_stiffness(dampers: Dampers | None) -> float:
    """What a storey's devices add to its stiffness at rest, in kN/m. A dashpot adds none."""
    if dampers is None or isinstance(law := dampers.law, Viscous):
        return 0.0
    return dampers.storey_stiffness(law.stiffness if isinstance(law, Hysteretic) else law.first_stiffness)


def first_periods(structure: Structure, dampers: Sequence[Dampers | None]) -> tuple[float, float]:
    """Of the bare frame, and with its devices."""
    if fit := structure.fitted:
        bare, damped = (frame_modes(FrameModel(fit.members, each)).periods[0] for each in ((), tuple(dampers)))
        return float(bare), float(damped)
    frame, added = structure.frame, np.array([elastic_stiffness(each) for each in dampers])
    return first_mode(frame.mass, frame.stiffness)[0], first_mode(frame.mass, frame.stiffness + added)[0]
