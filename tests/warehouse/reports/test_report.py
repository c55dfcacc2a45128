"""The report, in real Chromium."""

import csv
import json
import re
import shlex
import shutil
import subprocess
from contextlib import contextmanager
from functools import cache

import pytest
from playwright.sync_api import sync_playwright
from pytest import approx

import warehouse
from tests.commands import printed, printed_rows, query, run
from tests.inputs import FAULTS, HOSTILE, shared, tool

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]


@pytest.fixture(scope="module")
def browser():
    chromium = tool(shutil.which("chromium") or shutil.which("chromium-browser"), "Chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=QUIET)


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    """Each report is written once."""

    @cache
    def write(db, country, boundaries=None, source=None):
        path = tmp_path_factory.mktemp("report") / "report (1).html"
        warehouse.report(path, country, boundaries=boundaries, source=source, db=db)
        return path

    return write


@pytest.fixture
def opened(browser, written):
    @contextmanager
    def open_report(db, country, width=1200, boundaries=None, source=None):
        path = written(db, country, boundaries, source)
        with browser.new_context(viewport={"width": width, "height": 900}, offline=True) as context:
            page, faults, requests = context.new_page(), [], []
            page.on("pageerror", lambda error: faults.append(error))
            page.on("console", lambda line: line.type == "error" and faults.append(line.text))
            page.on("request", lambda request: requests.append(request.url))
            page.add_init_script("delete Map.groupBy")  # As in the browsers of 2022.
            page.goto(path.as_uri())
            assert_drawn(page)
            yield page
        assert faults == []
        assert [url for url in requests if not url.startswith(("blob:", path.as_uri()))] == []

    return open_report


CLIPPED = """texts => texts.filter(text => {
    const [own, box] = [text, text.ownerSVGElement].map(node => node.getBoundingClientRect());
    const gaps = [own.left - box.left, box.right - own.right, own.top - box.top,
        box.bottom - own.bottom];
    return own.width && getComputedStyle(text).opacity > 0
        && (Math.min(...gaps) < -1.5 || text.textContent.includes('…'));
}).map(text => text.textContent)"""


def assert_drawn(page):
    page.wait_for_selector("body[data-state=drawn]")
    marks = page.eval_on_selector_all(
        "section:visible",
        "all => all.map(one => one.querySelectorAll('svg .role-mark > *').length)",
    )
    assert marks and all(marks)
    assert page.eval_on_selector_all("svg text", CLIPPED) == []
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    assert not re.search(r"\b(None|NaN|undefined|null)\b", page.inner_text("body"))


def choose(page, control, value):
    page.select_option(f"#{control}", value)
    assert_drawn(page)
    return " ".join(page.locator(".chart").all_text_contents())


def panel_of(page, control):
    return page.locator("section", has=page.locator(f"#{control}"))


def downloaded(page, control):
    with page.expect_download() as saved:
        panel_of(page, control).get_by_text("Download CSV").press("Enter")
    return list(csv.reader(saved.value.path().read_text("utf-8-sig").splitlines()))


@pytest.mark.parametrize("width", [1200, 360])
def test_bangladesh_opens_with_figures_and_has_no_internal_name(opened, bundled, width):
    with opened(bundled, "Bangladesh", width) as page:
        figures = page.locator("#headlines strong")
        assert [figures.nth(n).inner_text() for n in (0, 2)] == ["2.3", "64%"]
        assert figures.last.bounding_box()["y"] < 500
        findings = page.inner_text("#findings")
        assert "total fertility rate (TFR)" in findings and "fell by 4.00 births" in findings
        assert page.locator("section:visible:not(:has(.subject a))").count() == 0
        text = page.inner_text("body")
        assert re.findall(r"\w+_\w+|\b(?:merged|bdhs|haq2019|auto)\b|R²", text) == []


def test_the_explorer_draws_the_figures_of_analytics_and_keeps_them(opened, panel):
    with opened(panel, "Bangladesh") as page:
        assert "India" in panel_of(page, "measure").locator(".chips").inner_text()
        choose(page, "measure", "cpr_percent")
        page.focus("#add-country")
        page.keyboard.type("Peru")
        page.keyboard.press("Enter")
        assert_drawn(page)
        page.reload()
        assert_drawn(page)
        assert "Peru" in panel_of(page, "measure").locator(".chart").text_content()
        header, *body = downloaded(page, "measure")
        assert header == ["Country", "Year", "Contraceptive use (percent of married women)", "Kind"]
        stored = """select year, cpr_percent from analytics.country_years
            where country = 'Peru' and cpr_percent is not null"""
        assert {int(year): float(use) for name, year, use, _ in body if name == "Peru"} == approx(
            dict(map(dict.values, query(panel, stored))), abs=0.001
        )

        kinds = {int(year): kind for name, year, _, kind in body if name == "Bangladesh"}
        assert (kinds[2014], kinds[2015]) == ("survey", "interpolated")
        choose(page, "measure", "ca")
        kinds = {row[3] for row in downloaded(page, "measure") if row[0] == "Bangladesh"}
        assert kinds == {"estimate", "interpolated"}

        choose(page, "measure", "cpr_percent")
        choose(page, "view", "map")
        page.locator("#map-year").fill("2004")
        assert_drawn(page)
        in_2004 = "from analytics.country_years where year = 2004 and cpr_percent is not null"
        assert {row[0] for row in downloaded(page, "measure")[1:]} == {
            row["country"] for row in query(panel, in_2004)
        }


def test_any_period_is_the_sum_of_its_steps(opened, panel):
    with opened(panel, "Kenya") as page:
        choose(page, "from", "2003")
        drawn = choose(page, "to", "2014")
        sums = """select component, sum(change_births) from analytics.changes
            where country = 'Kenya' and from_year >= 2003 and to_year <= 2014 group by 1"""
        expected = dict(map(dict.values, query(panel, sums)))
        assert f"−{-expected['contraception']:.2f}" in drawn
        page.reload()
        assert_drawn(page)
        parts = {name.lower(): float(births) for name, births, *_ in downloaded(page, "from")[1:]}
        assert parts == approx(expected | {"tfr in 2003": 4.9, "tfr in 2014": 3.9}, abs=1e-5)


def test_the_other_controls_change_their_charts(opened, bundled):
    with opened(bundled, "Bangladesh") as page:
        assert "Lowest" in choose(page, "dimension", "wealth")
        assert "27.0" in choose(page, "mix", "2014")
        page.get_by_role("link", name="For specialists").press("Enter")
        page.wait_for_selector("section:has(#period) svg")
        choose(page, "period", "2004 to 2014")
        assert "its sign is in dispute" in panel_of(page, "period").inner_text()


@pytest.mark.parametrize(("source", "levers"), [(None, 3), ("rabbi2018", 4)])
def test_the_sliders_give_the_tfr_of_simulate(opened, bundled, source, levers):
    with opened(bundled, "Bangladesh", source=source) as page:
        section = page.locator("section", has=page.locator(".sliders")).first
        assert section.locator("input").count() == levers
        for slider in section.locator("input").all():
            slider.press("PageDown")
            slider.press("ArrowRight")
        command = shlex.split(section.locator(".command").text_content())
        assert command.count("--set") == levers
        [row] = printed_rows(*command[1:], db=bundled)
        assert section.locator("output").inner_text() == f"{row['tfr_scaled']:.2f}" != "2.30"
        section.get_by_text("Reset").press("Enter")
        assert section.locator("output").inner_text() == "2.30"


def test_a_slider_is_set_against_replacement_and_demand(opened, bundled):
    with opened(bundled, "Bangladesh") as page:
        page.locator("input[name=cpr_percent]").fill("80")
        text = page.locator(".sliders").first.inner_text()
        # 2.3 × (1 − 1.08 × 0.80 × 0.861) / (1 − 1.08 × 0.64 × 0.861)
        assert "1.46, which is 0.64 below replacement" in text and "6 points above demand" in text


def test_a_chart_has_tooltips_and_can_be_saved(opened, bundled):
    with opened(bundled, "Bangladesh") as page:
        bars = panel_of(page, "from").locator(".role-mark.mark-rect > path")
        bars.nth(1).hover(timeout=5000)
        assert "Marriage" in page.inner_text("#vg-tooltip-element")
        panel_of(page, "region-measure").get_by_text("Notes and data").click()
        for kind, start in (("SVG", b"<svg"), ("PNG", b"\x89PNG")):
            with page.expect_download() as saved:
                panel_of(page, "region-measure").get_by_text(f"Save {kind}").click()
            assert saved.value.path().read_bytes().startswith(start)


@pytest.mark.parametrize("country", ["Tonga", "Vanuatu", "Palau", "ZZZ"])
def test_a_country_with_few_figures_has_only_the_panels_that_it_can_fill(opened, own, country):
    with opened(own, country, 375) as page:
        assert page.inner_text("#findings")
        assert "What follows" not in page.inner_text("main")


def test_users_text_stays_text(opened, own):
    with opened(own, "Fiji") as page:
        choose(page, "dimension", "club")
        assert set(HOSTILE) <= set(page.locator("td").all_text_contents())
        assert page.locator("b").count() == 0


def test_each_saved_plan_has_its_pyramids(opened, copy):
    run("plan", "Bangladesh", "--tfr", "2025=2.3", "--save", HOSTILE[1], db=copy)
    with opened(copy, "Bangladesh") as page:
        choose(page, "plan", HOSTILE[1])
        choose(page, "year", "2070")
        people = panel_of(page, "plan").locator("td:last-child").all_text_contents()
        last = warehouse.plan("Bangladesh", tfr={2025: 2.3}, db=copy).population.iloc[-1]
        assert sum(map(float, people)) == approx(last / 1e6, abs=0.1)


@pytest.mark.parametrize(
    ("country", "file", "regions", "credit"),
    [
        ("Bangladesh", "geoBoundaries-BGD-ADM1_simplified.geojson", 8, "© OpenStreetMap contrib"),
        ("Ethiopia", "sdr_subnational_boundaries_ET2016DHS.zip", 11, "Spatial Data Repository"),
        ("Nigeria", "sdr_subnational_boundaries_NG2018DHS.zip", 6, "Spatial Data Repository"),
    ],
)
def test_real_regions_find_their_shapes(opened, written, panel, country, file, regions, credit):
    boundaries = shared(f"maps/{file}")
    with opened(panel, country, 375, boundaries) as page:
        drawn = panel_of(page, "region-measure")
        assert drawn.locator(".mark-shape").nth(1).locator("path").count() == regions
        assert credit in drawn.inner_text() and "No shape" not in drawn.inner_text()
        assert page.locator("#add-country option").count() > 70
    assert written(panel, country, boundaries, None).stat().st_size < 5e6


def test_districts_are_not_taken_for_the_divisions_that_they_are_named_like(bundled, tmp_path):
    districts = shared("maps/geoBoundaries-BGD-ADM2_simplified.geojson")
    done = run("report", tmp_path / "r.html", "--boundaries", districts, db=bundled)
    assert "its 64 shapes are smaller areas" in done.stderr


def test_a_region_with_no_shape_is_listed(opened, bundled, tmp_path):
    def division(name, x):
        ring = [[x, 23], [x + 1, 23], [x + 1, 24], [x, 24], [x, 23]]
        shape = {"type": "Polygon", "coordinates": [ring]}
        return {"type": "Feature", "properties": {"nom": name}, "geometry": shape}

    features = [division("DHAKA", 90), division("Chittagong Division", 91)]
    (file := tmp_path / "two.json").write_text(json.dumps({"features": features, "credit": "Us"}))
    with pytest.warns(match="No shape"), opened(bundled, "Bangladesh", 1200, file) as page:
        text = panel_of(page, "region-measure").text_content()
        assert "No shape was found for Barishal, Khulna, Mymensingh, Rajshahi" in text
        assert "Shapes: Us" in text


def test_states_find_their_shapes_by_older_names_with_only_a_tfr(opened, copy):
    warehouse.load(FAULTS / "map_states_tfr_only.csv", db=copy)
    with opened(copy, "India", 1200, FAULTS / "map_states.geojson") as page:
        drawn = page.locator("section:visible", has=page.locator(".mark-shape"))
        assert drawn.locator(".mark-shape").nth(1).locator("path").count() == 5


def test_a_country_alone_names_the_file(bundled, tmp_path):
    run("report", "Nepal", db=bundled, cwd=tmp_path)
    assert "<h1>Fertility in Nepal</h1>" in (tmp_path / "nepal.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("country", "start", "end"),
    [("Bangladesh", 2004, 2014), ("Bangladesh", 2011, 2022), ("Nigeria", 2013, 2024)],
)
def test_a_period_has_the_commands_sentence_marks_and_limits(opened, bundled, country, start, end):
    command = printed("decompose", country, "--from", start, "--to", end, db=bundled)
    with opened(bundled, country) as page:
        choose(page, "from", str(start))
        drawn = choose(page, "to", str(end)).replace("−", "-")
        section = panel_of(page, "from")
        assert command.startswith(section.locator(".lead").inner_text() + " Change in births")
        limits = section.locator(".limit").all_inner_texts()
        assert limits and all(limit in command.replace("`", "") for limit in limits)
        marked = re.findall(r"[-+]\d\.\d\d[*~]", command)
        assert marked and re.findall(r"[-+]\d\.\d\d[*~]", drawn) == marked


def test_a_shared_link_opens_at_its_chart_and_a_map_keeps_its_key(opened, bundled):
    with opened(bundled, "Bangladesh") as page:
        choose(page, "dimension", "wealth")
        link = page.url
        page.goto("about:blank")
        page.goto(link)
        assert_drawn(page)
        assert abs(panel_of(page, "dimension").bounding_box()["y"]) < 5
        key = panel_of(page, "region-measure").locator(".role-legend-gradient path")
        assert key.get_attribute("fill").startswith("url(#")
        assert "University of Washington" in page.text_content("#notices")


def test_the_population_panel_says_what_it_assumes(opened, bundled):
    with opened(bundled, "Bangladesh") as page:
        lead = page.locator("section", has=page.get_by_role("heading", name="Population")).locator(
            ".lead"
        )
        assert "assumes a TFR of 1.79" in lead.inner_text() and "found 2.3" in lead.inner_text()


def test_a_slider_that_is_moved_back_gives_the_surveys_tfr(opened, bundled):
    with opened(bundled, "Bangladesh") as page:
        for slider in page.locator(".sliders input").all():
            slider.press("ArrowRight")
            slider.press("ArrowLeft")
        assert page.inner_text(".sliders output") == "2.30"


def test_the_world_map_gives_the_figure_of_the_outlined_country(opened, bundled):
    with opened(bundled, "Bangladesh") as page:
        choose(page, "view", "map")
        panel_of(page, "view").locator(".mark-shape").last.locator("path").hover(timeout=5000)
        assert "Bangladesh" in page.inner_text("#vg-tooltip-element")


def test_on_a4_no_type_is_under_seven_points_and_the_sources_are_there(opened, panel, tmp_path):
    tool(shutil.which("pdftohtml"), "Poppler")
    with opened(panel, "Afghanistan", 1600) as page:
        page.click("#sources summary")
        page.pdf(path=tmp_path / "report.pdf", format="A4")
    to_xml = ["pdftohtml", "-xml", "-stdout", "-i", "-zoom", "3", tmp_path / "report.pdf"]
    xml = subprocess.check_output(to_xml, text=True)
    assert min(int(size) for size in re.findall(r'<fontspec [^>]*size="(\d+)"', xml)) / 3 >= 7
    assert "Bongaarts" in xml.rpartition("Sources and method")[2]
