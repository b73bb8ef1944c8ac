"""`exact` lets two searches take turns, so each is checked alone here, and with no heuristic to start it off."""

from fractions import Fraction

import pytest
from internals import encode

from vobench import generate, solve
from vobench.algorithms.exact.searches.chains import ChainSearch
from vobench.algorithms.exact.searches.middle import MiddleSearch
from vobench.algorithms.exact.subproblem import Subproblem
from vobench.algorithms.heuristics.incumbent import Incumbent
from vobench.core.problems import PROBLEMS


def from_the_middle(graph):
    subproblem = Subproblem(Incumbent(graph, PROBLEMS["cutwidth"]))
    MiddleSearch(subproblem).run(2**24)
    return subproblem.lower, subproblem.upper


@pytest.mark.parametrize("family", ["digraph", "gnp"])
@pytest.mark.parametrize("weights", ["unit", "uniform", "heavy_tailed"])
def test_each_search_finds_and_proves_the_optimum(family, weights):
    for seed in range(40):
        given = generate(family, 4 + seed % 12, seed, p=0.2 + seed % 5 / 8, weights=weights)
        graph, unit, _ = encode(given, "cutwidth")
        optimum = int(solve(given, "cutwidth", "held_karp").value / unit)
        assert from_the_middle(graph) == (optimum, optimum)
        search = ChainSearch(graph, PROBLEMS["cutwidth"])
        assert graph.cost(PROBLEMS["cutwidth"], search.find(optimum, graph.n)) == optimum
        assert not optimum or search.find(optimum - 1, graph.n) is None


def test_the_middle_search_goes_past_64_vertices():
    assert from_the_middle(encode(generate("grid", 66, rows=3), "cutwidth")[0]) == (4, 4)


@pytest.mark.parametrize("total", [2**13 - 20, 2**13, 2**29 - 20, 2**29, 2**61 - 20, 2**61, 10**30])
def test_the_chain_search_is_exact_at_the_edge_of_each_cell_type(total):
    for seed in range(8):
        given = generate("digraph", 9, seed, p=0.5, weights="uniform")
        scale = total / Fraction(given.size("weight"))
        for _, _, arc in given.edges(data=True):
            arc["weight"] = int(arc["weight"] * scale)
        graph, unit, _ = encode(given, "cutwidth")
        optimum = solve(given, "cutwidth", "held_karp").value // unit
        search = ChainSearch(graph, PROBLEMS["cutwidth"])
        assert graph.cost(PROBLEMS["cutwidth"], search.find(optimum, graph.n)) == optimum
        assert search.find(optimum - 1, graph.n) is None
        assert search.next_bound == optimum


@pytest.mark.parametrize("weight", [1, 10**30])
def test_the_chain_search_goes_past_one_word(weight):
    given = generate("grid", 129, rows=3)
    given.add_weighted_edges_from([(u, v, weight) for u, v in given.edges])
    given.add_edge("far", "away", weight=1)  # so that the weights share no factor
    graph = encode(given, "cutwidth")[0]
    search = ChainSearch(graph, PROBLEMS["cutwidth"])
    assert graph.cost(PROBLEMS["cutwidth"], search.find(4 * weight, graph.n)) == 4 * weight
    assert search.find(4 * weight - 1, graph.n) is None
