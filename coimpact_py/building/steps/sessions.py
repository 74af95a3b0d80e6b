"""Exchanges' trading hours, lunch breaks, closing auctions, half days and holidays."""

from collections.abc import Iterator
from datetime import date, datetime, timedelta
from typing import Any

import pyarrow as pa

from coimpact_py.exchanges import auction_length, calendar_of
from coimpact_py.store.relations import Relation

_SCHEMA = pa.schema(
    {
        "exchange": pa.string(),
        "trade_date": pa.date32(),
        "is_holiday": pa.bool_(),
        "opens_at": pa.timestamp("us"),
        "closes_at": pa.timestamp("us"),
        "break_starts_at": pa.timestamp("us"),
        "break_ends_at": pa.timestamp("us"),
        "auction_ends_at": pa.timestamp("us"),
    }
)


def sessions(symbols: Relation, months: Relation) -> pa.Table:
    ((first, last),) = months.aggregate("min(month), last_day(max(month))").fetchall()
    exchanges = symbols.filter("exchange is not null").select("exchange").distinct().fetchall()
    rows = [row for (code,) in exchanges if first for row in _days(code, first, last)]
    return pa.Table.from_pylist(rows, _SCHEMA)


def _days(code: str, first: date, last: date) -> Iterator[dict[str, Any]]:
    """A holiday, or a day that the calendar does not reach, gets the usual hours."""
    usual = calendar_of(code)
    low, high = usual.bound_min(), usual.bound_max()
    start = max(first, low.date()) if low is not None else first
    end = min(last, high.date()) if high is not None else last
    hours = {}
    if start < end:
        schedule = calendar_of(code, start=str(start), end=str(end)).schedule
        local = schedule[["open", "close", "break_start", "break_end"]].map(
            lambda utc: utc.tz_convert(usual.tz).tz_localize(None), na_action="ignore"
        )
        hours = {
            day.date(): [moment if moment == moment else None for moment in moments]
            for day, *moments in local.itertuples()
        }
    usual_times = (
        usual.open_times,
        usual.close_times,
        usual.break_start_times,
        usual.break_end_times,
    )
    for day in (first + timedelta(n) for n in range((last - first).days + 1)):
        regular = (
            datetime.combine(day, times[-1][1]) if times and times[-1][1] else None
            for times in usual_times
        )
        is_holiday = start <= day <= end and day not in hours
        opens, closes, *lunch = hours.get(day, regular)
        auction_ends = closes and closes + auction_length(usual)
        values = code, day, is_holiday, opens, closes, *lunch, auction_ends
        yield dict(zip(_SCHEMA.names, values, strict=True))
