"""Recode files: made-up ones, and the DHS Program's model survey."""

import csv
import math
import zipfile

import numpy as np
import pandas as pd
import pyreadstat
import pytest
from pytest import approx

from loaders.cells import limits
from loaders.files import read_file
from loaders.observations.options import Options
from loaders.observations.vocabulary import Quantity
from loaders.recode import dhs
from loaders.recode.archive import data_files
from loaders.recode.file import StatisticsFile
from loaders.recode.tallies import tallies
from tests import synthetic
from tests.commands import column, one, pick, query
from tests.inputs import observed, problems, read, shared

INTERVIEW = 1387


@pytest.fixture
def save(tmp_path):
    def as_stata(women, name="women.dta", **options):
        women.to_stata(tmp_path / name, write_index=False, **options)
        return tmp_path / name

    return as_stata


def zipped(folder, **members):
    with zipfile.ZipFile(folder / "survey.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for name, path in members.items():
            archive.write(path, f"{name}{path.suffix.upper()}")
    return folder / "survey.zip"


def figures(batch, subgroup="Total", field="value"):
    return {key[2]: value for key, value in observed(batch, field).items() if key[1] == subgroup}


def subgroups(batch, dimension):
    return [p.subgroup for p in batch.populations if p.dimension == dimension]


class Plain:
    """The published rules again, woman by woman and month by month, for any weights."""

    def __init__(self, women):
        self.interview, self.born = women["v008"].to_numpy(), women["v011"].to_numpy()
        self.dates = women.filter(like="b3_").to_numpy(float)
        ago = self.interview[:, None] - self.dates
        months = self.interview[:, None] - np.arange(1, 37)
        self.exposure = self.by_age(months, True) / 12
        self.births = self.by_age(self.dates, (ago >= 1) & (ago <= 36))
        self.ages = np.eye(7)[women["v012"].to_numpy(int) // 5 - 3]
        self.married = (women["v502"] == 1).to_numpy()
        known = {1: 0.9, 2: 0.95, 3: 0.99, 5: 0.62, 6: 1, 7: 1, 11: 0.95, 0: 0, 99: 0}
        self.protection = women["v312"].fillna(0).map(lambda code: known.get(code, 0.7)).to_numpy()
        is_new = np.c_[np.ones(len(ago), bool), ago[:, 1:] != ago[:, :-1]]
        self.recent = np.stack([((ago // 2 == g) & is_new).sum(axis=1) for g in range(18)], 1)
        is_insusceptible = ((women["v405"] == 1) | (women["v406"] == 1)).to_numpy()
        self.insusceptible = (ago[:, :1] // 2 == np.arange(18)) * is_insusceptible[:, None]

    def by_age(self, dates, is_counted):
        group = (dates - self.born[:, None]) // 60 - 3
        return np.stack([((group == g) & is_counted).sum(axis=1) for g in range(7)], 1)

    def shares(self, weight):
        return weight @ self.insusceptible / (weight @ self.recent)

    def indices(self, weight):
        rates = weight @ self.births / (weight @ self.exposure)
        wives = weight * self.married
        cm = rates.sum() / (rates / (wives @ self.ages / (weight @ self.ages))).sum()
        cc = 1 - 1.08 * wives @ self.protection / wives.sum()
        shares = self.shares(weight)
        ci = 20 / (18.5 + 0.75 + 1.5 * shares[0] + 2 * shares[1:].sum())
        return np.array([5 * rates.sum(), cm, cc, ci, 15.3 * cm * cc * ci])


def assert_as_jackknife(row, women):
    plain, weight = Plain(women), women["v005"].to_numpy(float)
    whole, clusters = plain.indices(weight), women["v021"].to_numpy()
    moves = np.array([plain.indices(weight * (clusters != c)) - whole for c in set(clusters)])
    errors = np.sqrt((len(moves) - 1) / len(moves) * (moves**2).sum(axis=0))
    names = ("tfr_observed", "cm", "cc", "ci", "tfr_predicted")
    assert pick(row, *names) == approx(whole)
    assert [row[f"{name}_se"] for name in names] == approx(errors, rel=0.1)


@pytest.mark.parametrize(("subgroup", "members"), [("Total", "v025 > 0"), ("Urban", "v025 == 1")])
def test_errors_are_within_a_tenth_of_a_full_jackknife(own, subgroup, members):
    row = one(own, "indices", survey_id="ZZ2015DHS", subgroup=subgroup, method="classic")
    assert_as_jackknife(row, synthetic.women(seed=1).query(members))


def test_changes_between_surveys_get_errors_and_a_test(own):
    series = {"source": "microdata", "dimension": "total"}
    a, b = query(
        own,
        "from indices where source = 'microdata' and dimension = 'total' and method = 'classic'",
    )
    where = {"method": "classic", "basis": "observed", "component": "contraception"}
    expected = 100 * b["cc"] / a["cc"] * math.hypot(a["cc_se"] / a["cc"], b["cc_se"] / b["cc"])
    assert one(own, "decomposition", **series, **where)["change_percent_se"] == approx(expected)
    margin = 1.96 * math.hypot(a["tfr_observed_se"], b["tfr_observed_se"])
    is_significant = abs(a["tfr_observed"] - b["tfr_observed"]) > margin
    assert one(own, "stalls", **series)["is_significant"] is is_significant


def test_only_aggregates_are_stored(own):
    dimensions = column(own, "select dimension from populations where source = 'microdata'")
    assert set(dimensions) == {"total", "region", "residence", "education", "wealth"}
    excess = """select count(distinct replicate) - count(distinct (measure, age, contraceptive))
        from store.replicates group by survey_id, dimension, subgroup"""
    assert max(column(own, excess)) <= 0


def test_stata_spss_and_zip_agree_and_nothing_is_left(save, tmp_path):
    women = synthetic.women()
    upper = women.rename(columns=lambda name: name.upper().replace("_", "$"))
    pyreadstat.write_sav(upper, tmp_path / "women.sav")
    expected = observed(read(save(women)))
    (scratch := tmp_path / "scratch").mkdir()
    for path in (
        tmp_path / "women.sav",
        save(women, "newer.bin", version=118),
        zipped(tmp_path, ZZIR70FL=tmp_path / "women.dta"),
    ):
        assert observed(read_file(path, Options(), scratch)) == expected
    assert list(scratch.iterdir()) == []


def test_b19_and_the_estimators_of_the_mean(save):
    women = synthetic.women()
    shares = Plain(women).shares(women["v005"].to_numpy(float))
    haq = read(save(women), duration="haq")
    name = "insusceptibility_mean_months"
    assert figures(haq)[name] == approx(0.75 * shares[0] + 1.75 * shares[1] + 2 * shares[2:].sum())
    assert "Haq" in haq.texts[figures(haq, field="derivation")[name]]
    # Every child is a month younger than the century month codes would make it.
    ages = {f"b19_{n:02}": INTERVIEW - women[f"b3_{n:02}"] - 1 for n in range(1, 21)}
    shares = Plain(women.assign(v008=INTERVIEW - 1)).shares(women["v005"].to_numpy(float))
    assert figures(read(save(women.assign(**ages))))[name] == approx(1 + 2 * shares.sum())


def test_the_median_is_where_the_share_falls_below_a_half(save):
    women = synthetic.women(3600).drop(columns=[f"b3_{n:02}" for n in range(2, 21)])
    ago = np.arange(3600) % 36
    women = women.assign(v005=10**6, b3_01=INTERVIEW - ago, v405=(ago < 10) * 1, v406=0, v201=1)
    # Smoothed, the groups of 8-9 and 10-11 months have two thirds and one third.
    for sample, median in ((women, 9.5), (women.assign(b19_01=ago), 10)):
        assert figures(read(save(sample)))["amenorrhea_median_months"] == approx(median)


@pytest.mark.parametrize("unasked", [np.nan, 0])
def test_women_with_a_short_questionnaire_are_not_taken_for_non_users(save, unasked):
    women = synthetic.women().assign(sqtype=np.arange(3000) % 3 // 2 + 1)
    everyone, long_only = (figures(read(save(w))) for w in (women, women.query("sqtype == 1")))
    for name in ("v312", "v405", "v406", "m4_1"):
        women[name] = women[name].where(women["sqtype"] == 1, unasked)
    labels = {"sqtype": {1: "long", 2: "short questionnaire"}} if unasked == 0 else {}
    batch = read(save(women, value_labels=labels))
    for name, value in figures(batch).items():
        is_of_all = name.startswith(("tfr", "asfr", "married", "childless"))
        assert value == approx((everyone if is_of_all else long_only)[name]), name
    assert "subsample" in batch.warnings[0]


def test_a_few_blank_answers_count_as_no(save):
    women = synthetic.women()
    blanked = women.assign(v312=women["v312"].mask((women.index < 60) & (women["v312"] == 0)))
    assert figures(read(save(blanked))) == figures(read(save(women)))


def test_a_missing_wealth_index_is_left_out_with_a_warning(save):
    batch = read(save(synthetic.women().drop(columns="v190")))
    assert subgroups(batch, "wealth") == [] and subgroups(batch, "residence") == ["Urban", "Rural"]
    assert "has no v190" in batch.warnings[0]


def test_an_ever_married_sample_needs_its_factors(save):
    wives = synthetic.women().query("v502 == 1")
    batch = read(save(wives.assign(v020=1, awfactt=125, awfactu=200)))
    uninflated = Plain(wives).indices(wives["v005"].to_numpy(float))[0]
    assert figures(batch)["tfr"] == approx(uninflated / 1.25)
    assert figures(batch, "Urban")["married_percent_20_24"] == approx(50)
    assert figures(batch)["cpr_percent"] == approx(figures(read(save(wives)))["cpr_percent"])
    assert "tfr" not in figures(batch, "Region 1") and "cpr_percent" in figures(batch, "Region 1")
    assert sum("awfactr, awfacte and awfactw is missing" in text for text in batch.warnings) == 1
    for lost in (wives, wives.assign(v020=1), wives.assign(v020=1, awfactt=100)):
        assert {"tfr", "married_percent_20_24"}.isdisjoint(figures(read(save(lost))))


@pytest.mark.parametrize("encoding", ["latin-1", "utf-8"])
def test_labels_may_repeat_and_need_not_be_utf8(save, encoding):
    labels = {1: "north", 2: "north", 3: "ségou".encode(encoding).decode("latin-1")}
    path = save(synthetic.women(regions=3), value_labels={"v024": labels})
    assert subgroups(read(path), "region") == ["North (1)", "North (2)", "Ségou"]


def test_an_unknown_contraceptive_counts_as_other_and_is_reported(save):
    women = synthetic.women()
    batch = read(save(women.replace({"v312": {8: 19}}), value_labels={"v312": {19: "herbs"}}))
    assert figures(batch) == figures(read(save(women)))
    assert "19 (herbs)" in batch.warnings[0]


@pytest.mark.parametrize(
    ("country", "local_year", "month", "survey"),
    [
        ("ET", 2008, 7, "ET2016DHS"),
        ("NP", 2073, 5, "NP2016DHS"),
        ("AF", 1394 + 600, 5, "AF2015DHS"),
        ("BD", 1996, 12, "BD1997DHS"),
    ],
)
def test_the_survey_is_found_in_any_calendar(save, country, local_year, month, survey):
    interview = (local_year - 1900) * 12 + month
    women = synthetic.women(country=country, interview=interview)
    if country == "BD":
        women.loc[:100, "v008"] += 1
    assert read(save(women)).surveys[0].survey_id == survey


def test_country_and_survey_can_be_stated(save):
    path = save(synthetic.women(country="QQ"))
    assert "--country" in problems(path)
    assert read(path, country="Nepal", survey="2022").surveys[0].survey_id == "NP2022DHS"


def test_small_samples_are_marked_or_suppressed(save):
    women = synthetic.women()
    women["v024"] = 1
    wives = women.query("v502 == 1").index
    women.loc[wives[:40], "v024"], women.loc[wives[40:60], "v024"] = 2, 3
    batch = read(save(women))
    assert figures(batch, "Region 2", "sample_size")["cpr_percent"] == 40
    assert figures(batch, "Region 2", "is_small_sample")["cpr_percent"]
    assert not figures(batch, "Region 1", "is_small_sample")["cpr_percent"]
    assert figures(batch, "Region 3") == {}


def test_the_estimators_of_abortion(save):
    women = synthetic.women().assign(v005=10**6, v017=INTERVIEW - 59, vcal_1=" " * 20 + "0" * 60)
    women.loc[:9, ["v011", "v012"]] = INTERVIEW - 27 * 12, 27
    # Months run backwards from the interview: early and recent, late and recent, late and older.
    for woman, story in enumerate(["000TP", "000TPP", "0" * 20 + "TPPP"]):
        women.loc[woman, "vcal_1"] = " " * 20 + story.ljust(60, "0")
    path, name = save(women), "total_abortion_rate"
    assert name not in figures(read(path))
    assert figures(read(path, abortion="rabbi"))[name] == approx(2 / women["v502"].sum())
    plain = Plain(women)
    years = plain.by_age(plain.interview[:, None] - np.arange(1, 13), True)[:, 2].sum() / 12
    assert figures(read(path, abortion="haq"))[name] == approx(5 * 2 / years)
    women = women.assign(p3_01=INTERVIEW - 5, p32_01=np.where(women.index < 3, 4, 1))
    path = save(women, value_labels={"p32_01": {1: "born alive", 4: "abortion"}})
    assert figures(read(path))[name] == approx(5 * 3 / plain.exposure[:, 2].sum())


def test_the_wrong_file_is_refused_with_the_cause(save, tmp_path):
    women = synthetic.women(200)
    assert "household" in problems(save(pd.DataFrame({"hv000": ["ZZ7"], "hv001": [1]})))
    assert "births" in problems(save(women.assign(bidx=1)))
    assert "no v005" in problems(save(women.drop(columns="v005")))
    assert "cannot name them" in problems(
        save(women.assign(v000=["BD7", "NP7"] * 100)), survey="2015"
    )
    assert "needs the calendar" in problems(save(women), abortion="haq")
    both = zipped(tmp_path, ZZIR70FL=save(women), ZZIR71FL=save(women))
    assert "more than one data file (ZZIR70FL.DTA, ZZIR71FL.DTA)" in problems(both)


@pytest.mark.parametrize("kept", [0.01, 0.5, 0.9999])
def test_a_truncated_file_is_refused(save, tmp_path, kept, capfd):
    women, labels = synthetic.women(500), {"v024": {1: "north", 2: "south"}}
    pyreadstat.write_sav(women, tmp_path / "women.sav")
    files = [save(women, f"{v}.dta", version=v, value_labels=labels) for v in (114, 118)]
    for path in (*files, tmp_path / "women.sav", zipped(tmp_path, ZZIR70FL=files[0])):
        content = path.read_bytes()
        assert "truncated" in problems(content[: int(len(content) * kept)], name=path.name)
    assert capfd.readouterr().err == ""


def test_a_zip_is_measured_before_it_is_unzipped(save, tmp_path, monkeypatch):
    path = zipped(tmp_path, ZZIR70FL=save(synthetic.women()))
    monkeypatch.setattr(limits, "RECODE_BYTES", 2 * path.stat().st_size)
    assert "unzipped bytes is past the limit" in problems(path)


@pytest.fixture(scope="module")
def model():
    return read(shared("dhs_model/ZZIR62DT.zip"))


def published(name):
    with shared(f"dhs_model/{name}").open() as file:
        return list(csv.DictReader(file))


def test_the_model_survey_gives_its_published_figures(model):
    assert len(model.populations) == 15
    for row in published("published.csv"):
        name = Quantity(row["measure"], row["age"], row["contraceptive"]).header
        digits = 3 if name == "tfr" and row["standard_error"] else 0 if "asfr" in name else 1
        margin = 0.3 if "breastfeeding" in name else 0.5 * 10**-digits
        assert figures(model, row["subgroup"])[name] == approx(float(row["value"]), abs=margin), row
        if row["standard_error"] and name == "tfr":
            error = figures(model, row["subgroup"], "standard_error")[name]
            assert error == approx(float(row["standard_error"]), abs=5e-4)


def test_the_model_surveys_postpartum_table():
    with data_files(shared("dhs_model/ZZIR62DT.zip"), None) as [data]:
        [recode] = dhs.surveys([StatisticsFile("model", data)], Options())
    weight = recode.columns["v005"] / 1e6
    totals = {
        name: np.bincount(tally.slot, weight[tally.women] * tally.amount)
        for name, tally in tallies(recode, "induced").items()
    }
    table = pd.DataFrame(published("published_postpartum.csv")[:18])
    assert totals["amenorrhea_births"] == approx(table["births"].astype(float), abs=0.5)
    for name, heading in zip(
        ("amenorrhea", "abstinence", "insusceptibility"), table.columns[1:4], strict=True
    ):
        shares = 100 * totals[name] / totals[f"{name}_births"]
        assert shares == approx(table[heading].astype(float), abs=0.05)


def test_the_model_survey_is_the_same_in_spss(model):
    spss = read(shared("dhs_model/ZZIR62SV.zip"))
    for field in ("value", "standard_error", "sample_size"):
        assert observed(spss, field) == approx(observed(model, field))


def test_the_ever_married_model_survey():
    batch = read(shared("dhs_model/ever_married.zip"))
    tfr = [figures(batch, subgroup)["tfr"] for subgroup in ("Total", "Urban", "Rural")]
    assert tfr == approx([4.328, 3.017, 5.402], abs=5e-4)


def test_the_model_surveys_errors_against_a_full_jackknife(real, tmp_path):
    file = zipfile.ZipFile(shared("dhs_model/ZZIR62DT.zip")).extract("ZZIR62FL.DTA", tmp_path)
    names = [*synthetic.women(1).columns.drop("v000")]
    women = pd.read_stata(file, columns=names, convert_categoricals=False)
    where = {"source": "microdata", "method": "classic"}
    assert_as_jackknife(one(real, "indices", **where, subgroup="Total"), women)
    assert_as_jackknife(one(real, "indices", **where, subgroup="Urban"), women.query("v025 == 1"))
