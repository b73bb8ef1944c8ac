"""Greedy orderings, in O(m log m).

fas     Eades, Lin and Smyth: sinks go last, sources first, and otherwise the vertex with the most out-weight over
        in-weight goes first.
others  Least boundary growth: add the vertex that raises the cut (for pathwidth, the suffix's boundary) least.
"""

import numpy as np

from vobench.core.graph import Graph
from vobench.core.solutions import Solution
from vobench.kernels import greedy


def order(graph: Graph, problem: str, threads: int = 1) -> Solution:
    out = graph.out
    into = graph.into
    keys = np.zeros(graph.n, graph.weights.dtype)
    if problem == "pathwidth":
        keys += np.diff(out[0])
    else:
        np.add.at(keys, graph.heads, graph.weights)
    if problem == "fas":
        np.subtract.at(keys, graph.tails, graph.weights)
    start = np.concatenate((out[0], into[0][1:] + out[0][-1]))
    rule = {"fas": greedy.FAS, "pathwidth": greedy.BOUNDARY}.get(problem, greedy.CUT)
    found = greedy.take_least(start, np.append(out[1], into[1]), np.append(out[2], into[2]), keys, rule)
    return Solution(found.tolist(), work=graph.n + len(graph.tails))
