"""What is planted in a synthetic market."""

import math
from dataclasses import dataclass
from datetime import date
from typing import Literal

from coimpact_py.errors import InputError

SESSION_OPEN_SECONDS = 34_200
SESSION_SECONDS = 23_400
TIMEZONE = "America/New_York"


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
    sizes: Literal["power_law", "half_normal"] = "power_law"
    noise: float = 1.0  # 1 is realistic, 0 is none
    market_share_of_noise: float = 0.2
    market_share_of_signs: float = 0.1
    activity: float = 0.6  # the chance that a stock has metaorders on a day
    flawed_share: float = 0.08  # extra metaorders that the filters catch
    episode_share: float = 0.0  # stock-days on which a crowd all trades one way
    n_investors: int = 200
    n_brokers: int = 30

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
        }
        for name, (low, high) in ranges.items():
            if not low <= getattr(self, name) <= high:
                raise InputError(f"{name} must be from {low} to {high}, got {getattr(self, name)}")
        if self.sizes not in ("power_law", "half_normal"):
            raise InputError(f"sizes must be power_law or half_normal, got {self.sizes!r}")

    def sign_correlation_at(self, n: int) -> float:
        fading = math.exp(-(max(n, 2) - 2) / 4)
        return min(self.sign_correlation + self.extra_sign_correlation * fading, 1)
