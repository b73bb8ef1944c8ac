"""An optimal ordering, by visiting only the sets that can still win.

Local search gives a value to beat. Layer i then holds the sets of i vertices that can be placed first for less.
No cost is negative, so no other set can lead to a better ordering, and the least cost in a layer is a lower bound.

A problem that has only a score is solved by trying every ordering.
"""

import math
from dataclasses import replace
from functools import partial
from itertools import permutations
from typing import NamedTuple

import numpy as np

from vobench.algorithms.any_problem import local_search
from vobench.algorithms.any_problem.stepper import Stepper, with_stepper
from vobench.algorithms.catalogue import MOST_ENUMERATED
from vobench.core.errors import NotApplicable, TooLarge
from vobench.core.graph import Graph
from vobench.core.problems import Problem
from vobench.core.solutions import Solution
from vobench.kernels import stepping
from vobench.runtime import memory, tracking
from vobench.runtime.clock import Deadline

_RESTARTS_PER_VERTEX = 4  # a better start saves far more sets than it costs
_FEW_VERTICES = 12  # up to here all the sets cost less than the restarts
_START_SHARE = 0.3  # of a time limit
_SLICE = {"compiled": 2**12, "python": 2**6}  # sets between looks at the clock
_SLOT_BYTES = 17


class Layer(NamedTuple):
    """Its sets, their least costs, and the last vertex of an ordering with that cost."""

    sets: np.ndarray
    costs: np.ndarray
    lasts: np.ndarray


def order(graph: Graph, problem: Problem, threads: int, time_limit: float | None) -> Solution:
    deadline = Deadline(time_limit)
    if not problem.step:
        return _enumerate(graph, problem, deadline)
    return with_stepper(graph, problem, partial(_search, graph, problem, deadline, time_limit))


def _search(graph: Graph, problem: Problem, deadline: Deadline, time_limit: float | None, stepper: Stepper) -> Solution:
    restarts = _RESTARTS_PER_VERTEX * graph.n if graph.n > _FEW_VERTICES else 0
    start = local_search.search(graph, problem, stepper, restarts, 0, deadline.part(_START_SHARE))
    value = graph.cost(problem, start.order)
    _, proved = tracking.hooks()

    layer = Layer(np.zeros(1, np.int64), np.zeros(1, stepper.cell), np.zeros(1, np.int8))
    trail: list[tuple[np.ndarray, np.ndarray]] = []
    work = start.work
    bound = 0
    for _ in range(graph.n):
        work += len(layer.sets)
        try:
            layer = _next_layer(stepper, graph.n, layer, value, sum(len(sets) for sets, _ in trail), deadline)
        except (TimeoutError, TooLarge):
            if time_limit is None:
                raise
            return replace(start, lower_bound=bound, work=work, finished=False)
        if not len(layer.sets):
            return replace(start, lower_bound=value, work=work)
        trail.append((layer.sets, layer.lasts))
        bound = int(layer.costs.min())
        proved(bound)
    best = _trace_back(trail)
    stepper.confirm(bound, graph.cost(problem, best))
    return replace(start, order=best, lower_bound=bound, work=work)


def check(graph: Graph, problem: Problem, time_limit: float | None) -> None:
    if not problem.step and graph.n > MOST_ENUMERATED and time_limit is None:
        raise NotApplicable(
            f"{problem} has only a score, so exact tries every ordering, on at most {MOST_ENUMERATED} vertices. "
            "Use local_search."
        )


def _next_layer(stepper: Stepper, n: int, layer: Layer, value: int, kept: int, deadline: Deadline) -> Layer:
    """`kept` sets of the earlier layers take memory too."""
    table, lasts = _empty_table(2 * len(layer.sets), stepper.cell, kept)
    limit = np.array([value], stepper.cell)
    count = 0
    size = _SLICE["python" if stepper.notice else "compiled"]
    for start in range(0, len(layer.sets), size):
        if deadline.passed:
            raise TimeoutError
        end = min(start + size, len(layer.sets))
        most = count + n * (end - start)
        if 4 * most > 3 * len(table):
            old = table, lasts
            table, lasts = _empty_table(2 * most, stepper.cell, kept + 2 * len(table))
            stepping.rehash(*old, table, lasts)
        count += stepper.run(stepping.extend, n, layer.sets, layer.costs, start, end, limit, table, lasts)
    filled = np.flatnonzero(table[:, 0] != stepping.EMPTY)
    sets = table[filled, 0].astype(np.int64)
    rising = np.argsort(sets)
    return Layer(sets[rising], table[filled[rising], 1], lasts[filled[rising]])


def _empty_table(least: int, cell: np.dtype, kept: int) -> tuple[np.ndarray, np.ndarray]:
    slots = 1 << least.bit_length()
    memory.claim(_SLOT_BYTES * (2 * slots + kept), "The table of the sets that can still win")
    return np.full((slots, 2), stepping.EMPTY, cell), np.zeros(slots, np.int8)


def _trace_back(trail: list[tuple[np.ndarray, np.ndarray]]) -> list[int]:
    backwards = []
    subset = 2 ** len(trail) - 1
    for sets, lasts in reversed(trail):
        backwards.append(int(lasts[np.searchsorted(sets, subset)]))
        subset ^= 1 << backwards[-1]
    return backwards[::-1]


def _enumerate(graph: Graph, problem: Problem, deadline: Deadline) -> Solution:
    """With a time limit and too many vertices, it returns what local search finds."""
    if graph.n > MOST_ENUMERATED:
        return replace(local_search.search(graph, problem, None, graph.n, 0, deadline), finished=False)
    best = tuple(range(graph.n))
    least = graph.cost(problem, best)
    for tried, ordering in enumerate(permutations(range(graph.n))):
        if deadline.passed:
            return Solution(list(best), work=tried, finished=False)
        if (cost := graph.cost(problem, ordering)) < least:
            best = ordering
            least = cost
    return Solution(list(best), least, math.factorial(graph.n))
