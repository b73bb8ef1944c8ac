"""An ordering proved within 1 + ε, as cheaply as it can be. This goes beyond the paper.

It runs the stages of `exact`, from heuristics and cheap lower bounds to exhaustive searches, and only
while value > (1 + ε) × lower bound. The worst case is that of `exact`.
"""

from vobench.algorithms.exact import pipeline, schedules
from vobench.algorithms.exact.tuning import SCOPE
from vobench.core.graph import Graph
from vobench.core.problems import Problem
from vobench.core.solutions import Solution


def order(graph: Graph, problem: Problem, threads: int, epsilon: float, time_limit: float | None) -> Solution:
    stages = schedules.for_problem(problem, SCOPE.certified_table_up_to)
    return pipeline.run_stages(graph, problem, threads, stages, epsilon, time_limit)
