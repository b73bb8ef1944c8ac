"""The scheme for pathwidth (Theorem 4 of the manual's page on the schemes).

For k = 0, 1, ..., remove ⌊εk⌋ vertices, and ask whether the rest has width at most k. A failure proves that the optimum
is above k. At the first success the removed vertices go in front, which adds at most their number to the width.
"""

import math
from fractions import Fraction
from itertools import count

import numpy as np

from vobench.algorithms.exact.commitment_search import Searches
from vobench.core.graph import Graph
from vobench.core.solutions import Solution
from vobench.runtime import tracking


def order(graph: Graph, epsilon: Fraction, depth: int) -> Solution:
    _, proved = tracking.hooks()
    aside: list[int] = []
    searches = Searches(graph, depth)
    nodes = 0
    for width in count():
        proved(width)
        if len(aside) < (size := min(graph.n, math.floor(epsilon * width))):
            while len(aside) < size:
                aside.append(_busiest(graph, aside))
            nodes += searches.nodes
            searches = Searches(graph.induced(graph.others(aside)), depth)
        if (found := searches.within(width)) is not None:
            break
    assert found is not None  # the width n is always enough
    rest = graph.others(aside)
    nodes += searches.nodes
    details = {"cells": nodes, "set_aside": len(aside), "step": "search"}
    return Solution(aside + [rest[v] for v in found], width, nodes, details=details)


def _busiest(graph: Graph, aside: list[int]) -> int:
    """Any vertex keeps the guarantee. One of high degree in the rest lowers its width most."""
    kept = ~np.isin(graph.tails, aside) & ~np.isin(graph.heads, aside)
    degrees = np.bincount(graph.tails[kept], minlength=graph.n) + np.bincount(graph.heads[kept], minlength=graph.n)
    degrees[aside] = -1
    return int(degrees.argmax())
