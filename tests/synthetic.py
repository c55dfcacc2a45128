"""Made-up inputs of any size, for the tests and the benchmark."""

import numpy as np
import pandas as pd

from loaders.observations.names import reference
from loaders.observations.vocabulary import AGE_GROUPS

CONTRACEPTIVES = [
    "pill",
    "iud",
    "injectable",
    "implant",
    "condom",
    "female_sterilization",
    "male_sterilization",
]


def published_figures(surveys, subgroups=40, seed=0):
    """A wide table with every measure that an index uses, and five surveys in each series.

    There are only so many countries, so past 400 surveys the same ones get further dimensions.
    """
    random = np.random.default_rng(seed)
    codes = [row["country_iso3"] for row in reference("dhs_countries")][:80]
    survey, subgroup = np.divmod(np.arange(surveys * subgroups), subgroups)
    copy, survey = np.divmod(survey, 400)
    is_total = (subgroup == 0) & (copy == 0)
    table = {
        "country": np.array(codes)[survey // 5],
        "survey": 1995 + 5 * (survey % 5),
        "dimension": np.where(
            is_total, "total", np.where(copy, "zone " + copy.astype(str), "region")
        ),
        "subgroup": np.where(is_total, "Total", "Area " + subgroup.astype(str)),
    }

    def add(name, low, high, digits=1):
        table[name] = random.uniform(low, high, len(survey)).round(digits)

    for name, low, high in [
        ("tfr", 1.8, 7),
        ("cpr_percent", 36, 75),
        ("childless_45_49_percent", 1, 6),
    ]:
        add(name, low, high)
    add("total_abortion_rate", 0, 1, 2)
    for state in ("insusceptibility", "amenorrhea", "abstinence", "breastfeeding"):
        add(f"{state}_mean_months", 3, 24)
        add(f"{state}_median_months", 3, 24)
    for age in AGE_GROUPS:
        add(f"asfr_per_1000_{age}", 5, 250, 0)
        add(f"abortion_rate_per_1000_{age}", 0, 30)
        for name in ("married_percent", "exposed_percent"):
            add(f"{name}_{age}", *((5, 60) if age == "15-19" else (50, 95)))
        for name in ("cpr_percent", "protected_percent"):
            add(f"{name}_{age}", 5, 60)
    for name in CONTRACEPTIVES:
        add(f"method_use_percent_{name}", 0, 5)
    for name in ("cm", "cc", "ca", "ci"):
        add(name, 0.3, 1, 3)
    return pd.DataFrame(table)


def women(count=3000, clusters=30, regions=2, seed=0, interview=1387, country="ZZ"):
    """The columns of an individual recode, with plausible histories. Nobody in it is real."""
    random = np.random.default_rng(seed)

    def chance(probability):
        return (random.random(count) < probability).astype("int8")

    cluster = random.integers(1, clusters + 1, count)
    age_months = random.integers(15 * 12, 50 * 12, count)
    married = chance(np.minimum(0.9, (age_months - 160) / 150))
    table = {
        "v000": f"{country}7",
        "v001": cluster,
        "v021": cluster,
        "v005": random.integers(500_000, 1_500_000, clusters + 1)[cluster],
        "v008": np.full(count, interview),
        "v011": interview - age_months,
        "v012": age_months // 12,
        "v020": np.zeros(count, "int8"),
        "v024": cluster % regions + 1,
        "v025": cluster // regions % 2 + 1,
        "v106": random.integers(0, 4, count),
        "v190": random.integers(1, 6, count),
        "v213": chance(0.06) * married,
        "v312": random.choice([1, 2, 3, 5, 6, 8, 11], count)
        * chance(0.2 + cluster % 5 / 12)
        * married,
        "v502": married,
        "v536": np.where(chance(0.7) * married, 1, 3),
    }
    ago = np.zeros(count)
    for n in range(1, 21):
        ago = ago + (n > 1) * 12 + np.floor(random.exponential(55, count))
        is_born = (age_months - ago >= 15 * 12) & (married == 1)
        table[f"b3_{n:02}"] = np.where(is_born, interview - ago, np.nan).astype("float32")
    since = np.nan_to_num(interview - table["b3_01"], nan=999)
    table["v201"] = sum(np.isfinite(table[f"b3_{n:02}"]) for n in range(1, 21))
    table["v405"] = chance(np.exp(-since / 8))
    table["v406"] = chance(np.exp(-since / 4))
    table["b5_01"] = chance(0.95)
    table["m4_1"] = np.where(chance(np.exp(-((since / 24) ** 2))), 95, 93)
    return pd.DataFrame(table)
