"""Find the kinds of women and births that a file has lost, and so which measures still hold.

Every survey has some women of each kind. If a kind is absent where chance cannot explain it, the
file was filtered. A random subsample passes.
"""

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

import numpy as np

from loaders.observations.names import listed
from loaders.recode.subgroups import DIMENSIONS, region_labels
from loaders.recode.women import Women

# The families of measures, by the women whom they need.
FERTILITY, STATUS, USE, POSTPARTUM = FAMILIES = (
    "fertility rates",
    "proportions married",
    "contraceptive use",
    "postpartum durations",
)
# If this many women are expected, finding none has a probability of 1 in 400.
_EXPECTED = 6


class Loss(NamedTuple):
    cause: str
    families: tuple[str, ...] = FAMILIES
    # Figures by age still hold for the groups that have none of these ages.
    ages: tuple[int, ...] = ()
    # The subgroups of this dimension still hold.
    dimension: str = ""
    is_doubt: bool = False


def _is_absent(answers: np.ndarray, is_kind: np.ndarray, least_share: float) -> bool:
    return not is_kind.any() and least_share * np.isfinite(answers).sum() >= _EXPECTED


def _of_marriage(women: Women, is_ever_married: bool) -> Iterator[Loss]:
    if "v502" not in women.columns:
        return
    union = women.columns["v502"]
    has_no_single = _is_absent(union, union == 0, 0.1)
    if _is_absent(union, union == 1, 0.2):
        yield Loss("it has no married woman")
    # Some files code only married and not. One that names the third kind should have it.
    elif 2 in women.labels.get("v502", {}) and _is_absent(union, union == 2, 0.02):
        kind = "only married women" if has_no_single else "no widowed or divorced woman"
        yield Loss(f"it has {kind}", (FERTILITY, STATUS, POSTPARTUM))
    elif has_no_single and not is_ever_married:
        cause = "it has no never-married woman, and no all-women factor (awfactt) to stand for them"
        yield Loss(cause, (FERTILITY, STATUS))


def _of_answers(women: Women) -> Iterator[Loss]:
    columns = women.columns
    if "v201" in columns or "b3_01" in columns:
        births = columns["v201"] if "v201" in columns else np.isfinite(columns["b3_01"]) * 1.0
        if _is_absent(births, births == 0, 0.03):
            yield Loss("it has only mothers", (FERTILITY, STATUS, USE))
        if _is_absent(births, births > 0, 0.2):
            yield Loss("it has no mother")
    for name, code, share, kind in (
        ("v312", 0, 0.1, "only users of contraception"),
        ("v213", 0, 0.5, "only pregnant women"),
        ("v213", 1, 0.01, "no pregnant woman"),
        ("v405", 0, 0.2, "only amenorrheic women"),
        ("v405", 1, 0.005, "no amenorrheic woman"),
        ("v406", 0, 0.2, "only abstaining women"),
        ("v536", 1, 0.1, "no sexually active woman"),
    ):
        if name in columns and _is_absent(columns[name], columns[name] == code, share):
            yield Loss(f"it has {kind}")
    if (use := columns.get("v312")) is not None and _is_absent(use, (use > 0) & (use < 98), 0.01):
        yield Loss("it has no user of contraception")
    if (sex := columns.get("v536")) is not None:
        if _is_absent(sex, np.isin(sex, (0, 2, 3)), 0.05):
            yield Loss("it has only sexually active women")
        elif np.any(columns.get("v502", 1) == 0) and 2 in sex and _is_absent(sex, sex == 0, 0.02):
            yield Loss("it has no woman who never had sex", (FERTILITY, STATUS))


