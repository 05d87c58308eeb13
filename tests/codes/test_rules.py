"""Each rule of the codes, on either side of its limit."""

from dataclasses import replace

import numpy as np
import pytest

from dampcalc.books.studies import Options
from dampcalc.codes import CODES
from dampcalc.errors import InputError
from dampcalc.models.hazard import both_periods
from dampcalc.models.measures import State
from dampcalc.models.spectrum import DampingRule
from dampcalc.templates import TEMPLATES
from dampcalc.templates.shared.code import LABELS
from dampcalc.verification.record_sets import period_range, record_evidence, record_sets
from dampcalc.verification.subject import subjects_of
from tests.safety.runs import A, C, H, S, V, designed
from tests.support.excel_calls import Failure, call
from tests.support.recalculate import (
    assert_cells_equal_python,
    assert_stopped,
    by_formualizer,
    cells_for,
    design_of,
    subject_in_x,
)

NTC, EN, ASCE = "NTC 2018", "EN 1998", "ASCE 7"
ASCE_SITE = {"spectrum_code": ASCE, "s_ds": 1, "s_d1": 0.55, "long_period": 8}
B = {
    1: 0.8,
    2: 0.8,
    5: 1,
    10: 1.2,
    15: 1.35,
    20: 1.5,
    30: 1.8,
    40: 2.1,
    50: 2.4,
    60: 2.7,
    70: 3,
    80: 3.3,
    90: 3.6,
    100: 4,
}
TORSION = {"frame_offset": 5, "frame_spread": 20}  # 1 + 1.2·5/20 = 1.3


def over(values, name, base):
    return np.divide(values[f"{name}_x"], values[f"{base}_x"])


def test_every_code_has_every_rule():
    assert all(list(code.rules) == list(LABELS) for code in CODES.values())


def test_the_code_follows_the_spectrum_unless_it_is_chosen():
    cases = (H, {}), (V, {}), (C, {}), (V, ASCE_SITE), (H, {"design_code": ASCE})
    assert [design_of(*case).values["code_used"] for case in cases] == [NTC, EN, EN, ASCE, ASCE]


def test_b():
    for percent, value in B.items():
        assert call("DC_ASCE_B", percent / 100)[0][0] == pytest.approx(value)
    assert "did you mean 20%" in call("DC_ASCE_B", 20.0).message
    rule = DampingRule(0.03, by_b=True)
    assert rule.added_damping(1 / 1.5) == pytest.approx(0.17)
    assert (rule.eta(0.4, floor=False), rule.eta(0.4)) == pytest.approx((1 / 2.1, 1 / 1.74))


def test_the_viscous_example_on_an_asce_site():
    run = designed(V, **ASCE_SITE)
    assert run.values["design_eta_x"] == pytest.approx(1 / 1.59)  # B at 3% + 20%
    assert run("drift").demand >= 0.0156 and "drift" in run.failed
    at_five = designed(V, **ASCE_SITE, typed_inherent_damping=0.05)
    assert at_five("drift").demand == pytest.approx(0.01489 / 1.65 / (10 / 30) ** 0.5, rel=1e-3)
    assert designed(V, **ASCE_SITE, design_code=EN)("drift").demand == pytest.approx(at_five("drift").demand)


def test_the_cells_give_b_and_the_factors():
    cells = cells_for(V, ASCE_SITE | {"added_damping": 0.37, "eta_floor": "no", "velocity_factor": 1.5})
    book = by_formualizer(V, cells)
    assert (book["design_eta_x"], book["viscous_force_factor"]) == pytest.approx((1 / 2.1, 1.2 * 1.5))
    assert book["rule_mark"][list(LABELS).index("velocity_factor")] == "typed"
    assert_cells_equal_python(book, cells)


@pytest.mark.parametrize(("code", "bounds", "damping"), [(NTC, 1.15, 0.05), (EN, 1.15, 0.05), (ASCE, 1.2, 0.03)])
def test_bounds_and_inherent_damping(code, bounds, damping):
    subject = subject_in_x(design_of(V, {"design_code": code}))
    assert (list(subject.bounds.values()), subject.structure.frame.damping) == ([1, 0.85, bounds], damping)
    typed = {"design_code": code, "lower_bound": 0.7, "upper_bound": 1.1, "frame_viscous_damping": 0}
    subject = subject_in_x(design_of(V, typed))
    assert (list(subject.bounds.values()), subject.structure.frame.damping) == ([1, 0.7, 1.1], 0)


