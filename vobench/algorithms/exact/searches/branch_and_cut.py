"""Branch and cut for feedback arc set: x[a] = 1 if the arc a points backward.

A node adds violated cycles until none is left or its bound closes it, then branches on an arc chosen by pseudo-costs.
The open node with the least bound is next, so that bound is proven for the whole graph at any moment.
"""

import heapq
from dataclasses import dataclass, field, replace
from itertools import count

import numpy as np

from vobench.algorithms.exact.bounds.cycle_lp import Formulation
from vobench.algorithms.exact.bounds.cycles import CycleProgram
from vobench.algorithms.exact.bounds.relaxation import PRECISION, LPSolution
from vobench.algorithms.exact.subproblem import Subproblem
from vobench.algorithms.exact.tuning import BRANCHING

PIVOTS_PER_SOLVE = 20  # what a solve is charged on top of its pivots
FREE = -1


@dataclass(order=True)
class _Node:
    scaled_bound: int
    number: int
    fixed: np.ndarray = field(compare=False)  # 0, 1 or FREE for each arc
    branch: tuple[int, int, float] | None = field(default=None, compare=False)  # arc, value, how far x had to move

    @property
    def bound(self) -> int:
        return -(-self.scaled_bound >> PRECISION)


class BranchAndCut:
    def __init__(self, subproblem: Subproblem, budget: int, simplex: bool, cycles: Formulation | None = None) -> None:
        """`budget` is in pivots, or in rounds of the first-order solver. By default every arc has a variable."""
        self.subproblem = subproblem
        self.budget = budget
        self.cycles: Formulation = cycles or CycleProgram(subproblem, simplex)
        self.lp = self.cycles.lp
        self.simplex = simplex
        self.numbers = count(1)
        self.open: list[_Node] = []
        self.given_up = subproblem.upper  # the least bound among the orderings ruled out
        self.gains = np.zeros((2, self.lp.m))
        self.trials = np.zeros((2, self.lp.m))

    def run(self) -> None:
        """Raises TimeoutError when the budget or the time is spent. The rows hold for every ordering, and are kept."""
        try:
            self._explore()
        finally:
            if isinstance(self.cycles, CycleProgram):
                self.subproblem.constraints = self.lp.rows

    def _explore(self) -> None:
        node: _Node | None = _Node(0, 0, np.full(self.lp.m, FREE, np.int8))
        for visited in count(1):
            if node is None:
                node = heapq.heappop(self.open)
            solution = self._tighten(node)
            rounds_cheaply = not isinstance(self.cycles, CycleProgram)
            if solution is not None and (rounds_cheaply or visited & (visited - 1) == 0):
                self.cycles.round(solution.x, restarts=min(4 * visited + 10, 1000))
            child = self._branch(node, solution) if solution is not None and not self._closes(node) else None
            self._publish(child)
            if self.subproblem.closed or not (child or self.open):
                return
            node = child

    def _publish(self, node: _Node | None) -> None:
        pending = [other.bound for other in (node, *self.open[:1]) if other]
        self.subproblem.prove(min(self.given_up, self.subproblem.upper, *pending))

    def _closes(self, node: _Node) -> bool:
        closes = node.bound >= self.subproblem.target_bound  # read once, as another thread may lower it
        if closes:
            self.given_up = min(self.given_up, node.bound)
        return closes

    def _tighten(self, node: _Node) -> LPSolution | None:
        """The node's last LP solution, or None if it needs no branching."""
        self._make_room(node)
        self.lp.restrict(node.fixed == 1, node.fixed != 0)
        history = [node.scaled_bound]
        while not self._closes(node):
            if self.budget <= 0 or self.subproblem.deadline.passed:
                raise TimeoutError
            self.lp.drop_idle()
            solution = self.lp.solve(
                self.subproblem.deadline.remaining, self.budget if self.simplex else BRANCHING.rounds_per_node
            )
            if solution is None:
                return None
            self.budget -= self.lp.iterations + PIVOTS_PER_SOLVE
            self.subproblem.work += self.lp.iterations + 1
            node.scaled_bound = max(node.scaled_bound, solution.scaled_bound)
            history.append(node.scaled_bound)
            self._publish(node)
            if len(history) == 2 and node.branch:
                arc, value, distance = node.branch
                self.gains[value, arc] += (history[1] - history[0]) / (self.subproblem.upper << PRECISION) / distance
                self.trials[value, arc] += 1
            if self._closes(node):
                break
            whole = np.abs(solution.x - solution.x.round()).max() < 1e-6
            gap = (self.subproblem.target_bound << PRECISION) - node.scaled_bound
            if (
                node.number
                and not whole
                and len(history) > BRANCHING.least_rounds
                and BRANCHING.tail * (history[-1] - history[-2]) < gap
            ):
                return solution  # more cycles would help less than a branch
            by = 1e-6 if whole or self.simplex else BRANCHING.accuracy
            turned = np.flatnonzero(node.fixed == 1)
            if self.cycles.separate(solution, by, turned, thorough=whole):
                self._make_room(node)
                continue
            if whole:
                self.cycles.round(solution.x, restarts=0)
            return solution
        return None

    def _make_room(self, node: _Node) -> None:
        """For the variables that have been added since."""
        node.fixed = np.append(node.fixed, np.full(self.lp.m - len(node.fixed), FREE, np.int8))
        if new := self.lp.m - self.gains.shape[1]:
            self.gains = np.pad(self.gains, ((0, 0), (0, new)))
            self.trials = np.pad(self.trials, ((0, 0), (0, new)))

    def _leaf(self, node: _Node, solution: LPSolution, fixed: np.ndarray) -> _Node | None:
        """Every variable is fixed. If the arcs that stay are acyclic, this offers their ordering at its exact cost."""
        self.cycles.round(fixed, restarts=0)
        if not isinstance(self.cycles, CycleProgram):  # a pair without a variable may yet break their cycles
            self.cycles.separate(replace(solution, x=fixed), 0.5, np.flatnonzero(fixed == 1), thorough=True)
        return _Node(node.scaled_bound, next(self.numbers), fixed) if self.lp.m > len(fixed) else None

    def _branch(self, node: _Node, solution: LPSolution) -> _Node | None:
        """Open one child and return the other."""
        fixed = node.fixed.copy()
        costs = solution.reduced_costs
        # An arc whose reduced cost alone would close the node stays where it is.
        room = ((self.subproblem.target_bound - 1) << PRECISION) - solution.scaled_bound
        settled = (fixed == FREE) & (abs(costs) > room)
        if settled.any():
            fixed[settled] = costs[settled] < 0
            self.given_up = min(self.given_up, self.subproblem.target_bound)
        free = np.flatnonzero(fixed == FREE)
        if not len(free):
            return self._leaf(node, solution, fixed)

        distance = np.maximum(np.stack([solution.x[free], 1 - solution.x[free]]), 1e-6)
        weights = self.lp.costs + 1e-9
        tried = self.trials > 0
        typical = (self.gains.sum(axis=1) + 1e-9) / (self.trials @ weights + 1e-9)
        rate = np.where(tried, self.gains / np.maximum(self.trials, 1), typical[:, None] * weights)
        promise = (np.maximum(rate[:, free], 1e-3 * typical[:, None] * weights[free]) * distance).prod(axis=0)
        pick = int(promise.argmax())
        arc = int(free[pick])
        children = []
        for value in (0, 1):
            fixed[arc] = value
            branch = arc, value, float(distance[value, pick])
            children.append(_Node(node.scaled_bound, next(self.numbers), fixed.copy(), branch))
        heapq.heappush(self.open, children[0])
        return children[1]
