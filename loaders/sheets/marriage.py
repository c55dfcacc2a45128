"""Marriage by marital status: women in union are the married plus those in a consensual union."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from loaders.observations.batch import Draft
from loaders.observations.names import fold
from loaders.observations.units import Heading
from loaders.observations.vocabulary import parse_header
from loaders.sheets.layout import BY_HEADER, Column, Meaning, Role
from loaders.sheets.meanings import is_measure

_UNION = r"(in (a )?)?consensual(ly)?( unions?| married)?|living together|cohabit(ing|ation)"
_CONSENSUAL = re.compile(rf"({_UNION})( percent)?")
_MARRIED = re.compile(r"(currently |legally )?married")
_EITHER = re.compile(rf"in (a )?union|(currently )?married (or |and )?({_UNION}|in (a )?union)")
_OTHER = re.compile(r"single|never married|widow(ed)?|divorced( or separated)?|separated")
_DERIVATION = "Married, plus in a consensual union"


def is_married_percent(text: str) -> bool:
    return is_measure(text) and parse_header(text)[0].measure == "married_percent"


def is_consensual(text: str) -> bool:
    return bool(_CONSENSUAL.fullmatch(fold(text)))


def is_in_union(status: str) -> bool:
    return any(kind.fullmatch(fold(status)) for kind in (_MARRIED, _CONSENSUAL, _EITHER))


def as_measure(text: str) -> str:
    """The measure of a status that is part of being in union. Any other text is left as it is."""
    return "married_percent" if not is_measure(text) and is_in_union(text) else text


def are_statuses(cells: Sequence[str]) -> bool:
    """Married alone may be whose figures these are, so it takes another status beside it."""
    has_other = any(is_consensual(cell) or _OTHER.fullmatch(fold(cell)) for cell in cells)
    return has_other and any(is_in_union(cell) and not is_consensual(cell) for cell in cells)


def find_consensual_unions(columns: list[Column]) -> None:
    """Where statuses run across the columns."""
    if any(is_married_percent(column.meaning.measure) for column in columns):
        for column in columns:
            if column.role is Role.UNKNOWN and is_consensual(column.header):
                columns[column.position] = column.taking(
                    Role.VALUE, BY_HEADER, Meaning(column.header)
                )


def with_unions_added(
    frame: pd.DataFrame, headings: Sequence[Heading], draft: Draft
) -> pd.DataFrame:
    """A figure that already has both statuses is taken as it is. `frame` has `heading`."""
    is_part = np.array([is_consensual(heading.text) for heading in headings])[frame["heading"]]
    is_whole = np.array([bool(_EITHER.fullmatch(fold(h.text))) for h in headings])[frame["heading"]]
    if not (is_part.any() or is_whole.any()):
        return frame
    key = pd.Series(list(zip(frame["population"], frame["quantity"], strict=True)), frame.index)
    is_married = np.array([bool(_MARRIED.fullmatch(fold(h.text))) for h in headings])[
        frame["heading"]
    ]
    is_needless = (is_part | is_married) & key.isin(set(key[is_whole]))
    parts = frame[is_part & ~is_needless].groupby(key)["value"]
    for row in frame[is_part & (key.map(parts.nunique()) > 1)].head(100).to_dict("records"):
        draft.refuse([row["row"]], row["place"], "Two rows give this consensual union.")
    added = key.map(parts.first())
    is_sum = added.notna() & ~is_part
    if is_sum.any():
        draft.warnings.append(
            f"{draft.name}: married_percent is the married plus those in a consensual union, in "
            f"{is_sum.sum():,} figures."
        )
        frame.loc[is_sum, "value"] = (frame["value"] + added).round(10)
        frame.loc[is_sum, "derivation"] = draft.text(_DERIVATION)
        if "standard_error" in frame:
            frame.loc[is_sum, "standard_error"] = np.nan
    kept: pd.DataFrame = frame[~is_part & ~is_needless]
    return kept
