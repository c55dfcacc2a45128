"""Real processes, stopped, doubled and starved. The database is the old one or the new one."""

import os
import shutil
import signal
import stat
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import duckdb
import pytest

import warehouse
from tests.commands import (
    STOPS,
    column,
    command,
    fingerprint,
    interrupt,
    posix_only,
    reach,
    refusal,
    rows,
    run,
    run_apart,
    started,
)
from tests.dhs_server import serving, survey_rows
from tests.inputs import tool
from warehouse.database import writing

BUILDING = "Building and testing"
STAGES = {
    "build": ("Preparing", "Loading the bundled", BUILDING),
    "load": ("Preparing", "Loading fiji", BUILDING),
    "simulate": ("Preparing", BUILDING),
    "undo": ("Preparing", BUILDING),
    "fetch": ("Listing", "Preparing", "Storing", BUILDING),
}
# Runs a command, and kills it as its copy is about to be renamed into place, or just after.
DIES_AT_RENAME = """
import os, pathlib, sys
from warehouse.cli import main
rename, is_after = pathlib.Path.replace, sys.argv.pop(1) == "after"
pathlib.Path.replace = lambda *paths: (is_after and rename(*paths), os.kill(os.getpid(), 9))
main()
"""
ENDLESS = "select sum(hash(range)) from range(1e13::bigint)"
# Presses Ctrl-C once a query is at work. Which of DuckDB's threads has the work is chance, and
# decides how it must be stopped, so this tries many times.
INTERRUPTS_ITSELF = """
import os, signal, sys, threading, time
from warehouse import sql

def press(when):
    while time.process_time() < when:
        time.sleep(0.01)
    os.kill(os.getpid(), signal.SIGINT)

signal.signal(signal.SIGINT, signal.default_int_handler)
for attempt in range(12):
    sql("select 1", db=sys.argv[2])
    threading.Thread(target=press, args=[time.process_time() + 0.5], daemon=True).start()
    try:
        sql(sys.argv[1], db=sys.argv[2])
    except KeyboardInterrupt:
        print(signal.getsignal(signal.SIGINT) is signal.default_int_handler)
"""


@pytest.fixture
def sheet(tmp_path):
    (tmp_path / "fiji.csv").write_text("country,survey,tfr,cpr_percent\nFiji,2000,4,30\n")
    return tmp_path / "fiji.csv"


def leftovers(db):
    return [path.name for path in db.parent.glob(".*")]


@pytest.mark.parametrize("stop", STOPS)
@pytest.mark.parametrize("name", STAGES)
@posix_only
def test_a_write_stopped_at_any_stage_changes_nothing(copy, sheet, name, stop):
    if name == "undo":
        warehouse.prefer("bdhs", db=copy)
    before = fingerprint(copy)
    with serving(survey_rows("NP2016DHS")) as server:
        arguments = {"build": [], "load": [sheet], "fetch": ["Nepal", "--api-url", server.url]}
        arguments["undo"] = []
        arguments["simulate"] = ["BGD", "--set", "cc=0.4", "--save", "push"]
        for stage in STAGES[name]:
            with started(name, *arguments[name], db=copy) as process:
                reach(process, stage)
                if stage == BUILDING and name == "load":  # Until the models are being written.
                    while not list(copy.parent.glob(".*/*.wal")):
                        assert process.poll() is None
                        time.sleep(0.01)
                interrupt(process, stop)
            assert fingerprint(copy) == before, stage
    warehouse.load(sheet, build=False, db=copy)
    assert leftovers(copy) == [] and len(rows(copy, "store.observations", source="fiji")) == 2


@posix_only
def test_ctrl_c_inside_a_query(bundled):
    with started("sql", ENDLESS, db=bundled) as process:
        ticks = Path(f"/proc/{process.pid}/stat")
        tool(ticks.exists(), "/proc")
        while int(ticks.read_text("utf-8").split()[13]) < 3 * os.sysconf("SC_CLK_TCK"):
            assert process.poll() is None
            time.sleep(0.05)
        interrupt(process, signal.SIGINT)


@posix_only
def test_ctrl_c_stops_a_programs_query_and_leaves_it_able_to_ask_again(bundled):
    program = [sys.executable, "-c", INTERRUPTS_ITSELF, ENDLESS, bundled]
    done = subprocess.run(program, capture_output=True, text=True, timeout=120)
    assert done.stdout.split() == ["True"] * 12, done.stderr


def test_a_query_from_another_thread(bundled):
    """As in a web server, where no signal handler may be set."""
    with ThreadPoolExecutor() as pool:
        assert pool.submit(warehouse.sql, "select 7 as n", db=bundled).result()["n"][0] == 7


