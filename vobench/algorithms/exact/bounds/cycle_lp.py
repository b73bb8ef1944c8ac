"""The cycle LP of feedback arc set by the first-order solver: a lower bound at any size."""

import numpy as np

from vobench.algorithms.exact.bounds.cycles import Cycles
from vobench.algorithms.exact.bounds.multipliers import Multipliers
from vobench.algorithms.exact.bounds.relaxation import PRECISION
from vobench.algorithms.exact.subproblem import Subproblem

ROUNDS = (20, 300)  # of the solver between two looks for cycles: within these, as many as cost what the look did
# It ends when PATIENCE looks in a row close less than 1/STALL of the gap.
PATIENCE = 10
STALL = 30
ROUND_EVERY = 4  # looks; where the LP is tight, x leads to an optimal ordering
STEPS_PER_LOOK = 10**6  # what Python adds
ACCURACY = 2e-3  # a cycle that is violated by less is left to the solver's own error


def tighten(subproblem: Subproblem, steps: float) -> None:
    """Until the steps are spent or the bound stalls. The cycles that count are left in the subproblem."""
    cycles = Cycles(subproblem)
    lp = Multipliers(cycles.weights)
    history = [0]
    lp.add(subproblem.constraints)
    solution = lp.solve(subproblem.deadline.remaining, ROUNDS[0])
    try:
        while steps > 0 and not subproblem.over:
            lp.drop_idle()
            before = cycles.scanned
            lp.add(cycles.violated(solution.x, ACCURACY))
            look = cycles.scanned - before
            solution = lp.solve(subproblem.deadline.remaining, int(np.clip(look / lp.steps_per_round, *ROUNDS)))
            steps -= look + lp.iterations * lp.steps_per_round + STEPS_PER_LOOK
            subproblem.work += lp.iterations
            subproblem.prove(solution.bound)
            history.append(max(history[-1], solution.scaled_bound))
            gap = (subproblem.target_bound - 1 << PRECISION) - history[-1]
            stalled = len(history) > PATIENCE and STALL * (history[-1] - history[-PATIENCE]) < gap
            if stalled or len(history) % ROUND_EVERY == 0:
                cycles.round(solution.x, restarts=0)
            if stalled:
                return
    finally:
        subproblem.constraints = lp.rows[lp.duals > 0]
