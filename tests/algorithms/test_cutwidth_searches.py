"""`exact` lets two searches take turns, so each is checked alone here, and with no heuristic to start it off."""

from fractions import Fraction

import pytest

from vobench import generate, solve
from vobench.algorithms.chains import ChainSearch
from vobench.algorithms.proofs.bracket import Bracket
from vobench.algorithms.proofs.middle import MiddleSearch
from vobench.clock import NEVER
from vobench.graph import encode


def from_the_middle(graph):
    bracket = Bracket(graph, "cutwidth", Fraction(1), NEVER, 1)
    MiddleSearch(bracket).run(2**24)
    return bracket.lower, bracket.upper


@pytest.mark.parametrize("family", ["digraph", "gnp"])
@pytest.mark.parametrize("weights", ["unit", "uniform", "heavy_tailed"])
def test_each_search_finds_and_proves_the_optimum(family, weights):
    for seed in range(40):
        given = generate(family, 4 + seed % 12, seed, p=0.2 + seed % 5 / 8, weights=weights)
        graph, unit, _ = encode(given, "cutwidth")
        optimum = int(solve(given, "cutwidth", "held_karp").value / unit)
        assert from_the_middle(graph) == (optimum, optimum)
        search = ChainSearch(graph, "cutwidth")
        assert graph.cost("cutwidth", search.find(optimum, graph.n)) == optimum
        assert not optimum or search.find(optimum - 1, graph.n) is None


def test_the_middle_search_goes_past_64_vertices():
    assert from_the_middle(encode(generate("grid", 66, rows=3), "cutwidth")[0]) == (4, 4)
