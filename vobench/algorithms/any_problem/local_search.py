"""Move single vertices to their best positions until none moves. Then shake the best ordering, and descend again."""

from collections.abc import Callable
from functools import partial

import numpy as np

from vobench.algorithms.any_problem import greedy
from vobench.algorithms.any_problem.stepper import Stepper, with_stepper
from vobench.core.graph import Graph
from vobench.core.problems import Problem
from vobench.core.solutions import Solution
from vobench.kernels import stepping
from vobench.runtime import tracking
from vobench.runtime.clock import Deadline

_MOST_PASSES = 200  # of one descent; a step that does not keep to its arguments could go on for ever
_MOST_POSITIONS = 32  # that are tried for one vertex, where each costs a whole score
_SHAKEN_SHARE = 0.25

Pass = Callable[[np.ndarray], bool]  # improves an ordering in place, and says whether to go on


def order(graph: Graph, problem: Problem, threads: int, restarts: int, seed: int, time_limit: float | None) -> Solution:
    run = partial(search, graph, problem, restarts=restarts, seed=seed, deadline=Deadline(time_limit))
    return with_stepper(graph, problem, run) if problem.step else run(None)


def search(
    graph: Graph, problem: Problem, stepper: Stepper | None, restarts: int, seed: int, deadline: Deadline
) -> Solution:
    if graph.n < 2:
        return Solution(list(range(graph.n)))
    rng = np.random.default_rng(seed)
    improve: Pass = partial(_improve_by_score, graph, problem, rng, deadline)
    best = np.arange(graph.n)
    if stepper:
        improve = partial(_improve_by_steps, stepper)
        best = np.array(greedy.order(graph, problem).order)
    least = graph.cost(problem, best)
    found, _ = tracking.hooks()
    found(least, best.tolist)
    passes = 0
    for restart in range(restarts + 1):
        current = _shaken(best, rng) if restart else best.copy()
        for _ in range(_MOST_PASSES):
            passes += 1
            if deadline.passed or not improve(current):
                break
        if (cost := graph.cost(problem, current)) <= least:
            best = current
            least = cost
            found(least, best.tolist)
        if deadline.passed or not least:
            break
    return Solution(best.tolist(), work=passes * graph.n, details=dict(stepper.details) if stepper else {})


def _shaken(ordering: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    shaken = ordering.copy()
    positions = rng.choice(len(ordering), max(2, int(_SHAKEN_SHARE * len(ordering))), replace=False)
    shaken[positions] = shaken[np.roll(positions, 1)]
    return shaken


def _improve_by_steps(stepper: Stepper, ordering: np.ndarray) -> bool:
    return stepper.run(stepping.improve, ordering, np.zeros((5, len(ordering)), stepper.cell))


def _improve_by_score(
    graph: Graph, problem: Problem, rng: np.random.Generator, deadline: Deadline, ordering: np.ndarray
) -> bool:
    """A move that changes nothing is made too, since a score alone shows no way across a plateau."""
    before = least = graph.cost(problem, ordering)
    for v in rng.permutation(graph.n):
        others = ordering[ordering != v]
        for position in rng.permutation(graph.n)[:_MOST_POSITIONS]:
            moved = np.concatenate((others[:position], [v], others[position:]))
            if (cost := graph.cost(problem, moved)) <= least:
                ordering[:] = moved
                least = cost
        if deadline.passed:
            break
    return least < before
