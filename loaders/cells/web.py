"""A polite client: it names itself, keeps its pace, and tries again after a passing fault."""

import os
import ssl
import threading
import time
import urllib.request
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from importlib.metadata import version
from typing import TypeVar

import httpx
import socksio
import tenacity
import truststore

from loaders.errors import WarehouseError

T = TypeVar("T")
# A little under four requests a second, so that no second has five.
_SECONDS_BETWEEN_REQUESTS = 0.26
_ATTEMPTS = 4
_CONNECT_ATTEMPTS = 2
_FIRST_WAIT_SECONDS = 0.5
_LONGEST_BACKOFF_SECONDS = 10
_LONGEST_WAIT_SECONDS = 120
_OUTAGE_SECONDS = 90
_TIMEOUT = httpx.Timeout(90, connect=3)
_RETRYABLE_STATUSES = (408, 429, 500)
_OUTAGE_STATUSES = (502, 503, 504)


class ApiError(WarehouseError):
    """The server did not give a whole answer."""


class NotFound(ApiError):
    """It has no such file."""


class RetryableError(ApiError):
    """A fault that is worth another try."""

    def __init__(self, message: str, wait: float = 0) -> None:
        super().__init__(message)
        self.wait = wait


class Outage(RetryableError):
    """The server or the way to it is down, perhaps for a minute."""


class Unreachable(Outage):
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
    backoff = tenacity.wait_exponential(_FIRST_WAIT_SECONDS, _LONGEST_BACKOFF_SECONDS)(state)
    return max(backoff, getattr(state.outcome and state.outcome.exception(), "wait", 0))


def _failure(response: httpx.Response) -> ApiError:
    said = " ".join(next(response.iter_bytes(200), b"").decode(errors="replace").split())
    message = f"The server answered {response.status_code} {response.reason_phrase}: {said}"
    wait = _retry_after(response)
    if wait > _LONGEST_WAIT_SECONDS:
        return ApiError(f"{message} It asks for a wait of {wait:.0f} seconds.")
    if response.status_code in _OUTAGE_STATUSES:
        return Outage(message, wait)
    if response.status_code in _RETRYABLE_STATUSES:
        return RetryableError(message, wait)
    return NotFound(message) if response.status_code in (403, 404, 410) else ApiError(message)


def _proxy_for(url: httpx.URL) -> httpx.Proxy | None:
    """As the environment or the system's settings name it."""
    proxies = urllib.request.getproxies()
    address = proxies.get(url.scheme) or proxies.get("all")
    if not address or urllib.request.proxy_bypass(url.netloc.decode()):
        return None
    try:
        return httpx.Proxy(address if "://" in address else f"http://{address}")
    except (ValueError, httpx.InvalidURL):  # Its message would show a password.
        raise ApiError(
            f"The proxy in {url.scheme.upper()}_PROXY or ALL_PROXY cannot be used. Its address "
            "must be like http://host:port or socks5://host:port."
        ) from None


def _certificates() -> ssl.SSLContext:
    """The system's, where a company keeps that of its proxy, and any in SSL_CERT_FILE."""
    context = truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    if file := os.environ.get("SSL_CERT_FILE"):
        try:
            context.load_verify_locations(file)
        except OSError as error:
            raise ApiError(f"SSL_CERT_FILE names {file}, which cannot be read: {error}") from None
    return context


def _is_untrusted(error: BaseException | None) -> bool:
    while error and not isinstance(error, ssl.SSLCertVerificationError):
        error = error.__cause__ or error.__context__
    return error is not None


class Client:
    def __init__(self, url: str) -> None:
        try:
            address = httpx.URL(url)
        except httpx.InvalidURL as error:
            raise ApiError(f"The address is not a URL: {error}") from None
        self._proxy = _proxy_for(address)
        self._client = httpx.Client(
            base_url=address,
            headers={"User-Agent": f"fertility-warehouse/{version('fertility-warehouse')}"},
            timeout=_TIMEOUT,
            follow_redirects=True,
            event_hooks={"request": [self._take_turn]},
            proxy=self._proxy,
            verify=_certificates(),
            trust_env=False,
        )
        self.url = str(self._client.base_url.copy_with(userinfo=b"", query=None))
        self._closed, self._turn, self._last_request = threading.Event(), threading.Lock(), 0.0
        # When the server was last known to be up. None if it has never been reached.
        self._last_seen: float | None = None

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
        response = None
        try:
            with self._client.stream("GET", path, params=parameters) as response:
                if response.is_success or self._last_seen is None:
                    self._last_seen = time.monotonic()
                if not response.is_success:
                    raise _failure(response)
                yield response
        except (
            httpx.ConnectError,
            httpx.ConnectTimeout,
            httpx.ProxyError,
            socksio.SOCKSError,
        ) as error:
            raise self._not_connected(error) from None
        except httpx.UnsupportedProtocol:
            raise ApiError("The address must start with http:// or https://.") from None
        except httpx.HTTPError as error:
            kind = Outage if response is None else RetryableError
            raise kind(f"The reply broke off or timed out ({error!r}).") from None

    def _not_connected(self, error: Exception) -> ApiError:
        if _is_untrusted(error):
            return ApiError(
                f"The certificate of {self.url} is not trusted ({error}). If a company's proxy "
                "signs it, add the company's certificate to the system's, or name its file in "
                "SSL_CERT_FILE."
            )
        way = f" through the proxy {self._proxy.url}" if self._proxy else ""
        return Unreachable(f"{self.url} cannot be reached{way} ({error}).")

    def _is_time_to_stop(self, state: tenacity.RetryCallState) -> bool:
        """An outage is waited out. With no network at all, there is nothing to wait for."""
        error = state.outcome and state.outcome.exception()
        if isinstance(error, Outage) and self._last_seen is not None:
            waited = time.monotonic() - min(state.start_time, self._last_seen)
            if waited < _OUTAGE_SECONDS:
                return False
        attempts = _CONNECT_ATTEMPTS if isinstance(error, Unreachable) else _ATTEMPTS
        return state.attempt_number >= attempts

    def with_retries(self, attempt: Callable[[], T]) -> T:
        retrying = tenacity.Retrying(
            retry=tenacity.retry_if_exception_type(RetryableError),
            wait=_wait,
            stop=self._is_time_to_stop,
            sleep=self._sleep,
            reraise=True,
        )
        return retrying(attempt)
