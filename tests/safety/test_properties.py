"""What holds for any building, in every template."""

from contextlib import suppress
from functools import cache

import numpy as np
import pytest

from dampcalc.books.studies import Options, tune
from dampcalc.errors import InputError
from dampcalc.models.measures import State
from dampcalc.templates import TEMPLATES, template_named
from tests.frames.books import reference_design
from tests.safety.runs import A, C, H, Judged, S, V, verified
from tests.studies.buildings import random_design

pytestmark = pytest.mark.slow

SEEDS = range(3)
buildings = pytest.mark.parametrize(("name", "seed"), [(name, seed) for name in TEMPLATES for seed in SEEDS])
FACTORS = {"reliability_factor": 2, "upper_bound": 1.6, "test_partial_factor": 1.6, "test_reliability_factor": 1.5}
FACTORS |= {"velocity_factor": 2.5, "redundancy_factor": 1.5}


def with_sizes(design, sizes):
    selected = design.outcomes["x"].sizing.select(np.asarray(sizes, dtype=float))
    return design.with_inputs({f"{key}_x": column for key, column in selected.items()})


def own(design, values):
    return {key: value for key, value in values.items() if key in design.template.slots}


@cache
def tuning(name, seed):
    second = {"second_state": "collapse", "second_intensity": 1.2} if seed % 2 else {}
    design = random_design(name, seed, tuning_record_count=7, **second)
    return Judged(design, tune(design, Options()))


def fixed(design):
    """With its devices chosen in full, so that no other input changes them."""
    values = design.values
    held = {
        "chosen_stiffness": values.get("device_stiffness_x"),
        "storey_axial_stiffness": values.get("support_stiffness_x"),
    }
    chosen = with_sizes(design, design.outcomes["x"].schedule.sizes)
    return chosen.with_inputs({f"{key}_x": [each or None for each in held[key]] for key in own(design, held)})


def failing(name, seed):
    """The method's design, and the tuned one with limits just too tight, where each fails."""
    tuned = tuning(name, seed).study.scheduled
    drift = max(each or 1 for each in verified(tuned).values["bounded_peak_drift_x"])
    for design in (tuning(name, seed).design, tuned.with_inputs({"column_limit": 1}), tuned):
        design = fixed(design).with_inputs({"target_drift": 0.97 * min(drift, 0.1)} if design is tuned else {})
        if (run := verified(design)).failed:
            yield design, run


@buildings
def test_what_tune_passes_verify_passes(name, seed):
    run = tuning(name, seed)
    again = verified(run.study.scheduled)
    assert run.failed or not again.failed
    assert not run.study.adopted or again.failed <= run.failed


@pytest.mark.parametrize("name", TEMPLATES)
def test_tuning_passes_some_building(name):
    assert sum(not tuning(name, seed).failed for seed in SEEDS) >= 1


@buildings
def test_nothing_harsher_turns_a_failure_into_ok(name, seed):
    cases = list(failing(name, seed))
    assert cases
    for design, run in cases:
        with suppress(InputError):  # a refusal is no OK either
            assert verified(design, intensity=2).failed
        tighter = {"target_drift": 0.9 * design.values["target_drift"], "stroke_limit": 5, "column_limit": 0.5}
        with suppress(InputError):
            assert verified(design, **own(design, tighter)).failed
        ordered = {check for check in run.failed if check.endswith(("_force", "_stroke"))}
        for factor in own(design, FACTORS):
            assert ordered <= (again := verified(design, **{factor: FACTORS[factor]})).failed and again.failed, factor


@buildings
def test_a_bare_frame_that_misses_its_target_never_passes(name, seed):
    design = tuning(name, seed).design
    bare = with_sizes(design, np.zeros(len(design.values["storey_mass"])))
    run = verified(bare)
    assert max(each or 1 for each in run.values["bare_peak_drift_x"]) > design.values["target_drift"]
    assert "history_drift" in run.failed and Judged(bare).failed


