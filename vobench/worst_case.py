"""Search small weighted graphs for an algorithm's highest ratio, by simulated annealing on the weights."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import combinations, permutations
from random import Random
from typing import TYPE_CHECKING, Any

import networkx as nx

from vobench.api import Solver, solve
from vobench.core.numbers import Number, ratio
from vobench.core.parameters import flag, integer
from vobench.core.problems import Problem, find_problem
from vobench.core.results import Result
from vobench.shrinking import shrink

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MOST_VERTICES = 20
_FEWEST_SEARCHED = 3  # vertices
_SMALLER_SEARCHES = 3  # each smaller size gets the steps over this
_TRIES_PER_STEP = 3  # for shrinking. Each may start a user's program, so they go by the effort that was asked for.
_ROUND = 2500  # steps between restarts
_HOT = 0.03
_COLD = 0.001

Weights = dict[tuple[str, str], int]


@dataclass(frozen=True, repr=False)
class Witness:
    """A graph, what the algorithm made of it, and an optimal ordering."""

    graph: nx.Graph
    problem: Problem
    result: Result
    optimum: Number
    optimal_ordering: list[Hashable]

    @property
    def ratio(self) -> float:
        return ratio(self.result.value, self.optimum)

    def __repr__(self) -> str:
        kind = "arcs" if self.graph.is_directed() else "edges"
        size = f"{len(self.graph)} vertices and {self.graph.number_of_edges()} {kind}"
        return f"<ratio {self.ratio:.4f} on {size}: value {self.result.value}, optimum {self.optimum}>"

    def plot(self) -> Figure:
        """Both orderings side by side, with the weights on the arcs."""
        from vobench.analysis.plots.ordering import plot_orderings

        orderings = {self.result.algorithm: self.result.ordering, "optimal": self.optimal_ordering}
        return plot_orderings(self.graph, orderings, self.problem)


def find_worst_case(
    algorithm: Solver,
    problem: str | Problem = "fas",
    n: int = 6,
    steps: int = 20_000,
    *,
    directed: bool = True,
    max_weight: int = 100,
    seed: int = 0,
    params: Mapping[str, Any] | None = None,
    **more_params: Any,
) -> Witness:
    """Search small graphs for an algorithm's highest ratio, and shrink the worst one while that ratio holds.

    Shrinking takes away vertices and arcs, lowers the weights, and searches the smaller sizes briefly. It is all
    heuristic: a worse graph may exist, and so may a smaller one.

    Parameters
    ----------
    algorithm : str, function or Program
        As for `solve`.
    problem : str or Problem
        As for `solve`.
    n : int
        The number of vertices in the search, up to 20.
    steps : int
        The number of graphs to try. The search stops early at the algorithm's guarantee.
    directed : bool
        Whether to search directed graphs.
    max_weight : int
        The greatest weight. A lower one gives a witness that is easier to read, and often a lower ratio.
    seed : int
        The seed of the search.
    params : dict, optional
        The algorithm's options, for those whose names are taken here, such as its own ``seed``.
    **more_params
        The algorithm's other options.

    Returns
    -------
    object
        It has the networkx ``graph``, the ``ratio``, the algorithm's ``result``, the ``optimum`` and an
        ``optimal_ordering``. Its ``plot()`` draws both orderings, and returns the figure.

    Raises
    ------
    ValueError
        If an argument is unknown or out of range.

    Examples
    --------
    >>> import vobench
    >>> worst = vobench.find_worst_case("balanced_cut", "fas", n=4, steps=500, max_weight=5)
    >>> 1 < worst.ratio <= 2
    True
    >>> vobench.solve(worst.graph, "fas", "balanced_cut").value == worst.result.value
    True
    """
    problem = find_problem(problem)
    if integer(2, 2).check("n", n) > MOST_VERTICES:
        raise ValueError(f"n must be at most {MOST_VERTICES}, since every step solves a graph exactly.")
    max_weight = integer(1, 1).check("max_weight", max_weight) if problem.weighted else 1
    judge = partial(measure, problem=problem, algorithm=algorithm, params={**(params or {}), **more_params})
    search = partial(_search, judge, flag(True).check("directed", directed), max_weight, seed)
    worst = _shrunk(search(int(n), steps), judge, steps)
    for size in range(_FEWEST_SEARCHED, len(worst.graph)):  # a smaller witness need not be a part of this one
        with suppress(Exception):  # an algorithm need not take graphs smaller than those that it was asked about
            smaller = search(size, max(1, steps // _SMALLER_SEARCHES), worst.ratio)
            if _exact_ratio(smaller) >= _exact_ratio(worst):
                return _shrunk(smaller, judge, steps)
    return worst


def measure(graph: nx.Graph, problem: Problem, algorithm: Solver, params: Mapping[str, Any]) -> Witness:
    result = best = solve(graph, problem, algorithm, **params)
    if problem.takes_k and not result.optimal:
        best = solve(graph, problem, k=params.get("k"))
    elif not result.optimal:
        best = solve(graph, problem, "held_karp" if problem.has_steps else "exact")
    return Witness(graph, problem, result, best.value, best.ordering)


def _shrunk(found: Witness, judge: Callable[[nx.Graph], Witness], steps: int) -> Witness:
    worst = found

    def holds(graph: nx.Graph) -> bool:
        nonlocal worst
        try:
            witness = judge(graph)
        except Exception:  # it may not take so small a graph
            return False
        if _exact_ratio(witness) < _exact_ratio(worst):
            return False
        worst = witness
        return True

    shrink(found.graph, holds, _TRIES_PER_STEP * steps)
    return worst


def _exact_ratio(witness: Witness) -> Fraction | float:
    return Fraction(witness.result.value) / Fraction(witness.optimum) if witness.optimum else witness.ratio


def _search(
    judge: Callable[[nx.Graph], Witness],
    directed: bool,
    max_weight: int,
    seed: int,
    n: int,
    steps: int,
    enough: float = math.inf,
) -> Witness:
    """The worst graph met in `steps` tries. It stops early at the guarantee, or at a ratio that is `enough`."""
    labels = [f"v{index}" for index in range(n)]
    pairs = list((permutations if directed else combinations)(labels, 2))
    rng = Random(seed)

    def attempt(weights: Weights) -> Witness:
        graph = nx.DiGraph() if directed else nx.Graph()
        graph.add_nodes_from(labels)
        graph.add_weighted_edges_from((*pair, weights[pair]) for pair in pairs if weights[pair])
        return judge(graph)

    worst = attempt(dict.fromkeys(pairs, 0))
    for step in range(integer(1, 1).check("steps", steps)):
        if step % _ROUND == 0:
            density = rng.uniform(0.2, 0.8)
            weights = {pair: rng.randint(1, max_weight) * int(rng.random() < density) for pair in pairs}
            current = 0.0
        changed = _mutate(rng, weights, max_weight)
        witness = attempt(changed)
        temperature = _HOT * (_COLD / _HOT) ** (step % _ROUND / _ROUND)
        if witness.ratio >= current + temperature * math.log(1 - rng.random()):
            weights = changed
            current = witness.ratio
        if witness.ratio > worst.ratio:
            worst = witness
            if worst.ratio >= min(enough, worst.result.guarantee or math.inf):
                break
    return worst


def _mutate(rng: Random, weights: Weights, max_weight: int) -> Weights:
    changed = dict(weights)
    present = [pair for pair, weight in weights.items() if weight]
    for _ in range(rng.choice((1, 1, 2, 3))):
        pair = rng.choice(present if present and rng.random() < 0.5 else list(weights))
        nudge = rng.choice((-1, 1)) * round(max_weight ** (0.7 * rng.random()))
        copied = weights[rng.choice(present)] if present else 1  # the tight cases are full of ties
        options = (0, changed[pair] + nudge, changed[pair] + nudge, copied, rng.randint(1, max_weight))
        changed[pair] = min(max_weight, max(0, rng.choice(options)))
    return changed
