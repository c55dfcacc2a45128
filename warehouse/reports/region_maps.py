"""Maps of a country's regions, one for each measure."""

from collections import defaultdict
from typing import NamedTuple

from loaders.observations.names import listed
from warehouse.database.reading import Database
from warehouse.questions.boundaries import read_boundary_changes
from warehouse.questions.citations import citations
from warehouse.questions.places import Country
from warehouse.questions.scope import Scope
from warehouse.render.answer import listing
from warehouse.render.topics import Topic, about, limit
from warehouse.reports.maps import matching, outlines
from warehouse.reports.maps.boundaries import Boundaries
from warehouse.reports.maps.choropleth import MEASURES, Area, choropleth
from warehouse.reports.maps.matching import Field
from warehouse.reports.maps.shapes import every_polygon, flatten, in_one_piece
from warehouse.reports.panels import Panels

_SHAPES = "regions"
_ALL = 10_000


class _Subgroup(NamedTuple):
    population_id: int
    source: str
    method: str
    dimension: str
    subgroup: str
    parent_subgroup: str | None
    is_parent: bool
    survey_id: str
    survey_year: int
    survey_label: str
    survey_class: int
    rank: int
    # By the keys of `MEASURES`. An assumed Ca is not known.
    figures: dict[str, float | None]


def _surveys(database: Database, country: Country) -> list[list[_Subgroup]]:
    """Each survey's subgroups in each dimension, source and method. Latest first, then best."""
    rows = database.records(
        _Subgroup,
        f"""select {", ".join(_Subgroup._fields[:-1])},
            {{{", ".join(f"{name}: {name}" for name in MEASURES)}}} as figures
        from (from questions.rankings where country_iso3 = $iso3 and dimension != 'total')
        join (
            select population_id, parent_subgroup, is_parent, sort_order
            from questions.described_populations
        ) using (population_id)
        left join (
            select population_id, method, cpr_percent, cm, cc, ci, infecundability_months,
                if(is_abortion_assumed, null, ca) as ca, tfr_predicted
            from indices where country_iso3 = $iso3
        ) using (population_id, method)
        order by sort_order, population_id""",
        iso3=country.iso3,
    )
    groups = defaultdict(list)
    for row in rows:
        groups[row.dimension, row.source, row.method, row.survey_id].append(row)
    return sorted(
        groups.values(),
        key=lambda own: (own[0].survey_class, -own[0].survey_year, min(row.rank for row in own)),
    )


