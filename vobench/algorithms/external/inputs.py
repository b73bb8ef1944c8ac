"""A graph as the text that a program reads. Parallel edges are added up, and loops are left out unless asked for."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from vobench.core.errors import NotApplicable
from vobench.core.labelled import LabelledGraph
from vobench.core.numbers import Number
from vobench.runtime import memory

Edges = dict[tuple[int, int], Number]


class InputFormat(NamedTuple):
    lines: Callable[[int, Edges, bool], Iterator[str]]
    first_vertex: int


def text(graph: LabelledGraph, format: str, weighted: bool = True, loops: bool = False) -> str:
    lines, first = INPUTS[format]
    edges: Edges = {}
    for u, v, weight in graph.arcs():
        if u != v or loops:
            pair = u + first, v + first
            edges[pair] = edges.get(pair, 0) + weight if weighted else 1
    plain: Edges = {pair: int(weight) if weight == int(weight) else float(weight) for pair, weight in edges.items()}
    return "".join(f"{line}\n" for line in lines(graph.n, plain, graph.directed))


def _edgelist(n: int, edges: Edges, directed: bool) -> Iterator[str]:
    yield f"{n} {len(edges)}"
    yield from (f"{u} {v} {weight}" for (u, v), weight in edges.items())


def _dimacs(n: int, edges: Edges, directed: bool) -> Iterator[str]:
    yield f"p {'sp' if directed else 'edge'} {n} {len(edges)}"
    weighted = directed or _weighted(edges)
    kind = "a" if directed else "e"
    for (u, v), weight in edges.items():
        yield f"{kind} {u} {v} {weight}" if weighted else f"{kind} {u} {v}"


def _pace(n: int, edges: Edges, directed: bool) -> Iterator[str]:
    """`.gr`, or for a directed graph the format of 2022."""
    if _weighted(edges):
        raise NotApplicable("PACE's formats have no weights, and this graph does. Use another input, such as dimacs.")
    yield from _metis(n, edges, directed) if directed else (f"p tw {n} {len(edges)}", *(f"{u} {v}" for u, v in edges))


def _metis(n: int, edges: Edges, directed: bool) -> Iterator[str]:
    weighted = _weighted(edges)
    rows: list[list[str]] = [[] for _ in range(n + 1)]
    for (u, v), weight in _arcs(edges, directed).items():
        rows[u].append(f"{v} {weight}" if weighted else str(v))
    yield f"{n} {len(edges)} {int(weighted)}"
    yield from map(" ".join, rows[1:])


def _matrix(n: int, edges: Edges, directed: bool) -> Iterator[str]:
    memory.check(8 * n * n, f"The text of a matrix of {n} vertices")
    arcs = _arcs(edges, directed)
    yield str(n)
    yield from (" ".join(str(arcs.get((u, v), 0)) for v in range(n)) for u in range(n))


def _weighted(edges: Edges) -> bool:
    return any(weight != 1 for weight in edges.values())


def _arcs(edges: Edges, directed: bool) -> Edges:
    return edges if directed else edges | {(v, u): weight for (u, v), weight in edges.items()}


INPUTS = {
    "edgelist": InputFormat(_edgelist, 0),
    "dimacs": InputFormat(_dimacs, 1),
    "pace": InputFormat(_pace, 1),
    "metis": InputFormat(_metis, 1),
    "matrix": InputFormat(_matrix, 0),
}
