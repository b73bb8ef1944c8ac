"""The judge, against the definitions."""

import math
from decimal import Decimal
from fractions import Fraction

import brute
import networkx as nx
import numpy as np
import pytest
from brute import graphs, graphs_for
from hypothesis import given
from hypothesis import strategies as st

from vobench import evaluate, feedback_arcs, generate
from vobench.core import judge, numbers
from vobench.core.adapters import forget_optima, from_networkx


@pytest.mark.parametrize("problem", brute.PROBLEMS)
@given(data=st.data())
def test_any_ordering_costs_what_the_definition_says(problem, data):
    graph = data.draw(graphs_for(problem))
    ordering = data.draw(st.permutations(list(graph)))
    value, exact = evaluate(graph, ordering, problem), brute.cost(graph, ordering, problem)
    assert value == (float(exact) if isinstance(value, float) else exact)


@given(graphs(weights=["small"]), st.data())
def test_any_cut_weighs_what_enters_its_left_side(graph, data):
    ordering = data.draw(st.permutations(list(graph)))
    cuts = [brute.entering(brute.arcs(graph), ordering[:k]) for k in range(len(graph) + 1)]
    assert [evaluate(graph, ordering, "min_cut", k=k) for k in range(len(cuts))] == cuts
    assert judge.cut_profile(from_networkx(graph), [list(graph).index(v) for v in ordering]) == cuts
    assert evaluate(graph, ordering, "min_cut") == cuts[len(graph) // 2]


def test_floats_are_added_exactly_and_rounded_once():
    graph = nx.DiGraph([(v, 0, {"weight": 0.1}) for v in range(1, 11)])
    assert repr(evaluate(graph, range(11))) == "1.0"
    nx.set_edge_attributes(graph, 1e308, "weight")
    with pytest.raises(ValueError, match="too large"):
        evaluate(graph, range(11))


@pytest.mark.parametrize(
    ("weight", "value"),
    [(0.0, 0.0), (np.int8(0), 0), (Fraction(0), Fraction(0)), (Decimal("0.1"), Fraction(1, 10)), (np.True_, 1)],
)
def test_a_weight_keeps_its_exact_value(weight, value):
    assert repr(evaluate(nx.DiGraph([(1, 0, {"weight": weight})]), [0, 1])) == repr(value)


def test_a_symmetric_matrix_has_two_way_arcs_for_fas_and_an_undirected_graph_has_none():
    assert evaluate(np.array([[0, 3], [3, 0]]), [0, 1], "fas") == 3
    with pytest.raises(ValueError, match="directed"):
        evaluate(nx.path_graph(2), [0, 1], "fas")


def test_loops_and_parallel_arcs_are_each_fed_back():
    assert feedback_arcs(nx.MultiDiGraph([(0, 0), (0, 1), (1, 0), (1, 0)]), [0, 1]) == [(0, 0), (1, 0), (1, 0)]


def test_a_copy_can_be_rid_of_the_optima_that_would_give_the_answer_away():
    graph = generate("cycle", 5)
    assert not any(key.startswith("optimum") for key in forget_optima(graph.copy()).graph)
    assert graph.graph["optimum_cutwidth"] == 2


@pytest.mark.parametrize(
    ("value", "optimum", "ratio"), [(3, 2, 1.5), (0, 0, 1), (1, 0, math.inf), (10**400, 1, math.inf)]
)
def test_a_ratio_at_its_edges(value, optimum, ratio):
    assert numbers.ratio(value, optimum) == ratio
