"""The design codes, one to a module. To add one, write its module and list it in CODES."""

from dampcalc.codes import asce, en, ntc
from dampcalc.codes.code import DesignCode
from dampcalc.errors import InputError

CODES = {each.name: each for each in (ntc.CODE, en.CODE, asce.CODE)}
USUAL = en.CODE  # for a spectrum that is no code's


def code_named(design_code: str) -> DesignCode:
    for name, code in CODES.items():
        if name.casefold() == design_code.strip().casefold():
            return code
    raise InputError(f'design_code is "{design_code}", but must be one of {", ".join(CODES)}.')


def spectrum_owners() -> dict[str, DesignCode]:
    """The code of each spectrum that has one, with the usual code's first."""
    return {name: code for code in (USUAL, *CODES.values()) for name in code.spectra}
