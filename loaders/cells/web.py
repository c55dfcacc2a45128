"""A polite client: it names itself, keeps its pace, and tries again after a passing fault."""

import threading
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from importlib.metadata import version
from typing import TypeVar

import httpx
import tenacity

from loaders.errors import WarehouseError

T = TypeVar("T")
# A little under four requests a second, so that no second has five.
_SECONDS_BETWEEN_REQUESTS = 0.26
_ATTEMPTS = 4
_CONNECT_ATTEMPTS = 2
_FIRST_WAIT_SECONDS = 0.5
_LONGEST_WAIT_SECONDS = 120
_TIMEOUT = httpx.Timeout(90, connect=3)
_PASSING_STATUSES = (408, 429, 500, 502, 503, 504)


class ApiError(WarehouseError):
    """The server did not give a whole answer."""


class NotFound(ApiError):
    """It has no such file."""


class Passing(ApiError):
    """A fault that is worth another try."""

    def __init__(self, message: str, wait: float = 0) -> None:
        super().__init__(message)
        self.wait = wait


class Unreachable(Passing):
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


def _failure(response: httpx.Response) -> ApiError:
    said = " ".join(next(response.iter_bytes(200), b"").decode(errors="replace").split())
    message = f"The server answered {response.status_code} {response.reason_phrase}: {said}"
    wait = _retry_after(response)
    if wait > _LONGEST_WAIT_SECONDS:
        return ApiError(f"{message} It asks for a wait of {wait:.0f} seconds.")
    if response.status_code in _PASSING_STATUSES:
        return Passing(message, wait)
    return NotFound(message) if response.status_code in (403, 404, 410) else ApiError(message)


class Client:
    def __init__(self, url: str) -> None:
        name = {"User-Agent": f"fertility-warehouse/{version('fertility-warehouse')}"}
        try:
            self._client = httpx.Client(
                base_url=url,
                headers=name,
                timeout=_TIMEOUT,
                follow_redirects=True,
                event_hooks={"request": [self._take_turn]},
            )
        except httpx.InvalidURL as error:
            raise ApiError(f"The address is not a URL: {error}") from None
        self.url = str(self._client.base_url.copy_with(userinfo=b"", query=None))
        self._closed, self._turn, self._last_request = threading.Event(), threading.Lock(), 0.0

    def close(self) -> None:
        """Also ends the waiting and paging of other threads."""
        self._closed.set()
        self._client.close()

    def _sleep(self, seconds: float) -> None:
        self._closed.wait(seconds)

    def _take_turn(self, request: httpx.Request) -> None:
        with self._turn:
            self._closed.wait(self._last_request + _SECONDS_BETWEEN_REQUESTS - time.monotonic())
            self._last_request = time.monotonic()

    @contextmanager
    def stream(self, path: str, parameters: Mapping[str, str]) -> Iterator[httpx.Response]:
        """A successful reply, to be read as it arrives."""
        if self._closed.is_set():
            raise ApiError("The fetch was stopped.")
        try:
            with self._client.stream("GET", path, params=parameters) as response:
                if not response.is_success:
                    raise _failure(response)
                yield response
        except (httpx.ConnectError, httpx.ConnectTimeout, httpx.ProxyError) as error:
            raise Unreachable(f"{self.url} cannot be reached ({error}).") from None
        except httpx.UnsupportedProtocol:
            raise ApiError("The address must start with http:// or https://.") from None
        except httpx.HTTPError as error:
            raise Passing(f"The reply broke off or timed out ({error!r}).") from None

    def patiently(self, attempt: Callable[[], T]) -> T:
        retrying = tenacity.Retrying(
            retry=tenacity.retry_if_exception_type(Passing),
            wait=_wait,
            stop=_stop,
            sleep=self._sleep,
            reraise=True,
        )
        return retrying(attempt)
