"""Run stages, cheapest first, over the components of a graph until the whole is proved within a factor."""

import math
from collections.abc import Callable, Sequence
from contextlib import nullcontext, suppress
from fractions import Fraction
from typing import NamedTuple

from vobench.algorithms.exact.escort import escorted
from vobench.algorithms.exact.subproblem import Subproblem
from vobench.algorithms.heuristics.incumbent import Decomposition
from vobench.core.errors import TooLarge
from vobench.core.graph import Graph
from vobench.core.problems import Problem
from vobench.core.solutions import Solution
from vobench.runtime import tracking
from vobench.runtime.clock import Deadline


class Stage(NamedTuple):
    """`tighten` may raise TimeoutError when its budget is spent, or TooLarge.

    Under a time limit it gets at most `share` of the time that is left, split among the open components by their arcs.
    A `skew` below 1 favours small components, whose time goes mostly to fixed costs, and which hand back the rest.
    """

    tighten: Callable[[Subproblem], None]
    share: float = 1
    suits: Callable[[Subproblem], bool] = lambda subproblem: True
    skew: float = 0.5

    def run(self, subproblem: Subproblem) -> None:
        if subproblem.closed:
            return
        subproblem.clip()
        if self.suits(subproblem):
            with suppress(TimeoutError):
                self.tighten(subproblem)


def run_stages(
    graph: Graph,
    problem: Problem,
    threads: int,
    stages: Sequence[Stage],
    epsilon: float,
    time_limit: float | None,
    with_escort: bool = False,
) -> Solution:
    """With a time limit, the last stage is repeated until the gap closes or the time is up.

    `with_escort` then lets spare threads improve the orderings beside the stages.
    """
    deadline = Deadline(time_limit)
    factor = 1 + Fraction(str(epsilon)) + Fraction(graph.tolerance)
    whole = Decomposition(graph, problem, deadline)
    _, proved = tracking.hooks()
    lower = whole.offset
    refusal = None

    def note(gain: int) -> None:
        nonlocal lower
        lower = lower + gain if whole.additive else max(lower, subproblem.lower)
        with whole.lock:
            proved(lower)

    def done() -> bool:
        return whole.upper <= factor * lower or deadline.passed

    subproblems = [
        Subproblem(component, factor, threads, deadline, deadline, on_proof=note) for component in whole.components
    ]
    waiting = list(stages)
    has_escort = with_escort and deadline.remaining < math.inf
    with escorted(subproblems, threads, deadline.remaining) if has_escort else nullcontext():
        while waiting and not done():
            stage = waiting.pop(0) if len(waiting) > 1 or time_limit is None else waiting[0]
            still_open = [subproblem for subproblem in subproblems if subproblem.lower < subproblem.upper]
            arcs_left = sum(subproblem.graph.m for subproblem in still_open)
            stage_deadline = deadline.part(stage.share)
            for subproblem in still_open:
                if done():
                    break
                arcs = subproblem.graph.m
                subproblem.deadline = stage_deadline.part((arcs / arcs_left) ** stage.skew)
                arcs_left -= arcs
                if whole.additive:
                    spared = factor * (lower - subproblem.lower) - (whole.cost - subproblem.upper)
                    subproblem.gap_allowance = max(Fraction(0), spared)
                else:
                    subproblem.prove(lower)  # no component need be narrower than another must be
                try:
                    stage.run(subproblem)
                except TooLarge as error:
                    refusal = error

    finished = whole.upper <= factor * lower
    if not finished and time_limit is None:
        raise TooLarge(f"{refusal} With time_limit, the best ordering and lower bound found are returned instead.")
    return Solution(whole.ordering(), lower, sum(subproblem.work for subproblem in subproblems), finished)
