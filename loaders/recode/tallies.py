"""What each woman adds to each numerator and denominator, by the Guide to DHS Statistics."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from loaders.errors import BadValue
from loaders.observations.names import reference
from loaders.observations.options import AbortionEstimator
from loaders.observations.vocabulary import AGE_GROUPS
from loaders.recode.women import Column, Women

WINDOW_MONTHS = 36
CONTRACEPTIVE_CODES = {
    "pill": 1,
    "iud": 2,
    "injectable": 3,
    "condom": 5,
    "female_sterilization": 6,
    "male_sterilization": 7,
    "implant": 11,
}
CONTRACEPTIVES = (*CONTRACEPTIVE_CODES, "other")
# Each state after a birth, and the variables that tell it.
STATES = {
    "insusceptibility": ("v405", "v406"),
    "amenorrhea": ("v405",),
    "abstinence": ("v406",),
    "breastfeeding": ("m4_1", "b5_01"),
}
FIRST_MISSING_CODE = 98
_AGES = len(AGE_GROUPS)
_STILL_BREASTFEEDING = 95
_INDUCED = 4
# More blanks than this share are a subsample that was not asked.
_MOST_UNANSWERED = 0.2


class Tally(NamedTuple):
    """Amounts that women add to the slots of a total, such as its age groups."""

    women: NDArray[np.integer]
    slot: NDArray[np.integer]
    amount: Column
    slots: int
    # A denominator of all women, which an ever-married sample must inflate.
    of_all_women: bool


def _tally(slots: int, *parts: tuple[ArrayLike, ArrayLike], of_all_women: bool = False) -> Tally:
    """Each part has a slot and an amount for every woman. Slots out of range are dropped."""
    kept = []
    for part in parts:
        slot, amount = np.broadcast_arrays(*part)
        women = np.flatnonzero((slot >= 0) & (slot < slots) & (amount > 0)).astype(np.int32)
        kept.append((women, slot[women].astype(np.int8), amount[women].astype(float)))
    women, slot, amount = map(np.concatenate, zip(*kept, strict=True))
    return Tally(women, slot, amount, slots, of_all_women)


def _age_group(months: Column) -> Column:
    return np.floor(months / 60) - 3


def _exposure(women: Women, window: int) -> Tally:
    """Years lived in each age group, from `window` months to 1 month before the interview."""
    age = women.columns["v008"] - 1 - women.columns["v011"]
    in_last = np.minimum(window, age % 60 + 1).astype(float)
    last = _age_group(age)
    parts = (last, in_last / 12), (last - 1, (window - in_last) / 12)
    return _tally(_AGES, *parts, of_all_women=True)


def _events(women: Women, dates: list[Column], window: int) -> Tally:
    """Events in the same window, by the woman's age then."""
    interview, born = women.columns["v008"], women.columns["v011"]
    parts = [
        (_age_group(d - born), (interview - d >= 1) & (interview - d <= window)) for d in dates
    ]
    return _tally(_AGES, *parts)


def was_asked(women: Women, *names: str) -> NDArray[np.bool_]:
    """Some surveys, such as Bangladesh's of 2022, give part of the sample a short questionnaire.

    Those women are left out of a denominator, where a woman who gave no answer counts as a no.
    """
    columns = women.columns
    short = [c for c, label in women.labels.get("sqtype", {}).items() if "short" in label.lower()]
    is_asked = ~np.isin(columns.get("sqtype", np.full(len(columns["v008"]), np.nan)), short)
    # No filter in the questionnaire keeps these questions from the mother of a young child.
    is_mother = np.ones(len(women), bool)
    if "b3_01" in columns:
        is_mother = columns["v008"] - columns["b3_01"] < WINDOW_MONTHS
    for name in names:
        is_blank = np.isnan(columns[name])
        if np.count_nonzero(is_blank & is_mother) > _MOST_UNANSWERED * np.count_nonzero(is_mother):
            is_asked &= ~is_blank
    return is_asked


def _postpartum(women: Women) -> Iterator[tuple[str, Tally]]:
    columns = women.columns
    groups = women.postpartum_months // 2
    births, later = [], np.full(len(columns["v008"]), np.nan)
    for n in women.history("b3"):
        months = columns["v008"] - columns[f"b3_{n}"]
        months = np.where(np.isnan(exact := columns.get(f"b19_{n}", months)), months, exact)
        births.append((np.floor(months / 2), columns[f"b3_{n}"] != later))  # Twins count once.
        later = columns[f"b3_{n}"]
    for name, variables in STATES.items():
        if not set(variables) <= set(columns):
            continue
        if name == "breastfeeding":
            is_in_state = (columns["m4_1"] == _STILL_BREASTFEEDING) & (columns["b5_01"] == 1)
        else:
            is_in_state = np.any([columns[variable] == 1 for variable in variables], axis=0)
        is_asked = was_asked(women, *variables)
        yield name, _tally(groups, (births[0][0], is_in_state & is_asked))
        yield f"{name}_births", _tally(groups, *((g, n & is_asked) for g, n in births))


