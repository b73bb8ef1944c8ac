"""Local search by insertion moves, from the greedy ordering. A restart shakes a good ordering and descends again.

It is the simple baseline. On a large graph a vertex moves only so far at a time, or for fas only into the gaps between
its neighbours, so that a sweep is linear in the arcs.
"""

import math

import numpy as np

from vobench.algorithms.heuristics import greedy
from vobench.algorithms.heuristics.annealing import NOISE, seed_from
from vobench.algorithms.heuristics.incumbent import Incumbent
from vobench.algorithms.heuristics.sparse_fas import net_adjacency
from vobench.core.graph import Graph, Vertices
from vobench.core.problems import Problem
from vobench.core.solutions import Solution
from vobench.kernels import gaps, insertion
from vobench.runtime import tracking
from vobench.runtime.budget import SLICE, Budget
from vobench.runtime.clock import Deadline

MAX_SWEEPS = 100  # of one descent, which keeps the time polynomial with any weights
REACH = 64  # places; the larger counts, so that in a dense graph a vertex can go anywhere
REACH_PER_DEGREE = 8
SHAKEN = 12  # vertices


def order(graph: Graph, problem: Problem, threads: int, restarts: int, seed: int, time_limit: float | None) -> Solution:
    budget = Budget(deadline=Deadline(time_limit))
    found, _ = tracking.hooks()
    best = Incumbent(graph, problem, greedy.order(graph, problem).order)
    best.on_gain = lambda gain: found(best.upper, best.order.tolist)
    best.on_gain(0)
    improve(best, best.order, restarts, seed, budget)
    return Solution(best.order.tolist(), work=budget.spent)


def improve(best: Incumbent, start: Vertices, restarts: int, seed: int, budget: Budget) -> None:
    graph = best.graph
    order = np.array(start, np.int64)
    if start is not best.order:
        best.offer(order)  # the search below works in floats, and may lose an exact gain that a proof relies on
    reach = max(REACH, REACH_PER_DEGREE * graph.m // max(graph.n, 1))
    if graph.n < 2 or budget.over:
        return
    if best.problem.counts_arcs and graph.n > reach:
        _by_gaps(best, order, restarts, np.random.default_rng(seed), budget)
    else:
        _by_scans(best, order, restarts, seed, reach, budget)


def _by_scans(best: Incumbent, order: np.ndarray, restarts: int, seed: int, reach: int, budget: Budget) -> None:
    graph = best.graph
    objective = insertion.OBJECTIVES[best.problem.name]
    shift = max(0, graph.total.bit_length() - 100)  # keeps 8th powers in range
    out = graph.out._replace(weights=(graph.out.weights >> shift).astype(np.float64))
    into = graph.into._replace(weights=(graph.into.weights >> shift).astype(np.float64))
    sweep = 2 * insertion.STEPS_PER_PLACE * min(reach, graph.n) * graph.n + 2 * insertion.STEPS_PER_ARC * graph.m
    left = restarts
    for call in range(restarts + MAX_SWEEPS):
        steps = int(min(max(SLICE, 4 * sweep), budget.expected * (1 - budget.progress) / 2 + 8 * sweep))
        stream = (seed * 1_000_003 + call) % 2**62
        limits = insertion.Limits(reach, left, MAX_SWEEPS, steps, float(best.target >> shift))
        ended, spent = insertion.descend(out, into, objective, order, NOISE, limits, stream)
        budget.spend(spent)
        best.offer(order)
        left -= ended
        if left < 0 or budget.over:
            return


def _by_gaps(best: Incumbent, order: np.ndarray, restarts: int, rng: np.random.Generator, budget: Budget) -> None:
    graph = best.graph
    rows = net_adjacency(best.graph)
    tie = 1e-6 * float(graph.real_weights.min(initial=1))  # the least bit of temperature, so that it drifts on plateaus
    for restart in range(restarts + 1):
        key = np.argsort(order).astype(np.float64)
        cost = math.inf
        if restart:
            key[rng.integers(graph.n, size=SHAKEN)] = rng.random(SHAKEN) * graph.n
        for _ in range(MAX_SWEEPS):
            if budget.over or best.reached:
                return
            budget.spend(
                gaps.anneal(*rows, key, NOISE, 0, tie, 4 * gaps.STEPS_PER_ARC * len(rows.ends), seed_from(rng))
            )
            before = cost
            cost = best.offer(np.argsort(key, kind="stable"))
            if before == cost or (before != math.inf and (before - cost) / before <= insertion.SETTLED):
                break
        order = best.order
