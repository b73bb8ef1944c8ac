"""Held-Karp: f(S), the least cost of an ordering that starts with the vertices of S, for every S.

    fas        f(S) = min over v in S of f(S - v) + w(v → S - v)
    ola        f(S) = min over v in S of f(S - v) + c(S)          c(S) = w(V - S → S)
    cutwidth   f(S) = max(min over v in S of f(S - v), c(S))
    pathwidth  the same, with c(S) = the number of vertices in S that have an in-neighbour outside

Layout. table[S] = min(f(S), the cell's maximum), so a cell need only hold the optimum, not every f(S). From the lowest
bit up, S is split into

    lane    3 to 6 bits: the place in a 64-byte vector. Moves on these bits are shuffles (`simd.settle_*`).
    row     up to 8 bits: the vector in a 16 KiB block, which stays in the L1 cache while it is worked on.
    block   the rest. A move on one of these bits streams through one earlier block.

A chunk is a run of blocks, which one thread fills once the chunks under it are done.
A cost splits into a lane part (a vector), a row part (a broadcast cell) and a block part (folded in once a block).
"""

from functools import cache

import numpy as np

from vobench.kernels.bits import lowest_bit, prefetch
from vobench.kernels.jit import helper, kernel
from vobench.kernels.simd import (
    BYTES,
    add,
    bit_and,
    bit_or,
    load,
    maximum,
    minimum,
    popcount,
    settle_max,
    settle_sum,
    splat,
    store,
)

ROW_BITS = 8
TEAM = 4  # rows settled together
FAS, OLA, CUTWIDTH, PATHWIDTH = range(4)
OBJECTIVES = {"fas": FAS, "ola": OLA, "cutwidth": CUTWIDTH, "pathwidth": PATHWIDTH}


