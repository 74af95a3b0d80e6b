"""A market whose orders behave as a desk's do: they have limits, know things, and take days.

An order's fills depend on the price, and the price on the fills, so each minute is traded in turn.
Nothing here looks ahead: without impact or drift, no rule for stopping gains or loses on average.
"""

import numpy as np
import pandas as pd

from coimpact_py.arrays import Floats, Integers, signed_power
from coimpact_py.synthetic.flows import Flows
from coimpact_py.synthetic.market import QUITTING_BROKER, Market
from coimpact_py.synthetic.paths import MEAN_RANGE, N_MINUTES, Noise, Paths, draw_noise
from coimpact_py.synthetic.walk import Walk

_QUITTER = int(QUITTING_BROKER.removeprefix("DESK"))
_TRAITS = ("bar", "sign", "size", "first", "last", "limit", "rests")


class HabitWalk(Walk):
    """Also keeps the flow that each stock still feels, and the move that this flow holds up."""

    def __init__(self, market: Market, usual_price: Floats) -> None:
        super().__init__(market, usual_price)
        self._felt = np.zeros(usual_price.size)
        self._held = np.zeros(usual_price.size)
        self._n_parents = 0

    def place(
        self, flows: Flows, bar: Integers, start: Integers, day: Integers, rng: np.random.Generator
    ) -> tuple[pd.DataFrame, Noise]:
        """A row for each order and day, with sizes as fractions of that day's volume."""
        market, count = self._market, bar.size
        noise = draw_noise(market, day, rng)
        first, last, sign, style = self._placed(flows, noise, bar, start, rng)
        broker, draw = rng.integers(market.n_brokers, size=count), rng.random(count)
        is_passive = draw > 1 - market.passive_share
        gives_up = (broker == _QUITTER) & (market.quitter_limit > 0)
        distances = market.quitter_limit, -market.limit_distance, market.limit_distance
        is_long = rng.random(count) < market.parent_share
        is_long &= day[bar] + market.parent_days <= day.max() + 1
        orders = pd.DataFrame(
            {
                "bar": bar,
                "sign": sign,
                "size": flows.size,
                "first": first,
                "last": last,
                "limit": np.select(
                    [gives_up, is_passive, draw < market.limit_share], distances, np.inf
                ),
                "rests": ~gives_up & (is_passive | (market.limit_kind == "rest")),
                "style": style,
                "broker": broker,
                "investor": rng.integers(market.n_investors, size=count),
                "parent": self._n_parents + 1 + np.arange(count),
                "n_days": np.where(is_long, market.parent_days, 1),
            }
        )
        self._n_parents += count
        orders = orders.loc[orders.index.repeat(orders["n_days"])].reset_index(drop=True)
        orders["bar"] += orders.groupby("parent").cumcount() * self._side.size
        return orders, noise

    def trade(
        self, orders: pd.DataFrame, noise: Noise, rng: np.random.Generator
    ) -> tuple[pd.DataFrame, Paths]:
        """Adds `filled`, a share of the size; `ended`, a minute; and `paid`, over the open."""
        market, n_bars = self._market, noise.volatility.size
        scaled = noise.paths * (market.noise * noise.volatility[:, None]).astype(np.float32)
        paths = np.asfortranarray(scaled)  # It is read and written a minute at a time.
        moved, gap, results = np.zeros(n_bars), np.zeros(n_bars), []
        # Where no flow is carried overnight, the days are independent, and are traded together.
        step = self._side.size if market.keep_per_day else n_bars
        for low in range(0, n_bars, step):
            bars = slice(low, low + step)
            some = orders[orders["bar"].between(low, low + step - 1)]
            carried = market.keep_per_day * self._felt if market.keep_per_day else np.zeros(step)
            session = _Session(market, some.assign(bar=some["bar"] - low), carried)
            scale = noise.expected_range[bars]
            results.append(session.run(paths[bars], scale).set_index(some.index))
            if market.keep_per_day:
                gap[bars] = scale * session.impact(carried) - self._held
                self._felt, self._held = session.flow, scale * session.impact(session.flow)
            else:
                moved[bars] = scale * session.impact(session.flow)
        return orders.join(pd.concat(results)), self._joined(paths, moved, rng, gap)


class _Session:
    def __init__(self, market: Market, orders: pd.DataFrame, carried: Floats) -> None:
        self._market, self.flow = market, carried.copy()
        self._orders = {name: orders[name].to_numpy() for name in _TRAITS}

    def impact(self, flow: Floats) -> Floats:
        return self._market.y_ratio * signed_power(flow.round(14), self._market.delta)

    def run(self, paths: Paths, scale: Floats) -> pd.DataFrame:
        """Adds impact and drift to the log `paths`, in place."""
        market, n_bars = self._market, scale.size
        bar, sign, size, first, last, limit, rests = self._orders.values()
        needed, signed = last - first, sign * size
        done, ended, arrival, paid = (np.zeros(bar.size) for _ in range(4))
        is_open = np.zeros(bar.size, bool)
        at_open, drift, drifted = self.impact(self.flow), np.zeros(n_bars), np.zeros(n_bars)
        for minute in range(N_MINUTES):
            new = np.flatnonzero(first == minute)
            is_open[new], arrival[new] = True, paths[bar[new], minute]
            np.add.at(drift, bar[new], market.drift * signed_power(signed[new], 0.5) / N_MINUTES)

            live = np.flatnonzero(is_open)
            away = sign[live] * (paths[bar[live], minute] - arrival[live])
            is_beyond = away > limit[live] * scale[bar[live]] / MEAN_RANGE
            trading = live[~is_beyond]
            np.add.at(self.flow, bar[trading], signed[trading] / needed[trading])
            drifted += drift
            paths[:, minute + 1] += scale * (self.impact(self.flow) - at_open + drifted)
            paid[trading] += np.exp(paths[bar[trading], minute + 1])
            done[trading] += 1
            ended[trading] = minute + 1

            is_over = (done[live] == needed[live]) | (is_beyond & ~rests[live])
            over = live[is_over | (minute == N_MINUTES - 1)]
            is_open[over] = False
            fading = (1 - market.close_share ** (1 / market.delta)) * done[over] / needed[over]
            np.subtract.at(self.flow, bar[over], fading * signed[over])
        mean = np.divide(paid, done, out=np.ones(bar.size), where=done > 0)
        return pd.DataFrame({"filled": done / needed, "ended": ended, "paid": mean})
