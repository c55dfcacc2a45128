"""The `store` schema. Only an Alembic migration changes it.

There are no foreign keys, because DuckDB cannot then delete a child and its parent in one
transaction, and no keys on the two large tables, whose index would outweigh them. dbt's tests
check both after every write.
"""

from pathlib import Path
from typing import Any

import duckdb
import sqlalchemy as sa

from loaders.observations.names import literal

# The newest file format that the 1.x drivers in BI tools can open.
_STORAGE_VERSION = "v1.0.0"
# Each table takes at least a block, and most tables are far smaller than the usual 256 KB.
BLOCK_SIZE = 16384
FILE_OPTIONS = f"storage_version '{_STORAGE_VERSION}', block_size {BLOCK_SIZE}"

metadata = sa.MetaData(schema="store")


def _column(name: str, kind: Any, comment: str, **options: Any) -> sa.Column[Any]:
    return sa.Column(name, kind, comment=comment, autoincrement=False, **options)


def _text(name: str, comment: str, **options: Any) -> sa.Column[Any]:
    return _column(name, sa.String, comment, **options)


def _population() -> list[sa.Column[Any]]:
    return [
        _text("source", "Who gave the figures", nullable=False),
        _text("survey_id", "The survey", nullable=False),
        _text("dimension", "How the survey is split", nullable=False),
        _text("subgroup", "The group within the dimension", nullable=False),
    ]


def _quantity() -> list[sa.Column[Any]]:
    return [
        _text("measure", "What is measured", nullable=False),
        _text("age", "The age or age group, or empty", nullable=False),
        _text("contraceptive", "The contraceptive, or empty", nullable=False),
    ]


