"""Branch and cut for feedback arc set: x[a] = 1 if the arc a points backward.

A node adds violated cycles until none is left or its bound closes it, then branches on an arc chosen by pseudo-costs.
The open node with the least bound is next, so that bound is proven for the whole graph at any moment.
"""

import heapq
from dataclasses import dataclass, field
from itertools import count

import numpy as np

from vobench.algorithms.exact.bounds.cycle_lp import PRECISION, Relaxation, Solution
from vobench.algorithms.exact.bounds.cycles import Cycles
from vobench.algorithms.exact.bracket import Bracket
from vobench.algorithms.heuristics import greedy
from vobench.graph import Graph

PIVOTS_PER_SOLVE = 20  # what a solve is charged on top of its pivots
# Below the root, a node branches after ROUNDS rounds of cycles, once a round closes less than 1/TAIL of its gap.
ROUNDS, TAIL = 2, 10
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
    def __init__(self, bracket: Bracket, budget: int) -> None:
        self.bracket, self.budget = bracket, budget
        self.cycles = Cycles(bracket.graph)
        self.lp = Relaxation(self.cycles.weights)
        self.numbers = count(1)
        self.open: list[_Node] = []
        self.given_up = bracket.upper  # the least bound among the orderings ruled out
        self.gains, self.trials = np.zeros((2, 2, self.lp.m))

    def run(self) -> None:
        """Raises TimeoutError when the budget or the time is spent."""
        for rows in self.cycles.pack(self.bracket):
            self.lp.add(rows)
        node: _Node | None = _Node(0, 0, np.full(self.lp.m, FREE, np.int8))
        for visited in count(1):
            if node is None:
                node = heapq.heappop(self.open)
            solution = self._tighten(node)
            if solution is not None and visited & (visited - 1) == 0:
                self._round(solution.x, restarts=min(4 * visited + 10, 1000))
            child = self._branch(node, solution) if solution is not None and not self._closes(node) else None
            self._publish(child)
            if self.bracket.closed or not (child or self.open):
                return
            node = child

    def _publish(self, node: _Node | None) -> None:
        pending = [other.bound for other in (node, *self.open[:1]) if other]
        self.bracket.prove(min(self.given_up, self.bracket.upper, *pending))

    def _closes(self, node: _Node) -> bool:
        if node.bound >= self.bracket.enough:
            self.given_up = min(self.given_up, node.bound)
        return node.bound >= self.bracket.enough

    def _tighten(self, node: _Node) -> Solution | None:
        """The node's last LP solution, or None if it needs no branching."""
        self.lp.restrict(node.fixed == 1, node.fixed != 0)
        history = [node.scaled_bound]
        while not self._closes(node):
            if self.budget <= 0 or self.bracket.deadline.passed:
                raise TimeoutError
            self.lp.drop_idle()
            solution = self.lp.solve(self.bracket.deadline.remaining, self.budget)
            if solution is None:
                return None
            self.budget -= solution.pivots + PIVOTS_PER_SOLVE
            self.bracket.work += solution.pivots + 1
            node.scaled_bound = max(node.scaled_bound, solution.scaled_bound)
            history.append(node.scaled_bound)
            self._publish(node)
            if len(history) == 2 and node.branch:
                arc, value, distance = node.branch
                self.gains[value, arc] += (history[1] - history[0]) / (self.bracket.upper << PRECISION) / distance
                self.trials[value, arc] += 1
            if self._closes(node):
                break
            whole = np.abs(solution.x - solution.x.round()).max() < 1e-6
            gap = (self.bracket.enough << PRECISION) - node.scaled_bound
            if node.number and not whole and len(history) > ROUNDS and TAIL * (history[-1] - history[-2]) < gap:
                return solution  # more cycles would help less than a branch
            rows = self.cycles.violated(solution.x)
            if len(rows[1]):
                self.lp.add(rows)
                continue
            if whole:
                self._round(solution.x, restarts=0)
            return solution
        return None

    def _round(self, x: np.ndarray, restarts: int) -> None:
        """Order greedily by the arcs that x keeps, and polish that. A whole x without cycles loses nothing by it."""
        kept = x < 0.5
        weights = np.rint(100 * (1 - x[kept])).astype(np.int64)
        graph = Graph(self.cycles.n, self.cycles.tails[kept], self.cycles.heads[kept], weights)
        self.bracket.polish(restarts, greedy.order(graph, "fas").order)

    def _branch(self, node: _Node, solution: Solution) -> _Node | None:
        """Open one child and return the other."""
        fixed, costs = node.fixed.copy(), solution.reduced_costs
        # An arc whose reduced cost alone would close the node stays where it is.
        room = ((self.bracket.enough - 1) << PRECISION) - solution.scaled_bound
        settled = (fixed == FREE) & (abs(costs) > room)
        if settled.any():
            fixed[settled] = costs[settled] < 0
            self.given_up = min(self.given_up, self.bracket.enough)
        free = np.flatnonzero(fixed == FREE)
        if not len(free):
            self._round(fixed, restarts=0)
            return None

        distance = np.maximum(np.stack([solution.x[free], 1 - solution.x[free]]), 1e-6)
        weights, tried = self.lp.costs + 1e-9, self.trials > 0
        typical = (self.gains.sum(axis=1) + 1e-9) / (self.trials @ weights + 1e-9)
        rate = np.where(tried, self.gains / np.maximum(self.trials, 1), typical[:, None] * weights)
        pick = int(
            (np.maximum(rate[:, free], 1e-3 * typical[:, None] * weights[free]) * distance).prod(axis=0).argmax()
        )
        arc, children = int(free[pick]), []
        for value in (0, 1):
            fixed[arc] = value
            branch = arc, value, float(distance[value, pick])
            children.append(_Node(node.scaled_bound, next(self.numbers), fixed.copy(), branch))
        heapq.heappush(self.open, children[0])
        return children[1]
