"""Cutwidth and pathwidth: anneal a score that grows steeply with each cut, from short linear arrangements.

The orderings of `starts.py` join the race. Pathwidth also starts from beam searches, which suit graphs of uneven
degree.
"""

from dataclasses import replace

import numpy as np

from vobench.algorithms.heuristics import hubs, multilevel
from vobench.algorithms.heuristics.annealing import NOISE, cool, log_uniform, spread
from vobench.algorithms.heuristics.incumbent import Incumbent
from vobench.algorithms.heuristics.race import race
from vobench.algorithms.heuristics.starts import Starts
from vobench.algorithms.heuristics.tuning import WIDTHS
from vobench.kernels import beam, insertion
from vobench.runtime.budget import Budget

STEPS_PER_STATE = 600


def search(best: Incumbent, budget: Budget, rng: np.random.Generator) -> None:
    graph = best.graph
    objective = insertion.OBJECTIVES[best.problem.name]
    finest = multilevel.Level.of(graph)
    out = graph.real(graph.out)
    into = graph.real(graph.into)
    # A move changes a cut by a sum of about as many weights, of either sign, as a vertex has arcs.
    unit = 1.0 if best.problem.counts_boundary else float(np.linalg.norm(out.weights) / graph.n**0.5 / 2)
    steepness = spread(out.weights)
    excess_bits = max(0, graph.total.bit_length() - 200)
    has_hubs = best.problem.counts_boundary and hubs.has_hubs(finest.weights)
    skeleton = replace(finest, weights=hubs.discounted(finest.weights)) if has_hubs else finest

    def arranged(guide: np.ndarray | None, part: Budget) -> np.ndarray:
        if not has_hubs:
            return multilevel.cycle(finest, guide, part, rng)
        level = skeleton if rng.random() < WIDTHS.discount_chance else finest
        order = multilevel.cycle(level, guide, part, rng)
        return min(order, hubs.opened(finest.weights, order), key=lambda way: graph.cost(best.problem, way))

    def by_beam(part: Budget) -> np.ndarray | None:
        each = graph.n * (STEPS_PER_STATE + graph.n)
        size = int(min(part.expected / each, WIDTHS.widest_beam))
        if not size or graph.n >= beam.TAKEN:
            return None
        part.spend(size * each)
        codes = rng.integers(2**62, size=graph.n)
        first = int(rng.integers(graph.n))
        return beam.search(out, into, codes, first, size, rng.uniform(*WIDTHS.beam_memory), best.upper - 1)

    def trial(start: np.ndarray | None, part: Budget) -> np.ndarray:
        if start is None and best.problem.counts_boundary and rng.random() < WIDTHS.beam_chance:
            start = by_beam(part.part(WIDTHS.beaming))
        if start is None or (rng.random() < WIDTHS.rearrange_chance and not part.spent):
            start = arranged(start, part.part(WIDTHS.arranging))
        order = start.copy()
        narrowest = start.copy()
        softness = log_uniform(WIDTHS.softness, rng)
        hot = log_uniform(WIDTHS.temperature, rng)
        width = best.upper >> excess_bits
        scale = 8 * softness * unit

        def sweeps(left: float, steps: int, seed: int) -> int:
            temperature = hot * left**steepness / softness
            shape = (width - scale, 1 / scale)
            margin = WIDTHS.margin * (temperature + 1 / softness)
            goal = insertion.Goal(out, into, objective, shape)
            moves = insertion.Moves(NOISE, temperature, WIDTHS.reach, margin)
            return insertion.anneal(goal, order, narrowest, moves, steps, seed)

        cool(sweeps, part.part(1), rng)
        return narrowest

    starts = Starts(best, finest.weights, rng)
    starts.best_of(starts.grown, budget.part(WIDTHS.growing))
    race(best, trial, budget)
