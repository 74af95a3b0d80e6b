"""100 million fills in Parquet: loaded here, and grouped by Spark with one executor and two."""

import os

import duckdb
import psutil
import yaml
from numpy.testing import assert_allclose

from coimpact_py import Warehouse
from coimpact_py.synthetic.market import Market
from tests.benchmarks.measuring import market_files, measured, seconds_until
from tests.support.commands import COIMPACT

FILLS_AN_ORDER = 100
FILLS = f"""
    with orders as (select row_number() over () as number, * from read_csv($orders))
    select symbol, side, quantity / {FILLS_AN_ORDER} as quantity,
        round(price + fill % 7 / 100, 4) as price, investor, broker,
        $month || '/' || number as order_id, number || '.' || fill as execution_id,
        -- Five hours from New York to UTC.
        to_timestamp(epoch(trade_date + start_time) + 18000 + (
            epoch(end_time) - epoch(start_time)
        )::bigint * fill // {FILLS_AN_ORDER - 1}) as executed_at
    from orders, range({FILLS_AN_ORDER}) as fills (fill)"""


def lake_of_fills(folder, n_days):
    lake = folder / f"lake_{n_days}"
    if not lake.exists():
        files = market_files(folder / f"orders_{n_days}", Market(n_symbols=1200, n_days=n_days))
        lake.mkdir()
        for path in sorted((files / "metaorders").iterdir()):
            fills = duckdb.sql(FILLS, params={"orders": str(path), "month": path.stem})
            fills.write_parquet(str(lake / f"{path.stem}.parquet"))
    return lake


def is_driver(process):
    is_alive = process.status() != psutil.STATUS_ZOMBIE
    return is_alive and not any("ExecutorBackend" in part for part in process.cmdline())


def spark(folder, executors=(0, 1, 2), n_days=260):
    os.environ.update(SPARK_LOCAL_IP="127.0.0.1", SPARK_LOCAL_HOSTNAME="127.0.0.1")
    lake, log, db = lake_of_fills(folder, n_days), folder / "spark.log", folder / "spark.duckdb"
    expected = duckdb.sql(
        f"select count(*), sum(quantity * price) from '{lake}/*.parquet'"
    ).fetchone()
    for count in executors:
        source = folder / "lake.yml"
        config = {"spark.executor.memory": "3g", "spark.sql.shuffle.partitions": "8"}
        where = {"url": f"local-cluster[{count},1,3072]", "parquet": str(lake)}
        source.write_text(yaml.safe_dump(where | {"spark_config": config}))
        db.unlink(missing_ok=True)
        command = [*COIMPACT, "load", "executions", source if count else lake, "--db", db]
        cost = measured(log, *command, cwd=folder, counts=is_driver)
        totals = (
            "select sum(coalesce(n_rows, 1)), sum(quantity * price), count(*) from raw.executions"
        )
        *found, n_moved = Warehouse(db).query(totals).iloc[0]
        assert_allclose(found, expected, rtol=1e-9)
        print(f"{f'{count} executors' if count else 'local'}, {expected[0]:,} fills: {cost}")
        print(f"  {n_moved:,.0f} rows moved; a file of {db.stat().st_size / 1e9:.2f} GB")
        print(f"  first month open after {seconds_until(log, 'Loading'):.0f} s")
        if count == 2:
            print(f"  nothing new: {measured(log, *command, cwd=folder, counts=is_driver)}")


def spark_quarter(folder):
    spark(folder, executors=(0, 2), n_days=64)
