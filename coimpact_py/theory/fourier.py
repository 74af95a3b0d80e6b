"""E[(φ + X)^•δ] from the characteristic function ψ of the others' flow X, for 0 < δ < 1.

    I(φ) = (1/k) ∫₀^∞ Im[e^(iλφ) ψ(λ)] λ^(−1−δ) dλ,    k = −Γ(−δ)·sin(πδ/2)

On the real axis the integrand oscillates without end. On a ray tilted into the upper half
plane e^(iλφ) decays instead, and the trapezoid rule in log λ converges exponentially. The
nodes below the first one form a geometric series, which is added in closed form.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from coimpact_py.arrays import Complexes, Floats

# The rule's error is about exp(−2π·angle/step), so 4.5 steps an angle give 1e-12.
_STEPS_PER_ANGLE = 4.5
_MAX_MATRIX_CELLS = 1_000_000
# Below this |λ|·flow, the first term of the integrand's series is all that is left.
LINEAR_REGION = 1e-10


@dataclass(frozen=True)
class Ray:
    """Nodes from |λ| = lowest to highest. ψ must stay moderate up to twice the angle."""

    lowest: float
    highest: float
    angle: float

    @property
    def step(self) -> float:
        return self.angle / _STEPS_PER_ANGLE

    @cached_property
    def radii(self) -> Floats:
        return np.exp(np.arange(np.log(self.lowest), np.log(self.highest) + self.step, self.step))

    @cached_property
    def nodes(self) -> Complexes:
        return self.radii * np.exp(1j * self.angle)

    def intercept(self, psi_on_real_axis: Complexes, mean: ArrayLike, delta: float) -> Floats:
        """I(0) = E[X^•δ]. The last axis of ψ runs over `radii`."""
        below = np.asarray(mean) * self.lowest ** (1 - delta) / np.expm1(self.step * (1 - delta))
        return (psi_on_real_axis.imag @ self.radii**-delta + below) * self.step / _kernel(delta)

    def rise(self, sizes: Floats, psi: Complexes, delta: float) -> Floats:
        """I(φ) − I(0) at each size. The last axis of ψ runs over `nodes`, the result's over φ."""
        weighted = psi * self.nodes**-delta
        below = 1j * self.nodes[0] ** (1 - delta) / np.expm1(self.step * (1 - delta))
        n_chunks = 1 + sizes.size * self.nodes.size // _MAX_MATRIX_CELLS
        sums = [
            (weighted @ np.expm1(1j * np.outer(self.nodes, chunk)) + below * chunk).imag
            for chunk in np.array_split(sizes, n_chunks)
        ]
        return np.concatenate(sums, axis=-1) * self.step / _kernel(delta)


def _kernel(delta: float) -> float:
    """k = ∫₀^∞ sin(λ)·λ^(−1−δ) dλ."""
    return -math.gamma(-delta) * math.sin(math.pi * delta / 2)
