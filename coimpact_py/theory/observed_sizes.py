"""The correlated-sign model with sizes as they were observed, solved without simulation.

Real sizes are far more uneven than half-normal ones of the same Σ, and that changes the
crowd's effect. Each bin of a size histogram stands for a narrow gamma distribution with the
bin's mean, whose characteristic function is known.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from coimpact_py.arrays import Complexes, Floats
from coimpact_py.theory.fourier import LINEAR_REGION, Ray
from coimpact_py.theory.sign_model import others_flow

# Shape 2⁶ spreads a bin by 12.5% of its mean, about the half-width of a tenth of a decade.
_SQUARINGS = 6
_SHAPE = 2**_SQUARINGS
_MAX_GROWTH = 1e3


@dataclass(frozen=True, eq=False)
class SizeHistogram:
    """The mean |φ| of each bin, and the number of metaorders in it."""

    sizes: Floats
    counts: Floats
    # Crowds share histograms, and an estimate's interval asks for the same nodes again.
    _known: dict[bytes, tuple[Complexes, Complexes]] = field(
        default_factory=dict, init=False, repr=False
    )

    def moment(self, power: float) -> float:
        return float(np.average(self.sizes**power, weights=self.counts))

    def transforms(self, nodes: Floats | Complexes) -> tuple[Complexes, Complexes]:
        """E[cos λs] and E[sin λs]."""
        key = nodes.tobytes()
        if key not in self._known:
            forward = self._characteristic(nodes)
            backward = self._characteristic(-nodes) if np.iscomplexobj(nodes) else forward.conj()
            self._known[key] = (forward + backward) / 2, (forward - backward) / 2j
        return self._known[key]

    def _characteristic(self, nodes: Floats | Complexes) -> Complexes:
        scales = self.sizes / _SHAPE
        base = np.reciprocal(1 - np.outer(1j * nodes, scales))
        base[np.outer(np.abs(nodes), scales) > 100] = 0  # Denormal numbers are slow.
        for _ in range(_SQUARINGS):
            base *= base
        return base @ (self.counts / self.counts.sum())


@dataclass(frozen=True)
class Crowd:
    """A stock-day's N metaorders, one's own included."""

    n: int
    sign_correlation: float
    sizes: SizeHistogram

    def added_impact(self, delta: float) -> float:
        """E[Σ φ_i^•δ] over the others, given one's own buy."""
        return (self.n - 1) * self.sign_correlation * self.sizes.moment(delta)


def observed_sizes_impact(sizes: Floats, crowds: Sequence[Crowd], delta: float) -> Floats:
    """I/Y for buys of the given sizes: one row a crowd, one column a size."""
    mean_flow = np.array([crowd.added_impact(1.0) for crowd in crowds])
    if delta == 1:
        return sizes + mean_flow[:, None]
    impact = np.tile(sizes**delta, (len(crowds), 1))
    shared = [row for row, crowd in enumerate(crowds) if crowd.n > 1]
    if shared:
        others = [crowds[row] for row in shared]
        ray = _common_ray(others)
        intercept = ray.intercept(_psi(others, ray.radii), mean_flow[shared], delta)
        impact[shared] = intercept[:, None] + ray.rise(sizes, _psi(others, ray.nodes), delta)
    return impact


def _psi(crowds: Sequence[Crowd], nodes: Floats | Complexes) -> Complexes:
    rows = []
    for crowd in crowds:
        even, odd = crowd.sizes.transforms(nodes)
        rows.append(others_flow(even, odd, crowd.n - 1, np.sqrt(crowd.sign_correlation)))
    return np.array(rows)


def _common_ray(crowds: Sequence[Crowd]) -> Ray:
    """The steepest ray, and so the fewest nodes, on which every crowd's ψ stays moderate."""
    largest_flow = max(crowd.n * crowd.sizes.sizes.max() for crowd in crowds)
    highest = _SHAPE * 2 / min(crowd.sizes.sizes.min() for crowd in crowds)
    probe = np.geomspace(1 / largest_flow, highest, 120)
    angle = 0.2
    with np.errstate(over="ignore", invalid="ignore"):
        while not np.abs(_psi(crowds, probe * np.exp(2j * angle))).max() < _MAX_GROWTH:
            angle /= 1.5
    return Ray(100 * LINEAR_REGION / max(largest_flow, 1), highest, angle)
