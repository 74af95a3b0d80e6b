"""The paper's simulation of the correlated-sign model."""

from __future__ import annotations  # So numpy.random loads only when something is drawn.

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from coimpact_py.arrays import Floats, signed_power
from coimpact_py.errors import InputError
from coimpact_py.theory.arguments import checked, parameter_groups, side_of

_CHUNK_CELLS = 500_000


@dataclass(frozen=True)
class SimulatedImpact:
    """I/Y with its Monte Carlo error. Sizes that share a crowd share their draws."""

    impact: Floats
    standard_error: Floats
    n_draws: int


def simulate_sign_model(
    phi: ArrayLike,
    n: ArrayLike,
    phi_std: ArrayLike,
    sign_correlation: ArrayLike,
    delta: ArrayLike = 0.5,
    *,
    n_draws: int = 100_000,
    seed: int | np.random.Generator = 0,
    sizes: ArrayLike | None = None,
) -> SimulatedImpact:
    """Average (φ + the others' flow)^•δ over random crowds, in bounded memory.

    One's own sign tilts a hidden factor by γ = √C_ε, and the factor tilts each other sign by γ.
    The others' sizes are half-normal with scale `phi_std`, or drawn from `sizes` if given.
    """
    phi, *parameters = checked(
        phi=phi, n=n, phi_std=phi_std, sign_correlation=sign_correlation, delta=delta
    )
    if n_draws < 2:
        raise InputError(f"n_draws must be 2 or more, got {n_draws}")
    observed = None if sizes is None else checked(sizes=sizes)[0].ravel()
    if observed is not None and observed.size == 0:
        raise InputError("sizes must hold at least one value")

    rng = np.random.default_rng(seed)
    own = np.abs(phi).ravel()
    mean, variance = np.empty(own.size), np.empty(own.size)
    for (count, scale, correlation, power), positions in parameter_groups(*parameters):
        alone = own[positions] ** power
        total, squares = np.zeros(positions.size), np.zeros(positions.size)
        chunk = max(1, _CHUNK_CELLS // max(int(count), positions.size))
        for done in range(0, n_draws, chunk):
            shape = (min(chunk, n_draws - done), int(count) - 1)
            flow = _draw_flow(rng, shape, scale, np.sqrt(correlation), observed)
            # Measured from the lone order's impact, so that the variance does not cancel away.
            excess = signed_power(own[positions] + flow[:, None], power) - alone
            total += excess.sum(axis=0)
            squares += (excess**2).sum(axis=0)
        mean[positions] = alone + total / n_draws
        variance[positions] = np.maximum(squares - total**2 / n_draws, 0) / (n_draws - 1)
    return SimulatedImpact(
        impact=side_of(phi) * mean.reshape(phi.shape),
        standard_error=np.sqrt(variance.reshape(phi.shape) / n_draws),
        n_draws=n_draws,
    )


def _draw_flow(
    rng: np.random.Generator,
    shape: tuple[int, int],
    scale: float,
    gamma: float,
    observed: Floats | None,
) -> Floats:
    factor = np.where(rng.random((shape[0], 1)) < (1 + gamma) / 2, 1.0, -1.0)
    buys = rng.random(shape) < (1 + gamma * factor) / 2
    sizes = np.abs(rng.normal(0, scale, shape)) if observed is None else rng.choice(observed, shape)
    return np.where(buys, sizes, -sizes).sum(axis=1)
