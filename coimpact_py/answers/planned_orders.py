"""Orders to be priced, from a file, a DataFrame or keywords, as one checked table."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from coimpact_py.errors import InputError
from coimpact_py.reading.values.sides import sign_of

_NUMBERS = (
    *("quantity", "phi", "n", "sign_correlation", "volatility", "price"),
    *("participation_rate", "duration_minutes", "spread_bps"),
)
_ALSO_CALLED = {"participation": "participation_rate", "duration": "duration_minutes"}
_FIELDS = ("order_id", "trade_date", "symbol", "side", *_NUMBERS)


def planned_orders(given: pd.DataFrame | Path | None, fields: Mapping[str, Any]) -> pd.DataFrame:
    fields = {_ALSO_CALLED.get(name, name): value for name, value in fields.items()}
    if unknown := fields.keys() - set(_FIELDS):
        raise InputError(f"An order has no {min(unknown)!r}. Choose from {', '.join(_FIELDS)}.")
    stated = {name: value for name, value in fields.items() if value is not None}
    if given is None:
        given = pd.DataFrame(stated, index=None if any(map(np.ndim, stated.values())) else [0])
        stated = {}
    table = _from_file(given) if isinstance(given, Path) else given.reset_index(drop=True)
    if "n" not in table:
        table = table.rename(columns={"n_metaorders": "n"})
    orders = table.reindex(columns=list(_FIELDS))
    for name, value in stated.items():
        orders[name] = orders[name].astype(object).where(orders[name].notna(), value)

    try:
        orders[list(_NUMBERS)] = orders[list(_NUMBERS)].astype(float)
        orders["trade_date"] = pd.to_datetime(orders["trade_date"], format="ISO8601")
    except (TypeError, ValueError) as error:
        cause = str(error).splitlines()[0].partition(". You might")[0]
        raise InputError(f"An order cannot be read ({cause}). Use numbers and ISO dates.") from None
    orders["symbol"] = orders["symbol"].astype("string").str.strip().str.upper()
    sign = orders["side"].map({side: sign_of(side) for side in orders["side"].dropna().unique()})
    _refuse(orders["side"].notna() & sign.isna(), "a side that is not a buy or a sell")
    _refuse((sign == 1) & ((orders["quantity"] < 0) | (orders["phi"] < 0)), "a negative buy")
    is_sized = orders["phi"].notna() | (orders["symbol"].notna() & orders["quantity"].notna())
    _refuse(~is_sized, "neither phi, nor a symbol and a quantity")
    _refuse((orders["volatility"] <= 0) | (orders["volatility"] > 1), "a volatility outside 0 to 1")
    _refuse(orders["price"] <= 0, "a price that is not positive")
    _refuse(orders["spread_bps"] < 0, "a negative spread")
    rate, minutes = orders["participation_rate"], orders["duration_minutes"]
    _refuse((rate <= 0) | (rate > 1), "a participation rate outside 0 to 1")
    _refuse(minutes <= 0, "a duration that is not positive")
    _refuse(rate.notna() & minutes.notna(), "both a duration and a participation rate")

    sign = sign.astype(float)
    orders["phi"] = orders["phi"].mask(sign.notna(), sign * orders["phi"].abs())
    orders["sign"] = sign.fillna(np.sign(orders["phi"].fillna(orders["quantity"])))
    orders["quantity"] = orders["quantity"].abs()
    return orders.drop(columns="side")


def _refuse(is_bad: "pd.Series[bool]", fault: str) -> None:
    if is_bad.any():
        which = f"Order {int(is_bad.argmax()) + 1}" if len(is_bad) > 1 else "The order"
        raise InputError(f"{which} has {fault}. Correct it and try again.")


def _from_file(path: Path) -> pd.DataFrame:
    from coimpact_py.answers.plans.inputs import file_request, read_rows
    from coimpact_py.reading.kinds import PLANNED_ORDERS

    return read_rows(file_request(PLANNED_ORDERS, path)).rename(columns={"sign": "side"})
