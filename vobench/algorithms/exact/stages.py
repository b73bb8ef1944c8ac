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
from vobench.algorithms.exact.tuning import EFFORT, SCOPE, SHARES
from vobench.algorithms.heuristics import portfolio, starts
from vobench.algorithms.heuristics.tuning import PORTFOLIO
from vobench.runtime.budget import Budget

# What each method's unit of work costs, in steps. A byte of the Held-Karp table costs one.
CUT_NODE = 2**8
CHAIN_NODE = 2**8
LAYER_SET = 2**10
PIVOT = 2**15
PREFIX_NODE = 2**16
UNLIMITED = 2**70


def table_steps(subproblem: Subproblem) -> int:
    """What Held-Karp would take: unlimited if it cannot run, or not in time."""
    size = subproblem.table_bytes
    return size if size and subproblem.table_is_in_time else UNLIMITED


def _search_steps(subproblem: Subproblem) -> int:
    return int(table_steps(subproblem) * EFFORT.search_share * (EFFORT.slack_bonus if subproblem.has_slack else 1))


def _side_steps(subproblem: Subproblem, per_arc: float | None = None) -> float:
    """For an ordering or a bound; 0 if it is not worth starting."""
    graph = subproblem.graph
    steps = graph.m * (per_arc or EFFORT.long_steps * max(1, graph.n / EFFORT.long_grows_from))
    steps = min(steps, _search_steps(subproblem) * EFFORT.side_share / EFFORT.search_share)
    if not subproblem.is_timed:
        steps = min(steps, EFFORT.most_side_steps)
    return steps if steps >= EFFORT.worth_starting else 0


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
    is_small = subproblem.graph.n <= SCOPE.small
    if is_small and not subproblem.problem.additive and not subproblem.has_slack:
        return
    if is_small and subproblem.problem.sums_cuts:
        subproblem.polish(EFFORT.ola_restarts)
    elif subproblem.graph.m <= SCOPE.quick_up_to:
        subproblem.polish(EFFORT.quick_restarts)
    elif not subproblem.problem.counts_arcs and subproblem.graph.n <= SCOPE.proof_up_to:
        brief_ordering(subproblem)


def brief_ordering(subproblem: Subproblem) -> None:
    if subproblem.graph.m > SCOPE.simplex_up_to:
        _search_ordering(subproblem, _side_steps(subproblem, EFFORT.brief_steps))


def shaped_starts(subproblem: Subproblem) -> None:
    starts.find(subproblem.best, subproblem.budget(_side_steps(subproblem)), np.random.default_rng(0))


def long_ordering(subproblem: Subproblem) -> None:
    """Once it has had the steps in which an ordering settles, it takes only a modest share from the bounds."""
    if table_steps(subproblem) > EFFORT.first_search_steps and not _suits_cycle_search_alone(subproblem):
        steps = _side_steps(subproblem)
        if not subproblem.is_aside:
            modest = Budget(deadline=subproblem.last_deadline).part(SHARES.trial).expected
            steps = min(steps, max(EFFORT.settled_share * steps, modest))
        _search_ordering(subproblem, steps)


def _suits_cycle_search_alone(subproblem: Subproblem) -> bool:
    """Branch and cut polishes its roundings by sifting, and so finds as good an ordering as annealing would."""
    graph = subproblem.graph
    return subproblem.problem.counts_arcs and graph.m <= SCOPE.simplex_up_to and graph.n <= PORTFOLIO.sift_up_to


def last_ordering(subproblem: Subproblem) -> None:
    """No proof is in reach, so what time is left goes to the ordering."""
    if subproblem.is_timed:
        _search_ordering(subproblem, math.inf)


def _search_ordering(subproblem: Subproblem, steps: float) -> None:
    if steps:
        budget = subproblem.budget(steps)
        portfolio.improve(subproblem.best, budget, np.random.default_rng(subproblem.work), subproblem.racing_threads)
        subproblem.work += 1 + budget.spent // CHAIN_NODE


def degree_bound(subproblem: Subproblem) -> None:
    if not subproblem.problem.counts_arcs:
        subproblem.prove(degrees.bound(subproblem.graph, subproblem.problem))


def triangle_relaxation(subproblem: Subproblem) -> None:
    graph = subproblem.graph
    is_dense = graph.m >= SCOPE.triangles_dense * math.comb(graph.n, 2)
    if graph.n > prefixes.MOST_VERTICES and is_dense and graph.total < triangles.MOST_WEIGHT:
        steps = min(EFFORT.triangle_ordering_steps, _side_steps(subproblem, EFFORT.brief_steps))
        _search_ordering(subproblem, EFFORT.probe_share * steps)
        if subproblem.upper >= SCOPE.nearly_acyclic * graph.total:
            return
        _search_ordering(subproblem, steps)
        if not subproblem.over:
            subproblem.triangles = triangles.Triangles(subproblem)
            cycle_lp.tighten(subproblem, subproblem.triangles, UNLIMITED)


def triangle_search(subproblem: Subproblem) -> None:
    if subproblem.triangles and gap_below(subproblem, SCOPE.triangle_gap):
        BranchAndCut(subproblem, EFFORT.most_triangle_rounds, simplex=False, cycles=subproblem.triangles).run()


def cycle_packing(subproblem: Subproblem) -> None:
    Cycles(subproblem).pack()


