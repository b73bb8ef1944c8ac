"""The minimum (k, n-k)-cut: the least w(V - L → L) over all sets L of k vertices."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

from vobench.core.graph import Graph
from vobench.runtime import clock


@dataclass(frozen=True)
class Cuts:
    """For each size asked for: the left side found, its cut's weight, and a proven lower bound on the minimum."""

    lefts: list[list[int]]
    values: list[int]
    lower_bounds: list[int]
    work: int


class ForeignCut(Protocol):
    """A cut method from outside the package."""

    def __call__(self, graph: Graph, sizes: Sequence[int]) -> Cuts: ...

    def within(self, vertices: Sequence[int]) -> "ForeignCut":
        """The same method for an induced subgraph."""


Method = str | ForeignCut


def minimum_cuts(graph: Graph, sizes: Sequence[int], method: Method, epsilon: float | None, threads: int) -> Cuts:
    """Our methods give exact cuts, except that `rounded` gives them within 1 + epsilon."""
    if not isinstance(method, str):
        return method(graph, sizes)
    method = "branch" if method == "auto" else method
    module = clock.load(f"{__name__}.{method}")
    if method == "rounded":
        return module.minimum_cuts(graph, sizes, threads, epsilon)
    return module.minimum_cuts(graph, sizes, threads)
