"""A client of the DHS Program API that gives a whole reply or an error."""

import json
import threading
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from typing import Any

import httpx
import tenacity

from loaders.cells import limits
from loaders.errors import WarehouseError

API_URL = "https://api.dhsprogram.com/rest/dhs/"
_ATTEMPTS = 4
_CONNECT_ATTEMPTS = 2
_FIRST_WAIT_SECONDS = 0.5
_LONGEST_WAIT_SECONDS = 120
_TIMEOUT = httpx.Timeout(90, connect=3)
_PASSING_STATUSES = (408, 429, 500, 502, 503, 504)

Row = dict[str, Any]


class ApiError(WarehouseError):
    """The API did not give a whole answer."""


class _Passing(ApiError):
    """A fault that is worth another try."""

    def __init__(self, message: str, wait: float = 0) -> None:
        super().__init__(message)
        self.wait = wait


class Unreachable(_Passing):
    """No connection could be made."""


def _retry_after(response: httpx.Response) -> float:
    text = response.headers.get("Retry-After", "0")
    try:
        if text.isdecimal():
            return float(text)
        return float((parsedate_to_datetime(text) - datetime.now(UTC)).total_seconds())
    except (TypeError, ValueError):
        return 0


def _wait(state: tenacity.RetryCallState) -> float:
    backoff = tenacity.wait_exponential(multiplier=_FIRST_WAIT_SECONDS)(state)
    return max(backoff, getattr(state.outcome and state.outcome.exception(), "wait", 0))


def _stop(state: tenacity.RetryCallState) -> bool:
    is_unreachable = isinstance(state.outcome and state.outcome.exception(), Unreachable)
    return state.attempt_number >= (_CONNECT_ATTEMPTS if is_unreachable else _ATTEMPTS)


class Api:
    def __init__(self, url: str) -> None:
        try:
            self._client = httpx.Client(base_url=url, timeout=_TIMEOUT, follow_redirects=True)
        except httpx.InvalidURL as error:
            raise ApiError(f"The API's address is not a URL: {error}") from None
        self.url = str(self._client.base_url.copy_with(userinfo=b"", query=None))
        self._closed = threading.Event()

    def close(self) -> None:
        """Also ends the waiting and paging of other threads."""
        self._closed.set()
        self._client.close()

    def _sleep(self, seconds: float) -> None:
        self._closed.wait(seconds)

    def _download(self, resource: str, parameters: dict[str, str]) -> bytes:
        if self._closed.is_set():
            raise ApiError("The fetch was stopped.")
        body = bytearray()
        try:
            with self._client.stream("GET", resource, params=parameters) as response:
                for chunk in response.iter_bytes():
                    body += chunk
                    limits.check(resource, len(body), limits.API_REPLY_BYTES, "bytes in a reply")
        except (httpx.ConnectError, httpx.ConnectTimeout, httpx.ProxyError) as error:
            raise Unreachable(f"{self.url} cannot be reached ({error}).") from None
        except httpx.UnsupportedProtocol:
            raise ApiError("The API's address must start with http:// or https://.") from None
        except httpx.HTTPError as error:
            raise _Passing(f"The reply broke off or timed out ({error!r}).") from None
        if response.is_success:
            return bytes(body)
        said = " ".join(body[:200].decode(errors="replace").split())
        message = f"The API answered {response.status_code} {response.reason_phrase}: {said}"
        wait = _retry_after(response)
        if wait > _LONGEST_WAIT_SECONDS:
            raise ApiError(f"{message} It asks for a wait of {wait:.0f} seconds.")
        if response.status_code in _PASSING_STATUSES:
            raise _Passing(message, wait)
        raise ApiError(message)

    def _page(
        self, resource: str, parameters: dict[str, str], page: int
    ) -> tuple[int, int, list[Row]]:
        """The number of pages and of rows in the whole reply, and this page's rows."""
        body = self._download(
            resource, parameters | {"f": "json", "perPage": "5000", "page": str(page)}
        )
        try:
            reply = json.loads(body)
            pages, count, rows = int(reply["TotalPages"]), int(reply["RecordCount"]), reply["Data"]
            is_sound = (
                all(isinstance(row, dict) for row in rows)
                and len(rows) == int(reply.get("RecordsReturned", len(rows)))
                and (not count or (rows and int(reply.get("Page", page)) == page))
            )
        except (ValueError, TypeError, KeyError, RecursionError):
            raise _Passing("The reply is cut short, or is not the API's JSON.") from None
        if not is_sound:
            raise _Passing(f"Page {page} of the reply lacks rows, or is another page.")
        return pages, count, list(rows)

    def rows(self, resource: str, **parameters: str) -> list[Row]:
        """Every row of a query, checked against the number that the API promised."""
        retrying = tenacity.Retrying(
            retry=tenacity.retry_if_exception_type(_Passing),
            wait=_wait,
            stop=_stop,
            sleep=self._sleep,
            reraise=True,
        )
        pages, count, rows = retrying(self._page, resource, parameters, 1)
        limits.check(resource, pages, limits.API_PAGES, "pages in a reply")
        limits.check(resource, count, limits.API_ROWS, "rows in a reply")
        for page in range(2, pages + 1):
            if len(rows) <= count:
                rows += retrying(self._page, resource, parameters, page)[2]
        if len(rows) != count:
            raise ApiError(f"The API promised {count:,} rows, and sent {len(rows):,}.")
        return rows
