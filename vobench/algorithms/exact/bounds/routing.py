"""Lower bounds from routings, for cutwidth and linear arrangement at any size.

Route demands along paths, so that no edge carries more than c times its weight. Then the weights pay, in any ordering,
at least 1/c of what the demands would pay as edges of their own:

    cutwidth   Some cut halves a set T of terminals. A source that sends 1 to all of T sends ⌊|T|/2⌋ across it.
    ola        A source that sends 1 to its k nearest vertices pays 1 + 1 + 2 + 2 + ... = ⌊(k+1)²/4⌋. If all send to
               all, those at the ends pay more.

In a directed graph each source receives as well, since only one of the two ways points backward. Floats choose the
paths, but any paths will do: loads and bounds are whole numbers.
"""

import math
from fractions import Fraction

import numpy as np

from vobench.algorithms.exact.subproblem import Subproblem
from vobench.algorithms.exact.tuning import BOUNDS
from vobench.kernels import routing
from vobench.runtime.budget import SLICE, Budget

MOST_TREES = 64  # between two rescalings of the lengths, which could otherwise overflow


def cutwidth(subproblem: Subproblem, budget: Budget) -> None:
    router = _Router(subproblem)
    terminals = np.arange(subproblem.graph.n)
    scouting = budget.part(BOUNDS.scouting)
    tried = []
    for left in range(BOUNDS.terminal_shrinks + len(BOUNDS.cores), len(BOUNDS.cores), -1):
        tried.append((router.run(terminals, False, scouting.part(1 / left)), terminals, router.length.copy()))
        if scouting.over or subproblem.closed or len(terminals) < 6:
            break
        distance = router.distances_from_centre(terminals)
        terminals = np.argsort(distance, kind="stable")[: int(BOUNDS.terminal_shrink * len(terminals))]
    start, _, weights = subproblem.graph.real(subproblem.graph.out)
    by_degree = np.argsort(-np.add.reduceat(weights, start[:-1]), kind="stable")
    for done, share in enumerate(BOUNDS.cores):
        terminals = by_degree[: 2 + int(share * len(by_degree))]
        router.length = 1 / router.capacity
        tried.append(
            (router.run(terminals, False, scouting.part(1 / (len(BOUNDS.cores) - done))), terminals, router.length)
        )
    _, terminals, router.length = max(tried, key=lambda attempt: attempt[0])
    router.run(terminals, False, budget)


def linear_arrangement(subproblem: Subproblem, budget: Budget) -> None:
    """Stars win where the graph is uneven, and all pairs on meshes and random graphs."""
    everyone = np.arange(subproblem.graph.n)
    routers = {False: _Router(subproblem)}
    if not subproblem.graph.directed:
        routers[True] = _Router(subproblem)
    stars = max(routers, key=lambda stars: routers[stars].run(everyone, stars, budget.part(BOUNDS.scouting / 3)))
    routers[stars].run(everyone, stars, budget)


