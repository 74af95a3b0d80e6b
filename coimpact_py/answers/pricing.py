"""Price planned orders: trailing market data and the calibration, put through the estimator."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from coimpact_py.answers.findings.filters import y_doubt
from coimpact_py.answers.findings.impact import objection, unchecked
from coimpact_py.answers.planned_orders import planned_orders
from coimpact_py.answers.shortfall import COLUMNS, add_shortfall
from coimpact_py.answers.trailing import MIN_TRAILING_BARS, STALE_DAYS, TRAILING_BARS, trailing
from coimpact_py.costs.estimate import estimate_impact
from coimpact_py.costs.law import Law
from coimpact_py.errors import InputError
from coimpact_py.store.calibration import crowd_model
from coimpact_py.store.schema import Connection, is_build_due, rows

__all__ = ["TRAILING_BARS", "price_orders"]
_IN_SIGMA = (
    "impact",
    "impact_alone",
    "impact_crowding",
    "impact_low",
    "impact_high",
    "outcome_std",
)


def price_orders(
    con: Connection, given: pd.DataFrame | str | os.PathLike[str] | None, fields: Mapping[str, Any]
) -> pd.DataFrame:
    (law_row,) = rows(con, "from impact_law")
    law = Law.from_row(law_row)
    orders = planned_orders(Path(given) if isinstance(given, str | os.PathLike) else given, fields)
    market = trailing(con, orders)
    has_phi = orders["phi"].notna()
    phi = orders["phi"].fillna(orders["sign"] * orders["quantity"] / market["volume"])
    problems = pd.Series("", index=orders.index)
    problems[phi.isna()] = f"The symbol has fewer than {MIN_TRAILING_BARS} usable earlier bars."
    problems[~has_phi & (phi.abs() > 1)] = "The order is larger than a whole day's volume."
    if given is None and problems.iloc[0]:
        raise InputError(f"{problems.iloc[0]} Check the order, or give phi and a volatility.")

    priced = (problems == "").to_numpy()
    result = orders.assign(
        phi=phi,
        volume=market["volume"],
        volatility=orders["volatility"].fillna(market["volatility"]),
        price=orders["price"].fillna(market["close"]),
        spread_bps=orders["spread_bps"].fillna(market["spread_bps"]),
        session_minutes=market["session_minutes"],
    )
    notes = _add_impact(con, law, result, priced).mask(~priced, problems)
    _add_money(result)
    result = result.assign(
        law=law.law if law else None,
        y_ratio=law.y_ratio if law else np.nan,
        delta=law.delta if law else np.nan,
        law_reason=law_row["reason"],
    )
    caveats = [*_caveats(con, law, orders, market), *add_shortfall(con, result, priced)]
    for applies, text in caveats:
        notes = notes.mask(priced & applies, notes + " " + text)
    doubt, is_checked = objection(con), not unchecked(con)
    result["impact_verdict"] = "fails" if doubt else "passes" if is_checked else "cannot_check"
    notes = f"{doubt or ''} " + notes.str.strip()
    result["warnings"] = notes.str.strip()
    # What the order should pay comes before the day's move that it should meet.
    first = [*orders.columns, *COLUMNS, "model_source", "model_weight", "benchmark", "model_basis"]
    return _beside(given, result[list(dict.fromkeys([*first, *result.columns]))])


def _add_impact(
    con: Connection, law: Law | None, orders: pd.DataFrame, priced: Any
) -> "pd.Series[str]":
    """Adds the day's move to `orders`, and returns each one's warnings about it."""
    for name in _IN_SIGMA:
        orders[name] = np.nan
    if law is None:
        note = "The data shows no day's move that can be told from noise, so that is left out."
        return pd.Series(note, orders.index)
    model = crowd_model(con.table("calibration"), con.table("crowd_sizes"))
    chosen = orders[priced]
    estimates = estimate_impact(law, model, chosen["phi"], chosen["n"], chosen["sign_correlation"])
    for name in _IN_SIGMA:
        orders.loc[priced, name] = getattr(estimates, name)
    notes = pd.Series([" ".join(texts) for texts in estimates.warnings], chosen.index, str)
    return notes.reindex(orders.index, fill_value="")


def _beside(given: Any, result: pd.DataFrame) -> pd.DataFrame:
    """A caller's own columns and index come back with the estimates."""
    if not isinstance(given, pd.DataFrame):
        return result
    result.index = given.index
    return given.assign(**{name: result[name].array for name in result.columns})


def _add_money(result: pd.DataFrame) -> None:
    for name in _IN_SIGMA:
        result[f"{name}_bps"] = 1e4 * result["volatility"] * result[name]
    shares = result["quantity"].fillna(result["phi"].abs() * result["volume"])
    result["traded_value"] = shares * result["price"]
    # A cost is positive when the price moves against the order, whichever its side.
    per_sigma = np.where(result["phi"] < 0, -1, 1) * result["traded_value"] * result["volatility"]
    for part in ("", "_alone", "_crowding"):
        result[f"cost{part}"] = per_sigma * result[f"impact{part}"]
    ends = [per_sigma * result[name] for name in ("impact_low", "impact_high")]
    result["cost_low"], result["cost_high"] = np.minimum(*ends), np.maximum(*ends)


def _caveats(
    con: Connection, law: Law | None, orders: pd.DataFrame, market: pd.DataFrame
) -> list[tuple[Any, str]]:
    ((last_date,),) = con.execute("select max(trade_date) from stock_days").fetchall()
    return [
        *((True, doubt) for doubt in [y_doubt(con)] if doubt),
        *([(law.is_fallback, f"This falls back on the square root: {law.reason}.")] if law else []),
        (market["is_stale"], f"The symbol's last bar is more than {STALE_DAYS} days old."),
        (
            orders["symbol"].notna() & market["volume"].isna(),
            "The symbol has too few earlier bars to give a volatility.",
        ),
        (
            orders["trade_date"] <= pd.Timestamp(last_date),
            "Market data is from before that date, but the law was fitted on later data.",
        ),
        (is_build_due(con), "A build is due, so the calibration may be out of date."),
    ]
