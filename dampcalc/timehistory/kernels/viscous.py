"""Central differences for a block of shear buildings that have dashpots among their devices, one to a lane."""

from dampcalc.timehistory.kernels.compiler import inlined, kernel
from dampcalc.timehistory.kernels.dashpots import advance_dashpots, prepare_dashpots, settled_acceleration
from dampcalc.timehistory.kernels.floors import accelerate, add_work, note_peaks, take_snapshot
from dampcalc.timehistory.kernels.ground import step_ground
from dampcalc.timehistory.kernels.lanes import Lanes, Row, any_lane, larger, row, spread
from dampcalc.timehistory.kernels.laws import slide
from dampcalc.timehistory.layout import Rows
from dampcalc.units import Array


@inlined
def _deform(storeys: Rows, step: Lanes) -> Lanes:
    """Move the storeys one step, and find their shears but for the devices'. Gives their Rayleigh power."""
    power = spread(0)
    for index in range(len(storeys)):
        s = row(storeys, index)
        movement = step * s.velocity
        slider = s.frame_slider + s.frame_stiffness * movement
        if any_lane(abs(slider) > s.frame_limit):
            trial, slider = slider, slide(slider, s.frame_limit)
            s.frame_excess += abs(trial - slider)
        s.frame_slider = slider
        s.drift += movement
        damping = s.dashpot * s.present_velocity
        s.shear = slider + s.net_linear * s.drift + damping
        power += damping * s.present_velocity
    return power


@inlined
def _move_floors(storeys: Rows, building: Row, ground: Lanes, power: Lanes) -> None:
    """Let the storey shears act on the floors for one step, and add up the work done."""
    step, mass_damping, count = building.step, building.mass_damping, len(storeys)
    below, shear = ground, row(storeys, 0).shear
    floor_velocity, momentum, mass_power = spread(0), spread(0), spread(0)
    for index in range(count):
        s = row(storeys, index)
        shear_above = row(storeys, index + 1).shear if index + 1 < count else spread(0)
        floor_velocity += s.present_velocity
        absolute = (shear_above - shear) * s.inverse_mass - mass_damping * floor_velocity
        s.peak_acceleration = larger(abs(settled_acceleration(s, absolute)), s.peak_acceleration)
        accelerate(s, absolute - below, step)
        note_peaks(s)
        floor_momentum = s.mass * floor_velocity
        momentum += floor_momentum
        mass_power += floor_momentum * floor_velocity
        below, shear = absolute, shear_above
    add_work(building, ground, momentum, power + mass_damping * mass_power)


@kernel
def advance(
    springs: bool, storeys: Rows, buildings: Rows, samples: Array, first: int, steps: int, snapshots: Rows
) -> None:
    """Take `steps` steps from instant `first`. Snapshots, if there are any, run by step, then storey."""
    building, count = row(buildings, 0), len(storeys)
    prepare_dashpots(storeys, building)
    for taken in range(steps):
        ground = step_ground(building, samples, first + taken)
        power = _deform(storeys, building.step)
        advance_dashpots(storeys, building, ground, springs)
        _move_floors(storeys, building, ground, power)
        if len(snapshots):
            for index in range(count):
                take_snapshot(row(snapshots, taken * count + index), row(storeys, index))
