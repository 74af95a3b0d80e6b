"""Between relations, plain rows and Arrow."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

import duckdb

if TYPE_CHECKING:  # An estimate reads rows, and should not wait for Arrow to import.
    import pyarrow as pa

Relation = duckdb.DuckDBPyRelation


def rows_of(relation: Relation) -> list[dict[str, Any]]:
    return [dict(zip(relation.columns, row, strict=True)) for row in relation.fetchall()]


def arrays_of(relation: Relation) -> dict[str, Any]:
    """Each column as a NumPy array, in which a null number is NaN."""
    table = relation.to_arrow_table()
    return {name: table[name].to_numpy(zero_copy_only=False) for name in table.column_names}


def setting_texts(settings: Relation) -> dict[str, str]:
    return dict(settings.select("name, value").fetchall())


def schema_of(**names_by_type: str) -> pa.Schema:
    """Stated, not inferred, so that an empty result has the same columns as a full one."""
    import pyarrow as pa

    return pa.schema(
        (name, pa.type_for_alias(alias))
        for alias, names in names_by_type.items()
        for name in names.split()
    )


def table_of(rows: Iterable[Mapping[str, Any]], **names_by_type: str) -> pa.Table:
    import pyarrow as pa

    return pa.Table.from_pylist(list(rows), schema_of(**names_by_type))
