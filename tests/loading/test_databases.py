"""Fills and tapes from SQLite, DuckDB, PostgreSQL and Spark, beside the same rows as a file."""

import sqlite3
import traceback
from contextlib import closing
from itertools import cycle

import duckdb
import pandas as pd
import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet as pq
import pytest

from coimpact_py import CoimpactError, Database, Warehouse
from coimpact_py.loading.databases import servers
from coimpact_py.loading.databases.address import has_written_password
from coimpact_py.warehouse.update import Update
from tests.support import fills
from tests.support.commands import build_only, coimpact, words
from tests.support.desk import write
from tests.support.servers import PASSWORD, PostgreSQL

ENGINES = ["sqlite", "duckdb", "postgresql", "spark"]
AWKWARD = 'Fills"; drop table x; --'
COSTS = "execution_costs", "metaorders", "excluded_metaorders"
HOURS = "04:00-20:00"  # A third of the book trades after the close.
COUNTED = ["rows_read", "rows_loaded", "rows_rejected", "rows_filtered", "rows_duplicate"]


@pytest.fixture(scope="module")
def postgresql():
    server = PostgreSQL()
    yield server
    server.stop()


@pytest.fixture(scope="module")
def spark():
    """With executors of their own. The loads share it, as they would a caller's session."""
    sql = pytest.importorskip("pyspark.sql", reason="the extra coimpact[spark] is not installed")
    config = {"spark.driver.host": "127.0.0.1", "spark.ui.enabled": "false"}
    config |= {"spark.master": "local-cluster[2,1,1024]", "spark.sql.shuffle.partitions": "2"}
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SPARK_LOCAL_IP", "127.0.0.1")
        patch.setenv("SPARK_LOCAL_HOSTNAME", "127.0.0.1")
        # These three JVMs live too briefly to gain from their optimising compiler.
        patch.setenv("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC")
        session = sql.SparkSession.builder.config(map=config).getOrCreate()
    yield session
    session.stop()


@pytest.fixture
def stored(request, tmp_path, monkeypatch):
    monkeypatch.setenv("DESK_PASSWORD", PASSWORD)

    def store(engine, table, name="fills"):
        if engine == "sqlite":
            return Database(fills.to_sqlite(table, tmp_path / "desk.db", name), name)
        if engine == "duckdb":
            with duckdb.connect(tmp_path / "desk.duckdb") as con:
                con.from_arrow(table).create(f"t{len(table)}")
            url = f"duckdb:///{tmp_path}/desk.duckdb"
            return Database(url, query=f"select * from t{len(table)};")
        server = request.getfixturevalue(engine)
        if engine == "postgresql":
            return Database(fills.to_postgresql(table, server, name), name)
        pq.write_table(table, tmp_path / f"{len(table)}.parquet")
        return Database("spark", parquet=str(tmp_path / f"{len(table)}.parquet"))

    return store


def with_costs(warehouse, folder):
    warehouse.load("bars", fills.write_bars(folder))
    build_only(warehouse, *COSTS, session_hours=HOURS)


def load_as_csv(warehouse, folder, table):
    folder.mkdir(exist_ok=True)
    pyarrow.csv.write_csv(table, folder / "fills.csv")
    return warehouse.load("executions", folder / "fills.csv", options=fills.OPTIONS)


@pytest.fixture(scope="module")
def from_csv(once):
    def make(warehouse, folder):
        load_as_csv(warehouse, folder, fills.book())
        with_costs(warehouse, folder)

    return once("fills_as_csv", make)


def assert_same_orders(first, second):
    for table, ids in (
        ("metaorders", "metaorder_id"),
        ("excluded_metaorders", "metaorder_id"),
        ("execution_costs", "metaorder_id, parent_id"),
    ):
        query = f"select * exclude ({ids}) from {table} order by trade_date, start_time"
        assert len(first.query(query)) >= 5
        pd.testing.assert_frame_equal(first.query(query), second.query(query), rtol=1e-9, obj=table)


