"""Download surveys from the DHS Program API, and keep them until they are stored."""

import hashlib
import json
import shutil
import time
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date
from functools import partial
from multiprocessing.pool import ThreadPool
from pathlib import Path

from loaders.cells.web import ApiError, Unreachable
from loaders.dhs import indicators
from loaders.dhs import rows as api_rows
from loaders.dhs.api import Api, Row
from loaders.errors import WarehouseError
from loaders.observations.batch import Batch, Draft, Origin
from loaders.observations.countries import DHS_CODE_BY_ISO3, country
from loaders.observations.surveys import DHS_ID

_WORKERS = 3
_INDICATORS_PER_QUERY = 25  # The API fails on a very long list.
_COUNTRIES_PER_QUERY = 30
_KEPT_SECONDS = 7 * 24 * 3600
_NOT_OF_WOMEN = ("SPA",)  # Surveys of health facilities.


Report = Callable[[str, int, int], None]


def _in_chunks(ids: Sequence[str]) -> list[str]:
    starts = range(0, len(ids), _INDICATORS_PER_QUERY)
    return [",".join(ids[start : start + _INDICATORS_PER_QUERY]) for start in starts]


@dataclass
class Download:
    """One fetch, survey by survey. Each part of it that arrived whole is a file in `folder`."""

    api: Api
    folder: Path
    # The ids of surveys. What failed may also be a list of indicators.
    arrived: list[str] = field(default_factory=list)
    empty: list[str] = field(default_factory=list)
    failed: dict[str, str] = field(default_factory=dict)

    def list_surveys(self, countries: Sequence[str] | None) -> list[str]:
        """The ids of the surveys of some ISO3 codes, or of all."""
        query: dict[str, str] = {}
        codes: dict[str, str] = {}
        if countries is not None:
            listed = {
                row.get("ISO3_CountryCode"): str(row.get("DHS_CountryCode"))
                for row in self.api.rows("countries")
            }
            for iso3 in countries:
                own = DHS_CODE_BY_ISO3.get(iso3)
                if not (code := own if own in listed.values() else listed.get(iso3)):
                    raise ApiError(f"The DHS API does not list {country(iso3).country}.")
                codes[code] = iso3
            query["countryIds"] = ",".join(codes)
        ids = {str(row.get("SurveyId")) for row in self.api.rows("surveys", **query)}
        surveys = sorted(i for i in ids if DHS_ID.fullmatch(i) and not i.endswith(_NOT_OF_WOMEN))
        surveys = [i for i in surveys if countries is None or i[:2] in codes]
        lacking = [
            country(c).country for k, c in codes.items() if k not in {i[:2] for i in surveys}
        ]
        if lacking or not surveys:
            raise ApiError(f"The DHS API lists no survey of {', '.join(lacking) or 'any country'}.")
        return surveys

    def _kept(self, part: str, download: Callable[[], list[Row]]) -> list[Row]:
        """The rows of a part, which are downloaded unless an earlier try has kept them."""
        key = hashlib.sha256(f"{self.api.url} {sorted(indicators.INDICATORS)} {part}".encode())
        path = self.folder / f"{key.hexdigest()[:24]}.json"
        if path.exists() and time.time() - path.stat().st_mtime < _KEPT_SECONDS:
            with suppress(ValueError):  # A damaged copy is downloaded again.
                return list(json.loads(path.read_bytes()))
        rows = download()
        partial_file = path.with_suffix(".partial")
        partial_file.write_text(json.dumps(rows), encoding="utf-8")
        partial_file.replace(path)
        return rows

    def _batch(self, name: str, query: str, rows: list[Row]) -> Batch:
        """What the API no longer gives of these surveys has been withdrawn."""
        draft = Draft(name)
        api_rows.read_records(rows, draft)
        citation = f"{api_rows.CITATION} [Accessed {date.today():%m-%d-%Y}]"
        sha = hashlib.sha256(json.dumps(rows).encode()).hexdigest()
        url = f"{self.api.url}data?{query}"
        return draft.finish(Origin(url, sha, "DHS API", indicators.SOURCE, citation, is_whole=True))

    def _checked(self, survey_id: str, rows: list[Row]) -> list[Row]:
        # Malaria and AIDS surveys may well lack every indicator. A DHS cannot.
        if not rows and survey_id.endswith("DHS"):
            raise ApiError("The reply has no rows.")
        if rows:
            self._batch(survey_id, "", rows)
        return rows

    def _download_survey(self, survey_id: str) -> list[Row]:
        rows: list[Row] = []
        for chunk in _in_chunks(list(indicators.INDICATORS)):
            rows += self.api.rows("data", surveyIds=survey_id, indicatorIds=chunk, breakdown="all")
        if any(row.get("SurveyId") != survey_id for row in rows):
            raise ApiError("The reply has rows of another survey.")
        return self._checked(survey_id, rows)

    def _survey(self, survey_id: str) -> list[Row]:
        return self._kept(survey_id, partial(self._download_survey, survey_id))

    def _get_survey(self, survey_id: str) -> None:
        (self.arrived if self._survey(survey_id) else self.empty).append(survey_id)

    def _try(self, get: Callable[[str], None], part: str) -> None:
        try:
            get(part)
        except Unreachable:
            raise
        except WarehouseError as error:
            self.failed[part] = str(error)

    def _each(
        self, get: Callable[[str], None], parts: Sequence[str], step: str, report: Report
    ) -> None:
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
            # Unlike an executor's threads, these do not make Ctrl-C wait for a slow reply.
            with ThreadPool(_WORKERS) as pool:
                for done, _ in enumerate(pool.imap_unordered(partial(self._try, get), parts), 1):
                    report(step, done, len(parts))
        except OSError as error:
            raise WarehouseError(
                f"Downloads cannot be kept in {self.folder}: {error.strerror}. Nothing was stored."
            ) from None

    def get(self, surveys: Sequence[str], report: Report) -> None:
        self._each(self._get_survey, surveys, "Fetching surveys", report)

    def batches(self) -> Iterator[Batch]:
        for survey_id in sorted(self.arrived):
            yield self._batch(
                survey_id, f"surveyIds={survey_id}&breakdown=all", self._survey(survey_id)
            )

    def discard(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)


