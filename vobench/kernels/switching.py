"""The tables of `set_aside`: Held-Karp over the vertices outside Z, which also pays for the vertices in Z.

For z in Z and a prefix S, let a(S) be the weight from the vertices after S to z, and b(S) the weight from z into S.
As S grows, the gap a - b falls. z *switches* at the step at which its gap stops being positive.
"""

from typing import NamedTuple

import numpy as np

from vobench.kernels.bits import lowest_bit
from vobench.kernels.jit import helper, kernel
from vobench.kernels.simd import BYTES, add, load, minimum, settle_sum, splat, store, subtract
from vobench.kernels.subsets import TEAM, choice_sums, team_rows, weight_of


class ArcsFromAside(NamedTuple):
    """The arcs z → v, in compressed rows by v. `room` is z's first gap, plus what placing v takes from it."""

    start: np.ndarray
    tails: np.ndarray
    weights: np.ndarray
    room: np.ndarray


@kernel
def fill_lower_fas(
    table: np.ndarray, w: np.ndarray, arcs: ArcsFromAside, top: int, teams: np.ndarray, first: int, blocks: int
) -> None:
    """As `subsets.fill_fas`. Rows of `w` past its columns belong to Z, and say what each vertex takes from their gaps.

    A z that switches at S → S + v is charged min(a(S), b(S + v)). That is the sum, over all steps S → S + v, of
    min(w(z → v), the gap at S or else 0). In this form it needs no branch, and runs on whole vectors of subsets.
    """
    n = w.shape[1]
    lanes = BYTES // table.itemsize
    rows = teams[-1, 0] + 1
    first_row = lowest_bit(lanes)
    first_block = first_row + lowest_bit(rows)
    nothing = np.zeros(n, np.int64)
    to_lane = np.empty((len(w), lanes), table.dtype)
    to_row = np.empty((len(w), rows), table.dtype)
    for v in range(len(w)):
        choice_sums(to_lane[v], w[v], nothing, 0, top)
        choice_sums(to_row[v], w[v, first_row:], nothing, 0, top)
    to_block = np.empty(len(w), table.dtype)
    to_both = np.empty((len(w), lanes), table.dtype)
    taken = np.empty((len(w), lanes), table.dtype)  # from each z's gap, by the subsets of one vector
    lane_costs = np.empty((first_row * TEAM, lanes), table.dtype)
    unreached = np.full(1, top, table.dtype)

    for block in range(first, first + blocks):
        for v in range(len(w)):
            to_block[v] = min(weight_of(w[v], block << first_block), top)
            store(to_both, v, add(load(to_lane, v), splat(to_block, v)))
        for team in range(len(teams)):
            for i in range(TEAM):
                row = teams[team, i]
                here = block * rows + row
                for z in range(n, len(w)):
                    store(taken, z, add(load(to_both, z), splat(to_row, z * rows + row)))
                best = splat(unreached, 0)
                movers = here << first_row | lanes - 1
                while movers:
                    v = lowest_bit(movers)
                    movers &= movers - 1
                    cost = add(load(to_both, v), splat(to_row, v * rows + row))
                    for arc in range(np.uint64(arcs.start[v]), np.uint64(arcs.start[np.uint64(v + 1)])):
                        gap = subtract(splat(arcs.room, arc), load(taken, arcs.tails[arc]))
                        cost = add(cost, minimum(gap, splat(arcs.weights, arc)))
                    if v < first_row:
                        store(lane_costs, v * TEAM + i, cost)
                    else:
                        best = minimum(best, add(load(table, here - (1 << v - first_row)), cost))
                store(table, here, best)
                if here == 0:
                    table[0] = 0
            settle_sum(table, team_rows(teams, team, block * rows), lane_costs, TEAM)


class Split(NamedTuple):
    """inner[u, v] is the arc u → v outside Z. to_aside[v, z] is the arc v → z, and from_aside[v, z] the arc z → v."""

    inner: np.ndarray
    to_aside: np.ndarray
    from_aside: np.ndarray


@kernel
def fill_upper_fas(table: np.ndarray, split: Split, first: int, last: int) -> None:
    """The cells from `first` to `last`. A z that switches at v is charged the better of the two places beside v."""
    n, aside = split.to_aside.shape
    a = np.empty(aside, split.inner.dtype)
    b = np.empty(aside, split.inner.dtype)
    for members in range(max(first, 1), last):
        for z in range(aside):
            a[z] = weight_of(split.to_aside[:, z], (1 << n) - 1 - members)
            b[z] = weight_of(split.from_aside[:, z], members)
        least = -1
        movers = members
        while movers:
            v = lowest_bit(movers)
            movers &= movers - 1
            cost = table[members - (1 << v)] + weight_of(split.inner[v], members)
            for z in range(aside):
                a_before = a[z] + split.to_aside[v, z]
                b_before = b[z] - split.from_aside[v, z]
                if a_before > b_before and a[z] <= b[z]:
                    cost += min(a_before + b_before, a[z] + b[z])
            if least < 0 or cost < least:
                least = cost
        table[members] = least


