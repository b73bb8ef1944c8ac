"""Local search by insertion moves, from the greedy ordering. A restart shakes a good ordering and descends again."""

import numpy as np

from vobench.algorithms.heuristics import greedy
from vobench.answer import Answer
from vobench.clock import NEVER, Deadline
from vobench.graph import Graph, Order
from vobench.kernels import insertion

MAX_SWEEPS = 100  # of one descent, which keeps the time polynomial with any weights
SLICE = 2**24  # steps between looks at the clock


def order(graph: Graph, problem: str, threads: int, restarts: int, seed: int) -> Answer:
    return improve(graph, problem, greedy.order(graph, problem).order, restarts, seed)


def improve(
    graph: Graph, problem: str, start: Order, restarts: int, seed: int = 0, target: int = 0, deadline: Deadline = NEVER
) -> Answer:
    """An ordering no worse than `start`. Stops early at a cost of `target`, or at the deadline."""
    if graph.n < 2:
        return Answer(start)
    shift = max(0, graph.total.bit_length() - 100)  # keeps 8th powers in range
    weights = (graph.weights >> shift).astype(np.float64)
    out, into = (_rows(graph, weights, *ends) for ends in ((graph.tails, graph.heads), (graph.heads, graph.tails)))
    best, moves = np.array(start), 0
    objective, goal = insertion.OBJECTIVES[problem], float(target >> shift)
    per_slice = max(1, SLICE // (graph.n**2 + 4 * len(weights)))  # sweeps
    sweeps, batch = min(per_slice, MAX_SWEEPS), max(1, per_slice // 4)
    for _ in range(MAX_SWEEPS // sweeps):
        before = best.copy()
        moves += insertion.improve(out, into, objective, best, 0, sweeps, goal, seed % 2**32)
        if deadline.passed or (before == best).all():
            break
    for done in range(0, restarts, batch):
        if deadline.passed:
            break
        stream = (seed * 1_000_003 + done) % 2**32
        moves += insertion.improve(
            out, into, objective, best, min(batch, restarts - done), max(4, sweeps), goal, stream
        )
    return Answer(min(best.tolist(), start, key=lambda ordering: graph.cost(problem, ordering)), work=moves)


def _rows(graph: Graph, weights: np.ndarray, ends: np.ndarray, other_ends: np.ndarray) -> insertion.Arcs:
    start, arcs = graph.grouped_by(ends)
    return start, other_ends[arcs], weights[arcs]
