"""Cell functions for elastic response spectra."""

from typing import Annotated

from dampcalc.codes.asce import asce7_spectrum
from dampcalc.codes.en import ec8_spectrum
from dampcalc.codes.ntc import ntc_spectrum
from dampcalc.models.spectrum import INHERENT_DAMPING, Spectrum, damping_correction
from dampcalc.units import Array, G

from ..declare import Help, cell_function
from .common import SPECTRUM, Damping, EtaFloor, SpectrumRange

Ag = Annotated[float, Help("Design ground acceleration on rock, a_g", "g")]
Ground = Annotated[str, Help("Ground type, A to E", "")]
Periods = Annotated[Array, Help("One period, or a range of them", "s")]


def _five_values(spectrum: Spectrum) -> list[float]:
    return [spectrum.pga / G, spectrum.plateau / G, spectrum.t_b, spectrum.t_c, spectrum.t_d]


@cell_function(example=(0.25, "C", 1))
def dc_spectrum_ec8(
    ag: Ag, ground: Ground, spectrum_type: Annotated[int, Help("Spectrum type, 1 or 2", "")] = 1
) -> list[float]:
    """The elastic spectrum of EN 1998-1:2004. Five rows: PGA [g], plateau [g], T_B, T_C, T_D [s]."""
    return _five_values(ec8_spectrum(ag, ground, spectrum_type))


@cell_function(example=(0.202, 2.446, 0.363, "B", "T1"))
def dc_spectrum_ntc(
    ag: Ag,
    f0: Annotated[float, Help("Spectral amplification, F_0", "")],
    tc_star: Annotated[float, Help("Corner period on rock, T_C*", "s")],
    ground: Ground,
    topography: Annotated[str, Help("Topographic class, T1 to T4", "")] = "T1",
) -> list[float]:
    """The elastic spectrum of NTC 2018. Five rows: PGA [g], plateau [g], T_B, T_C, T_D [s]."""
    return _five_values(ntc_spectrum(ag, f0, tc_star, ground, topography))


@cell_function(example=(1.0, 0.6, 8.0))
def dc_spectrum_asce7(
    sds: Annotated[float, Help("Design acceleration at short periods, S_DS", "g")],
    sd1: Annotated[float, Help("Design acceleration at 1 s, S_D1", "g")],
    t_l: Annotated[float, Help("Long-period transition, T_L", "s")],
) -> list[float]:
    """The two-parameter spectrum of ASCE 7. Five rows: PGA [g], plateau [g], T_B, T_C, T_D [s]."""
    return _five_values(asce7_spectrum(sds, sd1, t_l))


@cell_function(example=(0.2, True))
def dc_eta(damping: Damping, eta_floor: EtaFloor = True) -> float:
    """The damping correction η = √(10/(5 + ξ)), with ξ in percent. EN 1998-1 Eq. 3.6."""
    return damping_correction(damping, eta_floor)


@cell_function(example=(SPECTRUM, (0.1, 0.3, 1.0), 0.2))
def dc_sa(
    spectrum: SpectrumRange, periods: Periods, damping: Damping = INHERENT_DAMPING, eta_floor: EtaFloor = True
) -> list[float]:
    """Spectral acceleration S_a [g]. One row for each period."""
    eta = damping_correction(damping, eta_floor)
    return [spectrum.acceleration(period, eta) / G for period in periods.tolist()]


@cell_function(example=(SPECTRUM, (0.1, 0.3, 1.0), 0.2))
def dc_sd(
    spectrum: SpectrumRange, periods: Periods, damping: Damping = INHERENT_DAMPING, eta_floor: EtaFloor = True
) -> list[float]:
    """Spectral displacement S_d [m]. One row for each period."""
    eta = damping_correction(damping, eta_floor)
    return [spectrum.displacement(period, eta) for period in periods.tolist()]
