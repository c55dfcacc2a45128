"""Women's files as researchers keep them: pooled, filtered, renumbered, exported or converted."""

import gzip
import zipfile

import numpy as np
import pandas as pd
import pyreadstat
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from pytest import approx

import warehouse
from loaders.errors import BadFile
from tests import synthetic
from tests.commands import one, pick, rows
from tests.inputs import observed, problems, read, shared
from tests.loaders.recode.test_dhs import Plain, figures

MODEL = {"tfr": 4.718, "cpr_percent": 17.54, "method_use_percent_injectable": 7.78}
CASES = {
    "01_two_rounds": {"ZZ2015DHS": MODEL, "ZZ2020DHS": MODEL | {"tfr": 3.660}},
    "02_r_factors": {"ZZ2015DHS": MODEL},
    "03_ever_married_no_factors": {"ZZ2015DHS": MODEL | {"tfr": None}},
    "06_injectables_18_19": {"ZZ2015DHS": MODEL},
    "11_ipums": {"ZZ2015DHS": MODEL | {"insusceptibility_mean_months": 18.1}},
    "11_ipums_two_samples": {"ZZ2015DHS": MODEL, "ZZ2020DHS": MODEL | {"tfr": 4.328}},
    "12_mics6": {
        "ZZZ2015MICS": MODEL
        | {"method_use_percent_pill": 3.87, "method_use_percent_implant": 2.83}
        | {"amenorrhea_median_months": 9.7, "amenorrhea_mean_months": 10.97}
        | {"insusceptibility_mean_months": None}
    },
}


@pytest.mark.parametrize("name", CASES)
def test_each_case_gives_its_result(name):
    batch = read(shared(f"dhs_model/cases/{name}.zip"), country="ZZZ" if "mics" in name else "")
    found = observed(batch)
    assert [survey.survey_id for survey in batch.surveys] == list(CASES[name])
    for survey, expected in CASES[name].items():
        for measure, value in expected.items():
            digits = len(str(value).partition(".")[2])
            wanted = value and approx(value, abs=0.5 * 10**-digits)
            assert found.get((survey, "Total", measure)) == wanted, (survey, measure)
    if "two_samples" in name:
        assert found["ZZ2020DHS", "Urban", "tfr"] == approx(3.017, abs=5e-4)


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    archive = zipfile.ZipFile(shared("dhs_model/cases/06_injectables_18_19.zip"))
    file = archive.extract(archive.namelist()[0], tmp_path_factory.mktemp("model"))
    return pd.read_stata(file, convert_categoricals=False)


# Each filter, and the variables that tell of it. Without those, some leave no trace.
FILTERS = {
    "v502 == 1": (),
    "v502 > 0": (),
    "v502 != 1": ("v502",),
    "v502 != 2": ("v501",),
    "v201 > 0": (),
    "v201 == 0": (),
    "v012 >= 18": (),
    "v012 < 45": (),
    "v012 // 5 != 6": (),
    "v025 == 2": ("v025",),
    "v024 != 4": ("v024",),
    "v106 > 0": ("v106",),
    "v190 < 5": ("v190",),
    "v312 == 0": ("v312",),
    "v213 == 0": ("v213",),
    "v536 != 0": ("v536", "v502"),
}
OPTIONAL = "v001 v012 v020 v021 v024 v025 v106 v190 v201 v213 v312 v405 v501 v502 v536 awfactt"


@settings(max_examples=40)
@example(["v502 == 1"], {"v501", "v502", "v201"}, 20, 1)
@example([], {"v201"}, 1, 1)
@example([], set(), 20, 0.1)
@given(
    st.lists(st.sampled_from(list(FILTERS)), max_size=2),
    st.sets(st.sampled_from(OPTIONAL.split())),
    st.sampled_from([1, 2, 6, 20, 20]),
    st.sampled_from([1, 0.5]),
)
def test_a_national_tfr_is_right_or_absent(
    model, tmp_path_factory, filters, dropped, births, share
):
    sample = model.sample(frac=share, random_state=0)
    dropped = dropped - {name for kept in filters for name in FILTERS[kept]}
    dropped |= {f"b3_{n:02}" for n in range(births + 1, 21)}
    women = sample.query(" and ".join(filters) or "v005 > 0").drop(columns=[*dropped])
    if women.empty:
        return
    path = tmp_path_factory.mktemp("altered") / "women.dta"
    labels = {"v024": {n: f"region {n}" for n in range(1, 5)}} if "v024" in women else {}
    women.to_stata(path, write_index=False, value_labels=labels)
    try:
        tfr = figures(read(path)).get("tfr")
    except BadFile:
        tfr = None
    if tfr is not None or (not filters and births > 2):
        assert tfr == approx(Plain(sample).indices(sample["v005"].to_numpy(float))[0])


