"""A load changes nothing of another source."""

import lzma
import shutil

import duckdb
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import warehouse
from loaders.files import read_file
from loaders.observations.options import Options
from loaders.store.sources import remove_source
from loaders.store.writer import write
from tests.commands import ROOT, column, one, pick, query, rows, run
from tests.inputs import FAULTS, observed, read
from warehouse.database.migration import open_store

SHEETS = [
    *(
        FAULTS / f"{name}.csv"
        for name in ("rename_1", "rename_2", "relabel", "annual", "south_asia")
    ),
    "country,survey,tfr\nBenin,2011,4.8\nBenin,2012,4.9\n",
    "country,survey,tfr\nBenin,2011-12,4.9\n",
    "country,survey,tfr\nBenin,BJ2012DHS,5\n",
    "country,survey,survey_label,tfr\nBenin,BJ2012DHS,2011-12,5.1\n",
    "country,survey,dimension,subgroup,parent,tfr\nBGD,2022,region,dhaka,North,2\n",
]
# All that is stored of each source, but for its surveys' ids, which may be settled.
CONTENTS = """select source, list((country_iso3, labels.survey_label, dimension, subgroup, parent,
        measure, age, value, citation) order by value, labels.survey_label, subgroup, measure, age)
    from store.observations
    left join store.populations using (source, survey_id, dimension, subgroup)
    left join store.survey_labels as labels using (source, survey_id)
    left join store.surveys using (survey_id) left join store.loads using (source, load_id)
    group by source"""
steps = st.lists(
    st.tuples(st.sampled_from("abc"), st.none() | st.sampled_from(SHEETS)), min_size=3, max_size=8
)


@settings(max_examples=2)
@example([("a", SHEETS[0]), ("b", SHEETS[1]), ("c", SHEETS[2]), ("b", None), ("c", None)])
@example([("a", SHEETS[5]), ("b", SHEETS[6]), ("c", SHEETS[7]), ("b", SHEETS[8]), ("b", None)])
@given(steps)
def test_after_any_loads_and_unloads_other_sources_are_unchanged(bundled, tmp_path_factory, steps):
    db = shutil.copyfile(bundled, tmp_path_factory.mktemp("loads") / "warehouse.duckdb")
    with open_store(db) as connection:
        for number, (source, sheet) in enumerate(steps):
            before = dict(connection.exec_driver_sql(CONTENTS).all())
            if isinstance(sheet, str):
                db.with_name("sheet.csv").write_text(sheet)
                sheet = db.with_name("sheet.csv")
            if sheet:
                try:
                    batch = read_file(sheet, Options())
                except warehouse.WarehouseError as error:
                    assert "in conflict" in str(error)  # 2011 and 2012 name one known survey.
                    continue
                write(connection, batch, source, f"Load {number}")
            elif source in before:
                remove_source(connection, source)
            after = dict(connection.exec_driver_sql(CONTENTS).all())
            assert {**after, source: None} == {**before, source: None}
    warehouse.load(FAULTS / "poor_fit.csv", db=db)
    for table in ("measures", "indices", "decomposition", "stalls"):
        sql = f"""select columns(lambda name: name not in ('population_id', 'series_id'))
            from {table} where source not in ('a', 'b', 'c', 'poor_fit', 'merged') order by all"""
        assert query(db, sql) == query(bundled, sql)


def test_a_label_that_contradicts_its_id_changes_nothing(awkward):
    labels = "select distinct survey_label from populations where survey_id = 'BD2014DHS'"
    assert column(awkward, labels) == ["2014"]
    assert "2004-05 contradicts the id BD2014DHS" in awkward.with_name("load.txt").read_text(
        "utf-8"
    )


def test_a_file_does_not_enter_a_bundled_source_by_its_name(awkward):
    where = {"survey_id": "BD2022DHS", "measure": "tfr"}
    assert one(awkward, "measures", source="south_asia", **where)["value"] == 2.3
    own = one(awkward, "measures", source="south_asia_own", **where)
    assert pick(own, "value", "citation") == [2.9, "Loaded from south_asia.csv"]
    assert "went into the source south_asia_own" in awkward.with_name("load.txt").read_text("utf-8")


