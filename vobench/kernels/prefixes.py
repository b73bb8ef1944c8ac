"""Depth-first search over the prefixes of an ordering, for feedback arc set on at most 64 vertices.

A prefix costs its backward arcs, those from the rest included. The rest costs at least a fractional packing of its
triangles, which each node takes over from its parent and improves by a few rounds of `multipliers.py`'s method. The
amounts are floats, but the bound is added up from their whole parts, less what overloads an arc.

The stack holds for each depth, and each vertex still to place:

    INFLOW  its weight from the rest
    LEAD    its weight to the rest, less that from it
    WORST   the least lead over it of any end of the prefix
    RISE    a lower bound on what placing it next adds to the bound

and in PASSED, for each place in the prefix, that vertex's lead over those after it. In an optimal ordering no vertex
gains by moving, so LEAD, WORST and PASSED are never negative. `memo` keeps, for each set, a cost at or above which it
is known to fail, and forgets when it is full. The search resumes from the stack.
"""

from typing import NamedTuple

import numpy as np

from vobench.kernels.bits import lowest_bit
from vobench.kernels.jit import helper, kernel

INFLOW, LEAD, WORST, RISE, PASSED = range(5)
PLACED, COST, UNTRIED, VERTEX, TRIANGLES = range(5)  # the columns of `path`
FOUND, FAILED, PAUSED = range(3)
# A node packs by so many rounds at a time, at most so often, while so many more such gains would prune it.
ROUNDS = 4
TRIES = 10
HOPE = 5
WAYS = 4  # slots of the memo that a set may use


class State(NamedTuple):
    """The flat weights and their softness; for each depth its rows, triangles, amounts and prices; and the memo."""

    w: np.ndarray
    soft: np.ndarray
    stack: np.ndarray
    path: np.ndarray
    arcs: np.ndarray
    y: np.ndarray
    x: np.ndarray
    memo: np.ndarray


@helper
def _slot(memo: np.ndarray, members: int) -> int:
    mixed = members * -7046029254386353131
    first = ((mixed ^ mixed >> 29) * -4658895280553007687 >> 32) & (len(memo) - WAYS)
    for slot in range(first, first + WAYS):
        if memo[slot, 0] == members or not memo[slot, 0]:
            return slot
    return first + (mixed >> 40 & WAYS - 1)


@helper
def _pack(
    w: np.ndarray, soft: np.ndarray, arcs: np.ndarray, y: np.ndarray, x: np.ndarray, push: np.ndarray, live: np.ndarray
) -> None:
    """Arc u → v has the number 64u + v. `push` comes in as the amounts' load, and `live` lists the arcs."""
    for arc in live:
        push[arc] = x[arc] + soft[arc] * (push[arc] - w[arc])
    for _ in range(ROUNDS):
        for i in range(len(y)):
            a = arcs[i, 0]
            b = arcs[i, 1]
            c = arcs[i, 2]
            lack = (
                np.float32(1) - max(push[a], np.float32(0)) - max(push[b], np.float32(0)) - max(push[c], np.float32(0))
            )
            change = max(lack / (soft[a] + soft[b] + soft[c]), -y[i])
            y[i] += change
            push[a] += soft[a] * change
            push[b] += soft[b] * change
            push[c] += soft[c] * change
        for arc in live:
            price = max(push[arc], np.float32(0))
            push[arc] += price - x[arc]
            x[arc] = price


@helper
def _bound(w: np.ndarray, arcs: np.ndarray, y: np.ndarray, load: np.ndarray, live: np.ndarray) -> int:
    total = 0
    for arc in live:
        load[arc] = 0
    for i in range(len(y)):
        amount = np.int64(y[i])
        total += amount
        for j in range(3):
            load[arcs[i, j]] += amount
    for arc in live:
        total -= max(0, load[arc] - w[arc])
    return total


