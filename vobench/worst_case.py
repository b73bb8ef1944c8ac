"""Search small weighted graphs for an algorithm's highest ratio, by simulated annealing on the weights."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from itertools import combinations, permutations
from random import Random
from typing import Any

import networkx as nx

from vobench.api import Solver, solve
from vobench.core.numbers import Number, ratio
from vobench.core.parameters import integer
from vobench.core.problems import Problem
from vobench.core.results import Result

_ROUND = 2500  # steps between restarts
_HOT = 0.03
_COLD = 0.001

Weights = dict[tuple[str, str], int]


@dataclass(frozen=True)
class Witness:
    graph: nx.Graph
    result: Result
    optimum: Number

    @property
    def ratio(self) -> float:
        return ratio(self.result.value, self.optimum)


def measure(graph: nx.Graph, problem: Problem, algorithm: Solver, params: Mapping[str, Any]) -> Witness:
    result = solve(graph, problem, algorithm, **params)
    if result.optimal:
        return Witness(graph, result, result.value)
    exact = solve(graph, problem, k=params.get("k")) if problem.takes_k else solve(graph, problem, "held_karp")
    return Witness(graph, result, exact.value)


def search(
    judge: Callable[[nx.Graph], Witness], n: int, directed: bool, max_weight: int, steps: int, seed: int
) -> Witness:
    """The worst graph met in `steps` tries. It stops early at the guarantee, or past it."""
    n = integer(2, 2).check("n", n)
    max_weight = integer(1, 1).check("max-weight", max_weight)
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
            if worst.ratio >= (worst.result.guarantee or math.inf):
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
