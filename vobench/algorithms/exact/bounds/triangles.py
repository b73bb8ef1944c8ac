"""Dense feedback arc set as a linear ordering problem, with a variable only for the pairs that some triangle needs.

A nearly acyclic graph of a thousand vertices has half a million pairs, but a few thousand triangles prove its optimum.
So the LP starts empty. Each pair has a default direction, which is that of its arc, or that of the first ordering if it
has none. x[pair] = 1 turns it, and a pair without a variable keeps it.
"""

import numpy as np

from vobench.algorithms.exact.bounds.multipliers import Multipliers
from vobench.algorithms.exact.bounds.relaxation import PRECISION, Constraints, LPSolution
from vobench.algorithms.exact.subproblem import Subproblem
from vobench.algorithms.exact.tuning import CYCLES
from vobench.algorithms.heuristics import dense_fas
from vobench.kernels import population, triangles
from vobench.runtime import memory

LEAST_VIOLATION = 1e-4  # that 32-bit floats can tell
STEPS_PER_CELL = 2
SCALE_STEPS = 2**8
MOST_WEIGHT = 2**52  # so that sums of weights times a scale fit in 64 bits
BYTES_PER_PAIR = 32
NO_COLUMN = -1
FORCED = -2


class Triangles:
    """The LP, and how to tighten it. Vertices are numbered by their places in a first, locally optimal ordering."""

    def __init__(self, subproblem: Subproblem) -> None:
        self.subproblem = subproblem
        n = subproblem.graph.n
        memory.claim(BYTES_PER_PAIR * n * n, f"The triangles of {n} vertices")
        self.rng = np.random.default_rng(0)
        self.padded = dense_fas.leads(subproblem.graph)
        self.vertices = self._polished(subproblem.best.order)
        self.lead = self.padded[np.ix_(self.vertices, self.vertices)]
        largest = np.abs(self.lead).max(axis=1)
        self.scale = np.maximum(1, largest.astype(np.int64) * min(SCALE_STEPS, largest.max()) // largest.max())
        later = np.tri(n, k=-1, dtype=bool)
        self.after = ((self.lead < 0) | ((self.lead == 0) & later)).astype(np.float32)
        backward = np.nonzero(later & (self.lead > 0))  # none is forced, or a move would gain
        self.typical = float(np.median(self.lead[backward]))
        self.spare = self._dearness(np.abs(self.lead))
        self.column = np.full((n, n), NO_COLUMN, np.int32)  # under the pair's default direction
        self.tails = np.zeros(0, np.int64)
        self.heads = np.zeros(0, np.int64)
        self.lp = Multipliers(self._new_columns(*backward))
        self.scanned = 0  # the steps that `separate` has made

    def separate(self, solution: LPSolution, by: float, turned: np.ndarray, thorough: bool) -> int:
        """Add some triangles that x violates by this much, and none only if there is none. Returns their number."""
        self._take(solution.x)
        dearness = self._dearness(np.abs(solution.reduced_costs) / 2**PRECISION)
        self.spare[self.tails, self.heads] = dearness
        self.spare[self.heads, self.tails] = dearness
        # A cycle has a pair that points backward in the first ordering, and every such pair has a column.
        pairs = np.column_stack((np.maximum(self.tails, self.heads), np.minimum(self.tails, self.heads)))
        bases = self.rng.permutation(pairs[self.after[pairs[:, 0], pairs[:, 1]] < 1 - by])
        return self._add(bases, max(by, CYCLES.clear_violation)) or self._add(bases, max(by, LEAST_VIOLATION))

    def _add(self, bases: np.ndarray, by: float) -> int:
        found, violations = triangles.violated(self.after, self.spare, bases, by, CYCLES.triangles_per_pair)
        self.scanned += STEPS_PER_CELL * len(bases) * len(self.after)
        if not len(found):
            return 0
        codes = np.sort(found, axis=1) @ len(self.after) ** np.arange(3)
        distinct = np.sort(np.unique(codes, return_index=True)[1])
        ranking = np.argsort(-violations[distinct].round(2), kind="stable")
        return self.lp.add(self._rows(found[distinct[ranking[: CYCLES.most_triangles]]]))

    def round(self, x: np.ndarray, restarts: int) -> None:
        """Sort by how far each vertex stands after the others, and polish. A whole x without cycles loses nothing."""
        self._take(x)
        self._polished(self.vertices[np.argsort(self.after.sum(axis=1), kind="stable")])

    def _polished(self, order: np.ndarray) -> np.ndarray:
        orders = np.array([order], np.uint16)
        population.breed(self.padded, orders, np.zeros(1, np.int64), 0, 0, 1, int(self.rng.integers(2**62)))
        self.subproblem.offer(orders[0])
        return orders[0].astype(np.int64)

    def _take(self, x: np.ndarray) -> None:
        x = np.pad(x, (0, len(self.tails) - len(x)))
        self.after[self.tails, self.heads] = x
        self.after[self.heads, self.tails] = 1 - x

    def _dearness(self, costs: np.ndarray) -> np.ndarray:
        costs = costs.astype(np.float32)
        return costs / (costs + np.float32(4 * self.typical))

    def _rows(self, found: np.ndarray) -> Constraints:
        firsts = found
        seconds = np.roll(found, -1, axis=1)
        lead = self.lead[firsts, seconds]
        is_turned = (lead < 0) | ((lead == 0) & (firsts > seconds))
        tails = np.where(is_turned, seconds, firsts)
        heads = np.where(is_turned, firsts, seconds)
        self.lp.extend(self._new_columns(tails.ravel(), heads.ravel()))
        columns = self.column[tails, heads].astype(np.int64)
        free = columns != FORCED
        return Constraints(free.sum(axis=1), columns[free], np.where(is_turned, -1, 1)[free], 1 - is_turned.sum(axis=1))

    def _new_columns(self, tails: np.ndarray, heads: np.ndarray) -> np.ndarray:
        """Number the new pairs, but for those that no optimal ordering turns. Returns the weights."""
        n = len(self.after)
        tails, heads = np.divmod(np.unique((tails * n + heads)[self.column[tails, heads] == NO_COLUMN]), n)
        is_forced = triangles.forced(self.lead, self.scale, tails, heads)
        self.column[tails[is_forced], heads[is_forced]] = FORCED
        self.spare[tails[is_forced], heads[is_forced]] = 1
        self.spare[heads[is_forced], tails[is_forced]] = 1
        tails = tails[~is_forced]
        heads = heads[~is_forced]
        self.column[tails, heads] = len(self.tails) + np.arange(len(tails))
        self.tails = np.append(self.tails, tails)
        self.heads = np.append(self.heads, heads)
        return self.lead[tails, heads].astype(np.int64)
