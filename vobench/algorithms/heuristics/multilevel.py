"""Linear arrangement by levels, after Safro, Ron and Brandt: merge vertices in pairs, and anneal on the way back up."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from vobench.algorithms.heuristics.annealing import NOISE, cool, log_uniform, spread
from vobench.algorithms.heuristics.incumbent import Incumbent
from vobench.algorithms.heuristics.race import race
from vobench.core.graph import Adjacency, Graph
from vobench.kernels import volumes
from vobench.runtime.budget import Budget

COARSEST = 8  # vertices
GUIDED_LEVELS = 8  # a guided cycle goes down fewer than this many
# Trees and meshes do best at the cool ends, and random graphs at the hot ends.
FRESH_TEMPERATURE = (0.7, 4)
GUIDED_TEMPERATURE = (0.15, 4)
MARGIN = 4  # a scan ends where places cost this many temperatures more
RELAXATIONS = 8
RELAX_FROM = 1000  # vertices, below which annealing reaches everywhere
JITTER = 0.2  # so that each cycle merges other pairs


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
        for _ in range(RELAXATIONS + 1 if self.n >= RELAX_FROM else 0):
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
                self.rows, self.pull, self.volume, order, NOISE, MARGIN * (now + unit), now, steps, seed
            )

        cool(sweeps, budget, rng)


def cycle(finest: Level, guide: np.ndarray | None, budget: Budget, rng: np.random.Generator) -> np.ndarray:
    """An ordering. With a `guide`, the vertices merged are close in that ordering, and the levels start from it."""
    temperature = log_uniform(FRESH_TEMPERATURE if guide is None else GUIDED_TEMPERATURE, rng)
    coarsest = COARSEST if guide is None else max(COARSEST, finest.n >> int(rng.integers(GUIDED_LEVELS)))
    x = np.zeros(finest.n) if guide is None else finest.centres(guide)
    levels = [finest]
    maps = []
    steepness = spread(finest.weights.data)
    while (level := levels[-1]).n > coarsest and not budget.over:
        coarse = volumes.match(level.rows, level.volume, rng.permutation(level.n), x, 1 + JITTER * rng.random(level.n))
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
