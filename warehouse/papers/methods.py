"""The methods section: the routes, links, estimates and errors that these countries really took."""

import textwrap
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from loaders.observations.names import listed
from warehouse.database.reading import Database
from warehouse.papers.inputs import Input, has_replicates
from warehouse.papers.references import Cited
from warehouse.papers.results import Answers
from warehouse.questions.decompose.result import Change, whole_spans
from warehouse.questions.parts import DETERMINANTS, Component
from warehouse.questions.places import Country
from warehouse.render.paper_tables import markdown_text

_EVERY = 1000
_ROUTES = {
    ("cm", "marital_fertility"): "the survey's total marital fertility rate",
    ("cm", "adjusted"): "marital fertility, with the rate at 15-19 set to 0.75 of that at 20-24",
    ("cm", "estimate"): "an estimate of marital fertility made outside the survey",
    ("cc", "method_mix"): "prevalence and the effectiveness of the method mix",
    ("cc", "modern_traditional"): "modern and traditional use, each at an assumed effectiveness",
    ("cc", "estimate"): "an estimate of use made outside the survey",
    ("ca", "survey"): "the survey's abortion rate",
    ("ca", "estimate"): "an estimate of the abortion rate made outside the survey",
    ("ci", "mean"): "the mean duration of postpartum insusceptibility",
    ("ci", "median"): "the median duration of postpartum insusceptibility",
    ("ci", "amenorrhea"): "the mean duration of amenorrhea",
    ("ci", "breastfeeding"): "the median duration of breastfeeding",
}


class _Link(NamedTuple):
    label: str
    index_name: str | None
    route: str
    linked_from: str | None
    evidence: str
    lender: str | None


def _model(database: Database, version: str) -> str:
    [(fecundity, sterility)] = database.tuples(
        """select total_fecundity, sterility_adjustment
        from methods join questions.default_names using (method)"""
    )
    return (
        "We used Bongaarts's model [@bongaarts1978; @bongaarts1982], in which the total fertility "
        f"rate (TFR) is a total fecundity of {fecundity:g} times four indices: marriage, Cm = TFR "
        f"/ TMFR; contraception, Cc = 1 − {sterility:g} u e; abortion, Ca = TFR / (TFR + 0.4 (1 + "
        "u) TA); and postpartum infecundability, Ci = 20 / (18.5 + i). TMFR is total marital "
        "fertility, u is prevalence among married women, e is its effectiveness, TA is the total "
        "abortion rate, and i is in months. All figures are from the merged record of "
        f"fertility-warehouse {version}, under its method auto, and are listed in inputs.csv."
    )


def _of_index(index: str, links: Sequence[_Link], surveys: Sequence[str]) -> str:
    def when(labels: Sequence[str]) -> str:
        return "every survey" if len(labels) == len(surveys) > 1 else listed(labels, _EVERY)

    name, own = index.capitalize(), [link for link in links if link.index_name == index]
    by_input = defaultdict(list)
    for link in own:
        said = _ROUTES.get((index, link.linked_from or link.route), link.route)
        if link.evidence == "estimate" and link.lender:
            said += f" (source {markdown_text(link.lender)})"
        by_input[bool(link.linked_from), said].append(link.label)
    sentences = []
    for (is_linked, said), labels in sorted(by_input.items()):
        if is_linked:
            sentences.append(f"For {when(labels)} it is linked from {said}.")
        else:
            sentences.append(f"{name} is from {said} for {when(labels)}.")
    if lacking := [label for label in surveys if all(link.label != label for link in own)]:
        state = "is taken as 1" if index == "ca" else "is not known"
        sentences.append(f"{name} {state} for {when(lacking)}.")
    return " ".join(sentences)


def _of_change(change: Change) -> list[str]:
    said, known = [], {part.component: part for part in change.split.determinants}
    for part in known.values():
        if part.is_part_of_span:
            said.append(f"The part of {part.component} covers only {part.known_years}.")
        if part.is_interpolated:
            said.append(
                f"A survey that lacks the index of {part.component} takes it from its neighbours, "
                "in a straight line in its logarithm."
            )
    if lacking := [cause for cause in DETERMINANTS.values() if cause not in known]:
        said.append(f"No change is known for {listed(lacking)}, so any effect is unexplained.")
    if Component.NOT_SPLIT in change.parts:
        said.append("A step whose surveys share no index is not split.")
    return said