class CutTables(NamedTuple):
    """A set's state is three vectors end to end: each z's gap, each z's b, and what each vertex would add to the cut.

    `empty` is the empty set's. `moves[v]` is what placing v adds to it, and `by_byte` sums those over a set.
    `precision` is the number of leading bits that the knapsack keeps of its first total.
    """

    empty: np.ndarray
    moves: np.ndarray
    by_byte: np.ndarray
    aside: int
    precision: int


@helper(forceinline=True)
def _state(tables: CutTables, members: int, state: np.ndarray) -> int:
    """Fill in the state of this set. Returns its cut among the vertices outside Z."""
    for i in range(len(state)):
        state[i] = tables.empty[i]
    for byte in range(len(tables.by_byte)):
        part = members >> 8 * byte & 255
        for i in range(len(state)):
            state[i] += tables.by_byte[byte, part, i]
    twice = 0
    while members:
        i = 2 * tables.aside + lowest_bit(members)
        members &= members - 1
        twice += state[i] + tables.empty[i]
    return twice // 2


@helper(forceinline=True)
def _step(tables: CutTables, state: np.ndarray, inner: int, v: int, floor: int, cap: int, fronts: np.ndarray) -> int:
    """The larger of `floor` and the cost of placing v next; or `cap`, if that is less."""
    aside = tables.aside
    before = inner
    after = inner + state[2 * aside + v]
    all_before = 0  # what the switching vertices add if they all go before v
    all_after = 0
    for z in range(aside):
        gap = state[z]
        new_gap = gap + tables.moves[v, z]
        before += state[aside + z] + min(gap, 0)
        after += state[aside + z] + tables.moves[v, aside + z] + min(new_gap, 0)
        switches = (gap > 0) & (new_gap <= 0)
        all_before += gap if switches else 0
        all_after -= new_gap if switches else 0
    floor = max(floor, before, after)
    if floor >= cap or before + all_before <= floor or after + all_after <= floor:
        return min(floor, cap)
    return max(floor, _knapsack(tables, state, v, before, after, cap, fronts))


@helper
def _knapsack(
    tables: CutTables, state: np.ndarray, v: int, before: int, after: int, cap: int, fronts: np.ndarray
) -> int:
    """The least max(before + x, after + y), where each switching z adds to x or to y; or `cap`, if that is less.

    A front lists the best pairs (x, y) by rising x. x is rounded down to its leading bits, which keeps the front short
    and the result a lower bound.
    """
    old = 0
    size = 1
    fronts[old, 0, 0] = fronts[old, 0, 1] = 0
    for z in range(tables.aside):
        to_x = state[z]
        to_y = -to_x - tables.moves[v, z]
        if to_x <= 0 or to_y <= 0:
            continue
        count = stayed = moved = 0
        while stayed < size or moved < size:
            x = fronts[old, min(moved, size - 1), 0] + to_x
            shift = 0
            while x >> shift >> tables.precision:
                shift += 1
            x = x >> shift << shift
            if moved == size or (stayed < size and fronts[old, stayed, 0] <= x):
                x = fronts[old, stayed, 0]
                y = fronts[old, stayed, 1] + to_y
                stayed += 1
            else:
                y = fronts[old, moved, 1]
                moved += 1
            if before + x < cap and after + y < cap and (count == 0 or y < fronts[1 - old, count - 1, 1]):
                if count and fronts[1 - old, count - 1, 0] == x:
                    count -= 1
                fronts[1 - old, count, 0] = x
                fronts[1 - old, count, 1] = y
                count += 1
        old = 1 - old
        size = count
    least = cap
    for i in range(size):
        least = min(least, max(before + fronts[old, i, 0], after + fronts[old, i, 1]))
    return least


@kernel
def fill_cutwidth(
    table: np.ndarray, tables: CutTables, cap: int, chunk: int, sources: np.ndarray, fronts: np.ndarray
) -> bool:
    """One chunk of a table that starts as zeros. table[chunk, S] = cap - f(S), so 0 means that f(S) is at least `cap`.

    Only the cells below the cap are expanded. `sources` lists the bits of the chunk's number that lead to a chunk with
    such cells. Returns whether this one has any.
    """
    size = table.shape[1]
    bits = lowest_bit(size)
    state = np.empty_like(tables.empty)
    for bit in sources:
        source = chunk - (1 << bit)
        for low in range(size):
            if table[source, low] > table[chunk, low]:
                inner = _state(tables, source << bits | low, state)
                best = cap - table[chunk, low]
                table[chunk, low] = cap - _step(
                    tables, state, inner, bits + bit, cap - table[source, low], best, fronts
                )
    is_alive = False
    for low in range(size):
        if table[chunk, low]:
            is_alive = True
            inner = _state(tables, chunk << bits | low, state)
            movers = size - 1 - low
            while movers:
                v = lowest_bit(movers)
                movers &= movers - 1
                if table[chunk, low] > table[chunk, low | 1 << v]:
                    best = cap - table[chunk, low | 1 << v]
                    table[chunk, low | 1 << v] = cap - _step(
                        tables, state, inner, v, cap - table[chunk, low], best, fronts
                    )
    return is_alive
