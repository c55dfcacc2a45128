"""The figures that a paper rests on, as sheets that `load` reads."""

import csv
import io
from collections.abc import Sequence
from typing import NamedTuple

from warehouse.database.reading import Database
from warehouse.questions.places import Country
from warehouse.render.spreadsheet_text import guarded

DIMENSIONS = ("total", "residence", "education", "wealth", "region")
SHEET = "inputs.csv"
# One sheet cannot hold a survey's own figure and an estimate of the same one.
CALIBRATION_SHEET = "calibration.csv"
_WOMENS_FILES = ("DHS recode", "IPUMS-DHS", "MICS")


class Input(NamedTuple):
    """Up to `source`, these are the columns of the sheet."""

    country: str
    survey: str
    survey_label: str
    survey_type: str
    dimension: str
    subgroup: str
    parent: str | None
    measure: str
    age: str | None
    contraceptive: str | None
    value: float
    standard_error: float | None
    sample_size: int | None
    evidence: str
    estimator: str | None
    derivation: str | None
    note: str | None
    source: str
    is_for_calibration: bool
    origin: str | None
    format: str | None
    citation: str | None

    @property
    def figure(self) -> str:
        parts = self.country, self.survey, self.subgroup, self.measure, self.age, self.contraceptive
        return " ".join(filter(None, parts))

    @property
    def name(self) -> str:
        return f"{self.figure}, to calibrate" if self.is_for_calibration else self.figure


_COLUMNS = Input._fields[: Input._fields.index("source") + 1]


def read_inputs(database: Database, countries: Sequence[Country]) -> list[Input]:
    """The first country's subgroups too. An id that is ours gives way to the survey's years."""
    return database.records(
        Input,
        f"""with named as (
            select population_id, own.country_iso3, own.country, dimension, subgroup,
                parent_subgroup as parent, split_part(surveys.survey_label, ' ', 1) as survey_label,
                if(regexp_matches(survey_id, '^[A-Z]{{2}}[0-9]{{4}}[A-Z]{{3}}$|_'), survey_id,
                    split_part(surveys.survey_label, ' ', 1)) as survey,
                coalesce(surveys.survey_type, 'survey') as survey_type
            from questions.described_populations as own join surveys using (survey_id)
            where is_merged and list_contains($codes, own.country_iso3)
                and (dimension = 'total'
                    or (own.country_iso3 = $codes[1] and list_contains($dimensions, dimension)))
        )
        select {", ".join(Input._fields)}
        from named join questions.paper_inputs using (population_id)
        order by list_position($codes, country_iso3), population_id, measure, age, contraceptive""",
        codes=[country.iso3 for country in countries],
        dimensions=list(DIMENSIONS),
    )


def has_replicates(used: Sequence[Input]) -> bool:
    return any(one.format in _WOMENS_FILES for one in used)


def _sheet(rows: Sequence[Input], version: str) -> str:
    file = io.StringIO()
    writer = csv.writer(file, lineterminator="\n")
    writer.writerow([*_COLUMNS, "warehouse_version"])
    for row in rows:
        cells = (guarded(cell) if isinstance(cell, str) else cell for cell in row[: len(_COLUMNS)])
        writer.writerow([*cells, version])
    return file.getvalue()


def sheets(used: Sequence[Input], version: str) -> dict[str, str]:
    taken = {one.figure for one in used if not one.is_for_calibration}
    apart = [one for one in used if one.is_for_calibration and one.figure in taken]
    written = {SHEET: _sheet([one for one in used if one not in apart], version)}
    if apart:
        written[CALIBRATION_SHEET] = _sheet(apart, version)
    return written