def _of_ages(women: Women, is_ever_married: bool, is_explained: bool) -> Iterator[Loss]:
    ages = women.ages
    present = set(ages.tolist())
    has_few_young = is_ever_married or is_explained
    lost = []
    for is_present, run in groupby(range(15, 50), present.__contains__):
        years = list(run)
        # The least share of women that each year of age has, anywhere.
        share = sum(0.0003 * (age - 15) if has_few_young and age < 20 else 0.01 for age in years)
        if not is_present and share * len(ages) >= _EXPECTED:
            lost.append(years)
    if lost:
        spans = listed(f"{run[0]}-{run[-1]}" if run[1:] else str(run[0]) for run in lost)
        gone = tuple(age for run in lost for age in run)
        yield Loss(f"it has no woman aged {spans}", (FERTILITY, USE, POSTPARTUM), ages=gone)
    elif "v502" not in women.columns and not has_few_young and len(ages) >= 200:
        # With no marital status, too few teenagers show that the file has only married women.
        young, older = (int(np.count_nonzero(ages // 5 == group)) for group in (3, 5))
        if not 0.55 < young / max(older, 1) < 2.5:
            yield Loss("its ages are not those of all women", (FERTILITY, STATUS, POSTPARTUM))


def _of_places(women: Women) -> Iterator[Loss]:
    for dimension, (variables, _, names) in DIMENSIONS.items():
        variable = women.first(*variables)
        if not variable or np.isnan(codes := women.columns[variable]).mean() > 0.05:
            continue
        counts = {
            int(code): np.count_nonzero(codes == code) for code in np.unique(codes[codes >= 0])
        }
        if dimension == "region":
            names = region_labels(women, variable)
            # The labels of a pooled file are of all its surveys.
            is_comparable = not women.is_pooled or len(counts) == 1
            expected = dict.fromkeys(names, is_comparable * len(codes) / 5 / max(len(names), 1))
        # A level may be absent by chance only if the next level is rare too.
        elif dimension == "education":
            names = names | {2: "Secondary", 3: "Higher"}
            beside = {0: counts.get(1, 0), 1: counts.get(0, 0) + counts.get(2, 0) / 20}
            beside |= {2: len(codes), 3: counts.get(2, 0)}
            expected = {code: count / 50 for code, count in beside.items()}
        else:
            expected = dict.fromkeys(names, len(codes) / 20)
        if lost := [names[c] for c, n in expected.items() if c not in counts and n >= _EXPECTED]:
            yield Loss(f"it has no woman of {dimension} {listed(lost)}", (), dimension=dimension)


def lost_women(women: Women, is_ever_married: bool, is_trusted: bool) -> list[Loss]:
    """A whole survey may lack an age or a place, so the user can vouch for those."""
    found = [*_of_marriage(women, is_ever_married), *_of_answers(women)]
    doubts = [*_of_ages(women, is_ever_married, bool(found)), *_of_places(women)]
    return found + [loss._replace(is_doubt=True) for loss in doubts if not is_trusted]


def lost_births(women: Women, window: int) -> list[Loss]:
    """A history may stop early, so long as no birth of the last `window` months is cut off."""
    columns, numbers = women.columns, list(map(int, women.history("b3")))
    if 1 not in numbers:
        cause = f"it has no {women.names.get('b3_01', 'birth history from b3_01')}"
        return [Loss(cause, (FERTILITY, POSTPARTUM))]
    last = next(number for number in numbers if number + 1 not in numbers)
    is_cut = columns["v008"] - columns[f"b3_{last:02}"] <= window
    if "v201" in columns:
        is_cut &= columns["v201"] > last
        # Births before some date were blanked, and that date is too recent.
        is_blank = (columns["v201"] > 0) & np.isnan(columns["b3_01"])
        is_dated_back = np.nanmax(columns["v008"] - columns["b3_01"]) >= window
        if is_blank.mean() > 0.01 and not is_dated_back:
            return [Loss("its birth history stops short of three years", (FERTILITY, POSTPARTUM))]
    if not is_cut.any():
        return []
    kept = "the last birth" if last == 1 else f"the last {last} births"
    return [Loss(f"its birth history is cut to {kept}", (FERTILITY, POSTPARTUM))]
