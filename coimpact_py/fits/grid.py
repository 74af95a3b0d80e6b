"""The sums behind every cell of the (α, δ) grid. They add up over months."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from coimpact_py.arrays import Floats
from coimpact_py.fits.sample import Block, Sample
from coimpact_py.settings import grid_axis, in_force

# The shape-free test's bins: thirds of a decade of |Σφ^•α|^(1/α), from 1e-8 to 1e4.
N_STEPS = 36
_STEPS_PER_E_FOLD = 3 / np.log(10)
_STEPS_BELOW_ONE = 24
_FINE_POWERS = 8

DEFAULT_ALPHAS, DEFAULT_DELTAS = (
    np.array(grid_axis(name, in_force({}))) for name in ("alpha", "delta")
)


@dataclass(frozen=True)
class GridSums:
    """Sums over stock-days for three families of predictor x, each with α on its first axis."""

    power: Floats  # x = (Σφ^•α)^•(δ/α): [α, (Σxr, Σx², Σx), δ]
    added: Floats  # x = Σφ^•α: [α, (Σxr, Σx², Σx)]
    steps: Floats  # x = sign(Σφ^•α) inside one bin of its size, else 0: [α, (Σxr, Σx²), bin]


def grid_sums(
    sample: Sample, alphas: Sequence[float] | Floats, deltas: Floats, *, with_steps: bool = False
) -> GridSums:
    """One pass over the sample. `deltas` must be evenly spaced."""
    parts = sample.map(lambda block: _block_sums(block, alphas, deltas, with_steps))
    power, added, steps = (sum(family) for family in zip(*parts, strict=True))
    return GridSums(np.asarray(power), np.asarray(added), np.asarray(steps))


def _block_sums(
    block: Block, alphas: Sequence[float] | Floats, deltas: Floats, with_steps: bool
) -> tuple[Floats, Floats, Floats]:
    power = np.empty((len(alphas), 3, deltas.size))
    added = np.empty((len(alphas), 3))
    steps = np.zeros((len(alphas), 2, N_STEPS))
    power_sums = _PowerSums(block.returns.size, deltas)
    for row, total in enumerate(block.inner_sums(alphas)):
        sign = np.sign(total)
        log_flow = np.log(np.abs(total) + (sign == 0)) / alphas[row]
        signed_return = sign * block.returns
        power[row] = power_sums(log_flow, sign, signed_return)
        added[row] = total @ block.returns, total @ total, total.sum()
        if with_steps:
            place = log_flow * _STEPS_PER_E_FOLD + _STEPS_BELOW_ONE
            step = np.clip(place, 0, N_STEPS - 1).astype(np.intp)
            steps[row] = [np.bincount(step, w, N_STEPS) for w in (signed_return, np.abs(sign))]
    return power, added, steps


class _PowerSums:
    """Σxr, Σx² and Σx for all δ at once.

    A flow's δ-th power is a coarse power times a fine one, so the sums over stock-days for
    every pairing of the two are a matrix product, and few powers are ever formed.
    """

    def __init__(self, n_stock_days: int, deltas: Floats) -> None:
        self.first, self.count = deltas[0], deltas.size
        self.step = (deltas[-1] - deltas[0]) / (deltas.size - 1)
        self.fine = np.ones((_FINE_POWERS, n_stock_days))
        self.coarse = np.empty((2, -(-deltas.size // _FINE_POWERS), n_stock_days))

    def __call__(self, log_flow: Floats, sign: Floats, signed_return: Floats) -> Floats:
        fine, coarse = self.fine, self.coarse
        np.exp(self.step * log_flow, out=fine[1])
        for row in range(2, _FINE_POWERS):
            np.multiply(fine[row - 1], fine[1], out=fine[row])
        stride = fine[-1] * fine[1]
        np.multiply(np.exp(self.first * log_flow), (signed_return, sign), out=coarse[:, 0])
        for row in range(1, coarse.shape[1]):
            np.multiply(coarse[:, row - 1], stride, out=coarse[:, row])
        sum_xr, sum_x = (coarse.reshape(-1, sign.size) @ fine.T).reshape(2, -1)
        sum_xx = (np.square(coarse[1], out=coarse[1]) @ np.square(fine, out=fine).T).ravel()
        return np.array([sum_xr, sum_xx, sum_x])[:, : self.count]