@pytest.fixture
def women():
    return synthetic.women()


@pytest.fixture
def saved(tmp_path):
    def load(women, labels=None, **options):
        women.to_stata(tmp_path / "women.dta", write_index=False, value_labels=labels)
        return read(tmp_path / "women.dta", **options)

    return load


def test_a_filtered_file_gives_what_still_holds_with_one_warning(women, saved):
    whole = saved(women)
    for altered, kept, gone, cause in [
        (women.query("v502 == 1"), "cpr_percent", "married_percent_20_24", "no never-married"),
        (women.query("v201 > 0"), "amenorrhea_mean_months", "cpr_percent", "only mothers"),
        (women.query("v012 < 43"), "married_percent_35_39", "married_percent_40_44", "aged 43-49"),
        (
            women.filter(regex="^(?!b3_(?!01))"),
            "cpr_percent",
            "amenorrhea_mean_months",
            "last birth",
        ),
    ]:
        batch = saved(altered)
        assert figures(batch)[kept] == approx(figures(whole)[kept])
        assert {"tfr", "asfr_per_1000_20_24", gone}.isdisjoint(figures(batch))
        assert sum(cause in warning for warning in batch.warnings) == 1
    assert "tfr" in figures(saved(women.query("v012 < 49"), complete=True))
    urban = saved(women.query("v025 == 1"))
    assert [population.subgroup for population in urban.populations] == ["Urban"]
    assert figures(urban, "Urban") == approx(figures(whole, "Urban"))


def test_rounds_and_countries_are_split(women, saved):
    others = [synthetic.women(seed=1, interview=1397), synthetic.women(seed=2, country="KE")]
    found = observed(saved(pd.concat([women, *others])))
    for part in (women, *others):
        alone = observed(saved(part))
        assert {key: found[key] for key in alone} == approx(alone)
    with pytest.raises(BadFile, match="do not tell apart"):
        saved(
            pd.concat([women, synthetic.women(seed=1)]).assign(
                v001=1, v002=[*range(3000)] * 2, v003=1
            )
        )


def test_codes_are_read_by_their_labels_or_refused(women, saved):
    names = {0: "not using", 1: "pill", 2: "iud", 3: "injections", 5: "condom"}
    names |= {6: "female sterilization", 8: "periodic abstinence", 11: "implants"}
    labels = {"v312": dict(enumerate(names.values(), 1)), "v502": {1: "never", 2: "married"}}
    factors = women.assign(
        v312=women["v312"].map({c: n for n, c in enumerate(names, 1)}), v502=women["v502"] + 1
    )
    assert figures(saved(factors, labels)) == figures(saved(women))
    with pytest.raises(BadFile, match=r"v312 are not the standard ones.*4 \(method C\)"):
        saved(factors, labels | {"v312": labels["v312"] | {4: "method C"}})
    with pytest.raises(BadFile, match="v405 are not the standard ones"):
        saved(women.assign(v405=women["v405"] + 1))


def test_harmless_changes_give_the_same_figures(women, saved, tmp_path):
    expected = figures(saved(women))
    short = women.rename(columns=lambda name: name.replace("b3_0", "b3_"))
    assert figures(saved(short.assign(hv000="ZZ7", hv001=women["v001"]))) == expected
    assert figures(read(gzip.compress((tmp_path / "women.dta").read_bytes()), "a.gz")) == expected
    worded = women.assign(v502=women["v502"].map({0: "never in union", 1: "currently in union"}))
    for frame, options in [(women, {}), (worded, {"sep": ";", "decimal": ",", "na_rep": "NA"})]:
        assert figures(read(frame.to_csv(**options).encode("utf-16"))) == approx(expected)
    message = problems("Extract\n" + women.to_csv(index=False))
    assert "a row for each woman" in message and "1387" not in message


