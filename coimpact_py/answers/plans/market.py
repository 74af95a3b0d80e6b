"""The stocks of a plan, as they were known before its first day: volume, money, days and risk."""

from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np
import pandas as pd

from coimpact_py.answers.findings.finding import listed
from coimpact_py.answers.trailing import MIN_TRAILING_BARS, STALE_DAYS, trailing
from coimpact_py.arrays import Floats
from coimpact_py.costs.sample import thinness_bps
from coimpact_py.errors import InputError
from coimpact_py.exchanges import calendar_of
from coimpact_py.planning.model import RANDOM_WALK_RANGE, CostModel
from coimpact_py.store.schema import Connection

_RISK_DAYS = 180
_MIN_RETURNS = 20
_USUAL_CORRELATION = (
    0.5  # with the market, for a stock with too few returns, or closes that never move
)
_NAMED = 5
_LEFT_OUT = "Left out, and not in the cost: "


@dataclass(frozen=True)
class Priced:
    """`rows` have `quantity` and `value`, both signed, and their market. Money is in `currency`."""

    rows: pd.DataFrame
    left_out: pd.DataFrame  # with a `reason`
    currency: str | None


def first_day(con: Connection, given: str | date | None) -> date:
    """As given, or else the day after the latest bar."""
    if given is not None:
        try:
            return date.fromisoformat(str(given)[:10])
        except ValueError:
            raise InputError(f"{given!r} is not a date. Write it as 2024-03-14.") from None
    ((latest,),) = con.execute("select max(trade_date) from daily_bars").fetchall()
    if latest is None:
        raise InputError("There are no daily bars to plan by. Load `bars`, and build.")
    return latest + timedelta(1)


def under_present_names(con: Connection, rows: pd.DataFrame) -> pd.DataFrame:
    """`rows` has a symbol and a trade_date."""
    con.register("named", rows[["symbol", "trade_date"]].assign(place=np.arange(len(rows))))
    names = con.execute("""
        select coalesce(aliases.symbol, named.symbol) from named
        left join internal.stg_aliases as aliases on named.symbol = aliases.alias
            and named.trade_date::date between valid_from and valid_to
        order by place""").fetchall()
    return rows.assign(symbol=[name for (name,) in names])


def with_market(con: Connection, model: CostModel, rows: pd.DataFrame) -> Priced:
    """Each row beside its stock's bars before its trade_date, or left out with the reason."""
    rows = rows.reset_index(drop=True)
    rows = rows.assign(**trailing(con, rows)).join(_rates(con, rows))
    has_bars = rows["volume"].notna() & ~rows["is_stale"]
    currency, rate = _one_currency(rows, has_bars)
    price = rows["close"] * rate
    quantity = rows["sign"] * rows["quantity"].fillna(rows["value"] / price)
    bps = 1e4 * rows["volatility"]
    rows = rows.assign(
        quantity=quantity,
        value=quantity * price,
        price=price,
        daily_value=rows["volume"] * price,
        half_spread=rows["spread_bps"] / 2 / bps,
        thinness=thinness_bps(rows["volume"] * rows["close"]) / bps,
    )
    rows["flat"] = flat_cost(model, rows)
    reasons = {
        "it has no daily bars before then": rows["last_bar"].isna(),
        f"it has fewer than {MIN_TRAILING_BARS} usable bars": rows["volume"].isna(),
        f"its last bar is more than {STALE_DAYS} days old": rows["is_stale"],
        "there is no exchange rate for its currency": rate.isna(),
    }
    reason = np.select(list(reasons.values()), list(reasons), "")
    return Priced(rows[reason == ""], rows.assign(reason=reason)[reason != ""], currency)


def flat_cost(model: CostModel, rows: pd.DataFrame, crowd: Floats | float = np.nan) -> Floats:
    """What a share pays however small the order, in ranges."""
    return model.shortfall.predict(
        np.zeros(len(rows)), np.nan, crowd, rows["half_spread"], rows["thinness"]
    )[0]


def _rates(con: Connection, rows: pd.DataFrame) -> pd.DataFrame:
    con.register("dated", rows[["symbol", "trade_date"]].assign(place=np.arange(len(rows))))
    return con.execute(f"""
        with listed as (
            select place, dated.trade_date::date as trade_date, exchange,
                coalesce(currency, '?' || exchange) as currency
            from dated left join symbols on dated.symbol::varchar = symbols.symbol
        )
        select exchange, listed.currency, base_currency,
            if(listed.trade_date - rates.trade_date <= {STALE_DAYS}, base_rate, null) as base_rate
        from listed asof left join internal.int_daily_rates as rates
            on listed.currency = rates.currency and listed.trade_date > rates.trade_date
        order by place""").df()


def _one_currency(
    rows: pd.DataFrame, has_bars: "pd.Series[bool]"
) -> tuple[str | None, "pd.Series[float]"]:
    """The base, if there are rates to it. Else the currency that most of the stocks are in."""
    rate = rows["base_rate"].astype(float)
    if rate[has_bars].notna().any():
        return str(rows["base_currency"].dropna().iloc[0]), rate
    currencies = rows["currency"].fillna("")
    main = next(iter(currencies[has_bars].mode()), "")
    return main or None, pd.Series(1.0, rows.index).where(currencies == main)


def trading_days(exchange: str | None, first: date, count: int) -> list[date]:
    """An exchange's next sessions. Without an exchange, or beyond its calendar, weekdays."""
    days = pd.bdate_range(first, periods=count)
    if exchange:
        try:
            end = first + timedelta(2 * count + 30)
            days = calendar_of(exchange, start=str(first), end=str(end)).sessions
        except ValueError:
            return [day.date() for day in days]
    return [day.date() for day in days[:count]]


def risks(con: Connection, rows: pd.DataFrame, first: date) -> tuple[Floats, Floats]:
    """Each stock's daily deviation, as the part that goes with the market and its own part."""
    con.register("held", rows[["symbol"]])
    found = con.execute(f"""
        with returns as (
            select symbol, opening_gap + day_move as change,
                avg(change) over (partition by trade_date) as market
            from internal.int_bar_history
            where trade_date between date '{first}' - {_RISK_DAYS} and date '{first}' - 1
        )
        select symbol, stddev_samp(change) as deviation, corr(change, market) as correlation
        from returns where symbol in (select symbol::varchar from held)
        group by symbol having count(change) >= {_MIN_RETURNS} and deviation > 0""").df()
    known = found.set_index("symbol").reindex(rows["symbol"]).astype(float).set_index(rows.index)
    deviation = known["deviation"].fillna(rows["volatility"] / RANDOM_WALK_RANGE).to_numpy()
    correlation = known["correlation"].fillna(_USUAL_CORRELATION).clip(-1, 1).to_numpy()
    return deviation * correlation, deviation * np.sqrt(1 - correlation**2)


def left_out_warnings(left_out: pd.DataFrame, opening: str = _LEFT_OUT) -> list[str]:
    texts = []
    for reason, rows in left_out.groupby("reason", sort=False):
        names = list(dict.fromkeys(rows["symbol"]))
        shown = names[:_NAMED] + [f"{len(names) - _NAMED:,} more"] * (len(names) > _NAMED)
        texts.append(f"{opening}{listed(shown)}: {reason}.")
    return texts


def refuse_if_empty(priced: Priced) -> None:
    if priced.rows.empty:
        why = " ".join(left_out_warnings(priced.left_out, "")) or "Nothing is to be traded."
        raise InputError(f"Nothing can be priced. {why} Correct that, and try again.")
