"""Tuning, comparing and sweeping."""

import numpy as np
import pytest

from dampcalc.books import output
from dampcalc.books.studies import Options, compare, tune, verify
from dampcalc.books.sweeping import sweep
from dampcalc.errors import InputError
from dampcalc.schedules.schedule import Least
from dampcalc.schedules.size_range import Range
from dampcalc.studies.size_search import Search, Trial
from dampcalc.studies.tune import _shared_cycles
from dampcalc.templates.to_project import order_columns
from dampcalc.timehistory import solver
from tests.studies.buildings import TEMPLATES, random_design
from tests.support import tools
from tests.support.command import dampcalc, new_book
from tests.support.recalculate import design_of

BRACES = "hysteretic-braces"
QUICK = {"mode_y": [], "storey_stiffness_y": [], "tuning_record_count": 7}
NEEDED = np.array([95.0, 71.0, 64.0, 33.0, 0.0])
SCALES = 2.0 ** np.arange(7)
LARGE_SPRINGS = {
    "catalogue_name": [f"Size {scale:g}" for scale in SCALES],
    "catalogue_energy": (14 * SCALES).tolist(),
    "catalogue_stroke": [100] * len(SCALES),
    "catalogue_coefficient": (40 * SCALES).tolist(),
    "catalogue_exponent": [0.15] * len(SCALES),
    "catalogue_preload": (20 * SCALES).tolist(),
    "catalogue_second_stiffness": (2 * SCALES).tolist(),
}


def tuned(values, name=BRACES):
    return tune(design_of(name, QUICK | values), Options())


@pytest.mark.parametrize(
    ("allowed", "least"),
    [
        ({}, NEEDED),
        ({"step": 10}, [100, 80, 70, 40, 0]),
        ({"ladder": (30, 65, 100)}, [100, 100, 65, 65, 0]),
        ({"least": 50}, [95, 71, 64, 50, 0]),
        ({"kinds": 2}, [95, 71, 71, 71, 0]),
        ({"kinds": 1, "step": 10}, [100, 100, 100, 100, 0]),
    ],
)
def test_the_search_finds_the_optimum_of_a_problem_that_has_a_known_one(allowed, least):
    def evaluate(batch):
        ratios = (np.where(NEEDED > 0, (NEEDED + 50) / (np.array(sizes) + 50), 0.5) for sizes in batch)
        return [Trial(sizes, each, sum(sizes)) for sizes, each in zip(batch, ratios, strict=True)]

    search = Search(evaluate, Range(np.ones(5), **allowed), np.full(5, 40.0))
    found = search.tune(np.array(search.scale_alike(search.start).sizes))
    assert found.passes and sum(found.sizes) == pytest.approx(sum(least), rel=0.015)


def test_the_example_meets_its_target_with_less_force_and_can_be_adopted(tmp_path):
    run = dampcalc("tune", new_book(tmp_path), "--json", "--adopt", tmp_path / "tuned.xlsx")
    results, target = run.json["results"], run.json["results"]["target_drift"]
    assert (run.status, target) == (0, 0.005)
    target /= run.json["inputs"]["model_factor"]
    for side in "xy":
        assert max(results[f"peak_drift_{side}"]) <= max(results[f"bounded_peak_drift_{side}"]) <= target
        assert max(results[f"bounded_peak_drift_{side}"]) >= 0.99 * target
        assert max(results[f"bounded_fresh_peak_drift_{side}"]) <= 1.05 * target
        assert results[f"total_force_{side}"] <= 0.8 * results[f"uniform_total_force_{side}"]
    verified = dampcalc("verify", tmp_path / "tuned.xlsx", "--json")
    again, verdicts = verified.json["results"], {check["name"]: check["verdict"] for check in verified.json["checks"]}
    assert (verified.status, verdicts["history_drift"]) == (0, "pass")
    assert again["device_yield_force_x"] == pytest.approx(results["tuned_size_x"])
    assert max(again["bounded_peak_drift_x"] + again["bounded_peak_drift_y"]) <= target


@pytest.mark.slow
@pytest.mark.parametrize("name", TEMPLATES)
@pytest.mark.parametrize("seed", range(2))
def test_random_buildings_meet_the_target_and_never_need_more_than_scaling(name, seed):
    """The published spring-dampers are too small for most buildings, so these get a catalogue with larger ones."""
    more = LARGE_SPRINGS if name == "spring-dampers" else {}
    found = tune(random_design(name, seed, tuning_record_count=7, **more), Options())
    assert found.values["target_reached_x"] == "yes" and found.adopted
    assert found.values["total_force_x"] <= (found.values["uniform_total_force_x"] or np.inf)
    assert max(verify(found.scheduled, Options()).values["bounded_peak_drift_x"]) <= found.values["target_drift"]


def test_the_users_limits_on_sizes_and_stroke_hold():
    found = tuned({"size_count": 2, "force_step": 5, "least_size": 40, "stroke_limit": 10})
    sizes = set(found.values["tuned_size_x"]) - {0}
    assert len(sizes) <= 2 and all(size % 5 == 0 and size >= 40 for size in sizes)
    assert found.scheduled.values["total_sizes_x"] == len(sizes)
    assert max(found.values["tuned_stroke_x"]) <= 10


def test_plates_are_whole_and_cyclic_demand_tunes_too():
    assert all(size % 2 == 0 for size in tuned({}, "adas-plates").values["tuned_size_x"])
    assert tuned({}, "cyclic-demand").values["target_reached_x"] == "yes"


