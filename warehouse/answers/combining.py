"""What a combined source borrowed, and what a source could borrow."""

from collections import defaultdict
from collections.abc import Sequence

from loaders.observations.names import listed, shell_word
from warehouse.answers.answer import Answer
from warehouse.answers.choice import Choice
from warehouse.answers.topics import advice
from warehouse.database.reading import Database, Row

# The inputs that can give each index, named as in the `need` column of `input_groups.csv`.
_ROUTES = {
    "Cm": [{"fertility_by_age", "marriage_by_age"}, {"tmfr", "tfr"}],
    "Cc": [{"prevalence", "effectiveness"}],
    "Ca": [{"abortion", "tfr", "prevalence"}],
    "Ci": [{"duration"}],
}


def borrowed(database: Database, source: str) -> Answer:
    rows = database.rows(
        """select source, measure, filled_from, count(distinct population_id) as populations,
            count(distinct country_iso3) as countries
        from measures where source = $source and filled_from is not null
        group by all order by all""",
        source=source,
    )
    [counts] = database.rows(
        """select count(distinct population_id) as populations,
            count(distinct population_id) filter (is_complete) as complete,
            count(distinct population_id) filter (is_complete and has_ca) as measured
        from coverage where source = $source""",
        source=source,
    )
    findings = [
        f"Of its {counts['populations']:,} populations, {counts['complete']:,} have Cm, Cc and Ci, "
        f"and {counts['measured']:,} of those have an abortion rate."
    ]
    if not rows:
        findings.append(
            "Nothing was borrowed: no filler has what is missing, for the same country and "
            "subgroup, within five years."
        )
    columns = ["source", "measure", "filled_from", "populations", "countries"]
    return Answer(rows, f"Borrowed by source {source}", findings, columns=columns)


def _fillers(
    lacking: list[str], offers: list[dict[str, set[str]]], base: str
) -> dict[str, list[str]]:
    """For each index that can be completed in every population, the sources that it takes."""
    found = {}
    for index in lacking:
        for route in _ROUTES[index]:
            gaps = [
                (offered, need)
                for offered in offers
                for need in sorted(route)
                if base not in offered[need]
            ]
            if gaps and all(offered[need] for offered, need in gaps):
                lenders = [offered[need] for offered, need in gaps]
                counts = {
                    name: sum(name in one for one in lenders) for one in lenders for name in one
                }
                found[index] = [min(one, key=lambda name: (-counts[name], name)) for one in lenders]
                break
    return found


def completion(database: Database, populations: Sequence[int], chosen: Choice) -> list[str]:
    """The command that would give each of some populations of one source an index that it lacks."""
    if chosen.is_merged:
        return []
    rows = database.rows(
        """with wanted as (
            select population_id, source, country_iso3, dimension, subgroup, survey_id, survey_year,
                has_cm, has_cc, has_ca, has_ci
            from coverage where method = $method
                and method in (select method from methods where duration_measure is not null)
                and population_id in (select unnest($ids::integer[]))
                and source not in (select source from store.combinations)
        )
        select wanted.*, offers.source as lender, need
        from wanted join intermediate.int_offers as offers using (country_iso3, dimension, subgroup)
        where not (has_cm and has_cc and has_ca and has_ci) and if(
            offers.source = wanted.source,
            offers.survey_id = wanted.survey_id,
            greatest(first_year - wanted.survey_year, wanted.survey_year - last_year)
                <= (select value from constants where constant = 'longest_borrowing_years')
        )""",
        ids=list(populations),
        method=chosen.method,
    )
    offers: dict[int, dict[str, set[str]]] = defaultdict(lambda: defaultdict(set))
    for row in rows:
        offers[row["population_id"]][row["need"]].add(row["lender"])
    lacking = [name for name in _ROUTES if not all(row[f"has_{name.lower()}"] for row in rows)]
    first: Row = rows[0] if rows else {}
    if not rows or not (found := _fillers(lacking, list(offers.values()), first["source"])):
        return []
    base, fillers = (
        first["source"],
        dict.fromkeys(name for names in found.values() for name in names),
    )
    words = " ".join(map(shell_word, (f"{base}_completed", base, *fillers)))
    return [advice(f"Other sources could supply {listed(found)}", f"warehouse combine {words}")]
