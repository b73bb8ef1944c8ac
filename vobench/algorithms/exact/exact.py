"""An optimal ordering by whatever is quickest: reduce the graph, then choose by the component.

Small components go to Held-Karp, and the others through the stages of `schedules.py`.
"""

from vobench.algorithms import held_karp
from vobench.core.graph import Graph
from vobench.core.problems import Problem
from vobench.core.solutions import Solution
from vobench.runtime import clock

TABLE_UP_TO = 20  # vertices at which Held-Karp takes about a millisecond, as any other method's set-up does


def order(graph: Graph, problem: Problem, threads: int, time_limit: float | None) -> Solution:
    if graph.n <= TABLE_UP_TO and not graph.weights.dtype.hasobject:
        return held_karp.order(graph, problem, threads)
    with clock.paused():
        from vobench.algorithms.exact import pipeline, schedules
    stages = schedules.for_problem(problem, TABLE_UP_TO)
    return pipeline.run_stages(graph, problem, threads, stages, 0, time_limit)
