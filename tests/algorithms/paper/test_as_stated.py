"""Each of the paper's algorithms against a brute-force statement of it. A factor alone is too loose a check.

The weights are distinct powers of two or near them, so that no two cuts tie and the statement has one answer.
"""

import math
import random
from itertools import combinations, permutations

import brute
import networkx as nx
import numpy as np
import pytest
from brute import graphs, graphs_for, same
from hypothesis import given
from hypothesis import strategies as st
from internals import encode

from vobench import TooLarge, generate, solve, theory
from vobench.algorithms import held_karp
from vobench.algorithms.exact import commitment_search
from vobench.algorithms.paper import balanced_cut, boosted
from vobench.core.problems import PROBLEMS
from vobench.runtime import memory


def tie_free(n, seed, directed=True):
    rng = random.Random(seed)
    graph = nx.gnp_random_graph(n, 0.7, seed, directed)
    for i, (_, _, edge) in enumerate(graph.edges(data=True)):
        edge["weight"] = rng.randint(1, 9) * 2**48 + 2**i
    return graph


def best_order(graph, vertices, problem):
    arcs = brute.arcs(graph.subgraph(vertices))
    return list(min(permutations(vertices), key=lambda order: brute._cost(arcs, list(order), problem)))


def lightest(graph, sizes):
    arcs = brute.arcs(graph)
    lefts = (left for k in sizes for left in combinations(graph, k))
    left = min(lefts, key=lambda left: brute.entering(arcs, left))
    return left, [v for v in graph if v not in left]


