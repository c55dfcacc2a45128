"""The charts. Each reads the rows of its panel, whose keys are the headings of its table."""

from typing import Any

import altair as alt

# Okabe and Ito's colours, which stay apart under every kind of colour blindness.
COLOURS = {
    "Marriage": "#E69F00",
    "Contraception": "#0072B2",
    "Abortion": "#CC79A7",
    "Infecundability": "#009E73",
    "Sterility": "#56B4E9",
    "Unexplained": "#A6A6A6",
    "Interaction": "#CFCFCF",
}
_INK, _MUTED, _ALERT = "#2B3440", "#7A8594", "#D55E00"
_BIRTHS = "Births per woman"
_ROWS = alt.NamedData("rows")
# The page fills in the fields of each chart's tooltip from its table.
_TOOLTIP = alt.Tooltip("rows:N")


def _colour(names: list[str], legend: bool = True) -> alt.Color:
    scale = alt.Scale(domain=names, range=[COLOURS.get(name, _INK) for name in names])
    return alt.Color("Part:N", scale=scale, legend=alt.Legend(title=None) if legend else None)


def _names(field: str) -> alt.Y:
    return alt.Y(f"{field}:N", sort=alt.EncodingSortField("_order", op="min"), title=None)


def _base() -> alt.Chart:
    return alt.Chart(_ROWS)


def _error_bars(y: alt.Y) -> alt.Chart:
    bars: alt.Chart = _base().mark_rule(color="black").encode(y=y, x="Low:Q", x2="High:Q")
    return bars


def _replacement(level: float) -> list[alt.Chart]:
    line = alt.Chart(alt.InlineData([{"level": level}])).encode(y="level:Q")
    label = line.mark_text(align="left", dx=4, dy=-7, color=_MUTED, text=f"Replacement, {level:g}")
    return [line.mark_rule(color=_MUTED, strokeDash=[2, 3]), label.encode(x=alt.value(0))]


def trend(replacement: float) -> Any:
    scale = alt.Scale(zero=False, nice=False, padding=14)
    x = alt.X(
        "Year:Q", scale=scale, axis=alt.Axis(format="d", tickMinStep=1, grid=False), title="Year"
    )
    base = _base().encode(x=x)
    fitted = base.transform_filter("isValid(datum.Trend)")
    surveys = base.transform_filter("isValid(datum.TFR)")
    stalls = base.transform_filter("datum.Stall")
    return alt.layer(
        stalls.mark_rect(color=_ALERT, opacity=0.14).encode(x2="_from:Q"),
        stalls.mark_text(color=_ALERT, align="right", baseline="top", dy=4, text="Stall").encode(
            y=alt.value(0)
        ),
        fitted.mark_area(color=_MUTED, opacity=0.15).encode(y="Trend low:Q", y2="Trend high:Q"),
        fitted.mark_line(color=_MUTED, strokeDash=[6, 4]).encode(y="Trend:Q"),
        *_replacement(replacement),
        surveys.mark_line(color=_INK).encode(y=alt.Y("TFR:Q", title=_BIRTHS)),
        surveys.mark_rule(color=_INK).encode(y="Low:Q", y2="High:Q"),
        surveys.mark_circle(color=_INK, size=70, opacity=1).encode(y="TFR:Q", tooltip=_TOOLTIP),
    ).properties(height=260)


def shares(parts: list[str]) -> Any:
    x = alt.X("_start:Q", scale=alt.Scale(nice=False), title="Share of all births inhibited (%)")
    base = _base().encode(y=_names("Survey"), tooltip=_TOOLTIP)
    labels = base.transform_filter("datum._end - datum._start > 6").transform_calculate(
        middle="(datum._start + datum._end) / 2", label="round(datum._end - datum._start)"
    )
    light = alt.when(alt.datum.Part == "Contraception").then(alt.value("white"))
    return alt.layer(
        base.mark_bar(stroke="white").encode(x=x, x2="_end:Q", color=_colour(parts)),
        labels.mark_text().encode(
            x="middle:Q", text="label:N", color=light.otherwise(alt.value("black"))
        ),
    ).properties(height=alt.Step(44))