def lane_bits(cell: np.dtype) -> int:
    return (BYTES // cell.itemsize).bit_length() - 1


@cache
def row_teams(row_bits: int) -> np.ndarray:
    """The rows by rising number of bits, in independent teams. A short team repeats a row, which does no harm."""
    teams = []
    for size in range(row_bits + 1):
        layer = [row for row in range(1 << row_bits) if row.bit_count() == size]
        teams += layer + layer[-1:] * (-len(layer) % TEAM)
    return np.array(teams).reshape(-1, TEAM)


@helper
def weight_of(weights: np.ndarray, members: int) -> int:
    total = 0
    while members:
        total += weights[lowest_bit(members)]
        members &= members - 1
    return total


@helper
def choice_sums(out: np.ndarray, inside: np.ndarray, outside: np.ndarray, base: int, top: int) -> None:
    """out[S] = base + the sum of inside[v] over S + the sum of outside[v] over the rest, capped at `top`."""
    bits = lowest_bit(len(out))
    sums = np.empty(len(out), np.int64)
    sums[0] = base + weight_of(outside, len(out) - 1)
    for v in range(bits):
        step = inside[v] - outside[v]
        half = sums[1 << v :]
        for members in range(1 << v):
            half[members] = sums[members] + step
    for members in range(len(out)):
        out[members] = min(sums[members], top)


@kernel
def fill_fas(table: np.ndarray, w: np.ndarray, top: int, teams: np.ndarray, first: int, blocks: int) -> None:
    """Fill `blocks` blocks from the `first`. `top` is the cell's maximum."""
    n = len(w)
    lanes = BYTES // table.itemsize
    rows = teams[-1, 0] + 1
    first_row = lowest_bit(lanes)
    first_block = first_row + lowest_bit(rows)
    nothing = np.zeros(n, np.int64)
    to_lane = np.empty((n, lanes), table.dtype)
    to_row = np.empty((n, rows), table.dtype)
    for v in range(n):
        choice_sums(to_lane[v], w[v], nothing, 0, top)
        choice_sums(to_row[v], w[v, first_row:], nothing, 0, top)
    to_block = np.empty(n, table.dtype)
    to_both = np.empty((n, lanes), table.dtype)
    lane_costs = np.empty((first_row * TEAM, lanes), table.dtype)
    unreached = np.full(1, top, table.dtype)

    for block in range(first, first + blocks):
        here = block * rows
        for v in range(n):
            to_block[v] = min(weight_of(w[v], block << first_block), top)
            store(to_both, v, add(load(to_lane, v), splat(to_block, v)))

        for row in range(rows):
            best = splat(unreached, 0)
            members = block
            while members:
                bit = lowest_bit(members)
                members &= members - 1
                v = first_block + bit
                source = here + row - (rows << bit)
                prefetch(table, (source + 8) * lanes)
                cost = add(load(to_both, v), splat(to_row, v * rows + row))
                best = minimum(best, add(load(table, source), cost))
            store(table, here + row, best)
        if block == 0:
            table[0] = 0

        for team in range(len(teams)):
            for i in range(TEAM):
                row = teams[team, i]
                best = load(table, here + row)
                members = row
                while members:
                    bit = lowest_bit(members)
                    members &= members - 1
                    v = first_row + bit
                    cost = add(load(to_both, v), splat(to_row, v * rows + row))
                    best = minimum(best, add(load(table, here + row - (1 << bit)), cost))
                store(table, here + row, best)
                for v in range(lowest_bit(BYTES // table.itemsize)):
                    store(lane_costs, v * TEAM + i, add(load(to_both, v), splat(to_row, v * rows + row)))
            settle_sum(table, team_rows(teams, team, here), lane_costs, TEAM)


@helper
def team_rows(teams: np.ndarray, team: int, here: int) -> tuple[int, int, int, int]:
    return here + teams[team, 0], here + teams[team, 1], here + teams[team, 2], here + teams[team, 3]


@helper
def _cut_within(w: np.ndarray, first: int, last: int, members: int) -> int:
    """c(S) in the graph on the vertices from `first` to `last`."""
    total = 0
    for u in range(first, last):
        if not members >> u & 1:
            total += weight_of(w[u], members)
    return total


@helper
def _cut_tables(w: np.ndarray, top: int, lanes: int, rows: int, cell: np.dtype) -> tuple[np.ndarray, np.ndarray]:
    """For the lane and row bits together, their own cut; and for each vertex, its arcs across as it is out or in."""
    n = len(w)
    first_row = lowest_bit(lanes)
    first_block = first_row + lowest_bit(rows)
    nothing = np.zeros(n, np.int64)
    across = np.empty((n, 2, lanes), cell)
    for v in range(n):
        choice_sums(across[v, 0], w[v], nothing, 0, top)
        choice_sums(across[v, 1], nothing, w[:, v].copy(), 0, top)
    among_lanes = np.empty(lanes, cell)
    among_row = np.empty(1, cell)
    for lane in range(lanes):
        among_lanes[lane] = min(_cut_within(w, 0, first_row, lane), top)
    inner = np.empty((rows, lanes), cell)
    for row in range(rows):
        among_row[0] = min(_cut_within(w, first_row, first_block, row << first_row), top)
        cost = add(load(among_lanes, 0), splat(among_row, 0))
        for v in range(first_row, first_block):
            cost = add(cost, load(across, 2 * v + (row >> (v - first_row) & 1)))
        store(inner, row, cost)
    return inner, across


@helper
def _cut_costs(costs: np.ndarray, w: np.ndarray, top: int, block: int, inner: np.ndarray, across: np.ndarray) -> None:
    """c(S) for one block. It only adds, because saturated cells cannot be subtracted from."""
    n = len(w)
    rows, lanes = costs.shape
    first_row = lowest_bit(lanes)
    first_block = first_row + lowest_bit(rows)
    members = block << first_block
    into = np.zeros(n, np.int64)
    out_of = np.zeros(n, np.int64)
    for v in range(first_row, first_block):
        out_of[v - first_row] = weight_of(w[v], members)
        into[v - first_row] = weight_of(w[:, v], (1 << n) - (1 << first_block) - members)
    by_row = np.empty(rows, costs.dtype)
    choice_sums(by_row, into, out_of, _cut_within(w, first_block, n, members), top)
    by_lane = splat(np.zeros(1, costs.dtype), 0)
    for v in range(first_block, n):
        by_lane = add(by_lane, load(across, 2 * v + (members >> v & 1)))
    for row in range(rows):
        store(costs, row, add(add(load(inner, row), by_lane), splat(by_row, row)))


@helper
def _reach(neighbours: np.ndarray, first: int, last: int, members: int) -> int:
    """The out-neighbours of the vertices from `first` to `last` that are not members."""
    reached = 0
    for u in range(first, last):
        if not members >> u & 1:
            reached |= neighbours[u]
    return reached


@helper
def _boundary_tables(neighbours: np.ndarray, lanes: int, rows: int, cell: np.dtype) -> tuple[np.ndarray, np.ndarray]:
    """For each lane, and each row: [0] its members and [1] what its non-members reach, in planes of 8 vertices."""
    first_row = lowest_bit(lanes)
    planes = (len(neighbours) + 7) // 8
    by_lane = np.empty((planes, 2, lanes), cell)
    by_row = np.empty((planes, 2, rows), cell)
    for out, first in ((by_lane, 0), (by_row, first_row)):
        count = out.shape[2]
        for part in range(count):
            reached = _reach(neighbours, first, first + lowest_bit(count), part << first)
            for plane in range(planes):
                out[plane, 0, part] = part << first >> 8 * plane & 255
                out[plane, 1, part] = reached >> 8 * plane & 255
    return by_row, by_lane


@helper
def _boundary_costs(
    costs: np.ndarray, neighbours: np.ndarray, block: int, by_row: np.ndarray, by_lane: np.ndarray
) -> None:
    """Pathwidth's c(S) for one block: the members of S that the non-members reach."""
    rows, lanes = costs.shape
    first_block = lowest_bit(lanes * rows)
    members = block << first_block
    reached = _reach(neighbours, first_block, len(neighbours), members)
    by_block = np.empty(2, costs.dtype)
    costs[:] = 0
    for plane in range(len(by_lane)):
        by_block[0] = members >> 8 * plane & 255
        by_block[1] = reached >> 8 * plane & 255
        inside = bit_or(load(by_lane, 2 * plane), splat(by_block, 0))
        hit = bit_or(load(by_lane, 2 * plane + 1), splat(by_block, 1))
        for row in range(rows):
            index = 2 * plane * rows + row
            boundary = bit_and(bit_or(inside, splat(by_row, index)), bit_or(hit, splat(by_row, index + rows)))
            store(costs, row, add(load(costs, row), popcount(boundary)))


@helper
def _least_of_earlier_blocks(table: np.ndarray, block: int, rows: int) -> None:
    """Four rows at a time, which quarters the work on addresses."""
    for row in range(block * rows, (block + 1) * rows, 4):
        source = row - rows * (block & -block)
        a = load(table, source)
        b = load(table, source + 1)
        c = load(table, source + 2)
        d = load(table, source + 3)
        members = block & (block - 1)
        while members:
            source = row - rows * (members & -members)
            members &= members - 1
            a = minimum(a, load(table, source))
            b = minimum(b, load(table, source + 1))
            c = minimum(c, load(table, source + 2))
            d = minimum(d, load(table, source + 3))
        for i, least in enumerate((a, b, c, d)):
            store(table, row + i, least)


@kernel
def fill_profile(
    table: np.ndarray,
    w: np.ndarray | None,
    neighbours: np.ndarray | None,
    top: int,
    teams: np.ndarray,
    first: int,
    blocks: int,
    objective: int,
) -> None:
    """As `fill_fas`, for the objectives whose cost c(S) does not depend on the last vertex.

    A cut needs `w`, and a boundary each vertex's out-neighbours as a set. The other is None, and is not compiled.
    """
    lanes = BYTES // table.itemsize
    rows = teams[-1, 0] + 1
    if w is not None:
        inner, across = _cut_tables(w, top, lanes, rows, table.dtype)
    if neighbours is not None:
        by_row, by_lane = _boundary_tables(neighbours, lanes, rows, table.dtype)
    costs = np.empty((rows, lanes), table.dtype)
    team_costs = np.empty((TEAM, lanes), table.dtype)

    for block in range(first, first + blocks):
        here = block * rows
        if neighbours is not None:
            _boundary_costs(costs, neighbours, block, by_row, by_lane)
        if w is not None:
            _cut_costs(costs, w, top, block, inner, across)

        if block == 0:
            table[: rows * lanes] = top
            table[0] = 0
        else:
            _least_of_earlier_blocks(table, block, rows)

        for team in range(len(teams)):
            for i in range(TEAM):
                row = teams[team, i]
                if i and row == teams[team, i - 1]:
                    store(team_costs, i, load(costs, row))
                    continue
                best = load(table, here + row)
                members = row
                while members:
                    best = minimum(best, load(table, here + row - (members & -members)))
                    members &= members - 1
                cost = load(costs, row)
                store(table, here + row, add(best, cost) if objective == OLA else maximum(best, cost))
                store(team_costs, i, cost)
            if objective == OLA:
                settle_sum(table, team_rows(teams, team, here), team_costs, 0)
            else:
                settle_max(table, team_rows(teams, team, here), team_costs, 0)


@kernel
def trace_back(table: np.ndarray, w: np.ndarray, n: int, objective: int) -> np.ndarray:
    """An optimal ordering of the first n vertices, read from a full table."""
    order = np.empty(n, np.int64)
    members = (1 << n) - 1
    for place in range(n - 1, -1, -1):
        least = np.uint64(0)
        last = -1
        for v in range(n):
            if members >> v & 1:
                cost = np.uint64(table[members - (1 << v)])
                if objective == FAS:
                    cost += np.uint64(weight_of(w[v], members))
                if last < 0 or cost <= least:
                    least = cost
                    last = v
        order[place] = last
        members -= 1 << last
    return order
