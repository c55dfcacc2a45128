"""The figures of answers, each made from rows alone, so that a DataFrame can give it too."""

from collections import Counter
from collections.abc import Callable
from itertools import accumulate

from loaders.errors import WarehouseError
from warehouse.answers import show
from warehouse.answers.answer import CAUSES, DETERMINANTS, INTERVAL_WIDTH, Answer
from warehouse.answers.decompose import by_pair, period, whole_spans
from warehouse.answers.listings import VERDICTS
from warehouse.answers.over_time import MEASURES
from warehouse.answers.sentences import component_name, contraceptive_name
from warehouse.answers.target import LEVERS, lever_value
from warehouse.answers.trend import interval
from warehouse.database.reading import Row
from warehouse.outputs.charts import marks
from warehouse.outputs.charts.marks import BIRTHS
from warehouse.outputs.charts.style import Figure, named
from warehouse.outputs.layouts import count_unit, is_empty_part

_ASSUMPTIONS = {
    "marital_fertility_fixed": "Marital fertility fixed (observed level)",
    "asfr_fixed": "Adolescent births fixed (predicted level)",
}
# A label fits inside a bar that has this share of the width.
_WIDE_ENOUGH = 0.075
_MOST_COUNTRIES = 15


def _interval(value: float | None, error: float | None) -> Row:
    if value is None or error is None:
        return {"Low": None, "High": None}
    return {"Low": value - INTERVAL_WIDTH * error, "High": value + INTERVAL_WIDTH * error}


def stacked(rows: list[Row], column: str, spec: str) -> list[Row]:
    ends = list(accumulate(row[column] for row in rows))
    return [
        row
        | {"_start": end - row[column], "_end": end}
        | {"_label": format(row[column], spec) if row[column] > _WIDE_ENOUGH * ends[-1] else ""}
        for row, end in zip(rows, ends, strict=True)
    ]


def _parted(rows: list[Row], series: str) -> list[Row]:
    """Each of a series at its own height, so that equal dots do not hide each other."""
    names = list(dict.fromkeys(row[series] for row in rows))
    return [r | {"_lift": 26 * ((names.index(r[series]) + 0.5) / len(names) - 0.5)} for r in rows]


def _inhibited(row: Row) -> list[Row]:
    return [
        {"Part": name.capitalize(), "Births": births, "Share (%)": row[f"share_percent_{name}"]}
        for name in CAUSES
        if (births := row[f"births_inhibited_{name}"]) is not None
        and not (name == "abortion" and row["is_abortion_assumed"])
    ]


def level_bar(name: str, births: float, error: float | None = None) -> Row:
    row = {"Part": name, "Births": births, "_start": 0, "_end": births, "_label": f"{births:.2f}"}
    return row | _interval(births, error)


def _step(name: str, start: float, births: float, error: float | None = None) -> Row:
    row = {
        "Part": name,
        "Births": births,
        "_start": start,
        "_end": start + births,
        "_is_step": True,
    }
    # The interval is of the change. It is drawn around the end of the bar.
    return row | {"_label": f"{births:+.2f}".replace("-", "−")} | _interval(start + births, error)


def _steps(title: str, rows: list[Row], key: str, level: tuple[float, str] | None = None) -> Figure:
    rows = named(rows, "Part")
    return Figure(title, rows, marks.bars(rows, BIRTHS, level), key)


