"""The Site and Spectrum table sheets, which are the same in every template."""

from dataclasses import replace
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from dampcalc.codes import spectrum_owners
from dampcalc.codes.code import SpectrumForm
from dampcalc.codes.ntc import NTC_GROUND, NTC_TOPOGRAPHY
from dampcalc.errors import InputError
from dampcalc.limits import MAX_SPECTRUM_POINTS
from dampcalc.models import spectrum as spectra
from dampcalc.models.spectrum import Spectrum, TableSpectrum
from dampcalc.schema.case import Case
from dampcalc.schema.fields import YES_NO, Block, Chart, Constant, Field, Input, Series, Sheet
from dampcalc.templates.shared import code as design_code
from dampcalc.units import Array, G

TYPED, TABLE = "parameters", "table"
_PARAMETERS = "typed_pga", "typed_plateau", "typed_tb", "typed_tc", "typed_td"
FORMS = {name: owner.spectra[name] for name, owner in spectrum_owners().items()} | {
    TYPED: SpectrumForm(lambda pga, plateau, *corners: Spectrum(pga * G, plateau * G, *corners), _PARAMETERS)
}
SPECTRA = (*FORMS, TABLE)
_IF_TABLE = "spectrum_code", (TABLE,)
PLOT_STEP = 0.02  # s
PLOT_POINTS = 201

SITE_WARNINGS = {
    "past_table": "A period lies past the end of the spectrum table, which is extended at constant velocity."
}


def _used(entry: Input) -> Input:
    """Needed only under the spectra that take it."""
    return replace(entry, when=("spectrum_code", tuple(name for name in FORMS if entry.name in FORMS[name].inputs)))


# fmt: off
HAZARD = tuple(map(_used, (
    Input("ag", "Design ground acceleration on rock", "a_g", "g", "EC8 and NTC", most=2),
    Input("f_0", "Peak amplification", "F_0", "", "NTC", least=1, most=5),
    Input("tc_star", "Reference corner period", "T_C*", "s", "NTC", most=1),
    Input("s_ds", "Short-period acceleration", "S_DS", "g", "ASCE 7", most=5),
    Input("s_d1", "One-second acceleration", "S_D1", "g", "ASCE 7", most=5),
    Input("long_period", "Long-period transition", "T_L", "s", "ASCE 7", most=20),
    Input("typed_pga", "Peak ground acceleration", "PGA", "g", "Parameters", most=3),
    Input("typed_plateau", "Plateau", "P", "g", "Parameters", most=8),
    Input("typed_tb", "Start of the plateau", "T_B", "s", "Parameters", most=20),
    Input("typed_tc", "End of the plateau", "T_C", "s", "Parameters", most=20),
    Input("typed_td", "Start of constant displacement", "T_D", "s", "Parameters", most=20),
)))

SITE = Sheet("Site", (
    Block("Seismic action", (
        Input("spectrum_code", "Spectrum", source="For a table, fill in Spectrum table, below", choices=SPECTRA,
              default=SPECTRA[0]),
        _used(Input("ground", "Ground type", source="EC8 and NTC", choices=tuple(NTC_GROUND))),
        _used(Input("topography", "Topography", source="NTC", choices=tuple(NTC_TOPOGRAPHY), default="T1")),
        *HAZARD,
        Input("intensity", "Scale on the whole spectrum", source="1 unless you study other intensities",
              default=1, most=10),
        Input("eta_floor", "Stop the damping correction at its floor", choices=YES_NO, default="yes",
              source="EC8 and NTC do; the papers do not. B stops at 28% too"),
    ), note="Cells that the chosen spectrum does not use turn grey."),
    Block("Elastic spectrum at 5% damping", (
        Field("soil_factor", "Soil and topography factor", "S", "", "EC8 Tables 3.2, 3.3; NTC §3.2.3.2.1",
              digits=3),
        Field("pga", "Peak ground acceleration", "PGA", "g", "a_g·S, or 0.4·S_DS", digits=3),
        Field("plateau", "Plateau", "P", "g", "2.5·PGA, F_0·PGA, or S_DS", digits=3),
        Field("corner_b", "Start of the plateau", "T_B", "s", "Ground type, T_C/3, or 0.2·T_C", digits=3),
        Field("corner_c", "End of the plateau", "T_C", "s", "Ground type, C_C·T_C*, or S_D1/S_DS", digits=3),
        Field("corner_d", "Start of constant displacement", "T_D", "s", "Ground type, 4·a_g + 1.6, or T_L",
              digits=3),
        Field("inherent_damping", "Inherent damping", "ξ_0", "%", "See the Code sheet", digits=1),
        Field("bare_eta", "Damping correction at that damping", "η_0", "", "η, or ASCE's 1/B", digits=3),
        Constant("least_eta", "Floor of the damping correction", "η_min", "", "EC8 Eq. 3.6",
                 value=spectra.ETA_FLOOR),
        Constant("code_damping_limit", "Most damping that the codes count on", "ξ_max", "%",
                 "Where η reaches its floor", value=spectra.CODE_DAMPING_LIMIT, digits=0),
    )),
), charts=(
    Chart("Acceleration spectrum", "Period (s)", "Sa (g)", (Series("5%", "plot_period", "plot_sa"),)),
    Chart("Displacement spectrum", "Period (s)", "Sd (mm)", (Series("5%", "plot_period", "plot_sd"),)),
), plots=(
    Block("Spectrum", (
        Field("plot_period", "Period", "T", "s"),
        Field("plot_sa", "Acceleration", "S_a", "g", digits=3),
        Field("plot_sd", "Displacement", "S_d", "mm"),
    ), rows=PLOT_POINTS, index="Point"),
))

