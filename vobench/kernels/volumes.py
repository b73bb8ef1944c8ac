"""Linear arrangement of vertices that have volumes: the levels of `heuristics/multilevel.py`.

With x the centre of a vertex, twice the cost is Σ (w + wᵀ)[u, v] |x_u - x_v| over the pairs, plus Σ pull[v] x_v, where
the pull is the out-weight less the in-weight. A vertex's slope is the derivative of that in its own x. Exchanging two
neighbours in the order changes the cost by their slopes and volumes alone, so a scan takes O(1) a place.
"""

import numpy as np

from vobench.core.graph import Adjacency
from vobench.kernels.bits import next_random, random_below
from vobench.kernels.jit import kernel

STEPS_PER_PLACE, STEPS_PER_ARC, STEPS_PER_MOVE = 3, 4, 50
REACH = 400  # places


@kernel
def match(rows: Adjacency, volume: np.ndarray, visits: np.ndarray, x: np.ndarray, jitter: np.ndarray) -> np.ndarray:
    """Each vertex's coarse vertex. Pairs are joined by an edge that is heavy for their volume and short in x.

    Those left over pair up with another that has the same favourite, or the leaves of a star would never merge.
    """
    start, ends, weights = rows
    n, count = len(volume), 0
    coarse, spare = np.full(n, -1), np.full(n + 1, -1)
    for leftovers in (False, True):
        for v in visits:
            if coarse[v] >= 0:
                continue
            partner, tie, strongest = n, 0.0, 0.0
            for arc in range(start[v], start[v + 1]):
                u = ends[arc]
                strength = weights[arc] * jitter[u] / (volume[u] + volume[v] + abs(x[u] - x[v]))
                strongest = max(strongest, strength)
                if strength > tie and (leftovers or coarse[u] < 0):
                    partner, tie = u, strength
            if not leftovers:
                if tie > 0.5 * strongest:
                    coarse[v] = coarse[partner] = count
                    count += 1
            elif spare[partner] >= 0:
                coarse[v], spare[partner] = coarse[spare[partner]], -1
            else:
                coarse[v], spare[partner], count = count, v, count + 1
    return coarse


@kernel
def anneal(
    rows: Adjacency,
    pull: np.ndarray,
    volume: np.ndarray,
    order: np.ndarray,
    noise: np.ndarray,
    margin: float,
    temperature: float,
    steps: int,
    seed: int,
) -> int:
    """Reinsert one vertex after another, looking no farther than where it costs `margin` more."""
    start, ends, weights = rows
    n, mask = len(order), len(noise) - 1
    position = np.empty(n, np.int64)
    for i in range(n):
        position[order[i]] = i
    slope, size, link = np.empty(n), np.empty(n), np.zeros(n)  # by position
    for v in range(n):
        total = pull[v]
        for arc in range(start[v], start[v + 1]):
            total += weights[arc] if position[ends[arc]] < position[v] else -weights[arc]
        slope[position[v]], size[position[v]] = total, volume[v]

    spent, v = 0, random_below(seed, n)
    while spent < steps:
        v, seed = v + 1 if v + 1 < n else 0, next_random(seed)
        here, draw, own = position[v], random_below(seed, len(noise)), volume[v]
        for arc in range(start[v], start[v + 1]):
            link[position[ends[arc]]] = weights[arc]
        place, least = here, -temperature * noise[(draw + here) & mask]
        for side in (-1, 1):
            change, rising, i = 0.0, side * slope[here], here
            end = min(n - 1, here + REACH) if side > 0 else max(0, here - REACH)
            while i != end and change < least + margin:
                i += side
                at = np.uint64(i)
                change += size[at] * (rising + link[at]) + own * (link[at] - side * slope[at])
                rising += 2 * link[at]
                felt = change - temperature * noise[np.uint64((draw + i) & mask)]
                place, least = i if felt < least else place, min(felt, least)
            spent += STEPS_PER_PLACE * abs(i - here)
        side, moved = 1 if place > here else -1, slope[here]
        for i in range(here, place, side):
            at, other = np.uint64(i), np.uint64(i + side)
            moved += 2 * side * link[other]
            order[at], size[at], slope[at] = order[other], size[other], slope[other] - 2 * side * link[other]
            link[other] = 0
            position[np.uint64(order[at])] = i
        order[place], size[place], slope[place], position[v] = v, own, moved, place
        for arc in range(start[v], start[v + 1]):
            link[position[ends[arc]]] = 0
        spent += STEPS_PER_MOVE + STEPS_PER_ARC * (start[v + 1] - start[v]) + STEPS_PER_PLACE * abs(place - here)
    return spent
