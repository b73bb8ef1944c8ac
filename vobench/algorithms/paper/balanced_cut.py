"""Cut the graph in two, and order each side optimally (Lemma 1, Propositions 2 to 4 and 6 to 9).

fas, cutwidth   A minimum bisection. Its weight is at most the optimum, and so is the cost within the sides: factor 2.
ola             The lightest minimum cut over all sizes from k0 to n - k0. An optimal ordering has that many cuts, so
                the lightest is small enough to pay for arcs of any length. In an undirected graph a side may be
                reversed for free, which halves the crossing edges' mean length.
"""

import numpy as np

from vobench import theory
from vobench.algorithms import held_karp
from vobench.algorithms.min_cut import Method, minimum_cuts
from vobench.core.graph import Graph, Order
from vobench.core.problems import Problem
from vobench.core.solutions import Solution


def order(
    graph: Graph, problem: Problem, threads: int, cut: Method, cut_epsilon: float | None, alpha: float | None = None
) -> Solution:
    if graph.n < 2:
        return Solution(list(range(graph.n)))
    cuts = minimum_cuts(graph, _sizes(graph.n, cut, alpha), cut, cut_epsilon, threads)
    left = cuts.lefts[cuts.values.index(min(cuts.values))]
    sides = [order_exactly(graph, side, problem, threads) for side in (left, graph.others(left))]
    first, second = (side.order for side in sides)
    if problem.sums_cuts and not graph.directed:
        first = _toward_the_cut(graph, first, second)
        second = _toward_the_cut(graph, second[::-1], first)[::-1]

    within = problem.combine([side.lower_bound for side in sides])
    work = cuts.work + sum(side.work for side in sides)
    return Solution(first + second, max(within, sum(cuts.lower_bounds)), work)


def check(graph: Graph, problem: Problem) -> None:
    """Refuse at once, rather than after the cut, if no side can fit."""
    held_karp.check_size(graph.n - graph.n // 2)


def order_exactly(graph: Graph, vertices: list[int], problem: Problem, threads: int) -> Solution:
    answer = held_karp.order(graph.induced(vertices), problem, threads)
    return Solution([vertices[v] for v in answer.order], answer.lower_bound, answer.work)


def _sizes(n: int, cut: Method, alpha: float | None) -> range:
    if alpha is None:
        return range(n // 2, n // 2 + 1)
    smallest = theory.smallest_side(n, alpha, cut == "rounded")
    return range(smallest, n - smallest + 1)


def _toward_the_cut(graph: Graph, side: Order, other: Order) -> Order:
    """`side` or its reverse, whichever keeps the weight of its crossing edges nearer to its end."""
    crossing = graph.matrix[np.ix_(side, other)].sum(axis=1)
    distance = np.arange(len(side)).astype(crossing.dtype)
    return side if crossing @ distance[::-1] <= crossing @ distance else side[::-1]
