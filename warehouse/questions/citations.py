"""What an answer rests on: its citations, its sources' caveats, and what is in doubt."""

from collections.abc import Iterable
from typing import NamedTuple

from loaders.observations.names import listed
from warehouse.database.reading import Database
from warehouse.render.topics import citation, limit

_WANTED = "population_id in (select unnest($ids::integer[]))"


class _Load(NamedTuple):
    population_id: int
    source: str
    citation: str
    caveat: str | None
    is_merged: bool
    is_borrowed: bool


class _Dispute(NamedTuple):
    population_id: int
    where: str
    measure: str
    value: float
    source: str
    other_value: float

    def __str__(self) -> str:
        return (
            f"{self.measure} in {self.where} is {self.value:g} ({self.source}) but "
            f"{self.other_value:g} elsewhere"
        )


class Citations:
    """Read once for some populations, and then said of any of them."""

    def __init__(self, database: Database, populations: Iterable[int]) -> None:
        ids = sorted(set(populations))
        self._loads = database.records(
            _Load,
            f"from questions.cited_loads where {_WANTED} order by is_borrowed, source, citation",
            ids=ids,
        )
        self._disputes = database.records(
            _Dispute,
            f"""select population_id, measure, value, figures.source,
                concat_ws(' ', used.country, nullif(subgroup, 'Total'), survey_label) as "where",
                if(other_high - value > value - other_low, other_high, other_low) as other_value
            from (from questions.described_populations where is_merged and {_WANTED}) as used
            join (from analytics.provenance where is_disputed) as figures
                using (survey_id, dimension, subgroup)
            where age is null and contraceptive is null
            order by measure != 'tfr', measure != 'cpr_percent', population_id desc, measure""",
            ids=ids,
        )
        self._overlapping = database.tuples(
            f"""select population_id, survey_label from questions.described_populations
            where may_overlap and {_WANTED} order by survey_year""",
            ids=ids,
        )

    def _doubts(self, ids: set[int]) -> list[str]:
        doubts = []
        if disputes := [str(one) for one in self._disputes if one.population_id in ids]:
            doubts.append(f"Disputed: {listed(disputes, 2)}.")
        if labels := [label for one, label in self._overlapping if one in ids]:
            doubts.append(
                f"The regions of {listed(labels)} may be of more than one set, and overlap."
            )
        return list(map(limit, doubts))

    def of(self, populations: Iterable[int], caveats: bool = True) -> list[str]:
        ids = set(populations)
        loads = [load for load in self._loads if load.population_id in ids]
        # A source's caveat is about that source alone, and the merged record may have mended it.
        limits = dict.fromkeys(
            f"Of source {load.source} alone: {load.caveat}"
            if load.is_merged
            else limit(load.caveat)
            for load in loads
            if load.caveat and caveats
        )
        cited = dict.fromkeys(citation(load.source, load.citation) for load in loads)
        return [*self._doubts(ids), *limits, *cited]


def citations(database: Database, populations: Iterable[int], caveats: bool = True) -> list[str]:
    ids = set(populations)
    return Citations(database, ids).of(ids, caveats)
