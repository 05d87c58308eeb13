"""Seeded random buildings, sites and layouts, as inputs in the sheets' units."""

import numpy as np

from dampcalc.codes import CODES
from dampcalc.models.building import first_mode, modal_system
from dampcalc.models.tubes import SHAPES
from dampcalc.templates.shared.code import OVERRIDES
from dampcalc.templates.shared.site import SPECTRA


def random_building(rng, seed, storeys=None):
    """Inputs, and for each direction its (system, period, storey stiffness in kN/m).

    The first seeds have 1 and 40 storeys. The mode, the stiffness or both are given, with or without Y.
    """
    count = storeys or {0: 1, 1: 40}.get(seed) or int(rng.choice([rng.integers(1, 9), rng.integers(1, 41)]))
    height, mass = rng.uniform(2.8, 4.2, count), rng.uniform(80, 400, count)
    values = {"storey_height": height.tolist(), "storey_mass": mass.tolist()}
    if rng.random() < 0.3:
        values["storey_label"] = [f"L{number}" if number % 3 else None for number in range(1, count + 1)]
    sides = {}
    for side in "xy"[: 1 + (rng.random() < 0.7)]:
        stiffness = np.linspace(1, rng.uniform(0.35, 1), count) * rng.uniform(0.85, 1.15, count)
        period = rng.uniform(0.05, 0.11) * height.sum() ** 0.75 * 1.2
        stiffness *= (first_mode(mass, stiffness)[0] / period) ** 2
        system = modal_system(mass, first_mode(mass, stiffness)[1])
        given = rng.integers(3)
        if given != 1:
            values[f"mode_{side}"] = (system.mode * rng.choice([1, -0.037, 250])).tolist()
        if given != 0:
            values[f"storey_stiffness_{side}"] = (stiffness / 1000).tolist()
        if given == 0 or rng.random() < 0.3:
            values[f"period_{side}"] = period
        sides[side] = system, period, stiffness
    return values, sides


def random_site(rng, seed):
    """Every kind of spectrum in turn, from weak to strong."""
    pga, t_c = rng.choice([0.03, 0.15, 0.3]) * rng.uniform(0.8, 1.3), rng.uniform(0.3, 0.7)
    periods = np.append(0, np.cumsum(rng.uniform(0.03, 0.3, rng.integers(8, 40))))
    shape = np.minimum(1 + 10 * periods, 2.5 * np.minimum(1, t_c / np.maximum(periods, 1e-3)))
    return {
        "spectrum_code": SPECTRA[seed % len(SPECTRA)],
        "ground": str(rng.choice(list("ABCDE"))),
        "topography": f"T{rng.integers(1, 5)}",
        "ag": pga,
        "f_0": rng.uniform(2.2, 2.8),
        "tc_star": 0.7 * t_c,
        "s_ds": 2.5 * pga,
        "s_d1": 2.5 * pga * t_c,
        "long_period": float(rng.choice([4, 8])),
        "typed_pga": pga,
        "typed_plateau": 2.4 * pga,
        "typed_tb": t_c / 4,
        "typed_tc": t_c,
        "typed_td": rng.uniform(1.5, 3),
        "table_period": periods.tolist(),
        "table_acceleration": (pga * shape * rng.uniform(0.97, 1.03, len(periods))).tolist(),
        "intensity": float(rng.choice([1, 1, 1.3])),
        "eta_floor": str(rng.choice(["yes", "no"])),
    }


