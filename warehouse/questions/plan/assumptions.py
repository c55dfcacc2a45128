"""What a plan rests on."""

from collections.abc import Collection, Iterator

from loaders.observations.names import listed
from warehouse.database.reading import Database
from warehouse.questions.citations import citations
from warehouse.questions.plan.result import Projection, Start, Survey
from warehouse.render.topics import citation, limit


def _years(years: list[int]) -> str:
    return listed(map(str, years)) if len(years) < 5 else f"{years[0]} to {years[-1]}"


def _of_population(made: Projection) -> Iterator[str]:
    plan, start, survey = made
    used = plan.inputs.used
    given = "; ".join(f"{measure} for {_years(years)}" for measure, years in used.items())
    yield (
        f"Inputs from {start.source}: the population of {plan.inputs.base_year}; {given}. "
        "Each runs in a straight line between its years, and is held after the last. Rates and "
        "births are for the five years from each year."
    )
    if "net_migration" not in used:
        yield limit("The source has no net_migration, so nobody arrives or leaves.")
    if "sex_ratio_at_birth" not in used:
        yield "The source has no sex_ratio_at_birth. It is estimated from the children under five."
    if not plan.baseline:
        yield "There is no TFR but the goal's, and so no baseline."
    elif not plan.inputs.tfr and survey:
        yield f"The source has no TFR, so the baseline holds that of {survey.survey_label}."


def _of_survey(survey: Survey | None) -> str:
    if survey is None:
        return "No survey is loaded for this country, so prevalence is unknown."
    start = (
        f"the survey of {survey.survey_label} (source {survey.survey_source}, method "
        f"{survey.method}), with a TFR of {survey.tfr_observed:.2f}"
    )
    if not survey.is_tied:
        return f"Goals start from {start}. It cannot tie prevalence to the TFR."
    return (
        f"Goals and the model start from {start} and a prevalence of {survey.cpr_percent:.1f}%. "
        "Marriage, abortion and infecundability are held, so contraception is credited with "
        "every change in the TFR."
    )


def _of_supplies(start: Start, survey: Survey, contraceptives: Collection[str]) -> Iterator[str]:
    mix = f"The mix starts from {survey.mix_label} (source {survey.mix_source})."
    if not survey.mix:
        mix = "No survey has a mix, so the goal's holds from the start."
    yield (
        "Users are married women aged 15-49 in the year that is named, by the proportions married "
        f"of {start.married_label} (source {start.married_source}). {mix} Supplies follow from "
        "users and the table supply_factors. They do not reproduce Spectrum's FamPlan."
    )
    factors = (row for name, row in start.factors.items() if name in contraceptives)
    if cited := "; ".join(dict.fromkeys(row["citation"] for row in factors)):
        yield f"Supply factors: {cited}."


def assumptions(
    database: Database, made: Projection, contraceptives: Collection[str] = ()
) -> list[str]:
    """With `contraceptives`, what the needs rest on too."""
    _, start, survey = made
    said = [*_of_population(made), _of_survey(survey)]
    populations = [survey.population_id if survey else None]
    if made.tie and made.has_goal:
        said.append(limit("Only contraception moves the TFR here: all else is held fixed."))
    if contraceptives and survey:
        said += _of_supplies(start, survey, contraceptives)
        populations += [start.married_population_id, survey.mix_population_id]
    said += database.column(
        "select caveat from sources where source = $source and caveat is not null",
        source=start.source,
    )
    said += [citation(start.source, text) for text in start.citations]
    return said + citations(database, filter(None, populations), caveats=False)
