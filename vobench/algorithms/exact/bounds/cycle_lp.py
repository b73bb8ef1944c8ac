"""The cycle LP of feedback arc set on HiGHS: minimise w·x, with 0 ≤ x ≤ 1 and x(C) ≥ 1 for the cycles added so far.

HiGHS works in floats, so nothing it says is taken on trust. Any y ≥ 0 on the cycles proves

    w·x ≥ Σ y(C) + Σ over the arcs of the least (w - the y through it)·x within its bounds,

and that is evaluated in integers, with HiGHS's dual solution rounded to fixed point as y.
"""

from dataclasses import dataclass

import highspy
import numpy as np

from vobench.algorithms.exact.bounds.cycles import Rows

PRECISION = 20  # fractional bits of y
MAX_COST_BITS = 26  # larger costs are scaled down for HiGHS
MAX_IDLE = 4  # solves for which a cycle may be slack before it is dropped
OPTIONS = {"output_flag": False, "threads": 1, "presolve": "off", "solver": "simplex"}


@dataclass(frozen=True)
class Solution:
    """`scaled_bound` and `reduced_costs` are exact, in units of 2^-PRECISION."""

    x: np.ndarray
    scaled_bound: int
    reduced_costs: np.ndarray
    pivots: int

    @property
    def bound(self) -> int:
        return -(-self.scaled_bound >> PRECISION)


class Relaxation:
    def __init__(self, weights: np.ndarray) -> None:
        self.m = len(weights)
        self.shift = max(0, int(weights.max()).bit_length() - MAX_COST_BITS)
        self.weights = weights.astype(np.int64 if int(weights.sum()) * self.m < 2 ** (61 - PRECISION) else object)
        self.costs = np.array([weight / 2**self.shift for weight in weights.tolist()])
        self.lower, self.upper = np.zeros(self.m), np.ones(self.m)
        self.lengths, self.arcs, self.idle = np.zeros((3, 0), np.int64)
        self.highs = highspy.Highs()
        for option, value in OPTIONS.items():
            self.highs.setOptionValue(option, value)
        self.highs.addVars(self.m, self.lower, self.upper)
        self.highs.changeColsCost(self.m, np.arange(self.m, dtype=np.int32), self.costs)

    def add(self, rows: Rows) -> None:
        ends, arcs = rows
        count = len(ends) - 1
        if count:
            starts, columns = ends[:-1].astype(np.int32), arcs.astype(np.int32)
            self.highs.addRows(
                count, np.ones(count), np.full(count, np.inf), len(arcs), starts, columns, np.ones(len(arcs))
            )
            self.lengths, self.arcs = np.append(self.lengths, np.diff(ends)), np.append(self.arcs, arcs)
            self.idle = np.append(self.idle, np.zeros(count, np.int64))

    def restrict(self, lower: np.ndarray, upper: np.ndarray) -> None:
        changed = np.flatnonzero((lower != self.lower) | (upper != self.upper))
        self.lower[changed], self.upper[changed] = lower[changed], upper[changed]
        self.highs.changeColsBounds(len(changed), changed.astype(np.int32), self.lower[changed], self.upper[changed])

    def solve(self, seconds: float, pivots: int) -> Solution | None:
        """None if the bounds keep a whole cycle. It may stop early, at either limit."""
        starts = np.cumsum(self.lengths) - self.lengths
        if len(starts) and not np.add.reduceat(self.upper[self.arcs], starts).all():
            return None
        self.highs.setOptionValue("time_limit", self.highs.getRunTime() + seconds)
        self.highs.setOptionValue("simplex_iteration_limit", min(pivots, 2**31 - 1))
        self.highs.run()
        found = self.highs.getSolution()
        spent = max(0, self.highs.getInfoValue("simplex_iteration_count")[1])
        x = np.clip(np.nan_to_num(np.array(found.col_value)), self.lower, self.upper)
        duals = np.array(found.row_dual) if found.dual_valid else np.zeros(len(starts))

        # No y need exceed the largest weight by much, and a cap keeps the sums in range.
        y = np.rint(np.ldexp(np.clip(np.nan_to_num(duals), 0, self.costs.sum()), PRECISION + min(self.shift, 40)))
        if self.weights.dtype.hasobject:
            y = np.array([int(value) << max(0, self.shift - 40) for value in y], object)
        y = y.astype(self.weights.dtype)
        reduced = self.weights << PRECISION
        np.subtract.at(reduced, self.arcs, np.repeat(y, self.lengths))
        paid = reduced[(self.lower > 0) | ((reduced < 0) & (self.upper > 0))]
        if len(starts):
            self.idle = np.where(np.add.reduceat(x[self.arcs], starts) > 1 + 1e-6, self.idle + 1, 0)
        return Solution(x, sum(y.tolist()) + sum(paid.tolist()), reduced, spent)

    def drop_idle(self) -> None:
        kept = self.idle < MAX_IDLE
        if (~kept).sum() > 20 + len(kept) // 10:
            dropped = np.flatnonzero(~kept).astype(np.int32)
            self.highs.deleteRows(len(dropped), dropped)
            self.arcs = self.arcs[np.repeat(kept, self.lengths)]
            self.lengths, self.idle = self.lengths[kept], self.idle[kept]
