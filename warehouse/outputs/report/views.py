"""What the report shows for each source and method, and which of them it opens with.

A view draws on its own source and method. Where that has nothing for the subgroups, the peers or
the targets, the panel comes from the best one that has, and says so.
"""

from functools import cache
from typing import Any

from warehouse.answers import choice, compare, decompose, show, starting_point, target, trend
from warehouse.answers.answer import Answer
from warehouse.database.reading import Database, Row
from warehouse.outputs.report import panels
from warehouse.outputs.report.panels import Panel

Pair = tuple[str, str]


def _pair(row: Row) -> Pair:
    return row["source"], row["method"]


def _nearest(candidates: list[Pair], own: Pair) -> Pair | None:
    """The view's own pair, else one of its source, else the best."""
    return max(candidates, key=lambda pair: (pair == own, pair[0] == own[0]), default=None)


class _Views:
    """Panels are listed once, however many views share them."""

    def __init__(self, database: Database, country: Row) -> None:
        self.database, self.country = database, country
        self.panels: list[Panel] = []
        self.replacement = database.value(
            "select value from constants where constant = 'replacement_tfr'"
        )
        dimensions = database.column(
            """select dimension from indices where country_iso3 = $iso3 group by dimension
            order by list_position(['total', 'region', 'residence', 'education', 'wealth'],
                dimension), dimension""",
            iso3=country["country_iso3"],
        )
        self.pairs = {
            d: list(map(_pair, choice.ranked(database, choice.Scope(country, d))))
            for d in dimensions
        }
        self.fits = trend.course(database, choice.Scope(country))
        self.countries = compare.with_others(country, database.rows("from countries"))
        self.peers = {
            _pair(r): r for r in compare.candidates(database, self.countries) if r["rows"][1:]
        }
        starts = starting_point.candidates(database, choice.Scope(country))
        self.starts = {_pair(row): row for row in starts if row["has_lever"]}
        self.scenarios = {
            pair: rows for pair, start in self.starts.items() if (rows := self._scenarios(start))
        }
        self.needs = cache(self._needs)
        # These panels do not depend on the view that shows them.
        self.course, self.groups = cache(self._course), cache(self._groups)
        self.among_peers, self.targets = cache(self._among_peers), cache(self._targets)
        self.marriage = cache(self._marriage)

    def _add(self, panel: Panel) -> int:
        self.panels.append(panel)
        return len(self.panels) - 1

    def _indices(self, dimension: str, pair: Pair) -> Answer:
        chosen = {"source": pair[0], "method": pair[1]}
        return show.indices(self.database, choice.Scope(self.country, dimension), chosen)

    def _scenarios(self, start: Row) -> list[Row]:
        return self.database.rows(
            """select * from marriage_scenarios
            where source = $source and method = $method and survey_id = $survey_id
                and dimension = 'total' and tfr is not null
            order by assumption, married_15_19_percent""",
            **{key: start[key] for key in ("source", "method", "survey_id")},
        )

    def _course(self) -> tuple[int, list[str]]:
        if (answer := self.fits) is None:
            why = "There is no observed national TFR."
            return self._add(panels.absent("Total fertility", why)), []
        return self._add(panels.trend(answer, self.replacement)), answer.findings

    def _groups(self, dimension: str, pair: Pair) -> int:
        return self._add(panels.groups(self._indices(dimension, pair)))

    def _among_peers(self, pair: Pair | None) -> int:
        if pair is None:
            return self._add(panels.peers(None))
        found = self.peers[pair]
        answer = compare.comparison(self.database, found, found["rows"], most_sentences=1)
        return self._add(panels.peers(answer))

    def _needs(self, pair: Pair | None) -> Answer | None:
        return pair and target.needs(self.database, choice.Scope(self.country), self.starts[pair])

    def _targets(self, pair: Pair | None) -> tuple[int, list[str]]:
        answer = self.needs(pair)
        return self._add(panels.targets(answer)), answer.findings if answer else []

    def _marriage(self, pair: Pair | None) -> int:
        scenarios = self.scenarios[pair] if pair else []
        return self._add(panels.marriage(scenarios, self.needs(pair), self.replacement))

    def _national(self, own: Pair) -> tuple[list[int], list[str]]:
        if own not in self.pairs.get("total", ()):
            why = "This source and method have no national indices."
            return [self._add(panels.absent("What inhibits births", why))], []
        surveys = self._indices("total", own)
        changes = decompose.changes(
            self.database, decompose.Span(self.country), surveys.rows[0] | {"last_year": 0}
        )
        drawn = [panels.shares(surveys), panels.ladder(surveys), panels.waterfall(changes, surveys)]
        return list(map(self._add, drawn)), [*changes.findings, *surveys.findings]

    def view(self, own: Pair) -> dict[str, Any]:
        course, told = self.course()
        national, findings = self._national(own)
        by_dimension = {
            dimension: self.groups(dimension, _nearest(pairs, own))
            for dimension, pairs in self.pairs.items()
            if dimension != "total"
        }
        needs, advice = self.targets(_nearest(list(self.starts), own))
        return {
            "source": own[0],
            "method": own[1],
            "findings": [*told, *findings, *(advice[:1] if own in self.starts else ())],
            "before": [course, *national],
            "dimensions": list(by_dimension.items()),
            "after": [
                self.among_peers(_nearest(list(self.peers), own)),
                needs,
                self.marriage(_nearest(list(self.scenarios), own)),
            ],
        }


def contents(
    database: Database, country: Row, source: str | None, method: str | None
) -> dict[str, Any]:
    views = _Views(database, country)
    pairs = list(dict.fromkeys(pair for found in views.pairs.values() for pair in found))
    # A source with a TFR and no index still has a trend to show.
    pairs += [(views.fits.rows[0]["source"], "")] if views.fits and not pairs else []
    known = [{"source": name, "method": used} for name, used in pairs]
    first = choice.fitting(
        database, known, source, method, f"indices or a TFR for {country['country']}"
    )[0]
    return {
        "views": [views.view(pair) for pair in pairs],
        "first": pairs.index(_pair(first)),
        "panels": views.panels,
        "notes": database.warnings,
    }
