"""Which declared sheets share a tab, and the tabs' order and roles."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum

from dampcalc.schema.fields import DIRECTIONS, Input, Sheet
from dampcalc.schema.template import Template


class Role(Enum):
    """The value is the tab's colour, and then a tint of it for links."""

    INPUT = "#FFD966", "#FFF4CC"
    METHOD = "#8FB2E3", "#DEE8F6"
    RESULT = "#92C46F", "#E2EFDA"
    REFERENCE = "#BFBFBF", "#EDEDED"
    HIDDEN = "#7F7F7F", "#EDEDED"  # serves only the formulas


Part = tuple[Sheet, str]  # with its direction, which is empty if it has only one copy


@dataclass(frozen=True)
class Tab:
    """Its parts are written one under another."""

    name: str
    role: Role
    parts: tuple[Part, ...]


# Each tab of inputs, and the sheets that it holds if the template has them.
_INPUTS = {
    "Building": ("Building",),
    "Frame": ("Frame",),
    "Members": ("Members",),
    "Pushover": ("Pushover",),
    "Catalogue": ("Catalogue",),
    "Site": ("Site", "Spectrum table"),
    "Code": ("Code",),
    "Design": ("Design",),
    "Assessment": ("Assessment",),
    "Choices": ("Choices", "Supports"),
    "Verification": ("Verification", "Records"),
}
_SIDE_BY_SIDE = "Members", "Pushover"  # too long to put Y under X
_SUPPORTS, _TESTS = "Supports", "Test specification"
_LOOKED_UP = "Tubes"  # the only appendix that a user needs, for the names of tubes


def input_tabs(template: Template) -> list[Tab]:
    sheets = {sheet.title: sheet for sheet in (*template.sheets, *template.later_sheets)}
    sheets[_SUPPORTS] = _only(sheets[_SUPPORTS], typed=True)
    tabs: list[Tab] = []
    for name, titles in _INPUTS.items():
        held = [sheets[title] for title in titles if title in sheets]
        if name in _SIDE_BY_SIDE:
            tabs += [tab for sheet in held for tab in _own_tabs(sheet, Role.INPUT)]
        elif held:
            tabs.append(Tab(name, Role.INPUT, _stacked(held)))
    return tabs


def method_tabs(template: Template) -> list[Tab]:
    """A step that serves both directions has a tab to itself."""
    placed = {_TESTS, *(title for titles in _INPUTS.values() for title in titles)} - {_SUPPORTS}
    steps = [_only(sheet, typed=False) for sheet in template.sheets[1:] if sheet.title not in placed]
    shared = [tab for sheet in steps if not sheet.per_direction for tab in _own_tabs(sheet, Role.METHOD)]
    return shared + [
        Tab(f"Steps {side.upper()}", Role.METHOD, tuple((sheet, side) for sheet in steps if sheet.per_direction))
        for side in DIRECTIONS
    ]


def tests_tab(template: Template) -> Tab:
    return Tab("Tests", Role.RESULT, _stacked([sheet for sheet in template.sheets if sheet.title == _TESTS]))


def appendix_tabs(appendices: Sequence[Sheet]) -> list[Tab]:
    roles = (Role.REFERENCE if sheet.title == _LOOKED_UP else Role.HIDDEN for sheet in appendices)
    return [tab for sheet, role in zip(appendices, roles, strict=True) for tab in _own_tabs(sheet, role)]


def _own_tabs(sheet: Sheet, role: Role) -> list[Tab]:
    return [Tab(name, role, ((sheet, direction),)) for name, direction in sheet.copies(DIRECTIONS)]


def _stacked(sheets: Sequence[Sheet]) -> tuple[Part, ...]:
    return tuple((sheet, direction) for sheet in sheets for _, direction in sheet.copies(DIRECTIONS))


def _only(sheet: Sheet, *, typed: bool) -> Sheet:
    """The blocks that hold inputs, or all the rest of the sheet."""
    blocks = tuple(block for block in sheet.blocks if any(isinstance(each, Input) for each in block.fields) == typed)
    return replace(sheet, blocks=blocks, note="", charts=()) if typed else replace(sheet, blocks=blocks)
