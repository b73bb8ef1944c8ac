"""Exact feedback arc set by integer programming: branch and cut over lazy cycle constraints, with HiGHS's simplex.

It starts from a local search ordering and a cycle packing, on the reduced pieces, and never uses Held-Karp.
"""

from vobench.algorithms.exact import pipeline, stages
from vobench.algorithms.exact.pipeline import Stage
from vobench.algorithms.exact.searches.branch_and_cut import BranchAndCut
from vobench.algorithms.exact.subproblem import Bracket
from vobench.core.graph import Graph
from vobench.core.solutions import Answer


def order(graph: Graph, problem: str, threads: int, time_limit: float | None) -> Answer:
    steps = [Stage(_local_search, 0.2), Stage(stages.cycle_packing, 0.2), Stage(_branch_and_cut)]
    return pipeline.climb(graph, problem, threads, steps, 0, time_limit)


def _local_search(bracket: Bracket) -> None:
    bracket.polish(stages.QUICK_RESTARTS)


def _branch_and_cut(bracket: Bracket) -> None:
    BranchAndCut(bracket, stages.UNLIMITED, simplex=True).run()
