"""Searches that keep no table: an optimal ordering by halving, and the left side with the least boundary.

Sets of vertices are bit masks. Memory is linear in n, apart from the graph.
"""

import numpy as np

from vobench.kernels.bits import count_bits, lowest_bit
from vobench.kernels.jit import helper, kernel

BACKWARD_ARCS, CUTS, BOUNDARY = range(3)
_CHOOSE, _FIRST_DONE, _SECOND_DONE = range(3)  # where a block of the recursion goes on
_DEPTH = 8  # halving 63 vertices ends sooner


@kernel
def best_order(w: np.ndarray, sources: np.ndarray, objective: int, infinity: np.ndarray) -> tuple[np.ndarray, int]:
    """(an optimal ordering, the halves tried). `sources[v]` are v's in-neighbours, and `infinity[0]` is above any cost.

    A block's cost is that of the position between its halves, combined with the costs of the two halves. Each is solved
    given the set that is placed before it, and only as far as it can still beat the block's best. The recursion has its
    own stack, and `orders[depth]` holds the best ordering of the block at that depth, in its own positions.
    """
    n = len(w)
    blocks = np.zeros(_DEPTH, np.int64)
    placed = np.zeros(_DEPTH, np.int64)
    halves = np.zeros(_DEPTH, np.int64)
    ranks = np.zeros(_DEPTH, np.int64)  # the half, as a subset of the block's own vertices
    steps = np.zeros(_DEPTH, np.int64)
    best = np.zeros(_DEPTH, w.dtype)
    so_far = np.zeros(_DEPTH, w.dtype)
    firsts = np.zeros((_DEPTH, n), np.int64)  # the ordering of the first half, while the second is solved
    orders = np.zeros((_DEPTH, n), np.int64)
    everyone = 0
    for v in range(n):
        everyone |= 1 << v
    blocks[0] = everyone
    best[0] = infinity[0]
    depth = 0
    tried = 0
    while depth >= 0:
        block = int(blocks[depth])
        before = int(placed[depth])
        start = count_bits(before)
        size = count_bits(block)
        middle = start + size // 2
        child = 0  # the half to solve next
        if size == 1:
            orders[depth, start] = lowest_bit(block)
            best[depth] = 0
            depth -= 1
            continue
        if steps[depth] == _CHOOSE:
            ranks[depth] = _next_subset(int(ranks[depth]), size // 2)
            if ranks[depth] >> size or best[depth] == 0:
                depth -= 1
                continue
            tried += 1
            half = _deposit(int(ranks[depth]), block)
            halves[depth] = half
            so_far[depth] = _cost_between(w, sources, objective, before, half, block, everyone)
            if so_far[depth] >= best[depth]:
                continue
            child = half
            steps[depth] = _FIRST_DONE
        else:
            if objective == BACKWARD_ARCS:
                so_far[depth] += best[depth + 1]
            else:
                so_far[depth] = max(so_far[depth], best[depth + 1])
            if so_far[depth] >= best[depth]:
                steps[depth] = _CHOOSE
                continue
            if steps[depth] == _SECOND_DONE:
                best[depth] = so_far[depth]
                for position in range(start, start + size):
                    orders[depth, position] = (
                        firsts[depth, position] if position < middle else orders[depth + 1, position]
                    )
                steps[depth] = _CHOOSE
                continue
            for position in range(start, middle):
                firsts[depth, position] = orders[depth + 1, position]
            before |= int(halves[depth])
            child = block ^ int(halves[depth])
            steps[depth] = _SECOND_DONE
        best[depth + 1] = best[depth] - so_far[depth] if objective == BACKWARD_ARCS else best[depth]
        depth += 1
        blocks[depth] = child
        placed[depth] = before
        ranks[depth] = 0
        steps[depth] = _CHOOSE
    return orders[0], tried


@helper
def _next_subset(subset: int, size: int) -> int:
    """The next larger number with `size` bits, by Gosper's rule. After 0 comes the least."""
    if subset == 0:
        return (1 << size) - 1
    carried = subset + (subset & -subset)
    return carried | ((subset ^ carried) >> 2) >> lowest_bit(subset)


@helper
def _deposit(subset: int, block: int) -> int:
    """The vertices of the block whose ranks are in the subset."""
    chosen = 0
    while subset:
        lowest = block & -block
        if subset & 1:
            chosen |= lowest
        block ^= lowest
        subset >>= 1
    return chosen


@helper
def _cost_between(
    w: np.ndarray, sources: np.ndarray, objective: int, before: int, half: int, block: int, everyone: int
) -> int:
    """What the position after `before` and `half` costs. Backward arcs count in the block whose halves they join."""
    left = half if objective == BACKWARD_ARCS else before | half
    right = (block if objective == BACKWARD_ARCS else everyone) ^ left
    cost = 0
    while left:
        v = lowest_bit(left)
        left &= left - 1
        tails = int(sources[v]) & right
        if objective == BOUNDARY:
            cost += tails != 0
            continue
        while tails:
            cost += w[lowest_bit(tails), v]
            tails &= tails - 1
    return cost


@kernel
def most_closed(sources: np.ndarray, size: int) -> tuple[int, int, int]:
    """(the most vertices that fit into a set of this size with all their in-neighbours, such a set, the nodes).

    The others in the set are its boundary. The search picks the closed vertices in rising order.
    """
    n = len(sources)
    needed = np.zeros(size + 1, np.int64)  # at each depth, the closed vertices and their in-neighbours
    candidate = np.zeros(size + 1, np.int64)
    most = 0
    best = 0
    nodes = 0
    depth = 0
    while depth >= 0 and most < size:
        v = int(candidate[depth])
        if depth + n - v <= most or v == n:
            depth -= 1
            continue
        candidate[depth] += 1
        nodes += 1
        grown = int(needed[depth]) | int(sources[v]) | 1 << v
        if count_bits(grown) <= size:
            depth += 1
            needed[depth] = grown
            candidate[depth] = v + 1
            if depth > most:
                most = depth
                best = grown
    return most, best, nodes
