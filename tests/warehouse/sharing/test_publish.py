"""`publish`, against a real PostgreSQL that these tests start on loopback."""

import itertools
import os
import shutil
import socket
import subprocess
import tempfile
from collections import Counter
from pathlib import Path

import psycopg
import pytest

import warehouse
from tests.commands import analytics_tables, column, posix_only, query, refusal, run, tables
from tests.inputs import HOSTILE, tool
from warehouse import WarehouseError

pytestmark = posix_only
PASSWORD = "s3cret-w0rd"
COUNTS = "select (select count(*) from fertility.indices), (select count(*) from fertility.targets)"
numbers = itertools.count()


@pytest.fixture(scope="module")
def server():
    found = shutil.which("initdb") or max(
        Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=""
    )
    programs = Path(tool(found, "PostgreSQL")).parent
    user = "postgres" if os.geteuid() == 0 else None  # It refuses to run as root.
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        port = free.getsockname()[1]
    with tempfile.TemporaryDirectory() as folder:

        def call(program, *arguments):
            subprocess.run(
                [programs / program, "-D", "data", *arguments], cwd=folder, user=user, check=True
            )

        Path(folder, "password").write_text(PASSWORD)
        if user:
            shutil.chown(folder, user)
        call("initdb", "-U", "owner", "-A", "password", "--pwfile=password", "-E", "UTF8", "-N")
        call("pg_ctl", "start", "-l", "log", "-o", f"-h 127.0.0.1 -p {port} -k '' -F")
        yield f"postgresql://owner:{PASSWORD}@127.0.0.1:{port}"
        call("pg_ctl", "stop", "-m", "immediate")


@pytest.fixture
def url(server):
    name = f"test{next(numbers)}"
    with psycopg.connect(f"{server}/postgres", autocommit=True) as connection:
        connection.execute(f"create database {name}")
    return f"{server}/{name}"


@pytest.fixture
def client(url):
    with psycopg.connect(url, autocommit=True, options="-c lock_timeout=5s") as connection:
        yield connection


def counts(db):
    return tuple(column(db, f"select count(*) from {table}")[0] for table in ("indices", "targets"))


def test_every_table_has_duckdbs_rows_comments_and_a_key(own, url, client):
    done = run("publish", url, db=own)
    assert PASSWORD not in done.stdout + done.stderr
    for table in tables(own):
        ours = Counter(tuple(row.values()) for row in query(own, f"from {table}"))
        assert Counter(client.execute(f"select * from fertility.{table}")) == ours, table
    clubs = client.execute("select subgroup from fertility.indices where dimension = 'club'")
    assert {name for (name,) in clubs} == set(HOSTILE)
    described = client.execute(
        """select bool_and(description = col_description(relation, position)
            and table_description = obj_description(relation)
            and exists (select from pg_constraint where conrelid = relation and contype != 'f'))
        from fertility.data_dictionary, to_regclass('fertility.' || table_name) as relation"""
    )
    assert described.fetchall() == [(True,)]


def test_a_republish_is_one_switch_and_keeps_what_users_made(bundled, own, url, client):
    warehouse.publish(url, db=bundled)
    client.execute("""create role analyst; grant select on fertility.indices to analyst;
        create view fertility.mine as select distinct country from fertility.indices;
        create table fertility.notes as select 1""")
    seen = []
    warehouse.publish(url, db=own, progress=lambda *_: seen.extend(client.execute(COUNTS)))
    assert len(seen) > 10 and set(seen) == {counts(bundled)}
    assert client.execute(COUNTS).fetchone() == counts(own) != counts(bundled)
    assert ("Fiji",) in client.execute("table fertility.mine").fetchall()
    kept = """select has_table_privilege('analyst', 'fertility.indices', 'select'), *
        from fertility.notes"""
    assert client.execute(kept).fetchall() == [(True, 1)]


def test_a_reader_with_an_older_snapshot_keeps_the_old_rows(bundled, own, url, client):
    warehouse.publish(url, db=bundled)
    client.execute("begin isolation level repeatable read; select 1")
    warehouse.publish(url, db=own)
    assert client.execute(COUNTS).fetchone() == counts(bundled)


def test_a_failed_publish_leaves_the_old_tables(bundled, own, url, client):
    warehouse.publish(url, db=bundled)
    client.execute("alter table fertility.trends add check (country != 'Fiji')")
    with pytest.raises(WarehouseError, match="Nothing was published"):
        warehouse.publish(url, db=own)
    assert client.execute(COUNTS).fetchone() == counts(bundled)


def test_a_table_that_it_did_not_create_is_left_alone(bundled, url, client):
    client.execute("create table public.targets as select 1")
    with pytest.raises(WarehouseError, match="targets, which publish did not create"):
        warehouse.publish(url, schema="public", db=bundled)
    warehouse.publish(url, schema='my "odd" 100%s; schema', db=bundled)
    assert client.execute("table public.targets").fetchall() == [(1,)]


@pytest.mark.parametrize("password", ["wr0ng-w0rd", "wr0ng%zzw0rd"])
def test_a_password_is_never_shown(bundled, url, password):
    message = refusal("publish", url.replace(PASSWORD, password), db=bundled)
    assert "wr0ng" not in message and "w0rd" not in message


def test_analytics_is_a_star_with_no_loop(own, url, client):
    warehouse.publish(url, db=own)
    for table in analytics_tables(own):
        ours = Counter(tuple(row.values()) for row in query(own, f"from analytics.{table}"))
        assert Counter(client.execute(f"table fertility_analytics.{table}")) == ours, table
    keys = client.execute(
        """select conrelid::regclass::text, confrelid::regclass::text from pg_constraint
        where contype = 'f' and connamespace = 'fertility_analytics'::regnamespace"""
    ).fetchall()
    dimensions = {"countries", "subgroups", "contraceptives", "indicators"}
    assert {hub.partition(".")[2] for _, hub in keys} == dimensions
    assert dimensions.isdisjoint(fact.partition(".")[2] for fact, _ in keys)
    assert len(keys) == len(set(keys)) >= 20


def test_the_keys_of_the_last_release_give_way(bundled, url, client):
    warehouse.publish(url, db=bundled)
    client.execute("""alter table fertility_analytics.method_mix
        add foreign key (survey_id) references fertility_analytics.survey_indicators""")
    warehouse.publish(url, db=bundled)
    hubs = """select confrelid::regclass::text from pg_constraint
        where conrelid = 'fertility_analytics.method_mix'::regclass and contype = 'f' order by 1"""
    assert [hub.partition(".")[2] for (hub,) in client.execute(hubs)] == [
        "contraceptives",
        "countries",
    ]


def test_every_real_file_is_published_beside_a_publication_of_all_tables(everything, url, client):
    client.execute("create publication mirror for all tables")
    warehouse.publish(url, db=everything)
    only_subgroups = "select from fertility_analytics.subgroup_indicators where survey_id = %s"
    assert client.execute(only_subgroups, ["RW2023MIS"]).rowcount >= 2


def test_a_colleague_is_told_how_to_become_an_owner(bundled, url, client):
    warehouse.publish(url, db=bundled)
    client.execute(f"""create role colleague login password '{PASSWORD}';
        grant all on schema fertility, fertility_analytics to colleague;
        grant all on all tables in schema fertility, fertility_analytics to colleague""")
    hers = url.replace("//owner:", "//colleague:")
    assert "`grant owner to YOUR_ROLE`" in refusal("publish", hers, db=bundled)
    client.execute("grant owner to colleague")
    assert len(warehouse.publish(hers, db=bundled)) > 40
