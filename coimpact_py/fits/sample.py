"""Stock-days and their metaorders, cut into blocks that fit the processor's cache."""

import os
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray
from threadpoolctl import ThreadpoolController

from coimpact_py.arrays import Floats, Integers
from coimpact_py.errors import InputError

BLOCK_STOCK_DAYS = 16_384
# A sum this close to zero, relative to its terms, is rounding error on flows that cancel.
CANCELLED = 1e-12

T = TypeVar("T")


@dataclass(frozen=True)
class Block:
    """Stock-days in falling order of N, with their metaorders stored layer by layer.

    Layer j holds the j-th metaorder of every stock-day that has one, so it lines up with the
    first stock-days and a group sum is a few vector additions. The rare metaorders past the
    last layer follow, with `tail_owner` naming their stock-days.
    """

    log_size: Floats
    sign: NDArray[np.int8]
    layer_sizes: list[int]
    tail_owner: Integers
    n_metaorders: Integers
    returns: Floats
    day: Integers

    def group_sum(self, terms: Floats) -> Floats:
        total = terms[: self.returns.size].copy()
        start = total.size
        for size in self.layer_sizes[1:]:
            total[:size] += terms[start : start + size]
            start += size
        tail = np.bincount(self.tail_owner, terms[start:])
        total[: tail.size] += tail
        return total

    def inner_sums(self, alphas: Iterable[float]) -> Iterator[Floats]:
        """Σφ^•α per stock-day, for each α. Even steps in α cost a product, not a power."""
        terms, factor = self.sign.astype(float), np.empty(0)
        reached, step = 0.0, np.nan
        for alpha in alphas:
            if not abs(alpha - reached - step) < 1e-14:
                step = alpha - reached
                factor = np.exp(step * self.log_size)
            terms *= factor
            reached += step
            total = self.group_sum(terms)
            # No size is above 1, so the terms' absolute sum is at most N: a cheap first test.
            if (np.abs(total) <= CANCELLED * self.n_metaorders).any():
                total[np.abs(total) <= CANCELLED * self.group_sum(np.abs(terms))] = 0
            yield total

    def predictor(self, alpha: float, delta: float) -> Floats:
        """x = (Σφ^•α)^•(δ/α)."""
        (total,) = self.inner_sums([alpha])
        return np.copysign(np.abs(total) ** (delta / alpha), total)


def make_blocks(
    phi: Floats, n_metaorders: Integers, returns: Floats, day: Integers
) -> Iterator[Block]:
    """Blocks from stock-days whose φ lie one after another. `day` is any whole-number date."""
    starts = np.cumsum(n_metaorders) - n_metaorders
    n_blocks = -(-returns.size // BLOCK_STOCK_DAYS)
    for rows in np.array_split(np.arange(returns.size), n_blocks) if n_blocks else []:
        rows = rows[np.argsort(-n_metaorders[rows], kind="stable")]
        counts, first = n_metaorders[rows], starts[rows]
        # A layer is worth a call of its own while it is some hundreds long.
        depth = int(counts[min(400, counts.size - 1)])
        layer_sizes = [int(np.count_nonzero(counts > layer)) for layer in range(depth)]
        extra = np.maximum(counts - depth, 0)
        owner = np.repeat(np.arange(counts.size), extra)
        place = np.arange(owner.size) - (np.cumsum(extra) - extra)[owner]
        layers = [first[:size] + layer for layer, size in enumerate(layer_sizes)]
        flows = phi[np.concatenate([*layers, first[owner] + depth + place])]
        yield Block(
            log_size=np.log(np.abs(flows)),
            sign=np.sign(flows).astype(np.int8),
            layer_sizes=layer_sizes,
            tail_owner=owner,
            n_metaorders=counts,
            returns=returns[rows],
            day=day[rows],
        )


@dataclass
class Sample:
    blocks: list[Block]
    threads: int = field(default_factory=lambda: os.cpu_count() or 1)

    @classmethod
    def from_metaorders(
        cls,
        phi: ArrayLike,
        stock_day: ArrayLike,
        normalized_return: ArrayLike,
        trade_date: ArrayLike,
    ) -> "Sample":
        """Group four aligned vectors, one element a metaorder, into stock-days."""
        flows, returns = np.asarray(phi, dtype=float), np.asarray(normalized_return, dtype=float)
        labels, dates = np.asarray(stock_day), np.asarray(trade_date)
        if flows.ndim != 1 or not flows.shape == returns.shape == labels.shape == dates.shape:
            raise InputError(
                "phi, stock_day, normalized_return and trade_date must be aligned vectors"
            )
        if not ((flows != 0) & (np.abs(flows) <= 1)).all():
            raise InputError("phi must be a fraction of the day's volume from -1 to 1, and not 0")
        if not np.isfinite(returns).all():
            raise InputError("normalized_return must be finite")
        day = np.unique(dates, return_inverse=True)[1]
        key = day * flows.size + np.unique(labels, return_inverse=True)[1]
        order = np.argsort(key, kind="stable")
        _, first, counts = np.unique(key[order], return_index=True, return_counts=True)
        heads = order[first]
        if (np.repeat(returns[heads], counts) != returns[order]).any():
            raise InputError("normalized_return must be the same throughout a stock_day")
        return cls(list(make_blocks(flows[order], counts, returns[heads], day[heads])))

    def map(self, work: Callable[[Block], T]) -> list[T]:
        """Apply `work` to every block, in order."""
        if len(self.blocks) < 2 or self.threads < 2:
            return [work(block) for block in self.blocks]
        # The linear algebra library's own threads would only fight with these.
        with self._libraries.limit(limits=1), ThreadPoolExecutor(self.threads) as pool:
            return list(pool.map(work, self.blocks))

    def total(self, work: Callable[[Block], Any]) -> Any:
        return sum(self.map(work))

    def products_by_date(self, block: Block, columns: Floats) -> Floats:
        """A block's cross products of the columns, one matrix per date of the whole sample."""
        products = np.zeros((self.days.size, len(columns), len(columns)))
        order = np.argsort(block.day, kind="stable")
        days, starts = np.unique(block.day[order], return_index=True)
        parts = np.split(columns[:, order], starts[1:], axis=1)
        products[np.searchsorted(self.days, days)] = [part @ part.T for part in parts]
        return products

    @cached_property
    def _libraries(self) -> ThreadpoolController:
        return ThreadpoolController()

    @cached_property
    def days(self) -> Integers:
        per_block = [np.unique(block.day) for block in self.blocks]
        return np.unique(np.concatenate([np.empty(0, np.int64), *per_block]))

    @cached_property
    def n_stock_days(self) -> int:
        return sum(block.returns.size for block in self.blocks)

    @cached_property
    def n_shared_stock_days(self) -> int:
        return sum(int((block.n_metaorders > 1).sum()) for block in self.blocks)

    @cached_property
    def sum_r(self) -> float:
        return sum(float(block.returns.sum()) for block in self.blocks)

    @cached_property
    def sum_rr(self) -> float:
        return sum(float(block.returns @ block.returns) for block in self.blocks)

    @cached_property
    def n_stock_days_with_net_flow(self) -> int:
        return int(self.total(lambda block: np.count_nonzero(next(block.inner_sums([1.0])))))
