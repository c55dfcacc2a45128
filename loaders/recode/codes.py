"""Bring a variable to the DHS's standard codes, by its labels wherever it has them.

R renumbers codes and keeps their labels, and countries add codes of their own.
"""

import re
from collections.abc import Mapping

import numpy as np

from loaders.errors import BadValue
from loaders.observations.names import fold, listed, reference
from loaders.recode.file import FIRST_WORD_CODE
from loaders.recode.women import Women

OTHER_METHOD = 10
# The codes that a DHS file has for each question, and what each is read as.
DHS_CODES: dict[str, Mapping[int, float]] = {
    "contraceptive": dict.fromkeys(range(16), OTHER_METHOD)
    | {code: code for code in (0, 1, 2, 3, 5, 6, 7, 11)}
    | {98: 99, 99: 99},
    "union": {0: 0, 1: 1, 2: 2},
    "yes or no": {0: 0, 1: 1, 8: 9, 9: 9},
    "sample": {0: 0, 1: 1},
    "activity": {0: 0, 1: 1, 2: 2, 3: 3, 4: 3, 9: 9},
    "breastfeeding": dict.fromkeys(range(100), 93) | {95: 95},
    "residence": {1: 1, 2: 2},
    "education": {code: code for code in range(4)},
    "wealth": {code: code for code in range(1, 6)},
    "outcome": {},
}
# An unclear code in these only drops a subgroup or a measure. In the others it is refused.
_DISPENSABLE = ("residence", "education", "wealth", "breastfeeding", "activity", "outcome")
_MISSING_CODES = (8, 9, 98, 99, 998, 999)


def meaning(question: str, label: str) -> float | None:
    """The standard code for a label: NaN for no answer, and None if the label is unclear."""
    for row in reference("recode_labels"):
        if row["question"] in ("any", question) and re.search(row["pattern"], fold(label)):
            return float(row["code"] or "nan")
    return None


def standardise(
    women: Women, variable: str, question: str, codes: Mapping[int, float] | None = None
) -> None:
    """`codes` are the format's own, by default the DHS's. They count while no label denies them."""
    if variable not in women.columns:
        return
    codes = DHS_CODES[question] if codes is None else codes
    column, labels = women.columns[variable], women.labels.get(variable, {})
    by_label = {
        c: found for c, text in labels.items() if (found := meaning(question, text)) is not None
    }
    used = [int(code) for code in np.unique(column[~np.isnan(column)])]
    is_renumbered = any(
        c in codes and by_label[c] < 98 and codes[c] != by_label[c] for c in by_label
    )
    # R numbers factors from 1, so the first code is unused and one past the last appears.
    answers = [code for code in codes if code not in _MISSING_CODES]
    if not by_label and answers and min(answers) not in used and max(answers) + 1 in used:
        is_renumbered = True
    if question == "breastfeeding" and 95 not in by_label.values() and max(used) < 93:
        is_renumbered, by_label = True, {}
    read, unclear = np.full(len(column), np.nan, np.float32), []
    for code in used:
        if code in by_label or (code in codes and not is_renumbered):
            read[column == code] = by_label.get(code, codes.get(code, np.nan))
        elif code not in _MISSING_CODES or code in labels:
            unclear.append(code)
    names = listed(
        f"{code} ({labels.get(code, 'no label')})" if code < FIRST_WORD_CODE else repr(labels[code])
        for code in unclear
    )
    name = women.name(variable)
    if (
        unclear
        and question == "contraceptive"
        and not is_renumbered
        and max(used) < FIRST_WORD_CODE
    ):
        read[np.isin(column, unclear)] = OTHER_METHOD
        women.warnings.append(f"these {name} codes count as 'other': {names}.")
    elif unclear and question in _DISPENSABLE:
        if labels or is_renumbered:
            women.warnings.append(f"these {name} codes are unclear, and were left out: {names}.")
    elif unclear:
        raise BadValue(
            f"the codes of {name} are not the standard ones, and these have no label that tells "
            f"what they mean: {names}. Load the original file, or label them."
        )
    women.labels[variable] = {int(new): labels[old] for old, new in by_label.items() if new >= 0}
    women.columns[variable] = read
    if np.isnan(read).all():
        del women.columns[variable]


def as_numbers(women: Women, variable: str, first_missing: float = np.inf) -> None:
    """A date, an age or a count, which R may have made a factor whose labels are the numbers."""
    if variable not in women.columns:
        return
    column, labels = women.columns[variable], women.labels.get(variable, {})
    if labels or first_missing < np.inf:
        read = np.where(column >= first_missing, np.nan, column).astype(column.dtype)
        for code, label in labels.items():
            is_blank = re.search("missing|know|inconsistent|niu|universe", fold(label))
            if re.fullmatch(r"\d+(\.\d+)?", label) or is_blank:
                read[column == code] = np.nan if is_blank else float(label)
            elif code >= FIRST_WORD_CODE:
                raise BadValue(f"{women.name(variable)} holds text, where it should have numbers.")
        women.columns[variable] = read
        if np.isnan(read).all():
            del women.columns[variable]
