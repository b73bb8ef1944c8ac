"""Sizes past brute force, where the kernels' blocks, threads and searches come into play."""

import random

import pytest

import vobench
from vobench import generate, solve
from vobench.algorithms.exact.bounds import minimum_cuts

WEIGHTS = [{}, {"weights": "uniform"}, {"weights": "log_uniform"}, {"weights": "log_uniform", "max_weight": 10**14}]
CASES = [
    (problem, family, params)
    for problem in ("fas", "cutwidth", "ola", "pathwidth")
    for family, params in [("digraph", {"degree": 1.8}), ("digraph", {"p": 0.3}), ("gnp", {"degree": 2.5}), ("gnp", {})]
    if problem != "fas" or family == "digraph"
]


def plain_held_karp(graph, problem):
    vertices = list(graph)
    w = [[graph[u][v].get("weight", 1) if graph.has_edge(u, v) else 0 for v in vertices] for u in vertices]
    best = [0]
    for members in range(1, 1 << len(vertices)):
        inside = [v for v in vertices if members >> v & 1]
        if problem == "fas":
            best.append(min(best[members - (1 << v)] + sum(w[v][u] for u in inside) for v in inside))
            continue
        entering = [sum(w[u][v] for u in vertices if not members >> u & 1) for v in inside]
        before = min(best[members - (1 << v)] for v in inside)
        step = sum(map(bool, entering)) if problem == "pathwidth" else sum(entering)
        best.append(before + step if problem == "ola" else max(before, step))
    return best[-1]


@pytest.mark.parametrize("problem", ["fas", "cutwidth", "ola", "pathwidth"])
@pytest.mark.parametrize("weights", WEIGHTS, ids=str)
def test_held_karp_matches_the_plain_recurrence(problem, weights):
    graph = generate("digraph", 13, 1, p=0.4, **weights)
    assert solve(graph, problem, "held_karp").value == plain_held_karp(graph, problem)


@pytest.mark.parametrize(("problem", "family", "params"), CASES, ids=str)
@pytest.mark.parametrize("seed", range(4))
def test_exact_methods_agree_and_certified_keeps_its_word(problem, family, params, seed):
    graph = generate(family, 21 + seed % 2, seed, **params, **WEIGHTS[seed])
    table = solve(graph, problem, "held_karp")
    assert table.ordering == solve(graph, problem, "held_karp", threads=2).ordering
    for algorithm in ["exact", *{"fas": ["ilp"], "pathwidth": ["commitment_search"]}.get(problem, [])]:
        result = solve(graph, problem, algorithm)
        assert (result.value, result.optimal) == (table.value, True)
    for epsilon in (0.25, 1):
        certified = solve(graph, problem, "certified", epsilon=epsilon)
        assert certified.lower_bound <= table.value <= certified.value <= (1 + epsilon) * certified.lower_bound


@pytest.mark.parametrize("problem", ["cutwidth", "ola"])
@pytest.mark.parametrize("degree", [3, 12])
def test_a_loose_factor_is_certified_with_no_search(problem, degree, monkeypatch):
    monkeypatch.setattr(minimum_cuts, "lower_bounds", lambda *_: pytest.fail("It searched for a minimum cut."))
    result = solve(generate("regular", 60, degree=degree), problem, "certified", epsilon=1)
    assert result.value <= 2 * result.lower_bound


@pytest.mark.parametrize("problem", ["fas", "cutwidth", "ola"])
def test_huge_weights_that_differ_only_in_their_last_digits(problem):
    graph, rng = generate("digraph", 12, 0, p=0.4), random.Random(0)
    small = graph.copy()
    for u, v in graph.edges:
        extra = rng.randrange(10)
        graph[u][v]["weight"], small[u][v]["weight"] = 10**30 + extra, 10**6 + extra
    expected = divmod(solve(small, problem, "held_karp").value, 10**6)
    for algorithm in ["held_karp", "exact", *(["ilp"] if problem == "fas" else [])]:
        assert divmod(solve(graph, problem, algorithm).value, 10**30) == expected


@pytest.mark.parametrize("problem", ["fas", "cutwidth", "ola"])
def test_huge_weights_whose_leading_bits_mislead(problem):
    """The weights differ by about the unit to which the table rounds them down."""
    for seed in range(12):
        graph, rng = generate("tournament", 8, seed), random.Random(seed)
        for _, _, edge in graph.edges(data=True):
            edge["weight"] = 2**100 + rng.randrange(2**48)
        assert solve(graph, problem, "held_karp").value == plain_held_karp(graph, problem)


def test_prefix_split_and_commitment_search_go_past_any_table():
    graph = generate("grid", 100, rows=4)
    assert solve(graph, "pathwidth", "commitment_search").value == 4
    assert 4 <= solve(graph, "pathwidth", "prefix_split").value <= 8


def test_time_limit_returns_an_unproven_bracket():
    graph = generate("tournament", 70)
    result = solve(graph, time_limit=0.2)
    assert not result.optimal and result.guarantee is None
    assert 0 <= result.lower_bound < result.value == vobench.evaluate(graph, result.ordering)
