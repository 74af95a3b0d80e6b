"""A market whose prices run on from minute to minute, and from day to day."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from coimpact_py.arrays import Floats, Integers
from coimpact_py.synthetic.flows import Flows
from coimpact_py.synthetic.market import COSTLY_BROKER, SESSION_SECONDS, Market
from coimpact_py.synthetic.paths import N_MINUTES, Noise, Paths, draw_noise, with_impact

_NIGHTLY_FADE = 0.4  # of the passing impact that is left
_OVERNIGHT_STD = 0.004
_COMMISSION = 0.002  # a share
_STYLES = np.array(["value", "index", "momentum", "macro"])
_ALGOS = np.array(["VWAP", "POV", "IS"])


@dataclass(frozen=True)
class Days:
    """What some days gave. `prices` has a row for each bar: its open, then each minute's close."""

    flows: Flows
    prices: Paths
    style: Integers  # each order's index into the strategies


class Walk:
    """Keeps what one day leaves to the next: prices, passing impact, and each crowd's side."""

    def __init__(self, market: Market, usual_price: Floats) -> None:
        self._market = market
        self._log_close = np.log(usual_price)
        self._passing = np.zeros(usual_price.size)
        self._side = np.zeros(usual_price.size)

    def advance(
        self, flows: Flows, bar: Integers, start: Integers, day: Integers, rng: np.random.Generator
    ) -> Days:
        """Bars run through the stocks within each day. `start` is in seconds after the open."""
        noise = draw_noise(self._market, day, rng)
        first, last, sign, style = self._placed(flows, noise, bar, start, rng)
        paths, impact = with_impact(self._market, noise.paths, bar, sign * flows.size, first, last)
        paths *= noise.volatility[:, None].astype(np.float32)
        prices = self._joined(paths, impact * noise.volatility, rng)
        return Days(replace(flows, sign=sign), prices, style)

    def _placed(
        self, flows: Flows, noise: Noise, bar: Integers, start: Integers, rng: np.random.Generator
    ) -> tuple[Integers, Integers, Integers, Integers]:
        """Each order's first and last minute, its side and its style."""
        first, last = minutes(start, start + np.round(flows.duration * SESSION_SECONDS).astype(int))
        sign = self._persistent(flows, bar, noise.volatility.size, rng)
        return first, last, *_chasing(self._market, sign, noise, bar, first, rng)

    def _joined(
        self, paths: Paths, moved: Floats, rng: np.random.Generator, gap: Floats | None = None
    ) -> Paths:
        """Log paths from each open, as prices. A part of what impact `moved` fades by night."""
        market, n_stocks = self._market, self._side.size
        log_open = np.zeros(moved.size) if gap is None else gap.copy()
        for today in np.arange(moved.size).reshape(-1, n_stocks):
            faded = _NIGHTLY_FADE * self._passing
            overnight = market.noise * rng.normal(0, _OVERNIGHT_STD, n_stocks)
            log_open[today] += self._log_close - faded + overnight
            self._log_close = log_open[today] + paths[today, -1]
            self._passing += (1 - market.lasting_share) * moved[today] - faded
        paths += log_open[:, None].astype(np.float32)
        return np.exp(paths, out=paths)

    def _persistent(
        self, flows: Flows, bar: Integers, n_bars: int, rng: np.random.Generator
    ) -> Integers:
        """Turning a whole stock-day around changes nothing but which way its crowd goes."""
        side = np.sign(np.bincount(bar, flows.sign * flows.size, n_bars)).reshape(
            -1, self._side.size
        )
        turn = np.ones_like(side)
        for today, way in zip(side, turn, strict=True):
            follows = rng.random(today.size) < self._market.flow_persistence
            way[follows & (today * self._side < 0)] = -1
            self._side = np.where(today == 0, self._side, today * way)
        return flows.sign * turn.ravel()[bar].astype(np.int64)


def minutes(start: Integers, end: Integers) -> tuple[Integers, Integers]:
    """The path's last point before an order, and its first after."""
    first = np.minimum(start // 60, N_MINUTES - 1)
    return first, np.clip(-(-end // 60), first + 1, N_MINUTES)


def _chasing(
    market: Market,
    sign: Integers,
    noise: Noise,
    bar: Integers,
    first: Integers,
    rng: np.random.Generator,
) -> tuple[Integers, Integers]:
    draw, style = rng.random(sign.size), rng.integers(2, size=sign.size)
    style[draw < market.chase_stock] = 2
    style[draw > 1 - market.chase_market] = 3
    followed = np.select(
        [style == 2, style == 3], [noise.paths[bar, first], noise.market_move[bar]]
    )
    return np.where(followed == 0, sign, np.sign(followed)).astype(np.int64), style


def daily_bars(prices: Paths) -> pd.DataFrame:
    ends = {"open": prices[:, 0], "high": prices.max(axis=1), "low": prices.min(axis=1)}
    return pd.DataFrame(ends | {"close": prices[:, -1]}).astype(float).round(4)


def priced(
    market: Market,
    orders: pd.DataFrame,
    drafts: pd.DataFrame,
    prices: Paths,
    rng: np.random.Generator,
) -> pd.DataFrame:
    """An order pays the path's mean while it trades, half the spread, and what its broker adds."""
    bar = drafts["bar"].to_numpy()
    first, last = minutes(drafts["start"].to_numpy(), drafts["end"].to_numpy())
    running = prices.cumsum(axis=1, dtype=float)
    mean = (running[bar, last] - running[bar, first]) / (last - first)
    if "paid" in drafts:
        mean = np.where(drafts["paid"].isna(), mean, drafts["paid"] * prices[bar, 0])
    extra_bps = (orders["broker"] == COSTLY_BROKER) * market.broker_cost_bps
    markup = 1 + orders["sign"] * (extra_bps + drafts.get("spread_bps", 0) / 2) / 1e4
    waited = np.minimum(rng.integers(0, 11, bar.size), first)
    # Where no habit decides it, one order in ten is left with a fifth undone.
    ordered = np.ceil(orders["quantity"] * np.where(rng.random(bar.size) < 0.1, 1.25, 1))
    return orders.assign(
        price=(mean * markup).round(4),
        markup=markup,
        arrival_price=prices[bar, first].astype(float).round(4),
        end_price=prices[bar, last].astype(float).round(4),
        decision_time=orders["start_time"] - pd.to_timedelta(waited, unit="min"),
        decision_price=prices[bar, first - waited].astype(float).round(4),
        ordered_quantity=drafts["ordered"].fillna(ordered) if "ordered" in drafts else ordered,
        commission=(_COMMISSION * orders["quantity"]).round(2),
        strategy=_STYLES[drafts["style"].to_numpy(int)],
        algo=_ALGOS[rng.integers(_ALGOS.size, size=bar.size)],
    )
