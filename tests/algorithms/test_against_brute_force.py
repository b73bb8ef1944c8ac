import brute
import pytest
from brute import at_most, graphs_for, same
from hypothesis import given
from hypothesis import strategies as st

import vobench
from vobench.algorithms.catalogue import ALGORITHMS

DEFAULTS = [
    (name, problem.name, {}) for name, entry in ALGORITHMS.items() if not entry.needs for problem in entry.problems
]
VARIANTS = [
    *(("balanced_cut", problem, {"cut": cut}) for problem in brute.PROBLEMS[:3] for cut in ("tropical", "rounded")),
    ("balanced_cut", "ola", {"alpha": 0.9}),
    ("balanced_cut", "ola", {"epsilon": 0.05}),
    ("boosted", "fas", {"level": 1}),
    ("boosted", "fas", {"level": 3}),
    ("boosted", "fas", {"level": 3, "prefix": 2}),
    ("boosted", "fas", {"level": 9, "prefix": 4}),
    ("boosted", "fas", {"cut": "rounded", "cut_epsilon": 1}),
    ("prefix_split", "pathwidth", {"alpha": 0.6}),
    *((name, "pathwidth", {"depth": depth}) for name in ("commitment_search", "prefix_split") for depth in (1, 3000)),
    *(("certified", problem, {"epsilon": 0}) for problem in brute.PROBLEMS),
]


@pytest.mark.parametrize(
    ("algorithm", "problem", "params"), [c for c in DEFAULTS + VARIANTS if c[1] != "min_cut"], ids=str
)
@given(data=st.data())
def test_result_brackets_the_optimum(algorithm, problem, params, data):
    graph = data.draw(graphs_for(problem, max_n=5))
    if (algorithm, problem) == ("set_aside", "ola"):
        graph = graph.to_undirected()
    result = vobench.solve(graph, problem, algorithm, **params)
    optimum = brute.optimum(graph, problem)
    assert sorted(result.ordering) == sorted(graph)
    assert same(result.value, brute.cost(graph, result.ordering, problem))
    assert at_most(result.lower_bound, optimum)
    assert isinstance(result.value, float) or result.lower_bound <= optimum
    assert result.trace[-1][1] == result.value
    if result.guarantee is not None:
        assert at_most(result.value, optimum, result.guarantee)
    if result.optimal or result.guarantee == 1:
        assert result.optimal and same(result.value, optimum)
