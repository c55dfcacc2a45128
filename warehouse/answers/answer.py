"""What an operation gives back: rows, and the words that go with them."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import wraps
from typing import TYPE_CHECKING, ParamSpec

from warehouse.database.reading import Row

if TYPE_CHECKING:
    import pandas as pd

P = ParamSpec("P")
# Each index, and the determinant that it measures.
DETERMINANTS = {"cm": "marriage", "cc": "contraception", "ca": "abortion", "ci": "infecundability"}
# Standard errors either side of a 95% interval.
INTERVAL_WIDTH = 1.96


@dataclass
class Answer:
    rows: list[Row]
    title: str = ""
    # What the rows show, in sentences.
    findings: list[str] = field(default_factory=list)
    # What must be quoted with the figures: their source and their limits.
    caveats: list[str] = field(default_factory=list)
    # What the user should know of this run, such as the source that was chosen for them.
    notes: list[str] = field(default_factory=list)
    # Needed only where there can be no row to take them from.
    columns: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.columns = self.columns or list(self.rows[0] if self.rows else ())

    def frame(self) -> "pd.DataFrame":
        """The rows, with the words in `attrs`."""
        import pandas as pd

        frame = pd.DataFrame(self.rows, columns=self.columns)
        words = {"findings": self.findings, "caveats": self.caveats, "notes": self.notes}
        frame.attrs.update(title=self.title, **words)
        return frame


def with_frame(operation: Callable[P, Answer]) -> Callable[P, "pd.DataFrame"]:
    """The same operation for the Python API."""

    @wraps(operation, assigned=("__module__", "__name__", "__qualname__", "__doc__"))
    def call(*args: P.args, **kwargs: P.kwargs) -> "pd.DataFrame":
        return operation(*args, **kwargs).frame()

    return call
