"""Cutwidth and pathwidth: anneal a score that grows steeply with each cut, from short linear arrangements.

Both first try greedy growth, which suits grids. Pathwidth also starts from beam searches, which suit graphs of
uneven degree.
"""

import numpy as np

from vobench.algorithms.heuristics import multilevel
from vobench.algorithms.heuristics.annealing import NOISE, STEPS_PER_CALL, cool, log_uniform, spread
from vobench.algorithms.heuristics.incumbent import Incumbent
from vobench.algorithms.heuristics.race import race
from vobench.kernels import beam, growth, insertion
from vobench.runtime.budget import Budget

ARRANGING = 0.55  # the share of a trial that goes to the linear arrangement, if it makes one
REARRANGE = 0.35  # the chance that a refinement does
# In units of one move's usual change in a cut: the fall from the width over which a cut's score drops by a factor e.
SOFTNESS = (1, 8)
TEMPERATURE = (0.7, 10)  # in units of what that change scores at the widest cut
MARGIN = 8  # a scan ends where places cost this many temperatures more
BEAM_CHANCE = 0.6  # the chance that a fresh trial for pathwidth starts by a beam
BEAMING = 0.5  # the share of the trial that the beam gets
MEMORY = (0, 0.95)
STEPS_PER_STATE = 600
WIDEST_BEAM = 2000
GROWING = 0.03  # the most of the budget that greedy growth gets
GROWTHS = 64
CORNERS = 16
STEPS_PER_GROWN_ARC = 150
REACH = 200  # places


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

    def by_beam(part: Budget) -> np.ndarray | None:
        each = graph.n * (STEPS_PER_STATE + graph.n)
        size = int(min(part.expected / each, WIDEST_BEAM))
        if not size or graph.n >= beam.TAKEN:
            return None
        part.spend(size * each)
        codes = rng.integers(2**62, size=graph.n)
        first = int(rng.integers(graph.n))
        return beam.search(out, into, codes, first, size, rng.uniform(*MEMORY), best.upper - 1)

    def trial(start: np.ndarray | None, part: Budget) -> np.ndarray:
        if start is None and best.problem.counts_boundary and rng.random() < BEAM_CHANCE:
            start = by_beam(part.part(BEAMING))
        if start is None or (rng.random() < REARRANGE and not part.spent):
            start = multilevel.cycle(finest, start, part.part(ARRANGING), rng)
        order = start.copy()
        narrowest = start.copy()
        softness = log_uniform(SOFTNESS, rng)
        hot = log_uniform(TEMPERATURE, rng)
        width = best.upper >> excess_bits
        scale = 8 * softness * unit

        def sweeps(left: float, steps: int, seed: int) -> int:
            temperature = hot * left**steepness / softness
            shape = (width - scale, 1 / scale)
            margin = MARGIN * (temperature + 1 / softness)
            goal = insertion.Goal(out, into, objective, shape)
            moves = insertion.Moves(NOISE, temperature, REACH, margin)
            return insertion.anneal(goal, order, narrowest, moves, steps, seed)

        cool(sweeps, part.part(1), rng)
        return narrowest

    _try_growth(best, budget.part(GROWING), rng)
    race(best, trial, budget)


def _try_growth(best: Incumbent, budget: Budget, rng: np.random.Generator) -> None:
    """From the vertices of least degree, which are the corners."""
    graph = best.graph
    out = graph.real(graph.out)
    into = graph.real(graph.into)
    corners = np.lexsort((rng.random(graph.n), np.diff(out.start) + np.diff(into.start)))[:CORNERS]
    for attempt in range(GROWTHS):
        if budget.over or best.reached:
            return
        first = int(corners[attempt // 2 % len(corners)])
        order = growth.grow(out, into, first, 1 if attempt % 2 == 0 else -1, rng.permutation(graph.n))
        budget.spend(STEPS_PER_GROWN_ARC * graph.m + STEPS_PER_CALL)
        if len(order) == graph.n:
            best.offer(order)
            best.offer(order[::-1])
