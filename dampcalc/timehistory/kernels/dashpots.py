"""One implicit step of the viscous devices of all storeys.

A dashpot with a small exponent all but locks at low velocity, and on a stiff brace no explicit step
is stable. So the devices' forces F are found together with the floor accelerations that they cause.
In each storey, the drift velocity at this instant is the dashpot's rate w plus the brace's:

    w_i + compliance_i·F_i − θ·h·(F_(i+1)/m_i + F_(i−1)/m_(i−1)) = demand_i

F = share·(dashpot force + bias) takes in a spring-damper's spring, linearised for the step. Newton's
method works on the unknown r = w + compliance·share·(dashpot force). Both F and w have bounded
slopes in r, whether the dashpot is locked or sliding. A rigid brace is simply a flexibility of 0.
"""

from dampcalc.timehistory.kernels.compiler import inlined
from dampcalc.timehistory.kernels.elementary import log
from dampcalc.timehistory.kernels.lanes import Lanes, Row, any_lane, larger, row, spread, where
from dampcalc.timehistory.kernels.laws import TINY, advance_slider, preloaded_spring, split_velocity
from dampcalc.timehistory.layout import Rows

# The weight of the coming half-step velocity in the present velocity. At 1/2 the force in a locked
# dashpot would alternate for ever; 9/16 stops that fastest, and is still of second order.
THETA = 9 / 16

_TOLERANCE = 0.01  # on Newton's last correction, which is applied: the error left is near its square
_FULL_STEPS = 6  # later corrections are halved, which breaks a cycle between locking and sliding
_MOST_ITERATIONS = 100


@inlined
def prepare_dashpots(storeys: Rows, building: Row) -> None:
    """Work out what stays the same from step to step."""
    below = spread(0)
    for index in range(len(storeys)):
        s = row(storeys, index)
        s.power = 1 / s.exponent
        s.share = spread(1)
        s.compliance = THETA * building.step * (s.inverse_mass + below) + 2 * s.flexibility / building.step
        s.log_scale = s.log_coefficient + log(s.compliance)
        below = s.inverse_mass


@inlined
def _linearise_springs(storeys: Rows, step: Lanes) -> None:
    for index in range(len(storeys)):
        s = row(storeys, index)
        expected = s.stroke + step * s.rate
        force, tangent = preloaded_spring(s, expected)
        if any_lane(s.slides > 0):  # a slider's force follows from the drift, so it acts as a spring of no slope
            s.device_slider = advance_slider(s, s.device_slider, step * s.velocity)
            force = where(s.slides > 0, s.device_slider + s.device_linear * s.drift, force)
            tangent = where(s.slides > 0, 0, tangent)
        s.share = 1 / (1 + tangent * s.flexibility)
        s.bias = force + tangent * (s.drift - expected)
        s.log_scale = s.log_coefficient + log(s.compliance * s.share)


@inlined
def _set_demands(storeys: Rows, building: Row, ground: Lanes) -> None:
    """Find each storey's demand, and guess its unknown from its neighbours' extrapolated forces."""
    step, count = building.step, len(storeys)
    per_half_step = 2 / step
    floor_below, weight_below, force_below = ground, spread(0), spread(0)
    for index in range(count):
        s = row(storeys, index)
        shear_above, force_above = spread(0), spread(0)
        if index + 1 < count:
            above = row(storeys, index + 1)
            shear_above, force_above = above.shear, 2 * above.force - above.last_force
        floor = (shear_above - s.shear) * s.inverse_mass
        free = floor - floor_below - building.mass_damping * s.present_velocity
        velocity = s.velocity + THETA * step * free - (2 * THETA - 1) * (s.present_velocity - s.velocity)
        brace = per_half_step * s.flexibility * s.force + s.brace_rate
        weight = THETA * step * s.inverse_mass
        s.demand = velocity + brace - s.compliance * s.share * s.bias
        s.unknown = s.demand + weight * force_above + weight_below * force_below
        floor_below, weight_below, force_below = floor, weight, 2 * s.force - s.last_force


