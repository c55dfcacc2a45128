"""The report, in real Chromium."""

import json
import re
import shlex
import shutil
from contextlib import contextmanager
from functools import cache

import pytest
from playwright.sync_api import sync_playwright

import warehouse
from tests.commands import printed_rows, run
from tests.inputs import HOSTILE, shared, tool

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
    def write(db, country, boundaries=None):
        path = tmp_path_factory.mktemp("report") / "report.html"
        warehouse.report(path, country, boundaries=boundaries, db=db)
        return path

    return write


@pytest.fixture
def opened(browser, written):
    @contextmanager
    def open_report(db, country, width=1200, boundaries=None):
        path = written(db, country, boundaries)
        with browser.new_context(viewport={"width": width, "height": 900}, offline=True) as context:
            page, faults, requests = context.new_page(), [], []
            page.on("pageerror", lambda error: faults.append(error))
            page.on("console", lambda line: line.type == "error" and faults.append(line.text))
            page.on("request", lambda request: requests.append(request.url))
            page.goto(path.as_uri())
            assert_drawn(page)
            yield page
        assert faults == []
        assert [url for url in requests if not url.startswith("blob:")] == [path.as_uri()]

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
        "section", "all => all.map(one => one.querySelectorAll('svg .role-mark > *').length)"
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


@pytest.mark.parametrize("width", [1200, 360])
def test_bangladesh_is_one_story_to_2022(opened, bundled, width):
    with opened(bundled, "Bangladesh", width) as page:
        assert page.locator("main h2").all_text_contents() == [
            *("Where fertility stands", "Why it changed", "How sure that is", "Where it differs"),
            *("How the country compares", "What would move it", "What follows"),
        ]
        findings = page.inner_text("#findings")
        assert "From 1993-94 to 2022 the observed TFR fell by 1.10 births" in findings
        assert page.locator("section:not(:has(.subject a))").count() == 0
        assert "uses haq2019 (published), because" in panel_of(page, "dimension").inner_text()
        assert "Mymensingh" in panel_of(page, "region-measure").locator(".chart").text_content()
        choose(page, "period", "2004 to 2014")
        assert "its sign is in dispute" in panel_of(page, "period").inner_text()


def test_the_controls_change_the_charts(opened, bundled):
    with opened(bundled, "Bangladesh") as page:
        assert "Lowest" in choose(page, "dimension", "wealth")
        assert "0.405" in choose(page, "country-measure", "Cc")
        assert "Mymensingh left Dhaka" not in page.inner_text("main")
        choose(page, "region-measure", "Cm")
        assert "Mymensingh left Dhaka" in panel_of(page, "region-measure").inner_text()
        drawings = set()
        sources = page.eval_on_selector_all("#source option", "all => all.map(one => one.value)")
        for source in sources[1:]:
            drawings.add(choose(page, "source", source))
        assert len(drawings) > 4
        choose(page, "source", "rabbi2018")
        assert choose(page, "method", "published") != choose(page, "method", "breastfeeding")


@pytest.mark.parametrize(("source", "levers"), [("", 3), ("rabbi2018", 4), ("haq2018", 3)])
def test_the_sliders_give_the_tfr_of_simulate(opened, bundled, source, levers):
    with opened(bundled, "Bangladesh") as page:
        choose(page, "source", source)
        sliders = page.locator(".sliders").first
        assert sliders.locator("input").count() == levers
        assert page.locator("input[type=range]").count() == 4
        for slider in sliders.locator("input").all():
            slider.press("PageDown")
            slider.press("ArrowRight")
        command = shlex.split(sliders.locator(".command").inner_text())
        assert command.count("--set") == levers
        [row] = printed_rows(*command[1:], db=bundled)
        assert sliders.locator("output").inner_text() == f"{row['tfr_scaled']:.2f}" != "2.30"
        sliders.get_by_text("Reset").press("Enter")
        assert sliders.locator("output").inner_text() == "2.30"


def test_a_slider_is_set_against_replacement_and_demand(opened, bundled):
    with opened(bundled, "Bangladesh") as page:
        page.locator("input[name=cpr_percent]").fill("80")
        text = page.locator(".sliders").first.inner_text()
        # 2.3 × (1 − 1.08 × 0.80 × 0.861) / (1 − 1.08 × 0.64 × 0.861)
        assert "1.46 0.64 below replacement" in text and "6.0 points above demand" in text


def test_a_chart_has_tooltips_and_can_be_saved(opened, bundled):
    with opened(bundled, "Bangladesh") as page:
        bars = page.locator(".chart").nth(1).locator(".role-mark.mark-rect > path")
        bars.first.hover(timeout=5000)
        assert "Marriage" in page.inner_text("#vg-tooltip-element")
        for kind, start in (("SVG", b"<svg"), ("PNG", b"\x89PNG")):
            with page.expect_download() as saved:
                panel_of(page, "region-measure").get_by_text(f"Save {kind}").click()
            assert saved.value.path().read_bytes().startswith(start)


@pytest.mark.parametrize("country", ["Tonga", "Vanuatu", "Palau", "ZZZ"])
def test_a_country_with_few_figures_has_only_the_panels_that_it_can_fill(opened, own, country):
    with opened(own, country, 375) as page:
        assert page.locator("#findings li").count()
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
        assert sum(map(float, people)) == pytest.approx(last / 1e6, abs=0.1)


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
        assert panel_of(page, "country-measure").locator("tbody tr").count() > 80
    assert written(panel, country, boundaries).stat().st_size < 5e6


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
        text = panel_of(page, "region-measure").inner_text()
        assert "for Barishal, Khulna, Mymensingh, Rajshahi, Rangpur and Sylhet." in text
        assert "Shapes: Us" in text
