"""Choose the source and method to answer from, by the one ranking in `int_ranking.sql`."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any, NamedTuple

from loaders.errors import WarehouseError
from warehouse.answers import request
from warehouse.database.reading import Database, Row

RANKING = "intermediate.int_ranking"


class Scope(NamedTuple):
    """The populations that a question is about. None stands for any."""

    country: Row
    dimension: str = "total"
    subgroup: str | None = None
    surveys: list[str] | None = None

    @property
    def parameters(self) -> dict[str, Any]:
        return {
            "iso3": self.country["country_iso3"],
            "dimension": self.dimension,
            "subgroup": self.subgroup,
            "surveys": self.surveys,
        }


IN_SCOPE = f"""country_iso3 = $iso3 and dimension = $dimension
    and subgroup = coalesce($subgroup, subgroup) and {request.among("$surveys", "survey_id")}"""


def ranked(database: Database, scope: Scope) -> list[Row]:
    """The sources and methods that have indices, best first."""
    return database.rows(
        f"""select source, method, max(survey_year) as last_year,
            arg_max(survey_label, survey_year) as last_label, min(survey_class) as survey_class,
            bool_and(is_estimate) as is_estimate
        from {RANKING} where is_reported and {IN_SCOPE} group by all order by min(rank)""",
        **scope.parameters,
    )


def default_method(database: Database) -> str:
    """The one that has a row wherever any index is known."""
    return str(database.value("select arg_min(method, method_order) from methods"))


def _listed(candidates: Iterable[Row]) -> str:
    methods = defaultdict(list)
    for row in candidates:
        methods[row["source"]].append(row.get("method", ""))
    return "; ".join(
        f"{source} ({', '.join(names)})" if all(names) else source
        for source, names in methods.items()
    )


def fitting(
    database: Database, candidates: list[Row], source: str | None, method: str | None, what: str
) -> list[Row]:
    """The candidates that have the source and the method asked for. There is at least one."""
    asked = {
        "source": request.named(database, "source", source),
        "method": request.named(database, "method", method),
    }
    asked = {key: value for key, value in asked.items() if value}
    fits = [row for row in candidates if all(row.get(k, v) == v for k, v in asked.items())]
    if fits:
        return fits
    if not candidates:
        raise WarehouseError(f"No source has {what}. `warehouse status` shows what is missing.")
    wanted = " with ".join(f"{key} {value}" for key, value in asked.items())
    raise WarehouseError(f"The {wanted} does not have {what}. These do: {_listed(candidates)}.")


def newer(chosen: Row, fits: list[Row]) -> list[str]:
    """One line, if a source or method that lost has newer figures."""
    later = [row for row in fits if row.get("last_year", 0) > chosen.get("last_year", 0)]
    if not later:
        return []
    best = min(later, key=lambda row: (row["survey_class"], -row["last_year"]))
    what = "estimates" if best["is_estimate"] else "figures"
    return [
        f"This answer ends in {chosen['last_label']}. Source {_listed([best])} has newer {what}, "
        f"to {best['last_label']}."
    ]


def notes(database: Database, chosen: Row, fits: list[Row]) -> list[str]:
    """Say which source and method were chosen for the user, and name the others."""
    others = [row for row in fits if row is not chosen]
    told = [f"Using {_listed([chosen])}. Others, by --source and --method: {_listed(others)}."]
    return [*database.warnings, *(told if others else ()), *newer(chosen, fits)]
