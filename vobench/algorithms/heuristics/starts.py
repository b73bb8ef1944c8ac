"""Cheap orderings with shapes that annealing does not find by itself. The true objective picks.

grown      Greedy growth from a corner, which walks along the edge of what it has.
fronts     Greedy growth behind the straight fronts of `waves.py`, for graphs that have no corner.
skeletons  The same waves with the hubs discounted, as in `hubs.py`.
sweeps     Lexicographic breadth-first searches, which follow a graph that is long and thin, whatever its hubs.
branches   The paths through an elimination tree of `spines.py`.
"""

import itertools
from collections.abc import Callable, Iterator

import numpy as np
from scipy import sparse

from vobench.algorithms.heuristics import hubs, spines
from vobench.algorithms.heuristics.annealing import STEPS_PER_CALL
from vobench.algorithms.heuristics.incumbent import Incumbent
from vobench.algorithms.heuristics.multilevel import Level
from vobench.algorithms.heuristics.race import Field
from vobench.algorithms.heuristics.tuning import STARTS
from vobench.algorithms.heuristics.waves import Waves
from vobench.kernels import growth
from vobench.runtime.budget import Budget

STEPS_PER_GROWN_ARC = 150
STEPS_PER_COSTED_ARC = 20
STEPS_PER_SWEPT_VERTEX = 5000
LABEL_BITS = 32  # that a sweep adds to its labels before it ranks them anew


def find(best: Incumbent, budget: Budget, rng: np.random.Generator) -> None:
    """Leave the best of each kind in `best.starts`. Once is enough for a component. Every search tries `grown`."""
    if best.graph.n <= STARTS.small or budget.expected < STARTS.least_steps * best.graph.m or best.reached:
        return
    starts = Starts(best, Level.of(best.graph).weights, rng)
    kinds = [(starts.fronts, 1.0)]
    if best.problem.counts_boundary:  # the trees last, as they give up once they are wider than the best
        kinds = [
            (starts.sweeps, STARTS.sweeping),
            (starts.skeletons, STARTS.skeletons),
            (starts.fronts, STARTS.fronting),
            (starts.branches, 1.0),
        ]
    for kind, share in kinds:
        best.starts += starts.best_of(kind, budget.part(share))


class Starts:
    """For a strong component. `weights` is w + wᵀ."""

    def __init__(self, best: Incumbent, weights: sparse.csr_array, rng: np.random.Generator) -> None:
        self._best = best
        self._graph = best.graph
        self._weights = weights
        self._rng = rng
        self._out = self._graph.real(self._graph.out)
        self._into = self._graph.real(self._graph.into)

    def best_of(self, kind: Callable[[Budget], Iterator[np.ndarray]], budget: Budget) -> Field:
        """Offer the orderings of one kind. Returns the best, if there was time for one."""
        field: Field = []
        orders = kind(budget)
        while not (budget.over or self._best.reached) and (order := next(orders, None)) is not None:
            for variant in self._variants(order):
                field.append((self._best.offer(variant), variant))
                budget.spend(STEPS_PER_COSTED_ARC * self._graph.m + STEPS_PER_CALL)
            field = [min(field, key=lambda entry: entry[0])]
        return field

    def grown(self, budget: Budget) -> Iterator[np.ndarray]:
        """The corners are the vertices of least degree."""
        n = self._graph.n
        corners = np.lexsort((self._rng.random(n), np.diff(self._weights.indptr)))
        for first in corners[: STARTS.corners].tolist():
            for recency in (1, -1):
                yield self._grow(first, recency, np.zeros(n), budget)

    def fronts(self, budget: Budget) -> Iterator[np.ndarray]:
        waves = Waves(self._weights, budget.part(STARTS.eigenvectors), self._rng)
        unit = float(self._out.weights.mean())
        for count, is_even in itertools.product(STARTS.spans * STARTS.waves_per_span, (True, False)):
            height = waves.straight(count, is_even, budget)
            order = np.argsort(height, kind="stable")
            yield order
            recency = int(self._rng.choice((1, -1)))
            for steepness, share in STARTS.guides:
                capped = np.minimum(height, height[order[int(share * (len(order) - 1))]])
                grown = self._grow(int(order[0]), recency, unit * np.round(steepness * capped), budget)
                yield grown
            # A wave is flat at its crest, so that growth ends straighter than it starts. Keep the end, and grow back.
            place = np.minimum(np.argsort(grown[::-1]), int(STARTS.kept_end * len(grown)))
            yield self._grow(int(grown[-1]), recency, unit * steepness * place, budget)

    def skeletons(self, budget: Budget) -> Iterator[np.ndarray]:
        if not hubs.has_hubs(self._weights):
            return
        waves = Waves(hubs.discounted(self._weights), budget.part(STARTS.eigenvectors), self._rng)
        for count in STARTS.spans:
            order = np.argsort(waves.straight(count, True, budget), kind="stable")
            yield hubs.opened(self._weights, order)
            yield hubs.opened(self._weights, order[::-1])

    def sweeps(self, budget: Budget) -> Iterator[np.ndarray]:
        """Each starts where the last one ended."""
        n = self._graph.n
        steps = n * (STEPS_PER_SWEPT_VERTEX + n)
        order = self._rng.permutation(n)
        for _ in range(min(STARTS.sweeps, int(budget.expected / steps))):
            order = lexicographic_sweep(self._weights, order[::-1])
            budget.spend(steps)
            yield order

    def branches(self, budget: Budget) -> Iterator[np.ndarray]:
        n = self._graph.n
        for _ in range(min(STARTS.trees, int(budget.expected / (spines.STEPS_PER_VERTEX * n)))):
            eliminated = spines.eliminate(self._weights, self._best.upper, budget, self._rng)
            if eliminated is None:
                return
            tree, turns = eliminated
            order = spines.order(tree)
            yield order
            yield hubs.by_first_neighbour(self._weights, order, turns)
            yield hubs.by_first_neighbour(self._weights, order[::-1], turns)

    def _grow(self, first: int, recency: int, bias: np.ndarray, budget: Budget) -> np.ndarray:
        budget.spend(STEPS_PER_GROWN_ARC * self._graph.m)
        return growth.grow(self._out, self._into, first, recency, bias, self._rng.permutation(self._graph.n))

    def _variants(self, order: np.ndarray) -> list[np.ndarray]:
        ways = [order, order[::-1]]
        if self._best.problem.counts_boundary:
            return ways + [hubs.by_first_neighbour(self._weights, way) for way in ways]
        return ways if self._graph.directed else [order]


def lexicographic_sweep(weights: sparse.csr_array, preference: np.ndarray) -> np.ndarray:
    """Next is the vertex whose visited neighbours are the earliest, and of equals the first in `preference`."""
    n = len(preference)
    rows = weights[preference][:, preference]
    label = np.zeros(n, np.int64)  # negative once visited
    order = np.empty(n, np.int64)
    for done in range(n):
        bit = LABEL_BITS - 1 - done % LABEL_BITS
        v = order[done] = label.argmax()
        label[v] = -(2**LABEL_BITS)
        label[rows.indices[rows.indptr[v] : rows.indptr[v + 1]]] += 1 << bit
        if not bit:
            ranks = np.unique(label, return_inverse=True)[1]
            label = np.where(label < 0, -1, ranks) << LABEL_BITS
    return preference[order]
