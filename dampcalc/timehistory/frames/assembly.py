"""A frame and its devices as the arrays that the kernels take, with Rayleigh damping and the time step."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from dampcalc.models.frame import PINCHED, MemberFrame
from dampcalc.timehistory.assembly import LOCKED_STIFFNESS, RAYLEIGH_MODE, STABILITY_MARGIN, light_damping_factor
from dampcalc.timehistory.frames import layout
from dampcalc.timehistory.frames.condensation import condense, sway_modes
from dampcalc.timehistory.frames.hinge_table import KEPT_FRAMES, hinges
from dampcalc.timehistory.frames.layout import Matrices, State, tiled
from dampcalc.timehistory.frames.model import FrameModel
from dampcalc.timehistory.layout import LANES, SLIDERS, Rows, new_floats, new_rows
from dampcalc.timehistory.response import COLLAPSE_DRIFT
from dampcalc.units import Array

# The most that a mode may turn through in one step, in radians, with the dashpots locked.
FIRST_MODE_ANGLE = 0.05
THIRD_MODE_ANGLE = 0.2
LAST_MODE_ANGLE = 0.6

_TRAVEL = 2 / 3  # of a step: a dashpot's rate times this is its unknown
_SEEPAGE = 1e-3  # added to the floors' part of the diagonal, so that locked dashpots side by side share their force
_SLIDER_TOLERANCE = 1e-3  # of the yield extension
LEAST_TOLERANCE = 1e-12  # m


@dataclass(frozen=True, eq=False)
class BareAssembly:
    """What does not depend on the devices or the step."""

    period: float
    mass_damping: float
    stiffness_damping: float  # on the members and their hinges' elastic springs together
    drive: Array
    floors: Array  # [storey, floor], padded: accelerations from shears
    drifts: Array  # [storey, storey], padded
    storeys: Rows
    hinges: Rows
    radius: Array


@lru_cache(KEPT_FRAMES)
def assemble_bare(frame: MemberFrame) -> BareAssembly:
    bare, table, count = condense(frame), hinges(frame), frame.storeys
    planes, sources, effects = bare.influence.shape
    plane, source = np.divmod(bare.hinge_places, effects)
    records = np.zeros(planes * effects, layout.HINGE)
    for name, values in {
        "strength": bare.hinge_count * table.yield_moment,
        "hardening": bare.hinge_count * table.hardening,
        "elastic": bare.hinge_count * table.stiffness,
        "capacity": table.capacity,
        "restraint": bare.influence[plane, source, source],
        "column": (plane * sources + source) * effects,
        "plane": plane * effects,
    }.items():
        records[name][bare.hinge_places] = values

    squares, shapes = sway_modes(frame.mass, bare.stiffness - np.diag(frame.gravity_stiffness))
    first, other = np.sqrt(squares[:RAYLEIGH_MODE][[0, -1]]).tolist()
    on_stiffness = 2 * frame.damping / (first + other)
    # The hinges are not damped, so the share of the first mode's strain energy that they hold is left out.
    drift = np.diff(shapes[:, 0], prepend=0.0)
    moments = bare.influence[plane, source, :count] @ drift
    in_hinges = (moments**2 / records["elastic"][bare.hinge_places]).sum() / (drift @ bare.stiffness @ drift)

    # The devices' own equations hold their effects on the shears and on each other.
    drive = np.concatenate([bare.influence[:, : bare.width], bare.influence[:, bare.first_device :]], axis=1)
    drive[:, bare.width :, : bare.width] = drive[:, :, bare.first_device : sources] = 0
    to_drift = np.diff(np.eye(count), axis=0, prepend=0.0)
    floors = -to_drift / frame.mass
    storeys = _rows(
        layout.STOREY,
        bare.width,
        np.arange(count),
        mass=frame.mass,
        gravity=frame.gravity_stiffness,
        collapse_drift=COLLAPSE_DRIFT * frame.height,
        grounded=np.eye(count)[0],
    )
    return BareAssembly(
        period=2 * math.pi / first,
        mass_damping=on_stiffness * first * other,
        stiffness_damping=on_stiffness * (1 - in_hinges),
        drive=tiled(np.hstack(list(drive))),
        floors=np.pad(floors, (0, bare.width - count)),
        drifts=np.pad(floors @ to_drift.T, (0, bare.width - count)),
        storeys=storeys,
        hinges=records,
        radius=np.where(records["strength"] > 0, records["strength"], np.inf),
    )


def longest_step(model: FrameModel) -> float:
    frame, devices, bare = model.frame, model.devices, model.condensed
    rayleigh = assemble_bare(frame)

    def frequencies(stiffness: Array) -> Array:
        return np.sqrt(sway_modes(frame.mass, stiffness)[0])

    springs = devices.static_stiffness
    locked = springs
    if devices.family != SLIDERS:
        storey = 1 / np.linalg.solve(bare.stiffness, np.ones(frame.storeys)).clip(1 / np.diag(bare.stiffness))
        most = LOCKED_STIFFNESS * np.outer(bare.bay_share, storey).ravel() * (devices.count > 0) * (1 - devices.slides)
        locked = devices.with_braces(most + devices.linear + devices.stiffness)
    omega = frequencies(model.braced_stiffness(locked))
    accurate = min(FIRST_MODE_ANGLE / omega[0], THIRD_MODE_ANGLE / omega[:3][-1], LAST_MODE_ANGLE / omega[-1])
    decay = rayleigh.mass_damping + rayleigh.stiffness_damping * frequencies(bare.stiffness)[-1] ** 2
    stable = 2 / (decay + math.hypot(decay, frequencies(model.braced_stiffness(springs, give=0.0))[-1]))
    return min(STABILITY_MARGIN * stable, accurate * float(light_damping_factor(np.array(frame.damping))))


class Assembly:
    """A model at one time step. Its analyses share the matrices, and each has a state of its own."""

    def __init__(self, model: FrameModel, step: float) -> None:
        self.model, self.step = model, step
        self.condensed, self.bare = model.condensed, assemble_bare(model.frame)
        self.lag = 1 + self.bare.stiffness_damping / step
        bays, storeys = self.condensed.device_places.shape
        # A bare frame's braced bays are left out of the steps.
        self.size = bays * self.condensed.width * any(model.dampers)
        self.present = np.flatnonzero(model.devices.count > 0)
        self.slots = self.present // storeys * self.condensed.width + self.present % storeys
        self.transfer = np.zeros((self.size, self.condensed.width))
        self.transfer[self.slots, :storeys] = self.condensed.transfer[self.present]
        self.give = np.zeros((self.size, self.size))
        self.give[np.ix_(self.slots, self.slots)] = self.condensed.give[np.ix_(self.present, self.present)] / self.lag

    @cached_property
    def moving(self) -> tuple[Matrices, Rows]:
        """The matrices and the devices' rows during the motion."""
        from dampcalc.timehistory.kernels.dashpots import THETA

        if self.model.devices.family == SLIDERS:
            return self.resting
        floors = -_TRAVEL * THETA * self.step**2 * self.transfer @ self.bare.drifts @ self.transfer.T
        return self._with_matrix(self.give + floors + _SEEPAGE * np.diag(np.diag(floors)))

    @cached_property
    def resting(self) -> tuple[Matrices, Rows]:
        return self._with_matrix(self.give)

    @cached_property
    def flexibility(self) -> Array:
        """Drifts from shears within one step, tiled. Nothing is stiffer, so unloading by it never overshoots."""
        stiffness = self.model.braced_stiffness(self.model.devices.static_stiffness, 1 / self.lag)
        return tiled(np.pad(np.linalg.inv(stiffness), (0, self.condensed.width - len(stiffness))))

    def new_state(self, substeps: int) -> State:
        bare, (planes, _, effects) = self.bare, self.condensed.influence.shape
        run = np.zeros(1, layout.RUN)
        for name, value in (
            *layout.PINCHED_LAW.items(),
            ("step", self.step),
            ("mass_damping", bare.mass_damping),
            ("stiffness_damping", bare.stiffness_damping),
            ("lag", self.lag),
            ("substeps", substeps),
            ("family", self.model.devices.family),
            ("pinched", self.model.frame.hinge == PINCHED),
            ("failed_place", -1),
        ):
            run[name] = value
        driven, caused, elastic, centre, radius = new_floats(5, planes * effects)
        radius[:] = bare.radius
        return State(
            run=run,
            storeys=_copy(bare.storeys),
            devices=_copy(self.moving[1]),
            hinges=_copy(bare.hinges),
            driven=driven,
            caused=caused,
            elastic=elastic,
            centre=centre,
            radius=radius,
            extremes=new_floats(2, planes * effects),
            active=np.zeros(planes * effects + 1, np.intp),
            inputs=new_floats(planes, bare.drive.shape[1]),
            by_storey=new_floats(self.condensed.width),
            by_device=new_floats(self.size),
        )

    def _with_matrix(self, matrix: Array) -> tuple[Matrices, Rows]:
        condensed, bare, devices = self.condensed, self.bare, self.model.devices
        places = (condensed.device_places[:, :1] + np.arange(0, condensed.width, LANES)).ravel()[: self.size // LANES]
        plane, source = np.divmod(places, condensed.influence.shape[2])
        matrices = Matrices(
            influence=condensed.influence,
            device_places=places,
            device_inputs=plane * bare.drive.shape[1] + source - condensed.first_device + condensed.width,
            drive=bare.drive,
            floors=tiled(bare.floors),
            drifts=tiled(bare.drifts),
            extensions=tiled(self.transfer.T),
            shears=tiled(self.transfer),
            give=tiled(self.give),
            coupling=tiled(matrix - np.diag(np.diag(matrix))),
        )
        # A slot with no device holds one that nothing moves.
        rows = _rows(layout.DEVICE, self.size, np.arange(0))
        for name in ("device_limit", "exponent", "power", "compliance", "share", "slider_share", "tolerance"):
            rows[name] = 1
        own = {name: values[self.present] for name, values in vars(devices).items() if name != "family"}
        series, sliding = devices.series_flexibility[self.present], devices.family == SLIDERS
        compliance = np.diag(matrix)[self.slots] + series
        share = 1 / (1 + compliance * own["linear"])
        log_coefficient = own["log_coefficient"] - own["exponent"] * math.log(_TRAVEL * self.step)
        tolerance = _SLIDER_TOLERANCE * own["limit"] / own["stiffness"] if sliding else LEAST_TOLERANCE
        _fill(
            rows,
            self.slots,
            device_linear=own["linear"],
            device_stiffness=own["stiffness"],
            device_limit=own["limit"],
            flexibility=own["flexibility"],
            series_flexibility=series,
            log_coefficient=log_coefficient,
            log_scale=log_coefficient + np.log(np.where(compliance > 0, compliance, 1.0)),
            exponent=own["exponent"],
            slides=own["slides"],
            power=1 / own["exponent"],
            horizontal=condensed.horizontal.ravel()[self.present],
            tolerance=tolerance,
            compliance=compliance,
            share=share,
            slider_share=1 / (1 + compliance * share * own["stiffness"]),
        )
        return matrices, rows


def _rows(dtype: np.dtype[np.void], size: int, slots: NDArray[np.intp], **fields: Array) -> Rows:
    rows = new_rows(size // LANES, dtype)
    _fill(rows, slots, **fields)
    return rows


def _fill(rows: Rows, slots: NDArray[np.intp], **fields: Array | float) -> None:
    at = np.divmod(slots, LANES)
    for name, values in fields.items():
        rows[name][at] = values


def _copy(rows: Rows) -> Rows:
    copy = new_rows(len(rows), rows.dtype)
    copy.view(np.uint8)[:] = rows.view(np.uint8)
    return copy
