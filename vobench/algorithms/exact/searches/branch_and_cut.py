"""Branch and cut for feedback arc set: x[a] = 1 if the arc a points backward.

A node adds violated cycles until none is left or its bound closes it, then branches on an arc chosen by pseudo-costs.
The open node with the least bound is next, so that bound is proven for the whole graph at any moment.

Under a time limit, each thread has an LP of its own and takes nodes from the one tree.
"""

from dataclasses import replace
from functools import partial

import numpy as np

from vobench.algorithms.exact.bounds.cycle_lp import Formulation
from vobench.algorithms.exact.bounds.cycles import CycleProgram
from vobench.algorithms.exact.bounds.relaxation import PRECISION, LPSolution
from vobench.algorithms.exact.searches.tree import FREE, Node, Tree
from vobench.algorithms.exact.subproblem import Subproblem
from vobench.algorithms.exact.tuning import BRANCHING
from vobench.kernels.threads import parallel_map

PIVOTS_PER_SOLVE = 20  # what a solve is charged on top of its pivots


class BranchAndCut:
    def __init__(self, subproblem: Subproblem, budget: int, simplex: bool, cycles: Formulation | None = None) -> None:
        """`budget` is in pivots, or in rounds of the first-order solver. By default every arc has a variable."""
        self.subproblem = subproblem
        self.budget = budget
        self.simplex = simplex
        cycles = cycles or CycleProgram(subproblem, simplex)
        self.has_all_arcs = isinstance(cycles, CycleProgram)
        self.tree = Tree(cycles.lp.m, subproblem.upper)
        self.workers = [_Worker(self, cycles)]
        self.gains = np.zeros((2, cycles.lp.m))
        self.trials = np.zeros((2, cycles.lp.m))
        self.is_regrouping = False

    def run(self) -> None:
        """Raises TimeoutError when the budget or the time is spent. The rows hold for every ordering, and are kept."""
        try:
            while self.tree.waiting and not self.subproblem.closed:
                threads = min(self.threads, self.tree.waiting)
                while len(self.workers) < threads:
                    self._keep_rows()
                    self.workers.append(_Worker(self, CycleProgram(self.subproblem, self.simplex)))
                self.is_regrouping = False
                parallel_map(partial(_Worker.explore, threads=threads), self.workers[:threads], threads)
        finally:
            self._keep_rows()

    @property
    def threads(self) -> int:
        """Threads can share nodes only if their LPs have the same variables."""
        return self.subproblem.racing_threads if self.has_all_arcs else 1

    def _keep_rows(self) -> None:
        if self.has_all_arcs:
            self.subproblem.constraints = self.workers[0].lp.rows