def test_blank_factors_are_recovered_where_that_is_exact(women, saved):
    wives = women.query("v502 == 1").assign(v020=1, awfactt=lambda w: 300.0 - 4 * w["v012"])
    blanked = wives.assign(awfactt=wives["awfactt"].mask(np.arange(len(wives)) % 100 == 0))
    assert figures(saved(blanked)) == figures(saved(wives)) and "tfr" in figures(saved(wives))
    unknown = wives.assign(awfactt=wives["awfactt"].mask(wives["v012"] == 30))
    assert "tfr" not in figures(saved(unknown))


def test_zero_weights_are_no_fault(women, saved):
    batch = saved(women.assign(v005=women["v005"].where(women["v024"] == 1, 0)))
    assert figures(batch)["tfr"] == approx(figures(saved(women), "Region 1")["tfr"])
    assert figures(batch, "Region 2") == {} and not any("Region 2" in w for w in batch.warnings)


def test_an_ipums_extract_with_no_labels_has_no_method_mix(women, saved):
    names = {"v005": "perweight", "v008": "intdatecmc", "v011": "dobcmc", "v021": "psu"}
    names |= {"v502": "currmarr", "v312": "fpmethnow"}
    names |= {f"b3_{n:02}": f"kiddobcmc_{n:02}" for n in range(1, 21)}
    extract = women[list(names)].rename(columns=names).fillna(9999).assign(sample=40406)
    extract.loc[extract.query("currmarr == 0").index[:200], "currmarr"] = 2
    batch = saved(extract.assign(fpmethnow=100 * extract["fpmethnow"] % 990))
    assert batch.surveys[0].survey_id == "KE2015DHS"
    assert pick(figures(batch), "tfr", "cpr_percent") == approx(
        pick(figures(saved(women)), "tfr", "cpr_percent")
    )
    assert "method_use_percent_other" not in figures(batch)


def test_mics_5_from_loose_files_to_its_own_method(women, saved, copy, tmp_path):
    key = {"HH1": women["v001"], "HH2": women.index, "LN": 1}
    letters = {"A": 6, "C": 2, "D": 3, "E": 11, "F": 1, "G": 5, "L": 8}
    is_asked = women["v008"] - women["b3_01"] < 24
    wm = pd.DataFrame(
        key
        | {"WM7": 1, "wmweight": women["v005"] / 1e6, "WDOI": women["v008"], "WDOB": women["v011"]}
        | {"MSTATUS": 3 - 2 * women["v502"], "CP2": np.where(women["v312"] > 0, 1, 2)}
        | {"MN23": (1 + women["v405"]).where(is_asked)}
        | {f"CP3{k}": np.where(women["v312"] == code, k, "") for k, code in letters.items()}
    )
    absent = pd.DataFrame({"HH1": [1], "HH2": [9999], "LN": 1, "WM7": 2})
    pyreadstat.write_sav(
        pd.concat([wm, absent]).fillna(dict.fromkeys(wm.filter(like="CP3"), "")),
        tmp_path / "wm.sav",
    )
    births = women.filter(like="b3_").assign(**key).melt(list(key), value_name="BH4C").dropna()
    pyreadstat.write_sav(births.drop(columns="variable"), tmp_path / "births.sav")
    warehouse.load(tmp_path / "births.sav", tmp_path / "wm.sav", country="Fiji", db=copy)
    row = one(copy, "preferred_indices", survey_id="FJI2015MICS", dimension="total")
    expected = Plain(women).indices(women["v005"].to_numpy(float))
    assert pick(row, "tfr_observed", "cm", "cc") == approx(expected[:3], rel=1e-6)
    assert pick(row, "ci", "ci_derivation") == [
        one(copy, "indices", country="Fiji", method="amenorrhea", dimension="total")["ci"],
        "amenorrhea_mean_months: cut at 24 months",
    ]
    assert not rows(copy, "measures", country="Fiji", measure="insusceptibility_mean_months")
    assert "together with the women's" in problems(tmp_path / "births.sav")
    assert "tfr" not in figures(read(tmp_path / "wm.sav", country="Fiji"))
