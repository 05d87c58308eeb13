"""Fluid viscous spring-dampers, sized by the energy that they must dissipate. Terenzi (2018).

In kN, m, s and kJ. The arrays hold one value for each storey, unless they are a catalogue's.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from dampcalc.errors import (
    InputError,
    require_at_least,
    require_between,
    require_positive,
    require_same_length,
)
from dampcalc.models.building import ModalSystem
from dampcalc.models.devices.viscous import LEAST_EXPONENT
from dampcalc.models.spectrum import Spectrum
from dampcalc.units import MM, Array

LONGEST_PERIOD = 0.8  # s; this and the next three are the paper's range, from §2 and §5.1
GREATEST_HEIGHT = 20.0  # m
ADDED_STIFFNESS = 0.1
LARGEST_EXPONENT = 0.2

STRENGTH, DRIFT, BOTH, NEITHER = "strength", "drift", "both", "neither"
FITS, TOO_SMALL, TOO_SHORT, NOT_NEEDED = "yes", "too small", "too short", "not needed"

_ROUNDING = 1e-9  # values this close are equal


@dataclass(frozen=True, eq=False)
class Reduction:
    """One criterion: the reduction factor α, the damping ratio ξ_eq and the energy E_D in kJ."""

    factor: Array
    damping: Array
    energy: Array


@dataclass(frozen=True)
class Selection:
    """A storey's device, by its place in the catalogue from 0. If none is enough, it is the nearest."""

    index: int
    fit: str
    stroke_sought: float  # the stroke needed, or the longest that can be had
    largest_energy: float  # of the devices with that stroke


@dataclass(frozen=True, eq=False)
class SpringDesign:
    strength: Reduction
    drift: Reduction
    governing: list[str]
    energy: Array  # of a whole storey
    damping: Array  # by the governing criterion
    stroke: Array  # of one device, each way
    selections: list[Selection]


def first_mode_drifts(system: ModalSystem, spectrum: Spectrum, period: float) -> Array:
    """Γ·Δφ·S_d in m: a stand-in for the elastic analysis of the bare frame that step 1 asks for."""
    require_positive(period=period)
    return system.participation * system.mode_drift * spectrum.displacement(period)


def reduction_factor(demand: ArrayLike, limit: ArrayLike) -> Array:
    """α, a response of the bare frame over its elastic limit. Eq. 3, 4 and 19."""
    require_at_least(0.0, demand=demand)
    require_positive(limit=limit)
    return np.divide(demand, limit)


def strength_criterion(factor: ArrayLike, elastic_shear: ArrayLike, elastic_drift: ArrayLike) -> Reduction:
    """Bring the critical member back to its elastic limit. Eq. 14 and 17."""
    excess = _excess(factor)
    damping = 2 / math.pi * excess / (1 + excess)
    return Reduction(np.asarray(factor), damping, _energy(excess, elastic_shear, elastic_drift))


def drift_criterion(factor: ArrayLike, elastic_shear: ArrayLike, elastic_drift: ArrayLike) -> Reduction:
    """Bring the storey drift back to its elastic limit. Eq. 20 and 21."""
    excess = _excess(factor)
    return Reduction(np.asarray(factor), 2 / math.pi * excess, _energy(excess, elastic_shear, elastic_drift))


def governing_criterion(strength_energy: float, drift_energy: float) -> str:
    """The one that needs more energy. §5.2.2."""
    larger = max(strength_energy, drift_energy)
    if abs(strength_energy - drift_energy) <= _ROUNDING * larger:
        return BOTH if larger else NEITHER
    return STRENGTH if strength_energy > drift_energy else DRIFT


def design_drift(energy: Array, elastic_drift: Array, bare_drift: Array) -> Array:
    """The drift that sets the stroke: ID_e (§2.1) or, if larger, ID_max − ID_e (§2.2).

    A damped storey still drifts by ID_e, whichever criterion governs. One that needs no damper
    drifts as the bare frame does.
    """
    return np.where(energy > 0, np.maximum(elastic_drift, bare_drift - elastic_drift), bare_drift)


