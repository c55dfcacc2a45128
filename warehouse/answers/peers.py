"""The surveys that a comparison sets side by side, and the gaps between them."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from warehouse.answers.answer import DETERMINANTS
from warehouse.answers.choice import RANKING, Choice
from warehouse.answers.gaps import GAP_COLUMNS, gap
from warehouse.answers.places import Country
from warehouse.database.compiled import run_model
from warehouse.database.reading import Database, Row
from warehouse.formulas.das_gupta import factor_parts

ALL_SOURCES = "all"
NEAR_YEARS = 5
_MAIN = ("cm", "cc", "ci")
_LABELS = """population_id, source, method, country_iso3, country, world_region, survey_id,
    survey_year, survey_label"""
_EVIDENCE = ", ".join(f"{name}_evidence" for name in DETERMINANTS)


class Peers(NamedTuple):
    """One survey for each country, under one source and method. The first country's is first."""

    choice: Choice
    surveys: list[Row]


def _gap_from_factors(first: Row, other: Row, factors: Row) -> Row:
    """From a row of `int_factors`, as `int_parts` splits it."""
    names = [name for name in (*DETERMINANTS.values(), "unexplained") if factors[name] is not None]
    parts = factor_parts([1] * len(names), [1 + factors[name] for name in names])
    return {
        "gap_basis": "observed",
        "gap_births": first["tfr_observed"] - other["tfr_observed"],
        **{
            f"gap_{name}": part * factors["from_tfr"]
            for name, part in zip(names, parts, strict=True)
        },
        "is_partial": len(names) <= len(DETERMINANTS),
        "estimated_parts": " ".join(factors["estimated"]) or None,
    }


def from_merged(
    database: Database, merged: Choice, countries: Sequence[Country], year: int | None
) -> Peers | None:
    """The models of `country_gaps`, run on these countries' latest surveys, or those nearest."""
    run, codes = database.connection.execute, [country.iso3 for country in countries]
    run(
        """create or replace temp table int_compared_surveys as
        select population_id, country_iso3 from intermediate.int_merged_surveys
        where dimension = 'total' and standing = 1 and list_contains($codes, country_iso3)
            and country_iso3 != 'XOS'
        qualify row_number() over (
            partition by country_iso3 order by abs(survey_year - $year), survey_year desc
        ) = 1""",
        {"codes": codes, "year": year or 9999},
    )
    run(
        """create or replace temp table int_gap_pairs as
        select 'countries' as comparison, other.population_id as from_population_id,
            own.population_id as to_population_id
        from temp.int_compared_surveys as own, temp.int_compared_surveys as other
        where own.country_iso3 = $first and other.country_iso3 != $first""",
        {"first": codes[0]},
    )
    if not database.value("select count(*) from temp.int_gap_pairs"):
        return None
    run("create or replace temp table int_step_ratios as from intermediate.int_step_ratios limit 0")
    run_model(database, "int_factors", ["int_gap_pairs", "int_step_ratios"])
    run_model(database, "int_peer_indices", ["int_compared_surveys"])
    surveys = database.rows(
        f"""select {_LABELS}, shown.cm, shown.cc, shown.ca, shown.ci, tfr_observed,
            shown.tfr_predicted, shown.is_abortion_assumed, cp_in_product, cm_derivation, missing,
            {_EVIDENCE}, is_poor_fit, fit_warning
        from temp.int_peer_indices as shown
        semi join temp.int_compared_surveys using (population_id)
        join (from {RANKING} where is_merged and dimension = 'total') using (population_id, method)
        join countries using (country_iso3) order by list_position($codes, country_iso3)""",
        codes=codes,
    )
    factors = {row["from_population_id"]: row for row in database.rows("from temp.int_factors")}
    first = surveys[0]
    for row in surveys:
        row |= dict.fromkeys(GAP_COLUMNS)
        if row is not first:
            row |= _gap_from_factors(first, row, factors[row["population_id"]])
    return Peers(merged, surveys)


