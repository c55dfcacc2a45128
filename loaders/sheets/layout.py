"""A sheet's layout: each column's role, and why it was chosen. `--map` and guesses fill it in."""

from collections.abc import Mapping
from enum import StrEnum
from typing import NamedTuple

from loaders.observations.options import Doubt
from loaders.sheets.qualifiers import Filter

STATED = "stated"
BY_HEADER = "by its header"
BY_CELLS = "by its cells"


class Role(StrEnum):
    """Up to NOTE, these are the rows of reference/columns.csv."""

    COUNTRY = "country"
    COUNTRY_ISO3 = "country_iso3"
    SURVEY = "survey"
    YEAR = "year"
    START_YEAR = "start_year"
    END_YEAR = "end_year"
    SURVEY_TITLE = "survey_title"
    SURVEY_LABEL = "survey_label"
    SURVEY_TYPE = "survey_type"
    DIMENSION = "dimension"
    SUBGROUP = "subgroup"
    PARENT = "parent"
    MEASURE = "measure"
    AGE = "age"
    CONTRACEPTIVE = "contraceptive"
    VALUE = "value"
    UNIT = "unit"
    STANDARD_ERROR = "standard_error"
    SAMPLE_SIZE = "sample_size"
    EVIDENCE = "evidence"
    ESTIMATOR = "estimator"
    DERIVATION = "derivation"
    NOTE = "note"
    MARITAL_STATUS = "marital_status"
    # It says of some rows that they are not what the model needs.
    FILTER = "filter"
    SKIP = "skip"
    UNKNOWN = "?"


class Meaning(NamedTuple):
    """What a header, a title or a sheet's name says of every figure under it."""

    measure: str = ""
    country: str = ""
    survey: str = ""
    age: str = ""
    contraceptive: str = ""
    dimension: str = ""
    subgroup: str = ""

    def __str__(self) -> str:
        return ":".join(filter(None, self))

    def over(self, other: "Meaning") -> "Meaning":
        return Meaning._make(own or theirs for own, theirs in zip(self, other, strict=True))


class Column(NamedTuple):
    position: int
    header: str
    role: Role = Role.UNKNOWN
    why: str = ""
    # Of a column of values. A column of subgroups may have a dimension.
    meaning: Meaning = Meaning()
    filter: Filter | None = None
    # What the user must settle before the sheet can be read.
    question: Doubt | None = None

    @property
    def name(self) -> str:
        """As `--map` takes it."""
        return self.header or f"#{self.position + 1}"

    def taking(self, role: Role, why: str, meaning: Meaning | None = None) -> "Column":
        return Column(self.position, self.header, role, why, meaning or Meaning())


class Layout(NamedTuple):
    header_row: int
    columns: list[Column]
    # What holds for the whole sheet, from the options or from the sheet's name.
    given: Meaning
    # The meanings that the user gave to cells: by column, and then by the cell's code.
    cells: Mapping[int, Mapping[int, str]]
    is_of_estimates: bool
    # What the sheet lacks, where no one column is in question.
    questions: list[Doubt]

    def having(self, role: Role) -> list[Column]:
        return [column for column in self.columns if column.role is role]
