"""Tables of the UN's World Population Prospects: fertility by age, and total fertility."""

import re

from loaders.agencies.estimates import Figures, find_place
from loaders.cells.formats import Format, find_row, positions, records
from loaders.cells.grid import Grid
from loaders.errors import BadFile
from loaders.observations.batch import Draft
from loaders.observations.names import fold
from loaders.observations.options import Options
from loaders.observations.vocabulary import AGE_GROUPS, Quantity, find_series

_ROLES = {
    "variant": {"variant"},
    "code": {"country code", "location code"},
    "type": {"type"},
    "years": {"period", "year"},
}
_YEARS = re.compile(r"\d{4}( ?[-–] ?\d{4})?")


def _find_header(grid: Grid, options: Options) -> int | None:
    return find_row(grid, _ROLES["variant"], _ROLES["code"])


def _columns(header: list[str], titles: str, measure: str) -> dict[int, tuple[Quantity, str]]:
    """Each column's quantity, and its years if the header gives them. The title names the rest."""
    by_age = "age specific fertility rates" in titles and "percentage" not in titles
    is_total = "total fertility" in titles
    if not re.search(r"\bfile \w+", titles):  # The user may name only what no title does.
        by_age, is_total = by_age or measure == "asfr_per_1000", is_total or measure == "tfr"
    columns = {}
    for index, text in enumerate(header):
        if by_age and (age := text.replace("–", "-")) in AGE_GROUPS:
            columns[index] = Quantity("asfr_per_1000", age), ""
        elif is_total and _YEARS.fullmatch(text):
            columns[index] = Quantity("tfr"), text
        elif quantity := find_series(text):
            columns[index] = quantity, ""
    return columns


def _read(grid: Grid, index: int, draft: Draft, options: Options) -> None:
    header, figures = grid.row(index), Figures(draft, grid.sheet)
    at = positions(header, **_ROLES)
    titles = [cell for row in range(index) for cell in grid.row(row) if cell]
    cited = (re.match(r"suggested citation: *(.*)", title, re.IGNORECASE) for title in titles)
    draft.citation = next((match[1] for match in cited if match), draft.citation)
    columns = _columns(header, fold(" ".join(titles)), options.measure)
    if not columns or not ("years" in at or all(years for _, years in columns.values())):
        cause = "the title of this UN table names neither total fertility nor age-specific rates."
        if not any(re.match(r"file \w+", fold(title)) for title in titles) and not options.measure:
            cause += " If it was cut off, name the measure with --measure: tfr or asfr_per_1000."
        raise BadFile(f"{draft.name}: {cause}")
    for number, row in records(grid, index, draft):
        name, count = row[at["variant"] + 1], len(columns)
        if "type" in at and not fold(row[at["type"]]).startswith("country"):
            draft.skip("figures of aggregates, and of places with no ISO code", name, count)
        elif fold(row[at["variant"]]) != "estimates":
            draft.skipped["projections"] += count
        elif iso3 := find_place(draft, name, row[at["code"]], count):
            for column, (quantity, years) in columns.items():
                period = years or row[at["years"]]
                figures.estimate(iso3, period, quantity, row[column], number, header[column])


_CITATION = "United Nations, Population Division. World Population Prospects."
FORMAT = Format("UN World Population Prospects", _find_header, _read, citation=_CITATION)
