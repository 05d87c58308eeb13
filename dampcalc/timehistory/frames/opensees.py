"""An OpenSeesPy script of the same frames, member by member, for a checker to run."""

import math
from collections.abc import Sequence

import numpy as np

from dampcalc.models import frame as laws
from dampcalc.models.frame import Members, PlaneFrame
from dampcalc.timehistory.frames.assembly import longest_step
from dampcalc.timehistory.frames.model import FrameModel
from dampcalc.timehistory.frames.opensees_text import MEMBER_FRAME
from dampcalc.timehistory.motion import Motion
from dampcalc.timehistory.opensees import dampers_lines, laws_of, write_script

_CONSTANTS = {
    "HINGE_STIFFNESS": "times 6EI/L",
    "MEMBER_STIFFNESS": "times EI, between the hinges",
    "STEEL_HARDENING": "of a member in double curvature",
    "PEAK_STRENGTH": "of a pinched hinge, in yield moments",
    "RESIDUAL_STRENGTH": "the same",
    "RESIDUAL_ROTATION": "in rotation capacities",
    "PINCH_ROTATION": "pinchX",
    "PINCH_MOMENT": "pinchY",
    "CYCLIC_DAMAGE": "damage2",
}


def frame_script(models: dict[str, FrameModel], motions: Sequence[Motion], title: str) -> str:
    """As `opensees_script`. A direction's result is also null if a pinched hinge passes its peak strength."""
    constants = "".join(f"\n{name} = {getattr(laws, name)}  # {note}" for name, note in _CONSTANTS.items())
    described = {direction: _model_lines(model) for direction, model in models.items()}
    return write_script("frame", constants + MEMBER_FRAME, described, laws_of(models.values()), motions, title)


def _model_lines(model: FrameModel) -> list[str]:
    frame = model.frame
    lines = [
        f"        damping={float(frame.damping)}, p_delta={bool(frame.p_delta)},",
        f"        hinge={str(frame.hinge)!a}, layout={str(frame.layout)!a},",
        f"        step={longest_step(model):.3g},  # s; halve it to check convergence",
        "        storeys=[",
    ]
    for height, mass, dampers in zip(frame.height.tolist(), frame.mass.tolist(), model.dampers, strict=True):
        lines += [f"            dict({height=}, {mass=},", *dampers_lines(dampers)]
    lines += ["        ],", "        frames=[  # members are (EA, EI, yield moment, rotation capacity), from the left"]
    return [*lines, *(line for plane in frame.frames for line in _plane_lines(plane)), "        ],"]


def _plane_lines(plane: PlaneFrame) -> list[str]:
    base = "RIGID" if math.isinf(plane.base_stiffness) else float(plane.base_stiffness)
    return [
        f"            dict(count={float(plane.count):g}, bays={plane.bays.tolist()}, base_stiffness={base},",
        f"                 braced_bays={[bay + 1 for bay in plane.braced_bays]},  # counted from 1",
        *_member_lines("columns", plane.columns),
        *_member_lines("beams", plane.beams),
        "            ),",
    ]


def _member_lines(name: str, members: Members) -> list[str]:
    lines = [f"                 {name}=["]
    table = np.stack([members.ea, members.ei, members.yield_moment, members.rotation_capacity], axis=2)
    for storey, row in enumerate(table.tolist(), 1):
        texts = [f"({', '.join(f'{value:.9g}' for value in member)})," for member in row]
        lines += [f"{21 * ' '}[  # storey {storey}", *(25 * " " + text for text in texts), 21 * " " + "],"]
    return [*lines, "                 ],"]
