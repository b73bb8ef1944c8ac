"""The stages that `schedules.py` lines up. Each tightens a subproblem, or returns at once if it does not suit it.

Where Held-Karp can run, the stages before it together get a fraction of the time that it would take.

Budgets count steps of very roughly a nanosecond, so that without a time limit every machine gives the same answer.
"""

import math
from fractions import Fraction

import numpy as np

from vobench.algorithms import held_karp
from vobench.algorithms.exact.bounds import cycle_lp, degrees, minimum_cuts, minors, routing, spectral, triangles
from vobench.algorithms.exact.bounds.cycles import CycleProgram, Cycles
from vobench.algorithms.exact.searches import layers, prefixes, widths
from vobench.algorithms.exact.searches.branch_and_cut import BranchAndCut
from vobench.algorithms.exact.subproblem import Subproblem
from vobench.algorithms.heuristics import portfolio

# What each method's unit of work costs, in steps. A byte of the Held-Karp table costs one.
CUT_NODE = 2**8
CHAIN_NODE = 2**8
LAYER_SET = 2**10
PIVOT = 2**15
PREFIX_NODE = 2**16
SEARCH_SHARE = 1 / 4  # of the table's steps, for a search
SIDE_SHARE = 1 / 16  # and for an ordering or a bound
SLACK_BONUS = 4  # with a factor above 1, these are so much likelier to spare the table
ROUTING_FACTOR = 1.4  # a brief routing seldom proves a smaller one
UNLIMITED = 2**70
WORTH_STARTING = 3 * 10**6  # steps; with fewer, a method's set-up costs more than it gains
MOST_SIDE_STEPS = 3 * 10**9  # for an ordering or a bound, when no time limit ends them
QUICK_RESTARTS = 10
OLA_RESTARTS = 60  # its search grows so fast with the gap that a better start repays them
SMALL = 64  # vertices
QUICK_UP_TO = 2000  # arcs, past which `anytime` does better even on this small budget
BRIEF_STEPS = 10**4  # for each arc
LONG_STEPS = 3 * 10**5  # for each arc, and more in proportion to n past LONG_GROWS_FROM
LONG_GROWS_FROM = 100
MINOR_STEPS = 2 * 10**4  # for each arc and vertex
BRIEF_ROUTING_STEPS = 10**3  # for each arc and vertex
FIRST_SEARCH_STEPS = 2**30  # an easy width is proved within these, before the costlier stages
MOST_CUT_NODES = 2**24
CHAINS_UP_TO = 3000  # vertices; under a time limit, the n² set-up of a chain search on more is time lost
SIMPLEX_UP_TO = 600  # arcs or rows, past which the first-order solver is the faster
NARROW_GAP = 4e-3  # but a gap below this share needs the simplex's precision
PIVOTS_PER_ROW = 4
# Table steps, below which the table is quicker than the layers; by whether the minimum cuts tend to be near the
# optimum, as they are in sparse and in directed graphs.
LAYERS_FROM = {True: 2**23, False: 2**28}
SPARSE = 4  # arcs for each vertex
FIRST_PIVOTS = 3000
TRIANGLES_DENSE = 0.4  # the share of the pairs that have an arc, from which a dense matrix beats lists of arcs
NEARLY_ACYCLIC = 0.06  # the most of the weight that may point backward
TRIANGLE_GAP = 0.02  # past this share, branching has little hope, and the time is better spent on the ordering
MOST_TRIANGLE_ROUNDS = 10**5  # of the first-order solver, after which the simplex gets its turn
FIRST_ORDERING_STEPS = 10**8
PROBE_SHARE = 1 / 16  # of those, to tell whether the graph is nearly acyclic
DENSE = 0.6  # the share of the pairs that have an arc, from which triangles alone make a good bound


def table_steps(subproblem: Subproblem) -> int:
    """What Held-Karp would take: unlimited if it cannot run, or not in time."""
    size = subproblem.table_bytes
    in_time = size and 1.5e-9 * size / subproblem.threads < subproblem.last_deadline.remaining
    return size if size and in_time else UNLIMITED


def _search_steps(subproblem: Subproblem) -> int:
    return int(table_steps(subproblem) * SEARCH_SHARE * (SLACK_BONUS if subproblem.has_slack else 1))


def _side_steps(subproblem: Subproblem, per_arc: float | None = None) -> float:
    """For an ordering or a bound; 0 if it is not worth starting."""
    graph = subproblem.graph
    steps = graph.m * (per_arc or LONG_STEPS * max(1, graph.n / LONG_GROWS_FROM))
    steps = min(steps, _search_steps(subproblem) * SIDE_SHARE / SEARCH_SHARE)
    if subproblem.last_deadline.remaining == math.inf:
        steps = min(steps, MOST_SIDE_STEPS)
    return steps if steps >= WORTH_STARTING else 0


