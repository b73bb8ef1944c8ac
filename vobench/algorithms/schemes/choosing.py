"""Which vertices to set aside, and where to put them back."""

import numpy as np

from vobench.core.graph import Graph, Order
from vobench.core.problems import Problem
from vobench.kernels.light_sets import lightest_set


def peeled(graph: Graph, inner: float, total: float) -> list[list[int]]:
    """A set of each size, by taking out the vertex with the highest score again and again.

    The score is `inner` times its weight within the set, plus `total` times its whole weight.
    """
    w = np.zeros((graph.n, graph.n))
    w[graph.tails, graph.heads] = graph.real_weights
    w += w.T
    scores = (inner + total) * w.sum(axis=0)
    members = list(range(graph.n))
    sets = [members.copy()]
    for _ in range(graph.n):
        v = int(scores.argmax())
        scores -= inner * w[v]
        scores[v] = -np.inf
        members.remove(v)
        sets.append(members.copy())
    return sets[::-1]


def lightest(graph: Graph, size: int) -> tuple[list[int], int]:
    """The set of this size with the least weight inside, and that weight. An undirected edge counts once."""
    w = graph.matrix + graph.matrix.T if graph.directed else graph.matrix
    members = lightest_set(w, size).tolist()
    return members, int(w[np.ix_(members, members)].sum()) // 2


def inserted(graph: Graph, problem: Problem, order: Order, aside: list[int]) -> Order:
    """Each vertex in turn goes to the best place among those placed before it. Nothing is ever moved again."""
    w = graph.matrix
    order = order.copy()
    nothing = np.zeros(1, w.dtype)
    for z in aside:
        leaving = np.cumsum(np.append(nothing, w[z, order]))  # at each place, the weight from z to those before it
        arrived = np.cumsum(np.append(nothing, w[order, z]))
        entering = arrived[-1] - arrived  # and from those after it to z
        if problem.counts_arcs:
            order.insert(int((leaving + entering).argmin()), z)
            continue
        cuts = graph.induced(order).cuts(range(len(order)))
        before = cuts + leaving  # the cuts while z is yet to come
        after = cuts + entering
        sums = np.cumsum(before) + np.cumsum(after[::-1])[::-1]
        widths = np.maximum(np.maximum.accumulate(before), np.maximum.accumulate(after[::-1])[::-1])
        ranks = sums.tolist() if problem.additive else list(zip(widths.tolist(), sums.tolist(), strict=True))
        order.insert(ranks.index(min(ranks)), z)
    return order