@pytest.mark.parametrize("engine", ENGINES)
def test_fills_give_the_same_orders_and_counts_and_a_tape_minute_bars(
    engine, stored, from_csv, tmp_path
):
    warehouse, source = Warehouse(tmp_path / "w.duckdb"), stored(engine, fills.book(), AWKWARD)
    loads = warehouse.load("executions", source, options=fills.OPTIONS)
    assert [load.path.rpartition("#")[2] for load in loads] == [
        *("2024-01", "2024-02", "2024-03", "undated")
    ]
    assert warehouse.load("executions", source, options=fills.OPTIONS) == []
    ours, theirs = (
        dict(w.query("from loads where kind = 'executions'")[COUNTED].sum())
        for w in (warehouse, from_csv)
    )
    assert ours == theirs
    assert {name: ours[f"rows_{name}"] for name in fills.COUNTS} == fills.COUNTS
    reasons = "select reason from rejected_rows order by all"
    assert list(warehouse.query(reasons).reason) == list(from_csv.query(reasons).reason)
    assert len(warehouse.query("from raw.executions")) < ours["rows_read"] / 5
    with_costs(warehouse, tmp_path)
    assert_same_orders(warehouse, from_csv)
    assert PASSWORD.encode()[:5] not in warehouse.path.read_bytes()

    # In this test, so that Spark starts only once.
    (load,) = warehouse.load("intraday", stored(engine, fills.tape(), "tape"), max_bad_rows=0.2)
    assert [getattr(load, name) for name in COUNTED] == [8, 6, 1, 1, 0]
    bars = warehouse.query("""
        select minute(starts_at), arg_min(open, row_number), max(high), min(low),
            arg_max(close, row_number), sum(volume), bar_seconds
        from raw.intraday group by all order by all""")
    assert bars.to_numpy().tolist() == [[0, 10, 12, 10, 11, 7, 60], [1, 9, 9, 8, 8, 7, 60]]


def test_a_run_fetches_only_the_month_that_changed(stored, postgresql, tmp_path):
    source, folder = stored("postgresql", fills.book(), "live"), tmp_path / "in"
    link = f"  refers_to: '{fills.LINK}'"
    lines = f"url: {source.url}", "table: public.live", "columns:", "  event: event", link
    write(folder / "executions/oms.yml", *lines)
    fills.write_bars(folder)
    warehouse = Warehouse(tmp_path / "w.duckdb")
    warehouse.run(folder, {"session_hours": HOURS})
    assert not warehouse.run(folder).was_built

    with postgresql.connect() as con:
        con.execute("update live set quantity = 33 where row = 20; delete from live where row = 21")
    ((load,), was_built) = (run := warehouse.run(folder)).loads, run.was_built
    assert (load.path.endswith("public.live #2024-01"), was_built) == (True, True)
    assert load.rows_replaced == load.rows_loaded + 1
    rows = [r | {"quantity": 33} if r["row"] == 20 else r for r in fills.book().to_pylist()]
    fresh = Warehouse(tmp_path / "fresh.duckdb")
    load_as_csv(fresh, tmp_path / "csv", pa.Table.from_pylist(rows[:21] + rows[22:], fills.SCHEMA))
    with_costs(fresh, tmp_path / "csv")
    assert_same_orders(warehouse, fresh)


def test_a_later_bust_a_vanished_month_and_a_withdrawal(stored, tmp_path):
    warehouse, source = Warehouse(tmp_path / "w.duckdb"), stored("sqlite", fills.book())

    def after(sql, **more):
        with closing(sqlite3.connect(tmp_path / "desk.db")) as con:
            con.executescript(sql)
        chosen = Database(source.url, source.table, **more)
        loads = warehouse.load("executions", chosen, options=fills.OPTIONS)
        return {load.path[-7:]: load for load in loads if load.is_new}

    after("")
    link = fills.LINK.replace('"', '""')
    assert list(after(f"""update fills set "{link}" = 'E30' where execution_id = 'B1'""")) == [
        *("2024-01", "2024-03")
    ]
    assert len(warehouse.query("from raw.executions where execution_id = 'E30'")) == 1
    assert after("delete from fills where executed_at like '2024-02%'", since="2024-03") == {}
    (gone,) = after("").values()
    assert (gone.rows_read, gone.rows_replaced > 200) == (0, True)
    warehouse.unload(gone.load_id)
    assert list(warehouse.query("from loads where path like '%2024-02'").status) == [
        *("active", "withdrawn")
    ]
    with pytest.raises(CoimpactError, match="has no rows"):
        after("delete from fills")


def test_fills_that_were_loaded_from_a_file_do_not_count_again(stored, from_csv, copy_of):
    warehouse, source = copy_of(from_csv), stored("sqlite", fills.book())
    with pytest.raises(CoimpactError, match="would count them twice"):
        warehouse.load("executions", source, options=fills.OPTIONS)
    warehouse.load("executions", source, options=fills.OPTIONS | {"when_in_doubt": "replace"})
    build_only(warehouse, *COSTS, session_hours=HOURS)
    assert_same_orders(warehouse, from_csv)


