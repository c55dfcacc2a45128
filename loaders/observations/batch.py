"""The validated observations that every loader gives, and the draft that gathers them."""

import hashlib
import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from loaders.errors import BadFile, BadValue
from loaders.observations import plan_figures
from loaders.observations.catalogue import Catalogue, Population
from loaders.observations.names import listed
from loaders.observations.options import Doubt, Suggestion
from loaders.observations.plan_figures import PlanFigure
from loaders.observations.surveys import MINOR_TYPES, Survey
from loaders.observations.vocabulary import MEASURES, Quantity, range_problem

# DHS reports bracket a figure from fewer than 50 cases, and suppress one from fewer than 25.
SMALL_SAMPLE = 50
SUPPRESSED_SAMPLE = 25
# The columns of an observation that point into a batch's `texts`.
TEXTS = ("evidence", "estimator", "derivation", "note")
_MOST_PROBLEMS = 200
_MOST_SHOWN = 6
# What differs between two problems of one kind: quoted text, numbers, and a hint.
_PARTICULARS = re.compile(r"""'[^']*'|"[^"]*"|\S*\d\S*| Did you mean.*""")
_CONTRACEPTION = ("cpr_percent", "method_use_percent", "unmet_need_percent")
_DEFAULTS: dict[str, Any] = {
    "standard_error": np.nan,
    "sample_size": np.nan,
    "is_small_sample": False,
    "rounding_error": np.nan,
    **dict.fromkeys(TEXTS, 0),
}


