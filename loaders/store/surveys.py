"""The store's surveys: one id for each, and a label that each source keeps to itself."""

from collections.abc import Sequence
from contextlib import suppress

import sqlalchemy as sa

from loaders.errors import BadValue
from loaders.observations.catalogue import STANDARD_LABELS, Catalogue, dhs_survey
from loaders.observations.countries import country
from loaders.observations.surveys import DHS_ID, ESTIMATE, Survey
from loaders.store import schema
from loaders.store.statements import POPULATION, replace_rows, same, values

_BY_SURVEY = ("populations", "observations", "replicates", "scenarios", "survey_labels")


def _stored(connection: sa.Connection) -> list[Survey]:
    rows = connection.execute(schema.surveys.select().order_by("survey_id"))
    return [Survey._make([*row[:-1], row.survey_type or ""]) for row in rows]


def read_catalogue(connection: sa.Connection) -> Catalogue:
    subgroups = sa.text(
        "select distinct country_iso3, dimension, subgroup, code "
        "from store.populations join store.surveys using (survey_id) order by all"
    )
    return Catalogue(
        _stored(connection),
        [(r.country_iso3, r.dimension, r.subgroup, r.code) for r in connection.execute(subgroups)],
    )


def _keep(connection: sa.Connection, surveys: Sequence[Survey]) -> None:
    rows = [survey._asdict() | {"survey_type": survey.survey_type or None} for survey in surveys]
    replace_rows(connection, schema.surveys, "survey_id", rows)
    keep_countries(connection, {survey.country_iso3 for survey in surveys})


def keep_countries(connection: sa.Connection, codes: set[str]) -> None:
    missing = codes - set(values(connection, sa.select(schema.countries.c.country_iso3)))
    countries = [country(iso3)._asdict() for iso3 in missing]
    replace_rows(connection, schema.countries, "country_iso3", countries)


def settle_ids(connection: sa.Connection, new: Sequence[Survey] = ()) -> int:
    """Give provisional ids their DHS ids, and count them. `new` are about to be stored."""
    stored = [survey for survey in _stored(connection) if survey.survey_type != ESTIMATE]
    known = Catalogue(stored).surveys
    for survey in new:
        known.keep(survey)
    count = 0
    for survey in stored:
        if (settled := known.settled(survey)) == survey.survey_id:
            continue
        ids = {"old": survey.survey_id, "new": settled}
        _keep(connection, [known.by_id[settled]])
        # A source that has figures under both ids takes them for two surveys, and keeps both.
        free = """survey_id = :old
            and source not in (select source from store.survey_labels where survey_id = :new)"""
        for table in _BY_SURVEY:
            statement = sa.text(f"update store.{table} set survey_id = :new where {free}")
            count += connection.execute(statement, ids).rowcount
    return count


def label_surveys(connection: sa.Connection, source: str, surveys: Sequence[Survey]) -> int:
    """Store a load's surveys, and count those that its source had under another label."""
    table = schema.survey_labels
    own = table.c.source == source
    before = {
        row.survey_id: row.survey_label for row in connection.execute(table.select().where(own))
    }
    changed = [survey for survey in surveys if before.get(survey.survey_id) != survey.survey_label]
    if changed:
        _keep(connection, changed)
        labels = before | {survey.survey_id: survey.survey_label for survey in changed}
        rows = [{"source": source, "survey_id": k, "survey_label": v} for k, v in labels.items()]
        replace_rows(connection, table, "source", rows)
    return sum(survey.survey_id in before for survey in changed)


def sweep(connection: sa.Connection) -> None:
    """Drop what no observation refers to any more, and the labels that came with it."""
    for table, other, key in (
        ("populations", "observations", POPULATION),
        ("replicates", "populations", POPULATION),
        ("survey_labels", "populations", POPULATION[:2]),
        ("surveys", "populations", ["survey_id"]),
    ):
        connection.exec_driver_sql(
            f"delete from store.{table} as t where not exists "
            f"(select 1 from store.{other} as o where {same('t', 'o', key)})"
        )
    connection.exec_driver_sql(
        """update store.surveys set survey_label = fullest.label from (
            select survey_id,
                first(survey_label order by length(survey_label) desc, source) as label
            from store.survey_labels group by survey_id
        ) as fullest
        where surveys.survey_id = fullest.survey_id and survey_label != fullest.label"""
    )


def repair(connection: sa.Connection) -> None:
    """Mend what release b0f1311 could store: a lost survey, a wrong label, or an unsettled id."""
    stored = {survey.survey_id: survey for survey in _stored(connection)}
    used = connection.exec_driver_sql("select distinct survey_id, source from store.populations")
    for survey_id, source in [(row.survey_id, row.source) for row in used]:
        if not DHS_ID.fullmatch(survey_id):
            continue
        with suppress(BadValue):  # A code that no list has was stored with its country.
            right, found = dhs_survey(survey_id), stored.get(survey_id)
            label = found.survey_label if found and found.period.holds(right.period) else None
            label = STANDARD_LABELS.get(survey_id) or label or right.survey_label
            if not found or found.survey_label != label:
                label_surveys(connection, source, [right._replace(survey_label=label)])
    settle_ids(connection)
    sweep(connection)
