"""Verify: against the exported OpenSees script, closed forms, and its own rules on bounds and failure."""

import json
import subprocess
import sys

import numpy as np
import pytest

from dampcalc.books import output
from dampcalc.books.studies import Options, compare, tune, verify
from dampcalc.books.sweeping import sweep
from dampcalc.errors import InputError
from dampcalc.schema.fields import index_fields
from dampcalc.templates import TEMPLATES, template_named
from tests.studies.records import short_record
from tests.support import tools
from tests.support.command import dampcalc, new_book
from tests.support.recalculate import design_of, subject_in_x
from tests.support.tools import data_file

BRACES = "hysteretic-braces"
X_ONLY = {"mode_y": [], "storey_stiffness_y": []}


def verified(values, name=BRACES, seed=0):
    found = verify(design_of(name, X_ONLY | {"model_factor": 1} | values), Options(seed))
    return found, {check.name: check for check in found.checks}


@pytest.mark.parametrize("name", TEMPLATES)
def test_the_exported_script_repeats_the_drifts(name, tmp_path):
    tools.module("openseespy.opensees")
    book = new_book(tmp_path, name, project='"""\nraise SystemExit(9)', scale_records="no", **X_ONLY)
    run = dampcalc("verify", book, "--records", short_record(tmp_path), "--opensees", tmp_path / "model.py", "--json")
    printed = subprocess.run([sys.executable, tmp_path / "model.py"], capture_output=True, text=True, check=True)
    theirs = json.loads(printed.stdout.splitlines()[-1])["peak_drift_x"]
    assert run.json["results"]["peak_drift_x"] == pytest.approx(theirs, rel=0.01)


@pytest.mark.parametrize("name", TEMPLATES)
def test_every_example_gives_a_verdict_for_each_storey_and_a_balance(name):
    found, _ = verified({}, name)
    values = json.loads(json.dumps(output.as_json(design_of(name, X_ONLY), found), allow_nan=False))["results"]
    for ratio, verdict in zip(values["drift_over_target_x"], values["storey_verdict_x"], strict=True):
        assert ("drift" in verdict) == (ratio > 1)
    parts = np.sum([values[f"{part}_energy_x"] for part in ("kinetic", "rayleigh", "frame", "devices")], axis=0)
    assert parts == pytest.approx(values["input_energy_x"], rel=0.01)
    assert values["fit_least_ratio"] >= 0.9


def test_the_frame_follows_the_pushover_curve():
    frame = subject_in_x(design_of(BRACES, {})).structure.frame
    mode_drift = np.diff([0, 0.3133, 0.644, 0.8831, 1])
    assert frame.strength / frame.stiffness == pytest.approx(0.015229 * mode_drift, rel=1e-4)
    assert frame.strength[0] == pytest.approx(230.97, rel=1e-4)
    assert frame.hardening == pytest.approx((206 / 24) / (182 / 12), rel=1e-3)


def test_a_bare_elastic_oscillator_moves_as_its_spectrum_says():
    one = {"storey_height": [4], "storey_mass": [100], "mode_x": [1], "period_x": 1, "frame_model": "elastic"}
    found, _ = verified(one | {"spectrum_code": "EC8 type 1", "ag": 0.2, "ground": "B", "chosen_force_x": [0]})
    spectral = 2.5 * 0.2 * 1.2 * 9.81 * 0.5 / (2 * np.pi) ** 2
    assert found.values["peak_drift_x"] == found.values["bare_peak_drift_x"] == pytest.approx([spectral / 4], rel=0.05)


def test_each_check_names_the_bound_that_governs():
    found, checks = verified({"upper_bound": 1.3})
    assert checks["history_force"].remark == "upper bound"
    assert checks["history_force"].demand == pytest.approx(1.1 * 1.3 * 92.2, rel=1e-3)
    assert (
        checks["history_drift"].demand == max(found.values["bounded_peak_drift_x"]) > max(found.values["peak_drift_x"])
    )
    found, checks = verified({"lower_bound": 1, "upper_bound": 1})
    assert {check.remark for check in checks.values() if check.direction} == {"nominal"}


