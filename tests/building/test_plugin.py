"""What dbt's models find on their connection."""

import duckdb

from coimpact_py.building.plugin import Plugin

JOIN = "explain from range(3) as few(x) asof join range(100000) as many(x) on few.x >= many.x"


def test_an_as_of_join_of_few_rows_is_sorted_on_the_cursors_that_models_get():
    """Setting each row against all gives the same rows, and is quadratic where few is wrong."""
    with duckdb.connect() as con:
        assert "ASOF_JOIN" not in con.cursor().execute(JOIN).fetchall()[0][1]
        Plugin("coimpact", {}).configure_connection(con)
        assert "ASOF_JOIN" in con.cursor().execute(JOIN).fetchall()[0][1]
