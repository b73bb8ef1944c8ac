"""The 2-approximation for pathwidth (Theorem 2): a narrowest prefix of p = αn vertices, then the rest optimally.

A prefix's width is measured in the whole graph, so it is at most the optimum; and so is the pathwidth of the rest.

A vertex of a prefix stops counting once it is *closed*: all its in-neighbours are placed. Placing vertices only as the
next closing needs them, the width is the largest |in-neighbours of T outside T| over the closed sets T, and p - |T| at
the end. So a prefix of width b exists just when p - b vertices can be closed within b. That is a chain search on the
reversed graph, which visits no set of more than p vertices.
"""

from vobench.algorithms.exact import commitment_search
from vobench.algorithms.exact.searches.chains import ChainSearch
from vobench.core.graph import Graph
from vobench.core.problems import PATHWIDTH, Problem
from vobench.core.solutions import Solution


def order(graph: Graph, problem: Problem, threads: int, alpha: float, depth: int) -> Solution:
    if not graph.n:
        return Solution([])
    size = max(1, round(alpha * graph.n))
    search = ChainSearch(graph.reversed(), PATHWIDTH)
    width = 0
    while (closed := search.find(width, size - width)) is None:
        width += 1
    needed = [u for v in closed for u in (*graph.tails[graph.heads == v].tolist(), v)]
    prefix = list(dict.fromkeys([*needed, *range(graph.n)]))[:size]

    others = graph.others(prefix)
    rest = commitment_search.order(graph.induced(others), depth=depth)
    return Solution(prefix + [others[v] for v in rest.order], max(width, rest.lower_bound), search.nodes + rest.work)