def spoilt(design, rng):
    """With limits and descriptions gone wrong, each by chance."""
    values, storeys = design.values, len(design.values["storey_mass"])
    stiffness, roof = np.array(values["bare_stiffness_x"]), values.get("roof_target_x") or 0
    other_curve = {"pushover_displacement_2_x": [0, 0.01 * roof, 3 * roof], "pushover_shear_2_x": [0, 9e4, 9e4]}
    faults = [
        {"drift_capacity_x": 0.001, "assessed_drift_x": [0.5] * storeys, **other_curve},
        {"column_limit": 1, "stroke_limit": 1, "ductility_limit": 1, "force_limit": 1},
        {"second_state": "damage", "second_intensity": 1.5, "second_target_drift": 0.001},
        {"storey_strength_x": [10] * storeys, "frame_model": "elastic"},
        {
            "storey_stiffness_x": (stiffness * 1000 * rng.uniform(0.1, 1, storeys) ** 3).tolist(),
            "mode_x": values["first_mode_x"],
        },
        {"eta_floor": "no", "ductility": 20, "intensity": 1.5, "added_damping": 0.5},
        {"pushover_displacement_1_x": [0, 0.4 * roof, 1.1 * roof], "pushover_shear_1_x": [0, 900, 600]},
        {"frame_ductility_x": 1, "typed_roof_target_x": 1.05 * roof or None, "typed_plate_stroke_x": 36},
        {"elastic_limit_drift_x": [30] * storeys, "elastic_limit_shear_x": [100] * storeys, "catalogue_stroke": [2, 3]},
        {"ductility": 1, "top_up": "no", "storey_strength_x": rng.uniform(500, 9000, storeys).tolist()},
        {"layout_x": "typed", "layout_factor_x": 4, "axial_stiffness": 1, "hardening": 0.2},
        {"chosen_support_x": ["CHS 48.3x2.6"]},
    ]
    chosen = {key: value for fault in faults if rng.random() < 0.5 for key, value in fault.items()}
    names = {*design.template.input_slots, *design.template.slots}
    design = design.with_inputs({key: value for key, value in chosen.items() if key in names})
    return with_sizes(design, design.outcomes["x"].schedule.sizes * rng.choice([1, 0.1, 0.5]))


@pytest.mark.parametrize("name", [H, C, S, A, V])
def test_every_check_is_seen_to_fail(name):
    requirements = template_named(name).requirements
    unseen = {each.name for each in requirements if each.demand}
    unseen |= {each.measure.check_name(each.state) for each in requirements if each.measure}
    unseen |= {f"{state}_range" for state in ("history", State.SECOND) if name in (H, C)}
    brittle = {"member_capacity_x": [], "rotation_capacity": 0.002}
    brittle |= {"second_state": "collapse", "second_intensity": 1.5, "record_count": 3}
    on_members = verified(reference_design("sac3", name, **brittle, ag=0.6))
    unseen -= {
        check.name for check in on_members.checks if check.verdict == "FAIL" and check.ratio and "hinge" in check.name
    }
    if name == C:  # with no hardening, only torsion takes a device past the yield force that it is ordered for
        soft = {"chosen_force_x": [5] * 3, "chosen_stiffness_x": [0.5] * 3, "frame_offset_x": 5, "frame_spread_x": 10}
        run = verified(C, **soft, second_state="collapse", second_intensity=1.2, record_count=3)
        unseen -= {check.name for check in run.checks if check.verdict == "FAIL" and check.ratio}
    for seed in range(200):
        with suppress(InputError):
            design = spoilt(random_design(name, seed, record_count=3), np.random.default_rng(seed))
            unseen -= Judged(design).failed
            if any(each.startswith(("history_", "second_")) for each in unseen):
                unseen -= {check.name for check in verified(design).checks if check.verdict == "FAIL" and check.ratio}
        if not unseen:
            break
    assert unseen == set()
