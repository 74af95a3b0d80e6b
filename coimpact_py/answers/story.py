"""Why one order cost what it did."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import ndtri

from coimpact_py.answers.findings.finding import (
    Finding,
    Row,
    basis_points,
    cannot_tell,
    counted,
    listed,
    money,
)
from coimpact_py.answers.totals import costs_of_parts
from coimpact_py.answers.trailing import trailing
from coimpact_py.arrays import Floats
from coimpact_py.costs.sample import illiquidity_bps
from coimpact_py.errors import InputError
from coimpact_py.planning.carry import felt_by_day, total_cost
from coimpact_py.planning.model import RANDOM_WALK_RANGE, CostModel
from coimpact_py.sql_text import literal
from coimpact_py.stats.shifted_root import shifted_root
from coimpact_py.store.catalog import Connection, rows

_LISTED = 20
_LIKE_ORDERS = 20
_TRADING = ["trading_cost", "opportunity_cost"]
_PARTS = {
    "delay_cost": "delay",
    "trading_cost": "trading",
    "opportunity_cost": "the unfilled part",
    **{name: name for name in ("commission", "fees", "taxes")},
}
_CAUSES = {
    "spread_bps": "the spread",
    "impact_bps": "own impact",
    "crowding_bps": "the crowd",
    "market_bps": "the market",
    "unexplained_bps": "luck and all else",
}
_STARTS = {"decision": "the decision price", "arrival": "the arrival price", "open": "the open"}
_COST, _EXPECTED = "What did it cost?", "What was expected?"


@dataclass(frozen=True)
class Story:
    order: Row
    answers: list[Finding]
    parts: pd.DataFrame
    causes: pd.DataFrame
    names: pd.DataFrame


def find_order(con: Connection, given: str) -> Row:
    """By the file's own id, or else by a parent_id or a metaorder_id."""
    text, number = literal(given.strip()), f"try_cast({literal(given)} as bigint)"
    for of_parents, of_metaorders in (
        (f"order_id = {text}", f"order_id = {text}"),
        (f"parent_id = {number}", f"metaorder_id = {number}"),
    ):
        found = rows(
            con,
            f"""with parts as (from execution_costs where {of_metaorders})
            select parent_id as id, * from parent_orders
            where {of_parents} or parent_id in (select parent_id from parts)
            union all by name
            select metaorder_id as id, *, trade_date as last_date, quantity as filled_quantity,
                if(arrival_price is null, 'open', 'arrival') as benchmark
            from parts where parent_id is null
            order by trade_date desc, id""",
        )
        if len(found) == 1:
            return found[0]
        if found:
            lines = "\n".join(
                f"  {o['id']}  {o['trade_date']}  {described(o)}" for o in found[:_LISTED]
            )
            raise InputError(
                f"{counted(len(found), 'order')} have the id {given!r}. Give --order one of these "
                f"numbers, of which parent_orders has all:\n{lines}"
            )
    raise InputError(
        f"No priced order has the id {given!r}. Give an order_id, a parent_id or a metaorder_id, "
        "as `coimpact query costliest_orders` and the table execution_costs have them."
    )


def described(order: Row) -> str:
    shares = order["ordered_quantity"] or order["filled_quantity"] or 0
    return f"{'buy' if order['sign'] > 0 else 'sell'} {shares:,.0f} {order['symbol']}"


def is_of(order: Row) -> str:
    """A condition on a table of metaorders or of fills."""
    return f"coalesce(parent_id, metaorder_id) = {order['id']}"


def story(con: Connection, order: Row, model: CostModel) -> Story:
    every = costs_of_parts("implementation_shortfall")
    ledger = con.execute(f"from ({every}) where {is_of(order)}").df()
    if ledger.empty:
        why = "it has no benchmark, or a figure that it needs is held out"
        return Story(order, [cannot_tell(_COST, why)], *[pd.DataFrame()] * 3)
    value, total = ledger["value"].sum(), ledger["cost"].sum()
    paid = ledger.fillna({"trading_cost": ledger["cost"]})[list(_PARTS)].sum()
    caused = con.execute(f"from cost_attribution where {is_of(order)}").df()
    by_cause = caused[list(_CAUSES)].mul(caused["value"] / 1e4, axis=0).sum()

    def table(amounts: "pd.Series[float]", heading: str) -> pd.DataFrame:
        named = pd.concat(
            [amounts[amounts != 0].rename(_PARTS | _CAUSES), pd.Series({"all of it": total})]
        )
        return pd.DataFrame({heading: named.index, "cost_bps": 1e4 * named / value, "cost": named})

    parts = table(paid, "part")
    causes = (
        table(pd.concat([by_cause, paid.drop(_TRADING)]), "cause")
        if len(caused)
        else pd.DataFrame()
    )
    expected = _expected(con, order, model, ledger, 1e4 * paid[_TRADING].sum() / value)
    return Story(order, [_cost(order, parts, causes), expected], parts, causes, _by_name(ledger))


