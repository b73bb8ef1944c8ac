import networkx as nx
import pytest

from vobench import NotApplicable, generate, solve
from vobench.instances.generating.families import FAMILIES

FAMILIES_WITH_OPTIMA = [
    "planted",
    "grid",
    "cycle",
    "hypercube",
    "complete",
    "tight_fas",
    "tight_boosted",
    "tight_cutwidth",
    "tight_pathwidth",
]


def edges(graph):
    return list(graph.edges(data="weight"))


@pytest.mark.parametrize(
    ("family", "params"),
    [*((name, {}) for name in FAMILIES_WITH_OPTIMA), ("grid", {"rows": 2})],
    ids=str,
)
def test_known_optima_match_held_karp(family, params):
    checked = 0
    for n in range(21):
        try:
            graph = generate(family, n, n, **params)
        except NotApplicable:
            continue
        assert graph.graph
        for name, optimum in graph.graph.items():
            problem = name.removeprefix("optimum_")
            assert solve(graph, problem, "held_karp").value == optimum, (n, problem)
            checked += 1
    assert checked >= 10


def test_weights_void_every_formula_that_depends_on_them():
    assert generate("complete", 6, weights="uniform").graph == {"optimum_pathwidth": 5}


@pytest.mark.parametrize("family", FAMILIES)
def test_a_graph_depends_only_on_its_arguments(family):
    n = 19 if family == "paley" else 16
    graph = generate(family, n, 3, weights="uniform")
    assert edges(graph) == edges(generate(family, n, 3, weights="uniform")) != edges(generate(family, n, 4))
    assert list(graph.edges) == list(generate(family, n, 3).edges)
    assert (list(graph), graph.is_directed()) == (list(range(n)), FAMILIES[family].directed)


def test_graphs_stay_the_same_between_releases():
    assert edges(generate("tournament", 3, 0, weights="uniform")) == [(0, 1, 58), (2, 0, 28), (2, 1, 61)]


def test_families_have_their_shape():
    assert nx.is_tournament(generate("tournament", 9)) and nx.is_tournament(generate("paley", 11))
    assert nx.is_directed_acyclic_graph(generate("noisy_tournament", 9, noise=0))
    assert nx.reciprocity(generate("oriented", 20)) == 0
    assert {degree for _, degree in generate("regular", 12, degree=3).degree} == {3}
    assert generate("digraph", 400, degree=3).number_of_edges() == pytest.approx(1200, rel=0.1)
    assert generate("gnp", 400, degree=6).number_of_edges() == pytest.approx(1200, rel=0.1)


def test_log_uniform_spans_its_range():
    weights = [w for _, _, w in edges(generate("complete", 30, weights="log_uniform", max_weight=10**30))]
    assert 1 <= min(weights) < 100 and 10**28 < max(weights) <= 10**30
