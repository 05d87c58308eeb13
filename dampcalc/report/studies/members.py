"""What the report of a time-history check shows of a frame of members: modes, pushover, hinges and elevation."""

from typing import cast

import numpy as np
from numpy.typing import NDArray

from dampcalc.models.frame import CHEVRON, MemberFrame, PlaneFrame
from dampcalc.report.studies.values import Values, table
from dampcalc.schema.fields import Block, Chart, Field, Series, Sheet
from dampcalc.templates.shared.frame_sheets import PLANES
from dampcalc.timehistory.frames import FrameResponse, frame_modes, frame_pushover
from dampcalc.units import Array
from dampcalc.verification.performance import Performance
from dampcalc.verification.plane_frames import PlaneFrames

_MODES, _LISTED, _STEPS = 3, 12, 60
_INSET = 0.14  # of its member's length: where a hinge is drawn
_STATES = {"yielded": "Yielded", "strained": "Over half its capacity", "spent": "Past its capacity"}
_DRAWN = ("members", "braces", *_STATES)


def _elevation(number: int) -> Chart:
    def series(label: str, name: str) -> tuple[str, str, str]:
        return label, f"plot_{name}_across_{number}", f"plot_{name}_up_{number}"

    drawn = (
        Series(*series("Members", "members"), "faint"),
        Series(*series("Devices", "braces"), "thin"),
        *(Series(*series(label, name), "dot", tone) for tone, (name, label) in enumerate(_STATES.items())),
    )
    return Chart(f"Hinges of frame {number}", "Distance (m)", "Height (m)", drawn, drawing=True)


# fmt: off
SHEET = Sheet("Hinges", (
    Block("The members as analysed", (
        Field("frame_stiffness_factor", "Factor on every EI", digits=3),
        Field("frame_strength_factor", "Factor on every yield moment", digits=3),
        Field("hinges_yielded", "Hinges that yield in some record", digits=0),
    )),
    table("Periods", Field("frame_periods", "Bare", "T", "s", digits=4),
          Field("braced_periods", "Braced", "T", "s", digits=4), index="Mode"),
    table(
        "The hinges nearest their capacity, at the worst bound",
        Field("hinge_name", "Hinge", span=5),
        Field("hinge_rotation", "Plastic rotation", "θ", "rad", digits=5),
        Field("hinge_limit", "Capacity", "θ_p", "rad", digits=4),
        Field("hinge_ratio", "Ratio", digits=3),
        index="Rank",
        note="A steel hinge's rotation is the design value over the records. A pinched one's is the largest, since "
        "it loses strength past its capacity.",
    ),
    table("Axial force from the earthquake in the columns beside the braces, at the worst bound",
          Field("column_compression", "Compression", unit="kN", digits=0),
          Field("column_tension", "Tension", unit="kN", digits=0)),
), per_direction=True, charts=(
    Chart("Pushover in the first mode", "Roof displacement (mm)", "Base shear (kN)", (
        Series("Bare frame", "frame_curve_displacement", "frame_curve_shear"),
        Series("With the devices", "braced_curve_displacement", "braced_curve_shear"),
        Series("Your curve", "plot_given_displacement", "plot_given_shear", "dashed"),
    )),
    *map(_elevation, PLANES),
), plots=(
    table("", *(Field(f"{name}_{part}", "", unit=unit) for name in ("frame_curve", "braced_curve", "plot_given")
                for part, unit in (("displacement", "mm"), ("shear", "kN")))),
    table("", *(Field(f"plot_{name}_{axis}_{number}", "", unit="m") for name in _DRAWN for axis in ("across", "up")
                for number in PLANES)),
))
# fmt: on


def put_members(values: Values, performance: Performance, structure: PlaneFrames) -> None:
    fit, direction, listed = structure.fit, performance.subject.direction.name, structure.hinges
    members, peaks = fit.members, cast(FrameResponse, performance.peaks.design)
    bare, braced = structure.model(()), structure.model(performance.schedule.dampers)
    curve, rotation = frame_pushover(bare, steps=_STEPS), structure.hinge_rotation(performance.peaks).max(axis=0)
    ratio = np.nan_to_num(rotation / listed.capacity)
    worst = [at for at in np.argsort(-ratio, kind="stable")[:_LISTED] if ratio[at] > 0]
    values.put(
        direction,
        frame_stiffness_factor=fit.stiffness,
        frame_strength_factor=fit.strength,
        hinges_yielded=None if np.isnan(rotation).all() else np.count_nonzero(ratio),
        frame_periods=frame_modes(bare).periods[:_MODES],
        braced_periods=frame_modes(braced).periods[:_MODES],
        hinge_name=[listed.name[at] for at in worst],
        hinge_rotation=rotation[worst],
        hinge_limit=listed.capacity[worst],
        hinge_ratio=ratio[worst],
        column_compression=peaks.column_compression.max(axis=0),
        column_tension=peaks.column_tension.max(axis=0),
        frame_curve_displacement=curve.roof_displacement,
        frame_curve_shear=curve.base_shear,
    )
    if any(each.law.rest_stiffness for each in braced.dampers if each):  # dashpots add nothing to a slow push
        stiffened = frame_pushover(braced, float(curve.roof_displacement[-1]), steps=_STEPS)
        values.put(
            direction, braced_curve_displacement=stiffened.roof_displacement, braced_curve_shear=stiffened.base_shear
        )
    if fit.curve:
        values.put(direction, plot_given_displacement=fit.curve.displacement, plot_given_shear=fit.curve.shear)
    joints = np.column_stack([listed.x, listed.y])
    places = joints + _INSET * (joints.reshape(-1, 2, 2)[:, ::-1].reshape(-1, 2) - joints)
    states = dict(zip(_STATES, ((ratio > 0) & (ratio <= 0.5), (ratio > 0.5) & (ratio <= 1), ratio > 1), strict=True))
    for index, plane in enumerate(members.frames):
        drawn = _outline(members, plane, performance.schedule.count > 0)
        drawn |= {name: places[held & (listed.frame == index)] for name, held in states.items()}
        for name, points in drawn.items():
            across, up = f"plot_{name}_across_{index + 1}", f"plot_{name}_up_{index + 1}"
            values.put(direction, **{across: points[:, 0], up: points[:, 1]})


def _outline(members: MemberFrame, plane: PlaneFrame, fitted: NDArray[np.bool_]) -> dict[str, Array]:
    """Lines as points, with a gap after each."""
    lines, levels = np.append(0.0, plane.bays.cumsum()), np.append(0.0, members.height.cumsum())
    gap = (np.nan, np.nan)
    frame = [point for x in lines for point in ((x, 0.0), (x, levels[-1]), gap)]
    frame += [point for y in levels[1:] for point in ((0.0, y), (lines[-1], y), gap)]
    braces = []
    for bay in plane.braced_bays:
        left, right = lines[bay : bay + 2]
        for storey in np.flatnonzero(fitted):
            low, high = levels[storey : storey + 2]
            top = [((left + right) / 2, high), (right, low)] if members.layout == CHEVRON else [(right, high)]
            braces += [(left, low), *top, gap]
    return {"members": np.array(frame), "braces": np.reshape(braces, (-1, 2))}
