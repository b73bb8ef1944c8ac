"""The minimum cut as a problem of its own. The ordering is the left side and then the rest."""

from vobench.algorithms.min_cut import minimum_cuts
from vobench.core.graph import Graph
from vobench.core.problems import Problem
from vobench.core.solutions import Solution


def order(graph: Graph, problem: Problem, threads: int, k: int, method: str, epsilon: float | None = None) -> Solution:
    cuts = minimum_cuts(graph, [k], method, epsilon, threads)
    return Solution(cuts.lefts[0] + graph.others(cuts.lefts[0]), cuts.lower_bounds[0], cuts.work)
