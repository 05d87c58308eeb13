"""All that users may rely on. `python -m tests.release.surface` adds what is new to surface.txt; it removes nothing."""

import inspect
from importlib import import_module
from pathlib import Path

from dampcalc.books import output
from dampcalc.books.fill import homes
from dampcalc.books.source import is_public
from dampcalc.books.studies import Options, compare, tune, verify
from dampcalc.books.sweeping import sweep
from dampcalc.cli.group import command
from dampcalc.templates import TEMPLATES, template_named
from tests.studies.records import short_record
from tests.support.command import dampcalc
from tests.support.hazard import CENTRE
from tests.support.recalculate import design_of
from udfs.functions import FUNCTIONS

RELEASED = Path(__file__).with_name("surface.txt")
PYTHON = {
    "": "design verify tune",
    "errors": "InputError",
    "models.building": "modal_system first_mode vibration_modes",
    "models.devices": "Hysteretic Viscous SpringDamper Dampers",
    "models.spectrum": "Spectrum ec8_spectrum ntc_spectrum asce7_spectrum table_spectrum damping_correction",
    "procedures.capacity": "capacity_curve bilinear_fit",
    "procedures.hysteretic": "design_braces",
    "procedures.cyclic": "design_dampers",
    "procedures.spring": "size_dampers",
    "procedures.adas": "design_plates",
    "procedures.viscous": "design_dampers",
    "readers.pushover": "read_pushover",
    "readers.record": "read_record",
    "site": "site_hazard",
    "timehistory.artificial": "artificial_motions",
    "timehistory.model": "Frame Model",
    "timehistory.motion": "Motion",
    "timehistory.solver": "analyse design_value",
    "timehistory.spectra": "response_spectrum",
}


def python_surface():
    for module, names in PYTHON.items():
        for name in names.split():
            home = f"dampcalc.{module}".rstrip(".")
            found, start = getattr(import_module(home), name), f"python {home}.{name}"
            parameters = [] if name == "InputError" else inspect.signature(found).parameters.values()
            yield f"{start} needs {sum(each.default is each.empty for each in parameters)}"
            for at, each in enumerate(parameters, 1):
                yield f"{start} {'keyword' if each.kind is each.KEYWORD_ONLY else at} {each.name}"


def cell_surface():
    for name, function in FUNCTIONS.items():
        yield f"function {name} needs {sum(not each.optional for each in function.arguments)}"
        yield from (f"function {name} {at} {each.name}" for at, each in enumerate(function.arguments, 1))
    for name in TEMPLATES:
        yield from (f"name {name} {key}" for key in homes(template_named(name)) if is_public(key))


def command_surface(folder):
    for name, each in command.commands.items():
        yield f"command {name}"
        yield from (f"command {name} {flag}" for parameter in each.params for flag in parameter.opts if flag[0] == "-")
    (folder / "curve.csv").write_text("displacement (m),base shear (kN)\n0,0\n1,1\n")
    for arguments in (
        ("pushover", folder / "curve.csv"),
        ("record", short_record(folder)),
        ("site", *CENTRE, "--return-period", 475),
    ):
        yield from (f"json {arguments[0]} {key}" for key in dampcalc(*arguments, "--json").json)
    design = design_of("hysteretic-braces", {"mode_y": [], "tuning_record_count": 7})
    printed = output.as_json(design)
    yield from (f"json design {key}" for key in printed)
    yield from (f"json design checks.{key}" for key in printed["checks"][0])
    for name in TEMPLATES:
        yield from (f"json design check {name} {each.name}" for each in template_named(name).requirements)
    studies = {
        "verify": verify,
        "tune": tune,
        "compare": compare,
        "sweep": lambda *both: sweep(both[0], [], True, both[1]),
    }
    for name, study in studies.items():
        found = study(design, Options())
        yield from (f"json {name} {key}" for key in (*found.extra, *(f"results.{key}" for key in found.results)))


def current(folder):
    return {*python_surface(), *cell_surface(), *command_surface(folder)}


if __name__ == "__main__":
    import os
    import tempfile

    from dampcalc.site import remember_grid
    from tests.support.hazard import cell

    with tempfile.TemporaryDirectory() as scratch:
        os.environ["DAMPCALC_HOME"] = scratch
        Path(scratch, "grid.csv").write_text(cell())
        remember_grid(Path(scratch, "grid.csv"))
        known = RELEASED.read_text(encoding="utf-8").splitlines() if RELEASED.exists() else []
        RELEASED.write_text("\n".join(sorted({*known, *current(Path(scratch))})) + "\n", newline="\n")
