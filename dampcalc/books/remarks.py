"""Warnings that no input can show, kept in a workbook's remarks."""

from collections.abc import Mapping

from dampcalc.books.source import KEPT, kept_warnings
from dampcalc.cells import Cells
from dampcalc.schema.fields import DIRECTIONS
from dampcalc.schema.inputs import entered
from dampcalc.schema.template import Template


def with_warnings(
    template: Template,
    cells: Mapping[str, Cells],
    warnings: Mapping[str, list[str]],
    origin: str = "",
    outdated: Mapping[str, tuple[str, ...]] | None = None,
) -> dict[str, Cells]:
    """The user's remarks, then the warnings by direction. It loses those that start with an `outdated` text."""
    openings = {direction: f"In {direction.upper()}, " for direction in DIRECTIONS}
    gone = tuple(openings[direction] + text for direction, texts in (outdated or {}).items() for text in texts)
    before = kept_warnings(cells)
    stay = [text for text in before if not text.startswith(gone)]
    added = [openings[direction] + text for direction, texts in warnings.items() for text in texts]
    if (after := tuple(dict.fromkeys(stay + added))) == before:
        return {}
    own = [text for text in entered(cells, "remarks") if text not in entered(template.example_cells(), "remarks")]
    parts = [*(str(text).partition(KEPT)[0].strip() for text in own), *(KEPT + text for text in after)]
    return template.cells({"remarks": " ".join(parts).strip() or None}, origin)
