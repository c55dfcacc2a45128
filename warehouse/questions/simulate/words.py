"""What a simulation shows, and its limits."""

from loaders.errors import WarehouseError
from warehouse.database.reading import Database
from warehouse.questions import starting_point
from warehouse.questions.simulate.query import Run
from warehouse.questions.simulate.result import Simulation
from warehouse.questions.wording import tfr_text
from warehouse.render.topics import detail, limit


def findings(one: Simulation) -> list[str]:
    said = []
    if one.tfr_scaled is not None and one.tfr_observed is not None:
        said.append(
            f"With {one.change}, the TFR would go from {tfr_text(one.tfr_observed)} in "
            f"{one.survey_label} to {one.tfr_scaled:.2f}."
        )
    if one.tfr_predicted is not None:
        before = one.tfr_predicted_before
        start = "" if before is None else f" from {before:.2f}"
        predicted = f"The predicted TFR goes{start} to {one.tfr_predicted:.2f}."
        said.append(detail(predicted) if said else predicted)
    if not said:
        said.append(f"With {one.change}, the indices that are known give no TFR.")
    if one.replaces:
        said.append(f"The settings replace: {one.replaces}.")
    return said


def check_possible(run: Run) -> None:
    totals = {
        "Prevalence": (run.before.cpr_percent, run.after.cpr_percent),
        "The methods": (run.before.itemised_percent, run.after.itemised_percent),
    }
    for what, (before, after) in totals.items():
        if (after or 0) > max(100, before or 0) + 1e-9:
            raise WarehouseError(
                f"{what} would come to {after:.1f}% of married women, which is above 100%. "
                "More use of one contraceptive adds to prevalence: lower another as well."
            )


def caveats(database: Database, run: Run) -> list[str]:
    one, before, after, _ = run
    said = [starting_point.ALL_ELSE_FIXED]
    said += starting_point.against_wanted(database, one.population_id, one.tfr_scaled)
    if before.is_abortion_assumed and not after.is_abortion_assumed:
        said.append(
            "Abortion was not measured in this survey, so the setting is compared with zero "
            "abortions. The observed TFR already reflects those that took place: read it as more "
            "abortions on top of them."
        )
    if before.ca_evidence == "estimate" and after.ca != before.ca:
        said.append("The abortion rate that this replaces is an estimate, not the survey's own.")
    if after.cpr_percent and after.cpr_percent > (before.cpr_percent or 100):
        demand = starting_point.demand(database, one.population_id, one.method)
        said.append(starting_point.against_demand(after.cpr_percent, demand))
    limits: list[str] = list(map(limit, said))
    if one.warning:  # What the survey lacked anyway does not bear on the settings.
        limits.append(one.warning if one.warning == before.warning else limit(one.warning))
    return limits
