"""Give a component the heuristic that suits it.

fas, dense or small    `dense_fas`, a population of local optima
fas, sparse            `sparse_fas`, annealing and minimum cuts
ola                    `multilevel`
cutwidth, pathwidth    `widths`
"""

from collections.abc import Callable

import numpy as np

from vobench.algorithms.heuristics import dense_fas, multilevel, polishing, sparse_fas, widths
from vobench.algorithms.heuristics.incumbent import Incumbent
from vobench.kernels.threads import parallel_map
from vobench.runtime.budget import Budget

# The population's vector pass costs n², whatever the arcs. It beats annealing where that is within so much an arc,
DENSE_CELLS_PER_ARC = 40
DENSE_UP_TO = 3000  # and where its matrix stays in the cache

# A small graph also gets restarts of local search, which need no temperature and so suit any spread of weights.
RESTARTS_UP_TO = 64
RESTARTING = 0.25
RESTARTS_ALONE_UP_TO = 36  # vertices, which are too few for levels to help

Search = Callable[[Incumbent, Budget, np.random.Generator], None]


def improve(best: Incumbent, budget: Budget, rng: np.random.Generator, threads: int = 1) -> None:
    search = _method(best)
    if search is multilevel.search and best.graph.n <= RESTARTS_ALONE_UP_TO:
        polishing.polish(best, best.order, 10**9, int(rng.integers(2**32)), budget)
        return
    if search is not dense_fas.search and best.graph.n <= RESTARTS_UP_TO:
        polishing.polish(best, best.order, 10**9, int(rng.integers(2**32)), budget.part(RESTARTING))
    streams = rng.spawn(threads)
    try:
        parallel_map(lambda stream: search(best, budget, stream), streams, threads)
    finally:
        budget.abandon()  # after Ctrl-C, the other threads must stop too


def _method(best: Incumbent) -> Search:
    if not best.problem.counts_arcs:
        return multilevel.search if best.problem.sums_cuts else widths.search
    n = best.graph.n
    arcs = best.graph.m
    return dense_fas.search if n <= DENSE_UP_TO and n * n <= DENSE_CELLS_PER_ARC * arcs else sparse_fas.search
