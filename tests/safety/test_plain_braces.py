"""Plain braces stiffen their storeys, and so drive the devices of the others harder."""

from dataclasses import replace
from unittest.mock import patch

import numpy as np
import pytest
from pytest import approx

from dampcalc.books.adopting import verify_and_order
from dampcalc.books.studies import Options
from dampcalc.models.devices import Dampers, Hysteretic, SpringDamper
from dampcalc.models.devices.dampers import plain_braces
from dampcalc.templates.shared import supports
from dampcalc.timehistory.frames import FrameModel, analyse_frames, frame_modes
from dampcalc.timehistory.model import Frame, Model
from dampcalc.timehistory.motion import Motion
from dampcalc.timehistory.solver import analyse
from tests.frames.buildings import SWAY, portal
from tests.safety.runs import X_ONLY, A, S, designed, verified
from tests.safety.test_cases import in_cells_too
from tests.studies.records import short_motion

MOTION = Motion("short", 0.01, short_motion()[1])
LAWS = [Hysteretic(30, 20_000, 0.02), SpringDamper(40, 0.15, 10, 20_000, 1000)]
# Dampers in a soft ground storey alone.
SOFT = X_ONLY | {
    "storey_height": [4, 3.2, 3.2],
    "storey_mass": [150, 150, 120],
    "storey_stiffness_x": [45, 70, 70],
    "storey_strength_x": [2500] * 3,
    "period": None,
    "mode_x": [],
    "elastic_limit_drift_x": [16, 17.6, 17.6],
    "chosen_device_x": ["Paper 14 kJ", "none", "none"],
    "bay": 5,
    "model_factor": 1.25,
}


@pytest.mark.parametrize("law", LAWS)
def test_on_a_storey_model_they_act_as_a_stiffer_storey(law):
    frame, below = Frame([4, 3], [100, 80], [30_000, 25_000], damping=0), Dampers(law, 4, 0.8, 90_000)
    stiffer = replace(frame, stiffness=[30_000, 25_000 + 4 * 0.8**2 * 50_000])
    models = Model(frame, (below, plain_braces(50_000, 4, 0.8))), Model(stiffer, (below, None))
    found = analyse(models, [MOTION])
    assert found.peak_drift[0] == approx(found.peak_drift[1], rel=0.005)
    assert found.device_force[0, 0, 1] == approx(50_000 * 0.8 * 3 * found.peak_drift[1, 0, 1], rel=0.005)


def test_on_the_frame_they_are_elastic_diagonals():
    frame = portal()
    cosine = frame.frames[0].bays[0] / np.hypot(frame.frames[0].bays[0], frame.height[0])
    model = FrameModel(frame, (plain_braces(50_000, 1, cosine),))
    period = 2 * np.pi * np.sqrt(frame.mass[0] / (SWAY + 50_000 * cosine**2))
    assert frame_modes(model).periods[0] == approx(period, rel=0.005)
    found = analyse_frames([model], [MOTION])
    assert found.device_force == approx(50_000 * cosine * frame.height * found.peak_drift, rel=0.005)


def test_the_damped_storey_is_judged_with_the_braces_above_it():
    run = verified(S, **SOFT)
    values, drift = run.values, run("history_elastic_drift")
    assert 1.25 * 4000 * values["peak_drift_x"][0] < 16  # with no braces it would pass
    assert (drift.verdict, drift.storey) == ("FAIL", 1) and "plain braces in" in drift.remark
    assert values["peak_device_force_x"][1:] == [None, None] and run("history_plain_brace").verdict == "pass"


def test_a_plain_brace_fails_if_it_carries_more_than_it_is_sized_for():
    inputs = X_ONLY | {"record_count": 3, "second_state": "collapse", "second_intensity": 1.5}
    usual = supports._plain_force
    with patch.object(supports, "_plain_force", lambda case: usual(case) / 10):
        run = verified(A, **inputs)
        stored = verify_and_order(run.design, Options())
    assert {each.verdict for each in stored.checks if "plain_brace" in each.name} == {"pass"}
    assert {"history_plain_brace", "second_plain_brace"} <= run.failed and run("history_plain_brace").storey == 6


def test_a_least_force_raises_a_plain_brace():
    assert in_cells_too(A, least_force_x=[None] * 5 + [900]).values["connection_force_x"][5] == approx(1.1 * 900)


def test_soft_mounts_do_not_soften_a_plain_brace():
    full, soft = (designed(A, mount_efficiency=each).design.outcomes["x"].schedule.variants[1][5] for each in (1, 0.35))
    assert soft.storey_stiffness(soft.law.stiffness) == approx(full.storey_stiffness(full.law.stiffness))