def trend(answer: Answer) -> Figure:
    found, replacement = answer.rows, answer.rows[0]["replacement_tfr"]
    if len({row["subgroup"] for row in found}) > 1:
        rows = [
            {"Subgroup": row["subgroup"], "Year": row["year"], "TFR": row["tfr_observed"]}
            for row in found
            if row["survey_id"]
        ]
        rows = named(rows, "Subgroup")
        return Figure(
            "Total fertility", rows, marks.lines(rows, "TFR", BIRTHS, "Year", replacement)
        )
    continued = {row["from_year"] for row in found if row["step"] == "stall"}
    rows = [
        {
            "Year": row["year"],
            "Survey": row["survey_label"],
            "TFR": row["tfr_observed"],
            **_interval(row["tfr_observed"], row["tfr_observed_se"]),
            "Trend": row["tfr_trend"],
            **dict(zip(("Trend low", "Trend high"), interval(row) or (None, None), strict=True)),
            "Stall": "yes" if row["step"] == "stall" else None,
            "_from": row["from_year"],
            "_ends_stall": row["step"] == "stall" and row["year"] not in continued,
        }
        for row in found
    ]
    key = "The dashed line is the trend, inside its 95% prediction interval."
    if not any(row["Trend"] for row in rows):
        key = ""
    return Figure("Total fertility", rows, marks.trend(rows, replacement), key)


def over_time(answer: Answer) -> Figure:
    name = answer.rows[0]["measure"]
    measure = MEASURES[name]
    rows = [
        {"Country": row["country"], "Year": row["year"], measure.name: row[name]}
        for row in answer.rows
        if row["survey_id"]
    ]
    rows = named(rows, "Country")
    return Figure(measure.name, rows, marks.lines(rows, measure.name, measure.unit))


def ages(answer: Answer) -> Figure:
    rows = [_step(row["age"], 0, row["change_births"]) for row in answer.rows]
    return _steps(f"Change in TFR by age, {period(answer.rows[0])}", rows, "")


def _indices(title: str, field: str, by_name: dict[str, Row], key: str) -> Figure:
    rows = [
        {field: label, "Part": part.capitalize(), "Index": row[name], "_own": row.get("is_own")}
        | _interval(row[name], row.get(f"{name}_se"))
        | {"Observed TFR": row["tfr_observed"]}
        for label, row in by_name.items()
        for name, part in DETERMINANTS.items()
        if row[name] is not None and not (name == "ca" and row["is_abortion_assumed"])
    ]
    if not rows:
        raise WarehouseError("There is nothing to draw: no index was measured.")
    rows = named(rows, field)
    return Figure(title, rows, marks.dots(rows, "Index", "Index (1 means no inhibition)"), key)


def _by_subgroup(answer: Answer) -> Figure:
    by_name = {row["subgroup"]: row for row in show.latest(answer.rows)}
    first = next(iter(by_name.values()))
    title = f"By {first['dimension']}, {first['survey_label']}"
    if not all(map(_inhibited, by_name.values())):
        return _indices(title, "Subgroup", by_name, "")
    rows = []
    for name, row in by_name.items():
        level = {"Part": "Predicted TFR", "Births": row["tfr_predicted"]}
        level |= _interval(row["tfr_predicted"], row["tfr_predicted_se"])
        parts = stacked([level, *_inhibited(row)], "Births", ".1f")
        rows += [{"Subgroup": name} | part for part in parts]
    rows = named(rows, "Subgroup")
    key = "Total fecundity is split into the births predicted and those inhibited."
    return Figure(title, rows, marks.stacks(rows, BIRTHS), key)


def effects(answer: Answer) -> Figure:
    if answer.rows[0]["dimension"] != "total":
        return _by_subgroup(answer)
    title, by_name = "What inhibits births", {row["survey_label"]: row for row in answer.rows}
    if not _inhibited(answer.rows[-1]):
        return _indices(title, "Survey", by_name, "The chart has the indices that are known.")
    rows = [
        {"Survey": name} | part
        for name, row in by_name.items()
        for part in stacked(_inhibited(row), "Share (%)", ".0f")
    ]
    rows = named(rows, "Survey")
    key = "" if all(map(_inhibited, answer.rows)) else "Surveys that lack an index are left out."
    return Figure(title, rows, marks.stacks(rows, "Share of births inhibited (%)"), key)


