"""Sifting on a small dense matrix: swap a vertex past all the others, and leave it where the cost was least.

With v just before u, swapping them changes the cost by

    lead[v, u] + step[u] + pull[v, u] - step[v]

For fas, lead = w - wᵀ and the rest is zero. For linear arrangement, lead is zero, pull = w + wᵀ, and step[v] is what v
adds to the cut at its place.

It does on a few dozen vertices what `insertion.descend` does on any graph, and compiles in a quarter of the time.
"""

import numpy as np

from vobench.kernels.bits import next_random, random_below
from vobench.kernels.jit import helper, kernel

MOST_SHAKEN = 12  # vertices


@helper
def _move(lead: np.ndarray, pull: np.ndarray, step: np.ndarray, order: np.ndarray, here: int, place: int) -> int:
    """Take the vertex from here to that place. Returns the change in cost."""
    change = 0
    while here != place:
        i = here if here < place else here - 1
        v = order[i]
        u = order[i + 1]
        step[u] += pull[v, u]
        change += lead[v, u] + step[u] - step[v]
        step[v] -= pull[v, u]
        order[i] = u
        order[i + 1] = v
        here += 1 if here < place else -1
    return change


@helper
def _best_place(lead: np.ndarray, pull: np.ndarray, step: np.ndarray, order: np.ndarray, here: int, side: int) -> int:
    """Among equally good places the farthest, on the side that is scanned last, so that it drifts on plateaus."""
    v = order[here]
    place = here
    least = 0
    for _ in range(2):
        change = 0
        own = step[v]
        i = here + side
        while 0 <= i < len(order):
            u = order[i]
            change += side * (lead[v, u] + step[u] - own) + pull[v, u]
            own -= side * pull[v, u]
            if change <= least:
                least = change
                place = i
            i += side
        side = -side
    return place


@kernel
def sift(lead: np.ndarray, pull: np.ndarray, step: np.ndarray, order: np.ndarray, restarts: int, seed: int) -> int:
    """Descend from `order`. Then, `restarts` times, shake it, descend, and go back if that is worse.

    Returns the number of sweeps.
    """
    n = len(order)
    kept = np.empty(2 * n, np.int64)  # the best ordering, and its steps
    sweeps = 0
    for restart in range(restarts + 1):
        for i in range(n):
            kept[i] = order[i]
            kept[n + i] = step[i]
        change = 0
        seed = next_random(seed)
        for _ in range(2 + random_below(seed, MOST_SHAKEN) if restart else 0):
            seed = next_random(seed)
            here = random_below(seed, n)
            seed = next_random(seed)
            change += _move(lead, pull, step, order, here, random_below(seed, n))
        before = change + 1
        while change < before:
            before = change
            for v in range(n):
                here = 0
                while order[here] != v:
                    here += 1
                seed = next_random(seed)
                place = _best_place(lead, pull, step, order, here, 2 * random_below(seed, 2) - 1)
                change += _move(lead, pull, step, order, here, place)
            sweeps += 1
        if change > 0:
            for i in range(n):
                order[i] = kept[i]
                step[i] = kept[n + i]
    return sweeps
