"""Branch and bound for the minimum cut w(R → L) with |L| = k, by Russian dolls.

Vertices are assigned from the last to the first, so f free vertices are always 0..f-1. With

    total     the cut, if every free vertex went to R and no two free vertices were joined
    gain[v]   what moving the free vertex v to L adds to that

and j vertices still due in L, the cut is at least each of

    total + (the j smallest gains) + lower_bounds[0, f, j]
    total + ((the j smallest of 2·gain - net[f]) + lower_bounds[1, f, j]) / 2

lower_bounds[0, f, j] is at most the minimum cut among the vertices 0..f-1 alone (a Russian doll), found earlier by
this same search. lower_bounds[1] is the same for the weights w + wᵀ. net[f, v] is v's out-weight less its in-weight in
the doll. The second bound rests on 2·w(R → L) = (w + wᵀ)(R, L) - net(L), and is exact on unweighted tournaments.

Memory is one row of gains for each f.
"""

import numpy as np

from vobench.kernels.jit import helper, kernel

LEFT = 1
RIGHT = 0


@helper
def _smallest(values: np.ndarray, size: int, count: int, pivot: int, enough: int, big: int) -> tuple[int, int]:
    """(the sum of the `count` smallest of `size` values, the largest of them), walking there from a guessed pivot.

    Every pivot gives a lower bound on the sum, so the walk stops early at one that is `enough`.
    """
    while True:
        below = above = 0
        total = 0
        previous = -big
        following = big
        for i in range(size):
            value = values[i]
            below += value < pivot
            above += value > pivot
            total += min(value, pivot)
            previous = max(previous, value if value < pivot else -big)
            following = min(following, value if value > pivot else big)
        total -= (size - count) * pivot
        if total >= enough or below <= count <= size - above:
            return total, pivot
        pivot = previous if below > count else following


@kernel
def search(
    w: np.ndarray,
    net: np.ndarray,
    lower_bounds: np.ndarray,
    two_bounds: bool,
    size: int,
    k: int,
    forced: np.ndarray,
    best: int,
    budget: int,
    found: np.ndarray,
) -> tuple[int, int, int]:
    """(the least cut below `best` among the first `size` vertices, or else `best`; the nodes visited; the cuts listed).

    The last vertices take the sides in `forced`. If `found` has one row, the least cut's sides go there. If it has
    more, `best` stays, and all cuts below it are listed until the rows run out. The answer is proven only if fewer than
    `budget` nodes were visited.
    """
    big = 1
    wt = np.zeros((size, size), w.dtype)
    inflow = np.zeros(size, w.dtype)
    for v in range(size):
        for u in range(v):
            wt[v, u] = w[u, v]
            inflow[v] += w[u, v]
            big += 4 * (w[u, v] + w[v, u])
    gain = np.zeros((size + 1, size), w.dtype)
    shifted = np.zeros(size, w.dtype)
    total = np.zeros(size + 1, w.dtype)
    pivots = np.zeros((size + 2, 2), w.dtype)
    due = np.zeros(size + 1, np.int64)
    untried = np.zeros(size + 1, np.int64)
    sides = np.zeros(size, np.int64)

    nodes = 0
    listed = 0
    free = size
    due[size] = k
    entering = True
    while free <= size and nodes < budget and listed < len(found):
        v = free - 1
        if entering:
            nodes += 1
            j = int(due[free])
            room = best - total[free]
            untried[free] = 0
            if j == 0 or j == free:
                value = total[free]
                for u in range(j):
                    value += gain[free, u]
                if value < best:
                    found[listed, :free] = LEFT if j else RIGHT
                    for v in range(free, size):
                        found[listed, v] = sides[v]
                    if len(found) > 1:
                        listed += 1
                    else:
                        best = value
            else:
                alive = True
                lean = 0
                if two_bounds:
                    for u in range(free):
                        shifted[u] = 2 * gain[free, u] - net[free, u]
                    enough = 2 * room - 1 - lower_bounds[1, free, j]
                    bound, pivots[free, 1] = _smallest(shifted, free, j, pivots[free + 1, 1], enough, big)
                    alive = bound < enough
                    lean = shifted[v] - pivots[free, 1]
                if alive:
                    enough = room - lower_bounds[0, free, j]
                    bound, pivots[free, 0] = _smallest(gain[free], free, j, pivots[free + 1, 0], enough, big)
                    alive = bound < enough
                    lean = lean if two_bounds else gain[free, v] - pivots[free, 0]
                if alive and size - free < len(forced):
                    untried[free] = 1
                    sides[v] = forced[size - free]
                elif alive:
                    untried[free] = 2
                    sides[v] = LEFT if lean <= 0 else RIGHT
        elif untried[free]:
            sides[v] = 1 - sides[v]

        entering = untried[free] > 0
        if not entering:
            free += 1
            continue
        untried[free] -= 1
        if sides[v] == LEFT:
            total[v] = total[free] + gain[free, v] + inflow[v]
            due[v] = due[free] - 1
            for u in range(v):
                gain[v, u] = gain[free, u] - wt[v, u]
        else:
            total[v] = total[free]
            due[v] = due[free]
            for u in range(v):
                gain[v, u] = gain[free, u] + w[v, u]
        free = v
    return best, nodes, listed


@helper
def _running_sums_of_sorted(w: np.ndarray, v: int, inward: bool) -> np.ndarray:
    """Of v's arcs to or from earlier vertices. It sorts by insertion, as np.sort takes a second to compile."""
    sums = np.empty(v, w.dtype)
    for u in range(v):
        weight = w[u, v] if inward else w[v, u]
        place = u
        while place and sums[place - 1] > weight:
            sums[place] = sums[place - 1]
            place -= 1
        sums[place] = weight
    for i in range(1, v):
        sums[i] += sums[i - 1]
    return sums


@kernel
def extend_lower_bounds(w: np.ndarray, lower_bounds: np.ndarray, first: int, last: int) -> None:
    """Floors for these dolls, each from the next smaller: the new vertex adds at least its cheapest crossing arcs."""
    for size in range(first, last + 1):
        v = size - 1
        cheapest_out = _running_sums_of_sorted(w, v, False)
        cheapest_in = _running_sums_of_sorted(w, v, True)
        for j in range(1, size):
            outside = lower_bounds[v, j] + cheapest_out[j - 1]
            inside = lower_bounds[v, j - 1] + cheapest_in[size - j - 1]
            lower_bounds[size, j] = min(outside, inside)
