"""The stages that `exact` and `certified` climb, for each problem.

Each ladder tries what is cheap, so that an easy graph stays quick; then buys a good ordering and a good bound; and only
then starts a search that may never end. Where Held-Karp can run, all before it share a part of the time that it takes.

Budgets count steps of very roughly a nanosecond, so that without a time limit every machine gives the same answer.
"""

import math
from fractions import Fraction

import numpy as np

from vobench.algorithms import held_karp
from vobench.algorithms.exact.bounds import cycle_lp, degrees, minimum_cuts, minors, routing, spectral
from vobench.algorithms.exact.bounds.cycles import Cycles
from vobench.algorithms.exact.pipeline import Stage
from vobench.algorithms.exact.searches import layers, prefixes, widths
from vobench.algorithms.exact.searches.branch_and_cut import BranchAndCut
from vobench.algorithms.exact.subproblem import Bracket
from vobench.algorithms.heuristics import anytime

# What each method's unit of work costs, in steps. A byte of the Held-Karp table costs one.
CUT_NODE, CHAIN_NODE, LAYER_SET, PIVOT, PREFIX_NODE = 2**8, 2**8, 2**10, 2**15, 2**16
SEARCH_SHARE, SIDE_SHARE = 1 / 4, 1 / 16  # of the table's steps: for a search, and for an ordering or a bound
SLACK_BONUS = 4  # with a factor above 1, these are so much likelier to spare the table
ROUTING_FACTOR = 1.4  # a brief routing seldom proves a smaller one
UNLIMITED = 2**70
WORTH_STARTING = 3 * 10**6  # steps; with fewer, a method's set-up costs more than it gains
MOST_SIDE_STEPS = 3 * 10**9  # for an ordering or a bound, when no time limit ends them
QUICK_RESTARTS, QUICK_UP_TO = 10, 2000  # arcs, past which `anytime` does better even at this small effort
BRIEF_STEPS, LONG_STEPS = 10**4, 3 * 10**5  # for each arc. The second grows further with n, from LONG_GROWS_FROM.
LONG_GROWS_FROM = 100
MINOR_STEPS, BRIEF_ROUTING_STEPS = 2 * 10**4, 10**3  # for each arc and vertex
FIRST_SEARCH_STEPS = 2**30  # an easy width is proved within these, before the costlier stages
MOST_CUT_NODES = 2**24
CHAINS_UP_TO = 3000  # vertices; under a time limit, the n² set-up of a chain search on more is time lost
SIMPLEX_UP_TO = 600  # arcs or rows, past which the first-order solver is the faster
NARROW_GAP, PIVOTS_PER_ROW = 4e-3, 4  # but a gap below this share needs the simplex's precision
# Table steps, below which the table is quicker than the layers; by whether the minimum cuts tend to be near the
# optimum, as they are in sparse and in directed graphs.
LAYERS_FROM = {True: 2**23, False: 2**28}
SPARSE, FIRST_PIVOTS = 4, 3000  # arcs for each vertex
DENSE = 0.6  # the share of the pairs that have an arc, from which triangles alone make a good bound


def ladder(problem: str, table_up_to: int) -> list[Stage]:
    """Pieces with at most `table_up_to` vertices go straight to Held-Karp."""

    def small_table(bracket: Bracket) -> None:
        if bracket.graph.n <= table_up_to:
            table(bracket)

    start = [Stage(small_table), Stage(degree_bound), Stage(quick_ordering, 0.2)]
    middle = {
        "fas": [
            *(Stage(brief_ordering, 0.1), Stage(cycle_packing, 0.1), Stage(first_cycle_search, 0.25)),
            *(
                Stage(cycle_relaxation, 0.3),
                Stage(narrow_gap_search, 0.5),
                Stage(long_ordering, 0.5),
                Stage(prefix_search, 0.9),
                Stage(cycle_search),
            ),
        ],
        "cutwidth": [
            *(Stage(brief_bounds, 0.1), Stage(middle_cut, 0.1), Stage(first_chain_search, 0.1)),
            Stage(long_ordering, 0.4),
            *(Stage(spectral_bound, 0.3), Stage(routing_bound, 0.8), Stage(chain_search)),
        ],
        "pathwidth": [
            *(Stage(first_chain_search, 0.1), Stage(long_ordering, 0.25)),
            *(Stage(minor_bound, 0.6), Stage(chain_search)),
        ],
        "ola": [
            *(Stage(brief_bounds, 0.1), Stage(long_ordering, 0.5)),
            *(Stage(spectral_bound, 0.3), Stage(routing_bound, 0.9), Stage(layer_search)),
        ],
    }
    return [*start, *middle[problem], Stage(table), Stage(last_ordering)]


