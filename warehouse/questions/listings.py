"""What the warehouse holds: its sources, methods and saved scenarios."""

from warehouse.database.locations import revisions
from warehouse.database.reading import Database, Location, Row, reading
from warehouse.render.answer import Listing, listing
from warehouse.render.table import Column, Table, keyed, tabulate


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


def _years(row: Row) -> str:
    first, last = row["first_year"], row["last_year"]
    return f"{first}-{last}" if first else ""


def _status_tables(title: str, rows: list[Row]) -> list[Table]:
    source = keyed("Source", "source")
    names = ("countries", "surveys", "populations", "observations")
    counts = [keyed(name.capitalize(), name, ",") for name in names]
    coverage = [
        source,
        keyed("Populations with every index", "complete"),
        keyed("Most often missing", "most_often_missing"),
    ]
    return [
        tabulate(title, [source, *counts, Column("Years", _years)], rows),
        tabulate("Coverage", coverage, [row for row in rows if row["surveys"]]),
    ]


def status(*, db: Location = None) -> Listing:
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
        title = f"Sources in {database.path}"
        tables = _status_tables(title, rows)
        return listing(rows, title, caveats=caveats, notes=database.warnings, tables=tables)


def methods(*, db: Location = None) -> Listing:
    """The bundled methods and the user's own, with their parameters."""
    with reading(db) as database:
        rows = database.rows("select * from methods order by method_order, method")
        columns = [
            keyed("Method", "method"),
            keyed("TF", "total_fecundity"),
            keyed("Duration", "duration_measure"),
            keyed("Description", "description"),
        ]
        tables = [tabulate("Methods", columns, rows)]
        return listing(rows, "Methods", notes=database.warnings, tables=tables)


def _start(row: Row) -> str:
    names = ("country", "subgroup", "survey_label", "source", "method")
    return ", ".join(row[name] for name in names if row[name] not in (None, "Total"))


def _settings(row: Row) -> str:
    """Or why it can no longer be made."""
    is_broken = not row["source"] or (row["kind"] == "plan" and row["warning"])
    return str(row["warning" if is_broken else "settings"] or "")


def scenarios(*, db: Location = None) -> Listing:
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
        keys = [*database.connection.table("scenarios").columns, "kind"]
        columns = [
            keyed("Scenario", "scenario"),
            Column("From", _start),
            Column("Settings", _settings),
            keyed("TFR", "tfr_observed", ".2f"),
            keyed("After", "tfr_scaled", ".2f"),
        ]
        title = "Saved scenarios"
        return listing(
            rows,
            title,
            findings=[] if rows else ["No scenario is saved."],
            notes=database.warnings,
            keys=keys,
            tables=[tabulate(title, columns, rows)],
        )


def borrowed(database: Database, source: str) -> Listing:
    """What a combined source took from its fillers."""
    rows = database.rows(
        """select source, measure, filled_from, count(distinct population_id) as populations,
            count(distinct country_iso3) as countries
        from measures where source = $source and filled_from is not null
        group by all order by all""",
        source=source,
    )
    [(populations, complete, with_abortion)] = database.tuples(
        """select count(distinct population_id), count(distinct population_id) filter (is_complete),
            count(distinct population_id) filter (is_complete and has_ca)
        from coverage where source = $source""",
        source=source,
    )
    findings = [
        f"Of its {populations:,} populations, {complete:,} have Cm, Cc and Ci, and "
        f"{with_abortion:,} of those have an abortion rate."
    ]
    if not rows:
        findings.append(
            "Nothing was borrowed: no filler has what is missing, for the same country and "
            "subgroup, within five years."
        )
    keys = ["source", "measure", "filled_from", "populations", "countries"]
    return listing(rows, f"Borrowed by source {source}", findings=findings, keys=keys)
