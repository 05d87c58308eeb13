"""The one list of templates. Each declares its fields and example, and takes the step from inputs to results."""

from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING

from dampcalc.errors import InputError

if TYPE_CHECKING:
    from dampcalc.schema.template import Template


@dataclass(frozen=True)
class Family:
    """A kind of device, as Compare lists it."""

    label: str
    price: str  # the input that holds the price of one `item`
    item: str


@dataclass(frozen=True)
class Listed:
    module: str  # its folder here, and its module under workbooks/layouts
    label: str  # on the ribbon
    family: str


FAMILIES = {
    "braces": Family("Hysteretic braces", "price_brace", "hysteretic brace"),
    "plates": Family("ADAS plates", "price_plate", "ADAS plate"),
    "viscous": Family("Viscous dampers", "price_viscous", "viscous damper"),
    "springs": Family("Spring-dampers", "price_spring_damper", "spring-damper"),
}
TEMPLATES = {
    "hysteretic-braces": Listed("hysteretic", "Hysteretic braces", "braces"),
    "cyclic-demand": Listed("cyclic", "Cyclic demand and test protocol", "braces"),
    "spring-dampers": Listed("spring", "Spring-dampers", "springs"),
    "adas-plates": Listed("adas", "ADAS plates", "plates"),
    "viscous-dampers": Listed("viscous", "Viscous dampers", "viscous"),
}
RETROFIT = "retrofit"  # the demo's finished job
EXAMPLES = (*TEMPLATES, RETROFIT)


def template_named(name: str) -> "Template":
    if name not in TEMPLATES:
        raise InputError(f'There is no template "{name}". Choose one of: {", ".join(TEMPLATES)}.')
    return import_module(f"{__name__}.{TEMPLATES[name].module}.template").TEMPLATE
