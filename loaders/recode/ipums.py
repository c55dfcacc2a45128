"""An IPUMS-DHS extract of women, with one sample or many. It has never met a real file."""

import re
from contextlib import suppress
from dataclasses import replace

import numpy as np

from loaders.errors import BadValue
from loaders.observations.countries import find_country, from_code
from loaders.observations.options import Options
from loaders.recode.codes import OTHER_METHOD, as_numbers, standardise
from loaders.recode.file import DataFile
from loaders.recode.rounds import split_rounds
from loaders.recode.women import Women

NAME = "IPUMS-DHS"
CITATION = "Computed from IPUMS Demographic and Health Surveys (IPUMS and ICF), idhsdata.org."
MARKERS = {"perweight", "intdatecmc", "idhspid"}
_NAMES = {
    "perweight": "v005",
    "psu": "v021",
    "idhspsu": "v021",
    "clusterno": "v001",
    "intdatecmc": "v008",
    "dobcmc": "v011",
    "age": "v012",
    "cheb": "v201",
    "urban": "v025",
    "educlvl": "v106",
    "wealthq": "v190",
    "currmarr": "v502",
    "marstat": "v501",
    "fpmethnow": "v312",
    "pregnant": "v213",
    "ppamennow": "v405",
    "ppabstainnow": "v406",
    "sexactiv4wk": "v536",
    "brsfedur_01": "m4_1",
    "kidalive_01": "b5_01",
    **{f"awfact{letter}": f"awfact{letter}" for letter in "turew"},
    **{f"kiddobcmc_{n:02}": f"b3_{n:02}" for n in range(1, 25)},
}
_LOCAL_CALENDAR = re.compile(r"(?<=cmc)((?:_\d\d)?)_(?:et|np|af)((?:_\d\d)?)$")
_MARITAL_STATUS = {10: 0, 11: 0, 20: 1, 21: 1, 22: 1, **dict.fromkeys(range(30, 35), 2)}


def _country(sample: Women) -> str:
    """A sample's number starts with the country's ISO number."""
    for name, divisor in (("country", 1), ("sample", 100)):
        if name in sample.columns:
            code = int(sample.columns[name][0])
            label = sample.labels.get(name, {}).get(code, "")
            with suppress(BadValue):
                return find_country(re.sub(r" \d{4}.*", "", label))
            if iso3 := from_code(str(code // divisor)):
                return iso3
    return ""


def _standard(sample: Women) -> Women:
    for name in list(sample.columns):
        if "cmc" in name:
            as_numbers(sample, name, first_missing=9997)
    is_local = "intdatecmc" not in sample.columns
    names = {name: _LOCAL_CALENDAR.sub(r"\1\2", name) for name in sample.columns}
    local = {name: _NAMES[plain] for name, plain in names.items() if plain != name and is_local}
    # A sample's own regions come before those that are made alike across samples.
    regions = sorted((name for name in sample.columns if name.startswith("geo_")), key=len)
    women = sample.renamed(local | _NAMES | dict.fromkeys(regions, "v024"))
    women = replace(women, country=_country(sample), is_in_local_calendar=is_local)
    for name in ("v012", "v201"):
        as_numbers(women, name, first_missing=97)
    for name, question in {"v025": "residence", "v106": "education", "v190": "wealth"}.items():
        standardise(women, name, question)
    for name in ("v213", "v405", "v406", "b5_01"):
        standardise(women, name, "yes or no", {0: 0, 1: 1, 8: 9})
    standardise(women, "v502", "union")
    standardise(women, "v501", "union", _MARITAL_STATUS)
    if "v501" in women.columns:
        women.columns["v502"] = women.columns["v501"]
    if "v502" in women.columns:
        women.labels["v502"] = {2: "formerly married"}
    # The codes of these are unconfirmed, so only labels count.
    standardise(women, "m4_1", "breastfeeding", {})
    standardise(women, "v536", "activity", {})
    if "v312" in women.columns and not women.labels.get("v312"):
        women.knows_methods = False
        women.warnings.append("FPMETHNOW has no labels, so the method mix is left out.")
    codes = {0: 0, 998: 99} | (
        {} if women.knows_methods else dict.fromkeys(range(1, 990), OTHER_METHOD)
    )
    standardise(women, "v312", "contraceptive", codes)
    women.require("v005", "v008", "v011")
    return women


def surveys(files: list[DataFile], options: Options) -> list[Women]:
    variables = files[0].variables
    if {"kidbidx", "kiddobcmc", "bidx"} & set(variables):
        raise BadValue("this extract is of births or children. Choose women as the unit.")
    wanted = [
        name
        for name in variables
        if _LOCAL_CALENDAR.sub(r"\1\2", name) in (*_NAMES, "sample", "country")
        or name[:4] == "geo_"
    ]
    extract = files[0].read(wanted)
    samples = extract.columns.get(extract.first("sample", "country") or "", np.zeros(len(extract)))
    if np.isnan(samples).any():
        raise BadValue("SAMPLE is missing for some women.")
    parts = (_standard(extract.only(samples == sample)) for sample in np.unique(samples))
    return [survey for part in parts for survey in split_rounds(part)]
