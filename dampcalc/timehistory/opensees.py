"""An OpenSeesPy script of the same models and records, for a checker to run."""

import math
import textwrap
from collections.abc import Iterable, Sequence
from dataclasses import asdict
from typing import Any

from dampcalc.errors import InputError
from dampcalc.models.devices import Dampers
from dampcalc.models.devices.law import Law
from dampcalc.timehistory.assembly import FREE_PERIODS, RAYLEIGH_MODE, assemble
from dampcalc.timehistory.model import Model
from dampcalc.timehistory.motion import Motion
from dampcalc.timehistory.opensees_text import HEADER, PROGRAM, SHEAR_BUILDING
from dampcalc.timehistory.response import COLLAPSE_DRIFT, RECORDS_FOR_MEAN
from dampcalc.timehistory.scaling import require_record_count
from dampcalc.units import G

_WIDTH = 110
# The arguments of a law's function. It makes the material DEVICE + i for a bundle of devices, and returns their
# braces' stiffness, or RIGID if the material includes them. The two factors turn one device's values into the bundle's.
_MATERIAL = "i, device, to_force, to_stiffness, brace, frame_stiffness"


def opensees_script(models: dict[str, Model], motions: Sequence[Motion], title: str) -> str:
    """A script whose last line of output is JSON, with `peak_drift_x` for the model named "x", and so on.

    The script is ASCII, and the user's text appears in it as string literals only.
    """
    described = {direction: _model_lines(model) for direction, model in models.items()}
    return write_script("shear building", SHEAR_BUILDING, described, laws_of(models.values()), motions, title)


def laws_of(models: Iterable[Any]) -> list[type[Law]]:
    return list(dict.fromkeys(type(each.law) for model in models for each in model.dampers if each))


def write_script(
    subject: str,
    program: str,
    models: dict[str, list[str]],
    laws: list[type[Law]],
    motions: Sequence[Motion],
    title: str,
) -> str:
    """The script around one kind of model: the `program` that builds it, and each direction's lines of data."""
    if not models:
        raise InputError("There is no model to write a script for.")
    require_record_count(len(motions))
    settings = [
        f"TITLE = {title!a}",
        f"G = {G}",
        f"RAYLEIGH_MODE = {RAYLEIGH_MODE}  # the damping ratio is met in this mode and in the first",
        f"FREE_PERIODS = {FREE_PERIODS}  # of free vibration after each record",
        f"COLLAPSE_DRIFT = {COLLAPSE_DRIFT}",
        f"RECORDS_FOR_MEAN = {RECORDS_FOR_MEAN}  # with fewer, the design value is the largest",
    ]
    lines = [
        HEADER.format(subject=subject),
        *settings,
        *(f"\n\ndef {law.__name__}({_MATERIAL}):{law.OPENSEES}\n" for law in laws),
        "\n# Storeys run from the ground up. A device's values are those of one device, along its own axis.",
        "MODELS = {",
        *(line for direction, own in models.items() for line in (f"    {direction!a}: dict(", *own, "    ),")),
        "}",
        program,
        PROGRAM,
        "# Name, step in s, and ground acceleration in m/s2.",
        "RECORDS = [",
        *(line for motion in motions for line in _record_lines(motion)),
        "]",
        '\nif __name__ == "__main__":\n    main()\n',
    ]
    return "\n".join(lines)


def _model_lines(model: Model) -> list[str]:
    frame = model.frame
    strengths = [None] * frame.storeys if frame.strength is None else frame.strength.tolist()
    columns = (frame.height.tolist(), frame.mass.tolist(), frame.stiffness.tolist(), strengths, model.dampers)
    lines = [
        f"        damping={float(frame.damping)}, hardening={float(frame.hardening)}, p_delta={bool(frame.p_delta)},",
        f"        step={assemble([model]).longest_step[0] / 2:.3g},  # s; halve it to check convergence",
        "        storeys=[",
    ]
    for height, mass, stiffness, strength, dampers in zip(*columns, strict=True):
        lines.append(f"            dict({height=}, {mass=}, {stiffness=}, {strength=},")
        lines += dampers_lines(dampers)
    return [*lines, "        ],"]


def dampers_lines(dampers: Dampers | None) -> list[str]:
    """The last entry of a storey."""
    text = f"dampers={_dampers_text(dampers)}),"
    return textwrap.wrap(text, _WIDTH, initial_indent=17 * " ", subsequent_indent=30 * " ")


def _dampers_text(dampers: Dampers | None) -> str:
    if dampers is None:
        return "None"
    numbers = {"count": dampers.count, "factor": dampers.factor, "brace_stiffness": dampers.brace_stiffness}
    values = (
        f"{name}={'RIGID' if math.isinf(value) else float(value)}"
        for name, value in (asdict(dampers.law) | numbers).items()
    )
    return f"dict(law={type(dampers.law).__name__}, {', '.join(values)})"


def _record_lines(motion: Motion) -> list[str]:
    values = [f"{value:.7g}," for value in motion.acceleration.tolist()]
    rows = ("        " + " ".join(values[start : start + 7]) for start in range(0, len(values), 7))
    return [f"    ({motion.name!a}, {motion.dt}, [", *rows, "    ]),"]
