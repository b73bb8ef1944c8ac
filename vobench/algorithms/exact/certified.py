"""An ordering proved within 1 + ε, as cheaply as it can be. This goes beyond the paper.

It climbs the stages of `exact`, from heuristics and cheap lower bounds to exhaustive searches, and only
while value > (1 + ε) × lower bound. The worst case is that of `exact`.
"""

from vobench.algorithms.exact import pipeline, stages
from vobench.core.graph import Graph
from vobench.core.solutions import Answer

TABLE_UP_TO = 10  # vertices at which Held-Karp is the cheapest bound there is


def order(graph: Graph, problem: str, threads: int, epsilon: float, time_limit: float | None) -> Answer:
    return pipeline.climb(graph, problem, threads, stages.ladder(problem, TABLE_UP_TO), epsilon, time_limit)
