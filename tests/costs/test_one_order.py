"""One decision is one order. Each habit of a real book is planted, beside its opposite."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from coimpact_py.errors import InputError
from tests.support import habits
from tests.support.commands import build_only, finding
from tests.support.habits import ALONE, CROWDED, RANGE, planted, split

# No flow is carried, and every order is fresh, worked and has an arrival price.
PLAIN = replace(
    ALONE, seed=2, n_symbols=80, keep=0, long_share=0, cross_share=0, blind_share=0, delay_bps=0
)


def as_strangers(orders):
    """Two days' orders in a stock are put on one, under ids that every investor starts again."""
    is_moved = orders.groupby("symbol").cumcount() % 2 == 1
    beside = orders.groupby("symbol").shift()[is_moved]
    later = pd.Timedelta(seconds=1)
    others = beside.assign(
        symbol=orders.symbol,
        start_time=beside.start_time + later,
        price=beside.price * 1.0001,
        investor="OTHER",
    )
    rows = pd.concat([orders.assign(investor="ONE"), others])
    return rows.assign(order_id=(rows.stock % 5).astype(int).astype(str))


BOOKS = {
    "whole": (ALONE, lambda orders: orders),
    "investors": (ALONE, lambda orders: split(orders, np.random.default_rng(1))),
    "portfolios": (ALONE, lambda orders: split(orders, np.random.default_rng(2), "portfolio")),
    "crowded": (CROWDED, lambda orders: split(orders, np.random.default_rng(3))),
    "strangers": (PLAIN, as_strangers),
}
ONLY_COMPARED = "whole", "portfolios"
COMPARED = ["execution_costs", "parent_orders", "cost_summary", "cost_scorecards", "cost_model"]
COMPARED += ["cost_curve", "cost_surface", "cost_validation", "usual_explicit_costs"]


@pytest.fixture(scope="module")
def book(once):
    def build(name):
        desk, as_filed = BOOKS[name]

        def make(warehouse, folder):
            orders, bars, flows = planted(desk)
            habits.write(folder, as_filed(orders), bars, flows)
            if name in ONLY_COMPARED:
                for kind in folder.iterdir():
                    warehouse.load(kind.name, kind)
                build_only(warehouse, *COMPARED)
            else:
                warehouse.run(folder)

        return once(f"habits_{name}", make)

    return build


@pytest.fixture(scope="module")
def desk(book):
    return book("investors")


@pytest.fixture(scope="module")
def truth():
    return planted(ALONE)[0].eval("value = quantity * price")


def summary(warehouse, dimension="all", index="measure"):
    return warehouse.query("from cost_summary where dimension = ?", [dimension]).set_index(index)


def assert_covers(row, truth, column=""):
    """Within one and a half times its 95% interval, which is three standard errors."""
    value, low, high = (row[f"{column}{end}bps"] for end in ("", "low_", "high_"))
    assert abs(value - truth) < 0.75 * (high - low)


@pytest.mark.parametrize("name", ["investors", "portfolios"])
def test_splitting_orders_among_funds_and_brokers_changes_no_figure_of_the_desk(book, name):
    """Each of some nine thousand orders is split in a way of its own, drawn from a seed."""
    whole, parts = book("whole"), book(name)
    assert len(parts.query("from execution_costs")) > 10 * len(whole.query("from execution_costs"))
    for query in (
        "from cost_summary where dimension in ('all', 'month', 'style')",
        "select columns(lambda name: not regexp_matches(name, 'outcome|covariance')) from "
        "cost_model",
        *(
            "from cost_curve",
            "from cost_surface",
            "from cost_validation",
            "from usual_explicit_costs",
        ),
        "select name, n_orders, shortfall_bps, excess_bps from cost_scorecards where dimension = "
        "'month'",
        "select order_id, ordered_quantity, total_cost, style from parent_orders",
    ):
        one, other = (each.query(f"from ({query}) order by all") for each in (whole, parts))
        pd.testing.assert_frame_equal(one, other, rtol=1e-6, atol=1e-6, obj=query)