def random_code(seed, values):
    """The Code and Supports sheets for the building in `values`, from a generator of their own."""
    rng, count = np.random.default_rng([seed, 12]), len(values["storey_height"])
    own = {
        "design_code": rng.choice([None, None, *CODES]),
        "second_state": str(rng.choice(["none", "none", "collapse"])),
        "second_intensity": 1.5,
        "support_shape": str(rng.choice(SHAPES)),
        "support_finish": str(rng.choice(["hot-finished", "cold-formed"])),
        "support_yield": rng.choice([None, None, 235.0, 460.0]),
        "buckling_length_factor": float(rng.choice([1, 0.7, 1.2])),
        "mount_efficiency": float(rng.choice([1, 1, 0.4])),
    }
    for field in OVERRIDES.values():
        if rng.random() < 0.15:
            least = field.least or 0.01
            number = rng.uniform(least, min(field.most, 2 * least + 5))
            number = round(number) if field.whole else number
            own[field.name] = str(rng.choice(field.choices)) if field.choices else number
    for side in "xy":
        if rng.random() < 0.4:
            own |= {f"frame_offset_{side}": rng.uniform(0, 3), f"frame_spread_{side}": rng.uniform(20, 40)}
        if rng.random() < 0.3:
            names = [None, None, "CHS 168.3x8", "shs150 × 8,0", "HSS 6.625x0.280"]
            own[f"chosen_support_{side}"] = rng.choice(names, count).tolist()
        if rng.random() < 0.3:
            own[f"least_force_{side}"] = sparse(rng, count, lambda: rng.uniform(50, 3000))
        if "velocity_exponent" in values or "catalogue_name" in values:
            own[f"least_velocity_{side}"] = sparse(rng, count, lambda: rng.uniform(20, 400))
    return own


def sparse(rng, count, draw, share=0.4):
    """A storey column that is empty half the time, and otherwise filled here and there."""
    used = rng.random() < 0.5
    return [float(draw()) if used and rng.random() < share else None for _ in range(count)]


def random_layout(rng, count, sides):
    values = {}
    for side in sides:
        values |= {
            f"layout_{side}": str(rng.choice(["diagonal", "chevron", "typed"])),
            f"bay_{side}": rng.uniform(3.5, 8),
            f"layout_factor_{side}": rng.uniform(0.8, 3),
            f"devices_per_storey_{side}": int(rng.integers(1, 9)),
            f"column_limit_{side}": rng.choice([None, 500.0, 20000.0]),
            f"storey_devices_{side}": sparse(rng, count, lambda: rng.integers(1, 9)),
            f"storey_column_limit_{side}": sparse(rng, count, lambda: rng.uniform(300, 9000)),
        }
    return values


def random_curve(rng, system, period, reach, points=None):
    """A pushover curve in mm and kN to past `reach` (mm): straight, yielding, softening or noisy."""
    stiffness = system.equivalent_mass * (2 * np.pi / period) ** 2 / 1000
    steps = rng.uniform(0.3, 1, (points or int(rng.choice([3, 12, 60, 300]))) - 1)
    roof = np.append(0, np.cumsum(steps)) / steps.sum() * reach * rng.uniform(1.02, 2)
    kind, knee = rng.integers(5), reach * rng.uniform(0.25, 1.2)
    shear = stiffness * (roof if kind == 0 else knee * np.tanh(roof / knee))
    shear *= 1 - 0.4 * roof / roof[-1] if kind == 1 else rng.uniform(0.97, 1.03, len(roof)) if kind == 2 else 1
    return roof.tolist(), shear.tolist()


def random_brace_choices(rng, count, sides):
    """The inputs that the brace templates share."""
    values = random_layout(rng, count, sides) | {
        "brace_stiffness_ratio": rng.uniform(1, 10),
        "force_step": rng.choice([None, None, 25.0]),
        "chosen_test_cycles": rng.choice([None, None, 12, 60]),
        "ductility_limit": rng.choice([None, 10.0]),
        "stroke_limit": rng.choice([None, 20.0]),
    }
    for side in sides:
        values[f"size_group_{side}"] = sparse(rng, count, lambda: rng.integers(1, 4), 0.8)
        if rng.random() < 0.4:
            values[f"chosen_force_{side}"] = sparse(rng, count, lambda: rng.choice([0, 150, 900]))
            values[f"least_test_stroke_{side}"] = sparse(rng, count, lambda: rng.uniform(5, 40))
            values[f"chosen_stiffness_{side}"] = sparse(rng, count, lambda: rng.uniform(20, 400))
    return values
