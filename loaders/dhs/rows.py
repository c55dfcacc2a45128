"""Rows in the layout of the DHS Program API: its JSON, its CSV, and HDX's copies."""

import json
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from typing import Any

from loaders.cells.formats import Format, records
from loaders.cells.grid import Grid
from loaders.dhs.indicators import SOURCE, Figure, add_figures, is_of_nation
from loaders.errors import BadFile
from loaders.observations.batch import Draft
from loaders.observations.names import fold, tidy
from loaders.observations.options import Options

CITATION = (
    "The DHS Program Indicator Data API, The Demographic and Health Surveys (DHS) Program. ICF. "
    "Originally funded by the United States Agency for International Development (USAID). "
    "Available from api.dhsprogram.com."
)
_REQUIRED = ("SurveyId", "IndicatorId", "Value", "CharacteristicCategory", "CharacteristicLabel")
_text = lru_cache(10_000)(tidy)


@lru_cache(1000)
def _key(header: str) -> str:
    """R and spreadsheets respell SurveyId as survey_id or Survey Id."""
    return fold(header).replace(" ", "")


def _figures(rows: Iterable[tuple[int, Any]], draft: Draft, sheet: str = "") -> Iterator[Figure]:
    place = draft.place("", sheet)
    for number, row in rows:
        fields = row if isinstance(row, Mapping) else {}
        cells = {_key(str(k)): "" if v is None else _text(str(v)) for k, v in fields.items()}
        if lacking := [name for name in _REQUIRED if name.lower() not in cells]:
            draft.refuse([number], place, f"it has no {' or '.join(lacking)}.")
        elif not cells["surveyid"].startswith("#"):  # HDX puts HXL tags under the header.
            yield Figure(
                row=number,
                place=("column Value", sheet),
                country=cells.get("countryname", ""),
                survey=cells["surveyid"],
                survey_label=cells.get("surveyyearlabel", ""),
                indicator=cells["indicatorid"].upper(),
                category=cells["characteristiccategory"],
                characteristic=cells["characteristiclabel"],
                value=cells["value"],
                characteristic_id=cells.get("characteristicid", ""),
                characteristic_order=cells.get("characteristicorder", ""),
                is_preferred=cells.get("ispreferred", "1").lower() in ("1", "1.0", "true"),
                sample_size=cells.get("denominatorunweighted", ""),
                level_rank=cells.get("levelrank", ""),
                weighted_size=cells.get("denominatorweighted", ""),
                ci_low=cells.get("cilow", ""),
                ci_high=cells.get("cihigh", ""),
            )


def is_national(row: Mapping[str, Any]) -> bool:
    """Of a row as the API gives it."""
    return is_of_nation(str(row.get("CharacteristicCategory")))


def read_records(rows: Iterable[Any], draft: Draft) -> None:
    add_figures(_figures(enumerate(rows, 1), draft), draft)


def read_json(text: str, draft: Draft) -> None:
    """A saved reply of the API, or a list of its rows."""
    try:
        reply = json.loads(text)
    except json.JSONDecodeError as error:
        cause = f"the JSON is damaged or cut short ({error.msg})"
        raise BadFile(f"{draft.name}, row {error.lineno}, column {error.colno}: {cause}.") from None
    except (RecursionError, ValueError):
        raise BadFile(f"{draft.name}: the JSON is not a reply of the DHS API.") from None
    reply = reply if isinstance(reply, dict) else {"Data": reply}
    data = reply.get("Data")
    if not isinstance(data, list):
        raise BadFile(f"{draft.name}: the JSON has no list 'Data', as the DHS API's replies have.")
    is_whole = str(reply.get("TotalPages", 1)) in ("0", "1")
    promised = reply.get("RecordCount" if is_whole else "RecordsReturned", len(data))
    if str(promised) != str(len(data)):
        raise BadFile(f"{draft.name}: it promises {promised} rows, and has {len(data)}.")
    if not is_whole:
        draft.warnings.append(
            f"{draft.name} is only page {reply.get('Page')} of {reply['TotalPages']}. "
            "Load the other pages too."
        )
    read_records(data, draft)


def _find_header(grid: Grid, options: Options) -> int | None:
    for index, row in enumerate(grid.top_rows()):
        if {"surveyid", "indicatorid"} <= set(map(_key, row)):
            return index
    return None


def _read_grid(grid: Grid, header_index: int, draft: Draft, options: Options) -> None:
    header = grid.row(header_index)
    rows = (
        (n, dict(zip(header, row, strict=True))) for n, row in records(grid, header_index, draft)
    )
    add_figures(_figures(rows, draft, grid.sheet), draft)


FORMAT = Format("DHS API rows", _find_header, _read_grid, SOURCE, CITATION)
