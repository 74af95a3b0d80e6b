"""The part of the upgrade to format 3 that SQL alone cannot do."""

import glob
import re
from contextlib import suppress
from pathlib import Path

import duckdb

# What was left of a login whose user had an @ in it: the user's domain and the password.
_LOGIN = re.compile(r"\w+://([^ /:]*:[^ ]*@)")
_TEXTS = ("raw.loads path", "raw.loads notes", "raw.seen_files path", "main.data_warnings subject")


def repair_format_2(con: duckdb.DuckDBPyConnection) -> None:
    loads = con.execute("select load_id, path from raw.loads").fetchall()
    for login in {found[1] for _, path in loads if (found := _LOGIN.match(path))}:
        _scrub(con, login)
    garbled = [load_id for load_id, path in loads if _has_wide_decimals(path)]
    con.execute(
        """update raw.loads set repeat_because = 'its decimals of over 38 digits were misread'
        where list_contains(?::integer[], load_id)""",
        [garbled],
    )


def _scrub(con: duckdb.DuckDBPyConnection, login: str) -> None:
    con.execute("update raw.loads set has_shown_password = true where contains(path, ?)", [login])
    tables = con.execute("select schema_name || '.' || table_name from duckdb_tables()").fetchall()
    for table, column in map(str.split, _TEXTS):
        if (table,) in tables:
            con.execute(f"update {table} set {column} = replace({column}, ?, '')", [login])
    con.execute("create table if not exists raw.must_compact as select true as is_due")


def _has_wide_decimals(path: str) -> bool:
    with suppress(OSError, duckdb.Error), Path(path).open("rb") as file:
        if file.read(4) == b"PAR1":
            with duckdb.connect() as con:
                wide = "select 1 from parquet_schema(?) where precision > 38"
                return bool(con.execute(wide, [glob.escape(path)]).fetchall())
    return False
