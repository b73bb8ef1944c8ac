"""Directed pathwidth in O*(1.89^n) time as the depth K grows, after Kitsunai, Kobayashi, Komuro, Tamaki and Tano.

N(U) is the out-neighbours of U outside U, and d(U) = |N(U)| is submodular. Fix a width k. W is *reachable* from U if
vertices can be added one at a time with d ≤ k throughout. If it is, and no set between them has a lower d than W, then
whatever U reaches in the end, W does: the search *commits* to W. It does so in two ways.

    push      add a vertex that does not raise d; or a sink component of the rest that fits, whatever its inner order
    descend   from U, find the next set with d no higher, and take the lowest point between the two

A state is pushed, and has d ≤ k - K. It is determined by U, by the rest, or by N(U) and a choice among the components
of more than K + 1 vertices, which bounds their number (`theory.commitment_base`). One state costs n^(2K + O(1)).

Sets are integers. This is plain Python: it is here for its bound, and is slower in practice than depth 0.
"""

from collections.abc import Iterator

import networkx as nx

from vobench.core.graph import Graph, Order

Step = tuple[int, Order]  # a set, and the vertices that were added to reach it


class Commitments:
    def __init__(self, graph: Graph, depth: int) -> None:
        self.n = graph.n
        self.depth = depth
        self.everyone = (1 << graph.n) - 1
        self.out = [0] * graph.n
        for u, v, _ in graph.arcs():
            self.out[u] |= 1 << v
        self.nodes = self.next_bound = self.width = 0
        self._descents: dict[int, Step | None] = {}

    def find(self, bound: int, length: int) -> Order | None:
        """A chain of all `length` vertices within the bound, or None."""
        self.width = bound
        self.next_bound = bound + 1
        self._descents = {}
        waiting = [self.push(0)]
        seen = set()
        while waiting:
            members, chain = waiting.pop()
            if len(chain) == length:
                return chain
            self.nodes += 1
            for v in self._moves(members):
                if lower := self.sink(members | 1 << v, max(0, bound - self.depth)):
                    state, pushed = self.push(lower[0])
                    if state not in seen:
                        seen.add(state)
                        waiting.append((state, [*chain, v, *lower[1], *pushed]))
        return None

    def boundary(self, members: int) -> int:
        reached = 0
        for v in _each(members):
            reached |= self.out[v]
        return reached & ~members

    def push(self, members: int) -> Step:
        added: Order = []
        while True:
            boundary = self.boundary(members)
            rest = self.everyone & ~members & ~boundary
            free = (v for v in _each(boundary) if (self.out[v] & rest).bit_count() <= 1)
            more = 1 << v if (v := next(free, None)) is not None else self._small_sink(rest, boundary.bit_count())
            if not more:
                return members, added
            members = members | more
            added = added + list(_each(more))

    def sink(self, members: int, level: int) -> Step | None:
        """Descend until d is at most the level."""
        added: Order = []
        while self.boundary(members).bit_count() > level:
            if members not in self._descents:
                self._descents[members] = self._descend(members)
            if (step := self._descents[members]) is None:
                return None
            members = step[0]
            added = added + step[1]
        return members, added

    def refine(self, least: int, most: int) -> int:
        """The largest set between the two that minimises d, by a minimum cut in which v is the arc from ~v to v."""
        source = self.n
        target = self.n + 1
        network = nx.DiGraph()
        network.add_nodes_from((source, target))
        for v in _each((most | self.boundary(most)) & ~least):
            network.add_edge(~v, v, capacity=1)
            network.add_edges_from((v, ~u) for u in _each(self.out[v] & ~least) if most >> v & 1)
            network.add_edges_from([] if most >> v & 1 else [(v, target)])
        network.add_edges_from((source, ~v) for v in _each(self.boundary(least)))
        _, (_, beyond) = nx.minimum_cut(network, source, target, flow_func=nx.algorithms.flow.edmonds_karp)
        return most & ~sum(1 << v for v in beyond if 0 <= v < self.n)

    def _descend(self, members: int) -> Step | None:
        self.nodes += 1
        for v in self._moves(members):
            if step := self.sink(members | 1 << v, self.boundary(members).bit_count()):
                lowest = self.refine(members, step[0]) if step[1] else step[0]
                return lowest, [u for u in (v, *step[1]) if lowest >> u & 1]
        return None

    def _moves(self, members: int) -> Iterator[int]:
        boundary = self.boundary(members)
        for v in _each(self.everyone & ~members):
            if ((boundary | self.out[v]) & ~members & ~(1 << v)).bit_count() <= self.width:
                yield v

    def _small_sink(self, rest: int, boundary: int) -> int:
        """A sink component of the rest with room to be added in any order, or 0. The least closure is such a one."""
        room = self.width - boundary + 1
        found = 0
        for v in _each(rest):
            closure = 1 << v
            while closure.bit_count() <= room and (more := self.boundary(closure) & rest):
                closure |= more
            if closure.bit_count() <= room:
                room = closure.bit_count() - 1
                found = closure
        return found


def _each(members: int) -> Iterator[int]:
    while members:
        yield (members & -members).bit_length() - 1
        members &= members - 1
