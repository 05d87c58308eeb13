"""A workbook's inputs, for a copy in another folder."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from dampcalc.cells import Cells
from dampcalc.errors import InputError
from dampcalc.schema.inputs import is_blank
from dampcalc.schema.stored import MARK, mark_of
from dampcalc.schema.template import Template

_FILES = "record_file"


def moved(template: Template, cells: Mapping[str, Cells], old: Path, new: Path) -> dict[str, Cells]:
    """Records that are named from the old workbook's folder get their whole paths. Stored results still count."""
    folder, listed = old.parent.resolve(), cells[_FILES]
    whole = tuple(each if is_blank(each) else str(folder / str(each)) for each in listed.values)
    if folder == new.parent.resolve() or whole == listed.values:
        return dict(cells)
    changed = {**cells, _FILES: replace(listed, values=whole)}
    with suppress(InputError):  # then nothing that is stored counts
        if template.design(cells).stored:
            changed[MARK] = Cells((mark_of(template.slots, template.design(changed).inputs.values),))
    return changed
