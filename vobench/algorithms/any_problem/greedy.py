"""Always place the vertex whose step costs least."""

from vobench.core.graph import Graph
from vobench.core.problems import Problem
from vobench.core.solutions import Solution
from vobench.core.steps import checked_step


def order(graph: Graph, problem: Problem, threads: int = 1) -> Solution:
    assert graph.steps
    ordering: list[int] = []
    placed = 0
    for _ in range(graph.n):
        costs = {v: checked_step(problem, graph.steps, placed, v) for v in range(graph.n) if not placed >> v & 1}
        ordering.append(min(costs, key=costs.__getitem__))
        placed |= 1 << ordering[-1]
    return Solution(ordering, work=graph.n * (graph.n + 1) // 2)
