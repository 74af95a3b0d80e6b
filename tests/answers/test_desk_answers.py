"""The five answers on whole warehouses, and the tables that hold their numbers."""

import re
from datetime import date

import duckdb
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from coimpact_py import Warehouse
from coimpact_py.answers.export import public_relations
from coimpact_py.answers.findings import QUESTIONS
from coimpact_py.answers.scope import Scope
from coimpact_py.answers.totals import totals
from coimpact_py.costs.desk_fit import fit_desk
from coimpact_py.stats.shifted_root import shifted_root
from tests.support.books import orders_of, sample_of
from tests.support.commands import build_only, coimpact, dbt, finding, words
from tests.support.desk import write
from tests.support.markets import PLANTED

CAUSES = ["spread", "impact", "crowding", "market", "unexplained"]
COSTS = (
    "cost_scorecards",
    "cost_curve",
    "cost_measures",
    "metaorders",
    "flow_checks",
    "impact_checks",
)


@pytest.fixture(scope="module")
def limits(planted_market):
    return planted_market("limits")


@pytest.fixture(scope="module")
def crowded(planted_market):
    return planted_market("crowded")


def summary(warehouse):
    return warehouse.query("from cost_summary where dimension = 'all'").set_index("measure")


def brokers(warehouse):
    return dict(
        warehouse.query(
            "select name, verdict from cost_scorecards where dimension = 'broker'"
        ).to_numpy()
    )


def test_what_we_paid_is_on_what_was_ordered_with_its_parts_and_fill_rate(limits):
    orders, paid = orders_of(PLANTED["limits"]), summary(limits)
    parts = paid.loc[["delay", "trading", "opportunity", "commission"], ["bps", "money"]].sum()
    assert list(parts) == pytest.approx(
        list(paid.loc["implementation_shortfall", ["bps", "money"]])
    )
    parents = limits.query("from parent_orders where trade_date >= ?", [orders.trade_date.min()])
    assert (parents.filled_quantity == 0).sum() == (orders.quantity == 0).sum() > 100
    assert paid.bps.arrival < 0 < paid.bps.implementation_shortfall
    answer = finding(limits, "we pay")
    assert answer.answer.startswith(f"{paid.bps.implementation_shortfall:.1f} basis points")
    assert f"The fill rate was {paid.fill_rate.trading:.1%}" in answer.detail


@pytest.mark.parametrize("name", ["limits", "crowded"])
def test_the_warehouse_fits_what_an_independent_reading_of_the_orders_gives(planted_market, name):
    warehouse, book = planted_market(name), fit_desk(sample_of(orders_of(PLANTED[name])))
    expected, margin = book.model.predict([0.01, 0.05])
    found = warehouse.estimate(phi=[0.01, 0.05], volatility=1e-4).shortfall_bps
    # The warehouse groups like orders, and gives each a minute more of duration.
    assert (abs(found - expected) < margin / 4).all()
    model = warehouse.query("from cost_model").iloc[0]
    assert (model.n_orders, model.stopping) == (book.model.n_orders, book.stopping)
    if name == "crowded":
        assert model.crowding_effect == pytest.approx(book.attribution.crowding_effect, rel=0.1)


def test_the_broker_who_gives_up_is_not_praised_and_the_costly_one_is_found(limits):
    assert {name: v for name, v in brokers(limits).items() if v != "as_expected"} == {
        "DESK000": "costlier"
    }
    assert list(limits.query("broker_scorecard").iloc[0][["broker", "verdict"]]) == [
        "DESK000",
        "costlier",
    ]


def test_a_wide_spread_is_priced_higher(limits):
    narrow, wide = limits.estimate(phi=0.01, spread_bps=[2, 30]).shortfall_bps
    assert wide - narrow == pytest.approx(14, rel=0.3)


def test_without_what_was_ordered_the_answers_name_the_column(limits, tmp_path):
    inputs, warehouse = limits.path.parent / "in", Warehouse(tmp_path / "w.duckdb")
    fills = pd.concat(map(pd.read_csv, (inputs / "metaorders").iterdir())).query("quantity > 0")
    warehouse.load("metaorders", fills.drop(columns="ordered_quantity"))
    warehouse.load("bars", inputs / "bars")
    warehouse.build()
    for answer in warehouse.answers():
        assert "ordered_quantity" in answer.answer + answer.detail
        assert answer.status != "answered"
    assert (np.diff(warehouse.estimate(phi=np.geomspace(1e-4, 1)).shortfall_bps) > 0).all()
    assert brokers(warehouse) == {}


