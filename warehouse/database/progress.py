"""How long steps tell their caller where they are."""

from collections.abc import Callable

# The step's name, how much of it is done, and its size, or 0 if that is unknown.
Progress = Callable[[str, int, int], None]
BUILDING = "Building and testing the tables"


def silent(step: str, done: int, total: int) -> None:
    """The default, for callers that show no progress."""
