"""The minimum cut by each method: against brute force, against each other, and in the parts that small graphs skip."""

import math
from fractions import Fraction

import brute
import numpy as np
import pytest
from brute import at_most, graphs, same
from hypothesis import given
from hypothesis import strategies as st
from internals import encode

from vobench import NotApplicable, generate, min_cut, solve
from vobench.algorithms.catalogue import CUT_METHODS
from vobench.algorithms.min_cut import branch, minimum_cuts, rounded, tropical
from vobench.algorithms.min_cut.strassen import strassen_product
from vobench.algorithms.min_cut.tripartite import Tripartite


@pytest.mark.parametrize("method", CUT_METHODS)
@given(data=st.data())
def test_min_cut(method, data):
    graph = data.draw(graphs(weights=["unit", "small"] if method in ("matmul", "strassen") else None, max_n=9))
    k, epsilon = data.draw(st.integers(0, len(graph))), data.draw(st.sampled_from([0.1, 1, 3]))
    cut = min_cut(graph, k, method, epsilon=epsilon)
    least = brute.least_cut(graph, k)
    assert len(cut.left) == k
    assert same(cut.value, brute.entering(brute.arcs(graph), cut.left))
    assert at_most(cut.lower_bound, least)
    assert at_most(cut.value, least, 1 + epsilon if method == "rounded" else 1)


@pytest.mark.parametrize("family", ["digraph", "gnp", "tournament"])
@pytest.mark.parametrize("k", [3, 9, 14])
def test_cut_methods_agree(family, k):
    graph = generate(family, 18, k)
    cuts = {method: min_cut(graph, k, method) for method in ("branch", "tropical", "matmul", "strassen")}
    assert len({cut.value for cut in cuts.values()}) == 1
    assert all(cut.optimal and cut.work > 0 for cut in cuts.values())


@pytest.mark.parametrize("family", ["digraph", "gnp"])
def test_branch_splits_a_large_search_the_same_way_on_any_threads(family):
    graph = generate(family, 32, 0, p=0.5, weights="uniform")
    one, two = min_cut(graph, 16), min_cut(graph, 16, threads=2)
    assert (one.left, one.work) == (two.left, two.work)
    assert one.value == min_cut(graph, 16, "tropical", threads=2).value


@pytest.mark.parametrize("family", ["digraph", "gnp"])
@pytest.mark.parametrize("n", [13, 14])
def test_branch_with_its_dolls_and_subtrees_on_small_graphs(family, n, monkeypatch):
    monkeypatch.setattr(branch, "DOLLS_FROM", 0)
    monkeypatch.setattr(branch, "DIVE", 0)
    for seed in range(6):
        graph = encode(generate(family, n, seed, p=0.6, weights="uniform"), "cutwidth")[0]
        for sizes in ([n // 2], [3], range(2, n - 1)):
            cuts = minimum_cuts(graph, sizes, "branch", None, 1)
            assert cuts.values == cuts.lower_bounds == minimum_cuts(graph, sizes, "tropical", None, 1).values
            assert [len(left) for left in cuts.lefts] == list(sizes)
            assert [graph.matrix[np.ix_(graph.others(left), left)].sum() for left in cuts.lefts] == cuts.values


@pytest.mark.parametrize(
    ("shape", "work"), [((64, 64, 64), 7**2 * 16**3), ((33, 50, 70), 7**2 * 9 * 13 * 18), ((16, 40, 40), 16 * 40 * 40)]
)
def test_strassen_multiplies_exactly_and_less(shape, work):
    rng = np.random.default_rng(0)
    x, y = rng.integers(0, 2, shape[:2]), rng.integers(0, 2, shape[1:])
    product, multiplications = strassen_product(x, y)
    assert (product.tolist(), multiplications) == ((x @ y).tolist(), work)


@pytest.mark.parametrize("epsilon", [Fraction(1, 20), Fraction(1, 2), Fraction(3)])
def test_rounding_keeps_its_factor_among_triangles_of_nearly_equal_weight(epsilon):
    rng, excesses = np.random.default_rng(0), []
    for _ in range(60):
        a, b, c = rng.integers(1000, rng.choice([1200, 4000, 10**5]), (3, 4, 4))
        graph, least = Tripartite(a, b, c), int((a[:, :, None] + b + c[:, None, :]).min())
        triangle, _ = rounded._light_triangle(graph, 10**6, epsilon)
        excesses.append(Fraction(graph.weight(triangle), least) - 1)
    assert 0 < max(excesses) <= min(epsilon, 1)


def test_a_rounded_cut_proves_only_its_weight_over_its_factor():
    graph = generate("digraph", 12, p=0.6, weights="uniform")
    for result in (min_cut(graph, method="rounded", epsilon=0.5), solve(graph, "min_cut", "rounded", epsilon=0.5)):
        assert (result.lower_bound, result.optimal) == (math.ceil(result.value / 1.5), False)


def test_tropical_counts_every_cut_once():
    assert solve(generate("digraph", 11), "min_cut", "tropical", k=4).work == math.comb(11, 4)


@pytest.mark.parametrize("bits", [14, 15, 16, 31, 32, 62, 70])
def test_tropical_at_the_edge_of_each_cell_and_in_shares(bits, monkeypatch):
    monkeypatch.setattr(tropical, "THREADS_FROM", 0)
    for seed in range(12):
        graph = generate("tournament", 7, seed, weights="uniform", max_weight=9)
        u, v = list(graph.edges)[seed]
        graph[u][v]["weight"] += 2**bits - 200
        assert min_cut(graph, 3, "tropical", threads=2).value == brute.least_cut(graph, 3)


def test_guessing_refuses_wide_weights():
    with pytest.raises(NotApplicable, match="rounded"):
        min_cut(generate("tournament", 21, weights="uniform", max_weight=10**6), method="matmul")


def test_the_size_is_half_by_default_and_at_most_all():
    graph = generate("digraph", 9)
    assert [len(min_cut(graph, k).left) for k in (None, 0, 9)] == [4, 0, 9]
    for k in (-1, 10):
        with pytest.raises(ValueError, match="k must"):
            min_cut(graph, k)
