"""Take sources through the cast, as few queries as their shapes allow."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import duckdb

from coimpact_py.reading.batch import Batch, MalformedError, repaired
from coimpact_py.reading.cast import cast
from coimpact_py.reading.review import Tally, review
from coimpact_py.reading.source import Source

_MACROS = (Path(__file__).parent / "macros.sql").read_text("utf-8")


def typed_batches(
    con: duckdb.DuckDBPyConnection, sources: Sequence[Source], timezone: str, max_bad_rows: float
) -> Iterator[tuple[Batch, list[Tally]]]:
    """While a batch is yielded, its rows and their outcomes are in the table `typed`."""
    con.execute(_MACROS)
    for group in _by_shape(sources):
        try:
            batches = [Batch(con, group)]
            batches[0].read()
        except MalformedError:
            batches = [Batch(con, part) for part in _by_shape([repaired(con, s) for s in group])]
        for batch in batches:
            if not batch.types:
                batch.read()
            cast(batch, timezone)
            yield batch, review(batch, max_bad_rows)
            con.execute("drop table written; drop table typed")


def _by_shape(sources: Sequence[Source]) -> list[list[Source]]:
    groups: dict[tuple[object, ...], list[Source]] = {}
    for source in sources:
        groups.setdefault(source.shape, []).append(source)
    return list(groups.values())