def _table_steps(bracket: Bracket) -> int:
    """What Held-Karp would take: unlimited if it cannot run, or not in time."""
    size = bracket.table_bytes
    in_time = size and 1.5e-9 * size / bracket.threads < bracket.last_deadline.remaining
    return size if size and in_time else UNLIMITED


def _search_steps(bracket: Bracket) -> int:
    return int(_table_steps(bracket) * SEARCH_SHARE * (SLACK_BONUS if bracket.has_slack else 1))


def _side_steps(bracket: Bracket, per_arc: float | None = None) -> float:
    """For an ordering or a bound; 0 if it is not worth starting."""
    graph = bracket.graph
    steps = len(graph.tails) * (per_arc or LONG_STEPS * max(1, graph.n / LONG_GROWS_FROM))
    steps = min(steps, _search_steps(bracket) * SIDE_SHARE / SEARCH_SHARE)
    if bracket.last_deadline.remaining == math.inf:
        steps = min(steps, MOST_SIDE_STEPS)
    return steps if steps >= WORTH_STARTING else 0


def table(bracket: Bracket) -> None:
    if bracket.table_bytes and _table_steps(bracket) == UNLIMITED:
        return
    answer = held_karp.order(bracket.graph, bracket.problem, bracket.threads, bracket.deadline)
    bracket.offer(answer.order)
    bracket.prove(answer.lower_bound)
    bracket.work += answer.work


def quick_ordering(bracket: Bracket) -> None:
    if len(bracket.graph.tails) <= QUICK_UP_TO:
        bracket.polish(QUICK_RESTARTS)
    elif bracket.problem != "fas":
        brief_ordering(bracket)


def brief_ordering(bracket: Bracket) -> None:
    if len(bracket.graph.tails) > SIMPLEX_UP_TO:
        _anytime(bracket, _side_steps(bracket, BRIEF_STEPS))


def long_ordering(bracket: Bracket) -> None:
    finds_its_own = bracket.problem == "fas" and len(bracket.graph.tails) <= SIMPLEX_UP_TO  # by branch and cut
    if not finds_its_own and _table_steps(bracket) > FIRST_SEARCH_STEPS:
        _anytime(bracket, _side_steps(bracket))


def last_ordering(bracket: Bracket) -> None:
    """No proof is in reach, so what time is left goes to the ordering."""
    if bracket.last_deadline.remaining < math.inf:
        _anytime(bracket, math.inf)


def _anytime(bracket: Bracket, steps: float) -> None:
    if steps:
        effort = bracket.effort(steps)
        threads = bracket.threads if effort.seconds < math.inf else 1
        anytime.improve(bracket.best, effort, np.random.default_rng(bracket.work), threads)
        bracket.work += 1 + effort.spent // CHAIN_NODE


def degree_bound(bracket: Bracket) -> None:
    if bracket.problem != "fas":
        bracket.prove(degrees.bound(bracket.graph, bracket.problem))


def cycle_packing(bracket: Bracket) -> None:
    Cycles(bracket).pack()


