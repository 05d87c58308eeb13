"""Seeded random buildings, with only the inputs that every family of devices can start from."""

import numpy as np

from dampcalc import templates
from tests.support.random_inputs import random_building
from tests.support.recalculate import design_of

TEMPLATES = [
    next(name for name, each in templates.TEMPLATES.items() if each.family == family) for family in templates.FAMILIES
]


def random_design(name, seed, **more):
    """Two to eight storeys in X, which would drift 1.1 to 2.2 times the target if they stayed elastic."""
    rng = np.random.default_rng([seed, 6])
    values, sides = random_building(rng, seed, int(rng.integers(2, 9)))
    system, period, stiffness = sides["x"]
    values = {key: value for key, value in values.items() if not key.endswith("_y")} | {"period_x": period}
    height, target = np.array(values["storey_height"]), rng.uniform(0.004, 0.008)
    roof = (target * height / system.mode_drift).min()
    acceleration = rng.uniform(1.1, 2.2) * roof / system.participation * (2 * np.pi / period) ** 2 / 9.81
    values |= {
        "target_drift": target,
        "ground": "B",
        "ag": acceleration / (2.5 * 1.2 * min(1, 0.5 / period)),
        "bay_x": rng.uniform(4, 7),
        # The only spring-dampers that are published are small, so a building needs many.
        "devices_per_storey_x": 24 if name == "spring-dampers" else int(rng.integers(2, 7)),
    }
    if rng.random() < 0.5:
        values |= {
            "storey_strength_x": (stiffness * target * height * rng.uniform(0.6, 1.2)).tolist(),
            "frame_hardening": 0.05,
        }
    if name == "hysteretic-braces":
        base = stiffness[0] * system.mode[0] * 2 * roof
        values |= {"pushover_displacement_1_x": [0, 2000 * roof], "pushover_shear_1_x": [0, base]}
    return design_of(name, values | more, example=False)
