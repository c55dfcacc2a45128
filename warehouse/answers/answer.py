"""What an operation gives back: rows, and the words that go with them."""

import re
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from warehouse.database.reading import Row

if TYPE_CHECKING:
    import pandas as pd

# Each index, and the determinant that it measures.
DETERMINANTS = {"cm": "marriage", "cc": "contraception", "ca": "abortion", "ci": "infecundability"}
CAUSES = (*DETERMINANTS.values(), "sterility")
# Standard errors either side of a 95% interval.
INTERVAL_WIDTH = 1.96
_NOT_A_NUMBER = re.compile(
    r"^(is|has|uses|needs)_|^(age|phase|model|lever|replaces|complete|detail|unit|scenario|settings|kind|step)$"
    r"|(source|method|country|iso3|dimension|subgroup|region|survey_id|label|derivation|warning"
    r"|caveat|reason|missing|basis|measure|rule|citation|description|contraceptive|route|evidence|parts)$"
)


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

    # Which question it answers, so that it can be laid out and drawn.
    question: str = ""
    # The columns that hold numbers, where their names cannot tell.
    numbers: set[str] | None = None

    def __post_init__(self) -> None:
        self.columns = self.columns or list(self.rows[0] if self.rows else ())

    @classmethod
    def of_frame(cls, frame: "pd.DataFrame") -> "Answer":
        """The inverse of `frame`, which also takes some of a frame's rows."""
        # pandas turns a column of years into floats if it has a null.
        whole = frame.convert_dtypes().astype(object)
        cells = whole.where(whole.notna(), None).to_dict("records")
        rows = [{str(name): value for name, value in row.items()} for row in cells]
        words = {k: frame.attrs[k] for k in ("title", "caveats", "question") if k in frame.attrs}
        return cls(rows, columns=list(map(str, frame.columns)), **words)

    def frame(self) -> "pd.DataFrame":
        """The rows, with the words in `attrs`."""
        import pandas as pd

        frame = pd.DataFrame(self.rows, columns=self.columns)
        empty = [name for name in self.columns if all(row[name] is None for row in self.rows)]
        numbers = self.numbers
        if numbers is None:
            numbers = {name for name in empty if not _NOT_A_NUMBER.search(name)}
        frame = frame.astype({name: float for name in empty if name in numbers})
        words = {"findings": self.findings, "caveats": self.caveats, "notes": self.notes}
        plain = {name: list(map(str, sentences)) for name, sentences in words.items()}
        frame.attrs.update(title=self.title, question=self.question, **plain)
        return frame
