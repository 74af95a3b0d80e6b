"""Run an analyst's query: SQL text, a file, or one of the ready ones by name."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import duckdb

from coimpact_py.bundle import QUERIES
from coimpact_py.errors import InputError
from coimpact_py.store.catalog import Connection, has_table

NEEDS_FUNCTIONS = re.compile(r"(?i)(gaussian|levy|sign_model|imbalance|two_sided)\w*\s*\(")


def _files() -> dict[str, Path]:
    return {path.stem: path for path in sorted(QUERIES.glob("*/*.sql"))}


def ready_queries(subject: str | None = None) -> dict[str, str]:
    """Each name with its question, which is the file's first line. Its folder is its subject."""
    return {
        name: path.read_text("utf-8").splitlines()[0].removeprefix("-- ")
        for name, path in _files().items()
        if subject in (None, path.parent.name)
    }


def ready_query(given: str) -> Path | None:
    return _files().get(Path(given).stem if given.lower().endswith(".sql") else given)


def ready_query_text(name: str) -> str:
    return _files()[name].read_text("utf-8")


def execute(con: Connection, sql_or_name: str, parameters: Any = None) -> Connection:
    sql = _text(sql_or_name)
    if NEEDS_FUNCTIONS.search(sql):
        from coimpact_py.store.udfs import register_udfs  # Slow to import.

        register_udfs(con)
    return con.execute(sql, parameters)


@contextmanager
def explaining(con: Connection) -> Iterator[None]:
    """Rows are computed as they are fetched, so this has to span the fetching too."""
    try:
        yield
    except duckdb.Error as error:
        cause = " ".join(re.split(r"\n\n|\nAt:", str(error))[0].split()).rstrip(".")
        remedy = "Correct the query; docs/tables.md lists the tables."
        if "read-only mode" in cause:
            remedy = "Queries only read. To write, open the file with a DuckDB client."
        elif isinstance(error, duckdb.CatalogException) and not has_table(
            con, "main", "stock_days"
        ):
            remedy = "The warehouse has not been built yet: run `coimpact build`."
        raise InputError(f"The query failed: {cause}. {remedy}") from None


def _text(given: str) -> str:
    if given.lower().endswith(".sql") and "\n" not in given and Path(given).is_file():
        try:
            return Path(given).read_text("utf-8-sig")
        except UnicodeDecodeError:
            raise InputError(f"{given} is not UTF-8 text. Save it as UTF-8.") from None
    if ready := ready_query(given):
        return ready.read_text("utf-8")
    if not re.search(r"\s", given.strip()):
        raise InputError(
            f"{given!r} is not SQL, a .sql file or a ready query. The ready ones are "
            f"{', '.join(ready_queries())}."
        )
    return given
