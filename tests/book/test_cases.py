"""Books that once gave wrong figures: first as they come, then with each remedy loaded."""

import shutil
from datetime import date
from pathlib import Path

import pandas as pd
import pytest
from numpy.testing import assert_allclose

from coimpact_py import Warehouse
from coimpact_py.errors import BuildError
from tests.support.commands import assert_same_tables, build_only, coimpact, finding, words
from tests.support.desk import write

CASES = Path(__file__).parent / "cases"
# The first stops, and the second's bars fall on New York's holidays.
APART = ("foreign_no_setting", "dividend_adjusted", "lots")
ACTIONS = (
    "symbol,ex_date,split_ratio,dividend",
    *(f"{symbol},2024-06-24,2," for symbol in ("PSPLIT", "PSPLIT2")),
    *(f"{symbol},2024-06-07,2," for symbol in ("SPLA", "SPLB")),
    *(f"{symbol},2024-08-01,2," for symbol in ("ADJ2", "ADJ2NP")),
    "EXDIV,2024-06-24,,3",
    "CTRL,2024-07-09,3,",
)


def gathered(folder, cases):
    for case in cases:
        for path in case.glob("*/*"):
            (folder / path.parent.name).mkdir(parents=True, exist_ok=True)
            shutil.copy(path, folder / path.parent.name / f"{case.name}_{path.name}")
    return folder


@pytest.fixture(scope="module")
def bare(once):
    def make(warehouse, folder):
        gathered(folder, (case for case in CASES.iterdir() if case.name not in APART))
        bars = pd.read_csv(CASES / "utc_times/bars/bars.csv").assign(symbol="TICK")
        bars.loc[len(bars) - 5, "high"] = 1010
        bars.loc[len(bars) - 9, "high"] = 181
        bars.to_csv(folder / "bars/tick.csv", index=False)
        warehouse.run(folder)

    return once("bare_cases", make)


@pytest.fixture(scope="module")
def remedied(once, bare):
    def make(warehouse, folder):
        shutil.copy(bare.path, warehouse.path)
        inputs = bare.path.parent / "in"
        warehouse.load("actions", write(folder / "actions.csv", *ACTIONS))
        for kind, name, options in (
            ("bars", "split_adjusted_bars", {"adjusted": "splits"}),
            ("metaorders", "utc_times_timed", {"timezone": "UTC"}),
        ):
            warehouse.load(kind, inputs / kind / f"{name}.csv", options=options)
        lots = {"columns": {"volume": {"column": "volume", "times": 100}}}
        warehouse.load("bars", CASES / "lots/bars", options=lots)
        warehouse.load("metaorders", CASES / "lots/metaorders")
        warehouse.build({"flows_include_own": "on"})

    return once("remedied_cases", make)


def parents(warehouse):
    return warehouse.query("from parent_orders").set_index("order_id")


def of(warehouse, table, symbol):
    return warehouse.query(f"from {table} where symbol = ?", [symbol])


def rules(warehouse):
    return dict(warehouse.query("select distinct symbol, rule from exceptions").to_numpy())


def test_each_contradiction_is_listed_with_its_remedy_and_nothing_else_is(bare):
    assert rules(bare) == {
        **dict.fromkeys(("PSPLIT", "PSPLIT2", "SPLA", "SPLB"), "unexplained_jump"),
        **dict.fromkeys(("ADJ2", "DIV1", "DIV4"), "price_outside_range"),
        **dict.fromkeys(("GAP", "CUT"), "intraday_gap"),
        "DECP": "decision_price_off",
        "NOFILL": "arrival_price_off",
        "UTC": "price_off_its_minutes",
    }
    assert "`actions`" in of(bare, "exceptions", "SPLA").remedy[0]
    assert "overfilled_order" not in set(bare.query("from data_warnings").code)


def test_what_is_held_out_is_null_and_the_rest_stands(bare):
    found = parents(bare)
    assert found.total_bps[["P1", "P2", "P3", "P4", "S1", "S2"]].isna().all()
    assert_allclose(found.trading_bps[["P2", "P3", "S2"]], [10, 10, 5])
    for symbol in ("ADJ2", "DIV1", "DIV4"):
        assert of(bare, "order_benchmarks", symbol).empty
    assert of(bare, "metaorders", "ADJ2").empty
    assert_allclose(of(bare, "metaorders", "DIV4").phi, 0.01)
    assert of(bare, "execution_costs", "UTC").shortfall_bps.isna().all()


