"""The second promise: every format that was ever released opens whole."""

import hashlib
import lzma
import shutil
from decimal import Decimal
from pathlib import Path

import duckdb
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from coimpact_py import Warehouse
from coimpact_py.errors import CoimpactError
from coimpact_py.loading.request import Request
from coimpact_py.reading.kinds import KINDS
from coimpact_py.reading.layouts.layout import Layout
from coimpact_py.sql_text import identifier
from coimpact_py.store import catalog
from coimpact_py.upgrades import migrate
from tests.support.commands import assert_same_columns, coimpact
from tests.support.desk import ORDER_HEADER, write

DUMPS = Path(__file__).parent / "formats"
# Orders that are now held out, and one whose money is now summed with London's.
_CORRECTED = "('EARLY', 'FAR', 'PENCE', 'SPELT')"


def uncorrected(name):
    has_them = name in ("execution_costs", "parent_orders")
    # An order with no arrival price had no shortfall then.
    return (
        f"(from {name} where order_id in {_CORRECTED} is not true and arrival_price > 0)"
        if has_them
        else name
    )


def restored(version, tmp_path):
    with duckdb.connect(tmp_path / "old.duckdb") as con:
        con.execute((DUMPS / f"{version}.sql").read_text())
    return Warehouse(tmp_path / "old.duckdb")


@pytest.mark.parametrize("version", [path.stem for path in DUMPS.glob("*.sql")])
def test_a_frozen_warehouse_opens_and_builds(version, tmp_path):
    warehouse = restored(version, tmp_path)
    warehouse.build()
    orders = warehouse.query(
        "select metaorder_id, phi, participation_rate from metaorders order by 1"
    )
    assert orders.fillna(0).to_numpy().tolist() == [
        [20_000_000_001, 0.02, 0],
        [30_000_000_001, -0.03, 0.1],
    ]
    assert warehouse.settings()["n_bins"] == "7"
    assert list(warehouse.query("from rejected_rows").line) == [3]
    assert list(warehouse.query("from notes").note) == ["mine"]


def test_an_older_format_migrates_and_a_newer_one_is_refused(tmp_path, monkeypatch):
    warehouse = restored(1, tmp_path)
    later = write(tmp_path / "next.sql", "alter table raw.bars add column novelty varchar;")
    path = write(tmp_path / "a.csv", ORDER_HEADER, "2024-01-02,A,B,1,X")
    with monkeypatch.context() as next_release:
        next_release.setattr(migrate, "MIGRATIONS", [*migrate.MIGRATIONS, later])
        next_release.setattr(catalog, "FORMAT_VERSION", catalog.FORMAT_VERSION + 1)
        warehouse.load("metaorders", path)
        assert warehouse.status()["format_version"] == len(migrate.MIGRATIONS)
        assert len(warehouse.query("select novelty from raw.bars")) == 1
    for action in (warehouse.status, warehouse.build):
        with pytest.raises(CoimpactError, match="upgrade coimpact"):
            action()


@pytest.fixture
def released_file(tmp_path):
    """A file as format 1's release left it after a build. Never make it again.

    It has every kind of input, two restatements, a withdrawal, a rejected row, a bust, a changed
    setting, and an analyst's table and view.
    """
    path = tmp_path / "released.duckdb"
    path.write_bytes(lzma.decompress((DUMPS / "1.xz").read_bytes()))
    return Warehouse(path)


