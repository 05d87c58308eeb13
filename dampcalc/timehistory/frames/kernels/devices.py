"""The devices' forces in one step. They are coupled, since each stretches the columns under the others.

With p a device's travel and F(p) its force, the equations are p + C·F = demand. For a hysteretic device, and
for any at rest, p is the change in its extension and C the flexibility of braces and columns. For a dashpot,
p is its rate times 2h/3, the rate of the braces and columns is a backward difference of second order, and C
also holds the floors' response within the step, as in the storey model. A rigid brace is then stable.

Newton's method works on whole = p + C_ii·F, in which F has a bounded slope whether the device is locked or
sliding. Each of its linear systems is solved by conjugate gradients.
"""

from dampcalc.timehistory.frames.kernels.products import product
from dampcalc.timehistory.frames.layout import Matrices, State
from dampcalc.timehistory.kernels.compiler import inlined
from dampcalc.timehistory.kernels.elementary import log
from dampcalc.timehistory.kernels.lanes import Row, any_lane, larger, load, row, spread, store, total, where
from dampcalc.timehistory.kernels.laws import TINY, advance_slider, preloaded_spring, slide, split_velocity
from dampcalc.timehistory.layout import DASHPOTS, LANES, MIXED, SLIDERS

_TOLERANCE = 0.01  # on Newton's last correction for dashpots, which is applied
_REDUCTION = 1e-4  # of the squared residual, by conjugate gradients
_FULL_STEPS = 6  # later corrections are shortened, which breaks a cycle between locking and sliding
_MOST_ITERATIONS = 300


@inlined
def _prepare(m: Matrices, state: State, flowing: bool) -> None:
    """Set each device's demand and the linear part of its law, and guess its unknown."""
    run = state.run[0]
    for index in range(len(state.devices)):
        d = row(state.devices, index)
        joints = d.settlement + (load(state.caused, m.device_places[index]) - d.settlement) * (1 / run.lag)
        if flowing:
            start = (4 * d.extension - d.last_extension) * (1 / 3)
            rate = product(m.extensions, index, state.by_storey)
            d.demand = (2 / 3 * run.step) * rate + joints - (4 * d.give - d.last_give) * (1 / 3)
        else:
            start = d.extension
            d.demand = d.from_drifts + joints - start
        if run.family == SLIDERS:
            d.bias, d.tangent = d.device_linear * start, d.device_linear
        elif run.family == MIXED:
            expected = 2 * d.extension - d.last_extension if flowing else start
            force, d.tangent = preloaded_spring(d, expected)
            if not flowing:  # with no dashpot to steady it, the true tangent can leap to and fro across the preload
                d.tangent = d.device_linear + d.device_stiffness
            d.bias = force + d.tangent * (start - expected)
            d.bias = where(d.slides > 0, d.device_linear * start, d.bias)
            d.tangent = where(d.slides > 0, d.device_linear, d.tangent)
            d.share = 1 / (1 + d.compliance * d.tangent)
            d.slider_share = 1 / (1 + d.compliance * d.share * d.device_stiffness)
            d.log_scale = d.log_coefficient + log(d.compliance * d.share + TINY)
        d.joints, d.head_start = joints, start - d.extension
        d.whole = d.demand - (2 * d.coupled - d.last_coupled)
        d.last_coupled = d.coupled


@inlined
def _evaluate(d: Row, family: int, flowing: bool) -> None:
    """The force and its slope in the unknown. `resistance` is the part that the slider or the dashpot carries."""
    d.unknown = (d.whole - d.compliance * d.bias) * d.share
    compliance = d.compliance * d.share
    own = spread(0)  # the slope of the resistance in `unknown`
    d.resistance = spread(0)
    if flowing:
        held, moving = split_velocity(d)
        inverse = 1 / compliance
        d.resistance = d.unknown * held * inverse
        own = held * inverse / (held + d.power * moving)
    if family != DASHPOTS:
        trial = (d.slider + d.device_stiffness * (d.head_start + d.unknown)) * d.slider_share
        d.resistance = where(d.slides > 0, slide(trial, d.device_limit), d.resistance)
        own = where(d.slides > 0, where(abs(trial) > d.device_limit, 0, d.device_stiffness * d.slider_share), own)
    d.travel = d.unknown - compliance * d.resistance
    d.force = d.resistance + d.bias + d.tangent * d.travel
    d.slope = d.share * (own + d.tangent * (1 - compliance * own))