def table(subproblem: Subproblem) -> None:
    if subproblem.table_bytes and table_steps(subproblem) == UNLIMITED:
        return
    answer = held_karp.order(subproblem.graph, subproblem.problem, subproblem.threads, subproblem.deadline)
    subproblem.offer(answer.order)
    subproblem.prove(answer.lower_bound)
    subproblem.work += answer.work


def quick_ordering(subproblem: Subproblem) -> None:
    """On a small graph, the search for a width finds orderings as fast as local search does.

    With slack there may be no search, as a good ordering and a cheap bound often suffice.
    """
    is_small = subproblem.graph.n <= SMALL
    if is_small and not subproblem.problem.additive and not subproblem.has_slack:
        return
    if is_small and subproblem.problem.sums_cuts:
        subproblem.polish(OLA_RESTARTS)
    elif subproblem.graph.m <= QUICK_UP_TO:
        subproblem.polish(QUICK_RESTARTS)
    elif not subproblem.problem.counts_arcs:
        brief_ordering(subproblem)


def brief_ordering(subproblem: Subproblem) -> None:
    if subproblem.graph.m > SIMPLEX_UP_TO:
        _search_ordering(subproblem, _side_steps(subproblem, BRIEF_STEPS))


def long_ordering(subproblem: Subproblem) -> None:
    finds_its_own = subproblem.problem.counts_arcs and subproblem.graph.m <= SIMPLEX_UP_TO  # by branch and cut
    if not finds_its_own and table_steps(subproblem) > FIRST_SEARCH_STEPS:
        _search_ordering(subproblem, _side_steps(subproblem))


def last_ordering(subproblem: Subproblem) -> None:
    """No proof is in reach, so what time is left goes to the ordering."""
    if subproblem.last_deadline.remaining < math.inf:
        _search_ordering(subproblem, math.inf)


def _search_ordering(subproblem: Subproblem, steps: float) -> None:
    if steps:
        budget = subproblem.budget(steps)
        threads = subproblem.threads if budget.seconds < math.inf else 1
        portfolio.improve(subproblem.best, budget, np.random.default_rng(subproblem.work), threads)
        subproblem.work += 1 + budget.spent // CHAIN_NODE


def degree_bound(subproblem: Subproblem) -> None:
    if not subproblem.problem.counts_arcs:
        subproblem.prove(degrees.bound(subproblem.graph, subproblem.problem))


def triangle_relaxation(subproblem: Subproblem) -> None:
    graph = subproblem.graph
    is_dense = graph.m >= TRIANGLES_DENSE * math.comb(graph.n, 2)
    if graph.n > prefixes.MOST_VERTICES and is_dense and graph.total < triangles.MOST_WEIGHT:
        steps = min(FIRST_ORDERING_STEPS, _side_steps(subproblem, BRIEF_STEPS))
        _search_ordering(subproblem, PROBE_SHARE * steps)
        if subproblem.upper >= NEARLY_ACYCLIC * graph.total:
            return
        _search_ordering(subproblem, steps)
        if not subproblem.over:
            subproblem.triangles = triangles.Triangles(subproblem)
            cycle_lp.tighten(subproblem, subproblem.triangles, UNLIMITED)


def triangle_ordering(subproblem: Subproblem) -> None:
    if subproblem.triangles:
        _search_ordering(subproblem, _side_steps(subproblem))


def triangle_search(subproblem: Subproblem) -> None:
    if subproblem.triangles and _gap_below(subproblem, TRIANGLE_GAP):
        BranchAndCut(subproblem, MOST_TRIANGLE_ROUNDS, simplex=False, cycles=subproblem.triangles).run()


def cycle_packing(subproblem: Subproblem) -> None:
    Cycles(subproblem).pack()


