"""The shared models, against closed forms and the codes."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dampcalc.errors import InputError
from dampcalc.models import spectrum as spectra
from dampcalc.models.building import first_mode, modal_system
from dampcalc.models.devices.dampers import device_ductility, series_stiffness
from dampcalc.procedures.capacity import bilinear_fit, capacity_curve

G = 9.81


@pytest.mark.parametrize("storeys", [1, 2, 7, 40])
def test_a_uniform_shear_building_has_a_sine_for_its_mode(storeys):
    period, mode = first_mode([100] * storeys, [50_000] * storeys)
    angle = math.pi / (2 * storeys + 1)
    assert period == pytest.approx(math.pi / (math.sqrt(500) * math.sin(angle / 2)))
    assert mode == pytest.approx(np.sin(angle * np.arange(1, storeys + 1)) / math.sin(angle * storeys))


@given(st.lists(st.tuples(st.floats(50, 500), st.floats(2e4, 2e5)), min_size=1, max_size=40))
def test_stiffness_from_the_mode_undoes_the_mode_from_stiffness(storeys):
    mass, stiffness = np.array(storeys).T
    period, mode = first_mode(mass, stiffness)
    assert modal_system(mass, -3 * mode).storey_stiffness(period) == pytest.approx(stiffness, rel=1e-6)


def test_ec8_branches():
    site, eta = spectra.ec8_spectrum(0.25, "C"), spectra.damping_correction(0.15)
    pga = 0.25 * 1.15 * G
    assert eta == pytest.approx(math.sqrt(10 / 20))
    expected = pga * (1 + 0.5 * (2.5 * eta - 1)), 2.5 * pga * eta, 2.5 * pga * eta * 0.6, 2.5 * pga * eta * 1.2 / 9
    assert [site.acceleration(period, eta) for period in (0.1, 0.4, 1, 3)] == pytest.approx(expected)
    assert spectra.ec8_spectrum(0.1, "D", 2) == pytest.approx(
        spectra.Spectrum(0.1 * G * 1.8, 2.5 * (0.1 * G * 1.8), 0.1, 0.3, 1.2)
    )
    assert (spectra.damping_correction(0.4), spectra.damping_correction(0.35, floor=False)) == pytest.approx(
        (0.55, 0.5)
    )


def test_ntc_and_asce7_corners():
    site = spectra.ntc_spectrum(0.2, 2.5, 0.25, "D", "T4")
    assert (site.pga, site.plateau) == pytest.approx((0.2 * G * 1.65 * 1.4, 2.5 * 0.2 * G * 1.65 * 1.4))
    assert (site.t_b, site.t_c, site.t_d) == pytest.approx((0.625 / 3, 0.625, 2.4))
    site = spectra.asce7_spectrum(1.0, 0.6, 8)
    assert [site.acceleration(period) / G for period in (0, 0.12, 2, 10)] == pytest.approx([0.4, 1, 0.3, 0.048])


def test_a_table_of_a_codes_spectrum_is_that_spectrum():
    code, periods = spectra.ec8_spectrum(0.3, "B"), np.arange(81) / 20
    table = spectra.table_spectrum(periods, [code.acceleration(period) for period in periods])
    assert (table.t_b, table.t_c, table.t_d) == pytest.approx((0.15, 0.5, 2))
    assert [table.acceleration(each, 0.6) for each in periods] == pytest.approx(
        [code.acceleration(each, 0.6) for each in periods]
    )


def test_a_device_on_its_brace():
    assert series_stiffness(30, 60) == pytest.approx(20)
    # Yield at 60 kN. At 4 times the pair's 3 mm, r = 0.1 gives 78 kN: the brace takes 1.3 mm of the 12.
    assert device_ductility(4, 30, 60, 0.1) == pytest.approx((12 - 1.3) / 2)


@given(st.floats(0.3, 0.9), st.floats(0, 0.6))
def test_a_bilinear_curve_is_its_own_fit(knee, hardening):
    end = 1000 * (knee + hardening * (1 - knee))
    fit = bilinear_fit(capacity_curve([0, knee, 1], [0, 1000 * knee, end]), 1)
    assert (fit.stiffness, fit.yield_displacement, fit.hardening) == pytest.approx((1000, knee, hardening), abs=1e-9)
    assert fit.damping(0.66) == pytest.approx(0.637 * 0.66 * (1000 * knee - end * knee) / end)


def test_one_noisy_point_does_not_set_the_stiffness_and_a_straight_curve_has_no_damping():
    assert bilinear_fit(capacity_curve([0, 0.001, 0.1, 0.5, 1], [0, 9, 100, 500, 550]), 1).stiffness < 1001
    straight = bilinear_fit(capacity_curve([0, 0.01, 0.02], [0, 100, 200]), 0.015)
    assert (straight.damping(), straight.stiffness) == (0, pytest.approx(10_000))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: spectra.damping_correction(5), "did you mean 5%"),
        (lambda: modal_system([100, 100], [1, 0.5]), "mode, value 2"),
        (lambda: modal_system([100, -1], [0.5, 1]), "mass, value 2"),
        (lambda: first_mode([100] * 41, [1e4] * 41), "41 storeys"),
        (lambda: bilinear_fit(capacity_curve([0, 1], [0, 1]), 2), "past the end"),
    ],
)
def test_guards_name_the_argument(call, message):
    with pytest.raises(InputError, match=message):
        call()
