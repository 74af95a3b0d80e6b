"""Each name's moves from monthly sums, against the same from every order."""

import pytest
from numpy.testing import assert_allclose

from tests.support.commands import share_built_again


def assert_moves_are_those_of_every_order(warehouse):
    orders = warehouse.query("from metaorder_moves")
    weight = orders.traded_value * orders.base_rate.fillna(1)
    cards = warehouse.query("from moves_by_name where dimension = 'investor' order by name")
    assert len(cards) > 10
    for part, column in {
        "signed_return": "total",
        "own_impact": "own",
        "crowd_impact": "crowd",
    }.items():
        money = (
            (weight * orders.volatility * orders[part]).groupby(orders.investor).sum(min_count=1)
        )
        expected = 1e4 * money / weight.groupby(orders.investor).sum()
        assert_allclose(cards[f"{column}_bps"], expected, rtol=1e-9, atol=1e-9)


@pytest.mark.parametrize("name", ["square_root", "additive", "nse"])
def test_the_sums_give_what_every_order_gives(named, name):
    assert_moves_are_those_of_every_order(named(name))


@pytest.mark.parametrize(
    ("change", "share"), [("y_ratio = 3", 0), ("delta = 0.7", 1), ("law = 'additive'", 1)]
)
def test_only_a_law_of_another_shape_sums_every_month_again(market, copy_of, change, share):
    warehouse = copy_of(market)
    refit = f"update impact_law set {change}"
    assert share_built_again(warehouse, refit, "int_law_sums", "moves_by_name") == share
    assert_moves_are_those_of_every_order(warehouse)
