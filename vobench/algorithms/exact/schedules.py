"""Which stages run, in what order, and with what share of the time that is left.

`exact` and `certified` first try what is cheap, so that an easy graph stays quick. They then look for a good ordering
and a good bound, and only then start a search that may never end. `anytime` tries the searches briefly, and gives the
rest of its time to the ordering. `experiments/ablation.py` measures what each stage earns.
"""

import math
from collections.abc import Callable

import numpy as np

from vobench.algorithms.exact import stages
from vobench.algorithms.exact.pipeline import Stage
from vobench.algorithms.exact.subproblem import Subproblem
from vobench.algorithms.exact.tuning import ANYTIME, EFFORT, SCOPE, SHARES
from vobench.algorithms.heuristics import portfolio, starts
from vobench.core.problems import CUTWIDTH, FAS, OLA, PATHWIDTH, Problem


def for_problem(problem: Problem, table_up_to: int) -> list[Stage]:
    """Components with at most `table_up_to` vertices go straight to Held-Karp."""
    quick_ordering = Stage(stages.quick_ordering, SHARES.brief)
    middle = {
        FAS: [
            quick_ordering,
            Stage(stages.triangle_relaxation, SHARES.major),
            Stage(stages.triangle_search, SHARES.most),
            Stage(stages.brief_ordering, SHARES.brief),
            Stage(stages.cycle_packing, SHARES.brief),
            Stage(stages.first_cycle_search, SHARES.trial),
            Stage(stages.cycle_relaxation, SHARES.trial, escorted_share=SHARES.half),
            Stage(stages.narrow_gap_search, SHARES.half),
            _long_ordering(SHARES.most),
            Stage(stages.prefix_search, SHARES.most, aside=True, escorted_share=1),
            Stage(stages.cycle_search),
        ],
        CUTWIDTH: [
            quick_ordering,
            Stage(stages.brief_bounds, SHARES.brief),
            Stage(stages.first_chain_search, SHARES.trial, escorted_share=SHARES.half),
            Stage(stages.shaped_starts, SHARES.half, aside=True, escorted_share=SHARES.major),
            _long_ordering(SHARES.major),
            Stage(stages.long_bounds, SHARES.most),
            Stage(stages.chain_search),
        ],
        PATHWIDTH: [
            Stage(stages.first_chain_search, SHARES.brief),
            Stage(stages.shaped_starts, SHARES.half, escorted_share=SHARES.major),  # aside, the minors would starve it
            Stage(stages.minor_bound, SHARES.trial, _is_large, escorted_share=SHARES.most),
            _long_ordering(SHARES.most),
            Stage(stages.minor_bound, SHARES.major),
            Stage(stages.chain_search),
        ],
        OLA: [
            quick_ordering,
            Stage(stages.brief_bounds, SHARES.brief),
            _long_ordering(SHARES.half),
            Stage(stages.long_bounds, SHARES.most),
            Stage(stages.layer_search),
        ],
    }
    return [*_opening(table_up_to), *middle[problem], Stage(stages.table), Stage(stages.last_ordering, skew=1)]


def for_anytime(problem: Problem, rng: np.random.Generator) -> list[Stage]:
    def ordering(subproblem: Subproblem, steps: float = math.inf) -> None:
        budget = subproblem.budget(steps)
        portfolio.improve(subproblem.best, budget, rng, subproblem.threads)
        subproblem.work += budget.spent

    def first_ordering(subproblem: Subproblem) -> None:
        ordering(subproblem, EFFORT.anytime_ordering_steps)

    def shaped_starts(subproblem: Subproblem) -> None:
        starts.find(subproblem.best, subproblem.budget(), rng)

    widths = [
        Stage(shaped_starts, SHARES.half),
        Stage(stages.first_chain_search, SHARES.half, _up_to(SCOPE.proof_up_to)),
    ]
    proofs = {
        FAS: [
            Stage(stages.triangle_relaxation, SHARES.trial),
            Stage(stages.triangle_search, SHARES.brief),
            Stage(stages.quick_ordering, SHARES.glance, _has_few_arcs),
            Stage(stages.brief_ordering, SHARES.brief, _suits_packing),
            Stage(stages.cycle_packing, SHARES.glance, _suits_packing),
            Stage(stages.first_cycle_search, SHARES.trial, _suits_packing),
            Stage(stages.cycle_relaxation, SHARES.trial, _has_few_arcs),
            Stage(stages.narrow_gap_search, SHARES.half, _has_few_arcs),
            Stage(stages.prefix_search, SHARES.trial),
            Stage(stages.cycle_search, SHARES.major, _is_within_reach),
        ],
        CUTWIDTH: widths,
        PATHWIDTH: widths,
        OLA: [
            Stage(first_ordering, SHARES.glance, _up_to(SCOPE.small)),
            Stage(stages.layer_search, SHARES.trial, _up_to(SCOPE.small)),
        ],
    }
    ending = [Stage(stages.table, suits=_table_is_quick), Stage(ordering, skew=1)]
    return [*_opening(ANYTIME.table_up_to), *proofs[problem], *ending]


def _opening(table_up_to: int) -> list[Stage]:
    return [Stage(stages.table, suits=_up_to(table_up_to)), Stage(stages.degree_bound)]


def _long_ordering(share: float) -> Stage:
    return Stage(stages.long_ordering, share, skew=1, aside=True, escorted_share=1)


def _is_large(subproblem: Subproblem) -> bool:
    return subproblem.graph.n > SCOPE.proof_up_to


def _has_few_arcs(subproblem: Subproblem) -> bool:
    return subproblem.graph.m <= SCOPE.lp_up_to


def _suits_packing(subproblem: Subproblem) -> bool:
    graph = subproblem.graph
    return _has_few_arcs(subproblem) or graph.m <= min(ANYTIME.packing_up_to, SCOPE.sparse * graph.n)


def _is_within_reach(subproblem: Subproblem) -> bool:
    is_close = stages.gap_below(subproblem, ANYTIME.within_reach)
    return subproblem.graph.m <= SCOPE.simplex_up_to or (_has_few_arcs(subproblem) and is_close)


def _table_is_quick(subproblem: Subproblem) -> bool:
    return stages.table_steps(subproblem) < ANYTIME.table_steps_per_second * subproblem.deadline.remaining


def _up_to(vertices: int) -> Callable[[Subproblem], bool]:
    return lambda subproblem: subproblem.graph.n <= vertices
