"""Dense feedback arc set: a population of local optima, kept apart by a distance that falls to 0 as the budget ends.

The scheme is that of Lugo, Segura and Miranda, over the order-based crossover of Schiavinotto and Stützle.
"""

import numpy as np

from vobench.algorithms.heuristics.annealing import STEPS_PER_CALL, seed_from
from vobench.algorithms.heuristics.incumbent import Incumbent
from vobench.algorithms.heuristics.tuning import POPULATION
from vobench.core.graph import Graph
from vobench.kernels import population
from vobench.runtime.budget import SLICE, Budget

LANES = 32  # rows are padded to a multiple, so that the vector loop has no remainder


def search(best: Incumbent, budget: Budget, rng: np.random.Generator) -> None:
    n = best.graph.n
    lead = leads(best.graph)
    size = int(np.clip(POPULATION.size_per_root * budget.expected**0.5 / n, *POPULATION.sizes))
    orders = np.array([best.order, *(rng.permutation(n) for _ in range(2 * size - 1))], np.uint16)
    scores = np.zeros(2 * size, np.int64)
    record = np.inf
    batch = max(1, SLICE // (20 * n * n))

    def breed(parents: int, rows: range) -> None:
        nonlocal record
        for first in rows[::batch]:
            last = min(first + batch, rows.stop)
            steps = population.breed(lead, orders, scores, parents, first, last, seed_from(rng))
            budget.spend(steps + STEPS_PER_CALL)
            if scores[fittest := first + scores[first:last].argmin()] < record:
                record = scores[fittest]
                best.offer(orders[fittest])
            if budget.over or best.reached:
                return

    breed(0, range(size))
    positions = np.argsort(orders[:size], axis=1)
    spacing = POPULATION.spacing * np.abs(positions[1:] - positions[:-1]).sum(axis=1).mean()
    while not (budget.over or best.reached):
        breed(size, range(size, 2 * size))
        kept = population.survivors(orders, scores, size, spacing * (1 - budget.progress))
        orders[:size] = orders[kept]
        scores[:size] = scores[kept]


def leads(graph: Graph) -> np.ndarray:
    """In 32 bits if the sums fit, which is twice as fast. Weights past 64 bits lose their last digits."""
    weights = (graph.weights >> max(0, graph.total.bit_length() - 60)).astype(np.int64)
    lead = np.zeros((graph.n + 1, (graph.n // LANES + 1) * LANES), np.int64)
    lead[graph.tails, graph.heads] = weights
    lead[graph.heads, graph.tails] -= weights
    return lead.astype(np.int32) if np.abs(lead).sum(axis=1).max() < 2**31 else lead
