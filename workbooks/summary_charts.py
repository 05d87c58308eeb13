"""The Summary's two live charts: the building's elevation, and drift against its limit.

Each series is one line through a fixed number of points. Rows past the roof repeat the last point, and a
marker that has nothing to mark stands outside the axes.
"""

from dataclasses import replace
from typing import Any

from dampcalc.limits import MAX_STOREYS
from dampcalc.report.charts import MARKERS, Area
from dampcalc.report.styles import GREY, RULE, SERIES_COLOURS
from dampcalc.schema.fields import DIRECTIONS
from dampcalc.schema.template import Template
from dampcalc.templates.shared.supports import DEVICE, PLAIN
from workbooks.canvas import INPUTS_OK
from workbooks.chart_data import ChartData

_FONT = {"name": "Calibri", "size": 10, "color": GREY, "bold": False}
_COLOURS = dict(zip(DIRECTIONS, SERIES_COLOURS[1:], strict=False))
_POINTS = dict(zip(DIRECTIONS, MARKERS, strict=False))
_STEEL = "#44546A"
_BAYS = 3  # of the sketch, whose middle bay is braced
_BESIDE = _BAYS + 1  # from X's first column to Y's
_OUTSIDE = -9
_LEAST_HEIGHT = 9  # m, of the picture, so that a low building looks low
_UNPROVIDED = 2  # stands for a need over nothing, which must lie past the limit
_AT = "@"
_STOREYS = range(1, MAX_STOREYS + 1)


def elevation(charts: ChartData) -> Any:
    """X, and Y beside it. While Y is unused its frame lies on X's first column."""
    typed = charts.canvas.names.places["storey_height"]
    sums = (f"SUM({replace(typed, rows=storey).area()})" for storey in _STOREYS)
    levels = charts.add("Level", [0, *sums], guard=INPUTS_OK)
    level = [charts.cell(levels, at) for at in range(MAX_STOREYS + 1)]
    frame = _frame()
    heights = charts.add("Frame", [level[floor] for _, floor in frame])
    frames = [charts.add(f"Frame {side.upper()}", [_across(x, side) for x, _ in frame]) for side in DIRECTIONS]
    lines, marks = zip(*(_braces(charts, side, level) for side in DIRECTIONS), strict=True)
    # A brace's line also runs along columns and beams, where the frame must cover it. Programs differ in
    # whether the first series or the last is on top, so the frame is both.
    steel = [((across, heights), {"color": _STEEL, "width": 1.5}) for across in frames]
    braces = [(line, {"color": _COLOURS[side], "width": 1.25}) for side, line in zip(DIRECTIONS, lines, strict=True)]
    sky = (charts.add("Sky", [0, 0]), charts.add("Height", [0, _LEAST_HEIGHT])), {"none": True}
    chart, drawn = _scatter(charts), [sky, *steel, *braces, *steel]
    for points, look in drawn:
        _add(chart, "Frame", *points, line=look)
    for side, dampers in zip(DIRECTIONS, marks, strict=True):
        counted = 'total_devices&IF(total_devices=1," device"," devices")'
        name = _unless_idle(f'direction&": "&IF(N(total_devices)>0,{counted},"none")', side)
        _add(chart, _label(charts, name, side), *dampers, line={"none": True}, marker=_marker(side, "square", 5))
    chart.set_x_axis({"visible": False, "min": -0.5, "major_unit": 0.5, "major_gridlines": {"visible": False}})
    chart.set_y_axis(_axis("Height (m)", "General") | {"major_gridlines": {"visible": False}, "line": {"none": True}})
    chart.set_legend({"position": "bottom", "font": _FONT, "delete_series": list(range(len(drawn)))})
    return chart


def profile_title(template: Template) -> str:
    """A formula that says what `profile` draws."""
    estimate = '"Drift (%), as estimated"'
    if template.without_drift:
        estimate = f'IF({_no_drift(template)},"{template.without_drift[0]}",{estimate})'
    return f'IF(work_verified,"Drift (%), by time-history",{estimate})'


def profile(charts: ChartData) -> Any:
    """Drift against its limit, up the height: from time-history while that stands, and else from the method."""
    template, chart, limits = charts.canvas.template, _scatter(charts), []
    for side in DIRECTIONS:
        drawn, value, limit = _estimate(template)
        count = charts.cell(charts.add("Storeys", [f"IF(work_verified,COUNT(stored_drift[]),{drawn})"], side))
        storeys = [f"MIN({storey},{count})" for storey in _STOREYS]
        values = [f"IF(work_verified,INDEX(stored_drift[],{at}),{value.replace(_AT, at)})" for at in storeys]
        x = charts.add(f"Profile {side.upper()}", [f"100*{each}" for each in values], side, guard=f"{count}>0")
        y = charts.add("Storey", [f"IF({count}=0,{_OUTSIDE},{at})" for at in storeys])
        name = _label(charts, _unless_idle(f'direction&IF({count}=0,": none",{_remark(template)})', side), side)
        _add(chart, name, x, y, line={"color": _COLOURS[side], "width": 1.75}, marker=_marker(side, *_POINTS[side]))
        x = charts.add("Limit", [f"100*IF(work_verified,N(drift_limit),{limit})"] * 2, side, guard=f"{count}>0")
        limits.append((x, charts.add("Storey", [0, f"IF({charts.cell(x)}>0,{count}+0.5,0)"])))
    for points in limits:
        _add(chart, "Limit", *points, line={"color": _STEEL, "width": 1.25, "dash_type": "dash"})
    chart.set_x_axis(_axis("", "General"))
    chart.set_y_axis(_axis("Storey", "0") | {"major_unit": 2})
    chart.set_legend({"position": "bottom", "font": _FONT, "delete_series": [2 * len(DIRECTIONS) - 1]})
    return chart