def test_a_caveat_is_printed_once_and_kept_with_each_answer(market):
    caveat = "Without the column ordered_quantity"
    assert sum(caveat in answer.detail for answer in market.answers()) == 3
    assert words(coimpact("status", db=market.path).stdout).count(caveat) == 1


def test_an_orders_causes_add_up_and_so_do_a_brokers(crowded):
    orders = crowded.query("from cost_attribution")
    assert_allclose(orders[[f"{c}_bps" for c in CAUSES]].sum(axis=1), orders.total_bps, atol=1e-9)
    own = orders[orders.broker == "DESK002"]
    money = crowded.query("from cost_summary where name = 'DESK002'").set_index("measure").money
    assert money.crowding == pytest.approx((own.crowding_bps * own.value).sum() / 1e4)
    assert money[CAUSES].sum() == pytest.approx(money.attributed)


def test_crowding_is_answered_from_prices_paid_and_flows_price_tomorrows_crowd(crowded):
    paid, answer = summary(crowded), finding(crowded, "crowding add")
    assert paid.low_bps.crowding > 0
    assert f"{paid.bps.crowding:.1f} basis points" in answer.answer
    assert paid.mean_bps.with_crowd > paid.mean_bps.against_crowd
    assert f"paid {paid.mean_bps.with_crowd:.1f} with the crowd" in answer.detail
    assert "fails" not in set(crowded.query("from flow_checks").verdict)
    both = crowded.query("""select avg(abs(forecast.net_phi)) / avg(abs(days.net_phi)) as ratio
        from crowd_forecast as forecast join stock_days as days using (trade_date, symbol)""")
    assert both.ratio[0] > 1.3
    assert crowded.estimate(symbol="SYN00001", side="buy", quantity=9000).expected_net_phi[0] != 0


@pytest.mark.parametrize("name", ["chasing_the_stock", "chasing_the_market"])
def test_a_crowd_that_only_chases_is_not_called_a_cost(planted_market, name):
    answer = finding(planted_market(name), "crowding add")
    assert (answer.status, "cannot be called a cost" in answer.answer) == ("undermined", True)


def test_a_broker_given_the_most_crowded_orders_is_not_flagged(crowded, copy_of):
    warehouse = copy_of(crowded)
    with duckdb.connect(warehouse.path) as con:
        con.execute("""update internal.int_cost_observations set broker = 'CROWDED'
            where crowding > (
                select quantile_cont(crowding, 0.9) from internal.int_cost_observations)""")
    selected = "int_scorecard_sums", "int_name_rankings", "cost_scorecards"
    dbt(warehouse, "run", "--full-refresh", "--select", *selected)
    cards = warehouse.query("from cost_scorecards where dimension = 'broker'").set_index("name")
    assert cards.shortfall_bps.drop("CROWDED").max() + 1 < cards.shortfall_bps.CROWDED
    assert cards.verdict.CROWDED == "as_expected"


def test_flows_that_include_the_desk_give_the_same_crowd(crowded, copy_of):
    warehouse, query = (
        copy_of(crowded),
        "select crowding from internal.int_cost_observations order by metaorder_id",
    )
    own = warehouse.query("""select trade_date, symbol, 'desk' as "group",
        sum(sign * quantity) as net_quantity from execution_costs group by all""")
    warehouse.load("flows", own)
    build_only(warehouse, "int_cost_observations", flows_include_own=True)
    assert_allclose(warehouse.query(query), crowded.query(query), atol=1e-4)


def test_the_interval_is_the_same_in_sql_and_in_python(crowded):
    with crowded.connect() as con:
        (stored,), (worked_out,) = totals(con), totals(con, Scope(date.min, date.max))
    names = [
        "bps",
        "low_bps",
        "high_bps",
        "mean_bps",
        "money",
        "effective_dates",
        "fill_rate",
        "n_orders",
        "n_priced",
    ]
    assert stored.keys() == worked_out.keys()
    for measure in stored.keys() - {"impact", "crowding"}:  # Those add the model's own error.
        assert [worked_out[measure][n] for n in names] == pytest.approx(
            [stored[measure][n] for n in names]
        )


def test_the_model_is_the_same_in_sql_and_in_python(limits):
    orders = limits.query("from internal.int_attributed_costs where is_modelled")
    stock = orders.crowd, orders.half_spread, orders.illiquidity
    expected, _ = limits.cost_model().shortfall.predict(
        orders["size"], np.exp(orders.log_participation), *stock
    )
    model = limits.query("from cost_model").fillna({"carry_effect": 0}).iloc[0]
    carried = model.carry_effect * orders.carried * shifted_root(orders["size"], model["shift"])
    assert_allclose(orders.expected, expected + carried)


