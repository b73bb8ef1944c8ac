import itertools

import networkx as nx
import numpy as np
import pytest
from internals import encode

from vobench import evaluate, generate
from vobench.algorithms import held_karp
from vobench.algorithms.heuristics import spines, starts
from vobench.algorithms.heuristics.incumbent import Incumbent
from vobench.algorithms.heuristics.multilevel import Level
from vobench.core.problems import PATHWIDTH, PROBLEMS
from vobench.runtime.budget import Budget


def shuffled(graph, problem):
    vertices = list(graph)
    result = nx.empty_graph(vertices[i] for i in np.random.default_rng(0).permutation(len(graph)))
    result.add_edges_from(graph.edges)
    return encode(result, problem).graph


def best_start(graph, problem):
    best = Incumbent(graph, PROBLEMS[problem])
    starts.find(best, Budget(10**8), np.random.default_rng(0))
    assert best.starts
    for cost, order in best.starts:
        assert sorted(order) == list(range(graph.n))
        assert cost == graph.cost(best.problem, order)
    return best.upper


def test_the_front_on_a_torus_is_straight():
    assert best_start(shuffled(nx.grid_2d_graph(16, 16, periodic=True), "cutwidth"), "cutwidth") == 2 * 16 + 2


def test_sweeps_find_the_width_of_an_interval_graph():
    rng = np.random.default_rng(0)
    intervals = list(zip(range(200), np.arange(200) + 1 + 3 * rng.pareto(1.5, 200), strict=True))
    graph = nx.interval_graph(intervals)
    assert best_start(shuffled(graph, "pathwidth"), "pathwidth") == evaluate(graph, intervals, "pathwidth")


@pytest.mark.parametrize("seed", range(3))
def test_a_sweep_is_lexicographic(seed):
    """On more vertices than a label has bits."""
    given = generate("gnp", 80, seed, p=0.1)
    preference = np.random.default_rng(seed).permutation(80)
    graph = encode(given, "pathwidth").graph
    expected = []
    left = preference.tolist()
    while left:
        expected.append(max(left, key=lambda v: graph.matrix[v, expected].tolist()))
        left.remove(expected[-1])
    assert starts.lexicographic_sweep(Level.of(graph).weights, preference).tolist() == expected


def test_spines_find_the_width_of_small_trees():
    rng = np.random.default_rng(0)
    for _ in range(30):
        graph = shuffled(nx.from_prufer_sequence(rng.integers(16, size=14).tolist()), "pathwidth")
        tree, _ = spines.eliminate(Level.of(graph).weights, 2, Budget(), rng)
        order = spines.order(tree)
        assert sorted(order) == list(range(16))
        assert graph.cost(PATHWIDTH, order) == held_karp.order(graph, PATHWIDTH).lower_bound


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("problem", ["cutwidth", "pathwidth"])
def test_few_distinct_eigenvalues_and_wide_weights_do_no_harm(problem):
    wide = generate("digraph", 15, p=0.5, weights="log_uniform", max_weight=10**90)
    for given in (nx.complete_graph(15), nx.star_graph(17), nx.path_graph(2), wide):
        graph = encode(given, problem).graph
        found = starts.Starts(Incumbent(graph, PROBLEMS[problem]), Level.of(graph).weights, np.random.default_rng(0))
        for order in itertools.islice(found.fronts(Budget(10**7)), 6):
            assert sorted(order) == list(range(graph.n))
