"""What the warehouse holds, and how it stands against the papers."""

from collections import Counter

from warehouse.answers.answer import Answer
from warehouse.database.locations import revisions
from warehouse.database.reading import Database, Location, Row, reading

VERDICTS = ("match", "rounding", "erratum", "unexplained")


def _population_sources(database: Database, listed: set[str]) -> list[Row]:
    """Those that have figures for plans, and no survey."""
    if database.revision != revisions()[-1]:
        return []
    rows = database.rows(
        """select source, count(distinct nullif(country_iso3, '')) as countries, 0 as surveys,
            0 as populations, count(*) as observations, min(nullif(year, 0)) as first_year,
            max(nullif(year, 0)) as last_year
        from store.plan_figures group by source"""
    )
    return [row for row in rows if row["source"] not in listed]


def status(*, db: Location = None) -> Answer:
    """One row per source: what it holds, and which methods it gives all the indices for."""
    with reading(db, built=False) as database:
        # The built tables have the combined sources too, but may lack the latest load.
        schema, figures = (
            ("main", "measures") if database.is_current() else ("store", "observations")
        )
        rows = database.rows(
            f"""select source, count(distinct surveys.country_iso3) as countries,
                count(distinct survey_id) as surveys, count(*) as populations,
                any_value(observations) as observations,
                min(surveys.survey_year) as first_year, max(surveys.survey_year) as last_year
            from {schema}.populations join store.surveys using (survey_id)
            join (select source, count(*) as observations from {schema}.{figures} group by all)
                using (source)
            group by source order by source"""
        )
        rows += _population_sources(database, {row["source"] for row in rows})
        coverage = database.is_built() and database.rows(
            """with counts as (
                select source, method, method_order, count(*) filter (is_complete) as complete,
                    sum(has_cm::int + has_cc::int + has_ci::int) as known, mode(missing) as missing
                from coverage join methods using (method) group by all
            )
            select source,
                string_agg(method || ' ' || complete, ', ' order by method_order)
                    filter (complete > 0) as complete,
                first(missing order by known desc, method_order) as most_often_missing
            from counts group by source"""
        )
        by_source = {row["source"]: row for row in coverage or ()}
        blank = {"complete": None, "most_often_missing": None}
        rows = [row | by_source.get(row["source"], blank) for row in rows]
        rows.sort(key=lambda row: row["source"])
        caveats = ["The table `coverage` has what is missing for each population and method."]
        return Answer(rows, f"Sources in {database.path}", [], caveats, database.warnings)


def methods(*, db: Location = None) -> Answer:
    """The bundled methods and the user's own, with their parameters."""
    with reading(db) as database:
        rows = database.rows("select * from methods order by method_order, method")
        return Answer(rows, "Methods", notes=database.warnings)


def scenarios(*, db: Location = None) -> Answer:
    """The saved scenarios and plans, as of the last build."""
    with reading(db) as database:
        rows = database.rows(
            """select *, 'simulation' as kind from scenarios
            union all by name
            select scenario, goals as settings, source, country_iso3, country, survey_id, method,
                warning, 'plan' as kind
            from plans where scenario != 'baseline'
            order by scenario"""
        )
        columns = [*database.connection.table("scenarios").columns, "kind"]
        return Answer(rows, "Saved scenarios", notes=database.warnings, columns=columns)


def verify(*, db: Location = None) -> Answer:
    """Every result that the four papers print, beside ours, with a verdict."""
    with reading(db) as database:
        rows = database.rows("select * from reproduction order by all")
        counts = Counter(row["verdict"] for row in rows)
        finding = (
            f"Of {len(rows)} printed results, {counts['match']} match, {counts['rounding']} "
            f"differ by rounding, {counts['erratum']} are errata and {counts['unexplained']} are "
            "unexplained."
        )
        starts = Counter(row["recomputed_from"] for row in rows)
        basis = (
            f"Only {starts['raw inputs']} are recomputed from raw inputs. "
            f"{starts['derived inputs']} start from inputs that the paper derived, and "
            f"{starts['printed indices']} from its own printed indices, so they check its "
            "arithmetic and not its data."
        )
        title = "The papers' results, recomputed"
        return Answer(rows, title, [finding, basis], notes=database.warnings, question="verify")