def test_the_second_limit_state_is_the_first_at_another_intensity():
    sizes = {"chosen_force_x": [90, 79, 57, 26]}
    _, second = verified(sizes | {"second_state": "damage", "second_intensity": 1.5, "second_target_drift": 0.006})
    _, stronger = verified(sizes | {"intensity": 1.5})
    assert second["second_stroke"].demand == pytest.approx(1.1 * stronger["history_stroke"].demand, rel=1e-3)
    assert second["second_drift"].demand == pytest.approx(stronger["history_drift"].demand, rel=1e-3)
    assert (second["second_stroke"].limit, second["second_drift"].verdict) == (25, "FAIL")
    with pytest.raises(InputError, match="equals the first"):
        verified({"second_state": "collapse"})


def test_collapse_is_never_a_number():
    weak = {"storey_strength_x": [60, 50, 40, 20], "p_delta": "yes", "chosen_force_x": [1, 1, 1, 1], "intensity": 3}
    found, checks = verified(weak)
    assert found.values["peak_drift_x"] == found.values["bare_peak_drift_x"] == [None] * 4
    assert (checks["history_drift"].verdict, checks["history_drift"].demand) == ("FAIL", None)
    assert "collapsed" in checks["history_drift"].remark and "collapsed" in found.values["storey_verdict_x"][0]
    assert output.report(design_of(BRACES, X_ONLY | weak), "weak", found)


def test_the_seed_alone_decides_the_records():
    first, again, other = (verified({}, seed=seed)[0].values["peak_drift_x"] for seed in (3, 3, 4))
    assert first == again != other


def test_real_records_are_scaled_and_a_velocity_file_is_refused(tmp_path):
    book = new_book(tmp_path, **X_ONLY)
    files = [data_file(f"records/{name}.AT2") for name in ("NIS090", "elCentro", "RSN77_SFERN_PUL164-hor1")]
    results = dampcalc("verify", book, "--records", *files, "--json").json["results"]
    assert len(results["motion_factor"]) == 3 and results["fit_least_ratio"] >= 0.9
    refused = dampcalc("verify", book, "--records", data_file("records/RSN1633_MANJIL_ABBAR--L.VT2"))
    assert refused.status == 2 and "velocity" in refused.err


def test_records_too_weak_or_too_few_are_warned_of_and_a_lost_file_is_named(tmp_path):
    values = {"record_file": [short_record(tmp_path).name], "scale_records": "no", "intensity": 5}
    warnings = dampcalc("verify", new_book(tmp_path, **values), "--json").json["warnings"]
    assert any("too weak" in each for each in warnings) and any("at least 3" in each for each in warnings)
    assert "Verification!E" in dampcalc("verify", new_book(tmp_path, record_file=["lost.AT2"])).err


def test_an_estimate_that_fails_stands_if_time_history_fails_too():
    design = design_of(BRACES, X_ONLY | {"chosen_force_x": [20, 20, 10, 5]})
    verdicts = {
        check["name"]: check["verdict"] for check in output.as_json(design, verify(design, Options()))["checks"]
    }
    assert verdicts["history_drift"] == verdicts["drift"] == verdicts["storey_share"] == "FAIL"


def test_no_study_takes_a_name_that_a_template_uses():
    design = design_of(BRACES, X_ONLY | {"tuning_record_count": 7, "ag": 0.05})
    studies = [study(design, Options()) for study in (verify, tune, compare)] + [sweep(design, [], False, Options())]
    taken = {field for name in TEMPLATES for field in template_named(name).slots}
    assert {field for study in studies for field in index_fields(study.sheets)} & taken == set()


def test_a_viscous_dampers_force_limit_is_checked():
    check = verified({"force_limit": 600}, "viscous-dampers")[1]["history_force_limit"]
    assert (check.limit, check.verdict, check.remark) == (600, "FAIL", "upper bound")