def checksum(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _shortened(name: str) -> str:
    return name if len(name) < 50 else f"{name[:47]}..."


@dataclass(frozen=True)
class Origin:
    """Where a batch came from."""

    name: str
    sha256: str
    format: str
    # None where the source is named after the file.
    default_source: str | None
    citation: str | None = None
    # True if the batch is all that its format has to say of its surveys, so that what an
    # earlier load of that format stored, and this one lacks, is out of date.
    is_whole: bool = False
    # Whether that holds of the national figures alone.
    is_national: bool = False


@dataclass(frozen=True)
class Batch:
    """`observations` and `replicates` point into the lists by position, to stay small."""

    origin: Origin
    surveys: list[Survey]
    populations: list[Population]
    quantities: list[Quantity]
    texts: list[str]
    observations: pd.DataFrame
    replicates: pd.DataFrame | None
    plan_figures: dict[PlanFigure, tuple[float, str]]
    skipped: Counter[str]
    warnings: list[str]
    # The keys of `--map` that the file has, and how its columns were read, as lines of a table.
    mapped: frozenset[str] = frozenset()
    layout: tuple[str, ...] = ()

    def prevalences(self) -> dict[str, float]:
        """The national prevalence of each survey that has one."""
        if Quantity("cpr_percent") not in self.quantities:
            return {}
        is_prevalence = self.observations["quantity"] == self.quantities.index(
            Quantity("cpr_percent")
        )
        found = self.observations[is_prevalence]
        return {
            self.populations[number].survey_id: value
            for number, value in zip(found["population"], found["value"], strict=True)
            if self.populations[number].dimension == "total"
        }


@dataclass
class Draft:
    """Observations as a loader finds them. `finish` checks them, and refuses them all or none."""

    name: str
    catalogue: Catalogue = field(default_factory=Catalogue)
    skipped: Counter[str] = field(default_factory=Counter)
    warnings: list[str] = field(default_factory=list)
    replicates: list[pd.DataFrame] = field(default_factory=list)
    # The publisher's citation, where the file gives it.
    citation: str | None = None
    suggestion: Suggestion = field(default_factory=Suggestion)
    mapped: set[str] = field(default_factory=set)
    # For each sheet: whether it has a problem, and its layout as lines of a table.
    layouts: list[tuple[bool, list[str]]] = field(default_factory=list)
    # Each one's value and note.
    _plan_figures: dict[PlanFigure, tuple[float, str]] = field(default_factory=dict)
    _skipped_names: dict[str, dict[str, None]] = field(default_factory=dict)
    _skipped_columns: dict[str, list[str]] = field(default_factory=dict)
    _has_conflict: bool = False
    _populations: dict[Population, int] = field(default_factory=dict)
    _quantities: dict[Quantity, int] = field(default_factory=dict)
    _texts: dict[str, int] = field(default_factory=lambda: {"": 0})
    _places: dict[tuple[str, str], int] = field(default_factory=dict)
    _frames: list[pd.DataFrame] = field(default_factory=list)
    _records: list[dict[str, Any]] = field(default_factory=list)
    _problems: dict[tuple[int, str], list[int]] = field(default_factory=dict)

    def population(self, population: Population) -> int:
        return self._populations.setdefault(population, len(self._populations))

    def quantity(self, quantity: Quantity) -> int:
        return self._quantities.setdefault(quantity, len(self._quantities))

    def quantities_of(self, measure: str, ages: Sequence[str]) -> list[int]:
        return [
            n for one, n in self._quantities.items() if one.measure == measure and one.age in ages
        ]

    def text(self, text: str) -> int:
        return self._texts.setdefault(text, len(self._texts))

    def place(self, column: str, sheet: str = "") -> int:
        return self._places.setdefault((sheet, column), len(self._places))

    def add_all(self, frame: pd.DataFrame) -> None:
        """Rows of population, quantity, value, row, place and any of the optional columns."""
        self._frames.append(frame.assign(**{k: v for k, v in _DEFAULTS.items() if k not in frame}))

    def add(self, population: Population, quantity: Quantity, value: float, **more: Any) -> None:
        ids = {"population": self.population(population), "quantity": self.quantity(quantity)}
        self._records.append(_DEFAULTS | ids | {"value": value} | more)

    def add_for_plans(
        self, figure: PlanFigure, value: float, row: int, place: int, note: str = ""
    ) -> None:
        try:
            plan_figures.check(figure, value)
            first, _ = self._plan_figures.setdefault(figure, (value, note))
            if not math.isclose(first, value):
                raise BadValue(f"{figure} is {value:g} here, and {first:g} in an earlier row.")
        except BadValue as error:
            self.refuse([row], place, str(error))

    def countries_for_plans(self) -> set[str]:
        return {figure.country_iso3 for figure in self._plan_figures}

    def skip(self, what: str, name: str, count: int = 1) -> None:
        """Count what is left out, and remember its name for the message."""
        self.skipped[what] += count
        self._skipped_names.setdefault(what, {})[_shortened(name)] = None

    def skip_column(self, what: str, header: str, texts: Sequence[str] = ()) -> None:
        """`texts` are the values of a column of text, so that the user sees what was left out."""
        held = f" [{listed(map(_shortened, texts), 4)}]" if texts else ""
        self._skipped_columns.setdefault(what, []).append(_shortened(header) + held)

    def refuse(self, rows: Sequence[int], place: int, cause: str) -> None:
        if (place, cause) in self._problems or len(self._problems) <= _MOST_PROBLEMS:
            self._problems.setdefault((place, cause), []).extend(rows)

    def ask(self, rows: Sequence[int], place: int, cause: BadValue) -> None:
        """Refuse, and keep the likeliest answer if the cause has one."""
        if isinstance(cause, Doubt) and len(self.suggestion.mapping) < _MOST_PROBLEMS:
            self.suggestion |= cause.suggestion
        self.refuse(rows, place, str(cause))

    @property
    def problem_count(self) -> int:
        return len(self._problems)

    def finish(self, origin: Origin) -> Batch:
        labels = self.catalogue.stated_labels
        self.warnings += [f"{self.name}: {warning}" for warning in self.catalogue.warnings]
        for what, names in self._skipped_names.items():
            self.skipped[f"{what} ({listed(names, 6)})"] = self.skipped.pop(what)
        for what, headers in self._skipped_columns.items():
            self.skipped[f"{what} ({listed(headers, 40)})"] = len(headers)
        if self._records:
            self.add_all(pd.DataFrame(self._records))
        origin = replace(origin, citation=self.citation or origin.citation)
        self._frames = list(map(self._without_projections, self._frames))
        if cause := plan_figures.why_not_people(self._plan_figures):
            self.refuse([0], self.place(""), cause)
        if not sum(map(len, self._frames)):
            self._raise_problems()
            if self._plan_figures:
                said = +self.skipped, list(dict.fromkeys(self.warnings))
                return Batch(
                    origin, [], [], [], [], pd.DataFrame(), None, self._plan_figures, *said
                )
            left = "".join(f" Skipped {why}: {count:,}." for why, count in (+self.skipped).items())
            cause = f"{self.name}: there is no observation to load.{left}"
            raise BadFile(cause, *dict.fromkeys(self.warnings))
        frame = pd.concat(self._frames, ignore_index=True)
        self._frames.clear()
        self._check_ranges(frame)
        if self._problems:  # A row whose population was refused has -1.
            frame = frame[frame["population"] >= 0]
        populations, merged = self._merged_populations(set(frame["population"].unique()))
        frame["population"] = merged[frame["population"]]
        frame = self._without_unasked(frame, populations)
        frame["is_small_sample"] |= frame["sample_size"] < SMALL_SAMPLE
        frame = self._without_repeats(frame)
        self._raise_problems()
        surveys = [self.catalogue.surveys.by_id[p.survey_id] for p in populations]
        return Batch(
            origin=origin,
            surveys=[
                s._replace(survey_label=labels.get(s.survey_id, s.survey_label))
                for s in dict.fromkeys(surveys)
            ],
            populations=populations,
            quantities=list(self._quantities),
            texts=list(self._texts),
            observations=frame.drop(columns=["row", "place"]),
            replicates=pd.concat(self.replicates) if self.replicates else None,
            plan_figures=self._plan_figures,
            skipped=+self.skipped,
            warnings=list(dict.fromkeys(self.warnings)),
        )

    def _without_projections(self, frame: pd.DataFrame) -> pd.DataFrame:
        """The one check, for every format. A row whose population was refused has -1."""
        surveys = self.catalogue.surveys.by_id
        is_future = [surveys[p.survey_id].period.is_projected for p in self._populations]
        if not any(is_future):
            return frame
        is_dropped = np.array([*is_future, False])[frame["population"]]
        self.skipped["projections"] += int(is_dropped.sum())
        return frame[~is_dropped]

    def _merged_populations(self, used: set[int]) -> tuple[list[Population], np.ndarray]:
        """One entry for a population that was named in several ways, and where each went."""
        merged: dict[tuple[str, str, str], tuple[int, Population]] = {}
        positions, surveys = [], self.catalogue.surveys
        settled = {
            id: surveys.settled(surveys.by_id[id]) for id in {p[0] for p in self._populations}
        }
        for found, number in self._populations.items():
            if number not in used and surveys.by_id[found.survey_id].period.is_projected:
                positions.append(-1)
                continue
            population = Population(settled[found.survey_id], *found[1:])
            position, first = merged.get(population[:3], (len(merged), population))
            merged[population[:3]] = position, first if first.parent else population
            positions.append(position)
        return [population for _, population in merged.values()], np.array(positions, np.int32)

    def _without_unasked(self, frame: pd.DataFrame, populations: list[Population]) -> pd.DataFrame:
        """Tables of malaria and AIDS surveys print 0 for contraception, where it was not asked."""
        surveys = self.catalogue.surveys.by_id
        is_minor = np.array([surveys[p.survey_id].survey_type in MINOR_TYPES for p in populations])
        if not is_minor.any():
            return frame
        is_use = np.array([q.measure in _CONTRACEPTION for q in self._quantities])
        use = frame[is_minor[frame["population"]] & is_use[frame["quantity"]]]
        unasked = use[use.groupby("population")["value"].transform("max") == 0]
        self.skipped["zeros for contraception, which a malaria or AIDS survey did not ask"] += len(
            unasked
        )
        return frame[~frame.index.isin(unasked.index)]

    def _check_ranges(self, frame: pd.DataFrame) -> None:
        measures = [quantity.measure for quantity in self._quantities]
        maxima = np.array([MEASURES[measure].maximum for measure in measures])
        wrong = frame[~frame["value"].between(0, maxima[frame["quantity"]])]
        for cell in wrong.head(10 * _MOST_PROBLEMS).to_dict("records"):
            cause = range_problem(measures[cell["quantity"]], cell["value"])
            self.refuse([cell["row"]], cell["place"], cause)

    def _without_repeats(self, frame: pd.DataFrame) -> pd.DataFrame:
        """A repeated observation counts once. Two values for one observation are refused."""
        key = frame["population"].astype("int64") * len(self._quantities) + frame["quantity"]
        is_repeat = key.duplicated()
        if not is_repeat.any():
            return frame
        first = frame[~is_repeat].set_index(key[~is_repeat]).loc[key[is_repeat]]
        repeats = frame[is_repeat].assign(
            first_value=first["value"].to_numpy(), first_row=first["row"].to_numpy()
        )
        quantities = list(self._quantities)
        clashes = repeats[~np.isclose(repeats["value"], repeats["first_value"], rtol=1e-9, atol=0)]
        self._has_conflict = not clashes.empty
        for cell in clashes.head(_MOST_PROBLEMS + 1).to_dict("records"):
            cause = (
                f"{quantities[cell['quantity']].header} is {cell['value']:.10g} here, in conflict "
                f"with {cell['first_value']:.10g} for the same population "
                f"in row {cell['first_row']}."
            )
            self.refuse([cell["row"]], cell["place"], cause)
        self.skipped["repeats of another row"] += len(repeats)
        return frame[~is_repeat]

    def _raise_problems(self) -> None:
        """One line for each kind of problem, at the first place that has it."""
        kinds: dict[str, list[tuple[int, str, list[int]]]] = {}
        for (place, cause), found in sorted(self._problems.items(), key=lambda p: min(p[1])):
            kinds.setdefault(_PARTICULARS.sub("", cause), []).append((place, cause, found))
        places, lines = list(self._places), []
        for (place, cause, found), *alike in list(kinds.values())[:_MOST_SHOWN]:
            first = min(found)
            sheet, column = places[place]
            where = (self.name, sheet and f"sheet {sheet}", first and f"row {first}", column)
            line = f"{', '.join(part for part in where if part)}: {cause}"
            rows = sorted({*found, *(row for *_, own in alike for row in own)} - {first})
            if rows:
                line += f" Likewise in row {listed(map(str, rows), 4)}."
            elif alike:
                line += f" Likewise in {listed((places[other][1] for other, *_ in alike), 3)}."
            lines.append(line)
        if len(kinds) > _MOST_SHOWN:
            lines.append(f"{self.name}: it has {len(kinds) - _MOST_SHOWN} more kinds of problem.")
        if lines:
            if self._skipped_columns and self._has_conflict:
                what, names = next(iter(self._skipped_columns.items()))
                lines.append(
                    f"{self.name}: the rows may differ in one of the {what} ({listed(names, 40)}). "
                    "If it names a subgroup, say so, as in --map COLUMN=region."
                )
            raise BadFile(*lines)
