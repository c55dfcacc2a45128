"""A DHS individual recode, or several that were pooled."""

import re
from dataclasses import replace

import numpy as np

from loaders.errors import BadValue
from loaders.observations.countries import ISO3_BY_DHS_CODE
from loaders.observations.options import Options
from loaders.recode.codes import as_numbers, standardise
from loaders.recode.file import DataFile
from loaders.recode.rounds import split_rounds
from loaders.recode.women import Women

NAME = "DHS recode"
CITATION = "Computed from individual recode files of The DHS Program, ICF."
MARKERS = {"v000", "v005", "v008", "v011", "hv000", "hv001", "mv000", "mv001"}
_NUMBERS = r"v0(0[12358]|1[127]|21)|v201|awfact[turew]|(b3|b19|p3)_\d\d"
_QUESTIONS = {
    "v020": "sample",
    "v025": "residence",
    "v102": "residence",
    "v106": "education",
    "v190": "wealth",
    "v312": "contraceptive",
    "v502": "union",
    "v536": "activity",
    "m4_1": "breastfeeding",
    **dict.fromkeys(("v213", "v405", "v406", "b5_01"), "yes or no"),
}
_NEEDED = re.compile("|".join([_NUMBERS, *_QUESTIONS, r"v024|v101|v501|p32_\d\d|sqtype"]))
_OTHER_FILES = {
    "mv000": "a men's (MR) or couples' (CR) file",
    "mv001": "a men's (MR) or couples' (CR) file",
    "bidx": "a births (BR) or children's (KR) file",
    "b3": "a births (BR) or children's (KR) file",
    "pidx": "a pregnancy (GR or NR) file",
}
_MARITAL_STATUS = {0: 0, 1: 1, 2: 1, 3: 2, 4: 2, 5: 2}


def _check_kind(variables: dict[str, str]) -> None:
    lacking = [name for name in ("v005", "v008", "v011") if name not in variables]
    kinds = [kind for marker, kind in _OTHER_FILES.items() if marker in variables]
    if lacking and {"hv000", "hv001"} & set(variables):
        kinds.append("a household (HR) or household member (PR) file")
    if kinds:
        raise BadValue(f"this is {kinds[0]}. Load the women's individual recode (IR).")
    if lacking:
        raise BadValue(f"it has no {', '.join(lacking)}, so it is not a DHS individual recode.")


def _standard(women: Women) -> Women:
    for variable, question in _QUESTIONS.items():
        standardise(women, variable, question)
    standardise(women, "v501", "union", _MARITAL_STATUS)
    for number in women.history("p32"):
        women.labels.setdefault(f"p32_{number}", women.labels.get("p32_01", {}))
    for number in women.history("p32"):
        standardise(women, f"p32_{number}", "outcome")
    if "v501" in women.columns:
        women.columns.setdefault("v502", women.columns["v501"])
        women.labels["v502"] = {2: "formerly married"} | women.labels.get("v502", {})
    return women


def surveys(files: list[DataFile], options: Options) -> list[Women]:
    variables = files[0].variables
    _check_kind(variables)
    texts = [n for n in ("v000", "vcal_1")[: 1 + (options.abortion != "induced")] if n in variables]
    women = files[0].read([name for name in variables if _NEEDED.fullmatch(name)], texts)
    for name in [name for name in women.columns if re.fullmatch(_NUMBERS, name)]:
        as_numbers(women, name)
    # Merged with a household file, it has rows for members who were not interviewed.
    known = [women.columns[name] for name in ("v005", "v008", "v011") if name in women.columns]
    women = women.only(np.any(np.isfinite(known), axis=0)) if known else women
    women.require("v005", "v008", "v011")
    phases = women.texts.pop("v000", np.full(len(women), "", object))
    found = []
    for phase in sorted(set(phases)):
        country = ISO3_BY_DHS_CODE.get(phase.strip()[:2].upper(), "")
        for part in split_rounds(women.only(phases == phase)):
            found.append(_standard(replace(part, country=country, is_in_local_calendar=True)))
    return found
