"""What each order cost, in several markets at once."""

import json
import subprocess

import pandas as pd
import pytest
from numpy.testing import assert_allclose
from slippage.io import load_bars, load_orders
from slippage.report import build_report

from coimpact_py import Warehouse
from coimpact_py.synthetic.files import write_market
from coimpact_py.synthetic.market import Market
from tests.support import world
from tests.support.commands import BIN, build_only, finding

COSTS = "execution_costs", "metaorders", "excluded_metaorders", "daily_bars"
PARTS = ["delay_cost", "trading_cost", "opportunity_cost", "commission"]
CHARGES = ["fees", "taxes"]


@pytest.fixture(scope="module")
def parents(desks):
    return desks.query("from parent_orders where trade_date = '2024-03-14'").set_index("order_id")


@pytest.fixture(scope="module")
def costs(desks):
    return desks.query("from execution_costs order by trade_date").set_index("order_id")


def test_the_worked_order_and_its_mirror_image(parents, costs):
    for name in ("WUP", "WDOWN"):
        assert_allclose(
            parents.loc[name, [*PARTS, "total_cost"]].astype(float), [250, 200, 200, 40, 690]
        )
        assert parents.total_bps[name] == pytest.approx(69)
        assert costs.shortfall_cost[name] == pytest.approx(200)
        assert (costs.arrival_source[name], costs.open_bps[name]) == ("quote", pytest.approx(50))
    assert pytest.approx(1e4 * 0.25 / 100.25) == costs.shortfall_bps.WUP


def test_fills_find_their_parents_by_hashing(desks):
    """Trying every pair gives the same rows, and takes hours on millions of fills."""
    plan = desks.query("explain (format json) from internal.stg_executions").explain_value[0]

    def joins_on_the_id(node):
        if "order_id = order_id" in str(node["extra_info"]):
            yield node["name"]
        for child in node["children"]:
            yield from joins_on_the_id(child)

    assert set(joins_on_the_id(json.loads(plan)[0])) == {"HASH_JOIN"}


def test_the_parts_add_up(desks):
    measured = desks.query("from parent_orders where total_cost is not null")
    assert len(measured) > 36
    assert_allclose(measured[PARTS + CHARGES].sum(axis=1), measured.total_cost)


def test_an_order_over_two_months_is_two_metaorders_and_one_parent(parents, costs):
    assert list(costs.arrival_price.LONG) == [100.25, 102]
    assert list(costs.arrival_source.LONG) == ["quote", "open"]
    assert list(costs.opportunity_bps.LONG.notna()) == [False, True]
    assert parents.n_metaorders.LONG == 2
    assert_allclose(parents.loc["LONG", PARTS[:3]].astype(float), [7.5, 2.5 + 27.5, 40])


def test_a_charge_in_another_currency_is_converted_or_holds_the_total_out(parents):
    assert list(parents.loc["DOLLARS", ["commission", "taxes", "total_cost"]]) == [20, 50, 170]
    assert (parents.doubt.FRANCS, pd.isna(parents.total_cost.FRANCS)) == (
        "charge_without_rate",
        True,
    )


def test_an_unfilled_order_is_all_opportunity(parents):
    assert_allclose(parents.loc["NONE", PARTS].astype(float), [25, 0, 100, 0])


def test_bad_input_is_named_and_counted_and_loses_nothing(desks, costs):
    warnings = desks.query("select code, subject, n_affected from data_warnings")
    assert set(warnings.itertuples(index=False, name=None)) >= {
        ("fill_without_parent", "ORPHAN", 2),
        ("overfilled_order", "OVER", 1),
        ("fill_before_arrival", "UP", 1),
        ("price_far_from_market", "UP", 1),
        ("pence_or_pounds", "BP.L", 1),
        ("symbol_spelled_differently", "RIO LN → RIO.L", 1),
        ("currency_without_rate", "JPY", 8),
    }
    (shares,) = desks.query(
        "select sum(quantity) as n from (from raw.executions union all by name from raw.metaorders)"
    ).n
    assert costs.quantity.sum() + desks.query("from unmatched_fills").quantity.sum() == shares
    assert costs.loc[["FAR", "STALE", "PENCE"]].shortfall_bps.isna().all()
    assert costs.open_bps.STALE == 0


def test_other_spellings_and_pounds_meet_their_bars(costs):
    for name, symbol in (("POUNDS", "VOD.L"), ("RENAMED", "NEW")):
        assert (costs.symbol[name], costs.open_bps[name]) == (symbol, pytest.approx(100))


