"""No proof rests on floats: weights beyond 2**53 that differ in their last digits, on graphs past the table."""

import random

import networkx as nx
import pytest

from vobench import generate, solve

B = 10**17


@pytest.mark.parametrize(("algorithm", "options"), [("exact", {}), ("ilp", {}), ("certified", {"epsilon": 1e-20})])
def test_a_leaf_is_not_closed_by_a_search_in_floats(algorithm, options):
    graph = nx.DiGraph()
    for tail in range(70):
        for step in (1, 2):
            graph.add_edge(tail, (tail + step) % 70, weight=100 * B if tail + step < 70 else B)
    graph.add_weighted_edges_from([(67, "v", B + 9), (68, "v", B + 9), ("v", 1, B + 7), ("v", 2, B + 23)])
    result = solve(graph, "fas", algorithm, **options)
    assert result.lower_bound <= 5 * B + 18 <= result.value
    assert result.optimal == (result.lower_bound == result.value)
    assert algorithm != "exact" or result.optimal


@pytest.mark.parametrize("problem", ["fas", "cutwidth", "ola"])
@pytest.mark.parametrize("seed", range(3))
def test_the_last_digits_decide_as_they_do_under_a_small_base(problem, seed):
    """With weights base + r, an optimum is base * a + b, where a and b are the same for every large enough base."""
    graph = generate("digraph", 38, seed, p=0.12) if problem == "fas" else nx.random_labeled_tree(36, seed=seed)
    rng = random.Random(seed)
    extras = {edge: rng.randrange(30) for edge in graph.edges}

    def solved(base):
        nx.set_edge_attributes(graph, {edge: base + extra for edge, extra in extras.items()}, "weight")
        return solve(graph, problem, time_limit=1)

    def scaled(value):
        return value // 10**5 * B + value % 10**5

    small = solved(10**5)
    huge = solved(B)
    assert huge.lower_bound <= scaled(small.value)
    assert not small.optimal or scaled(small.value) <= huge.value
