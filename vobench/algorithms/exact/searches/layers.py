"""Linear arrangement by Held-Karp's recurrence over only those sets that can still beat the best ordering.

Every ordering has a cut of each size k, and we know a lower bound on its weight. A better ordering exceeds these bounds
by at most some slack in all, and so by at most half of the slack in one of its halves. The search starts from that end.
That leaves only half the slack to the first half, where most sets would be.
"""

import numpy as np

from vobench.algorithms.exact.subproblem import Subproblem
from vobench.algorithms.exact.tuning import EFFORT
from vobench.core.graph import Graph, Order
from vobench.kernels import layers
from vobench.runtime import memory

MOST_VERTICES = 64  # a set is one word
MOST_WEIGHT = 2**50
BATCH = 2**14  # sets between looks at the clock


def search(subproblem: Subproblem, lower_bounds: list[int], budget: int) -> None:
    """Close the subproblem, or raise TimeoutError after this many sets."""
    graph = subproblem.graph
    least = sum(lower_bounds)
    limit = subproblem.work + budget
    for share in EFFORT.layer_slacks:
        slack = int(share * (subproblem.target_bound - 1 - least))
        if least + slack < subproblem.lower:
            continue
        if order := _best_within(subproblem, graph, lower_bounds, slack, limit):
            subproblem.offer(order)
        if graph.directed and (order := _best_within(subproblem, graph.reversed(), lower_bounds[::-1], slack, limit)):
            subproblem.offer(order[::-1])
        subproblem.prove(min(subproblem.upper, least + slack + 1))


def _best_within(subproblem: Subproblem, graph: Graph, lower_bounds: list[int], slack: int, limit: int) -> Order | None:
    n = graph.n
    w = graph.matrix.astype(np.int64)
    effects = np.zeros((-(-n // 8) * 8, 2 * n), np.int64)
    effects[:n] = np.hstack((-w - w.T, w.T))
    by_byte = (np.arange(256)[:, None] >> np.arange(8) & 1) @ effects.reshape(-1, 8, 2 * n)
    by_byte[0, :, :n] += w.sum(axis=0)
    facts = w, by_byte, np.ascontiguousarray(-np.sort(-w.T)), _earlier_twins(w), np.array(lower_bounds), slack

    layer = np.zeros((1, 4), np.int64)
    kept = []
    held = 0
    for size in range(n):
        table = np.zeros((1 << (2 * len(layer) + 8 * n).bit_length(), 4), np.int64)
        stored = 0
        done = 0
        while done < len(layer):
            if subproblem.work >= limit or subproblem.deadline.passed:
                raise TimeoutError
            if 2 * stored > len(table):
                memory.claim(held + 4 * table.nbytes, "The search's table of vertex sets")
                old = table
                table = np.zeros((2 * len(table), 4), np.int64)
                layers.rehash(old, table)
            batch = layer[done : done + min(BATCH, len(table) // (3 * n))]
            stored += layers.expand(*facts, size, batch, table)
            done += len(batch)
            subproblem.work += len(batch)
        if not stored:
            return None
        memory.claim(held + 6 * 32 * stored, "The search's table of vertex sets")
        layer = table[table[:, layers.SET] != 0]
        kept.append((layer[:, layers.SET].copy(), layer[:, layers.LAST].astype(np.int8)))
        held += 9 * stored

    members = layer[0, layers.SET]
    backwards = []
    for sets, lasts in reversed(kept):
        backwards.append(int(lasts[(sets == members).argmax()]))
        members ^= np.int64(1) << backwards[-1]
    return backwards[::-1]


def _earlier_twins(w: np.ndarray) -> np.ndarray:
    """For each vertex, the earlier ones that it can trade places with at no cost. Those may as well come first."""
    n = len(w)
    others = ~np.eye(n, dtype=bool)
    same = (w[:, None] == w[None]) & (w.T[:, None] == w.T[None])
    twins = (same | ~(others[:, None] & others[None])).all(axis=2) & (w == w.T)
    return np.bitwise_or.reduce(np.tril(twins, -1).astype(np.int64) << np.arange(n), axis=1)
