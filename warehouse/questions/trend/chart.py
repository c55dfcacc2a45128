"""The TFR over time, with its trend and stalls, or a line for each subgroup."""

from warehouse.questions.trend.result import Point, series, surveys
from warehouse.render.charts import marks
from warehouse.render.charts.bars import bounds
from warehouse.render.charts.style import Figure, named


def figure(points: list[Point]) -> Figure:
    title, replacement = "Total fertility", points[0].replacement_tfr
    if len(series(points)) > 1:
        rows = [{"Subgroup": p.subgroup, "Year": p.year, "TFR": p.tfr} for p in surveys(points)]
        rows = named(rows, "Subgroup")
        return Figure(title, rows, marks.lines(rows, "TFR", marks.BIRTHS, "Year", replacement))
    continued = {point.from_year for point in points if point.step == "stall"}
    rows = [
        {
            "Year": point.year,
            "Survey": point.survey_label,
            "TFR": point.tfr_observed,
            **bounds(point.tfr_observed, point.tfr_observed_se),
            "Trend": point.tfr_trend,
            **dict(zip(("Trend low", "Trend high"), point.interval or (None, None), strict=True)),
            "Stall": "yes" if point.step == "stall" else None,
            "_from": point.from_year,
            "_ends_stall": point.step == "stall" and point.year not in continued,
        }
        for point in points
    ]
    key = ""
    if any(point.tfr_trend for point in points):
        key = "The dashed line is the trend, inside its 95% prediction interval."
    return Figure(title, rows, marks.trend(rows, replacement), key)
