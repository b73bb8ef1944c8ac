"""The objectives straight from their definitions, and strategies for small graphs. Shares no code with vobench."""

from decimal import Decimal
from fractions import Fraction
from itertools import combinations, permutations

import networkx as nx
import numpy as np
from hypothesis import strategies as st

PROBLEMS = ("fas", "cutwidth", "ola", "pathwidth")

WEIGHTS = {
    "unit": st.just(1),
    "small": st.integers(0, 9),
    "medium": st.integers(1, 10**4),
    "wide": st.integers(1, 10**15) | st.integers(1, 5),
    "huge": st.integers(10**30, 10**30 + 9) | st.integers(1, 10**31) | st.integers(1, 3),
    "float": st.floats(1e-6, 1e6) | st.sampled_from([0.1, 0.2, 0.3]),
    "exact_mix": st.integers(0, 3) | st.fractions(0, 4, max_denominator=6) | st.decimals(0, 4, places=1),
    "any_mix": st.integers(0, 3)
    | st.sampled_from([Fraction(3, 2), Decimal("0.7"), 0.1, 2.0, np.int8(100), np.uint64(7), np.float32(0.3), True]),
}


@st.composite
def graphs(draw, directed=None, weights=None, max_n=6):
    directed = draw(st.booleans()) if directed is None else directed
    weight = WEIGHTS[draw(st.sampled_from(weights or list(WEIGHTS)))]
    n = draw(st.integers(0, max_n) | st.just(max_n))
    graph = nx.MultiDiGraph() if directed else nx.MultiGraph()
    graph.add_nodes_from(draw(st.permutations(range(n))))
    if n:
        vertex = st.integers(0, n - 1)
        size = draw(st.integers(0, n * n))
        graph.add_weighted_edges_from(draw(st.lists(st.tuples(vertex, vertex, weight), min_size=size, max_size=size)))
    return graph


def graphs_for(problem, **options):
    return graphs(directed=True if problem == "fas" else None, **options)


def exactly(weight):
    weight = weight.item() if isinstance(weight, np.generic) else weight
    return Fraction(weight) if isinstance(weight, float | Decimal) else weight


def arcs(graph):
    found = [(u, v, exactly(w)) for u, v, w in graph.edges(data="weight", default=1)]
    return found if graph.is_directed() else found + [(v, u, w) for u, v, w in found]


def entering(all_arcs, left):
    return sum(w for u, v, w in all_arcs if v in left and u not in left)


def cost(graph, order, problem):
    return _cost(arcs(graph), list(order), problem)


def _cost(all_arcs, order, problem):
    if problem == "fas":
        return sum(w for u, v, w in all_arcs if order.index(u) >= order.index(v))
    prefixes = [set(order[:i]) for i in range(len(order) + 1)]
    if problem == "pathwidth":
        return max(len({v for u, v, _ in all_arcs if v in left and u not in left}) for left in prefixes)
    return (max if problem == "cutwidth" else sum)(entering(all_arcs, left) for left in prefixes)


def optimum(graph, problem):
    all_arcs = arcs(graph)
    return min(_cost(all_arcs, order, problem) for order in permutations(graph))


def least_cut(graph, k):
    all_arcs = arcs(graph)
    return min(entering(all_arcs, set(left)) for left in combinations(graph, k))


def at_most(a, b, factor=1):
    """a ≤ factor × b: exactly for integers, and within the documented tolerance where a float is involved."""
    loose = any(isinstance(x, float | Fraction) for x in (a, b))
    slack = Fraction(1, 10**9) if loose else Fraction(1, 10**15) if factor % 1 else 0
    return Fraction(a) <= Fraction(b) * Fraction(factor) * (1 + slack)


def same(a, b):
    return at_most(a, b) and at_most(b, a)