@pytest.mark.parametrize(("exponent", "ordered"), [(1, 1.725), (0.3, 1.15 * 1.5**0.3), (0.15, 1.15 * 1.1)])
def test_the_viscous_factor_or_gamma_whichever_is_more(exponent, ordered):
    values = design_of(V, {"design_code": NTC, "velocity_exponent": exponent}).values
    assert values["viscous_force_factor"] == pytest.approx(1.15 * 1.5**exponent)
    assert call("DC_VISCOUS_FACTOR", float(exponent))[0][0] == pytest.approx(1.15 * 1.5**exponent)
    assert over(values, "rated_force", "device_force") == pytest.approx(ordered)
    assert over(values, "connection_force", "rated_force") == pytest.approx(1.1)
    assert isinstance(call("DC_VISCOUS_FACTOR", float(exponent), 15.0), Failure)


@pytest.mark.parametrize(("code", "count", "factor"), [(ASCE, 3, 1.3), (ASCE, 4, 1), (NTC, 3, 1)])
def test_redundancy(code, count, factor):
    given = {"design_code": code, "devices_per_storey": count}
    values = design_of(V, given | {"velocity_exponent": 0.5, "velocity_factor": 1, "upper_bound": 1.2}).values
    assert over(values, "rated_stroke", "device_stroke") == pytest.approx(1.1 * factor)
    assert over(values, "rated_force", "device_force") == pytest.approx(1.1 * 1.2 * factor**0.5)
    assert over(values, "connection_force", "rated_force") == pytest.approx(1.2 if code == ASCE else 1.1)
    braces = design_of(H, given | {"hardening": 0.1, "upper_bound": 1}).values
    assert over(braces, "rated_stroke", "device_stroke") == pytest.approx(factor)
    assert over(braces, "rated_force", "device_force") == pytest.approx(1.1 * (1 + 0.1 * (4 * factor - 1)) / 1.3)


def test_the_least_stroke_of_en_15129():
    en, ntc = (design_of(V, {"design_code": code, "intensity": 0.5}).values["rated_stroke_x"] for code in (EN, NTC))
    assert min(ntc) < 25 < max(ntc) and en == pytest.approx(np.maximum(ntc, 25))


@pytest.mark.parametrize("name", TEMPLATES)
def test_collapse_is_not_checked_without_its_earthquake(name):
    def rows(**values):
        return {check.verdict for check in designed(name, **values).checks if check.name == "collapse"}

    second = {"second_intensity": 1.5, "second_target_drift": 0.01}
    assert rows(design_code=NTC) == rows(design_code=ASCE, second_state="damage", **second) == {"not checked"}
    assert rows(design_code=EN) == rows(design_code=NTC, second_state="collapse", **second) == set()


@pytest.mark.parametrize(
    ("code", "count", "tested", "spent"),
    [(NTC, 1, 3, 1), (NTC, 2, 4, 1), (NTC, 7, 5, 1), (NTC, 10, 6, 1), (EN, 16, 1, 1), (EN, 17, 2, 1), (ASCE, 5, 15, 2)],
)
def test_viscous_devices_to_test_and_to_order(code, count, tested, spent):
    values = design_of(V, {"design_code": code, "devices_per_storey": count}).values
    assert (values["test_devices_x"], values["order_quantity_x"][0]) == ([tested], 3 * count + spent)
    assert values["total_ordered_x"] == values["total_devices_x"] + spent


@pytest.mark.parametrize(("code", "tested", "spent"), [(NTC, 12, 2), (EN, 2, 3), (ASCE, 60, 2)])
def test_yielding_devices_that_tests_use_up(code, tested, spent):
    values = design_of(H, {"design_code": code, "devices_per_storey": 60}).values
    assert (values["test_devices_x"], values["order_quantity_x"]) == ([tested] * 4, [60 + spent] * 4)


