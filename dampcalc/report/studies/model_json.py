"""The model that was analysed, as JSON in kN, m, t and s."""

from dataclasses import asdict
from math import isinf

import numpy as np

from dampcalc.models.devices import Dampers
from dampcalc.models.frame import PlaneFrame
from dampcalc.verification.plane_frames import PlaneFrames
from dampcalc.verification.subject import Subject


def model_json(subject: Subject) -> dict[str, object]:
    structure, members = subject.structure, None
    if isinstance(structure, PlaneFrames):
        members = {"hinge": structure.fit.members.hinge, "frames": list(map(_plane, structure.fit.members.frames))}
    return {
        **{key: np.asarray(value).tolist() for key, value in vars(structure.frame).items()},
        "dampers": [each and _storey(each) for each in subject.schedule.dampers],
        "target_drift": subject.direction.objective.drift,
        "bounds": subject.bounds,
        "model_factor": structure.model_factor,
        "members": members,
    }


def _storey(dampers: Dampers) -> dict[str, object]:
    """A rigid brace has a stiffness of null."""
    brace = None if isinf(dampers.brace_stiffness) else dampers.brace_stiffness
    placed = {"count": dampers.count, "factor": dampers.factor, "brace_stiffness": brace}
    return {"law": type(dampers.law).__name__, **asdict(dampers.law), **placed}


def _plane(plane: PlaneFrame) -> dict[str, object]:
    """Members are by storey and position. A fixed base has a stiffness of null."""
    tables = {"columns": plane.columns, "beams": plane.beams}
    return {
        "count": plane.count,
        "bays": plane.bays.tolist(),
        "braced_bays": [bay + 1 for bay in plane.braced_bays],
        "base_stiffness": None if isinf(plane.base_stiffness) else plane.base_stiffness,
        **{kind: {key: each.tolist() for key, each in vars(members).items()} for kind, members in tables.items()},
    }