@pytest.mark.parametrize(("when", "stored"), [("before", 0), ("after", 2)])
@posix_only
def test_a_kill_at_the_rename_leaves_the_old_or_the_new(copy, sheet, when, stored):
    arguments = [when, "load", sheet, "--no-build", "--db", copy]
    done = subprocess.run([sys.executable, "-c", DIES_AT_RENAME, *arguments], capture_output=True)
    assert done.returncode == -signal.SIGKILL
    assert len(rows(copy, "store.observations", source="fiji")) == stored
    assert warehouse.load(sheet, build=False, db=copy)["unchanged"][0] == stored
    assert leftovers(copy) == []


@posix_only
def test_two_writers_lose_no_load(copy, sheet):
    with started("load", sheet, "--no-build", "--source", "first", db=copy) as first:
        reach(first, "Preparing")
        first.send_signal(signal.SIGSTOP)
        with started("load", sheet, "--no-build", "--source", "second", db=copy) as second:
            reach(second, "Waiting for another write")
            first.send_signal(signal.SIGCONT)
            assert (first.wait(60), second.wait(60)) == (0, 0)
    assert {"first", "second"} <= set(column(copy, "select source from store.observations"))


def test_a_program_that_has_the_file_open_for_writing(copy, sheet):
    with duckdb.connect(copy) as connection:
        # A refused call in her own process must leave her lock in place.
        for call in (warehouse.status, warehouse.build):
            with pytest.raises(warehouse.WarehouseError, match="open for writing"):
                call(db=copy)
        connection.execute("create table mine as select 1 as kept")
        assert "open for writing" in run_apart("load", sheet, db=copy, status=1).stderr
        assert "open for writing" in run_apart("show", "Bangladesh", db=copy, status=1).stderr
    assert column(copy, "from mine") == [1]


def test_what_a_crashed_program_had_committed_is_kept(copy, sheet):
    crash = "c = duckdb.connect(sys.argv[1]); c.sql('create table mine as select 1'); os._exit(0)"
    subprocess.run([sys.executable, "-c", f"import duckdb, os, sys; {crash}", copy], check=True)
    assert copy.with_suffix(".duckdb.wal").exists()
    run("load", sheet, "--no-build", db=copy)
    assert column(copy, "from mine") == [1]


def room_for(size):
    """A limit on file size fails a write as a full disk does, and needs no mount."""
    import resource

    return {
        "preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size)),
        # Python would cache its bytecode cut short. Output is buffered, as users have it.
        "env": os.environ | {"PYTHONDONTWRITEBYTECODE": "1", "PYTHONUNBUFFERED": ""},
    }


@pytest.mark.parametrize("room", [-1_000_000, 0], ids=["for the copy", "for the tables"])
@posix_only
def test_a_full_disk(copy, sheet, room):
    before, size = fingerprint(copy), copy.stat().st_size + room
    message = run_apart("load", sheet, db=copy, status=1, **room_for(size)).stderr
    assert "File too large" in message and "unchanged" in message
    assert fingerprint(copy) == before and leftovers(copy) == []


@pytest.mark.parametrize(
    "line",
    [
        "export out.xlsx",
        "export . --format parquet",
        "export . --format csv",
        "report out.html",
        "template out.xlsx",
        "template out.csv",
    ],
)
@posix_only
def test_a_full_disk_leaves_no_part_of_a_file(bundled, tmp_path, line):
    done = run_apart(*line.split(), db=bundled, status=1, cwd=tmp_path, **room_for(200))
    assert done.stderr.endswith("cannot be written: File too large.\n")
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("query", ["select 1", "from measures"])
@posix_only
def test_printing_to_a_full_disk_is_a_failure(bundled, tmp_path, query):
    with (tmp_path / "out.csv").open("w") as file:
        done = subprocess.run(
            command("sql", query, "--format", "csv", db=bundled),
            stdout=file,
            stderr=subprocess.PIPE,
            text=True,
            **room_for(1),
        )
    assert (done.returncode, done.stderr) == (1, "Error: [Errno 27] File too large\n")


@posix_only
def test_a_read_only_folder(copy, sheet):
    arguments = command("load", sheet, db=copy)
    if os.geteuid() == 0:  # Root writes anywhere, unless it gives that right up.
        setpriv = tool(shutil.which("setpriv"), "setpriv")
        arguments = [setpriv, "--bounding-set=-dac_override", *arguments]
    before = fingerprint(copy)
    copy.parent.chmod(0o555)
    done = subprocess.run(arguments, capture_output=True, text=True)
    copy.parent.chmod(0o755)
    assert done.returncode == 1 and "Permission denied. The database is unchanged" in done.stderr
    assert fingerprint(copy) == before


