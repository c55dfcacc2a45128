"""The surveys that a comparison sets side by side, and the gaps between them."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from warehouse.database.reading import Database
from warehouse.questions.compare.gaps import Ratio, gap_as_given, split_gap
from warehouse.questions.compare.result import Compared, Peer
from warehouse.questions.errors import read_variances
from warehouse.questions.parts import DETERMINANTS
from warehouse.questions.selection import Choice
from warehouse.render.records import field_names

ALL_SOURCES = "all"
NEAR_YEARS = 5
_MAIN = ("cm", "cc", "ci")
_PEER = ", ".join(field_names(Peer))
_NATIONS = """dimension = 'total' and list_contains($codes, country_iso3)"""


def from_merged(database: Database, codes: Sequence[str], year: int | None) -> list[Compared]:
    """Each country's latest survey that has a TFR and an index, or its nearest to a year."""
    nations = database.tuples(
        f"""select country_iso3, population_id from questions.described_populations
        where is_comparable and is_country and {_NATIONS}
        qualify row_number() over (
            partition by country_iso3 order by abs(survey_year - $year), survey_year desc
        ) = 1
        order by list_position($codes, country_iso3)""",
        codes=codes,
        year=year or 9999,
    )
    if len(nations) < 2 or nations[0][0] != codes[0]:
        return []
    ids = [population_id for _, population_id in nations]
    # The models `peer_indices` and `peer_ratios` are of these populations.
    database.connection.execute("set variable compared = $ids::integer[]", {"ids": ids})
    first, *others = database.records(
        Peer,
        f"""select {_PEER} from questions.peer_indices
        join (
            select * exclude (is_in_series) from questions.rankings
            where is_merged and dimension = 'total' and list_contains($ids, population_id)
        ) using (population_id, method)
        join countries using (country_iso3) order by list_position($ids, population_id)""",
        ids=ids,
    )
    ratios = defaultdict(list)
    for other_id, *ratio in database.tuples(
        """select from_population_id, index_name, ratio, is_from_estimate, is_to_estimate
        from questions.peer_ratios order by list_position($order, index_name)""",
        order=list(DETERMINANTS),
    ):
        ratios[other_id].append(Ratio(*ratio))
    known = read_variances(database, ids)
    found = [Compared(first, is_merged=True)]
    for other in others:
        shared = ratios[other.population_id]
        own, theirs = (known.get((peer.population_id, peer.method), {}) for peer in (first, other))
        is_partial = len(shared) < len(DETERMINANTS)
        gap = split_gap(first, other, shared, is_partial, (own, theirs))
        found.append(Compared(other, gap, is_merged=True))
    return found


class _Survey(NamedTuple):
    peer: Peer
    rank: int
    is_in_series: bool
    is_estimate: bool

    def away(self, year: int | None) -> int:
        return abs(self.peer.survey_year - year) if year else 0


def _one_each(surveys: list[_Survey], year: int | None) -> dict[str, _Survey]:
    """Each country's latest survey, or nearest, that has the indices most of the others have."""
    by_country = defaultdict(list)
    for survey in surveys:
        by_country[survey.peer.country_iso3].append(survey)
    common = [
        name
        for name in _MAIN
        if 2 * len({s.peer.country_iso3 for s in surveys if s.peer.figure(name)}) > len(by_country)
    ]

    def unfitness(survey: _Survey) -> tuple[int, ...]:
        lacking = sum(survey.peer.figure(name) is None for name in common)
        away = survey.away(year)
        return away > NEAR_YEARS, lacking, not survey.is_in_series, away, -survey.peer.survey_year

    return {iso3: min(own, key=unfitness) for iso3, own in by_country.items()}


def _loaded_surveys(database: Database, codes: Sequence[str]) -> list[_Survey]:
    rows = database.tuples(
        f"""select ({_PEER}), rank, is_in_series, is_estimate
        from (from indices where {_NATIONS})
        join (
            select population_id, method, cp_in_product, missing, rank, is_in_series, is_estimate
            from questions.rankings where dimension = 'total' and not is_merged
        ) using (population_id, method)
        semi join (from questions.described_populations where is_country) using (population_id)
        join (select country_iso3, world_region from countries) using (country_iso3)
        order by rank""",
        codes=codes,
    )
    return [_Survey(Peer(*peer), *rest) for peer, *rest in rows]


def from_sources(
    database: Database, codes: Sequence[str], year: int | None, is_mixed: bool, is_filled: bool
) -> dict[Choice, list[Peer]]:
    """Each loaded source and method that has the first country. Best first.

    More countries come first, then more indices shared with the first, then the ranking. With
    `is_filled`, a country that lacks a bundled method's duration comes in under the default.
    """
    groups: dict[tuple[str, str], list[_Survey]] = defaultdict(list)
    for survey in _loaded_surveys(database, codes):
        groups[ALL_SOURCES if is_mixed else survey.peer.source, survey.peer.method].append(survey)
    chosen = {key: _one_each(surveys, year) for key, surveys in groups.items()}
    default = database.value("select usual_method from questions.default_names")
    alike = database.column("select distinct method from questions.rankings where is_like_default")
    ranked = []
    for (source, method), own in chosen.items():
        if codes[0] not in own:
            continue
        first = own[codes[0]]
        if is_filled and method in alike:
            own = chosen.get((source, default), {}) | own
        peers = [own[code].peer for code in codes if code in own]
        shared = sum(bool(first.peer.figure(n) and p.figure(n)) for p in peers[1:] for n in _MAIN)
        is_far = first.away(year) > NEAR_YEARS
        order = (len(peers) < 2, first.is_estimate, -len(peers), is_far, -shared, first.rank)
        choice = Choice(
            source,
            method,
            last_year=0 if year else first.peer.survey_year,
            last_label=first.peer.survey_label,
            is_estimate=first.is_estimate,
        )
        ranked.append((order, choice, peers))
    return {choice: peers for _, choice, peers in sorted(ranked, key=lambda one: one[0])}


def with_gaps(database: Database, peers: Sequence[Peer]) -> list[Compared]:
    """For one source, whose indices are taken as they are."""
    known = read_variances(database, (peer.population_id for peer in peers))
    variances = [known.get((peer.population_id, peer.method), {}) for peer in peers]
    return [
        Compared(peer, gap_as_given(peers[0], peer, (variances[0], theirs)) if number else None)
        for number, (peer, theirs) in enumerate(zip(peers, variances, strict=True))
    ]
