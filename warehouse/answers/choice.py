"""Choose the source and method to answer from: the merged record, else by `int_ranking.sql`."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from loaders.errors import WarehouseError
from warehouse.answers import request
from warehouse.answers.request import IN_SCOPE, Scope
from warehouse.answers.topics import detail
from warehouse.database.reading import Database, Row

RANKING = "intermediate.int_ranking"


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


def merged(database: Database) -> Choice:
    """The merged record, whose names give way to a user's."""
    [found] = database.records(
        Choice,
        """select source, method, is_merged from intermediate.stg_sources, intermediate.stg_methods
        where is_merged and is_auto""",
    )
    return found


def as_stored(database: Database, row: Row, source_column: str) -> Row:
    """What is saved names the merged record and its method as '', since their names may change."""
    if row[source_column] == merged(database).source:
        return row | {source_column: "", "method": ""}
    return row


def ranked(database: Database, scope: Scope) -> list[Choice]:
    """The sources and methods that have indices, best first."""
    return database.records(
        Choice,
        f"""select source, method, is_merged, max(survey_year) as last_year,
            arg_max(survey_label, survey_year) as last_label, bool_and(is_estimate) as is_estimate,
            max(indices_known) as indices_known
        from {RANKING} where is_reported and {IN_SCOPE} group by all order by min(rank)""",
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


def fitting(
    database: Database, choices: Sequence[Choice], source: str | None, method: str | None, what: str
) -> list[Choice]:
    """The choices that have the source and the method asked for. There is at least one."""
    source = request.named(database, "source", source)
    method = request.named(database, "method", method)
    candidates = [
        c for c in choices if source in (None, "", c.source) and method in (None, "", c.method)
    ]
    if candidates:
        return candidates
    if not choices:
        raise WarehouseError(f"No source has {what}. `warehouse status` shows what is missing.")
    asked = {"source": source, "method": method}
    wanted = " with ".join(f"{kind} {name}" for kind, name in asked.items() if name)
    raise WarehouseError(f"The {wanted} does not have {what}. These do: {_listed(choices)}.")


def notes(database: Database, chosen: Choice, candidates: Sequence[Choice]) -> list[str]:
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
