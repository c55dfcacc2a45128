"""The command that would give a source an index that it lacks, from other sources."""

from collections import defaultdict
from collections.abc import Sequence

from loaders.observations.names import listed, shell_word
from warehouse.database.reading import Database
from warehouse.questions.selection import Choice
from warehouse.render.topics import advice

# The inputs that can give each index, named as in the `need` column of `input_groups.csv`.
_ROUTES = {
    "Cm": [{"fertility_by_age", "marriage_by_age"}, {"tmfr", "tfr"}],
    "Cc": [{"prevalence", "effectiveness"}],
    "Ca": [{"abortion", "tfr", "prevalence"}],
    "Ci": [{"duration"}],
}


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
    """For some populations of one source. The merged record has all that there is already."""
    if chosen.is_merged:
        return []
    rows = database.tuples(
        """with wanted as (
            from coverage where method = $method
                and method in (select method from methods where duration_measure is not null)
                and population_id in (select unnest($ids::integer[]))
                and source not in (select source from store.combinations)
        )
        select population_id, wanted.source, offers.source, need, [has_cm, has_cc, has_ca, has_ci]
        from wanted
        join questions.input_offers as offers using (country_iso3, dimension, subgroup)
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
    lacking, base = set[str](), ""
    for population_id, base, lender, need, has_indices in rows:  # noqa: B007
        offers[population_id][need].add(lender)
        lacking |= {name for name, has in zip(_ROUTES, has_indices, strict=True) if not has}
    found = _fillers([name for name in _ROUTES if name in lacking], list(offers.values()), base)
    if not found:
        return []
    fillers = dict.fromkeys(name for names in found.values() for name in names)
    words = " ".join(map(shell_word, (f"{base}_completed", base, *fillers)))
    return [advice(f"Other sources could supply {listed(found)}", f"warehouse combine {words}")]