@inlined
def _evaluate(storeys: Rows) -> None:
    """Each storey's force, its slope in the unknown, and the dashpot's rate."""
    for index in range(len(storeys)):
        s = row(storeys, index)
        held, flowing = split_velocity(s)
        s.trial_force = s.share * s.bias + s.unknown * held / s.compliance
        s.slope = held / ((held + s.power * flowing) * s.compliance)
        s.rate = s.unknown * flowing


@inlined
def _find_corrections(storeys: Rows, step: Lanes) -> Lanes:
    """Solve Newton's tridiagonal system. The result is above 0 in lanes that have not converged."""
    count = len(storeys)
    weight_below, force_below, slope_below = spread(0), spread(0), spread(0)
    gain, correction = spread(0), spread(0)
    for index in range(count):
        s = row(storeys, index)
        force_above, slope_above = spread(0), spread(0)
        if index + 1 < count:
            above = row(storeys, index + 1)
            force_above, slope_above = above.trial_force, above.slope
        weight = THETA * step * s.inverse_mass
        residual = s.demand + weight * force_above + weight_below * force_below - s.unknown
        coupling = weight_below * slope_below
        inverse_pivot = 1 / (1 - coupling * gain)
        gain = weight * slope_above * inverse_pivot
        correction = (residual + coupling * correction) * inverse_pivot
        s.sweep_gain, s.correction = gain, correction
        weight_below, force_below, slope_below = weight, s.trial_force, s.slope
    excess = spread(0)
    for index in range(count - 1, -1, -1):
        s = row(storeys, index)
        correction = s.correction + s.sweep_gain * correction
        s.correction = correction
        excess = larger(abs(correction) - _TOLERANCE * abs(s.unknown) - TINY, excess)
    return excess


@inlined
def _commit(storeys: Rows, step: Lanes, springs: bool) -> None:
    per_half_step = 2 / step
    for index in range(len(storeys)):
        s = row(storeys, index)
        change = s.slope * s.correction
        force = s.trial_force + change
        rate = s.rate + s.correction - s.compliance * change
        stroke = s.drift - s.flexibility * force
        dashpot_force = force
        if springs:
            dashpot_force = force / s.share - s.bias
            spring_force = force - dashpot_force
            s.spring_work += 0.5 * (s.spring_force + spring_force) * (stroke - s.stroke)
            s.spring_force = spring_force
        s.dissipated += step * dashpot_force * rate
        s.brace_rate = per_half_step * s.flexibility * (force - s.force) - s.brace_rate
        # The mean over the step: the rate at an instant rings when a dashpot breaks free of a brace.
        s.rate = (stroke - s.stroke) * (0.5 * per_half_step)
        s.last_force, s.force, s.stroke = s.force, force, stroke
        s.shear += force
        s.peak_velocity = larger(abs(s.rate), s.peak_velocity)


@inlined
def settled_acceleration(s: Row, absolute: Lanes) -> Lanes:
    """A floor's acceleration as the dashpots see it, free of the overshoot in the step after one locks."""
    settled = THETA * absolute + (1.5 - 2 * THETA) * s.last_absolute + (THETA - 0.5) * s.older_absolute
    s.older_absolute, s.last_absolute = s.last_absolute, absolute
    return settled


@inlined
def advance_dashpots(storeys: Rows, building: Row, ground: Lanes, springs: bool) -> None:
    """Find the devices' forces at the present drifts, and add them to the storey shears."""
    if springs:
        _linearise_springs(storeys, building.step)
    _set_demands(storeys, building, ground)
    excess = spread(0)
    for iteration in range(_MOST_ITERATIONS):
        _evaluate(storeys)
        excess = _find_corrections(storeys, building.step)
        if not any_lane(excess > 0):
            break
        # A lane that has converged stays put, so it ends the same however long the others take.
        length = where(excess > 0, 1.0 if iteration < _FULL_STEPS else 0.5, 0)
        for index in range(len(storeys)):
            s = row(storeys, index)
            s.unknown += length * s.correction
    building.unsolved += where(excess > 0, 1, 0)
    _commit(storeys, building.step, springs)
