"""Many fresh starts, of which the better third goes on to be refined, and so on until one is left."""

import math
from collections.abc import Callable

import numpy as np

from vobench.algorithms.heuristics.incumbent import Incumbent
from vobench.algorithms.heuristics.tuning import RACE
from vobench.runtime.budget import Budget

Trial = Callable[[np.ndarray | None, Budget], np.ndarray]  # refines an ordering, or makes one from None
Field = list[tuple[int, np.ndarray]]  # orderings, with their costs


def race(best: Incumbent, trial: Trial, budget: Budget) -> None:
    """A long budget is spent on separate races, which cannot all settle on one shape, and a final for their winners."""
    least = RACE.steps_per_trial + RACE.steps_per_arc * (best.graph.n + best.graph.m)
    races = int(RACE.separate * budget.expected / (RACE.most_trials * least))
    if races < 2:
        _race(best, trial, budget, least, _entrants(best))
        return
    qualifying = budget.part(RACE.separate)
    winners = []
    while races and not (budget.over or best.reached):
        winners += _race(best, trial, qualifying.part(1 / races), least, [])
        races -= 1
    _race(best, trial, budget.part(1), least, [*winners, *_entrants(best)], is_final=True)


def _entrants(best: Incumbent) -> Field:
    others = [(cost, order) for cost, order in best.starts if not np.array_equal(order, best.order)]
    return [(best.upper, best.order), *others]


def _race(best: Incumbent, trial: Trial, budget: Budget, least: int, field: Field, is_final: bool = False) -> Field:
    """Returns its winner, if it had time for one."""
    trials = int(np.clip(budget.expected / least, 2, RACE.most_trials))
    if budget.expected > 100 * least and not is_final:  # so that an early stop has something to show
        best.offer(trial(None, budget.part(least / budget.expected)))
    fresh = 0 if is_final else math.ceil(RACE.fresh * trials)
    rounds = max(1, math.ceil(math.log(fresh + len(field), 3)))
    turn = 0
    entered = len(best.starts)
    for done in range(trials):
        if budget.over or best.reached:
            break
        part = budget.part(1 / (trials - done))
        if done < fresh:
            order = trial(None, part)
            field.append((best.offer(order), order))
            continue
        late = best.starts[entered:]  # which another thread has found since
        field += late
        entered += len(late)
        size = 3 ** (rounds - 1 - rounds * (done - fresh) // (trials - fresh))
        field = sorted(field, key=lambda entry: entry[0])[:size] if size < len(field) else field
        turn = (turn + 1) % len(field)
        order = trial(field[turn][1], part)
        if (cost := best.offer(order)) <= field[turn][0]:
            field[turn] = cost, order
    return sorted(field, key=lambda entry: entry[0])[:1]