def test_a_released_file_reads_as_it_is_and_builds_to_the_same_numbers(released_file, copy_of):
    warehouse, before = released_file, copy_of(released_file)
    kinds = {"metaorders", "executions", "bars", "intraday", "universe"}
    assert {load["kind"] for load in warehouse.status()["loads"]} == kinds
    assert warehouse.findings()[0].answer == "Kept 16 of 16 metaorders (100.0%)."
    assert warehouse.path.read_bytes() == before.path.read_bytes()

    warehouse.build()
    assert warehouse.status()["format_version"] == catalog.FORMAT_VERSION
    assert warehouse.settings()["max_participation"] == "0.115"
    assert list(warehouse.query("from notes").note) == ["mine"]
    bought = dict(warehouse.query("from bought").to_numpy())
    assert bought == {"BAD": 10, "FIX": 10 + 40, "LATE": 90, "RES": 1 + 20 + 3 + 4}
    tables = ["loads", "rejected_rows", "metaorders", "stock_days", *(f"raw.{k}" for k in kinds)]
    for name in tables:
        old = before.query(f"from {name} order by all")
        new = warehouse.query(f"select {', '.join(map(identifier, old))} from {name} order by all")
        pd.testing.assert_frame_equal(new, old, obj=name)

    # latest.csv came again with February and a late booking, which hid 30 of January's 36 trades.
    of_the_fix_log, warning = warehouse.status()["warnings"]
    assert "fees, taxes, styles or limits were not read" in of_the_fix_log
    assert "`coimpact restore`" in warning
    assert "30 affected: load 4" in warning
    assert "Brought back 30 rows" in coimpact("restore", db=warehouse.path).stdout
    assert dict(warehouse.query("from bought").to_numpy()) == bought | {"LATE": 360 + 30}
    assert warehouse.status()["warnings"] == [of_the_fix_log]
    assert "nothing to restore" in coimpact("restore", db=warehouse.path, expect=1).stderr


def test_a_file_loaded_in_format_1_gains_its_new_columns_and_counts_once(released_file, tmp_path):
    path = write(
        tmp_path / "a.csv", f"{ORDER_HEADER},algo,arrival_price", "2024-01-02,RES,B,9,Q,IS,99"
    )
    with duckdb.connect(released_file.path) as con:  # As that release would have stored it.
        request = Request.of(KINDS["metaorders"], path, Layout())
        con.execute(
            """insert into raw.loads select * replace (11 as load_id, ? as path, ? as sha256)
            from raw.loads where load_id = 1""",
            [request.label, hashlib.sha256(path.read_bytes()).hexdigest()],
        )
        con.execute(
            "insert into raw.seen_files values ('metaorders', ?, ?, ?, 11)",
            [request.label, request.layout.digest, request.signature],
        )
        con.execute("""insert into raw.metaorders by name select 11 as load_id, 1 as row_number,
            date '2024-01-02' as trade_date, 'RES' as symbol, 1 as sign, 9 as quantity, 'Q'
                as investor""")
    (load,) = released_file.load("metaorders", path)
    assert (load.load_id, load.notes) == (11, ("it gains arrival_price, algo",))
    rows = released_file.query(
        "select algo, arrival_price from raw.metaorders where investor = 'Q'"
    )
    assert rows.to_numpy().tolist() == [["IS", 99]]
    assert released_file.load("metaorders", path) == []


def with_old_faults(warehouse, path):
    price = pa.array([Decimal("50.25")], pa.decimal256(40, 20))
    row = {"date": ["2030-01-02"], "symbol": ["W"], "side": ["B"], "quantity": [1], "price": price}
    path.parent.mkdir(parents=True)
    pq.write_table(pa.table(row), path)
    request = Request.of(KINDS["metaorders"], path, Layout())
    sha256 = hashlib.sha256(path.read_bytes()).hexdigest()
    with duckdb.connect(warehouse.path) as con:
        # As that release stored such a file, and such an address.
        con.execute(f"""
            insert into raw.loads select * replace (900 as load_id, '{path}' as path,
                '{sha256}' as sha256, 'generic' as layout, '' as stream, 1 as rows_loaded,
                1 as rows_read, 0 as rows_rejected, 0 as rows_filtered, 0 as rows_duplicate,
                date '2030-01-02' as first_date, date '2030-01-02' as last_date)
            from raw.loads where kind = 'metaorders' limit 1;
            insert into raw.metaorders
                (load_id, row_number, trade_date, symbol, sign, quantity, price)
            values (900, 1, '2030-01-02', 'W', 1, 1, 3.6e18);
            insert into raw.load_months values (900, '2030-01-01', 1);
            insert into raw.seen_files
            values ('metaorders', '{path}', '{Layout().digest}', '{request.signature}', 900);
            update raw.loads set path = 'postgresql://corp.example:hunter2@db/oms rates #undated'
            where kind = 'rates'""")


