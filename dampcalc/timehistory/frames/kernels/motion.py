"""Central differences on the storey drifts of a frame, and its unloading to rest."""

from dampcalc.timehistory.frames.kernels.devices import load_devices
from dampcalc.timehistory.frames.kernels.hinges import drive, note_columns, turn_hinges
from dampcalc.timehistory.frames.kernels.products import product
from dampcalc.timehistory.frames.layout import Matrices, State
from dampcalc.timehistory.kernels.compiler import inlined, kernel
from dampcalc.timehistory.kernels.dashpots import THETA, settled_acceleration
from dampcalc.timehistory.kernels.floors import accelerate
from dampcalc.timehistory.kernels.lanes import any_lane, larger, load, row, spread, store, total
from dampcalc.timehistory.layout import LANES, SLIDERS
from dampcalc.units import Array

_SETTLED = 1e-6  # of the peak drift


@inlined
def _deform(m: Matrices, state: State) -> None:
    """Move the storeys, and find the members' shears. The hinges feel the devices' forces of a step ago."""
    run, storeys = state.run[0], state.storeys
    planes, _, effects = m.influence.shape
    for index in range(len(storeys)):
        s = row(storeys, index)
        s.drift += s.movement
        store(state.by_storey, index * LANES, s.drift)
        for plane in range(planes):
            at = plane * state.inputs.shape[1] + index * LANES
            store(state.inputs, at, s.drift + run.stiffness_damping * s.present_velocity)
    for index in range(len(state.devices)):
        row(state.devices, index).from_drifts = product(m.extensions, index, state.by_storey)
    turn_hinges(m, state, drive(m, state))
    for index in range(len(storeys)):
        s, shear, elastic = row(storeys, index), spread(0), spread(0)
        for plane in range(planes):
            at = plane * effects + index * LANES
            shear += load(state.driven, at) + load(state.caused, at)
            elastic += load(state.elastic, at)
        s.damped += (shear - elastic) * s.movement
        s.member_shear, s.elastic_shear = shear, elastic


@inlined
def _find_free_rates(m: Matrices, state: State, ground: float) -> None:
    """Leave in `by_storey` the drifts' present rates, were the devices to carry nothing."""
    run, storeys = state.run[0], state.storeys
    for index in range(len(storeys)):
        s = row(storeys, index)
        store(state.by_device, index * LANES, s.member_shear - s.gravity * s.drift)
    for index in range(len(storeys)):
        s = row(storeys, index)
        free = product(m.drifts, index, state.by_device) - run.mass_damping * s.present_velocity - ground * s.grounded
        rate = s.velocity + THETA * run.step * free - (2 * THETA - 1) * (s.present_velocity - s.velocity)
        store(state.by_storey, index * LANES, rate)


@inlined
def _add_devices(m: Matrices, state: State) -> None:
    """Pass the devices' forces to the storeys and the drive, and leave the net shears in `by_storey`."""
    storeys = state.storeys
    for index in range(len(storeys)):
        s, horizontal = row(storeys, index), spread(0)
        for place in range(index, len(state.devices), len(storeys)):
            d = row(state.devices, place)
            horizontal += d.horizontal * d.force
            store(state.inputs, m.device_inputs[place], d.force)
        s.horizontal, s.device_shear = horizontal, product(m.shears, index, state.by_device)
        store(state.by_storey, index * LANES, s.member_shear + s.device_shear - s.gravity * s.drift)


@inlined
def _move_floors(m: Matrices, state: State, ground: float, flowing: bool) -> None:
    run, storeys = state.run[0], state.storeys
    step, mass_damping = run.step, run.mass_damping
    momentum, roof = spread(0), spread(0)
    for index in range(len(storeys)):
        s = row(storeys, index)
        relative = product(m.drifts, index, state.by_storey) - mass_damping * s.present_velocity - ground * s.grounded
        accelerate(s, relative, spread(step))
        s.movement = step * s.velocity
        absolute = product(m.floors, index, state.by_storey) - mass_damping * s.present_floor_velocity
        gained = step * (absolute - ground)
        velocity = s.floor_velocity + 0.5 * gained
        s.floor_velocity += gained
        s.present_floor_velocity = velocity + gained
        momentum += s.mass * velocity
        roof += s.drift
        s.damped += (step * mass_damping) * s.mass * velocity * velocity
        shear = s.elastic_shear + s.device_shear
        felt = settled_acceleration(s, absolute) if flowing else absolute
        s.peak_acceleration = larger(abs(felt), s.peak_acceleration)
        s.peak_drift = larger(abs(s.drift), s.peak_drift)
        s.peak_shear = larger(abs(shear), s.peak_shear)
        s.peak_frame_shear = larger(abs(shear - s.horizontal), s.peak_frame_shear)
    run.input -= step * ground * total(momentum)
    run.peak_input = max(run.peak_input, run.input)
    run.peak_roof = max(run.peak_roof, abs(total(roof)))


@inlined
def _relax(state: State, flexibility: Array) -> bool:
    """Set the movement that would unload the storeys, were they elastic. Gives whether any is left."""
    moving = False
    for index in range(len(state.storeys)):
        s = row(state.storeys, index)
        s.movement, s.present_velocity = -product(flexibility, index, state.by_storey), spread(0)
        moving |= any_lane(abs(s.movement) > _SETTLED * s.peak_drift)
    return moving


@inlined
def _take_snapshot(state: State, snapshot: Array) -> None:
    width = snapshot.shape[1]
    for index in range(len(state.storeys)):
        store(snapshot, index * LANES, row(state.storeys, index).drift)
        if len(state.devices):
            store(snapshot, width + index * LANES, row(state.devices, index).force)
            store(snapshot, 2 * width + index * LANES, row(state.devices, index).stroke)


@inlined
def _has_collapsed(state: State) -> bool:
    collapsed = False
    for index in range(len(state.storeys)):
        s = row(state.storeys, index)
        collapsed |= any_lane(abs(s.drift) > s.collapse_drift)
    return collapsed


@kernel
def advance(m: Matrices, state: State, samples: Array, first: int, steps: int, history: Array, rest: Array) -> bool:
    """Take `steps` steps from instant `first`. Gives whether the frame is still moving, and has not collapsed.

    `samples` reach past the last step. `history`, unless empty, is [sample, drift, force or stroke, storey].
    If `rest` holds the tiled elastic flexibility, the steps unload the frame statically instead.
    """
    run, resting = state.run[0], len(rest) > 0
    flowing = run.family != SLIDERS and not resting
    sample, part = divmod(first, run.substeps)
    for instant in range(first, first + steps):
        ground = samples[sample] + (samples[sample + 1] - samples[sample]) * (part / run.substeps)
        if instant == 0:
            ground *= 0.5  # from rest, the first acceleration acts for half a step
        _deform(m, state)
        if _has_collapsed(state):
            run.collapsed = 1
            return False
        if flowing:
            _find_free_rates(m, state, ground)
        load_devices(m, state, flowing)
        _add_devices(m, state)
        if resting:
            if not _relax(state, rest):
                return False
            continue
        _move_floors(m, state, ground, flowing)
        note_columns(m, state)
        if part == 0 and len(history):
            _take_snapshot(state, history[sample])
        part += 1
        if part == run.substeps:
            sample, part = sample + 1, 0
    return True
