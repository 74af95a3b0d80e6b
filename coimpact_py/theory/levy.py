"""Independent metaorders whose sum is Lévy-stable: ψ(λ) = exp(−c(N−1)|λ|^a)."""

import numpy as np
import scipy
from numpy.typing import ArrayLike

from coimpact_py.arrays import Floats
from coimpact_py.errors import InputError
from coimpact_py.theory.arguments import checked, odd_curve
from coimpact_py.theory.fourier import LINEAR_REGION, Ray

_DECAYED = 80.0  # c(N−1)|λ|^a at which ψ is nothing
_EXTREME_DECADES = 140  # keeps λ and its powers inside a double


def levy_impact(
    phi: ArrayLike, n: ArrayLike, scale: ArrayLike, stability: ArrayLike, delta: ArrayLike = 0.5
) -> Floats:
    """I/Y for scale c and stability a > δ. At a = 2 it is the Gaussian with Σ² = 2c."""
    (phi,) = checked(phi=phi)
    return odd_curve(_curve, *np.broadcast_arrays(phi, *_flow(n, scale, stability, delta)))


def levy_slope(
    n: ArrayLike, scale: ArrayLike, stability: ArrayLike, delta: ArrayLike = 0.5
) -> Floats:
    """dI/dφ at φ = 0, over Y: Γ(1/2a) / (√(2π)·a·[c(N−1)]^(1/2a)) when δ = ½."""
    crowd_scale, stability, delta = _flow(n, scale, stability, delta)
    with np.errstate(divide="ignore"):
        return _unit_slope(stability, delta) * crowd_scale ** ((delta - 1) / stability)


def levy_crossover(
    n: ArrayLike, scale: ArrayLike, stability: ArrayLike, delta: ArrayLike = 0.5
) -> Floats:
    """The φ at which the linear and power-law asymptotes meet, of order [c(N−1)]^(1/a)."""
    crowd_scale, stability, delta = _flow(n, scale, stability, delta)
    concavity = np.maximum(1 - delta, 1e-8)  # The asymptotes coincide at δ = 1: take the limit.
    unit_slope = _unit_slope(stability, 1 - concavity)
    return crowd_scale ** (1 / stability) * unit_slope ** (-1 / concavity)


def _flow(
    n: ArrayLike, scale: ArrayLike, stability: ArrayLike, delta: ArrayLike
) -> tuple[Floats, Floats, Floats]:
    n, scale, stability, delta = checked(n=n, scale=scale, stability=stability, delta=delta)
    if (stability <= delta).any():
        raise InputError("stability must exceed delta, or the expected impact does not exist")
    return scale * (n - 1), stability, delta


def _unit_slope(stability: Floats, delta: Floats) -> Floats:
    """Γ((1−δ)/a)/(a·k), in a form without the poles that cancel at δ = 1."""
    gammas = scipy.special.gamma(1 + (1 - delta) / stability) / scipy.special.gamma(2 - delta)
    return delta * gammas / np.sin(np.pi * delta / 2)


def _curve(sizes: Floats, crowd_scale: float, stability: float, delta: float) -> Floats:
    if crowd_scale == 0 or delta == 1:
        return sizes**delta
    decades = np.log10([LINEAR_REGION / crowd_scale, _DECAYED / crowd_scale]) / stability
    flat_below, gone_above = 10 ** np.clip(decades, -_EXTREME_DECADES, _EXTREME_DECADES)
    ray = Ray(min(flat_below, LINEAR_REGION), max(gone_above, 1.0), np.pi / 9)
    return ray.rise(sizes, np.exp(-crowd_scale * ray.nodes**stability), delta)