SPECTRUM_TABLE = Sheet("Spectrum table", (
    Block("Spectrum at 5% damping", (
        Input("table_period", "Period", "T", "s", least=0, most=100, rising=True, when=_IF_TABLE),
        Input("table_acceleration", "Acceleration", "S_a", "g", most=8, when=_IF_TABLE),
        Field("table_at", "Period used", "T", "s", digits=3),
        Field("table_scaled", "Acceleration used", "S_a", "g", "Times the scale", digits=3),
        Field("table_slope", "Slope to the next point", "b", "g/s", digits=3),
        Field("table_intercept", "Intercept", "a", "g", "S_a = a + b·T", digits=3),
    ), rows=MAX_SPECTRUM_POINTS, index="Point", length=("table_period", "table_acceleration"),
        note='Used when the spectrum on the Site sheet is "table". Start at T = 0. Past the last point the '
        "spectrum goes on at constant velocity."),
))
# fmt: on


def make_spectrum(case: Case, scale: float, prefix: str = "") -> Spectrum:
    """The chosen spectrum. An input that is given under `prefix` replaces the Site sheet's."""
    name, rule = case.text("spectrum_code"), design_code.damping_rule(case)
    if name == TABLE:
        table = spectra.table_spectrum(case.column("table_period"), scale * case.column("table_acceleration"))
        return replace(table, rule=rule)
    given = (case.inputs.values.get(prefix + each) or case.value(each) for each in FORMS[name].inputs)
    try:
        shape = FORMS[name].make(*given)
    except InputError as error:
        raise case.error("spectrum_code", f"gives no spectrum. {error}") from error
    return Spectrum(scale * shape.pga, scale * shape.plateau, shape.t_b, shape.t_c, shape.t_d, rule=rule)


def read_site(case: Case) -> Spectrum:
    """The Site sheet's spectrum, with its results and the Code sheet's filled in."""
    design_code.put_code(case)
    scale = case.number("intensity")
    spectrum = make_spectrum(case, scale)
    on_rock = case.inputs.applies(HAZARD[0], "")
    periods = PLOT_STEP * np.arange(PLOT_POINTS)
    accelerations = accelerations_at(spectrum, periods)
    case.put(
        soil_factor=spectrum.pga / (scale * case.number("ag")) if on_rock else None,
        inherent_damping=spectrum.rule.inherent,
        bare_eta=spectrum.rule.bare_eta,
        pga=spectrum.pga,
        plateau=spectrum.plateau,
        corner_b=spectrum.t_b,
        corner_c=spectrum.t_c,
        corner_d=spectrum.t_d,
        plot_period=periods,
        plot_sa=accelerations,
        plot_sd=accelerations * (periods / (2 * np.pi)) ** 2,
    )
    if isinstance(spectrum, TableSpectrum):
        typed, at = np.array(spectrum.accelerations), np.array(spectrum.periods)
        slope = np.append(np.diff(typed) / np.diff(at), 0.0)
        case.put(table_at=at, table_scaled=typed, table_slope=slope, table_intercept=typed - slope * at)
    return spectrum


def accelerations_at(spectrum: Spectrum, periods: ArrayLike, eta: float = 1.0) -> Array:
    """For a chart, which is the same in each of a study's many designs."""
    return np.array(_sampled(spectrum, np.asarray(periods, dtype=float).tobytes(), eta))


@lru_cache(16)
def _sampled(spectrum: Spectrum, periods: bytes, eta: float) -> tuple[float, ...]:
    return tuple(spectrum.acceleration(period, eta) for period in np.frombuffer(periods).tolist())


def bare_spectrum(case: Case) -> Spectrum:
    """At the inherent damping, for the methods that count no other."""
    return make_spectrum(case, case.number("intensity") * case.number("bare_eta"))


def warn_past_table(case: Case, spectrum: Spectrum, period: float) -> None:
    case.warn(past_table=isinstance(spectrum, TableSpectrum) and period > spectrum.periods[-1])
