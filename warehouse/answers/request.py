"""Turn the names in a request into keys, and choose the source and method to answer from."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from loaders.errors import BadValue, WarehouseError, quoted, suggestion
from loaders.observations.names import fold, reference, spellings
from loaders.observations.surveys import parse_period
from warehouse.database.reading import Database, Row


def lookup_country(database: Database, name: str) -> tuple[Row, bool]:
    """A country, and whether the warehouse has any figures for it."""
    stored = database.rows("select * from countries")
    for row in stored:
        if fold(name) in (fold(row["country"]), row["country_iso3"].lower()):
            return row, True
    from loaders.observations.countries import (  # Slow, so only for other spellings.
        country,
        find_country,
    )

    found = country(find_country(name))._asdict()
    return found, any(row["country_iso3"] == found["country_iso3"] for row in stored)


def stored_country(database: Database, name: str) -> Row:
    country, is_stored = lookup_country(database, name)
    if not is_stored:
        raise WarehouseError(
            f"There are no figures for {country['country']}. Get them with "
            f"`warehouse fetch {country['country_iso3']}` or `warehouse load FILE`."
        )
    return country


def _one_of(text: str, known: Sequence[str], what: str, aliases: dict[str, str]) -> str:
    folded = {fold(name): name for name in known}
    found = text if text in known else folded.get(fold(aliases.get(fold(text), text)))
    if found is None:
        hint = suggestion(text, known) or f" There are: {', '.join(known)}."
        raise BadValue(f"There is no {what} {quoted(text)}.{hint}")
    return found


def named(database: Database, what: str, text: str | None) -> str | None:
    """The stored name of a source or a method, if one was asked for."""
    return text and _one_of(text, database.column(f"select {what} from {what}s"), what, {})


def find_dimension(database: Database, country: Row, text: str | None) -> str:
    known = database.column(
        "select distinct dimension from populations where country_iso3 = $iso3 order by 1",
        iso3=country["country_iso3"],
    )
    if text is None and "total" not in known:
        raise BadValue(f"{country['country']} has no national figures. Try --by {known[0]}.")
    aliases = spellings(reference("dimensions"), "dimension")
    return _one_of(text or "total", known, f"dimension for {country['country']} called", aliases)


def find_subgroup(database: Database, country: Row, text: str, by: str | None) -> tuple[str, str]:
    """The dimension and the stored name of a subgroup."""
    rows = database.rows(
        """select distinct dimension, subgroup from populations
        where country_iso3 = $iso3 and dimension = coalesce($dimension, dimension) order by all""",
        iso3=country["country_iso3"],
        dimension=by and find_dimension(database, country, by),
    )
    standard = [
        r for r in reference("subgroups") if r["country_iso3"] in ("", country["country_iso3"])
    ]
    name = _one_of(text, [r["subgroup"] for r in rows], "subgroup", spellings(standard, "subgroup"))
    dimensions = [row["dimension"] for row in rows if row["subgroup"] == name]
    if len(dimensions) > 1:
        raise BadValue(f"{name} is a subgroup of {' and '.join(dimensions)}. Choose with --by.")
    return dimensions[0], name


def find_surveys(database: Database, country: Row, text: str | int | None) -> list[str] | None:
    """The ids that a year, a label or an id can mean. None stands for any survey."""
    if text is None:
        return None
    known = database.rows(
        "select * from surveys where country_iso3 = $iso3 order by survey_year",
        iso3=country["country_iso3"],
    )
    found = [row for row in known if row["survey_id"] == str(text).upper()]
    if not found and not str(text)[:2].isalpha():
        asked = parse_period(str(text))
        found = [
            row for row in known if asked.label in (row["survey_label"], str(row["survey_year"]))
        ] or [
            row
            for row in known
            if (period := parse_period(row["survey_label"])).first <= asked.last
            and asked.first <= period.last
        ]
    if not found:
        labels = ", ".join(dict.fromkeys(row["survey_label"] for row in known))
        raise BadValue(f"{country['country']} has no survey {text}. There are: {labels}.")
    return [row["survey_id"] for row in found]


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
        "source": named(database, "source", source),
        "method": named(database, "method", method),
    }
    asked = {key: value for key, value in asked.items() if value}
    fits = [row for row in candidates if all(row.get(k, v) == v for k, v in asked.items())]
    if fits:
        return fits
    if not candidates:
        raise WarehouseError(f"No source has {what}. `warehouse status` shows what is missing.")
    wanted = " with ".join(f"{key} {value}" for key, value in asked.items())
    raise WarehouseError(f"The {wanted} does not have {what}. These do: {_listed(candidates)}.")


def choice_notes(database: Database, chosen: Row, fits: list[Row]) -> list[str]:
    """Say which source and method were chosen for the user, and name the others."""
    others = [row for row in fits if row is not chosen]
    notes = [f"Using {_listed([chosen])}. Others, by --source and --method: {_listed(others)}."]
    return [*database.warnings, *(notes if others else ())]


def source_caveats(database: Database, *sources: str) -> list[str]:
    rows = database.rows("select * from sources where list_contains($names, source)", names=sources)
    caveats = [row["caveat"] for row in rows if row["caveat"]]
    return [*caveats, *(f"Source {row['source']}: {row['citation']}" for row in rows)]


def heading(country: Row, dimension: str, chosen: Row) -> str:
    by = "" if dimension == "total" else f" by {dimension}"
    method = f", method {chosen['method']}" if chosen.get("method") else ""
    return f"{country['country']}{by} (source {chosen['source']}{method})"
