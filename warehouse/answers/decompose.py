"""Why fertility changed between two surveys."""

from collections import defaultdict
from itertools import groupby, pairwise
from operator import itemgetter
from typing import Literal, NamedTuple

from loaders.errors import WarehouseError
from warehouse.answers import choice, request, robustness
from warehouse.answers.answer import CAUSES, Answer
from warehouse.answers.choice import RANKING
from warehouse.answers.combining import completion
from warehouse.answers.regions import comparable
from warehouse.answers.sentences import grouped, largest_parts, main_cause, most_often, rose_or_fell
from warehouse.answers.topics import Topic, about
from warehouse.database.reading import Database, Location, Row, reading

Basis = Literal["predicted", "observed"]


class Span(NamedTuple):
    """What a decomposition is of. None stands for any."""

    country: Row
    dimension: str = "total"
    starts: list[str] | None = None
    ends: list[str] | None = None
    basis: Basis | None = None

    @property
    def parameters(self) -> Row:
        fields = self._asdict()
        return {"iso3": fields.pop("country")["country_iso3"], **fields}


_IN_SPAN = f"""country_iso3 = $iso3 and dimension = $dimension and basis = coalesce($basis, basis)
    and {request.among("$starts", "from_survey_id")} and {request.among("$ends", "to_survey_id")}"""


def period(row: Row) -> str:
    return f"{row['from_label']} to {row['to_label']}"


def by_pair(rows: list[Row], basis: str) -> list[dict[str, Row]]:
    """The rows of one basis, as each pair's components."""
    pairs: dict[tuple[str, str, str], dict[str, Row]] = defaultdict(dict)
    for row in rows:
        if row["basis"] == basis and row["change_births"] is not None:
            key = row["subgroup"], row["from_survey_id"], row["to_survey_id"]
            pairs[key][row["component"]] = row
    return list(pairs.values())


def _parts(pair: dict[str, Row]) -> tuple[dict[str, float], float, float]:
    """The determinants' parts, the total, and what is unexplained."""
    births = {name: row["change_births"] for name, row in pair.items()}
    return {n: births[n] for n in CAUSES if n in births}, births["total"], births["fecundity"]


def whole_spans(rows: list[Row]) -> list[dict[str, Row]]:
    """Each series' widest pair, on the observed basis unless that would lose some."""
    widest = [row for row in rows if row["is_whole_span"]]
    observed, predicted = by_pair(widest, "observed"), by_pair(widest, "predicted")
    pairs = observed if len(observed) >= len(predicted) else predicted
    kept = comparable([pair["total"] for pair in pairs])
    return [pair for pair in pairs if pair["total"] in kept]


def _findings(database: Database, rows: list[Row]) -> list[str]:
    pairs = whole_spans(rows)
    predicted = by_pair([row for row in rows if row["is_whole_span"]], "predicted")
    if len(pairs) != 1:
        told = most_often([main_cause(*_parts(pair)) for pair in pairs])
        return [f"Of the change in {pairs[0]['total']['basis']} TFR, {told}"] if pairs else []
    total, (parts, births, unexplained) = pairs[0]["total"], _parts(pairs[0])
    is_observed = total["basis"] == "observed"
    whose = "" if total["dimension"] == "total" else f" of {total['subgroup']}"
    findings = [
        f"From {period(total)} the {total['basis']} TFR{whose} {rose_or_fell(births)}. "
        + largest_parts(parts, births, unexplained if is_observed else None, "change")
    ]
    if is_observed:
        findings += robustness.disputes(database, total, parts, main_cause(*_parts(pairs[0])))
        findings += [
            about(
                Topic.PREDICTED,
                f"The predicted TFR {rose_or_fell(pair['total']['change_births'])}.",
            )
            for pair in predicted
            if pair["total"]["series_id"] == total["series_id"]
        ]
    return findings


def ranked(database: Database, span: Span) -> list[Row]:
    """The sources and methods that have a pair, best first, by the indices that it shares."""
    return database.rows(
        f"""select source, method, max(to_year) as last_year, min(survey_class) as survey_class,
            bool_and(is_estimate) as is_estimate,
            arg_max(survey_label, to_year) as last_label
        from (from intermediate.int_intervals where is_known and {_IN_SPAN}) as pairs
        join (
            select population_id as to_population_id, method, survey_class, is_estimate,
                survey_label, rank
            from {RANKING} where country_iso3 = $iso3
        ) using (to_population_id, method)
        group by all order by min((survey_class, -pairs.indices_known, rank))""",
        **span.parameters,
    )


def _choose_pairs(pairs: list[Row], with_steps: bool) -> dict[tuple[int, int, int], bool]:
    """Each series' widest span among those with the most indices, and the steps of that span."""
    chosen: dict[tuple[int, int, int], bool] = {}
    for series, group in groupby(pairs, itemgetter("series_id")):
        found = list(group)
        whole = max(
            found, key=lambda p: (p["indices_known"], p["to_year"] - p["from_year"], p["to_year"])
        )
        alike = [p for p in found if p["indices_known"] == whole["indices_known"]]
        years = sorted({p[end] for p in alike for end in ("from_year", "to_year")})
        chosen |= {(series, *step): False for step in pairwise(years) if with_steps}
        chosen[series, whole["from_year"], whole["to_year"]] = True
    return chosen


