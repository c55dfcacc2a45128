"""Completing a survey from other sources. The figures are made up, and worked out here."""

import shlex
import shutil

import pytest
from pytest import approx

import warehouse
from loaders.observations.vocabulary import AGE_GROUPS
from tests.commands import column, one, pick, rows, run
from tests.conftest import built_once
from warehouse import WarehouseError

LONG = "country,survey,survey_type,dimension,subgroup,measure,age,value\n"


def schedule(years, measure, value):
    return "".join(f"Fiji,{years},estimate,,,{measure},{age},{value}\n" for age in AGE_GROUPS)


SHEETS = {
    "base": "country,survey,dimension,subgroup,tfr,cpr_percent,effectiveness,"
    "insusceptibility_median_months,married_percent_15_19,total_abortion_rate\n"
    "Fiji,1990,,,5,20,0.9,10,,\nFiji,2004,,,4,30,0.9,8,33,\nFiji,2012,,,3,40,0.9,6,,0.2\n"
    "Fiji,2012,residence,Urban,2,50,0.9,5,,\n",
    "first": LONG
    + schedule(2000, "married_percent", 80)
    + schedule(2008, "married_percent", 60)
    + schedule("2000-2005", "asfr_per_1000", 100)
    + schedule("2010-2015", "asfr_per_1000", 90)
    + "Fiji,2004,estimate,,,insusceptibility_mean_months,,12\n",
    "second": LONG + "Fiji,2005-2009,,,,abortion_rate_per_1000,,20\nFiji,2004,estimate,,,tmfr,,9\n",
}


@pytest.fixture(scope="module")
def combined(common, bundled):
    def make(db):
        shutil.copyfile(bundled, db)
        for name, text in SHEETS.items():
            db.with_name(f"{name}.csv").write_text(text)
        run("load", *(db.with_name(f"{name}.csv") for name in SHEETS), db=db)
        question = "decompose Fiji --from 2004 --source base --details"
        hint = run(*question.split(), db=db).stdout
        [command] = [line for line in hint.splitlines() if "warehouse combine" in line]
        run(*shlex.split(command.partition("warehouse ")[2].rstrip("`")), db=db)

    return built_once(common, "combined", make)


def test_the_suggested_command_completes_the_surveys(combined):
    where = {"source": "base_completed", "method": "classic_median", "dimension": "total"}
    early, first, last = rows(combined, "indices", **where)
    assert pick(early, "cm", "is_abortion_assumed") == [None, True]  # Ten years from any filler.
    assert first["cm"] == approx(0.7)  # Halfway from 80% to 60%, and the base's own 33% is dropped.
    assert first["ca"] == approx(4 / (4 + 0.4 * 1.3 * 35 * 0.02))
    assert "married_percent borrowed from first" in first["cm_derivation"]
    assert pick(last, "cm", "total_abortion_rate") == approx([0.6, 0.2])
    found = warehouse.decompose("Fiji", start=2004, db=combined)
    assert found["source"][0] == "merged" and "marriage" in set(found["component"])
    assert "Source second: Loaded from second.csv" in found.attrs["caveats"]


def test_only_what_is_lacking_is_borrowed_and_never_for_a_subgroup(combined):
    sql = """select distinct concat_ws(' ', survey_year, subgroup, measure, filled_from, note)
        from measures where source = 'base_completed' and filled_from is not null order by 1"""
    assert column(combined, sql) == [
        "2004 Total abortion_rate_per_1000 second For 2005-09",
        "2004 Total asfr_per_1000 first For 2000-05",
        "2004 Total married_percent first Between 2000 and 2008",
        "2012 Total asfr_per_1000 first For 2010-15",
        "2012 Total married_percent first For 2008",
    ]


def test_a_combination_follows_its_members_and_is_unloaded(combined, tmp_path):
    db = shutil.copyfile(combined, tmp_path / "warehouse.duckdb")
    for arguments, cause in [
        (("haq2018", "base", "first"), "belongs to another source"),
        (("new", "base", "frist"), "Did you mean first"),
        (("new", "base_completed", "first"), "itself combined"),
    ]:
        with pytest.raises(WarehouseError, match=cause):
            warehouse.combine(*arguments, db=db)
    with pytest.raises(WarehouseError, match="Load into one of those"):
        warehouse.load(combined.with_name("base.csv"), source="base_completed", db=db)
    warehouse.unload("first", db=db)
    where = {"source": "base_completed", "method": "classic_median", "survey_year": 2004}
    assert one(db, "indices", **where)["cm"] == approx(4 / 9)
    assert "No longer loaded: first" in one(db, "sources", source="base_completed")["caveat"]
    warehouse.unload("base_completed", db=db)
    assert not rows(db, "populations", source="base_completed") and rows(
        db, "indices", source="base"
    )
