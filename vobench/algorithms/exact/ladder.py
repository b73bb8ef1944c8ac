"""Run a ladder of stages, cheapest first, over the pieces of a graph until the whole is proved within a factor."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from fractions import Fraction

from vobench import reductions
from vobench.algorithms.exact.bracket import Bracket
from vobench.algorithms.heuristics import greedy
from vobench.answer import Answer
from vobench.clock import Deadline
from vobench.errors import TooLarge
from vobench.graph import Graph

# A stage tightens a bracket. It may raise TimeoutError when its budget is spent, or TooLarge.
Stage = Callable[[Bracket], None]


def climb(
    graph: Graph, problem: str, threads: int, stages: Sequence[Stage], epsilon: float, time_limit: float | None
) -> Answer:
    deadline = Deadline(time_limit)
    slack = Fraction(str(epsilon)) + Fraction(graph.tolerance)
    pieces = reductions.pieces(graph, problem)
    brackets = {
        i: Bracket(piece.graph, problem, 1 + slack, deadline, threads) for i, piece in enumerate(pieces) if piece.graph
    }
    for bracket in brackets.values():
        bracket.offer(greedy.order(bracket.graph, problem).order)

    def ordering() -> list[int]:
        return [v for i, piece in enumerate(pieces) for v in piece.lift(brackets[i].order if i in brackets else [0])]

    additive = problem in ("fas", "ola")
    # What the reductions took out counts on both sides.
    upper = graph.cost(problem, ordering())
    lower = upper - sum(bracket.upper for bracket in brackets.values()) if additive else 0
    refusal = None
    for stage in stages:
        for bracket in sorted(brackets.values(), key=lambda bracket: bracket.graph.n):
            if additive:
                upper, lower = upper - bracket.upper, lower - bracket.lower
                bracket.credit = max(Fraction(0), (1 + slack) * lower - upper)
            else:
                bracket.prove(lower)  # no piece need be narrower than another must be
            try:
                with suppress(TimeoutError):
                    if not bracket.closed and not deadline.passed:
                        stage(bracket)
            except TooLarge as error:
                refusal = error
            if additive:
                upper, lower = upper + bracket.upper, lower + bracket.lower
            else:
                lower = max(lower, bracket.lower)

    best = ordering()
    finished = graph.cost(problem, best) <= (1 + slack) * lower
    if not finished and time_limit is None:
        raise TooLarge(f"{refusal} With time_limit, the best ordering and lower bound found are returned instead.")
    return Answer(best, lower, sum(bracket.work for bracket in brackets.values()), finished)