@pytest.fixture(scope="module")
def second_release(once):
    """A file as format 2's release left it after a build. Never make it again.

    It has parents, fills, quotes, symbols and rates in three markets, a small planted market, a
    changed setting, and an analyst's table and view. A misread file and a password are added.
    """

    def make(warehouse, folder):
        warehouse.path.write_bytes(lzma.decompress((DUMPS / "2.xz").read_bytes()))
        with_old_faults(warehouse, folder / "metaorders/wide.parquet")

    return once("second_release", make)


@pytest.fixture(scope="module")
def upgraded(once, second_release):
    def make(warehouse, _):
        shutil.copy(second_release.path, warehouse.path)
        warehouse.build()

    return once("second_release_upgraded", make)


def test_format_2_answers_as_it_is_and_builds_to_the_same_numbers(
    second_release, upgraded, copy_of
):
    before, warehouse = copy_of(second_release), upgraded
    assert len(before.status()["loads"]) > 20
    assert before.estimate(phi=0.01).shortfall_bps.notna().all()
    assert before.path.read_bytes() == second_release.path.read_bytes()

    assert warehouse.status()["format_version"] == catalog.FORMAT_VERSION
    assert warehouse.settings()["n_bins"] == "7"
    assert list(warehouse.query("from notes").note) == ["mine"]
    raw = ("metaorders", "executions", "orders", "bars", "intraday", "symbols", "rates")
    for name in (
        *("loads", "metaorders", "daily_bars", "execution_costs", "parent_orders"),
        *(f"raw.{kind}" for kind in raw),
    ):
        rows = f"from {uncorrected(name)} order by all"
        old = before.query(rows)
        new = warehouse.query(f"select {', '.join(map(identifier, old))} {rows}")
        if name == "loads":
            old["path"] = old.path.str.replace("corp.example:hunter2@", "")
        if name == "metaorders":  # The one correction: London's closing auction is not too late.
            is_in_auction = (new.symbol == "LN") & (new.end_time.dt.strftime("%H:%M") == "16:34")
            assert is_in_auction.sum() == 4
            new, old = (rows[rows.symbol != "LN"].reset_index(drop=True) for rows in (new, old))
        pd.testing.assert_frame_equal(new, old, obj=name)
    # Its venues differ within orders, so they are now judged on fills alone.
    own_view = """select name, total_bps from my_moves where name not in ('LIT', '(mixed)')
        order by name, total_bps::float"""
    new, old = warehouse.query(own_view), before.query(own_view)
    assert list(new.name) == list(old.name)
    moved = new.name[(new.total_bps - old.total_bps).abs() > 1e-9]
    assert sorted(moved) == ["2024-03", "2024-04", "Banks", "VWAP", "main"]  # London's too


def test_an_upgrade_scrubs_a_password_and_repeats_what_was_misread(
    second_release, upgraded, copy_of
):
    warehouse = copy_of(upgraded)

    def warned():
        return dict(warehouse.query("select code, subject from data_warnings").to_numpy())

    assert b"hunter2" not in warehouse.path.read_bytes()
    assert warned()["password_was_shown"] == "postgresql://db/oms"
    assert warned()["load_to_repeat"] == "load 900"
    warehouse.run(second_release.path.parent / "in")
    assert list(warehouse.query("from excluded_metaorders where symbol = 'W'").price) == [50.25]
    assert "load_to_repeat" not in warned()


@pytest.fixture
def third_release(tmp_path):
    """A file as format 3's release left it after a build. Never make it again.

    It has what format 2's has, and flows, an unfilled order, a statement of Interactive Brokers,
    and an analyst's views of `scorecards`, `metaorder_costs` and `cost_summary`.
    """
    path = tmp_path / "released.duckdb"
    path.write_bytes(lzma.decompress((DUMPS / "3.xz").read_bytes()))
    return Warehouse(path)


