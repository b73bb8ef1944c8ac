"""Exact feedback arc set by integer programming: branch and cut over lazy cycle constraints, with HiGHS's simplex.

It starts from a local search ordering and a cycle packing, on the reduced pieces, and never uses Held-Karp.
"""

from vobench.algorithms.exact import ladder, stages
from vobench.answer import Answer
from vobench.graph import Graph


def order(graph: Graph, problem: str, threads: int, time_limit: float | None) -> Answer:
    steps = [stages.heuristic, stages.cycle_packing, stages.branch_and_cut]
    return ladder.climb(graph, problem, threads, steps, 0, time_limit)
