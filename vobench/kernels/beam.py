"""Beam search for pathwidth: grow many suffixes a vertex at a time, and keep those that have been narrow of late.

As in `chains.py`, taking v covers v and its out-neighbours, and a vertex that does not widen the suffix is taken with
no alternative. fresh[v] counts what v would cover anew.
"""

import numpy as np

from vobench.core.graph import Adjacency
from vobench.kernels.jit import kernel

TAKEN = 2**14  # added to the fresh count of a member


@kernel
def search(
    out: Adjacency, into: Adjacency, codes: np.ndarray, first: int, beam: int, memory: float, bound: int
) -> np.ndarray:
    """An ordering that ends with `first`. A score is the width, plus `memory` times the score before.

    Each unit past the bound counts as n, and is never forgotten.
    """
    n = len(codes)
    fresh = np.empty((2, beam, n), np.int16)
    covered = np.zeros((2, beam, n), np.bool_)
    fresh[0, 0] = out.start[1:] - out.start[:-1] + 1
    widths = np.zeros((2, beam), np.int64)
    peaks = np.zeros((2, beam), np.int64)
    hashes = np.zeros((2, beam), np.int64)
    scores = np.zeros((2, beam))
    history = np.empty((n, beam), np.int64)
    ranks = np.empty(beam * n)
    moves = np.empty(beam * n, np.int64)
    alive = 1
    for depth in range(n):
        old = depth & 1
        new = ~depth & 1
        count = 0
        worst = np.inf
        for state in range(alive):
            row = fresh[old, state]
            least = np.int16(TAKEN)
            for v in range(n):
                least = min(least, row[v])
            for v in range(n):
                if row[v] <= least + 2 * (least > 1) if depth else v == first:
                    width = widths[old, state] + row[v] - 1
                    rank = memory * scores[old, state] + width + n * max(bound, width, peaks[old, state])
                    if rank < worst:
                        # An uncovered vertex starts a front of its own, which seldom pays.
                        tie = ((hashes[old, state] ^ codes[v]) & 1023) / 4096 + 0.5 * (not covered[old, state, v])
                        ranks[count] = rank + tie
                        moves[count] = state * n + v
                        count += 1
                    if least <= 1 and depth:
                        break
            if count > 8 * beam:
                kept = np.argsort(ranks[:count])[: 3 * beam]
                ranks[: 3 * beam] = ranks[kept]
                moves[: 3 * beam] = moves[kept]
                count = 3 * beam
                worst = ranks[count - 1]

        seen = {np.int64(0)}
        alive = 0
        for move in moves[np.argsort(ranks[:count])]:
            state, v = divmod(move, n)
            code = hashes[old, state] ^ codes[v]
            if alive == beam or code in seen:
                continue
            seen.add(code)
            width = widths[old, state] + fresh[old, state, v] - 1
            widths[new, alive] = width
            peaks[new, alive] = max(width, peaks[old, state])
            hashes[new, alive] = code
            scores[new, alive] = memory * scores[old, state] + width
            history[depth, alive] = move
            for u in range(n):
                fresh[new, alive, u] = fresh[old, state, u]
                covered[new, alive, u] = covered[old, state, u]
            for arc in range(out.start[v] - 1, out.start[v + 1]):
                x = out.ends[arc] if arc >= out.start[v] else v
                if not covered[new, alive, x]:
                    covered[new, alive, x] = True
                    fresh[new, alive, x] -= 1
                    for back in range(into.start[x], into.start[x + 1]):
                        fresh[new, alive, into.ends[back]] -= 1
            fresh[new, alive, v] = TAKEN
            alive += 1

    order = np.empty(n, np.int64)
    state = 0
    for depth in range(n - 1, -1, -1):
        state, order[n - 1 - depth] = divmod(history[depth, state], n)
    return order
