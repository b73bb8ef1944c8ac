"""A `Relaxation` by a first-order method. It never ends, but on a large LP it gets near sooner than the simplex."""

import numpy as np

from vobench.algorithms.exact.bounds.relaxation import LPSolution, Relaxation
from vobench.algorithms.exact.tuning import CYCLES
from vobench.kernels import multipliers
from vobench.runtime.clock import Deadline

STEPS_PER_ENTRY = 2 * multipliers.SWEEPS


class Multipliers(Relaxation):
    def __init__(self, weights: np.ndarray) -> None:
        super().__init__(weights)
        self._softness = CYCLES.softness / np.maximum(self.costs, 1e-9 * np.median(self.costs) + 1e-100)
        self._x = np.zeros(self.m)

    def extend(self, weights: np.ndarray) -> None:
        least = self.costs[self.weights > 0].min() / 2  # a variable without weight must not be far softer than the rest
        super().extend(weights)
        self._softness = np.append(self._softness, CYCLES.softness / np.maximum(self.costs[len(self._x) :], least))
        self._x = np.append(self._x, np.zeros(len(weights)))

    @property
    def steps_per_round(self) -> int:
        return STEPS_PER_ENTRY * (len(self.rows.columns) + self.m)

    def solve(self, deadline: Deadline, rounds: int) -> LPSolution:
        """Go on from the last solution."""
        self.iterations = int(min(rounds, 1 + 2e8 * deadline.remaining / self.steps_per_round))
        rows = self.rows
        y = self.duals.copy()
        layout = (
            np.append(rows.starts, len(rows.columns)).astype(np.uint32),
            rows.columns.astype(np.uint32),
            1.0 * rows.entries,
        )
        costs = self.costs + 4 * self.costs.sum() * (1 - self.upper - self.lower)  # a toll holds a fixed variable
        multipliers.ascend(
            *layout, self.rows.sides.astype(np.float64), y, costs, self._softness, self._x, self.iterations
        )
        return self.certify(np.clip(self._x, self.lower, self.upper), y)