@kernel
def search(state: State, limit: int, depth: int, budget: int) -> tuple[int, int, int]:
    """Look for an ordering that costs at most the limit. Returns (the outcome, the depth, the nodes)."""
    w, soft, stack, path, arcs, y, x, memo = state
    n = stack.shape[2]
    nodes = 0
    everyone = -1 if n == 64 else (1 << n) - 1
    push = np.zeros(len(w), np.float32)
    load = np.zeros(len(w), np.int64)
    all_live = np.empty(len(w), np.uint16)
    while nodes < budget:
        if not path[depth, UNTRIED]:
            if not depth:
                return FAILED, depth, nodes
            depth -= 1
            continue
        v = -1
        left = path[depth, UNTRIED]
        while left:  # the most promising first, so that a set is seldom met again at a lower cost
            u = lowest_bit(left)
            v = u if v < 0 or stack[depth, RISE, u] < stack[depth, RISE, v] else v
            left = left & (left - 1)
        path[depth, UNTRIED] &= ~(1 << v)
        path[depth, VERTEX] = v
        placed = path[depth, PLACED] | 1 << v
        cost = path[depth, COST] + stack[depth, INFLOW, v]
        least = 0
        for i in range(depth):
            u = path[i, VERTEX]
            stack[depth + 1, PASSED, i] = stack[depth, PASSED, i] + w[64 * u + v] - w[64 * v + u]
            least = min(least, stack[depth + 1, PASSED, i])
        if least < 0 or cost > limit:
            continue
        if placed == everyone:
            return FOUND, depth, nodes
        slot = _slot(memo, placed)
        if memo[slot, 0] == placed and memo[slot, 1] <= cost:
            continue
        memo[slot, 0] = placed
        memo[slot, 1] = cost

        nodes += 1
        child = depth + 1
        fitting = 0
        for u in range(n):
            lead = w[64 * v + u] - w[64 * u + v]
            stack[child, INFLOW, u] = stack[depth, INFLOW, u] - w[64 * v + u]
            stack[child, LEAD, u] = stack[depth, LEAD, u] + lead
            stack[child, WORST, u] = min(stack[depth, WORST, u], 0) + lead
            fitting |= np.int64((stack[child, LEAD, u] >= 0) & (stack[child, WORST, u] >= 0)) << u
        if not fitting & ~placed:
            continue
        count = 0
        for tail in range(n):
            left = 0 if placed >> tail & 1 else everyone & ~placed
            while left:
                arc = 64 * tail + lowest_bit(left)
                left = left & (left - 1)
                all_live[count] = arc
                x[child, arc] = x[depth, arc]
                load[arc] = 0
                count += w[arc] > 0
        live = all_live[:count]
        count = 0
        for i in range(path[depth, TRIANGLES]):
            a = arcs[depth, i, 0]
            b = arcs[depth, i, 1]
            c = arcs[depth, i, 2]
            arcs[child, count, 0] = a
            arcs[child, count, 1] = b
            arcs[child, count, 2] = c
            y[child, count] = y[depth, i]
            count += (a >> 6 != v) & (b >> 6 != v) & (c >> 6 != v)
        triangles = arcs[child, :count]
        amounts = y[child, :count]
        bound = _bound(w, triangles, amounts, load, live)
        for attempt in range(TRIES):
            for arc in live:
                push[arc] = load[arc]
            _pack(w, soft, triangles, amounts, x[child], push, live)
            before = bound
            bound = _bound(w, triangles, amounts, load, live)
            if cost + bound > limit or (attempt and cost + bound + HOPE * (bound - before) <= limit):
                break
        if cost + bound > limit:
            memo[slot, 1] = limit - bound + 1
            continue

        # Placing u next loses the triangles through it, and is spared the overload of its arcs.
        stack[child, RISE] = 0
        for arc in live:
            over = max(0, load[arc] - w[arc])
            stack[child, RISE, arc >> 6] += over - load[arc]
            stack[child, RISE, arc & 63] += over
        for u in range(n):
            stack[child, RISE, u] += stack[child, INFLOW, u]
            if cost + bound + stack[child, RISE, u] > limit:
                fitting &= ~(1 << u)
        depth = child
        stack[child, PASSED, child - 1] = 0
        path[depth, PLACED] = placed
        path[depth, COST] = cost
        path[depth, UNTRIED] = fitting & ~placed
        path[depth, TRIANGLES] = count
    return PAUSED, depth, nodes