class _Survey(NamedTuple):
    row: Row
    rank: int
    is_in_series: bool
    is_estimate: bool

    def away(self, year: int | None) -> int:
        return abs(self.row["survey_year"] - year) if year else 0


def _one_each(surveys: list[_Survey], year: int | None) -> dict[str, _Survey]:
    """Each country's latest survey, or nearest, that has the indices most of the others have."""
    by_country = defaultdict(list)
    for survey in surveys:
        by_country[survey.row["country_iso3"]].append(survey)
    common = [
        name
        for name in _MAIN
        if 2 * len({s.row["country_iso3"] for s in surveys if s.row[name]}) > len(by_country)
    ]

    def unfitness(survey: _Survey) -> tuple[int, ...]:
        lacking = sum(survey.row[name] is None for name in common)
        away = survey.away(year)
        return away > NEAR_YEARS, lacking, not survey.is_in_series, away, -survey.row["survey_year"]

    return {iso3: min(own, key=unfitness) for iso3, own in by_country.items()}


def _loaded_surveys(database: Database, codes: list[str]) -> list[_Survey]:
    rows = database.rows(
        f"""select {_LABELS}, cm, cc, ca, ci, tfr_observed, tfr_predicted, is_abortion_assumed,
            cp_in_product, cm_derivation, missing, {_EVIDENCE}, is_poor_fit, fit_warning,
            rank, is_in_series, is_estimate
        from (
            from indices where dimension = 'total' and list_contains($codes, country_iso3)
                and country_iso3 != 'XOS'
        )
        join (
            select population_id, method, cp_in_product, missing, rank, is_in_series, is_estimate
            from {RANKING} where dimension = 'total' and not is_merged
        ) using (population_id, method)
        join (select country_iso3, world_region from countries) using (country_iso3)
        order by rank""",
        codes=codes,
    )
    return [_Survey(row, *(row.pop(name) for name in _Survey._fields[1:])) for row in rows]


def from_sources(
    database: Database,
    countries: Sequence[Country],
    year: int | None,
    is_mixed: bool,
    is_filled: bool,
) -> list[Peers]:
    """Each loaded source and method that has the first country. Best first.

    More countries come first, then more indices shared with the first, then the ranking. With
    `is_filled`, a country that lacks a bundled method's duration comes in under the default.
    """
    codes = [country.iso3 for country in countries]
    groups: dict[tuple[str, str], list[_Survey]] = defaultdict(list)
    for survey in _loaded_surveys(database, codes):
        groups[ALL_SOURCES if is_mixed else survey.row["source"], survey.row["method"]].append(
            survey
        )
    chosen = {key: _one_each(surveys, year) for key, surveys in groups.items()}
    default = database.value("select method from intermediate.stg_methods where is_default")
    alike = database.column(f"select distinct method from {RANKING} where is_like_default")
    ranked = []
    for (source, method), own in chosen.items():
        if codes[0] not in own:
            continue
        first = own[codes[0]]
        if is_filled and method in alike:
            own = chosen.get((source, default), {}) | own
        rows = [own[code].row for code in codes if code in own]
        shared = sum(bool(first.row[name] and row[name]) for row in rows[1:] for name in _MAIN)
        is_far = first.away(year) > NEAR_YEARS
        order = (len(rows) < 2, first.is_estimate, -len(rows), is_far, -shared, first.rank)
        last_year = 0 if year else first.row["survey_year"]
        choice = Choice(
            source, method, False, last_year, first.row["survey_label"], first.is_estimate
        )
        ranked.append((order, Peers(choice, rows)))
    return [peers for _, peers in sorted(ranked, key=lambda one: one[0])]


def with_gaps(peers: Peers) -> Peers:
    """For one source, whose indices are taken as they are."""
    first = peers.surveys[0]
    return peers._replace(surveys=[row | gap(first, row) for row in peers.surveys])