def _cost(order: Row, parts: pd.DataFrame, causes: pd.DataFrame) -> Finding:
    total, pieces = parts.iloc[-1], (causes if len(causes) else parts).iloc[:-1]
    largest = pieces.sort_values("cost", key=abs, ascending=False).head(3).to_numpy()
    named = listed([f"{name} ({bps:z.1f})" for name, bps, _ in largest])
    details = [f"The most came from {named}."] * bool(named)
    details += ["There are too few orders yet to tell its own impact from luck."] * causes.empty
    cost = f"{basis_points(total['cost_bps'])} from {_STARTS[order['benchmark']]}"
    return Finding(
        _COST, f"{cost}, or {money(total['cost'], order['currency'])}.", " ".join(details), ""
    )


def _by_name(ledger: pd.DataFrame) -> pd.DataFrame:
    roles = {"portfolio": "fund", "investor": "investor", "broker": "broker"}
    named = ledger.rename(columns=roles).rename(columns={"value": "worth"})
    named = named.melt(["worth", "cost"], list(roles.values()), "role", "name")
    sums = named.groupby(["role", "name"], sort=False)[["worth", "cost"]].sum().reset_index()
    worth = sums.pop("worth")
    return sums.assign(share=worth / ledger["value"].sum(), cost_bps=1e4 * sums["cost"] / worth)


def _expected(
    con: Connection, order: Row, model: CostModel, ledger: pd.DataFrame, paid_bps: float
) -> Finding:
    """By the model and the bars as they stood before its first day, for even slices on its days."""
    day = np.array([order["trade_date"]], "datetime64[s]")
    known = trailing(con, {"symbol": np.array([order["symbol"]], object), "trade_date": day})
    stock = {name: values[0] for name, values in known.items()}
    if np.isnan(stock["volume"]):
        return cannot_tell(_EXPECTED, "it needs daily bars of the five days before")
    size = max(order["ordered_quantity"] or 0, order["filled_quantity"]) / stock["volume"]
    n_days, bps = max(ledger["own_date"].nunique(), 1), 1e4 * stock["volatility"]
    slices = np.full(n_days, size / n_days)
    thin = illiquidity_bps(stock["volume"] * stock["close"]) / bps
    flat = model.shortfall.predict(0, half_spread=stock["spread_bps"] / 2 / bps, illiquidity=thin)[
        0
    ]
    flat += model.drift_y * shifted_root(size / n_days, model.b)
    weight = np.full(n_days, bps / size)
    expected = total_cost(model, weight, slices, felt_by_day(model, slices), flat).value

    misses = _earlier_misses(con, order, model, size) if n_days == 1 else np.array([])
    basis = f"The range is that of {counted(misses.size, 'earlier order')} of its size."
    if misses.size < _LIKE_ORDERS:
        misses = ndtri(np.linspace(0.001, 0.999, 999)) * np.sqrt(n_days / 3) / RANDOM_WALK_RANGE
        basis = f"The range is from the stock's volatility over {counted(n_days, 'day')}."
    outcomes = expected + bps * misses
    (low, high), place = (
        np.quantile(outcomes, [0.05, 0.95]),
        min(np.mean(outcomes < paid_bps), 0.99),
    )
    details = [
        f"Before delay and explicit costs it paid {paid_bps:z.1f}, and {place:.0%} of such orders "
        "pay less.",
        f"It was {size:.1%} of average daily volume. The model is {model.source}, from earlier "
        "data alone.",
        basis,
        *[f"That is for a worked order, and this one's style was {order['style']}."]
        * (order["style"] != "worked"),
    ]
    answer = f"{basis_points(expected)}, and nine times in ten from {low:z.0f} to {high:z.0f}."
    return Finding(_EXPECTED, answer, " ".join(details), "", model.source != "published")


def _earlier_misses(con: Connection, order: Row, model: CostModel, size: float) -> Floats:
    """In daily ranges, of the orders within a quarter of a decade of its size."""
    earlier = con.execute(
        """select size, shortfall_bps / 1e4 / usual_range as paid
        from internal.int_cost_observations
        where is_fitted and benchmark = ? and trade_date < ? and abs(log10(size / ?)) < 0.25""",
        ["open" if order["arrival_price"] is None else "arrival", order["trade_date"], size],
    ).df()
    return np.asarray(earlier["paid"] - model.shortfall.predict(earlier["size"])[0])
