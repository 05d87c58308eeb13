"""Workbooks of an older format, read as if they were of today's."""

from collections.abc import Mapping

from dampcalc.cells import Cells
from dampcalc.schema.stored import is_stored
from dampcalc.schema.template import FORMAT_VERSION, Template
from dampcalc.templates.shared import code, frame_sheets

# By format version: the inputs that it added, and the results whose meaning it changed.
_MOVED = ("lower_bound", "upper_bound", "reliability_factor")  # to the Code sheet, from format 1's Verification
ADDED = {
    2: (
        *("allow_soft_storey", "least_force", "least_stroke", "least_ramp_stroke", "least_velocity", "model_factor"),
        *(
            "chosen_support",
            "drift_capacity",
            "example_name",
            "inputs_confirmed",
            "record_seed",
            *(name for name in code.INPUTS if name not in _MOVED),
            *frame_sheets.INPUTS,
        ),
    )
}
_STORING = 2  # the first format that holds time-history
CHANGED = {2: ("order_force", "order_stroke", "order_quantity", "tested_share", "test_devices", "total_tested")}


def migrated(template: Template, cells: Mapping[str, Cells], version: int) -> dict[str, Cells]:
    """With the defaults of the inputs that came later, and without the stored results that have changed since."""

    def keys(names: Mapping[int, tuple[str, ...]]) -> set[str]:
        later = (name for number in range(version + 1, FORMAT_VERSION + 1) for name in names[number])
        return {key for name in later if name in template.slots for key, _ in template.slots[name].defined_names()}

    defaults, changed = template.blank_cells(), keys(CHANGED)
    added = keys(ADDED) | {key for key in defaults if is_stored(key) and version < _STORING}
    if "example_name" in added:  # format 1 could only start from an example
        defaults |= template.cells(template.unconfirmed())
    return {key: defaults[key] for key in added} | {key: each for key, each in cells.items() if key not in changed}