class _Worker:
    def __init__(self, search: BranchAndCut, cycles: Formulation) -> None:
        self.search = search
        self.subproblem = search.subproblem
        self.tree = search.tree
        self.cycles = cycles
        self.lp = cycles.lp

    def explore(self, threads: int) -> None:
        """Dive from one open node after another. All workers stop when one has no node, or when more could join."""
        search = self.search
        try:
            node = self.tree.take()
            while node and not self.subproblem.closed:
                children = self._visit(node)
                goes_on = not search.is_regrouping and threads >= min(search.threads, self.tree.waiting)
                child = self.tree.replace(node, children, dive=goes_on)
                self._publish()
                if not goes_on:
                    return
                node = child or self.tree.take()
        finally:
            search.is_regrouping = True

    def _visit(self, node: Node) -> list[Node]:
        """Returns its children."""
        visited = next(self.tree.visits)
        solution = self._tighten(node)
        if solution is None:
            return []
        rounds_cheaply = not self.search.has_all_arcs
        if rounds_cheaply or visited & (visited - 1) == 0:
            self.cycles.round(solution.x, restarts=min(4 * visited + 10, 1000))
        return [] if self._closes(node) else self._branch(node, solution)

    def _publish(self) -> None:
        self.subproblem.prove(min(self.tree.bound, self.subproblem.upper))

    def _closes(self, node: Node) -> bool:
        closes = node.bound >= self.subproblem.target_bound
        if closes:
            self.tree.give_up(node.bound)
        return closes

    def _tighten(self, node: Node) -> LPSolution | None:
        """The node's last LP solution, or None if it needs no branching."""
        search = self.search
        self._make_room(node)
        self.lp.restrict(node.fixed == 1, node.fixed != 0)
        history = [node.scaled_bound]
        while not self._closes(node):
            pivots = search.budget
            if pivots <= 0 or self.subproblem.deadline.passed:
                raise TimeoutError
            self.lp.drop_idle()
            solution = self.lp.solve(self.subproblem.deadline, pivots if search.simplex else BRANCHING.rounds_per_node)
            if solution is None:
                return None
            search.budget -= self.lp.iterations + PIVOTS_PER_SOLVE
            self.subproblem.work += self.lp.iterations + 1
            node.scaled_bound = max(node.scaled_bound, solution.scaled_bound)
            history.append(node.scaled_bound)
            self._publish()
            if len(history) == 2 and node.branch:
                arc, value, distance = node.branch
                search.gains[value, arc] += (history[1] - history[0]) / (self.subproblem.upper << PRECISION) / distance
                search.trials[value, arc] += 1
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
            by = 1e-6 if whole or search.simplex else BRANCHING.accuracy
            turned = np.flatnonzero(node.fixed == 1)
            if self.cycles.separate(solution, by, turned, thorough=whole):
                self._make_room(node)
                continue
            if whole:
                self.cycles.round(solution.x, restarts=0)
            return solution
        return None

    def _make_room(self, node: Node) -> None:
        """For the variables that have been added since."""
        node.fixed = np.append(node.fixed, np.full(self.lp.m - len(node.fixed), FREE, np.int8))
        if new := self.lp.m - self.search.gains.shape[1]:
            self.search.gains = np.pad(self.search.gains, ((0, 0), (0, new)))
            self.search.trials = np.pad(self.search.trials, ((0, 0), (0, new)))

    def _leaf(self, node: Node, solution: LPSolution, fixed: np.ndarray) -> list[Node]:
        """Every variable is fixed. If the arcs that stay are acyclic, this offers their ordering at its exact cost."""
        self.cycles.round(fixed, restarts=0)
        if not self.search.has_all_arcs:  # a pair without a variable may yet break their cycles
            self.cycles.separate(replace(solution, x=fixed), 0.5, np.flatnonzero(fixed == 1), thorough=True)
        return [self.tree.child(node, fixed)] if self.lp.m > len(fixed) else []

    def _branch(self, node: Node, solution: LPSolution) -> list[Node]:
        fixed = node.fixed.copy()
        costs = solution.reduced_costs
        # An arc whose reduced cost alone would close the node stays where it is.
        room = ((self.subproblem.target_bound - 1) << PRECISION) - solution.scaled_bound
        settled = (fixed == FREE) & (abs(costs) > room)
        if settled.any():
            fixed[settled] = costs[settled] < 0
            self.tree.give_up(self.subproblem.target_bound)
        free = np.flatnonzero(fixed == FREE)
        if not len(free):
            return self._leaf(node, solution, fixed)

        distance = np.maximum(np.stack([solution.x[free], 1 - solution.x[free]]), 1e-6)
        weights = self.lp.costs + 1e-9
        gains = self.search.gains
        trials = self.search.trials
        typical = (gains.sum(axis=1) + 1e-9) / ((trials * weights).sum(axis=1) + 1e-9)
        rate = np.where(trials > 0, gains / np.maximum(trials, 1), typical[:, None] * weights)
        promise = (np.maximum(rate[:, free], 1e-3 * typical[:, None] * weights[free]) * distance).prod(axis=0)
        pick = int(promise.argmax())
        arc = int(free[pick])
        children = []
        for value in (0, 1):
            fixed[arc] = value
            branch = arc, value, float(distance[value, pick])
            children.append(self.tree.child(node, fixed.copy(), branch))
        return children
