"""What a decomposition is of, and the surveys at its ends."""

from typing import NamedTuple

from warehouse.database.reading import Database
from warehouse.questions.decompose.result import Basis, End, Series
from warehouse.questions.parts import DETERMINANTS
from warehouse.questions.places import Country
from warehouse.questions.scope import find_surveys
from warehouse.questions.selection import Choice


class Span(NamedTuple):
    """None stands for any. `starts` and `ends` are as `find_surveys` gives them."""

    country: Country
    dimension: str = "total"
    starts: list[str] | None = None
    ends: list[str] | None = None
    basis: Basis | None = None

    @classmethod
    def between(
        cls, database: Database, country: Country, start: str | int | None, end: str | int | None
    ) -> "Span":
        starts, ends = (find_surveys(database, country, text) for text in (start, end))
        return cls(country, starts=starts, ends=ends)

    @property
    def has_steps(self) -> bool:
        """A nation's whole span is given with each step of it."""
        return self.dimension == "total" and not (self.starts or self.ends)


class Survey(NamedTuple):
    """One population of a series, under one method."""

    series: Series
    end: End
    is_full: bool
    tfr: float | None
    tfr_predicted: float | None
    wanted_tfr: float | None
    fit_warning: str | None
    # By index.
    evidence: dict[str, str | None]

    def is_among(self, keys: list[str] | None) -> bool:
        return keys is None or f"{self.series.source} {self.end.survey_id}" in keys


class Pair(NamedTuple):
    before: Survey
    after: Survey
    is_whole_span: bool

    @property
    def key(self) -> tuple[int, int, int]:
        return self.after.series.series_id, self.before.end.year, self.after.end.year

    @property
    def wanted_births(self) -> float | None:
        before, after = self.before.wanted_tfr, self.after.wanted_tfr
        return None if before is None or after is None else after - before


def read_surveys(database: Database, span: Span, chosen: Choice) -> dict[int, list[Survey]]:
    """Each series' surveys, by its id, from the earliest."""
    evidence = ", ".join(f"{index}: {index}_evidence" for index in DETERMINANTS)
    where = "country_iso3 = $iso3 and dimension = $dimension and source = $source"
    rows = database.tuples(
        f"""select ({", ".join(Series._fields)}),
            (population_id, survey_id, survey_year, survey_label),
            survey_class = 1, tfr, tfr_predicted, wanted_tfr, fit_warning, {{{evidence}}}
        from (from questions.described_populations where is_in_series and {where})
        left join (
            select population_id, tfr_predicted, fit_warning, columns('_evidence$') from indices
            where method = $method and {where}
        ) using (population_id)
        order by population_id""",
        iso3=span.country.iso3,
        dimension=span.dimension,
        source=chosen.source,
        method=chosen.method,
    )
    by_series: dict[int, list[Survey]] = {}
    for series, end, *figures in rows:
        by_series.setdefault(series[0], []).append(Survey(Series(*series), End(*end), *figures))
    return by_series
