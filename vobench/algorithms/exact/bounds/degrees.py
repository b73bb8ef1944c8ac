"""Lower bounds from single vertices, for the widths and linear arrangement of a strong component."""

import numpy as np

from vobench.core.graph import Graph
from vobench.core.problems import Problem


def bound(graph: Graph, problem: Problem) -> int:
    inflow, outflow = np.zeros((2, graph.n), graph.weights.dtype)
    np.add.at(inflow, graph.heads, graph.weights)
    np.add.at(outflow, graph.tails, graph.weights)
    least = int(max(inflow.min(), outflow.min()))  # the first vertex, and the last
    if problem.sums_cuts:
        least = max(least, (graph.n - 1) * int(graph.weights.min()))  # no cut is empty
    if graph.directed or problem.counts_boundary:
        return least
    if not problem.additive:
        return max(least, (int(inflow.max()) + 1) // 2)
    # At best a vertex has its two heaviest edges at length 1, the next two at length 2, and so on.
    by_weight = np.argsort(-graph.weights, kind="stable")
    start, arcs = graph.grouped_by(graph.tails[by_weight])
    rank = np.arange(len(arcs)) - np.repeat(start[:-1], np.diff(start))
    return max(least, (int(graph.weights[by_weight[arcs]] @ (rank // 2 + 1)) + 1) // 2)
