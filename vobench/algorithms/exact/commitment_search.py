"""Exact pathwidth, by a search over suffixes for a rising width bound, one strong component at a time.

For a suffix T, the objective counts d(T) = |out-neighbours of T outside T|. Suffixes that failed are remembered, and a
vertex that does not raise d is committed to. The worst case is 2^n sets; most graphs need far fewer.
"""

from vobench import components
from vobench.algorithms.exact.searches.chains import ChainSearch
from vobench.answer import Answer
from vobench.graph import Graph, Order


def order(graph: Graph, problem: str = "pathwidth", threads: int = 1) -> Answer:
    ordering: Order = []
    width = work = 0
    for vertices, piece in components.split(graph):
        if piece is None:
            ordering += vertices
            continue
        search = ChainSearch(piece, "pathwidth")
        while (suffix := search.find(width, piece.n)) is None:
            width = search.next_bound
        ordering += [vertices[v] for v in reversed(suffix)]
        work += search.nodes
    return Answer(ordering, width, work)
