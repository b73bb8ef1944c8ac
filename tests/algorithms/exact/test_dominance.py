"""Each rule that spares work, against Held-Karp and against all orderings."""

from itertools import permutations

import numpy as np
import pytest

from vobench.algorithms import held_karp
from vobench.algorithms.exact.bounds import cycle_lp
from vobench.algorithms.exact.bounds.triangles import Triangles
from vobench.algorithms.exact.searches.branch_and_cut import BranchAndCut
from vobench.algorithms.exact.searches.chains import ChainSearch
from vobench.algorithms.exact.subproblem import Subproblem
from vobench.algorithms.heuristics.incumbent import Incumbent
from vobench.algorithms.reductions import Reduction
from vobench.core.graph import Graph
from vobench.core.problems import CUTWIDTH, FAS
from vobench.kernels import triangles


def with_twins(rng, directed, weights):
    """A sparse graph, in which some vertices are copies of others, with or without an arc to their original."""
    n = int(rng.integers(6, 12))
    matrix = rng.choice(weights, (n, n)) * (rng.random((n, n)) < rng.uniform(0.2, 0.6))
    if not directed:
        matrix = np.triu(matrix) + np.triu(matrix).T
    np.fill_diagonal(matrix, rng.choice([0, weights[0]], n))
    copies = np.append(np.arange(n), rng.integers(n, size=rng.integers(5)))
    matrix = matrix[np.ix_(copies, copies)]
    np.fill_diagonal(matrix, 0)
    return Graph(len(matrix), *np.nonzero(matrix), matrix[matrix > 0], directed)


@pytest.mark.parametrize("weights", [[1], [3], [1, 1, 1, 1, 2], [2, 2, 2, 2, 1, 3], [5, 7, 11]])
@pytest.mark.parametrize("directed", [False, True])
def test_passive_vertices_and_twins_keep_the_cutwidth(directed, weights):
    rng = np.random.default_rng(0)
    passive = twins = 0
    for _ in range(150):
        graph = with_twins(rng, directed, weights)
        optimum = held_karp.order(graph, CUTWIDTH).lower_bound
        search = ChainSearch(graph, CUTWIDTH)
        passive += search.passive.sum()
        twins += (search.function.twin >= 0).sum()
        order = search.find(optimum, graph.n)
        assert sorted(order) == list(range(graph.n))
        assert graph.cost(CUTWIDTH, order) == optimum
        for bound in range(max(0, optimum - 3), optimum):
            assert search.find(bound, graph.n) is None
            assert bound < search.next_bound <= optimum
    assert passive
    assert twins


def dense(rng, n, top):
    matrix = rng.integers(1, top + 1, (n, n)) * (rng.random((n, n)) < 0.85)
    matrix = np.triu(matrix, 1) * rng.integers(1, 4, (n, 1))
    turned = rng.random((n, n)) < rng.uniform(0.1, 0.45)
    matrix = matrix * ~turned + (matrix * turned).T
    return Graph(n, *np.nonzero(matrix), matrix[matrix > 0])


def test_a_forced_arc_is_forward_in_every_optimal_ordering():
    rng = np.random.default_rng(0)
    positions = np.array(list(permutations(range(7))))
    forced = 0
    for _ in range(60):
        graph = dense(rng, 7, 4)
        backward = positions[:, graph.tails] > positions[:, graph.heads]
        costs = backward @ graph.weights
        found = triangles.forced(graph.matrix - graph.matrix.T, rng.integers(1, 5, 7), graph.tails, graph.heads)
        assert not backward[costs == costs.min()][:, found].any()
        forced += found.sum()
    assert forced > 200


@pytest.mark.parametrize("top", [1, 9, 10**6])
def test_branch_and_cut_on_triangles_proves_the_optimum(top):
    rng = np.random.default_rng(0)
    for _ in range(25):
        for graph in Reduction(dense(rng, 19, top), FAS).components:
            optimum = held_karp.order(graph, FAS).lower_bound
            subproblem = Subproblem(Incumbent(graph, FAS))
            program = Triangles(subproblem)
            cycle_lp.tighten(subproblem, program, 3 * cycle_lp.STEPS_PER_LOOK)
            assert subproblem.lower <= optimum
            subproblem.best = Incumbent(graph, FAS)  # so that the search has to find the optimum too
            BranchAndCut(subproblem, 10**7, simplex=False, cycles=program).run()
            assert subproblem.lower == subproblem.upper == optimum
