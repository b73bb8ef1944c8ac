"""One layer of the search in `searches/layers.py`: from the sets of k vertices that are still alive, to those of k + 1.

A set is one word. Its `excess` is the sum of its chain's cuts, less the lower bounds for their sizes. Taking v raises
the cut by gain[v]. j more vertices lower it by at most their j largest weights into the set.
"""

import numpy as np

from vobench.kernels.bits import lowest_bit, prefetch
from vobench.kernels.jit import helper, kernel

SET, EXCESS, CUT, LAST = range(4)  # the columns of a layer. An empty slot has the set 0.


@helper
def _slot(members: int, mask: int) -> int:
    mixed = members * -7046029254386353131
    return ((mixed ^ mixed >> 29) * -4658895280553007687 >> 32) & mask


@helper(forceinline=True)
def _hopeless(
    cut: int, excess: int, size: int, drops: np.ndarray, more: np.ndarray, lower_bounds: np.ndarray, slack: int
) -> bool:
    """Whether the cuts to come must take the excess past the slack: in all, or counted twice before the middle."""
    n = len(lower_bounds) - 1
    half = 2 * excess - (cut - lower_bounds[size] if 2 * size == n else 0) if 2 * size <= n else 0
    for j in range(n - size):
        cut -= drops[j] + more[j]
        if cut <= lower_bounds[size + j + 1]:
            break
        over = cut - lower_bounds[size + j + 1]
        excess += over
        half += over * ((2 * (size + j + 1) < n) + (2 * (size + j + 1) <= n))
    return max(half, excess) > slack


@kernel
def expand(
    w: np.ndarray,
    by_byte: np.ndarray,
    heaviest: np.ndarray,
    needs: np.ndarray,
    lower_bounds: np.ndarray,
    slack: int,
    size: int,
    layer: np.ndarray,
    table: np.ndarray,
) -> int:
    """Put the children of these sets of `size` vertices into the hash table, and return how many are new.

    by_byte[i, b] sums, over the vertices that b stands for as byte i of a set, what they do to (the gains, the weights
    into the set). heaviest[v] is the weights into v, falling. v may be taken only after the set needs[v].
    """
    n = len(w)
    mask = len(table) - 1
    new = 0
    sums = np.empty(2 * n, np.int64)
    drops = np.empty(n + 1, np.int64)
    nothing = np.zeros(n, np.int64)
    children = np.empty(n, np.int64)
    for row in range(len(layer)):
        members = layer[row, SET]
        excess = layer[row, EXCESS]
        cut = layer[row, CUT]
        last = layer[row, LAST]
        sums[:] = 0
        for i in range(len(by_byte)):
            byte = members >> 8 * i & 255
            for v in range(2 * n):
                sums[v] += by_byte[i, byte, v]
        rest = ~members & (-1 if n == 64 else (1 << n) - 1)
        drops[:] = 0
        count = 0
        left = rest
        while left:
            weight = sums[n + lowest_bit(left)]
            i = count
            left &= left - 1
            if weight:
                while i and drops[i - 1] < weight:
                    drops[i] = drops[i - 1]
                    i -= 1
                drops[i] = weight
                count += 1
        if _hopeless(cut, excess, size, drops, nothing, lower_bounds, slack):
            continue

        count = 0
        while rest:
            v = lowest_bit(rest)
            rest &= rest - 1
            if needs[v] & ~members or (size and sums[v] + w[v, last] + w[last, v] < sums[last]):
                continue  # a twin is due first, or v would be better before the last vertex
            after = cut + sums[v]
            if not _hopeless(
                after, excess + after - lower_bounds[size + 1], size + 1, drops, heaviest[v], lower_bounds, slack
            ):
                children[count] = v
                count += 1
                prefetch(table, 4 * _slot(members | 1 << v, mask))
        for v in children[:count]:
            child = members | 1 << v
            after = cut + sums[v]
            slot = _slot(child, mask)
            total = excess + after - lower_bounds[size + 1]
            while table[slot, SET] and table[slot, SET] != child:
                slot = (slot + 1) & mask
            if not table[slot, SET] or total < table[slot, EXCESS]:
                new += not table[slot, SET]
                table[slot, SET] = child
                table[slot, EXCESS] = total
                table[slot, CUT] = after
                table[slot, LAST] = v
    return new


@kernel
def rehash(old: np.ndarray, new: np.ndarray) -> None:
    for row in range(len(old)):
        if old[row, SET]:
            slot = _slot(old[row, SET], len(new) - 1)
            while new[slot, SET]:
                slot = (slot + 1) & (len(new) - 1)
            for column in range(4):
                new[slot, column] = old[row, column]
