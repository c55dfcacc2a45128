"""Measures from weighted totals. A total has one row per sample, and one column per slot."""

from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from loaders.observations.options import Options
from loaders.observations.vocabulary import AGE_GROUPS, Quantity
from loaders.recode.completeness import FERTILITY, POSTPARTUM, STATUS, USE
from loaders.recode.tallies import CONTRACEPTIVES, STATES, WINDOW_MONTHS
from loaders.recode.women import Column, Women

_ABORTION_DERIVATIONS = {
    "induced": "induced abortions in three years",
    "haq": "all terminations in the last year",
    "rabbi": "terminations after eight weeks in three years, per married woman",
}


class Estimate(NamedTuple):
    quantity: Quantity
    values: Column
    cases: int
    derivation: str = ""
    estimator: str = ""


def _midpoints(groups: int, has_exact_ages: bool) -> Column:
    """Whole months between two dates overstate a child's age by half a month."""
    if has_exact_ages:
        return 2.0 * np.arange(groups) + 1
    return np.append(0.75, 2.0 * np.arange(1, groups) + 0.5)


def _smoothed(totals: Column) -> Column:
    result = totals.copy()
    result[:, 1:-1] = (totals[:, :-2] + totals[:, 1:-1] + totals[:, 2:]) / 3
    return result


def median_duration(in_state: Column, births: Column, has_exact_ages: bool) -> Column:
    """Where the smoothed share first falls below a half. NaN if it never does."""
    share = np.c_[np.ones(len(births)), _smoothed(in_state) / _smoothed(births)]
    months = np.r_[0, _midpoints(births.shape[1], has_exact_ages)]
    after = (share < 0.5).argmax(axis=1)
    samples = np.arange(len(share))
    high, low = share[samples, after - 1], share[samples, after]
    median = months[after - 1] + (high - 0.5) / (high - low) * (months[after] - months[after - 1])
    return np.where(after > 0, median, np.nan)


def mean_duration(in_state: Column, births: Column, has_exact_ages: bool, estimator: str) -> Column:
    """A group with no birth borrows its share from its neighbours."""
    share = np.where(births > 0, in_state / births, _smoothed(in_state) / _smoothed(births))
    mean: Column
    if estimator == "haq":
        mean = share @ np.diff(_midpoints(births.shape[1], has_exact_ages), prepend=0)
    elif has_exact_ages:
        mean = 1 + 2 * share.sum(axis=1)
    else:
        mean = 0.75 + 1.5 * share[:, 0] + 2 * share[:, 1:].sum(axis=1)
    return mean


Totals = Mapping[str, Column]


def _by_age(totals: Totals, cases: Totals, measure: str, top: str, bottom: str) -> list[Estimate]:
    if top not in totals:
        return []
    ratios = (1000 if measure.endswith("per_1000") else 100) * totals[top] / totals[bottom]
    return [
        Estimate(Quantity(measure, age), ratios[:, i], int(cases[bottom][i]))
        for i, age in enumerate(AGE_GROUPS)
    ]


def _lifetime(rates: list[Estimate]) -> Column:
    return np.asarray(5 * np.sum([rate.values for rate in rates], axis=0) / 1000)


def _fertility(totals: Totals, cases: Totals, options: Options) -> Iterator[Estimate]:
    women = int(cases["women"].sum())
    fertility = _by_age(totals, cases, "asfr_per_1000", "births", "exposure")
    yield Estimate(Quantity("tfr"), _lifetime(fertility), women)
    yield from fertility
    derivation = _ABORTION_DERIVATIONS[options.abortion]
    if options.abortion == "rabbi" and "married" in totals:
        rate = totals["abortions"].sum(axis=1) / totals["married"].sum(axis=1)
        wives = int(cases["married"].sum())
        yield Estimate(Quantity("total_abortion_rate"), rate, wives, derivation, options.abortion)
    elif options.abortion != "rabbi" and "abortions" in totals:
        rates = _by_age(totals, cases, "abortion_rate_per_1000", "abortions", "abortion_exposure")
        rate = _lifetime(rates)
        yield Estimate(Quantity("total_abortion_rate"), rate, women, derivation, options.abortion)


def _status(totals: Totals, cases: Totals) -> Iterator[Estimate]:
    yield from _by_age(totals, cases, "married_percent", "married", "women")
    yield from _by_age(totals, cases, "exposed_percent", "exposed", "women_asked")
    yield from _by_age(totals, cases, "protected_percent", "protected", "exposed")
    if "mothers" in totals:
        childless = np.maximum(0, 100 - 100 * totals["mothers"][:, -1] / totals["women"][:, -1])
        yield Estimate(Quantity("childless_45_49_percent"), childless, int(cases["women"][-1]))


def _use(totals: Totals, cases: Totals, knows_methods: bool) -> Iterator[Estimate]:
    if "users" in totals:
        use = 100 * totals["users"] / totals["wives_asked"]
        married = int(cases["wives_asked"].sum())
        yield Estimate(Quantity("cpr_percent"), use.sum(axis=1), married)
        for i, name in enumerate(CONTRACEPTIVES if knows_methods else ()):
            yield Estimate(Quantity("method_use_percent", "", name), use[:, i], married)


def _postpartum(
    totals: Totals, cases: Totals, options: Options, women: Women
) -> Iterator[Estimate]:
    words = ["Haq's estimator of the mean"] if options.duration == "haq" else []
    if women.postpartum_months != WINDOW_MONTHS:
        words.append(f"cut at {women.postpartum_months} months")
    for state in (state for state in STATES if state in totals):
        births = int(cases[f"{state}_births"].sum())
        inputs = totals[state], totals[f"{state}_births"], "b19_01" in women.columns
        mean = mean_duration(*inputs, options.duration)
        yield Estimate(Quantity(f"{state}_mean_months"), mean, births, ", ".join(words))
        yield Estimate(Quantity(f"{state}_median_months"), median_duration(*inputs), births)


def estimates(
    totals: Totals, cases: Totals, families: Collection[str], options: Options, women: Women
) -> list[Estimate]:
    """The measures of some families. `cases` has the unweighted count in each slot."""
    found = {
        FERTILITY: _fertility(totals, cases, options),
        STATUS: _status(totals, cases),
        USE: _use(totals, cases, women.knows_methods),
        POSTPARTUM: _postpartum(totals, cases, options, women),
    }
    return [estimate for family in found if family in families for estimate in found[family]]
