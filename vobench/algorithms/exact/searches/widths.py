"""Ask for a narrower ordering until there is none: the searches for the two widths, by turns."""

from contextlib import suppress
from itertools import count
from operator import call

import numpy as np

from vobench.algorithms.exact.searches.chains import ChainSearch
from vobench.algorithms.exact.searches.middle import MiddleSearch
from vobench.algorithms.exact.subproblem import Subproblem
from vobench.algorithms.exact.tuning import SCOPE, TURNS
from vobench.algorithms.heuristics import portfolio
from vobench.kernels.threads import parallel_map

STEPS_PER_NODE = 150
MIDDLE_WEIGHT = 2**50  # its screening works in 64 bits


def search(subproblem: Subproblem, budget: int, rise: bool) -> None:
    """`rise` spends a fifth of the nodes on raising the bound from below, so that there is one if time runs out."""
    graph = subproblem.graph
    chains = ChainSearch(graph, subproblem.problem, dominate=graph.n > TURNS.tiny)
    has_middle = subproblem.problem.counts_cuts and 4 <= graph.n <= SCOPE.cuts_up_to
    middle = MiddleSearch(subproblem) if has_middle and graph.total < MIDDLE_WEIGHT else None
    middle_cost = TURNS.narrow_middle_cost if _is_narrow(subproblem) and chains.passive.sum() > graph.n / 4 else 1

    def from_above() -> None:
        with suppress(TimeoutError):
            while not subproblem.closed:
                _ask(subproblem, chains, subproblem.target_bound - 1, allowance)

    def between_turns() -> None:
        if subproblem.polished or allowance >= TURNS.polish_from:
            _search_ordering(subproblem, allowance)
        if rise and allowance >= TURNS.rise_from:
            _from_below(subproblem, allowance // TURNS.growth)

    for turn in count():
        allowance = min(budget, TURNS.first * TURNS.growth**turn)
        if middle and allowance >= min(budget, TURNS.first * middle_cost):
            with suppress(TimeoutError):
                middle.run(allowance // middle_cost)
        side_by_side = subproblem.racing_threads > 1 and allowance >= TURNS.polish_from
        parallel_map(call, [from_above, between_turns] if side_by_side else [from_above], subproblem.threads)
        if subproblem.over or allowance == budget or chains.nodes < allowance:  # the last: no time to grow its table
            break
        if not side_by_side:
            between_turns()
    subproblem.work += chains.nodes + (middle.nodes if middle else 0)


def _is_narrow(subproblem: Subproblem) -> bool:
    """Whether fewer than n/2 edges cross a cut. Such a graph has few prefixes within its width, and many halves."""
    graph = subproblem.graph
    return graph.n > TURNS.tiny and not graph.directed and 2 * subproblem.upper * graph.m < graph.n * graph.total


def _search_ordering(subproblem: Subproblem, nodes: int) -> None:
    """For about as long as the search has had. It proves nothing until the ordering is optimal."""
    steps = nodes * STEPS_PER_NODE
    portfolio_from = TURNS.cut_portfolio_from if subproblem.problem.counts_cuts else TURNS.boundary_portfolio_from
    if steps < portfolio_from or subproblem.graph.n <= SCOPE.small:
        subproblem.polish(nodes // (TURNS.nodes_per_restart * subproblem.graph.n))
    else:
        portfolio.improve(subproblem.best, subproblem.budget(steps), np.random.default_rng(nodes))


def _from_below(subproblem: Subproblem, nodes: int) -> None:
    chains = ChainSearch(subproblem.graph, subproblem.problem)
    with suppress(TimeoutError):
        while (gap := subproblem.target_bound - subproblem.lower) > 1:
            _ask(subproblem, chains, subproblem.lower + gap // TURNS.rise_step, nodes)
    subproblem.work += chains.nodes


def _ask(subproblem: Subproblem, chains: ChainSearch, bound: int, budget: int) -> None:
    chain = chains.find(bound, subproblem.graph.n, budget, subproblem.deadline)
    if chain is None:
        subproblem.prove(chains.next_bound)
    else:
        subproblem.take(chain if subproblem.problem.counts_cuts else chain[::-1], restarts=1)
