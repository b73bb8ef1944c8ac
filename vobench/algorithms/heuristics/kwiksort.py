"""KwikSort (Ailon, Charikar and Newman) for fas: quicksort around a random pivot, by the heavier arc of each pair.

A tie goes to a random side. Its known factors are in expectation and for tournaments only, so none is claimed.
"""

import random

from vobench.core.graph import Graph
from vobench.core.problems import Problem
from vobench.core.solutions import Solution


def order(graph: Graph, problem: Problem, threads: int, seed: int) -> Solution:
    rng = random.Random(seed)
    weight = {(u, v): w for u, v, w in graph.arcs()}
    ordering = []
    pending = [list(range(graph.n))]
    comparisons = 0
    while pending:
        vertices = pending.pop()
        if len(vertices) < 2:
            ordering += vertices
            continue
        pivot = vertices.pop(rng.randrange(len(vertices)))
        before: list[int] = []
        after: list[int] = []
        for v in vertices:
            lead = weight.get((v, pivot), 0) - weight.get((pivot, v), 0)
            (before if (lead or rng.random() - 0.5) > 0 else after).append(v)
        comparisons += len(vertices)
        pending += [after, [pivot], before]
    return Solution(ordering, work=comparisons)
