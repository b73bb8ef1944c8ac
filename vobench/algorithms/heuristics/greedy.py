"""Greedy orderings, in O(m log m).

fas     Eades, Lin and Smyth: sinks go last, sources first, and otherwise the vertex with the most out-weight over
        in-weight goes first.
others  Least boundary growth: add the vertex that raises the cut (for pathwidth, the suffix's boundary) least.
"""

import numpy as np

from vobench.core.errors import NotApplicable
from vobench.core.graph import Adjacency, Graph
from vobench.core.problems import Problem
from vobench.core.solutions import Solution
from vobench.kernels import greedy

# Weights past 64 bits make the loop run uncompiled. On a graph with more arcs than this, it uses their leading bits.
MOST_EXACT_ARCS = 20_000


def order(graph: Graph, problem: Problem, threads: int = 1) -> Solution:
    out = graph.out
    into = graph.into
    if graph.weights.dtype.hasobject and graph.m > MOST_EXACT_ARCS:
        shift = max(0, graph.total.bit_length() - 60)
        out = out._replace(weights=(out.weights >> shift).astype(np.int64))
        into = into._replace(weights=(into.weights >> shift).astype(np.int64))
    if problem.counts_arcs:
        rule = greedy.FAS
        keys = _row_sums(into) - _row_sums(out)
    elif problem.counts_cuts:
        rule = greedy.CUT
        keys = _row_sums(into)
    elif problem.counts_boundary:
        rule = greedy.BOUNDARY
        keys = np.diff(out.start)
    else:
        raise NotApplicable(f"greedy has no rule for {problem}.")
    return Solution(greedy.take_least(out, into, keys, rule).tolist(), work=graph.n + graph.m)


def _row_sums(adjacency: Adjacency) -> np.ndarray:
    running = np.zeros(len(adjacency.weights) + 1, adjacency.weights.dtype)
    adjacency.weights.cumsum(out=running[1:])
    return running[adjacency.start[1:]] - running[adjacency.start[:-1]]
