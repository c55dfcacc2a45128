"""Why fertility changed between two surveys."""

from collections import defaultdict

from loaders.errors import WarehouseError
from loaders.observations.names import listed
from warehouse.answers import ages as by_age
from warehouse.answers import changes, choice, request, robustness
from warehouse.answers.answer import CAUSES, DETERMINANTS, INTERVAL_WIDTH, Answer
from warehouse.answers.changes import Basis, Pair, Span
from warehouse.answers.choice import Choice
from warehouse.answers.combining import completion
from warehouse.answers.request import Scope
from warehouse.answers.sentences import (
    grouped,
    largest_parts,
    main_cause,
    most_often,
    not_measured,
    rose_or_fell,
    tfr_text,
)
from warehouse.answers.topics import detail, limit
from warehouse.answers.trend import boundary_changes
from warehouse.database.reading import Database, Location, Row, reading

# The rows of one pair and basis, by component.
Components = dict[str, Row]


def period(row: Row) -> str:
    return f"{row['from_label']} to {row['to_label']}"


def by_pair(rows: list[Row], basis: str) -> list[Components]:
    pairs: dict[tuple[str, str, str], Components] = defaultdict(dict)
    for row in rows:
        if row["basis"] == basis and row["change_births"] is not None:
            key = row["subgroup"], row["from_survey_id"], row["to_survey_id"]
            pairs[key][row["component"]] = row
    return list(pairs.values())


def whole_spans(rows: list[Row]) -> list[Components]:
    """Each series' widest pair, on the observed basis unless that would lose some."""
    widest = [row for row in rows if row["is_whole_span"]]
    observed, predicted = by_pair(widest, "observed"), by_pair(widest, "predicted")
    pairs = observed if len(observed) >= len(predicted) else predicted
    return [pair for pair in pairs if pair["total"].get("is_disjoint", True)] or pairs


def known_parts(pair: Components) -> dict[str, float]:
    """Each determinant's part. An abortion part of exactly zero is assumed, and not known."""
    parts = {name: pair[name]["change_births"] for name in CAUSES if name in pair}
    if parts.get("abortion") == 0:
        del parts["abortion"]
    return parts


def _main_cause(pair: Components) -> str | None:
    births = (pair[name]["change_births"] for name in ("total", "fecundity"))
    return main_cause(known_parts(pair), *births)


def _of_one(pair: Components) -> str:
    total, parts = pair["total"], known_parts(pair)
    first, births = total["from_tfr"], total["change_births"]
    whose = "" if total["dimension"] == "total" else f" of {total['subgroup']}"
    unexplained = pair["fecundity"]["change_births"]
    is_known = total["basis"] == "observed" or total["is_partial"]
    return (
        f"From {period(total)} the {total['basis']} TFR{whose} {rose_or_fell(births)}, from "
        f"{tfr_text(first)} to {tfr_text(first + births)}. "
        + largest_parts(parts, births, unexplained if is_known else None, "change")
    )


def _of_many(pairs: list[Components]) -> str:
    totals = sorted((pair["total"] for pair in pairs), key=lambda row: row["change_births"])
    low, high = (f"{r['change_births']:+.2f} ({r['subgroup']})" for r in (totals[0], totals[-1]))
    sentence = f"The change in {totals[0]['basis']} TFR ran from {low} to {high} births."
    if all(len(known_parts(pair)) < 2 for pair in pairs):
        return sentence
    leader = most_often(list(map(_main_cause, pairs)))
    return f"{sentence} {leader[0].upper()}{leader[1:]}"


