"""The report in a real browser."""

import shutil
from contextlib import contextmanager

import numpy as np
import pytest
from playwright.sync_api import sync_playwright

from coimpact_py.report.chart import Chart
from tests.support import desk

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
N_FIGURES = 33


@contextmanager
def opened(warehouse, tmp_path, width=1280):
    """The page once drawn. On the way out, it must have logged no error and fetched nothing."""
    path = warehouse.report(tmp_path / "report.html")
    assert path.stat().st_size < 8e6
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if chromium is None:
        pytest.skip("no Chromium on the PATH")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=QUIET)
        page = browser.new_page(viewport={"width": width, "height": 900})
        errors, requests = [], []
        page.on("console", lambda message: message.type == "error" and errors.append(message.text))
        page.on("pageerror", errors.append)
        page.on("dialog", errors.append)
        page.on("request", lambda request: requests.append(request.url))
        page.goto(path.as_uri())
        page.wait_for_selector("body[data-ready]", timeout=90_000)
        yield page
        assert errors == []
        assert [url for url in requests if not url.startswith(("data:", "blob:"))] == [
            path.as_uri()
        ]


def missing(page):
    """The figures that say what they need. Every other one must have marks in it."""
    assert page.locator("figure").count() == N_FIGURES
    marks = ".point, .js-line, .heatmaplayer image"
    for chart in page.locator(".chart").all():
        assert chart.locator(f".cartesianlayer :is({marks})").count(), chart.get_attribute(
            "data-name"
        )
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    assert not {"nan", "None", "inf"} & set(page.inner_text("main").split())
    return {figure.get_attribute("id") for figure in page.locator("figure:has(.missing)").all()}


def test_a_synthetic_market_has_every_figure(market, tmp_path):
    with opened(market, tmp_path) as page:
        assert missing(page) == set()
        assert "synthetic" in page.inner_text(".banner")
        assert page.locator(".finding").last.bounding_box()["y"] < 600
        assert page.locator("nav a").count() == page.locator("section").count()


def test_nse_on_a_phone_says_what_it_lacks(nse, tmp_path):
    with opened(nse, tmp_path, width=380) as page:
        assert missing(page) == {
            "model_vs_uncorrelated",
            "participation_rate",
            "volume_duration",
            "joint_density",
            "broker_residual",
        }
        assert "interval_volume" in page.inner_text("#joint_density")
        assert "cannot tell its exponent" in page.inner_text("main")
        assert page.locator(".banner:visible").count() == 0


def test_a_nearly_empty_warehouse_cannot_tell(one_row, tmp_path):
    with opened(one_row, tmp_path) as page:
        assert {"impact_curve", "r_squared_map", "walk_forward", "model_vs_all"} < missing(page)
        assert page.locator(".finding.open").count() == 3


def test_markup_in_names_stays_text(small_desk, tmp_path):
    with opened(small_desk, tmp_path) as page:
        for figure, name in (
            ("crowded_symbols", desk.MARKUP),
            ("investor_crowd", desk.MARKED_UP_INVESTOR),
        ):
            assert name[:19] in page.text_content(f"#{figure} .yaxislayer-above")
        assert page.locator("img").count() == 0


def test_a_negative_value_stays_on_a_log_axis():
    figure = Chart("x", "y").points("p", [1, 10, 100], [-0.01, 0.001, 1.0]).figure()
    assert figure.layout.yaxis.type != "log"
    assert list(np.sign(figure.data[0].y)) == [-1, 1, 1]
    assert "−0.01" in figure.layout.yaxis.ticktext
