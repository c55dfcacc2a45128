"""The models are an ordinary dbt project: to change in a checkout, and to use as a package."""

import os
import re
import shutil
import subprocess
import sys
from graphlib import TopologicalSorter

import pytest
from pytest import approx

from tests.commands import ROOT, column, one, run, run_apart
from tests.inputs import FIXTURES

HOOKED = """
models:
  - name: hooked
    config:
      contract: {enforced: true}
      pre_hook: create or replace table hook_ran as select 7
    columns:
      - {name: n, data_type: integer, constraints: [{type: not_null}]}
"""


def block(page, language):
    text = (ROOT / "docs" / page).read_text("utf-8")
    return re.findall(f"```{language}\n(.*?)```", text, re.DOTALL)


def edit(path, old, new):
    text = path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), "utf-8")


@pytest.fixture
def checkout(tmp_path):
    """A copy of the code, to change."""
    folder = tmp_path / "checkout"
    for name in ("loaders", "warehouse", "models", "migrations", "tests/dbt"):
        shutil.copytree(ROOT / name, folder / name)
    for name in ("dbt_project.yml", "profiles.yml"):
        shutil.copy(ROOT / name, folder)
    return folder


def add_the_model_of_the_manual(checkout):
    """The three steps of "Add a method" in docs/extending.md."""
    folder = checkout / "models" / "intermediate" / "indices"
    shutil.copy(folder / "int_classic_indices.sql", folder / "int_twin_indices.sql")
    edit(folder / "int_twin_indices.sql", "model = 'classic'", "model = 'twin'")
    [lines], [row] = block("extending.md", "jinja"), block("extending.md", "properties")
    last = "    select * from {{ ref('int_published_indices') }}\n"
    edit(folder / "int_unchecked_indices.sql", last, last + lines)
    with (checkout / "loaders/observations/reference/methods.csv").open("a") as file:
        file.write(row)


def test_a_maintainers_changes(checkout, copy):
    marts = checkout / "models" / "marts" / "new_folder"
    marts.mkdir()
    (marts / "one_line.sql").write_text("select count(*) as n from {{ ref('surveys') }}")
    (marts / "hooked.sql").write_text("select 1 as n")
    (marts / "hooked.yml").write_text(HOOKED)
    add_the_model_of_the_manual(checkout)
    options = {"db": copy, "env": os.environ | {"PYTHONPATH": str(checkout)}}

    def is_due():
        return "a build is due" in " ".join(run_apart("show", "BGD", **options).stderr.split())

    assert is_due()
    for sheet in (FIXTURES / "islands.csv", FIXTURES / "faults" / "low_use.csv"):
        run_apart("load", sheet, **options)
    assert column(copy, "from one_line") == column(copy, "select count(*) from surveys")
    assert column(copy, "from hook_ran") == [7]
    nullable = "select is_nullable from duckdb_columns() where table_name = 'hooked'"
    assert column(copy, nullable) == [False]
    fiji = {"source": "islands", "survey_id": "FJI2010", "dimension": "total"}
    twin = one(copy, "indices", **fiji, method="twin")
    assert [twin["cm"], twin["cc"], twin["ci"]] == approx([3 / 7.5, 1 - 1.08 * 0.5 * 0.9, 0.8])

    assert not is_due()
    edit(
        checkout / "models" / "seeds" / "constants.csv", "replacement_tfr,2.1", "replacement_tfr,2"
    )
    assert is_due()


def test_it_builds_as_a_package_and_a_later_write_keeps_her_models(copy, tmp_path):
    project, packages, profiles = block("sharing.md", "yaml")
    (tmp_path / "dbt_project.yml").write_text(project)
    (tmp_path / "packages.yml").write_text(packages.replace("../fertility-warehouse", str(ROOT)))
    (tmp_path / "profiles.yml").write_text(profiles)
    (tmp_path / "models").mkdir()
    (tmp_path / "models" / "my_surveys.sql").write_text(block("sharing.md", "jinja")[0])
    for command in ("deps", "build --exclude-resource-type unit_test"):
        dbt = [sys.executable, "-m", "dbt.cli.main", *command.split()]
        done = subprocess.run(dbt, cwd=tmp_path, capture_output=True, text=True, errors="replace")
        assert done.returncode == 0, done.stdout[-3000:]
    hers = column(copy, "select survey_id from my_surveys order by 1")
    run("load", FIXTURES / "islands.csv", db=copy)
    assert (
        "BD2022DHS" in hers and column(copy, "select survey_id from my_surveys order by 1") == hers
    )


def test_layers_and_their_folders_run_one_way():
    layers = ["seeds", "staging", "intermediate", "marts"]
    paths = [p for p in (ROOT / "models").rglob("*.*") if p.suffix in (".sql", ".py", ".csv")]
    folders = {path: path.relative_to(ROOT / "models").parts[:-1] for path in paths}
    folder_of = {path.stem: folder for path, folder in folders.items() if folder[0] in layers}
    edges = {
        (folder, folder_of[name])
        for path, folder in folders.items()
        if folder[0] in layers
        for name in re.findall(r"""ref\(['"](\w+)['"]\)""", path.read_text("utf-8"))
    }
    assert len(edges) > 50
    assert [(a, b) for a, b in edges if layers.index(a[0]) < layers.index(b[0])] == []
    order = TopologicalSorter()
    for later, earlier in edges:
        if later != earlier and later[0] == "intermediate":
            order.add(later, earlier)
    assert len(list(order.static_order())) > 10  # It raises an error on a cycle.
