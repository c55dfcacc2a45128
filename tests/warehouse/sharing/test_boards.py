"""The dashboards, as dbt-charts renders them."""

import re
from importlib.util import find_spec

import pytest
import yaml

from tests.commands import ROOT, column
from tests.inputs import tool
from warehouse.sharing.boards import boards_project, run_dct


def rendered(db, board, *options):
    tool(find_spec("dbt_charts"), "dbt-charts")
    with boards_project(db) as folder:
        assert run_dct(folder, "render", f"charts/{board}.yml", "-o", "board.svg", *options) == 0
        drawn = (folder / "board.svg").read_text("utf-8")
    return " ".join(re.sub("<[^>]*>", " ", re.sub("(?s)<style.*?</style>", "", drawn)).split())


def test_the_overview_has_the_figures_of_analytics(panel):
    text = rendered(panel, "overview")
    [countries] = column(
        panel, "select count(distinct country_iso3) from analytics.survey_indicators"
    )
    [highest] = column(
        panel, "select arg_max(country, value) from analytics.latest where indicator = 'tfr'"
    )
    assert f"{countries} Countries Loaded" in text
    assert highest in text.partition("Latest Survey of Each Country")[2][:200]
    assert "Southern Asia" in text.partition("Regions")[2]


@pytest.mark.parametrize(("country", "tfr"), [("Bangladesh", "2.3"), ("Côte d'Ivoire", "4.3")])
def test_the_picker_gives_a_countrys_figures(panel, country, tfr):
    text = rendered(panel, "country", "--var", f"country={country}")
    [contraception] = column(
        panel,
        """select sum(change_births) from analytics.changes
        where country = ? and component = 'contraception'""",
        country,
    )
    assert f"{tfr} Births per Woman" in text and f"{abs(contraception):.2f}" in text


def test_every_query_is_short_and_reads_only_analytics():
    boards = [yaml.safe_load(path.read_text("utf-8")) for path in ROOT.glob("boards/charts/*.yml")]
    queries = [query["sql"] for board in boards for query in board["queries"].values()]
    assert len(queries) > 8 and max(len(sql.splitlines()) for sql in queries) <= 10
    assert {name for sql in queries for name in re.findall(r"(?:from|join) (\w+)", sql)} == {
        "analytics"
    }
