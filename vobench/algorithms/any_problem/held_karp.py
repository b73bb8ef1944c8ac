"""Dynamic programming over all 2^n sets of vertices, as Bodlaender, Fomin, Koster, Kratsch and Thilikos give it."""

from functools import partial

import numpy as np

from vobench.algorithms.any_problem.stepper import Stepper, with_stepper
from vobench.core.graph import Graph
from vobench.core.problems import Problem
from vobench.core.solutions import Solution
from vobench.core.steps import checked_step
from vobench.kernels import stepping
from vobench.runtime import memory

_SLICE = 2**14  # sets between looks at a failed step, and at Ctrl-C


def order(graph: Graph, problem: Problem, threads: int) -> Solution:
    return with_stepper(graph, problem, partial(_search, graph, problem))


def _search(graph: Graph, problem: Problem, stepper: Stepper) -> Solution:
    memory.claim(8 << graph.n, _describe(graph.n))
    table = np.zeros(2**graph.n, stepper.cell)
    for start in range(1, len(table), _SLICE):
        stepper.run(stepping.fill_table, table, start, min(start + _SLICE, len(table)))
    best = _trace_back(graph, problem, table)
    stepper.confirm(int(table[-1]), graph.cost(problem, best))
    return Solution(best, int(table[-1]), len(table), details=dict(stepper.details))


def check(graph: Graph, problem: Problem) -> None:
    memory.check(8 << graph.n, _describe(graph.n))


def _describe(n: int) -> str:
    return f"The Held-Karp table of 2^{n} subsets"


def _trace_back(graph: Graph, problem: Problem, table: np.ndarray) -> list[int]:
    assert graph.steps
    backwards = []
    subset = len(table) - 1
    while subset:
        befores = {v: subset ^ 1 << v for v in range(graph.n) if subset >> v & 1}
        costs = {
            v: problem.combine([int(table[before]), checked_step(problem, graph.steps, before, v)])
            for v, before in befores.items()
        }
        backwards.append(min(costs, key=costs.__getitem__))
        subset = befores[backwards[-1]]
    return backwards[::-1]
