"""The memory that the kernels work on: rows of named fields, each holding one number for every lane.

A lane is one analysis. The processor's vector instructions advance all the lanes of a row at once.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dampcalc.models.devices.law import SolverParameters

LANES = 8
SPARE = 2 * LANES  # zeros after an array that is read two rows at a time
Rows = NDArray[Any]

# How a block's devices are advanced: as sliders alone, as dashpots alone, or as any mixture of sliders and dashpots
# with their springs. A bare frame has sliders of no stiffness.
SLIDERS, DASHPOTS, MIXED = range(3)

MASKS = ("turning", "passed")  # fields that hold one truth value for each lane, as bits

_CACHE_LINE = 64


def row_type(*names: str) -> np.dtype[Any]:
    return np.dtype([(name, np.float64, (LANES,)) for name in names])


def new_rows(count: int, dtype: np.dtype[Any]) -> Rows:
    """Zeroed rows that start on a cache line, so that no field straddles two."""
    memory = np.zeros(count * dtype.itemsize + _CACHE_LINE, np.uint8)
    return np.ndarray(count, dtype, memory, -memory.ctypes.data % _CACHE_LINE)


def new_floats(*shape: int) -> NDArray[np.float64]:
    """Zeros that start on a cache line."""
    return new_rows(math.prod(shape), np.dtype(float)).reshape(shape)


def fill_lanes(indices: NDArray[np.intp]) -> NDArray[np.intp]:
    """Indices in rows of `LANES`. Spare lanes repeat the last index."""
    places = np.arange(len(indices) + -len(indices) % LANES)
    return indices.take(places, mode="clip").reshape(-1, LANES)


# A storey's devices act as one horizontal device. A bilinear spring is held as a linear spring
# beside a slider, which is elastic up to its limit and perfectly plastic there.
STOREY_PROPERTIES = (
    "inverse_mass",
    "mass",
    "dashpot",  # the stiffness-proportional part of the Rayleigh damping
    "frame_linear",
    "net_linear",  # less what P-Δ takes
    "frame_stiffness",  # of the slider
    "frame_limit",
    *SolverParameters._fields,
)
STOREY_RESULTS = (
    "peak_drift",
    "residual_drift",
    "peak_shear",
    "peak_frame_shear",
    "peak_acceleration",
    "peak_force",
    "peak_stroke",
    "peak_velocity",
    "dissipated",
)
STOREY = row_type(
    *STOREY_RESULTS,
    *STOREY_PROPERTIES,
    "drift",
    "velocity",  # of the drift, half a step behind
    "present_velocity",  # and extrapolated to the instant
    "frame_slider",
    "frame_excess",  # the sum of the trial forces that the slider shed
    "force",  # of the devices
    "stroke",
    # Hysteretic devices only. Their forces and the frame's are not stored at every step.
    "device_slider",
    "device_excess",
    "frame_shed",  # the excess with its sign, when the drift last turned
    "device_shed",
    "turning",  # whether the coming step reverses the drift
    "linear",  # net_linear and device_linear together
    "stroke_share",  # of a change in drift, while the slider's force stays the same
    "brace_give",  # the brace's rate of stretch if its force grows by 1 in a step
    # Viscous devices only; kernels/dashpots.py gives the symbols.
    "last_absolute",  # the floor's absolute acceleration one step ago
    "older_absolute",  # and two steps ago
    "shear",  # all that acts on the floors, damping and P-Δ included
    "power",
    "rate",
    "brace_rate",
    "last_force",
    "spring_force",
    "spring_work",
    "share",
    "bias",
    "compliance",
    "log_scale",
    "demand",
    "unknown",
    "trial_force",
    "slope",
    "sweep_gain",
    "correction",
)

BUILDING_RESULTS = ("input", "kinetic", "damping", "frame", "devices", "peak_input", "unsolved")
BUILDING_PROPERTIES = (
    "step",
    "mass_damping",
    "substeps",  # to a step of the record
    "sample",  # the index of the record's first sample, and later of the one last passed
    "last_sample",
)
BUILDING = row_type(
    *BUILDING_RESULTS,
    *BUILDING_PROPERTIES,
    "part",  # how many steps ago the sample was passed
    "share",  # of a record's step in one of ours
    "ground",  # the acceleration at the sample
    "next_ground",
    "passed",  # whether the coming step reaches the next sample
)

# What is kept of each storey at each step, when histories are wanted.
SNAPSHOT = row_type("drift", "force", "stroke")

LINEAR_OSCILLATOR = row_type(
    *("omega", "damping"),
    # One exact step: the new displacement (u_) and velocity (v_), from the old ones and from the
    # ground acceleration at the step's start and end.
    *("u_u", "u_v", "u_start", "u_end", "v_u", "v_v", "v_start", "v_end"),
    *("peak", "peak_step", "peak_acceleration"),
)
BILINEAR_OSCILLATOR = row_type(
    *("linear", "stiffness", "limit", "dashpot", "steps"),
    *("peak", "residual", "excess"),
)
