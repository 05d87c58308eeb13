"""Time-history stored in a workbook: it counts while its inputs stand, and not a moment longer."""

import shutil
from datetime import date

import pytest
from pytest import approx

from dampcalc.books.source import is_public, open_source
from dampcalc.readers.files.names import read_names
from dampcalc.schema.findings import Verdict
from dampcalc.schema.stored import OUT_OF_DATE
from dampcalc.templates import template_named
from tests.safety.runs import X_ONLY, H, V
from tests.studies.records import short_record
from tests.support import tools
from tests.support.command import dampcalc, edited, named_cell, new_book, texts
from tests.support.excel import User
from tests.support.loading import load_book
from tests.support.recalculate import by_formualizer, convert

VERIFIED = "OK. No check fails. Verified by time-history on a storey model"
QUICK = X_ONLY | {"tuning_record_count": 7}


@pytest.fixture(scope="module")
def tuned(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tuned")
    assert dampcalc("tune", new_book(folder, H, **QUICK), "--adopt", folder / "tuned.xlsx", "--json").status == 0
    return folder / "tuned.xlsx"


def shown(path, name):
    return [value for value in read_names(path, is_public)[name].values if value not in (None, "")]


def test_design_gives_the_verdict_of_verify_and_orders_for_its_forces(tuned):
    designed, verified = (dampcalc(command, tuned, "--json").json for command in ("design", "verify"))
    assert designed["status"].startswith(f"{VERIFIED}, {date.today():%Y-%m-%d}.")
    assert verified["status"].startswith("OK. No check fails. Verified on a storey model.")
    assert designed["checks"] == [approx(each) for each in verified["checks"]]
    assert designed["warnings"] == verified["warnings"]
    results = verified["results"]
    assert all(a >= b for a, b in zip(results["rated_force_x"], results["peak_device_force_x"], strict=True))
    assert shown(tuned, "status") == [designed["status"]]
    assert shown(tuned, "rated_force_x") == approx(results["rated_force_x"])
    assert tools.schema_faults(tuned) == []


def test_verify_says_when_the_stored_order_no_longer_counts(tuned):
    same, changed = (dampcalc("verify", tuned, "--json", *more).json for more in ((), ("--set", "column_limit=900")))
    assert ["ordered for the estimate again" in " ".join(run["warnings"]) for run in (same, changed)] == [False, True]


@pytest.mark.parametrize("change", ["ag=0.3", "storey_mass=90,90,90,90", "chosen_force_x=50,50,50,50", "p_delta=yes"])
def test_an_input_that_matters_falls_back_on_the_estimate(tuned, change):
    run = dampcalc("design", tuned, "--json", "--set", change).json
    assert OUT_OF_DATE in run["status"] and "FAILED" not in run["status"]
    assert {each["verdict"] for each in run["checks"] if each["name"].startswith("history")} == {"not checked"}
    results, upper = run["results"], 1.15  # NTC's bound on a yielding device
    estimate = [
        factor * upper * force
        for factor, force in zip(results["force_factor_x"], results["device_force_x"], strict=True)
    ]
    assert results["rated_force_x"] == approx(estimate)


@pytest.mark.parametrize("change", ["project=Another", "storey_label=A,B,C,D", "report_units=US", "price_brace=900"])
def test_other_inputs_leave_it_verified(tuned, change):
    assert dampcalc("design", tuned, "--json", "--set", change).json["status"].startswith(VERIFIED)


@pytest.mark.parametrize("digits", [15, 16])
def test_a_program_that_saves_fewer_digits_leaves_it_verified(tuned, digits):
    design = open_source(tuned).design()

    def saved(value):
        return (
            list(map(saved, value))
            if isinstance(value, list)
            else float(f"{value:.{digits}g}")
            if isinstance(value, float)
            else value
        )

    assert design.with_inputs({key: saved(value) for key, value in design.inputs.values.items()}).stored


def test_a_stored_verdict_cannot_be_typed_over(tuned):
    assert OUT_OF_DATE in dampcalc("design", tuned, "--json", "--set", "stored_verdict=pass").json["status"]


def test_verify_adopt_stores_a_failure_too(tmp_path):
    book, new = new_book(tmp_path, V, force_limit=None), tmp_path / "new.xlsx"
    run = dampcalc("verify", book, "--set", "ag=0.6", "--set", "model_factor=2", "--adopt", new, "--json")
    failed = {each["name"] for each in run.json["checks"] if each["verdict"] == "FAIL"}
    assert run.status == 1 and "history_drift" in failed and "history_force" not in failed
    again = dampcalc("design", new, "--json")
    assert again.status == 1 and "Analysed by time-history" in again.json["status"]
    assert shown(new, "status")[0].startswith("NOT MET")
    scheduled = read_names(new, "work_schedule_rated_velocity".__eq__)["work_schedule_rated_velocity"].values
    assert all(a >= b for a, b in zip(scheduled, run.json["results"]["peak_device_velocity_x"], strict=False))
    cells = {**open_source(new).cells, **template_named(V).cells({"ag": 0.61})}
    inputs = {key: cells[key] for key in template_named(V).input_slots}
    for status in (Verdict.of(template_named(V).design(inputs), None).status, by_formualizer(V, inputs)["status"]):
        assert "time-history is out of date. Its last run FAILED." in status


def test_a_drift_that_no_limit_holds_is_not_verified(tmp_path):
    book, new = new_book(tmp_path, V, target_drift=None, force_limit=None, **X_ONLY), tmp_path / "new.xlsx"
    run = dampcalc("verify", book, "--adopt", new, "--json").json
    (drift,) = (each for each in run["checks"] if each["name"] == "history_drift")
    assert drift["verdict"] == "not checked"
    assert f"X: The frame drifts {drift['demand']:.2%}, and no target limits it" in " ".join(run["warnings"])
    assert "Analysed by time-history" in shown(new, "status")[0] and "Verified" not in shown(new, "status")[0]
    assert "Give the target drift" in read_names(new, "work_summary_next".__eq__)["work_summary_next"].values[0]


def test_with_no_target_a_drift_above_five_percent_still_fails(tmp_path):
    book = new_book(tmp_path, V, target_drift=None, storey_strength=[], ag=1.2, model_factor=2, **X_ONLY)
    (drift,) = (each for each in dampcalc("verify", book, "--json").json["checks"] if each["name"] == "history_drift")
    assert (drift["verdict"], drift["limit"]) == ("FAIL", 0.05)


@pytest.mark.slow
def test_the_seed_is_kept_and_the_report_names_the_run(tuned, tmp_path):
    new, report = tmp_path / "new.xlsx", tmp_path / "report.xlsx"
    adopted = dampcalc("verify", tuned, "--seed", 2, "--adopt", new, "--json").json
    again = dampcalc("verify", new, "--json").json
    assert again["model"]["seed"] == 2 and again["checks"] == [approx(each) for each in adopted["checks"]]
    dampcalc("design", new, "-o", report)
    signed = texts(report, "Summary")
    assert any("7 artificial records, seed 2" in str(each) for each in signed)
    assert signed[signed.index("Verdict") + 1].startswith(shown(new, "stored_governing")[0].partition(", X")[0])


@pytest.mark.slow
def test_records_and_their_warnings_follow_the_workbook_to_another_folder(tmp_path):
    record = short_record(tmp_path)
    book = new_book(tmp_path, V, record_file=[record.name] * 2, **X_ONLY)
    adopted, copied = tmp_path / "a" / "new.xlsx", tmp_path / "copied.xlsx"
    adopted.parent.mkdir()
    run = dampcalc("verify", book, "--adopt", adopted, "--json").json
    dampcalc("new", V, copied, "--from", adopted)
    for path in (adopted, copied):
        designed = dampcalc("design", path, "--json").json
        assert "Analysed by time-history" in designed["status"] and [designed["status"]] == shown(path, "status")
        assert designed["warnings"] == run["warnings"] and "repeat an earlier one" in " ".join(run["warnings"])
        assert designed["inputs"]["record_file"] == [str(record)] * 2


def rows_in_view(book, name):
    sheet, area = next(book.defined_names[name].destinations)
    return sum(not book[sheet].row_dimensions[cell.row].hidden for (cell,) in book[sheet][area])


@pytest.mark.slow
def test_only_the_stored_rows_in_use_are_in_view(tuned):
    assert rows_in_view(load_book(tuned), "work_check_rows") == len(shown(tuned, "stored_name")) > 10


@pytest.mark.slow
def test_libreoffice_recalculates_to_verified_or_out_of_date(tuned, tmp_path):
    changes = {"project": "Another", "storey_mass": 99, "chosen_force_x": 20, "ag": 0.3}
    for name, value in changes.items():
        with edited(shutil.copy(tuned, tmp_path / f"{name}.xlsx")) as book:
            named_cell(book, name).value = value
    for path in convert([tmp_path / f"{name}.xlsx" for name in changes], tmp_path / "saved"):
        (status,), stands = shown(path, "status"), path.stem == "project"
        assert status.startswith(VERIFIED) if stands else OUT_OF_DATE in status
        design = open_source(path).design()
        assert bool(design.stored) == stands and "disagree" not in " ".join(design.warnings)


@pytest.mark.slow
def test_new_from_carries_the_results_only_while_they_stand(tuned, tmp_path):
    for name, changes in (("same", ()), ("other", ("--set", "ag=0.3"))):
        dampcalc("new", H, tmp_path / f"{name}.xlsx", "--from", tuned, *changes)
    assert shown(tmp_path / "same.xlsx", "status")[0].startswith(VERIFIED)
    assert OUT_OF_DATE in shown(tmp_path / "other.xlsx", "status")[0]


@pytest.mark.slow
def test_the_buttons_store_and_the_schedule_follows(tmp_path, engine):
    user = User(new_book(tmp_path, H, **QUICK), (tmp_path / "tune.xlsx", tmp_path / "verify.xlsx"))

    def status():
        user.book.app.calculate()
        return user.book.names["status"].refers_to_range.value

    user.press("tune")
    assert user.failures == [] and OUT_OF_DATE in status()
    user.press("adopt_tuned")
    assert status().startswith(VERIFIED)
    stored = [each for each in user.book.names["stored_name"].refers_to_range.value if each]
    assert rows_in_view(user.book.impl.stored, "work_check_rows") == len(stored) > 10
    user.press("generate_schedule")
    assert user.book.sheets.active.range((5, 1)).value.startswith(VERIFIED)
    user.book.names["p_delta"].refers_to_range.value = "yes"
    assert OUT_OF_DATE in status() and user.book.sheets.active.range((4, 1)).value.startswith("OUT OF DATE")
    user.press("verify")
    assert "by time-history" in status() and user.failures == []
