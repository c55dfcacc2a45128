"""From one survey's women to each population's measures, standard errors and replicates."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from loaders.errors import BadValue
from loaders.observations.batch import SUPPRESSED_SAMPLE, Draft
from loaders.observations.catalogue import Population
from loaders.observations.names import listed
from loaders.observations.options import Options
from loaders.observations.vocabulary import MEASURES
from loaders.recode import jackknife
from loaders.recode.completeness import FAMILIES, FERTILITY, STATUS, Loss, lost_births, lost_women
from loaders.recode.estimators import Estimate, estimates
from loaders.recode.subgroups import DIMENSIONS, all_women_factors, is_ever_married, subgroups
from loaders.recode.tallies import WINDOW_MONTHS, Tally, tallies, was_asked
from loaders.recode.women import Column, Women

_OPTIONAL = {
    "v502": "marriage and contraception",
    "v312": "contraception",
    "v405": "insusceptibility",
    "v406": "insusceptibility",
    "m4_1": "breastfeeding",
    "v536": "exposure for the 2015 model",
}
_MAY_BE_SUBSAMPLED = ("v312", "v405", "v406", "m4_1")
_NOT_IN_MICS = ("v406", "m4_1", "v536")


def _cluster_totals(
    tally: Tally, cluster: NDArray[np.integer], clusters: int, weight: Column
) -> tuple[Column, Column]:
    """Weighted totals by cluster and slot, and cases by slot. Other women have cluster -1."""
    inside = np.flatnonzero(cluster[tally.women] >= 0)
    women, slot = tally.women[inside], tally.slot[inside]
    cells = cluster[women] * tally.slots + slot
    totals = np.bincount(cells, weight[women] * tally.amount[inside], clusters * tally.slots)
    cases = np.bincount(slot, minlength=tally.slots)
    return totals.reshape(clusters, tally.slots).astype(float), cases.astype(float)


def _store(kept: list[Estimate], population: Population, draft: Draft) -> None:
    values = np.column_stack([estimate.values for estimate in kept])
    covariance = jackknife.covariance(values)
    has_clusters = len(values) > 2
    for estimate, variance in zip(kept, np.diag(covariance), strict=True):
        maximum = MEASURES[estimate.quantity.measure].maximum
        value = float(estimate.values[0])
        draft.add(
            population,
            estimate.quantity,
            # Floating-point sums can slightly exceed 100%.
            maximum if np.isclose(value, maximum) else value,
            standard_error=np.sqrt(variance) if has_clusters else np.nan,
            sample_size=estimate.cases,
            estimator=draft.text(estimate.estimator),
            derivation=draft.text(estimate.derivation),
            row=0,
            place=draft.place(population.subgroup),
        )
    root = jackknife.square_root(covariance)
    replicate, measure = np.nonzero(root)
    quantities = np.array([draft.quantity(estimate.quantity) for estimate in kept])
    frame = {"quantity": quantities[measure], "replicate": replicate + 1}
    draft.replicates.append(
        pd.DataFrame(frame).assign(
            population=draft.population(population), deviation=root[replicate, measure]
        )
    )


def _cluster_codes(women: Women) -> NDArray[np.integer]:
    name = women.first("v021", "v001") or "v021"
    if name == "v021" and "v001" in women.columns and not (women.columns[name] > 0).all():
        name = "v001"
    if name not in women.columns or np.isnan(women.columns[name]).any():
        women.warnings.append(
            f"{women.name(name)} does not give every cluster, so there are no standard errors."
        )
        return np.zeros(len(women), np.int32)
    return np.asarray(pd.factorize(women.columns[name], sort=True)[0])


def _warn_of_absent_variables(women: Women) -> None:
    is_mics = women.survey_type == "MICS"
    absent = {
        name: what
        for name, what in (
            _OPTIONAL | {v[0]: d for d, (v, _, _) in DIMENSIONS.items() if v}
        ).items()
        if not women.first(name, *DIMENSIONS.get(what, [()])[0])
        and not (is_mics and name in _NOT_IN_MICS)
    }
    if absent:
        names = listed(map(women.name, absent), 12)
        women.warnings.append(
            f"it has no {names}, so these are left out: {listed(absent.values(), 12)}."
        )
    present = [name for name in _MAY_BE_SUBSAMPLED if name in women.columns]
    if partial := [_OPTIONAL[name] for name in present if not was_asked(women, name).all()]:
        women.warnings.append(f"only the subsample that was asked gives {listed(partial)}.")
    if is_mics and "v405" in women.columns:
        women.warnings.append(
            "MICS does not ask about postpartum abstinence, so Ci is from amenorrhea alone, under "
            "the method amenorrhea."
        )


def _tell(loss: Loss) -> str:
    if loss.dimension:
        return (
            f"{loss.cause}, so it gives figures by {loss.dimension} only, and none for the nation."
        )
    what = (
        "nothing"
        if loss.families == FAMILIES
        else f"no {listed(loss.families).replace(' and ', ' or ')}"
    )
    return f"{loss.cause}, so it gives {what}" + (
        ", and no TFR or Cm." if FERTILITY in loss.families else "."
    )


def _holds(estimate: Estimate, lost_ages: set[int]) -> bool:
    ages = estimate.quantity.age or ("45-49" if "45_49" in estimate.quantity.measure else "")
    return not (ages and lost_ages & set(range(int(ages[:2]), int(ages[-2:]) + 1)))


def add_survey(women: Women, survey_id: str, draft: Draft, options: Options) -> None:
    """Add what still holds, and say in `women.warnings` what does not."""
    if women.columns["v005"].min() < 0 or not women.columns["v005"].any():
        raise BadValue(f"the weights ({women.name('v005')}) are negative or all zero.")
    needs_factors, warnings = is_ever_married(women), women.warnings
    losses = lost_women(women, needs_factors, options.complete) + lost_births(women, WINDOW_MONTHS)
    advice = " If this is the whole survey, add --complete."
    warnings += [_tell(loss) + advice * loss.is_doubt for loss in losses]
    _warn_of_absent_variables(women)
    families = set(FAMILIES).difference(*(loss.families for loss in losses))
    lost_ages = {age for loss in losses for age in loss.ages}

    cluster_codes, counts = _cluster_codes(women), tallies(women, options.abortion)
    weight = women.columns["v005"] / np.mean(women.columns["v005"])
    unfactored: dict[str, list[str]] = {}
    undefined: dict[str, list[str]] = {}
    for dimension, (_, factor_name, _) in DIMENSIONS.items():
        if any(loss.dimension not in ("", dimension) for loss in losses):
            continue
        factors = all_women_factors(women, dimension) if needs_factors else np.ones(len(women))
        inflated = weight * np.nan_to_num(factors)
        for name, in_subgroup in subgroups(women, dimension):
            members, own = in_subgroup & (weight > 0), families
            if not members.any():  # Some surveys give no weight to whole regions.
                draft.skip("subgroups with no weight", name)
                continue
            if np.isnan(factors[members]).any():
                unfactored.setdefault(women.name(factor_name), []).append(name)
                own = families - {FERTILITY, STATUS}
            cluster = np.full(len(weight), -1)
            cluster[members], clusters = pd.factorize(cluster_codes[members], sort=True)
            totals, cases = {}, {}
            for key, tally in counts.items():
                weights = inflated if tally.of_all_women else weight
                by_cluster, cases[key] = _cluster_totals(tally, cluster, len(clusters), weights)
                totals[key] = jackknife.samples(by_cluster)
            with np.errstate(divide="ignore", invalid="ignore"):
                found = [
                    e for e in estimates(totals, cases, own, options, women) if _holds(e, lost_ages)
                ]
                large = [estimate for estimate in found if estimate.cases >= SUPPRESSED_SAMPLE]
                draft.skipped[f"figures from fewer than {SUPPRESSED_SAMPLE} cases"] += len(
                    found
                ) - len(large)
                for estimate in (e for e in large if not np.isfinite(e.values[0])):
                    undefined.setdefault(estimate.quantity.measure, []).append(name)
                if kept := [estimate for estimate in large if np.isfinite(estimate.values[0])]:
                    _store(kept, draft.catalogue.population(survey_id, dimension, name), draft)
    if unfactored:
        names = listed(name for found in unfactored.values() for name in found)
        warnings.append(
            f"only ever-married women were interviewed, and the all-women factor "
            f"{listed(unfactored)} is missing, so these have no TFR or Cm: {names}."
        )
    if undefined:
        names = listed(name for found in undefined.values() for name in found)
        warnings.append(
            f"{listed(undefined)} cannot be estimated for {names}. A group has no cases, or the "
            f"median is past {women.postpartum_months} months."
        )
