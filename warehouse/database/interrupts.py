"""Make Ctrl-C stop a running query."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType

import duckdb


@contextmanager
def interruptible(connection: duckdb.DuckDBPyConnection) -> Iterator[None]:
    """Left alone, DuckDB may answer Ctrl-C by waiting for threads that it has not told to stop."""
    handler = signal.getsignal(signal.SIGINT)
    if not callable(handler) or threading.current_thread() is not threading.main_thread():
        yield
        return
    raised: list[BaseException] = []

    def stop(number: int, frame: FrameType | None) -> None:
        try:
            handler(number, frame)
        except BaseException as error:
            raised.append(error)
            connection.interrupt()
            raise

    signal.signal(signal.SIGINT, stop)
    try:
        yield
    except Exception:
        if raised:  # DuckDB raises its own error on Ctrl-C, so restore KeyboardInterrupt.
            raise raised[0] from None
        raise
    finally:
        signal.signal(signal.SIGINT, handler)