def first_cycle_search(subproblem: Subproblem) -> None:
    """On a sparse graph the LP's corners are often whole, and only the simplex finds those."""
    arcs = subproblem.graph.m
    is_sparse = arcs <= max(SCOPE.simplex_up_to, SCOPE.sparse * subproblem.graph.n)
    is_promising = arcs <= SCOPE.lp_up_to or gap_below(subproblem, SCOPE.nearly_proved)
    if is_sparse and is_promising and not _suits_cycle_search_alone(subproblem):
        BranchAndCut(subproblem, EFFORT.first_pivots + arcs // 4, simplex=True).run()


def cycle_relaxation(subproblem: Subproblem) -> None:
    if subproblem.graph.m > SCOPE.simplex_up_to:
        cycles = CycleProgram(subproblem, simplex=False)
        try:
            cycle_lp.tighten(subproblem, cycles, _search_steps(subproblem))
        finally:
            subproblem.constraints = cycles.lp.rows[cycles.lp.duals > 0]


def narrow_gap_search(subproblem: Subproblem) -> None:
    """The LP is all but tight, so the simplex may finish with a few branches."""
    if subproblem.graph.m > SCOPE.simplex_up_to and gap_below(subproblem, SCOPE.narrow_gap):
        pivots = min(
            _search_steps(subproblem) // PIVOT,
            EFFORT.first_pivots + EFFORT.pivots_per_row * len(subproblem.constraints),
        )
        BranchAndCut(subproblem, pivots, simplex=True).run()


def gap_below(subproblem: Subproblem, share: float) -> bool:
    return subproblem.target_bound - subproblem.lower < Fraction(share) * subproblem.upper


def prefix_search(subproblem: Subproblem) -> None:
    graph = subproblem.graph
    fits = graph.n <= prefixes.MOST_VERTICES and graph.total < prefixes.MOST_WEIGHT
    is_dense = graph.m >= SCOPE.dense * math.comb(graph.n, 2)
    if fits and is_dense and (steps := _search_steps(subproblem)) >= EFFORT.worth_starting:
        prefixes.search(subproblem, steps // PREFIX_NODE)


def cycle_search(subproblem: Subproblem) -> None:
    steps = _search_steps(subproblem)
    arcs = subproblem.graph.m
    small = arcs <= SCOPE.simplex_up_to or len(subproblem.constraints) <= SCOPE.simplex_up_to
    table_is_quicker = subproblem.graph.weights.dtype.hasobject and table_steps(subproblem) < UNLIMITED
    if steps >= EFFORT.worth_starting and not table_is_quicker:
        BranchAndCut(subproblem, steps // PIVOT, simplex=small or gap_below(subproblem, SCOPE.narrow_gap / 4)).run()


def first_chain_search(subproblem: Subproblem) -> None:
    """A node costs in proportion to n. On a large graph the search ends at once or never."""
    n = subproblem.graph.n
    if n <= SCOPE.chains_up_to:
        most = EFFORT.first_search_steps if n <= SCOPE.proof_up_to else EFFORT.glance_steps
        steps = min(_search_steps(subproblem), most // math.ceil(n / 64))
        widths.search(subproblem, steps // CHAIN_NODE + 4 * n, rise=False)


def chain_search(subproblem: Subproblem) -> None:
    is_too_large = subproblem.is_timed and subproblem.graph.n > SCOPE.chains_up_to
    if _search_steps(subproblem) > EFFORT.first_search_steps and not is_too_large:
        widths.search(subproblem, _search_steps(subproblem) // CHAIN_NODE, rise=subproblem.is_timed)


def brief_bounds(subproblem: Subproblem) -> None:
    """With slack these polynomial bounds often suffice. If not, they tell the long ordering where it may stop."""
    if subproblem.has_slack:
        steps = _side_steps(subproblem, EFFORT.brief_routing_steps * subproblem.graph.n)
        _spectral(subproblem, steps + EFFORT.worth_starting)
        if subproblem.factor >= SCOPE.routing_factor:
            _route(subproblem, steps)


def long_bounds(subproblem: Subproblem) -> None:
    if subproblem.graph.n > SCOPE.routing_from:
        steps = _side_steps(subproblem)
        _spectral(subproblem, subproblem.budget(steps).part(SHARES.trial).expected)
        _route(subproblem, steps)


def _spectral(subproblem: Subproblem, steps: float) -> None:
    n = subproblem.graph.n
    if n <= SCOPE.spectral_up_to and spectral.STEPS_PER_CUBE * n**3 < subproblem.budget(steps).expected:
        subproblem.prove(subproblem.problem.combine(spectral.cut_lower_bounds(subproblem.graph)))


def _route(subproblem: Subproblem, steps: float) -> None:
    if steps and not subproblem.closed:
        route = routing.linear_arrangement if subproblem.problem.sums_cuts else routing.cutwidth
        route(subproblem, subproblem.budget(steps))


def minor_bound(subproblem: Subproblem) -> None:
    if not subproblem.graph.directed and (steps := _side_steps(subproblem, EFFORT.minor_steps * subproblem.graph.n)):
        minors.refute(subproblem, subproblem.budget(steps))


def layer_search(subproblem: Subproblem) -> None:
    graph = subproblem.graph
    steps = _search_steps(subproblem) + EFFORT.worth_starting
    has_tight_cuts = graph.directed or graph.m <= SCOPE.sparse * graph.n
    layers_from = SCOPE.sparse_layers_from if has_tight_cuts else SCOPE.layers_from
    if table_steps(subproblem) < layers_from and not subproblem.has_slack:
        return
    nodes = min(EFFORT.most_cut_nodes * EFFORT.slack_bonus**2, steps // CUT_NODE * EFFORT.slack_bonus)
    lower_bounds = minimum_cuts.lower_bounds(subproblem, nodes)
    subproblem.prove(sum(lower_bounds))
    if graph.n <= layers.MOST_VERTICES and graph.total < layers.MOST_WEIGHT:
        layers.search(subproblem, lower_bounds, steps // LAYER_SET)
