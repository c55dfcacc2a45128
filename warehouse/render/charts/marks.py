"""How rows are drawn. Colour is never all that tells two things apart."""

import json
from collections.abc import Iterable
from typing import Any

import altair as alt

from warehouse.database.reading import Row
from warehouse.render.charts.style import ALERT, COLOURS, INK, MUTED, height

BIRTHS = "Births per woman"
# A mark that has a tooltip. `style.specification` gives it the columns of the table.
TOOLTIP = alt.Tooltip("rows:N")
_LINES = "split(datum.label, '\\n')"
_SHAPES = ["circle", "square", "triangle-up", "diamond", "cross", "triangle-down"]
_SHAPES += ["triangle-left", "triangle-right", "wedge", "arrow"]
_DASHES = [[1, 0], [7, 3], [2, 2], [9, 3, 2, 3], [4, 4]]
_PENS = [INK, ALERT, "#14527F", "#1E8A68", "#A4538F", MUTED, "#9A7400"]


def base() -> alt.Chart:
    return alt.Chart(alt.NamedData("rows"))


def _distinct(rows: list[Row], field: str) -> list[str]:
    return list(dict.fromkeys(row[field] for row in rows))


def _width(names: Iterable[str]) -> int:
    """About how many pixels the longest line takes."""
    return 7 * max((len(line) for name in names for line in name.split("\n")), default=6)


def _legend(names: list[str], beside: Iterable[str] = (), **more: Any) -> alt.Legend:
    """As many columns as fit to the right of the axis, whose labels are `beside`."""
    fit = f"clamp(floor((room - {_width(beside) + 10}) / {_width(names) + 16}), 1, 5)"
    return alt.Legend(title=None, columns=alt.ExprRef(fit), labelExpr=_LINES, **more)


def _colour(rows: list[Row]) -> alt.Color:
    names = _distinct(rows, "Part")
    scale = alt.Scale(domain=names, range=[COLOURS.get(name, INK) for name in names])
    return alt.Color("Part:N", scale=scale, legend=_legend(names, _distinct(rows, "_name")))


def _names(grid: bool = False) -> alt.Y:
    # Vega aligns a label by its first line, so shift a wrapped label up to centre it.
    lift = alt.ExprRef("-6.5 * (length(split(datum.value, '\\n')) - 1)")
    axis = alt.Axis(labelExpr=_LINES, labelOffset=lift, grid=grid, zindex=0)
    return alt.Y("_name:N", sort=alt.EncodingSortField("_order", op="min"), title=None, axis=axis)


def _year(**axis: Any) -> alt.X:
    scale = alt.Scale(zero=False, nice=False, padding=14)
    ticks = alt.Axis(format="d", tickMinStep=1, grid=False, **axis)
    return alt.X("Year:Q", scale=scale, axis=ticks, title="Year")


def _level(level: float, name: str, channel: str = "y") -> list[Any]:
    line = alt.Chart(alt.InlineData([{"level": level}])).encode(**{channel: "level:Q"})
    text = f"{name}, {level:g}"
    if channel == "y":
        label = line.mark_text(align="left", dx=4, dy=-7, color=MUTED, text=text)
        label = label.encode(x=alt.value(0))
    else:
        label = line.mark_text(dy=-8, color=MUTED, text=text).encode(y=alt.value(0))
    return [line.mark_rule(color="#8A94A1", strokeDash=[3, 3], strokeWidth=1.5), label]


