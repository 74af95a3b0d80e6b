"""How should this basket be spread over the days?"""

from dataclasses import dataclass, field, replace
from datetime import date

import numpy as np
import pandas as pd

from coimpact_py.answers.findings.finding import bps_between, counted, money
from coimpact_py.answers.plans import market
from coimpact_py.answers.plans.result import Result, about, beyond_the_model, check_numbers
from coimpact_py.answers.shortfall import expected_crowd
from coimpact_py.arrays import Floats
from coimpact_py.planning.model import CostModel
from coimpact_py.planning.schedule import Basket, whole_shares
from coimpact_py.store.schema import Connection

_FRONTIER = (0, 1, 3, 10, 30, 1000)


@dataclass(frozen=True)
class Plan(Result):
    """Basis points are of `value`, that of the orders which are planned."""

    cost_bps: float
    cost_low_bps: float
    cost_high_bps: float
    risk_bps: float  # the standard deviation of the move on what is left after each day
    cost: float
    value: float
    each_day_alone_bps: float  # what pricing each day by itself would say
    fast_decay_bps: float  # the cost at each end of the decay's range
    slow_decay_bps: float
    alternatives: pd.DataFrame
    orders: pd.DataFrame
    schedule: pd.DataFrame
    left_out: pd.DataFrame
    _basket: Basket = field(repr=False)

    @property
    def table(self) -> pd.DataFrame:
        return self.schedule

    def frontier(self) -> pd.DataFrame:
        """The best plan's cost and risk at several urgencies."""
        plans = {float(urgency): self._basket.best(urgency) for urgency in _FRONTIER}
        return _compared(self._basket, plans).rename(columns={"name": "urgency"})


def plan(
    con: Connection,
    model: CostModel,
    given: pd.DataFrame,
    first: date,
    *,
    days: int,
    max_participation: float,
    urgency: float,
    rivals: float,
) -> Plan:
    check_numbers(
        days=(days, 1, 250),
        max_participation=(max_participation, 1e-6, 10),
        urgency=(urgency, 0, 1e6),
        rivals=(rivals, 0, 1000),
    )
    priced, notes = _orders(con, model, given, first, int(days), max_participation)
    rows = priced.rows
    dates, is_open = _calendar(rows, first, int(days))
    basket = _basket(con, model, rows, dates, is_open, max_participation, rivals)
    quantity = rows["quantity"].abs().to_numpy()
    slices = whole_shares(
        basket.best(urgency), quantity, is_open * rows["most"].to_numpy()[:, None]
    )
    shares = slices / quantity[:, None]

    cost, gross = basket.cost_bps(shares), float(rows["value"].abs().sum())
    alternatives = _compared(
        basket, {"this plan": shares, "all today": basket.at_once, "evenly": basket.even}
    )
    risk, at_once, even = basket.risk_bps(shares), *(alternatives.iloc[at] for at in (1, 2))
    fast, slow = (
        replace(basket, model=replace(model, decay=replace(model.decay, keep=keep)))
        .cost_bps(shares)
        .value
        for keep in (model.decay.keep_low, model.decay.keep_high)
    )
    details = [
        f"Its risk is {risk:.0f} basis points: one standard deviation of the move on what waits.",
        f"All today would cost {at_once['cost_bps']:.1f}, and evenly {even['cost_bps']:.1f} with a "
        f"risk of {even['risk_bps']:.0f}.",
        *[f"That is with rivals who trade {rivals:g} times as much, on the same days."]
        * (rivals > 0),
        about(model),
        *[f"At the two ends of its range, the fading makes the cost {fast:.1f} or {slow:.1f}."]
        * (slow - fast > 0.05),
    ]
    sizes = slices / rows["volume"].to_numpy()[:, None]
    order, day = np.nonzero(slices)
    sides = np.where(rows["quantity"] > 0, "buy", "sell")
    return Plan(
        answer=(
            f"Trading {counted(len(rows), 'order')} worth {money(gross, priced.currency)} from "
            f"{dates[day.min()]} to {dates[day.max()]} should cost {bps_between(*cost)}, or "
            f"{money(cost.value * gross / 1e4, priced.currency)}."
        ),
        details=details,
        warnings=[
            *market.left_out_warnings(priced.left_out),
            *notes,
            *beyond_the_model(model, (1 + rivals) * sizes.max()),
        ],
        model_source=model.source,
        decay_source=model.decay.source,
        currency=priced.currency,
        cost_bps=cost.value,
        cost_low_bps=cost.low,
        cost_high_bps=cost.high,
        risk_bps=risk,
        cost=cost.value * gross / 1e4,
        value=gross,
        each_day_alone_bps=basket.cost_bps(shares, with_carry=False).value,
        fast_decay_bps=fast,
        slow_decay_bps=slow,
        alternatives=alternatives,
        orders=pd.DataFrame(
            {
                "symbol": rows["symbol"].to_numpy(),
                "side": sides,
                "quantity": quantity.astype(np.int64),
                "value": np.abs(basket.value),
                "size": basket.size,
                "cost_bps": basket.order_costs_bps(shares),
            }
        ),
        schedule=pd.DataFrame(
            {
                "symbol": rows["symbol"].to_numpy()[order],
                "trade_date": np.array(dates)[day],
                "side": sides[order],
                "quantity": slices[order, day].astype(np.int64),
                "participation": sizes[order, day],
                "value": slices[order, day] * rows["price"].to_numpy()[order],
            }
        ),
        left_out=priced.left_out.reindex(columns=["symbol", "reason", "days_needed"]).reset_index(
            drop=True
        ),
        _basket=basket,
    )


