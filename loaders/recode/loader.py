"""From a recode file to each population's measures, standard errors and replicates."""

import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from loaders.errors import BadFile, BadValue
from loaders.observations.batch import SUPPRESSED_SAMPLE, Draft
from loaders.observations.catalogue import Population
from loaders.observations.options import Options
from loaders.observations.vocabulary import MEASURES
from loaders.recode import jackknife
from loaders.recode.estimators import Estimate, estimates
from loaders.recode.file import Column, Recode, open_recode
from loaders.recode.identity import identify
from loaders.recode.tallies import FIRST_LOCAL_CODE, FIRST_MISSING_CODE, Tally, tallies, was_asked

RECODE_SOURCE = "microdata"
RECODE_CITATION = "Computed from individual recode files of The DHS Program, ICF."

# Each dimension's variables, its all-women factor, and its subgroups if their codes are standard.
_DIMENSIONS: dict[str, tuple[tuple[str, ...], str, dict[int, str]]] = {
    "total": ((), "awfactt", {}),
    "region": (("v024", "v101"), "awfactr", {}),
    "residence": (("v025", "v102"), "awfactu", {1: "Urban", 2: "Rural"}),
    "education": (
        ("v106",),
        "awfacte",
        {0: "No education", 1: "Primary", 2: "Secondary or higher", 3: "Secondary or higher"},
    ),
    "wealth": (
        ("v190",),
        "awfactw",
        {1: "Lowest", 2: "Second", 3: "Middle", 4: "Fourth", 5: "Highest"},
    ),
}
_OPTIONAL = {
    "v502": "marriage and contraception",
    "v312": "contraception",
    "v405": "insusceptibility",
    "v406": "insusceptibility",
    "m4_1": "breastfeeding",
    "v536": "exposure for the 2015 model",
}
_MAY_BE_SUBSAMPLED = ("v312", "v405", "v406", "m4_1")


def _region_names(recode: Recode, variable: str) -> dict[int, str]:
    """Labels are in lower case, and two regions may share one."""
    labels = recode.labels.get(variable, {})
    codes = np.unique(recode.columns[variable])
    names = {int(c): labels.get(int(c)) or f"Region {c:.0f}" for c in codes[np.isfinite(codes)]}
    names = {
        code: re.sub(r"(?<![\w'’])\w", lambda m: m[0].upper(), name) if name.islower() else name
        for code, name in names.items()
        if name.lower() not in ("missing", "not a de jure resident")
    }
    repeats = Counter(name.casefold() for name in names.values())
    return {c: f"{n} ({c})" if repeats[n.casefold()] > 1 else n for c, n in names.items()}


def _groups(recode: Recode, dimension: str) -> Iterator[tuple[str, NDArray[np.bool_]]]:
    """Each subgroup's name, and which women are in it."""
    variables, _, names = _DIMENSIONS[dimension]
    if dimension == "total":
        yield "Total", np.ones(len(recode.columns["v005"]), bool)
    elif variable := recode.first(*variables):
        names = names or _region_names(recode, variable)
        for name in dict.fromkeys(names.values()):
            members = np.isin(recode.columns[variable], [c for c in names if names[c] == name])
            if members.any():
                yield name, members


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


