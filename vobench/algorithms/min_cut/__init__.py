"""The minimum (k, n-k)-cut: the least w(V - L → L) over all sets L of k vertices."""

from collections.abc import Sequence
from dataclasses import dataclass

from vobench.core.graph import Graph
from vobench.runtime import clock


@dataclass(frozen=True)
class Cuts:
    """For each size asked for: the left side found, its cut's weight, and a proven lower bound on the minimum."""

    lefts: list[list[int]]
    values: list[int]
    lower_bounds: list[int]
    work: int


def minimum_cuts(graph: Graph, sizes: Sequence[int], method: str, epsilon: float | None, threads: int) -> Cuts:
    """Exact cuts, except that `rounded` gives them within 1 + epsilon."""
    method = "branch" if method == "auto" else method
    module = clock.load(f"{__name__}.{method}")
    if method == "rounded":
        return module.minimum_cuts(graph, sizes, threads, epsilon)
    return module.minimum_cuts(graph, sizes, threads)
