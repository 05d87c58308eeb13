"""No value of an example slips into a real job unseen."""

from pathlib import Path

import pytest

from dampcalc.readers.files.names import read_names
from dampcalc.templates import TEMPLATES
from dampcalc.templates.examples import example_notes, example_of
from tests.support import tools
from tests.support.command import dampcalc
from tests.support.marks import mostly_slow

H, V = "hysteretic-braces", "viscous-dampers"
LISTED = "still hold the example's values"


def shown(path, name):
    return read_names(path, name.__eq__)[name].values[0]


def listed(path, *changes):
    warnings = dampcalc("design", path, "--json", *changes).json["warnings"]
    return next((each for each in warnings if LISTED in each), None)


@pytest.mark.parametrize("name", mostly_slow(TEMPLATES))
def test_a_blank_workbook_holds_no_example_and_says_what_to_enter(name, tmp_path):
    book = tmp_path / "book.xlsx"
    assert dampcalc("new", name, book, "--blank").status == 0
    assert [shown(book, each) for each in ("project", "storey_mass", "bay_x", "ag")] == [None] * 4
    assert shown(book, "status").startswith("INPUT: ") and "is empty" in shown(book, "status")


@pytest.mark.parametrize("name", mostly_slow(TEMPLATES))
def test_the_cells_and_python_list_what_is_left_of_the_example(name, tmp_path):
    book = tmp_path / "book.xlsx"
    dampcalc("new", name, book)
    assert listed(book) is None and LISTED not in str(shown(book, "work_example_note"))
    masses = dampcalc("design", book, "--json").json["inputs"]["storey_mass"]
    dampcalc("new", name, book, "--force", "--set", "storey_mass=" + ",".join(str(1.01 * each) for each in masses))
    note = listed(book)
    assert "Storey height" in note and "braced bay" in note and "Floor mass" not in note
    assert shown(book, "work_example_note") == note
    assert listed(book, "--set", "inputs_confirmed=yes") is None


def test_another_templates_example_is_listed_too(tmp_path):
    first, second = tmp_path / "first.xlsx", tmp_path / "second.xlsx"
    dampcalc("new", H, first)
    dampcalc("new", V, second, "--from", first, "--set", "storey_mass=91,92,93,94")
    note = listed(second)
    assert "Storey height" in note and "Target storey drift" in note and "Floor mass" not in note
    assert shown(second, "work_example_note") == note
    assert shown(second, "status") == dampcalc("design", second, "--json").json["status"]


def test_a_workbook_of_format_1_has_not_been_confirmed():
    old = Path(__file__).parents[1] / "release" / "format-1" / f"{H}.xlsx"
    assert listed(old) is None
    assert "Pushover curve" in listed(old, "--set", "storey_mass=91,92,93,94")


def test_the_demos_retrofit_is_an_example_too():
    template, inputs = example_of("retrofit")
    cells = template.blank_cells() | template.cells({**inputs, **template.unconfirmed("retrofit")})
    design = template.design(cells)
    assert example_notes(design) == ()
    (note,) = example_notes(design.with_inputs({"storey_mass": [300] * 5}))
    assert "Storey height" in note and "Members" in note


def test_a_filled_workbook_shows_its_results_without_being_calculated(tmp_path):
    book = tmp_path / "book.xlsx"
    dampcalc("new", V, book, "--set", "added_damping=25%")
    results = dampcalc("design", book, "--json").json["results"]
    assert shown(book, "total_device_force_x") == pytest.approx(results["total_device_force_x"])
    assert tools.schema_faults(book) == []


def test_blank_and_from_exclude_each_other(tmp_path):
    run = dampcalc("new", H, tmp_path / "a.xlsx", "--blank", "--from", tmp_path / "b.xlsx")
    assert run.status == 2 and "Give one of them" in run.err
