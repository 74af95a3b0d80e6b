"""A synthetic market as tables of bars and metaorders, a few days at a time."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from coimpact_py.arrays import Floats, Integers
from coimpact_py.synthetic import walk
from coimpact_py.synthetic.flows import draw_flows, draw_returns
from coimpact_py.synthetic.habits import HabitWalk
from coimpact_py.synthetic.market import SESSION_OPEN_SECONDS, SESSION_SECONDS, Market
from coimpact_py.synthetic.paths import Paths

_CHUNK_BARS = {"daily": 100_000, "path": 30_000}
# Stocks that exist to be excluded. Every metaorder in them carries the flaw that names them.
_FLAWED_STOCKS = {"XOUT": "not_in_universe", "XFLAT": "unusable_bar", "XNONE": "no_bar"}
_FLAWS = {
    "ends_late": 0.3,
    "too_short": 0.3,
    "high_participation": 0.25,
    "exceeds_volume": 0.01,
    "not_in_universe": 0.1,
    "unusable_bar": 0.02,
    "no_bar": 0.02,
}


@dataclass(frozen=True)
class Chunk:
    """Some days of one month. The orders' `flaw` is the reason they should be excluded, or ''."""

    month: str
    bars: pd.DataFrame
    orders: pd.DataFrame
    episodes: pd.DataFrame
    minute_prices: Paths | None = None  # for each row of `bars`: its open, then each minute's close
    flows: pd.DataFrame | None = None  # the hidden crowd's net shares, by date and symbol


def symbols(market: Market) -> list[str]:
    return [f"SYN{number:05d}" for number in range(market.n_symbols)]


def universe(market: Market) -> pd.DataFrame:
    flawed = [name for name, flaw in _FLAWED_STOCKS.items() if flaw != "not_in_universe"]
    return pd.DataFrame({"symbol": symbols(market) + flawed})


