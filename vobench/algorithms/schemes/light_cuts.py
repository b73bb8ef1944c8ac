"""search(B): Held-Karp grown from the empty set, through only those sets whose cheapest chain costs less than B.

For fas, a chain pays for a vertex's backward in-arcs as soon as the vertex is placed. So in all three problems a set
that is visited has a cut below B. The search finds the optimum if that is below B, and otherwise proves the bound B.
"""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from vobench.algorithms.schemes.attempt import Attempt
from vobench.core.graph import Graph, Order
from vobench.core.problems import Problem
from vobench.core.sorting import run_starts
from vobench.kernels.light_sets import sums_by_byte
from vobench.kernels.threads import parallel_map
from vobench.runtime import memory

BATCH = 2**13  # sets that are expanded at once


class Layer(NamedTuple):
    """Sets of one size as bit masks, each with its cheapest chain's cost, its cut, and that chain's last vertex."""

    sets: np.ndarray
    costs: np.ndarray
    cuts: np.ndarray
    lasts: np.ndarray


def run(attempt: Attempt, bound: Fraction) -> None:
    ceiling = math.ceil(bound)  # an integer is below B just when it is below this
    order, visited = search(attempt.graph, attempt.problem, ceiling, attempt.threads)
    attempt.visited += visited
    if order is not None:
        attempt.offer(order)
    attempt.prove(ceiling if order is None else attempt.upper)


def search(graph: Graph, problem: Problem, bound: int, threads: int = 1) -> tuple[Order | None, int]:
    """An optimal ordering if one costs less than the bound, and the number of sets visited."""
    if bound <= 0:
        return None, 0
    w = graph.matrix
    into = sums_by_byte(w)
    out_of = sums_by_byte(w.T)
    bits = 1 << np.arange(graph.n)
    bound = min(bound, graph.total * graph.n + 1)

    def children(layer: Layer) -> Layer:
        parts = [layer.sets >> 8 * byte & 255 for byte in range(len(into))]
        inflow = w.sum(axis=0) - sum(table[part] for table, part in zip(into, parts, strict=True))
        cuts = layer.cuts[:, None] + inflow - sum(table[part] for table, part in zip(out_of, parts, strict=True))
        step = inflow if problem.counts_arcs else cuts
        costs = layer.costs[:, None] + step if problem.additive else np.maximum(layer.costs[:, None], step)
        rows, lasts = np.nonzero((costs < bound) & (layer.sets[:, None] & bits == 0))
        return _cheapest([Layer(layer.sets[rows] | bits[lasts], costs[rows, lasts], cuts[rows, lasts], lasts)])

    layers = [Layer(np.zeros(1, np.int64), np.zeros(1, w.dtype), np.zeros(1, w.dtype), np.zeros(1, np.int64))]
    visited = 1
    for size in range(graph.n):
        layer = layers[-1]
        memory.claim(32 * visited + 64 * (graph.n - size) * len(layer.sets), "The search through the light cuts")
        starts = range(0, len(layer.sets), BATCH)
        batches = [Layer(*(column[start : start + BATCH] for column in layer)) for start in starts]
        layers.append(_cheapest(parallel_map(children, batches, threads)))
        if not len(layers[-1].sets):
            return None, visited
        visited += len(layers[-1].sets)
    return _trace_back(layers), visited


def _cheapest(parts: list[Layer]) -> Layer:
    """Each set once, in rising order."""
    whole = Layer(*map(np.concatenate, zip(*parts, strict=True)))
    by_cost = np.argsort(whole.costs, kind="stable")
    order = by_cost[np.argsort(whole.sets[by_cost], kind="stable")]
    kept = order[run_starts(whole.sets[order])]
    return Layer(*(column[kept] for column in whole))


def _trace_back(layers: list[Layer]) -> Order:
    members = int(layers[-1].sets[0])
    backwards = []
    for layer in reversed(layers[1:]):
        backwards.append(int(layer.lasts[np.searchsorted(layer.sets, members)]))
        members -= 1 << backwards[-1]
    return backwards[::-1]
