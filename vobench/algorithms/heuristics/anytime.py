"""The strongest heuristic here: reduce the graph, and give each component the method of `portfolio.py` that suits it.

Tiny components go to Held-Karp. Without a time limit, the budget is a fixed number of steps on one thread, so the
answer depends on the seed alone. With one, each thread makes a search of its own. A part of the time then goes to the
searches of `exact`, on the components that they may be able to finish, and the run stops once it has a proof.

Held-Karp could also order any 14 consecutive vertices optimally. That gains less than two runs differ by, as
`experiments/windows.py` shows, so it is not done.
"""

import numpy as np

from vobench.algorithms import held_karp
from vobench.algorithms.heuristics import portfolio, starts
from vobench.algorithms.heuristics.incumbent import Decomposition
from vobench.algorithms.heuristics.tuning import PORTFOLIO, STARTS
from vobench.core.graph import Graph
from vobench.core.problems import Problem
from vobench.core.solutions import Solution
from vobench.runtime import clock
from vobench.runtime.budget import Budget


def order(graph: Graph, problem: Problem, threads: int, time_limit: float | None, seed: int) -> Solution:
    rng = np.random.default_rng(seed)
    if time_limit is None:
        return _in_steps(graph, problem, rng)
    with clock.paused():
        from vobench.algorithms.exact import pipeline, schedules
    return pipeline.run_stages(graph, problem, threads, schedules.for_anytime(problem, rng), 0, time_limit)


def _in_steps(graph: Graph, problem: Problem, rng: np.random.Generator) -> Solution:
    budget = Budget(min(PORTFOLIO.most_steps, PORTFOLIO.steps_per_arc * (graph.n + graph.m)))
    whole = Decomposition(graph, problem, clock.NEVER)
    arcs_left = sum(component.graph.m for component in whole.components)
    solved = []
    extra_steps = 0
    for component in whole.components:
        arcs = component.graph.m
        if budget.over:
            break
        if component.graph.n <= PORTFOLIO.table_up_to:
            solved.append(component.offer(held_karp.order(component.graph, problem).order))
        elif whole.additive or component.upper > max(solved, default=0):
            part = budget.part(arcs / arcs_left)
            if not problem.additive:
                extra = Budget(STARTS.share * part.steps)
                starts.find(component, extra, rng)
                extra_steps += extra.spent
            portfolio.improve(component, part, rng)
        arcs_left -= arcs
    bound = whole.offset + sum(solved) if whole.additive else max(solved, default=0)
    return Solution(whole.ordering(), bound, budget.spent + extra_steps)
