"""An optimal ordering by whatever is quickest: reduce the graph, then choose by the component.

Small components go to Held-Karp, and the others through the stages of `schedules.py`.
"""

from vobench.algorithms import held_karp
from vobench.algorithms.exact.tuning import SCOPE
from vobench.core.graph import Graph
from vobench.core.problems import Problem
from vobench.core.solutions import Solution
from vobench.runtime import clock


def order(graph: Graph, problem: Problem, threads: int, time_limit: float | None) -> Solution:
    if graph.n <= SCOPE.table_up_to and not graph.weights.dtype.hasobject:
        return held_karp.order(graph, problem, threads)
    with clock.paused():
        from vobench.algorithms.exact import pipeline, schedules
    stages = schedules.for_problem(problem, SCOPE.table_up_to)
    return pipeline.run_stages(graph, problem, threads, stages, 0, time_limit)
