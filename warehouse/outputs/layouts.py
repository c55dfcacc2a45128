"""Each answer in full, as tables that fit a page."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator

from warehouse.answers.answer import DETERMINANTS, INTERVAL_WIDTH, Answer
from warehouse.answers.decompose import by_pair, period
from warehouse.answers.gaps import PARTS
from warehouse.answers.listings import VERDICTS
from warehouse.answers.over_time import MEASURES
from warehouse.answers.sentences import component_name, contraceptive_name
from warehouse.answers.target import lever_name, lever_value
from warehouse.answers.trend import interval
from warehouse.database.reading import Row
from warehouse.outputs.table import Marks, Table, Whole, number

_INDICES = {name: name.capitalize() for name in DETERMINANTS}
_TFRS = {"tfr_predicted": "Predicted TFR", "tfr_observed": "Observed TFR"}
_SHORT = {"contraception": "Contrac.", "infecundability": "Infecund.", "interaction": "Interact."}


def _figure(row: Row, name: str, column: str | None = None) -> str:
    return number(row[column or name], ".3f" if name in _INDICES else ".2f")


def _interval(value: float | None, error: float | None, spec: str) -> str:
    if value is None or error is None:
        return ""
    return " to ".join(number(value + side * INTERVAL_WIDTH * error, spec) for side in (-1, 1))


def short_name(name: str) -> str:
    return _SHORT.get(name, component_name(name))


def _cell(value: object) -> str:
    return "" if value is None else f"{value:.6g}" if isinstance(value, float) else str(value)


def every_column(answer: Answer) -> Iterator[Table]:
    rows = [[_cell(value) for value in row.values()] for row in answer.rows]
    yield Table(answer.title, answer.columns, rows)


def show(answer: Answer) -> Iterator[Table]:
    rows = answer.rows
    is_national = rows[0]["dimension"] == "total"
    header = ["Survey"] if is_national else [rows[0]["dimension"].capitalize(), "Survey"]

    shown = {row["subgroup"] for row in rows}

    def label(row: Row) -> list[str]:
        name, parent = row["subgroup"], row["parent_subgroup"]
        if parent in shown:
            name = ".." * (row["level"] - 1) + name
        elif parent:
            name += f" (in {parent})"
        return [row["survey_label"]] if is_national else [name, row["survey_label"]]

    figures = _INDICES | {k: v for k, v in _TFRS.items() if any(row[k] for row in rows)}
    marks = Marks()
    cells = [
        [*label(row), *(marks.on(_figure(row, n), row.get(f"{n}_evidence")) for n in figures)]
        for row in rows
    ]
    yield Table(f"Indices: {answer.title}", [*header, *figures.values()], cells, marks.key)

    with_errors = {k: v for k, v in figures.items() if any(row[f"{k}_se"] for row in rows)}
    if with_errors:
        margins = [
            label(row)
            + [
                f"±{INTERVAL_WIDTH * error:.{3 if name in _INDICES else 2}f}"
                if (error := row[f"{name}_se"])
                else ""
                for name in with_errors
            ]
            for row in rows
        ]
        yield Table("95% confidence intervals", [*header, *with_errors.values()], margins)

    complete = [row for row in rows if row["births_inhibited_marriage"] is not None]
    names = [n for n in PARTS[:-1] if any(r[f"births_inhibited_{n}"] is not None for r in complete)]
    if complete:
        cells = [
            label(row)
            + [
                f"{row[f'births_inhibited_{n}']:.2f} ({row[f'share_percent_{n}']:2.0f}%)"
                for n in names
            ]
            + [number(row["total_fecundity"] - row["tfr_predicted"])]
            for row in complete
        ]
        yield Table(
            "Births inhibited per woman", [*header, *map(component_name, names), "Total"], cells
        )


def with_figures(title: str, columns: dict[str, list[str]], key: str = "") -> Table:
    """Of the columns that are not empty."""
    kept = {name: cells for name, cells in columns.items() if any(cells)}
    return Table(title, list(kept), list(zip(*kept.values(), strict=True)), key)


def _one_pair(pair: dict[str, Row], title: str) -> Table:
    rows = pair.values()
    columns = {
        "Component": list(map(component_name, pair)),
        "Change (%)": [number(row["change_percent"], "+.2f") for row in rows],
        "95% interval": [
            _interval(row["change_percent"], row.get("change_percent_se"), "+.1f") for row in rows
        ],
        "Share (%)": [number(row["share_percent"], "+.1f") for row in rows],
        "Births": [number(row["change_births"], "+.2f") for row in rows],
    }
    return with_figures(title, columns)


def _many_pairs(pairs: list[dict[str, Row]], title: str) -> Iterator[Table]:
    is_national = pairs[0]["total"]["dimension"] == "total"
    header = ["Period"] if is_national else ["Subgroup", "Period"]

    def label(row: Row) -> list[str]:
        return [period(row)] if is_national else [row["subgroup"], period(row)]

    orders = {name: row["component_order"] for pair in pairs for name, row in pair.items()}
    names = sorted(orders, key=lambda name: orders[name])

    def figure(pair: dict[str, Row], name: str, column: str) -> float | None:
        return pair.get(name, {}).get(column)

    cells = [
        label(pair["total"]) + [number(figure(pair, n, "change_births"), "+.2f") for n in names]
        for pair in pairs
    ]
    yield Table(title, [*header, *map(short_name, names)], cells)
    known = [n for n in names if any(figure(pair, n, "change_percent_se") for pair in pairs)]
    if known:
        cells = [
            label(pair["total"])
            + [
                _interval(
                    figure(pair, n, "change_percent"), figure(pair, n, "change_percent_se"), "+.0f"
                )
                for n in known
            ]
            for pair in pairs
        ]
        yield Table(
            "95% intervals of the change in percent", [*header, *map(short_name, known)], cells
        )


def is_empty_part(row: Row) -> bool:
    """An exact split has no interaction, and a prediction from every index nothing unexplained."""
    if row["component"] == "fecundity":
        return row["basis"] == "predicted" and not row["is_partial"]
    return bool(row["component"] == "interaction" and row["change_births"] == 0)


def decompose(answer: Answer) -> Iterator[Table]:
    suffix = f": {answer.title}"
    for basis in ("observed", "predicted"):
        rows = [row for row in answer.rows if not is_empty_part(row)]
        pairs = by_pair(rows, basis)
        if pairs and pairs[0]["total"]["dimension"] == "total":
            whole = pairs.pop(0)
            yield _one_pair(whole, f"Change in {basis} TFR, {period(whole['total'])}{suffix}")
            suffix = ""
        if pairs:
            yield from _many_pairs(pairs, f"Change in {basis} TFR, in births{suffix}")
            suffix = ""


def compare(answer: Answer) -> Iterator[Table]:
    rows = answer.rows
    figures = {
        name: text for name, text in (_INDICES | _TFRS).items() if any(r[name] for r in rows)
    }
    is_mixed = len({row["source"] for row in rows}) > 1
    has_ranks = {name: len({row[name] for row in rows}) > 1 for name in figures}
    digits, marks = len(str(len(rows))), Marks()

    def ranked(row: Row, name: str) -> str:
        rank = row[f"{name}_rank"] if has_ranks[name] else None
        figure = marks.on(_figure(row, name), row.get(f"{name}_evidence"))
        return (
            f"{figure:<{len(_figure(row, name)) + 1}}{f'({rank})':>{digits + 2}}"
            if rank
            else figure
        )

    columns = {
        "Country": [row["country"] for row in rows],
        "Survey": [row["survey_label"] for row in rows],
        "Source": [row["source"] if is_mixed else "" for row in rows],
        **{heading: [ranked(row, name) for row in rows] for name, heading in figures.items()},
    }
    yield with_figures(f"Indices, with ranks from the lowest: {answer.title}", columns, marks.key)
    parts = [part for part in PARTS if any(row[f"gap_{part}"] for row in rows)]
    cells = [
        [row["country"], *(number(row[f"gap_{part}"], "+.2f") for part in (*parts, "births"))]
        for row in rows
        if row["gap_births"] is not None
    ]
    if cells:
        title = f"{rows[0]['country']}'s TFR less each country's, in births"
        yield Table(title, ["Country", *map(short_name, parts), "Gap"], cells)


def setting(row: Row) -> Whole:
    """What to give `simulate`, to try a row of `target`."""
    return Whole(f"--set {row['setting']}={row['required_value']:.4g}")


def target(answer: Answer) -> Iterator[Table]:
    rows, first = answer.rows, answer.rows[0]
    columns = {
        "Subgroup": [row["subgroup"] if row["dimension"] != "total" else "" for row in rows],
        "Lever": [lever_name(row).capitalize() for row in rows],
        "Now": [lever_value(row, "current_value") for row in rows],
        "Needed": [lever_value(row, "required_value") for row in rows],
        "Demand": [lever_value(row, "demand_percent") for row in rows],
        "To simulate, or why not": [row["reason"] or setting(row) for row in rows],
    }
    title = f"For a TFR of {first['target_tfr']:g}, from {first['survey_label']}: {answer.title}"
    yield with_figures(title, columns)


def ages(answer: Answer) -> Iterator[Table]:
    names = {
        "change_births": "Births",
        "marriage_births": "Marriage",
        "marital_fertility_births": "Marital fertility",
    }
    columns = {"Age": [*(row["age"] for row in answer.rows), "Total"]}
    for name, heading in names.items():
        births = [row[name] for row in answer.rows]
        total = None if None in births else sum(births)
        columns[heading] = [number(value, "+.3f") for value in (*births, total)]
    yield with_figures(f"Change in TFR by age, {period(answer.rows[0])}: {answer.title}", columns)


def over_time(answer: Answer) -> Iterator[Table]:
    """The surveys alone. The rows also have the years between them."""
    name = answer.rows[0]["measure"]
    measure, marks = MEASURES[name], Marks()
    figures: dict[str, dict[int, str]] = defaultdict(dict)
    for row in (row for row in answer.rows if row["survey_id"]):
        figure = number(row[name], f".{measure.decimals}f")
        figures[row["country"]][row["year"]] = marks.on(figure, row["evidence"])
    years = sorted({year for own in figures.values() for year in own})
    cells = [[str(year), *(own.get(year, "") for own in figures.values())] for year in years]
    title = f"{measure.name} ({measure.unit.lower()}): {answer.title}"
    yield Table(title, ["Year", *figures], cells, marks.key)


def simulate(answer: Answer) -> Iterator[Table]:
    row = answer.rows[0]
    names = _INDICES | {"tfr_predicted": "Predicted TFR"}
    cells = [[text, _figure(row, n, f"{n}_before"), _figure(row, n)] for n, text in names.items()]
    cells.append(
        ["TFR at the observed level", *(_figure(row, n) for n in ("tfr_observed", "tfr_scaled"))]
    )
    where = "" if row["dimension"] == "total" else f"{row['subgroup']}, "
    title = f"{where}{answer.title}, {row['survey_label']}, with {row['settings'] or 'no change'}"
    yield Table(title, ["", "Before", "After"], cells)


def trend(answer: Answer) -> Iterator[Table]:
    def remark(row: Row) -> str:
        test = {True: "significant", False: "not significant", None: ""}[row["is_significant"]]
        kind = "projected" if row["is_projected"] else row["step"]
        return ", ".join(filter(None, (kind, test)))

    is_one = len({row["subgroup"] for row in answer.rows}) == 1
    cells = [
        [
            *([] if is_one else [row["subgroup"]]),
            row["survey_label"] or str(row["year"]),
            number(row["tfr_observed"]),
            number(row["annual_change"], "+.3f"),
            row["phase"] or "",
            number(row["tfr_trend"]),
            " to ".join(map(number, interval(row) or ())),
            remark(row),
        ]
        for row in answer.rows
        if row["survey_id"] or (is_one and row["is_projected"] and row["year"] % 5 == 0)
    ]
    header = ["Year", "TFR", "Change a year", "Phase", "Trend", "95% interval", ""]
    header[:0] = [] if is_one else [answer.rows[0]["dimension"].capitalize()]
    yield Table(f"Total fertility: {answer.title}", header, cells)


def count_unit(largest: float) -> tuple[str, float]:
    return ("millions", 1e6) if largest >= 5e6 else ("thousands", 1e3)


def counter(largest: float) -> tuple[str, Callable[[float | None], str]]:
    """A unit that suits the largest count, and a formatter for it."""
    name, size = count_unit(largest)
    return name, lambda count: number(count and count / size, ",.2f" if largest < 1e8 else ",.1f")


def plan(answer: Answer) -> Iterator[Table]:
    rows = answer.rows
    unit, count = counter(max(row["population"] for row in rows))
    columns: dict[str, Callable[[Row], str]] = {
        "Year": lambda row: str(row["year"]),
        "People": lambda row: count(row["population"]),
        "Births": lambda row: count(row["births"]),
        "Averted": lambda row: count(row["births_averted"] or None),
        "TFR": lambda row: number(row["tfr"]),
        "Using (%)": lambda row: number(row["cpr_percent"], ".1f"),
        "0-14 (%)": lambda row: number(row["under_15_percent"], ".1f"),
        "65+ (%)": lambda row: number(row["over_65_percent"], ".1f"),
        "Dependency": lambda row: number(row["dependency_ratio"], ".1f"),
        "Window": lambda row: "open" if row["is_window_open"] else "shut",
    }
    columns = {name: cell for name, cell in columns.items() if any(map(cell, rows))}
    cells = [[cell(row) for cell in columns.values()] for row in rows]
    yield Table(f"People and births, in {unit}: {answer.title}", list(columns), cells)


def needs(answer: Answer) -> Iterator[Table]:
    years = sorted({row["year"] for row in answer.rows})
    titles = {
        "users": "Users",
        "acceptors": "Acceptors a year",
        "commodities": "Commodities a year",
        "couple_years": "Couple-years of protection a year",
    }
    suffix = f": {answer.title}"
    for column, title in titles.items():
        figures = defaultdict[str, dict[int, float]](dict)
        for row in (row for row in answer.rows if row[column] is not None):
            unit = f" ({row['unit']})" if column == "commodities" else ""
            name = contraceptive_name(row["contraceptive"])
            figures[name + unit][row["year"]] = row[column] / 1000
        spec = ",.0f" if any(v >= 500 for one in figures.values() for v in one.values()) else ".1f"
        cells = [
            [name, *(number(one.get(y), spec) for y in years)] for name, one in figures.items()
        ]
        if cells:
            yield Table(
                f"{title}, in thousands{suffix}", ["Contraceptive", *map(str, years)], cells
            )
            suffix = ""


def _figure_rows(rows: list[Row]) -> Iterator[list[str]]:
    for row in rows:
        years = " to ".join(row[k][2:6] for k in ("from_survey_id", "survey_id") if row[k])
        who = "" if row["subgroup"] == "Total" else row["subgroup"]
        what = " ".join(filter(None, (row["figure"].replace("_", " "), row["detail"], who, years)))
        decimals = len(row["printed_text"].partition(".")[2]) + 1
        ours = number(row["computed"], f".{decimals}f")
        yield [
            f"{row['paper']}, {row['location']}",
            what,
            row["printed_text"],
            ours,
            row["recomputed_from"],
            row["verdict"],
        ]


def verify(answer: Answer, is_whole: bool = False) -> Iterator[Table]:
    counts = Counter((row["paper"], row["verdict"]) for row in answer.rows)
    papers = sorted({paper for paper, _ in counts})
    header = ["Where", "Figure", "Printed", "Ours", "From", "Verdict"]
    if is_whole:
        yield Table("", header, list(_figure_rows(answer.rows)))
    else:
        listed = [row for row in answer.rows if row["verdict"] in VERDICTS[2:]]
        for reason in dict.fromkeys(row["reason"] for row in listed):
            same = [row for row in listed if row["reason"] == reason]
            yield Table(reason, header, list(_figure_rows(same)))
    cells = [[paper, *(str(counts[paper, verdict]) for verdict in VERDICTS)] for paper in papers]
    yield Table(answer.title, ["Paper", *map(str.capitalize, VERDICTS)], cells)


def status(answer: Answer) -> Iterator[Table]:
    counts = ("countries", "surveys", "populations", "observations")
    cells = [
        [
            r["source"],
            *(f"{r[name]:,}" for name in counts),
            f"{r['first_year']}-{r['last_year']}" if r["first_year"] else "",
        ]
        for r in answer.rows
    ]
    yield Table(answer.title, ["Source", *map(str.capitalize, counts), "Years"], cells)
    cells = [
        [r["source"], r["complete"] or "", r["most_often_missing"] or ""]
        for r in answer.rows
        if r["surveys"]
    ]
    yield Table("Coverage", ["Source", "Populations with every index", "Most often missing"], cells)


def methods(answer: Answer) -> Iterator[Table]:
    cells = [
        [r["method"], f"{r['total_fecundity']:g}", r["duration_measure"] or "", r["description"]]
        for r in answer.rows
    ]
    yield Table(answer.title, ["Method", "TF", "Duration", "Description"], cells)


def scenarios(answer: Answer) -> Iterator[Table]:
    start = ("country", "subgroup", "survey_label", "source", "method")
    cells = [
        [
            row["scenario"],
            ", ".join(row[key] for key in start if row[key] not in (None, "Total")),
            row["warning"]
            if not row["source"] or (row["kind"] == "plan" and row["warning"])
            else row["settings"],
            *(number(row[name]) for name in ("tfr_observed", "tfr_scaled")),
        ]
        for row in answer.rows
    ]
    yield Table(answer.title, ["Scenario", "From", "Settings", "TFR", "After"], cells)


def history(answer: Answer) -> Iterator[Table]:
    """The list of writes, or the figures of one."""
    rows = answer.rows
    if answer.question == "write":
        names = ("survey_id", "subgroup", "year", "sex", "measure", "age", "contraceptive")
        columns = {
            "Source": [row["source"] for row in rows],
            "Figure": [
                " ".join(str(row[name]) for name in names if row[name] not in (None, "Total"))
                for row in rows
            ],
            "Old": [_cell(row["old_value"]) for row in rows],
            "New": [_cell(row["new_value"]) for row in rows],
            "Change": [row["change"] for row in rows],
        }
    else:
        columns = {
            "Write": [str(row["write_id"]) for row in rows],
            "When (UTC)": [Whole(f"{row['written_at']:%Y-%m-%d %H:%M}") for row in rows],
            "What": [f"{row['command']} {row['subject']}" for row in rows],
            **{
                name.capitalize(): [f"{row[name]:,}" for row in rows]
                for name in ("added", "replaced", "removed")
            },
        }
    yield with_figures(answer.title, columns)


Layout = Callable[[Answer], Iterator[Table]]
_BY_QUESTION: dict[str, Layout] = {
    layout.__name__: layout
    for layout in (
        show,
        decompose,
        compare,
        trend,
        target,
        simulate,
        plan,
        needs,
        verify,
        ages,
        over_time,
    )
}


def by_question(answer: Answer) -> Iterator[Table]:
    return _BY_QUESTION.get(answer.question, every_column)(answer)
