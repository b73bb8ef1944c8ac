"""Run a ladder of stages, cheapest first, over the pieces of a graph until the whole is proved within a factor."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

from vobench.algorithms.exact.subproblem import Bracket
from vobench.algorithms.heuristics.incumbent import Assembly
from vobench.core.errors import TooLarge
from vobench.core.graph import Graph
from vobench.core.solutions import Answer
from vobench.runtime import tracking
from vobench.runtime.clock import Deadline


class Stage(NamedTuple):
    """`tighten` may raise TimeoutError when its budget is spent, or TooLarge.

    Under a time limit it gets at most `share` of the time that is left, split among the open pieces by their arcs.
    """

    tighten: Callable[[Bracket], None]
    share: float = 1


def climb(
    graph: Graph, problem: str, threads: int, stages: Sequence[Stage], epsilon: float, time_limit: float | None
) -> Answer:
    """With a time limit, the last stage is repeated until the gap closes or the time is up."""
    deadline, factor = Deadline(time_limit), 1 + Fraction(str(epsilon)) + Fraction(graph.tolerance)
    whole, (_, proved) = Assembly(graph, problem, deadline), tracking.hooks()
    lower, refusal = whole.offset, None

    def note(gain: int) -> None:
        nonlocal lower
        lower = lower + gain if whole.additive else max(lower, bracket.lower)
        proved(lower)

    def done() -> bool:
        return whole.upper <= factor * lower or deadline.passed

    brackets = [Bracket(piece, factor, threads, deadline, deadline, on_proof=note) for piece in whole.pieces]
    waiting = list(stages)
    while waiting and not done():
        stage = waiting.pop(0) if len(waiting) > 1 or time_limit is None else waiting[0]
        still_open = [bracket for bracket in brackets if bracket.lower < bracket.upper]
        arcs_left = sum(len(bracket.graph.tails) for bracket in still_open)
        stage_deadline = deadline.part(stage.share)
        for bracket in still_open:
            if done():
                break
            arcs = len(bracket.graph.tails)
            # The root favours small pieces, whose time goes mostly to fixed costs, and which hand back the rest.
            bracket.deadline, arcs_left = stage_deadline.part(math.sqrt(arcs / arcs_left)), arcs_left - arcs
            if whole.additive:
                spared = factor * (lower - bracket.lower) - (whole.cost - bracket.upper)
                bracket.credit = max(Fraction(0), spared)
            else:
                bracket.prove(lower)  # no piece need be narrower than another must be
            try:
                with suppress(TimeoutError):
                    if not bracket.closed:
                        bracket.clip()
                        stage.tighten(bracket)
            except TooLarge as error:
                refusal = error

    finished = whole.upper <= factor * lower
    if not finished and time_limit is None:
        raise TooLarge(f"{refusal} With time_limit, the best ordering and lower bound found are returned instead.")
    return Answer(whole.ordering(), lower, sum(bracket.work for bracket in brackets), finished)
