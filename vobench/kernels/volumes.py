"""Linear arrangement of vertices that have volumes: the levels of `heuristics/multilevel.py`.

With x the centre of a vertex, twice the cost is Σ (w + wᵀ)[u, v] |x_u - x_v| over the pairs, plus Σ pull[v] x_v, where
the pull is the out-weight less the in-weight. A vertex's slope is the derivative of that in its own x. Exchanging two
neighbours in the order changes the cost by their slopes and volumes alone, so a scan takes O(1) a place.
"""

import numpy as np

from vobench.core.graph import Adjacency
from vobench.kernels.bits import next_random, random_below
from vobench.kernels.jit import kernel

STEPS_PER_PLACE = 3
STEPS_PER_ARC = 4
STEPS_PER_MOVE = 50
REACH = 400  # places


@kernel
def match(rows: Adjacency, volume: np.ndarray, visits: np.ndarray, x: np.ndarray, jitter: np.ndarray) -> np.ndarray:
    """Each vertex's coarse vertex. Pairs are joined by an edge that is heavy for their volume and short in x.

    Those left over pair up with another that has the same favourite, or the leaves of a star would never merge.
    """
    start, ends, weights = rows
    n = len(volume)
    count = 0
    coarse = np.full(n, -1)
    spare = np.full(n + 1, -1)
    for leftovers in (False, True):
        for v in visits:
            if coarse[v] >= 0:
                continue
            partner = n
            tie = 0.0
            strongest = 0.0
            for arc in range(start[v], start[v + 1]):
                u = ends[arc]
                strength = weights[arc] * jitter[u] / (volume[u] + volume[v] + abs(x[u] - x[v]))
                strongest = max(strongest, strength)
                if strength > tie and (leftovers or coarse[u] < 0):
                    partner = u
                    tie = strength
            if not leftovers:
                if tie > 0.5 * strongest:
                    coarse[v] = coarse[partner] = count
                    count += 1
            elif spare[partner] >= 0:
                coarse[v] = coarse[spare[partner]]
                spare[partner] = -1
            else:
                coarse[v] = count
                spare[partner] = v
                count += 1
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
    n = len(order)
    mask = len(noise) - 1
    position = np.empty(n, np.int64)
    for i in range(n):
        position[order[i]] = i
    slope = np.empty(n)  # by position
    size = np.empty(n)
    link = np.zeros(n)
    for v in range(n):
        total = pull[v]
        for arc in range(start[v], start[v + 1]):
            total += weights[arc] if position[ends[arc]] < position[v] else -weights[arc]
        slope[position[v]] = total
        size[position[v]] = volume[v]

    spent = 0
    v = random_below(seed, n)
    while spent < steps:
        v = v + 1 if v + 1 < n else 0
        seed = next_random(seed)
        here = position[v]
        draw = random_below(seed, len(noise))
        own = volume[v]
        for arc in range(start[v], start[v + 1]):
            link[position[ends[arc]]] = weights[arc]
        place = here
        least = -temperature * noise[(draw + here) & mask]
        for side in (-1, 1):
            change = 0.0
            rising = side * slope[here]
            i = here
            end = min(n - 1, here + REACH) if side > 0 else max(0, here - REACH)
            while i != end and change < least + margin:
                i += side
                at = np.uint64(i)
                change += size[at] * (rising + link[at]) + own * (link[at] - side * slope[at])
                rising += 2 * link[at]
                felt = change - temperature * noise[np.uint64((draw + i) & mask)]
                place = i if felt < least else place
                least = min(felt, least)
            spent += STEPS_PER_PLACE * abs(i - here)
        side = 1 if place > here else -1
        moved = slope[here]
        for i in range(here, place, side):
            at = np.uint64(i)
            other = np.uint64(i + side)
            moved += 2 * side * link[other]
            order[at] = order[other]
            size[at] = size[other]
            slope[at] = slope[other] - 2 * side * link[other]
            link[other] = 0
            position[np.uint64(order[at])] = i
        order[place] = v
        size[place] = own
        slope[place] = moved
        position[v] = place
        for arc in range(start[v], start[v + 1]):
            link[position[ends[arc]]] = 0
        spent += STEPS_PER_MOVE + STEPS_PER_ARC * (start[v + 1] - start[v]) + STEPS_PER_PLACE * abs(place - here)
    return spent
