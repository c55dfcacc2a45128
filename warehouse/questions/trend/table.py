"""The surveys in order or, in a short answer about subgroups, a column for each survey."""

from collections.abc import Iterator

from warehouse.questions.trend.result import Point, series, surveys
from warehouse.questions.wording import tfr_spec
from warehouse.render.table import Column, Table, number, tabulate

_TITLE = "Total fertility, in births per woman"
_TESTS = {True: "significant", False: "not significant", None: ""}


def _by_survey(points: list[Point], spec: str) -> Table:
    labels = dict(sorted((point.year, point.label) for point in surveys(points)))
    cells = []
    for own in series(points):
        tfrs = {point.year: point.tfr_observed for point in own}
        cells.append([own[0].subgroup, *(number(tfrs.get(year), spec) for year in labels)])
    return Table(_TITLE, [points[0].dimension.capitalize(), *labels.values()], cells)


def _remark(point: Point) -> str:
    kind = "projected" if point.is_projected else point.step
    return ", ".join(filter(None, (kind, _TESTS[point.is_significant])))


def tables(points: list[Point], is_short: bool) -> Iterator[Table]:
    is_one, spec = len(series(points)) == 1, tfr_spec(point.tfr_observed for point in points)
    if is_short and not is_one:
        yield _by_survey(points, spec)
        return
    change_spec = "+.2f" if is_short else "+.3f"
    columns: list[Column[Point]] = [
        Column(points[0].dimension.capitalize(), lambda point: "" if is_one else point.subgroup),
        Column("Survey" if is_short else "Year", lambda point: point.label),
        Column("TFR", lambda point: number(point.tfr_observed, spec)),
        Column("Change a year", lambda point: number(point.annual_change, change_spec)),
        Column("Phase", lambda point: point.phase or "", "details"),
        Column("Trend", lambda point: number(point.tfr_trend), "details"),
        Column("95% interval", lambda p: " to ".join(map(number, p.interval or ())), "details"),
        Column("Step", _remark),
    ]
    shown = [
        point
        for point in points
        if point.survey_id
        or (is_one and not is_short and point.is_projected and point.year % 5 == 0)
    ]
    yield tabulate(_TITLE, columns, shown, is_short)
