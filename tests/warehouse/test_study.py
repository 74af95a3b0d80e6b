"""The published tables against an independent calculation, and against what was planted."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from coimpact_py import fit_ansatz, gaussian_impact, sign_model_impact
from coimpact_py.study.curves import FORMS
from tests.benchmarks import baseline
from tests.benchmarks.agreement import assert_agrees
from tests.support.commands import assert_same_tables, dbt
from tests.support.markets import PLANTED


@pytest.fixture(scope="module")
def judged(market):
    return baseline.judge(*baseline.read_market(market.path.parent / "in"))


@pytest.fixture(scope="module")
def orders(market):
    return market.query("from metaorders").assign(
        size=lambda d: d.phi.abs(), y=lambda d: d.sign * d.normalized_return
    )


def test_the_warehouse_matches_pandas(market, judged):
    assert_agrees(market, baseline.study(judged))


def test_participation_times_duration_is_the_size(orders, judged):
    kept = judged[judged.reason == ""]
    assert_allclose(orders.participation_rate * orders.volume_duration, orders["size"])
    assert_allclose(
        np.sort(orders.participation_rate), np.sort(kept.quantity / kept.interval_volume)
    )


def test_the_other_curve_families_match_pandas(market, orders):
    few = orders[orders.n_metaorders <= 10]
    segments = {
        ("by_rho", "correlated"): few[few.rho >= 0.05],
        ("by_rho", "uncorrelated"): few[few.rho.abs() <= 0.05],
        ("by_year", "2022"): orders,
        ("by_size", "small"): orders[orders.size_group == "small"],
    }
    assert set(segments["by_rho", "uncorrelated"].n_metaorders) == {4, 7, 9}
    for key, part in segments.items():
        expected = baseline.binned(part[["trade_date", "size", "y"]])
        curve = market.query("from impact_curves where curve = ? and segment = ? order by bin", key)
        assert_allclose(curve[expected.columns], expected, rtol=1e-9)


def test_size_groups_are_thirds_by_market_capitalisation(market):
    groups = market.query("""
        select size_group, min(market_cap) as low, max(market_cap) as high,
            count(distinct symbol) as n
        from stock_days join daily_bars using (trade_date, symbol)
        where month(trade_date) = 3 group by all order by low""")
    assert list(groups.size_group) == ["small", "mid", "large"]
    assert (groups.high.to_numpy()[:-1] <= groups.low.to_numpy()[1:]).all()
    assert np.ptp(groups.n) <= 1


def test_the_fits_are_the_librarys(market, orders):
    fits = fit_ansatz(orders.phi, orders.symbol, orders.normalized_return, orders.trade_date)
    stored = market.query("from ansatz_fits").set_index("variant")
    for name in ("alpha", "delta_low", "y_ratio_high", "r_squared"):
        assert_allclose(stored[name], [getattr(fits[v], name) for v in stored.index], rtol=1e-6)


@pytest.mark.parametrize(
    ("name", "law", "best"),
    [
        ("square_root", "square_root", "net_flow"),
        ("additive", "additive", "additive"),
        ("episodes", "net_flow", "net_flow"),
    ],
)
def test_the_planted_law_is_recovered_chosen_and_best_out_of_sample(
    planted_market, name, law, best
):
    warehouse, planted = planted_market(name), PLANTED[name]
    (free,) = warehouse.query("from ansatz_fits where variant = 'free'").to_dict("records")
    assert free["status"] == "ok"
    for parameter in ("alpha", "delta", "y_ratio"):
        width = free[f"{parameter}_high"] - free[f"{parameter}_low"]  # four standard errors
        assert abs(free[parameter] - getattr(planted, parameter)) < width < 0.2
    assert warehouse.query("from impact_law").law[0] == law
    verdicts = warehouse.query("from walk_forward_summary").set_index("law").verdict
    assert dict(verdicts) == dict.fromkeys(verdicts.index, "worse") | {best: "best"}
    peak = warehouse.query("select arg_max(alpha, adjusted_r_squared) as a from shape_free_test")
    assert peak.a[0] == pytest.approx(planted.alpha, abs=0.11)


def test_walk_forward_uses_earlier_months_only(market):
    days = market.query("from stock_days")
    past, month = days[days.trade_date < "2022-03"], days[days.trade_date.dt.month == 3]
    y_ratio = past.net_phi @ past.normalized_return / (past.net_phi @ past.net_phi)
    misses = month.normalized_return - y_ratio * month.net_phi
    row = market.query("from walk_forward where law = 'linear' and month = '2022-03-01'")
    expected = [y_ratio, 1 - (misses**2).sum() / (month.normalized_return**2).sum()]
    assert_allclose([row.y_ratio[0], row.r_squared[0]], expected, rtol=1e-9)


def test_the_independent_herfindahl_index_is_what_drawing_gives(market, orders):
    draws = np.random.default_rng(0).choice(orders["size"], (200_000, 5))
    zeta = (draws**2).sum(axis=1) / draws.sum(axis=1) ** 2
    stored = market.query("from crowding_by_n").set_index("n_metaorders").independent_herfindahl
    assert stored[1] == pytest.approx(1, abs=1e-6)
    assert stored[5] == pytest.approx(zeta.mean(), abs=4 * zeta.std() / np.sqrt(zeta.size))


def test_the_distributions_are_densities_of_the_orders(market, orders):
    totals = market.query("""
        select sum(density * (bin_high - bin_low)) as mass from order_distributions
        group by measure, side""")
    assert_allclose(totals.mass, [1] * 5)
    assert market.query("from joint_distribution").n_metaorders.sum() == len(orders)
    value = market.query("from market_statistics").set_index("statistic").value
    assert value.participation_duration_correlation == pytest.approx(
        orders.participation_rate.corr(orders.volume_duration)
    )


def test_every_curve_has_its_four_fits(market):
    fits = market.query("from curve_fits")
    assert len(fits) == len(FORMS) * len(market.query("from y_ratios"))
    alone = fits[(fits.curve == "by_n") & (fits.segment == "1") & (fits.form == "power_law")]
    assert (abs(alone["shape"] - 0.5) < 4 * alone.shape_error).all()


def test_the_sign_model_fits_its_own_market_and_the_gaussian_misses_the_intercept(planted_market):
    warehouse = planted_market("half_normal")
    verdicts = warehouse.query("from model_fits where curve = 'all'").set_index("model").verdict
    assert (verdicts.sign_model, verdicts.gaussian) == ("consistent", "rejected")
    smallest = warehouse.query("from model_vs_data where curve = 'all' and bin = 1")
    z_score = smallest.set_index("model").z_score
    assert abs(z_score.sign_model) < 3
    assert z_score.gaussian > 5


def test_fat_tailed_sizes_need_the_observed_sizes(market):
    verdicts = market.query("from model_fits where curve = 'all'").set_index("model").verdict
    assert (verdicts.sign_model_observed, verdicts.sign_model) == ("consistent", "rejected")


def test_model_curves_are_the_calibrated_theory_and_its_average(market):
    curves = market.query("""
        select model_curves.*, phi_std, mean_rho, n_stock_days from model_curves
        join calibration using (n_metaorders) where sample = 'all' and model = 'sign_model'""")
    some = curves[curves.n_metaorders == 4]
    assert_allclose(
        some.normalized_impact, sign_model_impact(some.phi, 4, some.phi_std, some.mean_rho)
    )
    at_zero = curves[curves.phi == 0]
    mixes = market.query("from model_curves where model = 'sign_model' and phi = 0")
    mixes = mixes.set_index("weighting").intercept
    assert mixes.stock_days == pytest.approx(
        np.average(at_zero.impact, weights=at_zero.n_stock_days)
    )
    orders = at_zero.n_stock_days * at_zero.n_metaorders
    assert mixes.metaorders == pytest.approx(np.average(at_zero.impact, weights=orders))


def test_the_stored_simulation_agrees_with_the_exact_curves(market):
    pairs = market.query("""
        select simulated.normalized_impact - exact.normalized_impact as gap, standard_error,
            exact.normalized_impact as impact
        from simulated_curves as simulated join model_curves as exact using (model, n_metaorders)
        where abs(simulated.phi - exact.phi) <= 1e-9 * exact.phi""")
    assert len(pairs) == 2 * 9 * 6
    assert (pairs.gap.abs() < 4.5 * pairs.standard_error + 0.005 * pairs.impact).all()


def test_the_functions_are_on_every_kind_of_connection(market):
    sql = "select gaussian_impact(x, 5, 0.008, 0.1, 0.5) as i from unnest([0.01, null]) as t(x)"
    expected = pytest.approx(gaussian_impact(0.01, 5, 0.008, 0.1))
    with market.connect() as con:
        assert con.execute(sql).fetchall() == [(expected,), (None,)]
    assert market.query(sql).i[0] == pd.read_sql(sql, market.engine).i[0] == expected


def test_plain_dbt_gives_the_same_tables_and_documents_them(planted_market, copy_of):
    built = planted_market("crowded")
    plain = copy_of(built)
    assert "[WARNING]" not in dbt(plain, "build", "--full-refresh", name="plain name.duckdb")
    assert_same_tables(built, plain)
    assert not plain.status()["build_due"]
    dbt(plain, "docs", "generate", DBT_WRITE_JSON="true")
    assert "metaorder_moves" in (plain.path.with_suffix(".dbt") / "catalog.json").read_text()
    assert "PASS freshness" in dbt(plain, "source", "freshness")
