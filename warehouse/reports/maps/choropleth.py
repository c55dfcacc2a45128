"""A map coloured by one measure. Darker is higher, in greyscale too."""

from typing import Any, NamedTuple

import altair as alt

from warehouse.database.reading import Row
from warehouse.render.charts.marks import TOOLTIP, base
from warehouse.render.charts.style import BLANK, INK, Figure
from warehouse.reports.maps.shapes import Flat

# Each column of `indices` that can be mapped: its name, and its decimals.
MEASURES = {
    "tfr_observed": ("Total fertility rate (births per woman)", 1),
    "cpr_percent": ("Contraceptive use (%)", 1),
    "cm": ("Index of marriage", 3),
    "cc": ("Index of contraception", 3),
    "ca": ("Index of abortion", 3),
    "ci": ("Index of infecundability", 3),
    "infecundability_months": ("Infecundability (months)", 1),
    "tfr_predicted": ("Predicted fertility (births per woman)", 2),
}
_WHITE = "#FFFFFF"
_TYPE: dict[str, Any] = {"dy": -6, "fontSize": 11, "lineHeight": 12, "strokeJoin": "round"}
_MOST_LABELS = 14
# A label's room on the grid, as a phone draws it.
_LABEL_WIDTH, _LABEL_HEIGHT = 140, 52


class Area(NamedTuple):
    name: str
    value: float | None
    # The key of its shape, or '' if it has none.
    shape: str


def _labels(flat: Flat, keys: list[str]) -> dict[str, Row]:
    """Large shapes are labelled in the middle, and small ones beside, where there is room."""
    across, down = _LABEL_WIDTH, _LABEL_HEIGHT
    placed: dict[str, Row] = {}
    for key in (feature["id"] for feature in flat.features if feature["id"] in keys):
        x, y = flat.centres[key]
        moves = [(0, 0)] * (flat.areas[key] > down**2 / 2)
        moves += [(0, down), (0, -down), (across // 2, down), (-across // 2, down), (across, 0)]
        for to_x, to_y in ((x + dx, y + dy) for dx, dy in moves):
            gaps = ((abs(to_x - one["_x"]), abs(to_y - one["_y"])) for one in placed.values())
            if all(wide >= across * 0.8 or high >= down for wide, high in gaps):
                placed[key] = {"_x": to_x, "_y": to_y, "_is_beside": (to_x, to_y) != (x, y)}
                # A line leads from the shape to the edge of its label.
                placed[key] |= {"_x0": x, "_y0": y, "_x1": (x + to_x) / 2, "_y1": (y + to_y) / 2}
                break
    return placed


def choropleth(title: str, areas: list[Area], column: str, flat: Flat, shapes: str) -> Figure:
    """`shapes` names the dataset of features."""
    field, decimals = MEASURES[column]
    places = _labels(flat, [area.shape for area in areas]) if len(areas) <= _MOST_LABELS else {}
    rows = []
    for name, value, shape in areas:
        row: Row = {"Region": name, field: value, "_shape": shape}
        if shape in places:
            figure = "no figure" if value is None else f"{value:.{decimals}f}"
            row |= places[shape] | {"_label": [name, figure]}
        rows.append(row)
    outlines = alt.NamedData(shapes)
    legend = alt.Legend(
        title=field, direction="horizontal", gradientLength=180, tickCount=4, padding=12, offset=0
    )
    colour = alt.Color(f"{field}:Q", scale=alt.Scale(range=["#FFF3C4", "#58B7AE", "#14427A"]))
    labels = base().transform_filter("datum._label")
    labels = labels.encode(
        longitude=alt.Longitude("_x:Q"), latitude=alt.Latitude("_y:Q"), text=alt.Text("_label:N")
    )

    def ink(on_pale: str, on_dark: str) -> alt.ExprRef:
        value = f"datum['{field}']"
        is_pale = (
            f"datum._is_beside || !isValid({value}) || luminance(scale('color', {value})) > 0.25"
        )
        return alt.ExprRef(f"{is_pale} ? '{on_pale}' : '{on_dark}'")

    chart = alt.layer(
        alt.Chart(outlines).mark_geoshape(fill=BLANK, stroke="white", strokeWidth=0.6, aria=False),
        base()
        .transform_lookup("_shape", alt.LookupData(outlines, "id"), as_="_feature")
        .transform_filter("datum._feature")
        .mark_geoshape(stroke="#4A5560", strokeWidth=0.4)
        .encode(shape=alt.Shape("_feature:G"), color=colour.legend(legend), tooltip=TOOLTIP),
        base()
        .transform_filter("datum._is_beside")
        .mark_rule(color=INK)
        .encode(longitude="_x0:Q", latitude="_y0:Q", longitude2="_x1:Q", latitude2="_y1:Q"),
        labels.mark_text(**_TYPE, stroke=ink(_WHITE, INK), strokeWidth=3.5, strokeOpacity=0.85),
        labels.mark_text(**_TYPE, fill=ink(INK, _WHITE)),
    )
    drawn = chart.project("identity", reflectY=True).properties(usermeta={"aspect": flat.aspect})
    return Figure(title, rows, drawn)
