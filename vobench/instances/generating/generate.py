"""`generate`: a graph that depends only on its family, parameters and seed."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from random import Random
from typing import TYPE_CHECKING, Any

import numpy as np

from vobench.core.adapters import to_networkx
from vobench.core.errors import unknown
from vobench.core.labelled import LabelledGraph
from vobench.core.numbers import weight_array
from vobench.core.parameters import integer, resolve
from vobench.core.problems import PROBLEMS
from vobench.instances.generating.families import FAMILIES
from vobench.instances.generating.weights import WEIGHT_MODELS

if TYPE_CHECKING:
    import networkx as nx

MAX_VERTICES = 20_000  # the random families look at every pair


def generate(family: str, n: int, seed: int = 0, *, weights: str = "unit", **params: Any) -> nx.Graph:
    """Make the graph that a sweep uses for these values.

    The vertices are 0 to n - 1, relabelled at random so that no tie-break can follow a hidden ordering. The same
    arguments give the same graph in every release.

    Parameters
    ----------
    family : str
        A name from ``vobench list``, such as "tournament", "digraph", "gnp" or "grid".
    n : int
        The number of vertices, at most 20,000.
    seed : int
        Chooses the graph.
    weights : {"unit", "uniform", "log_uniform", "heavy_tailed"}
        The weight model. It does not change the edges.
    **params
        The parameters of the family and of the weight model, such as ``p`` and ``max_weight``.

    Returns
    -------
    networkx.Graph or networkx.DiGraph
        An optimum that is known by construction is an attribute, such as ``graph.graph["optimum_fas"]``.

    Raises
    ------
    NotApplicable
        If the family has no graph of this size.
    ValueError
        If a name is unknown or a parameter is out of range.

    Examples
    --------
    >>> import vobench
    >>> grid = vobench.generate("grid", 12, rows=3)
    >>> grid.number_of_edges(), grid.graph["optimum_cutwidth"]
    (17, 4)
    """
    return to_networkx(generate_labelled(family, n, seed, weights, params))


def generate_labelled(family: str, n: int, seed: int, weights: str, params: Mapping[str, Any]) -> LabelledGraph:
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
    edges = {}
    for u, v, *weight in sorted((label[u], label[v], *weight) for u, v, *weight in entry.build(rng, n, **own)):
        edges[(u, v) if entry.directed or u < v else (v, u)] = weight[0] if weight else None
    tails, heads = np.array(list(edges), np.int64).reshape(-1, 2).T.copy()
    implicit = not any(edges.values())
    optima = {
        f"optimum_{problem}": optimum
        for problem, optimum in entry.optima(n, **own).items()
        if model.draw is None or not PROBLEMS[problem].weighted
    }
    own_weights = np.ones(len(edges), np.int64) if implicit else weight_array(list(edges.values()))
    graph = LabelledGraph(list(range(n)), tails, heads, own_weights, entry.directed, optima, implicit_weights=implicit)
    return reweigh(graph, seed, weights, {name: resolved[name] for name in model.parameters})


def reweigh(graph: LabelledGraph, seed: int, weights: str, params: Mapping[str, Any]) -> LabelledGraph:
    """With weights from this model. The model `unit` leaves the graph as it is."""
    if WEIGHT_MODELS[weights].draw is None:
        return graph
    drawn = weight_array(draw_weights(graph.n, graph.m, seed, weights, params))
    placed = np.empty_like(drawn)
    placed[graph.networkx_order()] = drawn
    return replace(graph, weights=placed, implicit_weights=False, original=None)


def draw_weights(n: int, m: int, seed: int, weights: str, params: Mapping[str, Any]) -> list[int]:
    """A weight for each edge, in networkx's order of the edges. The model `unit` draws none."""
    draw = WEIGHT_MODELS[weights].draw
    rng = Random(f"{weights} {n} {seed}")
    return [draw(rng, **params) for _ in range(m)] if draw else []


def check_size(n: Any) -> int:
    n = integer(0).check("n", n)
    if n > MAX_VERTICES:
        raise ValueError(f"n must be at most {MAX_VERTICES:,} for a generated graph, not {n:,}.")
    return n
