"""`generate`: a graph that depends only on its family, parameters and seed."""

from __future__ import annotations

from collections.abc import Mapping
from random import Random
from typing import TYPE_CHECKING, Any

from vobench.core.errors import unknown
from vobench.core.parameters import integer, resolve
from vobench.instances.generating.families import FAMILIES
from vobench.instances.generating.weights import WEIGHT_MODELS

if TYPE_CHECKING:
    import networkx as nx

MAX_VERTICES = 20_000  # the random families look at every pair


def generate(family: str, n: int, seed: int = 0, *, weights: str = "unit", **params: Any) -> nx.Graph:
    """The graph that a sweep uses for these values. `params` are those of the family and of the weight model.

    Vertices are 0..n-1, relabelled at random so that no tie-break can follow a hidden ordering. The weight model does
    not change the edges. An optimum known by construction is an attribute, such as `graph.graph["optimum_fas"]`.
    """
    import networkx as nx

    n = check_size(n)
    seed = integer(0).check("seed", seed)
    if family not in FAMILIES:
        raise unknown("family", family, FAMILIES)
    if weights not in WEIGHT_MODELS:
        raise unknown("weight model", weights, WEIGHT_MODELS)
    entry = FAMILIES[family]
    model = WEIGHT_MODELS[weights]
    resolved = resolve(family, {**entry.parameters, **model.parameters}, params)
    if "p" in params and resolved.get("degree") is not None:
        raise ValueError(f"{family}: degree chooses p, so give only one of the two.")
    own = {name: resolved[name] for name in entry.parameters}

    rng = Random(f"{family} {n} {seed}")
    label = rng.sample(range(n), n)
    graph = nx.DiGraph() if entry.directed else nx.Graph()
    graph.add_nodes_from(range(n))
    edges = sorted((label[u], label[v], *weight) for u, v, *weight in entry.build(rng, n, **own))
    (graph.add_weighted_edges_from if edges and len(edges[0]) == 3 else graph.add_edges_from)(edges)
    for problem, optimum in entry.optima(n, **own).items():
        if model.draw is None or problem == "pathwidth":
            graph.graph[f"optimum_{problem}"] = optimum
    return reweigh(graph, seed, weights, {name: resolved[name] for name in model.parameters})


def reweigh(graph: nx.Graph, seed: int, weights: str, params: Mapping[str, Any]) -> nx.Graph:
    """Draw new weights, in place."""
    if draw := WEIGHT_MODELS[weights].draw:
        rng = Random(f"{weights} {len(graph)} {seed}")
        for _, _, attributes in graph.edges(data=True):
            attributes["weight"] = draw(rng, **params)
    return graph


def check_size(n: Any) -> int:
    n = integer(0).check("n", n)
    if n > MAX_VERTICES:
        raise ValueError(f"n must be at most {MAX_VERTICES:,} for a generated graph, not {n:,}.")
    return n
