"""The strongest heuristic here: reduce the graph, and give each piece the method that suits it.

    fas, dense or small    `dense_fas`, a population of local optima
    fas, sparse            `sparse_fas`, annealing and minimum cuts
    ola                    `multilevel`
    cutwidth, pathwidth    `widths`

Tiny pieces go to Held-Karp. With a time limit, each thread makes a search of its own. Without one, the effort is a
fixed number of steps on one thread, so the answer depends on the seed alone.
"""

from collections.abc import Callable

import numpy as np

from vobench.algorithms import held_karp
from vobench.algorithms.heuristics import dense_fas, local_search, multilevel, sparse_fas, widths
from vobench.algorithms.heuristics.incumbent import Assembly, Incumbent
from vobench.core.graph import Graph
from vobench.core.solutions import Answer
from vobench.kernels.threads import parallel_map
from vobench.runtime.budget import Effort
from vobench.runtime.clock import Deadline

TABLE_UP_TO = 14  # vertices, at which the table takes less than setting up a search
STEPS_PER_ARC, MOST_STEPS = 10**5, 5 * 10**9  # the effort without a time limit
# The population's vector pass costs n², whatever the arcs. It beats annealing where that is within so much an arc,
DENSE_CELLS_PER_ARC = 40
DENSE_UP_TO = 3000  # and where its matrix stays in the cache

# On a small graph, shaking and descending needs no heat, and so copes with any spread of the weights. It gets a share.
RESTARTS_UP_TO, RESTARTING = 64, 0.25

Search = Callable[[Incumbent, Effort, np.random.Generator], None]


def order(graph: Graph, problem: str, threads: int, time_limit: float | None, seed: int) -> Answer:
    if time_limit is None:
        effort, threads = Effort(min(MOST_STEPS, STEPS_PER_ARC * (graph.n + len(graph.tails)))), 1
    else:
        effort = Effort(seconds=time_limit)
    whole = Assembly(graph, problem, Deadline(time_limit))
    rng, arcs_left, solved = np.random.default_rng(seed), sum(len(piece.graph.tails) for piece in whole.pieces), []
    for piece in whole.pieces:
        arcs = len(piece.graph.tails)
        if effort.over:
            break
        if piece.graph.n <= TABLE_UP_TO:
            solved.append(piece.offer(held_karp.order(piece.graph, problem).order))
        elif whole.additive or piece.upper > max(solved, default=0):
            improve(piece, effort.part(arcs / arcs_left), rng, threads)
        arcs_left -= arcs
    bound = whole.offset + sum(solved) if whole.additive else max(solved, default=0)
    return Answer(whole.ordering(), bound, effort.spent)


def improve(best: Incumbent, effort: Effort, rng: np.random.Generator, threads: int = 1) -> None:
    search = _method(best)
    if search is not dense_fas.search and best.graph.n <= RESTARTS_UP_TO:
        local_search.improve(best, best.order, 10**9, int(rng.integers(2**32)), effort.part(RESTARTING))
    streams = rng.spawn(threads)
    try:
        parallel_map(lambda stream: search(best, effort, stream), streams, threads)
    finally:
        effort.abandon()  # after Ctrl-C, the other threads must stop too


def _method(best: Incumbent) -> Search:
    if best.problem != "fas":
        return multilevel.search if best.problem == "ola" else widths.search
    n, arcs = best.graph.n, len(best.graph.tails)
    return dense_fas.search if n <= DENSE_UP_TO and n * n <= DENSE_CELLS_PER_ARC * arcs else sparse_fas.search