def ladder(row: Row) -> Figure:
    """Of a row of `show` that has every index."""
    rows = [level_bar("Total fecundity", row["total_fecundity"])]
    levels = {
        "Infecundability": row["total_fecundity"] * row["ci"],
        "Sterility": row["natural_marital_fertility"],
        "Contraception": row["natural_marital_fertility"] * row["cc"],
        "Abortion": row["marital_fertility"],
        "Marriage": row["tfr_predicted"],
    }
    if row["births_inhibited_sterility"] is None:
        del levels["Sterility"]
    if row["is_abortion_assumed"]:
        del levels["Abortion"]
    for name, level in levels.items():
        rows.append(_step(name, rows[-1]["_end"], level - rows[-1]["_end"]))
    rows.append(level_bar("Predicted TFR", row["tfr_predicted"], row["tfr_predicted_se"]))
    if observed := row["tfr_observed"]:
        rows.append(_step("Unexplained", row["tfr_predicted"], observed - row["tfr_predicted"]))
        rows.append(level_bar("Observed TFR", observed, row["tfr_observed_se"]))
    key = (
        "Each determinant acts on what the one before it leaves, so the size of a step depends on "
        "its place in the order."
    )
    return _steps(f"How well the model fits, {row['survey_label']}", rows, key)


def _parts(pair: dict[str, Row]) -> dict[str, Row]:
    """Without the total, and the parts that are zero by assumption."""
    return {
        name: row
        for name, row in pair.items()
        if name != "total" and (row["change_births"] or name in ("marriage", "contraception"))
        if not is_empty_part(row)
    }


def change(answer: Answer) -> Figure:
    pairs = whole_spans(answer.rows) or by_pair(answer.rows, answer.rows[0]["basis"])
    if not pairs or not all("total" in pair for pair in pairs):
        raise WarehouseError("There is nothing to draw: no change is known with its total.")
    total = pairs[0]["total"]
    title = f"Why the {total['basis']} TFR changed"
    if len(pairs) > 1:
        rows = [
            {"Subgroup": f"{row['subgroup']} {row['from_year']}-{row['to_year']}"}
            | {"Part": component_name(name), "Births": row["change_births"]}
            for pair in pairs
            for name, row in _parts(pair).items()
        ]
        rows = named(rows, "Subgroup")
        return Figure(title, rows, marks.dots(rows, "Births", "Change in births per woman"))
    first = total["from_tfr"]
    rows = [level_bar(f"TFR in {total['from_label']}", first)]
    for name, row in _parts(pairs[0]).items():
        error = row.get("change_percent_se") and row["change_percent_se"] / 100 * first
        rows.append(_step(component_name(name), rows[-1]["_end"], row["change_births"], error))
    rows.append(level_bar(f"TFR in {total['to_label']}", first + total["change_births"]))
    return _steps(f"{title}, {period(total)}", rows, "")


def estimates(found: list[Row]) -> Figure:
    """Of the rows of `robustness.estimates`."""
    rows = [
        {"Part": row["component"].capitalize(), "Source": row["source"], "Method": row["method"]}
        | {"Births": row["change_births"]}
        for row in found
        if row["component"] in CAUSES
    ]
    sources = {row["Source"]: row["_name"] for row in named(rows, "Source")}
    rows = [row | {"_source": sources[row["Source"]]} for row in named(rows, "Part")]
    rows = _parted(rows, "Source")
    chart = marks.dots(rows, "Births", "Change in births per woman", "_source")
    return Figure("Do sources and methods agree?", rows, chart, "Each dot is one estimate.")