def trend(rows: list[Row], replacement: float) -> Any:
    years = sorted({row["Year"] for row in rows})
    years_base = base().encode(x=_year(values=years) if len(years) == 1 else _year())
    fitted = years_base.transform_filter("isValid(datum.Trend)")
    surveys = years_base.transform_filter("isValid(datum.TFR)")
    stalls = years_base.transform_filter("datum.Stall")
    return alt.layer(
        stalls.mark_rect(color=ALERT, opacity=0.14).encode(x2=alt.X2("_from:Q")),
        years_base.transform_filter("datum._ends_stall")
        .mark_text(color=ALERT, align="right", baseline="top", dy=4, text="Stall")
        .encode(y=alt.value(0)),
        fitted.mark_area(color=MUTED, opacity=0.15).encode(
            y=alt.Y("Trend low:Q"), y2=alt.Y2("Trend high:Q")
        ),
        fitted.mark_line(color=MUTED, strokeDash=[6, 4]).encode(y=alt.Y("Trend:Q")),
        *_level(replacement, "Replacement"),
        surveys.mark_line(color=INK).encode(y=alt.Y("TFR:Q", title=BIRTHS)),
        surveys.mark_rule(color=INK).encode(y=alt.Y("Low:Q"), y2=alt.Y2("High:Q")),
        surveys.mark_circle(color=INK, size=60, opacity=1).encode(
            y=alt.Y("TFR:Q"), tooltip=TOOLTIP
        ),
    ).properties(height=260)


def lines(
    rows: list[Row],
    y: str,
    title: str,
    x: str = "Year",
    replacement: float | None = None,
    from_zero: bool = False,
) -> Any:
    """A line for each `_name`, with its own dashes and points. A hollow point is `_hollow`."""
    names = _distinct(rows, "_name")
    legend = (
        _legend(names, symbolSize=70, symbolOpacity=1, symbolStrokeWidth=0)
        if len(names) > 1
        else None
    )

    def scale(values: list[Any]) -> alt.Scale:
        return alt.Scale(domain=names, range=values)

    lined = base().encode(
        x=_year() if x == "Year" else alt.X(f"{x}:Q", scale=alt.Scale(zero=False)),
        y=alt.Y(f"{y}:Q", scale=alt.Scale(zero=from_zero), title=title),
        color=alt.Color("_name:N", scale=scale(_PENS), legend=legend),
    )
    hollow = alt.when("datum._hollow").then(alt.value(0)).otherwise(alt.value(1))
    return alt.layer(
        *(_level(replacement, "Replacement") if replacement else ()),
        lined.mark_line(strokeWidth=1.6).encode(
            strokeDash=alt.StrokeDash("_name:N", scale=scale(_DASHES), legend=legend)
        ),
        lined.mark_point(filled=True, size=55, opacity=1, strokeWidth=1).encode(
            shape=alt.Shape("_name:N", scale=scale(_SHAPES), legend=legend),
            stroke=alt.Stroke("_name:N", scale=scale(_PENS), legend=legend),
            fillOpacity=hollow,
            tooltip=TOOLTIP,
        ),
    ).properties(height=240)


def stacks(rows: list[Row], title: str) -> Any:
    """Bars from `_start` to `_end`, with a `_label` inside."""
    x = alt.X("_start:Q", scale=alt.Scale(nice=False), title=title)
    bars = base().encode(y=_names(), tooltip=TOOLTIP)
    is_pale = "indexof(['Marriage', 'Infecundability', 'Sterility'], datum.Part) >= 0"
    return alt.layer(
        bars.mark_bar(stroke="white").encode(x=x, x2=alt.X2("_end:Q"), color=_colour(rows)),
        bars.transform_calculate(middle="(datum._start + datum._end) / 2")
        .transform_filter("datum._label")
        .mark_text(fontSize=11)
        .encode(
            x=alt.X("middle:Q"),
            text=alt.Text("_label:N"),
            color=alt.when(is_pale).then(alt.value("black")).otherwise(alt.value("white")),
        ),
        base()
        .mark_rule(color=ALERT, strokeWidth=3, yOffset=9)
        .encode(y=_names(), x=alt.X("Low:Q"), x2=alt.X2("High:Q")),
    ).properties(height=height(rows, 28))


