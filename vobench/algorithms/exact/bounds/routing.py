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
from functools import partial
from typing import NamedTuple

import numpy as np

from vobench.algorithms.exact.subproblem import Subproblem
from vobench.algorithms.exact.tuning import BOUNDS
from vobench.algorithms.heuristics.incumbent import Incumbent
from vobench.core.graph import Graph
from vobench.kernels import routing
from vobench.kernels.threads import parallel_map
from vobench.runtime.budget import SLICE, Budget

MOST_TREES = 64  # between two rescalings of the lengths, which could otherwise overflow


class _Attempt(NamedTuple):
    bound: Fraction
    terminals: np.ndarray
    length: np.ndarray


def cutwidth(subproblem: Subproblem, budget: Budget) -> None:
    """Try many sets of terminals briefly, the best few for longer, and the best of those for the rest of the budget."""
    router = _Router(subproblem)

    def attempt(terminals: np.ndarray, length: np.ndarray, part: Budget) -> _Attempt:
        router.length = length
        return _Attempt(router.run(terminals, False, part), terminals, router.length)

    chosen = [*_cores(subproblem.graph), *_windows(subproblem.best)]
    scouting = budget.part(BOUNDS.scouting)
    field = []
    terminals = np.arange(subproblem.graph.n)
    for left in range(BOUNDS.terminal_shrinks, 0, -1):
        field.append(attempt(terminals, router.length, scouting.part(1 / (left + len(chosen)))))
        if scouting.over or subproblem.closed or len(terminals) < 6:
            break
        distance = router.distances_from_centre(terminals)
        terminals = np.argsort(distance, kind="stable")[: int(BOUNDS.terminal_shrink * len(terminals))]
    for done, terminals in enumerate(chosen):
        field.append(attempt(terminals, 1 / router.capacity, scouting.part(1 / (len(chosen) - done))))
    for size, share in BOUNDS.heats:
        heat = budget.part(share)
        leaders = sorted(field, key=lambda entry: entry.bound, reverse=True)[:size]
        field = [
            attempt(leader.terminals, leader.length, heat.part(1 / (len(leaders) - done)))
            for done, leader in enumerate(leaders)
        ]


def _cores(graph: Graph) -> list[np.ndarray]:
    start, _, weights = graph.real(graph.out)
    by_degree = np.argsort(-np.add.reduceat(weights, start[:-1]), kind="stable")
    return [by_degree[: 2 + int(share * graph.n)] for share in BOUNDS.cores]


def _windows(best: Incumbent) -> list[np.ndarray]:
    """The stretches of the best ordering where its cuts are widest, and so the graph is likely hardest to cut."""
    order = best.order
    cuts = best.graph.cuts(order)
    widths = np.cumsum((cuts / cuts.max()).astype(np.float64) ** BOUNDS.window_power)
    windows = []
    for share in BOUNDS.windows:
        size = min(2 + int(share * len(order)), len(widths) - 1)
        first = int((widths[size:] - widths[:-size]).argmax())
        windows.append(order[first : first + size])
    return windows


def linear_arrangement(subproblem: Subproblem, budget: Budget) -> None:
    """Stars win where the graph is uneven, and all pairs on meshes and random graphs."""
    everyone = np.arange(subproblem.graph.n)
    routers = {False: _Router(subproblem)}
    if not subproblem.graph.directed:
        routers[True] = _Router(subproblem)
    stars = max(routers, key=lambda stars: routers[stars].run(everyone, stars, budget.part(BOUNDS.scouting / 2)))
    routers[stars].run(everyone, stars, budget)


class _Routed(NamedTuple):
    """What one call of the kernel leaves."""

    length: np.ndarray
    load: np.ndarray
    sent: np.ndarray
    distance: np.ndarray
    steps: int
    peak: float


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
            self.ways.append(routing.Network(start, heads[arcs].astype(np.uint32), edge[arcs].astype(np.uint32)))
        self.weights = graph.weights[firsts].astype(object)
        self.real = np.maximum(graph.real_weights[firsts], 1)
        self.capacity = np.clip(self.real / np.median(self.real), 2.0**-12, 2.0**12)  # so that loads fit 64 bits
        self.length = 1 / self.capacity
        self.price = np.zeros(graph.n)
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
                threads = self.subproblem.racing_threads
                sources, queue = np.split(queue, [min(threads * trees, MOST_TREES)])
                batches = np.array_split(sources, min(threads, len(sources)))
                for way in self.ways:
                    rate = growth / (1 if stars else peak)
                    demands = [routing.Demands(wanted, batch, stars, rate) for batch in batches]
                    before = self.length
                    steps = 0
                    for routed in parallel_map(partial(self._route, way), demands, threads):
                        load += routed.load
                        sent += routed.sent
                        self.length = self.length * (routed.length / before)
                        steps += routed.steps
                        peak = routed.peak
                    epoch.spend(steps + len(load) + 10**4)
                trees = max(1, int(min(SLICE, epoch.expected / 8) * len(sources) / steps))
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
        return self._route(self.ways[0], routing.Demands(np.ones(n, np.int64), centre, False, 0.0)).distance

    def _route(self, way: routing.Network, demands: routing.Demands) -> _Routed:
        """On a copy of the lengths, so that several threads can route at once."""
        n = len(self.price)
        edges = routing.Edges(self.capacity, self.length.copy(), np.zeros(len(self.length), np.int64))
        sent = np.zeros(n, np.int64)
        distance = np.empty(n)
        steps, peak = routing.route(way, edges, demands, sent, self.price, distance)
        return _Routed(edges.length, edges.load, sent, distance, steps, peak)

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