def _wanted(database: Database, total: Row) -> list[str]:
    """For the widest part of the span that has wanted fertility at both ends."""
    known = database.rows(
        """select survey_label, value as wanted_tfr, tfr
        from measures join intermediate.int_trend_points using (survey_id, survey_year)
        where measure = 'wanted_tfr' and series_id = $series_id and source = $source
            and dimension = $dimension and subgroup = $subgroup and tfr is not null
            and survey_year between $from_year and $to_year
        order by survey_year""",
        **{k: total[k] for k in ("series_id", "source", "dimension", "subgroup")},
        from_year=total["from_year"],
        to_year=total["to_year"],
    )
    if len(known) < 2:
        return []
    first, last = known[0], known[-1]
    wanted = last["wanted_tfr"] - first["wanted_tfr"]
    unwanted = last["tfr"] - first["tfr"] - wanted
    years = f"{first['survey_label']} to {last['survey_label']}"
    start = "Of the change" if years == period(total) else f"Of the change from {years}"
    return [
        f"{start}, {wanted:+.1f} was in wanted fertility and {unwanted:+.1f} in unwanted, which "
        "women tend to understate."
    ]


def _findings(database: Database, rows: list[Row]) -> list[str]:
    pairs = whole_spans(rows)
    if len(pairs) != 1:
        return [_of_many(pairs)] if pairs else []
    [pair] = pairs
    total, findings = pair["total"], [_of_one(pair)]
    if total["basis"] == "observed":
        findings += _wanted(database, total)
        findings += robustness.disputes(database, total, known_parts(pair), _main_cause(pair))
        for other in by_pair([row for row in rows if row["is_whole_span"]], "predicted"):
            change = rose_or_fell(other["total"]["change_births"])
            findings.append(detail(f"The predicted TFR {change}."))
    return findings


def _unknown_parts(database: Database, pairs: list[Components]) -> list[str]:
    """What was not measured, and for which years a part is known, if not for all."""
    lacking = [n for n in DETERMINANTS.values() if not any(n in known_parts(p) for p in pairs)]
    sentences = []
    if lacking:
        sentences.append(
            f"{not_measured(lacking)} in a way that shows a change, so any effect is in the "
            "unexplained part."
        )
    if len(pairs) != 1:
        return list(map(limit, sentences))
    labels = {
        row["survey_year"]: row["survey_label"]
        for row in database.rows(
            "from populations where series_id = $id and is_in_series",
            id=pairs[0]["total"]["series_id"],
        )
    }
    for name, row in pairs[0].items():
        if row.get("is_part_of_span"):
            first, last = labels[row["known_from_year"]], labels[row["known_to_year"]]
            sentences.append(f"{name.capitalize()} is known only from {first} to {last}.")
    if between := [name for name, row in pairs[0].items() if row.get("is_interpolated")]:
        sentences.append(f"Some surveys lack {listed(between)}, and take it from their neighbours.")
    return list(map(limit, sentences))


def _mark_evidence(rows: list[Row], surveys: list[Row]) -> None:
    """Say of each part whether it rests on a linked or an estimated index."""
    indices = {name: index for index, name in DETERMINANTS.items()}
    for row in rows:
        first = row.get("known_from_year") or row["from_year"]
        last = row.get("known_to_year") or row["to_year"]
        evidence = {
            survey.get(f"{indices.get(row['component'])}_evidence")
            for survey in surveys
            if survey["subgroup"] == row["subgroup"] and first <= survey["survey_year"] <= last
        }
        row["evidence"] = next((one for one in ("estimate", "linked") if one in evidence), None)


def _within_error(total: Row) -> str | None:
    error = total.get("change_percent_se")
    if error and abs(total["change_percent"]) < INTERVAL_WIDTH * error:
        return "The change is within sampling error, at 95% confidence."
    return None


