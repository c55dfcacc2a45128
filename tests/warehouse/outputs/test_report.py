"""The report, in real Chromium."""

import shutil
from contextlib import contextmanager

import pytest
from playwright.sync_api import sync_playwright

import warehouse
from tests.inputs import HOSTILE, tool

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]


@pytest.fixture(scope="module")
def browser():
    chromium = tool(shutil.which("chromium") or shutil.which("chromium-browser"), "Chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=QUIET)


@pytest.fixture
def opened(browser, tmp_path):
    @contextmanager
    def open_report(db, country, width=1200):
        path = tmp_path / "report.html"
        warehouse.report(path, country, db=db)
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


def assert_drawn(page):
    page.wait_for_selector("body[data-state=drawn]")
    marks = page.eval_on_selector_all(
        ".chart", "charts => charts.map(c => c.querySelectorAll('svg .role-mark > *').length)"
    )
    assert marks and all(marks)
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def choose(page, control, value):
    page.select_option(f"#{control}", value)
    assert_drawn(page)
    return " ".join(page.locator(".chart").all_text_contents())


@pytest.mark.parametrize("width", [1200, 375])
def test_bangladesh_has_findings_and_every_chart(opened, bundled, width):
    with opened(bundled, "Bangladesh", width) as page:
        findings = page.inner_text("#findings")
        assert "stalled from 1997 to 2000" in findings and "mattered most" in findings
        for part in (".chart", "details table", ".tools"):
            assert page.locator(part).count() == 8
        assert page.locator("section:has(.caveat:has-text('Source'))").count() == 8


def test_the_controls_change_the_charts(opened, bundled):
    with opened(bundled, "Bangladesh") as page:
        assert "Chattogram" in choose(page, "dimension", "region")
        assert "Lowest" in choose(page, "dimension", "wealth")
        drawings = set()
        for source in page.locator("#source option").all_text_contents():
            choose(page, "source", source)
            drawings.add(page.inner_html("#panels"))
        assert len(drawings) == page.locator("#source option").count() > 3
        choose(page, "source", "rabbi2018")
        assert choose(page, "method", "published") != choose(page, "method", "breastfeeding")


def test_a_chart_has_tooltips_and_can_be_saved(opened, bundled):
    with opened(bundled, "Bangladesh") as page:
        page.locator(".chart").nth(1).locator(".role-mark.mark-rect > path").first.hover(
            timeout=5000
        )
        assert "Marriage" in page.inner_text("#vg-tooltip-element")
        for kind, start in (("SVG", b"<svg"), ("PNG", b"\x89PNG")):
            with page.expect_download() as saved:
                page.get_by_text(f"Save {kind}").first.click()
            assert saved.value.path().read_bytes().startswith(start)


@pytest.mark.parametrize("country", ["Tonga", "Vanuatu", "Palau", "ZZZ"])
def test_a_country_with_one_survey_or_few_inputs(opened, own, country):
    with opened(own, country, 375) as page:
        text = page.inner_text("body")
        assert page.locator("#findings li").count()
        assert not any(word in text for word in ("None", "NaN", "undefined", "null"))


def test_users_text_stays_text(opened, own):
    with opened(own, "Fiji") as page:
        choose(page, "dimension", "club")
        assert set(HOSTILE) <= set(page.locator("td").all_text_contents())
        assert page.locator("b").count() == 0


def test_among_the_61_countries_of_the_panel(opened, real):
    with opened(real, "Niger", 375) as page:
        assert {"Namibia 2013", "Moldova 2005"} <= set(page.locator("td").all_text_contents())
