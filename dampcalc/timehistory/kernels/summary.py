"""The residual drifts and the energies of a block of shear buildings."""

from dampcalc.timehistory.kernels.compiler import inlined, kernel
from dampcalc.timehistory.kernels.floors import note_peaks
from dampcalc.timehistory.kernels.hysteretic import update_forces
from dampcalc.timehistory.kernels.lanes import Lanes, Row, any_lane, row, spread, where
from dampcalc.timehistory.kernels.laws import TINY, preloaded_spring, slide
from dampcalc.timehistory.layout import MIXED, SLIDERS, Rows

_SETTLING_ITERATIONS = 20_000
_SETTLING_TOLERANCE = 1e-9  # of the peak drift


@inlined
def _drift_at_rest(s: Row, family: int) -> Lanes:
    """Unload a storey statically until it carries no shear. One that gravity overturns runs away."""
    stiffest = s.device_linear + s.device_stiffness
    give = (1 - s.slides) * s.flexibility if family == MIXED else spread(0)
    elastic = (s.frame_linear + s.frame_stiffness) * (1 + stiffest * give)
    position = drift = s.drift  # a spring's position is its stroke
    for _ in range(_SETTLING_ITERATIONS):
        trial = s.device_slider + s.device_stiffness * (position - s.drift)
        force = slide(trial, s.device_limit) + s.device_linear * position
        if family == MIXED:
            force = where(s.slides > 0, force, preloaded_spring(s, position)[0])
        drift = where(give > 0, position + give * force, position)
        frame = slide(s.frame_slider + s.frame_stiffness * (drift - s.drift), s.frame_limit)
        change = (force + frame + s.net_linear * drift) / (elastic + stiffest)
        moving = abs(change) > _SETTLING_TOLERANCE * s.peak_drift
        if not any_lane(moving):
            break
        position -= where(moving, change, 0)
    return drift


@inlined
def _slider_energy(force: Lanes, excess: Lanes, stiffness: Lanes, limit: Lanes) -> tuple[Lanes, Lanes]:
    """What a slider stores, and what it has dissipated."""
    flexibility = 1 / (stiffness + TINY)
    return 0.5 * force * force * flexibility, where(excess > 0, limit * excess * flexibility, 0)


@kernel
def summarise(storeys: Rows, buildings: Rows, family: int) -> None:
    """Fill in the residual drifts and the energies. The motion is untouched, and may go on."""
    building = row(buildings, 0)
    floor_velocity, kinetic, frame, devices = spread(0), spread(0), spread(0), spread(0)
    for index in range(len(storeys)):
        s = row(storeys, index)
        frame_shed, device_shed = spread(0), spread(0)
        if family == SLIDERS:
            frame_shed, device_shed = update_forces(s)
            note_peaks(s)
        s.residual_drift = abs(_drift_at_rest(s, family))
        floor_velocity += 2 * s.velocity - s.present_velocity
        kinetic += 0.5 * s.mass * floor_velocity * floor_velocity
        excess = s.frame_excess + abs(frame_shed)
        stored, lost = _slider_energy(s.frame_slider, excess, s.frame_stiffness, s.frame_limit)
        frame += stored + lost + 0.5 * s.net_linear * s.drift * s.drift
        if family == SLIDERS:
            excess = s.device_excess + abs(device_shed)
            stored, lost = _slider_energy(s.device_slider, excess, s.device_stiffness, s.device_limit)
            s.dissipated = lost
            devices += stored + lost + 0.5 * s.device_linear * s.drift * s.drift
        else:
            devices += s.dissipated + s.spring_work + 0.5 * s.flexibility * s.force * s.force
    building.kinetic, building.frame, building.devices = kinetic, frame, devices
