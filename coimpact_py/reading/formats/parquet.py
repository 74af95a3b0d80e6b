"""Parquet, which DuckDB reads as it is, but for its widest decimals."""

from collections.abc import Collection
from pathlib import Path
from tempfile import mkdtemp

import pyarrow as pa
import pyarrow.parquet as pq

from coimpact_py.errors import InputError
from coimpact_py.reading.formats.table import Places, Table

CARRIED = "coimpact: "
_WIDEST_DECIMAL = 38


def _is_wide(type_: pa.DataType) -> bool:
    return pa.types.is_decimal(type_) and type_.precision > _WIDEST_DECIMAL


def narrowed(table: pa.Table) -> pa.Table:
    """DuckDB misreads wide decimals. Whole ones may be ids, and keep every digit as text."""
    for at, field in enumerate(table.schema):
        if _is_wide(field.type):
            text = table.column(at).cast(pa.string())
            table = table.set_column(at, field.name, text.cast("f8") if field.type.scale else text)
    return table


def _narrowed_copy(path: Path, target: Path) -> pa.Schema:
    with path.open("rb") as file:
        source = pq.ParquetFile(file)
        schema: pa.Schema = narrowed(source.schema_arrow.empty_table()).schema
        with pq.ParquetWriter(target, schema) as writer:
            for batch in source.iter_batches():
                writer.write_table(narrowed(pa.Table.from_batches([batch])))
    return schema


def read_parquet(path: Path, scratch: Path | None = None) -> Table:
    readable = path
    try:
        with path.open("rb") as file:
            schema = pq.read_schema(file)
        if any(map(_is_wide, schema.types)):
            readable = (scratch or Path(mkdtemp())) / "narrowed.parquet"
            schema = _narrowed_copy(path, readable)
    except (pa.ArrowException, OSError) as error:
        raise InputError(f"the Parquet file is damaged ({error}). Export it again.") from None

    header = [name for name in schema.names if not name.startswith(CARRIED)]
    carried = tuple(name.removeprefix(CARRIED) for name in schema.names[len(header) :])

    def locate(numbers: Collection[int]) -> Places:
        places, first = {}, 1
        with path.open("rb") as file:
            for batch in pq.ParquetFile(file).iter_batches():
                wanted = [n for n in range(first, first + len(batch)) if n in numbers]
                rows = batch.take(pa.array([n - first for n in wanted], pa.int64())).to_pylist()
                for number, row in zip(wanted, rows, strict=True):
                    cells = ("" if cell is None else str(cell) for cell in map(row.get, header))
                    places[number] = number, ",".join(cells)
                first += len(batch)
        return places

    types = tuple(map(str, schema.types))
    return Table(readable, "parquet", header, locate, column_types=types, carried=carried)
