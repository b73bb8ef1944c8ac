"""Depth-first search for a chain of sets T1 ⊂ T2 ⊂ ..., one vertex a step, on which a submodular d stays in a bound.

Both widths fit one form. Taking v covers the vertices in reach[v], and each newly covered x lowers
gain[u] = d(T + u) - d(T) by rows[x, u].

    cutwidth   d(T) = w(V - T → T)                 reach[v] = {v}      rows[x, u] = w(x → u) + w(u → x)
    pathwidth  d(T) = |out-neighbours of T - T|    reach[v] = N+[v]    rows[x, u] = 1 if x is in N+[u]

If some gain is not positive, that vertex is taken and no other is tried: by submodularity it can only help later too.
Two more rules spare branches for cutwidth; `searches/dominance.py` says where they hold. The search never branches on a
passive vertex, which is taken once its gain is not positive, and it takes twins in a fixed order.

Layout. Sets are rows of 64-bit words, and `gain` and `rows` are padded to as many words of 64 cells. `rows` ends with a
row of zeros. The stack holds, for each depth, the gains and three sets: T, the covered vertices and the moves left to
try. Sets that failed go into `memo`, an open-addressing hash table whose empty slots are 0. The search stops when its
budget is spent, and resumes from the stack.
"""

from typing import NamedTuple

import numpy as np

from vobench.kernels.bits import count_bits, lowest_bit, prefetch
from vobench.kernels.jit import helper, kernel
from vobench.kernels.words import at_most, least_above, subtract

MEMBERS, COVERED, UNTRIED = range(3)
DEPTH, ENTERING, STORED, NODES = range(4)  # entries of `state`
BOUND, EXCEEDED, TAKEN, UNIT = range(4)  # entries of `limits`
FOUND, FAILED, PAUSED = range(3)


class Function(NamedTuple):
    """The set function d, and what is known of it. `codes` are random, and hash a set by their exclusive or."""

    rows: np.ndarray
    reach: np.ndarray
    codes: np.ndarray
    passive: np.ndarray  # a set
    partners: np.ndarray  # for each vertex, the set of those whose gain it lowers by two units, if either is passive
    has_twin: np.ndarray  # the set of the vertices that wait for a twin
    twin: np.ndarray  # and for each of them, that twin


class Stack(NamedTuple):
    """A row for each depth."""

    gain: np.ndarray
    width: np.ndarray
    sets: np.ndarray
    hashes: np.ndarray
    chain: np.ndarray


@helper(forceinline=True)  # passing its arrays would cost more than the lookup
def _slot(memo: np.ndarray, sets: np.ndarray, depth: int, code: int) -> tuple[int, bool]:
    """(where the set at this depth is or belongs, whether it is there)."""
    slot = code & (len(memo) - 1)
    while True:
        differs = used = np.int64(0)
        for word in range(memo.shape[1]):
            differs |= memo[slot, word] ^ sets[depth, MEMBERS, word]
            used |= memo[slot, word]
        if not used or not differs:
            return slot, used != 0
        slot = (slot + 1) & (len(memo) - 1)


