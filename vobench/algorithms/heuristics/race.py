"""Many fresh starts, of which the better third goes on to be refined, and so on until one is left."""

import math
from collections.abc import Callable

import numpy as np

from vobench.algorithms.heuristics.incumbent import Incumbent
from vobench.runtime.budget import Budget

Trial = Callable[[np.ndarray | None, Budget], np.ndarray]  # refines an ordering, or makes one from None
Field = list[tuple[int, np.ndarray]]  # orderings, with their costs

STEPS_PER_ARC = 4000  # below this, a trial is too short to be worth another's time
STEPS_PER_TRIAL = 3 * 10**6  # and below this, Python's share is too large
MOST_TRIALS = 160  # past this, longer trials do better than more of them
SEPARATE_SHARE = 0.6
FRESH = 0.35  # the share of the trials that start afresh


def race(best: Incumbent, trial: Trial, budget: Budget) -> None:
    """A long budget is spent on separate races, which cannot all settle on one shape, and a final for their winners."""
    least = STEPS_PER_TRIAL + STEPS_PER_ARC * (best.graph.n + best.graph.m)
    races = int(SEPARATE_SHARE * budget.expected / (MOST_TRIALS * least))
    if races < 2:
        _race(best, trial, budget, least, [(best.upper, best.order)])
        return
    qualifying = budget.part(SEPARATE_SHARE)
    winners = []
    while races and not (budget.over or best.reached):
        winners += _race(best, trial, qualifying.part(1 / races), least, [])
        races -= 1
    _race(best, trial, budget.part(1), least, [*winners, (best.upper, best.order)], is_final=True)


def _race(best: Incumbent, trial: Trial, budget: Budget, least: int, field: Field, is_final: bool = False) -> Field:
    """Returns its winner, if it had time for one."""
    trials = int(np.clip(budget.expected / least, 2, MOST_TRIALS))
    if budget.expected > 100 * least and not is_final:  # so that an early stop has something to show
        best.offer(trial(None, budget.part(least / budget.expected)))
    fresh = 0 if is_final else math.ceil(FRESH * trials)
    rounds = max(1, math.ceil(math.log(fresh + len(field), 3)))
    turn = 0
    for done in range(trials):
        if budget.over or best.reached:
            break
        part = budget.part(1 / (trials - done))
        if done < fresh:
            order = trial(None, part)
            field.append((best.offer(order), order))
            continue
        size = 3 ** (rounds - 1 - rounds * (done - fresh) // (trials - fresh))
        field = sorted(field, key=lambda entry: entry[0])[:size] if size < len(field) else field
        turn = (turn + 1) % len(field)
        order = trial(field[turn][1], part)
        if (cost := best.offer(order)) <= field[turn][0]:
            field[turn] = cost, order
    return sorted(field, key=lambda entry: entry[0])[:1]