def _orders(
    con: Connection, model: CostModel, given: pd.DataFrame, first: date, days: int, cap: float
) -> tuple[market.Priced, list[str]]:
    """One order a symbol, in whole shares. One that cannot finish under the cap is left out."""
    dated = market.under_present_names(con, given.assign(trade_date=pd.Timestamp(first)))
    priced = market.with_market(con, model, dated)
    by_symbol = priced.rows.groupby("symbol", sort=False)
    rows = by_symbol.first().assign(quantity=by_symbol["quantity"].sum().round()).reset_index()
    repeated = ", ".join(list(by_symbol.size()[lambda n: n > 1].index)[:5])
    notes = [f"Orders in one stock are netted into one, as in {repeated}."] * bool(repeated)
    rows["value"], rows["most"] = (
        rows["quantity"] * rows["price"],
        np.floor(cap * rows["volume"] + 1e-6),
    )
    needed = np.ceil(rows["quantity"].abs() / rows["most"].clip(lower=1e-9))
    too_long = rows.assign(days_needed=needed)[needed > days]
    too_long["reason"] = [
        f"it needs {n:,.0f} days at {100 * cap:g}% of the volume, "
        "so raise --days or --max-participation"
        for n in too_long["days_needed"]
    ]
    nothing = rows[needed == 0].assign(reason="it comes to less than one share")
    left_out = pd.concat([priced.left_out, too_long, nothing])
    priced = market.Priced(rows[(needed >= 1) & (needed <= days)], left_out, priced.currency)
    market.refuse_if_empty(priced)
    return priced, notes


def _calendar(rows: pd.DataFrame, first: date, days: int) -> tuple[list[date], Floats]:
    """Every date on which some order trades, and which orders may on each."""
    exchanges = rows["exchange"].fillna("")
    sessions = {code: market.trading_days(code, first, days) for code in exchanges.unique()}
    dates = sorted(set().union(*sessions.values()))
    is_open = {code: [day in own for day in dates] for code, own in sessions.items()}
    return dates, np.array([is_open[code] for code in exchanges], float)


def _basket(
    con: Connection,
    model: CostModel,
    rows: pd.DataFrame,
    dates: list[date],
    is_open: Floats,
    cap: float,
    rivals: float,
) -> Basket:
    # The forecast is of the next day's crowd alone.
    crowd = (
        np.sign(rows["quantity"])
        * expected_crowd(con, rows.assign(trade_date=pd.Timestamp(dates[0])))["recent_flow"]
    )
    is_first = is_open.cumsum(axis=1) == 1
    first_day = market.flat_cost(model, rows, crowd.to_numpy())
    return Basket(
        model,
        (rows["quantity"].abs() / rows["volume"]).to_numpy(),
        rows["value"].to_numpy(),
        rows["volatility"].to_numpy(),
        is_open,
        np.where(is_first, first_day[:, None], rows["flat"].to_numpy()[:, None]),
        *market.risks(con, rows, dates[0]),
        cap=cap,
        rivals=rivals,
    )


def _compared(basket: Basket, plans: dict[str, Floats] | dict[float, Floats]) -> pd.DataFrame:
    return pd.DataFrame(
        [
            (name, *basket.cost_bps(shares), basket.risk_bps(shares))
            for name, shares in plans.items()
        ],
        columns=["name", "cost_bps", "cost_low_bps", "cost_high_bps", "risk_bps"],
    )
