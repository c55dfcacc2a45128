"""Where fertility differs within the country, and how the country compares with others."""

from dataclasses import replace
from functools import cache

from loaders.observations.names import listed
from warehouse.answers import choice, compare, show
from warehouse.answers.answer import Answer
from warehouse.answers.topics import Topic, about, only_about
from warehouse.database.reading import Database, Row
from warehouse.outputs.charts import figures
from warehouse.outputs.maps import outlines
from warehouse.outputs.maps.choropleth import MEASURES, choropleth, is_known
from warehouse.outputs.report.panels import Pair, Panels, Slot, only, pair_of
from warehouse.outputs.report.region_maps import Map
from warehouse.outputs.report.view import View

_MOST_PEERS = 14


class Subgroups:
    def __init__(self, database: Database, country: Row, panels: Panels, maps: list[Map]) -> None:
        self._database, self._country, self._panels, self._maps = database, country, panels, maps
        dimensions = database.column(
            """select dimension from indices where country_iso3 = $iso3 and dimension != 'total'
            group by dimension
            order by list_position(['region', 'residence', 'education', 'wealth'], dimension), 1""",
            iso3=country["country_iso3"],
        )
        found = {name: choice.ranked(database, choice.Scope(country, name)) for name in dimensions}
        self.ranked = {name: rows for name, rows in found.items() if rows}
        self._panel = cache(self._add)

    def _add(self, dimension: str, pair: Pair) -> int:
        ranked = self.ranked[dimension]
        chosen = next(row for row in ranked if pair_of(row) == pair)
        answer = show.indices(self._database, choice.Scope(self._country, dimension), chosen, True)
        lead = [*answer.findings, *choice.newer(chosen, ranked)]
        return self._panels.add(figures.effects(answer), answer, lead)

    def slots(self, view: View) -> list[Slot]:
        maps = [
            (
                one.measure,
                one.panel,
                f"A map takes the latest survey that has its measure by {one.row['dimension']}: "
                f"here {one.row['survey_label']}, from {one.row['source']}."
                * (one.row["source"] != view.own[0]),
            )
            for one in self._maps
        ]
        splits = [
            (name, self._panel(name, pair_of(taken)), why)
            for name, ranked in self.ranked.items()
            for taken in [view.take(ranked)]
            for why in [view.why(taken, ranked, f"has no indices by {name}")]
        ]
        return [Slot(maps, "region-measure", "Colour by"), Slot(splits, "dimension", "Split by")]


class Peers:
    def __init__(self, database: Database, country: Row, panels: Panels) -> None:
        self._database, self._panels = database, panels
        countries = compare.with_others(country, database.rows("from countries"))
        self._ranked = [r for r in compare.candidates(database, countries) if r["rows"][1:]]
        self._made = cache(self._add)

    def _maps(self, answer: Answer) -> list[tuple[str, int]]:
        found = self._database.rows(
            """from indices
            semi join (select unnest($ids) as population_id, unnest($used) as method)
            using (population_id, method) order by country""",
            ids=[row["population_id"] for row in answer.rows],
            used=[row["method"] for row in answer.rows],
        )
        codes = sorted(row["country_iso3"] for row in found)
        flat, small = outlines.world(codes)
        if flat is None:
            return []
        shapes = f"countries {len(self._panels.datasets)}"
        shapes = next((k for k, v in self._panels.datasets.items() if v == flat.features), shapes)
        self._panels.datasets[shapes] = flat.features
        names = {row["country_iso3"]: row["country"] for row in found}
        caveats = [f"A square stands for {listed(map(names.__getitem__, small), 99)}."] * bool(
            small
        )
        if lost := [names[iso3] for iso3 in codes if iso3 not in flat.centres]:
            caveats.append(f"No outline was found for {listed(lost, 99)}.")
        caveats.append(about(Topic.CREDIT, f"Grey: no figure. {outlines.CREDIT}"))
        caveats += only_about(answer.caveats, Topic.CITATION, Topic.DATES)
        maps = []
        for column, (name, _) in MEASURES.items():
            rows = [
                {"Country": f"{row['country']} {row['survey_label']}", name: row[column]}
                | {"_shape": row["country_iso3"], "_name": row["country"]}
                for row in found
                if is_known(row, column)
            ]
            if len(rows) > 1:
                figure = choropleth(f"{name} by country", rows, column, flat, shapes)
                maps.append((name, self._panels.add(figure, replace(answer, caveats=caveats))))
        return maps

    def _add(self, pair: Pair) -> tuple[list[tuple[str, int]], int]:
        chosen = next(row for row in self._ranked if pair_of(row) == pair)
        answer = compare.comparison(self._database, chosen, chosen["rows"], most_sentences=1)
        own, lead = answer.rows[0], list(answer.findings)

        def distance(row: Row) -> tuple[bool, float]:
            gap = (row["tfr_observed"] or 99) - (own["tfr_observed"] or 0)
            return row["world_region"] != own["world_region"], abs(gap)

        nearest = [own, *sorted(answer.rows[1:], key=distance)][:_MOST_PEERS]
        if len(nearest) < len(answer.rows):
            lead.append(f"The chart has the {len(nearest) - 1} nearest, by world region and TFR.")
        dots = self._panels.add(figures.comparison(replace(answer, rows=nearest)), answer, lead)
        return self._maps(answer), dots

    def slots(self, view: View) -> list[Slot]:
        if not self._ranked:
            return []
        taken = view.take(self._ranked)
        why = view.why(taken, self._ranked, "has no other country")
        maps, dots = self._made(pair_of(taken))
        choices = [(name, panel, why) for name, panel in maps]
        return [Slot(choices, "country-measure", "Colour by"), only(dots, why)]
