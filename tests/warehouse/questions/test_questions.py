"""What the reading commands print."""

import csv
import io
import os
import subprocess
import sys

import pytest
from pytest import approx

import warehouse
from tests.commands import fingerprint, printed, printed_rows, refusal, run, run_apart
from tests.inputs import HOSTILE
from warehouse import WarehouseError

SOUTH_ASIA = ("compare", "Bangladesh", "India", "Nepal", "Pakistan")
PARTS = ("marriage", "contraception", "abortion", "infecundability", "unexplained")


@pytest.mark.parametrize(
    ("question", "sentence"),
    [
        ("show BGD --source haq2018", "In 2014 contraception mattered most"),
        ("show bangladesh --by division", "Chattogram"),
        ("show ZZZ --by wealth", "95% confidence intervals"),
        (
            "decompose Bangladesh --from 1993-94 --to BD2014DHS --source haq2018",
            "predicted TFR fell by 1.19 births",
        ),
        ("decompose Bangladesh --by region --exact --source haq2019", "Sylhet left Chattogram"),
        ("decompose ZZZ", "95% interval"),
        ("decompose ZZZ", "within sampling error"),
        ("trend Bangladesh", "stalled from 1996-97 to 1999-00 and from 2011 to 2022"),
        ("simulate Fiji --set cpr_percent=70 --method classic", "from 2.4 in 2020 to 1.84"),
        ("compare Fiji --source islands", "not known alike on both sides"),
        ("show Nauru", "of the indices that are known, infecundability mattered most"),
        ("status", "islands"),
    ],
)
def test_answers_fit_a_page_and_say_what_they_found(own, question, sentence):
    details = [] if question == "status" else ["--details"]
    output = run(*question.split(), *details, db=own).stdout
    assert max(map(len, output.splitlines())) <= 100
    assert sentence in " ".join(output.split())


def test_the_choice_of_source_goes_to_stderr_with_the_alternatives(bundled):
    done = run("show", "Bangladesh", "--format", "csv", db=bundled)
    assert "Using merged (auto)" in done.stderr and "rabbi2018" in done.stderr
    table = list(csv.DictReader(io.StringIO(done.stdout)))
    assert [row["survey_label"] for row in table][::5] == ["1975", "2004", "2022"]


def test_the_api_gives_the_rows_of_the_command(bundled):
    frame = warehouse.decompose("Bangladesh", start=2004, exact=True, db=bundled)
    found = printed_rows("decompose", "Bangladesh", "--from", "2004", "--exact", db=bundled)
    assert frame["change_births"].tolist() == [row["change_births"] for row in found]
    assert "interaction" not in set(frame["component"])
    assert "merged" in frame.attrs["title"]


def test_the_database_is_named_by_option_then_variable_then_default(bundled, tmp_path):
    assert "haq2018" in run("status", env=os.environ | {"WAREHOUSE_DB": str(bundled)}).stdout
    assert "haq2018" in run("status", "--db", bundled).stdout
    message = refusal("status", cwd=tmp_path, env=os.environ | {"WAREHOUSE_DB": ""})
    assert "no database at warehouse.duckdb. Run `warehouse build`" in message


@pytest.mark.parametrize(
    ("ask", "arguments", "cause"),
    [
        ("show", {"country": "Bangladsh"}, "Did you mean Bangladesh"),
        ("show", {"country": "NI"}, "DHS code or an ISO code"),
        ("show", {"country": "Togo"}, "warehouse fetch TGO"),
        ("show", {"country": "BGD", "by": "regoin"}, "Did you mean region"),
        ("show", {"country": "BGD", "source": "haq2019", "method": "classic"}, "These do"),
        ("decompose", {"country": "BGD", "start": 2014, "end": 2004}, "must be earlier"),
        ("decompose", {"country": "BGD", "start": 1901}, "no survey 1901. There are"),
        ("decompose", {"country": "Maldives"}, "No source has two surveys"),
        ("target", {"country": "BGD", "tfr": float("nan")}, "above 0"),
        ("compare", {"country": "BGD", "region": "Atlantis"}, "There are: "),
    ],
)
def test_a_mistake_is_named(bundled, ask, arguments, cause):
    with pytest.raises(WarehouseError, match=cause):
        getattr(warehouse, ask)(**arguments, db=bundled)


def test_a_parent_is_not_ranked_with_its_children(own):
    [finding] = warehouse.show("Fiji", by="region", method="classic", db=own).attrs["findings"]
    assert "of 3 subgroups" in finding and "(Central)" in finding and "Viti Levu" not in finding


