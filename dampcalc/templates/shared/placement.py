"""Where devices sit, how sizes are marked for ordering, and what they add to the columns."""

from dataclasses import dataclass

import numpy as np

from dampcalc.models.devices.dampers import diagonal_factor
from dampcalc.schedules.schedule import TOLERANCE, Schedule
from dampcalc.schema.case import Case
from dampcalc.schema.fields import Block, Field, Input
from dampcalc.units import Array

NO_DEVICE = "none"

# fmt: off
LAYOUT = Block("Layout", (
    Input("layout", "Brace layout", choices=("diagonal", "chevron", "typed"), default="diagonal",
          source="Typed is for a toggle or scissor jack", directional=True),
    Input("bay", "Width of a braced bay", "L", "m", "One device in each braced bay", most=100,
          directional=True),
    Input("layout_factor", "Device travel over storey drift", "f", "", "For the typed layout", most=20,
          when=("layout", ("typed",)), directional=True),
    Input("devices_per_storey", "Devices in each storey", "n", least=1, most=1000, whole=True,
          directional=True),
    Input("column_limit", "Axial force that a column can add", "ΔN_Rd", "kN", "From your own column check",
          optional=True, directional=True),
))

# Columns for a template's table of exceptions by storey.
STOREY_DEVICES = Input("storey_devices", "Devices", "n", least=1, most=1000, whole=True, sparse=True)
STOREY_COLUMN_LIMIT = Input("storey_column_limit", "Column can add", "ΔN_Rd", "kN", sparse=True)
SIZE_GROUP = Input("size_group", "Size group", least=1, most=1000, whole=True, sparse=True, portable=False)

# Columns for a template's tables of results.
PLACES = (
    Field("device_places", "Devices", "n", digits=0),
    Field("device_factor", "Layout factor", "f", "", "cos θ, 1, or as typed", digits=3),
)
MARKS = (
    Field("device_count", "Count", "n", digits=0),
    Field("size_leader", "Lowest storey of this size", digits=0),
    Field("device_mark", "Mark"),
    Field("order_quantity", "To order", source="Of this mark, with those for tests", digits=0),
)
COLUMN_FORCES = (
    Field("column_force", "Added column force", "ΔN", "kN", "δ_t·Σ f·F·h/L from here up", digits=1),
    Field("column_capacity", "Column can add", "ΔN_Rd", "kN", digits=1),
)
TOTALS = (
    Field("total_devices", "Devices", digits=0, directional=True),
    Field("total_sizes", "Different sizes", digits=0, directional=True),
    Field("total_device_force", "Sum of the devices' design forces", "Σ n·F", "kN", digits=0,
          directional=True),
)
# fmt: on


@dataclass(frozen=True, eq=False)
class Placement:
    count: Array
    factor: Array


def read_placement(case: Case) -> Placement:
    height, layout = case.column("storey_height"), case.text("layout")
    count = case.filled("storey_devices", np.full(len(height), case.number("devices_per_storey")))
    if layout == "diagonal":
        factor = np.array([diagonal_factor(each, case.number("bay")) for each in height])
    else:
        factor = np.full(len(height), case.number("layout_factor") if layout == "typed" else 1.0)
    case.put(device_places=count, device_factor=factor)
    return Placement(count, factor)


def devices_per_bay(case: Case) -> float:
    return case.number("devices_per_bay") if "devices_per_bay" in case.inputs.slots else 1.0


def largest_in_group(case: Case, sizes: Array) -> Array:
    """Each storey takes the largest size of its group; one with no group keeps its own."""
    groups = case.filled("size_group", -np.arange(1, len(sizes) + 1).astype(float))
    return np.where(groups[:, None] == groups, sizes, 0.0).max(axis=1)


def round_up(sizes: Array, step: float | None) -> Array:
    return sizes if step is None else np.ceil(sizes * (1 - TOLERANCE) / step) * step


def put_order(case: Case, prefix: str, schedule: Schedule) -> None:
    """The devices as the method estimates them, with their marks and totals."""
    count, first, estimate = schedule.count, schedule.leader, schedule.estimate
    leads = (first == np.arange(len(count))) & (count > 0)
    marks = [f"{prefix}{case.direction.upper()}{storey + 1}" for storey in first]
    limit = case.optional("column_limit") or np.nan
    case.put(
        device_count=count,
        size_leader=first + 1,
        device_mark=[mark if number else NO_DEVICE for mark, number in zip(marks, count, strict=True)],
        total_devices=count.sum(),
        total_sizes=leads.sum(),
        total_device_force=count @ estimate.force,
        device_force=estimate.force,
        device_stroke=estimate.stroke,
        support_stiffness=estimate.support_stiffness,
        column_capacity=case.filled("storey_column_limit", np.full(len(count), limit)),
    )