def comparison(answer: Answer) -> Figure:
    rows = [row | {"is_own": row is answer.rows[0]} for row in answer.rows]

    def tfr(row: Row) -> float:
        return float(row["tfr_observed"] or row["tfr_predicted"] or 0)

    title, own = "Among other countries", tfr(rows[0])
    if len(rows) > _MOST_COUNTRIES:  # More would not fit a page.
        title = f"Among the {_MOST_COUNTRIES - 1} countries nearest in TFR, of {len(rows) - 1}"
    rows = sorted(sorted(rows, key=lambda row: abs(tfr(row) - own))[:_MOST_COUNTRIES], key=tfr)
    by_name = {f"{row['country']} {row['survey_label']}": row for row in rows}
    key = "Countries run from the lowest TFR to the highest."
    return _indices(title, "Country", by_name, key)


def levers(answer: Answer) -> Figure:
    first, feasible = answer.rows[0], [row for row in answer.rows if row["is_feasible"]]
    title = f"What a TFR of {first['target_tfr']:g} would take"
    if not feasible:
        tfrs = {row["subgroup"]: row["tfr_observed"] for row in answer.rows if row["tfr_observed"]}
        if not tfrs:
            raise WarehouseError("There is nothing to draw: no TFR was observed.")
        rows = [level_bar(*one) for one in tfrs.items()]
        return _steps("The TFR against its target", rows, "", (first["target_tfr"], "Target"))
    is_one = len({row["subgroup"] for row in answer.rows}) == 1
    rows = []
    for row in (r for r in answer.rows if r["is_feasible"] is not None) if is_one else feasible:
        now, needed = lever_value(row, "current_value"), lever_value(row, "required_value")
        is_known = needed and row["current_value"]
        percent = 100 * (row["required_value"] / row["current_value"] - 1) if is_known else None
        label = f"{now.removesuffix(' months')} → {needed.replace('months', 'mo')}"
        rows.append(
            ({} if is_one else {"Subgroup": row["subgroup"]})
            | {"Lever": LEVERS[row["lever_order"]].short_name}
            | {"Part": LEVERS[row["lever_order"]].determinant.capitalize()}
            | {"Now": now, "Needed": needed or row["reason"], "Change (%)": percent}
            | {"_start": 0, "_end": percent or 0, "_label": label if needed else "out of reach"}
        )
    rows = named(rows, "Lever") if is_one else _parted(named(rows, "Subgroup"), "Lever")
    axis = "Change needed (%)"
    chart = marks.bars(rows, axis) if is_one else marks.dots(rows, "_end", axis, "Lever")
    return Figure(title, rows, chart)


def before_and_after(title: str, before: Row, after: float | None, replacement: float) -> Figure:
    """`before` has the survey's label, and the TFR as `tfr`."""
    rows = [level_bar(f"In {before['survey_label']}", before["tfr"])] if before["tfr"] else []
    rows += [level_bar("With the settings", after)] if after else []
    if not rows:
        raise WarehouseError("There is nothing to draw: the simulation gives no TFR.")
    return _steps(title, rows, "", (replacement, "Replacement"))


def simulation(answer: Answer) -> Figure:
    row = answer.rows[0]
    basis, before, after = (
        ("TFR at the observed level", row["tfr_observed"], row["tfr_scaled"])
        if row["tfr_scaled"]
        else ("Predicted TFR", row["tfr_predicted_before"], row["tfr_predicted"])
    )
    title = f"{basis}, with {row['settings'] or 'no change'}"
    return before_and_after(title, row | {"tfr": before}, after, row["replacement_tfr"])


def marriage(scenarios: list[Row], replacement: float) -> Figure:
    """Of rows of `marriage_scenarios`."""
    x = "Married at 15-19 (%)"
    current = max(row["married_15_19_percent"] for row in scenarios)
    rows = [
        {"Assumption": _ASSUMPTIONS[row["assumption"]], x: row["married_15_19_percent"]}
        | {"Cm": row["cm"], "TFR": row["tfr"], "_hollow": not row["is_current"]}
        for row in scenarios
        # Far below the present level, fixed births would imply an impossible marital fertility.
        if row["married_15_19_percent"] >= current / 2
    ]
    rows = named(rows, "Assumption")
    key = (
        f"The filled points mark {scenarios[0]['survey_label']}. Holding adolescent births fixed, "
        "as Rabbi et al. do, keeps the very births that it predicts away. Targets and sliders hold "
        "marital fertility fixed."
    )
    chart = marks.lines(rows, "TFR", BIRTHS, x, replacement)
    return Figure("If fewer adolescents were married", rows, chart, key)