def test_the_bundled_comparison_comes_with_its_caveat(bundled):
    text = printed(*SOUTH_ASIA, "--details", db=bundled)
    assert "1.30 births below Pakistan's" in text and "warehouse fetch" in text
    first, *others = printed_rows(*SOUTH_ASIA, db=bundled)
    assert [row["survey_label"] for row in others] == ["2019-21", "2022", "2017-18"]
    for row in others:
        gap = first["tfr_observed"] - row["tfr_observed"]
        assert sum(row[f"gap_{part}"] or 0 for part in PARTS) == approx(gap)


def test_compare_by_region_and_nearest_year(bundled):
    found = warehouse.compare("Bangladesh", region="South Asia", year=2015, db=bundled)
    surveys = dict(zip(found["country"], found["survey_year"], strict=True))
    assert (surveys["Bangladesh"], surveys["Nepal"], len(surveys)) == (2014, 2016, 6)
    assert set(found["method"]) == {"auto"}


def test_a_model_that_falls_far_short_is_flagged(own):
    text = printed("compare", "Samoa", "Tonga", "--details", db=own)
    assert "Samoa: Poor fit: the model predicts too few" in text


def test_compare_says_who_is_left_out_and_why(own):
    found = warehouse.compare("Fiji", "Tonga", "Palau", "Togo", "Mali", db=own)
    assert list(found["country"]) == ["Fiji", "Tonga"]
    caveats = " ".join(found.attrs["caveats"])
    assert "Palau, Togo and Mali: left out, with no survey that has a TFR" in caveats


def test_users_text_stays_text(own):
    arguments = ("show", "Fiji", "--by", "club", "--method", "classic")
    assert all(name in printed(*arguments, db=own) for name in HOSTILE[:2])
    assert {row["subgroup"] for row in printed_rows(*arguments, db=own)} == set(HOSTILE)
    table = csv.DictReader(io.StringIO(run(*arguments, "--format", "csv", db=own).stdout))
    assert {row["subgroup"] for row in table} == {"'=1+1", *HOSTILE[1:]}
    assert warehouse.simulate("Fiji", subgroup=HOSTILE[2], db=own)["subgroup"][0] == HOSTILE[2]
    assert "\x1b" not in run("sql", "select chr(27) || '[2J'", db=own).stdout


@pytest.mark.parametrize(
    "statement",
    [
        "drop table indices",
        "select 1; delete from store.observations",
        "create table mine as select 1",
        "create table mine as select 1; select 1",
        "copy (select 1) to '{db}'",
        "attach '{db}.other' as other",
        "export database '{db}.folder'",
        "set enable_external_access = true",
        "select * from read_text('{db}')",
        "copy (pivot countries on continent) to '{db}'",
        "select 'caf\udce9'",
        "checkpoint",
        "",
    ],
)
def test_sql_cannot_change_the_database(copy, statement):
    before = fingerprint(copy)
    with pytest.raises(WarehouseError):
        warehouse.sql(statement.format(db=copy), db=copy)
    assert fingerprint(copy) == before and list(copy.parent.iterdir()) == [copy]


def test_sql_keeps_pivots_columns_of_one_name_and_empty_results(bundled):
    assert "Asia" in warehouse.sql("pivot countries on continent;", db=bundled)
    assert printed_rows("sql", "select 1 as a, 2.5 as a", db=bundled) == [{"a": 1, "a_1": 2.5}]
    assert list(warehouse.sql("select cm from indices limit 0", db=bundled)) == ["cm"]


@pytest.mark.parametrize(
    "question", ["show BGD", "compare BGD", "target BGD", "simulate BGD --set cc=0.4"]
)
def test_reading_commands_import_nothing_heavy(bundled, question):
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "warehouse", "--db", bundled, *question.split()],
        capture_output=True,
        text=True,
        check=True,
    )
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "duckdb" in imported
    assert not imported & {"dbt", "alembic", "sqlalchemy", "pandas", "scipy"}


def test_names_survive_a_pipe_and_an_old_console(bundled):
    question = "sql", "select 'Ségou ঢাকা' as name"
    posix = os.environ | {"LC_ALL": "POSIX"}
    assert "Ségou ঢাকা" in run_apart(*question, db=bundled, env=posix).stdout
    old = os.environ | {"PYTHONIOENCODING": "ascii"}
    assert "S\\xe9gou" in run_apart(*question, db=bundled, env=old).stdout