def test_format_3_builds_to_the_same_numbers_and_loses_its_passwords(third_release, copy_of):
    warehouse, before = third_release, copy_of(third_release)
    assert len(warehouse.status()["loads"]) > 20
    labels = {
        "rates": ("mssql://db/oms%3Bpassword%3Dhunter2", "mssql://db/oms"),
        "flows": ("oracle://scott/hunter2%40tns", "oracle://tns"),
        "symbols": ("postgresql://db:5432/oms", "postgresql://db:5432/oms"),
    }
    with duckdb.connect(warehouse.path) as con:  # As that release would have stored them.
        for kind, (label, _) in labels.items():
            con.execute(f"update raw.loads set path = '{label} t #undated' where kind = '{kind}'")

    warehouse.build()
    assert warehouse.status()["format_version"] == catalog.FORMAT_VERSION
    assert b"hunter2" not in warehouse.path.read_bytes()
    paths = dict(warehouse.query("select kind, path from loads").to_numpy())
    assert all(paths[kind] == f"{safe} t #undated" for kind, (_, safe) in labels.items())
    warned = warehouse.query("from data_warnings").groupby("code").subject.agg(sorted)
    assert warned["password_was_shown"] == ["mssql://db/oms", "oracle://tns"]
    (statement,) = warehouse.query("from loads where layout = 'ibkr_flex'").load_id
    assert warned["load_to_repeat"] == [f"load {statement}"]

    assert list(warehouse.query("from notes").note) == ["mine"]
    stored = set(warehouse.query("from information_schema.tables").table_name)
    assert not stored & {"scorecards", "metaorder_costs", "int_term_sums", "int_plain_orders"}
    held_out = warehouse.query("from exceptions where is_held_out")
    assert set(held_out.order_id) == {"EARLY", "FAR", "PENCE"}
    # Its two days of flows cannot tell whether they include the orders, so the causes differ.
    paid = """select bps from my_costs join cost_measures using (measure)
        where dimension = 'all' and kind = 'benchmark' and currency in ('USD', 'JPY')
        order by measure, currency"""
    assert list(warehouse.query(paid).bps) == pytest.approx(list(before.query(paid).bps))
    raw = ("metaorders", "executions", "orders", "bars", "intraday", "symbols", "rates", "flows")
    for name in (
        *("metaorders", "daily_bars", "execution_costs", "parent_orders"),
        *("my_moves", "my_orders", *(f"raw.{kind}" for kind in raw)),
    ):
        assert_same_columns(before, warehouse, uncorrected(name))


@pytest.mark.parametrize("version", [1, 2, 3])
def test_an_analysts_views_of_the_removed_names_go_on_answering(version, tmp_path):
    warehouse = Warehouse(tmp_path / "coimpact.duckdb")
    warehouse.path.write_bytes(lzma.decompress((DUMPS / f"{version}.xz").read_bytes()))
    with duckdb.connect(warehouse.path) as con:
        con.execute(f"""
            update {"moves_by_name" if version == 3 else "scorecards"}
            set verdict = 'costlier' where dimension = 'month';
            create schema mine;
            create view mine."dear AS ever" (who, why) as
                select s.name, 'from scorecards' from coimpact.main.Scorecards as s
                where verdict = 'costlier';
            create view mine.counted as select count(*) as n from metaorder_costs;
            comment on view mine.counted is 'it''s mine';
            create table gone as select 'x' as name;
            create view broken as from scorecards join gone using (name);
            drop table gone""")
    views = 'from mine."dear AS ever" order by all', "from mine.counted"
    before = [warehouse.query(view) for view in views]
    assert all(len(rows) for rows in before)

    warehouse.load("metaorders", write(tmp_path / "a.csv", ORDER_HEADER, "2024-01-02,A,B,1,X"))
    for view, rows in zip(views, before, strict=True):
        pd.testing.assert_frame_equal(warehouse.query(view), rows)
    assert list(warehouse.query("from duckdb_views() where comment like 'it%'").view_name) == [
        "counted"
    ]
