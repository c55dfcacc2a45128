"""Where fertility differs within the country, and its pace beside that of its area."""

from loaders.errors import WarehouseError
from warehouse.questions import areas, show
from warehouse.questions.scope import Scope
from warehouse.questions.selection import with_indices
from warehouse.questions.show.result import Indices, latest
from warehouse.render.answer import Answer
from warehouse.render.charts import marks
from warehouse.render.charts.style import Figure
from warehouse.reports.levels import use_bars
from warehouse.reports.panels import Chapter, Slot, only, plain
from warehouse.reports.region_maps import RegionMaps
from warehouse.reports.subject import Subject


def _by_subgroup(subject: Subject, answer: Answer[list[Indices]]) -> Figure:
    """Contraceptive use, if its index is the only one known: it says the same more plainly."""
    peers = latest(answer.result)
    uses = {row.subgroup: row.cpr_percent for row in peers if row.cpr_percent is not None}
    if len(uses) < len(peers) or any(row.cm or row.ci for row in peers):
        return answer.figure()
    rows = use_bars("Subgroup", uses.items())
    title = f"Contraceptive use by {peers[0].dimension}, {peers[0].survey_label}"
    return Figure(title, rows, marks.bars(rows, subject.indicators["cpr_percent"].unit))


def subgroups(subject: Subject, regions: RegionMaps) -> Chapter:
    database, splits = subject.database, []
    dimensions = database.column(
        """select dimension from indices where country_iso3 = $iso3 and dimension != 'total'
        group by dimension
        order by list_position(['region', 'residence', 'education', 'wealth'], dimension), 1""",
        iso3=subject.country.iso3,
    )
    for dimension in dimensions:
        scope = Scope(subject.country, dimension)
        if chosen := subject.selection.nearest(with_indices(database, scope)):
            answer = show.indices(database, scope, chosen, is_filled=True)
            panel = subject.panels.add(_by_subgroup(subject, answer), answer, plain(answer))
            splits.append((dimension, panel))
    maps = Slot(regions.add_to(subject.panels), "region-measure", "Colour by")
    return Chapter("Where it differs", "", [maps, Slot(splits, "dimension", "Split by")])


def pace(subject: Subject) -> Slot:
    """Beside its world region or, if too little of that is loaded, beside all countries."""
    for area in filter(None, (subject.country.world_region, "all")):
        try:
            answer = areas.pace_of(subject.database, area, subject.country.iso3)
        except WarehouseError:
            continue
        return only(
            subject.panels.add(answer.figure(), answer, plain(answer), origin="national surveys")
        )
    return Slot([])
