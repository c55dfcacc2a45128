"""UNICEF's MICS, rounds 5 and 6: women in wm.sav, and births in bh.sav. It has met no real file."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from loaders.errors import BadValue
from loaders.observations.options import Options
from loaders.recode.codes import OTHER_METHOD, as_numbers, meaning, standardise
from loaders.recode.file import DataFile
from loaders.recode.rounds import split_rounds
from loaders.recode.women import Column, Women

NAME = "MICS"
CITATION = "Computed from Multiple Indicator Cluster Surveys (UNICEF and national offices)."
MARKERS = {"wmweight", "wdoi", "bh4c"}
BIRTH_DATE = "bh4c"
_KEY = ["hh1", "hh2", "ln"]
_NAMES = {
    "wmweight": "v005",
    "psu": "v021",
    "hh1": "v001",
    "hh2": "v002",
    "ln": "v003",
    "wdoi": "v008",
    "wdob": "v011",
    "hh7": "v024",
    "hh6": "v025",
    "welevel": "v106",
    "windex5": "v190",
    "mstatus": "v502",
    "cp1": "v213",
    "cp2": "v312",
    "cm1": "v201",
    "wdoblc": "last_birth",
}
# The result of the interview, the age, whether menses have returned, and the methods' prefix.
_ROUNDS = {6: ("wm17", "wb4", "mn35", "cp4"), 5: ("wm7", "wb2", "mn23", "cp3")}
_METHODS = {"a": 6, "b": 7, "c": 2, "d": 3, "e": 11, "f": 1, "g": 5}
_YES_OR_NO = {1: 1, 2: 0, 8: 9, 9: 9}
_ASKED_MONTHS = 24


def _method(women: Women, descriptions: dict[str, str]) -> Column:
    """A user's earliest letter. A pregnant woman, or one who was not asked, uses nothing."""
    method = np.full(len(women), OTHER_METHOD, np.float32)
    for name in sorted(women.texts, reverse=True):
        code = meaning("contraceptive", descriptions[name].rpartition(":")[2])
        is_named = pd.Series(women.texts[name]).str.strip().str.lower() == name[-1]
        method[is_named.to_numpy()] = code or _METHODS.get(name[-1], OTHER_METHOD)
    is_pregnant = women.columns.get("v213", np.zeros(len(women))) == 1
    return np.where((women.columns["v312"] == 1) & ~is_pregnant, method, 0).astype(np.float32)


def _add_births(women: Women, file: DataFile) -> None:
    if lacking := [name.upper() for name in (*_KEY, BIRTH_DATE) if name not in file.variables]:
        raise BadValue(f"its birth history has no {', '.join(lacking)}.")
    women.require("v001", "v002", "v003")
    history = file.read([*_KEY, BIRTH_DATE])
    as_numbers(history, BIRTH_DATE, first_missing=9997)
    mothers = pd.DataFrame({key: women.columns[_NAMES[key]] for key in _KEY}).reset_index()
    births = (
        pd.DataFrame(history.columns).reindex(columns=[*_KEY, BIRTH_DATE]).merge(mothers, on=_KEY)
    )
    births = births.sort_values(BIRTH_DATE, ascending=False)
    if births[BIRTH_DATE].isna().mean() > 0.01:
        raise BadValue("BH4C, the date of birth, is missing for many births.")
    for order, found in births.groupby(births.groupby("index").cumcount()):
        dates = np.full(len(women), np.nan, np.float32)
        dates[found["index"]] = found[BIRTH_DATE]
        women.columns[f"b3_{int(str(order)) + 1:02}"] = dates
    counts = np.bincount(births["index"], minlength=len(women))
    is_mother = women.columns["v201"] == 1 if "v201" in women.columns else counts > 0
    last = women.columns.get("last_birth", np.full(len(women), np.nan))
    is_amiss = (counts == 0) | (np.abs(women.columns.get("b3_01", last) - last) > 1)
    if not is_mother.any() or is_amiss[is_mother].mean() > 0.05:
        raise BadValue(
            "its birth history does not fit its women. Is bh.sav whole, and of this survey?"
        )
    women.columns["v201"] = counts.astype(np.float32)


def surveys(files: list[DataFile], options: Options) -> list[Women]:
    variables = files[0].variables
    if BIRTH_DATE in variables:
        raise BadValue("this is a MICS birth history. Load it together with the women's wm.sav.")
    is_sixth = {"wm17", "mn35"} & set(variables) or not {"wm7", "cp3a"} & set(variables)
    result, age, menses, prefix = _ROUNDS[6 if is_sixth or "cp4a" in variables else 5]
    names = _NAMES | {age: "v012", menses: "v405"}
    methods = [name for name in variables if re.fullmatch(f"{prefix}[a-z]", name)]
    listed = files[0].read([name for name in (*names, result) if name in variables], methods)
    # It lists eligible women, interviewed or not.
    labels = listed.labels.get(result, {})
    done = [
        c for c, label in labels.items() if re.match("complet|rempli", label, re.IGNORECASE)
    ] or [1]
    if result in listed.columns:
        listed = listed.only(np.isin(listed.columns[result], done))
    elif "wdoi" in listed.columns:
        listed = listed.only(np.isfinite(listed.columns["wdoi"]))
    women = replace(listed.renamed(names), survey_type="MICS", postpartum_months=_ASKED_MONTHS)
    for name in ("v008", "v011", "last_birth"):
        as_numbers(women, name, first_missing=9997)
    women.require("v005", "v008", "v011")
    standardise(women, "v502", "union", {1: 1, 2: 2, 3: 0})
    for name in ("v213", "v312", "v405", "v201"):
        standardise(women, name, "yes or no", _YES_OR_NO)
    standardise(women, "v025", "residence")
    standardise(women, "v190", "wealth")
    standardise(women, "v106", "education", {})  # Each country has its own codes.
    if "v312" in women.columns:
        women.knows_methods = bool(methods)
        women.columns["v312"] = _method(women, variables)
    if "v405" in women.columns:  # She is amenorrheic if her menses have not returned.
        women.columns["v405"] = (women.columns["v405"] == 0).astype(np.float32)
    if files[1:]:
        _add_births(women, files[1])
    elif "v201" in women.columns:
        women.columns["v201"] = (women.columns["v201"] == 1).astype(np.float32)
    women.names["b3_01"] = "birth history, bh.sav"
    return split_rounds(women)
