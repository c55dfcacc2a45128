"""What a report is about, and what all its chapters draw on."""

from collections.abc import Sequence
from typing import NamedTuple

from warehouse.answers import choice, request
from warehouse.render.answer import Answer
from warehouse.answers.choice import Choice
from warehouse.questions.places import Country
from warehouse.answers.request import Scope
from warehouse.database.reading import Database, Row
from warehouse.reports.panels import Panels


class Subject(NamedTuple):
    database: Database
    country: Country
    panels: Panels
    # The country's rows of `analytics.survey_indicators` that form its series.
    surveys: list[Row]
    source: str | None
    method: str | None

    @property
    def scope(self) -> Scope:
        return Scope(self.country)

    def choose(self, choices: Sequence[Choice]) -> Choice | None:
        """The best of those that can answer, unless one has the source and method asked for."""
        return max(
            choices,
            key=lambda one: (one.source == self.source, one.method == self.method),
            default=None,
        )

    def cited(self) -> Answer:
        """The words that go with a panel that is drawn straight from `analytics`."""
        ids = (survey["population_id"] for survey in self.surveys)
        title = request.heading(self.scope, choice.merged(self.database).source)
        return Answer([], title, caveats=request.citations(self.database, ids, caveats=False))
