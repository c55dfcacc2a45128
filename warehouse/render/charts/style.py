"""What all charts share: colours, type, and how a figure becomes Vega-Lite."""

import textwrap
from typing import Any, NamedTuple

import altair as alt

from warehouse.database.reading import Row

INK, MUTED, ALERT, BLANK = "#1B212A", "#66717F", "#B84A00", "#E6E8EB"
# Each differs from the others in lightness, and so in greyscale and under colour blindness.
COLOURS = {
    "Marriage": "#FACF66",
    "Contraception": "#14527F",
    "Abortion": "#A4538F",
    "Infecundability": "#45B894",
    "Sterility": "#E3F2FB",
    "Unexplained": "#A6A6A6",
    "Interaction": "#CFCFCF",
    "Not split": "#DDD6C8",
}
# In pixels. At a journal's column of 85 mm, the type is then 8 points.
COLUMN_WIDTH = 360
_LINE_HEIGHT = 13
_CONFIG = {
    "font": "Helvetica, Arial, sans-serif",
    "view": {"stroke": None},
    "text": {"fontSize": 12},
    "title": {"anchor": "start", "fontSize": 14, "subtitleFontSize": 11, "offset": 8},
    "axis": {
        "labelFontSize": 12,
        "labelLineHeight": _LINE_HEIGHT,
        "titleFontSize": 12,
        "titleFontWeight": "normal",
        "labelLimit": 0,
        "gridColor": BLANK,
        "domain": False,
        "ticks": False,
        "labelPadding": 6,
        "tickCount": 5,
    },
    "legend": {
        "orient": "top",
        "labelFontSize": 12,
        "labelLimit": 0,
        "symbolLimit": 0,
        "titleFontWeight": "normal",
        "titleLimit": 0,
    },
}


class Figure(NamedTuple):
    """A row's keys are the headings of the figure's table. Those that start with _ place marks."""

    title: str
    rows: list[Row]
    # Its layers read the dataset `rows`, and may test `room`, the width that it has.
    chart: Any
    # How to read it.
    key: str = ""
    # What its marks and lines mean. It goes wherever the figure does.
    marks: str = ""

    @property
    def columns(self) -> list[str]:
        keys = (key for row in self.rows for key, value in row.items() if value is not None)
        return [key for key in dict.fromkeys(keys) if not key.startswith("_")]

    @property
    def dataset(self) -> list[Row]:
        return [
            {k: round(v, 6) if isinstance(v, float) else v for k, v in row.items()} | {"_order": i}
            for i, row in enumerate(self.rows)
        ]


def wrapped(text: str, width: int = 18) -> list[str]:
    return textwrap.wrap(text, width, max_lines=3, placeholder="…") or [""]


def named(rows: list[Row], field: str) -> list[Row]:
    """With `_name`, the field in lines short enough for an axis or a legend."""
    names: dict[str, str] = {}
    for name in dict.fromkeys(row[field] for row in rows):
        lines = "\n".join(wrapped(name))
        names[name] = f"{lines} {len(names)}" if lines in names.values() else lines
    return [row | {"_name": names[row[field]]} for row in rows]


def height(rows: list[Row], step: int) -> int:
    """Room for a line of marks, and for the lines of its name, for each name."""
    names = {row["_name"] for row in rows}
    lines: int = max(name.count("\n") for name in names) + 1
    return len(names) * max(step, _LINE_HEIGHT * lines + 3)


def specification(figure: Figure) -> dict[str, Any]:
    """Without its rows. Whoever draws it may give another width, and the same as `room`."""
    spec: dict[str, Any] = figure.chart.to_dict(validate=False)
    spec["config"] = _CONFIG
    spec["params"] = [{"name": "room", "value": COLUMN_WIDTH}]
    tooltip = [{"field": name, "type": "nominal"} for name in figure.columns]
    for layer in spec["layer"]:
        if "tooltip" in layer.get("encoding", ()):
            layer["encoding"]["tooltip"] = tooltip
    # Vega fits a chart before its last tick is known, so that tick's label needs room.
    spec["padding"] = {"left": 4, "top": 5, "right": 16, "bottom": 5}
    return spec | {"width": COLUMN_WIDTH, "autosize": {"type": "fit-x", "contains": "padding"}}


def standalone(figure: Figure, subject: str) -> alt.LayerChart:
    """With its rows, and a title that carries its source and method into a paper."""
    spec = specification(figure)
    spec["datasets"] = spec.get("datasets", {}) | {"rows": figure.dataset}
    spec["title"] = {
        "text": textwrap.wrap(figure.title, 44),
        "subtitle": [*textwrap.wrap(subject, 60), *textwrap.wrap(figure.marks, 60)],
    }
    chart: alt.LayerChart = alt.LayerChart.from_dict(spec, validate=False)
    return chart
