"""The templates: for each procedure, its fields, its example, and the step from inputs to results."""

from importlib import import_module

from dampcalc.errors import InputError
from dampcalc.schema.template import Template

# Each template's folder here, and its module under workbooks/layouts.
MODULES = {
    "hysteretic-braces": "hysteretic",
    "cyclic-demand": "cyclic",
    "spring-dampers": "spring",
    "adas-plates": "adas",
    "viscous-dampers": "viscous",
}
RETROFIT = "retrofit"  # the demo's finished job
EXAMPLES = (*MODULES, RETROFIT)


def template_named(name: str) -> Template:
    if name not in MODULES:
        raise InputError(f'There is no template "{name}". Choose one of: {", ".join(MODULES)}.')
    return import_module(f"{__name__}.{MODULES[name]}.template").TEMPLATE
