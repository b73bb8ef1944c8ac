"""Sparse feedback arc set: anneal single vertices, and then move many at once by minimum cuts."""

import numpy as np

from vobench.algorithms.heuristics import flow_moves
from vobench.algorithms.heuristics.annealing import NOISE, cool, seed_from
from vobench.algorithms.heuristics.incumbent import Incumbent
from vobench.algorithms.heuristics.tuning import SPARSE_FAS
from vobench.core.graph import Adjacency, Graph
from vobench.kernels import gaps
from vobench.runtime.budget import Budget


def search(best: Incumbent, budget: Budget, rng: np.random.Generator) -> None:
    rows = net_adjacency(best.graph)
    light, heavy = np.quantile(best.graph.real_weights, SPARSE_FAS.light_and_heavy)
    hot = SPARSE_FAS.hot * heavy
    cold = SPARSE_FAS.cold * max(light, heavy * 1e-9)

    def sweeps(left: float, steps: int, seed: int) -> int:
        temperature = cold * (hot / cold) ** left if left > SPARSE_FAS.quenching else cold / 100
        return gaps.anneal(*rows, key, NOISE, SPARSE_FAS.relay_every, temperature, steps, seed)

    for share in SPARSE_FAS.rounds:
        part = budget.part(share)
        key = np.argsort(best.order).astype(np.float64)
        if best.reached or budget.over:
            return
        cool(sweeps, part.part(SPARSE_FAS.annealing), rng)
        while True:
            part.spend(sweeps(0, 1, seed_from(rng)))
            best.offer(order := np.argsort(key, kind="stable"))
            if best.reached or part.over:
                break
            key[flow_moves.move(best.graph, order, rng)] = np.arange(len(key))
            part.spend(flow_moves.STEPS_PER_MOVE + flow_moves.STEPS_PER_ARC * best.graph.m)


def net_adjacency(graph: Graph) -> Adjacency:
    """The rows that `kernels/gaps.py` takes."""
    weights = graph.real_weights
    start, arcs = graph.grouped_by(np.append(graph.tails, graph.heads))
    ends = np.append(graph.heads, graph.tails)[arcs].astype(np.uint32)
    return Adjacency(start, ends, np.append(weights, -weights)[arcs])
