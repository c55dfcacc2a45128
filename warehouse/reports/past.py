"""Why fertility changed, and how sure that is."""

from warehouse.answers import changes, choice, decompose, robustness, show
from warehouse.render.answer import Answer
from warehouse.answers.changes import Span
from warehouse.render.topics import Topic, only_about
from warehouse.database.reading import Row
from warehouse.render.charts import figures
from warehouse.reports.panels import Chapter, Slot, only, plain
from warehouse.reports.subject import Subject

_MOST_PERIODS = 12


def change(subject: Subject) -> tuple[Answer | None, list[Row]]:
    """The whole change and, if it is the merged record's, the steps that any period sums."""
    database, span = subject.database, Span(subject.country)
    merged = choice.merged(database)
    if not (subject.source or subject.method) and (
        pairs := changes.chained_pairs(database, span, merged)
    ):
        steps = database.rows(
            """select from_year, to_year, component, change_births from analytics.changes
            join (select component_order, component from components union select 9, 'unexplained')
                using (component)
            where country_iso3 = $iso3 order by component_order, from_year""",
            iso3=subject.country.iso3,
        )
        return decompose.explained(database, span, merged, pairs, is_chained=True), steps
    if chosen := subject.choose(changes.ranked(database, span)):
        pairs = changes.first_order_pairs(database, span, chosen)
        return decompose.explained(database, span, chosen, pairs), []
    return None, []


def indices(subject: Subject) -> Answer | None:
    chosen = subject.choose(choice.ranked(subject.database, subject.scope))
    return show.indices(subject.database, subject.scope, chosen) if chosen else None


def causes(
    subject: Subject, whole: Answer | None, steps: list[Row], levels: Answer | None
) -> Chapter:
    slots = []
    if whole and steps:
        years = {step[end] for step in steps for end in ("from_year", "to_year")}
        surveys = [
            {"year": row["survey_year"], "label": row["survey_label"], "tfr": row["tfr"]}
            for row in subject.surveys
            if row["survey_year"] in years
        ]
        periods = {"surveys": surveys, "steps": steps}
        slots.append(only(subject.panels.add(figures.change(whole), whole, periods=periods)))
    elif whole:
        slots.append(only(subject.panels.add(figures.change(whole), whole, plain(whole)[:1])))
    if levels:
        lead = [*plain(levels), *only_about(levels.caveats, Topic.LIMIT)[:1]]
        slots.append(only(subject.panels.add(figures.effects(levels), levels, lead)))
    introduction = (
        "Four things hold fertility below the 15 or so births that a woman could have: time "
        "outside marriage, contraception, abortion, and infecundability, the months after a birth "
        "in which she cannot conceive. The index of each is the share of births that it leaves. "
        "Together they predict a TFR, and what they miss is unexplained."
    )
    return Chapter("Why it changed" if whole else "What holds it down", introduction, slots)


def checks(subject: Subject, levels: Answer | None) -> list[Slot]:
    """For specialists: whether sources agree, and how well the model fits."""
    database, panels, choices = subject.database, subject.panels, []
    for first, last in robustness.periods(database, subject.country)[:_MOST_PERIODS]:
        answer = robustness.agreement(database, subject.country, first, last)
        panel = panels.add(figures.estimates(answer.rows), answer, answer.findings)
        choices.append((f"{first} to {last}", panel))
    slots = [Slot(choices, "period", "Period")]
    if levels and (complete := [row for row in levels.rows if row["tfr_predicted"] is not None]):
        lead = [complete[-1]["fit_warning"]]
        slots.append(only(panels.add(figures.ladder(complete[-1]), levels, lead)))
    return slots
