"""A desk with the habits of a real book. Its prices follow the law of flow still felt.

At its range of 2%, a fresh order costs 10 basis points for 1% of a day's volume, and 22.4 for 5%.
"""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from coimpact_py.arrays import signed_power
from coimpact_py.exchanges import calendar_of

RANGE, Y, VOLUME = 0.02, 0.5, 1e6
CROWD_EFFECT = 0.4
SPREAD_BPS, STAMP_BPS, COMMISSION_BPS = 6, 50, 4
_OF_A_FILE = """trade_date symbol sign quantity price order_id ordered_quantity broker investor
    portfolio arrival_price end_price start_time end_time decision_time spread_bps commission
    taxes"""


@dataclass(frozen=True)
class Desk:
    seed: int = 0
    n_symbols: int = 150
    n_days: int = 170
    noise: float = 0.004  # A day's standard deviation. 0.0125 goes with the range.
    keep: float = 0.5  # of the flow each night, so 71% of the move
    long_share: float = 0.3  # Orders of 2 to 10 days. Half have one id, and half a ticket a day.
    cross_share: float = 0.05
    blind_share: float = 0.1  # Large orders with no arrival price, through brokers of their own.
    worse_bps: float = 15  # what the first of those brokers adds
    delay_bps: float = 20  # A tenth of the orders are decided the night before such a gap.
    late_impact: float = 1  # times the usual, in the last 63 days
    herding: float | None = None  # how often the crowd is on the desk's side; None for no crowd


def _schedule(desk, rng):
    """A row for each order and day. A stock has one order at a time."""
    rows, n_orders = [], 0
    for stock in range(desk.n_symbols):
        day = 21 + rng.integers(8)
        while day < desk.n_days - 1:
            kinds = ["long", "cross", "blind", "plain"]
            shares = [desk.long_share, desk.cross_share, desk.blind_share]
            kind = rng.choice(kinds, p=[*shares, 1 - sum(shares)])
            n_days = min(rng.integers(2, 11) if kind == "long" else 1, desk.n_days - day)
            low, high = {"cross": (0.1, 0.3), "blind": (0.05, 0.2)}.get(kind, (0.001, 0.08))
            quantity = round(VOLUME * np.exp(rng.uniform(np.log(low), np.log(high))))
            n_orders, sign, has_one_id = n_orders + 1, rng.choice([-1, 1]), rng.random() < 0.5
            kind = "tickets" if kind == "long" and not has_one_id else kind
            rows += [
                (n_orders, kind, stock, day + n, n, n_days, sign, quantity) for n in range(n_days)
            ]
            day += n_days + 1 + rng.integers(6)
    names = ["parent", "kind", "stock", "day", "nth", "n_days", "sign", "quantity"]
    return pd.DataFrame(rows, columns=names)


