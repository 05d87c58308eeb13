"""The memory of one analysis of a frame. A row of lanes holds eight storeys, or their devices in one bay."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dampcalc.models import frame
from dampcalc.timehistory.layout import LANES, Rows, new_floats, row_type
from dampcalc.units import Array


def whole_rows(count: int) -> int:
    return int(count + -count % LANES)


def tiled(matrix: Array) -> Array:
    """A matrix of [input, output] as [row of outputs, input, lane], which a product reads straight through."""
    inputs, outputs = matrix.shape
    tiles = new_floats(outputs // LANES, inputs, LANES)
    tiles[:] = matrix.reshape(inputs, outputs // LANES, LANES).swapaxes(0, 1)
    return tiles


RUN = np.dtype(
    [
        (name, np.float64)
        for name in (
            "step",
            "mass_damping",
            "stiffness_damping",
            "lag",  # 1 + stiffness_damping/step
            # The pinched hinge's law. As data, a change to it cannot leave stale compiled code.
            *("peak_strength", "residual_strength", "residual_rotation", "pinch_rotation", "pinch_moment", "damage"),
            *("input", "peak_input", "damping", "peak_roof"),
        )
    ]
    + [(name, np.int64) for name in ("substeps", "family", "pinched", "unsolved", "collapsed", "failed_place")]
)
PINCHED_LAW = {
    "peak_strength": frame.PEAK_STRENGTH,
    "residual_strength": frame.RESIDUAL_STRENGTH,
    "residual_rotation": frame.RESIDUAL_ROTATION,
    "pinch_rotation": frame.PINCH_ROTATION,
    "pinch_moment": frame.PINCH_MOMENT,
    "damage": frame.CYCLIC_DAMAGE,
}

STOREY = row_type(
    *("mass", "gravity", "collapse_drift"),
    "grounded",  # 1 in the first storey, whose drift the ground's acceleration drives
    *("drift", "movement"),  # and its last change
    *("velocity", "present_velocity"),  # of the drift: half a step behind, and extrapolated to the instant
    *("floor_velocity", "present_floor_velocity"),
    "member_shear",  # with the members' damping
    "elastic_shear",  # without it
    "device_shear",  # what the devices add, in themselves and through the columns
    "horizontal",  # their own horizontal force
    *("last_absolute", "older_absolute"),
    "damped",  # the work of damping
    *("peak_drift", "peak_shear", "peak_frame_shear", "peak_acceleration"),
)

DEVICE = row_type(
    *("device_linear", "device_stiffness", "device_limit", "flexibility", "log_coefficient", "exponent", "power"),
    *("slides", "series_flexibility"),
    "horizontal",
    "tolerance",
    "compliance",  # the diagonal of the matrix in use; kernels/devices.py gives the symbols
    *("force", "elastic_force", "slider", "spring_force"),
    *("extension", "last_extension"),  # of what the law describes
    *("give", "last_give"),  # the extension less that which the drifts would give alone
    "settlement",  # the part of that which comes from the joints
    *("coupled", "last_coupled", "from_drifts", "demand", "bias", "tangent", "share", "log_scale"),
    *("joints", "slider_share", "head_start"),  # the last is the extension gained before any travel
    *("whole", "unknown", "travel", "resistance", "slope", "residual", "direction", "image", "correction"),
    *("stroke", "peak_force", "peak_stroke", "peak_movement", "dissipated", "spring_work", "damped"),
)

HINGE = np.dtype(
    [
        *((name, np.float64) for name in ("strength", "hardening", "capacity", "elastic", "restraint")),
        *((name, np.float64) for name in ("rotation", "lead", "peak", "work", "heading", "extreme")),
        # For each direction of a pinched hinge, signed that way: where reloading starts, and what it aims at.
        ("origin", np.float64, (2,)),
        ("reach", np.float64, (2,)),
        ("column", np.int64),  # where its effects start in the influence matrix
        ("plane", np.int64),  # and in the flat places
    ]
)


class Matrices(NamedTuple):
    """What the kernels only read. All but the first three are tiled."""

    influence: Array
    device_places: NDArray[np.intp]  # the flat place of each row of devices
    device_inputs: NDArray[np.intp]  # and its place among the drive's inputs
    drive: Array  # a plane frame's effects, from the drifts and its devices' forces
    floors: Array  # the floors' absolute accelerations, from shears
    drifts: Array  # the drifts' accelerations, from shears
    extensions: Array  # from drifts
    shears: Array  # from device forces
    give: Array  # the joints' part of the extensions within a step, from device forces
    coupling: Array  # the devices' matrix without its diagonal


class State(NamedTuple):
    run: Rows  # one RUN
    storeys: Rows
    devices: Rows
    hinges: Rows  # by flat place, as are the next five
    driven: Array  # the effects of the drifts and the devices
    caused: Array  # and of the hinges
    elastic: Array  # their sum without the members' damping
    centre: Array  # a hinge is left alone while its effect is within the radius of the centre
    radius: Array
    extremes: Array  # [least or largest, flat place]
    active: NDArray[np.intp]
    inputs: Array  # [plane, input] of the drive
    by_storey: Array  # vectors on their way into a product
    by_device: Array
