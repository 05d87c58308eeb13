"""Cell functions for the design codes' rules, and for the steel brace."""

from typing import Annotated

from dampcalc.codes import CODES, USUAL, code_named
from dampcalc.codes.ntc import viscous_force_factor
from dampcalc.errors import require_at_least, require_between, require_fraction
from dampcalc.models.spectrum import damping_coefficient
from dampcalc.models.tubes import tube_named
from dampcalc.procedures.buckling import MOST_YIELD, Steel, buckling
from dampcalc.units import MM, MPA

from ..declare import Help, cell_function
from .common import Labelled


@cell_function(example=(0.2,))
def dc_asce_b(damping: Annotated[float, Help("Total damping ratio, with the inherent part", "fraction")]) -> float:
    """The damping coefficient B of ASCE 7-16 chapter 18, which divides the spectrum."""
    require_at_least(0.0, damping=damping)
    if damping > 1:
        require_fraction(damping=damping)
    return damping_coefficient(damping)


@cell_function(example=(0.3, 0.15, 1.5))
def dc_viscous_factor(
    exponent: Annotated[float, Help("Velocity exponent, α, from 0.1 to 1", "")],
    tolerance: Annotated[float, Help("The maker's tolerance on force, t_d", "fraction")] = 0.15,
    velocity_factor: Annotated[float, Help("Factor on the velocity", "")] = 1.5,
) -> float:
    """The factor (1 + t_d)·1.5^α on a viscous damper's largest force. NTC 2018 §11.9.6."""
    require_fraction(tolerance=tolerance)
    return viscous_force_factor(exponent, tolerance, velocity_factor)


@cell_function(example=("CHS 168.3x8", 6.0, "EN 1998", 355.0, False))
def dc_buckling(
    section: Annotated[str, Help("A tube, such as CHS 168.3x8, SHS 150x8 or HSS 6.625x0.280", "")],
    length: Annotated[float, Help("Buckling length", "m")],
    design_code: Annotated[str, Help(" or ".join(", ".join(CODES).rsplit(", ", 1)), "")] = USUAL.name,
    yield_stress: Annotated[float | None, Help("Yield stress; if omitted 355, or 317 for HSS", "MPa")] = None,
    cold_formed: Annotated[bool, Help("TRUE for a cold-formed CHS", "")] = False,
) -> Labelled:
    """A tube in compression by EN 1993 or AISC 360, with the code's factors. Rows, labelled in column 2:
    resistance [kN], slenderness λ, reduction χ, area [mm²], mass [kg/m].
    """
    tube, rules = tube_named(section), code_named(design_code).rules
    if yield_stress is not None:
        require_between(100, MOST_YIELD / MPA, yield_stress=yield_stress)
    factors = (float(rules[name].value) for name in ("steel_partial_factor", "steel_resistance_factor"))
    strength = yield_stress and yield_stress * MPA
    found = buckling(
        tube, length, Steel(str(rules["steel_standard"].value), next(factors), next(factors), strength, cold_formed)
    )
    return [
        (found.resistance, "Resistance [kN]"),
        (found.slenderness, "Slenderness λ"),
        (found.reduction, "Reduction χ"),
        (tube.area / MM**2, "Area [mm²]"),
        (1000 * tube.mass, "Mass [kg/m]"),
    ]