def test_a_server_that_stops_mid_read_changes_nothing(
    stored, postgresql, one_row, copy_of, monkeypatch
):
    warehouse, source = copy_of(one_row), stored("postgresql", fills.book(), "lost")
    before, batches, n_cut = warehouse.path.read_bytes(), servers.Server.batches, []

    def cut_short(engine, query, at_most=0):
        monkeypatch.setattr(servers, "_BATCH_ROWS", 10 if at_most else 1000)
        for batch in batches(engine, query, at_most):
            yield batch
            if at_most and not n_cut:
                n_cut.append(len(batch))
                postgresql.stop()

    monkeypatch.setattr(servers.Server, "batches", cut_short)
    try:
        with pytest.raises(CoimpactError, match="the warehouse is as it was"):
            warehouse.load("executions", source, options=fills.OPTIONS)
    finally:
        postgresql.start()
    assert n_cut == [10]
    assert warehouse.path.read_bytes() == before


def test_a_source_cannot_be_written_to_and_its_password_stays_secret(stored, postgresql, tmp_path):
    source, warehouse = stored("postgresql", fills.tape(), "kept"), Warehouse(tmp_path / "w.duckdb")
    with postgresql.connect() as con:
        con.execute(
            "create function wipe() returns int as 'delete from kept; select 1' language sql"
        )
    with pytest.raises(CoimpactError, match="read-only transaction"):
        warehouse.load("intraday", Database(source.url, query="select wipe() as wiped"))

    wrong = source.url.replace("${DESK_PASSWORD}", "hunter2")
    with pytest.raises(CoimpactError, match="password authentication failed") as caught:
        warehouse.load("intraday", Database(wrong, "kept"))
    assert "hunter2" not in "".join(traceback.format_exception(caught.value))
    assert "hunter2" not in repr(Database(wrong, "kept"))
    for lines, message in (
        ([f"url: {wrong}", "table: kept"], "its url has a password"),
        ([f"url: [{wrong}", "table: kept"], "not valid YAML"),
        (["url: postgresql://${UNSET_HOST}/x", "table: kept"], "variable UNSET_HOST"),
        (["url: desk:hunter2@nowhere", "table: kept"], "is not a URL"),
        ([f"url: {source.url}", "table: lacking"], '"lacking" does not exist'),
        ([f"url: {source.url}", "table: kept", "tabel: x"], "no option 'tabel'"),
        (["url: sqlite:///missing.db", "table: kept"], "no database file"),
    ):
        with pytest.raises(CoimpactError, match=message) as caught:
            warehouse.load("intraday", write(tmp_path / "source.yml", *lines))
        assert "hunter2" not in str(caught.value)
    assert list(tmp_path.iterdir()) == [tmp_path / "source.yml"]


def test_any_kind_loads_by_command_with_a_layout(tmp_path):
    bars = pa.Table.from_pylist(
        [
            {
                "day": day,
                "code": "A",
                "open": 1,
                "high": 2,
                "low": 1,
                "close": 2,
                "volume": "1,000.0",
            }
            for day in (20240131, 20240201)
        ]
    )
    source = ("bars", "--from", fills.to_sqlite(bars, tmp_path / "a b.db", "x.y"), "--table", "x.y")
    layout = ("--option", "columns={symbol: code}")
    db = tmp_path / "w.duckdb"
    assert (
        "symbol from column 'code'" in coimpact("load", *source, *layout, "--dry-run", db=db).stdout
    )
    assert "x.y #2024-02 (load 2)" in words(coimpact("load", *source, *layout, db=db).stdout)
    assert list(Warehouse(db).query("from raw.bars").volume) == [1000, 1000]
    assert "one of --table" in words(coimpact("load", *source[:3], db=db, expect=2).stderr)


