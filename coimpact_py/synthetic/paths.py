"""Minute-by-minute prices, in which impact arrives as the orders trade.

A day's path is in units of its range. Without impact and at full noise it is plain Brownian
motion, so whatever sides the orders take, what follows their arrival has a mean of zero. Impact is
added in step with the flow done so far, and the wandering in between is scaled to keep the range.
"""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from coimpact_py.arrays import Floats, Integers, signed_power
from coimpact_py.synthetic.market import SESSION_SECONDS, Market

N_MINUTES = SESSION_SECONDS // 60
Paths = NDArray[np.float32]  # a row for each stock-day, and a column for the open and each minute
_TIME = np.linspace(0, 1, N_MINUTES + 1, dtype=np.float32)
_RETURN_BOUND = 0.95
MEAN_RANGE = 1.55  # of a standard Brownian motion, seen once a minute


@dataclass(frozen=True)
class Noise:
    paths: Paths
    volatility: Floats  # each stock-day's range, as a fraction of its open
    market_move: Floats  # the common factor's, on each stock-day's date
    expected_range: Floats = field(default_factory=lambda: np.empty(0))  # before the path is drawn


def draw_noise(market: Market, day: Integers, rng: np.random.Generator) -> Noise:
    shared = market.market_share_of_noise
    common = rng.standard_normal((day.max() + 1, N_MINUTES), dtype=np.float32)
    paths = np.zeros((day.size, N_MINUTES + 1), dtype=np.float32)
    paths[:, 1:] = rng.standard_normal((day.size, N_MINUTES), dtype=np.float32)
    paths[:, 1:] *= np.float32(np.sqrt(1 - shared))
    paths[:, 1:] += (np.float32(np.sqrt(shared)) * common)[day]
    np.cumsum(paths, axis=1, out=paths)
    span = np.ptp(paths, axis=1)
    paths /= span[:, None]
    # Volatility varies by stock-day and by date, which gives returns their fat tails.
    by_stock = rng.lognormal(np.log(0.022), 0.2, day.size)
    usual = by_stock * rng.lognormal(0, 0.2, len(common))[day]
    volatility = np.minimum(usual * span / np.sqrt(N_MINUTES) / MEAN_RANGE, 0.2)
    return Noise(paths, volatility, common.sum(axis=1, dtype=float)[day], usual)


def with_impact(
    market: Market, noise: Paths, bar: Integers, phi: Floats, first: Integers, last: Integers
) -> tuple[Paths, Floats]:
    """The paths, and each one's impact at the close. An order trades from `first` to `last`."""
    width, terms = N_MINUTES + 2, signed_power(phi, market.alpha)
    rate, size = terms / (last - first), noise.shape[0] * width
    flow = np.bincount(bar * width + first + 1, rate, size)
    flow -= np.bincount(bar * width + last + 1, rate, size)
    flow = flow.reshape(-1, width)[:, :-1].cumsum(axis=1).cumsum(axis=1).astype(np.float32)
    flow[np.abs(flow) < 1e-12] = 0  # What rounding leaves of flows that cancel.
    impact = np.sign(flow) * market.y_ratio * np.abs(flow) ** (market.delta / market.alpha)
    impact = np.clip(impact, -_RETURN_BOUND, _RETURN_BOUND)

    final = impact[:, -1].astype(float)
    room = (market.noise * (1 - np.abs(final))).astype(np.float32)
    trend = impact + (room * noise[:, -1])[:, None] * _TIME
    wander = noise - noise[:, -1:] * _TIME
    return trend + _scale(trend, wander)[:, None] * wander, final


def _scale(trend: Paths, wander: Paths) -> Paths:
    """How much wandering gives a range of 1. The range is convex in it, so Newton's steps fall."""
    rows = np.arange(trend.shape[0])
    scale = (1 + np.ptp(trend, axis=1)) / np.ptp(wander, axis=1)
    for _ in range(5):
        path = trend + scale[:, None] * wander
        high, low = path.argmax(axis=1), path.argmin(axis=1)
        slope = np.maximum(wander[rows, high] - wander[rows, low], 1e-3)
        scale = np.maximum(scale - (path[rows, high] - path[rows, low] - 1) / slope, 0)
    return scale
