"""A design must hold under records that it was not tuned on, and say when its margin is thin."""

import pytest

from dampcalc.books.studies import Options, tune
from dampcalc.models.measures import State
from dampcalc.report.studies.tune import _fresh_check
from dampcalc.studies.tune import TunedDirection
from dampcalc.verification.performance import assess
from dampcalc.verification.progress import silent
from dampcalc.verification.record_sets import fresh_sets, period_range, tuning_sets
from tests.frames.test_in_workbooks import QUICK, portal
from tests.safety.runs import X_ONLY, A, Judged, verified
from tests.support.recalculate import subject_in_x

CONCRETE = {"hinge_type": "pinched", "rotation_capacity": 0.008, "target_drift": 0.02, "ag": 0.25}
COLLAPSE = {"second_state": "collapse", "second_intensity": 2.5}


def test_the_second_limit_state_is_tuned_and_checked_on_as_many_records_as_the_first():
    design = portal(**COLLAPSE, record_count=3, tuning_record_count=7)
    project = Options().project(design)
    tuning, fresh = (make(project, (0.1, 2.0))[State.SECOND] for make in (tuning_sets, fresh_sets))
    assert (len(tuning.motions), tuning.leading, len(fresh.motions)) == (7, 3, 7)
    assert len({motion.acceleration[500] for motion in (*tuning.motions, *fresh.motions)}) == 14
    assert tuning.spectrum == fresh.spectrum == project.limit_states[1].spectrum


@pytest.mark.parametrize(
    ("values", "said"),
    [(COLLAPSE, "at the second limit state, "), ({"frame_offset_x": 5, "frame_spread_x": 10}, "with torsion, ")],
)
def test_a_hinge_that_fresh_records_break_fails_the_tuning(values, said):
    design = portal(**CONCRETE | QUICK | values | {"ag": 0.13}, chosen_coefficient_x=[0])
    subject = subject_in_x(design)
    on_fresh = assess(subject, fresh_sets(subject.direction.project, period_range([subject])), silent)
    made = _fresh_check(TunedDirection(None, [], [on_fresh]))
    assert made.verdict == "FAIL" and made.remark.startswith(said) and "lost a hinge" in made.remark


@pytest.mark.slow
def test_hinges_tuned_for_collapse_hold_under_other_seeds():
    design = portal(**CONCRETE, **COLLAPSE, record_count=3, lower_bound=1, upper_bound=1)
    run = Judged(design, tune(design, Options()))
    assert not run.failed and run("second_hinge_rotation").ratio > 0.5
    others = [verified(run.study.scheduled, record_seed=seed) for seed in range(1, 9)]
    assert {each("second_hinge_rotation").verdict for each in others} == {"pass"}


@pytest.mark.parametrize(
    ("hinges", "ag", "warned"), [("pinched", 0.19, True), ("pinched", 0.12, False), ("steel", 0.23, False)]
)
def test_a_pinched_hinge_near_its_capacity_gets_a_warning(hinges, ag, warned):
    run = verified(portal(**CONCRETE | QUICK | {"hinge_type": hinges, "ag": ag}, chosen_coefficient_x=[0]))
    ratio = run("history_hinge_rotation").ratio
    assert 0 < ratio < 1 and (ratio > 0.75) == (warned or hinges == "steel"), ratio
    assert ("may well break it" in run.warnings) == warned


@pytest.mark.parametrize(("spare", "factor", "warned"), [(1.1, 1.25, True), (1.3, 1.25, False), (1.1, 1, False)])
def test_a_shear_that_passes_only_without_the_model_factor_gets_a_warning(spare, factor, warned):
    first = verified(A, **X_ONLY, record_count=3)
    strength = [spare * first("history_strength").ratio * each for each in first.values["storey_strength_x"]]
    run = verified(A, **X_ONLY, record_count=3, storey_strength_x=strength, model_factor=factor)
    assert (
        run("history_strength").verdict == "pass" and ("with no factor for the storey model" in run.warnings) == warned
    )
