"""Which vertices the search for a narrow ordering need not branch on, for cutwidth.

Write d(T) for the cut after the prefix T. The gain of v is d(T + v) - d(T). It starts at v's in-weight, and falls by
pull[x, v] = w(x → v) + w(v → x) when x joins T. This covers directed and undirected graphs alike.

**Passive vertices.** Take an independent set. Each member adds its own term to a cut, which depends only on the other
vertices. So it is best outside T while its gain is positive, and inside from then on. The one choice that is left
arises when a neighbour c takes its gain from a > 0 to -b < 0: just before c it raises the cut before c by a, and lowers
the cut after c by b. That is a knapsack problem, unless a = b = one unit for all. So a passive vertex must have pulls
of one or two units, and a gain in whole units. Then it is best to put as many before c as there is room for. Cygan,
Lokshtanov, Pilipczuk, Pilipczuk and Saurabh use this for unweighted graphs, to branch on a vertex cover alone.

**Twins.** Two vertices with the same first gain and the same pull from every other can trade places in any ordering.
"""

import numpy as np

from vobench.core.graph import Order


def passive_vertices(pull: np.ndarray, first_gains: np.ndarray) -> tuple[np.ndarray, int]:
    """A mask and the unit. Vertices of low degree come first, as they fit most often and so cause most branches."""
    n = len(pull)
    pulls = pull[pull > 0]
    if not len(pulls):
        return np.zeros(n, bool), 0
    values, counts = np.unique(pulls, return_counts=True)
    commonest = int(values[counts.argmax()])
    units = [commonest // 2, commonest] if commonest % 2 == 0 else [commonest]
    masks = [
        ((pull == 0) | (pull == unit) | (pull == 2 * unit)).all(axis=0) & (first_gains % unit == 0) for unit in units
    ]
    choice = int(np.argmax([mask.sum() for mask in masks]))
    free = masks[choice]

    adjacent = pull > 0
    degrees = adjacent.sum(axis=0)
    free_neighbours = adjacent[free].sum(axis=0)
    passive = np.zeros(n, bool)
    while free.any():
        v = int(np.where(free, degrees * n + free_neighbours, 2 * n * n).argmin())
        passive[v] = True
        leaving = free & adjacent[v]
        leaving[v] = True
        free &= ~leaving
        free_neighbours -= adjacent[leaving].sum(axis=0)
    return passive, units[choice] if passive.any() else 0


def earlier_twins(pull: np.ndarray, first_gains: np.ndarray, passive: np.ndarray) -> np.ndarray:
    """For each vertex that is not passive, the twin before it that is not passive either, or -1."""
    twins = np.full(len(pull), -1)
    latest: dict[tuple, int] = {}
    for v in np.flatnonzero(~passive).tolist():
        neighbours = np.flatnonzero(pull[v])
        pulls = dict(zip(neighbours.tolist(), pull[v, neighbours].tolist(), strict=True))
        # Twins that pull each other have equal rows once each is given that pull on itself.
        for own in {0, *pulls.values()} if len(set(pulls.values())) < 4 else {0}:
            key = (int(first_gains[v]), frozenset({**pulls, v: own}.items() if own else pulls.items()))
            twins[v] = max(twins[v], latest.get(key, -1))
            latest[key] = v
    return twins


def with_partners_first(chain: Order, pull: np.ndarray, gains: np.ndarray, room: int, passive: np.ndarray) -> Order:
    """Mend a chain that overshoots: move passive partners before the vertex that they make room for."""
    gains = gains.copy()
    waiting = np.zeros(len(gains), bool)
    waiting[chain] = True
    mended: Order = []

    def take(v: int) -> None:
        nonlocal room
        room -= int(gains[v])
        gains[:] -= pull[v]
        waiting[v] = False
        mended.append(v)

    for v in chain:
        if not waiting[v]:
            continue
        if gains[v] > room:
            for partner in np.flatnonzero(waiting & passive & (gains > 0) & (gains < pull[v])).tolist():
                if gains[v] > room:
                    take(partner)
        take(v)
    return mended