def _plans(answer: Answer) -> list[Row]:
    """The rows of one plan or several, after the baseline that a goal is set against."""
    rows = answer.rows
    if all(row["scenario"] != "baseline" and row["baseline_population"] for row in rows):
        usual = {row["year"]: row["baseline_population"] for row in rows}.items()
        held = [
            {"scenario": "use held", "year": row["year"], "population": row["held_population"]}
            for row in rows
            if row["held_population"]
        ]
        baseline = [{"scenario": "baseline", "year": y, "population": n} for y, n in usual]
        return [*baseline, *held, *rows]
    return rows


def population(answer: Answer) -> Figure:
    unit, size = count_unit(max(row["population"] for row in answer.rows))
    field = f"People ({unit})"
    rows = [
        {"Plan": row["scenario"], "Year": row["year"], field: row["population"] / size}
        for row in _plans(answer)
    ]
    rows = named(rows, "Plan")
    return Figure("Population", rows, marks.lines(rows, field, field))


def dependency(answer: Answer) -> Figure:
    rows = [
        {"Plan": row["scenario"], "Year": row["year"], "Ratio (%)": row["dependency_ratio"]}
        | {"Window": "open" if row["is_window_open"] else "shut"}
        | {"_hollow": not row["is_window_open"]}
        for row in answer.rows
    ]
    rows = named(rows, "Plan")
    chart = marks.lines(rows, "Ratio (%)", "Dependants per 100 aged 15-64")
    key = "A point is filled while the demographic window is open."
    return Figure("The dependency ratio", rows, chart, key)


def pyramids(people: list[Row]) -> Figure:
    """Of one plan's rows of `projected_population`. Its reader shows one year at a time."""
    first = people[0]["year"]
    unit, size = count_unit(max(row["population"] for row in people))
    field = f"People ({unit})"
    rows = [
        {"Year": row["year"], "Sex": row["sex"].capitalize(), "Age": row["age"], field: count}
        | {"_signed": -count if row["sex"] == "male" else count, "_always": is_outline}
        for row in people
        for count in [round(row["population"] / size, 3)]
        for is_outline in ([False, True] if row["year"] == first else [False])
    ]
    return Figure("Ages and sexes", rows, marks.pyramid(rows, field), f"The outline is {first}.")


def users(answer: Answer) -> Figure:
    unit, size = count_unit(max(row["users"] for row in answer.rows))
    field = f"Users ({unit})"
    rows = [
        {"Contraceptive": contraceptive_name(row["contraceptive"]), "Year": row["year"]}
        | {field: row["users"] / size}
        for row in sorted(answer.rows, key=lambda row: (row["year"], -row["users"]))
    ]
    rows = named(rows, "Contraceptive")
    return Figure("Users by contraceptive", rows, marks.lines(rows, field, field))


def verdicts(answer: Answer) -> Figure:
    counts = Counter(row["verdict"] for row in answer.rows)
    rows = [
        {"Part": name.capitalize(), "Results": counts[name], "_label": str(counts[name])}
        | {"_start": 0, "_end": counts[name]}
        for name in VERDICTS
    ]
    rows = named(rows, "Part")
    return Figure("Printed results, by verdict", rows, marks.bars(rows, "Results"))


BY_QUESTION: dict[str, Callable[[Answer], Figure]] = {
    "show": effects,
    "decompose": change,
    "ages": ages,
    "over_time": over_time,
    "compare": comparison,
    "trend": trend,
    "target": levers,
    "simulate": simulation,
    "plan": population,
    "needs": users,
    "verify": verdicts,
}
