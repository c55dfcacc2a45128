"""What a target would take, in sentences."""

from collections.abc import Sequence

from loaders.observations.names import listed
from warehouse.questions.target.query import NEAR_POINTS
from warehouse.questions.target.result import Need, is_of_one
from warehouse.questions.wording import tfr_text
from warehouse.render.topics import Topic, advice


def _among_subgroups(needs: Sequence[Need]) -> str:
    first = needs[0]
    tfrs = {need.subgroup: need.tfr_observed for need in needs if need.tfr_observed}
    above = [name for name, tfr in tfrs.items() if tfr > first.target_tfr]
    return (
        f"In {first.survey_label}, {len(above)} of {len(tfrs)} subgroups with a TFR were above "
        f"{first.target_tfr:g}" + (f": {listed(above)}." if above else ".")
    )


def findings(needs: list[Need]) -> list[str]:
    first = needs[0]
    if not is_of_one(needs) and any(need.tfr_observed for need in needs):
        return [_among_subgroups(needs)]
    if first.tfr_observed is None:
        return [f"There is no observed TFR for {first.survey_label}, so no target can be set."]
    start = f"{tfr_text(first.tfr_observed)} in {first.survey_label}"
    if first.is_met:
        return [f"The TFR of {start} already meets the target of {first.target_tfr:g}."]
    ways = [f"{n.kind.name} of {n.kind.text(n.required_value)}" for n in needs if n.is_feasible]
    goal = f"from {start} to {first.target_tfr:g}"
    if not ways:
        return [f"No one lever that is known would bring the TFR {goal}."]
    which = "Any one of these" if len(ways) > 1 else "This"
    said = [f"{which} would bring the TFR {goal}: {'; '.join(ways)}."]
    if beyond := [need.kind.name for need in needs if need.is_feasible is False]:
        said.append(f"A change in {' or '.join(beyond)} alone cannot get there.")
    return said


def pace(need: Need) -> list[str]:
    """Of prevalence, for a target that has a year."""
    if need.needed_points_per_year is None:
        if need.target_year is None or need.is_met:
            return []
        return [f"No pace for {need.target_year} can be given, since prevalence cannot get there."]
    said = [
        f"By {need.target_year}, prevalence must go from {need.current_value:.1f}% to "
        f"{need.required_value:.1f}%, which is {need.needed_points_per_year:.2f} points a year."
    ]
    if (own := need.own_points_per_year) is not None:
        said.append(
            f"From {need.own_from_label} to {need.survey_label} it "
            f"{'gained' if own >= 0 else 'lost'} {abs(own):.2f} a year."
        )
    near = f"between surveys that began within {NEAR_POINTS} points of that level"
    if need.other_steps:
        said.append(
            f"Of other countries' {need.other_steps} step{'s' if need.other_steps > 1 else ''} "
            f"{near}, {need.other_steps_as_fast or 'none'} went that fast, and the median was "
            f"{need.other_median_points_per_year:+.2f} a year."
        )
    else:
        said.append(f"No other country that is loaded has a step {near}.")
    return said


def no_contraception(need: Need, lacking: Sequence[str]) -> list[str]:
    if not lacking:
        return []
    lead = (
        f"Contraception is no lever here, since {listed(lacking)} is not loaded for "
        f"{need.survey_label}. To get the DHS Program's figures"
    )
    return [advice(lead, f"warehouse fetch {need.country_iso3}", Topic.LIMIT)]