def planted(desk):
    """Its orders, each as one row with its truth in columns that start with `true`; bars; flows."""
    rng = np.random.default_rng(desk.seed)
    orders, shape = _schedule(desk, rng), (desk.n_days, desk.n_symbols)
    at, sign, n = (orders.day, orders.stock), orders.sign.to_numpy(), len(orders)
    is_cross, is_blind = (orders.kind == "cross").to_numpy(), (orders.kind == "blind").to_numpy()
    size = orders.quantity.to_numpy() / VOLUME
    duration = np.select([is_cross, is_blind], [0, 1], rng.uniform(0.1, 0.5, n))
    start = rng.uniform(0.02, 0.98, n) * (1 - duration)

    own, crowd, gap = np.zeros((3, *shape))
    own[at] = np.where(is_cross, 0, sign * size)
    if desk.herding is not None:
        side = np.where(rng.random(n) < desk.herding, sign, -sign)
        crowd[at] = side * rng.uniform(0, 0.06, n)
    is_early = (orders.kind == "plain").to_numpy() & (rng.random(n) < 0.1) & (desk.delay_bps > 0)
    gap[at] = is_early * sign * desk.delay_bps / 1e4
    y = RANGE * Y * np.where(np.arange(desk.n_days) < desk.n_days - 63, 1, desk.late_impact)

    def felt(flows):
        before = np.zeros(shape)
        for day in range(1, desk.n_days):
            before[day] = desk.keep * (before[day - 1] + flows[day - 1])
        return before

    # The desk's fills pay for its own flow and the crowd's apart, which makes each one's truth
    # plain.
    carried = sign * felt(own)[at]
    added = abs(carried + size) ** 1.5 - abs(carried) ** 1.5
    impact = y[orders.day] * (added / size - 1.5 * signed_power(carried, 0.5)) * ~is_cross
    met = RANGE * CROWD_EFFECT * signed_power(sign * crowd[at] * duration, 0.5)
    before = felt(own + crowd)
    held = [1.5 * y[:, None] * signed_power(f, 0.5) for f in (before, before + own + crowd)]

    steps = desk.noise * rng.normal(size=(4, n))
    to_start, during = steps[0] * np.sqrt(start), steps[1] * np.sqrt(duration)
    mean_during = during / 2 + steps[2] * np.sqrt(duration / 12)
    wander = desk.noise * rng.normal(size=shape)
    wander[at] = to_start + during + steps[3] * np.sqrt(1 - start - duration)
    log_open = np.log(50) + np.cumsum(wander + gap, axis=0) - wander + held[0]
    opens, closes = np.exp(log_open), np.exp(log_open + wander + held[1] - held[0])

    broker = np.select([is_cross, is_blind], ["CROSSER", "LARGE"], "BROKER").astype(object)
    broker += np.where(is_cross, "", rng.integers(4, size=n).astype(str))
    markup = (SPREAD_BPS / 2 * ~is_cross + desk.worse_bps * (broker == "LARGE0")) / 1e4
    arrival = opens[at] * np.exp(to_start)
    price = arrival * (1 + sign * (impact + met + markup) + mean_during)
    days = calendar_of("XNYS").sessions_in_range("2022-01-03", "2022-11-23")[: desk.n_days]
    date, is_parent = days[orders.day], orders.kind == "long"

    def clock(share):
        return (date + pd.to_timedelta(np.round(34_200 + 23_400 * share), "s")).where(~is_blind)

    orders = orders.assign(
        trade_date=date,
        symbol=[f"S{stock}" for stock in orders.stock],
        order_id=orders.parent.astype(str) + np.where(is_parent, "", "-" + orders.nth.astype(str)),
        ordered_quantity=orders.quantity * np.where(is_parent, orders.n_days, 1),
        broker=broker,
        price=price,
        arrival_price=np.where(is_blind, np.nan, arrival),
        end_price=np.where(is_blind, np.nan, arrival * np.exp(during + (held[1] - held[0])[at])),
        start_time=clock(start),
        end_time=clock(start + duration),
        decision_time=(days[orders.day - 1] + pd.Timedelta(hours=18)).where(is_early),
        spread_bps=SPREAD_BPS,
        commission=COMMISSION_BPS / 1e4 * orders.quantity * price,
        taxes=STAMP_BPS / 1e4 * orders.quantity * price * (sign > 0),
        true_arrival=arrival,
        true_decision=np.where(is_early, closes[orders.day - 1, orders.stock], np.nan),
        true_crowding_bps=1e4 * met,
    )
    margin = (RANGE - np.mean(abs(closes / opens - 1))) / 2 * opens
    high, low = np.maximum(opens, closes) + margin, np.minimum(opens, closes) - margin
    grid = pd.MultiIndex.from_product(
        [days, [f"S{stock}" for stock in range(desk.n_symbols)]], names=["trade_date", "symbol"]
    )
    prices = {"open": opens, "high": high, "low": low, "close": closes}
    bars = pd.DataFrame({name: each.ravel() for name, each in prices.items()}, grid)
    flows = pd.DataFrame({"net_quantity": VOLUME * crowd.ravel()}, grid).query("net_quantity != 0")
    return orders, bars.assign(volume=VOLUME).reset_index(), flows.reset_index()


def split(orders, rng, fund="investor"):
    """Each order at one to four brokers, whose prices differ, and among one to twelve funds."""

    def parts(rows, most):
        rows = rows.reset_index(drop=True)
        rows = rows.loc[rows.index.repeat(rng.integers(1, most + 1, len(rows)))]
        weight = pd.Series(rng.uniform(0.2, 1, len(rows)), rows.index)
        share = weight / weight.groupby(level=0).transform("sum")
        scaled = {name: rows[name] * share for name in ("quantity", "commission", "taxes")}
        return rows.assign(**scaled), share, rows.groupby(level=0).cumcount()

    is_routed = orders.broker.str.startswith("BROKER")
    routed, share, nth = parts(orders[is_routed], 4)
    gap = pd.Series(rng.normal(0, 2e-4, len(routed)), routed.index)
    gap -= (gap * share).groupby(level=0).transform("sum")
    broker = "BROKER" + ((routed.broker.str[-1].astype(int) + nth) % 4).astype(str)
    routed = routed.assign(price=routed.price * (1 + gap), broker=broker)
    rows, _, nth = parts(pd.concat([routed, orders[~is_routed]]), 12)
    return rows.assign(**{fund: "FUND" + ((rows.parent + nth) % 12).astype(str)})


def write(folder, orders, bars, flows):
    files = {"metaorders": orders.filter(_OF_A_FILE.split()), "bars": bars, "flows": flows}
    for kind, rows in files.items():
        if len(rows):
            (folder / kind).mkdir(parents=True)
            rows.to_parquet(folder / kind / "all.parquet", index=False)


ALONE = Desk()
CROWDED = replace(ALONE, seed=1, herding=0.8, late_impact=2)


def true_crowding_bps(orders):
    return np.average(orders.true_crowding_bps, weights=orders.quantity * orders.price)


def true_cost_bps(desk, orders, size=0.01):
    """Of a fresh worked order today, with the spread and the usual crowd."""
    is_worked = ~orders.kind.isin(["cross", "blind"])
    impact = 1e4 * RANGE * Y * desk.late_impact * size**0.5
    return impact + SPREAD_BPS / 2 + orders.true_crowding_bps[is_worked].mean()