def bars(rows: list[Row], title: str, level: tuple[float, str] | None = None) -> Any:
    """Bars from `_start` to `_end`, with a `_label` beside. An arrow shows a step's direction."""
    drawn = base().encode(y=_names(), tooltip=TOOLTIP)
    fill = alt.ExprRef(f"{json.dumps(COLOURS)}[datum.Part] || '{INK}'")
    way = alt.ExprRef("datum._end < datum._start ? 'triangle-left' : 'triangle-right'")
    nudge = alt.ExprRef("datum._end < datum._start ? -5 : 5")
    return alt.layer(
        drawn.mark_bar(height=20, fill=fill).encode(
            x=alt.X("_start:Q", title=title), x2=alt.X2("_end:Q")
        ),
        drawn.transform_filter("datum._is_step && abs(datum._end - datum._start) >= 0.005")
        .mark_point(shape=way, xOffset=nudge, filled=True, color=MUTED, opacity=1, size=110)
        .encode(x=alt.X("_end:Q")),
        base()
        .transform_filter("isValid(datum.Low)")
        .transform_calculate(low="datum._start + datum.Low", high="datum._start + datum.High")
        .mark_rule(color=ALERT, strokeWidth=2)
        .encode(y=_names(), x=alt.X("low:Q"), x2=alt.X2("high:Q")),
        drawn.mark_text(align="left", x="width", dx=14).encode(text=alt.Text("_label:N")),
        *(_level(*level, "x") if level else ()),
    ).properties(height=height(rows, 30))


def dots(rows: list[Row], field: str, title: str, series: str = "Part") -> Any:
    """A line of dots for each name, with a shape for each of a series. `_lift` parts equal dots."""
    names = _distinct(rows, series)
    pens = [COLOURS.get(name, _PENS[index % len(_PENS)]) for index, name in enumerate(names)]
    legend = _legend(names, _distinct(rows, "_name"), symbolOpacity=1)
    colour = alt.Color(f"{series}:N", scale=alt.Scale(domain=names, range=pens), legend=legend)
    shape = alt.Shape(f"{series}:N", scale=alt.Scale(domain=names, range=_SHAPES), legend=legend)
    placed = base().encode(y=_names(grid=True))
    return alt.layer(
        placed.transform_filter("datum._own").mark_rect(color=ALERT, opacity=0.05),
        alt.Chart(alt.InlineData([{"none": 0}])).mark_rule(color=MUTED).encode(x=alt.X("none:Q")),
        placed.mark_rule(color=INK, yOffset=alt.ExprRef("datum._lift || 0")).encode(
            x=alt.X("Low:Q"), x2=alt.X2("High:Q")
        ),
        placed.mark_point(
            filled=True,
            size=90,
            opacity=0.9,
            stroke=INK,
            strokeWidth=0.5,
            yOffset=alt.ExprRef("datum._lift || 0"),
        ).encode(
            x=alt.X(f"{field}:Q", title=title),
            color=colour,
            shape=shape,
            fillOpacity=alt.when("datum._hollow").then(alt.value(0.3)).otherwise(alt.value(1)),
            tooltip=TOOLTIP,
        ),
    ).properties(height=height(rows, 44 if "_lift" in rows[0] else 24))


def pyramid(rows: list[Row], title: str) -> Any:
    """Men to the left, by `_signed`. The rows that are `_always` there are drawn as outlines."""
    most = max(abs(row["_signed"]) for row in rows)
    ages = alt.Y("Age:N", sort=_distinct(rows, "Age")[::-1], title=None)
    axis = alt.Axis(labelExpr="format(abs(datum.value), ',')", tickCount=8)
    x = alt.X("_signed:Q", scale=alt.Scale(domain=[-most, most], nice=True), axis=axis, title=title)
    drawn = base().encode(x=x, y=ages)
    sexes = alt.Scale(domain=["Male", "Female"], range=["#5F93B8", "#F4C76B"])
    return alt.layer(
        drawn.transform_filter("!datum._always")
        .mark_bar()
        .encode(color=alt.Color("Sex:N", scale=sexes, legend=_legend(["Female"])), tooltip=TOOLTIP),
        drawn.transform_filter("datum._always").mark_bar(filled=False, stroke=INK, strokeWidth=0.7),
    ).properties(height=16 * len(_distinct(rows, "Age")))
