"""The report in a real browser."""

import re

import numpy as np
import pytest

from coimpact_py.report.chart import Chart
from tests.support import desk
from tests.support.browser import opened

N_FIGURES = 42
FROM_PRICES = {"monthly_shortfall", "shortfall_by_size", "excess_cost"}


def missing(page):
    """The figures that say what they need. Every other one must have marks in it."""
    lacking = {line.get_attribute("id") for line in page.locator("li.missing").all()}
    assert page.locator("figure").count() + len(lacking) == N_FIGURES
    marks = ".cartesianlayer :is(.point, .js-line, .heatmaplayer image)"
    for chart in page.locator(".chart").all():
        assert chart.locator(marks).count(), chart.get_attribute("data-name")
    return lacking


def test_the_first_screen_has_five_plain_answers_and_every_figure_follows(priced, tmp_path):
    with opened(priced.report(tmp_path / "r.html")) as page:
        assert missing(page) == {"crowded_symbols"}  # None is planted, so it would show noise.
        assert len(priced.figures()) == N_FIGURES - 1
        assert "synthetic" in page.inner_text(".banner")
        assert page.locator(".headline").count() == 5
        assert page.locator(".headline").last.bounding_box()["y"] < 800
        before_the_glossary = page.inner_text("main").partition("The paper's study")[0]
        assert "DESK000" in before_the_glossary
        assert not re.findall("[\u0370-\u03ff]", before_the_glossary)

        for size, participation in ((1, ""), (0.02, ""), (8, 20)):
            for name, value in {
                "size": size,
                "volatility": 3,
                "participation": participation,
            }.items():
                page.fill(f"#calculator [name={name}]", str(value))
            rate = participation / 100 if participation else None
            order = priced.estimate(phi=size / 100, volatility=0.03, participation_rate=rate).iloc[
                0
            ]
            text = page.inner_text("#calculator output")
            assert (
                f"{order.shortfall_bps:.1f} basis points (95%: {order.shortfall_low_bps:.1f} to "
                f"{order.shortfall_high_bps:.1f})"
            ) in text
            assert f"between {order.outcome_low_bps:.0f} and {order.outcome_high_bps:.0f}" in text
            move = float(re.search(r"should move (\S+)", text)[1])
            assert move == pytest.approx(order.impact_bps, abs=0.06)  # It shows one decimal.


def test_nse_on_a_phone_says_what_it_lacks(nse, tmp_path):
    with opened(nse.report(tmp_path / "r.html"), width=380) as page:
        lacking = missing(page)
        assert lacking >= {"shortfall_parts", "joint_density", "broker_residual"}
        assert not lacking & FROM_PRICES  # Bulk deals have prices, which the open can judge.
        assert "interval_volume" in page.text_content("#joint_density")
        assert "cannot tell its exponent" in page.inner_text("main")
        assert page.locator(".banner:visible").count() == 0


def test_a_nearly_empty_warehouse_cannot_tell(one_row, tmp_path):
    with opened(one_row.report(tmp_path / "r.html")) as page:
        assert {"impact_curve", "r_squared_map", "walk_forward", "model_vs_all"} < missing(page)
        assert page.locator(".headline.open").count() == 5


def test_a_small_desk_without_arrivals_gets_a_short_report_in_which_names_stay_text(
    small_desk, tmp_path
):
    with opened(small_desk.report(tmp_path / "r.html")) as page:
        assert missing(page) >= FROM_PRICES
        assert page.locator("figure:visible").count() <= 4
        assert "against the open" in page.locator(".headline").first.inner_text()
        assert desk.MARKED_UP_INVESTOR[:19] in page.text_content(
            "#investor_crowd .yaxislayer-above"
        )
        assert page.locator("img").count() == 0


def test_a_negative_value_stays_on_a_log_axis():
    figure = Chart("x", "y").points("p", [1, 10, 100], [-0.01, 0.001, 1.0]).figure()
    assert figure.layout.yaxis.type != "log"
    assert list(np.sign(figure.data[0].y)) == [-1, 1, 1]
    assert "−0.01" in figure.layout.yaxis.ticktext
