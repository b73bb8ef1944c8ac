"""Feedback arc set as a 0/1 program: x[a] = 1 if the arc a points backward, as one on each cycle must."""

import numpy as np

from vobench.algorithms.exact import bounds
from vobench.algorithms.exact.bounds.multipliers import Multipliers
from vobench.algorithms.exact.bounds.relaxation import Constraints, LPSolution
from vobench.algorithms.exact.subproblem import Subproblem
from vobench.algorithms.exact.tuning import CYCLES
from vobench.algorithms.heuristics import greedy
from vobench.core.graph import Graph
from vobench.core.problems import FAS
from vobench.kernels import cycles
from vobench.runtime import clock

BATCH = 2**22  # arcs scanned between looks at the clock
STEPS_PER_ARC = 8
SIMPLEX = f"{bounds.__name__}.simplex"  # loaded on demand, as HiGHS takes a while
_NONE = np.zeros(0, np.int64)


class Cycles:
    """Arcs are numbered in the order of their tails."""

    def __init__(self, subproblem: Subproblem) -> None:
        self.subproblem = subproblem
        self.n = subproblem.graph.n
        self.start, self.heads, self.weights = subproblem.graph.out
        self.tails = np.repeat(np.arange(self.n), np.diff(self.start))
        self.rng = np.random.default_rng(0)
        self.codes = self.rng.integers(2**62, size=2 * len(self.heads))
        self._plain = self._layout(_NONE)
        self.horizon = CYCLES.first_horizon
        self.hop = CYCLES.hop
        self.scanned = 0  # the steps that `violated` has made

    def pack(self) -> None:
        """Prove the weight of a greedy cycle packing as a lower bound, and leave its cycles in the subproblem.

        A packing that matches an ordering has one backward arc on each cycle, so those come first, shortest first.
        """
        subproblem = self.subproblem
        spare = self.weights.copy()
        position = np.argsort(self.subproblem.best.order)
        total = 0
        backward = position[self.tails] > position[self.heads]
        rounds = [(~backward, longest) for longest in (3, 4, 6, 12, self.n)] + [(np.ones_like(backward), self.n)]
        sizes = []
        members = []
        for usable, longest in rounds:
            closing = np.flatnonzero(backward & (spare > 0))
            reach = len(spare) if longest > 6 else min(len(spare), (len(spare) // self.n + 1) ** longest)
            for batch in np.array_split(closing, 1 + len(closing) * reach // BATCH):
                if subproblem.over or not len(batch):
                    break
                packed, ends, arcs = cycles.pack(
                    self.start, self.tails, self.heads, spare, batch, usable, longest, 4 * len(spare)
                )
                total += int(packed)
                sizes.append(np.diff(ends))
                members.append(arcs.copy())
                subproblem.work += len(ends) - 1
                subproblem.prove(total)
        if total and not subproblem.closed:
            subproblem.constraints = _rows(np.concatenate(sizes), np.concatenate(members))

    def violated(self, x: np.ndarray, by: float, turned: np.ndarray = _NONE, thorough: bool = False) -> Constraints:
        """Some cycles that x violates by this much; if thorough, none only if there is none.

        The arcs in `turned` are known to point backward, so a cycle may also take one against its direction, as 1 - x.
        """
        layout = self._layout(turned) if len(turned) else self._plain
        _, tails, heads, _, _, numbers = layout
        values = np.append(x, 1 - x[::-1])[numbers]
        # Every cycle has a backward arc in the best ordering, so the searches need start only at their heads.
        position = np.argsort(self.subproblem.best.order)
        sources = self.rng.permutation(np.unique(heads[position[tails] > position[heads]]))
        rows = self._search(layout, values, self.hop * (1 + 0.2 * self.rng.random(len(values))), sources, by)
        if len(rows) < CYCLES.few * len(sources):
            self.horizon = min(self.n, 2 * self.horizon)
        if thorough and not len(rows):
            self.horizon = self.n
            return self._search(layout, values, np.full(len(values), 1e-9 / self.n), sources, by)
        return rows

    def round(self, x: np.ndarray, restarts: int) -> None:
        """Order greedily by the arcs that x keeps, and polish that. A whole x without cycles loses nothing by it."""
        kept = x < 0.5
        graph = Graph(self.n, self.tails[kept], self.heads[kept], np.rint(100 * (1 - x[kept])).astype(np.int64))
        self.subproblem.polish(restarts, greedy.order(graph, FAS).order)

    def _layout(self, turned: np.ndarray) -> tuple[np.ndarray, ...]:
        """The arcs as `cycles.violated` takes them, and last their numbers: for a turned arc, the complement."""
        tails = np.append(self.tails, self.heads[turned])
        heads = np.append(self.heads, self.tails[turned])
        start, arcs = self.subproblem.graph.grouped_by(tails)
        numbers = np.append(np.arange(len(self.heads)), ~turned)
        return start, tails[arcs], heads[arcs], *self.subproblem.graph.grouped_by(heads[arcs]), numbers[arcs]

    def _search(self, layout: tuple, x: np.ndarray, hops: np.ndarray, sources: np.ndarray, by: float) -> Constraints:
        found = []
        each = min(self.horizon, self.n) * len(x) // self.n
        for batch in np.array_split(sources, 1 + len(sources) * each // BATCH):
            if self.subproblem.deadline.passed:
                raise TimeoutError
            ends, arcs, totals, scanned = cycles.violated(
                cycles.Arcs(*layout[:-1]), x, x + hops, batch, self.horizon, 1 - by, 16 * len(x)
            )
            found.append((np.diff(ends), arcs.copy(), totals.copy()))
            self.scanned += STEPS_PER_ARC * scanned
        sizes, arcs, totals = map(np.concatenate, zip(*found, strict=True))
        ends = np.append(0, np.cumsum(sizes))
        ranking = np.argsort(totals, kind="stable")
        codes = np.bitwise_xor.reduceat(self.codes[arcs], ends[:-1])
        _, firsts = np.unique(codes[ranking], return_index=True)  # a cycle is found from each of its backward arcs
        ends, arcs = cycles.spread_out(ends, arcs, ranking[np.sort(firsts)], len(x), CYCLES.uses)
        return _rows(np.diff(ends), layout[-1][arcs])


class CycleProgram(Cycles):
    """The cycles with an LP that has a variable for every arc. It starts from the rows of the stage before."""

    def __init__(self, subproblem: Subproblem, simplex: bool) -> None:
        super().__init__(subproblem)
        self.lp = (clock.load(SIMPLEX).Simplex if simplex else Multipliers)(self.weights)
        self.lp.add(subproblem.constraints)
        self.hop = CYCLES.hop if simplex else CYCLES.blurred_hop

    def separate(self, solution: LPSolution, by: float, turned: np.ndarray, thorough: bool) -> int:
        """Returns the number of new rows."""
        return self.lp.add(self.violated(solution.x, by, turned, thorough))


def _rows(sizes: np.ndarray, arcs: np.ndarray) -> Constraints:
    turned = arcs < 0
    sides = 1 - np.add.reduceat(turned.astype(np.int64), sizes.cumsum() - sizes)
    return Constraints(sizes, np.where(turned, ~arcs, arcs), 1 - 2 * turned, sides)