sources = sa.Table(
    "sources",
    metadata,
    _text("source", "Short name", primary_key=True),
    _text("citation", "The citation last given. Each load has its own"),
    _text("caveat", "What a reader of its figures must know"),
    _column("predates_bundle", sa.Boolean, "A user's source, whose name was bundled later"),
    comment="Sources of observations",
)
loads = sa.Table(
    "loads",
    metadata,
    _column("load_id", sa.Integer, "Number of the load", primary_key=True),
    _text("source", "The source loaded into", nullable=False),
    _text("origin", "File name or URL", nullable=False),
    _text("sha256", "Checksum of the input", nullable=False),
    _text("format", "The input's format", nullable=False),
    _column("loaded_at", sa.DateTime, "When it was stored, in UTC", nullable=False),
    _text("citation", "How to cite its figures"),
    comment="Loads that changed the store",
)
countries = sa.Table(
    "countries",
    metadata,
    _text("country_iso3", "ISO 3166 alpha-3 code", primary_key=True),
    _text("country", "Name", nullable=False),
    _text("continent", "UN region"),
    _text("world_region", "UN subregion"),
    _text("subregion", "UN intermediate region, where there is one; else the world region"),
    comment="Every DHS country, and others that were ever loaded",
)
surveys = sa.Table(
    "surveys",
    metadata,
    _text("survey_id", "DHS id, else ISO3 code and year", primary_key=True),
    _text("country_iso3", "Its country", nullable=False),
    _column("survey_year", sa.Integer, "The year in the id", nullable=False),
    _text("survey_label", "The fullest years of fieldwork that any source gives", nullable=False),
    _text("survey_type", "DHS, MICS, estimate and so on"),
    comment="Surveys and estimates that have observations",
)
survey_labels = sa.Table(
    "survey_labels",
    metadata,
    *_population()[:2],
    _text("survey_label", "Years of fieldwork", nullable=False),
    comment="The label of each survey in each source, which no other source can change",
)
survey_descriptions = sa.Table(
    "survey_descriptions",
    metadata,
    _column("load_id", sa.Integer, "The load, or 0 for all before revision 0008", nullable=False),
    _population()[0],
    _text("stated_id", "The id that the file alone gives it", nullable=False),
    _text("country_iso3", "Its country", nullable=False),
    _column("survey_year", sa.Integer, "The year in that id", nullable=False),
    _text("survey_label", "Years of fieldwork, as the file gives them", nullable=False),
    _text("survey_type", "Its type as the file gives it, or empty", nullable=False),
    _column("is_id_guessed", sa.Boolean, "A DHS id made from a year and a type", nullable=False),
    _column("cpr_percent", sa.Double, "Its national prevalence, which helps to match it"),
    _text("survey_id", "The survey that it is, given all the other descriptions", nullable=False),
    comment="What each load said of each of its surveys",
)
populations = sa.Table(
    "populations",
    metadata,
    *_population(),
    _text("parent", "The subgroup that contains this one"),
    _column("level", sa.Integer, "Depth of nesting, from 1", nullable=False),
    _column("position", sa.Integer, "Standard or published order"),
    _text("code", "The DHS Program's id of a region, which outlasts its name"),
    _column("may_overlap", sa.Boolean, "Its survey's regions may be of several sets"),
    _text("stated_name", "The subgroup's name as its file gave it"),
    comment="National totals and subgroups that have observations",
)
observations = sa.Table(
    "observations",
    metadata,
    *_population(),
    *_quantity(),
    _column("value", sa.Double, "In the measure's unit", nullable=False),
    _column("standard_error", sa.Double, "In the measure's unit"),
    _column("sample_size", sa.Integer, "Unweighted cases"),
    _column("is_small_sample", sa.Boolean, "Bracketed, or under 50 cases", nullable=False),
    _column("rounding_error", sa.Double, "Half a unit of the last digit given"),
    _text("derivation", "How it was obtained, in free text"),
    _text("note", "Free text"),
    _column("load_id", sa.Integer, "The load that it came from", nullable=False),
    _text("evidence", "measured by the survey, derived from its figures, or an estimate"),
    _text("estimator", "A code for its procedure. Figures of two estimators are unlike"),
    comment="One value per population, measure, age and contraceptive",
)
measure_types = sa.Table(
    "measure_types",
    metadata,
    _text("measure", "Name", primary_key=True),
    _text("unit", "Unit of its values", nullable=False),
    _text("description", "What it is", nullable=False),
    comment="The vocabulary of measures",
)
methods = sa.Table(
    "methods",
    metadata,
    _text("method", "Name", primary_key=True),
    _text("model", "classic, revised or published", nullable=False),
    _text("duration_measure", "The measure that gives i"),
    _column("needs_duration", sa.Boolean, "No row without that measure", nullable=False),
    _column("total_fecundity", sa.Double, "TF", nullable=False),
    _column("sterility_adjustment", sa.Double, "The 1.08 in Cc"),
    _text("adolescent_rule", "The rule for marital fertility at 15-19", nullable=False),
    _column("uses_cp", sa.Boolean, "Whether Cp is in the product", nullable=False),
    _column("general_abortion_years", sa.Double, "Turns a general abortion rate into a total"),
    _column("sort_order", sa.Integer, "Order of preference", nullable=False),
    _text("description", "What it follows", nullable=False),
    _column("is_stand_in", sa.Boolean, "Built only for a series that lacks the usual duration"),
    _text("settable", "The parameters that a copy of it may change, separated by spaces"),
    comment="Bundled and users' methods",
)
effectiveness = sa.Table(
    "effectiveness",
    metadata,
    _text("method", "The method", nullable=False),
    _text("contraceptive", "The contraceptive", nullable=False),
    _column("effectiveness", sa.Double, "Use-effectiveness, 0 to 1", nullable=False),
    comment="Effectiveness of each contraceptive under each method",
)
effectiveness_sets = sa.Table(
    "effectiveness_sets",
    metadata,
    _text("effectiveness_set", "Its name", nullable=False),
    _text("contraceptive", "The contraceptive", nullable=False),
    _column("effectiveness", sa.Double, "Use-effectiveness, 0 to 1", nullable=False),
    comment="Published sets of effectiveness",
)
scenarios = sa.Table(
    "scenarios",
    metadata,
    _text("scenario", "Name", primary_key=True),
    *_population(),
    _text("method", "The method that it starts from", nullable=False),
    _text("settings", "Its settings, as they are typed", nullable=False),
    comment="Saved simulations",
)
scenario_settings = sa.Table(
    "scenario_settings",
    metadata,
    _text("scenario", "The scenario", nullable=False),
    *_quantity(),
    _column("value", sa.Double, "The number set"),
    _text("choice", "The option set, for a parameter that is no number"),
    comment="The measures and parameters that each scenario sets",
)
replicates = sa.Table(
    "replicates",
    metadata,
    *_population(),
    *_quantity(),
    _column("replicate", sa.Integer, "Number of the eigenvector", nullable=False),
    _column("deviation", sa.Double, "Its element for this measure", nullable=False),
    comment="A square root of the covariance of each population's measures",
)
combinations = sa.Table(
    "combinations",
    metadata,
    _text("source", "The combined source", nullable=False),
    _column("position", sa.Integer, "0 for the base, then the fillers in order", nullable=False),
    _text("member", "A source that it draws on", nullable=False),
    comment="Sources that each build combines from others",
)
plan_figures = sa.Table(
    "plan_figures",
    metadata,
    _population()[0],
    _text("country_iso3", "Its country, or empty for a factor of any", nullable=False),
    _column("year", sa.Integer, "The year, or the first of five; 0 for a factor", nullable=False),
    _text("sex", "female, male, or empty", nullable=False),
    *_quantity(),
    _column("value", sa.Double, "In the measure's unit, with people as persons", nullable=False),
    _text("note", "Free text"),
    _column("load_id", sa.Integer, "The load that it came from", nullable=False),
    comment="Population figures and supply factors, which belong to no survey",
)
plans = sa.Table(
    "plans",
    metadata,
    _text("scenario", "Name", primary_key=True),
    _text("source", "The source of its population figures", nullable=False),
    _text("country_iso3", "Its country", nullable=False),
    _text("survey_source", "The source of the survey that it starts from"),
    _text("method", "The method that ties TFR to prevalence"),
    _column("last_year", sa.Integer, "Where it ends", nullable=False),
    _text("goals", "Its goals, as they are typed", nullable=False),
    comment="Saved plans",
)
preferences = sa.Table(
    "preferences",
    metadata,
    _text("source", "A source that the user prefers", nullable=False),
    _column("position", sa.Integer, "1 for the most preferred", nullable=False),
    comment="The sources that the merged record takes first",
)
writes = sa.Table(
    "writes",
    metadata,
    _column("write_id", sa.Integer, "Number of the write", nullable=False),
    _column("written_at", sa.DateTime, "When it was stored, in UTC", nullable=False),
    _text("command", "load, fetch, unload, combine, prefer, undo or build", nullable=False),
    _text("subject", "The files, sources or write that the command named", nullable=False),
    comment="Writes that changed figures or preferences",
)
record_changes = sa.Table(
    "record_changes",
    metadata,
    _column("write_id", sa.Integer, "The write", nullable=False),
    *_population()[1:],
    *_quantity(),
    _column("old_value", sa.Double, "What the merged record had", nullable=False),
    _text("old_source", "Where that came from", nullable=False),
    _column("new_value", sa.Double, "What it had afterwards, if anything"),
    _text("new_source", "Where that came from"),
    comment="The figures of the merged record that each write changed or removed",
)


