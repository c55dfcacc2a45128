"""Programs and databases of each release keep working. Each folder here is one release."""

import json
import lzma
from pathlib import Path

import pytest
from pytest import approx

import warehouse
from tests.commands import column, query, run_apart
from tests.conftest import built_once
from tests.promises import record
from warehouse import WarehouseError

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/public.json"))
LATEST = "1e9d3b2"
DICTIONARIES = {"tables": "data_dictionary", "analytics": "analytics_dictionary"}
# Each build numbers and orders these anew.
RENUMBERED = {"population_id", "from_population_id", "to_population_id", "series_id", "sort_order"}
# `measures` gained `citation` after this release, which makes the name ambiguous in this join.
BROKEN_QUERY = ("b0f1311", "join sources")


@pytest.fixture(scope="module", params=RELEASES, ids=lambda folder: folder.name)
def release(request):
    return request.param


@pytest.fixture(scope="module")
def public(release):
    return json.loads((release / "public.json").read_bytes())


def unpacked(release, name):
    return lzma.decompress((release / f"{name}.xz").read_bytes())


@pytest.fixture
def old(release, tmp_path):
    (tmp_path / "old.duckdb").write_bytes(unpacked(release, "warehouse.duckdb"))
    return tmp_path / "old.duckdb"


@pytest.fixture(scope="module")
def upgraded(release, common):
    def make(db):
        db.write_bytes(unpacked(release, "warehouse.duckdb"))
        run_apart("build", db=db)  # In a new process, which has imported nothing yet.

    return built_once(common, release.name, make)


def test_functions_and_classes_take_what_they_took(public):
    today = record.functions()
    for name, was in public["functions"].items():
        now = today[name]
        if was and isinstance(was[0], str):
            assert set(was) <= set(now), name
            continue
        # An argument that was required may have become optional.
        required = {parameter[0] for parameter in was if parameter[2] is None}
        now = [[p[0], p[1], None] if p[0] in required else p for p in now]
        positional = [parameter for parameter in was if parameter[1] != "KEYWORD_ONLY"]
        assert now[: len(positional)] == positional, name
        assert all(parameter in now for parameter in was), name
        added = [p for p in now if p not in was and p[1] != "VAR_POSITIONAL"]
        assert all(p[2] is not None for p in added), f"{name} needs more than it did"


def test_commands_take_what_they_took(public):
    today = record.commands()
    for command, was in public["commands"].items():
        for name, (is_required, choices) in was.items():
            assert today[command][name][0] <= is_required, (command, name)
            assert set(choices) <= set(today[command][name][1]), (command, name)
        assert not any(today[command][name][0] for name in set(today[command]) - set(was))


def test_tables_keep_their_columns_in_order_with_their_types(public, upgraded):
    for section in DICTIONARIES.keys() & public.keys():
        today = record.tables(upgraded, DICTIONARIES[section])
        for table, was in public[section].items():
            assert list(today[table].items())[: len(was)] == list(was.items()), table


def test_json_and_csv_keep_their_keys(public, upgraded):
    for question, keys in public["keys"].items():
        assert set(keys) <= set(record.answer(question, upgraded, "csv")), question
        assert set(keys) <= set(record.answer(question, upgraded)[0]), question


def test_default_answers_keep_their_kinds_of_row(bundled):
    for release in RELEASES:
        kinds = json.loads((release / "public.json").read_bytes()).get("kinds", {})
        for question, was in kinds.items():
            assert set(was) <= set(record.kinds_of_row(record.answer(question, bundled))), question


def test_the_queries_of_its_cookbook_give_rows(release, upgraded):
    queries = (release / "cookbook.sql").read_text("utf-8").removesuffix(";\n").split(";\n\n")
    assert len(queries) >= 9
    for sql in queries:
        if release.name == BROKEN_QUERY[0] and BROKEN_QUERY[1] in sql:
            with pytest.raises(WarehouseError, match="citation"):
                warehouse.sql(sql, db=upgraded)
        else:
            assert len(warehouse.sql(sql, db=upgraded)), sql


@pytest.mark.parametrize("section", DICTIONARIES)
def test_no_new_column_makes_a_join_of_released_tables_ambiguous(bundled, section):
    released = json.loads((RELEASES[0].with_name(LATEST) / "public.json").read_bytes())[section]
    today = record.tables(bundled, DICTIONARIES[section])
    taken = {name for columns in released.values() for name in columns}
    for table, was in released.items():
        assert not (set(today[table]) - set(was)) & taken, table


def assert_same(now, was, where):
    assert len(now) == len(was), where
    for new, row in zip(now, was, strict=True):
        kept = {
            name: approx(value, rel=1e-9, abs=1e-9) if isinstance(value, float) else value
            for name, value in row.items()
            if name not in RENUMBERED
        }
        assert {name: new[name] for name in kept} == kept, where


# The releases let an assumed or a repeated abortion rate explain a change, which was wrong.
# For each question where they did: whether a row's births are as they were.
CORRECTED = {
    "decompose Fiji --exact --source islands --method classic": lambda row: (
        row["from_year"] != 2000 or row["component"] == "total"
    ),
    "decompose Bangladesh --source filled --method classic_median": lambda row: (
        row["component"] not in ("abortion", "fecundity", "interaction")
    ),
}


def births(rows, is_kept):
    names = ("from_year", "to_year", "basis", "component", "change_births")
    return [{name: row[name] for name in names} for row in rows if is_kept(row)]


def test_a_question_that_names_its_source_and_method_gives_the_same_figures(release, upgraded):
    for question, rows in json.loads(unpacked(release, "answers.json")).items():
        answered = record.answer(question, upgraded)
        if is_kept := CORRECTED.get(question):
            answered, rows = births(answered, is_kept), births(rows, is_kept)
        assert_same(answered, rows, question)


@pytest.mark.parametrize(
    "sql",
    [
        "from mine",
        "select source, citation from sources where source in ('islands', 'microdata')",
        "from store.replicates",
        "from methods where method = 'mine'",
        "from contraceptive_effectiveness where method = 'mine'",
        "from scenarios",
        "from measures where source in ('islands', 'microdata')",
        "from effects where source in ('islands', 'haq2019') and method in ('mine', 'published')",
        "from indices where source = 'microdata' and method = 'classic' and dimension = 'total'",
    ],
)
def test_an_old_database_is_whole_after_a_build(old, upgraded, sql):
    names = [name for name in query(old, sql)[0] if name not in RENUMBERED]
    ordered = f"select {', '.join(names)} from ({sql}) order by all"
    assert_same(query(upgraded, ordered), query(old, ordered), sql)


def test_a_build_leaves_none_of_an_older_releases_steps(upgraded, bundled):
    steps = "select table_name from duckdb_tables() where schema_name = 'intermediate' order by 1"
    assert column(upgraded, steps) == column(bundled, steps)


@pytest.mark.parametrize("is_loaded_into", [False, True])
def test_before_a_build_a_question_answers_or_asks_for_one(old, tmp_path, is_loaded_into):
    if is_loaded_into:
        (tmp_path / "more.csv").write_text("country,survey,tfr\nFiji,1990,5\n")
        warehouse.load(tmp_path / "more.csv", build=False, db=old)
    for question in record.QUESTIONS:
        try:
            assert record.answer(question, old)
        except WarehouseError as error:
            assert "`warehouse build`" in str(error)
    assert warehouse.sql("from mine", db=old)["kept"][0] == 42
