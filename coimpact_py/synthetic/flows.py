"""Draw the metaorders of some stock-days, and the returns that the planted law gives them."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import special

from coimpact_py.arrays import Floats, Integers, signed_power
from coimpact_py.synthetic.market import Market

_MAX_N = 150
_HALF_NORMAL_STD = 0.009
_SHORTEST_DURATION = 0.006  # 140 s of the session
_RETURN_BOUND = 0.95  # The close lies inside the day's range, so |r| stays below about 1.


@dataclass(frozen=True)
class Flows:
    """One element a metaorder, but for `is_episode`, which has one a stock-day."""

    stock_day: Integers
    sign: Integers
    size: Floats
    duration: Floats
    is_episode: NDArray[np.bool_]


def draw_flows(market: Market, day: Integers, rng: np.random.Generator) -> Flows:
    """`day` numbers the date of each stock-day, from 0."""
    count = day.size
    n = np.minimum(np.ceil(rng.lognormal(0.95, 1.05, count)), market.max_orders).astype(np.int64)
    gamma = np.sqrt([market.sign_correlation_at(k) for k in range(_MAX_N + 1)])[n]
    is_episode = rng.random(count) < market.episode_share
    n[is_episode] = rng.integers(30, 60, is_episode.sum())
    gamma[is_episode] = 1.0

    mood = rng.choice([-1, 1], day.max(initial=0) + 1)[day]
    follows_market = rng.random(count) < market.market_share_of_signs
    factor = np.where(follows_market, mood, rng.choice([-1, 1], count))
    owner = np.repeat(np.arange(count), n)
    sign = np.where(rng.random(owner.size) < (1 + (gamma * factor)[owner]) / 2, 1, -1)

    shrink = np.minimum(1, 10 / n)[owner]  # Σ_N falls as 1/N beyond N = 10.
    duration = _power_law(rng, -0.954, _SHORTEST_DURATION, 1, owner.size)
    if market.sizes == "half_normal":
        size = np.abs(rng.normal(0, _HALF_NORMAL_STD, owner.size)) * shrink
        duration = np.maximum(duration, size / 0.25)
    elif market.sizes == "desk":
        size = np.minimum(rng.lognormal(np.log(0.005), 1.3, owner.size), 0.25) * shrink
        participation = np.minimum(rng.lognormal(np.log(0.08), 0.6, owner.size), 0.27)
        duration = np.clip(size / participation, _SHORTEST_DURATION, 1)
    else:
        participation = _power_law(rng, -0.832, 1e-5, 0.1, owner.size)
        urgent = rng.random(owner.size) < 0.003
        participation[urgent] = rng.uniform(0.1, 0.27, urgent.sum())
        size = participation * shrink * duration
    return Flows(owner, sign, size, duration, is_episode)


def draw_returns(
    market: Market, phi: Floats, stock_day: Integers, day: Integers, rng: np.random.Generator
) -> Floats:
    """Normalised returns whose mean is the planted impact, with a market move on each date."""
    terms = signed_power(phi, market.alpha)
    inner = np.bincount(stock_day, terms, day.size)
    inner[np.abs(inner) <= 1e-12 * np.bincount(stock_day, np.abs(terms), day.size)] = 0
    impact = market.y_ratio * signed_power(inner, market.delta / market.alpha)
    impact = np.clip(impact, -_RETURN_BOUND, _RETURN_BOUND)

    shared = market.market_share_of_noise
    shock = np.sqrt(shared) * rng.normal(size=day.max(initial=0) + 1)[day]
    shock += np.sqrt(1 - shared) * rng.normal(size=day.size)
    room = _RETURN_BOUND - np.abs(impact)
    return impact + market.noise * room * special.erf(shock / np.sqrt(2))


def _power_law(
    rng: np.random.Generator, exponent: float, low: float, high: float, count: int
) -> Floats:
    power = exponent + 1
    return rng.uniform(low**power, high**power, count) ** (1 / power)