def _changes_of(table: sa.Table) -> sa.Table:
    return sa.Table(
        f"{table.name}_changes",
        metadata,
        _column("write_id", sa.Integer, "The write"),
        _column("is_added", sa.Boolean, "Whether it added this row, or else removed it"),
        *(_column(column.name, column.type, str(column.comment)) for column in table.c),
        comment=f"The rows that each write added to `{table.name}`, or removed from it",
    )


# The tables that `undo` puts back, and the log of each. A migration changes the two together.
CHANGES = {
    table: _changes_of(table)
    for table in (
        *(sources, loads, surveys, survey_labels, survey_descriptions, populations),
        *(observations, replicates, combinations, plan_figures, preferences),
    )
}
build_steps = sa.Table(
    "build_steps",
    metadata,
    _text("name", "The model, seed or data test", nullable=False),
    _text("kind", "sql, view, python, seed or test", nullable=False),
    _text("schema_name", "The schema of the relation that it made"),
    _text("table_name", "That relation"),
    _text("definition", "The statement that creates that relation, empty"),
    _text("table_comment", "Its comment"),
    _text("column_comments", "Its columns' comments, until the cache has them"),
    _text("code", "What dbt compiled, until the cache has it. It is never run from here"),
    _column("is_repeatable", sa.Boolean, "Whether running that code is all that dbt would do"),
    _text("checksum", "dbt's checksum of its file"),
    _text("project", "Checksum of the whole project, if `warehouse` ran the build"),
    _text("revision", "The store's revision when it ran"),
    _column("last_load_id", sa.Integer, "The latest load when it ran"),
    comment="What the builds made and ran. A write replaces or drops no other relation",
)


def open_engine(path: Path) -> sa.Engine:
    """An engine on a database file, which is created in the 1.x format if there is none."""
    if not path.exists():
        with duckdb.connect() as connection:
            connection.execute(f"attach {literal(path)} as new ({FILE_OPTIONS})")
    return sa.create_engine(sa.URL.create("duckdb", database=str(path)), poolclass=sa.NullPool)
