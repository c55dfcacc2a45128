"""Download whole surveys from the DHS Program API, and keep them until they are stored."""

import hashlib
import json
import shutil
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from multiprocessing.pool import ThreadPool
from pathlib import Path

from loaders.cells.web import ApiError, Unreachable
from loaders.dhs import indicators
from loaders.dhs import rows as api_rows
from loaders.dhs.api import Api, Row
from loaders.errors import BadFile, WarehouseError
from loaders.observations.batch import Batch, Draft, Origin, checksum
from loaders.observations.countries import DHS_CODE_BY_ISO3, country
from loaders.observations.surveys import DHS_ID

_WORKERS = 3
_INDICATORS_PER_QUERY = 25  # The API fails on a very long list.
_KEPT_SECONDS = 7 * 24 * 3600
_NOT_OF_WOMEN = ("SPA",)  # Surveys of health facilities.


@dataclass
class Download:
    """The surveys of one fetch. Each that arrived whole is a file in `folder`."""

    api: Api
    folder: Path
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

    def _path(self, survey_id: str) -> Path:
        key = hashlib.sha256(f"{self.api.url} {sorted(indicators.INDICATORS)}".encode())
        return self.folder / f"{survey_id}-{key.hexdigest()[:12]}.json"

    def _get(self, survey_id: str) -> bool:
        """Download a survey unless it is here already, and say whether it has any rows."""
        path = self._path(survey_id)
        if not path.exists() or time.time() - path.stat().st_mtime > _KEPT_SECONDS:
            ids = list(indicators.INDICATORS)
            rows: list[Row] = []
            for start in range(0, len(ids), _INDICATORS_PER_QUERY):
                chunk = ",".join(ids[start : start + _INDICATORS_PER_QUERY])
                rows += self.api.rows(
                    "data", surveyIds=survey_id, indicatorIds=chunk, breakdown="all"
                )
            if any(row.get("SurveyId") != survey_id for row in rows):
                raise ApiError("The reply has rows of another survey.")
            # Malaria and AIDS surveys may well lack every indicator. A DHS cannot.
            if not rows and survey_id.endswith("DHS"):
                raise ApiError("The reply has no rows.")
            if rows:
                self._validated(survey_id, rows, "")
            partial = path.with_suffix(".partial")
            partial.write_text(json.dumps(rows), encoding="utf-8")
            partial.replace(path)
        return path.stat().st_size > len("[]")

    def _try(self, survey_id: str) -> None:
        try:
            (self.arrived if self._get(survey_id) else self.empty).append(survey_id)
        except Unreachable:
            raise
        except WarehouseError as error:
            self.failed[survey_id] = str(error)

    def get(self, surveys: Sequence[str], report: Callable[[str, int, int], None]) -> None:
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
            # Unlike an executor's threads, these do not make Ctrl-C wait for a slow reply.
            with ThreadPool(_WORKERS) as pool:
                for done, _ in enumerate(pool.imap_unordered(self._try, surveys), 1):
                    report("Fetching surveys", done, len(surveys))
        except OSError as error:
            raise WarehouseError(
                f"Downloads cannot be kept in {self.folder}: {error.strerror}. Nothing was stored."
            ) from None

    def _validated(self, survey_id: str, rows: list[Row], sha: str) -> Batch:
        draft = Draft(survey_id)
        api_rows.read_records(rows, draft)
        citation = f"{api_rows.CITATION} [Accessed {date.today():%m-%d-%Y}]"
        url = f"{self.api.url}data?surveyIds={survey_id}&breakdown=all"
        return draft.finish(Origin(url, sha, "DHS API", indicators.SOURCE, citation))

    def batches(self) -> Iterator[Batch]:
        for survey_id in sorted(self.arrived):
            path = self._path(survey_id)
            try:
                rows = json.loads(path.read_bytes())
            except ValueError:
                path.unlink()
                raise BadFile(f"The saved copy of {survey_id} was damaged. Fetch again.") from None
            yield self._validated(survey_id, rows, checksum(path))

    def discard(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)