@pytest.mark.parametrize("name", ["priced", "limits", "crowded"])
def test_every_number_of_the_five_answers_is_in_a_public_table(planted_market, name):
    warehouse = planted_market(name)
    # Only the rows about everything, or about a name that an answer gives: chance matches are rare.
    text = " ".join(f"{found.answer} {found.detail}" for found in warehouse.answers())
    tables = """cost_summary cost_scorecards late_arrivals move_breakdown cost_model cost_curve
        data_summary"""
    values = []
    for table in tables.split():
        assert table in public_relations()
        rows = warehouse.query(f"from {table}")
        rows = rows[[n == "all" or n in text for n in rows.name]] if "name" in rows else rows
        values += list(rows.select_dtypes("number").astype(float).to_numpy().ravel())
    values = np.array(
        values
        + list(warehouse.query("select n_compared, detectable_bps from cost_scorecards").iloc[0])
    )
    prose = re.sub(r"95%:|DESK\d+|\d of the \d checks|\b20\d\d\b|\d+ orders on \d+ dates", "", text)
    scales = {"": 1, "%": 0.01, " million": 1e6, " billion": 1e9}
    numbers = re.findall(r"(-?\d[\d,]*(?:\.\d+)?)(%| million| billion)?", prose)
    assert len(numbers) > 20
    for written, unit in numbers:
        number, scaled = float(written.replace(",", "")), values / scales[unit]
        is_rounded = abs(scaled - number) <= 0.5001 * 10.0 ** -len(written.partition(".")[2])
        is_three_digits = np.array([float(f"{value:.3g}") for value in scaled]) == number
        assert (is_rounded | is_three_digits).any(), written + unit


def test_findings_are_told_apart_by_key_and_status(priced):
    listed = [(q.key, q.subject) for q in QUESTIONS if q.of_everything]
    found = priced.status()["findings"]
    assert [(f["key"], f["subject"]) for f in found] == listed
    assert {f["status"] for f in found if f["subject"] == "costs"} == {"answered"}


def test_a_sign_that_the_filters_flipped_is_said_wherever_the_move_is(priced, copy_of, tmp_path):
    warehouse = copy_of(priced)
    with duckdb.connect(warehouse.path) as con:
        con.execute(
            "update filter_sensitivity set unfiltered_y_ratio = -1, y_depends_on_filters = true"
        )
    doubt = "filters flipped the sign"
    assert doubt in words(coimpact("run", priced.path.parent / "in", db=warehouse.path).stdout)
    page = warehouse.report(tmp_path / "r.html").read_text("utf-8")
    assert doubt in page.partition('<figure id="move_breakdown">')[2].partition("</figure>")[0]


def test_a_plain_blotter_of_real_orders(once, real_data):
    warehouse = once("insiders", lambda new, _: new.run(real_data / "insiders"))
    found = warehouse.query("""
        with bars as (
            select *, avg(volume) over earlier as usual, count(*) over earlier as n_earlier
            from daily_bars
            window earlier as (partition by symbol order by trade_date
                rows between 20 preceding and 1 preceding)
        )
        select list_sum([(quantity / usual > edge)::int for edge in [0.01, 0.03, 0.1, 0.3, 1]])
                as bin,
            count(*) filter (benchmark = 'open') as n,
            avg(cost_bps) filter (benchmark = 'open') as open,
            avg(cost_bps) filter (benchmark = 'vwap') as vwap
        from execution_costs join bars using (trade_date, symbol)
        join order_benchmarks using (metaorder_id)
        where average_price between low and high and quantity <= volume and n_earlier = 20
        group by bin order by bin""")
    assert list(found.n) == [4310, 1298, 1256, 840, 666, 394]
    assert list(found.open.round(1)) == [-77.1, -74.6, -51.6, -18.1, 34.5, 103.6]
    assert list(found.vwap.round(1)) == [-11.0, -6.2, 5.5, 10.8, 26.1, 31.2]
    paid, impact, *_, next_order = warehouse.answers()
    assert all(part in paid.answer + paid.detail for part in ("against the open", "VWAP", "timing"))
    assert "cost rises with size" in impact.detail
    model = warehouse.query("from cost_model").iloc[0]
    assert model.growth == pytest.approx(0.54, abs=0.06)
    assert model.timing < -0.2 and warehouse.estimate(phi=1e-4).shortfall_bps[0] > 0
    assert "only what size adds" in next_order.detail
    plan = warehouse.plan(pd.DataFrame({"symbol": ["INFY"], "side": "buy", "quantity": 1e6}))
    assert "measured against the open" in " ".join(plan.details)


