"""The docs' examples run. A block marked `bash` needs the user's own files, and is only parsed."""

import os
import re
import shlex
import subprocess
import sys

import click
import pytest

import warehouse
from tests import generated_docs
from tests.commands import ROOT, run
from tests.dhs_server import serving, survey_rows
from tests.inputs import observed, read
from warehouse.cli import app

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(language, pages=PAGES):
    texts = (page.read_text(encoding="utf-8") for page in pages)
    return [b for text in texts for b in re.findall(f"```{language}\n(.*?)```", text, re.DOTALL)]


def commands(language, pages=PAGES):
    lines = (shlex.split(line) for block in blocks(language, pages) for line in block.splitlines())
    return [words[1:] for words in lines if words[0] == "warehouse"]


def test_the_generated_pages_are_current(bundled):
    for path, text in generated_docs.pages(bundled).items():
        assert path.read_text(encoding="utf-8") == text, "Run `make docs`."


@pytest.mark.parametrize("page", [p for p in PAGES if commands("sh", [p])], ids=lambda p: p.name)
def test_the_commands_of_a_page_run(page, copy):
    surveys = ("BD2014DHS", "BD2022DHS", "NP2016DHS")
    with serving([row for survey in surveys for row in survey_rows(survey)]) as server:
        environment = os.environ | {"WAREHOUSE_API_URL": server.url}
        for arguments in commands("sh", [page]):
            assert run(*arguments, db=copy, cwd=copy.parent, env=environment).stdout


@pytest.mark.parametrize("arguments", commands("bash"), ids=" ".join)
def test_the_other_commands_are_well_formed(arguments):
    command = app
    while isinstance(command, click.Group):
        command, arguments = command.commands[arguments[0]], arguments[1:]
    assert command.make_context("example", arguments).args == []


def test_the_cookbook_gives_rows(bundled):
    assert len(blocks("sql")) >= 10
    for sql in blocks("sql"):
        assert len(warehouse.sql(sql, db=bundled)), sql


def test_the_example_sheets_load():
    found = [observed(read(text))["BD2014DHS", "Total", "tfr"] for text in blocks("csv")]
    assert found == [2.3, 2.3]


def test_the_python_example_runs(bundled, tmp_path):
    [code] = blocks("python")
    environment = os.environ | {"WAREHOUSE_DB": str(bundled)}
    output = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, env=environment)
    assert b"mattered most" in output


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall("^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]