@dataclass
class NationalDownload(Download):
    """National figures alone, asked for by indicator, across surveys."""

    rows: dict[str, list[Row]] = field(default_factory=lambda: defaultdict(list))
    has_every_indicator: bool = True

    def get(self, surveys: Sequence[str], report: Report) -> None:
        # The API gives a nation's figures by age only among its subgroups.
        by_age = [name for name, row in indicators.INDICATORS.items() if row["age_groups"]]
        totals = [name for name in indicators.INDICATORS if name not in by_age]
        breakdowns = dict.fromkeys(_in_chunks(totals), "national") | dict.fromkeys(by_age, "all")
        codes = sorted({survey_id[:2] for survey_id in surveys})
        where = {"countryIds": ",".join(codes)} if len(codes) <= _COUNTRIES_PER_QUERY else {}
        replies: dict[str, list[Row]] = {}

        def get_part(ids: str) -> None:
            query = {"indicatorIds": ids, "breakdown": breakdowns[ids], **where}
            replies[ids] = self._kept(str(query), partial(self.api.rows, "data", **query))

        self._each(get_part, list(breakdowns), "Fetching indicators", report)
        self.has_every_indicator = not self.failed
        for ids in sorted(replies):
            for row in filter(api_rows.is_national, replies[ids]):
                self.rows[str(row.get("SurveyId"))].append(row)
        if replies:
            for survey_id in surveys:
                self._try(self._check_survey, survey_id)

    def _check_survey(self, survey_id: str) -> None:
        """Some of the DHS Program's surveys are not of women, and have no national figure here."""
        rows = self.rows[survey_id]
        (self.arrived if rows and self._checked(survey_id, rows) else self.empty).append(survey_id)

    def batches(self) -> Iterator[Batch]:
        rows = [row for survey_id in sorted(self.arrived) for row in self.rows[survey_id]]
        batch = self._batch("The national figures", "breakdown=national", rows)
        origin = replace(batch.origin, is_whole=self.has_every_indicator, is_national=True)
        yield replace(batch, origin=origin)
