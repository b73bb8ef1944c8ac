"""Exact pathwidth, by a search over suffixes for a rising width bound, one strong component at a time.

For a suffix T, the objective counts d(T) = |out-neighbours of T outside T|. Suffixes that failed are remembered, and a
vertex that does not raise d is committed to. That is `depth` 0, which visits O*(1.984^n) sets. A greater depth commits
to more, for a lower base and a higher polynomial: see `searches/commitments.py`.
"""

from vobench.algorithms.exact.searches.chains import ChainSearch
from vobench.algorithms.exact.searches.commitments import Commitments
from vobench.algorithms.reductions import Reduction
from vobench.core.graph import Graph
from vobench.core.solutions import Answer


def order(graph: Graph, problem: str = "pathwidth", threads: int = 1, depth: int = 0) -> Answer:
    reduction, orders, width, work = Reduction(graph, "pathwidth"), [], 0, 0
    for piece in reduction.pieces:
        search = Commitments(piece, depth) if depth else ChainSearch(piece, "pathwidth")
        while (suffix := search.find(width, piece.n)) is None:
            width = search.next_bound
        orders.append(suffix[::-1])
        work += search.nodes
    return Answer(reduction.lift(orders), width, work)