def test_the_headline_is_right_and_every_answer_and_page_says_what_it_leaves_out(bare, tmp_path):
    paid = bare.query("from cost_summary where dimension = 'all'").set_index("measure")
    assert_allclose(paid.bps[["shortfall_from_arrival", "arrival"]], 10, atol=0.01)
    orders = bare.query("from execution_costs")
    is_held = orders.symbol.isin(rules(bare).keys() - {"GAP", "CUT"})
    held, covered = (
        orders.traded_value[among].sum() / orders.traded_value.sum()
        for among in (is_held, orders.shortfall_bps.notna())
    )
    assert paid.held_out_share.arrival == pytest.approx(held)
    assert paid.covered_share.arrival == round(covered, 3)
    assert all(f"{held:.1%}" in answer.detail for answer in bare.answers())
    assert f"{held:.1%}" in bare.report(tmp_path / "all.html").read_text("utf-8")
    for broker, is_said in (("DIV4", True), ("CTRL", False)):
        review = bare.report(tmp_path / "one.html", broker=broker).read_text("utf-8")
        assert ("held out on 100.0%" in review, "held out" in review) == (is_said, is_said)


def test_a_dividend_in_the_bars_is_added_back(bare):
    assert list(parents(bare).loc["D1", ["total_cost", "total_bps"]]) == pytest.approx([100, 10])
    assert of(bare, "corporate_actions", "DIVA")[["dividend", "source"]].to_numpy().tolist() == [
        [3, "bars"]
    ]


def test_the_remedies_bring_the_right_figures_back(remedied):
    assert rules(remedied).keys() == {"DIV1", "DIV4", "GAP", "CUT", "DECP", "NOFILL"}
    found = parents(remedied)
    assert_allclose(found.total_bps[["P1", "P2", "S1", "S2"]], [10, 10, 10, 5])
    assert_allclose(found.filled_quantity[["P1", "S1"]], [20_000, 1000])
    for symbol, phi in {"ADJ2": 0.01, "ADJ2NP": 0.01, "LOTS": 0.002}.items():
        assert_allclose(of(remedied, "metaorders", symbol).phi, [phi] * 3)
    assert_allclose(of(remedied, "execution_costs", "UTC").shortfall_bps, 10, atol=0.01)
    against = of(remedied, "order_benchmarks", "EXDIV").set_index("benchmark").cost_bps
    assert against.previous_close == pytest.approx(10)


def test_late_actions_restate_what_a_rebuild_would(bare, copy_of, tmp_path):
    monthly = copy_of(bare)
    monthly.load("actions", write(tmp_path / "actions.csv", *ACTIONS))
    rebuilt = copy_of(monthly, "rebuilt.duckdb")
    names = "daily_bars", "exceptions", "parent_orders", "internal.int_cost_observations"
    build_only(monthly, *names)
    build_only(rebuilt, *names, full_refresh=True)
    assert "SPLA" not in rules(monthly)
    assert_same_tables(monthly, rebuilt, [*names, "internal.int_daily_moves"])


def test_a_gap_leaves_participation_unknown_and_one_venue_is_scaled(bare):
    timed = bare.query("from execution_costs where broker like '%-t'").groupby("symbol")
    found = timed[["participation_rate", "vwap_bps"]].mean()
    assert_allclose(found.loc[["CTRL", "VENUE"]], [[0.065, -5.44]] * 2, rtol=0.01)
    assert found.loc[["GAP", "CUT"]].isna().all(axis=None)
    kept = bare.query("from metaorders where broker like '%-t'")
    assert len(kept) == 12
    assert_allclose(kept.participation_rate.dropna(), [0.065] * 6)


def test_flows_give_no_crowd_until_it_is_known_whether_they_include_the_orders(bare, remedied):
    assert "flows_include_own" in finding(bare, "crowding add").answer
    for warehouse in (bare, remedied):
        met = warehouse.query("from internal.int_cost_observations where broker = 'FLOW'")
        assert list(met.crowding) == [0, 0, 0]
        assert of(warehouse, "internal.int_daily_moves", "FLOW").net_phi.max() == 0.01


