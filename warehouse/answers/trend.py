"""The course of the TFR: its trend, projection and stalls."""

from loaders.errors import WarehouseError
from warehouse.answers import request
from warehouse.answers.answer import Answer
from warehouse.answers.sentences import listed
from warehouse.database.reading import Database, Location, Row, reading


def _findings(fit: Row, rows: list[Row]) -> list[str]:
    surveys = [row for row in rows if row["survey_id"]]
    first, last = (
        f"{r['tfr_observed']:.2f} in {r['survey_label']}" for r in (surveys[0], surveys[-1])
    )
    findings = [
        f"The TFR went from {first} to {last}." if first != last else f"The TFR was {last}."
    ]
    if fit["r_squared"] is not None:
        sentence = (
            f"Its trend over {fit['surveys']} surveys is {100 * fit['annual_rate']:+.2f}% a year "
            f"(R² {fit['r_squared']:.3f})"
        )
        if year := fit["replacement_year"]:
            sentence += f", and crosses replacement in {year:.1f}"
        findings.append(f"{sentence}.")
    if fit["reason"]:
        findings.append(f"No year of replacement can be given. {fit['reason']}")
    stalls = [f"from {row['from_year']} to {row['year']}" for row in rows if row["is_stall"]]
    if stalls:
        findings.append(f"The decline stalled {listed(stalls)}.")
    return findings


def candidates(database: Database, country: Row, dimension: str, subgroup: str) -> list[Row]:
    """The sources that have a TFR, with the most surveys first."""
    return database.rows(
        """select * from trends
        where country_iso3 = $iso3 and dimension = $dimension and subgroup = $subgroup
            and surveys > 0
        order by surveys desc, last_year desc, source""",
        iso3=country["country_iso3"],
        dimension=dimension,
        subgroup=subgroup,
    )


def course(database: Database, country: Row, fit: Row) -> Answer:
    """`fit` is a row of `trends`."""
    rows = database.rows(
        """with observed as (
            select survey_year as year, survey_id, survey_label, tfr as tfr_observed,
                tfr_se as tfr_observed_se
            from intermediate.int_trend_points join surveys using (survey_id, survey_year)
            where series_id = $id and tfr is not null
        ),
        fitted as (
            select year, tfr as tfr_trend, tfr_low, tfr_high, is_projected
            from trend_projections where series_id = $id
        ),
        steps as (
            select to_year as year, from_year, annual_change, phase, is_stall, is_significant
            from stalls where series_id = $id
        )
        select * from observed full join fitted using (year) left join steps using (year)
        order by year""",
        id=fit["series_id"],
    )
    series = {
        key: fit[key] for key in ("source", "country_iso3", "country", "dimension", "subgroup")
    }
    line = {key: fit[key] for key in ("annual_rate", "r_squared", "replacement_year", "reason")}
    title = request.heading(country, "total", fit)
    title = title if fit["dimension"] == "total" else f"{fit['subgroup']}, {title}"
    caveats = request.source_caveats(database, fit["source"])
    if fit["annual_rate"] is not None:
        caveats.insert(0, "The projection extends the past rate of change. It is not a forecast.")
    return Answer([series | row | line for row in rows], title, _findings(fit, rows), caveats)


def trend(
    country: str,
    *,
    by: str | None = None,
    subgroup: str | None = None,
    source: str | None = None,
    method: str | None = None,
    db: Location = None,
) -> Answer:
    """One row per year, with the observed TFR, the trend, and the step from the survey before."""
    with reading(db) as database:
        found = request.stored_country(database, country)
        dimension, name = request.find_subgroup(
            database, found, subgroup or "Total", by if subgroup else None
        )
        if by and not subgroup and request.find_dimension(database, found, by) != "total":
            raise WarehouseError("A trend is of one series. Name it with --subgroup.")
        known = candidates(database, found, dimension, name)
        fits = request.fitting(database, known, source, method, f"a TFR for {found['country']}")
        answer = course(database, found, fits[0])
        answer.notes = request.choice_notes(database, fits[0], fits)
        if method:
            answer.notes.append("The observed TFR is the same under every method.")
        return answer
