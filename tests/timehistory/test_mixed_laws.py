"""A different law in each storey, against OpenSeesPy."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from dampcalc.models.devices import Elastic
from dampcalc.timehistory.frames import FrameModel, analyse_frames
from dampcalc.timehistory.model import Model
from dampcalc.timehistory.motion import Motion
from dampcalc.timehistory.solver import analyse
from tests.frames import buildings
from tests.timehistory import cases
from tests.timehistory.test_against_opensees import assert_agrees, opensees_histories

LAWS = cases.LAWS | {"plain": lambda force, stiffness: Elastic(0.3 * stiffness)}
MIXTURES = [
    ("hysteretic", "viscous 0.15", "spring-damper"),
    ("linear viscous", "hysteretic", "plain"),
    ("hysteretic", "plain", "hysteretic"),
]


def mixed(damped, frame, laws, brace):
    return tuple(damped(frame, LAWS[law], brace).dampers[storey] for storey, law in enumerate(laws))


@pytest.mark.parametrize("brace", [5.0, math.inf])
@pytest.mark.parametrize("laws", [MIXTURES[0], ("linear viscous", "hysteretic", "hysteretic")])
def test_a_storey_model_gives_every_force_stroke_and_energy(laws, brace, tmp_path):
    frame = cases.frame(3, yielding=True)
    model = Model(frame, mixed(cases.damped, frame, laws, brace))
    ours, _ = assert_agrees(model, cases.record(cases.CORRALITOS, 5, pga=5.0), tmp_path)
    assert (ours.device_energy > 0.1).all()


@pytest.mark.parametrize("laws", MIXTURES)
def test_a_storey_model_comes_to_rest_where_a_long_free_vibration_ends(laws, tmp_path):
    laws = [law if law != "viscous 0.15" else "linear viscous" for law in laws[:2]]  # one of 0.15 creeps for ever
    frame, motion = cases.frame(2, yielding=True), cases.record(cases.PACOIMA, 6, pga=5.0)
    model, padded = Model(frame, mixed(cases.damped, frame, laws, 5.0)), np.pad(motion.acceleration, (0, 1500))
    at_rest = np.abs(opensees_histories(model, Motion("", motion.dt, padded), tmp_path)["drift"][-1]) / frame.height
    assert analyse([model], [motion]).residual_drift[0, 0] == approx(at_rest, abs=0.01 * at_rest.max())


@pytest.mark.parametrize(("layout", "brace"), [("diagonal", 5.0), ("chevron", math.inf)])
@pytest.mark.parametrize("laws", MIXTURES)
def test_a_frame_of_members_gives_the_drifts(laws, layout, brace):
    frame, motion = replace(buildings.random_frame(4, "steel", 3, 2), layout=layout), cases.noise(3, 300).scaled(3.0)
    model = FrameModel(frame, mixed(buildings.damped, frame, laws, brace))
    ours, script = analyse_frames([model], [motion]), buildings.loaded_script(model, motion)
    theirs = script["peak_drifts"](script["MODELS"]["x"], *script["RECORDS"][0][1:])
    assert ours.peak_drift[0, 0] == approx(theirs, rel=0.02) and ours.energy_error < 0.01


def test_a_slider_among_dashpots_on_a_frame_acts_as_it_does_alone():
    frame, motion = buildings.random_frame(4, "steel", 3, 2), cases.noise(3, 300).scaled(3.0)
    sliders = buildings.damped(frame, LAWS["hysteretic"]).dampers[:2]
    idle = buildings.damped(frame, LAWS["linear viscous"], size=1e-9).dampers[2]
    found = analyse_frames([FrameModel(frame, (*sliders, top)) for top in (None, idle)], [motion])
    for name in ("device_force", "device_stroke", "device_energy", "residual_drift"):
        alone, among = getattr(found, name)[:, 0, :2]
        assert among == approx(alone, abs=0.02 * alone.max()), name
