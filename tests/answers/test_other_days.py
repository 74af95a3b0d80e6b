"""How much impact stays, and whether tomorrow's crowd can be seen coming."""

import pandas as pd
import pytest

from tests.support.commands import build_only, coimpact, finding, words


def after_ten_days(warehouse):
    return warehouse.query("from impact_decay where horizon_days = 10").iloc[0]


def test_half_stays_though_a_plain_average_says_more(planted_market, priced):
    noisy, decay = after_ten_days(priced), after_ten_days(planted_market("fading"))
    assert noisy.remaining_low < 0.5 < noisy.remaining_high
    assert decay.remaining_share == pytest.approx(0.5, abs=0.1)
    assert decay.remaining_low < 0.5 < decay.remaining_high
    assert decay.naive_share > 0.8
    assert priced.query("from impact_decay").horizon_days.max() == 20


def test_all_of_it_stays(planted_market):
    assert after_ten_days(planted_market("a_tenth")).remaining_share == pytest.approx(1, abs=0.1)


def test_with_no_impact_there_is_nothing_to_decay(planted_market):
    decay = after_ten_days(planted_market("chasing_the_market"))
    assert pd.isna(decay.remaining_share)
    assert "no impact" in decay.reason


def both_sides(warehouse):
    orders = pd.DataFrame({"symbol": [f"SYN{n:05}" for n in range(20)], "quantity": 9000})
    return [warehouse.estimate(orders.assign(side=side)) for side in ("buy", "sell")]


def test_going_with_a_persistent_crowd_costs_more(priced):
    buys, sells = both_sides(priced)
    assert ((buys.shortfall_bps - sells.shortfall_bps) * buys.expected_net_phi > 0).all()
    assert buys.exposure_rank.idxmin() == buys.forecast_move_bps.idxmax()
    order = ("--symbol", "SYN00001", "--side", "buy", "--quantity", 9000)
    assert "it is worth" in words(coimpact("estimate", *order, db=priced.path).stdout)


def test_with_independent_days_the_forecast_moves_no_estimate(planted_market):
    warehouse = planted_market("a_tenth")
    buys, sells = both_sides(warehouse)
    assert list(buys.shortfall_bps) == list(sells.shortfall_bps)
    assert "has no skill" in finding(warehouse, "coming").answer


def test_later_months_never_change_an_earlier_forecast(priced, copy_of):
    earlier = copy_of(priced)
    for load_id in priced.query("from loads where first_date >= '2022-12-01'").load_id:
        earlier.unload(int(load_id))
    build_only(earlier, "crowd_forecast")
    query = """select symbol, trade_date, expected_net_phi from crowd_forecast
        where trade_date <= '2022-12-01' order by all"""
    assert earlier.query(query).expected_net_phi.abs().max() > 0
    pd.testing.assert_frame_equal(earlier.query(query), priced.query(query), rtol=1e-9)
