"""The store's surveys. Each load's descriptions are kept, and the ids follow from all of them."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from typing import NamedTuple

import sqlalchemy as sa

from loaders.errors import BadValue
from loaders.observations.catalogue import STANDARD_SURVEYS, dhs_survey
from loaders.observations.countries import DHS_CODE_BY_ISO3, country, from_code
from loaders.observations.identity import Description, Identity, identify
from loaders.observations.names import listed
from loaders.observations.surveys import DHS_ID, ESTIMATE, Survey
from loaders.store import schema
from loaders.store.statements import (
    FIGURE,
    POPULATION,
    insert_rows,
    replace_rows,
    same,
    temporary_table,
    tuples,
    values,
)


class Stated(NamedTuple):
    """A row of `store.survey_descriptions`."""

    load_id: int
    source: str
    stated_id: str
    country_iso3: str
    survey_year: int
    survey_label: str
    survey_type: str
    is_id_guessed: bool
    cpr_percent: float | None
    survey_id: str

    @property
    def survey(self) -> Survey:
        return Survey(*self[2:8])


class Placed(NamedTuple):
    """Where the surveys of a load went."""

    # The store's id for each id in the file.
    ids: dict[str, str]
    # Whether the load told anything new of surveys that its source had.
    is_redescribed: bool
    warnings: list[str]


def _stored(connection: sa.Connection, countries: Collection[str] | None) -> list[Stated]:
    table = schema.survey_descriptions
    select = table.select()
    if countries is not None:
        select = select.where(table.c.country_iso3.in_(countries))
    return [Stated._make(row) for row in connection.execute(select)]


def _descriptions(rows: Iterable[Stated]) -> dict[tuple[str, str], Description]:
    """What each source says of a survey: its fullest years, and its latest prevalence."""
    by_survey = defaultdict(list)
    for row in sorted(rows, key=lambda row: -row.load_id):
        by_survey[row.source, row.stated_id].append(row)
    descriptions = {}
    for (source, stated_id), said in by_survey.items():
        fullest = max(said, key=lambda row: len(row.survey_label)).survey
        stated = fullest._replace(
            survey_type=max(row.survey_type for row in said),
            is_id_guessed=all(row.is_id_guessed for row in said),
        )
        prevalence = next((row.cpr_percent for row in said if row.cpr_percent is not None), None)
        loads = frozenset(row.load_id for row in said)
        descriptions[source, stated_id] = Description(source, stated, loads, prevalence)
    return descriptions


def _identities(rows: Sequence[Stated]) -> dict[tuple[str, str], Identity]:
    descriptions = _descriptions(rows)
    standard = [Description("", survey) for survey in STANDARD_SURVEYS]
    found = identify([*descriptions.values(), *standard])
    return {key: found[description] for key, description in descriptions.items()}


def _move_figures(connection: sa.Connection, moves: Sequence[tuple[str, int, str, str]]) -> None:
    """Where a source then has a figure twice, its later load stands."""
    columns = "source text, load_id integer, old_id text, new_id text"
    with temporary_table(connection, "moves", columns, moves):
        connection.exec_driver_sql(
            f"""update store.observations as t set survey_id = new_id from moves
                where t.load_id = moves.load_id and t.survey_id = old_id;
            update store.replicates as t set survey_id = new_id from moves
                where t.source = moves.source and t.survey_id = old_id;
            insert into store.populations
                select distinct on (t.source, new_id, dimension, subgroup)
                    t.* replace (new_id as survey_id)
                from store.populations as t
                join moves on t.source = moves.source and t.survey_id = old_id
                where (t.source, new_id, dimension, subgroup) not in (
                    select ({", ".join(POPULATION)}) from store.populations);
            delete from store.observations as t
                where survey_id in (select new_id from moves) and exists (
                    from store.observations as later
                    where {same("t", "later", FIGURE)} and later.load_id > t.load_id)"""
        )


def _told_apart(surveys: Collection[Survey]) -> dict[str, str]:
    """Labels by id. Of surveys with the same years, all but the DHS say which they are."""
    by_years = defaultdict(list)
    for survey in sorted(surveys, key=lambda s: (s.survey_type != "DHS", s.survey_id)):
        is_estimate = survey.survey_type == ESTIMATE
        by_years[survey.country_iso3, survey.survey_label, is_estimate].append(survey)
    labels = {}
    for alike in by_years.values():
        kinds: list[str] = []
        for survey in alike:
            kind = survey.survey_type if len(alike) > 1 and survey.survey_type != "DHS" else ""
            kinds.append(kind)
            number = f"({kinds.count(kind)})" if kinds.count(kind) > 1 else ""
            labels[survey.survey_id] = " ".join(filter(None, (survey.survey_label, kind, number)))
    return labels


def _store_surveys(
    connection: sa.Connection, rows: Sequence[Stated], surveys: Collection[Survey]
) -> None:
    """A survey's label in a source has only the years that this source gave."""
    labels, by_id = _told_apart(surveys), {survey.survey_id: survey for survey in surveys}
    described = [
        {
            "survey_id": survey.survey_id,
            "country_iso3": survey.country_iso3,
            "survey_year": survey.survey_year,
            "survey_label": labels[survey.survey_id],
            "survey_type": survey.survey_type or None,
        }
        for survey in surveys
    ]
    replace_rows(connection, schema.surveys, "survey_id", described)
    keep_countries(connection, {survey.country_iso3 for survey in surveys})
    by_source: dict[str, dict[str, Survey]] = defaultdict(dict)
    for row in sorted(rows, key=lambda row: (len(row.survey_label), row.load_id)):
        survey = by_id[row.survey_id]._replace(survey_label=row.survey_label)
        by_source[row.source][row.survey_id] = survey
    own_labels = [
        {"source": source, "survey_id": survey_id, "survey_label": label}
        for source, own in by_source.items()
        for survey_id, label in _told_apart(own.values()).items()
    ]
    replace_rows(connection, schema.survey_labels, "survey_id", own_labels)


