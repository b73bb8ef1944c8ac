"""Run stages, cheapest first, over the components of a graph until the whole is proved within a factor.

With a time limit and several threads, an escort takes half of the threads and the stages that are marked `aside`,
which mostly improve the orderings. When it has finished those, its threads join the main lane's searches.
"""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from vobench.algorithms.exact.subproblem import Subproblem
from vobench.algorithms.exact.tuning import EFFORT
from vobench.algorithms.heuristics.incumbent import Decomposition
from vobench.core.errors import TooLarge
from vobench.core.graph import Graph
from vobench.core.problems import Problem
from vobench.core.solutions import Solution
from vobench.runtime import clock
from vobench.runtime.clock import Deadline


class Stage(NamedTuple):
    """`tighten` may raise TimeoutError when its budget is spent, or TooLarge.

    Under a time limit it gets at most `share` of the time that is left, split among the open components by their arcs.
    A `skew` below 1 favours small components, whose time goes mostly to fixed costs, and which hand back the rest.
    If there is an escort, it takes the stages that are `aside`. Each lane then has fewer stages to leave time for, and
    `escorted_share` is the share of its own lane.
    """

    tighten: Callable[[Subproblem], None]
    share: float = 1
    suits: Callable[[Subproblem], bool] = lambda subproblem: True
    skew: float = 0.5
    aside: bool = False
    escorted_share: float | None = None

    def run(self, subproblem: Subproblem) -> None:
        if self.suits(subproblem):
            with suppress(TimeoutError):
                self.tighten(subproblem)


def run_stages(
    graph: Graph, problem: Problem, threads: int, stages: Sequence[Stage], epsilon: float, time_limit: float | None
) -> Solution:
    """With a time limit, the last stage is repeated until the gap closes or the time is up."""
    run = _Run(graph, problem, threads, epsilon, time_limit)
    try:
        if threads > 1 and any(stage.aside for stage in stages) and run.needs_escort:
            run.with_escort(stages)
        else:
            run.main_lane(stages)
    finally:
        run.ended.set()  # after Ctrl-C, the searches' other threads must stop too
    if not run.is_proved and time_limit is None:
        raise TooLarge(f"{run.refusal} With time_limit, the best ordering and lower bound found are returned instead.")
    work = sum(subproblem.work for subproblem in run.subproblems)
    return Solution(run.whole.ordering(), run.whole.lower, work, run.is_proved)


class _Run:
    def __init__(self, graph: Graph, problem: Problem, threads: int, epsilon: float, time_limit: float | None) -> None:
        self.threads = threads
        self.is_timed = time_limit is not None
        self.ended = threading.Event()
        self.deadline = Deadline(time_limit, self.ended.is_set)
        self.factor = 1 + Fraction(str(epsilon)) + Fraction(graph.tolerance)
        self.whole = Decomposition(graph, problem, self.deadline)
        self.subproblems = [
            Subproblem(component, self.factor, threads, self.deadline, self.deadline)
            for component in self.whole.components
        ]
        self.refusal: TooLarge | None = None

    @property
    def is_proved(self) -> bool:
        return self.whole.upper <= self.factor * self.whole.lower

    @property
    def is_over(self) -> bool:
        return self.is_proved or self.deadline.passed

    @property
    def needs_escort(self) -> bool:
        """Held-Karp puts all the threads to better use, if it can finish."""
        return self.is_timed and bool(self.subproblems) and not self.subproblems[-1].table_is_in_time

    def main_lane(self, stages: Sequence[Stage]) -> None:
        for stage in stages:
            self._run(stage, self.subproblems)
        while self.is_timed and not self.is_over:
            self._run(stages[-1], self.subproblems)

    def with_escort(self, stages: Sequence[Stage]) -> None:
        stages = [stage._replace(share=stage.escorted_share or stage.share) for stage in stages]
        spare = self.threads // 2
        twins = [replace(subproblem, threads=spare, is_aside=True) for subproblem in self.subproblems]
        for subproblem in self.subproblems:
            subproblem.threads -= spare
        with ThreadPoolExecutor(1, thread_name_prefix="vobench") as pool:
            escort = pool.submit(clock.current().lend, self._escort, [stage for stage in stages if stage.aside], twins)
            try:
                self.main_lane([stage for stage in stages if not stage.aside])
            finally:
                self.ended.set()
        escort.result()
        for subproblem, twin in zip(self.subproblems, twins, strict=True):
            subproblem.work += twin.work

    def _escort(self, stages: Sequence[Stage], twins: list[Subproblem]) -> None:
        self.ended.wait(EFFORT.head_start)
        try:
            for stage in stages:
                self._run(stage, twins)
        except BaseException:
            self.ended.set()
            raise
        if self.is_proved:
            self.ended.set()
        for subproblem in self.subproblems:
            subproblem.threads = self.threads

    def _run(self, stage: Stage, subproblems: list[Subproblem]) -> None:
        if self.is_over:
            return
        still_open = [subproblem for subproblem in subproblems if subproblem.lower < subproblem.upper]
        arcs_left = sum(subproblem.graph.m for subproblem in still_open)
        stage_deadline = self.deadline.part(stage.share)
        for subproblem in still_open:
            if self.is_over:
                break
            arcs = subproblem.graph.m
            self._prepare(subproblem, stage_deadline.part((arcs / arcs_left) ** stage.skew))
            arcs_left -= arcs
            if subproblem.closed:
                continue
            if not subproblem.is_aside:  # a search of the main lane may be reading the weights
                subproblem.clip()
            try:
                stage.run(subproblem)
            except TooLarge as error:
                self.refusal = error

    def _prepare(self, subproblem: Subproblem, deadline: Deadline) -> None:
        """Tell it what the other components leave for it to do, and by when."""
        subproblem.deadline = deadline.unless(lambda: subproblem.closed) if self.threads > 1 else deadline
        if self.whole.additive:
            with self.whole.lock:
                others_lower = self.whole.lower - subproblem.lower
                others_upper = self.whole.cost - subproblem.upper
            subproblem.gap_allowance = max(Fraction(0), self.factor * others_lower - others_upper)
        else:
            subproblem.prove(self.whole.lower)  # no component need be narrower than another must be
