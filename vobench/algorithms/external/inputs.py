"""A graph as the text that a program reads. Parallel edges are added up, and loops are left out unless asked for."""

from collections.abc import Callable, Iterator
from fractions import Fraction

from vobench.core import problems
from vobench.core.errors import NotApplicable
from vobench.core.instance import Instance
from vobench.core.problems import Number
from vobench.runtime import memory

Edges = dict[tuple[int, int], Number]
Writer = Callable[[int, Edges, bool], Iterator[str]]


def text(instance: Instance, format: str, loops: bool = False) -> str:
    write, first = INPUTS[format]
    number = {label: i for i, label in enumerate(instance.labels, first)}
    directed = instance.graph.is_directed()
    edges: Edges = {}
    for u, v, weight in problems.weighted_edges(instance.graph):
        if u != v or loops:
            pair = number[u], number[v]
            edges[pair] = 1 if instance.problem == "pathwidth" else edges.get(pair, 0) + weight
    plain = {pair: float(weight) if isinstance(weight, Fraction) else weight for pair, weight in edges.items()}
    whole: Edges = {pair: int(weight) if weight == int(weight) else plain[pair] for pair, weight in edges.items()}
    return "".join(f"{line}\n" for line in write(len(number), whole, directed))


def _edgelist(n: int, edges: Edges, directed: bool) -> Iterator[str]:
    yield f"{n} {len(edges)}"
    yield from (f"{u} {v} {weight}" for (u, v), weight in edges.items())


def _dimacs(n: int, edges: Edges, directed: bool) -> Iterator[str]:
    yield f"p {'sp' if directed else 'edge'} {n} {len(edges)}"
    weighted = directed or _weighted(edges)
    yield from (f"{'a' if directed else 'e'} {u} {v}" + f" {weight}" * weighted for (u, v), weight in edges.items())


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


INPUTS: dict[str, tuple[Writer, int]] = {  # and the number of the first vertex
    "edgelist": (_edgelist, 0),
    "dimacs": (_dimacs, 1),
    "pace": (_pace, 1),
    "metis": (_metis, 1),
    "matrix": (_matrix, 0),
}
