"""What was released keeps working."""

from pathlib import Path

import pytest

from dampcalc.books.source import open_source
from dampcalc.templates import EXAMPLES, RETROFIT, TEMPLATES
from tests.release import surface
from tests.support.command import dampcalc

# One printed value for each workbook, with how closely its paper is reproduced.
PRINTED = {
    "hysteretic-braces": ("brace_yield_force_x", [90, 79, 56.7, 26], 0.04),
    "cyclic-demand": ("sdof_damper_force_x", 75, 0.02),
    "spring-dampers": ("energy_demand_x", 65.6, 0.01),
    "adas-plates": ("plates_required_x", 479, 0.01),
    "viscous-dampers": ("linear_coefficient_x", [3131] * 3, 0.01),
}


def test_nothing_public_has_gone_and_nothing_new_is_unlisted(tmp_path):
    released, current = set(surface.RELEASED.read_text("utf-8").splitlines()), surface.current(tmp_path)
    assert sorted(released - current) == []
    assert sorted(current - released) == [], "run: python -m tests.release.surface"


@pytest.mark.parametrize("name", TEMPLATES)
def test_a_workbook_of_format_version_1_opens_whole(name):
    path = Path(__file__).with_name("format-1") / f"{name}.xlsx"
    printed = dampcalc("design", path, "--json").json
    result, value, tolerance = PRINTED[name]
    assert printed["results"][result] == pytest.approx(value, rel=tolerance)
    assert not any("disagree" in warning for warning in printed["warnings"])
    require_every_input(path, printed)


@pytest.mark.parametrize("name", EXAMPLES)
def test_a_workbook_of_format_version_2_opens_whole(name):
    """Each holds a verification, a frame or a code's rules. Its cells have the results, from their own formulas."""
    path = Path(__file__).with_name("format-2") / f"{name}.xlsx"
    printed = dampcalc("design", path, "--json").json
    assert printed["status"] == open_source(path).cells["status"].values[0]
    assert ("Verified by time-history on the frame" in printed["status"]) == (name == RETROFIT)
    assert not any("disagree" in warning for warning in printed["warnings"])
    require_every_input(path, printed)


def require_every_input(path, printed):
    stored = open_source(path).cells
    for key, read in printed["inputs"].items():
        typed = [each for each in stored[key].values if each is not None] if key in stored else []
        assert not typed or typed == [each for each in (read if isinstance(read, list) else [read]) if each is not None]
