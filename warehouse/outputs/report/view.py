"""Which source and method each panel takes, and the sentence that says why it is another."""

from collections.abc import Sequence
from typing import NamedTuple

from warehouse.database.reading import Row
from warehouse.outputs.report.panels import Pair, pair_of


def _named(pair: Pair) -> str:
    return f"{pair[0]} ({pair[1]})" if pair[1] else pair[0]


class View(NamedTuple):
    """`own` tells the national story. Unless the reader chose it, the ranking decides the rest."""

    own: Pair
    is_chosen: bool

    def take(self, ranked: Sequence[Row]) -> Row:
        """Of those that can answer, best first."""
        if not self.is_chosen:
            return ranked[0]
        return max(ranked, key=lambda r: (pair_of(r) == self.own, r["source"] == self.own[0]))

    def why(self, taken: Row, ranked: Sequence[Row], lacks: str) -> str:
        """`lacks` ends the sentence 'because bdhs (classic) ...'."""
        if pair_of(taken) == self.own:
            return ""
        start = f"This panel uses {_named(pair_of(taken))}"
        if self.own not in map(pair_of, ranked):
            return f"{start}, because {_named(self.own)} {lacks}."
        return f"{start}, which has fuller or newer figures for it than {_named(self.own)}."
