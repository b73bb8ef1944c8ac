"""Moves for sparse feedback arc set, each at the cost of one vertex's degree.

A vertex's place is a real key, so that moving it shifts no other. Its cost changes only where it passes a neighbour, so
it chooses among the gaps between them. Row v lists its neighbours, with the weight to each less the weight from it.
"""

import numpy as np

from vobench.kernels.bits import next_random, random_below
from vobench.kernels.jit import helper, kernel

STEPS_PER_ARC = 16
SORT_BY_INSERTION_UP_TO = 48


@helper
def _sweep(
    start: np.ndarray,
    ends: np.ndarray,
    net: np.ndarray,
    key: np.ndarray,
    noise: np.ndarray,
    temperature: float,
    seed: int,
) -> None:
    n = len(key)
    keys = np.empty(n + 2)
    changes = np.empty(n + 2)
    for v in range(n):
        first = start[v]
        degree = start[v + 1] - start[v]
        keys[0] = -1.0
        keys[degree + 1] = n
        if degree > SORT_BY_INSERTION_UP_TO:
            for i, arc in enumerate(first + np.argsort(key[ends[first : first + degree]])):
                keys[i + 1] = key[ends[arc]]
                changes[i + 1] = net[arc]
        else:
            for arc in range(first, first + degree):
                i = arc - first + 1
                at = key[ends[arc]]
                while i > 1 and keys[i - 1] > at:
                    keys[i] = keys[i - 1]
                    changes[i] = changes[i - 1]
                    i -= 1
                keys[i] = at
                changes[i] = net[arc]
        seed = next_random(seed)
        draw = random_below(seed, len(noise))
        cost = 0.0
        gap = 0
        least = -temperature * noise[draw]
        for i in range(1, degree + 1):
            cost += changes[i]
            felt = cost - temperature * noise[(draw + i) & (len(noise) - 1)]
            gap = i if felt < least else gap
            least = min(felt, least)
        seed = next_random(seed)
        key[v] = keys[gap] + (keys[gap + 1] - keys[gap]) * (random_below(seed, 1024) + 1) / 1025


@helper
def _relay(start: np.ndarray, ends: np.ndarray, net: np.ndarray, key: np.ndarray, sign: int, seed: int) -> None:
    """Another topological order of the forward arcs, from the front or (sign -1) the back. Whole paths move as one."""
    n = len(key)
    waiting = np.zeros(n, np.int64)
    ready = np.empty(n + 1, np.int64)
    count = 0
    for v in range(n):
        for arc in range(start[v], start[v + 1]):
            waiting[v] += (sign * net[arc] < 0) & (sign * key[ends[arc]] < sign * key[v])
        ready[count] = v
        count += waiting[v] == 0
    before = key.copy()
    for place in range(n):
        seed = next_random(seed)
        pick = random_below(seed, count)
        v = ready[pick]
        count -= 1
        ready[pick] = ready[count]
        key[v] = place if sign > 0 else n - 1 - place
        for arc in range(start[v], start[v + 1]):
            u = ends[arc]
            forward = (sign * net[arc] > 0) & (sign * before[u] > sign * before[v])
            waiting[u] -= forward
            ready[count] = u
            count += forward & (waiting[u] == 0)


@kernel
def anneal(
    start: np.ndarray,
    ends: np.ndarray,
    net: np.ndarray,
    key: np.ndarray,
    noise: np.ndarray,
    relay_every: int,
    temperature: float,
    steps: int,
    seed: int,
) -> int:
    """Sweep over all vertices until the steps are spent, and return those. With `relay_every` 0, it never relays."""
    spent = sweeps = 0
    while spent < steps:
        seed = next_random(seed ^ sweeps)
        if relay_every and sweeps % relay_every == 0:
            _relay(start, ends, net, key, 2 * random_below(seed, 2) - 1, seed)
        _sweep(start, ends, net, key, noise, temperature, seed)
        sweeps += 1
        spent += STEPS_PER_ARC * (len(ends) + len(key))
    return spent
