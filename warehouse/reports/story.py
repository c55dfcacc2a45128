"""The report's chapters, in order, from the merged record or a source that was asked for."""

from loaders.errors import WarehouseError
from loaders.observations.names import listed
from warehouse.answers import choice, request, trend
from warehouse.questions.places import Country
from warehouse.answers.request import Scope
from warehouse.database.reading import Database, Row
from warehouse.reports.maps.boundaries import Boundaries
from warehouse.reports import comparisons, future, levels, opening, past
from warehouse.reports.panels import Chapter, Panels
from warehouse.reports.region_maps import RegionMaps
from warehouse.reports.subject import Subject

_SURVEY_NAMES = {"DHS": "Demographic and Health Surveys", "MICS": "UNICEF's MICS surveys"}


def _subject(
    database: Database, country: Country, source: str | None, method: str | None
) -> Subject:
    source, method = (
        request.named(database, "source", source),
        request.named(database, "method", method),
    )
    if source or method:
        known = database.records(
            choice.Choice,
            f"""select distinct source, method from {choice.RANKING}
            where country_iso3 = $iso3 order by all""",
            iso3=country.iso3,
        )
        choice.fitting(database, known, source, method, f"indices or a TFR for {country.name}")
    surveys = database.rows(
        """from intermediate.int_indicators
        where country_iso3 = $iso3 and dimension = 'total' and is_in_series order by survey_year""",
        iso3=country.iso3,
    )
    kinds = [_SURVEY_NAMES.get(row["survey_type"], "") for row in reversed(surveys)]
    kinds = [kind or ("others" if any(kinds) else "national surveys") for kind in kinds]
    kinds.sort(key=lambda kind: kind == "others")
    return Subject(database, country, Panels(listed(kinds) or "as cited"), surveys, source, method)


def _as_data(chapter: Chapter) -> Row:
    return chapter._asdict() | {"slots": [s._asdict() for s in chapter.slots if s.choices]}


def contents(
    database: Database,
    country: Country,
    source: str | None,
    method: str | None,
    boundaries: Boundaries | None,
) -> tuple[Row, list[str]]:
    """What the page holds, and what to tell whoever asked for it."""
    subject = _subject(database, country, source, method)
    regions = RegionMaps(database, country, boundaries)
    course = trend.course(database, Scope(country), subject.source)
    course = course or trend.course(database, Scope(country))
    tfrs = [row for row in course.rows if row["survey_id"]] if course else []
    (change, steps), indices = past.change(subject), past.indices(subject)
    before = [
        levels.fertility(subject, course),
        levels.contraception(subject),
        past.causes(subject, change, steps, indices),
    ]
    specialists = [*past.checks(subject, indices), future.early_marriage(subject)]
    after = [
        comparisons.subgroups(subject, regions),
        future.what_would_move_it(subject),
        future.plans(subject),
        Chapter("For specialists", "", specialists, is_folded=True),
    ]
    if not subject.panels.panels:
        raise WarehouseError(
            f"No source has indices or a TFR for {country.name}. `warehouse status` shows what is "
            "missing."
        )
    chapters = [*map(_as_data, before)]
    if explorer := comparisons.explorer(subject):
        chapters.append({"title": "Beside other countries", "explorer": explorer, "slots": []})
    chapters += map(_as_data, after)
    warnings = list(dict.fromkeys([*database.warnings, *regions.warnings]))
    page = {
        "headlines": [one._asdict() for one in opening.headlines(subject, tfrs)],
        "sentences": opening.sentences(subject, tfrs, change),
        "chapters": [one for one in chapters if one["slots"] or "explorer" in one],
        "warnings": list(warnings),
    }
    if boundaries and regions.unmatched:
        warnings.append(f"No shape was found for {listed(regions.unmatched, 20)}.")
    return page | subject.panels.contents(), warnings
