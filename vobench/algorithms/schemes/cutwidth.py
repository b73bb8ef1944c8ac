"""The scheme for cutwidth (Theorem 2 of the manual's page on the schemes).

Drop the arcs inside Z. At each cut, every z stands on the side that it prefers, except that those which switch at a
vertex v must go just before v or just after it. Choosing their sides is a small knapsack. So the table is exact for the
graph without the arcs inside Z, but for the rounding of long weights in the knapsack, which is always downward.
"""

import math
from fractions import Fraction

import numpy as np

from vobench import theory
from vobench.algorithms.schemes import choosing, light_cuts, tables
from vobench.algorithms.schemes.attempt import Attempt
from vobench.core.graph import Graph, Order
from vobench.core.problems import CUTWIDTH
from vobench.kernels import switching
from vobench.kernels.jit import narrowest
from vobench.kernels.light_sets import sums_by_byte
from vobench.kernels.threads import over_subsets
from vobench.runtime import memory


def sets_aside(graph: Graph) -> list[list[int]]:
    """The table is exact but for the arcs inside Z, so only those count."""
    return choosing.peeled(graph, inner=1, total=0)


def theorem_size(graph: Graph, epsilon: Fraction) -> int:
    _, share = theory.cutwidth_scheme(_search_epsilon(graph, epsilon), graph.directed)
    return math.floor(share * graph.n)


def lower_table(attempt: Attempt, aside: list[int]) -> None:
    cap = attempt.cap()
    w, shift = attempt.leading_bits(cap)
    _table(attempt, aside, w, -(-cap >> shift), shift)


def theorem_steps(attempt: Attempt) -> None:
    """Either the search is exact, or w(Z) ≤ ε OPT, and then the table's ordering is near enough."""
    graph = attempt.graph
    aside, weight = choosing.lightest(graph, theorem_size(graph, attempt.theorem_epsilon))
    attempt.begin("search", 0)
    light_cuts.run(attempt, weight / _search_epsilon(graph, attempt.theorem_epsilon))
    if not attempt.is_proved:
        attempt.begin("tables", len(aside))
        _table(attempt, aside, graph.matrix, attempt.cap(), 0)


def _search_epsilon(graph: Graph, epsilon: Fraction) -> Fraction:
    """The knapsack's rounding uses up ε/n."""
    return epsilon * (1 - Fraction(1, max(2, graph.n)))


def _table(attempt: Attempt, aside: list[int], w: np.ndarray, cap: int, shift: int) -> None:
    graph = attempt.graph
    rest = graph.others(aside)
    precision = math.ceil(4 * max(2, graph.n) ** 2 / attempt.theorem_epsilon).bit_length()
    value, order = table_value(tables.split(w, rest, aside), cap, precision, attempt.threads)
    attempt.cells += 2 ** len(rest)
    if order is not None:
        names = rest + aside
        attempt.offer([names[v] for v in order])
        attempt.offer(choosing.inserted(graph, CUTWIDTH, [rest[v] for v in order if v < len(rest)], aside))
    attempt.prove(value << shift)


def table_value(weights: switching.Split, cap: int, precision: int, threads: int) -> tuple[int, Order | None]:
    """The table's value and ordering, with Z numbered after the rest. Or `cap` and None, if `cap` is less."""
    n, aside = weights.to_aside.shape
    inner = weights.inner
    is_exact = inner.dtype.hasobject
    cell = np.dtype(object) if is_exact else np.dtype(np.uint8) if cap < 2**8 else narrowest(cap)
    memory.claim((48 if is_exact else cell.itemsize) << n, f"The table of 2^{n} subsets")
    bits = min(n, tables.CHUNK_BITS)
    table = np.zeros((2 ** (n - bits), 2**bits), cell)
    table[0, 0] = cap
    empty = np.concatenate((weights.to_aside.sum(axis=0), np.zeros(aside, inner.dtype), inner.sum(axis=0)))
    moves = np.hstack((-weights.to_aside - weights.from_aside, weights.from_aside, -inner - inner.T))
    precision = min(precision, cap.bit_length() + 1)
    sums = switching.CutTables(empty, moves, sums_by_byte(moves), aside, precision)
    longest_front = min(2**aside, cap + 1, cap.bit_length() << precision) + 1
    alive = set()

    def fill(chunk: int) -> None:
        sources = [bit for bit in range(n - bits) if chunk >> bit & 1 and chunk - (1 << bit) in alive]
        if sources or not chunk:
            fronts = np.empty((2, longest_front, 2), inner.dtype)
            if switching.fill_cutwidth(table, sums, cap, chunk, np.array(sources, np.int64), fronts):
                alive.add(chunk)

    over_subsets(fill, n - bits, threads)
    cells = table.ravel()
    if not cells[-1]:
        return cap, None
    value = cap - int(cells[-1])
    sides: dict[int, list[int]] = {}

    def last_vertex(inside: np.ndarray, without: np.ndarray) -> int:
        for v in np.flatnonzero(inside & (cells[without] >= cells[-1])).tolist():
            cost, sides[v] = _best_sides(weights, inside, v, precision)
            if cost <= value:
                return v
        raise RuntimeError("The table of set_aside has no way back: a bug in vobench.")

    chain = tables.trace_back(n, last_vertex)
    never_switching = (n + np.flatnonzero(empty[:aside] == 0)).tolist()
    return value, never_switching + [u for v in chain for u in sides[v]]


def _best_sides(weights: switching.Split, inside: np.ndarray, v: int, precision: int) -> tuple[int, list[int]]:
    """The cost of the step that ends this set with v, and v among the vertices that switch there, in order."""
    earlier = inside.copy()
    earlier[v] = False
    gaps, before = _gaps_and_cut(weights, earlier)
    new_gaps, after = _gaps_and_cut(weights, inside)
    front = {0: (0, [v])}  # for each rounded first total: the least second total, and the ordering
    for z, (gap, new_gap) in enumerate(zip(gaps, new_gaps, strict=True), len(inside)):
        if gap > 0 >= new_gap:
            options = [(x, y - new_gap, [*order, z]) for x, (y, order) in front.items()]
            options += [(_rounded_down(x + gap, precision), y, [z, *order]) for x, (y, order) in front.items()]
            front = {}
            least = math.inf
            for x, y, order in sorted(options):
                if y < least:
                    front[x] = y, order
                    least = y
    return min((max(before + x, after + y), order) for x, (y, order) in front.items())


def _gaps_and_cut(weights: switching.Split, inside: np.ndarray) -> tuple[list[int], int]:
    """The cut has each z on the side that it prefers."""
    gaps, b = tables.gaps_and_b(weights, inside)
    return gaps.tolist(), int(weights.inner[~inside][:, inside].sum() + (b + np.minimum(gaps, 0)).sum())


def _rounded_down(total: int, precision: int) -> int:
    shift = max(0, total.bit_length() - precision)
    return total >> shift << shift
