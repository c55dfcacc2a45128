"""Turn the names in a request into keys, and name and cite what an answer rests on."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from loaders.errors import BadValue, quoted, suggestion
from loaders.observations.names import fold, listed, reference, spellings
from loaders.observations.surveys import parse_period
from warehouse.answers.places import Country, stored_country
from warehouse.answers.topics import citation, limit
from warehouse.database.reading import Database


class Scope(NamedTuple):
    """The populations that a question is about. None stands for any."""

    country: Country
    dimension: str = "total"
    subgroup: str | None = None
    surveys: list[str] | None = None

    @property
    def series(self) -> dict[str, object]:
        """The parameters of `IN_SERIES`."""
        return {"iso3": self.country.iso3, "dimension": self.dimension, "subgroup": self.subgroup}

    @property
    def parameters(self) -> dict[str, object]:
        """The parameters of `IN_SCOPE`."""
        return self.series | {"surveys": self.surveys}


def among(keys: str, survey_id: str) -> str:
    """SQL that says whether a row's survey is among those that `find_surveys` gave."""
    return f"coalesce(list_contains({keys}::text[], source || ' ' || {survey_id}), true)"


IN_SERIES = """country_iso3 = $iso3 and dimension = $dimension
    and subgroup = coalesce($subgroup, subgroup)"""
IN_SCOPE = f"{IN_SERIES} and {among('$surveys', 'survey_id')}"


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


def find_dimension(database: Database, country: Country, text: str | None) -> str:
    known = database.column(
        "select distinct dimension from populations where country_iso3 = $iso3 order by 1",
        iso3=country.iso3,
    )
    if text is None and "total" not in known:
        raise BadValue(f"{country.name} has no national figures. Try --by {known[0]}.")
    aliases = spellings(reference("dimensions"), "dimension")
    return _one_of(text or "total", known, f"dimension for {country.name} called", aliases)


def find_subgroup(
    database: Database, country: Country, text: str, by: str | None
) -> tuple[str, str]:
    """The dimension and the stored name of a subgroup."""
    rows = database.rows(
        """select distinct dimension, subgroup from populations
        where country_iso3 = $iso3 and dimension = coalesce($dimension, dimension) order by all""",
        iso3=country.iso3,
        dimension=by and find_dimension(database, country, by),
    )
    standard = [r for r in reference("subgroups") if r["country_iso3"] in ("", country.iso3)]
    name = _one_of(text, [r["subgroup"] for r in rows], "subgroup", spellings(standard, "subgroup"))
    dimensions = [row["dimension"] for row in rows if row["subgroup"] == name]
    if len(dimensions) > 1:
        raise BadValue(f"{name} is a subgroup of {' and '.join(dimensions)}. Choose with --by.")
    return dimensions[0], name


def find_scope(
    database: Database,
    country: str,
    by: str | None,
    subgroup: str | None = None,
    survey: str | int | None = None,
) -> Scope:
    found = stored_country(database, country)
    if subgroup:
        dimension, subgroup = find_subgroup(database, found, subgroup, by)
    else:
        dimension = find_dimension(database, found, by)
    return Scope(found, dimension, subgroup, find_surveys(database, found, survey))


def find_surveys(database: Database, country: Country, text: str | int | None) -> list[str] | None:
    """The surveys that a year, a label or an id can mean, as 'source id'. None stands for any.

    Each source gives its closest, so that one source's years do not hide another's surveys.
    """
    if text is None:
        return None
    known = database.rows(
        """select distinct source, survey_id, survey_year, populations.survey_label, survey_type,
            surveys.survey_label as fieldwork
        from populations join surveys using (survey_id, country_iso3, survey_year)
        where country_iso3 = $iso3 order by survey_year, survey_id, source""",
        iso3=country.iso3,
    )
    typed = str(text).upper()
    found = [row for row in known if row["survey_id"] == typed]
    if " " in typed:  # A label that tells two surveys of one year apart, such as '2014 PMA (2)'.
        found = [row for row in known if typed in (row["survey_label"], row["fieldwork"])]
    if not found and not str(text)[:2].isalpha():
        asked = parse_period(str(text))
        overlapping = [
            row
            for row in known
            if (period := parse_period(row["fieldwork"].split()[0])).first <= asked.last
            and asked.first <= period.last
            and asked.survey_type in ("", row["survey_type"] or asked.survey_type)
        ]
        exact = [
            r for r in overlapping if asked.label in (r["survey_label"], str(r["survey_year"]))
        ]
        settled = {row["source"] for row in exact}
        found = exact + [row for row in overlapping if row["source"] not in settled]
    if not found:
        labels = listed((row["survey_label"] for row in known), 20)
        raise BadValue(f"{country.name} has no survey {text}. There are: {labels}.")
    return [f"{row['source']} {row['survey_id']}" for row in found]


def _doubts(database: Database, ids: list[int]) -> list[str]:
    """Say which inputs of these populations are disputed, and whether regions may overlap."""
    populations = """(
        from intermediate.int_populations where population_id in (select unnest($ids::integer[]))
    )"""
    disputed = database.column(
        f"""select format('{{}} in {{}} is {{:g}} ({{}}) but {{:g}} elsewhere', measure,
            concat_ws(' ', used.country, nullif(subgroup, 'Total'), survey_label), value,
            figures.source, if(other_high - value > value - other_low, other_high, other_low))
        from {populations} as used
        join analytics.provenance as figures using (survey_id, dimension, subgroup)
        where is_merged and is_disputed and age is null and contraceptive is null
        order by measure != 'tfr', measure != 'cpr_percent', population_id desc, measure""",
        ids=ids,
    )
    overlapping = database.column(
        f"select survey_label from {populations} where may_overlap order by survey_year", ids=ids
    )
    doubts = []
    if disputed:
        doubts.append(f"Disputed: {listed(disputed, 2)}.")
    if overlapping:
        doubts.append(
            f"The regions of {listed(overlapping)} may be of more than one set, and overlap."
        )
    return list(map(limit, doubts))


def citations(database: Database, populations: Iterable[int], caveats: bool = True) -> list[str]:
    """The caveats of the sources, and the citations of the loads, behind some populations."""
    ids = sorted(set(populations))
    rows = database.rows(
        """select distinct coalesce(filled_from, cited.source) as source, cited.citation,
            sources.caveat, is_merged, filled_from is not null as is_borrowed
        from intermediate.int_citations as cited
        join (select source, is_merged from intermediate.stg_sources) using (source)
        join sources on sources.source = if(is_merged, filled_from, cited.source)
        where population_id in (select unnest($ids::integer[])) order by is_borrowed, 1, 2""",
        ids=ids,
    )
    # A source's caveat is about that source alone, and the merged record may have mended it.
    limits = dict.fromkeys(
        f"Of source {row['source']} alone: {row['caveat']}"
        if row["is_merged"]
        else limit(row["caveat"])
        for row in rows
        if row["caveat"] and caveats
    )
    doubts = _doubts(database, ids)
    return [
        *doubts,
        *limits,
        *dict.fromkeys(citation(row["source"], row["citation"]) for row in rows),
    ]


def constant(database: Database, name: str) -> float:
    return float(database.value("select value from constants where constant = $name", name=name))


def constants(database: Database) -> dict[str, float]:
    return {row["constant"]: row["value"] for row in database.rows("from constants")}


def heading(scope: Scope, source: str, method: str = "") -> str:
    by = "" if scope.dimension == "total" else f" by {scope.dimension}"
    how = f", method {method}" if method else ""
    return f"{scope.country.name}{by} (source {source}{how})"