def _store(found: list[Estimate], population: Population, draft: Draft) -> None:
    kept = []
    for estimate in found:
        if estimate.cases < SUPPRESSED_SAMPLE:
            draft.skipped[f"figures from fewer than {SUPPRESSED_SAMPLE} cases"] += 1
        elif np.isfinite(estimate.values[0]):
            kept.append(estimate)
        else:
            draft.warnings.append(
                f"{population.subgroup}: {estimate.quantity.header} cannot be estimated. A group "
                "has no cases, or the median is past 36 months."
            )
    if not kept:
        return
    values = np.column_stack([estimate.values for estimate in kept])
    covariance = jackknife.covariance(values)
    has_clusters = len(values) > 2
    for estimate, variance in zip(kept, np.diag(covariance), strict=True):
        maximum = MEASURES[estimate.quantity.measure].maximum
        value = float(estimate.values[0])
        draft.add(
            population,
            estimate.quantity,
            maximum if np.isclose(value, maximum) else value,  # Sums can end a hair over 100%.
            standard_error=np.sqrt(variance) if has_clusters else np.nan,
            sample_size=estimate.cases,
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


def _check(recode: Recode, draft: Draft) -> str:
    """Refuse a file that lacks the essentials, warn of the rest, and name the cluster variable."""
    cluster = recode.first("v021", "v001")
    if cluster == "v021" and not (recode.columns[cluster] > 0).all():
        cluster = recode.first("v001")
    for name in ("v005", "v008", "v011", cluster or "v021 or v001"):
        if name not in recode.columns or not np.isfinite(recode.columns[name]).all():
            raise BadValue(f"{name} is missing for some or all women.")
    if "b3_01" not in recode.columns:
        raise BadValue("it has no birth history (b3).")
    if recode.columns["v005"].min() < 0 or not recode.columns["v005"].any():
        raise BadValue("the weights (v005) are negative or all zero.")
    for name, what in _OPTIONAL.items():
        if name not in recode.columns:
            draft.warnings.append(f"{draft.name} has no {name}, so {what} is left out.")
        elif name in _MAY_BE_SUBSAMPLED and not was_asked(recode, name).all():
            draft.warnings.append(
                f"{draft.name}: {what} is estimated from the subsample that was asked about it."
            )
    used = np.unique(recode.columns.get("v312", []))
    labels = recode.labels.get("v312", {})
    local = used[(used >= FIRST_LOCAL_CODE) & (used < FIRST_MISSING_CODE)].astype(int)
    if len(local):
        listed = ", ".join(f"{code} ({labels.get(code, 'no label')})" for code in local)
        draft.warnings.append(f"{draft.name}: these v312 codes count as 'other': {listed}.")
    return cluster or ""


def _read(recode: Recode, draft: Draft, options: Options) -> None:
    columns = recode.columns
    cluster_codes = pd.factorize(columns[_check(recode, draft)], sort=True)[0]
    survey_id = identify(recode, draft, options)
    counts = tallies(recode, options.abortion)
    weight = columns["v005"] / 1e6
    is_ever_married = np.any(
        columns["v020"] == 1 if "v020" in columns else columns.get("awfactt", 0) > 100
    )
    for dimension, (variables, factor_name, _) in _DIMENSIONS.items():
        if variables and not recode.first(*variables):
            draft.warnings.append(
                f"{draft.name} has no {variables[0]}, so {dimension} is left out."
            )
        factor = columns.get(factor_name, np.zeros_like(weight)) if is_ever_married else 100
        inflated = weight * factor / 100
        for name, members in _groups(recode, dimension):
            if is_ever_married and not (np.asarray(factor)[members] >= 100).all():
                draft.warnings.append(
                    f"{draft.name}: {dimension} is refused where the all-women factor "
                    f"{factor_name} is missing, since only ever-married women were interviewed."
                )
                continue
            cluster = np.full(len(weight), -1)
            cluster[members], clusters = pd.factorize(cluster_codes[members], sort=True)
            totals, cases = {}, {}
            for key, tally in counts.items():
                weights = inflated if tally.of_all_women else weight
                by_cluster, cases[key] = _cluster_totals(tally, cluster, len(clusters), weights)
                totals[key] = jackknife.samples(by_cluster)
            with np.errstate(divide="ignore", invalid="ignore"):
                found = list(estimates(totals, cases, options, "b19_01" in columns))
                _store(found, draft.catalogue.population(survey_id, dimension, name), draft)


def read_recode(path: Path, draft: Draft, options: Options, scratch: Path | None) -> None:
    recode = open_recode(path, scratch, with_calendar=options.abortion != "induced")
    try:
        _read(recode, draft, options)
    except BadValue as error:
        raise BadFile(f"{path.name}: {error}") from None