def test_labels_reach_every_table_and_money_keeps_its_currency(desks, costs):
    assert (costs.algo.WUP, costs.venue.WUP, costs.labels.WUP) == ("IS", "(mixed)", {"Book": "=x"})
    cards = desks.query("from moves_by_name where dimension = 'sector'").set_index("currency")
    values = (
        desks.query("""select currency, sum(quantity * open) as value from metaorders
        where sector = 'Banks' and labels['Book'] = 'main' group by all""")
        .set_index("currency")
        .value
    )
    assert dict(cards.traded_value) == {
        "USD": pytest.approx(values.USD + values.GBX * 0.0125),
        "JPY": pytest.approx(values.JPY),
    }


@pytest.mark.parametrize("symbol", world.MARKETS)
def test_a_desk_gets_among_others_what_it_gets_alone(desks, tmp_path, symbol):
    _, zone, _, opens, closes = world.MARKETS[symbol]
    world.write_desk(tmp_path, symbol, in_utc=False)
    alone = Warehouse(tmp_path / "alone.duckdb")
    for kind in ("orders", "executions", "intraday"):
        alone.load(kind, tmp_path / kind)
    # London's closing auction takes in the orders that end four minutes after the close.
    late, n_late = ("16:36", 0) if symbol == "LN" else (f"{closes[:4]}1", 4)
    build_only(
        alone, *COSTS, timezone=zone, session_hours=f"{opens}-{closes}", latest_end_time=late
    )
    for table, columns, count in (
        (
            "metaorders",
            "start_time, end_time, phi, participation_rate, normalized_return",
            12 - n_late,
        ),
        ("excluded_metaorders", "end_time, reason", n_late),
        ("execution_costs", "start_time, arrival_price, columns('_bps$')", 12),
    ):
        query = f"select trade_date, {columns} from {table} where symbol = '{symbol}' order by all"
        assert len(alone.query(query)) == count
        pd.testing.assert_frame_equal(desks.query(query), alone.query(query), obj=table)


def test_slippage_tcas_book_loads_untouched_and_agrees(tmp_path):
    subprocess.run([BIN / "slippage", "sample-data", "--out", tmp_path], check=True)
    files = {"orders": "orders", "executions": "fills", "intraday": "bars"}
    warehouse = Warehouse(tmp_path / "w.duckdb")
    for kind, name in files.items():
        warehouse.load(kind, tmp_path / f"{name}.csv")
    build_only(warehouse, *COSTS)
    orders = load_orders(tmp_path / "orders.csv", tmp_path / "fills.csv")
    bars = load_bars(tmp_path / "bars.csv")
    parents = warehouse.query("from parent_orders").set_index("order_id")
    costs = warehouse.query("from execution_costs").set_index("order_id")
    report = build_report(orders, bars)
    assert len(report.orders) == len(parents) == 60
    for theirs in report.orders:
        parts = theirs.shortfall.components_bps()
        ours = parents.loc[theirs.order_id, [f"{name}_bps" for name in parts if name != "fees"]]
        assert_allclose(ours.astype(float), list(parts.values())[:4], atol=0.01)
        assert parents.total_bps[theirs.order_id] == pytest.approx(
            theirs.shortfall.total_bps, abs=0.01
        )
        assert costs.vwap_bps[theirs.order_id] == pytest.approx(theirs.vwap_bps, abs=0.01)
    total = sum(theirs.shortfall.total for theirs in report.orders)
    assert parents.total_cost.sum() == pytest.approx(total, abs=0.01)


def test_the_synthetic_parents_and_minute_bars_give_the_planted_arrival_prices(tmp_path):
    market = Market(n_symbols=8, n_days=24, prices="path", flawed_share=0)
    write_market(market, tmp_path / "parents", "orders")
    write_market(market, tmp_path / "whole")
    warehouse = Warehouse(tmp_path / "w.duckdb")
    for kind in ("orders", "executions", "intraday"):
        warehouse.load(kind, tmp_path / "parents" / kind)
    build_only(warehouse, *COSTS)
    key = ["trade_date", "symbol"]
    for table, kind, columns in (
        ("execution_costs", "metaorders", ["quantity", "arrival_price"]),
        ("daily_bars", "bars", ["open", "high", "low", "close"]),
    ):
        planted = pd.concat(
            pd.read_csv(f, parse_dates=key[:1]) for f in (tmp_path / "whole" / kind).iterdir()
        )
        found = warehouse.query(f"from {table}")
        assert len(found) > 100
        assert len(found[key + columns].merge(planted[key + columns].drop_duplicates())) == len(
            found
        )


def test_what_we_paid_asks_only_for_the_columns_that_are_missing(one_row, second_row):
    assert "needs the column price, with arrival_price or" in finding(one_row, "we pay").answer
    # With no bar, the one priced order is excluded from the study, though not from the costs.
    assert second_row.query("select symbol from execution_costs").symbol.tolist() == ["LOST"]
    assert "needs the column arrival_price" in finding(second_row, "we pay").answer
