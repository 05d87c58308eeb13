"""Cell functions for fluid viscous spring-dampers by energy (Terenzi 2018)."""

import math
from typing import Annotated

from dampcalc.errors import require_at_least, require_positive
from dampcalc.models.building import modal_system
from dampcalc.models.devices import SpringDamper, Viscous
from dampcalc.models.spectrum import INHERENT_DAMPING
from dampcalc.procedures import spring
from dampcalc.units import Array

from ..declare import Help, cell_function
from . import common
from .common import Labelled

ElasticShear = Annotated[float, Help("Storey shear at the elastic limit, F_e", "kN")]
ElasticDrift = Annotated[float, Help("Storey drift at the elastic limit, ID_e", "m")]
Coefficient = Annotated[float, Help("Damping coefficient, c", "kN·(s/m)^γ")]
Exponent = Annotated[float, Help("Velocity exponent, γ, 0.1 to 1", "")]


@cell_function(example=(common.SPECTRUM, common.MASS, common.MODE, 0.6))
def dc_spring_bare_drifts(
    spectrum: common.SpectrumRange,
    mass: common.Masses,
    mode: common.Mode,
    period: Annotated[float, Help("First period of the bare frame", "s")],
) -> Array:
    """An estimate of ID_max [m]: the elastic drift of each storey of the bare frame, in its first mode at 5%."""
    return spring.first_mode_drifts(modal_system(mass, mode), spectrum, period)


@cell_function(example=(398.7, 224.8, 969.0, 0.022))
def dc_spring_by_strength(
    demand: Annotated[float, Help("Shear or moment of the critical member in the bare frame", "kN or kN·m")],
    limit: Annotated[float, Help("Its elastic limit, in the same unit", "kN or kN·m")],
    elastic_shear: ElasticShear,
    elastic_drift: ElasticDrift,
) -> Labelled:
    """The strength criterion of a storey. Terenzi (2018), Eq. 3, 14 and 17. Rows, labelled in column 2:
    α_F; damping ratio ξ_eq; energy E_D [kJ], 0 if none is needed; warning.
    """
    return _rows(spring.strength_criterion(spring.reduction_factor(demand, limit), elastic_shear, elastic_drift))


@cell_function(example=(0.0727, 638.0, 0.0368))
def dc_spring_by_drift(
    drift: Annotated[float, Help("Largest storey drift of the bare frame, ID_max", "m")],
    elastic_shear: ElasticShear,
    elastic_drift: ElasticDrift,
) -> Labelled:
    """The drift criterion of a storey. Terenzi (2018), Eq. 19 to 21. Rows, labelled in column 2:
    α_d; damping ratio ξ_eq; energy E_D [kJ], 0 if none is needed; warning.
    """
    require_at_least(0.0, drift=drift)
    require_positive(elastic_drift=elastic_drift)
    return _rows(spring.drift_criterion(spring.reduction_factor(drift, elastic_drift), elastic_shear, elastic_drift))


@cell_function(example=(100.4, 36.8, 8, (9.0, 14.0), (30.0, 40.0)))
def dc_spring_select(
    energy: Annotated[float, Help("Energy that the whole storey must dissipate, E_D", "kJ")],
    stroke: Annotated[float, Help("Stroke needed each way, in the unit of the catalogue's", "m or mm")],
    count: Annotated[int, Help("Devices in the storey", "")],
    energies: Annotated[Array, Help("Nominal energy of each device of the catalogue", "kJ")],
    strokes: Annotated[Array, Help("Stroke of each, each way", "m or mm")],
) -> Labelled:
    """The smallest device with enough energy and stroke, or else the nearest. Rows, labelled in column 2: its
    place in the catalogue, 0 if none is needed; the count that would do; "yes", "too small", "too short" or
    "not needed".
    """
    require_at_least(0.0, energy=energy)
    require_positive(count=float(count))
    found = spring.select_device(energy / count, stroke, energies, strokes)
    needed = float(spring.count_needed(energy, energies[found.index]))
    return [(found.index + 1 if energy else 0, "Device"), (needed, "Count that would do"), (found.fit, "Is it enough?")]


@cell_function(example=(0.022, 0.39, 27.9, 0.15, 17.0, 34800.0, 1740.0))
def dc_spring_force(
    displacement: Annotated[float, Help("Displacement of the device, x", "m")],
    velocity: Annotated[float, Help("Velocity of the device, v", "m/s")],
    coefficient: Coefficient,
    exponent: Exponent,
    preload: Annotated[float, Help("Static preload, F_0", "kN")],
    first_stiffness: Annotated[float, Help("Stiffness below the preload, k_1", "kN/m")],
    second_stiffness: Annotated[float, Help("Stiffness above the preload, k_2", "kN/m")],
) -> float:
    """The force [kN] of a spring-damper: damping plus spring. Terenzi (2018), Eq. 22 and 23."""
    device = SpringDamper(coefficient, exponent, preload, first_stiffness, second_stiffness)
    return float(device.force(displacement, velocity))


@cell_function(example=(0.022, 0.35, 27.9, 0.15))
def dc_spring_cycle_energy(
    stroke: Annotated[float, Help("Amplitude of the cycle", "m")],
    period: Annotated[float, Help("Period of the cycle", "s")],
    coefficient: Coefficient,
    exponent: Exponent,
) -> float:
    """The energy [kJ] that a spring-damper dissipates in one harmonic cycle: the area of its loop."""
    require_positive(stroke=stroke, period=period)
    force = Viscous(coefficient, exponent).force(0.0, 2 * math.pi / period * stroke)
    return spring.loop_fullness(exponent) * float(force) * stroke


@cell_function(example=(9.9, 0.15))
def dc_spring_coefficient(
    coefficient: Annotated[float, Help("Damping coefficient for a velocity in mm/s", "kN·(s/mm)^γ")],
    exponent: Exponent,
) -> float:
    """The damping coefficient in kN·(s/m)^γ, which is 1000^γ times that in kN·(s/mm)^γ."""
    return spring.coefficient_in_metres(coefficient, exponent)


def _rows(criterion: spring.Reduction) -> Labelled:
    damping = float(criterion.damping)
    warning = common.damping_warning(damping + INHERENT_DAMPING)
    return [
        (float(criterion.factor), "α"),
        (damping, "ξ_eq"),
        (float(criterion.energy), "E_D [kJ]"),
        (warning, "Warning"),
    ]
