"""What a slice costs when the price still feels the earlier ones.

Trading x in one day costs C(x) = x·Y·(√(x + B) − √B). With a flow J still felt, a slice q costs
C(J + q) − C(J), as in Alfonsi, Fruth and Schied (2010). With rivals who trade m times our size,
everyone pays the same for a share: that of the flow (1 + m)·q. Costs are in daily ranges.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from coimpact_py.arrays import Floats
from coimpact_py.planning.model import CostModel
from coimpact_py.stats.shifted_root import bend, shifted_root

Shape = Callable[[ArrayLike, float], Floats]


class Interval(NamedTuple):
    value: float
    low: float
    high: float


def added(
    model: CostModel, felt: Floats, size: Floats, rivals: float = 0, shape: Shape = shifted_root
) -> Floats:
    """C(J + q) − C(J), without Y."""
    crowd, after = 1 + rivals, felt + size
    return after * shape(crowd * after, model.b) - felt * shape(crowd * felt, model.b)


def marginal(model: CostModel, flow: Floats, rivals: float = 0) -> Floats:
    """The slope of that cost, without Y."""
    whole = (1 + rivals) * flow
    return shifted_root(whole, model.b) + whole / 2 / np.sqrt(whole + model.b)


def impact_y(model: CostModel) -> float:
    """The part of Y that trading causes, and that later slices therefore feel."""
    return model.y - model.drift_y


def total_cost(
    model: CostModel, weight: Floats, size: Floats, felt: Floats, flat: ArrayLike, rivals: float = 0
) -> Interval:
    """Of many slices, in money, with a 95% interval for the doubt in the curve and in the decay.

    `weight` is the money in one range on one day's volume. `felt` has the three layers of
    `Decay.after`. `flat` is what a share pays whatever the flow, in ranges.
    """
    traded = weight * size
    curves = [float(np.sum(weight * added(model, layer, size, rivals))) for layer in felt]
    cost, low, high = (
        float(np.sum(traded * np.asarray(flat))) + impact_y(model) * curve for curve in curves
    )
    features = np.array(
        [traded.sum(), curves[0], np.sum(weight * added(model, felt[0], size, rivals, bend))]
    )
    covariance = np.reshape(model.shortfall.covariance, (5, 5))[:3, :3]
    margin = (model.shortfall.critical_value or 0) * np.sqrt(
        max(features @ covariance @ features, 0)
    )
    below, above = cost - min(low, high, cost), max(low, high, cost) - cost
    return Interval(
        cost, cost - float(np.hypot(margin, below)), cost + float(np.hypot(margin, above))
    )


def felt_by_day(model: CostModel, sizes: Floats) -> Floats:
    """The flow still felt on each day, for slices on consecutive days along the last axis."""
    n_days = sizes.shape[-1]
    kernels = model.decay.after(np.arange(n_days)).reshape(3, *[1] * (sizes.ndim - 1), n_days)
    # By hand, since scipy.signal takes a second to import.
    spectrum = np.fft.rfft(sizes, 2 * n_days) * np.fft.rfft(kernels, 2 * n_days)
    return np.maximum(np.fft.irfft(spectrum)[..., :n_days], 0)