def test_an_annual_series_is_estimates_and_any_year_of_fieldwork_is_a_survey(awkward):
    types = "select survey_type from populations join surveys using (survey_id) where source = ?"
    assert column(awkward, types, "annual") == ["estimate"] * 6
    found = warehouse.show("Bangladesh", survey=2018, source="south_asia", db=awkward)
    assert list(found["survey_id"]) == ["BD2017DHS"]
    assert [
        row["survey_id"] for row in rows(awkward, "populations", source="first_year_of_fieldwork")
    ] == [
        "BD1994DHS",
        "BD1997DHS",
        "BD2000DHS",
    ]


@pytest.mark.parametrize(
    ("cells", "ids"),
    [
        (["2014,estimate"], ["BGD2014EST"]),
        (["2010-2015,"], ["BGD2010-15EST"]),
        (["2019,MICS"], ["BGD2019MICS"]),
        (["2013,survey", "2014,survey", "2015,survey"], ["BGD2013", "BD2014DHS", "BGD2015"]),
    ],
)
def test_a_sheet_may_state_the_type_of_survey(cells, ids):
    sheet = "country,tfr,year,survey_type\n" + "".join(f"BGD,2,{cell}\n" for cell in cells)
    assert [key[0] for key in observed(read(sheet))] == ids


def test_each_load_has_its_citation_and_a_change_of_it_or_of_a_parent_is_stored(copy):
    sheet = copy.with_name("more.csv")
    sheet.write_text(
        "country,survey,dimension,subgroup,tfr\nBGD,2014,region,A,2\nBGD,2014,region,B,3\n"
    )
    warehouse.load(sheet, source="haq2018", citation="Mine", db=copy)
    cited = "select distinct citation from measures where source = 'haq2018' and dimension = ?"
    assert (
        column(copy, cited, "region") == ["Mine"] and "M. I. Haq" in column(copy, cited, "total")[0]
    )
    assert "Mine" not in run("show", "BGD", "--source", "haq2018", db=copy).stdout
    warehouse.load(sheet, source="haq2018", citation="Better", build=False, db=copy)
    assert "Run `warehouse build`" in run("show", "BGD", db=copy).stderr
    sheet.write_text("country,survey,dimension,subgroup,parent,tfr\nBGD,2014,region,B,A,3\n")
    warehouse.load(sheet, source="haq2018", db=copy)
    assert one(copy, "populations", source="haq2018", subgroup="B")["parent_subgroup"] == "A"
    assert column(copy, cited, "region") == ["Better"]


def test_a_build_repairs_what_the_first_release_broke(tmp_path):
    db = tmp_path / "old.duckdb"
    db.write_bytes(
        lzma.decompress((ROOT / "tests/promises/b0f1311/warehouse.duckdb.xz").read_bytes())
    )
    with duckdb.connect(db) as connection:
        connection.execute(
            """insert into store.sources values ('bdhs', 'My own', null);
            insert into store.loads values (99, 'bdhs', 'bdhs.csv', '', 'spreadsheet', now());
            insert into store.countries values ('BEN', 'Benin', null, null);
            insert into store.surveys values ('BGD1993', 'BGD', 1993, '1993');
            insert into store.populations select 'bdhs', unnest(['BJ2006DHS', 'BGD1993']), 'total',
                'Total', null, 1, 1, null;
            insert into store.observations by name
                select 'bdhs' as source, unnest(['BJ2006DHS', 'BGD1993']) as survey_id,
                'total' as dimension, 'Total' as subgroup, 'tfr' as measure, '' as age,
                '' as contraceptive, 5.7 as value, false as is_small_sample, 99 as load_id;
            update store.surveys set survey_label = '2004-05' where survey_id = 'BD2014DHS'"""
        )
    warehouse.build(db=db)
    mine = rows(db, "measures", source="bdhs")
    assert [pick(row, "survey_id", "survey_label", "citation") for row in mine] == [
        ["BJ2006DHS", "2006", "My own"],
        ["BD1994DHS", "1993", "My own"],
    ]
    assert {row["survey_label"] for row in rows(db, "indices", survey_id="BD2014DHS")} == {"2014"}
    assert len(warehouse.show("Bangladesh", source="bdhs_bundled", db=db)) == 9