def _settle(
    connection: sa.Connection, stored: Sequence[Stated], new: Sequence[Stated] = ()
) -> dict[tuple[str, str], Identity]:
    """Give every description its survey, and move the figures of those whose survey changed."""
    identities = _identities([*stored, *new])
    rows = [
        row._replace(survey_id=identities[row.source, row.stated_id].survey.survey_id)
        for row in (*stored, *new)
    ]
    moves = [
        (old.source, old.load_id, old.survey_id, row.survey_id)
        for old, row in zip(stored, rows, strict=False)
        if old.survey_id != row.survey_id
    ]
    table = schema.survey_descriptions
    if moves:
        _move_figures(connection, moves)
        replace_rows(connection, table, "country_iso3", [row._asdict() for row in rows])
    else:
        insert_rows(connection, table, [row._asdict() for row in rows[len(stored) :]])
    _store_surveys(connection, rows, {identity.survey for identity in identities.values()})
    return identities


def place_surveys(
    connection: sa.Connection,
    source: str,
    load_id: int,
    surveys: Sequence[Survey],
    prevalences: dict[str, float],
) -> Placed:
    """Store a load's descriptions of its surveys. `prevalences` are national, by the file's id."""
    stored = _stored(connection, {survey.country_iso3 for survey in surveys})
    new = [Stated(load_id, source, *s, prevalences.get(s.survey_id), s.survey_id) for s in surveys]
    identities = _settle(connection, stored, new)
    own = {survey.survey_id: identities[source, survey.survey_id] for survey in surveys}
    known = {row.survey for row in stored if row.source == source}
    known_ids = {identities[source, survey.survey_id].survey.survey_id for survey in known}
    is_redescribed = any(
        survey not in known and own[survey.survey_id].survey.survey_id in known_ids
        for survey in surveys
    )
    was_alone = {(row.source, row.stated_id) for row in stored if row.survey_id == row.stated_id}
    ambiguous = sorted(
        {
            f"{identity.survey.survey_id} ({' or '.join(identity.could_be)})"
            for key, identity in identities.items()
            if identity.could_be and key not in was_alone
        }
    )
    warnings = []
    if ambiguous:
        warnings.append(
            f"The match is ambiguous, so these stay surveys of their own: {listed(ambiguous, 4)}. "
            "To join one, give its type or its id, as in '2021 MICS'."
        )
    ids = {stated_id: identity.survey.survey_id for stated_id, identity in own.items()}
    return Placed(ids, is_redescribed, warnings)


def keep_countries(connection: sa.Connection, codes: set[str]) -> None:
    missing = codes - set(values(connection, sa.select(schema.countries.c.country_iso3)))
    insert_rows(connection, schema.countries, [country(iso3)._asdict() for iso3 in missing])


def refresh_countries(connection: sa.Connection) -> None:
    """Every DHS country is there, loaded or not, so that an area knows what it lacks."""
    table = schema.countries
    codes = {*DHS_CODE_BY_ISO3, *values(connection, sa.select(table.c.country_iso3))}
    rows = [country(iso3)._asdict() for iso3 in sorted(codes) if from_code(iso3) == iso3]
    replace_rows(connection, table, "country_iso3", rows)


def sweep(connection: sa.Connection) -> int:
    """Drop what no observation refers to any more. Give the number of descriptions dropped."""
    dropped = 0
    for table, other, key in (
        ("populations", "observations", POPULATION),
        ("replicates", "populations", POPULATION),
        ("survey_labels", "populations", POPULATION[:2]),
        ("surveys", "populations", ["survey_id"]),
        ("survey_descriptions", "populations", POPULATION[:2]),
    ):
        dropped = connection.exec_driver_sql(
            f"delete from store.{table} as t where not exists "
            f"(select 1 from store.{other} as o where {same('t', 'o', key)})"
        ).rowcount
    return dropped


def settle_surveys(connection: sa.Connection) -> None:
    """After figures were removed: surveys that their descriptions joined or parted may change."""
    sweep(connection)
    _settle(connection, _stored(connection, None))
    sweep(connection)


def repair(connection: sa.Connection) -> None:
    """Mend what older releases could store: a lost survey, a wrong label, or a survey twice."""
    rows = _stored(connection, None)
    standard = {survey.survey_id: survey for survey in STANDARD_SURVEYS}
    described = {(row.source, row.survey_id) for row in rows}
    used = tuples(connection, "select distinct load_id, source, survey_id from store.observations")
    for load_id, source, survey_id in used:
        if (source, survey_id) not in described and DHS_ID.fullmatch(survey_id):
            rows.append(Stated(load_id, source, *dhs_survey(survey_id), None, survey_id))
    for place, row in enumerate(rows):
        if DHS_ID.fullmatch(row.stated_id):
            with suppress(BadValue):  # A code that no list has was stored with its country.
                right = standard.get(row.stated_id) or dhs_survey(row.stated_id)
                if not row.survey.period.holds(right.period):
                    rows[place] = row._replace(survey_label=right.survey_label)
    replace_rows(connection, schema.survey_descriptions, "source", [r._asdict() for r in rows])
    settle_surveys(connection)