def _caveats(database: Database, span: Span, chosen: Choice, rows: list[Row]) -> list[str]:
    known = [row for row in rows if row["change_births"] is not None]
    wholes = [pair["total"] for pair in whole_spans(rows)]

    def named(row: Row, when: str) -> str:
        return when if span.dimension == "total" else f"{row['subgroup']}, {when}"

    caveats = _unknown_parts(database, whole_spans(rows))
    caveats += map(limit, grouped((named(row, period(row)), _within_error(row)) for row in wholes))
    breaks = grouped((named(r, period(r)), r["caveat"]) for r in wholes if r["has_method_break"])
    caveats += map(limit, breaks)
    others = (row for row in known if not (row["is_whole_span"] and row["has_method_break"]))
    caveats += grouped((named(row, period(row)), row["caveat"]) for row in others)
    spans = {row["subgroup"]: (row["from_year"], row["to_year"]) for row in wholes}
    caveats += boundary_changes(database, Scope(span.country, span.dimension), spans)
    if len(known) < len(rows):
        caveats.append("Where a survey has no observed TFR, only the predicted one is decomposed.")
    if known and chosen.last_year > max(row["to_year"] for row in known):
        later = f"Later surveys lack an index. `--to {chosen.last_label}` decomposes over the rest."
        caveats.append(limit(later))
    ends = ("from_population_id", "to_population_id")
    populations = {row[end] for row in rows for end in ends}
    surveys = database.rows(
        """from indices semi join (from populations where is_in_series) using (population_id)
        where population_id between $first and $last and method = $method order by population_id""",
        first=min(populations),
        last=max(populations),
        method=chosen.method,
    )
    _mark_evidence(rows, surveys)
    used = (row for row in surveys if row["population_id"] in populations)
    caveats += grouped((named(row, row["survey_label"]), row["fit_warning"]) for row in used)
    caveats += completion(database, sorted({row[end] for row in wholes for end in ends}), chosen)
    return caveats + request.citations(database, populations)


def explained(
    database: Database,
    span: Span,
    chosen: Choice,
    pairs: list[Pair],
    is_exact: bool = False,
    is_chained: bool = False,
) -> Answer:
    rows = changes.rows(database, span, chosen, pairs, is_exact, is_chained)
    title = request.heading(Scope(span.country, span.dimension), chosen.source, chosen.method)
    caveats = _caveats(database, span, chosen, rows)
    return Answer(rows, title, _findings(database, rows), caveats, question="decompose")


def _check_order(database: Database, span: Span, start: object, end: object) -> None:
    if span.starts and span.ends:
        year = (
            f"select min(survey_year) from populations where {request.among('$ids', 'survey_id')}"
        )
        if database.value(year, ids=span.starts) >= database.value(year, ids=span.ends):
            raise WarehouseError(f"--from {start} must be earlier than --to {end}.")


def decompose(
    country: str,
    *,
    start: str | int | None = None,
    end: str | int | None = None,
    by: str | None = None,
    exact: bool = False,
    basis: Basis | None = None,
    ages: bool = False,
    source: str | None = None,
    method: str | None = None,
    db: Location = None,
) -> Answer:
    """The change in TFR from `start` to `end`, with one row per pair, basis and component.

    With `ages`, there is one row per age group.
    """
    if basis not in (None, "predicted", "observed"):
        raise WarehouseError(f"The basis is predicted or observed, not {basis!r}.")
    with reading(db) as database:
        scope = request.find_scope(database, country, by)
        starts, ends = (request.find_surveys(database, scope.country, s) for s in (start, end))
        span, merged = (
            Span(scope.country, scope.dimension, starts, ends, basis),
            choice.merged(database),
        )
        if ages:
            _check_order(database, span, start, end)
            return by_age.changes(database, span, merged, source, method)
        known = changes.ranked(database, span)
        if not (source or method or basis) and (
            pairs := changes.chained_pairs(database, span, merged)
        ):
            answer = explained(database, span, merged, pairs, exact, is_chained=True)
            others = [one for one in known if not one.is_merged]
            answer.notes = choice.notes(database, merged, [merged, *others])
            return answer
        if not known:
            _check_order(database, span, start, end)
        needs = "have every index" if basis == "predicted" else "have a TFR and share an index"
        what = f"two surveys of {scope.country.name}"
        what += "".join(f" {k} {v}" for k, v in (("by", by), ("from", start), ("to", end)) if v)
        candidates = choice.fitting(database, known, source, method, f"{what} that {needs}")
        pairs = changes.first_order_pairs(database, span, candidates[0])
        answer = explained(database, span, candidates[0], pairs, exact)
        answer.notes = choice.notes(database, candidates[0], candidates)
        return answer
