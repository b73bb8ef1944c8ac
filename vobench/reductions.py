"""Split a graph into pieces that can be ordered apart, and shrink them by rules that keep an optimal ordering.

Every problem splits into strong components. For fas, two more rules repeat as long as they apply:

- Opposite arcs cancel, since every ordering pays the lighter one.
- If v's only in-arc, from u, weighs at least as much as all its out-arcs, then v loses nothing by standing right after
  u, and the two are merged. Likewise for an only out-arc.

Each rule changes the cost of all remaining orderings by one constant.
"""

from dataclasses import dataclass, replace

from vobench import components
from vobench.graph import Graph, Order

MAX_ROUNDS = 20


@dataclass(frozen=True)
class Piece:
    """Vertex i of `graph` stands for the original vertices runs[i], in that order. A lone run has no graph."""

    runs: list[Order]
    graph: Graph | None
    reduced: bool

    def lift(self, order: Order) -> Order:
        return [v for i in order for v in self.runs[i]]


def pieces(graph: Graph, problem: str) -> list[Piece]:
    """The pieces, in the order in which to lay them out."""
    found = _split([[v] for v in range(graph.n)], graph)
    for _ in range(MAX_ROUNDS if problem == "fas" else 0):
        if all(piece.reduced for piece in found):
            break
        found = [part for piece in found for part in _reduce(piece)]
    return found


def _split(runs: list[Order], graph: Graph) -> list[Piece]:
    return [Piece([runs[v] for v in vertices], part, part is None) for vertices, part in components.split(graph)]


def _reduce(piece: Piece) -> list[Piece]:
    if piece.reduced or piece.graph is None:
        return [piece]
    runs, graph = _merged(piece.runs, piece.graph)
    if len(graph.tails) == len(piece.graph.tails):
        return [Piece(runs, graph, reduced=True)]
    parts = _split(runs, graph)
    return [replace(parts[0], reduced=True)] if len(parts) == 1 else parts


def _merged(runs: list[Order], graph: Graph) -> tuple[list[Order], Graph]:
    out: list[dict[int, int]] = [{} for _ in runs]
    into: list[dict[int, int]] = [{} for _ in runs]

    def add(u: int, v: int, weight: int) -> None:
        weight += out[u].pop(v, 0) - out[v].pop(u, 0)
        into[v].pop(u, None)
        into[u].pop(v, None)
        if weight:
            u, v = (u, v) if weight > 0 else (v, u)
            out[u][v] = into[v][u] = abs(weight)

    for arc in graph.arcs():
        add(*arc)
    merged = {v: list(run) for v, run in enumerate(runs)}
    queue = list(merged)
    while queue:
        v = queue.pop()
        for single, many in ((into, out), (out, into)):
            if len(single[v]) == 1 and sum(single[v].values()) >= sum(many[v].values()):
                u, _ = single[v].popitem()
                del many[u][v]
                for x, weight in list(many[v].items()):
                    del many[v][x], single[x][v]
                    add(*((u, x) if many is out else (x, u)), weight)
                    queue.append(x)
                run = merged.pop(v)
                merged[u] = merged[u] + run if many is out else run + merged[u]
                queue.append(u)
    name = {v: i for i, v in enumerate(merged)}
    arcs = {(name[u], name[v]): weight for u in merged for v, weight in out[u].items()}
    return list(merged.values()), Graph.from_arcs(len(merged), arcs)
