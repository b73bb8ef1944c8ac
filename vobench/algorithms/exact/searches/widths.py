"""Ask for a narrower ordering until there is none: the searches for the two widths, by turns."""

from contextlib import suppress
from itertools import count

import numpy as np

from vobench.algorithms.exact.bounds import minimum_cuts
from vobench.algorithms.exact.searches.chains import ChainSearch
from vobench.algorithms.exact.searches.middle import MiddleSearch
from vobench.algorithms.exact.subproblem import Subproblem
from vobench.algorithms.heuristics import portfolio

FIRST_TURN = 2**11  # nodes
POLISH_FROM = 2**15  # nodes; an easy graph is done before it would compile a local search
GROWTH = 4  # of each turn, so that neither search wastes more than a constant times what the other needs
NODES_PER_RESTART = 24  # for each vertex; local search between the turns then takes a small part of the time
RISE_FROM = 2**18  # nodes, below which the search is over too soon for a bound to be missed
RISE_STEP = 8  # a rise asks for 1/8 of the gap at a time
STEPS_PER_NODE = 150
CUT_PORTFOLIO_FROM = 4 * 10**6  # steps
BOUNDARY_PORTFOLIO_FROM = 10**8  # later, as the search for pathwidth is better at finding its own orderings
POLISH_ALONE_UP_TO = 64  # vertices, on which restarts of local search do as well as annealing
SMALL = 32  # vertices, up to which the middle search takes a millisecond or so
NARROW_MIDDLE_COST = 16  # on a narrow graph, the middle search gets this much less
MIDDLE_WEIGHT = 2**50  # its screening works in 64 bits


def search(subproblem: Subproblem, budget: int, rise: bool) -> None:
    """`rise` spends a fifth of the nodes on raising the bound from below, so that there is one if time runs out."""
    graph = subproblem.graph
    chains = ChainSearch(graph, subproblem.problem, dominate=graph.n > SMALL)
    has_middle = subproblem.problem.counts_cuts and 4 <= graph.n <= minimum_cuts.MOST_VERTICES
    middle = MiddleSearch(subproblem) if has_middle and graph.total < MIDDLE_WEIGHT else None
    middle_cost = NARROW_MIDDLE_COST if is_narrow(subproblem) and chains.passive.sum() > graph.n / 4 else 1
    for turn in count():
        allowance = min(budget, FIRST_TURN * GROWTH**turn)
        if middle and allowance >= min(budget, FIRST_TURN * middle_cost):
            with suppress(TimeoutError):
                middle.run(allowance // middle_cost)
        with suppress(TimeoutError):
            while not subproblem.closed:
                _ask(subproblem, chains, subproblem.target_bound - 1, allowance)
        if subproblem.over or allowance == budget or chains.nodes < allowance:  # the last: no time to grow its table
            break
        if subproblem.polished or allowance >= POLISH_FROM:
            _search_ordering(subproblem, allowance)
        if rise and allowance >= RISE_FROM:
            below = ChainSearch(graph, subproblem.problem)
            with suppress(TimeoutError):
                while (gap := subproblem.target_bound - subproblem.lower) > 1:
                    _ask(subproblem, below, subproblem.lower + gap // RISE_STEP, allowance // GROWTH)
            subproblem.work += below.nodes
    subproblem.work += chains.nodes + (middle.nodes if middle else 0)


def is_narrow(subproblem: Subproblem) -> bool:
    """Whether fewer than n/2 edges cross a cut. Such a graph has few prefixes within its width, and many halves."""
    graph = subproblem.graph
    return graph.n > SMALL and not graph.directed and 2 * subproblem.upper * graph.m < graph.n * graph.total


def _search_ordering(subproblem: Subproblem, nodes: int) -> None:
    """For about as long as the search has had. It proves nothing until the ordering is optimal."""
    steps = nodes * STEPS_PER_NODE
    portfolio_from = CUT_PORTFOLIO_FROM if subproblem.problem.counts_cuts else BOUNDARY_PORTFOLIO_FROM
    if steps < portfolio_from or subproblem.graph.n <= POLISH_ALONE_UP_TO:
        subproblem.polish(nodes // (NODES_PER_RESTART * subproblem.graph.n))
    else:
        portfolio.improve(subproblem.best, subproblem.budget(steps), np.random.default_rng(nodes))


def _ask(subproblem: Subproblem, chains: ChainSearch, bound: int, budget: int) -> None:
    chain = chains.find(bound, subproblem.graph.n, budget, subproblem.deadline)
    if chain is None:
        subproblem.prove(chains.next_bound)
    else:
        subproblem.take(chain if subproblem.problem.counts_cuts else chain[::-1], restarts=1)