def _of_country(
    database: Database, country: Country, changes: Sequence[Change]
) -> tuple[str, bool]:
    """Its paragraph, and whether it has a link."""
    links = database.records(
        _Link,
        """select survey_label as label, index_name, route, linked_from, evidence, lender
        from questions.described_populations left join questions.links using (population_id)
        where is_merged and country_iso3 = $iso3 and dimension = 'total' and is_in_series
        order by survey_year""",
        iso3=country.iso3,
    )
    surveys = list(dict.fromkeys(link.label for link in links))
    if not surveys:
        return f"{country.name} has no national survey.", False
    noun = "surveys" if len(surveys) > 1 else "survey"
    said = [f"For {country.name} we used the {noun} of {listed(surveys, _EVERY)}."]
    said += [_of_index(index, links, surveys) for index in DETERMINANTS]
    for change in changes:
        if change.series.country_iso3 == country.iso3:
            said += _of_change(change)
    return " ".join(said), any(link.linked_from for link in links)


def _errors(database: Database, changes: Sequence[Change], used: Sequence[Input]) -> str:
    said = ["The 95% intervals are approximate, and treat surveys and indices as independent."]
    if own := [c.series.country for c in changes if not c.is_error_typical]:
        said.append(f"For {listed(own, _EVERY)} they rest on the surveys' own sampling errors.")
    if typical := [c.series.country for c in changes if c.is_error_typical]:
        errors = database.tuples(
            "select figure, sampling_error, effective_sample, added_error from typical_errors"
        )
        names = {
            figure: "the TFR" if figure == "tfr" else figure.capitalize() for figure, *_ in errors
        }
        sampling = listed(
            f"{error:.1%} of {names[figure]}"
            if error
            else f"for {names[figure]} that of a sample of {size:,.0f}"
            for figure, error, size, _ in errors
        )
        added = listed(f"{error:.1%} for {names[figure]}" for figure, *_, error in errors if error)
        said.append(
            f"For {listed(typical, _EVERY)}, where a survey's own standard error is not on record, "
            f"we assumed a typical one: {sampling}. A linked, estimated or interpolated index has "
            f"a further error, in quadrature, of {added}."
        )
    said.append("They leave out the model's own error, and errors in reported dates of birth.")
    if has_replicates(used):
        said.append(
            "Errors from a women's file need its clusters, so reproduce.py checks no interval."
        )
    return " ".join(said)


def _sources(sources: Sequence[Cited]) -> str:
    said = []
    for one in sources:
        keys = "; ".join(f"@{key}" for key in one.keys)
        said.append(f"{markdown_text(one.source)} [{keys or 'this source needs a citation'}]")
    return f"The column `source` of inputs.csv names each figure's source: {listed(said, _EVERY)}."


def methods_text(
    database: Database,
    countries: Sequence[Country],
    found: Answers,
    used: Sequence[Input],
    sources: Sequence[Cited],
    version: str,
) -> str:
    """Markdown, with citations as Pandoc reads them."""
    asked = {answer.view.name for answer in found.values()}
    decompositions = (one.result for one in found.values() if one.view.name == "decompose")
    changes = [change for result in decompositions for change in whole_spans(result)]
    described = [_of_country(database, country, changes) for country in countries]
    how = []
    if any(has_link for _, has_link in described):
        how.append(
            "Kinds of input give different levels, so a country's series shows each index from one "
            "kind. A linked index is the survey's own, times the ratio of the two kinds in the "
            "surveys that have both."
        )
    if changes:
        how.append(
            "Each step between two surveys is split by Das Gupta's method [@dasgupta1993] among "
            "the indices that both have and an unexplained rest, and a longer change is the sum of "
            "its steps."
        )
    if "compare" in asked:
        how.append(
            "A gap between countries is split alike, on the best kind of input that both have."
        )
    if "trend" in asked:
        how.append("A stall is a halt in the transition's second phase [@alkema2011].")
    if "target" in asked:
        how.append("A target moves one lever, and holds every other index fixed.")
    paragraphs = [_model(database, version), *(text for text, _ in described), " ".join(how)]
    paragraphs += [_errors(database, changes, used) if changes else "", _sources(sources)]
    filled = (textwrap.fill(text, 100, break_on_hyphens=False) for text in paragraphs if text)
    return "\n\n".join(["# Methods", *filled]) + "\n"
