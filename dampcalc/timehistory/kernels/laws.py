"""The force laws of a slider, a power-law dashpot and a preloaded spring."""

from dampcalc.timehistory.kernels.compiler import inlined
from dampcalc.timehistory.kernels.elementary import exp, exp_near_zero, log
from dampcalc.timehistory.kernels.lanes import Lanes, Row, larger, smaller, where

TINY = 1e-30


@inlined
def slide(trial: Lanes, limit: Lanes) -> Lanes:
    """The force of a slider that would carry `trial` if it stayed elastic."""
    return smaller(larger(trial, -limit), limit)


@inlined
def preloaded_spring(storey: Row, stroke: Lanes) -> tuple[Lanes, Lanes]:
    """The force and tangent stiffness of a spring-damper's spring. Terenzi (2018), Eq. 23."""
    ratio = abs(stroke) / storey.device_limit
    square = ratio * ratio
    knee = 1 + square * square * ratio
    fading = storey.device_stiffness * exp(-0.2 * log(knee))
    return (storey.device_linear + fading) * stroke, storey.device_linear + fading / knee


@inlined
def _halley_step(first: Lanes, second: Lanes, power: Lanes) -> Lanes:
    excess = first + second - 1
    slope = first + power * second
    return excess * slope / (0.5 * excess * (first + power * power * second) - slope * slope)


@inlined
def split_velocity(storey: Row) -> tuple[Lanes, Lanes]:
    """Solve r = B·F + w for a dashpot with w = sgn(F)·|F/c|^n. Gives the shares B·F/r and w/r.

    With z the logarithm of the first share, this is e^z + e^(n·z + q) = 1. Starting where the larger
    term is 1, two steps of Halley's method leave an error under 1e-4 for every n from 1 to 10.
    """
    power = storey.power
    q = (power - 1) * log(abs(storey.unknown) + TINY) - power * storey.log_scale
    sliding = q > 0
    z = smaller(-q * storey.exponent, 0)
    lesser = exp(where(sliding, z, q))
    z += _halley_step(where(sliding, lesser, 1), where(sliding, 1, lesser), power)
    first, second = exp(z), exp(power * z + q)
    change = _halley_step(first, second, power)
    return first * exp_near_zero(change), second * exp_near_zero(power * change)


@inlined
def advance_slider(device: Row, force: Lanes, movement: Lanes) -> Lanes:
    """The slider's new force, in the lanes of a mixture that have one. What it loses is taken off the spring's work."""
    trial = force + device.device_stiffness * movement
    force = slide(trial, device.device_limit)
    lost = where(device.slides > 0, abs(trial - force) * device.device_limit / (device.device_stiffness + TINY), 0)
    device.dissipated += lost
    device.spring_work -= lost
    return force
