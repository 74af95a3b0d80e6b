"""Spark as an engine: any master, or a Spark Connect address."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import pyarrow as pa
import sqlalchemy as sa
from pyspark.sql import SparkSession, functions
from sqlalchemy.engine.default import DefaultDialect
from sqlalchemy.sql.compiler import GenericTypeCompiler, IdentifierPreparer

from coimpact_py.loading.databases.address import Address
from coimpact_py.loading.databases.engine import Engine, Expression, quoted

_SLICE_ROWS = 500_000
_SESSION = {
    "spark.sql.session.timeZone": "UTC",
    "spark.sql.variable.substitute": "false",
    "spark.sql.ansi.enabled": "true",  # Without it, a sum that overflows is wrong or null.
}
_QUIET = {"spark.ui.enabled": "false", "spark.ui.showConsoleProgress": "false"}
_LOOPBACK = {"spark.driver.host": "127.0.0.1", "spark.driver.bindAddress": "127.0.0.1"}


class _Names(IdentifierPreparer):
    def __init__(self, dialect: DefaultDialect) -> None:
        super().__init__(dialect, initial_quote="`", escape_quote="`")

    def quote_schema(self, schema: str) -> str:
        """It may be a catalog and a schema."""
        return ".".join(map(self.quote_identifier, schema.split(".")))


class _Types(GenericTypeCompiler):
    def visit_VARCHAR(self, type_: Any, **options: Any) -> str:
        return "STRING"


class _Dialect(DefaultDialect):
    preparer = _Names  # type: ignore[assignment]
    type_compiler_cls = _Types
    supports_native_boolean = True


class Spark(Engine):
    def __init__(self, address: Address) -> None:
        super().__init__(address)
        url, builder = address.url, SparkSession.Builder().appName("coimpact")
        self._is_ours = url.startswith("sc://") or SparkSession.getActiveSession() is None
        if url.startswith("sc://"):
            self._session = builder.remote(url).config(map=dict(address.config)).create()
        else:
            config = _QUIET | (_LOOPBACK if url.startswith("local") else {}) | address.config
            config |= {"spark.log.level": "OFF"} | ({} if url == "spark" else {"spark.master": url})
            # A session of its own, so that a caller's keeps its time zone.
            shared = builder.config(map={**config} if self._is_ours else {}).getOrCreate()
            self._session = shared.newSession()
        for key, value in _SESSION.items():
            self._session.conf.set(key, value)

    def relation(self) -> sa.FromClause:
        if self.address.parquet is None:
            return super().relation()
        reader = self._session.read.option("mergeSchema", "true")
        reader.parquet(self.address.parquet).createOrReplaceTempView("coimpact_source")
        return sa.table(quoted("coimpact_source"))

    def batches(self, query: sa.Select[Any], at_most: int = 0) -> Iterator[pa.Table]:
        compiled = query.compile(dialect=_Dialect(), compile_kwargs={"render_postcompile": True})
        frame = self._session.sql(str(compiled), dict(compiled.params))
        if at_most <= _SLICE_ROWS:
            yield frame.toArrow()
            return
        # The driver holds a whole result, so a large one stays with the executors, and is sliced.
        frame = frame.persist()
        n_slices = max(math.ceil(frame.count() / _SLICE_ROWS), 1)
        slice_of = functions.pmod(functions.xxhash64(*frame.columns), n_slices)
        for number in range(n_slices):
            yield frame.where(slice_of == number).toArrow()
        frame.unpersist()

    def total_hash(self, columns: Sequence[Expression]) -> Expression:
        # The hash passes over nulls, so a value could move to the next column unseen.
        hashed = sa.func.xxhash64(*columns, *(column.is_(None) for column in columns))
        return sa.func.bit_xor(hashed).concat(
            sa.func.sum(sa.func.shiftright(hashed, sa.literal_column("40")))
        )

    def without_leading(self, text: Expression, characters: str) -> Expression:
        return sa.func.regexp_replace(text, f"^[{characters}]*", "")

    def close(self) -> None:
        if self._is_ours:
            self._session.stop()