def generate(market: Market) -> Iterator[Chunk]:
    dates = pd.bdate_range(market.start, periods=market.n_days)
    days_per_chunk = max(1, _CHUNK_BARS[market.prices] // market.n_symbols)
    kind = HabitWalk if market.has_habits else walk.Walk
    walker = kind(market, _traits(market)[0]) if market.prices == "path" else None
    for month, in_month in dates.to_series().groupby(dates.strftime("%Y-%m")):
        for first in range(0, len(in_month), days_per_chunk):
            days = pd.DatetimeIndex(in_month.iloc[first : first + days_per_chunk])
            rng = np.random.default_rng([market.seed, days[0].toordinal()])
            yield _chunk(market.in_month(str(month)), str(month), days, walker, rng)


def _traits(market: Market) -> tuple[Floats, Floats]:
    """Each stock's usual price and volume."""
    traits, count = np.random.default_rng([market.seed, 0]), market.n_symbols + len(_FLAWED_STOCKS)
    return traits.lognormal(3.8, 0.5, count), traits.lognormal(15, 0.8, count)


def _spreads(market: Market) -> Floats:
    """Each stock's quoted spread in basis points. Thinly traded stocks have wider ones."""
    value = np.prod(_traits(market), axis=0)
    own = np.random.default_rng([market.seed, 1]).lognormal(0, 0.3, value.size)
    return np.round(market.spread_bps * own * (value / np.median(value)) ** -0.7, 2)


def _chunk(
    market: Market,
    month: str,
    days: pd.DatetimeIndex,
    walker: walk.Walk | None,
    rng: np.random.Generator,
) -> Chunk:
    names = np.array(symbols(market) + list(_FLAWED_STOCKS))
    day, stock = np.divmod(np.arange(days.size * names.size), names.size)
    usual_price, usual_volume = (trait[stock] for trait in _traits(market))
    volume = np.round(usual_volume * rng.lognormal(0, 0.25, day.size)) + 1e5

    active = np.flatnonzero((stock < market.n_symbols) & (rng.random(day.size) < market.activity))
    flows = draw_flows(market, day[active], rng)
    bar = active[flows.stock_day]
    quantity = np.maximum(np.round(flows.size * volume[bar]), 1)
    seconds = np.round(flows.duration * SESSION_SECONDS).astype(np.int64)
    flows = replace(flows, size=quantity / volume[bar])
    sound, prices = pd.DataFrame({"bar": bar, "sign": flows.sign, "quantity": quantity}), None
    if walker is None:
        returns = draw_returns(market, flows.sign * flows.size, bar, day, rng)
        bars = _bars(returns, usual_price, rng)
    start = rng.integers(0, SESSION_SECONDS - seconds + 1)
    sound = sound.assign(start=start, end=start + seconds)
    if isinstance(walker, HabitWalk):
        placed, noise = walker.place(flows, bar, start, day, rng)
        traded, prices = walker.trade(placed, noise, rng)
        sound = _in_shares(traded, volume)
    elif walker is not None:
        walked = walker.advance(flows, bar, start, day, rng)
        sound, prices = sound.assign(sign=walked.flows.sign, style=walked.style), walked.prices
    if prices is not None:
        bars = walk.daily_bars(prices)
    bars["volume"] = volume.astype(np.int64)
    bars["market_cap"] = np.round(usual_price * usual_volume * 200)
    bars.insert(0, "symbol", names[stock])
    bars.insert(0, "trade_date", days[day])
    for column in ("high", "low", "close"):
        bars[column] = bars[column].mask(bars["symbol"] == "XFLAT", bars["open"])

    sound, hidden = sound.assign(flaw=""), sound[:0]
    if prices is not None:
        prices[names[stock] == "XFLAT"] = prices[names[stock] == "XFLAT", :1]
        is_seen = rng.random(len(sound)) >= market.hidden_share
        if "parent" in sound:
            is_seen = pd.Series(is_seen).groupby(sound["parent"]).transform("first").to_numpy()
        sound, hidden = sound[is_seen], sound[~is_seen]
    flawed = _flawed(market, round(market.flawed_share * len(sound)), stock, volume, rng)
    if prices is not None:
        # What an order pays is measured here, so those that move no price must be too small to.
        flawed = flawed[~flawed["flaw"].isin(["high_participation", "exceeds_volume"])]
        flawed = flawed.assign(quantity=1.0, style=rng.integers(2, size=len(flawed)))
    drafts = pd.concat([sound, flawed]).sort_values("bar", kind="stable", ignore_index=True)
    if market.spread_bps:
        bars["spread_bps"] = _spreads(market)[stock]
        drafts["spread_bps"] = bars["spread_bps"].to_numpy()[drafts["bar"]]
    orders, has_bar = _orders(market, drafts, bars, rng), names[stock] != "XNONE"
    if "parent" in drafts:
        orders["parent"] = drafts["parent"].astype("Int64")
    if prices is not None:
        orders = walk.priced(market, orders, drafts, prices, rng)
    if market.parent_share:  # It was decided once, however many days it takes.
        days_of = orders.groupby(orders["parent"].fillna(-orders.index.to_series() - 1))
        orders["decision_price"] = days_of["decision_price"].transform("first")
        orders["decision_time"] = orders["decision_time"].mask(
            days_of["sign"].transform("size") > 1
        )
    net = np.bincount(hidden["bar"], hidden["sign"] * hidden["quantity"], day.size)
    return Chunk(
        month=month,
        bars=bars[has_bar],
        orders=orders,
        minute_prices=None if prices is None else prices[has_bar],
        episodes=bars.loc[active[flows.is_episode], ["trade_date", "symbol"]],
        flows=bars[["trade_date", "symbol"]].assign(net_quantity=net.astype(np.int64))[has_bar],
    )


def _in_shares(traded: pd.DataFrame, volume: Floats) -> pd.DataFrame:
    wanted = (traded["size"] * volume[traded["bar"]]).round().clip(lower=1)
    return traded[["bar", "sign", "style", "broker", "investor", "parent", "paid"]].assign(
        quantity=np.ceil(wanted * traded["filled"]),
        ordered=wanted.groupby(traded["parent"]).transform("sum"),
        start=60 * traded["first"],
        end=60 * np.maximum(traded["ended"], traded["first"] + 1).astype(np.int64),
    )


def _bars(returns: Floats, usual_price: Floats, rng: np.random.Generator) -> pd.DataFrame:
    volatility = np.minimum(rng.lognormal(np.log(0.022), 0.3, returns.size), 0.08)
    opening = usual_price * rng.lognormal(0, 0.02, returns.size)
    closing = opening * np.exp(returns * volatility)
    spare = volatility * opening - np.abs(closing - opening)
    low = np.minimum(opening, closing) - rng.random(returns.size) * spare
    prices = {"open": opening, "high": low + volatility * opening, "low": low, "close": closing}
    return pd.DataFrame(prices).round(4)


def _flawed(
    market: Market,
    count: int,
    stock: Integers,
    volume: Floats,
    rng: np.random.Generator,
) -> pd.DataFrame:
    """Metaorders that one filter each catches. They move no price."""
    flaw = rng.choice(list(_FLAWS), count, p=list(_FLAWS.values()))
    chosen = rng.integers(market.n_symbols, size=count)
    for offset, reason in enumerate(_FLAWED_STOCKS.values()):
        chosen[flaw == reason] = market.n_symbols + offset
    bar = rng.choice(np.flatnonzero(stock == 0), count) + chosen

    seconds = np.where(flaw == "too_short", rng.integers(5, 121, count), 1800)
    start = rng.integers(0, SESSION_SECONDS - 1800, count)
    start[flaw == "ends_late"] = SESSION_SECONDS - 900
    participation = rng.uniform(0.001, 0.05, count)
    participation[flaw == "high_participation"] += 0.4
    participation[flaw == "exceeds_volume"] += 15
    return pd.DataFrame(
        {
            "bar": bar,
            "sign": rng.choice([-1, 1], count),
            "quantity": np.ceil(participation * seconds / SESSION_SECONDS * volume[bar]),
            "start": start,
            "end": start + seconds,
            "flaw": flaw,
        }
    )


def _orders(
    market: Market, drafts: pd.DataFrame, bars: pd.DataFrame, rng: np.random.Generator
) -> pd.DataFrame:
    bar = bars.iloc[drafts["bar"].to_numpy()].reset_index(drop=True)
    opening = bar["trade_date"] + pd.Timedelta(seconds=SESSION_OPEN_SECONDS)
    # Volume flows evenly through the session.
    share = (drafts["end"].clip(upper=SESSION_SECONDS) - drafts["start"]) / SESSION_SECONDS

    def names(role: str, prefix: str, count: int) -> "pd.Categorical[str]":
        labels = pd.Index([f"{prefix}{number:03d}" for number in range(count)])
        codes = pd.Series(rng.integers(count, size=len(drafts)))
        known = drafts[role].fillna(codes) if role in drafts else codes
        return pd.Categorical.from_codes(known.astype(int).tolist(), labels)

    return pd.DataFrame(
        {
            "trade_date": bar["trade_date"],
            "symbol": bar["symbol"],
            "sign": drafts["sign"],
            "quantity": drafts["quantity"].astype(np.int64),
            "investor": names("investor", "FUND", market.n_investors),
            "broker": names("broker", "DESK", market.n_brokers),
            "start_time": opening + pd.to_timedelta(drafts["start"], unit="s"),
            "end_time": opening + pd.to_timedelta(drafts["end"], unit="s"),
            "interval_volume": (share * bar["volume"]).round().astype(np.int64),
            "price": ((bar["open"] + bar["close"]) / 2).round(4),
            "flaw": drafts["flaw"],
        }
    )
