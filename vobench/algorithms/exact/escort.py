"""Under a time limit, half of the threads improve the orderings while the stages raise the bounds.

So a subproblem's `upper` and `target_bound` may fall at any moment. A proof must hold for the value that it read.
"""

import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import numpy as np

from vobench.algorithms.exact.subproblem import Subproblem
from vobench.algorithms.exact.tuning import ESCORT, SCOPE, SHARES
from vobench.algorithms.heuristics import portfolio, starts
from vobench.runtime import clock
from vobench.runtime.budget import Budget

NAP = 0.001  # seconds


@contextmanager
def escorted(subproblems: list[Subproblem], threads: int, seconds: float) -> Iterator[None]:
    """A small component has a good ordering at once. If all are small, their searches keep the threads."""
    large = [subproblem for subproblem in subproblems if subproblem.graph.n > SCOPE.small]
    if threads == 1 or not large:
        yield
        return
    for subproblem in subproblems:
        subproblem.threads = threads - threads // 2
    for subproblem in large:
        subproblem.is_escorted = True
    budget = Budget(seconds=seconds)
    with ThreadPoolExecutor(1, thread_name_prefix="vobench") as pool:
        running = pool.submit(clock.current().lend, _improve, large, budget, threads // 2)
        try:
            yield
        finally:
            budget.abandon()
    running.result()


def _improve(subproblems: list[Subproblem], budget: Budget, threads: int) -> None:
    """In ever longer rounds. A round takes all that is left if the next would not fit."""
    while budget.elapsed < ESCORT.head_start and not budget.over:
        time.sleep(NAP)
    rng = np.random.default_rng(0)
    for subproblem in subproblems:
        if not (subproblem.problem.counts_arcs or subproblem.closed):
            starts.find(subproblem.best, budget.part(SHARES.trial), rng)
    seconds = ESCORT.first_round
    while not budget.over and (still_open := [subproblem for subproblem in subproblems if not subproblem.closed]):
        left = budget.seconds - budget.elapsed
        this_round = Budget(seconds=seconds if left > ESCORT.growth * seconds else left, whole=budget)
        arcs_left = sum(subproblem.graph.m for subproblem in still_open)
        for subproblem in still_open:
            if this_round.over:
                break
            subproblem.aim()
            portfolio.improve(subproblem.best, this_round.part(subproblem.graph.m / arcs_left), rng, threads)
            arcs_left -= subproblem.graph.m
        seconds *= ESCORT.growth
