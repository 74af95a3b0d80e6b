"""The broker wheel."""

import duckdb
import numpy as np
import pandas as pd
import pytest

from coimpact_py import CoimpactError
from coimpact_py.planning.wheel import chances, deal, orders_needed, weights
from coimpact_py.synthetic.desk import COSTLY_BROKER
from tests.support.commands import coimpact


def a_year(true_bps, rng):
    """What four quarters of 2,000 orders cost, each dealt by the quarters before it."""
    shares, names, paid = np.full(true_bps.size, 1 / true_bps.size), [], []
    for _ in range(4):
        names.append(deal(rng.random(2000), shares, rng))
        paid.append(true_bps[names[-1]] + rng.normal(0, 60, 2000))
        so_far = pd.Series(np.concatenate(paid)).groupby(np.concatenate(names))
        costs = (so_far.mean() - so_far.mean().median()).to_numpy()
        shares = weights(chances(costs[None], so_far.sem().to_numpy()[None]), 0.05)
    return true_bps[np.concatenate(names)].mean()


def test_four_quarters_on_the_wheel_cost_less_than_even_weights():
    true_bps = np.array([0.0, 3, 3, 6, 12])
    years = [a_year(true_bps, np.random.default_rng(seed)) for seed in range(20)]
    assert max(years) < true_bps.mean()
    assert np.mean(years) < true_bps.mean() - 1


def test_beating_vwap_alone_earns_nothing():
    costs, errors = np.array([[0.0, 0], [-5, 0]]), np.array([[2, 2], [0.3, 0.3]])
    assert chances(costs, errors) == pytest.approx(0.5, abs=0.02)


def test_half_the_error_takes_four_times_the_orders():
    errors = np.full((1, 2), 2**0.5)
    assert orders_needed(np.array([[0, 2.8]]), errors, 1000) == pytest.approx(3000, abs=1)
    assert orders_needed(np.array([[0, 6.0]]), errors, 1000) == 0


def test_each_group_of_like_orders_is_dealt_by_the_weights():
    rng = np.random.default_rng(0)
    difficulty = rng.random(1000)
    names = deal(difficulty, np.array([0.5, 0.3, 0.2]), rng)
    for group in names[np.argsort(difficulty)].reshape(-1, 10):
        assert list(np.bincount(group)) == [5, 3, 2]


def test_the_costly_broker_gets_the_floor_and_a_seed_repeats_a_deal(quarter, tmp_path):
    names = quarter.wheel().names.set_index("name")
    assert names.weight.sum() == pytest.approx(1)
    assert names.weight[COSTLY_BROKER] == pytest.approx(0.05, abs=1e-3)
    basket, dealt = tmp_path / "basket.csv", tmp_path / "dealt.csv"
    orders = quarter.query("select symbol, 'buy' as side, 5000 as quantity from symbols order by 1")
    orders.to_csv(basket, index=False)
    coimpact("wheel", "--deal", basket, "--seed", 7, "-o", dealt, db=quarter.path)
    assert list(pd.read_csv(dealt).broker) == list(quarter.wheel(deal=orders, seed=7).dealt.broker)
    assert list(pd.read_csv(dealt).broker) != list(quarter.wheel(deal=orders, seed=8).dealt.broker)
    with pytest.raises(CoimpactError, match=r"Choose from algo, broker"):
        quarter.wheel("venue")


def test_a_broker_who_was_given_easy_orders_is_judged_on_random_ones(reviewed_quarter, copy_of):
    warehouse = copy_of(reviewed_quarter)
    found = warehouse.wheel()
    with duckdb.connect(warehouse.path) as con:
        con.execute("update internal.int_scorecard_sums set is_random = false")
    fair, fooled = (w.names.set_index("name").loc["BROKER_A"] for w in (found, warehouse.wheel()))
    assert found.is_random
    assert abs(fair.excess_bps) < 2 * fair.error_bps
    assert fooled.excess_bps < -2 * fooled.error_bps