def test_taiwans_institutions_are_the_crowd_of_a_made_up_book(real_data, tmp_path):
    warehouse, months = Warehouse(tmp_path / "w.duckdb"), ["2025-01.csv.gz", "2025-02.csv.gz"]
    warehouse.load("flows", [real_data / "taiwan/metaorders" / month for month in months])
    warehouse.load("bars", [real_data / "taiwan/bars" / month for month in months])
    book = warehouse.query("""select trade_date, symbol,
        if(hash(symbol, trade_date) % 2 = 0, 'B', 'S') as side,
        ceil(volume / 100) as quantity, (open + close) / 2 as price
        from raw.bars where symbol like '23_0' and high > low""")
    warehouse.load("metaorders", book)
    flows = {"flow_groups": "foreign,Trusts", "flows_include_own": "off"}
    build_only(warehouse, *COSTS, timezone="Asia/Taipei", **flows)
    table = pd.concat(pd.read_csv(real_data / "taiwan/metaorders" / month) for month in months)
    (loaded,) = warehouse.query("select sum(net_quantity) as net from internal.stg_flows").net
    assert loaded == (table.foreign_net + table.trust_net).sum()
    assert len(warehouse.query("from metaorders")) == len(book)
    assert "crowding" in summary(warehouse).index
    assert len(warehouse.query("from flow_checks")) == 2


def test_benchmarks_marks_and_flows_by_hand(tmp_path):
    day, warehouse = "2024-03-14", Warehouse(tmp_path / "w.duckdb")
    header = "date,symbol,side,quantity,price,start_time,end_time,ordered_quantity,cancel_time"
    orders = "A,B,10,104,10:00:00,10:01:30,20,10:03:00", "A,B,0,,10:00:00,,5,", "B,S,10,99,,,,"
    minutes = [
        f"{day} 10:0{n}:00,A,{p},{p},{p},{p},{v}"
        for n, (p, v) in enumerate([(100, 30), (104, 10), (101, 5), (102, 5)])
    ]
    bars = (
        "2024-03-13,B,99,99,97,98,1000,98",
        f"{day},B,100,102,98,101,1000,100.5",
        f"{day},A,100,105,98,103,1000,",
    )
    for kind, lines in {
        "metaorders": [header, *(f"{day},{order}" for order in orders)],
        "intraday": ["timestamp,symbol,open,high,low,close,volume", *minutes],
        "bars": ["date,symbol,open,high,low,close,volume,turnover", *bars],
        "flows": ["date,symbol,buy_value,sell_value,price", f"{day},A,900,400,100"],
    }.items():
        warehouse.load(kind, write(tmp_path / f"{kind}.csv", *lines))
    tape = write(
        tmp_path / "t.csv",
        "timestamp,symbol,side,size",
        *(f"{day} 10:00:0{n},B,{s},7" for n, s in enumerate("BSS")),
    )
    warehouse.load("flows", tape)
    build_only(warehouse, "order_benchmarks", "parent_orders", "stg_flows")
    prices = (
        warehouse.query("from order_benchmarks").set_index(["symbol", "benchmark"]).benchmark_price
    )
    assert dict(prices.A) == {"arrival": 100, "open": 100, "close": 103, "vwap": 101, "twap": 102}
    assert dict(prices.B) == {
        "open": 100,
        "close": 101,
        "vwap": pytest.approx(100.5),
        "previous_close": 98,
    }
    parents = warehouse.query("from parent_orders order by ordered_quantity")
    assert parents[["mark_price", "opportunity_cost"]].to_numpy().tolist() == [[103, 15], [102, 20]]
    assert dict(
        warehouse.query("select symbol, net_quantity from internal.stg_flows").to_numpy()
    ) == {"A": 5, "B": -7}


def test_flows_are_restated_and_unloaded_and_a_total_is_refused(tmp_path):
    warehouse, header = Warehouse(tmp_path / "w.duckdb"), "date,symbol,group,net_quantity"
    (first,) = warehouse.load(
        "flows", write(tmp_path / "f.csv", header, *(f"2024-01-02,S{n},funds,5" for n in range(9)))
    )
    again = write(tmp_path / "f.csv", header, *(f"2024-01-02,S{n},funds,5" for n in range(8)))
    (second,) = warehouse.load("flows", again)
    assert second.replaces == (first.load_id,)
    warehouse.unload(second.load_id)
    assert list(warehouse.query("from loads order by load_id").status) == ["active", "withdrawn"]
    with pytest.raises(ValueError, match="would count its parts twice"):
        warehouse.load(
            "flows",
            write(tmp_path / "g.csv", header, "2024-01-03,A,funds,5", "2024-01-03,A,Total,8"),
        )
