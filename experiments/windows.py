"""Does Held-Karp on windows of consecutive vertices improve what `anytime` finds? It is not part of it for this reason.

    python experiments/windows.py FILE PROBLEM [SECONDS]

It sweeps overlapping windows once over the ordering, and compares that with giving `anytime` the same time more.
"""

import sys
import time

import numpy as np

import vobench
from vobench.algorithms import held_karp
from vobench.core.graph import Graph
from vobench.core.instance import Instance
from vobench.core.problems import Problem, find_problem

SIZE = 14
STEP = 7


def solved(graph: Graph, problem: Problem, order: np.ndarray, start: int) -> np.ndarray:
    """The best order of one window. What is before it and after it are a vertex each, pinned by heavy arcs."""
    window = order[start : start + SIZE]
    name = np.where(np.argsort(order) < start, SIZE, SIZE + 1)
    name[window] = range(SIZE)
    w = graph.contracted(name, SIZE + 2).matrix.copy()
    pin = graph.total * SIZE
    w[SIZE, :SIZE] += pin
    w[:SIZE, SIZE + 1] += pin
    best = held_karp.order(Graph(SIZE + 2, *w.nonzero(), w[w > 0]), problem).order
    return window[best[1:-1]]


if __name__ == "__main__":
    path = sys.argv[1]
    problem = find_problem(sys.argv[2])
    seconds = float((sys.argv[3:] or [2])[0])
    given = vobench.read_graph(path)
    graph = Instance(given, problem).encoding.graph
    number = {label: i for i, label in enumerate(given)}
    first = vobench.solve(given, problem, "anytime", time_limit=seconds)
    order = np.array([number[label] for label in first.ordering])
    began = time.perf_counter()
    before = graph.cost(problem, order)
    for start in range(0, graph.n - SIZE + 1, STEP):
        order[start : start + SIZE] = solved(graph, problem, order, start)
    spent = time.perf_counter() - began
    gain = 1 - graph.cost(problem, order) / before
    longer = vobench.solve(given, problem, "anytime", time_limit=seconds + spent)
    print(f"{path}: windows gain {gain:.4%} in {spent:.2f} s; a longer run gains {1 - longer.value / first.value:.4%}.")
