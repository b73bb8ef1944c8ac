"""An ordering for pathwidth from an elimination tree: walk along a path, and finish each subtree that hangs from it.

A subtree adds its width to that of the path, so the path goes through the widest ones. Each subtree is then laid out in
the same way, along a path of its own.
"""

import heapq

import numpy as np
from scipy import sparse

from vobench.runtime.budget import Budget

STEPS_PER_VERTEX = 15_000  # to lay the tree out
STEPS_PER_NEIGHBOUR = 1000
STEPS_PER_PAIR = 15  # of neighbours

Forest = list[list[int]]  # the neighbours of each vertex


def eliminate(
    weights: sparse.csr_array, width: int, budget: Budget, rng: np.random.Generator
) -> tuple[Forest, np.ndarray] | None:
    """Remove a vertex of least degree, join its neighbours, and so on. Its parent is the first of those to go.

    Returns the tree and each vertex's turn, or None once a degree reaches `width` or the budget is spent.
    The graph is connected, and `weights` is symmetric.
    """
    around = [set(row.tolist()) for row in np.split(weights.indices, weights.indptr[1:-1])]
    n = len(around)
    tie = rng.permutation(n).tolist()
    heap = sorted((len(around[v]), tie[v], v) for v in range(n))
    turns: dict[int, int] = {}
    while len(turns) < n:
        degree, _, v = heapq.heappop(heap)
        if v in turns or degree != len(around[v]):
            continue
        if degree >= width or budget.over:
            return None
        turns[v] = len(turns)
        for u in around[v]:
            around[u] |= around[v]
            around[u] -= {u, v}
            heapq.heappush(heap, (len(around[u]), tie[u], u))
        budget.spend(STEPS_PER_VERTEX + degree * (STEPS_PER_NEIGHBOUR + STEPS_PER_PAIR * degree))
    tree: Forest = [[] for _ in range(n)]
    for v in list(turns)[:-1]:
        parent = min(around[v], key=turns.__getitem__)
        tree[v].append(parent)
        tree[parent].append(v)
    return tree, np.array([turns[v] for v in range(n)])


def order(tree: Forest) -> np.ndarray:
    """It takes the tree apart."""
    placed: list[int] = []
    _lay_out(tree, 0, placed)
    return np.array(placed)


def _lay_out(forest: Forest, member: int, placed: list[int]) -> None:
    """The path goes through the centroid, so the depth of the calls is logarithmic."""
    spine = _spine(_children(forest, _centroid(forest, member)))
    on_spine = set(spine)
    for v in spine:
        placed.append(v)
        for u in forest[v]:
            if u not in on_spine:
                forest[u].remove(v)
                _lay_out(forest, u, placed)


def _children(forest: Forest, root: int) -> dict[int, list[int]]:
    """Of each vertex in the root's tree, with parents first."""
    children = {}
    queue = [(root, -1)]
    for v, parent in queue:
        children[v] = [u for u in forest[v] if u != parent]
        queue.extend((u, v) for u in children[v])
    return children


def _centroid(forest: Forest, member: int) -> int:
    children = _children(forest, member)
    size: dict[int, int] = {}
    for v in reversed(children):
        size[v] = 1 + sum(size[u] for u in children[v])
        if 2 * size[v] > len(children):
            break
    return v


def _spine(children: dict[int, list[int]]) -> list[int]:
    """Down from the root on two sides, always into the widest subtree."""
    through: dict[int, int] = {}  # a subtree's width, along a path through its root
    down: dict[int, int] = {}  # and along one that starts there
    for v in reversed(children):
        below = children[v]
        below.sort(key=lambda u: (through[u], down[u]), reverse=True)
        along = [down[u] for u in below[:2]]
        aside = [through[u] + 1 for u in below[1:3]]
        least = 1 if below else 0
        through[v] = max([least, *along, *aside[1:]])
        down[v] = max([least, *along[:1], *aside[:1]])
    root = next(iter(children))
    spine = [root]
    for v in children[root][:2]:
        spine.reverse()
        spine.append(v)
        while children[spine[-1]]:
            spine.append(children[spine[-1]][0])
    return spine
