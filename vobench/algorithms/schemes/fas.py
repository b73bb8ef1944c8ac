"""The scheme for feedback arc set (Theorem 1 of the manual's page on the schemes).

Drop the arcs inside Z. A z that switches at the step S → S + v costs at least ℓ = min(a(S), b(S + v)) wherever it
stands, and at most 2ℓ at the better of the two places beside v. The lower table charges ℓ, and the upper table that
better place.
"""

import math
from fractions import Fraction

import numpy as np

from vobench import theory
from vobench.algorithms import held_karp
from vobench.algorithms.schemes import choosing, light_cuts, tables
from vobench.algorithms.schemes.attempt import Attempt
from vobench.core.graph import Graph, Order
from vobench.core.problems import FAS
from vobench.kernels import switching
from vobench.kernels.jit import narrowest
from vobench.kernels.threads import over_subsets
from vobench.runtime import memory


def sets_aside(graph: Graph) -> list[list[int]]:
    """The bound loses on the arcs inside Z, and less on those that leave it."""
    return choosing.peeled(graph, inner=2, total=1)


def theorem_size(graph: Graph, epsilon: Fraction) -> int:
    parts, share = theory.fas_scheme(epsilon)
    return math.floor(share * graph.n) // parts


def lower_table(attempt: Attempt, aside: list[int]) -> None:
    """The table leaves out the arcs inside Z, so their own optimum adds to its bound."""
    graph = attempt.graph
    rest = graph.others(aside)
    cap = attempt.cap()
    w, shift = attempt.leading_bits(cap)
    value, order = lower_value(tables.split(w, rest, aside), -(-cap >> shift), attempt.threads)
    within = held_karp.order(graph.induced(aside), FAS, attempt.threads)
    attempt.cells += 2 ** len(rest) + within.work
    attempt.offer(choosing.inserted(graph, FAS, [rest[v] for v in order], [aside[z] for z in within.order]))
    attempt.prove((value << shift) + within.lower_bound)


def theorem_steps(attempt: Attempt) -> None:
    """Either the search is exact, or w(U) ≤ 4 OPT, and then the upper table of one part of U is near enough."""
    graph = attempt.graph
    parts, share = theory.fas_scheme(attempt.theorem_epsilon)
    lightest, weight = choosing.lightest(graph, math.floor(share * graph.n))
    attempt.begin("search", 0)
    light_cuts.run(attempt, Fraction(weight, 4))
    for part in dealt(graph.matrix, lightest, parts):
        if attempt.is_proved:
            return
        attempt.begin("tables", len(part))
        rest = graph.others(part)
        value, order = upper_value(tables.split(graph.matrix, rest, part), attempt.threads)
        attempt.cells += 2 ** len(rest)
        attempt.offer(_at_best_places(graph, [rest[v] for v in order], part))
        if not part:
            attempt.prove(value)


def dealt(w: np.ndarray, vertices: list[int], count: int) -> list[list[int]]:
    """Parts that hold at most 1/count of the vertices' inner weight: `count` at a time, by the best cyclic shift.

    If there are more parts than vertices, one empty part stands for all the empty ones.
    """
    count = min(count, len(vertices) + 1)
    parts: list[list[int]] = [[] for _ in range(count)]
    both_ways = w + w.T
    for start in range(0, len(vertices), count):
        hand = list(enumerate(vertices[start : start + count]))
        added = [sum(both_ways[v, parts[(i + shift) % count]].sum() for i, v in hand) for shift in range(count)]
        for i, v in hand:
            parts[(i + added.index(min(added))) % count].append(v)
    return parts


def lower_value(weights: switching.Split, cap: int, threads: int) -> tuple[int, Order]:
    """The lower table's value, which may stop at any number from `cap` on, and its ordering of the rest."""
    n, aside = weights.to_aside.shape
    first_gaps = weights.to_aside.sum(axis=0)
    takes = weights.to_aside + weights.from_aside
    heads, tails = weights.from_aside.nonzero()
    room = first_gaps[tails] + takes[heads, tails]
    cell, top = held_karp.cell_type(max(cap, int(room.max(initial=0))))
    size = n + held_karp.padding(n, cell)
    w = np.zeros((size + aside, size), np.int64)
    w[:n, :n] = weights.inner
    w[size:, :n] = takes.T
    start = np.searchsorted(heads, np.arange(size + 1))
    arcs = switching.ArcsFromAside(
        start, tails + size, weights.from_aside[heads, tails].astype(cell), room.astype(cell)
    )

    def fill(table: np.ndarray, teams: np.ndarray, first: int, blocks: int) -> None:
        switching.fill_lower_fas(table, w, arcs, top, teams, first, blocks)

    table = held_karp.filled_table(size, cell, fill, threads)

    def last_vertex(inside: np.ndarray, without: np.ndarray) -> int:
        gaps = first_gaps - inside @ takes + takes
        charges = np.minimum(np.maximum(gaps, 0), weights.from_aside).sum(axis=1)
        return _least(table[without].astype(np.int64) + weights.inner @ inside + charges, inside)

    return int(table[2**n - 1]), tables.trace_back(n, last_vertex)


def upper_value(weights: switching.Split, threads: int) -> tuple[int, Order]:
    """The upper table's value, and its ordering of the rest."""
    n = len(weights.inner)
    cell = (
        narrowest(sum(int(part.sum()) for part in weights) + 1) if weights.inner.dtype == np.int64 else np.dtype(object)
    )
    memory.claim((48 if cell.hasobject else cell.itemsize) << n, f"The table of 2^{n} subsets")
    table = np.zeros(2**n, cell)
    bits = min(n, tables.CHUNK_BITS)
    over_subsets(
        lambda chunk: switching.fill_upper_fas(table, weights, chunk << bits, (chunk + 1) << bits), n - bits, threads
    )

    def last_vertex(inside: np.ndarray, without: np.ndarray) -> int:
        gaps, b = tables.gaps_and_b(weights, inside)
        switches = (gaps + weights.to_aside + weights.from_aside > 0) & (gaps <= 0)
        places = gaps + 2 * b + np.minimum(weights.to_aside - weights.from_aside, 0)
        charges = np.where(switches, places, 0).sum(axis=1)
        return _least(table[without] + weights.inner[:, inside].sum(axis=1) + charges, inside)

    return int(table[-1]), tables.trace_back(n, last_vertex)


def _least(costs: np.ndarray, inside: np.ndarray) -> int:
    candidates = np.flatnonzero(inside)
    return int(candidates[costs[candidates].argmin()])


def _at_best_places(graph: Graph, order: Order, aside: list[int]) -> Order:
    """Each z at its best place among the rest, whatever the others in Z do. That costs no more than it was charged."""
    places = [(choosing.inserted(graph, FAS, order, [z]).index(z), 0, z) for z in aside]
    return [v for _, _, v in sorted(places + [(place, 1, v) for place, v in enumerate(order)])]
