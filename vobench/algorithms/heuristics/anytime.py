"""The strongest heuristic here: reduce the graph, and give each component the method that suits it.

    fas, dense or small    `dense_fas`, a population of local optima
    fas, sparse            `sparse_fas`, annealing and minimum cuts
    ola                    `multilevel`
    cutwidth, pathwidth    `widths`

Tiny components go to Held-Karp. With a time limit, each thread makes a search of its own. Without one, the budget is a
fixed number of steps on one thread, so the answer depends on the seed alone.
"""

from collections.abc import Callable

import numpy as np

from vobench.algorithms import held_karp
from vobench.algorithms.heuristics import dense_fas, local_search, multilevel, sparse_fas, widths
from vobench.algorithms.heuristics.incumbent import Decomposition, Incumbent
from vobench.core.graph import Graph
from vobench.core.problems import Problem
from vobench.core.solutions import Solution
from vobench.kernels.threads import parallel_map
from vobench.runtime.budget import Budget
from vobench.runtime.clock import Deadline

TABLE_UP_TO = 14  # vertices, at which the table takes less than setting up a search
STEPS_PER_ARC = 10**5  # the budget without a time limit
MOST_STEPS = 5 * 10**9
# The population's vector pass costs n², whatever the arcs. It beats annealing where that is within so much an arc,
DENSE_CELLS_PER_ARC = 40
DENSE_UP_TO = 3000  # and where its matrix stays in the cache

# A small graph also gets restarts of local search, which need no temperature and so suit any spread of weights.
RESTARTS_UP_TO = 64
RESTARTING = 0.25

Search = Callable[[Incumbent, Budget, np.random.Generator], None]


def order(graph: Graph, problem: Problem, threads: int, time_limit: float | None, seed: int) -> Solution:
    if time_limit is None:
        budget = Budget(min(MOST_STEPS, STEPS_PER_ARC * (graph.n + graph.m)))
        threads = 1
    else:
        budget = Budget(seconds=time_limit)
    whole = Decomposition(graph, problem, Deadline(time_limit))
    rng = np.random.default_rng(seed)
    arcs_left = sum(component.graph.m for component in whole.components)
    solved = []
    for component in whole.components:
        arcs = component.graph.m
        if budget.over:
            break
        if component.graph.n <= TABLE_UP_TO:
            solved.append(component.offer(held_karp.order(component.graph, problem).order))
        elif whole.additive or component.upper > max(solved, default=0):
            improve(component, budget.part(arcs / arcs_left), rng, threads)
        arcs_left -= arcs
    bound = whole.offset + sum(solved) if whole.additive else max(solved, default=0)
    return Solution(whole.ordering(), bound, budget.spent)


def improve(best: Incumbent, budget: Budget, rng: np.random.Generator, threads: int = 1) -> None:
    search = _method(best)
    if search is not dense_fas.search and best.graph.n <= RESTARTS_UP_TO:
        local_search.improve(best, best.order, 10**9, int(rng.integers(2**32)), budget.part(RESTARTING))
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