def test_volume_before_an_unexplained_jump_is_scaled_by_it(bare):
    symbols = ["REV10", "RAW2Q", "RAW2M", "RAW43", "RAW65", "CRASH"]
    volume = bare.estimate(symbol=symbols, side="sell", quantity=1000).volume / 1e6
    assert 1 <= volume[0] <= 1.7
    assert_allclose(volume[1:], [2, 2, 1.33, 1.2, 2], rtol=0.15)
    plan = bare.plan(CASES / "split_missed/rev.csv", days=60, date="2024-07-03")
    assert plan.schedule.trade_date.nunique() > 10
    sold = bare.stress(CASES / "volume_after_small_split/holdings.csv", date="2024-06-17").positions
    assert list(sold.days_alone) == [5, 5]
    assert sold.alone_bps[0] == pytest.approx(sold.alone_bps[1])


def test_a_bad_tick_hardly_moves_the_usual_range(bare):
    usual, ticked = bare.estimate(symbol=["UTC", "TICK"], side="buy", quantity=1e4).volatility
    assert ticked / usual == pytest.approx((19 + 5) / 20)


def test_yen_are_not_added_to_dollars_and_new_yorks_calendar_holds(bare):
    plan = bare.plan(CASES / "mixed_currency/mix.csv", date="2024-07-03", urgency=0)
    assert "SONY.T" in set(plan.left_out.symbol)
    assert "CRASH" in set(plan.orders.symbol)
    days = set(plan.schedule.trade_date)
    assert date(2024, 7, 4) not in days and date(2024, 7, 5) in days
    closes = bare.query("from daily_bars where trade_date = '2024-11-29'").set_index("symbol").close
    assert closes.HALFN == closes.HALFX == pytest.approx(101, abs=0.01)


def test_holdings_and_slices_follow_a_split(remedied):
    held = pd.DataFrame({"date": "2024-06-20", "symbol": ["PSPLIT"], "quantity": 1000})
    assert list(remedied.stress(held, date="2024-06-28").positions.quantity) == [2000]
    order = pd.DataFrame({"symbol": ["CTRL"], "side": "buy", "quantity": 90_000})
    slices = remedied.plan(order, date="2024-07-08", days=2, urgency=0).schedule.quantity
    assert slices[0] + slices[1] / 3 == 90_000 and slices[1] > 0


def test_holdings_from_before_an_unexplained_jump_are_left_out(bare):
    held = pd.DataFrame({"date": "2024-06-20", "symbol": ["PSPLIT", "CTRL"], "quantity": 1000})
    assert list(bare.stress(held, date="2024-06-28").left_out.symbol) == ["PSPLIT"]


def test_a_foreign_market_stops_until_it_is_named(tmp_path):
    warehouse, folder = Warehouse(tmp_path / "w.duckdb"), tmp_path / "in"
    gathered(folder, [CASES / "foreign_no_setting"])
    with pytest.raises(
        BuildError, match=r"7203.T, as it ends in .T, and for 2 more. Load `symbols`"
    ):
        warehouse.run(folder)
    assert not warehouse.path.exists()
    listed = "symbol,exchange", "7203.T,XTKS", "BP.L,XLON", "LSEONLY.L,XLON"
    write(folder / "symbols/a.csv", *listed)
    warehouse.run(folder)
    assert_allclose(of(warehouse, "execution_costs", "7203.T").open_bps, [10] * 3)
    assert of(warehouse, "execution_costs", "BP.L").shortfall_bps.isna().all()
    assert warehouse.query("from excluded_metaorders").empty


def test_adjusted_bars_stop_unpriced_orders_and_hold_out_those_that_do_not_fit(tmp_path):
    warehouse, folder = Warehouse(tmp_path / "w.duckdb"), tmp_path / "in"
    gathered(folder, [CASES / "split_adjusted"])
    with pytest.raises(BuildError, match=r"ADJ2NP.*`actions`.*`adjusted: none`"):
        warehouse.run(folder, options={"adjusted": "splits"})

    printed = words(coimpact("run", CASES / "dividend_adjusted", db=warehouse.path).stdout)
    assert printed.index("Most of the book does not reconcile") < printed.index("Kept ")
    assert_allclose(warehouse.query("from execution_costs").open_bps.dropna(), 10, atol=0.1)
    assert len(warehouse.query("from metaorders")) == 275
