"""What is planted in a synthetic market."""

import math
from dataclasses import dataclass, replace
from datetime import date
from typing import Literal

from coimpact_py.errors import InputError

SESSION_OPEN_SECONDS = 34_200
SESSION_SECONDS = 23_400
TIMEZONE = "America/New_York"
COSTLY_BROKER = "DESK000"
CROWDED_MONTH_EXTRA = 0.1
QUITTING_BROKER = "DESK001"
# What orders do about the price feeds back into it, so these are traded minute by minute.
HABITS = (
    *("limit_share", "passive_share", "quitter_limit", "drift"),
    *("close_share", "parent_share", "keep_per_day"),
)
_NEED_A_PATH = (
    *HABITS,
    *("spread_bps", "hidden_as_flows"),
    *("chase_stock", "chase_market", "hidden_share"),
    *("broker_cost_bps", "flow_persistence", "lasting_share"),
)


@dataclass(frozen=True)
class Market:
    """The defaults are near the paper's statistics. The same values give the same market."""

    n_symbols: int = 1200
    n_days: int = 520
    start: date = date(2022, 1, 3)
    seed: int = 0
    alpha: float = 1.0
    delta: float = 0.5
    y_ratio: float = 0.5
    sign_correlation: float = 0.025  # the plateau at large N
    extra_sign_correlation: float = 0.2  # added at N = 2, and fading as N grows
    sizes: Literal["power_law", "half_normal", "desk"] = "power_law"
    noise: float = 1.0  # 1 is realistic, 0 is none
    market_share_of_noise: float = 0.2
    market_share_of_signs: float = 0.1
    activity: float = 0.6  # the chance that a stock has metaorders on a day
    flawed_share: float = 0.08  # extra metaorders that the filters catch
    episode_share: float = 0.0  # stock-days on which a crowd all trades one way
    n_investors: int = 200
    n_brokers: int = 30
    # With `path`, prices come from a minute-by-minute path, and all that follows can be planted.
    prices: Literal["daily", "path"] = "daily"
    chase_stock: float = 0.0  # the share of orders whose side follows the stock's move so far
    chase_market: float = 0.0  # the share whose side follows that day's move of the market
    hidden_share: float = 0.0  # the share of the crowd that moves prices, and is in no file
    broker_cost_bps: float = 0.0  # what DESK000's fills cost beyond the other brokers'
    flow_persistence: float = 0.0  # the correlation of a stock's net side with its last one
    lasting_share: float = 1.0  # of a day's impact; the rest fades over the next few nights
    crowded_month: str | None = None  # as in 2022-06: signs are more alike in it
    limit_share: float = 0.0  # the share of orders that have a limit price
    limit_distance: float = 0.5  # from the arrival price, in daily standard deviations
    limit_kind: Literal["stop", "rest"] = "stop"  # for good, or until the price comes back
    passive_share: float = 0.0  # orders that wait for a price that much better, and may get no fill
    quitter_limit: float = 0.0  # DESK001 gives up this many deviations away; 0 is never
    drift: float = 0.0  # an order's way, in ranges a day, over the root of its size
    close_share: float = 1.0  # of an order's peak impact, what is left once it ends
    parent_share: float = 0.0  # orders that are worked evenly over `parent_days`
    parent_days: int = 3
    keep_per_day: float = 0.0  # above 0, impact is the root of all flow still felt, so much a night
    spread_bps: float = 0.0  # the median stock's quoted spread, of which orders pay half
    hidden_as_flows: bool = False  # write the hidden crowd's daily totals as flows
    max_orders: int = 150  # in one stock on one day

    def __post_init__(self) -> None:
        ranges = {
            "n_symbols": (1, 100_000),
            "n_days": (1, 20_000),
            "seed": (0, 2**63),
            "alpha": (0.05, 4),
            "delta": (0.05, 1),
            "y_ratio": (0, 2),
            "sign_correlation": (0, 1),
            "extra_sign_correlation": (0, 1),
            "noise": (0, 1),
            "activity": (0.001, 1),
            "flawed_share": (0, 1),
            "episode_share": (0, 1),
            "chase_stock": (0, 1),
            "chase_market": (0, 1),
            "hidden_share": (0, 0.999),
            "broker_cost_bps": (-100, 100),
            "flow_persistence": (0, 0.99),
            "lasting_share": (0, 1),
            "limit_share": (0, 1),
            "limit_distance": (0.01, 10),
            "passive_share": (0, 1),
            "quitter_limit": (0, 10),
            "drift": (0, 10),
            "close_share": (0, 1),
            "parent_share": (0, 1),
            "parent_days": (2, 10),
            "keep_per_day": (0, 1),
            "spread_bps": (0, 500),
            "max_orders": (1, 150),
        }
        for name, (low, high) in ranges.items():
            if not low <= getattr(self, name) <= high:
                raise InputError(f"{name} must be from {low} to {high}, got {getattr(self, name)}")
        choices = {
            "sizes": ("power_law", "half_normal", "desk"),
            "prices": ("daily", "path"),
            "limit_kind": ("stop", "rest"),
        }
        for name, allowed in choices.items():
            if (given := getattr(self, name)) not in allowed:
                raise InputError(f"{name} must be {' or '.join(allowed)}, got {given!r}")
        for name in _NEED_A_PATH:
            if self.prices == "daily" and getattr(self, name) != getattr(Market, name):
                raise InputError(f"{name} can be planted only if prices is path")

    @property
    def has_habits(self) -> bool:
        return any(getattr(self, name) != getattr(Market, name) for name in HABITS)

    def in_month(self, month: str) -> "Market":
        if month != self.crowded_month:
            return self
        return replace(self, sign_correlation=min(self.sign_correlation + CROWDED_MONTH_EXTRA, 1))

    def sign_correlation_at(self, n: int) -> float:
        fading = math.exp(-(max(n, 2) - 2) / 4)
        return min(self.sign_correlation + self.extra_sign_correlation * fading, 1)
