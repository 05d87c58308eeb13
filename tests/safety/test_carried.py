"""What a pushover curve says of the frame follows it into a template that takes no curve."""

import math

import pytest
from pytest import approx

from dampcalc.books.carrying import carried_over
from dampcalc.books.exported import exported_model
from dampcalc.books.from_curves import from_spare_curves
from dampcalc.books.imports import FileOptions
from dampcalc.books.source import Changes, Source, kept_warnings
from dampcalc.errors import InputError
from dampcalc.schema.inputs import entered
from dampcalc.templates import template_named
from tests.readers import etabs
from tests.safety.runs import X_ONLY, A, C, H, S, V
from tests.support.recalculate import cells_for

BRITTLE = {"pushover_displacement_1_x": [0, 30, 60, 62, 100], "pushover_shear_1_x": [0, 450, 480, 100, 90]}


def carried(tmp_path, name, **values):
    source = Source(tmp_path, template_named(name), cells_for(name, X_ONLY | values, True))
    return carried_over(template_named(V), source)


@pytest.mark.parametrize("target", [0.005, 0.015], ids=["designed", "past the curve's end"])
def test_a_curve_leaves_its_strength_and_its_end(tmp_path, target):
    changes = carried(tmp_path, H, **BRITTLE, target_drift=target)
    assert entered(changes.cells, "drift_capacity_x") == approx([(60 + 2 * 72 / 380) * 0.3307 / 3000], rel=0.002)
    assert 400 < entered(changes.cells, "storey_strength_x")[0] <= 480
    assert "drift_capacity" in changes.notes[0]


def test_a_yield_point_leaves_its_strength_whatever_else_is_wrong(tmp_path):
    sound, spoilt = (carried(tmp_path, C, **values).cells for values in ({}, {"ductility": -1}))
    assert entered(spoilt, "storey_strength_x") == entered(sound, "storey_strength_x") != []


def test_typed_values_that_the_curve_overruled_do_not_come_back(tmp_path):
    cells = carried(tmp_path, H, **BRITTLE, storey_strength_x=[650] * 4, drift_capacity_x=0.03, period_x=0.7).cells
    assert entered(cells, "storey_strength_x")[0] <= 480 and entered(cells, "drift_capacity_x")[0] < 0.007
    assert entered(cells, "period_x")[0] > 0.8


def test_a_curve_that_cannot_be_read_is_not_dropped(tmp_path):
    with pytest.raises(InputError, match=r"Floor mass, storey 2.*cannot be carried"):
        carried(tmp_path, H, storey_mass=[80, -1, 80, 80])


def test_a_hardening_that_the_curve_overruled_does_not_come_back(tmp_path):
    cells = carried(tmp_path, H, **BRITTLE, frame_hardening=0.1).cells
    assert entered(cells, "frame_hardening") == [] and "weak one cannot be seen" in " ".join(kept_warnings(cells))


def test_a_target_on_the_straight_part_does_not_carry_the_curves_last_point(tmp_path):
    """The first slope passes the curve by a tenth where 10·d = 1.1·(300 + 2·(d − 30))."""
    curve = {"pushover_displacement_1_x": [0, 30, 200], "pushover_shear_1_x": [0, 300, 640]}
    cells = carried(tmp_path, H, **curve, period_x=None, target_drift=0.002).cells
    assert entered(cells, "storey_strength_x")[0] == approx(10 * 264 / 7.8, rel=0.01)


@pytest.mark.parametrize(
    ("name", "phrase"),
    [
        (S, "elastic_limit_drift"),
        (S, "several devices to a braced bay"),
        (C, "frame_ductility"),
        (A, "typed_roof_target"),
    ],
)
def test_what_has_no_place_in_the_new_template_is_named(tmp_path, name, phrase):
    assert phrase in " ".join(kept_warnings(carried(tmp_path, name).cells))


def imported(tmp_path, tables, name=A, example=False, **typed):
    (path := tmp_path / "model.csv").write_text(etabs.as_csv(tables))
    template, cells = template_named(name), cells_for(name, {} if example else typed, example)
    changes = exported_model(template, cells, path, FileOptions()) | Changes(template.cells(typed if example else {}))
    return {**cells, **changes.cells, **from_spare_curves(template, cells, changes).cells}


END = 90.912 * 0.35 / 3200  # the roof ends at 12 + 72 + 6.912 mm, and the mode gives the second storey most drift
BUILDING = {"storey_height": [4.5, 3.2, 3], "storey_mass": [125, 120, 90], "mode_x": [0.4, 0.75, 1]}
CURVE_ALONE = {
    "Base Shear vs Monitored Displ": [
        ["Load Case", "Step", "Monitored Displ", "Base Force"],
        [None, None, "mm", "kN"],
        *(["Push X", step, each, shear] for step, (each, shear) in enumerate([(0, 0), (30.912, 960), (90.912, 960)])),
    ]
}


@pytest.mark.parametrize(("typed", "expected"), [(None, END), (0.002, 0.002)])
def test_an_export_leaves_the_end_of_its_curve(tmp_path, typed, expected):
    cells = imported(tmp_path, etabs.tables(), drift_capacity_x=typed)
    assert entered(cells, "drift_capacity_x") == approx([expected], rel=0.002)
    assert entered(cells, "period_x") == [0.61]


def test_curves_alone_are_read_on_the_building_that_is_given_with_them(tmp_path):
    cells = imported(tmp_path, CURVE_ALONE, S, example=True, **BUILDING)
    assert entered(cells, "drift_capacity_x") == approx([END], rel=0.002)
    assert entered(cells, "storey_strength_x")[0] == approx(960)
    assert entered(cells, "period_x") == approx([2 * math.pi * math.sqrt(230 * 0.030912 / 960)], abs=0.001)


def test_curves_with_no_building_are_not_dropped_in_silence(tmp_path):
    assert "were not used" in " ".join(kept_warnings(imported(tmp_path, CURVE_ALONE)))


def test_strengths_given_with_a_curve_that_belies_them_get_a_warning(tmp_path):
    cells = imported(tmp_path, CURVE_ALONE, V, example=True, **BUILDING, storey_strength_x=[3000, 2400, 1200])
    assert "peak at 960 kN, but the storey strengths allow a base shear of 3000 kN" in " ".join(kept_warnings(cells))


def test_an_emptied_input_is_filled_from_the_curve(tmp_path):
    cells = imported(tmp_path, CURVE_ALONE, V, example=True, **BUILDING, storey_strength_x=[""])
    assert entered(cells, "storey_strength_x")[0] == approx(960)


def test_a_second_import_keeps_the_warnings_that_still_hold(tmp_path):
    first = imported(tmp_path, CURVE_ALONE, V, **BUILDING, remarks="Warning: In X, a limit was left behind.")
    again = imported(tmp_path, CURVE_ALONE, V, **{key: list(each.values) for key, each in first.items()})
    assert kept_warnings(again) == kept_warnings(first) and len(kept_warnings(first)) == 2