def test_a_failing_dbt_test(copy, sheet):
    with duckdb.connect(copy) as connection:
        connection.execute("insert into store.observations from store.observations limit 1")
    before = fingerprint(copy)
    message = refusal("load", sheet, db=copy)
    assert "The build failed, and the database is unchanged" in message and "grain" in message
    assert fingerprint(copy) == before and leftovers(copy) == []


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        ("drop schema store cascade", "not a fertility warehouse"),
        ("update store.alembic_version set version_num = '9999'", "newer release"),
        (lambda content: b"country,survey\n", "not a DuckDB database"),
        (lambda content: b"", "not a DuckDB database"),
        (lambda content: content[:20_000], "may be damaged"),
    ],
)
def test_a_file_that_is_not_ours_to_change(copy, sheet, damage, cause):
    if callable(damage):
        copy.write_bytes(damage(copy.read_bytes()))
    else:
        with duckdb.connect(copy) as connection:
            connection.execute(damage)
    before = fingerprint(copy)
    assert cause in refusal("load", sheet, db=copy) and cause in refusal("status", db=copy)
    assert fingerprint(copy) == before and set(copy.parent.iterdir()) == {copy, sheet}


def test_an_analysts_table_with_one_of_our_names_is_not_overwritten(copy):
    with duckdb.connect(copy) as connection:
        connection.execute("create or replace table targets as select 1")
    assert "overwrite your own table targets" in refusal("build", db=copy)


@posix_only
def test_an_analysts_things_survive_a_rebuild_beside_a_reader(bundled, sheet, tmp_path):
    (folder := tmp_path / 'l\'été "2026" 100% {{ x }}').mkdir()
    db, link = shutil.copyfile(bundled, folder / "store.duckdb"), tmp_path / "link.duckdb"
    link.symlink_to(db)
    db.chmod(0o640)
    with duckdb.connect(db) as connection:
        connection.execute("""create table mine as select 42;
            create schema notes; create table notes.indices as select 7;
            create view my_countries as select distinct country from measures""")
    with duckdb.connect(db, read_only=True) as reader:
        run_apart("load", sheet, db=link)
        assert reader.sql("from my_countries where country = 'Fiji'").fetchall() == []
    assert link.is_symlink() and stat.S_IMODE(db.stat().st_mode) == 0o640
    assert column(db, "from mine union all from notes.indices") == [42, 7]
    assert "Fiji" in column(db, "from my_countries")
    assert "mine" not in column(db, "select table_name from data_dictionary")


@pytest.mark.parametrize("name", ["store.duckdb", "main.duckdb", "db.duckdb", "temp", "o'a b?.db"])
@posix_only
def test_the_database_may_have_any_name(bundled, sheet, tmp_path, name):
    db = shutil.copyfile(bundled, tmp_path / name)
    warehouse.load(sheet, build=False, db=db)
    assert "fiji" in list(warehouse.status(db=db)["source"])
    assert len(warehouse.simulate("Bangladesh", {"cc": 0.4}, db=db)) == 1


def test_every_released_relation_is_read_from_a_file_named_store(bundled, tmp_path):
    db = shutil.copyfile(bundled, tmp_path / "store.duckdb")
    names = column(bundled, "select distinct table_name from data_dictionary")
    with duckdb.connect(db, read_only=True) as connection:
        for name in set(names) - {"revisions"}:
            count = f"select count(*) from {name}"
            assert connection.sql(count).fetchall() == [tuple(column(bundled, count))]


def test_a_file_that_windows_will_not_replace_is_tried_again_and_then_named(
    copy, sheet, monkeypatch
):
    rename, refusals = Path.replace, iter([True, True, False])

    def held(*paths):
        if next(refusals, True):
            raise PermissionError(13, "Access is denied")
        return rename(*paths)

    monkeypatch.setattr(Path, "replace", held)
    warehouse.load(sheet, build=False, db=copy)
    before = fingerprint(copy)
    monkeypatch.setattr(writing, "_REPLACE_WAIT_SECONDS", 0.3)
    with pytest.raises(
        warehouse.WarehouseError, match=r"warehouse\.duckdb cannot be replaced.*Close it"
    ):
        warehouse.load(sheet, source="again", build=False, db=copy)
    assert fingerprint(copy) == before and rows(copy, "store.observations", source="fiji")
