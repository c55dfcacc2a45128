"""The short answer: the finding, one table, the caveats that matter, and one line of sources."""

from collections import defaultdict
from collections.abc import Callable
from typing import NamedTuple

from loaders.observations.names import listed
from warehouse.answers.answer import DETERMINANTS, Answer
from warehouse.answers.decompose import known_parts, period, whole_spans
from warehouse.answers.gaps import PARTS
from warehouse.answers.sentences import component_name, tfr_text
from warehouse.answers.show import latest
from warehouse.answers.target import LEVERS, LeverOrder, lever_value
from warehouse.answers.topics import Topic, cited_sources, not_about, only_about
from warehouse.database.reading import Row
from warehouse.outputs import layouts
from warehouse.outputs.layouts import short_name, with_figures
from warehouse.outputs.table import NOT_KNOWN, Marks, Table, number


class ShortAnswer(NamedTuple):
    finding: str
    table: Table
    caveats: list[str]
    sources: str


def _tfr(value: float | None) -> str:
    return "" if value is None else tfr_text(value)


def _tfrs(values: list[float | None]) -> list[str]:
    """With one decimal, unless some have a second."""
    has_second = any(value and abs(value - round(value, 1)) >= 0.005 for value in values)
    return [number(value, ".2f" if has_second else ".1f") for value in values]


def _or_not_known(cells: list[str]) -> list[str]:
    return [cell or NOT_KNOWN for cell in cells] if any(cells) else cells


def _show(answer: Answer) -> Table:
    is_national = answer.rows[0]["dimension"] == "total"
    rows, marks = answer.rows if is_national else latest(answer.rows), Marks()
    if is_national:
        columns = {"Survey": [row["survey_label"] for row in rows]}
    else:
        columns = {rows[0]["dimension"].capitalize(): [row["subgroup"] for row in rows]}
    columns["TFR"] = _tfrs([row["tfr_observed"] for row in rows])
    columns["Predicted"] = [number(row["tfr_predicted"]) for row in rows]
    if not any(columns["Predicted"]):
        columns["Use (%)"] = [number(row["cpr_percent"], ".1f") for row in rows]
    for index, name in DETERMINANTS.items():
        evidence = [row[f"{index}_evidence"] for row in rows]
        is_wide = not is_national and any(columns["Predicted"])
        columns[short_name(name) if is_wide else name.capitalize()] = _or_not_known(
            [
                "" if kind == "assumed" else marks.on(number(row[index], ".3f"), kind)
                for row, kind in zip(rows, evidence, strict=True)
            ]
        )
    title = "The TFR, and each index: the share of births that a determinant leaves"
    return with_figures(title, columns, marks.key)


def _decompose(answer: Answer) -> Table:
    rows = [row for row in answer.rows if not layouts.is_empty_part(row)]
    pairs, marks = whole_spans(rows), Marks()
    orders = {
        name: row["component_order"]
        for pair in pairs
        for name, row in pair.items()
        if name not in DETERMINANTS.values() or name in known_parts(pair)
    }
    names = sorted(orders, key=lambda name: orders[name])

    def cell(row: Row | None) -> str:
        return marks.on(number(row["change_births"], "+.2f"), row["evidence"]) if row else NOT_KNOWN

    if len(pairs) == 1:
        cells = [[component_name(name), cell(pairs[0][name])] for name in names]
        title = f"Change in births per woman, {period(pairs[0]['total'])}"
        return Table(title, ["Part", "Births"], cells, marks.key)
    cells = [
        [total["subgroup"], period(total)] + [cell(pair.get(name)) for name in names]
        for pair in pairs
        for total in [pair["total"]]
    ]
    header = [rows[0]["dimension"].capitalize(), "Period", *map(short_name, names)]
    return Table("Change in births per woman", header, cells, marks.key)


def _compare(answer: Answer) -> Table:
    rows, marks = answer.rows, Marks()
    columns = {
        "Country": [row["country"] for row in rows],
        "Survey": [row["survey_label"] for row in rows],
        "TFR": _tfrs([row["tfr_observed"] or row["tfr_predicted"] for row in rows]),
        "Gap": [number(row["gap_births"], "+.2f") for row in rows],
    }

    def cell(row: Row, part: str) -> str:
        is_estimate = part in (row["estimated_parts"] or "").split()
        figure = marks.on(number(row[f"gap_{part}"], "+.2f"), "estimate" if is_estimate else None)
        return figure or NOT_KNOWN

    for part in PARTS:
        if any(row[f"gap_{part}"] for row in rows):
            columns[short_name(part)] = ["", *(cell(row, part) for row in rows[1:])]
    title = f"{rows[0]['country']}'s TFR less each country's, and its parts, in births"
    return with_figures(title, columns, marks.key)


