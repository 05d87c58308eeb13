"""The steps of device tests that several codes share, and how many devices they take."""

import math
from dataclasses import dataclass

BRACE, PLATE, FLUID = KINDS = ("brace", "plate", "fluid")
TYPE, PRODUCTION = "type", "production"
FREE = "–"  # the test does not set this

_ROUNDING = 1 - 1e-9


@dataclass(frozen=True)
class Step:
    """Stroke and velocity are shares of those in the specification."""

    stage: str
    name: str
    stroke: float | str
    velocity: float | str
    cycles: float | str
    acceptance: str


IN_TOLERANCE, STEADY, WHOLE = "Force within its tolerance", "Force and energy within tolerance", "No failure"
_PRESSURE = "Pressure at 125% for 120 s"

FLUID_TESTS = (
    Step(TYPE, _PRESSURE, FREE, FREE, FREE, "No leak"),
    Step(TYPE, "Low velocity", FREE, FREE, 1, "Force as the maker declares"),
    *(Step(TYPE, "Force against velocity", FREE, share, 3, IN_TOLERANCE) for share in (0.01, 0.25, 0.5, 0.75, 1)),
    Step(TYPE, "Energy", 1, FREE, 5, "Energy within its tolerance"),
    Step(TYPE, "Wind", FREE, FREE, 200, "No leak"),
    Step(TYPE, "Seal wear", FREE, FREE, 10_000, "No leak"),
    Step(TYPE, "Full stroke", 1, FREE, 1, "Reaches the stroke"),
    Step(PRODUCTION, _PRESSURE, FREE, FREE, FREE, "No leak"),
    Step(PRODUCTION, "Force against velocity", FREE, 1, 3, IN_TOLERANCE),
)
PLATE_RUNS = (
    *(Step(TYPE, "Cycles", share, FREE, cycles, STEADY) for share, cycles in ((0.25, 5), (0.5, 5), (1, 10))),
    Step(TYPE, "Ramp", 1.1, FREE, FREE, WHOLE),
)
BRACE_RUNS = Step(TYPE, "Runs 1 to 4 below", FREE, FREE, FREE, STEADY)


def sample_size(supply: float, share: float, least: float) -> float:
    """A share of a supply, rounded up: at least `least`, and at most all."""
    return min(supply, max(least, math.ceil(share * supply * _ROUNDING)))
