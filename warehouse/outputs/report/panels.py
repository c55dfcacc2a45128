"""Each panel of the report: its words, its chart, and its rows.

A row's keys are the headings of the panel's table. Those that start with _ only place marks.
"""

from collections.abc import Iterable
from itertools import accumulate
from typing import Any

from warehouse.answers.answer import DETERMINANTS, INTERVAL_WIDTH, Answer
from warehouse.answers.decompose import by_pair, period
from warehouse.answers.gaps import PARTS
from warehouse.answers.sentences import component_name
from warehouse.answers.target import LEVERS, lever_name, lever_value
from warehouse.database.reading import Row
from warehouse.outputs import charts

Panel = dict[str, Any]

_ASSUMPTIONS = {
    "marital_fertility_fixed": "Marital fertility fixed (observed level)",
    "asfr_fixed": "Adolescent births fixed (predicted level)",
}


def _panel(title: str, lead: str, chart: Any, rows: list[Row], answer: Answer) -> Panel:
    rows = [
        {k: round(v, 4) if isinstance(v, float) else v for k, v in row.items()} | {"_order": order}
        for order, row in enumerate(rows)
    ]
    keys = dict.fromkeys(key for row in rows for key, value in row.items() if value is not None)
    return {
        "title": title,
        "lead": lead,
        "spec": charts.specification(chart),
        "rows": rows,
        "columns": [key for key in keys if not key.startswith("_")],
        "subject": answer.title,
        "source": answer.rows[0]["source"],
        "method": answer.rows[0].get("method"),
        "caveats": answer.caveats,
    }


def absent(title: str, why: str) -> Panel:
    return {"title": title, "lead": why}


def _interval(value: float | None, error: float | None) -> Row:
    if value is None or error is None:
        return {"Low": None, "High": None}
    return {"Low": value - INTERVAL_WIDTH * error, "High": value + INTERVAL_WIDTH * error}


def _parts(rows: Iterable[Row]) -> list[str]:
    return list(dict.fromkeys(row["Part"] for row in rows))


def _stacked(rows: list[Row], column: str) -> list[Row]:
    ends = list(accumulate(row[column] for row in rows))
    return [r | {"_start": e - r[column], "_end": e} for r, e in zip(rows, ends, strict=True)]


def _inhibited(row: Row) -> list[Row]:
    return [
        {"Part": name.capitalize(), "Births": births, "Share (%)": row[f"share_percent_{name}"]}
        for name in PARTS[:-1]
        if (births := row[f"births_inhibited_{name}"]) is not None
    ]


def _level(name: str, births: float, error: float | None = None) -> Row:
    row = {"Part": name, "Births": births, "_start": 0, "_end": births, "_label": f"{births:.2f}"}
    return row | _interval(births, error)


def _step(name: str, start: float, births: float, error: float | None = None) -> Row:
    row = {"Part": name, "Births": births, "_start": start, "_end": start + births}
    # The interval is of the change. It is drawn around the end of the bar.
    return row | {"_label": f"{births:+.2f}".replace("-", "−")} | _interval(start + births, error)


def trend(answer: Answer, replacement: float) -> Panel:
    rows = [
        {
            "Year": row["year"],
            "Survey": row["survey_label"],
            "TFR": row["tfr_observed"],
            **_interval(row["tfr_observed"], row["tfr_observed_se"]),
            "Trend": row["tfr_trend"],
            "Trend low": row["tfr_low"],
            "Trend high": row["tfr_high"],
            "Stall": "yes" if row["is_stall"] else None,
            "_from": row["from_year"],
        }
        for row in answer.rows
    ]
    lead = " ".join(answer.findings)
    if any(row["Trend"] for row in rows):
        lead += " The dashed line is the trend, inside its 95% prediction interval."
    return _panel("Total fertility", lead, charts.trend(replacement), rows, answer)


def index_dots(title: str, lead: str, answer: Answer, field: str, named: dict[str, Row]) -> Panel:
    rows = [
        {field: label, "Part": part.capitalize(), "Index": row[name], "_own": row.get("is_own")}
        | _interval(row[name], row.get(f"{name}_se"))
        | {"Observed TFR": row["tfr_observed"]}
        for label, row in named.items()
        for name, part in DETERMINANTS.items()
        if row[name] is not None and not (name == "ca" and row["is_abortion_assumed"])
    ]
    parts = [part for part in charts.COLOURS if part in _parts(rows)]
    return _panel(title, lead, charts.indices(parts, field), rows, answer)


def shares(answer: Answer) -> Panel:
    title = "What inhibits births"
    rows = [
        {"Survey": row["survey_label"]} | part
        for row in answer.rows
        for part in _stacked(_inhibited(row), "Share (%)")
    ]
    if not rows:
        lead = "Shares need all four indices. These are the ones that are known."
        return index_dots(
            title, lead, answer, "Survey", {r["survey_label"]: r for r in answer.rows}
        )
    return _panel(title, " ".join(answer.findings), charts.shares(_parts(rows)), rows, answer)


def ladder(answer: Answer) -> Panel:
    title = "From total fecundity to observed fertility"
    complete = [row for row in answer.rows if row["tfr_predicted"] is not None]
    if not complete:
        return absent(title, "The steps need all four indices, and no survey has them here.")
    row = complete[-1]
    rows = [_level("Total fecundity", row["total_fecundity"])]
    levels = {
        "Infecundability": row["total_fecundity"] * row["ci"],
        "Sterility": row["natural_marital_fertility"],
        "Contraception": row["natural_marital_fertility"] * row["cc"],
        "Abortion": row["marital_fertility"],
        "Marriage": row["tfr_predicted"],
    }
    if row["births_inhibited_sterility"] is None:
        del levels["Sterility"]
    for name, level in levels.items():
        rows.append(_step(name, rows[-1]["_end"], level - rows[-1]["_end"]))
    rows.append(_level("Predicted TFR", row["tfr_predicted"], row["tfr_predicted_se"]))
    if observed := row["tfr_observed"]:
        rows.append(_step("Unexplained", row["tfr_predicted"], observed - row["tfr_predicted"]))
        rows.append(_level("Observed TFR", observed, row["tfr_observed_se"]))
    lead = (
        f"In {row['survey_label']}. Each determinant acts on what the one before it leaves, so "
        "the size of a step depends on its place in the order."
    )
    return _panel(title, lead, charts.steps(_parts(rows)), rows, answer)


