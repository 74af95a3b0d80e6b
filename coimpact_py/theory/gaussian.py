"""Metaorders that are jointly Gaussian, with standard deviation Σ and correlation C_φ."""

import numpy as np
import scipy
from numpy.typing import ArrayLike

from coimpact_py.arrays import Floats, signed_power
from coimpact_py.errors import InputError
from coimpact_py.theory.arguments import checked

# Past this many standard deviations, two terms of the expansion are good to 1e-12.
_FAR_FROM_THE_CROWD = 1e3


def gaussian_impact(
    phi: ArrayLike,
    n: ArrayLike,
    phi_std: ArrayLike,
    phi_correlation: ArrayLike = 0.0,
    delta: ArrayLike = 0.5,
) -> Floats:
    """I/Y = ξ·m·s^(δ−1)·₁F₁((1−δ)/2; 3/2; −m²/2s²), with ξ = 2^((δ+1)/2)·Γ(1+δ/2)/√π.

    Given one's own φ, the net flow is normal with mean m = φ(1 + (N−1)C_φ) and
    variance s² = (N−1)Σ²(1 − C_φ)(1 + (N−1)C_φ).
    """
    phi, n, phi_std, phi_correlation, delta = checked(
        phi=phi, n=n, phi_std=phi_std, phi_correlation=phi_correlation, delta=delta
    )
    gain, spread = _net_flow_given_own(n, phi_std, phi_correlation)
    return _signed_moment(gain * phi, spread, delta)


def rescaled_gaussian_impact(rescaled_phi: ArrayLike, delta: ArrayLike = 0.5) -> Floats:
    """The one curve onto which all N collapse: I/(Y·s^δ) against φ/s, with s = Σ√(N−1)."""
    rescaled_phi, delta = checked(rescaled_phi=rescaled_phi, delta=delta)
    return _signed_moment(rescaled_phi, np.ones_like(rescaled_phi), delta)


def gaussian_slope(
    n: ArrayLike, phi_std: ArrayLike, phi_correlation: ArrayLike = 0.0, delta: ArrayLike = 0.5
) -> Floats:
    """dI/dφ at φ = 0, over Y. It is infinite with no crowd (s = 0) and δ < 1."""
    n, phi_std, phi_correlation, delta = checked(
        n=n, phi_std=phi_std, phi_correlation=phi_correlation, delta=delta
    )
    gain, spread = _net_flow_given_own(n, phi_std, phi_correlation)
    with np.errstate(divide="ignore"):
        return _xi(delta) * gain * spread ** (delta - 1)


def gaussian_crossover(
    n: ArrayLike, phi_std: ArrayLike, phi_correlation: ArrayLike = 0.0, delta: ArrayLike = 0.5
) -> Floats:
    """The φ at which the linear and power-law asymptotes meet: Σ√(N−1)/ξ² by default."""
    n, phi_std, phi_correlation, delta = checked(
        n=n, phi_std=phi_std, phi_correlation=phi_correlation, delta=delta
    )
    gain, spread = _net_flow_given_own(n, phi_std, phi_correlation)
    concavity = np.maximum(1 - delta, 1e-8)  # The asymptotes coincide at δ = 1: take the limit.
    return spread / gain * _xi(1 - concavity) ** (-1 / concavity)


def gaussian_couplings(
    n: ArrayLike, phi_std: ArrayLike, phi_correlation: ArrayLike
) -> tuple[Floats, Floats]:
    """A_N and B_N of the density exp(−A/2·Σφ_i² + B/N·Σ_{i<j} φ_iφ_j), from its moments."""
    n, phi_std, correlation = checked(n=n, phi_std=phi_std, phi_correlation=phi_correlation)
    if (phi_std == 0).any() or (correlation == 1).any():
        raise InputError("the density needs phi_std above 0 and phi_correlation below 1")
    denominator = (1 - correlation) * (1 + (n - 1) * correlation) * phi_std**2
    return (1 + (n - 2) * correlation) / denominator, n * correlation / denominator


def _net_flow_given_own(n: Floats, phi_std: Floats, correlation: Floats) -> tuple[Floats, Floats]:
    gain = 1 + (n - 1) * correlation
    return gain, phi_std * np.sqrt((n - 1) * (1 - correlation) * gain)


def _xi(delta: Floats) -> Floats:
    return 2 ** ((delta + 1) / 2) * scipy.special.gamma(1 + delta / 2) / np.sqrt(np.pi)


def _signed_moment(mean: Floats, spread: Floats, delta: Floats) -> Floats:
    """E[X^•δ] for a normal X."""
    far = np.abs(mean) >= _FAR_FROM_THE_CROWD * spread
    z = np.where(far, 0.0, mean) / np.where(far, 1.0, spread)
    near_value = (
        _xi(delta) * z * spread**delta * scipy.special.hyp1f1((1 - delta) / 2, 1.5, -(z**2) / 2)
    )
    inverse_z = np.where(far, spread, 0.0) / np.where(mean == 0, 1.0, mean)
    far_value = signed_power(mean, delta) * (1 + delta * (delta - 1) / 2 * inverse_z**2)
    return np.where(far, far_value, near_value)[()]
