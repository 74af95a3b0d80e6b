"""Correlated signs with independent half-normal sizes, solved exactly.

A hidden ±1 factor pulls every sign its way with strength γ = √C_ε. Given the factor the
others are independent, so their flow's characteristic function is a power of one order's.
"""

import numpy as np
import scipy
from numpy.typing import ArrayLike

from coimpact_py.arrays import Complexes, Floats
from coimpact_py.theory.arguments import checked, odd_curve
from coimpact_py.theory.fourier import LINEAR_REGION, Ray

HALF_NORMAL_MEAN = float(np.sqrt(2 / np.pi))


def sign_model_impact(
    phi: ArrayLike,
    n: ArrayLike,
    phi_std: ArrayLike,
    sign_correlation: ArrayLike,
    delta: ArrayLike = 0.5,
) -> Floats:
    """I/Y from ψ = ½(1+γ)·f^(N−1) + ½(1−γ)·conj(f)^(N−1). At φ = 0 it is the intercept I₀/Y.

    Here f = exp(−Σ²λ²/2) + iγ(2/√π)·F(Σλ/√2), and F is Dawson's function.
    """
    return odd_curve(
        _curve,
        *checked(phi=phi, n=n, phi_std=phi_std, sign_correlation=sign_correlation, delta=delta),
    )


def others_flow(even: Complexes, odd: Complexes, n_others: int, gamma: float) -> Complexes:
    """ψ of the others' flow given one's own buy, from E[cos λs] and E[sin λs] of a size s."""
    with_factor = (even + 1j * gamma * odd) ** n_others
    against_factor = (even - 1j * gamma * odd) ** n_others
    return ((1 + gamma) * with_factor + (1 - gamma) * against_factor) / 2


def _curve(sizes: Floats, n: float, phi_std: float, correlation: float, delta: float) -> Floats:
    n_others, gamma = int(n) - 1, np.sqrt(correlation)
    mean_flow = correlation * n_others * phi_std * HALF_NORMAL_MEAN
    if n_others == 0 or phi_std == 0 or delta == 1:
        return sizes**delta + mean_flow

    def psi(nodes: Floats | Complexes) -> Complexes:
        z = phi_std * nodes / np.sqrt(2)
        return others_flow(
            np.exp(-(z**2)), 2 / np.sqrt(np.pi) * scipy.special.dawsn(z), n_others, gamma
        )

    # Off the axis, ψ grows like exp((angle·drift/spread)²/2): a one-sided crowd needs a low ray.
    drift = gamma * HALF_NORMAL_MEAN * n_others
    spread = np.sqrt(n_others * (1 - correlation * HALF_NORMAL_MEAN**2))
    ray = Ray(
        lowest=LINEAR_REGION / max(sizes.max(), phi_std * n_others),
        highest=12 * 1e12 ** (1 / n_others) / phi_std,  # f falls only as 1/λ
        angle=np.pi / 9 / np.hypot(1, drift / spread / 3),
    )
    return ray.intercept(psi(ray.radii), mean_flow, delta) + ray.rise(sizes, psi(ray.nodes), delta)
