"""Cell functions for a device on its brace."""

from typing import Annotated

from dampcalc.models.devices.dampers import device_ductility, diagonal_factor, series_stiffness

from ..declare import Help, cell_function
from .common import Ductility, Hardening

DeviceStiffness = Annotated[float, Help("Elastic stiffness of the device, K_D", "kN/m")]
BraceStiffness = Annotated[float, Help("Axial stiffness of the brace, K_B", "kN/m")]


@cell_function(example=(3.0, 4.0))
def dc_diagonal_factor(
    height: Annotated[float, Help("Storey height", "m")], bay: Annotated[float, Help("Bay width", "m")]
) -> float:
    """The travel of a device on a diagonal over the storey drift, cos θ."""
    return diagonal_factor(height, bay)


@cell_function(example=(40000.0, 160000.0))
def dc_series_stiffness(device_stiffness: DeviceStiffness, brace_stiffness: BraceStiffness) -> float:
    """The stiffness [kN/m] of a device and its brace in series."""
    return series_stiffness(device_stiffness, brace_stiffness)


@cell_function(example=(4.0, 40000.0, 160000.0))
def dc_device_ductility(
    ductility: Ductility,
    device_stiffness: DeviceStiffness,
    brace_stiffness: BraceStiffness,
    hardening: Hardening = 0.0,
) -> float:
    """The ductility that the device alone needs, when its brace stays elastic."""
    return device_ductility(ductility, device_stiffness, brace_stiffness, hardening)
