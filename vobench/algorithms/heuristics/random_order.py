"""A uniformly random ordering: the baseline that every algorithm should beat."""

import random

from vobench.answer import Answer
from vobench.graph import Graph


def order(graph: Graph, problem: str, threads: int, seed: int) -> Answer:
    return Answer(random.Random(seed).sample(range(graph.n), graph.n), work=graph.n)