class _Router:
    """For a strong component."""

    def __init__(self, subproblem: Subproblem) -> None:
        self.subproblem = subproblem
        graph = subproblem.graph
        ends = (graph.tails, graph.heads) if graph.directed else np.sort((graph.tails, graph.heads), axis=0)
        _, firsts, edge = np.unique(ends[0] * graph.n + ends[1], return_index=True, return_inverse=True)
        self.ways = []
        for tails, heads in ((graph.tails, graph.heads), (graph.heads, graph.tails))[: 1 + graph.directed]:
            start, arcs = graph.grouped_by(tails)
            self.ways.append((start, heads[arcs].astype(np.uint32), edge[arcs].astype(np.uint32)))
        self.weights = graph.weights[firsts].astype(object)
        self.real = np.maximum(graph.real_weights[firsts], 1)
        self.capacity = np.clip(
            self.real / np.median(self.real), 2.0**-12, 2.0**12
        )  # which keeps the loads within 64 bits
        self.length = 1 / self.capacity
        self.price = np.zeros(graph.n)
        self.distance = np.empty(graph.n)
        self.rng = np.random.default_rng(0)

    def run(self, terminals: np.ndarray, stars: bool, budget: Budget) -> Fraction:
        """Prove the best epoch's bound, and return it."""
        best = Fraction(0)
        n = self.subproblem.graph.n
        wanted = np.bincount(terminals, minlength=n)
        trees = 1
        peak = math.inf
        self.price[:] = 0
        for share, growth in BOUNDS.epochs:
            epoch = budget.part(share)
            load = np.zeros(len(self.length), np.int64)
            sent = np.zeros(n, np.int64)
            queue = terminals[:0]
            while not (epoch.over or self.subproblem.closed):
                if not len(queue):
                    cheap = terminals[np.argsort(self.price[terminals], kind="stable")[: 1 + len(terminals) // 8]]
                    queue = self.rng.permutation(cheap if stars else terminals)
                sources = queue[:trees]
                queue = queue[trees:]
                for way in self.ways:
                    edges = routing.Edges(self.capacity, self.length, load)
                    demands = routing.Demands(wanted, sources, stars, growth / (1 if stars else peak))
                    steps, peak = routing.route(routing.Network(*way), edges, demands, sent, self.price, self.distance)
                    epoch.spend(steps + len(load) + 10**4)
                trees = int(np.clip(min(SLICE, epoch.expected / 8) * len(sources) / steps, 1, MOST_TREES))
                top = self.length.max()
                self.length = np.maximum(self.length / top, 1e-12)
                self.price = self.price / top
            if load.any():
                best = max(best, self._bound(load, sent // len(self.ways), len(terminals), stars))
                self.subproblem.prove(math.ceil(best))
        self.subproblem.work += budget.spent // routing.STEPS_PER_VERTEX
        return best

    def distances_from_centre(self, terminals: np.ndarray) -> np.ndarray:
        prices = self.price[terminals]
        n = len(self.price)
        centre = terminals[[np.where(prices > 0, prices, np.inf).argmin()]]
        edges = routing.Edges(self.capacity, self.length, np.zeros(len(self.length), np.int64))
        demands = routing.Demands(np.ones(n, np.int64), centre, False, 0.0)
        routing.route(routing.Network(*self.ways[0]), edges, demands, np.zeros(n, np.int64), self.price, self.distance)
        return self.distance

    def _bound(self, load: np.ndarray, sent: np.ndarray, terminals: int, stars: bool) -> Fraction:
        """At a rate r the demands pay r × paid, of which an overloaded edge accounts for at most its longest length."""
        n = len(sent)
        is_ola = self.subproblem.problem.sums_cuts
        place = np.arange(n).astype(object)
        if not is_ola:
            paid = int(sent.sum()) * (terminals // 2)
        elif stars:
            paid = sent.astype(object) @ ((place + 1) ** 2 // 4)
        else:  # at best, the sources that sent most stand in the middle
            one_side = place * (place + 1) // 2
            paid = np.sort(sent)[::-1].astype(object) @ np.sort(one_side + one_side[::-1])
        longest = n - 1 if is_ola else 1
        base = 0
        if is_ola and not self.subproblem.graph.directed:  # every edge has length 1 anyway, so count only what is more
            paid -= sum(load.tolist())
            longest -= 1
            base = self.weights.sum()

        # Raising the rate pays until the overloaded edges would carry all that is paid.
        used = np.flatnonzero(load)
        fullest = used[np.argsort(self.real[used] / load[used], kind="stable")]
        last = fullest[np.searchsorted(np.cumsum(1.0 * load[fullest[:-1]]) * longest, float(paid))]
        weight = self.weights[last]
        per = int(load[last])
        overload = np.maximum(weight * load[used].astype(object) - per * self.weights[used], 0).sum()
        return base + Fraction(weight * paid - longest * overload, per)
