"""Errors that a user can put right. Their text is shown as it is, with no traceback."""

from collections.abc import Iterable, Mapping
from difflib import get_close_matches


class WarehouseError(Exception):
    """A request that was refused. The message names the cause."""


class BadValue(WarehouseError):
    """One name or number that cannot be read. The caller adds where it stood."""


class BadFile(WarehouseError):
    """A refused input, with every problem found in it."""

    def __init__(self, *problems: str) -> None:
        super().__init__("\n".join(problems))
        self.problems = problems


class WarehouseWarning(UserWarning):
    """Something that a write did to the user's own objects, and that she did not ask for."""


def suggestion(text: str, choices: Mapping[str, str] | Iterable[str]) -> str:
    """' Did you mean …?' for the nearest choices. A mapping goes from spelling to name."""
    names = choices if isinstance(choices, Mapping) else {c.casefold(): c for c in choices}
    close = get_close_matches(text.casefold()[:100], names, n=3, cutoff=0.7)
    nearest = list(dict.fromkeys(names[spelling] for spelling in close))[:2]
    return f" Did you mean {' or '.join(nearest)}?" if nearest else ""


def quoted(text: str) -> str:
    """A user's text inside a message, cut short if it is long."""
    return repr(text if len(text) <= 60 else text[:57] + "...")