def first_cycle_search(subproblem: Subproblem) -> None:
    """On a large sparse graph the LP's corners are often whole, and only the simplex finds those."""
    arcs = subproblem.graph.m
    if SIMPLEX_UP_TO < arcs <= SPARSE * subproblem.graph.n:
        BranchAndCut(subproblem, FIRST_PIVOTS + arcs // 4, simplex=True).run()


def cycle_relaxation(subproblem: Subproblem) -> None:
    if subproblem.graph.m > SIMPLEX_UP_TO:
        cycles = CycleProgram(subproblem, simplex=False)
        try:
            cycle_lp.tighten(subproblem, cycles, _search_steps(subproblem))
        finally:
            subproblem.constraints = cycles.lp.rows[cycles.lp.duals > 0]


def narrow_gap_search(subproblem: Subproblem) -> None:
    """The LP is all but tight, so the simplex may finish with a few branches."""
    if subproblem.graph.m > SIMPLEX_UP_TO and _gap_below(subproblem, NARROW_GAP):
        pivots = min(_search_steps(subproblem) // PIVOT, FIRST_PIVOTS + PIVOTS_PER_ROW * len(subproblem.constraints))
        BranchAndCut(subproblem, pivots, simplex=True).run()


def _gap_below(subproblem: Subproblem, share: float) -> bool:
    return subproblem.target_bound - subproblem.lower < Fraction(share) * subproblem.upper


def is_small_and_dense(subproblem: Subproblem) -> bool:
    graph = subproblem.graph
    return graph.n <= prefixes.MOST_VERTICES and graph.m >= DENSE * math.comb(graph.n, 2)


def prefix_search(subproblem: Subproblem) -> None:
    nodes = _search_steps(subproblem) // PREFIX_NODE
    fits = is_small_and_dense(subproblem) and subproblem.graph.total < prefixes.MOST_WEIGHT
    if fits and nodes * PREFIX_NODE >= WORTH_STARTING:
        prefixes.search(subproblem, nodes)


def cycle_search(subproblem: Subproblem) -> None:
    steps = _search_steps(subproblem)
    arcs = subproblem.graph.m
    small = arcs <= SIMPLEX_UP_TO or len(subproblem.constraints) <= SIMPLEX_UP_TO
    if steps >= WORTH_STARTING and not (
        subproblem.graph.weights.dtype.hasobject and table_steps(subproblem) < UNLIMITED
    ):
        BranchAndCut(subproblem, steps // PIVOT, simplex=small or _gap_below(subproblem, NARROW_GAP / 4)).run()


def middle_cut(subproblem: Subproblem) -> None:
    """On a narrow graph the chain search is quicker, and will try the middle itself if it must."""
    if widths.is_narrow(subproblem) and not subproblem.has_slack:
        return
    nodes = min(MOST_CUT_NODES // 8, (_search_steps(subproblem) + WORTH_STARTING) // CUT_NODE)
    subproblem.prove(max(minimum_cuts.lower_bounds(subproblem, [subproblem.graph.n // 2], nodes)))


def first_chain_search(subproblem: Subproblem) -> None:
    if subproblem.graph.n <= CHAINS_UP_TO:
        steps = min(_search_steps(subproblem), FIRST_SEARCH_STEPS // -(-subproblem.graph.n // 64))
        widths.search(subproblem, steps // CHAIN_NODE + 4 * subproblem.graph.n, rise=False)


def chain_search(subproblem: Subproblem) -> None:
    limited = subproblem.last_deadline.remaining < math.inf
    if _search_steps(subproblem) > FIRST_SEARCH_STEPS and not (limited and subproblem.graph.n > CHAINS_UP_TO):
        widths.search(subproblem, _search_steps(subproblem) // CHAIN_NODE, rise=limited)


def brief_bounds(subproblem: Subproblem) -> None:
    """With slack these polynomial bounds often suffice. If not, they tell the long ordering where it may stop."""
    if subproblem.has_slack:
        steps = _side_steps(subproblem, BRIEF_ROUTING_STEPS * subproblem.graph.n)
        _spectral(subproblem, steps + WORTH_STARTING)
        if subproblem.factor >= ROUTING_FACTOR:
            _route(subproblem, steps)


def spectral_bound(subproblem: Subproblem) -> None:
    if subproblem.graph.n > layers.MOST_VERTICES:
        _spectral(subproblem, _side_steps(subproblem))


def routing_bound(subproblem: Subproblem) -> None:
    """On a graph that the searches can take, the minimum cuts prove more."""
    if subproblem.graph.n > layers.MOST_VERTICES:
        _route(subproblem, _side_steps(subproblem))


def _spectral(subproblem: Subproblem, steps: float) -> None:
    n = subproblem.graph.n
    if n <= spectral.MOST_VERTICES and spectral.STEPS_PER_CUBE * n**3 < subproblem.budget(steps).expected:
        subproblem.prove(subproblem.problem.combine(spectral.cut_lower_bounds(subproblem.graph)))


def _route(subproblem: Subproblem, steps: float) -> None:
    if steps and not subproblem.closed:
        route = routing.linear_arrangement if subproblem.problem.sums_cuts else routing.cutwidth
        route(subproblem, subproblem.budget(steps))


def minor_bound(subproblem: Subproblem) -> None:
    if not subproblem.graph.directed and (steps := _side_steps(subproblem, MINOR_STEPS * subproblem.graph.n)):
        minors.refute(subproblem, subproblem.budget(steps))


def layer_search(subproblem: Subproblem) -> None:
    graph = subproblem.graph
    steps = _search_steps(subproblem) + WORTH_STARTING
    if (
        table_steps(subproblem) < LAYERS_FROM[graph.directed or graph.m <= SPARSE * graph.n]
        and not subproblem.has_slack
    ):
        return
    nodes = min(MOST_CUT_NODES * SLACK_BONUS**2, steps // CUT_NODE * SLACK_BONUS)
    lower_bounds = minimum_cuts.lower_bounds(subproblem, range(1, graph.n), nodes)
    subproblem.prove(sum(lower_bounds))
    if graph.n <= layers.MOST_VERTICES and graph.total < layers.MOST_WEIGHT:
        layers.search(subproblem, lower_bounds, steps // LAYER_SET)