def boosted_as_stated(graph, level, size):
    if level == 1 or not len(graph):
        return [v for side in lightest(graph, [len(graph) // 2]) for v in best_order(graph, side, "fas")]
    size, candidates = min(size, len(graph)), []
    cheapest = lightest(graph, [size])[0]
    for start in combinations(graph, size):
        rest = graph.subgraph(v for v in graph if v not in start)
        tail = best_order(graph, rest, "fas") if start == cheapest else boosted_as_stated(rest, level - 1, size)
        candidates.append(best_order(graph, start, "fas") + tail)
    return min(candidates, key=lambda order: brute.cost(graph, order, "fas"))


@pytest.mark.parametrize(("level", "prefix"), [(1, None), (2, None), (2, 2), (2, 3), (3, None), (3, 2)])
def test_boosted(level, prefix):
    for seed in range(12):
        graph = nx.complete_graph(7 - seed % 2, nx.DiGraph)
        for i, (_, _, edge) in enumerate(graph.edges(data=True)):
            edge["weight"] = random.Random(f"{seed} {i}").choice([0, 0, 1, 4, 9]) * 2**44 + 2**i
        result = solve(graph, "fas", "boosted", level=level, prefix=prefix)
        assert result.value == brute.cost(graph, boosted_as_stated(graph, level, prefix or 1), "fas")


@pytest.mark.parametrize("directed", [True, False])
@pytest.mark.parametrize("alpha", [0.1, 0.6, 0.9])
def test_balanced_cut_for_ola(directed, alpha):
    for seed in range(10):
        graph = tie_free(7 - (alpha < 0.5), seed, directed)
        least = max(1, math.floor(alpha * len(graph) / 2))
        sizes = range(least, len(graph) - least + 1)
        left, right = lightest(graph, sizes)
        result = solve(graph, "ola", "balanced_cut", alpha=alpha)
        if not directed and set(result.ordering[: len(right)]) == set(right):
            left, right = right, left
        first, second = result.ordering[: len(left)], result.ordering[len(left) :]
        assert set(first) == set(left)
        optima = [brute.optimum(graph.subgraph(side), "ola") for side in (first, second)]
        assert [brute.cost(graph.subgraph(side), side, "ola") for side in (first, second)] == optima
        if not directed:
            turned = (first[::a] + second[::b] for a in (1, -1) for b in (1, -1))
            assert result.value == min(brute.cost(graph, order, "ola") for order in turned)
        assert result.lower_bound >= max(sum(optima), sum(brute.least_cut(graph, k) for k in sizes))


@pytest.mark.parametrize("problem", ["fas", "cutwidth"])
@pytest.mark.parametrize("cut", ["auto", "tropical", "matmul", "strassen"])
@given(data=st.data())
def test_balanced_cut_is_a_minimum_bisection_with_optimal_halves(problem, cut, data):
    graph = data.draw(
        graphs_for(problem, weights=["unit", "small"] if cut in ("matmul", "strassen") else None, max_n=9)
    )
    result = solve(graph, problem, "balanced_cut", cut=cut)
    left, right = result.ordering[: len(graph) // 2], result.ordering[len(graph) // 2 :]
    least = brute.least_cut(graph, len(left))
    assert same(brute.entering(brute.arcs(graph), left), least)
    optima = [brute.optimum(graph.subgraph(side), problem) for side in (left, right)]
    for side, optimum in zip((left, right), optima, strict=True):
        assert same(brute.cost(graph.subgraph(side), side, problem), optimum)
    assert brute.at_most(max(least, (sum if problem == "fas" else max)(optima)), result.lower_bound, 1 + 1e-9)


@given(graphs(weights=["unit"], max_n=7), st.sampled_from([0.05, 0.2, 0.4, 0.6]))
def test_prefix_split_takes_a_narrowest_prefix_and_an_optimal_rest(graph, alpha):
    result = solve(graph, "pathwidth", "prefix_split", alpha=alpha)
    order, size, arcs = result.ordering, min(len(graph), max(1, round(alpha * len(graph)))), brute.arcs(graph)

    def width(prefix):
        starts = [set(prefix[:i]) for i in range(size + 1)]
        return max(len({v for u, v, _ in arcs if v in start and u not in start}) for start in starts)

    assert width(order[:size]) == min(map(width, permutations(graph, size)))
    rest = graph.subgraph(order[size:])
    assert brute.cost(rest, order[size:], "pathwidth") == brute.optimum(rest, "pathwidth")
    assert result.lower_bound == max(width(order[:size]), brute.optimum(rest, "pathwidth"), -(-result.value // 2))


def test_prefix_split_orders_the_rest_at_the_depth_asked_for(monkeypatch):
    calls, real = [], commitment_search.order
    monkeypatch.setattr(commitment_search, "order", lambda rest, depth: calls.append(depth) or real(rest, depth=depth))
    graph = generate("digraph", 12, p=0.4)
    works = {solve(graph, "pathwidth", "prefix_split", depth=depth).work for depth in (0, 2)}
    assert (calls, len(works)) == ([0, 2], 2)


@pytest.mark.parametrize("problem", brute.PROBLEMS)
def test_held_karp_fills_every_cell_even_for_a_graph_in_pieces(problem, monkeypatch):
    tables, fill = [], held_karp._fill
    monkeypatch.setattr(held_karp, "_fill", lambda *arguments: tables.append(fill(*arguments)) or tables[-1])
    graph = nx.DiGraph([(0, 1), (1, 2), (2, 0), (3, 4), (4, 5), (5, 3), (2, 3), (6, 0)])
    result, arcs = solve(graph, problem, "held_karp"), brute.arcs(graph)
    [table], expected = tables, [0]
    for members in range(1, 2**7):
        inside = {v for v in graph if members >> v & 1}
        cut = [v for u, v, _ in arcs if v in inside and u not in inside]
        steps = {v: sum(u == v and x in inside for u, x, _ in arcs) if problem == "fas" else len(cut) for v in inside}
        steps = dict.fromkeys(inside, len(set(cut))) if problem == "pathwidth" else steps
        join = max if problem in ("cutwidth", "pathwidth") else sum
        expected.append(min(join((expected[members - 2**v], steps[v])) for v in inside))
    assert (table.tolist(), result.work) == (expected, len(expected))


@pytest.mark.parametrize(
    ("algorithm", "problem"), [("balanced_cut", "fas"), ("balanced_cut", "ola"), ("boosted", "fas")]
)
@pytest.mark.parametrize("cut", ["tropical", "matmul", "strassen", "rounded"])
def test_the_cut_asked_for_is_the_one_that_runs(algorithm, problem, cut, monkeypatch):
    calls, real = set(), balanced_cut.minimum_cuts
    monkeypatch.setattr(balanced_cut, "minimum_cuts", lambda *given: calls.add(given[2:]) or real(*given))
    result = solve(generate("digraph", 9, p=0.5), problem, algorithm, cut=cut, cut_epsilon=0.3, threads=2)
    assert calls == {(cut, 0.3 if cut == "rounded" else None, 2)}
    assert result.work != solve(generate("digraph", 9, p=0.5), problem, algorithm).work


@pytest.mark.parametrize(("cut", "sizes"), [("auto", range(4, 7)), ("rounded", range(2, 9))])
def test_a_rounded_cut_looks_at_more_sizes(cut, sizes, monkeypatch):
    calls, real = [], balanced_cut.minimum_cuts
    monkeypatch.setattr(balanced_cut, "minimum_cuts", lambda *given: calls.append(given[1]) or real(*given))
    solve(generate("digraph", 10), "ola", "balanced_cut", cut=cut, alpha=0.8)
    assert calls == [sizes]


def test_balanced_cut_counts_its_cut_and_both_tables():
    assert solve(generate("tournament", 11), "fas", "balanced_cut", cut="tropical").work == math.comb(11, 5) + 32 + 64


def test_boosted_counts_each_table_once():
    graph = generate("tournament", 12)
    rests = [graph.subgraph(set(graph) - {v}) for v in graph if v != min(graph, key=graph.in_degree)]
    inner = sum(solve(rest.copy(), "fas", "balanced_cut").work for rest in rests)
    assert solve(graph, "fas", "boosted").work == (1 + 12) + 2**11 + inner


def test_the_prefix_is_sized_for_the_product_that_runs():
    alpha = theory.boost_alpha(2, math.log2(7))
    assert [boosted._prefix_size(2, 1000, None, cut) for cut in ("auto", "strassen")] == [1, math.floor(1000 * alpha)]


def test_what_cannot_fit_is_refused_at_its_true_size(monkeypatch):
    monkeypatch.setattr(memory, "limit", 2**16)
    for algorithm, largest in (("held_karp", 16), ("balanced_cut", 32), ("boosted", 17)):
        assert solve(generate("cycle", largest).to_directed(), "fas", algorithm).value >= largest
        with pytest.raises(TooLarge):
            solve(generate("cycle", largest + 1).to_directed(), "fas", algorithm)


def test_a_refusal_comes_before_any_work_and_counts_wide_cells_and_prefixes(monkeypatch):
    monkeypatch.setattr(memory, "limit", 2**16)
    unit, heavy = (encode(generate("tournament", 16, weights=name), "fas")[0] for name in ("unit", "log_uniform"))
    assert held_karp.check(unit, PROBLEMS["fas"]) == 2**16
    with pytest.raises(TooLarge, match=r"2\^16 subsets"):
        held_karp.check(heavy, PROBLEMS["fas"])
    with pytest.raises(TooLarge, match="prefixes of 3"):
        boosted.check(unit, PROBLEMS["fas"], 2, 3, "auto")
    large = encode(generate("tournament", 32), "fas")[0]
    boosted.check(large, PROBLEMS["fas"], 1, None, "auto")
    with pytest.raises(TooLarge, match=r"2\^31 subsets"):
        boosted.check(large, PROBLEMS["fas"], 2, None, "auto")


@pytest.mark.parametrize("weight", [254, 255, 256, 2**16 - 1, 2**16, 2**32 - 1, 2**32, 2**58])
def test_held_karp_at_the_edge_of_each_cell(weight):
    graph = nx.DiGraph([(0, 1, {"weight": weight + 1}), (1, 2, {"weight": weight + 2}), (2, 0, {"weight": weight})])
    assert solve(graph, "fas", "held_karp").value == weight
    assert held_karp.check(encode(graph, "fas")[0], PROBLEMS["fas"]) == 8 * np.min_scalar_type(weight + 1).itemsize


def test_held_karp_cancels_opposite_arcs_before_it_sizes_its_cells():
    graph = generate("tournament", 6, weights="uniform", max_weight=9)
    expected = solve(graph, "fas", "held_karp").value
    for u, v in combinations(graph, 2):
        for arc in ((u, v), (v, u)):
            graph.add_edge(*arc, weight=graph.get_edge_data(*arc, {"weight": 0})["weight"] + 2**50)
    assert solve(graph, "fas", "held_karp").value == expected + 15 * 2**50
    assert held_karp.check(encode(graph, "fas")[0], PROBLEMS["fas"]) == 2**6


TIGHT = {
    "tight_fas": ("fas", "balanced_cut", 1.99),
    "tight_cutwidth": ("cutwidth", "balanced_cut", 1.99),
    "tight_boosted": ("fas", "boosted", 1.49),
    "tight_ola": ("ola", "balanced_cut", 1.49),
    "tight_directed_ola": ("ola", "balanced_cut", 2.53),
    "tight_pathwidth": ("pathwidth", "prefix_split", 1.8),
}


@pytest.mark.parametrize("family", TIGHT)
def test_tight_families_come_near_the_sharp_factor_under_any_labels(family):
    problem, algorithm, at_24 = TIGHT[family]
    for n in (*range(6, 18), 24):
        optimum = solve(generate(family, n), problem, "held_karp").value
        [ratio] = {solve(generate(family, n, seed), problem, algorithm).value / optimum for seed in range(4)}
        assert ratio <= theory.sharp_factor(algorithm, problem, n, directed=family != "tight_ola")
    assert ratio >= at_24


@given(graphs(weights=["small", "wide"], max_n=10), st.sampled_from([0.2, 0.418, 0.7, 0.99]))
def test_ola_keeps_the_sharp_factor(graph, alpha):
    factor = theory.sharp_factor("balanced_cut", "ola", len(graph), directed=graph.is_directed(), alpha=alpha)
    assert brute.at_most(solve(graph, "ola", "balanced_cut", alpha=alpha).value, solve(graph, "ola").value, factor)