def select_device(energy: float, stroke: float, energies: Array, strokes: Array) -> Selection:
    """Step 4: the device of least energy that has enough energy and stroke; of equals, the first listed.

    More devices make up for energy but not for stroke, so the stroke is met first.
    """
    require_at_least(0.0, energy=energy, stroke=stroke)
    require_same_length(energies=energies, strokes=strokes)
    if not len(energies):
        raise InputError("energies is empty, but must list at least one device.")
    require_positive(energies=energies, strokes=strokes)
    least_energy, least_stroke = energy * (1 - _ROUNDING), stroke * (1 - _ROUNDING)
    sought = min(least_stroke, float(strokes.max()))
    largest = float(energies[strokes >= sought].max())
    enough = (strokes >= sought) & (energies >= min(least_energy, largest))
    fit = TOO_SHORT if sought < least_stroke else TOO_SMALL if largest < least_energy else FITS
    return Selection(int(np.where(enough, energies, np.inf).argmin()), fit if energy else NOT_NEEDED, sought, largest)


def count_needed(energy: ArrayLike, device_energy: ArrayLike) -> Array:
    """The fewest devices that dissipate a storey's energy."""
    require_at_least(0.0, energy=energy)
    require_positive(device_energy=device_energy)
    return np.ceil(np.divide(energy, device_energy) * (1 - _ROUNDING))


def size_dampers(
    strength_factor: Array,
    elastic_shear: Array,
    elastic_drift: Array,
    bare_drift: Array,
    count: Array,
    factor: Array,
    energies: Array,
    strokes: Array,
) -> SpringDesign:
    """Steps 2 to 4. Each storey has `count` devices, which move `factor` times its drift."""
    require_same_length(
        strength_factor=strength_factor,
        elastic_shear=elastic_shear,
        elastic_drift=elastic_drift,
        bare_drift=bare_drift,
        count=count,
        factor=factor,
    )
    require_positive(count=count, factor=factor)
    strength = strength_criterion(strength_factor, elastic_shear, elastic_drift)
    drift = drift_criterion(reduction_factor(bare_drift, elastic_drift), elastic_shear, elastic_drift)
    governing = list(map(governing_criterion, strength.energy.tolist(), drift.energy.tolist()))
    energy = np.maximum(strength.energy, drift.energy)
    damping = np.where([each == DRIFT for each in governing], drift.damping, strength.damping)
    stroke = factor * design_drift(energy, elastic_drift, bare_drift)
    needs = zip((energy / count).tolist(), stroke.tolist(), strict=True)
    selections = [select_device(*need, energies, strokes) for need in needs]
    return SpringDesign(strength, drift, governing, energy, damping, stroke, selections)


def loop_fullness(exponent: float) -> float:
    """The area of a harmonic loop of Eq. 22 over its peak force times its amplitude: π if linear, 4 at γ = 0."""
    require_at_least(0.0, exponent=exponent)
    return 2 * math.sqrt(math.pi) * math.exp(math.lgamma(1 + exponent / 2) - math.lgamma((3 + exponent) / 2))


def coefficient_in_metres(coefficient: float, exponent: float) -> float:
    """c in kN·(s/m)^γ, from the kN·(s/mm)^γ in which the paper gives it."""
    require_positive(coefficient=coefficient)
    require_between(LEAST_EXPONENT, 1.0, exponent=exponent)
    return coefficient / MM**exponent


def _excess(factor: ArrayLike) -> Array:
    """α − 1, or 0 where the bare frame is within its limit."""
    require_at_least(0.0, factor=factor)
    return np.where(np.greater(factor, 1 + _ROUNDING), np.subtract(factor, 1), 0.0)


def _energy(excess: Array, elastic_shear: ArrayLike, elastic_drift: ArrayLike) -> Array:
    """Eq. 17. Eq. 21 comes to the same once Eq. 20 is put into it."""
    require_positive(elastic_shear=elastic_shear, elastic_drift=elastic_drift)
    return 4 * excess * np.multiply(elastic_shear, elastic_drift)
