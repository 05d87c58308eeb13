"""One export fills the workbook, from the command line and from the ribbon."""

import numpy as np
import pytest

from dampcalc.books.imports import FileOptions, storey_table
from dampcalc.books.source import Changes, open_source
from dampcalc.procedures.storey_curves import CONCENTRATED, drift_concentration, shown_strengths, storey_strengths
from dampcalc.schema.inputs import entered
from dampcalc.templates import template_named
from dampcalc.templates.shared.pushover import curve_names
from tests.readers import etabs
from tests.support.command import dampcalc, new_book
from tests.support.excel import User
from tests.support.tools import data_file


@pytest.fixture
def export(tmp_path):
    def write(*names):
        tables = {name: rows for name, rows in etabs.tables().items() if name in names or not names}
        path = tmp_path / f"{len(list(tmp_path.iterdir()))}.csv"
        path.write_text(etabs.as_csv(tables))
        return path

    return write


def test_new_takes_everything_and_keeps_nothing_of_the_example(tmp_path, export):
    run = dampcalc("new", "hysteretic-braces", tmp_path / "b.xlsx", "--model", export())
    cells = open_source(tmp_path / "b.xlsx").cells
    expected = {
        "storey_height": [4.5, 3.2, 3],
        "storey_mass": [125, 120, 90],
        "period_x": [0.61],
        "mode_y": [0.5, 0.8, 1],
        "storey_stiffness_x": [80, 60, 50],
        "storey_strength_x": [3 * 960, 720, 3 * 345.6],
        "pushover_shear_1_x": etabs.BASE_SHEARS,
        "pushover_shear_1_y": [],
    }
    assert {key: entered(cells, key) for key in expected} == {key: pytest.approx(v) for key, v in expected.items()}
    for phrase in (
        'masses from UX of "Mass Summary by Story"',
        'period in X, 0.61 s, from mode 3 in "Modal Participating Mass Ratios"',
        "Story1 (960 kN), Roof (346 kN)",
        "It is not a capacity",
        "drift gathers in Story2. It takes 79% of the roof's displacement, where the mode gives it 35%",
        "For the pushover curves in Y, export Story Forces",
    ):
        assert phrase in run.err


def test_the_warnings_come_last_and_stay_in_the_workbook(tmp_path, export):
    book = tmp_path / "b.xlsx"
    last = dampcalc("new", "hysteretic-braces", book, "--model", export()).err.partition("Warning: ")[2]
    assert "drift gathers in Story2" in last and "Note: " not in last
    run = dampcalc("new", "hysteretic-braces", tmp_path / "c.xlsx", "--from", book, "--model", export())
    assert run.err.count("drift gathers") == 1
    source = open_source(book)
    same_in_y = {
        f"{key}_y": source.cells[f"{key}_x"] for key in (*curve_names(1), "period", "mode", "storey_stiffness")
    }
    kept = " ".join(source.design(Changes(same_in_y)).warnings)
    assert "drift gathers in Story2" in kept and "not a capacity" in kept


def test_an_elastic_frame_is_checked_against_no_more_than_it_carried(tmp_path, export):
    run = dampcalc("new", "adas-plates", tmp_path / "b.xlsx", "--model", export())
    assert entered(open_source(tmp_path / "b.xlsx").cells, "storey_strength_x") == pytest.approx([960, 720, 345.6])
    assert "lower bound" in run.err


def test_a_strength_is_drawn_from_every_push():
    drift = np.array([[0, 0.01, 0.02, 0.04], [0, 0.001, 0.002, 0.003], [0, 0.001, 0.002, 0.003]])
    first = np.array([[0, 900, 900, 900], [0, 100, 200, 300], [0, 50, 100, 150]])
    second = np.array([[0, 950, 950, 950], [0, 700, 700, 700], [0, 80, 160, 240]])
    strength, yields = shown_strengths([(drift, first), (drift, second)])
    assert (strength.tolist(), yields.tolist()) == (pytest.approx([900, 700, 240]), [True, True, False])


def test_a_case_that_is_not_there(tmp_path, export):
    run = dampcalc("new", "adas-plates", tmp_path / "b.xlsx", "--model", export(), "--case", "PushY")
    assert run.status == 2 and 'It has: "PushX"' in run.err


def test_tables_that_come_one_at_a_time_add_up(export):
    template = template_named("hysteretic-braces")
    cells = template.example_cells()
    for name in ("Story Definitions", "Story Stiffness", "Mass Summary by Story"):
        cells |= storey_table(template, cells, export(name), FileOptions()).cells
    found = [entered(cells, key) for key in ("storey_height", "storey_stiffness_x", "storey_mass", "mode_x")]
    assert found == [[4.5, 3.2, 3], [80, 60, 50], [125, 120, 90], []]


@pytest.mark.slow
def test_the_button(tmp_path, export, engine):
    user = User(new_book(tmp_path, "viscous-dampers"), [export(), True])
    user.press("import_model")
    assert user.failures == [] and user.book.names["mode_x"].refers_to_range.value[:4] == [0.4, 0.75, 1, None]
    assert "drift gathers" in " ".join(user.messages) and max(map(len, user.messages)) <= 1024


@pytest.mark.parametrize(("frame", "weak"), [("rc4", 2), ("sac3", None)])
def test_storey_curves_from_opensees_show_the_weak_storey(frame, weak):
    """The concrete frame was made with a weak third storey, and the steel one without."""
    mode = np.loadtxt(data_file(f"frames/{frame}-storeys.csv"), delimiter=",", skiprows=1)[:, 3]
    curves = np.loadtxt(data_file(f"frames/{frame}-storey-curves.csv"), delimiter=",", skiprows=1)
    drift, shear = (curves[:, column].reshape(len(mode), -1) for column in (2, 3))
    storey, share, modal_share = drift_concentration(drift, np.diff(mode, prepend=0))
    assert (storey if share > CONCENTRATED * modal_share else None) == weak
    strength, yields = storey_strengths(drift / 1000, shear)
    assert yields[weak or 0] and (strength <= shear.max(axis=1)).all()


@pytest.mark.parametrize(
    ("name", "springs", "times"), [("viscous-dampers", "Elastic", 1), ("adas-plates", "bilinear", 3)]
)
def test_strengths_suit_the_springs_that_the_same_command_sets(tmp_path, export, name, springs, times):
    dampcalc("new", name, tmp_path / "b.xlsx", "--model", export(), "--set", f"frame_model={springs}")
    carried = max(etabs.BASE_SHEARS)
    assert entered(open_source(tmp_path / "b.xlsx").cells, "storey_strength_x")[0] == pytest.approx(times * carried)
