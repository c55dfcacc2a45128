"""Seeded sheets that name the same made-up surveys in different ways, and that hold slips.

Each country is one case, so that one load tries many.
"""

import random

COUNTRIES = "FJI TON WSM VUT KIR NRU PLW TUV SLB FSM MHL BTN MNG SUR BLZ CRI PAN URY".split()  # noqa: SIM905
HEADER = "country,survey,dimension,subgroup,measure,value"
QUINTILES = ("Lowest", "Second", "Middle", "Fourth", "Highest")
REGIONS = ("North", "South", "Upper East")


def _surveys(seed):
    """The true figures of each country and first year."""
    chance = random.Random(seed)
    for country in COUNTRIES:
        for year in (1995, 2003, 2011):
            tfr, use = round(chance.uniform(2.5, 5), 1), round(chance.uniform(20, 60), 1)
            yield (
                country,
                year,
                {
                    "tfr": tfr,
                    "tmfr": round(tfr * chance.uniform(1.4, 1.7), 1),
                    "cpr_percent": use,
                    "effectiveness": round(chance.uniform(0.8, 0.95), 2),
                    "insusceptibility_median_months": round(chance.uniform(4, 14), 1),
                },
            )


def _name(year, chance, is_full):
    """Years that do not overlap are one survey only if some sheet gives both."""
    years = f"{year}-{(year + 1) % 100:02}"
    names = [years, f"{years} MICS"]
    return chance.choice(names if is_full else [*names, year, year + 1, f"{year} MICS"])


def sheet(seed, number):
    """One of the sheets of a seed. It has some of the true figures, and a few slips."""
    chance, lines = random.Random(f"{seed} {number}"), [HEADER]
    for country, year, figures in _surveys(seed):
        survey = f"{country},{_name(year, chance, is_full=number == 0)}"
        for measure, value in figures.items():
            if chance.random() < 0.5:
                slip = chance.choice([0.1, 0.6]) if chance.random() < 0.15 else 1
                lines.append(f"{survey},,,{measure},{value * slip:.3g}")
        measure = chance.choice(["tfr", "cpr_percent", "unmet_need_percent"])
        for quintile in chance.sample(QUINTILES, chance.randrange(5)):
            lines.append(f"{survey},wealth,{quintile},{measure},{chance.uniform(2, 6):.1f}")
        if chance.random() < 0.5:
            spell = chance.choice([str, str.upper, str.lower])
            lines += [
                f"{survey},region,{spell(name)},tfr,{chance.randint(2, 6)}" for name in REGIONS
            ]
        else:
            lines += [f"{survey},region,District {n},unmet_need_percent,9" for n in range(5)]
    return "\n".join(lines) + "\n"
