"""The test specification that every kind of device has: the code's tests, and the devices that they take."""

from collections.abc import Mapping
from dataclasses import fields

import numpy as np

from dampcalc.codes import CODES
from dampcalc.codes.device_tests import FLUID, Step, sample_size
from dampcalc.limits import MAX_STOREYS
from dampcalc.schedules.schedule import Schedule
from dampcalc.schema.case import Case
from dampcalc.schema.fields import Block, Field, Sheet
from dampcalc.templates.shared import code
from dampcalc.units import Array

TITLE = "Test specification"
_LARGEST = "The largest"


def size_table(title: str, *columns: Field, note: str = "") -> Block:
    return Block(title, columns, note=note, rows=MAX_STOREYS, index="Size", count="total_sizes")


# fmt: off
TOLERANCES = (
    Field("total_tested", "Devices to test in production", source="Sum over the sizes", digits=0),
    Field("test_force_tolerance", "Tolerance on force, each way", "", "%", "Of the nominal value", digits=0),
    Field("test_energy_tolerance", "Tolerance on a loop's energy", "", "%", "Of the third cycle's", digits=0),
)
SEQUENCE = Block("Tests of the design code", (
    Field("step_stage", "Stage"),
    Field("step_name", "Test", span=4),
    Field("step_stroke", "Stroke", "", "%", "Of that below", digits=0),
    Field("step_velocity", "Velocity", "", "%", "Of that below", digits=0),
    Field("step_cycles", "Cycles", digits=0),
    Field("step_acceptance", "Acceptance", span=3),
), rows=max(len(steps) for each in CODES.values() for steps in each.tests.values()), index="Step",
    note="These sequences were not read in the codes themselves: agree them with the maker. Where the code checks "
    "devices at collapse, give that limit state and run Tune, which raises the values below to what it finds.")
COUNTS = size_table(
    "Devices to test and to order",
    Field("test_mark", "Mark"),
    Field("test_storey", "Lowest storey", digits=0),
    Field("test_supply", "To install", digits=0),
    Field("test_devices", "To test in production", source="See the Code sheet", digits=0),
    Field("test_spent", "Used up by tests", source="Prototypes, and those that yield", digits=0),
    Field("test_order", "To order", digits=0),
)
MARK = Field("tested_mark", "Mark")
TOTAL_ORDERED = Field("total_ordered", "Devices to order, with those that tests use up", digits=0, directional=True)

# Each column of a table of sizes, with the storey column whose largest it holds.
Columns = Mapping[Field, str]
_RATED_FORCE = Field("test_rated_force", "Force to withstand", "F_d", "kN", _LARGEST, digits=1)
_STROKE = Field("test_stroke", "Stroke", "±s", "mm", _LARGEST, digits=1)
_DASHPOT = {
    Field("test_coefficient", "Coefficient", "c", "kN·(s/m)^α", digits=1): "device_coefficient",
    Field("test_velocity", "Velocity", "v", "mm/s", _LARGEST, digits=0): "rated_velocity",
}
VISCOUS: Columns = {**_DASHPOT, _STROKE: "rated_stroke", _RATED_FORCE: "rated_force"}
SPRING: Columns = {
    **_DASHPOT,
    Field("test_preload", "Preload", "F_0", "kN", digits=1): "device_preload",
    Field("test_stiffness", "Second stiffness", "k_2", "kN/mm"): "device_second_stiffness",
    Field("test_stroke", "Stroke", "±s", "mm", "The catalogue's", digits=1): "stroke_capacity",
    _RATED_FORCE: "rated_force",
}
PLATES: Columns = {
    Field("test_plates", "Plates", digits=0): "device_plates",
    Field("test_yield_force", "Yield force", "N_y", "kN", digits=1): "device_yield_force",
    Field("test_stiffness", "Device stiffness", "K_D", "kN/mm"): "device_stiffness",
    _STROKE: "rated_stroke",
    _RATED_FORCE: "rated_force",
}
_DAMPING_FORCE = (
    Field("test_exponent", "Exponent", "α"),
    Field("test_force", "Damping force at v", "F", "kN", "c·v^α", digits=1),
    Field("test_least_force", "Least accepted", "", "kN", digits=1),
    Field("test_most_force", "Most accepted", "", "kN", digits=1),
)
_ROTATION = Field("test_end_rotation", "Least rotation of the spherical hinge at each end", "", "°", digits=1)
# fmt: on


def sheet(kind: str, columns: Columns) -> Sheet:
    """For plates or fluid devices. The braces have more, in protocol.py."""
    singles = Block("Acceptance", (*TOLERANCES, _ROTATION) if kind == FLUID else TOLERANCES)
    sizes = size_table("Values for each size", MARK, *columns, *(_DAMPING_FORCE if kind == FLUID else ()))
    return Sheet(TITLE, (singles, SEQUENCE, COUNTS, sizes), per_direction=True, note="For the manufacturer.")


def leaders(case: Case) -> list[int]:
    """The lowest storey of each size, from 0."""
    leader, count = case.column("size_leader"), case.column("device_count")
    return np.flatnonzero((leader == np.arange(1, len(count) + 1)) & (count > 0)).tolist()


def put_tests(case: Case, kind: str) -> None:
    """The code's tests, and the order with the devices that they use up."""
    leads, leader, count = leaders(case), case.column("size_leader"), case.column("device_count")
    supply = np.array([count[leader == storey + 1].sum() for storey in leads])

    def sample(share: str, least: str) -> list[float]:
        return [sample_size(each, code.number(case, share), code.number(case, least)) for each in supply.tolist()]

    tested = sample("tested_share", "least_tested")
    spent = code.number(case, "prototypes") + (kind != FLUID) * np.array(sample("spent_share", "least_spent"))
    order, steps = np.full(len(count), np.nan), code.code_of(case).tests[kind]
    order[leads] = supply + spent
    marks = [case.entries("device_mark")[storey] for storey in leads]
    case.put(
        **{f"step_{part.name}": [getattr(step, part.name) for step in steps] for part in fields(Step)},
        test_mark=marks,
        tested_mark=marks,
        test_storey=[storey + 1 for storey in leads],
        test_supply=supply,
        test_devices=tested,
        test_spent=spent,
        test_order=order[leads],
        order_quantity=order,
        total_tested=sum(tested),
        total_ordered=order[leads].sum(),
        test_force_tolerance=code.number(case, "force_tolerance"),
        test_energy_tolerance=code.number(case, "energy_tolerance"),
    )


def put_sizes(case: Case, schedule: Schedule, kind: str, columns: Columns) -> None:
    put_tests(case, kind)
    leads = leaders(case)
    case.put(**{field.name: schedule.largest_of_mark(case.column(of))[leads] for field, of in columns.items()})


def put_fluid(case: Case, schedule: Schedule, columns: Columns, exponents: Array) -> None:
    put_sizes(case, schedule, FLUID, columns)
    exponent, tolerance = exponents[leaders(case)], code.number(case, "force_tolerance")
    force = case.column("test_coefficient") * case.column("test_velocity") ** exponent
    case.put(
        test_exponent=exponent,
        test_force=force,
        test_least_force=(1 - tolerance) * force,
        test_most_force=(1 + tolerance) * force,
        test_end_rotation=code.number(case, "end_rotation"),
    )
