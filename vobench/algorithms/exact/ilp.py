"""Exact feedback arc set by integer programming: branch and cut over lazy cycle constraints, with HiGHS's simplex.

It starts from a local search ordering and a cycle packing, on the reduced components, and never uses Held-Karp.
"""

from vobench.algorithms.exact import pipeline, stages
from vobench.algorithms.exact.pipeline import Stage
from vobench.algorithms.exact.searches.branch_and_cut import BranchAndCut
from vobench.algorithms.exact.subproblem import Subproblem
from vobench.algorithms.exact.tuning import EFFORT, SHARES
from vobench.core.graph import Graph
from vobench.core.problems import Problem
from vobench.core.solutions import Solution


def order(graph: Graph, problem: Problem, threads: int, time_limit: float | None) -> Solution:
    steps = [Stage(_local_search, SHARES.brief), Stage(stages.cycle_packing, SHARES.brief), Stage(_branch_and_cut)]
    return pipeline.run_stages(graph, problem, threads, steps, 0, time_limit)


def _local_search(subproblem: Subproblem) -> None:
    subproblem.polish(EFFORT.quick_restarts)


def _branch_and_cut(subproblem: Subproblem) -> None:
    BranchAndCut(subproblem, stages.UNLIMITED, simplex=True).run()
