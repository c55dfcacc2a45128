"""The report's chapters, in order, from the merged record or a source that was asked for."""

from loaders.errors import WarehouseError
from loaders.observations.names import listed
from warehouse.database.reading import Database, Row
from warehouse.questions import trend
from warehouse.questions.places import Country
from warehouse.questions.trend.result import surveys
from warehouse.reports import comparisons, future, levels, opening, past
from warehouse.reports.explorer import explorer
from warehouse.reports.maps.boundaries import Boundaries
from warehouse.reports.panels import Chapter
from warehouse.reports.region_maps import RegionMaps
from warehouse.reports.subject import find_subject


def _as_data(chapter: Chapter, **more: object) -> Row:
    slots = [slot._asdict() for slot in chapter.slots if slot.choices]
    return chapter._asdict() | {"slots": slots} | more


def contents(
    database: Database,
    country: Country,
    source: str | None,
    method: str | None,
    boundaries: Boundaries | None,
) -> tuple[Row, list[str]]:
    """What the page holds, and what to tell whoever asked for it."""
    subject = find_subject(database, country, source, method)
    regions = RegionMaps(database, country, boundaries)
    named = None if subject.selection.is_default else subject.selection.source
    course = trend.course(database, subject.scope, named) or trend.course(database, subject.scope)
    tfrs = surveys(course.result) if course else []
    change, indices = past.change(subject), past.indices(subject)
    before = [
        levels.fertility(subject, course),
        levels.contraception(subject),
        past.causes(subject, change, indices),
    ]
    specialists = [*past.checks(subject, change, indices), future.early_marriage(subject)]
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
    if world := explorer(subject):
        others = Chapter("Beside other countries", "", [comparisons.pace(subject)])
        chapters.append(_as_data(others, explorer=world))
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
