"""Linear arrangement by levels, after Safro, Ron and Brandt: merge vertices in pairs, and anneal on the way back up."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from vobench.algorithms.heuristics.annealing import NOISE, cool, log_uniform, spread
from vobench.algorithms.heuristics.incumbent import Incumbent
from vobench.algorithms.heuristics.race import race
from vobench.algorithms.heuristics.tuning import LEVELS
from vobench.core.graph import Adjacency, Graph
from vobench.kernels import volumes
from vobench.runtime.budget import Budget


@dataclass(frozen=True)
class Level:
    """`weights` is w + wᵀ. The rest is as in `kernels/volumes.py`."""

    weights: sparse.csr_array
    pull: np.ndarray
    volume: np.ndarray

    @classmethod
    def of(cls, graph: Graph) -> "Level":
        w = sparse.csr_array((graph.real_weights, (graph.tails, graph.heads)), (graph.n, graph.n))
        return cls(w + w.T, w.sum(axis=1) - w.sum(axis=0), np.ones(graph.n))

    @property
    def n(self) -> int:
        return len(self.volume)

    @cached_property
    def rows(self) -> Adjacency:
        return Adjacency(
            self.weights.indptr.astype(np.uint32), self.weights.indices.astype(np.uint32), self.weights.data
        )

    def merged(self, coarse: np.ndarray) -> "Level":
        n = int(coarse.max()) + 1
        fine = self.weights.tocoo()
        tails = coarse[fine.row]
        heads = coarse[fine.col]
        kept = tails != heads
        weights = sparse.csr_array((fine.data[kept], (tails[kept], heads[kept])), (n, n))
        return Level(weights, np.bincount(coarse, self.pull), np.bincount(coarse, self.volume))

    def centres(self, order: np.ndarray) -> np.ndarray:
        x = np.empty(self.n)
        x[order] = np.cumsum(self.volume[order]) - self.volume[order] / 2
        return x

    def mean_of_neighbours(self, x: np.ndarray) -> np.ndarray:
        return self.weights @ x / np.maximum(self.weights @ np.ones(self.n), 1e-300)

    def relaxed(self, order: np.ndarray) -> np.ndarray:
        """Move all vertices toward their neighbours at once, while that helps. It reaches farther than annealing."""
        x = self.centres(order)
        tails = np.repeat(np.arange(self.n), np.diff(self.weights.indptr))
        least = np.inf
        for _ in range(LEVELS.relaxations + 1 if self.n >= LEVELS.relax_from else 0):
            cost = (self.weights.data * np.abs(x[tails] - x[self.weights.indices])).sum() / 2 + (self.pull * x).sum()
            if cost >= least:
                break
            least = cost
            order = np.argsort(x)
            x = self.centres(np.argsort(x + self.mean_of_neighbours(x)))
        return order

    def anneal(
        self, order: np.ndarray, temperature: float, steepness: float, budget: Budget, rng: np.random.Generator
    ) -> None:
        """`temperature` is in units of what an average vertex's edges weigh, times its volume."""
        unit = float(self.volume.mean() * self.weights.data.sum() / self.n)

        def sweeps(left: float, steps: int, seed: int) -> int:
            now = temperature * left**steepness * unit
            return volumes.anneal(
                self.rows, self.pull, self.volume, order, NOISE, LEVELS.margin * (now + unit), now, steps, seed
            )

        cool(sweeps, budget, rng)


def cycle(finest: Level, guide: np.ndarray | None, budget: Budget, rng: np.random.Generator) -> np.ndarray:
    """An ordering. With a `guide`, the vertices merged are close in that ordering, and the levels start from it."""
    temperature = log_uniform(LEVELS.fresh_temperature if guide is None else LEVELS.guided_temperature, rng)
    coarsest = LEVELS.coarsest
    if guide is not None:
        coarsest = max(coarsest, finest.n >> int(rng.integers(LEVELS.guided_levels)))
    x = np.zeros(finest.n) if guide is None else finest.centres(guide)
    levels = [finest]
    maps = []
    steepness = spread(finest.weights.data)
    while (level := levels[-1]).n > coarsest and not budget.over:
        visits = rng.permutation(level.n)
        jitter = 1 + LEVELS.jitter * rng.random(level.n)
        coarse = volumes.match(level.rows, level.volume, visits, x, jitter)
        levels.append(level.merged(coarse))
        maps.append(coarse)
        x = np.bincount(coarse, x * level.volume) / levels[-1].volume
    order = np.argsort(x, kind="stable")
    while True:
        level = levels.pop()
        level.anneal(
            order, temperature, steepness, budget.part(level.n / sum(other.n for other in (level, *levels))), rng
        )
        if not levels:
            return order
        # The two halves of a coarse vertex each go to the side where their neighbours are.
        x = level.centres(order)[maps.pop()]
        order = levels[-1].relaxed(np.lexsort((levels[-1].mean_of_neighbours(x), x)))


def search(best: Incumbent, budget: Budget, rng: np.random.Generator) -> None:
    finest = Level.of(best.graph)
    race(best, lambda guide, part: cycle(finest, guide, part, rng), budget)