def test_a_target_out_of_reach_is_reported_and_not_adopted():
    found = tuned({"target_drift": 0.0001}, "spring-dampers")
    assert (found.values["target_reached_x"], found.adopted, found.checks[0].verdict) == ("no", {}, "FAIL")
    assert "cannot reach" in found.warnings[0]
    assert output.report(design_of("spring-dampers", QUICK), "example", found)


def test_both_directions_are_tested_for_the_cycles_of_the_one_that_needs_more():
    needs = {"x": {Least.CYCLES: np.full(4, 17.0)}, "y": {Least.CYCLES: np.full(4, 12.0)}}
    assert _shared_cycles(needs)[Least.CYCLES][0] == 17
    assert order_columns(design_of(BRACES, {}), needs) == {"chosen_test_cycles": [17]}


def test_a_frame_that_needs_nothing_gets_nothing():
    assert tuned({"ag": 0.05}).values["tuned_size_x"] == [0] * 4


@pytest.mark.slow
def test_results_do_not_depend_on_the_cores(monkeypatch):
    found = []
    for cores in (1, 3):
        monkeypatch.setattr(solver, "available_cores", lambda cores=cores: cores)
        found.append(tuned({}).values)
    assert found[0] == found[1]


def test_compare_sizes_each_family_or_says_why_and_invents_no_price():
    design = design_of(BRACES, QUICK | {"price_plate": 30})
    values = compare(design, Options()).values
    families = {name: at for at, name in enumerate(values["family_x"])}
    for name in ("Hysteretic braces", "ADAS plates", "Viscous dampers"):
        assert values["family_drift_x"][families[name]] <= 0.005
    assert values["family_drift_x"][families["Bare frame"]] > 0.005
    assert "cannot reach" in values["family_remark_x"][families["Spring-dampers"]]
    plates = values["family_remark_x"][families["ADAS plates"]].split(":")[1].removesuffix(" plates.").split(",")
    assert [cost for cost in values["family_cost_x"] if cost] == [30 * 4 * sum(map(int, plates))]


def test_compare_from_a_template_with_no_pushover_curve():
    values = compare(design_of("viscous-dampers", QUICK), Options()).values
    assert values["family_devices_x"][0] > 0 and values["family_drift_x"][0] <= 0.015


def test_a_sweep_equals_designs_and_checks_made_one_by_one():
    design = design_of(BRACES, QUICK | {"eta_floor": "no"})
    values = sweep(design, ["ductility=4:10:2", "intensity=1,1.2"], True, Options()).values
    assert list(zip(values["sweep_first_x"], values["sweep_second_x"], strict=True)) == [
        (4, 1),
        (4, 1.2),
        (10, 1),
        (10, 1.2),
    ]
    assert values["sweep_total_force_x"][::2] == pytest.approx(
        [4 * (90 + 79 + 56.7 + 26), 4 * (77 + 68 + 48.6 + 22.3)], rel=0.04
    )
    alone = verify(design.with_inputs({"intensity": 1.2}), Options()).values["peak_drift_x"]
    assert values["sweep_drift_x"][1] == pytest.approx(max(alone), rel=1e-3)


def test_a_point_that_cannot_be_designed_keeps_its_row():
    found = sweep(design_of(BRACES, QUICK), ["target_drift=0.4%,2%"], False, Options())
    assert found.values["sweep_total_force_x"][1] is None and "short of the target" in found.values["sweep_remark_x"][1]


@pytest.mark.parametrize(
    ("ranges", "message"),
    [
        (["ductility"], 'no "="'),
        (["ductilty=4,5"], "Did you mean ductility"),
        (["ground=1,2"], "not a single number"),
        (["storey_mass=1,2"], "not a single number"),
        (["ductility=4:x:3"], "not a number"),
        (["ductility=4:10"], "count of 2 or more"),
        (["ductility=0.5:10:3"], "at least 1"),
        (["ductility=4:10:1e9"], "limit is 2,500"),
        (["ductility=4:10:100", "intensity=1:2:100"], "limit is 2,500"),
        (["bay=4,5", "bay_x=4,5"], "two different ones"),
        (["ag=0.1:0.3:60"], "sets of records"),
    ],
)
def test_bad_sweeps_are_refused(ranges, message):
    with pytest.raises(InputError, match=message):
        sweep(design_of(BRACES, QUICK), ranges, True, Options())


@pytest.mark.slow
@pytest.mark.parametrize("study", ["verify", "tune", "compare", "sweep"])
def test_the_reports_and_the_adopted_workbook_are_valid_open_xml(study, tmp_path):
    book = new_book(tmp_path, "spring-dampers", **QUICK)
    more = {"tune": ["--adopt", tmp_path / "book-adopted.xlsx"], "sweep": ["--time-history"]}.get(study, [])
    assert dampcalc(study, book, *more).status == 0
    assert [tools.schema_faults(path) for path in tmp_path.glob("book-*")] == [[]] * (1 + (study == "tune"))


def test_dampers_that_protect_a_member_are_not_tuned_away_because_the_drift_is_small():
    design = design_of("spring-dampers", QUICK)
    bare = verify(design.with_inputs({"chosen_device_x": ["none"]}), Options())
    verdicts = {check.name: check.verdict for check in bare.checks}
    assert (verdicts["history_drift"], verdicts["history_shear"]) == ("pass", "FAIL")
    assert bare.values["frame_shear_x"][0] / 969 == pytest.approx(398.7 / 224.8, rel=0.1)  # the paper's overstress
    assert tune(design, Options()).values["tuned_size_x"] == [9]
