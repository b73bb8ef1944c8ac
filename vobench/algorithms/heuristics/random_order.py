"""A uniformly random ordering: the baseline that every algorithm should beat."""

import random

from vobench.core.graph import Graph
from vobench.core.solutions import Answer


def order(graph: Graph, problem: str, threads: int, seed: int) -> Answer:
    return Answer(random.Random(seed).sample(range(graph.n), graph.n), work=graph.n)
