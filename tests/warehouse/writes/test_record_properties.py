"""What holds of the record after any loads, in any order."""

import random
import shutil

import pytest

import warehouse
from tests import record_sheets
from tests.commands import assert_same_tables, column, query

SEEDS = (1, 2, 3)
# A survey is known by its country and decade, since a further load may give it a fuller id.
KNOWN = """
    select country_iso3, (survey_year - 1995) // 8 as round, name
    from (unpivot (from analytics.survey_indicators) on cm, cc, ci, tfr)
    union
    select country_iso3, unnest(range((from_year - 1995) // 8, (to_year - 1995) // 8)), component
    from analytics.changes where component not in ('unexplained', 'not_split')
    union
    select country_iso3, (survey_year - 1995) // 8, lower(subgroup)
    from analytics.subgroup_indicators where tfr is not null"""


def sheets(seed, folder):
    paths = [folder / f"sheet{number}.csv" for number in range(4)]
    for number, path in enumerate(paths):
        path.write_text(record_sheets.sheet(seed, number))
    return paths


def known(db):
    return {tuple(row.values()) for row in query(db, KNOWN)}


@pytest.mark.parametrize("seed", SEEDS)
def test_order_does_not_matter_and_a_further_load_loses_nothing(bundled, tmp_path, seed):
    one, other = (shutil.copyfile(bundled, tmp_path / name) for name in ("one", "other"))
    paths = sheets(seed, tmp_path)
    warehouse.load(paths[:2], db=one)
    before = known(one)
    warehouse.load(paths[2:], db=one)
    assert len(before) > 300 and before - known(one) == set()
    surveys = "select count(*) from surveys where country_iso3 = any(?) group by country_iso3"
    assert set(column(one, surveys, record_sheets.COUNTRIES)) == {3}

    warehouse.load(random.Random(seed).choice([paths[::-1], paths[2:] + paths[:2]]), db=other)
    assert_same_tables(one, other, schemas=["analytics"])


@pytest.mark.parametrize("seed", SEEDS)
def test_undo_gives_the_tables_of_before_and_a_second_those_of_after(copy, tmp_path, seed):
    first, second, third, _ = sheets(seed, tmp_path)
    warehouse.load(first, second, db=copy)
    before = shutil.copyfile(copy, tmp_path / "before.duckdb")
    writes = {
        1: lambda: warehouse.load(third, source="sheet0", prefer=True, db=copy),
        2: lambda: warehouse.unload("sheet1", db=copy),
        3: lambda: warehouse.prefer("sheet1", "sheet0", db=copy),
    }
    writes[seed]()
    after = shutil.copyfile(copy, tmp_path / "after.duckdb")
    assert query(before, "from analytics.provenance order by all") != query(
        after, "from analytics.provenance order by all"
    )
    for expected in (before, after):
        warehouse.undo(db=copy)
        assert_same_tables(copy, expected)
