"""Where fertility and the use of contraception stand, and how they have moved."""

from collections.abc import Iterable
from itertools import groupby
from operator import itemgetter

from warehouse.database.reading import Row
from warehouse.questions.trend.result import Point
from warehouse.questions.wording import contraceptive_name
from warehouse.render.answer import Answer
from warehouse.render.charts import marks
from warehouse.render.charts.style import Figure, named
from warehouse.reports.panels import Chapter, Slot, only, plain
from warehouse.reports.subject import Subject

_MOST_SCHEDULES = 4


def _lines(subject: Subject, title: str, measures: tuple[str, ...], lead: str) -> Slot:
    unit = subject.indicators[measures[0]].unit
    known = {subject.indicators[name].label: subject.surveyed(name) for name in measures}
    labels = [label for label, surveys in known.items() if surveys]
    if not labels:
        return Slot([])
    rows = [{"Figure": name, "Year": s.year, unit: s.value} for name in labels for s in known[name]]
    rows = named(rows, "Figure")
    chart = marks.lines(rows, unit, unit, from_zero=True)
    figure = Figure(title if len(labels) > 1 else labels[0], rows, chart)
    return only(subject.panels.add(figure, subject.cited, [lead]))


def _by_age(subject: Subject) -> Slot:
    ages = subject.database.tuples(
        """select survey_label, age, asfr_per_1000
        from analytics.age_indicators join surveys using (survey_id, country_iso3, survey_year)
        where country_iso3 = $iso3 and asfr_per_1000 is not null
        qualify count(*) over (partition by survey_id) >= 6 order by survey_year, survey_id, age""",
        iso3=subject.country.iso3,
    )
    labels = list(dict.fromkeys(label for label, *_ in ages))
    if not labels:
        return Slot([])
    shown, field = {labels[0], *labels[1 - _MOST_SCHEDULES :]}, "Births per 1,000 women"
    rows = [
        {"Survey": label, "Ages": age, field: rate, "Age": int(age[:2]) + 2.5}
        for label, age, rate in ages
        if label in shown
    ]
    rows = named(rows, "Survey")
    figure = Figure("Fertility by age", rows, marks.lines(rows, field, field, "Age"))
    lead = "Births in a year, for each five-year age group."
    return only(subject.panels.add(figure, subject.cited, [lead]))


def fertility(subject: Subject, course: Answer[list[Point]] | None) -> Chapter:
    slots = []
    if course:
        slots.append(only(subject.panels.add(course.figure(), course, plain(course))))
    if subject.surveyed("wanted_tfr"):
        lead = "Wanted fertility leaves out the births that exceeded the mother's ideal number."
        slots.append(_lines(subject, "Wanted and actual fertility", ("tfr", "wanted_tfr"), lead))
    introduction = (
        "Replacement is the TFR at which each generation has the size of the last. A stall is a "
        "halt in a decline that lasts three years or more."
    )
    return Chapter("Where fertility stands", introduction, [*slots, _by_age(subject)])


def use_bars(field: str, uses: Iterable[tuple[str, float]]) -> list[Row]:
    """Rows for `marks.bars`, from names and their percents of use."""
    rows = [
        {field: name, "Use (%)": use, "_start": 0, "_end": use, "_label": f"{use:.1f}"}
        for name, use in uses
    ]
    return named(rows, field)


def _method_mix(subject: Subject) -> Slot:
    uses = subject.database.tuples(
        """select survey_label, contraceptive, use_percent
        from analytics.method_mix join surveys using (survey_id, country_iso3, survey_year)
        semi join (from analytics.country_years where country_iso3 = $iso3) using (survey_id)
        order by survey_year desc, use_percent desc""",
        iso3=subject.country.iso3,
    )
    choices, chart = [], None
    for label, group in groupby(uses, itemgetter(0)):
        rows = use_bars("Method", ((contraceptive_name(name), use) for _, name, use in group))
        chart = chart or marks.bars(rows, "Percent of married women")
        figure = Figure(f"The methods in use, {label}", rows, chart)
        choices.append((label, subject.panels.add(figure, subject.cited, rowHeight=32)))
    return Slot(choices, "mix", "Survey")


def contraception(subject: Subject) -> Chapter:
    measures = ("cpr_percent", "modern_percent", "unmet_need_percent")
    introduction = (
        "Contraceptive use, or prevalence, is the share of married women who use any method. Unmet "
        "need is the share who want to avoid or delay a birth, and use none. Demand is their sum."
    )
    slots = [_lines(subject, "Use and unmet need", measures, ""), _method_mix(subject)]
    return Chapter("Contraception", introduction, slots)