def test_a_desk_is_not_its_own_crowd_and_funds_at_one_price_never_differ(desk):
    model = desk.query("from cost_model").iloc[0]
    assert (model.n_crowded_orders, pd.isna(model.crowd_effect)) == (0, True)
    assert not desk.query("from crowd_forecast_skill").has_skill.any()
    assert set(desk.query("from cost_scorecards where dimension = 'investor'").verdict) == {
        "as_expected"
    }
    (spread,) = desk.query("""select max(spread) as most from (
        select max(total_bps) - min(total_bps) as spread from cost_attribution
        group by parent_id, trade_date, broker)""").most
    assert spread < 1e-6


def test_the_study_merges_a_blocks_allocations_and_keeps_its_brokers_apart(desk):
    blocks = desk.query("select distinct trade_date, order_id, broker from execution_costs")
    assert desk.query("from data_summary").n_loaded[0] == len(blocks)


def test_each_fund_has_its_share_of_the_whole_shortfall(desk):
    funds, paid = summary(desk, "investor", ["measure", "name"]), summary(desk)
    for measure in ("implementation_shortfall", "delay", "taxes", "impact"):
        assert len(funds.loc[measure]) == 12
        assert funds.money[measure].sum() == pytest.approx(paid.money[measure], abs=0.01)


def test_strangers_who_share_an_id_stay_a_crowd(book):
    market = book("strangers")
    rows = market.query("from execution_costs")
    n_pairs = (rows.investor == "OTHER").sum()
    assert market.query("from cost_model").n_crowded_orders[0] == 2 * n_pairs > 1000
    assert market.query("from data_summary").n_loaded[0] == len(rows) == rows.parent_id.nunique()


def test_a_real_crowd_is_found_beside_allocations(book):
    crowd = summary(book("crowded")).loc["crowding"]
    assert crowd.low_bps > 0
    assert_covers(crowd, habits.true_crowding_bps(planted(CROWDED)[0]))


@pytest.mark.parametrize(("name", "forgets"), [("investors", False), ("crowded", True)])
def test_the_estimate_is_a_fresh_worked_orders_today(book, name, forgets):
    warehouse, planting = book(name), BOOKS[name][0]
    for size in (0.01, 0.05):
        found = warehouse.estimate(phi=size, volatility=RANGE).iloc[0]
        assert_covers(
            found, habits.true_cost_bps(planting, planted(planting)[0], size), "shortfall_"
        )
    assert warehouse.query("from cost_model").half_life_days.notna()[0] == forgets
    assert ("counts half as much" in finding(warehouse, "next order").detail) == forgets


def test_tickets_cost_what_their_parent_does(desk, truth, book):
    tickets = truth.query("kind == 'tickets' and n_days > 1")
    first = tickets.groupby("parent").true_arrival.transform("first")
    paid = np.average(tickets.sign * (tickets.price / first - 1), weights=tickets.quantity * first)
    found = summary(desk)
    assert found.bps.tickets_from_first == pytest.approx(1e4 * paid)
    assert found.bps.tickets_from_first > 2 * found.bps.tickets_from_own
    assert f"they cost {1e4 * paid:.1f} basis points" in finding(desk, "we pay").detail
    assert "tickets" not in finding(book("strangers"), "we pay").detail


def test_what_is_left_of_the_move_allows_for_long_orders(desk):
    day = desk.query("from impact_decay where horizon_days = 1").iloc[0]
    assert (
        abs(day.remaining_share - 0.5**0.5) < 0.75 * (day.remaining_high - day.remaining_low) < 0.1
    )


def test_causes_are_of_what_was_paid(desk, truth):
    paid = summary(desk)
    assert paid.money.attributed == pytest.approx(paid.money.trading + paid.money.opportunity)
    assert paid.value.impact == pytest.approx(paid.value.implementation_shortfall)
    # A tenth of what was paid is the spread, and the broker who adds to it is a few percent more.
    assert 0.7 < paid.bps.impact / paid.bps.attributed < 1
    worked = truth.value[truth.kind != "cross"].sum() / truth.value.sum()
    assert paid.bps.spread == pytest.approx(worked * habits.SPREAD_BPS / 2, rel=0.01)


