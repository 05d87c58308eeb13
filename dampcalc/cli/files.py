"""The commands that read one data file and show what it holds."""

from pathlib import Path

import click

from dampcalc.cli import options, terminal
from dampcalc.cli.options import FILE, NUMBER
from dampcalc.errors import InputError
from dampcalc.models.spectrum import INHERENT_DAMPING
from dampcalc.readers.numbers import parse_number
from dampcalc.schema.fields import Field
from dampcalc.units import G


@click.command()
@click.argument("file", type=FILE)
@options.units
@click.option("--case", help="The load case, sheet or column, if the file has several.")
@options.height
@options.decimal
@options.as_json
def pushover(
    file: Path, units: str | None, case: str | None, height: float | None, decimal: str | None, as_json: bool
) -> None:
    """Read a capacity curve, and say what was changed."""
    from dampcalc.readers.pushover import read_pushover

    curve = read_pushover(file, units=units, case=case, height=height, decimal=decimal)
    displacement, shear = curve.displacement.tolist(), curve.base_shear.tolist()
    if as_json:
        terminal.show_json({"displacement": displacement, "base_shear": shear, "notes": curve.notes})
    else:
        fields = [Field("", "Displacement", unit="m", digits=6), Field("", "Base shear", unit="kN", digits=3)]
        terminal.show_table(fields, list(zip(displacement, shear, strict=True)))
    terminal.show_warnings(curve.notes, "Note")


@click.command()
@click.argument("file", type=FILE)
@options.record
@click.option("--periods", default="0.1,0.2,0.5,1,2", show_default=True, help="Periods of the spectrum, in s.")
@click.option(
    "--damping", type=NUMBER, default=INHERENT_DAMPING, show_default=True, help="Damping ratio, as a fraction."
)
@options.decimal
@options.as_json
def record(
    file: Path,
    unit: str | None,
    dt: float | None,
    column: int | None,
    periods: str,
    damping: float,
    decimal: str | None,
    as_json: bool,
) -> None:
    """Read an accelerogram, and give its response spectrum."""
    from dampcalc.readers.record import read_record
    from dampcalc.timehistory.motion import Motion
    from dampcalc.timehistory.spectra import response_spectrum

    try:
        listed = [parse_number(period, point=True) for period in periods.split(",")]
    except InputError as error:
        raise InputError(f'--periods is "{periods}". Give seconds parted by commas, such as 0.2,1.') from error
    read = read_record(file, unit=unit, dt=dt, column=column, decimal=decimal)
    motion = Motion(read.name, read.dt, read.acceleration)
    psa = response_spectrum(motion, listed, damping).pseudo_acceleration.tolist()
    points = len(read.acceleration)
    if as_json:
        found = {"points": points, "dt": read.dt, "pga": motion.pga, "periods": listed, "psa": psa}
        terminal.show_json(found | {"notes": read.notes})
    else:
        click.echo(f"{points} points at {read.dt:g} s. PGA {motion.pga:.5g} m/s² ({motion.pga / G:.4g} g).")
        fields = [
            Field("", "Period", unit="s", digits=3),
            Field("", "Pseudo-acceleration", unit="m/s²", digits=4),
        ]
        terminal.show_table(fields, list(zip(listed, psa, strict=True)))
    terminal.show_warnings(read.notes, "Note")


@click.command(context_settings={"ignore_unknown_options": True})  # so that -33.9 is a latitude
@click.argument("lat", type=NUMBER)
@click.argument("lon", type=NUMBER)
@click.option("--grid", type=FILE, help="Your copy of the Ministry's grid. It is remembered.")
@click.option("--return-period", type=NUMBER, help="In years, from 30 to 2475.")
@click.option("--nominal-life", type=NUMBER, help="V_N in years, in place of a return period.")
@click.option("--use-class", type=click.Choice(["I", "II", "III", "IV"], False), default="II", show_default=True)
@click.option("--limit-state", type=click.Choice(["SLO", "SLD", "SLV", "SLC"], False), default="SLV", show_default=True)
@options.decimal
@options.as_json
def site(
    lat: float,
    lon: float,
    grid: Path | None,
    return_period: float | None,
    nominal_life: float | None,
    use_class: str,
    limit_state: str,
    decimal: str | None,
    as_json: bool,
) -> None:
    """Give a_g, F_0 and T_C* of NTC 2018 at a site in Italy, from ED50 coordinates, and those of collapse."""
    from dampcalc.models import hazard
    from dampcalc.site import site_hazard, try_to_remember

    if (return_period is None) == (nominal_life is None):
        raise InputError("Give either --return-period, or --nominal-life with --use-class and --limit-state.")
    given = (use_class, limit_state) if return_period is None else ()
    years, collapse_years = hazard.both_periods(nominal_life or return_period or 0.0, *given)
    found = site_hazard(lat, lon, years, grid, decimal=decimal)
    collapse = site_hazard(lat, lon, collapse_years, grid, decimal=decimal) if collapse_years else None
    notes = found.notes + (try_to_remember(grid) if grid else ())
    if as_json:

        def listed(each: hazard.Hazard, period: float | None) -> dict[str, object]:
            return {"ag": each.ag, "f0": each.f0, "tc_star": each.tc_star, "return_period": period}

        second = collapse and listed(collapse, collapse_years)
        terminal.show_json(listed(found, years) | {"collapse": second, "notes": notes})
    else:
        click.echo(f"{years:g} years: {found}")
        if collapse:
            click.echo(f"Collapse (SLC), {collapse_years:g} years: {collapse}")
    terminal.show_warnings(notes, "Note")