@kernel
def search(
    function: Function, stack: Stack, memo: np.ndarray, state: np.ndarray, limits: np.ndarray, length: int, budget: int
) -> int:
    """Look for a chain of `length` sets within the BOUND. EXCEEDED falls to the least width that was too much.

    TAKEN is a gain too large to ever be tried, which marks the members and the padding. UNIT is that of the passive
    vertices' gains. A chain may overshoot the bound just after a vertex whose passive partners belong before it.
    """
    rows, reach, codes, passive, partners, has_twin, twin = function
    gain, width, sets, hashes, chain = stack
    n = len(reach)
    words = reach.shape[1]
    mask = len(memo) - 1
    bound = limits[BOUND]
    exceeded = limits[EXCEEDED]
    taken = limits[TAKEN]
    unit = limits[UNIT]
    poised = np.zeros(words, np.int64)  # the passive vertices with a gain of one unit
    depth = state[DEPTH]
    entering = state[ENTERING] > 0
    nodes = 0
    stored = 0
    outcome = PAUSED
    while nodes < budget and stored < budget:
        v = -1
        if entering:
            if depth == length:
                outcome = FOUND
                break
            nodes += 1
            room = bound - width[depth]
            least = taken
            first = depth * words
            for word in range(words):
                least = least_above(gain, first + word, -taken, least)
            if least <= 0:
                for word in range(words):
                    sets[depth, UNTRIED, word] = 0
                    cheapest = at_most(gain, first + word, least)
                    if cheapest and v < 0:
                        v = 64 * word + lowest_bit(cheapest)
            else:
                for word in range(words):
                    exceeded = min(exceeded, width[depth] + least_above(gain, first + word, room, taken))
                    sets[depth, UNTRIED, word] = at_most(gain, first + word, room) & ~passive[word]
                    poised[word] = at_most(gain, first + word, unit) & passive[word] if least <= unit <= room else 0

                # A vertex that does not fit by itself may fit once some poised partners stand before it.
                for word in range(words):
                    left = poised[word]
                    while left:
                        partner = 64 * word + lowest_bit(left)
                        left &= left - 1
                        for part in range(words):
                            helped = partners[partner, part] & ~(
                                sets[depth, MEMBERS, part] | sets[depth, UNTRIED, part]
                            )
                            while helped:
                                u = 64 * part + lowest_bit(helped)
                                helped &= helped - 1
                                helpers = 0
                                for other in range(words):
                                    helpers += count_bits(partners[u, other] & poised[other])
                                if gain[depth, u] - unit * min(helpers, room // unit) <= room:
                                    sets[depth, UNTRIED, part] |= np.int64(1) << (u & 63)
                if least <= unit and unit > 0:  # a little more room may let one more partner in
                    exceeded = min(exceeded, bound + 1)

                least = taken
                for word in range(words):
                    fitting = sets[depth, UNTRIED, word]
                    while fitting:
                        bit = lowest_bit(fitting)
                        fitting &= fitting - 1
                        u = 64 * word + bit
                        if has_twin[word] >> bit & 1 and gain[depth, twin[u]] < taken // 2:
                            sets[depth, UNTRIED, word] &= ~(np.int64(1) << bit)
                        else:
                            prefetch(memo, ((hashes[depth] ^ codes[u]) & mask) * words)
                            if gain[depth, u] < least:
                                least = gain[depth, u]
                                v = u
        else:
            for word in range(words):
                if sets[depth, UNTRIED, word]:
                    v = 64 * word + lowest_bit(sets[depth, UNTRIED, word])
                    break

        entering = False
        if v < 0:
            if depth == 0:
                outcome = FAILED
                break
            slot, _ = _slot(memo, sets, depth, hashes[depth])
            for word in range(words):
                memo[slot, word] = sets[depth, MEMBERS, word]
            stored += 1
            depth -= 1
            continue

        own = np.int64(1) << (v & 63)
        sets[depth, UNTRIED, v >> 6] &= ~own
        for word in range(words):
            sets[depth + 1, MEMBERS, word] = sets[depth, MEMBERS, word] | (own if word == v >> 6 else 0)
        hashes[depth + 1] = hashes[depth] ^ codes[v]
        if _slot(memo, sets, depth + 1, hashes[depth + 1])[1]:
            continue

        chain[depth] = v
        width[depth + 1] = width[depth] + gain[depth, v]
        depth += 1
        entering = True
        for word in range(words):
            subtract(gain, depth * words + word, (depth - 1) * words + word, rows, n * words)
        for word in range(words):
            fresh = reach[v, word] & ~sets[depth - 1, COVERED, word]
            sets[depth, COVERED, word] = sets[depth - 1, COVERED, word] | fresh
            while fresh:
                x = 64 * word + lowest_bit(fresh)
                fresh &= fresh - 1
                for part in range(words):
                    subtract(gain, depth * words + part, depth * words + part, rows, x * words + part)
        gain[depth, v] = taken

    state[DEPTH] = depth
    state[ENTERING] = entering
    state[STORED] += stored
    state[NODES] += nodes
    limits[EXCEEDED] = exceeded
    return outcome


@kernel
def rehash(old: np.ndarray, new: np.ndarray, codes: np.ndarray) -> None:
    one = np.empty((1, 1, old.shape[1]), np.int64)
    for slot in range(len(old)):
        code = 0
        used = False
        for word in range(old.shape[1]):
            members = one[0, MEMBERS, word] = old[slot, word]
            used |= members != 0
            while members:
                code ^= codes[64 * word + lowest_bit(members)]
                members &= members - 1
        if used:
            target, _ = _slot(new, one, 0, code)
            for word in range(old.shape[1]):
                new[target, word] = old[slot, word]
