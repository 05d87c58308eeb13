"""The validation page's part on frames. It needs the real records."""

import tempfile
from pathlib import Path

import numpy as np
from scipy.io import loadmat

from dampcalc.books.studies import Options, tune
from dampcalc.models.devices.dampers import diagonal_factor
from dampcalc.readers.record import read_record
from dampcalc.timehistory.frames import FrameModel, analyse_frames
from dampcalc.timehistory.model import Model
from dampcalc.timehistory.motion import Motion
from dampcalc.timehistory.solver import analyse
from tests.frames.books import reference_design
from tests.frames.buildings import REFERENCE, reference_frame, reference_runs, rows
from tests.support.recalculate import design_of, subject_in_x
from tests.support.tools import data_file

POLLINI = 1.304, 0.179  # kN·s/mm


def side_by_side():
    """For each reference analysis: OpenSees' largest drift, and each model's with its worst storey's error."""
    for name, device, record in dict.fromkeys((row["frame"], row["device"], row["record"]) for row in rows("opensees")):
        found, dampers = reference_runs(name, device, record)
        read, frame = read_record(data_file(f"records/{record}")), reference_frame(name)
        motions = [Motion(record, read.dt, float(found[0]["scale"]) * read.acceleration)]
        filled = reference_design(name).values
        without = {key: [] for key in filled if key.startswith("member_")}
        storeys = subject_in_x(reference_design(name).with_inputs(without)).structure.frame
        slopes = (diagonal_factor(height, filled["bay_x"]) for height in frame.height)
        leaning = [
            type(each)(each.law, 1, slope, each.brace_stiffness) for each, slope in zip(dampers, slopes, strict=True)
        ]
        theirs = np.array([float(row["peak_drift"]) for row in found])
        ours = (
            analyse([Model(storeys, leaning)], motions).peak_drift[0, 0],
            analyse_frames([FrameModel(frame, dampers)], motions, through_softening=True).peak_drift[0, 0],
        )
        drifts = (f"{each.max():.2%}" for each in (*ours, theirs))
        ranges = (f"{(theirs / each).min():.2f} to {(theirs / each).max():.2f}" for each in ours)
        yield [f"`{name}`, {REFERENCE[name][2]}", device, record.split("_")[1], *drifts, *ranges]


def pollini():
    """Our tuned coefficients in kN·s/mm."""
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, "LA02.csv")
        np.savetxt(path, loadmat(data_file("reference/LA02.mat"))["LA02"].T, delimiter=",")
        building = {"storey_height": [3, 3], "storey_mass": [25, 25], "storey_stiffness_x": [37.5, 25]}
        devices = {
            "layout": "chevron",
            "bay": 5,
            "devices_per_storey": 1,
            "velocity_exponent": 1,
            "axial_stiffness": 1e6,
        }
        plain = {
            "lower_bound": 1,
            "upper_bound": 1,
            "model_factor": 1,
            "allow_soft_storey": "yes",
            "scale_records": "no",
        }
        site = {"ground": "C", "ag": 0.5, "record_file": [str(path)], "record_unit": ["m/s2"], "tuning_record_count": 7}
        design = design_of(
            "viscous-dampers", building | devices | plain | site | {"target_drift": 0.003}, example=False
        )
        return [size / 1000 for size in tune(design, Options()).values["tuned_size_x"]]
