"""Local search with restarts, as the other searches use it: by sifting where that suits, or else by `local_search`."""

import numpy as np

from vobench.algorithms.heuristics import local_search
from vobench.algorithms.heuristics.incumbent import Incumbent
from vobench.algorithms.heuristics.tuning import PORTFOLIO
from vobench.core.graph import Vertices
from vobench.kernels import sifting
from vobench.runtime.budget import Budget

SIFT_BELOW = 2**54  # total weight, so that the cost of a linear arrangement fits 64 bits
RESTARTS_PER_CALL = 64  # between looks at the clock and the target
STEPS_PER_PAIR = 4  # of vertices, in one sweep


def polish(best: Incumbent, start: Vertices, restarts: int, seed: int, budget: Budget) -> None:
    if best.problem.additive and best.graph.n <= PORTFOLIO.sift_up_to and best.graph.total < SIFT_BELOW:
        _by_sifting(best, np.array(start, np.int64), restarts, seed, budget)
    else:
        local_search.improve(best, start, restarts, seed, budget)


def _by_sifting(best: Incumbent, order: np.ndarray, restarts: int, seed: int, budget: Budget) -> None:
    w = best.graph.matrix.astype(np.int64)
    if best.problem.counts_arcs:
        lead = w - w.T
        pull = np.zeros_like(w)
        step = np.zeros_like(order)
    else:
        position = np.argsort(order)
        lead = np.zeros_like(w)
        pull = w + w.T
        step = w.sum(axis=0) - (pull * (position < position[:, None])).sum(axis=1)
    for done in range(0, restarts + 1, RESTARTS_PER_CALL):
        stream = (seed * 1_000_003 + done) % 2**62
        sweeps = sifting.sift(lead, pull, step, order, min(RESTARTS_PER_CALL, restarts - done), stream)
        budget.spend(STEPS_PER_PAIR * sweeps * w.size)
        best.offer(order)
        if budget.over or best.reached:
            return
