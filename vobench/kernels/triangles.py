"""Violated triangle inequalities of the linear ordering problem, on dense matrices.

after[u, v] is how far u stands after v, from 0 to 1, and after[v, u] is 1 minus that. No ordering has u before w before
v before u, so after[v, u] + after[u, w] + after[w, v] ≥ 1.
"""

import numpy as np

from vobench.kernels.jit import kernel

PREFERENCE = 0.3  # how much dear pairs count, beside the violation


@kernel
def violated(
    after: np.ndarray, spare: np.ndarray, bases: np.ndarray, by: float, each: int
) -> tuple[np.ndarray, np.ndarray]:
    """Up to `each` triangles (v, u, w) through each base (v, u), and their violations.

    `spare` is what it would cost to change a pair, on a scale from 0 to 1. A triangle whose other two pairs are dear is
    preferred, because the LP cannot evade it cheaply. A pair's spare is halved when it is used.
    """
    n = len(after)
    triangles = np.empty((each * len(bases), 3), np.int64)
    violations = np.empty(len(triangles), np.float32)
    scores = np.empty(n, np.float32)
    ranks = scores.view(np.int32)  # positive floats sort as their bits do, and a maximum of integers vectorises
    count = 0
    for base in range(len(bases)):
        v = bases[base, 0]
        u = bases[base, 1]
        least = np.float32(after[v, u] + by)
        for w in range(n):
            excess = after[v, w] - after[u, w] - least
            dear = np.float32(PREFERENCE) * min(spare[v, w], spare[u, w])
            scores[w] = excess + dear if excess > 0 else np.float32(0)
        scores[u] = 0
        scores[v] = 0
        for _ in range(each):
            best = np.int32(0)
            for w in range(n):
                best = max(best, ranks[w])
            if best == 0:
                break
            w = (u + v) // 2
            while ranks[w] != best:
                w = w + 1 if w + 1 < n else 0
            scores[w] = 0
            triangles[count, 0] = v
            triangles[count, 1] = u
            triangles[count, 2] = w
            violations[count] = after[v, w] - after[u, w] - after[v, u]
            count += 1
            for end in (u, v):
                spare[end, w] /= 2
                spare[w, end] /= 2
    return triangles[:count], violations[:count]


@kernel
def forced(lead: np.ndarray, scale: np.ndarray, tails: np.ndarray, heads: np.ndarray) -> np.ndarray:
    """Which arcs u → v point forward in every optimal ordering. lead[u, v] is w(u → v) - w(v → u).

    Say v is before u in an optimal ordering, with the set X between them, and a = lead[u, v]. Neither gains by moving
    past the other, so lead[v, X] ≥ a and -lead[u, X] ≥ a. Add these with any factors p and q: the positive parts of
    p lead[v, x] - q lead[u, x] must sum to at least (p + q) a. The factors tried are equal, and the rows' `scale`.
    """
    found = np.zeros(len(tails), np.bool_)
    for arc in range(len(tails)):
        u = tails[arc]
        v = heads[arc]
        p = scale[u]
        q = scale[v]
        plain = 0
        scaled = 0
        for x in range(len(scale)):
            plain += max(0, lead[v, x] - lead[u, x])
            scaled += max(0, p * lead[v, x] - q * lead[u, x])
        found[arc] = plain < 2 * lead[u, v] or scaled < (p + q) * lead[u, v]
    return found
