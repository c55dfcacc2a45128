"""Exports, and the file as BI tools open it."""

import csv
import json
import os
import shutil
import subprocess
import sys
import zipfile
from collections import Counter

import duckdb
import pytest
import sqlalchemy as sa
from python_calamine import CalamineWorkbook

import warehouse
from tests.commands import BIN, analytics_tables, column, query, run, tables
from tests.inputs import HOSTILE, tool
from warehouse import WarehouseError

# Prints the driver's version, and the rows of every relation.
READS_ALL = """
import duckdb, json, sys
db = duckdb.connect(sys.argv[1], read_only=True)
names = db.sql("select table_schema || '.' || table_name from information_schema.tables").fetchall()
print(json.dumps([duckdb.__version__, {n: len(db.sql(f"from {n}").fetchall()) for n, in names}]))
"""


def relations(db):
    """By name. Both schemas have `countries`, and the name is that of `main`."""
    return {t: f"analytics.{t}" for t in analytics_tables(db)} | {t: t for t in tables(db)}


def test_duckdb_1_1_3_reads_every_relation_of_a_renamed_copy(own, tmp_path):
    driver = BIN.parent / "old-driver"
    tool(driver.exists(), "DuckDB 1.1.3, which `make test` fetches,")
    renamed = shutil.copyfile(own, tmp_path / "renamed.duckdb")
    version, counts = json.loads(
        subprocess.check_output(
            [sys.executable, "-c", READS_ALL, renamed], env=os.environ | {"PYTHONPATH": str(driver)}
        )
    )
    assert version == "1.1.3" and {f"main.{name}" for name in tables(own)} < set(counts)
    ours = " union all ".join(f"select '{name}', count(*) from {name}" for name in counts)
    assert counts == dict(map(dict.values, query(own, ours)))


def test_sqlalchemy_reflects_and_reads_every_table(own, tmp_path):
    renamed = shutil.copyfile(own, tmp_path / "renamed.duckdb")
    engine = sa.create_engine(f"duckdb:///{renamed}?access_mode=read_only")
    with engine.connect() as connection:
        for schema in ("store", "intermediate", "analytics", "main"):
            metadata = sa.MetaData()
            metadata.reflect(connection, schema=schema, views=True)
            empty = {
                n for n, t in metadata.tables.items() if not connection.execute(t.select()).all()
            }
            assert schema in ("store", "intermediate") or not empty
    engine.dispose()
    assert sorted(table.name for table in metadata.tables.values()) == tables(own)
    assert isinstance(metadata.tables["main.indices"].c.cm.type, sa.Float)


def test_parquet_has_every_row(own, tmp_path):
    run("export", tmp_path / "o'ut", "--format", "parquet", db=own)
    assert sorted(path.stem for path in tmp_path.glob("o'ut/*.parquet")) == sorted(relations(own))
    apart = {path.stem for path in tmp_path.glob("o'ut/analytics/*")}
    assert apart == {*analytics_tables(own), "analytics_dictionary"}
    assert "Start in the folder analytics" in (tmp_path / "o'ut" / "README.txt").read_text()
    for table, relation in relations(own).items():
        exported = duckdb.read_parquet(str(tmp_path / "o'ut" / f"{table}.parquet")).fetchall()
        ours = [tuple(row.values()) for row in query(own, f"from {relation}")]
        assert Counter(exported) == Counter(ours)


def test_csv_keeps_text_from_running_as_a_formula(own, tmp_path):
    warehouse.export(tmp_path / "out.csv", tables=["gaps"], db=own)
    files = {path.name for path in (tmp_path / "out.csv").iterdir()}
    assert files == {"gaps.csv", "sources.csv", "data_dictionary.csv"}
    with (tmp_path / "out.csv" / "gaps.csv").open(encoding="utf-8") as file:
        clubs = [row for row in csv.DictReader(file) if row["dimension"] == "club"]
    assert {row["subgroup"] for row in clubs} == {"'=1+1", *HOSTILE[1:]}
    assert min(float(row["gap_births"] or 0) for row in clubs) < 0


def test_the_workbook_has_a_sheet_for_each_table_and_no_formula(own, tmp_path):
    warehouse.export(tmp_path / "out.xlsx", db=own)
    book = CalamineWorkbook.from_path(tmp_path / "out.xlsx")
    assert sorted(book.sheet_names) == sorted([*relations(own), "analytics.countries"])
    header, *body = book.get_sheet_by_name("indices").to_python()
    assert len(body) == column(own, "select count(*) from indices")[0]
    assert set(HOSTILE) <= {row[header.index("subgroup")] for row in body}
    with zipfile.ZipFile(tmp_path / "out.xlsx") as archive:
        assert not any(b"<f>" in archive.read(name) for name in archive.namelist())


def test_an_export_that_cannot_be_made_is_refused(copy, tmp_path):
    with pytest.raises(WarehouseError, match="--format"):
        warehouse.export(tmp_path / "out", db=copy)
    with pytest.raises(WarehouseError, match="Did you mean indices"):
        warehouse.export(tmp_path / "out.csv", tables=["indexes"], db=copy)
    with pytest.raises(WarehouseError, match="cannot be written"):
        warehouse.export(copy, "csv", db=copy)
    with pytest.raises(WarehouseError, match="the database itself"):
        warehouse.report(copy, db=copy)


def test_a_countrys_workbook_runs_from_contents_to_sources(bundled, own, tmp_path):
    run("export", tmp_path / "bgd.xlsx", "--country", "Bangladesh", db=bundled)
    book = CalamineWorkbook.from_path(tmp_path / "bgd.xlsx")
    sheets = {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}
    assert [book.sheet_names[0], book.sheet_names[-1]] == ["contents", "sources"]
    assert [(name, size) for name, size, _ in sheets["contents"][1:]] == [
        (name, len(sheets[name]) - 1) for name in book.sheet_names[1:]
    ]
    header, *body = sheets["survey_indicators"]
    assert [row[header.index("tfr")] for row in body][-4:] == [2.3] * 4
    assert "bangladesh_studies" in [row[0] for row in sheets["sources"]]

    run("export", tmp_path / "fiji.xlsx", "--country", "Fiji", db=own)
    with zipfile.ZipFile(tmp_path / "fiji.xlsx") as archive:
        assert not any(b"<f>" in archive.read(name) for name in archive.namelist())


def test_a_workbook_sorts_quintiles_from_lowest_to_highest(own, tmp_path):
    run("export", tmp_path / "model.xlsx", "--country", "ZZZ", db=own)
    sheet = CalamineWorkbook.from_path(tmp_path / "model.xlsx").get_sheet_by_name(
        "subgroup_indicators"
    )
    header, *body = sheet.to_python()
    quintiles = [row[header.index("subgroup")] for row in body if "wealth" in row]
    assert quintiles[:5] == ["Lowest", "Second", "Middle", "Fourth", "Highest"]
