"""The problems, one record each. Code asks the record, and never compares names.

An ordering lists every vertex once. cut_i is the weight of the arcs from a vertex after position i to a vertex at or
before it. In an undirected graph, it is the weight of the edges that cross there.

The score functions here judge every algorithm, so no algorithm uses them for a built-in problem.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from vobench.core.errors import NotApplicable, unknown
from vobench.core.parameters import integer


class Placement(NamedTuple):
    """A graph under an ordering: `tails` and `heads` hold the position of each arc's ends.

    An undirected edge comes once, with its tail at the later end. The weights are integers, and no sum of them, each
    times at most n, can overflow. `k` is the size of the left side, for a problem that takes one.
    """

    n: int
    tails: np.ndarray
    heads: np.ndarray
    weights: np.ndarray
    k: int | None = None


class Charge(Enum):
    """What an ordering pays for. The built-in solvers choose their methods by it."""

    BACKWARD_ARCS = auto()
    CUTS = auto()
    BOUNDARY = auto()  # the vertices at or before a position that have an in-neighbour after it
    OTHER = auto()


@dataclass(frozen=True)
class Problem:
    """An objective to minimise over the orderings of a graph.

    `score` must scale with the weights, because fractional weights are multiplied up to integers before it sees them.
    A problem may have a `step` in its place, which `core/steps.py` describes.

    `additive` says whether the parts of a value add up. If not, the largest counts. `splits` says that the strongly
    connected components are such parts. That is wrong for treewidth, so it is never assumed.
    """

    name: str
    summary: str
    score: Callable[[Placement], int] | None
    weighted: bool = True
    needs_direction: bool = False
    additive: bool = False
    takes_k: bool = False
    charge: Charge = Charge.OTHER
    splits: bool = False
    step: Callable[..., int] | None = None

    def __str__(self) -> str:
        return self.name

    @property
    def counts_arcs(self) -> bool:
        return self.charge is Charge.BACKWARD_ARCS

    @property
    def counts_cuts(self) -> bool:
        return self.charge is Charge.CUTS

    @property
    def counts_boundary(self) -> bool:
        return self.charge is Charge.BOUNDARY

    @property
    def sums_cuts(self) -> bool:
        return self.counts_cuts and self.additive

    @property
    def has_steps(self) -> bool:
        """Whether a value is made of costs that each depend on the set that is placed and the next vertex."""
        return self.step is not None or self.charge is not Charge.OTHER

    def checked_score(self, placement: Placement) -> int:
        """A score from outside the package must be whole, or cutting it off would make false optima."""
        assert self.score
        value = self.score(placement)
        if not 0 <= value < math.inf or value != int(value):
            raise ValueError(f"The score of {self} is {value}. It must be a whole number of at least 0.")
        return int(value)

    def check_scaling(self, placement: Placement) -> None:
        """Weights are scaled before a score sees them, and its value is scaled back."""
        once = placement._replace(weights=placement.weights.astype(object))
        if self.checked_score(once._replace(weights=2 * once.weights)) != 2 * self.checked_score(once):
            raise ValueError(
                f"The score of {self} does not double when the weights do, so it cannot be given scaled weights. "
                "A step, as for define_problem, gets the weights as they are."
            )

    def combine(self, values: list[int]) -> int:
        """A value, from those of its parts."""
        return sum(values) if self.additive else max(values, default=0)

    def check_direction(self, directed: bool) -> None:
        if self.needs_direction and not directed:
            raise NotApplicable(
                f"{self.name} needs a directed graph, and this one is undirected. "
                "To take each edge as two arcs, use graph.to_directed(), or --directed for a file."
            )

    def left_size(self, n: int, k: int | None) -> int | None:
        """The checked size of a cut's left side, which is half by default. None if the problem has no such side."""
        if not self.takes_k:
            return None
        size = n // 2 if k is None else integer(0).check("k", k)
        if size > n:
            raise NotApplicable(f"k must be from 0 to the number of vertices, {n}, not {k}.")
        return size


def cut_weights(placement: Placement) -> np.ndarray:
    """cut_0, ..., cut_n."""
    backward = placement.tails > placement.heads
    weights = placement.weights[backward]
    change = np.zeros(placement.n + 1, weights.dtype)
    np.add.at(change, placement.heads[backward] + 1, weights)
    np.subtract.at(change, placement.tails[backward] + 1, weights)
    return np.cumsum(change)


def _backward_weight(placement: Placement) -> int:
    return int(placement.weights[placement.tails >= placement.heads].sum())


def _largest_cut(placement: Placement) -> int:
    return int(cut_weights(placement).max())


def _sum_of_cuts(placement: Placement) -> int:
    return int(cut_weights(placement).sum())


def _cut_at_k(placement: Placement) -> int:
    return int(cut_weights(placement)[placement.k])


def _largest_boundary(placement: Placement) -> int:
    """A vertex is in the boundary as long as one arc from its last in-neighbour would be in the cut."""
    positions = np.arange(placement.n)
    last_in_neighbour = positions.copy()
    np.maximum.at(last_in_neighbour, placement.heads, placement.tails)
    return _largest_cut(Placement(placement.n, last_in_neighbour, positions, np.ones_like(positions)))


FAS = Problem(
    "fas",
    "feedback arc set: the weight of the backward arcs and loops",
    _backward_weight,
    needs_direction=True,
    additive=True,
    charge=Charge.BACKWARD_ARCS,
    splits=True,
)
CUTWIDTH = Problem("cutwidth", "the largest cut", _largest_cut, charge=Charge.CUTS, splits=True)
OLA = Problem(
    "ola", "linear arrangement: the sum of all cuts", _sum_of_cuts, additive=True, charge=Charge.CUTS, splits=True
)
PATHWIDTH = Problem(
    "pathwidth",
    "the most vertices before a cut that have an in-neighbour after it",
    _largest_boundary,
    weighted=False,
    charge=Charge.BOUNDARY,
    splits=True,
)
MIN_CUT = Problem("min_cut", "the cut after the first k vertices", _cut_at_k, takes_k=True)

ORDERING_PROBLEMS = (FAS, CUTWIDTH, OLA, PATHWIDTH)
PROBLEMS = {problem.name: problem for problem in (*ORDERING_PROBLEMS, MIN_CUT)}


def find_problem(problem: str | Problem) -> Problem:
    if isinstance(problem, Problem):
        return problem
    if not isinstance(problem, str) or problem not in PROBLEMS:
        raise unknown("problem", problem, PROBLEMS)
    return PROBLEMS[problem]
