"""The indices, their intervals, and the births that they inhibit."""

from collections.abc import Iterator
from functools import partial

from warehouse.questions.parts import CAUSES, DETERMINANTS, Component
from warehouse.questions.show.result import Indices, latest
from warehouse.questions.wording import tfr_spec
from warehouse.render.table import NOT_KNOWN, Column, Table, margin, marked, number, tabulate

_TFRS = {"tfr_observed": "TFR", "tfr_predicted": "Predicted"}


def _index(name: str, is_short: bool, row: Indices) -> str:
    if is_short and row.evidence(name) == "assumed":
        return NOT_KNOWN
    return marked(number(row.figure(name), ".3f"), row.evidence(name)) or NOT_KNOWN


def _margin(name: str, row: Indices) -> str:
    return margin(row.error(name), ".3f" if name in DETERMINANTS else ".2f")


def _inhibited(cause: Component, row: Indices) -> str:
    return "{:.2f} ({:2.0f}%)".format(*row.inhibited[cause]) if cause in row.inhibited else ""


def _labels(rows: list[Indices]) -> list[Column[Indices]]:
    if rows[0].is_nation:
        return [Column("Survey", lambda row: row.survey_label)]
    shown = {row.subgroup for row in rows}

    def name(row: Indices) -> str:
        if row.parent_subgroup in shown:
            return ".." * (row.level - 1) + row.subgroup
        return row.subgroup + (f" (in {row.parent_subgroup})" if row.parent_subgroup else "")

    return [
        Column(rows[0].dimension.capitalize(), name),
        Column("Survey", lambda row: row.survey_label, "details"),
    ]


def tables(rows: list[Indices], is_short: bool) -> Iterator[Table]:
    if is_short and not rows[0].is_nation:
        rows = latest(rows)
    labels, spec = _labels(rows), tfr_spec(row.tfr_observed for row in rows)
    has_prediction = any(row.tfr_predicted for row in rows)
    columns = [
        *labels,
        Column[Indices]("TFR", lambda row: number(row.tfr_observed, spec)),
        Column[Indices]("Predicted", lambda row: number(row.tfr_predicted)),
    ]
    if not has_prediction:
        columns.append(Column("Use (%)", lambda row: number(row.cpr_percent, ".1f")))
    for index, cause in DETERMINANTS.items():
        heading = cause.short_label if has_prediction and not rows[0].is_nation else cause.label
        columns.append(
            Column(heading if is_short else index.capitalize(), partial(_index, index, is_short))
        )
    title = "The TFR, and each index: the share of births that a determinant leaves"
    yield tabulate(title if is_short else "Indices", columns, rows, is_short)

    headings = {index: index.capitalize() for index in DETERMINANTS} | _TFRS
    if any(row.error(name) for row in rows for name in headings):
        margins = [Column(heading, partial(_margin, name)) for name, heading in headings.items()]
        yield tabulate("95% confidence intervals", [*labels, *margins], rows)
    if complete := [row for row in rows if row.inhibited]:
        causes = [Column(cause.label, partial(_inhibited, cause)) for cause in CAUSES]
        total = Column[Indices](
            "Total", lambda r: number(r.total_fecundity - (r.tfr_predicted or 0))
        )
        yield tabulate("Births inhibited per woman", [*labels, *causes, total], complete)
