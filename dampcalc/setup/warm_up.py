"""Compile the solver at install, or Excel would freeze for that long at the first formula or button that needs it."""

import numpy as np

from dampcalc.codes.en import ec8_spectrum
from dampcalc.models.devices import Dampers, Hysteretic, Viscous
from dampcalc.models.frame import MemberFrame, Members, PlaneFrame
from dampcalc.timehistory.artificial import artificial_motions
from dampcalc.timehistory.frames.model import FrameModel
from dampcalc.timehistory.frames.solver import analyse_frames
from dampcalc.timehistory.model import Frame, Model
from dampcalc.timehistory.motion import Motion
from dampcalc.timehistory.oscillator import oscillator_response
from dampcalc.timehistory.solver import analyse
from dampcalc.timehistory.spectra import response_spectrum


def compile_solver() -> None:
    """Run each kernel once, on one storey under a short pulse. numba keeps what it compiles on disk."""
    pulse = Motion("pulse", 0.01, np.array([0.0, 1.0, -1.0, 0.0]))
    response_spectrum(pulse, [0.5])
    oscillator_response(pulse, 0.5, 0.05, 0.1, 0.0)
    artificial_motions(ec8_spectrum(0.2, "B"), (0.4, 0.6))

    height, mass = np.array([3.0]), np.array([100.0])
    for law in (Hysteretic(100.0, 2e4), Viscous(100.0, 0.5)):
        analyse([Model(Frame(height, mass, np.array([2e4])), (Dampers(law),))], [pulse])

    columns, beams = (Members(*(np.full((1, count), each) for each in (3e6, 4e4, 300.0, 0.04))) for count in (2, 1))
    frame = MemberFrame(height, mass, (PlaneFrame(np.array([5.0]), columns, beams),))
    analyse_frames([FrameModel(frame)], [pulse])
