"""Cutwidth from the middle outward.

A search from one end must wade through all the small sets, because nearly every one of them is within the bound. Of the
sets of n/2 vertices few are, and every ordering passes through one. So list those by branch and bound, and see whether
any can be both grown to all vertices and shrunk to none within the bound. Most are stuck after a few steps.
"""

import numpy as np

from vobench.algorithms.exact.searches.chains import ChainSearch
from vobench.algorithms.exact.subproblem import Subproblem
from vobench.core.problems import CUTWIDTH

# What one step of a chain search costs, in nodes of the cut search; and one half, in steps.
NODES_PER_STEP = 16
STEPS_PER_HALF = 64
LIST_BYTES = 2**25
BATCH = 2**12  # halves screened at once
CELLS_PER_SECOND = 2e8  # a node scans n cells; a rough guess, only to keep a time limit


class MiddleSearch:
    def __init__(self, subproblem: Subproblem) -> None:
        self.subproblem = subproblem
        graph = subproblem.graph
        self.grow = ChainSearch(graph, CUTWIDTH, dominate=False)  # most halves are stuck at once
        self.shrink = ChainSearch(graph.reversed(), CUTWIDTH, dominate=False) if graph.directed else self.grow
        self.cuts = subproblem.cuts
        self.counted = subproblem.cuts.nodes

    @property
    def nodes(self) -> int:
        return self.cuts.nodes - self.counted + sum(search.nodes for search in {self.grow, self.shrink})

    def run(self, steps: int) -> None:
        """Close the subproblem, or raise TimeoutError after about this many steps."""
        subproblem = self.subproblem
        n = self.subproblem.graph.n
        in_time = CELLS_PER_SECOND / n * subproblem.deadline.remaining
        self.cuts.budget = self.cuts.nodes + int(min(NODES_PER_STEP * steps, in_time))
        self.cuts.solve_dolls([n // 2])
        budget = max(self.grow.nodes, self.shrink.nodes) + steps
        while not subproblem.closed:
            upper = subproblem.upper
            most = min(2 + steps // STEPS_PER_HALF, LIST_BYTES // n)
            halves, complete = self.cuts.halves_below(subproblem.target_bound, most, subproblem.racing_threads)
            for start in range(0, len(halves), BATCH):
                self._try(halves[start : start + BATCH], budget)
            if complete:
                subproblem.prove(subproblem.target_bound)
            elif subproblem.upper == upper:
                raise TimeoutError

    def _try(self, halves: np.ndarray, budget: int) -> None:
        """Lightest first. A half that fails under one bound fails under every lower one."""
        subproblem = self.subproblem
        w = self.subproblem.graph.matrix
        entering = ~halves @ w  # from outside to each vertex
        leaving = halves @ w.T  # from each vertex to inside
        cuts = (entering * halves).sum(axis=1)
        changes = np.where(halves, leaving - entering, entering - leaving)  # of moving one vertex across
        best_moves = (np.where(side, changes, subproblem.upper).min(axis=1) for side in (halves, ~halves))
        needs = cuts + np.maximum(0, np.maximum(*best_moves))
        for i in np.argsort(needs, kind="stable"):
            while needs[i] < subproblem.target_bound and not subproblem.closed:
                before = self._chain(self.shrink, ~halves[i], cuts[i], budget)
                after = before and self._chain(self.grow, halves[i], cuts[i], budget)
                if not before or not after:
                    break
                subproblem.take(before[::-1] + after)

    def _chain(self, search: ChainSearch, start: np.ndarray, cut: int, budget: int) -> list[int] | None:
        search.start_at(start, cut)
        return search.find(self.subproblem.target_bound - 1, len(start), budget, self.subproblem.deadline)
