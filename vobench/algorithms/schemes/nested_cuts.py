"""A factor of d + 1 in polynomial space, and from d = 2 on in less than 2^n time. The result is ours, and not refereed.

Level 0 orders a graph exactly, by halving. Level d finds a set L of α_d n vertices with the least cut, and orders L and
then the rest at level d - 1. For pathwidth, the cut of L is the number of its vertices with an in-neighbour outside it.

An optimal ordering has a prefix of L's size, so L's cut is at most the optimum. Putting one side after the other adds
at most that cut to what the sides cost on their own. For fas their optima sum to at most the optimum, and for the
widths each is at most the optimum. So each level adds at most one optimum.

The cut takes 2^(H(α) n) steps, and `theory.nested_schedule` chooses α so that the larger side takes as many.
"""

import math

import numpy as np

from vobench import theory
from vobench.algorithms import held_karp
from vobench.algorithms.min_cut import branch
from vobench.core.errors import TooLarge
from vobench.core.graph import Graph
from vobench.core.problems import Problem
from vobench.core.solutions import Solution
from vobench.kernels import halving

MOST_VERTICES = 63  # a set is one word


def order(graph: Graph, problem: Problem, threads: int, level: int, leaves: str) -> Solution:
    if graph.n < 2:
        return Solution(list(range(graph.n)))
    if level == 0:
        return held_karp.order(graph, problem, threads) if leaves == "table" else _by_halving(graph, problem)
    left, cut, work = _least_cut(graph, problem, _left_size(graph.n, level), threads)
    ordering: list[int] = []
    bounds = []
    for side in (left, graph.others(left)):
        part = order(graph.induced(side), problem, threads, level - 1, leaves)
        ordering += [side[v] for v in part.order]
        bounds.append(part.lower_bound)
        work += part.work
    return Solution(ordering, max(cut, problem.combine(bounds)), work)


def check(graph: Graph, problem: Problem, level: int, leaves: str) -> None:
    largest_leaf = graph.n
    for own in range(level, 0, -1):
        if largest_leaf < 2:
            break
        largest_leaf -= _left_size(largest_leaf, own)
    if leaves == "table":
        held_karp.check_size(largest_leaf)
    if (graph.n if problem.counts_boundary else largest_leaf) > MOST_VERTICES:
        raise TooLarge(
            f"nested_cuts holds a set in one word, so it searches at most {MOST_VERTICES} vertices at a time."
        )


def _left_size(n: int, level: int) -> int:
    return max(1, math.floor(theory.nested_schedule(level)[0] * n))


def _least_cut(graph: Graph, problem: Problem, size: int, threads: int) -> tuple[list[int], int, int]:
    """(the left side, its cut, the work)."""
    if not problem.counts_boundary:
        cuts = branch.minimum_cuts(graph, [size], threads)
        return cuts.lefts[0], cuts.values[0], cuts.work
    closed, needed, nodes = halving.most_closed(_sources(graph), size)
    needed_first = sorted(range(graph.n), key=lambda v: not needed >> v & 1)
    return sorted(needed_first[:size]), size - closed, nodes


def _by_halving(graph: Graph, problem: Problem) -> Solution:
    objective = halving.CUTS
    if problem.counts_arcs:
        objective = halving.BACKWARD_ARCS
    elif problem.counts_boundary:
        objective = halving.BOUNDARY
    infinity = np.array([graph.total + 1], graph.weights.dtype)
    found, tried = halving.best_order(graph.matrix, _sources(graph), objective, infinity)
    return Solution(found.tolist(), graph.cost(problem, found), tried)


def _sources(graph: Graph) -> np.ndarray:
    """Each vertex's in-neighbours, as a bit mask."""
    sources = np.zeros(graph.n, np.int64)
    np.bitwise_or.at(sources, graph.heads, 1 << graph.tails)
    return sources
