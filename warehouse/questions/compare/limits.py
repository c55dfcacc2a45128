"""What a comparison leaves out, and where it differs from what `show` gives."""

from collections.abc import Sequence
from typing import NamedTuple

from loaders.observations.names import listed
from warehouse.database.reading import Database
from warehouse.questions.compare.query import ALL_SOURCES
from warehouse.questions.compare.result import Peer
from warehouse.questions.parts import DETERMINANTS
from warehouse.questions.places import Country
from warehouse.questions.selection import Choice
from warehouse.questions.wording import grouped, possessive, tfr_text
from warehouse.render.topics import limit


class _Covered(NamedTuple):
    country_iso3: str
    source: str
    missing: str | None
    has_any: bool


def why_left_out(database: Database, chosen: Choice, countries: Sequence[Country]) -> list[str]:
    if chosen.is_merged or not countries:
        why = "left out, with no survey that has a TFR and an index."
        return grouped((country.name, why) for country in countries)
    coverage = database.records(
        _Covered,
        """select country_iso3, source, missing, has_cm or has_cc or has_ci as has_any from coverage
        where dimension = 'total' and method = $method and list_contains($codes, country_iso3)
        order by survey_year""",
        method=chosen.method,
        codes=[country.iso3 for country in countries],
    )

    def reason(iso3: str) -> str:
        rows = [row for row in coverage if row.country_iso3 == iso3]
        own = [row for row in rows if chosen.source in (row.source, ALL_SOURCES)]
        if elsewhere := sorted({row.source for row in rows if row.has_any and row not in own}):
            sources = listed(elsewhere)
            return f"left out, being only in source {sources}. `--source all` mixes sources."
        if own and own[-1].missing:
            return f"left out, for lack of {own[-1].missing}."
        return f"left out, with no national figures for method {chosen.method} in this source."

    return grouped((country.name, reason(country.iso3)) for country in countries)


def newer_surveys(database: Database, peers: Sequence[Peer]) -> list[str]:
    """Of the merged record's latest surveys, those that could not be compared."""
    newer = database.tuples(
        """select later.country, arg_max(later.tfr, later.survey_year),
            arg_max(later.survey_label, later.survey_year)
        from questions.described_populations as used
        join questions.described_populations as later using (series_id)
        where list_contains($ids, used.population_id) and later.survey_year > used.survey_year
            and later.survey_class = 1 and later.is_in_series and later.tfr is not null
        group by later.country, used.population_id
        order by list_position($ids, used.population_id)""",
        ids=[peer.population_id for peer in peers],
    )
    tfrs = listed((f"{name} {tfr_text(tfr)} in {label}" for name, tfr, label in newer), 3)
    return [limit(f"A newer survey has a TFR but no index: {tfrs}.")] if newer else []


def unlike_show(database: Database, first: Peer) -> list[str]:
    [own] = database.tuples(
        f"select {', '.join(DETERMINANTS)} from indices where population_id = $id",
        id=first.population_id,
    )
    unlike = [
        f"{index.capitalize()} is {shown:.3f} here and {usual:.3f} in `show`"
        for index, usual in zip(DETERMINANTS, own, strict=True)
        if usual and (shown := first.figure(index)) and abs(shown - usual) >= 0.0005
    ]
    rule = "each index is from the kind of input that most of these countries have"
    if unlike:
        said = f"{possessive(first.country)} {listed(unlike)}, since {rule}."
    else:
        said = f"Here {rule}."
    return [f"{said} Each gap takes the best kind that both of its sides have."]


def unlike_recipes(database: Database, peers: Sequence[Peer], method: str) -> list[str]:
    recipes = database.value(
        """select count(distinct (cm_route, cm_recipe)) from questions.rankings
        where method = $method and list_contains($ids, population_id) and cm_route is not null""",
        method=method,
        ids=[peer.population_id for peer in peers],
    )
    said = "Cm was not obtained in the same way for every country."
    return [limit(said)] if recipes > 1 else []
