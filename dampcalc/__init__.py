"""Seismic damper sizing for frame buildings. `design`, `verify` and `tune` take the path of a workbook."""

from importlib import import_module
from types import ModuleType

from dampcalc.api import design, tune, verify

__all__ = ["design", "tune", "verify"]


def __getattr__(name: str) -> ModuleType:
    """`dampcalc.errors` needs no import of its own, and costs nothing until it is used."""
    if name != "errors":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return import_module(f"{__name__}.errors")