def steps(parts: list[str]) -> Any:
    """Levels as whole bars, and the changes between them as floating ones."""
    y = _names("Part")
    base = _base().encode(y=y, tooltip=_TOOLTIP)
    labelled = base.transform_calculate(edge="max(datum._start, datum._end, datum.High)")
    return alt.layer(
        base.mark_bar().encode(
            x=alt.X("_start:Q", title=_BIRTHS), x2="_end:Q", color=_colour(parts, False)
        ),
        _error_bars(y),
        labelled.mark_text(align="left", dx=5).encode(x="edge:Q", text="_label:N"),
    ).properties(height=alt.Step(30))


def groups(parts: list[str]) -> Any:
    y = _names("Subgroup")
    x = alt.X("_start:Q", scale=alt.Scale(nice=False), title=_BIRTHS)
    base = _base().encode(y=y, tooltip=_TOOLTIP)
    return alt.layer(
        base.mark_bar(stroke="white").encode(x=x, x2="_end:Q", color=_colour(parts)),
        base.transform_filter("datum._start == 0")
        .mark_text(align="left", dx=4, color="white")
        .encode(x="_start:Q", text=alt.Text("_end:Q", format=".2f")),
        _base().mark_rule(color=_ALERT, strokeWidth=3).encode(y=y, x="Low:Q", x2="High:Q"),
    ).properties(height=alt.Step(28))


def indices(parts: list[str], field: str) -> Any:
    """Each index as a dot, in a row for each survey, subgroup or country."""
    y = _names(field)
    x = alt.X("Index:Q", scale=alt.Scale(domainMin=0), title="Index (1 means no inhibition)")
    base = _base().encode(y=y)
    shape = alt.Shape("Part:N", scale=alt.Scale(domain=parts), legend=alt.Legend(title=None))
    return (
        alt.layer(
            base.transform_filter("datum._own").mark_rect(color=_ALERT, opacity=0.05),
            base.mark_rule().encode(x="Low:Q", x2="High:Q", color=_colour(parts)),
            base.mark_point(filled=True, size=90, opacity=0.9).encode(
                x=x, color=_colour(parts), shape=shape, tooltip=_TOOLTIP
            ),
        )
        .properties(height=alt.Step(20))
        .configure_axisY(grid=True)
    )


def targets(parts: list[str], changes: list[float]) -> Any:
    base = _base().encode(y=_names("Lever"), tooltip=_TOOLTIP)
    low, high = min(0, *changes), max(1, *changes)
    room_for_labels = alt.Scale(domain=[low, high + 0.7 * (high - low)])
    x = alt.X("Change (%):Q", scale=room_for_labels, title="Change needed (% of present value)")
    return alt.layer(
        base.mark_bar().encode(x=x, color=_colour(parts, False)),
        base.transform_calculate(edge="max(0, datum['Change (%)'])")
        .mark_text(align="left", dx=5)
        .encode(x="edge:Q", text="_label:N"),
    ).properties(height=alt.Step(34))


def marriage(replacement: float) -> Any:
    dashes = alt.StrokeDash(
        "Assumption:N",
        legend=alt.Legend(
            columns=1,
            title=None,
            direction="vertical",
            symbolStrokeColor=COLOURS["Marriage"],
            symbolSize=500,
        ),
    )
    base = _base().encode(
        x=alt.X("Married at 15-19 (%):Q", scale=alt.Scale(zero=False), axis=alt.Axis(grid=False)),
        y=alt.Y("TFR:Q", scale=alt.Scale(zero=False), title=_BIRTHS),
    )
    return alt.layer(
        *_replacement(replacement),
        base.mark_line(color=COLOURS["Marriage"], strokeWidth=2.5).encode(strokeDash=dashes),
        base.mark_circle(color=_INK, size=70).encode(
            opacity=alt.when(alt.datum._own).then(alt.value(1)).otherwise(alt.value(0.01)),
            tooltip=_TOOLTIP,
        ),
    ).properties(height=280)


def specification(chart: Any) -> dict[str, Any]:
    """The Vega-Lite of a chart, in the report's style. The page sets its width and data."""
    spec: dict[str, Any] = chart.to_dict(validate=False)
    spec["config"] = spec["config"] | {
        "font": "Helvetica, Arial, sans-serif",
        "view": {"stroke": None},
        "text": {"fontSize": 12},
        "axis": {
            "labelFontSize": 12,
            "titleFontSize": 12,
            "titleFontWeight": "normal",
            "labelLimit": 150,
            "gridColor": "#E8EAED",
            "domain": False,
            "ticks": False,
            "labelPadding": 6,
            "tickCount": 6,
        },
        "legend": {"orient": "top", "labelFontSize": 12, "labelLimit": 320},
    }
    return spec
