"""Exact pathwidth, by a search over suffixes for a rising width bound, one strong component at a time.

For a suffix T, the objective counts d(T) = |out-neighbours of T outside T|. Suffixes that failed are remembered, and a
vertex that does not raise d is committed to. That is `depth` 0, which visits O*(1.984^n) sets. A greater depth commits
to more, for a lower base and a higher polynomial: see `searches/commitments.py`.
"""

from vobench.algorithms.exact.searches.chains import ChainSearch
from vobench.algorithms.exact.searches.commitments import Commitments
from vobench.algorithms.reductions import Reduction
from vobench.core.graph import Graph
from vobench.core.solutions import Solution


def order(graph: Graph, problem: str = "pathwidth", threads: int = 1, depth: int = 0) -> Solution:
    reduction = Reduction(graph, "pathwidth")
    orders = []
    width = 0
    work = 0
    for component in reduction.components:
        search = Commitments(component, depth) if depth else ChainSearch(component, "pathwidth")
        while (suffix := search.find(width, component.n)) is None:
            width = search.next_bound
        orders.append(suffix[::-1])
        work += search.nodes
    return Solution(reduction.lift(orders), width, work)
