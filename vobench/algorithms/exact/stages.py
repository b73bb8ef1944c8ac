"""The stages that `exact` and `certified` climb, for each problem.

Budgets count nodes and pivots rather than seconds, so that without a time limit every machine gives the same answer.
"""

import math
from collections.abc import Iterator
from contextlib import suppress
from itertools import count

import numpy as np

from vobench import clock
from vobench.algorithms.exact.bounds.cycles import Cycles
from vobench.algorithms.exact.bracket import Bracket
from vobench.algorithms.exact.ladder import Stage
from vobench.algorithms.exact.searches.chains import UNLIMITED, ChainSearch
from vobench.algorithms.exact.searches.middle import MiddleSearch
from vobench.algorithms.paper import held_karp

SECONDS_PER_TABLE_BYTE = 1e-9  # a rough guess, only to tell whether Held-Karp can meet a time limit
# How many Held-Karp subsets a node or pivot is charged. A search gets about a quarter of Held-Karp's time first.
SUBSETS_PER_NODE = 2**10
SUBSETS_PER_PIVOT = 2**17
CUT_NODES = 2**24
MAX_CUT_VERTICES = 150


def ladder(problem: str, table_up_to: int) -> list[Stage]:
    """Pieces with at most `table_up_to` vertices go straight to Held-Karp."""

    def small_table(bracket: Bracket) -> None:
        if bracket.graph.n <= table_up_to:
            table(bracket)

    ladders: dict[str, list[Stage]] = {
        "fas": [small_table, heuristic, cycle_packing, branch_and_cut_before_table, table],
        "cutwidth": [small_table, degree_bound, heuristic, middle_cut, chain_search, table],
        "pathwidth": [small_table, degree_bound, heuristic, chain_search, table],
        "ola": [small_table, degree_bound, heuristic, all_cuts, long_heuristic, table],
    }
    return ladders[problem]


def table(bracket: Bracket) -> None:
    answer = held_karp.order(bracket.graph, bracket.problem, bracket.threads, bracket.deadline)
    bracket.offer(answer.order)
    bracket.prove(answer.lower_bound)
    bracket.work += answer.work


def _budget_before_table(bracket: Bracket, subsets_per_step: int) -> int:
    """Steps to try before turning to Held-Karp: unlimited if that cannot run."""
    if (size := bracket.table_bytes) is None:
        return UNLIMITED
    in_time = 1.5 * size * SECONDS_PER_TABLE_BYTE / bracket.threads < bracket.deadline.remaining
    return size // subsets_per_step if in_time else UNLIMITED


def heuristic(bracket: Bracket) -> None:
    bracket.polish(10)