class RegionMaps:
    """`warnings` are for whoever gave the boundaries, and are on the page too."""

    def __init__(self, database: Database, country: Country, boundaries: Boundaries | None) -> None:
        self._database, self._country = database, country
        self._iso3 = country.iso3
        self._surveys = _surveys(database, country)
        self.warnings: list[str] = []
        self.unmatched: list[str] = []
        self._credit = "The tiles show only roughly where each region lies."
        self._field, self._dimension = Field(outlines.tiles(self._iso3), 0), "region"
        self._is_tiled = True
        if boundaries:
            self._use(boundaries)

    def _key(self, row: _Subgroup) -> str:
        return matching.key(row.subgroup, self._iso3)

    def _use(self, boundaries: Boundaries) -> None:
        """The shapes that name the most subgroups of one survey."""
        fields, found = matching.fields(boundaries, self._iso3), []
        cause = "none of its shapes has the name of one of them"
        for rows in self._surveys:
            keys = set(map(self._key, rows))
            if not (field := matching.best_field(fields, keys)):
                continue
            if not outlines.could_be_of(self._iso3, every_polygon(field.shapes)):
                cause = f"its shapes lie outside {self._country.name}"
            elif matching.is_finer(field, keys, self._iso3):
                cause = f"its {field.size} shapes are smaller areas, which only share their names"
            else:
                found.append((len(keys & set(field.shapes)), field, rows[0].dimension))
        if found:
            _, self._field, self._dimension = max(found, key=lambda one: one[0])
            self._is_tiled = False
            self._credit = f"Shapes: {boundaries.credit or 'the file names no author'}"
            self._credit = f"{self._credit.rstrip('.')} ({boundaries.name}, simplified)."
            return
        regions = next((rows for rows in self._surveys if rows[0].dimension == "region"), [])
        names = listed((row.subgroup for row in regions), _ALL)
        self.warnings.append(
            f"{boundaries.name} has no shapes for {names}: {cause}."
            if regions
            else f"{boundaries.name} is not drawn: {self._country.name} has no regions here."
        )

    def _latest(self, column: str) -> list[_Subgroup]:
        """Of the surveys that have the measure, the latest whose regions are these shapes.

        Its source and method are those that fill the most shapes, and then the ranking's.
        """
        candidates = []
        for rows in (rows for rows in self._surveys if rows[0].dimension == self._dimension):
            known = [row for row in rows if row.figures[column] is not None]
            if drawn := sum(self._key(row) in self._field.shapes for row in known):
                is_most = 2 * drawn > min(len(known), len(self._field.shapes))
                when = -rows[0].survey_class, rows[0].survey_year
                candidates.append(((is_most, when, drawn), known))
        return max(candidates, key=lambda fit: fit[0])[1] if candidates else []

    def _caveats(self, rows: list[_Subgroup], drawn: dict[str, _Subgroup]) -> list[str]:
        caveats = []
        lost = [row.subgroup for row in rows if row not in drawn.values()]
        parents = {row.parent_subgroup for row in drawn.values()}
        if wholes := [name for name in lost if name in parents]:
            caveats.append(f"Drawn by their parts: {listed(wholes, _ALL)}.")
        if lost := [name for name in lost if name not in parents]:
            caveats.append(f"No shape was found for {listed(lost, _ALL)}.")
            self.unmatched += lost
        if blank := len(self._field.shapes) - len(drawn):
            caveats.append(f"Grey: no figure, for {blank} of {len(self._field.shapes)} shapes.")
        if blank > 2 * len(drawn):
            caveats.append("Check that the shapes are of the same level as the regions.")
        changes = read_boundary_changes(self._database, Scope(self._country, self._dimension))
        later = [
            change.description for change in changes if change.first_year > rows[0].survey_year
        ]
        if later and blank:
            caveats.append(f"The survey had older borders: {'; '.join(dict.fromkeys(later))}.")
        cited = citations(self._database, (row.population_id for row in rows))
        return [*map(limit, caveats), about(Topic.CREDIT, self._credit), *cited]

    def add_to(self, panels: Panels) -> list[tuple[str, int]]:
        if not self._field.shapes:
            return []
        flat, maps = flatten(in_one_piece(self._field.shapes)), []
        # A shape with no figure still has a name, if any survey has that region.
        every = (row for rows in self._surveys for row in rows if row.dimension == self._dimension)
        names = {self._key(row): row.subgroup for row in every if self._key(row) in flat.centres}
        if self._is_tiled:
            names = {key: key.title() for key in flat.centres} | names
        for column, (name, _) in MEASURES.items():
            if not (found := self._latest(column)):
                continue
            # Where a region and a part of it have one name, the shape is the region's.
            drawn = {
                self._key(row): row
                for row in sorted(found, key=lambda row: row.is_parent)
                if self._key(row) in flat.centres
            }
            areas = [
                Area(
                    row.subgroup,
                    row.figures[column],
                    self._key(row) if row in drawn.values() else "",
                )
                for row in found
            ]
            areas += [Area(names[key], None, key) for key in names if key not in drawn]
            first = found[0]
            name = name.removesuffix(" (births per woman)")
            title = f"{name} by {self._dimension}, {first.survey_label}"
            subject = Scope(self._country, self._dimension).heading(first.source, first.method)
            words = listing([], subject, caveats=self._caveats(found, drawn))
            panel = panels.add(choropleth(title, areas, column, flat, _SHAPES), words)
            panels.datasets[_SHAPES] = flat.features
            maps.append((name, panel))
        return maps
