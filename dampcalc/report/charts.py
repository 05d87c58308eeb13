"""Native scatter charts from their declarations."""

from collections.abc import Callable
from typing import Any

from dampcalc.report.styles import GREY, RULE, SERIES_COLOURS, Book
from dampcalc.schema.fields import Chart, Series

Area = tuple[str, int, int, int, int]  # sheet, first row, first column, last row, last column

# Shapes and sizes that show behind one another where series coincide, and that differ in black and white.
MARKERS = ("circle", 5), ("diamond", 8), ("triangle", 8), ("square", 5)

_FONT = {"name": "Calibri", "size": 10, "color": GREY, "bold": False}
_FAINT = "#A9B1BD"
_TONES = "#E0A800", "#E0650F", "#B00020"


def draw(
    book: Book,
    spec: Chart,
    locate: Callable[[Series], tuple[Area, Area] | None],
    x_step: float | None = None,
    y_most: float | None = None,
) -> Any | None:
    """`locate` gives the cells of a series' x and y, or None to leave it out. None if all are left out."""
    found = [(series, areas) for series in spec.series if (areas := locate(series))]
    if not found:
        return None
    chart = book.workbook.add_chart({"type": "scatter", "subtype": "straight"})
    strong = [series for series, _ in found if series.style != "faint"]
    # Programs differ in whether the first series or the last is on top, so those over faint ones are both.
    covering = [each for each in found if each[0] in strong] if len(strong) < len(found) and not spec.drawing else []
    for series, (x, y) in (*covering, *found):
        look = _look(series, strong.index(series) if series in strong else None)
        chart.add_series({"name": series.label, "categories": list(x), "values": list(y), **look})
    chart.set_title({"name": spec.title, "name_font": _FONT | {"size": 11, "bold": True}})
    plain = {"major_gridlines": {"visible": False}, "line": {"none": True}} if spec.drawing else {}
    chart.set_x_axis(_axis(spec.x_label, spec.x_format, spec.from_zero) | plain | {"major_unit": x_step})
    chart.set_y_axis(
        _axis(spec.y_label, spec.y_format, spec.from_zero) | plain | {"major_unit": spec.y_step, "max": y_most}
    )
    faint = [at for at, (series, _) in enumerate(found, len(covering)) if series.style == "faint"]
    legend = {"position": "bottom", "font": _FONT, "delete_series": [*range(len(covering)), *faint[1:]]}
    chart.set_legend(legend if len(found) > 1 else {"none": True})
    chart.set_chartarea({"border": {"color": RULE}})
    return chart


def _look(series: Series, rank: int | None) -> dict[str, Any]:
    """`rank` counts the series that are not faint."""
    colour = _FAINT if rank is None else SERIES_COLOURS[rank % len(SERIES_COLOURS)]
    shape, size = MARKERS[(rank or 0) % len(MARKERS)]
    line = {"color": colour, "width": 0.75 if series.style in ("faint", "thin") else 1.75}
    marker = {"type": shape, "size": size, "fill": {"color": colour}, "border": {"color": colour}}
    tone = _TONES[series.tone]
    looks: dict[str, dict[str, Any]] = {
        "dashed": {"line": line | {"dash_type": "dash", "width": 1.25}},
        "marked": {"line": line, "marker": marker},
        "dot": {
            "line": {"none": True, "color": tone},
            "marker": {"type": "circle", "size": 6, "fill": {"color": tone}, "border": {"color": tone}},
        },
        "point": {
            "line": {"none": True, "color": colour},
            "marker": marker | {"type": "diamond", "size": 10},
        },
    }
    return looks.get(series.style, {"line": line})


def _axis(label: str, number_format: str, from_zero: bool) -> dict[str, Any]:
    axis = {
        "name": label,
        "name_font": _FONT,
        "num_font": _FONT,
        "num_format": number_format,
        "label_position": "low",
        "line": {"color": GREY},
        "major_gridlines": {"visible": True, "line": {"color": "#E6E8EC", "width": 0.5}},
    }
    return axis | ({"min": 0} if from_zero else {})