def _trend(answer: Answer) -> Table:
    surveys = [row for row in answer.rows if row["survey_id"]]
    if len({row["subgroup"] for row in surveys}) == 1:
        columns = {
            "Survey": [row["survey_label"] for row in surveys],
            "TFR": _tfrs([row["tfr_observed"] for row in surveys]),
            "Change a year": [number(row["annual_change"], "+.2f") for row in surveys],
            "Step": [row["step"] or "" for row in surveys],
        }
        return with_figures("Total fertility, in births per woman", columns)
    labels = {row["year"]: row["survey_label"] for row in surveys}
    tfrs: dict[str, dict[int, str]] = defaultdict(dict)
    for row, tfr in zip(surveys, _tfrs([row["tfr_observed"] for row in surveys]), strict=True):
        tfrs[row["subgroup"]][row["year"]] = tfr
    years = sorted(labels)
    cells = [[name, *(own.get(year, "") for year in years)] for name, own in tfrs.items()]
    header = [surveys[0]["dimension"].capitalize(), *(labels[year] for year in years)]
    return Table("Total fertility, in births per woman", header, cells)


def _needed(row: Row) -> str:
    if row["is_feasible"] is False:
        return "out of reach"
    is_met = row["tfr_observed"] and row["tfr_observed"] <= row["target_tfr"]
    return "met" if is_met else lever_value(row, "required_value")


def _target(answer: Answer) -> Table:
    first = answer.rows[0]
    title = f"For a TFR of {first['target_tfr']:g}, from {first['survey_label']}"
    if len({row["subgroup"] for row in answer.rows}) == 1:
        rows = [row for row in answer.rows if row["current_value"] is not None and _needed(row)]
        columns = {
            "Lever": [LEVERS[row["lever_order"]].short_name for row in rows],
            "Now": [lever_value(row, "current_value").replace(" months", " mo") for row in rows],
            "Needed": [_needed(row).replace(" months", " mo") for row in rows],
            "To simulate": [layouts.setting(row) if row["is_feasible"] else "" for row in rows],
        }
        return with_figures(title, columns)
    use, months = (
        [row for row in answer.rows if row["lever_order"] == order]
        for order in (LeverOrder.PREVALENCE, LeverOrder.INFECUNDABILITY)
    )
    columns = {
        first["dimension"].capitalize(): [row["subgroup"] for row in use],
        "TFR": _tfrs([row["tfr_observed"] for row in use]),
        "Use now": [lever_value(row, "current_value") for row in use],
        "Use needed": list(map(_needed, use)),
        "Demand": [lever_value(row, "demand_percent") for row in use],
    }
    if any(row["current_value"] is not None for row in months):
        columns["Months now"] = [number(row["current_value"], ".1f") for row in months]
        columns["Months needed"] = [_needed(row).removesuffix(" months") for row in months]
        title += ". Months are of postpartum infecundability"
    return with_figures(title, columns)


def _simulate(answer: Answer) -> Table:
    row = answer.rows[0]
    cells = [
        [f"Index of {name}", number(row[f"{index}_before"], ".3f"), number(row[index], ".3f")]
        for index, name in DETERMINANTS.items()
        if row[index] != row[f"{index}_before"]
    ]
    if row["tfr_scaled"] is not None:
        cells.append(["TFR", _tfr(row["tfr_observed"]), number(row["tfr_scaled"])])
    elif row["tfr_predicted"] is not None:
        before, after = (number(row[name]) for name in ("tfr_predicted_before", "tfr_predicted"))
        cells.append(["Predicted TFR", before, after])
    where = row["country"] if row["dimension"] == "total" else row["subgroup"]
    return Table("", [f"{where}, {row['survey_label']}", "Before", "After"], cells)


def _plan(answer: Answer) -> Table:
    rows = answer.rows
    unit, count = layouts.counter(max(row["population"] for row in rows))
    has_goal = rows[0]["scenario"] != "baseline"
    columns = {
        "Year": [str(row["year"]) for row in rows],
        "TFR": [number(row["tfr"]) for row in rows],
        "Use (%)": [number(row["cpr_percent"], ".0f") for row in rows],
        "People": [count(row["population"]) for row in rows],
        "With use held": [count(row["held_population"]) for row in rows],
        "Baseline": [count(row["baseline_population"]) if has_goal else "" for row in rows],
        "Dependants per 100": [number(row["dependency_ratio"], ".0f") for row in rows],
    }
    return with_figures(f"People, in {unit}", columns)


def _first_table(answer: Answer) -> Table:
    table = next(layouts.by_question(answer))
    return table._replace(title=table.title.removesuffix(f": {answer.title}"))


_TABLES: dict[str, Callable[[Answer], Table]] = {
    "show": _show,
    "decompose": _decompose,
    "ages": _first_table,
    "compare": _compare,
    "trend": _trend,
    "over_time": _first_table,
    "target": _target,
    "simulate": _simulate,
    "plan": _plan,
    "needs": _first_table,
}


def short_answer(answer: Answer) -> ShortAnswer | None:
    """None for a listing, which is no question."""
    if answer.question not in _TABLES:
        return None
    sources = cited_sources(answer.caveats)
    first = answer.rows[0]
    line = f"Source{'s' if sources[1:] else ''}: {listed(sources, 5)}"
    if first.get("method"):
        line += f"; method {first['method']}"
    return ShortAnswer(
        " ".join(not_about(answer.findings, Topic.DETAIL)),
        _TABLES[answer.question](answer),
        only_about(answer.caveats, Topic.LIMIT),
        f"{line}.",
    )
