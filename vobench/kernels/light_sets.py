"""Sums over vertex sets, for the schemes."""

import numpy as np

from vobench.kernels.jit import kernel


def sums_by_byte(rows: np.ndarray) -> np.ndarray:
    """table[i, b] sums the rows of the vertices that b stands for as byte i of a set."""
    padded = np.zeros((max(1, -(-len(rows) // 8)), 8, rows.shape[1]), rows.dtype)
    padded.reshape(8 * len(padded), rows.shape[1])[: len(rows)] = rows
    table = np.zeros((len(padded), 256, rows.shape[1]), rows.dtype)
    for bit in range(8):
        table[:, 1 << bit : 2 << bit] = table[:, : 1 << bit] + padded[:, bit, None]
    return table


@kernel
def lightest_set(w: np.ndarray, size: int) -> np.ndarray:
    """The `size` vertices with the least weight among them, for a symmetric w. It tries all, but for hopeless ones."""
    n = len(w)
    best = np.arange(size)
    least = w.sum() + 1
    chosen = np.full(size + 1, -1)
    inside = np.zeros(size + 1, w.dtype)  # the weight among the first so many chosen vertices
    depth = 0 if size else -1
    while depth >= 0:
        chosen[depth] += 1
        v = chosen[depth]
        if v > n - size + depth:
            depth -= 1
            continue
        weight = inside[depth]
        for i in range(depth):
            weight += w[v, chosen[i]]
        if weight >= least:
            continue
        if depth + 1 == size:
            least = weight
            for i in range(size):
                best[i] = chosen[i]
        else:
            depth += 1
            inside[depth] = weight
            chosen[depth] = v
    return best
