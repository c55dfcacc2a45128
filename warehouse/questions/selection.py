"""Which source and method answer. It is decided here, once, for every question."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from loaders.errors import WarehouseError
from warehouse.database.reading import Database
from warehouse.questions.scope import IN_SCOPE, IN_SERIES, Scope, one_of
from warehouse.questions.wording import tfr_text
from warehouse.render.topics import detail, limit


class Choice(NamedTuple):
    """A source and a method that can answer, and the last survey that they would answer from."""

    source: str
    method: str = ""
    is_merged: bool = False
    last_year: int = 0
    last_label: str = ""
    is_estimate: bool = False
    indices_known: int = 0
    survey_id: str = ""
    duration_measure: str | None = None


class Selection(NamedTuple):
    """The source and the method that a request names, as they are stored."""

    source: str | None
    method: str | None
    # The merged record and its method, whose names give way to a user's.
    merged: Choice

    @property
    def is_default(self) -> bool:
        """Naming the default gives the default."""
        is_merged = self.source in (None, self.merged.source)
        return is_merged and self.method in (None, self.merged.method)

    def allows(self, choice: Choice) -> bool:
        return self.source in (None, choice.source) and self.method in (None, choice.method)

    def fitting(self, choices: Sequence[Choice], what: str) -> list[Choice]:
        """Those of the choices that it allows, in their order. There is at least one."""
        if candidates := [choice for choice in choices if self.allows(choice)]:
            return candidates
        if not choices:
            raise WarehouseError(f"No source has {what}. `warehouse status` shows what is missing.")
        asked = {"source": self.source, "method": self.method}
        wanted = " with ".join(f"{kind} {name}" for kind, name in asked.items() if name)
        raise WarehouseError(f"The {wanted} does not have {what}. These do: {_listed(choices)}.")

    def nearest(self, choices: Sequence[Choice]) -> Choice | None:
        """For a report, which shows what it can: the best, unless one has what was named."""
        return max(
            choices,
            key=lambda one: (one.source == self.source, one.method == self.method),
            default=None,
        )

    def as_stored(self, source: str, method: str) -> tuple[str, str]:
        """What is saved names the merged record and its method as '', since names may change."""
        return ("", "") if source == self.merged.source else (source, method)


def stored_name(database: Database, what: str, text: str | None) -> str | None:
    """Of a 'source' or a 'method', if one was asked for."""
    return one_of(text, database.column(f"select {what} from {what}s"), what, {}) if text else None


def select(database: Database, source: str | None = None, method: str | None = None) -> Selection:
    [merged] = database.records(
        Choice, "select source, method, true as is_merged from questions.default_names"
    )
    names = stored_name(database, "source", source), stored_name(database, "method", method)
    return Selection(*names, merged)


def with_indices(database: Database, scope: Scope) -> list[Choice]:
    """The sources and methods that have indices, best first."""
    return database.records(
        Choice,
        f"""select source, method, is_merged, max(survey_year) as last_year,
            arg_max(survey_label, survey_year) as last_label, bool_and(is_estimate) as is_estimate,
            max(indices_known) as indices_known
        from questions.rankings where is_reported and {IN_SCOPE} group by all order by min(rank)""",
        **scope.parameters,
    )


def _listed(choices: Iterable[Choice]) -> str:
    methods = defaultdict(list)
    for one in choices:
        methods[one.source].append(one.method)
    return "; ".join(
        f"{source} ({', '.join(names)})" if all(names) else source
        for source, names in methods.items()
    )


def choice_notes(database: Database, chosen: Choice, candidates: Sequence[Choice]) -> list[str]:
    """Say which source and method were chosen for the user, and name the others."""
    sentences = list(database.warnings)
    if others := [one for one in candidates if one != chosen]:
        using = f"Using {_listed([chosen])}. Others, by --source and --method: {_listed(others)}."
        sentences.append(detail(using))
    if later := [one for one in candidates if one.last_year > chosen.last_year > 0]:
        best = min(later, key=lambda one: (one.is_estimate, -one.last_year))
        what = "estimates" if best.is_estimate else "figures"
        newer = (
            f"This answer ends in {chosen.last_label}. Source {_listed([best])} has newer {what}, "
            f"to {best.last_label}."
        )
        sentences.append(detail(newer) if chosen.is_merged else newer)
    return sentences


def newer_survey(database: Database, scope: Scope, chosen: Choice, year: int) -> list[str]:
    """Name the record's latest full survey, if the answer had to stop before it."""
    if scope.surveys or not chosen.is_merged:
        return []
    newer = database.tuples(
        f"""select survey_label, if(count(*) = 1, max(tfr), null)
        from questions.described_populations
        where is_merged and survey_class = 1 and is_in_series and tfr is not null
            and survey_year > $year and {IN_SERIES}
        group by survey_year, survey_label order by survey_year desc limit 1""",
        year=year,
        **scope.series,
    )
    return [
        limit(
            f"The newer survey of {label} has {f'a TFR of {tfr_text(tfr)}' if tfr else 'TFRs'}, "
            "but its other inputs are not loaded."
        )
        for label, tfr in newer
    ]