def test_postgresql_types_come_back_as_they_went(postgresql, tmp_path, monkeypatch):
    monkeypatch.setenv("DESK_PASSWORD", PASSWORD)
    prices = dict.fromkeys(["numeric", "numeric(60, 55)", "real", "float8", "text"], "134")
    prices |= dict.fromkeys(["smallint", "integer", "bigint", "numeric(40)"], "134")
    prices |= {"decimal": "(50250.00/300)*(1/1.25)"}
    dates = ["date", "timestamp", "timestamptz", "varchar"]
    names = {"uuid": "a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11", "char(1)": "A", "name": "A"}
    others = """true as a, '{}'::jsonb as b, '{1}'::int[] as c, 'x'::bytea as d,
        interval '1 day' as e, '10.0.0.1'::inet as f, time '10:00' as g,
        timetz '10:00+09' as h, 1::money as i"""
    cases = zip(prices.items(), cycle(dates), cycle(names.items()))
    for number, ((price_type, price), date_type, (name_type, name)) in enumerate(cases):
        query = f"""select '2024-03-05'::{date_type} as date, 'A' as symbol, 'B' as side,
            1 as quantity, ({price})::{price_type} as price,
            '{name}'::{name_type} as order_id, {others}"""
        warehouse = Warehouse(tmp_path / f"{number}.duckdb")
        warehouse.load("metaorders", Database(postgresql.url, query=query))
        row = warehouse.query("select trade_date::varchar, price, order_id from raw.metaorders")
        assert list(row.iloc[0]) == ["2024-03-05", pytest.approx(134), name], price_type

    spell = "select 'A' as symbol, '-infinity'::date as valid_from, 'infinity'::date as valid_to"
    warehouse.load("universe", Database(postgresql.url, query=spell))
    assert warehouse.query("select valid_from, valid_to from raw.universe").isna().all(axis=None)


def test_a_date_stored_as_an_instant_asks_for_its_zone(postgresql, tmp_path, monkeypatch):
    monkeypatch.setenv("DESK_PASSWORD", PASSWORD)
    query = """select timestamptz '2024-03-05 00:00+09' as date, 'A' as symbol, 1 as quantity,
        'B' as side"""
    warehouse, source = Warehouse(tmp_path / "w.duckdb"), Database(postgresql.url, query=query)
    with pytest.raises(CoimpactError, match="timezone: Asia/Tokyo"):
        warehouse.load("metaorders", source)
    warehouse.load("metaorders", source, options={"timezone": "Asia/Tokyo"})
    assert str(warehouse.query("from raw.metaorders").trade_date[0].date()) == "2024-03-05"


def test_a_user_with_an_at_sign_keeps_its_password_secret(
    stored, postgresql, tmp_path, monkeypatch
):
    stored("postgresql", fills.tape(), "mailed")
    with postgresql.connect() as con:
        con.execute("""create user "ann@corp.example" superuser password 'hunter2'""")
    monkeypatch.setenv("PW", "hunter2")
    monkeypatch.setenv("HOST", f"127.0.0.1:{postgresql.port}")
    url, db = "postgresql://ann@corp.example:${PW}@${HOST}/postgres", tmp_path / "w.duckdb"
    (load,) = Warehouse(db).load("intraday", Database(url, "mailed"), max_bad_rows=0.2)
    assert load.path.startswith(f"postgresql://127.0.0.1:{postgresql.port}/postgres mailed #")
    assert b"hunter2" not in db.read_bytes()
    for wrong, message in ((url, "does not exist"), (url.replace("${PW}", "a@hunter2"), "%40")):
        with pytest.raises(CoimpactError, match=message) as caught:
            Warehouse(db).load("intraday", Database(wrong, "lacking"))
        assert "hunter2" not in str(caught.value)
    assert has_written_password(url.replace("${PW}", "hunter2"))
    assert not has_written_password(url)


def test_a_run_stops_at_a_missing_month_and_frees_its_source_before_it_builds(
    stored, postgresql, tmp_path, monkeypatch
):
    source, folder = stored("postgresql", fills.book(), "reloaded"), tmp_path / "in"
    lines = f"url: {source.url}", "table: reloaded", "columns:", "  event: event"
    write(folder / "executions/oms.yml", *lines, f"  refers_to: '{fills.LINK}'")
    warehouse, built = Warehouse(tmp_path / "w.duckdb"), []

    def alter_in_place_of_building(*_):
        with postgresql.connect() as con:
            con.execute("set lock_timeout = '2s'; alter table reloaded set (fillfactor = 90)")
        built.append(True)

    monkeypatch.setattr(Update, "_build", alter_in_place_of_building)
    warehouse.run(folder)
    with postgresql.connect() as con:
        con.execute("delete from reloaded where executed_at::text like '2024-02%'")
    before = warehouse.path.read_bytes()
    with pytest.raises(CoimpactError, match=r"left their source: .* #2024-02\..*--replace"):
        warehouse.run(folder)
    assert warehouse.path.read_bytes() == before
    loads = warehouse.run(folder, options={"when_in_doubt": "replace"}).loads
    assert [load.rows_read for load in loads if load.path.endswith("2024-02")] == [0]
    assert (warehouse.run(folder).loads, len(built)) == ([], 3)
