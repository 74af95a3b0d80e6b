"""How much of a day's flow the price still feels on later days.

Price follows the root of the flow, so where a share R of the move remains, R² of the flow does.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from coimpact_py.arrays import Floats

Row = Mapping[str, Any]
N_LAGS = 50
# Bucci, Benzaquen, Lillo and Bouchaud (2019): two thirds of the peak is left at the close, and half
# of that after 50 days. The power law between the two is ours.
_PUBLISHED_AT_CLOSE = 2 / 3, 2 / 3, 1.0
_PUBLISHED_LATER = (
    (1.0 + np.arange(1, N_LAGS + 1)) ** -(np.log(2) / np.log(1 + N_LAGS)),
    np.full(N_LAGS, 0.5),
    np.ones(N_LAGS),
)
# A measured share whose interval is wider than this says no more than the published range.
_WIDEST_USEFUL = 0.75
_JUDGED_AT_DAYS = 3


@dataclass(frozen=True)
class Decay:
    """Each curve starts at the next trading day, and its last value holds from then on."""

    source: Literal["measured", "published", "given"]
    keep: tuple[float, ...]
    keep_low: tuple[float, ...]
    keep_high: tuple[float, ...]

    @classmethod
    def geometric(cls, keep_per_day: float) -> "Decay":
        keep = tuple(keep_per_day ** np.arange(1.0, 10 * N_LAGS + 1))
        return cls("given", keep, keep, keep)

    def after(self, days: ArrayLike) -> Floats:
        """Three layers: the best guess, then its low and its high end. 0 unless `days` is past."""
        curves = np.array([(0, *curve) for curve in (self.keep, self.keep_low, self.keep_high)])
        return curves[:, np.clip(np.asarray(days, int), 0, len(self.keep))]


def decay_of(fit: Row, later: Sequence[Row]) -> Decay:
    """From the cost model's fit, and `impact_decay` if that can be trusted, else no rows."""
    known = [row for row in later if row["horizon_days"] and row["remaining_share"] is not None]
    widths = {row["horizon_days"]: row["remaining_high"] - row["remaining_low"] for row in known}
    # Where orders stop with the price, their filled sizes understate the first day's move.
    is_measured = (
        widths.get(_JUDGED_AT_DAYS, np.inf) < _WIDEST_USEFUL and fit["stopping"] == "not_seen"
    )
    shares = _smoothed(known) if is_measured else _PUBLISHED_LATER
    curves = (
        tuple(((at_close * share) ** 2).tolist())
        for at_close, share in zip(_at_close(fit), shares, strict=True)
    )
    return Decay("measured" if is_measured else "published", *curves)


def _smoothed(rows: Sequence[Row]) -> tuple[Floats, Floats, Floats]:
    """The nearest curves that never rise, with the surer horizons counting for more."""
    from scipy.optimize import isotonic_regression  # Slow to import.

    share, low, high = (
        np.array([r[f"remaining_{end}"] for r in rows]) for end in ("share", "low", "high")
    )
    weights = np.maximum(high - low, 1e-6) ** -2.0
    share, low, high = (
        np.clip(isotonic_regression(curve, weights=weights, increasing=False).x, 0, 1)
        for curve in (share, low, high)
    )
    return share, low, high


def _at_close(fit: Row) -> Floats:
    """The share of an order's peak that is left at the close. It pays two thirds of that peak."""
    peak = 1.5 * (fit["growth"] or 0)
    if fit["drift_verdict"] != "passes" or 4 * fit["drift_slope_error"] >= _WIDEST_USEFUL * peak:
        return np.array(_PUBLISHED_AT_CLOSE)
    faded = fit["drift_slope"] + 1.96 * fit["drift_slope_error"] * np.array([0, -1, 1])
    return np.clip(1 + faded / peak, 0, 1)
