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
from vobench.algorithms.heuristics.tuning import PORTFOLIO
from vobench.kernels.threads import parallel_map
from vobench.runtime.budget import Budget

Search = Callable[[Incumbent, Budget, np.random.Generator], None]


def improve(best: Incumbent, budget: Budget, rng: np.random.Generator, threads: int = 1) -> None:
    search = _method(best)
    if search is multilevel.search and best.graph.n <= PORTFOLIO.restarts_alone_up_to:
        polishing.polish(best, best.order, 10**9, int(rng.integers(2**32)), budget)
        return
    if search is not dense_fas.search and best.graph.n <= PORTFOLIO.restarts_up_to:
        polishing.polish(best, best.order, 10**9, int(rng.integers(2**32)), budget.part(PORTFOLIO.restarting))
    streams = rng.spawn(threads)
    try:
        parallel_map(lambda stream: search(best, budget, stream), streams, threads)
    finally:
        budget.abandon()  # after Ctrl-C, the other threads must stop too


def _method(best: Incumbent) -> Search:
    if not best.problem.counts_arcs:
        return multilevel.search if best.problem.sums_cuts else widths.search
    n = best.graph.n
    is_dense = n * n <= PORTFOLIO.dense_cells_per_arc * best.graph.m
    return dense_fas.search if is_dense and n <= PORTFOLIO.dense_up_to else sparse_fas.search