def long_heuristic(bracket: Bracket) -> None:
    if _budget_before_table(bracket, 1) > 2**31 or bracket.has_slack:
        bracket.polish(min(2000, 10**8 // bracket.graph.n**2))


def cycle_packing(bracket: Bracket) -> None:
    Cycles(bracket.graph).pack(bracket)


def branch_and_cut(bracket: Bracket, budget: int = UNLIMITED) -> None:
    with clock.paused():
        from vobench.algorithms.exact.searches.branch_and_cut import BranchAndCut
    BranchAndCut(bracket, budget).run()


def branch_and_cut_before_table(bracket: Bracket) -> None:
    budget = _budget_before_table(bracket, SUBSETS_PER_PIVOT // (4 if bracket.has_slack else 1))
    if budget >= 100 and not (bracket.graph.weights.dtype.hasobject and budget < UNLIMITED):
        branch_and_cut(bracket, budget)


def degree_bound(bracket: Bracket) -> None:
    """Bounds from single vertices, in a strong component."""
    graph = bracket.graph
    inflow, outflow = np.zeros((2, graph.n), graph.weights.dtype)
    np.add.at(inflow, graph.heads, graph.weights)
    np.add.at(outflow, graph.tails, graph.weights)
    bracket.prove(int(max(inflow.min(), outflow.min())))  # the first vertex, and the last
    if bracket.problem == "ola":
        bracket.prove((graph.n - 1) * int(graph.weights.min()))  # no cut is empty
    if graph.directed or bracket.problem == "pathwidth":
        return
    if bracket.problem == "cutwidth":
        bracket.prove((int(inflow.max()) + 1) // 2)
        return
    # At best a vertex has its two heaviest edges at length 1, the next two at length 2, and so on.
    start, arcs = graph.grouped_by(graph.tails)
    stars = (sorted(graph.weights[arcs[start[v] : start[v + 1]]].tolist(), reverse=True) for v in range(graph.n))
    bracket.prove((sum(weight * (i // 2 + 1) for star in stars for i, weight in enumerate(star)) + 1) // 2)


def middle_cut(bracket: Bracket) -> None:
    """Every ordering has a cut of each size, so cutwidth is at least the minimum bisection."""
    for value in _minimum_cuts(bracket, [bracket.graph.n // 2], 2**21):
        bracket.prove(value)


def all_cuts(bracket: Bracket) -> None:
    """The linear arrangement is at least the sum of the minimum cuts of all sizes."""
    n, directed, total = bracket.graph.n, bracket.graph.directed, 0
    sizes = sorted(range(1, n if directed else n // 2 + 1), key=lambda k: min(k, n - k))
    budget = CUT_NODES * (16 if bracket.has_slack else 1)
    for k, value in zip(sizes, _minimum_cuts(bracket, sizes, budget), strict=False):
        total += value if directed or 2 * k == n else 2 * value
        bracket.prove(total)


def _minimum_cuts(bracket: Bracket, sizes: list[int], budget: int) -> Iterator[int]:
    if bracket.graph.n > MAX_CUT_VERTICES:
        return
    budget = min(budget, _budget_before_table(bracket, SUBSETS_PER_NODE // (4 if bracket.has_slack else 1)) + 2**14)
    budget = int(min(budget, 1e7 * bracket.deadline.remaining + 1)) // (500 if bracket.graph.total > 2**57 else 1)
    search, before = bracket.cuts, bracket.cuts.nodes
    search.budget = before + budget
    try:
        search.solve_dolls(sizes)
        yield from (search.cut(k)[0] for k in sizes)
    finally:
        bracket.work += search.nodes - before


def chain_search(bracket: Bracket) -> None:
    """Ask for a narrower ordering until there is none, by turns that grow fourfold, with some polishing between."""
    graph, search = bracket.graph, ChainSearch(bracket.graph, bracket.problem)
    has_middle = bracket.problem == "cutwidth" and 4 <= graph.n <= MAX_CUT_VERTICES and graph.total < 2**50
    middle = MiddleSearch(bracket) if has_middle else None
    budget = _budget_before_table(bracket, SUBSETS_PER_NODE) + 4 * graph.n
    try:
        for turn in count():
            allowance = min(budget, 2**11 * 4**turn)
            with suppress(TimeoutError):
                if middle:
                    middle.run(allowance)
            with suppress(TimeoutError):
                while not bracket.closed:
                    chain = search.find(bracket.enough - 1, graph.n, allowance, bracket.deadline)
                    if chain is None:
                        bracket.prove(search.next_bound)
                    else:
                        bracket.polish(1, chain if bracket.problem == "cutwidth" else chain[::-1])
            if bracket.closed or bracket.deadline.passed or allowance == budget:
                return
            bracket.polish(allowance // (24 * graph.n))
            if bracket.deadline.remaining < math.inf and allowance > 2**16:
                _rise(bracket, allowance // 4)
    finally:
        bracket.work += search.nodes + (middle.nodes if middle else 0)


def _rise(bracket: Bracket, budget: int) -> None:
    """Raise the lower bound from below, so that there is one to report if time runs out."""
    search = ChainSearch(bracket.graph, bracket.problem)
    with suppress(TimeoutError):
        while bracket.lower + 1 < bracket.enough:
            bound = bracket.lower + (bracket.enough - bracket.lower) // 8
            chain = search.find(bound, bracket.graph.n, budget, bracket.deadline)
            if chain is None:
                bracket.prove(search.next_bound)
            else:
                bracket.offer(chain if bracket.problem == "cutwidth" else chain[::-1])
    bracket.work += search.nodes
