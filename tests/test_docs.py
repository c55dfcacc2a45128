"""The docs' examples run, and give the figures that they quote.

A block marked `bash` needs the user's own files. It is parsed, and run where those are at hand.
"""

import os
import re
import shlex
import shutil
import subprocess
import sys

import click
import pytest

import warehouse
from tests import generated_docs
from tests.commands import ROOT, one, query, run
from tests.dhs_server import serving, survey_rows
from tests.inputs import observed, plan_figures, read, shared
from warehouse.cli import app

PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")])


def blocks(language, pages=PAGES):
    texts = (page.read_text(encoding="utf-8") for page in pages)
    return [b for text in texts for b in re.findall(f"```{language}\n(.*?)```", text, re.DOTALL)]


def commands(language, pages=PAGES):
    lines = (line for block in blocks(language, pages) for line in block.splitlines())
    found = (shlex.split(line.partition(" > ")[0]) for line in lines)
    return [words[1:] for words in found if words[0] == "warehouse"]


def flat(text):
    return " ".join(text.split())


def assert_quoted(page, done):
    """A block marked `text` is output of the page's commands."""
    output = flat(" ".join(one.stdout for one in done))
    lines = [line for block in blocks("text", [page]) for line in block.splitlines()]
    assert [line for line in lines if flat(line) not in output] == []


def test_the_generated_pages_are_current(bundled):
    for path, text in generated_docs.pages(bundled).items():
        assert path.read_text(encoding="utf-8") == text, "Run `make docs`."


@pytest.mark.parametrize("page", [p for p in PAGES if commands("sh", [p])], ids=lambda p: p.name)
def test_the_commands_of_a_page_run(page, copy):
    surveys = ("BD2014DHS", "BD2022DHS", "NP2016DHS")
    with serving([row for survey in surveys for row in survey_rows(survey)]) as server:
        environment = os.environ | {"WAREHOUSE_API_URL": server.url}
        done = [run(*a, db=copy, cwd=copy.parent, env=environment) for a in commands("sh", [page])]
    assert all(one.stdout for one in done)
    assert_quoted(page, done)


def test_the_tutorial_from_a_real_download(copy):
    page = ROOT / "docs" / "tutorial.md"
    shutil.copy(shared("dhs_published/dhs-mobile_national_zmb.csv"), copy.parent)
    assert_quoted(page, [run(*a, db=copy, cwd=copy.parent) for a in commands("bash", [page])])
    assert (copy.parent / "zambia" / "figures" / "zambia_decomposition.pdf").exists()


def test_the_example_of_combining_sources(copy):
    page = ROOT / "docs" / "loading.md"
    shutil.copyfile(shared("real_files/who_abortion_rate.csv"), copy.parent / "who.csv")
    *_, shown = [run(*a, db=copy, cwd=copy.parent) for a in commands("bash", [page])[-3:]]
    assert "Abortion" in shown.stdout.partition("─")[0]