def test_crosses_are_paid_for_and_are_no_ones_peers(desk, truth, book):
    styles = summary(desk, "style", ["measure", "name"]).loc["trading"]
    crossed = truth.value[truth.kind == "cross"].sum() / truth.value.sum()
    assert styles.share_of_book.cross == pytest.approx(crossed, rel=0.01)
    assert styles.bps.cross == pytest.approx(0, abs=1e-6)
    assert f"crosses are {styles.share_of_book.cross:.1%}" in finding(desk, "we pay").detail
    assert (
        desk.query("from cost_scorecards where name = 'CROSSER'").verdict[0] == "insufficient_data"
    )
    assert set(summary(book("strangers"), "style", "name").index) == {"worked"}


def test_the_headline_is_the_whole_books(desk, truth):
    opens = planted(ALONE)[1].set_index(["trade_date", "symbol"]).open
    first = truth.groupby("order_id").arrival_price.transform("first")
    start = first.fillna(truth.join(opens, on=opens.index.names).open)
    benchmark = truth.true_decision.fillna(start)
    paid, shares = summary(desk), truth.sign * truth.quantity
    cost = (shares * (truth.price - benchmark) + truth.commission + truth.taxes).sum()
    assert paid.money.implementation_shortfall == pytest.approx(cost)
    assert paid.money.delay == pytest.approx((shares * (start - benchmark)).sum())
    assert paid.money.delay > 0
    assert paid.covered_share.implementation_shortfall == 1
    assert f"the open for {paid.share_of_book.from_open:.1%}" in finding(desk, "we pay").detail


def test_names_with_no_arrival_price_are_compared_among_themselves(desk, book):
    cards = desk.query("from cost_scorecards where dimension = 'broker'").set_index("name")
    assert list(cards.index[cards.verdict.isin(["costlier", "cheaper"])]) == ["LARGE0"]
    assert cards.benchmark.LARGE0 == "open"
    assert_covers(cards.loc["LARGE0"], ALONE.worse_bps, "excess_")
    assert set(
        book("strangers").query("from cost_scorecards where dimension = 'broker'").verdict
    ) == {"as_expected"}


def test_rows_of_one_stock_and_side_are_priced_together(desk):
    rows = pd.DataFrame({"symbol": ["S1", "S1", "S1", "S2"], "side": list("BBSB"), "quantity": 1e4})
    found = desk.estimate(rows)
    alone = desk.estimate(symbol="S1", side="B", quantity=[2e4, 1e4]).shortfall_bps
    assert_allclose(found.shortfall_bps[:3], alone[[0, 0, 1]])
    assert list(found.warnings.str.contains("together")) == [True, True, False, False]
    assert found.shortfall_cost[0] == pytest.approx(alone[0] * found.traded_value[0] / 1e4)


def test_all_in_adds_the_usual_charges_of_that_side(desk, bars_only):
    rows = pd.DataFrame({"symbol": ["S1", "S2"], "side": ["buy", "sell"], "quantity": 1e4})
    charges = np.array([habits.STAMP_BPS, 0]) + habits.COMMISSION_BPS
    plain, all_in = desk.estimate(rows), desk.estimate(rows, all_in=True)
    assert_allclose(all_in.shortfall_bps - plain.shortfall_bps, charges)
    assert ("left out" in plain.model_basis[0], "included" in all_in.model_basis[0]) == (True, True)
    plain, all_in = desk.plan(rows), desk.plan(rows, all_in=True)
    assert_allclose(all_in.orders.cost_bps - plain.orders.cost_bps, charges, atol=0.01)
    assert "taxes are included" in " ".join(all_in.details)
    held = rows.drop(columns="side")
    sold = desk.stress(held, all_in=True).alone_bps - desk.stress(held).alone_bps
    assert sold == pytest.approx(habits.COMMISSION_BPS)
    with pytest.raises(InputError, match="none to add"):
        bars_only.estimate(phi=0.01, all_in=True)
