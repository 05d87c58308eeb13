"""Members never make the frame stiffer or stronger, or the braces shorter, than the user's other inputs say."""

import math

import numpy as np
import pytest
from pytest import approx

from dampcalc.books.carrying import carried_over
from dampcalc.books.source import Source
from dampcalc.errors import InputError
from dampcalc.report.studies.checks import comparison_checks
from dampcalc.templates import template_named
from tests.frames.books import reference_design, reference_inputs
from tests.frames.buildings import reference_curve
from tests.frames.test_in_workbooks import QUICK, curve_inputs, portal
from tests.safety.runs import C, V, verified
from tests.support.recalculate import design_of, subject_in_x


def fitted(design):
    return subject_in_x(design).structure.fit


def period(design):
    return verified(design, **QUICK).values["bare_period_x"]


def test_the_tubes_span_the_frames_bay_whatever_was_typed():
    values = reference_design("sac3", bay_x=4).values
    assert values["support_length_x"] == approx([math.hypot(9.15, each) for each in values["storey_height"]])


def test_chevrons_in_bays_of_two_widths_fail():
    fit = fitted(reference_design("sac3", frame_bays_x=[6, 9.15, 9.15], braced_bay_x=[1, 2], layout_x="chevron"))
    assert "braced_bays" in {each.name for each in comparison_checks(fit.gaps) if each.verdict == "FAIL"}


def test_devices_that_fill_the_bays_unevenly_load_the_columns_as_the_fullest():
    """Of six devices in four frames, some bay has two where the model has one and a half."""
    values = {"frame_count_x": 4, "devices_per_storey_x": 6, "chosen_coefficient_x": [500] * 3, "column_limit": 1e4}
    run = verified(reference_design("sac3", V, **values), **QUICK)
    analysed = max(run.values["column_compression_x"] + run.values["column_tension_x"])
    assert run("history_column_force").demand == approx(analysed * 2 / 1.5)
    assert "the drift can be larger" in run.warnings


def test_another_template_keeps_the_softer_weaker_frame_of_a_curve(tmp_path):
    design = reference_design("sac3", **curve_inputs("sac3", 1.4, 0.7))
    carried = carried_over(template_named(V), Source(tmp_path, design.template, design.inputs.cells)).cells
    before, after = fitted(design), fitted(template_named(V).design(carried))
    assert (after.stiffness, after.strength) == approx((before.stiffness, before.strength), rel=0.1)
    assert before.strength < 0.8


def test_a_typed_period_softens_members_that_are_fitted_to_a_curve():
    assert period(reference_design("sac3", **curve_inputs("sac3"), period_x=1.3)) == approx(1.3, rel=0.01)


def test_a_typed_yield_point_is_set_against_the_members():
    peak = float(np.max(reference_curve("sac3")[1]))
    weak, near = (
        fitted(
            reference_design(
                "sac3", C, frame_yield_force_x=share * peak, frame_yield_displacement_x=share * 100, frame_ductility_x=4
            )
        )
        for share in (0.3, 0.8)
    )
    assert "frame_strength_gap" in {each.name for each in comparison_checks(weak.gaps) if each.verdict == "FAIL"}
    assert near.strength == approx(0.8, abs=0.1)


@pytest.mark.parametrize(
    ("key", "factor", "phrase"),
    [("member_yield_moment_x", 1e3, "Yield moment.*kN·m"), ("member_ea_x", 1e-3, "EA in kN")],
)
def test_moments_and_axial_stiffness_in_the_wrong_unit_are_refused(key, factor, phrase):
    values = reference_inputs("rc4")
    with pytest.raises(InputError, match=phrase):
        design_of(V, values | {key: [factor * each for each in values[key]]}, example=False)


def test_concrete_rectangles_with_steel_hinges_are_warned_of():
    assert "Choose pinched" in verified(portal(hinge_type="steel"), **QUICK).warnings
