"""Women's answers, under the names and codes of a DHS individual recode."""

from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray

from loaders.errors import BadValue

Column = NDArray[np.floating]
Mask = NDArray[np.bool_]


@dataclass
class Women:
    """Numeric columns by lower-case name. A column with no value at all is left out."""

    columns: dict[str, Column]
    labels: dict[str, dict[int, str]] = field(default_factory=dict)
    texts: dict[str, NDArray[np.object_]] = field(default_factory=dict)
    # What each variable is called in the file, where the format names it otherwise.
    names: dict[str, str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    # An ISO3 code, or '' if the file names no known country.
    country: str = ""
    survey_type: str = "DHS"
    is_in_local_calendar: bool = False
    # One of several surveys in a file, whose labels are shared.
    is_pooled: bool = False
    knows_methods: bool = True
    # How long after a birth a mother was asked about it.
    postpartum_months: int = 36

    def __post_init__(self) -> None:
        self.columns = {k: v for k, v in self.columns.items() if not np.isnan(v).all()}

    def __len__(self) -> int:
        return len(next(iter(self.columns.values()), ()))

    @property
    def ages(self) -> Column:
        from_dates = np.floor((self.columns["v008"] - self.columns["v011"]) / 12)
        stated = self.columns.get("v012", from_dates)
        return np.where(np.isnan(stated), from_dates, stated)

    def first(self, *names: str) -> str | None:
        return next((name for name in names if name in self.columns), None)

    def require(self, *names: str) -> None:
        for name in names:
            if name not in self.columns or not np.isfinite(self.columns[name]).all():
                raise BadValue(f"{self.name(name)} is missing for some or all women.")

    def history(self, prefix: str) -> list[str]:
        """The suffixes of a repeated variable, most recent event first."""
        return sorted(name[-2:] for name in self.columns if name.startswith(f"{prefix}_"))

    def only(self, kept: Mask) -> "Women":
        if kept.all():
            return self
        return replace(
            self,
            columns={name: column[kept] for name, column in self.columns.items()},
            texts={name: column[kept] for name, column in self.texts.items()},
            labels=dict(self.labels),
            names=dict(self.names),
            warnings=list(self.warnings),
        )

    def renamed(self, names: dict[str, str]) -> "Women":
        """Only these columns, each under its new name. Of several for one name, the first."""
        found = {new: old for old, new in reversed(names.items()) if old in self.columns}
        return replace(
            self,
            columns={new: self.columns[old] for new, old in found.items()},
            labels={new: self.labels[old] for new, old in found.items() if old in self.labels},
            names={new: old.upper() for old, new in reversed(names.items())}
            | {new: old.upper() for new, old in found.items()},
        )

    def name(self, variable: str) -> str:
        return self.names.get(variable, variable)
