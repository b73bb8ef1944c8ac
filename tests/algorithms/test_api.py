import math
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import vobench
from vobench import generate, solve

TRIANGLE = nx.DiGraph([(0, 1), (1, 2), (2, 0)])
FAS_SOLVERS = ["exact", "held_karp", "ilp", "certified"]


@pytest.mark.parametrize("algorithm", ["exact", "ilp", "certified", "greedy"])
def test_many_vertices_with_one_arc(algorithm):
    graph = nx.empty_graph(10_000, nx.DiGraph)
    graph.add_edge(7000, 3)
    result = solve(graph, "fas", algorithm)
    assert (result.value, len(result.ordering), result.optimal) == (0, 10_000, True)


def test_one_edge_among_isolated_vertices():
    graph = nx.empty_graph(100)
    graph.add_edge(5, 60)
    result = solve(graph, "cutwidth")
    assert (result.value, sorted(result.ordering)) == (1, list(range(100)))


@pytest.mark.parametrize("algorithm", FAS_SOLVERS)
@pytest.mark.parametrize(
    ("graph", "optimum"),
    [
        (nx.DiGraph([*TRIANGLE.edges, (3, 4), (4, 5), (5, 3), (2, 3)]), 2),
        (generate("de_bruijn", 4), 4),
        (nx.MultiDiGraph(2 * list(nx.cycle_graph(5).to_directed().edges)), 10),
        (nx.relabel_nodes(TRIANGLE, {0: 900, 1: 257, 2: -4}), 1),
        (nx.relabel_nodes(TRIANGLE, {0: "a", 1: (1, 2), 2: frozenset()}), 1),
    ],
)
def test_feedback_arcs_of_awkward_graphs(graph, optimum, algorithm):
    result = solve(graph, "fas", algorithm)
    assert result.value == len(result.feedback_arcs) == optimum
    rest = graph.copy()
    rest.remove_edges_from(result.feedback_arcs)
    assert nx.is_directed_acyclic_graph(rest)


@pytest.mark.parametrize("weight", [-1, math.nan, math.inf, "3", None])
def test_bad_weights_are_refused(weight):
    with pytest.raises(ValueError, match="non-negative"):
        solve(nx.DiGraph([(0, 1, {"weight": weight})]))


def test_fractions_stay_exact():
    graph = nx.DiGraph([(0, 1, {"weight": Fraction(1, 3)}), (1, 0, {"weight": Fraction(1, 2)})])
    assert solve(graph).value == Fraction(1, 3)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"algorithm": "bosted"}, "Did you mean 'boosted'"),
        ({"problem": "tsp"}, "Valid choices: fas, cutwidth"),
        ({"algorithm": "boosted", "levle": 2}, "Did you mean 'level'"),
        ({"algorithm": "boosted", "level": 0}, "at least 1"),
        ({"algorithm": "boosted", "level": 2, "epsilon": 0.5}, "only one"),
        ({"algorithm": "boosted", "problem": "ola"}, "solves fas, not ola"),
        ({"algorithm": "balanced_cut", "problem": "ola", "alpha": 1}, "between 0 and 1"),
        ({"threads": 0}, "threads"),
    ],
)
def test_mistakes_are_named(arguments, message):
    with pytest.raises(ValueError, match=message):
        solve(TRIANGLE, **arguments)


def test_fas_needs_direction():
    with pytest.raises(vobench.NotApplicable, match="to_directed"):
        solve(nx.path_graph(3))


@pytest.mark.parametrize(("algorithm", "n"), [("held_karp", 45), ("boosted", 46), ("balanced_cut", 90)])
def test_a_table_that_cannot_fit_is_refused_with_its_size(algorithm, n):
    with pytest.raises(vobench.TooLarge, match="TiB"):
        solve(generate("tournament", n), "fas", algorithm)


@pytest.mark.parametrize("ordering", [[0, 1], [0, 1, 1], [0, 1, 5]])
def test_evaluate_wants_a_permutation(ordering):
    with pytest.raises(ValueError, match="not a permutation"):
        vobench.evaluate(TRIANGLE, ordering)


def test_epsilon_picks_the_lowest_level():
    assert solve(TRIANGLE, "fas", "boosted", epsilon=1 / 3).params["level"] == 3
    assert solve(TRIANGLE, "fas", "boosted", epsilon=0.3).params["level"] == 4
    assert solve(TRIANGLE, "fas", "boosted", epsilon=0.5, cut="rounded").params["level"] == 4


def test_a_bound_between_whole_numbers_is_not_rounded_up():
    arcs = [(0, 2, 1), (1, 0, 1), (1, 2, 1), (2, 0, Fraction(3, 2)), (2, 1, Fraction(3, 2))]
    graph = nx.DiGraph([(u, v, {"weight": weight}) for u, v, weight in arcs])
    assert solve(graph, "ola", "balanced_cut").lower_bound <= solve(graph, "ola").value == Fraction(5, 2)


MATRIX = np.array([[9, 3, 0], [0, 0, 4], [2, 0, 0]])


@pytest.mark.parametrize(
    ("matrix", "ordering"),
    [
        (MATRIX, [0, 1, 2]),
        (np.where(MATRIX == 0, np.nan, MATRIX), [0, 1, 2]),
        (sparse.csr_array(MATRIX), [0, 1, 2]),
        (sparse.coo_matrix(MATRIX), [0, 1, 2]),
        (pd.DataFrame(MATRIX, list("abc"), list("abc"))[list("cab")], list("abc")),
        (pd.DataFrame(MATRIX, columns=list("abc")), list("abc")),
    ],
)
def test_a_matrix_is_a_graph(matrix, ordering):
    result = solve(matrix, "fas")
    assert (result.value, result.ordering) == (2, ordering)
    assert vobench.evaluate(matrix, ordering[::-1]) == 7


@pytest.mark.parametrize("matrix", [np.ones((2, 3)), pd.DataFrame(MATRIX, list("abc"), list("abx")), -MATRIX, [[0]]])
def test_what_is_no_graph_is_refused(matrix):
    with pytest.raises(ValueError, match=r"square|labels|non-negative"):
        solve(matrix)


def test_short_runs_keep_a_true_user_time():
    results = [solve(generate("tournament", 18), "fas", "held_karp") for _ in range(30)]
    assert all(result.cpu_seconds > 0 == result.system_seconds for result in results)