def changes(database: Database, span: Span, chosen: Row, exact: bool = False) -> Answer:
    """Each series' whole span and, for a nation with no years asked for, each step of it."""
    where = f"{_IN_SPAN} and source = $source and method = $method"
    parameters = span.parameters | {key: chosen[key] for key in ("source", "method")}
    pairs = database.rows(
        f"""select distinct series_id, from_year, to_year, indices_known, from_population_id,
            to_population_id
        from intermediate.int_intervals where is_known and {where} order by all""",
        **parameters,
    )
    wanted = _choose_pairs(pairs, span.dimension == "total" and not (span.starts or span.ends))
    key = itemgetter("series_id", "from_year", "to_year")
    found = database.rows(
        f"""select changes.*, earlier.survey_label as from_label, later.survey_label as to_label,
            false as is_whole_span, later.is_parent, later.parent_subgroup, later.level,
            if(basis = 'observed', tfr_observed, tfr_predicted) as from_tfr
        from (
            from {"exact_decomposition" if exact else "decomposition"} where {where}
                and concat_ws(' ', series_id, from_year, to_year) in (select unnest($pairs::text[]))
        ) as changes
        join populations as earlier
            on changes.series_id = earlier.series_id and from_survey_id = earlier.survey_id
        join populations as later
            on changes.series_id = later.series_id and to_survey_id = later.survey_id
        left join (
            select population_id, tfr_observed, tfr_predicted from indices
            where country_iso3 = $iso3 and source = $source and method = $method
        ) as levels on earlier.population_id = levels.population_id
        order by from_year, basis desc, component_order""",
        pairs=[" ".join(map(str, pair)) for pair in wanted],
        **parameters,
    )
    rows = [row | {"is_whole_span": wanted[key(row)]} for row in found]
    rows.sort(key=lambda row: (row["sort_order"], not row["is_whole_span"]))
    known = [row for row in rows if row["change_births"] is not None]
    name = "" if span.dimension == "total" else "{subgroup}, "
    caveats = grouped((name.format_map(row) + period(row), row["caveat"]) for row in known)
    if len(known) < len(rows):
        caveats.append("Where a survey has no observed TFR, only the predicted one is decomposed.")
    if known and chosen["last_year"] > max(row["to_year"] for row in known):
        caveats.append(
            f"Later surveys lack an index. `--to {chosen['last_label']}` decomposes over the rest."
        )
    ends = ("from_population_id", "to_population_id")
    populations = {pair[end] for pair in pairs if key(pair) in wanted for end in ends}
    fits = database.rows(
        """select subgroup, survey_label, fit_warning from indices
        where population_id in (select unnest($ids::integer[])) and method = $method
        order by population_id""",
        ids=sorted(populations),
        method=chosen["method"],
    )
    caveats += grouped((name.format_map(r) + r["survey_label"], r["fit_warning"]) for r in fits)
    widest = {pair[end] for pair in pairs if wanted.get(key(pair)) for end in ends}
    caveats += completion(database, sorted(widest), chosen["method"])
    caveats += request.citations(database, populations)
    title = request.heading(span.country, span.dimension, chosen)
    return Answer(rows, title, _findings(database, rows), caveats, question="decompose")


def decompose(
    country: str,
    *,
    start: str | int | None = None,
    end: str | int | None = None,
    by: str | None = None,
    exact: bool = False,
    basis: Basis | None = None,
    source: str | None = None,
    method: str | None = None,
    db: Location = None,
) -> Answer:
    """The change in TFR from `start` to `end`, with one row per pair, basis and component."""
    if basis not in (None, "predicted", "observed"):
        raise WarehouseError(f"The basis is predicted or observed, not {basis!r}.")
    with reading(db) as database:
        found = request.stored_country(database, country)
        dimension = request.find_dimension(database, found, by)
        starts, ends = (request.find_surveys(database, found, text) for text in (start, end))
        span = Span(found, dimension, starts, ends, basis)
        known = ranked(database, span)
        year = (
            f"select min(survey_year) from populations where {request.among('$ids', 'survey_id')}"
        )
        if (
            not known
            and starts
            and ends
            and database.value(year, ids=starts) >= database.value(year, ids=ends)
        ):
            raise WarehouseError(f"--from {start} must be earlier than --to {end}.")
        needs = "have every index" if basis == "predicted" else "have a TFR and share an index"
        what = f"two surveys of {found['country']}"
        what += "".join(f" {k} {v}" for k, v in (("by", by), ("from", start), ("to", end)) if v)
        fits = choice.fitting(database, known, source, method, f"{what} that {needs}")
        answer = changes(database, span, fits[0], exact)
        answer.notes = choice.notes(database, fits[0], fits)
        return answer
