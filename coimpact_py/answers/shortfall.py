"""What planned orders should pay against arrival, and what tomorrow's crowd is worth."""

from typing import Any

import numpy as np

from coimpact_py.answers.columns import Columns, filled, for_each_order, has_symbol
from coimpact_py.answers.findings.next_order import basis
from coimpact_py.arrays import Floats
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


def add_shortfall(con: Connection, orders: Columns, priced: Any) -> Caveats:
    """Adds its columns to `orders`, null where the data cannot fill them."""
    for name in COLUMNS:
        orders[name] = np.nan
    size, row = np.where(priced, abs(orders["phi"]), np.nan), fitted_model(con)
    minutes = _session_minutes(con, orders)
    implied = size * filled(minutes, SESSION_MINUTES) / orders["duration_minutes"]
    orders["participation_rate"] = filled(orders["participation_rate"], np.minimum(implied, 1))
    crowd, model = _add_forecast(con, orders), ShortfallModel.from_row(row)

    bps = np.where(priced, 1e4 * filled(orders["volatility"], row["usual_volatility"]), np.nan)
    x, rate = filled(size, 0), np.where(size > 0, orders["participation_rate"], np.nan)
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
        orders["speed_bps"] = np.where(rate > 0, bps * (expected - usual_speed), np.nan)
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
            (orders["duration_minutes"] > 0) & np.isnan(minutes),
            f"The market's hours are unknown, so a session is taken as {SESSION_MINUTES} minutes.",
        ),
        ((rate > 0) & (model.participation_effect is None), _why_speed_is_ignored(row)),
    ]


def _why_speed_is_ignored(model: dict[str, Any]) -> str:
    if model["usual_participation_level"] is None:
        return "The effect of speed needs interval_volume on past orders, so it is ignored."
    if model["stopping"] == "allowed_for":
        return "Past orders' speed followed the price, so speed changes only the range here."
    return "Speed has had no measurable effect on the mean here, so it changes only the range."


def _session_minutes(con: Connection, orders: Columns) -> Floats:
    """The symbol's own; for an order that has none, that of most bars."""
    is_nameless, usual = ~has_symbol(orders), None
    if (is_nameless & (orders["duration_minutes"] > 0)).any():
        ((usual,),) = con.execute("select mode(session_minutes) from daily_bars").fetchall()
    return np.where(is_nameless, usual or np.nan, orders["session_minutes"])


def _add_forecast(con: Connection, orders: Columns) -> Floats:
    """Returns the recent flow on each order's side, or NaN where the forecast has no skill."""
    found = expected_crowd(con, orders)
    move = 1e4 * orders["volatility"] * orders["sign"] * found["move"]
    orders["expected_net_phi"], orders["forecast_move_bps"] = found["expected_net_phi"], move
    n_worse = np.searchsorted(np.sort(-move), -move)
    orders["exposure_rank"] = np.where(np.isnan(move), np.nan, 1 + n_worse)
    return np.asarray(orders["sign"] * found["recent_flow"])


def expected_crowd(con: Connection, orders: Any) -> Columns:
    """Each order's stock's recent and expected flow, from earlier days. NaN without skill."""
    query = f"""
        with forecasts as (
            from crowd_forecast where has_skill and symbol in (select symbol from wanted)
        )
        select place, recent_flow, expected_net_phi,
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
        )"""
    return for_each_order(con, orders, query)
