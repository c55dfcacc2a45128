"""Why fertility changed between two surveys."""

from collections import defaultdict
from typing import Literal

from loaders.errors import WarehouseError
from warehouse.answers import request, show
from warehouse.answers.answer import DETERMINANTS, Answer
from warehouse.answers.sentences import grouped, largest_parts, most_often, rose_or_fell
from warehouse.database.reading import Database, Location, Row, reading

Basis = Literal["predicted", "observed"]
_SCOPE = """country_iso3 = $iso3 and dimension = $dimension
    and coalesce(list_contains($starts, from_survey_id), true)
    and coalesce(list_contains($ends, to_survey_id), true)"""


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


def _determinants(pair: dict[str, Row]) -> dict[str, float]:
    names = (*DETERMINANTS.values(), "sterility")
    return {name: pair[name]["change_births"] for name in names if name in pair}


def _findings(rows: list[Row]) -> list[str]:
    widest = [row for row in rows if row["is_whole_span"] and not row["is_parent"]]
    findings: list[str] = []
    for basis in ("predicted", "observed"):
        pairs = by_pair(widest, basis)
        if len(pairs) == 1:
            total, is_first = pairs[0]["total"], not findings
            sentence = f"the {basis} TFR {rose_or_fell(total['change_births'])}."
            if is_first:
                parts = largest_parts(_determinants(pairs[0]), total["change_births"])
                sentence = f"From {period(total)} {sentence} {parts}"
            if basis == "observed":
                unexplained = pairs[0]["fecundity"]["change_births"]
                sentence += f" The indices leave {unexplained:+.2f} of that unexplained."
            findings.append(sentence[0].upper() + sentence[1:])
        elif pairs and not findings:
            sizes = [{k: abs(v) for k, v in _determinants(pair).items()} for pair in pairs]
            leaders = [max(size, key=lambda name: size[name]) for size in sizes]
            findings.append(most_often(leaders).capitalize())
    return findings


def changes(
    database: Database,
    country: Row,
    dimension: str,
    chosen: Row,
    *,
    starts: list[str] | None = None,
    ends: list[str] | None = None,
    exact: bool = False,
    basis: Basis | None = None,
) -> Answer:
    """Each series' whole span and, for a nation with no years asked for, each step of it."""
    rows = database.rows(
        f"""select changes.*, earlier.survey_label as from_label, later.survey_label as to_label,
            to_year - from_year = max(to_year - from_year) over (partition by changes.series_id)
                as is_whole_span,
            later.is_parent
        from (
            select * from {"exact_decomposition" if exact else "decomposition"}
            where {_SCOPE} and source = $source and method = $method
                and basis = coalesce($basis, basis)
        ) as changes
        join surveys as earlier on from_survey_id = earlier.survey_id
        join populations as later
            on changes.series_id = later.series_id and to_survey_id = later.survey_id
        qualify is_whole_span
            or (is_consecutive and $dimension = 'total' and coalesce($starts, $ends) is null)
        order by changes.sort_order, is_whole_span desc, from_year, basis desc, component_order""",
        iso3=country["country_iso3"],
        dimension=dimension,
        starts=starts,
        ends=ends,
        basis=basis,
        source=chosen["source"],
        method=chosen["method"],
    )
    known = [row for row in rows if row["change_births"] is not None]
    name = "" if dimension == "total" else "{subgroup}, "
    caveats = grouped((name.format_map(row) + period(row), row["caveat"]) for row in known)
    if len(known) < len(rows):
        caveats.append("Where a survey has no observed TFR, only the predicted one is decomposed.")
    caveats += request.source_caveats(database, chosen["source"])
    return Answer(rows, request.heading(country, dimension, chosen), _findings(rows), caveats)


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
        years = "select min(survey_year) from surveys where list_contains($ids, survey_id)"
        if starts and ends and database.value(years, ids=starts) >= database.value(years, ids=ends):
            raise WarehouseError(f"--from {start} must be earlier than --to {end}.")
        covering = database.rows(
            f"""select distinct source, method from decomposition
            where {_SCOPE} and basis = coalesce($basis, basis) and change_births is not null""",
            iso3=found["country_iso3"],
            dimension=dimension,
            starts=starts,
            ends=ends,
            basis=basis,
        )
        known = [row for row in show.candidates(database, found, dimension) if row in covering]
        what = f"two surveys of {found['country']} with all their indices"
        what += "".join(f" {k} {v}" for k, v in (("by", by), ("from", start), ("to", end)) if v)
        fits = request.fitting(database, known, source, method, what)
        answer = changes(
            database, found, dimension, fits[0], starts=starts, ends=ends, exact=exact, basis=basis
        )
        answer.notes = request.choice_notes(database, fits[0], fits)
        return answer
