"""Nothing lost, nothing counted twice: from files to metaorders."""

import pandas as pd
import pytest

from coimpact_py import Warehouse
from coimpact_py.synthetic.files import write_market
from coimpact_py.synthetic.market import Market
from tests.support import desk
from tests.support.commands import build_only, coimpact, words


def quantities(warehouse, symbol):
    sql = "from metaorders where symbol = ? order by trade_date, quantity"
    return list(warehouse.query(sql, [symbol]).quantity)


@pytest.mark.parametrize(
    ("symbol", "expected"),
    [
        ("LAP", [10, 10, 10, 11]),  # two copies in one file and three in another
        ("RES", [1, 20, 3, 40]),  # the 3rd comes again, which says nothing of the 4th
        ("JADE", [1 + 4]),  # a trade capture report, cancelled by its own id in a later file
        ("NEW", [1, 2]),  # latest.csv, overwritten with the next month
        ("OUT", []),  # withdrawn, and still in the folder
        ("BRK.B", [5, 5, 5]),  # BRKB in the universe
        ("GONE", [5, 5]),  # not in the second snapshot
        ("FIX", [10 + 22 + 80, 14]),  # resent, corrected twice, and busted a month later
    ],
)
def test_what_counts(small_desk, symbol, expected):
    assert quantities(small_desk, symbol) == expected


@pytest.mark.parametrize(("symbol", "shares"), [("CRUX", 400), ("IONX", 300)])
def test_a_cancelled_fill_and_a_replaced_order_leave_one_metaorder(small_desk, symbol, shares):
    orders = small_desk.query("from execution_costs where symbol = ?", [symbol])
    assert list(orders.quantity) == [shares]


def test_a_split_and_adjusted_bars_are_named_by_symbol_and_date(small_desk):
    text = " ".join(small_desk.status()["warnings"])
    assert "possible_split, 1 affected: SPLIT on 2024-01-03" in text
    assert "VOL on 2024-01-02" in text


def test_replaced_rows_stay_in_raw(small_desk):
    assert len(small_desk.query("from raw.metaorders where symbol in ('RES', 'OUT')")) == 6


def test_the_later_bar_wins(small_desk):
    assert small_desk.query("from stock_days where symbol = 'LAP'").net_phi[0] == 41 / 2000


def test_fix_times_are_local_and_a_correction_keeps_its_fills(small_desk):
    order = small_desk.query("from metaorders where order_id = 'O1' and symbol = 'FIX'").iloc[0]
    assert (f"{order.start_time:%H:%M}", f"{order.end_time:%H:%M}") == ("10:00", "10:30")
    assert (order.investor, order.broker) == ("ACCT", "BRK")


def test_interval_volume_is_pro_rata_in_bars_and_inclusive_on_the_tape(small_desk):
    rates = (
        small_desk.query("from internal.int_metaorders")
        .set_index("symbol")
        .eval("quantity / interval_volume")
    )
    assert (rates.VOL, rates.TAPE) == (10 / 250, 10 / 80)


def test_warnings(small_desk):
    warnings = small_desk.query("select code, split_part(subject, '/', -1) from data_warnings")
    assert set(warnings.fillna("").itertuples(index=False, name=None)) == {
        *(("price_outside_range", symbol) for symbol in ("VOL", "CRUX", "IONX")),
        ("possible_split", "SPLIT"),
        ("symbol_without_bars", "NOBAR"),
        ("date_without_bars", "2024-03-01"),
        ("overlapping_files", "other.csv"),
        ("overlapping_files", "february.fix"),
        ("amendment_without_fill", ""),
    }


def test_a_clean_market_has_only_the_warning_planted_in_it(market):
    assert list(market.query("from data_warnings").subject) == ["XNONE"]


@pytest.fixture(scope="module")
def written_as(once):
    def build(file_format):
        def make(warehouse, folder):
            write_market(Market(n_symbols=30, n_days=60), folder, file_format)
            for kind in (path for path in folder.iterdir() if path.is_dir()):
                warehouse.load(kind.name, kind)
            build_only(warehouse, "stock_days")

        return once(f"as_{file_format}", make)

    return build


@pytest.mark.parametrize("file_format", ["executions", "ancerno", "fix"])
def test_every_format_gives_the_same_stock_days(written_as, file_format):
    # ANcerno has no market capitalisation, so its size groups go by traded value.
    days = [
        written_as(name).query("select * exclude (size_group) from stock_days order by 1, 2")
        for name in ("metaorders", file_format)
    ]
    assert len(days[0]) > 1000
    pd.testing.assert_frame_equal(*days, rtol=1e-12)


def run_on(tmp_path, days, *rows, header="date,symbol,side,quantity,start,end"):
    symbols = [f"S{n}" for n in range(8)]
    cells = [(day, symbol, n) for day in days for n, symbol in enumerate(symbols)]
    orders = [f"{day},{symbol},{row.format(n=n + 1)}" for day, symbol, n in cells for row in rows]
    desk.write(tmp_path / "metaorders/a.csv", header, *orders)
    bars = (desk.bar(day, symbol, 100 + n / 9 + int(day[-1]) / 50) for day, symbol, n in cells)
    desk.write(tmp_path / "bars/a.csv", desk.BAR_HEADER, *bars)
    output = coimpact("run", tmp_path, "--verbose", db=tmp_path / "w.duckdb").stdout
    return words(output), Warehouse(tmp_path / "w.duckdb")


def test_one_row(one_row):
    fits = one_row.query("from ansatz_fits")
    assert set(zip(fits.status, fits.reason, strict=True)) == {
        ("insufficient_data", "errors need 5 dates, and the data has 1")
    }
    said = words(coimpact("estimate", "--phi", 0.01, db=one_row.path).stdout)
    assert "This is the published square-root law" in said
    assert "no day's move that can be told from noise" in said
    by_size = one_row.query("cost_by_size")
    assert set(by_size.model_source) == {"published"}


def test_one_date_with_placeholder_times(tmp_path):
    output, _ = run_on(tmp_path, desk.JANUARY[:1], *["B,{n},09:30,16:00"] * 2, "S,9,09:30,16:00")
    assert "insufficient_data: errors need 5 dates" in output
    assert "placeholder_times" in output


def test_only_lone_orders(tmp_path):
    output, warehouse = run_on(tmp_path, desk.JANUARY, "B,{n},,")
    assert "insufficient_data: how impacts add up shows only where N > 1" in output
    assert warehouse.query("from ansatz_fits where variant = 'square_root'").status[0] == "ok"


def test_nothing_passing(tmp_path):
    output, warehouse = run_on(tmp_path, desk.JANUARY, "B,{n},15:0{n},15:0{n}")
    assert "Kept 0 of 96" in output
    assert "insufficient_data: no metaorder was kept" in output
    assert "needs more kept metaorders" in warehouse.report(tmp_path / "r.html").read_text()
