"""Baskets, holdings and backtests, from a file or a DataFrame, read as `load` reads any input."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import pandas as pd

from coimpact_py.errors import InputError
from coimpact_py.reading.kinds import PORTFOLIO, POSITIONS, Kind
from coimpact_py.reading.layouts.layout import Group, Layout, Origin, requested_layout
from coimpact_py.reading.pipeline import cast_in_memory
from coimpact_py.reading.request import Request
from coimpact_py.reading.source import open_request

PathLike = str | os.PathLike[str]
Given = pd.DataFrame | PathLike
_CASH = re.compile("CASH|USDOLLAR|_CASH", re.IGNORECASE)


def read_rows(request: Request) -> pd.DataFrame:
    with cast_in_memory(request, "UTC", 0) as (batch, _):
        return batch.con.execute("from typed where outcome is null order by row_number").df()


def file_request(kind: Kind, path: Path, layout: PathLike | None = None, **options: Any) -> Request:
    """With the layout that is named, or else the one of the same name beside the file."""
    if not path.is_file():
        raise InputError(f"There is no file {path}. Check the path.")
    beside = path.with_suffix(".yml")
    chosen = requested_layout(
        kind, Path(layout) if layout else beside if beside.is_file() else None
    )
    return Request.of(kind, path, Layout.model_validate(options).overlaid(chosen))


@contextmanager
def _requested(
    kind: Kind, given: Given, layout: PathLike | None, **options: Any
) -> Iterator[Request]:
    if not isinstance(given, pd.DataFrame):
        yield file_request(kind, Path(given), layout, **options)
        return
    with TemporaryDirectory() as folder:
        path = Path(folder, "frame.csv")
        has_labels = any(given.index.names) or not pd.api.types.is_integer_dtype(given.index)
        given.to_csv(path, index=has_labels, float_format="%.17g")
        request = file_request(kind, path, layout, decimal="point", delimiter=",", **options)
        yield replace(request, label="The DataFrame")


def basket(given: Given, layout: PathLike | None = None) -> pd.DataFrame:
    with _requested(POSITIONS, given, layout, signed_quantity=True) as request:
        return _sided(read_rows(request), request.label)


def holdings(given: Given, layout: PathLike | None = None) -> pd.DataFrame:
    sides = {"buy": ["long", "l", "b"], "sell": ["short", "s"]}
    with _requested(POSITIONS, given, layout, signed_quantity=True, sides=sides) as request:
        return read_rows(request)


def portfolio(given: Given, layout: PathLike | None = None) -> pd.DataFrame:
    """A row for each date and symbol; or, as backtests write weights, a column for each symbol."""
    with _requested(PORTFOLIO, given, layout, signed_quantity=True) as request:
        rows = read_rows(_by_columns(request) or request)
        rows = rows[~rows["symbol"].str.fullmatch(_CASH)]
        is_weights = rows[["weight", "trade_weight"]].notna().any(axis=None)
        return rows if is_weights else _sided(rows, request.label)


def _by_columns(request: Request) -> Request | None:
    with TemporaryDirectory() as folder:
        anything = replace(request, kind=replace(PORTFOLIO, required=()))
        mapping = open_request(anything, Path(folder, "file")).mapping
    if mapping.has("symbol") or any(map(mapping.has, ("weight", "trade_weight", "quantity"))):
        return None
    (dated,) = mapping.columns.get("trade_date", (0,))
    wide = {
        "columns": {"trade_date": Origin(column=[mapping.header[dated]])},
        "groups": {name: Group(net=name) for at, name in enumerate(mapping.header) if at != dated},
        "guess_other_columns": False,
        "trust": ["quantities"],
    }
    return replace(request, layout=request.layout.model_copy(update=wide))


def _sided(rows: pd.DataFrame, label: str) -> pd.DataFrame:
    if not (rows["has_side"].any() or rows["is_negative"].any()):
        raise InputError(
            f"{label}: there is no side column and no negative amount, so buys cannot be told from "
            "sells. Add a column `side`."
        )
    return rows