def _current_status(women: Women) -> Iterator[tuple[str, Tally]]:
    columns = women.columns
    age = _age_group(women.ages * 12)
    yield "women", _tally(_AGES, (age, 1), of_all_women=True)
    if "v201" in columns:
        yield "mothers", _tally(_AGES, (age, columns["v201"] != 0))
    if "v502" not in columns:
        return
    is_married = columns["v502"] == 1
    yield "married", _tally(_AGES, (age, is_married))
    if "v312" not in columns:
        return
    is_user = (columns["v312"] > 0) & (columns["v312"] < FIRST_MISSING_CODE)
    codes = CONTRACEPTIVE_CODES.values()
    method = np.select([columns["v312"] == c for c in codes], list(range(len(codes))), len(codes))
    is_counted = is_married & (age >= 0) & (age < _AGES) & was_asked(women, "v312")
    yield "wives_asked", _tally(1, (0, is_counted))
    yield "users", _tally(len(CONTRACEPTIVES), (method, is_counted & is_user))
    if {"v213", "v405", "v406", "v536"} <= set(columns) and women.knows_methods:
        age = np.where(was_asked(women, "v312", "v405", "v406"), age, np.nan)
        yield "women_asked", _tally(_AGES, (age, 1), of_all_women=True)
        is_postpartum = (columns["v405"] == 1) | (columns["v406"] == 1)
        is_active = (columns["v536"] == 1) | (columns["v213"] == 1)
        yield "exposed", _tally(_AGES, (age, is_married | is_active | is_user | is_postpartum))
        rows = [row for row in reference("effectiveness") if row["weights"] == "bongaarts2015"]
        known = {row["contraceptive"]: float(row["effectiveness"]) for row in rows}
        effectiveness = np.array([known.get(name, known["other"]) for name in CONTRACEPTIVES])
        yield "protected", _tally(_AGES, (age, effectiveness[method] * (is_user & ~is_postpartum)))


def _calendar_dates(women: Women, pattern: str) -> list[Column]:
    """The dates at which `pattern` starts, as columns like those of a birth history.

    A calendar runs backwards in time, and its last character is the month `v017`.
    """
    calendars = list(women.texts.get("vcal_1", ()))
    if "v017" not in women.columns or not any(map(str.strip, calendars)):
        raise BadValue("this estimator of abortion needs the calendar (vcal_1 and v017).")
    dates: list[Column] = []
    for woman, raw in enumerate(calendars):
        calendar, position, count = raw.rstrip(), -1, 0
        while (position := calendar.find(pattern, position + 1)) >= 0:
            if count == len(dates):
                dates.append(np.full(len(calendars), np.nan, np.float32))
            dates[count][woman] = women.columns["v017"][woman] + len(calendar) - 1 - position
            count += 1
    return dates or [np.full(len(calendars), np.nan)]


def _abortions(women: Women, estimator: AbortionEstimator) -> Iterator[tuple[str, Tally]]:
    window = 12 if estimator == "haq" else WINDOW_MONTHS
    if estimator == "induced":
        dates = [
            np.where(women.columns[f"p32_{n}"] == _INDUCED, women.columns[f"p3_{n}"], np.nan)
            for n in women.history("p32")
            if f"p3_{n}" in women.columns
        ]
        # Where abortion was not asked about, the standard label is there and no woman has it.
        if not any(np.isfinite(date).any() for date in dates):
            return
    else:  # After eight weeks is the third month or later.
        dates = _calendar_dates(women, "T" if estimator == "haq" else "TPP")
    yield "abortions", _events(women, dates, window)
    yield "abortion_exposure", _exposure(women, window)


def tallies(women: Women, abortion: AbortionEstimator) -> dict[str, Tally]:
    found = dict(_current_status(women))
    if "b3_01" in women.columns:
        births = [women.columns[f"b3_{n}"] for n in women.history("b3")]
        found["births"] = _events(women, births, WINDOW_MONTHS)
        found["exposure"] = _exposure(women, WINDOW_MONTHS)
        found |= dict(_postpartum(women)) | dict(_abortions(women, abortion))
    return found
