"""A `Relaxation` on HiGHS's dual simplex, which solves again in a few pivots after a branch."""

import threading
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import highspy
import numpy as np

from vobench.algorithms.exact.bounds.relaxation import Constraints, LPSolution, Relaxation
from vobench.runtime import clock
from vobench.runtime.clock import Deadline

OPTIONS = {"output_flag": False, "threads": 1, "presolve": "off", "solver": "simplex"}
WATCH_FROM = 3000  # rows and columns; a smaller LP is solved in a moment, and need not be interruptible


class Simplex(Relaxation):
    def __init__(self, weights: np.ndarray) -> None:
        super().__init__(weights)
        self._highs = highspy.Highs()
        self._set(**OPTIONS)
        self._check(self._highs.addVars(self.m, self.lower, self.upper))
        self._check(self._highs.changeColsCost(self.m, np.arange(self.m, dtype=np.int32), self.costs))

    def restrict(self, lower: np.ndarray, upper: np.ndarray) -> None:
        changed = np.flatnonzero((lower != self.lower) | (upper != self.upper)).astype(np.int32)
        super().restrict(lower, upper)
        self._check(self._highs.changeColsBounds(len(changed), changed, self.lower[changed], self.upper[changed]))

    def solve(self, deadline: Deadline, pivots: int) -> LPSolution | None:
        """None if it is proved that no x meets the rows. It may stop early, at either limit."""
        self._set(simplex_iteration_limit=min(pivots, 2**31 - 1))
        is_small = self.m + len(self.rows) < WATCH_FROM
        if self._run() if is_small else self._run_watched(deadline):
            return None
        found = self._highs.getSolution()
        x = np.clip(np.nan_to_num(np.array(found.col_value)), self.lower, self.upper)
        return self.certify(x, np.array(found.row_dual) if found.dual_valid else np.zeros(len(self.rows)))

    def _run(self) -> bool:
        """Returns whether it is proved that no x meets the rows."""
        # HiGHS fixes a thread's number of helpers at its first solve, and then refuses any other. The user may have
        # solved with another number before us, or may after us, so we start that afresh on both sides.
        highspy.Highs.resetGlobalScheduler(True)
        try:
            if self._highs.run() == highspy.HighsStatus.kError:  # the basis has gone bad, and a fresh start mends that
                self._highs.clearSolver()
                self._check(self._highs.run())
            self.iterations = max(0, self._highs.getInfoValue("simplex_iteration_count")[1])
            return self._highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible and self._refuted()
        finally:
            highspy.Highs.resetGlobalScheduler(True)

    def _run_watched(self, deadline: Deadline) -> bool:
        """`_run` in another thread, so that this one can take Ctrl-C.

        The time limit is ours too, because HiGHS's own counts from a moment that differs between its versions.
        """
        abandoned = threading.Event()

        def stop_if_due(event: Any) -> None:
            event.interrupt(abandoned.is_set() or deadline.passed)

        self._highs.cbSimplexInterrupt.subscribe(stop_if_due)
        try:
            with ThreadPoolExecutor(1) as thread:
                try:
                    return thread.submit(clock.current().lend, self._run).result()
                finally:
                    abandoned.set()
        finally:
            self._highs.cbSimplexInterrupt.unsubscribe(stop_if_due)

    def _refuted(self) -> bool:
        """Whether some row, or HiGHS's ray in integers, asks for more than any x within the bounds gives (Farkas)."""
        rows = self.rows
        lower = self.lower.astype(np.int64)
        upper = self.upper.astype(np.int64)
        most = np.maximum(rows.entries * lower[rows.columns], rows.entries * upper[rows.columns])
        if (np.add.reduceat(most, rows.starts) < rows.sides).any():
            return True
        ray = np.abs(np.nan_to_num(self._highs.getDualRay()[2]))
        y = np.rint(ray / (ray.max() or 1) * 2**30).astype(np.int64)
        combined = np.zeros(self.m, np.int64)
        np.add.at(combined, rows.columns, y.repeat(rows.sizes) * rows.entries)
        return bool(np.maximum(combined * upper, combined * lower).sum() < y @ rows.sides)

    def _added(self, rows: Constraints) -> None:
        layout = len(rows.columns), rows.starts.astype(np.int32), rows.columns.astype(np.int32), 1.0 * rows.entries
        self._check(self._highs.addRows(len(rows), 1.0 * rows.sides, np.full(len(rows), np.inf), *layout))

    def _dropped(self, numbers: np.ndarray) -> None:
        self._check(self._highs.deleteRows(len(numbers), numbers.astype(np.int32)))

    def _set(self, **options: object) -> None:
        for option, value in options.items():
            self._check(self._highs.setOptionValue(option, value))

    def _check(self, status: highspy.HighsStatus) -> None:
        if status == highspy.HighsStatus.kError:
            raise RuntimeError(f"HiGHS failed: {self._highs.modelStatusToString(self._highs.getModelStatus())}.")
