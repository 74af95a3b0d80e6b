"""The file as other tools meet it."""

import csv
import json
import os
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest
import sqlalchemy

from coimpact_py.answers.export import public_relations
from tests.support import desk

BARE_CLIENT = """
import json, sys, duckdb
con = duckdb.connect(sys.argv[1], read_only=True, config={"autoload_known_extensions": False})
con.execute("set enable_progress_bar = false")  # Under `python -c`, a slow query would print one.
def rows(query):
    return con.execute(query).fetchall()
names = rows("select table_name from information_schema.tables where table_schema = 'main'")
print(json.dumps({
    "version": duckdb.__version__,
    "rows": {n: rows(f"select count(*), max(columns(*)::varchar) from {n}")[0][0] for n, in names},
    "macros": rows("select function_name from duckdb_functions() where not internal"),
    "impact": rows("select sum(estimate_impact(phi, n_metaorders)) from metaorders")[0],
    "shortfall": rows("select estimate_shortfall(0.01, null, null).shortfall_bps")[0],
}))
"""


@pytest.mark.parametrize("version", ["1.2", "pinned", "2.0"])
def test_everything_in_main_works_from_a_bare_client_after_a_rename(
    planted_market, copy_of, version
):
    warehouse = planted_market("additive")
    renamed = copy_of(warehouse, "renamed file.db")
    environment = dict(os.environ)
    if version != "pinned":
        if "COIMPACT_DUCKDB_CLIENTS" not in os.environ:
            pytest.skip("COIMPACT_DUCKDB_CLIENTS names no other DuckDB releases; `make test` does")
        (client,) = Path(os.environ["COIMPACT_DUCKDB_CLIENTS"]).glob(f"{version}.*")
        environment["PYTHONPATH"] = str(client)
    command = [sys.executable, "-c", BARE_CLIENT, renamed.path]
    seen = json.loads(subprocess.check_output(command, env=environment))
    assert version == "pinned" or seen["version"].startswith(version)
    assert seen["rows"] == {
        name: warehouse.query(f"select count(*) as n from {name}").n[0]
        for name in public_relations()
    }
    assert sorted(seen["macros"]) == [["estimate_impact"], ["estimate_shortfall"]]
    assert seen["shortfall"] == [pytest.approx(warehouse.estimate(phi=0.01).shortfall_bps[0])]
    total = warehouse.query("select sum(estimate_impact(phi, n_metaorders)) as s from metaorders")
    assert seen["impact"] == [pytest.approx(total.s[0])]


def test_every_relation_and_column_has_a_comment(market):
    comments = market.query("""
        select table_name as name, comment from duckdb_columns()
            where schema_name = 'main' and not internal
        union all select table_name, comment from duckdb_tables() where schema_name = 'main'
        union all select view_name, comment from duckdb_views()
            where schema_name = 'main' and not internal""")
    assert sorted(set(comments.name)) == public_relations()
    assert list(comments.name[comments.comment.fillna("") == ""]) == []


@pytest.mark.parametrize("is_ours", [True, False])
def test_sqlalchemy_reflects_every_table_and_column(market, copy_of, is_ours):
    warehouse = copy_of(market)
    url = f"duckdb:///{warehouse.path}"
    theirs = sqlalchemy.create_engine(
        url, connect_args={"read_only": True}, poolclass=sqlalchemy.NullPool
    )
    engine = warehouse.engine if is_ours else theirs
    metadata = sqlalchemy.MetaData()
    metadata.reflect(engine, schema="main", views=True)
    reflected = {table.name: list(table.columns.keys()) for table in metadata.tables.values()}
    assert reflected == {n: list(market.query(f"from {n} limit 0")) for n in public_relations()}
    with (
        engine.connect() as connection,
        pytest.raises(sqlalchemy.exc.DBAPIError, match="read-only"),
    ):
        connection.exec_driver_sql("delete from symbols")


def test_exports_are_whole_and_formulas_stay_text(small_desk, tmp_path):
    folder = tmp_path / "it's [here]"
    assert [path.stem for path in small_desk.export(folder)] == public_relations()
    assert desk.FORMULA in set(pd.read_parquet(folder / "metaorders.parquet").investor)
    small_desk.export(folder, "csv")
    with (folder / "metaorders.csv").open() as file:
        investors = {row["investor"] for row in csv.DictReader(file)}
    assert f"'{desk.FORMULA}" in investors
    assert desk.FORMULA not in investors
    assert pd.read_csv(folder / "market_statistics.csv").paper_value.min() == -1


def test_the_dimensions_cover_every_fact(small_desk):
    strays = small_desk.query("""
        from (from metaorders union all by name from excluded_metaorders)
        where trade_date not in (select trade_date from dates)
            or symbol not in (select symbol from symbols)""")
    assert strays.empty
    assert len(small_desk.query("from dates")) == 60  # 2 January to 1 March
