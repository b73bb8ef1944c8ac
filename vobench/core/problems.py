"""The objectives, in plain exact Python. This module judges every algorithm, so it imports none.

An ordering lists every vertex once. cut_i is the weight of the arcs from a vertex after position i to a vertex at or
before it; in an undirected graph, of the edges that cross there.

    fas        the weight of the backward arcs and self-loops (directed graphs only)
    cutwidth   the largest cut_i
    ola        the sum of all cut_i
    pathwidth  the largest number of vertices at or before i that have an in-neighbour after i (weights play no part)
    min_cut    cut_k, for a given k

Sums are exact. If any weight is a float, the exact sum is rounded once, at the end.
"""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable
from decimal import Decimal
from fractions import Fraction
from itertools import accumulate
from numbers import Integral, Rational, Real
from typing import TYPE_CHECKING, Any

from vobench.core.adapters import to_networkx
from vobench.core.errors import InvalidOrdering, NotApplicable, unknown
from vobench.core.parameters import integer

if TYPE_CHECKING:
    import networkx as nx

Number = int | float | Fraction
Edge = tuple[Hashable, Hashable, Number]

ORDERING_PROBLEMS = ("fas", "cutwidth", "ola", "pathwidth")
PROBLEMS = (*ORDERING_PROBLEMS, "min_cut")

# With float weights, "optimal" and every bound hold to within this relative error.
FLOAT_TOLERANCE = 1e-9


def evaluate(graph: nx.Graph, ordering: Iterable[Hashable], problem: str = "fas", *, k: int | None = None) -> Number:
    """The objective value of an ordering. `k` belongs to `min_cut` and defaults to half the vertices."""
    graph = for_problem(graph, problem)
    position = positions(graph, ordering)
    edges = weighted_edges(graph)
    arcs = ((position[u], position[v], Fraction(weight) if type(weight) is float else weight) for u, v, weight in edges)
    if not graph.is_directed():
        arcs = ((u, v, weight) if u > v else (v, u, weight) for u, v, weight in arcs)
    backward = (arc for arc in arcs if arc[0] >= arc[1])

    value: Number
    if problem == "pathwidth":
        last_in_neighbour: dict[int, int] = {}
        for tail, head, _ in backward:
            last_in_neighbour[head] = max(tail, last_in_neighbour.get(head, head))
        return max(_profile(len(graph), [(tail, head, 1) for head, tail in last_in_neighbour.items()]))
    if problem == "fas":
        value = sum(weight for _, _, weight in backward)
    elif problem == "ola":
        value = sum(weight * (tail - head) for tail, head, weight in backward)
    elif problem == "cutwidth":
        value = max(_profile(len(graph), backward))
    else:
        value = _profile(len(graph), backward)[cut_size(len(graph), k)]
    return _rounded(value) if any(isinstance(weight, float) for _, _, weight in edges) else value


def feedback_arcs(graph: nx.Graph, ordering: Iterable[Hashable]) -> list[tuple[Hashable, Hashable]]:
    """The backward arcs and self-loops, once for each parallel arc. Without them the graph is acyclic."""
    graph = for_problem(graph, "fas")
    position = positions(graph, ordering)
    return [(u, v) for u, v in graph.edges() if position[u] >= position[v]]


def cut_profile(graph: nx.Graph, ordering: Iterable[Hashable]) -> list[Number]:
    """cut_0, ..., cut_n."""
    position = positions(graph, ordering)
    arcs = [(position[u], position[v], weight) for u, v, weight in weighted_edges(graph)]
    if not graph.is_directed():
        arcs += [(head, tail, weight) for tail, head, weight in arcs]
    return _profile(len(graph), [arc for arc in arcs if arc[0] > arc[1]])


def for_problem(graph: nx.Graph, problem: str) -> nx.Graph:
    """The graph as the problem takes it. A symmetric matrix reads as undirected, but for fas it means two-way arcs."""
    graph = to_networkx(graph)
    if problem == "fas" and not graph.is_directed() and graph.graph.get("symmetric_matrix"):
        return graph.to_directed(as_view=True)
    check_problem(problem, graph.is_directed())
    return graph


def check_problem(problem: str, directed: bool = True) -> None:
    if problem not in PROBLEMS:
        raise unknown("problem", problem, PROBLEMS)
    if problem == "fas" and not directed:
        raise NotApplicable(
            "fas needs a directed graph, and this one is undirected. "
            "To take each edge as two arcs, use graph.to_directed(), or --directed for a file."
        )


def cut_size(n: int, k: int | None) -> int:
    """The checked size of a cut's left side."""
    size = n // 2 if k is None else integer(0).check("k", k)
    if size > n:
        raise NotApplicable(f"k must be from 0 to the number of vertices, {n}, not {k}.")
    return size


def positions(graph: nx.Graph, ordering: Iterable[Hashable]) -> dict[Hashable, int]:
    """Each vertex's place in the ordering, which must list every vertex once."""
    position: dict[Hashable, int] = {}
    for vertex in ordering:
        if vertex not in graph:
            raise InvalidOrdering(f"The ordering is not a permutation: {vertex!r} is not a vertex of the graph.")
        if vertex in position:
            raise InvalidOrdering(f"The ordering is not a permutation: it lists {vertex!r} twice.")
        position[vertex] = len(position)
    if len(position) < len(graph):
        missing = next(vertex for vertex in graph if vertex not in position)
        raise InvalidOrdering(f"The ordering is not a permutation: it lacks {missing!r}.")
    return position


def without_optima(graph: nx.Graph) -> nx.Graph:
    """A copy, less the optima that `generate` notes on a graph."""
    copy = graph.copy()
    for problem in PROBLEMS:
        copy.graph.pop(f"optimum_{problem}", None)
    return copy


def weighted_edges(graph: nx.Graph) -> list[Edge]:
    """Every edge with its checked weight, as a Python int, float or Fraction."""
    return [
        (u, v, weight if type(weight) is int and weight >= 0 else _checked(u, v, weight))
        for u, v, weight in graph.edges(data="weight", default=1)
    ]


def _checked(u: Hashable, v: Hashable, weight: Any) -> Number:
    number = weight.item() if hasattr(weight, "item") else weight  # numpy scalars overflow
    if isinstance(number, Integral) and int(number) >= 0:
        return int(number)
    if isinstance(number, Rational) and not number < 0:
        return Fraction(number)
    if isinstance(number, Real | Decimal) and 0 <= float(number) < math.inf:
        return Fraction(number) if isinstance(number, Decimal) else float(number)
    raise ValueError(
        f"The edge ({u!r}, {v!r}) has weight {weight!r}, but weights must be finite, non-negative numbers. "
        "Correct it, or remove the 'weight' attribute to count edges."
    )


def _rounded(value: Number) -> float:
    try:
        return float(value)
    except OverflowError:
        raise ValueError("The value is too large for a float. Scale the weights down, or use integers.") from None


def _profile(n: int, backward: Iterable[tuple[int, int, Any]]) -> list[Any]:
    change = [0] * (n + 1)
    for tail, head, weight in backward:
        change[head + 1] += weight
        change[tail + 1] -= weight
    return list(accumulate(change))


def ratio(value: Number, optimum: Number) -> float:
    if not optimum:
        return math.inf if value else 1.0
    try:
        return float(value / optimum)
    except OverflowError:
        return math.inf