@inlined
def _find_corrections(m: Matrices, state: State) -> None:
    """Solve (1/slope + C_ij)·ΔF = residual, with the slopes as the preconditioner."""
    devices, vector = state.devices, state.by_device
    sizes = spread(0)
    for index in range(len(devices)):
        d = row(devices, index)
        d.direction, d.correction = d.residual, spread(0)
        sizes += d.slope * d.residual * d.residual
        store(vector, index * LANES, d.slope * d.residual)
    size = total(sizes)
    enough = _REDUCTION * size + TINY * TINY
    for _ in range(len(vector)):
        if not size > enough:
            break
        curvature = spread(0)
        for index in range(len(devices)):
            d = row(devices, index)
            d.image = d.direction + product(m.coupling, index, vector)
            curvature += d.slope * d.direction * d.image
        length, sizes = size / total(curvature), spread(0)
        for index in range(len(devices)):
            d = row(devices, index)
            d.correction += length * d.direction
            d.residual -= length * d.image
            sizes += d.slope * d.residual * d.residual
        last, size = size, total(sizes)
        for index in range(len(devices)):
            d = row(devices, index)
            d.direction = d.residual + (size / last) * d.direction
            store(vector, index * LANES, d.slope * d.direction)
    for index in range(len(devices)):
        d = row(devices, index)
        d.correction += d.residual


@inlined
def _solve(m: Matrices, state: State, flowing: bool) -> bool:
    devices, family = state.devices, state.run[0].family
    for iteration in range(_MOST_ITERATIONS):
        for index in range(len(devices)):
            d = row(devices, index)
            _evaluate(d, family, flowing)
            store(state.by_device, index * LANES, d.force)
        unbalanced = False
        for index in range(len(devices)):
            d = row(devices, index)
            d.coupled = product(m.coupling, index, state.by_device)
            d.residual = d.demand - d.coupled - d.whole
            unbalanced |= any_lane(abs(d.residual) > d.tolerance)
        if not unbalanced:
            return True
        _find_corrections(m, state)
        if flowing and _finish(state):
            return True
        length = 1.0 if iteration < _FULL_STEPS else _FULL_STEPS / (_FULL_STEPS + iteration)
        for index in range(len(devices)):
            d = row(devices, index)
            d.whole += length * d.correction
    return False


@inlined
def _finish(state: State) -> bool:
    """If every dashpot's correction is small, apply it along the tangent."""
    for index in range(len(state.devices)):
        d = row(state.devices, index)
        if any_lane(abs(d.correction) > _TOLERANCE * abs(d.unknown) + d.tolerance):
            return False
    for index in range(len(state.devices)):
        d = row(state.devices, index)
        change = d.slope * d.correction
        d.force += change
        d.travel += d.correction - d.compliance * change
        d.resistance = d.force - d.bias - d.tangent * d.travel
        d.coupled = d.demand - d.whole - d.correction
        store(state.by_device, index * LANES, d.force)
    return True


@inlined
def _commit(m: Matrices, state: State, flowing: bool) -> None:
    run = state.run[0]
    for index in range(len(state.devices)):
        d = row(state.devices, index)
        settlement = d.joints - product(m.give, index, state.by_device)
        change = (d.force - d.elastic_force) * (1 / run.lag)
        d.damped -= (run.lag - 1) * change * (settlement - d.settlement)
        d.elastic_force += change
        d.settlement = settlement
        d.last_give, d.give = d.give, settlement - d.series_flexibility * d.force
        extension = d.from_drifts + d.give if flowing else d.extension + d.travel
        if run.family == SLIDERS:
            shed = d.slider + d.device_stiffness * d.travel - d.resistance
            d.dissipated += abs(shed) * d.device_limit / (d.device_stiffness + TINY)
            d.slider = d.resistance
        else:
            if run.family == MIXED:
                d.slider = advance_slider(d, d.slider, extension - d.extension)
                d.resistance = where(d.slides > 0, 0, d.resistance)
            spring = d.force - d.resistance
            d.dissipated += 1.5 * d.resistance * d.travel
            d.spring_work += 0.5 * (d.spring_force + spring) * (extension - d.extension)
            d.spring_force = spring
        d.last_extension, d.extension = d.extension, extension
        stroke = extension - (d.flexibility - d.series_flexibility) * d.force
        d.peak_movement = larger(abs(stroke - d.stroke), d.peak_movement)
        d.peak_stroke = larger(abs(stroke), d.peak_stroke)
        d.peak_force = larger(abs(d.force), d.peak_force)
        d.stroke = stroke


@inlined
def load_devices(m: Matrices, state: State, flowing: bool) -> None:
    """Find the forces, and leave them in `by_device`. For dashpots, `by_storey` holds the drifts' free rates."""
    _prepare(m, state, flowing)
    if not _solve(m, state, flowing):
        state.run[0].unsolved += 1
    _commit(m, state, flowing)
