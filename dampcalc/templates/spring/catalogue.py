"""The user's catalogue of spring-dampers, and the devices chosen from it by name."""

import numpy as np

from dampcalc.models.devices import SpringDamper
from dampcalc.schedules.springs import Catalogue, SpringSchedule
from dampcalc.schema.case import Case, Sizing
from dampcalc.schema.fields import Scalar
from dampcalc.templates.shared.placement import NO_DEVICE
from dampcalc.units import MM, Array

NAME_TAKEN = f'Give each device its own name, other than "{NO_DEVICE}".'
NOT_LISTED = f'Enter a name from the Catalogue sheet, or "{NO_DEVICE}".'
TOO_SOFT = "The stiffness below the preload must be at least that above it."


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


def device_names(schedule: SpringSchedule) -> list[Scalar]:
    return [schedule.catalogue.names[row - 1] if row else NO_DEVICE for row in schedule.rows]


def sizing_by_energy(schedule: SpringSchedule, asked: Array) -> Sizing:
    def select(sizes: Array) -> dict[str, list[Scalar]]:
        return {"chosen_device": device_names(schedule.resized(sizes))}

    ladder = tuple(np.unique(schedule.catalogue.energies).tolist())
    return Sizing("Nominal energy of a device", "kJ", select, asked, ladder[len(ladder) // 2], ladder=ladder)


def _key(name: str) -> str:
    """Case and spare spaces do not tell names apart."""
    return " ".join(filter(None, name.lower().split(" ")))