def quotations(db):
    """Each page's figures in its own words, from the product."""
    nation = {"country": "Bangladesh", "dimension": "total"}
    first, in_2014, last = (
        one(db, "preferred_indices", **nation, survey_year=year) for year in (1994, 2014, 2022)
    )

    def ci(year, source, method):
        return one(db, "indices", **nation, survey_year=year, source=source, method=method)["ci"]

    results = warehouse.verify(db=db)
    verdicts, starts = results.verdict.value_counts(), results.recomputed_from.value_counts()
    needs = warehouse.target("Bangladesh", db=db)
    prevalence, _, months, *_ = needs.required_value
    usual, stall = (
        warehouse.plan("Bangladesh", tfr=goal, db=db).set_index("year")
        for goal in ({}, {2025: 2.3})
    )

    def line(cell):
        return f"| {cell(usual)} | {cell(stall)} |"

    step = one(db, "analytics.periods", country="Bangladesh", from_year=2004, to_year=2007)
    [fit] = query(db, "from trends where source = 'rabbi2018' and dimension = 'total'")
    return {
        "README.md": [
            f"the {len(results)} results",
            "{match} match, {rounding} differ by rounding, {erratum} are errata".format(**verdicts),
            f"Only {starts['raw inputs']} start from raw inputs",
            f"predicts {last['tfr_predicted']:.2f} births for Bangladesh in 2022",
            f"{ci(2014, 'haq2018', 'classic'):.3f} from insusceptibility",
            f"{ci(2014, 'rabbi2018', 'breastfeeding'):.3f} from breastfeeding",
        ],
        "methods.md": [
            f"mean gives a Ci of {ci(2014, 'haq2018', 'classic'):.3f}",
            f"= {last['ci']:.3f}. Tables mark it",
            f"Cm is 2.3 / 3.25 = {in_2014['cm']:.3f}",
            f"0.1² / 12) = {step['tfr_change_se']:.3f}",
            f"| 1.055 | {step['contraception_births']:+.2f} |",
            f"| 0.864 | −{-step['unexplained_births']:.2f} |",
            f"the median {ci(2014, 'bdhs', 'classic_median'):.3f}",
            f"give −{-fit['annual_rate']:.4f}, {fit['r_squared']:.3f} and "
            f"{fit['replacement_year']:.1f}",
        ],
        "planning.md": [
            f"a prevalence of {prevalence:.0f}%, or {months:.1f} months",
            f"demand, which was {needs.demand_percent[0]:.0f}%",
        ],
        "plans.md": [
            f"the TFR falls to {usual.tfr[2070]:.2f}",
            line(lambda plan: f"{plan.population[2050] / 1e6:.1f}"),
            line(lambda plan: f"{plan.population[2070] / 1e6:.1f}"),
            line(lambda plan: f"{plan.dependency_ratio[2045]:.1f}"),
            line(lambda p: f"{p.dependency_ratio.min():.1f} in {p.dependency_ratio.idxmin()}"),
            line(lambda plan: plan.index[plan.is_window_open][-1]),
            f"adds {(stall.population - usual.population)[2070] / 1e6:.1f} million",
        ],
        "sharing.md": [f"from {first['cc']:.3f} in 1994 to {last['cc']:.3f} in 2022"],
    }


def test_the_figures_in_the_prose_are_the_products(bundled):
    texts = {page.name: flat(page.read_text(encoding="utf-8")) for page in PAGES}
    quoted = quotations(bundled).items()
    assert [words for name, found in quoted for words in found if words not in texts[name]] == []


@pytest.mark.parametrize("arguments", commands("bash"), ids=" ".join)
def test_the_other_commands_are_well_formed(arguments):
    command = app
    while isinstance(command, click.Group):
        command, arguments = command.commands[arguments[0]], arguments[1:]
    assert command.make_context("example", arguments).args == []


def test_the_cookbook_gives_rows(bundled):
    assert len(blocks("sql")) >= 10
    for sql in blocks("sql"):
        assert len(warehouse.sql(sql, db=bundled)) and len(sql.splitlines()) <= 10, sql


def test_the_queries_that_need_subgroups_give_rows(panel):
    [sql] = blocks("pgsql")
    assert len(warehouse.sql(sql, db=panel)) > 60


def test_the_example_sheets_load():
    wide, long, factors = blocks("csv")
    assert [observed(read(text))["BD2014DHS", "Total", "tfr"] for text in (wide, long)] == [
        2.3,
        2.3,
    ]
    assert [row["value"] for row in plan_figures(factors)] == [2.5, 13]


def test_the_python_example_runs(bundled, tmp_path):
    [code] = blocks("python")
    environment = os.environ | {"WAREHOUSE_DB": str(bundled)}
    output = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, env=environment)
    assert b"From 2004 to 2022 the observed TFR fell by 0.70" in output
    assert (tmp_path / "change.svg").exists()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall("^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]
