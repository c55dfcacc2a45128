"""Known figures, in any shape and under any names: the full `--map` gives exactly those."""

import csv
import io
from itertools import product

from hypothesis import given, settings
from hypothesis import strategies as st

from loaders.errors import BadFile
from tests.inputs import observed, read

COUNTRIES = {"Fiji": "FJI", "Tonga": "TON", "Samoa": "WSM"}
LABELS = {
    "country": list(COUNTRIES),
    "survey": ["1996", "2004", "2012"],
    "subgroup": ["Total", "Urban", "Rural"],
    "measure": ["asfr_per_1000", "married_percent", "cpr_percent"],
    "age": ["15-19", "20-24", "25-29"],
}
# Words that our guesses know, though here they mean something else.
MISLEADING = """Union|Region|World|Projection|Male|All women|Notes|Source|Variant|EU|Religion|n
    |Unit|Sex|Location|Type|Group|Estimate|Code|Name|Time|State|Lower bound|Status|Population|Entity
    |Start year|ISO|Series|Indicator|Characteristic|Other|NA|(x)|Value|Year|Country|Age|TFR|Kenya
    |2019|40-44|Poorest|Pill|Survey|Married""".replace("\n    ", "").split("|")
NEUTRAL = [f"{a}{b}" for a, b in product(("qx", "zork ", "Ñw_"), "abcdefghijk")]


def draw_sheet(chance, words):
    """The sheet, the mapping that says all of it, and its figures."""
    labels = {role: chance.sample(own, chance.randint(1, 3)) for role, own in LABELS.items()}
    across = chance.sample(list(LABELS), chance.choice([0, 1, 1, 2]))
    down = [role for role in chance.sample(list(LABELS), len(LABELS)) if role not in across]
    spare, mapping, renaming = chance.sample(words, len(words)), {}, chance.choice([0.3, 0.7, 1])

    def named(meaning, plain):
        if plain is None or chance.random() < renaming:
            plain = next(word for word in iter(spare.pop, None) if word.lower() not in TAKEN)
        mapping[plain] = meaning
        return plain

    columns = list(product(*(labels[role] for role in across)))
    header = [named(role, role) for role in down]
    header += [
        named(":".join(c) or "value", (c or ["value"])[0] if len(c) < 2 else None) for c in columns
    ]
    names = {label: named(label, label) for role in down for label in labels[role]}
    lines, figures = [header], {}
    for row in product(*(labels[role] for role in down)):
        lines.append([names[label] for label in row])
        for column in columns:
            at = dict(zip([*down, *across], [*row, *column], strict=True))
            lines[-1].append(value := chance.randint(20, 990) / 10)
            quantity = f"{at['measure']}_{at['age'].replace('-', '_')}"
            figures[COUNTRIES[at["country"]] + at["survey"], at["subgroup"], quantity] = value
    titles = [["A table of ours"], []] * chance.randint(0, 1)
    csv.writer(file := io.StringIO(), delimiter=chance.choice(",;\t")).writerows(titles + lines)
    return file.getvalue(), mapping, figures


TAKEN = {*LABELS, "value"}


@settings(max_examples=300)
@given(st.randoms(use_true_random=True))
def test_with_the_full_map_exactly_the_figures_are_stored(chance):
    sheet, mapping, figures = draw_sheet(chance, MISLEADING + NEUTRAL)
    assert observed(read(sheet, mapping=mapping)) == figures, (sheet, mapping)


@settings(max_examples=300)
@given(st.randoms(use_true_random=True))
def test_with_no_map_the_load_is_right_or_refused(chance):
    """A name that is itself false, such as Kenya for Fiji, cannot be told from a true one."""
    words = [
        word
        for word in MISLEADING
        if word
        not in ("Kenya", "2019", "40-44", "Poorest", "Pill", "TFR", "Married", "Other", "NA")
    ]
    sheet, _, figures = draw_sheet(chance, words + NEUTRAL)
    try:
        stored = observed(read(sheet))
    except BadFile:
        return
    # One subgroup or age under names that say nothing looks like any idle column.
    values = {(key[0], value) for key, value in figures.items()}
    assert {(key[0], value) for key, value in stored.items()} <= values, sheet
    if len({key[1] for key in figures}) > 1 and len({key[2][-5:] for key in figures}) > 1:
        assert stored.items() <= figures.items(), sheet


CELLS = [*MISLEADING, *(label for own in LABELS.values() for label in own), *LABELS]
CELLS += [
    "",
    "",
    "2.3",
    "45",
    "15",
    "20",
    "0",
    "²",
    "٣",
    "1e99",
    "NP2016DHS",
    "End year",
    "Consensual union",
    "Survey name",
]
CELLS += [
    "Total fertility",
    "Source type",
    "ISO code",
    "Age group",
    "Note on population",
    "MW",
    "SeriesCode",
    "GeoAreaCode",
    "TimePeriod",
    "SP_DYN_ADKL",
]
MEANINGS = [
    *CELLS[2:],
    "skip",
    "region",
    "region:A",
    "tfr:2004:Urban",
    "a:b:c",
    ":",
    "subgroup:x",
    "note",
    "marital_status",
]


@settings(max_examples=400)
@given(
    st.integers(1, 6).flatmap(
        lambda n: st.lists(st.lists(st.sampled_from(CELLS), min_size=n, max_size=n), max_size=5)
    ),
    st.dictionaries(
        st.sampled_from([*filter(None, CELLS), "#1", "#2"]),
        st.sampled_from(list(filter(None, MEANINGS))),
        max_size=2,
    ),
    st.fixed_dictionaries(
        {},
        optional={
            "country": st.just("Nepal"),
            "survey": st.just("2016"),
            "measure": st.sampled_from(["tfr", "asfr", "x"]),
            "header_row": st.integers(1, 3),
        },
    ),
)
def test_no_table_and_no_map_ends_in_a_traceback(rows, mapping, options):
    csv.writer(file := io.StringIO()).writerows(rows)
    try:
        batch = read(file.getvalue(), mapping=mapping, **options)
    except BadFile as error:
        assert str(error).startswith("figures.csv")
    else:
        assert len(batch.observations) or batch.plan_figures
