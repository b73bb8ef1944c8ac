"""A uniformly random ordering: the baseline that every algorithm should beat."""

import random

from vobench.core.graph import Graph
from vobench.core.problems import Problem
from vobench.core.solutions import Solution


def order(graph: Graph, problem: Problem, threads: int, seed: int) -> Solution:
    return Solution(random.Random(seed).sample(range(graph.n), graph.n), work=graph.n)