def _drift(template: Template) -> str:
    return next(each.demand for each in template.requirements if each.name == "drift")


def _no_drift(template: Template) -> str:
    return f"COUNT({_drift(template)}_x,{_drift(template)}_y)=0"


def _estimate(template: Template) -> tuple[str, str, str]:
    """The method's count of storeys, its value in the storey at `_AT`, and the limit."""
    drift, limit = _drift(template), "N(drift_limit)"
    count, value = f"COUNT({drift}[])", f"INDEX({drift}[],{_AT})"
    if not template.slots[drift].block.rows:  # only the largest, from the first mode
        count, value = f"COUNT({drift})*N(storey_count)", f"{drift}*INDEX(mode_slope[],{_AT})/MAX(mode_slope[])"
    if not template.without_drift:
        return count, value, limit
    _, needed, provided = template.without_drift
    asked, instead = f"INDEX({needed}[],{_AT})", _no_drift(template)
    share = f"IFERROR({asked}/INDEX({provided}[],{_AT}),IF(N({asked})>0,{_UNPROVIDED},0))"
    return f"IF({instead},COUNT(device_count[]),{count})", f"IF({instead},{share},{value})", f"IF({instead},1,{limit})"


def _remark(template: Template) -> str:
    """For the legend, where the profile has a point that is no ratio."""
    if not template.without_drift:
        return '""'
    needed = template.without_drift[1]
    lacking = f'COUNTIFS({needed}[],">0",device_count[],0)>0'
    return f'IF(AND(NOT(work_verified),{_no_drift(template)},{lacking})," ({100 * _UNPROVIDED}: no device)","")'


def _unless_idle(name: str, side: str) -> str:
    """A series' name. "Y: none" would read as a design that needs no dampers."""
    return name if side == DIRECTIONS[0] else f'IF(has_y,{name},"Y: not designed")'


def _frame() -> list[tuple[int, int]]:
    """Column lines and floors: up through every beam, then down and up the columns."""
    beams = [(x, floor) for floor in range(MAX_STOREYS + 1) for x in (0, _BAYS)[:: -1 if floor % 2 else 1]]
    ends = MAX_STOREYS, 0
    return beams + [(x, floor) for at, x in enumerate(range(_BAYS, -1, -1)) for floor in ends[:: -1 if at % 2 else 1]]


def _braces(charts: ChartData, side: str, level: list[str]) -> tuple[tuple[Area, Area], tuple[Area, Area]]:
    """The braces' line, which crosses the bay once in each storey, and the dampers' points."""
    roles = (f"INDEX(support_role[],{at})" for at in _STOREYS)
    kinds = [f'IF({role}="{DEVICE}",2,IF({role}="{PLAIN}",1,0))' for role in roles]
    fitted = charts.add("Bare 0, braced 1, damped 2", kinds, side)
    chevron = charts.cell(charts.add("Chevron", ['IF(IFERROR(layout="chevron",FALSE),1,0)'], side))
    line: list[tuple[str | float, str]] = [(_across(1, side), level[0])]
    dampers = []
    for storey in _STOREYS:
        has, foot, head = charts.cell(fitted, storey - 1), level[storey - 1], level[storey]
        near, far = (1, 2) if storey % 2 else (2, 1)
        turn = f"IF({has}=0,{near},IF({chevron}=1,1.5,{far}))"
        line += [
            (_across(turn, side), head),
            (_across(far, side), f"IF({has}*{chevron}>0,{foot},{head})"),
            (_across(far, side), head),
        ]
        at = f"IF({has}=2,{_across(1.5, side)},{_OUTSIDE})"
        dampers.append((at, f"IF({chevron}=1,{head},({foot}+{head})/2)"))
    name = side.upper()
    return (
        (charts.add(f"Braces {name}", [x for x, _ in line]), charts.add("Height", [y for _, y in line])),
        (charts.add(f"Dampers {name}", [x for x, _ in dampers]), charts.add("Height", [y for _, y in dampers])),
    )


def _across(x: str | float, side: str) -> str | float:
    return x if side == DIRECTIONS[0] else f"IF(has_y,{_BESIDE}+{x},0)"


def _label(charts: ChartData, formula: str, side: str) -> list[str | int]:
    return list(charts.add("Name", [formula], side)[:3])


def _scatter(charts: ChartData) -> Any:
    chart = charts.canvas.book.workbook.add_chart({"type": "scatter", "subtype": "straight"})
    chart.set_title({"none": True})
    chart.set_chartarea({"border": {"color": RULE}})
    chart.show_hidden_data()
    return chart


def _add(chart: Any, name: object, x: Area, y: Area, **look: object) -> None:
    chart.add_series({"name": name, "categories": list(x), "values": list(y), **look})


def _marker(side: str, shape: str, size: int) -> dict[str, object]:
    return {"type": shape, "size": size, "fill": {"color": _COLOURS[side]}, "border": {"color": _COLOURS[side]}}


def _axis(label: str, number_format: str) -> dict[str, object]:
    return {
        "name": label,
        "name_font": _FONT,
        "num_font": _FONT,
        "num_format": number_format,
        "min": 0,
        "label_position": "low",
        "line": {"color": GREY},
        "major_tick_mark": "none",
        "major_gridlines": {"visible": True, "line": {"color": "#E6E8EC", "width": 0.5}},
    }
