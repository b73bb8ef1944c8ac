"""What the step function of a problem from `define_problem` sees, and the cost of an ordering by that function."""

from collections.abc import Iterable
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from vobench.core.errors import TooLarge
from vobench.core.labelled import LabelledGraph
from vobench.core.problems import Problem

MOST_VERTICES = 63  # a set is one word


class StepGraph(NamedTuple):
    """`weights[u, v]` is the weight of the arc u → v, and `neighbours[v]` a bit mask of v's neighbours, without v.

    Here both hold Python's numbers, so that nothing overflows. A compiled step gets arrays of 64 bits.
    """

    n: int
    weights: Any
    neighbours: Any


def step_graph(graph: LabelledGraph, problem: Problem) -> StepGraph:
    """The weights are the user's own, since a step need not scale with them. Parallel arcs add up."""
    if graph.n > MOST_VERTICES:
        raise TooLarge(f"{problem} is given by a step, so a graph may have {MOST_VERTICES} vertices, not {graph.n}.")
    weights = np.zeros((graph.n, graph.n), object)
    neighbours = [0] * graph.n
    for u, v, given in graph.arcs():
        weight = int(given) if given == int(given) else given
        for tail, head in {(u, v)} if graph.directed else {(u, v), (v, u)}:
            weights[tail, head] = weights[tail, head] + weight if problem.weighted else 1
        if u != v:
            neighbours[u] |= 1 << v
            neighbours[v] |= 1 << u
    weights.flags.writeable = False
    return StepGraph(graph.n, weights, tuple(neighbours))


def checked_step(problem: Problem, graph: StepGraph, placed: int, v: int) -> int:
    assert problem.step
    try:
        cost = problem.step(graph, placed, v)
    except Exception as error:
        raise ValueError(f"{_call(problem, placed, v)} raised {type(error).__name__}: {error}") from error
    if type(cost) is int and cost >= 0:
        return cost
    number = cost.item() if isinstance(cost, np.generic) else cost
    if not isinstance(number, Real) or not 0 <= float(number) < np.inf or number % 1:
        raise ValueError(
            f"{_call(problem, placed, v)} returned {number!r}. A cost must be a whole number of at least 0."
        )
    return int(number)  # type: ignore[call-overload]


def cost_by_steps(problem: Problem, graph: StepGraph, order: Iterable[int]) -> int:
    costs = []
    placed = 0
    for v in map(int, order):
        costs.append(checked_step(problem, graph, placed, v))
        placed |= 1 << v
    return problem.combine(costs)


def _call(problem: Problem, placed: int, v: int) -> str:
    return f"The step of {problem}, called with placed={placed:#b} and v={v},"