@pytest.mark.parametrize("name", [V, S])
def test_the_specification_of_a_fluid_device(name):
    values = design_of(name, {"design_code": EN, "least_velocity_x": [900]}).values
    assert [each for each in values["step_velocity_x"] if each != "–"][:5] == [0.01, 0.25, 0.5, 0.75, 1]
    assert {200, 10_000} < {*values["step_cycles_x"]}
    force = values["device_coefficient_x"][0] * 0.9 ** values["test_exponent_x"][0]
    found = [values[f"test_{each}_x"][0] for each in ("velocity", "force", "least_force", "most_force")]
    assert found == pytest.approx([900, force, 0.85 * force, 1.15 * force])
    asce = design_of(name, {"design_code": ASCE}).values
    assert (asce["step_stroke_x"][:3], asce["step_cycles_x"][:3]) == ([0.33, 0.67, 1], [10, 5, 3])


def test_the_rules_on_records():
    design = design_of(H, {"record_count": 3, "second_state": "collapse", "second_intensity": 1.4})
    project = Options().project(design)
    sets = record_sets(project, period_range(subjects_of(project).values()))
    shaking = sets[State.DESIGN]

    def failed(records=shaking, **values):
        evidence = record_evidence(Options().project(design.with_inputs(values)), {**sets, State.DESIGN: records})
        return {each.topic for each in evidence if not each.passes}

    def real(largest):
        factor = largest / (shaking.fit.mean / shaking.fit.target)[shaking.fit.periods >= 0.15].max()
        return replace(shaking, motions=[each.scaled(factor) for each in shaking.motions], factors=[factor] * 3)

    assert failed() == failed(design_code=ASCE, fewest_records=3, collapse_scale=1.39) == set()
    assert failed(design_code=ASCE) == {"record_count", "collapse_hazard"}
    assert failed(design_code=EN, collapse_scale=1.41) == {"collapse_hazard"}
    assert failed(replace(shaking, motions=shaking.motions[:2])) >= {"record_count"}
    assert failed(least_record_ratio=min(shaking.fit.least_ratio + 0.01, 1)) == {"record_fit"}
    assert (failed(real(1.29)), failed(real(1.31)), failed(real(1.31), design_code=EN)) == (
        set(),
        {"record_excess"},
        set(),
    )


def test_ntc_fits_records_to_two_seconds_or_twice_the_period():
    def longest(code, period):
        return period_range([subject_in_x(design_of(V, {"design_code": code, "period_x": period}))])[1]

    assert [longest(NTC, 0.9), longest(NTC, 1.1), longest(EN, 0.9)] == pytest.approx([2, 2.2, 1.8])


def test_the_collapse_return_period():
    assert both_periods(50, "II", "SLV") == both_periods(475) == (475, 975)
    assert both_periods(50, "II", "SLC") == (975, None) and both_periods(2475) == (2475, None)


def test_torsion_multiplies_drift_stroke_and_force():
    plain, twisted = design_of(V, {}).values, design_of(V, TORSION).values
    assert (plain["torsion_basis_x"], twisted["torsion_factor_x"]) == ("left out", 1.3)
    for name in ("drift_ratio", "rated_stroke", "rated_force", "rated_velocity", "column_force", "esa1_shear"):
        assert np.divide(twisted[f"{name}_x"], plain[f"{name}_x"]) == pytest.approx(1.3), name


@pytest.mark.parametrize("name", [H, C, A])
def test_a_method_aims_at_its_target_over_the_torsion_factor(name):
    plain, twisted = designed(name), designed(name, frame_offset=1, frame_spread=12)
    assert twisted.values["roof_target_x"] == pytest.approx(plain.values["roof_target_x"] / 1.1)
    assert twisted.values["drift_limit_x"] == pytest.approx(plain.values["drift_limit_x"])
    assert twisted.values["total_device_force_x"] > plain.values["total_device_force_x"]


def test_bad_torsion_is_refused():
    for values, said in (({"frame_offset_x": 5}, "both distances"), (TORSION | {"frame_offset": 21}, "more than")):
        with pytest.raises(InputError, match=said):
            design_of(V, values)
    assert_stopped(by_formualizer(V, cells_for(V, {"frame_offset_x": 5})), "Code!", "both distances")