def waterfall(answer: Answer, surveys: Answer) -> Panel:
    title = "Why fertility changed"
    widest = [row for row in answer.rows if row["is_whole_span"]]
    pairs = by_pair(widest, "observed") or by_pair(widest, "predicted")
    if not pairs:
        return absent(title, "A change needs two surveys with all four indices.")
    total = pairs[0].pop("total")
    basis, by_id = total["basis"], {row["survey_id"]: row for row in surveys.rows}
    first, last = (
        _level(f"TFR {row['survey_label']}", row[f"tfr_{basis}"], row[f"tfr_{basis}_se"])
        for row in (by_id[total["from_survey_id"]], by_id[total["to_survey_id"]])
    )
    rows = [first]
    for name, row in pairs[0].items():
        error = row["change_percent_se"] and row["change_percent_se"] / 100 * first["Births"]
        if (name, basis) != ("fecundity", "predicted"):
            rows.append(_step(component_name(name), rows[-1]["_end"], row["change_births"], error))
    rows.append(last)
    lead = f"Each determinant's part in the change of the {basis} TFR from {period(total)}."
    return _panel(title, lead, charts.steps(_parts(rows)), rows, answer)


def groups(answer: Answer) -> Panel:
    """The latest survey that has all the indices, else the latest. Parents are left out."""
    leaves = [row for row in answer.rows if not row["is_parent"]] or answer.rows
    latest = max(leaves, key=lambda row: (row["tfr_predicted"] is not None, row["survey_year"]))
    named = {row["subgroup"]: row for row in leaves if row["survey_id"] == latest["survey_id"]}
    title = f"By {latest['dimension']}, {latest['survey_label']}"
    if any(not _inhibited(row) for row in named.values()):
        lead = "Not every index is known for every subgroup. These are the ones that are."
        return index_dots(title, lead, answer, "Subgroup", named)
    rows = []
    for name, row in named.items():
        level = {"Part": "Predicted TFR", "Births": row["tfr_predicted"]}
        level |= _interval(row["tfr_predicted"], row["tfr_predicted_se"])
        rows += [
            {"Subgroup": name} | part for part in _stacked([level, *_inhibited(row)], "Births")
        ]
    lead = "Total fecundity, split into the births predicted and those inhibited."
    return _panel(
        title, " ".join([lead, *answer.findings]), charts.groups(_parts(rows)), rows, answer
    )


def peers(answer: Answer | None) -> Panel:
    title = "Among other countries"
    if answer is None:
        return absent(title, "No other country shares a source and a method with this one.")
    rows = [row | {"is_own": row is answer.rows[0]} for row in answer.rows]
    rows.sort(key=lambda row: row["tfr_observed"] or row["tfr_predicted"] or 0)
    named = {f"{row['country']} {row['survey_label']}": row for row in rows}
    lead = " ".join(["Latest surveys, from the lowest TFR to the highest.", *answer.findings])
    return index_dots(title, lead, answer, "Country", named)


def targets(answer: Answer | None) -> Panel:
    title = "What it would take"
    if answer is None or not any(row["is_feasible"] is not None for row in answer.rows):
        why = answer and " ".join(answer.findings)
        return absent(title, why or "A target needs an observed TFR and the inputs of the indices.")
    rows: list[Row] = [
        {
            "Lever": lever_name(row).split(" ", 1)[-1].capitalize(),
            "Part": LEVERS[row["lever_order"]].determinant.capitalize(),
            "Now": (now := lever_value(row, "current_value")),
            "Needed": (needed := lever_value(row, "required_value")) or row["reason"],
            "Change (%)": 100 * (row["required_value"] / row["current_value"] - 1)
            if row["is_feasible"] and row["current_value"]
            else 0,
            "_label": f"{now.removesuffix(' months')} → {needed.replace('months', 'mo')}"
            if needed
            else "out of reach",
        }
        for row in answer.rows
        if row["is_feasible"] is not None
    ]
    chart = charts.targets(_parts(rows), [row["Change (%)"] for row in rows])
    return _panel(title, " ".join(answer.findings), chart, rows, answer)


def marriage(scenarios: list[Row], answer: Answer | None, replacement: float) -> Panel:
    title = "If fewer adolescents were married"
    if answer is None or not scenarios:
        return absent(title, "These scenarios need fertility and marriage by age.")
    current = max(row["married_15_19_percent"] for row in scenarios)
    rows = [
        {
            "Assumption": _ASSUMPTIONS[row["assumption"]],
            "Married at 15-19 (%)": row["married_15_19_percent"],
            "Cm": row["cm"],
            "TFR": row["tfr"],
            "_own": row["is_current"],
        }
        for row in scenarios
        # Far below the present level, fixed births would imply an impossible marital fertility.
        if row["married_15_19_percent"] >= current / 2
    ]
    lead = (
        f"The dots mark {scenarios[0]['survey_label']}. Holding adolescent births fixed, as Rabbi "
        "et al. do, keeps the very births that it predicts away. "
        "Targets hold marital fertility fixed."
    )
    return _panel(title, lead, charts.marriage(replacement), rows, answer)
