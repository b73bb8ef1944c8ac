"""The memetic algorithm for dense feedback arc set. lead[u, v] = w(u → v) - w(v → u).

Moving v past u, to the right, adds lead[v, u]. The running sums of the rows in their order therefore give the cost of
every place for every vertex, in n²/16 vector steps. Only the vertices that can gain are then looked at one by one.
"""

import numpy as np

from vobench.kernels.bits import copy_into, next_random, random_below
from vobench.kernels.jit import helper, kernel

CELLS_PER_STEP = 8  # of the vector pass
CROSSED_PERCENT = 30
KICKS = 3  # a child is shaken this many times, and keeps the changes that do no harm
SWAPS = 3  # in one shake


@helper
def _gains(lead: np.ndarray, order: np.ndarray, sums: np.ndarray, top: np.ndarray, here: np.ndarray) -> None:
    """top[v] > here[v] just if v has a better place. Four rows go together; the last row of `lead` is all zeros."""
    n = len(order)
    sums[:] = 0
    top[:] = 0
    cell = lead.dtype.type
    for i in range(0, n, 4):
        p = order[i]
        q = order[i + 1] if i + 1 < n else n
        r = order[i + 2] if i + 2 < n else n
        s = order[i + 3] if i + 3 < n else n
        here[p] = sums[p]
        here[q] = sums[q] + lead[p, q]
        here[r] = sums[r] + lead[p, r] + lead[q, r]
        here[s] = sums[s] + lead[p, s] + lead[q, s] + lead[r, s]
        for v in range(lead.shape[1]):
            a = cell(sums[v] + lead[p, v])
            b = cell(a + lead[q, v])
            c = cell(b + lead[r, v])
            sums[v] = d = cell(c + lead[s, v])
            top[v] = max(max(top[v], a), max(max(b, c), d))


@helper(forceinline=True)
def _move(order: np.ndarray, source: int, place: int) -> None:
    v = order[source]
    for i in range(np.uint64(source), np.uint64(max(source, place))):
        order[i] = order[i + np.uint64(1)]
    for i in range(source, place, -1):
        order[np.uint64(i)] = order[np.uint64(i - 1)]
    order[place] = v


@helper
def _descend(lead: np.ndarray, order: np.ndarray, scratch: np.ndarray, seed: int) -> tuple[int, int]:
    """Best insertions until none is left. Returns (the backward less the forward weight, the steps)."""
    n = len(order)
    steps = 0
    sums = scratch[0]
    top = scratch[1]
    here = scratch[2]
    while True:
        _gains(lead, order, sums, top, here)
        steps += n * n // CELLS_PER_STEP + 4 * n
        seed = next_random(seed)
        moved = False
        score = 0
        v = random_below(seed, n)
        for _ in range(n):
            v = v + 1 if v + 1 < n else 0
            score -= here[v]
            if top[v] > here[v]:
                row = lead[v]
                cost = 0
                least = 0
                place = 0
                source = 0
                current = 0
                for i in range(n):
                    cost += row[order[i]]
                    place = i + 1 if cost < least else place
                    least = min(cost, least)
                    if order[i] == v:
                        source = i
                        current = cost
                steps += 3 * n // 2
                if least < current:
                    _move(order, source, place - (place > source))
                    moved = True
        if not moved:
            return score, steps


@helper
def _cross(first: np.ndarray, second: np.ndarray, child: np.ndarray, seed: int) -> None:
    """Order-based crossover: some of the first parent's vertices trade places into the second's order."""
    chosen = np.empty(len(first), np.bool_)
    at = 0
    for v in range(len(first)):
        seed = next_random(seed)
        chosen[v] = random_below(seed, 100) < CROSSED_PERCENT
    for i in range(len(first)):
        child[i] = first[i]
        if chosen[first[i]]:
            while not chosen[second[at]]:
                at += 1
            child[i] = second[at]
            at += 1


@kernel
def breed(
    lead: np.ndarray, orders: np.ndarray, scores: np.ndarray, parents: int, first: int, last: int, seed: int
) -> int:
    """Fill the rows from `first` to `last` with improved children of the first `parents` rows; with none, improve them.

    Returns the steps made.
    """
    n = orders.shape[1]
    steps = 0
    scratch = np.empty((3, lead.shape[1]), lead.dtype)
    trial = np.empty(n, orders.dtype)
    for row in range(first, last):
        child = orders[row]
        seed = next_random(seed ^ row)
        if parents:
            mother = random_below(seed, parents)
            seed = next_random(seed)
            _cross(orders[mother], orders[(mother + 1 + random_below(seed, parents - 1)) % parents], child, seed)
        for kick in range(KICKS + 1):
            copy_into(trial, child)
            for _ in range(SWAPS if kick else 0):
                other = seed = next_random(seed)
                seed = next_random(seed)
                i = random_below(seed, n)
                j = random_below(other, n)
                trial[i], trial[j] = trial[j], trial[i]
            score, spent = _descend(lead, trial, scratch, seed)
            steps += spent
            if not kick or score <= scores[row]:
                copy_into(child, trial)
                scores[row] = score
    return steps


@kernel
def survivors(orders: np.ndarray, scores: np.ndarray, count: int, spacing: float) -> np.ndarray:
    """The best rows that keep `spacing` apart, in the sum of their vertices' shifts; failing those, the farthest."""
    rows, n = orders.shape
    positions = np.empty((rows, n), np.int16)
    for row in range(rows):
        for i in range(n):
            positions[row, orders[row, i]] = i
    nearest = np.full(rows, np.inf)
    chosen = np.empty(count, np.int64)
    for place in range(count):
        pick = np.argmax(nearest)
        for row in range(rows):
            if nearest[row] > spacing and scores[row] < scores[pick]:
                pick = row
        chosen[place] = pick
        nearest[pick] = -1
        for row in range(rows):
            distance = np.int32(0)
            for v in range(n):
                distance = np.int32(distance + abs(np.int32(positions[row, v] - positions[pick, v])))
            nearest[row] = min(nearest[row], distance)
    return chosen
