"""Units. The calculation works in kN, m, t and s; each table gives the size of a unit in those."""

import re
from functools import cache

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

G = 9.81
MM = 0.001
MPA = 1000.0

LENGTH = {"m": 1.0, "cm": 0.01, "mm": MM, "in": 0.0254, "ft": 0.3048}
FORCE = {
    "kN": 1.0,
    "N": 0.001,
    "MN": 1000.0,
    "kgf": 0.00980665,
    "tonf": 9.80665,
    "kip": 4.4482216152605,
    "lbf": 0.0044482216152605,
}
KSI = FORCE["kip"] / LENGTH["in"] ** 2
ACCELERATION = {"g": G, "m/s2": 1.0, "cm/s2": 0.01, "mm/s2": MM, "in/s2": 0.0254, "ft/s2": 0.3048}

# Every unit that a sheet may show is one of these, or is made of them with ·, / and ². "%" holds a fraction.
_UNITS = LENGTH | FORCE | {"g": G, "s": 1.0, "t": 1.0, "kg": 0.001, "lb": 0.00045359237, "kJ": 1.0}
_UNITS |= {"MPa": MPA, "GPa": 1e6, "ksi": KSI} | dict.fromkeys(("", "1", "%", "rad", "°", "plates", "kN or kN·m"), 1.0)


@cache
def unit_size(unit: str) -> float:
    """In kN, m, t and s. A dashpot's coefficient, as in kN·(s/m)^α, is held as it is shown: its size depends on α."""
    if dashpot := re.fullmatch(r"(\w+·)\((s/\w+)\)\^[αγ]", unit):
        unit_size("".join(dashpot.groups()))
        return 1.0
    if unit in _UNITS:
        return _UNITS[unit]
    if parts := re.fullmatch(r"(.+)([·/])([^·/]+)", unit):
        first, last = unit_size(parts[1]), unit_size(parts[3])
        return first * last if parts[2] == "·" else first / last
    if unit.endswith("²"):
        return unit_size(unit[:-1]) ** 2
    raise ValueError(f'"{unit}" is not a unit that dampcalc/units.py knows.')
