"""The LP of feedback arc set by the first-order solver: a lower bound at any size."""

from typing import Any, Protocol

import numpy as np

from vobench.algorithms.exact.bounds.relaxation import PRECISION, LPSolution
from vobench.algorithms.exact.subproblem import Subproblem
from vobench.algorithms.exact.tuning import CYCLES

STEPS_PER_LOOK = 10**6  # what Python adds
_NONE_TURNED = np.zeros(0, np.int64)


class Formulation(Protocol):
    """An LP that grows by cycles: `CycleProgram` for any graph, or `Triangles` for a dense one."""

    lp: Any
    scanned: int

    def separate(self, solution: LPSolution, by: float, turned: np.ndarray, thorough: bool) -> int:
        """Add violated rows, and perhaps variables. Returns the number of new rows."""

    def round(self, x: np.ndarray, restarts: int) -> None:
        """Offer an ordering. If x is whole and violates no row, the ordering costs no more than x does."""


def tighten(subproblem: Subproblem, cycles: Formulation, steps: float) -> None:
    """Until the steps are spent or the bound stalls."""
    lp = cycles.lp
    history = [0]
    solution = lp.solve(subproblem.deadline, CYCLES.rounds_per_look[0])
    while steps > 0 and not subproblem.over:
        lp.drop_idle()
        before = cycles.scanned
        cycles.separate(solution, CYCLES.accuracy, _NONE_TURNED, thorough=False)
        look = cycles.scanned - before
        solution = lp.solve(subproblem.deadline, int(np.clip(look / lp.steps_per_round, *CYCLES.rounds_per_look)))
        steps -= look + lp.iterations * lp.steps_per_round + STEPS_PER_LOOK
        subproblem.work += lp.iterations
        subproblem.prove(solution.bound)
        history.append(max(history[-1], solution.scaled_bound))
        gap = (subproblem.target_bound - 1 << PRECISION) - history[-1]
        stalled = len(history) > CYCLES.patience and CYCLES.stall * (history[-1] - history[-CYCLES.patience]) <= max(
            gap, 0
        )
        if stalled or len(history) % CYCLES.round_every == 0:
            cycles.round(solution.x, restarts=0)
        if stalled:
            return
