"""The report's one story, told from the ranking and again from each source and method."""

from loaders.observations.names import listed
from warehouse.answers import choice
from warehouse.database.reading import Database, Row
from warehouse.outputs.maps.boundaries import Boundaries
from warehouse.outputs.report.future import Levers, plans
from warehouse.outputs.report.panels import Panels, pair_of
from warehouse.outputs.report.past import Past
from warehouse.outputs.report.places import Peers, Subgroups
from warehouse.outputs.report.region_maps import RegionMaps
from warehouse.outputs.report.view import View


def contents(
    database: Database,
    country: Row,
    source: str | None,
    method: str | None,
    boundaries: Boundaries | None,
) -> tuple[Row, list[str]]:
    """What the page holds, and what to tell whoever asked for it."""
    panels, regions = Panels(), RegionMaps(database, country, boundaries)
    past = Past(database, country, panels)
    subgroups = Subgroups(database, country, panels, regions.add_to(panels))
    peers, levers = Peers(database, country, panels), Levers(database, country, panels)
    follows, projected = plans(database, country, panels)

    def told(view: View) -> Row:
        (stands, course), (changed, causes) = past.stands(view), past.changed(view)
        moves, advice = levers.slots(view)
        chapters = {
            "Where fertility stands": stands,
            "Why it changed": changed,
            "How sure that is": past.sure(view),
            "Where it differs": subgroups.slots(view),
            "How the country compares": peers.slots(view),
            "What would move it": moves,
            "What follows": follows,
        }
        kept = {name: [s._asdict() for s in slots if s.choices] for name, slots in chapters.items()}
        return {
            "source": view.own[0] * view.is_chosen,
            "method": view.own[1] * view.is_chosen,
            "findings": [" ".join(part) for part in (course, causes, advice, projected) if part],
            "chapters": [chapter for chapter in kept.items() if chapter[1]],
        }

    known = [*past.ranked, *(row for rows in subgroups.ranked.values() for row in rows)]
    # A source with a TFR and no index still has a trend to show, and one with people a plan.
    known = known or (past.course.rows[-1:] if past.course else [])
    pairs = list(dict.fromkeys(map(pair_of, known)))
    views = [View(next(iter(pairs), ("", "")), False), *(View(pair, True) for pair in pairs)]
    first = 0
    if source or method or not (known or follows):
        what = f"indices or a TFR for {country['country']}"
        first = 1 + pairs.index(pair_of(choice.fitting(database, known, source, method, what)[0]))
    page = {"views": list(map(told, views)), "first": first}
    warnings = list(dict.fromkeys([*database.warnings, *regions.warnings]))
    lost = [f"No shape was found for {listed(regions.unmatched, 20)}."] * bool(regions.unmatched)
    return page | panels.contents() | {"warnings": warnings}, warnings + lost * bool(boundaries)
