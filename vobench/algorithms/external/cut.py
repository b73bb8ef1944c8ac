"""A user's function in the place of the minimum cut, for `balanced_cut` and `boosted`."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from vobench.algorithms.min_cut import Cuts
from vobench.core.adapters import forget_optima, to_networkx
from vobench.core.errors import InvalidOrdering
from vobench.core.graph import Graph
from vobench.core.labelled import LabelledGraph
from vobench.core.problems import MIN_CUT
from vobench.core.results import Cut
from vobench.runtime import clock


class UsersCut:
    """`function(graph, k)` gets the part of the user's graph on `vertices`, and returns the left side."""

    def __init__(self, function: Callable[..., Any], graph: LabelledGraph, vertices: Sequence[int]) -> None:
        self._function = function
        self._graph = graph
        self._vertices = vertices

    def within(self, vertices: Sequence[int]) -> "UsersCut":
        return UsersCut(self._function, self._graph, [self._vertices[v] for v in vertices])

    def __call__(self, graph: Graph, sizes: Sequence[int]) -> Cuts:
        """It proves nothing, so its lower bounds are 0."""
        lefts = [self._left_side(size) for size in sizes]
        values = [graph.cost(MIN_CUT, left + graph.others(left), len(left)) for left in lefts]
        return Cuts(lefts, values, [0] * len(lefts), 0)

    def _left_side(self, size: int) -> list[int]:
        with clock.paused():
            numbers = {self._graph.labels[v]: number for number, v in enumerate(self._vertices)}
            part = forget_optima(to_networkx(self._graph))
            part.remove_nodes_from([label for label in self._graph.labels if label not in numbers])
        answer = self._function(part, size)
        left = answer.left if isinstance(answer, Cut) else answer
        if not isinstance(left, Iterable):
            raise InvalidOrdering(f"The cut must return the vertices of the left side, not {type(left).__name__}.")
        left = list(left)
        try:
            side = sorted({numbers[label] for label in left})
        except (KeyError, TypeError):
            raise InvalidOrdering(f"The cut returned something that is no vertex of its graph: {left!r:.200}") from None
        if len(side) != size or len(left) != size:
            raise InvalidOrdering(
                f"The cut was asked for {size} vertices, and returned {len(left)}, {len(side)} distinct."
            )
        return side
