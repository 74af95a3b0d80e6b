"""What planned orders should pay against arrival, and what tomorrow's crowd is worth."""

from typing import Any

import numpy as np
import pandas as pd

from coimpact_py.answers.findings.next_order import basis
from coimpact_py.costs.sample import thinness_bps
from coimpact_py.costs.shortfall import LARGEST_PUBLISHED, ShortfallModel
from coimpact_py.fits.unseen import shifted_root
from coimpact_py.store.schema import Connection, rows

SESSION_MINUTES = 390  # where a market's hours are unknown
_FORECAST_LIFE_DAYS = 5
COLUMNS = (
    *("shortfall_bps", "shortfall_low_bps", "shortfall_high_bps", "shortfall_cost"),
    *("outcome_low_bps", "outcome_high_bps", "speed_bps", "drift_bps"),
    *("expected_net_phi", "forecast_shortfall_bps", "forecast_move_bps", "exposure_rank"),
)
Caveats = list[tuple[Any, str]]


def fitted_model(con: Connection) -> dict[str, Any]:
    """The row of `cost_model`, whether it is fitted, blended or published."""
    return rows(con, "from cost_model")[0]


def add_shortfall(con: Connection, orders: pd.DataFrame, priced: Any) -> Caveats:
    """Adds its columns to `orders`, null where the data cannot fill them."""
    for name in COLUMNS:
        orders[name] = np.nan
    size, row = orders["phi"].abs().where(priced), fitted_model(con)
    minutes = _session_minutes(con, orders)
    implied = size * minutes.fillna(SESSION_MINUTES) / orders["duration_minutes"]
    orders["participation_rate"] = orders["participation_rate"].fillna(implied.clip(upper=1))
    crowd, model = _add_forecast(con, orders), ShortfallModel.from_row(row)

    usual = np.nan if row["usual_volatility"] is None else row["usual_volatility"]
    bps = 1e4 * orders["volatility"].fillna(usual) * np.where(priced, 1, np.nan)
    x, rate = size.fillna(0), orders["participation_rate"].where(size > 0)
    daily_value = orders["volume"] * orders["price"]
    stock = crowd, orders["spread_bps"] / 2 / bps, thinness_bps(daily_value) / bps
    expected, margin = model.predict(x, rate, *stock)
    orders["shortfall_bps"] = bps * expected
    orders["shortfall_low_bps"] = bps * (expected - margin)
    orders["shortfall_high_bps"] = bps * (expected + margin)
    orders["shortfall_cost"] = orders["shortfall_bps"] * orders["traded_value"] / 1e4
    if row["outcome_sizes"]:
        place = np.searchsorted(row["outcome_sizes"][1:], x, side="right")
        # Noise grows with the root of an order's life, which falls as its participation rises.
        stretch = np.exp(-model.haste(x, rate) / 2)
        for end in ("low", "high"):
            spread = np.take(row[f"outcome_{end}s"], place) * stretch
            orders[f"outcome_{end}_bps"] = bps * (expected + spread)
    if model.participation_effect is not None:
        usual_speed = model.predict(x, np.nan, *stock)[0]
        orders["speed_bps"] = (bps * (expected - usual_speed)).where(rate.notna())
    if model.crowd_effect is not None:
        orders["forecast_shortfall_bps"] = bps * model.crowd_effect * crowd
    if row["drift_y_ratio"]:
        orders["drift_bps"] = bps * row["drift_y_ratio"] * shifted_root(x, row["shift"])
    orders["model_source"], orders["model_weight"] = row["source"], row["data_weight"]
    orders["benchmark"] = "arrival" if row["source"] == "published" else row["benchmark"]
    orders["model_basis"] = basis(con, row)

    beyond = "few past orders were" if model.max_size else "the published law was not measured"
    return [
        (row["stopping"] == "suspected", basis(con, row)),
        (
            size > (model.max_size or LARGEST_PUBLISHED),
            f"The cost is extrapolated: {beyond} this large.",
        ),
        (implied > 1, "That duration is too short: the order is more than all the volume in it."),
        (
            orders["duration_minutes"].notna() & minutes.isna(),
            f"The market's hours are unknown, so a session is taken as {SESSION_MINUTES} minutes.",
        ),
        (rate.notna() & (model.participation_effect is None), _why_speed_is_ignored(row)),
    ]


def _why_speed_is_ignored(model: dict[str, Any]) -> str:
    if model["usual_participation_level"] is None:
        return "The effect of speed needs interval_volume on past orders, so it is ignored."
    if model["stopping"] == "allowed_for":
        return "Past orders' speed followed the price, so speed changes only the range here."
    return "Speed has had no measurable effect on the mean here, so it changes only the range."


def _session_minutes(con: Connection, orders: pd.DataFrame) -> "pd.Series[float]":
    """The symbol's own; for an order that has none, that of most bars."""
    if (orders["duration_minutes"].notna() & orders["symbol"].isna()).any():
        ((usual,),) = con.execute("select mode(session_minutes) from daily_bars").fetchall()
        return orders["session_minutes"].mask(orders["symbol"].isna(), usual or np.nan)
    return orders["session_minutes"]


def _add_forecast(con: Connection, orders: pd.DataFrame) -> "pd.Series[float]":
    """Returns the recent flow on each order's side, or NaN where the forecast has no skill."""
    if orders["symbol"].isna().all():
        return pd.Series(np.nan, orders.index)
    found = expected_crowd(con, orders)
    orders["expected_net_phi"] = found["expected_net_phi"]
    orders["forecast_move_bps"] = 1e4 * orders["volatility"] * orders["sign"] * found["move"]
    orders["exposure_rank"] = orders["forecast_move_bps"].rank(ascending=False, method="min")
    return orders["sign"] * found["recent_flow"]


def expected_crowd(con: Connection, orders: pd.DataFrame) -> pd.DataFrame:
    """Each order's stock's recent and expected flow, from earlier days. NaN without skill."""
    con.register("planned", orders[["symbol", "trade_date"]].assign(place=np.arange(len(orders))))
    found = con.execute(f"""
        with wanted as (
            select place, symbol::varchar as symbol, trade_date::date as trade_date from planned
        ), forecasts as (
            from crowd_forecast where has_skill and symbol in (select symbol from wanted)
        )
        select recent_flow, expected_net_phi,
            expected_root_flow * (
                select y_ratio from ansatz_fits
                where variant = 'square_root' and status = 'ok' and y_ratio > 0
            ) as move
        from wanted
        left join forecasts on wanted.symbol = forecasts.symbol and if(
            is_next_day,
            coalesce(wanted.trade_date - forecasts.trade_date between 0
                and {_FORECAST_LIFE_DAYS}, true),
            wanted.trade_date = forecasts.trade_date
        )
        order by place""").df()
    return found.set_index(orders.index).astype(float)