def first_cycle_search(bracket: Bracket) -> None:
    """On a large sparse graph the LP's corners are often whole, and only the simplex finds those."""
    arcs = len(bracket.graph.tails)
    if SIMPLEX_UP_TO < arcs <= SPARSE * bracket.graph.n:
        BranchAndCut(bracket, FIRST_PIVOTS + arcs // 4, simplex=True).run()


def cycle_relaxation(bracket: Bracket) -> None:
    if len(bracket.graph.tails) > SIMPLEX_UP_TO:
        cycle_lp.tighten(bracket, _search_steps(bracket))


def narrow_gap_search(bracket: Bracket) -> None:
    """The LP is all but tight, so the simplex may finish with a few branches."""
    if len(bracket.graph.tails) > SIMPLEX_UP_TO and _gap_below(bracket, NARROW_GAP):
        pivots = min(_search_steps(bracket) // PIVOT, FIRST_PIVOTS + PIVOTS_PER_ROW * len(bracket.rows))
        BranchAndCut(bracket, pivots, simplex=True).run()


def _gap_below(bracket: Bracket, share: float) -> bool:
    return bracket.enough - bracket.lower < Fraction(share) * bracket.upper


def prefix_search(bracket: Bracket) -> None:
    graph, nodes = bracket.graph, _search_steps(bracket) // PREFIX_NODE
    fits = graph.n <= prefixes.MOST_VERTICES and graph.total < prefixes.MOST_WEIGHT
    if fits and len(graph.tails) >= DENSE * math.comb(graph.n, 2) and nodes * PREFIX_NODE >= WORTH_STARTING:
        prefixes.search(bracket, nodes)


def cycle_search(bracket: Bracket) -> None:
    steps, arcs = _search_steps(bracket), len(bracket.graph.tails)
    small = arcs <= SIMPLEX_UP_TO or len(bracket.rows) <= SIMPLEX_UP_TO
    if steps >= WORTH_STARTING and not (bracket.graph.weights.dtype.hasobject and _table_steps(bracket) < UNLIMITED):
        BranchAndCut(bracket, steps // PIVOT, simplex=small or _gap_below(bracket, NARROW_GAP / 4)).run()


def middle_cut(bracket: Bracket) -> None:
    nodes = min(MOST_CUT_NODES // 8, (_search_steps(bracket) + WORTH_STARTING) // CUT_NODE)
    bracket.prove(max(minimum_cuts.floors(bracket, [bracket.graph.n // 2], nodes)))


def first_chain_search(bracket: Bracket) -> None:
    if bracket.graph.n <= CHAINS_UP_TO:
        steps = min(_search_steps(bracket), FIRST_SEARCH_STEPS // -(-bracket.graph.n // 64))
        widths.search(bracket, steps // CHAIN_NODE + 4 * bracket.graph.n, rise=False)


def chain_search(bracket: Bracket) -> None:
    limited = bracket.last_deadline.remaining < math.inf
    if _search_steps(bracket) > FIRST_SEARCH_STEPS and not (limited and bracket.graph.n > CHAINS_UP_TO):
        widths.search(bracket, _search_steps(bracket) // CHAIN_NODE, rise=limited)


def brief_bounds(bracket: Bracket) -> None:
    """With slack these polynomial bounds often suffice. If not, they tell the long ordering where it may stop."""
    if bracket.has_slack:
        steps = _side_steps(bracket, BRIEF_ROUTING_STEPS * bracket.graph.n)
        _spectral(bracket, steps + WORTH_STARTING)
        if bracket.factor >= ROUTING_FACTOR:
            _route(bracket, steps)


def spectral_bound(bracket: Bracket) -> None:
    if bracket.graph.n > layers.MOST_VERTICES:
        _spectral(bracket, _side_steps(bracket))


def routing_bound(bracket: Bracket) -> None:
    """On a graph that the searches can take, the minimum cuts prove more."""
    if bracket.graph.n > layers.MOST_VERTICES:
        _route(bracket, _side_steps(bracket))


def _spectral(bracket: Bracket, steps: float) -> None:
    n = bracket.graph.n
    if n <= spectral.MOST_VERTICES and spectral.STEPS_PER_CUBE * n**3 < bracket.effort(steps).expected:
        bracket.prove((sum if bracket.problem == "ola" else max)(spectral.cut_floors(bracket.graph)))


def _route(bracket: Bracket, steps: float) -> None:
    if steps and not bracket.closed:
        route = routing.linear_arrangement if bracket.problem == "ola" else routing.cutwidth
        route(bracket, bracket.effort(steps))


def minor_bound(bracket: Bracket) -> None:
    if not bracket.graph.directed and (steps := _side_steps(bracket, MINOR_STEPS * bracket.graph.n)):
        minors.refute(bracket, bracket.effort(steps))


def layer_search(bracket: Bracket) -> None:
    graph, steps = bracket.graph, _search_steps(bracket) + WORTH_STARTING
    if (
        _table_steps(bracket) < LAYERS_FROM[graph.directed or len(graph.tails) <= SPARSE * graph.n]
        and not bracket.has_slack
    ):
        return
    nodes = min(MOST_CUT_NODES * SLACK_BONUS**2, steps // CUT_NODE * SLACK_BONUS)
    floors = minimum_cuts.floors(bracket, range(1, graph.n), nodes)
    bracket.prove(sum(floors))
    if graph.n <= layers.MOST_VERTICES and graph.total < layers.MOST_WEIGHT:
        layers.search(bracket, floors, steps // LAYER_SET)
