"""Make a graph with whole weights as small as a property allows: fewer vertices, fewer arcs, and lower weights."""

from collections.abc import Callable, Hashable, Iterator
from itertools import chain, combinations

import networkx as nx

Weights = dict[tuple[Hashable, Hashable], int]


def shrink(graph: nx.Graph, holds: Callable[[nx.Graph], bool], most_tries: int) -> nx.Graph:
    """Take the first smaller graph on which it holds, again and again. Vertices keep their order, as it breaks ties."""
    tries = 0
    while True:
        for smaller in chain(_fewer_vertices(graph), _fewer_arcs(graph), _lower_weights(graph)):
            tries += 1
            if tries > most_tries:
                return graph
            if holds(smaller):
                graph = smaller
                break
        else:
            return graph


def _weights(graph: nx.Graph) -> Weights:
    return {(u, v): weight for u, v, weight in graph.edges(data="weight")}


def _built(like: nx.Graph, weights: Weights, without: tuple[Hashable, ...] = ()) -> nx.Graph:
    graph = type(like)()
    graph.add_nodes_from(v for v in like if v not in without)
    for (u, v), weight in weights.items():
        if weight and u != v and u in graph and v in graph:
            graph.add_edge(u, v, weight=weight + graph.get_edge_data(u, v, {"weight": 0})["weight"])
    return graph


def _fewer_vertices(graph: nx.Graph) -> Iterator[nx.Graph]:
    """Also two at a time, since an algorithm that halves depends on the parity; and merged into a neighbour."""
    weights = _weights(graph)
    for count in (1, 2):
        if len(graph) - count >= 2:
            yield from (_built(graph, weights, gone) for gone in combinations(graph, count))
    if len(graph) > 2:
        for u, v in weights:
            yield _merged(graph, u, v)
            yield _merged(graph, v, u)


def _merged(graph: nx.Graph, kept: Hashable, gone: Hashable) -> nx.Graph:
    weights: Weights = {}
    for ends, weight in _weights(graph).items():
        u, v = (kept if end == gone else end for end in ends)
        weights[u, v] = weights.get((u, v), 0) + weight
    heaviest = max(_weights(graph).values())
    return _built(graph, {arc: min(weight, heaviest) for arc, weight in weights.items()}, (gone,))


def _fewer_arcs(graph: nx.Graph) -> Iterator[nx.Graph]:
    weights = _weights(graph)
    for arc in weights:
        yield _built(graph, weights | {arc: 0})
    for arc, other in combinations(weights, 2):
        yield _built(graph, weights | {arc: 0, other: 0})


def _lower_weights(graph: nx.Graph) -> Iterator[nx.Graph]:
    """All in proportion; those of one value together, since a tight case rests on ties; and one at a time."""
    weights = _weights(graph)
    values = sorted(set(weights.values()))
    heaviest = max(values, default=1)
    for top in _below(heaviest, [*range(2, 13), *(heaviest // divisor for divisor in range(2, 13))]):
        yield _built(graph, {arc: max(1, round(weight * top / heaviest)) for arc, weight in weights.items()})
    for value in values:
        for lower in _below(value, values):
            yield _built(graph, {arc: lower if weight == value else weight for arc, weight in weights.items()})
    for arc, weight in weights.items():
        for lower in _below(weight, values):
            yield _built(graph, weights | {arc: lower})


def _below(weight: int, others: list[int]) -> list[int]:
    """The lower weights to try, the lowest first."""
    halfway = [weight - (weight >> shift) for shift in range(1, weight.bit_length())]
    return sorted({lower for lower in (1, *halfway, *others) if 0 < lower < weight})
