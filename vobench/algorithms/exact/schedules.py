"""Which stages run, in what order, and with what share of the time that is left.

`exact` and `certified` first try what is cheap, so that an easy graph stays quick. They then look for a good ordering
and a good bound, and only then start a search that may never end. `anytime` tries the searches briefly, and gives the
rest of its time to the ordering.
"""

import math
from collections.abc import Callable

import numpy as np

from vobench.algorithms.exact import stages
from vobench.algorithms.exact.pipeline import Stage
from vobench.algorithms.exact.subproblem import Subproblem
from vobench.algorithms.heuristics import portfolio
from vobench.core.problems import CUTWIDTH, FAS, OLA, PATHWIDTH, Problem

# The sizes up to which `anytime` tries for a proof. On larger components it would only lose the time.
ANYTIME_TABLE_UP_TO = 16  # vertices
CYCLES_UP_TO = 30_000  # arcs
LP_UP_TO = 2000  # arcs; with unequal weights, rounding the LP often beats annealing there
CHAINS_UP_TO = 1000  # vertices
SEARCH_FIRST_UP_TO = 100  # vertices, on which annealing needs little time, so that a width's search gets more
LAYERS_UP_TO = 64  # vertices
NEARLY_PROVED_PERCENT = 85  # of the ordering's cost, that a cycle packing must reach for branch and cut to be tried
WITHIN_REACH_PERCENT = 92  # and that the LP must reach for it to get most of the time
FIRST_ORDERING_STEPS = 2 * 10**8
TABLE_STEPS_PER_SECOND = 3e8  # so that the table takes less than half of the time that is left


def for_problem(problem: Problem, table_up_to: int) -> list[Stage]:
    """Components with at most `table_up_to` vertices go straight to Held-Karp."""

    start = [_up_to(table_up_to, stages.table), Stage(stages.degree_bound), Stage(stages.quick_ordering, 0.2)]
    middle = {
        FAS: [
            Stage(stages.triangle_relaxation, 0.6),
            Stage(stages.triangle_ordering, 0.15),
            Stage(stages.triangle_search, 0.85),
            Stage(stages.brief_ordering, 0.1),
            Stage(stages.cycle_packing, 0.1),
            Stage(stages.first_cycle_search, 0.25),
            Stage(stages.cycle_relaxation, 0.3),
            Stage(stages.narrow_gap_search, 0.5),
            Stage(stages.long_ordering, 0.5),
            Stage(stages.prefix_search, 0.9),
            Stage(stages.cycle_search),
        ],
        CUTWIDTH: [
            Stage(stages.brief_bounds, 0.1),
            Stage(stages.middle_cut, 0.1),
            Stage(stages.first_chain_search, 0.35),
            Stage(stages.long_ordering, 0.4),
            Stage(stages.spectral_bound, 0.3),
            Stage(stages.routing_bound, 0.8),
            Stage(stages.chain_search),
        ],
        PATHWIDTH: [
            Stage(stages.first_chain_search, 0.1),
            Stage(stages.long_ordering, 0.25),
            Stage(stages.minor_bound, 0.6),
            Stage(stages.chain_search),
        ],
        OLA: [
            Stage(stages.brief_bounds, 0.1),
            Stage(stages.long_ordering, 0.5),
            Stage(stages.spectral_bound, 0.3),
            Stage(stages.routing_bound, 0.9),
            Stage(stages.layer_search),
        ],
    }
    return [*start, *middle[problem], Stage(stages.table), Stage(stages.last_ordering)]


def for_anytime(problem: Problem, rng: np.random.Generator) -> list[Stage]:
    def ordering(subproblem: Subproblem, steps: float = math.inf) -> None:
        budget = subproblem.budget(steps)
        portfolio.improve(subproblem.best, budget, rng, subproblem.threads)
        subproblem.work += budget.spent

    def first_ordering(subproblem: Subproblem) -> None:
        """In a fixed number of steps at most, so that a long limit does not delay an easy proof."""
        ordering(subproblem, FIRST_ORDERING_STEPS)

    start = [_up_to(ANYTIME_TABLE_UP_TO, stages.table), _up_to(CHAINS_UP_TO, stages.degree_bound)]
    widths = [
        _up_to(CHAINS_UP_TO, stages.quick_ordering, 0.02),
        _up_to(SEARCH_FIRST_UP_TO, stages.first_chain_search, 0.6),
        _only(_suits_brief_search, stages.first_chain_search, 0.15),
    ]
    proofs = {
        FAS: [
            Stage(stages.triangle_relaxation, 0.3),
            Stage(stages.triangle_search, 0.15),
            _only(_has_few_arcs, stages.quick_ordering, 0.02),
            _only(_has_few_arcs, stages.brief_ordering, 0.1),
            _only(_has_few_arcs, stages.cycle_packing, 0.05),
            _only(_has_few_arcs, stages.first_cycle_search, 0.25),
            _only(_has_few_arcs, stages.cycle_relaxation, 0.3),
            _only(_has_few_arcs, stages.narrow_gap_search, 0.4),
            _only(stages.is_small_and_dense, first_ordering, 0.02),
            _only(stages.is_small_and_dense, stages.prefix_search, 0.3),
            _only(_is_within_reach, stages.cycle_search, 0.6),
            _only(_is_large_and_sparse, stages.brief_ordering, 0.02),
            _only(_is_large_and_sparse, stages.cycle_packing, 0.02),
            _only(_is_nearly_proved, stages.first_cycle_search, 0.3),
            _only(_is_nearly_proved, stages.cycle_search, 0.1),
        ],
        CUTWIDTH: widths,
        PATHWIDTH: widths,
        OLA: [_up_to(LAYERS_UP_TO, first_ordering, 0.02), _up_to(LAYERS_UP_TO, stages.layer_search, 0.3)],
    }
    return [*start, *proofs[problem], _only(_table_is_quick, stages.table), Stage(ordering, skew=1)]


def _has_few_arcs(subproblem: Subproblem) -> bool:
    return subproblem.graph.m <= LP_UP_TO


def _is_within_reach(subproblem: Subproblem) -> bool:
    is_close = 100 * subproblem.lower >= WITHIN_REACH_PERCENT * subproblem.upper
    return subproblem.graph.m <= stages.SIMPLEX_UP_TO or (_has_few_arcs(subproblem) and is_close)


def _is_large_and_sparse(subproblem: Subproblem) -> bool:
    return LP_UP_TO < subproblem.graph.m <= min(CYCLES_UP_TO, stages.SPARSE * subproblem.graph.n)


def _is_nearly_proved(subproblem: Subproblem) -> bool:
    return not _has_few_arcs(subproblem) and 100 * subproblem.lower >= NEARLY_PROVED_PERCENT * subproblem.upper


def _suits_brief_search(subproblem: Subproblem) -> bool:
    return SEARCH_FIRST_UP_TO < subproblem.graph.n <= CHAINS_UP_TO


def _table_is_quick(subproblem: Subproblem) -> bool:
    return stages.table_steps(subproblem) < TABLE_STEPS_PER_SECOND * subproblem.deadline.remaining


def _up_to(vertices: int, tighten: Callable[[Subproblem], None], share: float = 1) -> Stage:
    return _only(lambda subproblem: subproblem.graph.n <= vertices, tighten, share)


def _only(suits: Callable[[Subproblem], bool], tighten: Callable[[Subproblem], None], share: float = 1) -> Stage:
    return Stage(lambda subproblem: tighten(subproblem) if suits(subproblem) else None, share)
