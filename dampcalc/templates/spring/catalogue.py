"""The user's catalogue of spring-dampers, and the devices chosen from it by name."""

from dataclasses import dataclass

import numpy as np

from dampcalc.models.devices import SpringDamper
from dampcalc.procedures.spring import select_device
from dampcalc.schema.case import Case, Sizing
from dampcalc.schema.fields import Scalar
from dampcalc.templates.shared.building import TOLERANCE
from dampcalc.templates.shared.placement import NO_DEVICE
from dampcalc.units import MM, Array

NAME_TAKEN = f'Give each device its own name, other than "{NO_DEVICE}".'
NOT_LISTED = f'Enter a name from the Catalogue sheet, or "{NO_DEVICE}".'
TOO_SOFT = "The stiffness below the preload must be at least that above it."


@dataclass(frozen=True, eq=False)
class Catalogue:
    """One item a device. A device's row counts from 1, and row 0 is no device."""

    names: list[str]
    energies: Array
    strokes: Array
    prices: Array  # NaN if not given
    laws: list[SpringDamper]


def read_catalogue(case: Case) -> Catalogue:
    names = [str(name) for name in case.entries("catalogue_name")]
    keys = [_key(name) for name in names]
    for row, key in enumerate(keys):
        if key in (NO_DEVICE, *keys[:row]):
            raise case.error("catalogue_name", f"is {names[row]}. {NAME_TAKEN}", row)
    coefficient, exponent, preload, second = (
        case.column(f"catalogue_{name}") for name in ("coefficient", "exponent", "preload", "second_stiffness")
    )
    first = case.filled("catalogue_first_stiffness", case.number("first_stiffness_ratio") * second)
    for row in np.flatnonzero(first < second).tolist():
        raise case.error("catalogue_first_stiffness", f"is {first[row] * MM:g}. {TOO_SOFT}", row)
    case.put(coefficient_per_mm=coefficient * MM**exponent)
    laws = [SpringDamper(*row) for row in np.column_stack([coefficient, exponent, preload, first, second]).tolist()]
    prices = case.filled("catalogue_price", np.full(len(names), np.nan))
    return Catalogue(names, case.column("catalogue_energy"), case.column("catalogue_stroke"), prices, laws)


def scheduled_rows(case: Case, catalogue: Catalogue, otherwise: list[int]) -> list[int]:
    """Each storey's row: that of its chosen device, if it has one."""
    keys, rows = [NO_DEVICE, *map(_key, catalogue.names)], list(otherwise)
    for storey, name in enumerate(case.entries("chosen_device")):
        if name is not None:
            if _key(str(name)) not in keys:
                raise case.error("chosen_device", f"is {name}. {NOT_LISTED}", storey)
            rows[storey] = keys.index(_key(str(name)))
    return rows


def sizing_by_energy(catalogue: Catalogue, rows: list[int], strokes_needed: Array) -> Sizing:
    """A size between two of the catalogue's becomes the larger."""
    energies, ladder = np.append(0.0, catalogue.energies), np.unique(catalogue.energies)

    def name_of(size: float, row: int, stroke: float) -> str:
        if size <= 0:
            return NO_DEVICE
        energy = ladder[min(int(np.searchsorted(ladder, size * (1 - TOLERANCE))), len(ladder) - 1)]
        if energies[row] == energy:
            return catalogue.names[row - 1]
        alike = np.flatnonzero(catalogue.energies == energy)
        best = select_device(energy, stroke, catalogue.energies[alike], catalogue.strokes[alike])
        return catalogue.names[alike[best.index]]

    def select(sizes: Array) -> dict[str, list[Scalar]]:
        return {"chosen_device": list(map(name_of, sizes.tolist(), rows, strokes_needed.tolist()))}

    typical = float(ladder[len(ladder) // 2])
    return Sizing("Nominal energy of a device", "kJ", energies[rows], select, typical, ladder=tuple(ladder.tolist()))


def _key(name: str) -> str:
    """Case and spare spaces do not tell names apart."""
    return " ".join(filter(None, name.lower().split(" ")))
