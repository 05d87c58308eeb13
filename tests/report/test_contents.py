"""What the parts after the signed pages show, and leave out."""

from datetime import datetime

import pytest

from dampcalc.report.columns import folded, roomier
from dampcalc.report.flow import PlannedPage, paginate
from dampcalc.report.inputs import listed_inputs
from dampcalc.report.plots import Plots
from dampcalc.report.styles import new_book
from dampcalc.report.tables import block, table
from dampcalc.schema.fields import Block, Field, up_the_height
from tests.frames.books import reference_design
from tests.report.buildings import building

PROFILE = up_the_height("Drift", "Drift ratio", ("Damped", "drift"), x_format="0.0#%")


@pytest.fixture
def book():
    with new_book("test", datetime(2025, 1, 1)) as book:
        yield book


def written(book, pieces):
    """Every text, in order."""
    texts, page = [], PlannedPage(book, "")
    page.put = lambda column, content, *rest: texts.append(content)
    for piece in pieces:
        piece.draw(page)
    return texts


def profile(book, drifts):
    storeys = [float(at + 1) for at in range(len(drifts))]
    return Plots(book, len(drifts)).pieces([PROFILE], {"drift": drifts, "plot_storey": storeys}, "x")


def test_a_continued_table_repeats_its_band(book):
    pieces = table(book, "Title", [Field("storey", "Storey")], [[1.0]] * 80, bands=["X"] * 10 + ["Y"] * 70)
    _, second = paginate(pieces, 882)
    assert [each for each in written(book, second) if each in ("X", "Y")] == ["Y"]


def test_a_folded_table_is_not_divided(book):
    fields = tuple(Field(name, name) for name in "abcde")
    values = dict.fromkeys("abcde", [1.0] * 40)
    before, after = (table(book, "Title", fields, [[1.0] * 5] * rows) for rows in (32, 25))
    storeys = block(book, Block("Title", fields, rows=40), values, ["x"], "")
    assert any(set(storeys) <= set(page) for page in paginate([*before, *storeys, *after], 882))


def test_spare_columns_go_to_cramped_headings_and_to_each_copy_alike():
    fields = [Field("", "Storey"), Field("a", "Mass"), Field("b", "Stiffness of the device and its brace")]
    assert [field.span for field in roomier(fields)[0]] == [1, 1, 2]
    thrice, _ = folded(fields, [[1.0] * 3] * 36)
    assert [field.span for field in roomier(thrice)[0]] == [1, 1, 2] * 3


@pytest.mark.parametrize("drifts", [[0.004], [0.0, 0.0]])
def test_a_profile_of_one_storey_or_of_nothing_is_left_out(book, drifts):
    assert profile(book, drifts) == []


def test_a_profile_numbers_no_storey_above_the_roof_and_keeps_its_decimals(book):
    profile(book, [0.001, 0.002, 0.0024])
    (chart,) = book.workbook.charts
    assert 3 < chart.y_axis["max"] < 4
    assert (chart.x_axis["major_unit"], chart.x_axis["num_format"]) == (pytest.approx(0.0005), "0.00%")


def test_only_the_inputs_of_the_analysed_model_are_listed(book):
    storeys, members = (
        written(book, listed_inputs(book, design, analysed=True)) for design in (building(2), reference_design("sac3"))
    )
    assert "Include P-Δ in a storey model" in storeys and "Include P-Δ" not in storeys
    assert "Include P-Δ in a storey model" not in members and "Include P-Δ" in members
    assert not [each for each in members if "checksum" in str(each)]
