"""A plan's days, cut into slices of time."""

from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Any

import numpy as np
import pandas as pd

from coimpact_py.answers.columns import for_each_order
from coimpact_py.answers.findings.finding import some_of
from coimpact_py.answers.volume_curves import EVEN, Curve, Hours, curves
from coimpact_py.arrays import Floats
from coimpact_py.errors import InputError
from coimpact_py.exchanges import sessions_of
from coimpact_py.planning.slices import Day
from coimpact_py.store.catalog import Connection

_PHASES = np.array(["opening_auction", "continuous", "closing_auction"])
_HOURS = "opens_at", "closes_at", "break_starts_at", "break_ends_at"


@dataclass(frozen=True)
class Slicing:
    minutes: int
    cap: float
    curves: dict[str, Curve]
    usual_hours: dict[str, Hours]  # by symbol, for those with no calendar
    hours: dict[tuple[str, date], Hours]  # by exchange
    _layouts: dict[tuple[str, date], tuple[Floats, Floats, Floats]] = field(default_factory=dict)

    @classmethod
    def of(
        cls, con: Connection, rows: pd.DataFrame, last: date, minutes: int, cap: float
    ) -> "Slicing":
        first = rows["trade_date"].min().date()
        hours = {
            (code, session[0]): _hours(*session[2:6])
            for code in rows["exchange"].dropna().unique()
            for session in sessions_of(code, first, last)
        }
        latest = for_each_order(
            con,
            rows,
            f"""select place, {", ".join(_HOURS)} from wanted asof left join daily_bars as bars
            on wanted.symbol = bars.symbol and wanted.trade_date > bars.trade_date""",
        )
        if unknown := some_of(rows["symbol"][np.isnat(latest["opens_at"])]):
            raise InputError(
                f"Slices need the market's hours, which are unknown for {unknown}. Load `symbols` "
                "with each one's `exchange`, or set `session_hours`."
            )
        usual = [_hours(*each) for each in zip(*(latest[n].tolist() for n in _HOURS), strict=True)]
        own_curves = dict(zip(rows["symbol"], curves(con, rows), strict=True))
        return cls(minutes, cap, own_curves, dict(zip(rows["symbol"], usual, strict=True)), hours)

    def capacity(self, rows: pd.DataFrame, dates: list[date], volume: Floats) -> Floats:
        """The most whole shares that each order can trade on each day."""
        most = np.zeros(volume.shape)
        orders = rows.to_dict("records")
        for order, day in zip(*np.nonzero(volume), strict=True):
            most[order, day] = self._day(orders[order], dates[day], volume[order, day])[0].capacity
        return most

    def slices(
        self, rows: pd.DataFrame, dates: list[date], volume: Floats, shares: Floats, haste: Floats
    ) -> pd.DataFrame:
        """Every slice of each day on which an order trades, even one that gets no shares."""
        orders, parts = rows.to_dict("records"), []
        for at in zip(*np.nonzero(shares), strict=True):
            order, trade_date = orders[at[0]], dates[at[1]]
            day, starts, ends = self._day(order, trade_date, volume[at])
            quantity, n = day.spread(shares[at], haste[at]), day.share.size
            part = {
                "symbol": [order["symbol"]] * n,
                "side": [order["side"]] * n,
                "trade_date": [trade_date] * n,
                "start_time": starts,
                "end_time": ends,
                "phase": _PHASES.repeat([1, n - 2, 1]),
                "quantity": quantity.astype(np.int64),
                "participation": quantity / np.maximum(day.share * volume[at], 1e-9),
                "volume_share": day.share,
            }
            parts.append(part)
        table = pd.DataFrame({name: np.concatenate([p[name] for p in parts]) for name in parts[0]})
        times = {name: table[name].map(_written) for name in ("start_time", "end_time")}
        return table.assign(**times)[table["volume_share"] > 0].reset_index(drop=True)

    def details(self, symbols: "pd.Series[str]") -> list[str]:
        sources = symbols.map(lambda symbol: self.curves[symbol].source)
        borrowed, even = (some_of(symbols[sources == source]) for source in ("market", "even"))
        return [
            "The slices follow each stock's usual volume, and urgency brings them forward. The "
            "cost is that of whole days, since the model cannot measure what slicing saves.",
            *[f"These take their market's curve, for lack of their own: {borrowed}."]
            * bool(borrowed),
            *[f"{EVEN[:-1]}: {even}."] * bool(even),
        ]

    def _day(self, order: dict[Any, Any], day: date, volume: float) -> tuple[Day, Floats, Floats]:
        """With the minutes at which each slice starts and ends."""
        symbol = order["symbol"]
        if (symbol, day) not in self._layouts:
            hours = self.hours.get((order["exchange"], day), self.usual_hours[symbol])
            self._layouts[symbol, day] = self._layout(self.curves[symbol], hours)
        share, starts, ends = self._layouts[symbol, day]
        return Day(share, np.floor(self.cap * volume * share + 1e-6)), starts, ends

    def _layout(self, curve: Curve, hours: Hours) -> tuple[Floats, Floats, Floats]:
        """Each slice's share of the day's volume, its start and its end. None spans lunch."""
        turns = np.array([hours.opens, hours.lunch_starts, hours.lunch_ends, hours.closes])
        spans = turns[~np.isnan(turns)].reshape(-1, 2)
        edges = [np.append(np.arange(first, last, self.minutes), last) for first, last in spans]
        starts = np.concatenate([[hours.opens], *(each[:-1] for each in edges), [hours.closes]])
        ends = np.concatenate([[hours.opens], *(each[1:] for each in edges), [hours.closes]])
        through = curve.volume_by(hours.share_by(ends[:-1]))
        return np.diff(through, prepend=0, append=1).round(12), starts, ends


def _hours(*moments: datetime | None) -> Hours:
    opens, closes, starts, ends = (np.nan if m is None else 60 * m.hour + m.minute for m in moments)
    return Hours(opens, closes - opens - float(np.nan_to_num(ends - starts)), starts, ends)


def _written(minute: float) -> str:
    return f"{int(minute) // 60:02}:{int(minute) % 60:02}:00"
